r"""
All invariant curves up to a small degree, by undetermined coefficients.

The invariant polynomials of one degree have finitely many cofactors, even where there is a pencil.
Their coefficients are read from a Gröbner basis one at a time, adjoining a root for each Galois
orbit. For a known cofactor `k`, the equation `v(f) = k f` is linear. This uses no singular point, so
it checks the search by separatrices, and replaces it where the reduction is out of reach.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from sage.all import matrix

from ..algebra.fields import embed, extend, identity, norm
from ..algebra.types import Morphism, Number, Polynomial
from ..blowup.conjugates import field_map
from ..forms.compact_leaves import invariant_factors
from ..forms.one_form import OneForm
from ..forms.undetermined_coefficients import cofactor_exponents, curve_ideals, exponents_up_to
from .curve import CurveList, InvariantCurve, in_echelon, in_order, normalized
from .lifting import orbit_of_factor


def _relations(polynomials: list[Polynomial]) -> list[Any]:
    """Return a basis of the linear relations among polynomials of one ring."""
    monomials = sorted({m for f in polynomials for m in f.monomials()})
    rows = [[f.monomial_coefficient(m) for m in monomials] for f in polynomials]
    field = polynomials[0].base_ring()
    return list(
        matrix(field, len(rows), len(monomials), rows)
        .transpose()
        .right_kernel_matrix()
        .echelon_form()
    )


def _values(
    ideal: Any, count: int, embedding: Morphism, index: int = 0
) -> Iterator[tuple[Morphism, list[Number]]]:
    """Yield the values that the first ``count`` variables take, one tuple for each Galois orbit."""
    basis, ring = list(ideal.groebner_basis()), ideal.ring()
    if basis[0].degree() == 0:
        return
    if index == count:
        yield embedding, [c.reduce(basis).constant_coefficient() for c in ring.gens()[:count]]
        return
    powers = [ring.one()]
    while not _relations(powers):
        powers.append((powers[-1] * ring.gen(index)).reduce(basis))
    for factor, _ in ring.base_ring()["t"](_relations(powers)[0].list()).factor():
        field, lift, root = extend(ring.base_ring(), factor)
        larger, base = ring.change_ring(field), embedding.domain()
        equations = [embed(f, lift, larger) for f in basis] + [larger.gen(index) - root]
        composed = (
            embedding if factor.degree() == 1 else field_map(base, lift(embedding(base.gen())))
        )
        yield from _values(larger.ideal(equations), count, composed, index + 1)


def _solutions(form: OneForm, degree: int) -> Iterator[tuple[Morphism, list[Polynomial]]]:
    """Yield, for each cofactor of a polynomial of this degree, a basis of the polynomials that have it."""
    exponents = cofactor_exponents(form)
    for ideal in curve_ideals(form, degree):
        for embedding, values in _values(ideal, len(exponents), identity(form.field)):
            moved = form.base_change(embedding)
            cofactor = moved.ring(dict(zip(exponents, values)))
            monomials = [moved.ring({e: 1}) for e in reversed(exponents_up_to(degree))]
            kernel = _relations([moved.derivative(m) - cofactor * m for m in monomials])
            yield embedding, [sum(c * m for c, m in zip(row, monomials)) for row in kernel]


def groebner_curves(form: OneForm, max_degree: int) -> CurveList:
    r"""
    Return the affine invariant curves up to a degree. The cost grows very fast with the degree.

    EXAMPLES::

        sage: from sage_foliations.curves.groebner import groebner_curves
        sage: from sage_foliations.forms.one_form import OneForm
        sage: R.<x, y> = QQ[]
        sage: curves, pencil = groebner_curves(OneForm(-y, x), 2)
        sage: [curve.polynomial for curve in curves], pencil
        ([x^2 + y^2], (x^2 + y^2, 1))
    """
    found: dict[Polynomial, InvariantCurve] = {}
    for degree in range(1, max_degree + 1):
        spaces = list(_solutions(form, degree))
        for _, basis in spaces:
            if len(basis) > 1:  # a primitive pencil is unique, so it lies over the base field
                pencil = in_echelon(*map(form.ring, basis))
                return CurveList(in_order(found.values()), pencil)
        for embedding, (f,) in spaces:
            for factor in map(normalized, invariant_factors(form, norm(f, embedding, form.ring))):
                if factor not in found:
                    found[factor] = orbit_of_factor(form, factor)
    return CurveList(in_order(found.values()))

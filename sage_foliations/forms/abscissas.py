r"""
Proving that the singular points form one Galois orbit.

A foliation of degree `n` has `n^2 + n + 1` singular points, counted with multiplicity. If the
resultant `\rho(x)` of `P` and `Q` with respect to `y` has that degree and is irreducible, then they
are distinct, affine and conjugate. For `n \ge 2` there is then no invariant curve, by Theorem 3.1
of Coutinho and Schechter, *Algebraic solutions of holomorphic foliations: an algorithmic approach*.

The resultant itself is not needed. Let one of `P` and `Q` have a constant leading coefficient in
`y`. Then `\rho` is the characteristic polynomial of `x` on `K[x, y]/(P, Q)`, so its degree is at
most `n^2 + n + 1`, and it can be computed modulo any prime at which that constant is a unit. A factor
over `K` then has the degree of a product of modular factors, where each degree that is lost counts
as a linear factor. A few primes leave no possible degree, and the smallest primes are the fastest.
"""

from __future__ import annotations

from collections.abc import Iterable

from ..algebra.orbits import as_polynomial_in_y
from ..algebra.primes import Prime
from ..algebra.types import Polynomial
from .one_form import OneForm


def singular_count(form: OneForm) -> int:
    """Return `n^2 + n + 1`."""
    return form.degree() ** 2 + form.degree() + 1


def monic_component(form: OneForm) -> tuple[int, int] | None:
    """Return the index and the degree in `y` of a component that is a constant times a monic one."""
    y = form.ring.gen(1)
    for index, f in enumerate((form.P, form.Q)):
        if f.degree(y) > 0 and f.coefficient({y: f.degree(y)}).is_constant():
            return index, int(f.degree(y))
    return None


def _resultant(f: list[Polynomial], g: list[Polynomial]) -> Polynomial:
    """
    Return the resultant, up to sign, of two nonzero polynomials given by their coefficients.

    This is the subresultant algorithm, on FLINT's polynomials. Modulo a small prime it is three
    times as fast as Singular's resultant.
    """
    f, g = (f, g) if len(f) >= len(g) else (g, f)
    lead = scale = f[0].parent().one()
    while len(g) > 1:
        gap, rest = len(f) - len(g), f
        for shift in range(gap, -1, -1):
            *lower, top = rest
            rest = [c * g[-1] for c in lower]
            rest[shift:] = [c - top * d for c, d in zip(rest[shift:], g)]
        while rest and not rest[-1]:
            rest.pop()
        if not rest:
            return lead.parent().zero()
        divisor = lead * scale**gap
        f, g, lead = g, [c.quo_rem(divisor)[0] for c in rest], g[-1]
        scale = lead**gap // scale ** (gap - 1) if gap else scale
    return g[0] ** (len(f) - 1) // scale ** (len(f) - 2) if len(f) > 1 else scale


def factor_degrees(form: OneForm, prime: Prime) -> list[int] | None:
    r"""
    Return the degrees of the factors of `\rho` modulo ``prime``, or ``None`` at a bad prime.

    EXAMPLES::

        sage: from sage_foliations.algebra.primes import Prime
        sage: from sage_foliations.forms.abscissas import factor_degrees
        sage: from sage_foliations.forms.one_form import OneForm
        sage: R.<x, y> = QQ[]
        sage: factor_degrees(OneForm(y^2 - x^3, 1 - x^2*y), Prime(QQ, 2))  # x^7 - 1
        [1, 3, 3]
    """
    monic = monic_component(form)
    if monic is None:
        return None
    reduced = [prime.reduce_polynomial(f) for f in (form.P, form.Q)]
    index, degree = monic
    if not all(reduced) or reduced[index].degree(reduced[index].parent().gen(1)) < degree:
        return None
    resultant = _resultant(*(as_polynomial_in_y(f).list() for f in reduced))
    if not resultant:
        return None
    degrees = [int(f.degree()) for f, order in resultant.factor() for _ in range(order)]
    return sorted(degrees + [1] * (singular_count(form) - sum(degrees)))


def subset_sums(degrees: Iterable[int]) -> int:
    """Return the integer whose bit `k` says that some of ``degrees`` add up to `k`."""
    sums = 1
    for degree in degrees:
        sums |= sums << degree
    return sums


def is_one_orbit(form: OneForm) -> bool:
    r"""Decide from the exact resultant whether `\rho` is irreducible of degree `n^2 + n + 1`."""
    if monic_component(form) is None:
        return False
    factors = form.P.resultant(form.Q, form.ring.gen(1)).factor()
    return [(f.degree(), order) for f, order in factors] == [(singular_count(form), 1)]

r"""
Proving that the singular points form one Galois orbit.

A foliation of degree `n` has `n^2 + n + 1` singular points, counted with multiplicity. If the
resultant `\rho(x)` of `P` and `Q` with respect to `y` has that degree and is irreducible, then they
are distinct, affine and conjugate. For `n \ge 2` there is then no invariant curve, by Theorem 3.1
of Coutinho and Schechter, *Algebraic solutions of holomorphic foliations: an algorithmic approach*.

The resultant itself is not needed. Let one of `P` and `Q` have a constant leading coefficient in
`y`. Then `\rho` is the characteristic polynomial of `x` on `K[x, y]/(P, Q)`, so its degree is at
most `n^2 + n + 1`, and it can be computed modulo any prime at which that constant is a unit. If it
keeps the full degree there, a factor over `K` has the degree of a product of modular factors. A few
primes leave no possible degree, and the smallest primes are the fastest.
"""

from __future__ import annotations

from collections.abc import Iterable

from sage.all import PolynomialRing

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


def abscissa_polynomial(P: Polynomial, Q: Polynomial) -> Polynomial:
    """Return the resultant with respect to the second variable, as a polynomial in one variable."""
    resultant = P.resultant(Q, P.parent().gen(1))
    return PolynomialRing(P.base_ring(), "x")({e[0]: c for e, c in resultant.dict().items()})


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
    resultant = abscissa_polynomial(*reduced)
    if resultant.degree() != singular_count(form):
        return None
    return sorted(int(f.degree()) for f, order in resultant.factor() for _ in range(order))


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
    resultant = abscissa_polynomial(form.P, form.Q)
    return resultant.degree() == singular_count(form) and resultant.is_irreducible()

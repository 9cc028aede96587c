r"""
The equations for the coefficients of an invariant curve.

Fix the leading monomial of `f`, and give `f` and its cofactor `k` undetermined coefficients. Then
`v(f) = k f` is a system of quadratic equations, and a Gröbner basis tells whether it has a solution
over the algebraic closure. This is the Solution Algorithm of Coutinho and Ribeiro, *On holomorphic
foliations without algebraic solutions*.

The reduction of an invariant curve modulo a prime is an invariant curve of the projective plane of
the same degree. So if the line at infinity is not invariant modulo that prime, and no affine curve
of degree `d` or less is invariant there, none is in characteristic zero. That is much faster.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from sage.all import PolynomialRing

from ..algebra.primes import primes_of
from ..algebra.types import Polynomial
from .one_form import OneForm

_FIRST_PRIME = 32003
#: No larger degree is tried, even on request.
LARGEST_DEGREE = 5


def exponents_up_to(degree: int) -> list[tuple[int, int]]:
    """Return the exponents of the monomials in two variables, in increasing graded order."""
    return [(i, total - i) for total in range(degree + 1) for i in range(total + 1)]


def cofactor_exponents(form: OneForm) -> list[tuple[int, int]]:
    """Return the exponents of the monomials that a cofactor can have."""
    return exponents_up_to(max(form.affine_degree() - 1, 0))


def affordable_degree(form: OneForm) -> int:
    """Return the largest degree of a curve for which the equations are within the work budget."""
    degrees = (3, 3, 2, 2) if form.is_infinity_invariant() else (3, 3, 3, 2)
    return degrees[form.degree()] if form.degree() < len(degrees) else int(form.degree() < 9)


def curve_ideals(form: OneForm, degree: int) -> Iterator[Any]:
    """
    Yield one ideal for each leading monomial of the given degree.

    The first variables are the coefficients of the cofactor, as in :func:`cofactor_exponents`.
    """
    monomials, cofactors = exponents_up_to(degree), cofactor_exponents(form)
    for size in range(len(monomials), len(monomials) - degree - 1, -1):
        ring = PolynomialRing(form.field, len(cofactors) + size - 1, "c")
        unknowns = list(ring.gens())
        cofactor = list(zip(cofactors, unknowns))
        equations: dict[tuple[int, int], Polynomial] = {}
        for (i, j), c in zip(monomials, [*unknowns[len(cofactors) :], ring.one()]):
            terms = [((a + i, b + j), -k) for (a, b), k in cofactor]
            terms += form.derivative(form.ring({(i, j): 1})).dict().items()
            for (a, b), factor in terms:
                equations[a, b] = equations.get((a, b), 0) + c * factor
        yield ring.ideal(list(equations.values()))


def has_curve(form: OneForm, degree: int) -> bool:
    """Tell whether some polynomial of exactly this degree is invariant."""
    return any(not ideal.is_one() for ideal in curve_ideals(form, degree))


def _reduction(form: OneForm) -> OneForm | None:
    """Return the form modulo a prime at which the line at infinity is not invariant."""
    if form.is_infinity_invariant():
        return None
    primes = primes_of(form.field, _FIRST_PRIME, (form.P, form.Q))
    reductions = (OneForm(*map(prime.reduce_polynomial, (form.P, form.Q))) for prime in primes)
    return next(other for other in reductions if other.affine_degree() == form.affine_degree())


def least_degree(form: OneForm, max_degree: int) -> int | None:
    r"""
    Return the least degree of an affine invariant curve, or ``None`` if it is above ``max_degree``.

    EXAMPLES::

        sage: from sage_foliations.forms.one_form import OneForm
        sage: from sage_foliations.forms.undetermined_coefficients import least_degree
        sage: R.<x, y> = QQ[]
        sage: least_degree(OneForm(2*y, 3*x^2), 2), least_degree(OneForm(2*y, 3*x^2), 3)
        (None, 3)
    """
    reduction = _reduction(form)
    for degree in range(1, max_degree + 1):
        if reduction is not None and has_curve(reduction, degree):
            reduction = None
        if reduction is None and has_curve(form, degree):
            return degree
    return None

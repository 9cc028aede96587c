r"""
Exponential factors: the functions `e^{g/h}` with a polynomial cofactor `v(g/h)`.

The cofactor must have a smaller degree than the vector field, as that of a curve does. The
denominator `h` is then a product of invariant curves. An exponential factor is the limit of
`((h + \epsilon g)/h)^{1/\epsilon}` when two invariant curves merge, so it marks a multiple curve;
if `\deg g > \deg h`, the line at infinity is one of them. For a fixed `h` the condition is linear.
"""

from __future__ import annotations

from collections.abc import Sequence

from sage.all import prod

from ..algebra.hermite_pade import monomial_count
from ..algebra.relations import combination, monomials, primitive_part, relations
from ..algebra.types import Polynomial
from ..curves import InvariantCurve, invariant_curves
from ..errors import LimitError, UndecidedError
from ..forms.cofactors import defects
from ..forms.one_form import OneForm
from ..runtime import track
from .darboux_function import DarbouxFunction

#: The most unknown coefficients in one linear system, and in all of them.
_MAX_UNKNOWNS = 3000
_MAX_WORK = 200_000


def _shapes(curves: Sequence[InvariantCurve], max_degree: int) -> list[tuple[list[int], int]]:
    """Return the orders of the poles and the degree of `g`, for growing degrees of `g/h`."""
    products: list[tuple[list[int], int, int]] = [([], 0, 0)]
    for curve in curves:
        step, whole = curve.degree(), curve.polynomial.degree()
        products = [
            ([*orders, n], weight + n * step, degree + n * whole)
            for orders, weight, degree in products
            for n in range((max_degree - weight) // step + 1)
        ]
        if len(products) > _MAX_WORK:
            break
    products.sort(key=lambda product: product[1:])
    shapes = [
        (orders, degree + total - weight)
        for total in range(1, max_degree + 1)
        for orders, weight, degree in products
        if weight <= total
    ]
    sizes = [monomial_count(degree) for _, degree in shapes]
    if max(sizes) > _MAX_UNKNOWNS or sum(sizes) > _MAX_WORK:
        raise LimitError(
            f"{len(curves)} invariant curves have too many products of degree up to {max_degree}; "
            "lower max_degree"
        )
    return shapes


def _numerators(form: OneForm, h: Polynomial, degree: int) -> list[tuple[Polynomial, Polynomial]]:
    """Return a basis of the numerators `g` up to a degree and modulo `h`, with the cofactors."""

    def low_quotient(f: Polynomial) -> Polynomial:
        quotient = (f - f.reduce([h])) // h
        return form.ring(
            {e: c for e, c in quotient.dict().items() if sum(e) < form.affine_degree()}
        )

    basis = [g for g in monomials(form.ring, degree) if g != h.lm()]
    images = defects(form, form.cofactor(h), basis)
    found = relations([f - h * low_quotient(f) for f in images])
    return [(combination(r, basis), combination(r, images) // h) for r in found]


def exponential_factors(form: OneForm, max_degree: int) -> list[DarbouxFunction]:
    r"""
    Return exponential factors whose cofactors are a basis of all those up to a degree.

    EXAMPLES::

        sage: from sage_foliations.forms.one_form import OneForm
        sage: from sage_foliations.integrals.exponential_factors import exponential_factors
        sage: R.<x, y> = QQ[]
        sage: exponential_factors(OneForm(x^2, y), 2)
        [e^y, e^(1/x)]
    """
    try:
        curves = invariant_curves(form, max_degree).curves
    except UndecidedError as error:
        raise UndecidedError(str(error), found=_on_curves(form, error.found, max_degree)) from None
    return _on_curves(form, curves, max_degree)


def _on_curves(
    form: OneForm, curves: Sequence[InvariantCurve], max_degree: int
) -> list[DarbouxFunction]:
    factors: list[DarbouxFunction] = []
    cofactors: list[Polynomial] = []
    for orders, degree in track(_shapes(curves, max_degree), "exponential factors"):
        h = prod((c.polynomial**n for c, n in zip(curves, orders)), form.ring.one())
        for g, cofactor in _numerators(form, h, degree):
            if not relations([*cofactors, cofactor]):
                cofactors.append(cofactor)
                factors.append(DarbouxFunction(form.ring, (), primitive_part(g) / h))
    return factors

"""The curves and the functions that a user adds to a phase portrait, made real."""

from __future__ import annotations

import math
from collections.abc import Callable
from numbers import Integral
from typing import Any

from sage.all import CDF, SR, fast_callable, parent

from ..algebra.fields import embed
from ..algebra.real import complex_embedding, real_polynomials
from ..algebra.types import Expression, Morphism, Polynomial
from ..errors import InputError
from .arguments import with_function

_SAFE_DEGREE = 30


def _fraction(
    value: Any, foliation: Any, place: Morphism
) -> tuple[Polynomial, Polynomial, Morphism]:
    """Return the numerator and denominator of a user's function, and the embedding of their field."""
    _, numerator, denominator = with_function(foliation._form, foliation._projective_ring, value)
    field = numerator.base_ring()
    return numerator, denominator, place if field is place.domain() else complex_embedding(field)


def real_curves(foliation: Any, curves: Any, place: Morphism) -> list[Polynomial]:
    """Return the real polynomials that the argument ``curves`` asks for."""
    searched = isinstance(curves, Integral)
    if searched:
        curves = foliation.darboux_polynomials(curves)
    elif isinstance(curves, str) or hasattr(curves, "variables"):
        curves = [curves]
    polynomials = []
    for curve in curves:
        f, denominator, embedding = _fraction(curve, foliation, place)
        if denominator.degree() > 0 or f.degree() <= 0:
            raise InputError(f"a curve needs a polynomial that is not constant, not {curve}")
        if not searched or all(embedding(c / f.lc()).imag().is_zero() for c in f.coefficients()):
            polynomials += real_polynomials([f / f.lc() if searched else f], embedding)
    return polynomials


def _expression(function: Any, foliation: Any, place: Morphism, monotone: bool) -> Expression:
    """
    Return a function in symbolic form. With ``monotone``, a rational one of high degree is replaced
    by a signed root, which has the same level curves and does not overflow.
    """
    if parent(function) is SR:
        return function
    if hasattr(function, "expression"):
        if not function.is_rational():
            return function.expression()
        powers = list(function.factor())
    else:
        numerator, denominator, place = _fraction(function, foliation, place)
        powers = [(numerator, 1), (denominator, -1)]
    numeric = CDF.coerce_map_from(place.codomain()) * place
    factors = [(SR(embed(f, numeric)), e) for f, e in powers]
    root = 1 + sum(f.degree() * abs(e) for f, e in powers) // _SAFE_DEGREE if monotone else 1
    if root == 1:
        return SR.prod(f**e for f, e in factors)
    return SR.prod(f ** (e % 2) * abs(f) ** float(e / root - e % 2) for f, e in factors)


def _has_quadrature(expression: Expression) -> bool:
    return str(expression.operator()) == "integrate" or any(
        map(_has_quadrature, expression.operands())
    )


def real_function(
    function: Any, foliation: Any, place: Morphism, monotone: bool
) -> Callable[[float, float], float]:
    """Return a function of two floats whose level sets are those of ``function``."""
    expression = _expression(function, foliation, place, monotone)
    if _has_quadrature(expression):
        raise InputError(f"the level sets of {expression} cannot be drawn: it holds a quadrature")
    try:
        evaluate = fast_callable(expression, vars=foliation._form.ring.variable_names(), domain=CDF)
    except (TypeError, ValueError, NotImplementedError) as error:
        raise InputError(f"{expression} cannot be evaluated numerically: {error}") from None

    def value(x: float, y: float) -> float:
        try:
            z = complex(evaluate(x, y))
        except (ArithmeticError, ValueError):
            return math.nan
        if monotone:  # both parts of a complex first integral are real first integrals
            return z.real + z.imag / 2
        return z.real if abs(z.imag) <= 1e-9 * abs(z) else math.nan

    return value

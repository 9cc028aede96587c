r"""First integrals as products of powers, which are expanded only on request."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property
from typing import Any

from sage.all import SR, ZZ, SageObject, latex, prod

from ..algebra.encoding import encode_number, encode_polynomial
from ..algebra.types import Expression, Json, Number, Polynomial, RationalFunction
from ..forms.one_form import OneForm


class FirstIntegral(SageObject):
    r"""
    A function that is constant on the leaves of a foliation. A rational one is primitive.

    EXAMPLES::

        sage: from sage_foliations import Foliation
        sage: Foliation("x' = 2x, y' = 3y").rational_first_integral()
        x^3/y^2
    """

    def __init__(self, powers: Iterable[tuple[Polynomial, Number]]) -> None:
        self._powers = tuple((f, ZZ(e)) for f, e in powers if f.degree() > 0)

    def __reduce__(self) -> tuple[Any, ...]:
        return FirstIntegral, (self._powers,)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, FirstIntegral) and self._powers == other._powers

    def __hash__(self) -> int:
        return hash(self._powers)

    def _repr_(self) -> str:
        return repr(self.rational_function())

    def _latex_(self) -> str:
        return latex(self.rational_function())

    def _encode(self) -> Json:
        return {"powers": [[encode_polynomial(f), encode_number(e)] for f, e in self._powers]}

    def _is_integral_of(self, form: OneForm) -> bool:
        h = self.rational_function()
        return form.is_first_integral(form.ring(h.numerator()), form.ring(h.denominator()))

    def is_rational(self) -> bool:
        """Return whether this is a rational function."""
        return True

    def degree(self) -> Number:
        """Return the larger of the degrees of the numerator and the denominator."""
        return max(sum(f.degree() * max(sign * e, 0) for f, e in self._powers) for sign in (1, -1))

    @cached_property
    def _factors(self) -> tuple[tuple[Polynomial, Number], ...]:
        return tuple((g, e * k) for f, e in self._powers for g, k in f.factor())

    def factor(self) -> list[tuple[Polynomial, Number]]:
        """Return pairs of an irreducible affine polynomial and its exponent."""
        return list(self._factors)

    def rational_function(self) -> RationalFunction:
        """Return the expanded function."""
        ring = self._powers[0][0].parent()
        f, g = (
            prod((f ** (s * e) for f, e in self._powers if s * e > 0), ring.one()) for s in (1, -1)
        )
        return ring.fraction_field()(f, g)

    def expression(self) -> Expression:
        """Return the function as a symbolic expression."""
        return prod(SR(f) ** e for f, e in self._powers)

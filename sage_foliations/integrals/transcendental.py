r"""
The first integrals that are not given as rational functions.

A Darboux integral is a Darboux function with cofactor zero. A Liouvillian integral is a primitive of
`R\,(Q\,dx - P\,dy)`, where `R` is a Darboux function with cofactor `-\operatorname{div} v`. Each is
checked by that one identity between polynomials.
"""

from __future__ import annotations

from typing import Any

from sage.all import latex

from ..algebra.types import Expression, Polynomial
from ..forms.one_form import OneForm
from ..runtime import check_time_limit
from .darboux_function import DarbouxFunction, Power
from .first_integral import FirstIntegral, _is_parallel
from .quadrature import quadrature


class Transcendental(FirstIntegral):
    """What the kinds that are not rational share: they print as their expressions."""

    def _repr_(self) -> str:
        return repr(self.expression())

    def _latex_(self) -> str:
        return latex(self.expression())


class DarbouxIntegral(Transcendental):
    r"""
    A first integral `e^{g/h} \prod f_i^{\lambda_i}`. See :class:`~sage_foliations.FirstIntegral`.

    EXAMPLES::

        sage: from sage_foliations import Foliation
        sage: Foliation("x' = x, y' = sqrt(2) y").first_integral()
        y/x^sqrt(2)
    """

    def __init__(self, function: DarbouxFunction) -> None:
        self._function, self._base = function, None

    def _data(self) -> tuple[Any, ...]:
        return (self._function,)

    def kind(self) -> str:
        """Return ``"Darboux"``."""
        return "Darboux"

    def factor(self) -> list[Power]:
        """Return the pairs of a polynomial and its exponent, without the exponential."""
        return self._function.factor()

    def expression(self, *, time_limit: float | None = 10) -> Expression:
        """Return a product of powers, or its logarithm if it has an exponential or conjugate factors."""
        function = self._function
        plain = not function._orbits and not function.exponential_part()
        return function.expression() if plain else function._logarithm()


class LiouvillianIntegral(Transcendental):
    r"""
    A function `H` with `dH = R\,(Q\,dx - P\,dy)`. See :class:`~sage_foliations.FirstIntegral`.

    EXAMPLES::

        sage: from sage_foliations import Foliation
        sage: H = Foliation("y' = 2xy + 2").first_integral(); H
        -y*e^(-x^2) + sqrt(pi)*erf(x)
        sage: H.integrating_factor()
        e^(-x^2)
    """

    def __init__(self, factor: DarbouxFunction, P: Polynomial, Q: Polynomial) -> None:
        self._factor, self._form = factor, OneForm(P, Q)
        self._expressions: dict[float | None, Expression] = {}

    def _data(self) -> tuple[Any, ...]:
        return self._factor, self._form.P, self._form.Q

    def _vector_field(self) -> tuple[Polynomial, Polynomial]:
        return self._form.P, self._form.Q

    def _is_integral_of(self, form: OneForm) -> bool:
        own = self._vector_field()
        closed = self._factor._logarithmic_derivative(*own) == -self._form.divergence()
        return closed and _is_parallel(own, form)

    def kind(self) -> str:
        """Return ``"Liouvillian"``."""
        return "Liouvillian"

    def integrating_factor(self) -> DarbouxFunction:
        r"""Return the function `R` with `dH = R\,(Q\,dx - P\,dy)`."""
        return self._factor

    def expression(self, *, time_limit: float | None = 10) -> Expression:
        """Return a closed form if Sage finds one within the limit, or else an unevaluated integral."""
        seconds = check_time_limit(time_limit)
        if seconds not in self._expressions:
            self._expressions[seconds] = quadrature(self._form, self._factor, seconds)
        return self._expressions[seconds]

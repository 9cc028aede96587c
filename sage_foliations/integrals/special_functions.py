r"""
First integrals of Riccati equations by the functions of Bessel, Kummer and Gauss.

Let `\theta = s\,d/ds`. Suppose that rational functions `s(x)` and `Z(x, y)` satisfy
`\theta Z + Z^2 = \sigma(s)` along the leaves. Then `Z = \theta g/g` for a solution of
`\theta^2 g = \sigma g`, and two independent solutions give the first integral

.. MATH::

    H = \frac{\theta g_1 - Z g_1}{\theta g_2 - Z g_2}.

That equation is Bessel's if `\sigma` is linear, Kummer's if it is quadratic, and Gauss's if it is a
quadratic over the square of a linear polynomial. Here `s` is sought among the powers of Möbius
functions whose zero and pole lie in the base field. The identity for `Z` is checked exactly.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import permutations
from typing import Any, NamedTuple

from sage.all import (
    QQ,
    SR,
    QQbar,
    bessel_I,
    bessel_J,
    bessel_K,
    bessel_Y,
    gcd,
    hypergeometric,
    hypergeometric_M,
    hypergeometric_U,
    sqrt,
)

from ..algebra.radicals import complex_value, constant, place, symbolic
from ..algebra.types import Expression, Number, Polynomial, RationalFunction
from ..forms.one_form import OneForm
from .first_integral import _is_parallel
from .riccati_equation import RiccatiEquation, riccati_equation, swapped
from .transcendental import Transcendental

#: The most singular points that are tried as the zero and the pole of `s`.
_POINTS = 4


class _Basis(NamedTuple):
    r"""Solutions `g_i = E F_i`: the pairs `(F_i, \theta F_i)`, and `\theta E/E`."""

    pairs: list[tuple[Expression, Expression]]
    drift: Expression


def _number(c: Number) -> Expression:
    return constant(c, place(c.parent()))


def _is_pole_of_gamma(a: Expression) -> bool:
    value = QQbar(a)
    nearest = value.real().n().round()
    return nearest <= 0 and value == nearest


def _bessel(sigma: Polynomial, s: Expression) -> _Basis:
    k = complex_value(sigma[1], place(sigma.base_ring()))
    modified = not k.imag() and k.real() > 0
    order, t = sqrt(_number(4 * sigma[0])), sqrt(_number((4 if modified else -4) * sigma[1])) * s
    kinds = [(bessel_I, 1), (bessel_K, -1)] if modified else [(bessel_J, -1), (bessel_Y, -1)]
    return _Basis([(F(order, t), sign * t * F(order + 1, t) / 2) for F, sign in kinds], order / 2)


def _kummer(sigma: Polynomial, s: Expression) -> _Basis | None:
    mu, scale = sqrt(_number(sigma[0])), sqrt(_number(4 * sigma[2]))
    a, b, t = QQ(1) / 2 + mu + _number(sigma[1]) / scale, 1 + 2 * mu, scale * s
    if _is_pole_of_gamma(a):
        return None
    kinds = [(hypergeometric_M, a / b), (hypergeometric_U, -a)]
    return _Basis([(F(a, b, t), c * t * F(a + 1, b + 1, t)) for F, c in kinds], mu - t / 2)


def _gauss(top: Polynomial, pole: Number, s: Expression) -> _Basis | None:
    """Solve the equation for ``top`` over the square of ``s - pole``, at 0 and at the pole."""
    mu, nu = sqrt(_number(top[0] / pole**2)), sqrt(_number(top[2]))
    at_pole = QQ(1) / 2 + sqrt(_number(QQ(1) / 4 + top(pole) / pole**2))
    a, b, t = mu + at_pole + nu, mu + at_pole - nu, s / _number(pole)
    if _is_pole_of_gamma(a) or _is_pole_of_gamma(b):
        return None
    pairs = [
        (
            hypergeometric([a, b], [c], z),
            sign * a * b / c * t * hypergeometric([a + 1, b + 1], [c + 1], z),
        )
        for c, z, sign in ((1 + 2 * mu, t, 1), (2 * at_pole, 1 - t, -1))
    ]
    return _Basis(pairs, mu - at_pole * t / (1 - t))


def _basis(sigma: RationalFunction, u: Expression, power: int) -> _Basis | None:
    """Return independent solutions, if the equation is one of the three, with ``u^power`` for `s`."""
    top, bottom = (f / sigma.denominator().lc() for f in (sigma.numerator(), sigma.denominator()))
    if bottom == 1 and top.degree() == 1:
        return _bessel(top, u ** (QQ(power) / 2))
    if bottom == 1:
        return _kummer(top, u**power) if top.degree() == 2 else None
    pole = -bottom[bottom.degree() - 1] / bottom.degree()
    square = (bottom.parent().gen() - pole) ** 2
    if not pole or square % bottom or top.degree() > bottom.degree():
        return None
    return _gauss(top * (square // bottom), pole, u**power)


def _symbolic_fraction(f: RationalFunction, form: OneForm) -> Expression:
    top, bottom = form.ring(f.numerator()), form.ring(f.denominator())
    return symbolic(top / bottom.lc()) / symbolic(bottom / bottom.lc())


class HypergeometricIntegral(Transcendental):
    r"""
    A first integral of a Riccati equation by the functions of Bessel, Kummer or Gauss.

    See :class:`~sage_foliations.FirstIntegral`. It may be complex even if the system is real.

    EXAMPLES::

        sage: from sage_foliations import Foliation
        sage: Foliation("x y' + x^2 + y^2 = 0").first_integral(special_functions=True)
        (x*bessel_J(1, x) + y*bessel_J(0, x))/(x*bessel_Y(1, x) + y*bessel_Y(0, x))
    """

    def __init__(
        self,
        P: Polynomial,
        Q: Polynomial,
        u: RationalFunction,
        power: int,
        Z: RationalFunction,
        sigma: RationalFunction,
    ) -> None:
        self._form, self._base = OneForm(P, Q), None
        self._u, self._power, self._Z, self._sigma = u, power, Z, sigma

    def _data(self) -> tuple[Any, ...]:
        return self._form.P, self._form.Q, self._u, self._power, self._Z, self._sigma

    def _vector_field(self) -> tuple[Polynomial, Polynomial]:
        return self._form.P, self._form.Q

    def _solutions(self) -> _Basis | None:
        return _basis(self._sigma, _symbolic_fraction(self._u, self._form), self._power)

    def _is_integral_of(self, form: OneForm) -> bool:
        v, s, Z = self._form.derivative, self._u**self._power, self._Z
        holds = v(Z) * s == (self._sigma(s) - Z**2) * v(s)
        return holds and _is_parallel(self._vector_field(), form)

    def kind(self) -> str:
        """Return ``"hypergeometric"``."""
        return "hypergeometric"

    def expression(self, *, time_limit: float | None = 10) -> Expression:
        """Return the quotient of two combinations of special functions."""
        pairs, drift = self._solutions() or _Basis([], SR.zero())
        slope = _symbolic_fraction(self._Z, self._form) - drift
        top, bottom = (2 * (slope * F - derivative) for F, derivative in pairs)
        return top / bottom


def _coordinates(equation: RiccatiEquation) -> Iterator[tuple[RationalFunction, RationalFunction]]:
    """Yield Möbius functions `u(x)` whose zero and pole are special points, each with its inverse."""
    r = equation.potential()
    t, bottom = r.parent().gen(), r.denominator()
    points = sorted(bottom.roots(multiplicities=False), key=lambda c: (len(str(c)), str(c)))[
        :_POINTS
    ]
    centred = bottom if bottom.degree() else r.numerator()
    if centred.degree() > 0:
        centre = -centred.monic()[centred.degree() - 1] / centred.degree()
        points += [centre] * (centre not in points)
    yield from ((t - a, t + a) for a in points)
    yield from ((1 / (t - a), 1 / t + a) for a in points)
    yield from (((t - a) / (t - b), (b * t - a) / (t - 1)) for a, b in permutations(points, 2))


def _reductions(form: OneForm, is_swapped: bool) -> Iterator[HypergeometricIntegral]:
    equation = riccati_equation(swapped(form) if is_swapped else form)
    if equation is None:
        return
    fractions = form.ring.fraction_field()
    x, y = map(fractions, form.ring.gens()[:: -1 if is_swapped else 1])
    # The zeros of A are poles of r with no meaning, which the equation for 1/y may not have.
    inverted = (
        [(RiccatiEquation(-equation.C, -equation.B, -equation.A), 1 / y)] if equation.C else []
    )
    for given, unknown in [(equation, y), *inverted]:
        for u, inverse in _coordinates(given):
            moved = given.pullback(inverse)
            rho = u.parent().gen() ** 2 * moved.potential() + QQ(1) / 4
            sides = rho.numerator(), rho.denominator()
            power = int(gcd([e for f in sides for e in f.exponents()]))
            if power:
                top, bottom = (f.parent()(f.list()[::power]) for f in sides)
                U = fractions(u(x))
                Z = (-U * (moved.A(U) * unknown + moved.shift()(U)) - QQ(1) / 2) / power
                yield HypergeometricIntegral(form.P, form.Q, U, power, Z, top / bottom / power**2)


def hypergeometric_integral(form: OneForm) -> HypergeometricIntegral | None:
    """Return an integral by special functions, if this is a Riccati equation that is seen to have one."""
    candidates = (H for is_swapped in (False, True) for H in _reductions(form, is_swapped))
    return next((H for H in candidates if H._solutions() is not None), None)

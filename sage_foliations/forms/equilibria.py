r"""
The real singular points of a real vector field, and their types.

The type is that of the linear part, read from the signs of its determinant `D`, its trace `T` and
`T^2 - 4D`. These signs are exact. The linear part cannot tell a centre from a weak focus, and
says little when `D = 0`; the names of those types say no more than is known.

On Poincaré's compactification the circle at infinity is invariant. If `P_d` and `Q_d` are the
terms of highest degree, its singular points are the directions `(a, b)` at which
`h = xQ_d - yP_d` vanishes, and up to a positive factor the eigenvalues there are
`a h_y - b h_x` along the circle and `-(aP_d + bQ_d)` across it. At the opposite point both are
multiplied by `(-1)^{d-1}`. If `h = 0`, the whole circle is at rest.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from ..algebra.orbits import Orbit, common_zeros, dehomogenize, homogenize, zeros_at_infinity
from ..algebra.real import RealPoint, real_points
from ..algebra.types import Polynomial


class Equilibrium(NamedTuple):
    """A singular point `(x, y)`, or the end of the ray in the direction `(x, y)`."""

    x: float
    y: float
    kind: str
    at_infinity: bool = False


def _kind(determinant: int, trace: int, discriminant: int) -> str:
    """Name a linear part from three signs."""
    if determinant < 0:
        return "saddle"
    if determinant == 0:
        return "semi-hyperbolic" if trace else "degenerate"
    if trace == 0:
        return "centre or weak focus"
    return ("stable " if trace < 0 else "unstable ") + ("focus" if discriminant < 0 else "node")


def _real_members(orbits: list[Orbit]) -> Iterator[RealPoint]:
    return (point for orbit in orbits for point in real_points(orbit))


def finite_equilibria(P: Polynomial, Q: Polynomial) -> list[Equilibrium]:
    r"""
    Return the real singular points of `x' = P`, `y' = Q`.

    The curve defined by a common factor of `P` and `Q` is at rest. Of its points only the singular
    ones are listed, which include its isolated real points.

    EXAMPLES::

        sage: from sage_foliations.forms.equilibria import finite_equilibria
        sage: R.<x, y> = QQ[]
        sage: [(p.x, p.kind) for p in finite_equilibria(y, x - x^2 - y)]
        [(0.0, 'saddle'), (1.0, 'stable focus')]
    """
    x, y = P.parent().gens()
    factor = P.gcd(Q)
    trace = P.derivative(x) + Q.derivative(y)
    determinant = P.derivative(x) * Q.derivative(y) - P.derivative(y) * Q.derivative(x)
    invariants = determinant, trace, trace**2 - 4 * determinant
    points = list(_real_members(common_zeros([P // factor, Q // factor])))
    if factor.degree() > 1:
        curve = factor // factor.gcd(factor.derivative(x).gcd(factor.derivative(y)))
        corners = _real_members(common_zeros([curve, *curve.gradient()]))
        points += [p for p in corners if p.sign(P // factor) or p.sign(Q // factor)]
    return [Equilibrium(*point.floats(), _kind(*map(point.sign, invariants))) for point in points]


def _forms(P: Polynomial, Q: Polynomial) -> tuple[Polynomial, Polynomial, Polynomial]:
    """Return the components as forms of one degree in `X, Y, Z`, and `XQ - YP`."""
    P, Q = (homogenize(f, max(P.degree(), Q.degree())) for f in (P, Q))
    X, Y, _ = P.parent().gens()
    return P, Q, X * Q - Y * P


def infinity_is_at_rest(P: Polynomial, Q: Polynomial) -> bool:
    """Return whether every point at infinity is singular, since the leading terms are radial."""
    h = _forms(P, Q)[2]
    return not h.subs({h.parent().gen(2): 0})


def infinite_equilibria(P: Polynomial, Q: Polynomial) -> list[Equilibrium]:
    r"""
    Return the singular points on the circle at infinity, in opposite pairs.

    If the whole circle is at rest, they are the points at which the foliation is singular.

    EXAMPLES::

        sage: from sage_foliations.forms.equilibria import infinite_equilibria
        sage: R.<x, y> = QQ[]
        sage: [(p.x, p.y, p.kind) for p in infinite_equilibria(x, 2*y)][::2]
        [(0.0, 1.0, 'stable node'), (1.0, 0.0, 'saddle')]
    """
    degree, factor = max(P.degree(), Q.degree()), P.gcd(Q)
    A, B, h = _forms(P // factor, Q // factor)
    X, Y, Z = h.parent().gens()
    at_rest = infinity_is_at_rest(P, Q)
    orbits = zeros_at_infinity([A, B, h // Z] if at_rest else [h])
    A, B, h = _forms(P, Q)
    along, across = X * h.derivative(Y) - Y * h.derivative(X), -(X * A + Y * B)
    equilibria = []
    for point in _real_members(orbits):
        chart = point.orbit.chart
        first, second = (point.sign(dehomogenize(f, chart)) for f in (along, across))
        a, b = (point.floats()[0], 1.0) if chart == 1 else (1.0, 0.0)
        for side in (1, -1):
            kind = _kind(first * second, side ** (degree + 1) * (first + second), 0)
            equilibria.append(Equilibrium(side * a, side * b, kind, at_infinity=True))
    return equilibria

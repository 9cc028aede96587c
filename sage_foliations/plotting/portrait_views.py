r"""
What part of the plane a portrait shows: a window, or all of it as the Poincaré disc.

A point of the picture is a complex number `w`, of size about 1. A view gives it the homogeneous
coordinates `(U : V : Z)` with `x = x_0 + s U/Z` and `y = y_0 + t V/Z`. Polynomials are moved to
these coordinates in high precision, and only then rounded, so that a small window far from the
origin is drawn as well as any other.

The disc is the upper half of Poincaré's sphere in stereographic projection,
`(U + iV : Z) = (2w : 1 - |w|^2)`. This keeps angles on the sphere, so it does not flatten the
singular points at infinity against the circle, as the vertical projection does.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence

from sage.all import RDF, PolynomialRing, RealField, fast_callable

from ..algebra.types import Polynomial

Range = tuple[float, float]
Form = Callable[[float, float, float], float]
Velocity = Callable[[complex], complex]

_PRECISE = RealField(300)
_MARGIN = 2  # the window, in units of the extent of the singular points
_LONGEST = 3  # the most by which the sides may differ before the axes get different scales


class Window:
    """A rectangle of the plane. Both axes have one scale, unless that would make it too thin."""

    def __init__(self, xrange: Range, yrange: Range) -> None:
        (left, right), (bottom, top) = self.ranges = xrange, yrange
        a, b = (right - left) / 2, (top - bottom) / 2
        s, t = (max(a, b),) * 2 if max(a / b, b / a) <= _LONGEST else (a, b)
        self.centre = complex(left + a, bottom + b)
        self.scales = (s, t)
        self.corner = complex(a / s, b / t)

    def depth(self, w: complex) -> float:
        """Return the distance to the edge of the picture, which is negative outside."""
        return min(self.corner.real - abs(w.real), self.corner.imag - abs(w.imag))

    def homogeneous(self, w: complex) -> tuple[float, float, float]:
        """Return `(U, V, Z)`."""
        return w.real, w.imag, 1.0

    def plane_point(self, w: complex) -> tuple[float, float]:
        """Return `(x, y)`."""
        (U, V, Z), (s, t) = self.homogeneous(w), self.scales
        return self.centre.real + s * U / Z, self.centre.imag + t * V / Z

    def locate(self, x: float, y: float) -> complex:
        """Return the point of the picture that shows `(x, y)`."""
        s, t = self.scales
        return complex((x - self.centre.real) / s, (y - self.centre.imag) / t)

    def drawn_at(self, w: complex) -> tuple[float, float]:
        """Return the coordinates of a point in the finished graphic."""
        return self.plane_point(w)

    def _moved(self, polynomial: Polynomial) -> dict[tuple[int, int], float]:
        """Return the coefficients in the coordinates `U/Z` and `V/Z`, in high precision."""
        terms = {tuple(e): _PRECISE(c) for e, c in polynomial.dict().items()}
        line = _PRECISE["t"]
        for shift, scale in zip((self.centre.real, self.centre.imag), self.scales):
            rows: dict[int, dict[int, float]] = {}
            for (i, j), c in terms.items():
                rows.setdefault(j, {})[i] = c
            moved = {j: line(row)(line([shift, scale])) for j, row in rows.items()}
            terms = {(j, i): c for j, row in moved.items() for i, c in row.dict().items()}
        return {(i, j): c for (i, j), c in terms.items()}

    def _forms(self, polynomials: Sequence[Polynomial], units: Sequence[float]) -> list[Form]:
        """Return forms of one degree for the polynomials over their units, up to a positive factor."""
        degree = int(max(f.degree() for f in polynomials))
        moved = [
            {e: c / unit for e, c in self._moved(f).items()} for f, unit in zip(polynomials, units)
        ]
        size = max(abs(c) for terms in moved for c in terms.values())
        ring = PolynomialRing(RDF, "U,V,Z")
        forms = (
            ring({(i, j, degree - i - j): RDF(c / size) for (i, j), c in terms.items()})
            for terms in moved
        )
        return [fast_callable(form, vars=ring.gens(), domain=float) for form in forms]

    def function(self, polynomial: Polynomial) -> Callable[[complex], float]:
        """Return a function on the picture that has the sign of a real polynomial."""
        (form,) = self._forms([polynomial], [1.0])
        return lambda w: form(*self.homogeneous(w))

    def velocity(self, P: Polynomial, Q: Polynomial) -> Velocity:
        """Return a positive multiple of the field `(P, Q)`, as it appears in the picture."""
        A, B = self._forms([P, Q], self.scales)

        def velocity(w: complex) -> complex:
            point = self.homogeneous(w)
            return complex(A(*point), B(*point))

        return velocity


class Disc(Window):
    """The whole plane, with the window `|U|, |V| < 3Z` in the middle."""

    def __init__(self, xrange: Range, yrange: Range) -> None:
        super().__init__(xrange, yrange)
        self.scales = (self.scales[0] / 3, self.scales[1] / 3)
        self.corner = 1 + 1j

    def depth(self, w: complex) -> float:
        return 1 - abs(w)

    def homogeneous(self, w: complex) -> tuple[float, float, float]:
        return 2 * w.real, 2 * w.imag, 1 - w.real * w.real - w.imag * w.imag

    def locate(self, x: float, y: float) -> complex:
        z = super().locate(x, y)
        return z / (1 + math.hypot(1, abs(z)))

    def locate_direction(self, x: float, y: float) -> complex:
        """Return the point of the circle at which a ray ends."""
        z = complex(x / self.scales[0], y / self.scales[1])
        return z / abs(z)

    def drawn_at(self, w: complex) -> tuple[float, float]:
        return w.real, w.imag

    def velocity(self, P: Polynomial, Q: Polynomial) -> Velocity:
        flat = super().velocity(P, Q)

        def velocity(w: complex) -> complex:
            v = flat(w)
            return v - 2 * w * (v * w.conjugate()).real / (1 + abs(w) ** 2)

        return velocity


def surrounding(
    points: Sequence[tuple[float, float]],
    P: Polynomial,
    Q: Polynomial,
    others: Sequence[tuple[float, float]],
) -> tuple[Range, Range]:
    """Return a window around the singular ``points``, enlarged if need be to show the ``others``."""
    xs, ys = zip(*points) if points else ((0.0,), (0.0,))
    x, y = (min(xs) + max(xs)) / 2, (min(ys) + max(ys)) / 2
    a, b = (_MARGIN * (max(values) - min(values)) / 2 for values in (xs, ys))
    if max(a, b) <= 1e-12 * max(abs(x), abs(y)):
        a = b = 3 * _nonlinear_radius(x, y, P, Q)
    elif min(a, b) <= 1e-12 * max(a, b) or max(a / b, b / a) <= 2 * _LONGEST:
        a = b = max(a, b)
    growth = max([1.0, *(1.1 * max(abs(u - x) / a, abs(v - y) / b) for u, v in others)])
    a, b = growth * a, growth * b
    return (x - a, x + a), (y - b, y + b)


def _nonlinear_radius(x: float, y: float, P: Polynomial, Q: Polynomial) -> float:
    """Return the distance from a point at which the highest terms overtake the others."""
    sizes: dict[int, float] = {}
    for f in (P, Q):
        for (i, j), c in Window((x - 1, x + 1), (y - 1, y + 1))._moved(f).items():
            sizes[i + j] = max(sizes.get(i + j, 0.0), abs(c))
    top = max(sizes)
    radii = [float((c / sizes[top]) ** (1 / (top - k))) for k, c in sizes.items() if k < top]
    radius = max(radii, default=0.0)
    # A homogeneous field has no scale of its own: its lower terms are only rounding errors.
    return radius if radius > 1e-3 * max(abs(x), abs(y)) else max(1.0, 1e-3 * abs(complex(x, y)))

r"""
The charts of the projective plane.

The projective plane is covered by three charts, named by the index of the coordinate that is set
to 1. Chart 2 has the coordinates `(X, Y)` and holds the affine points. Chart 1 has `(X, Z)` and
holds the points `(x : 1 : 0)`. Chart 0 has `(Y, Z)` and holds `(1 : 0 : 0)` alone.
"""

from __future__ import annotations

from sage.all import PolynomialRing

from ..types import Field, Number, Polynomial, Ring


def plane(field: Field) -> Ring:
    """Return the ring of local coordinates `x, y` over ``field``."""
    return PolynomialRing(field, ("x", "y"))


def dehomogenize(form: Polynomial, chart: int, ring: Ring = None) -> Polynomial:
    """Return a homogeneous polynomial in three variables in the coordinates of a chart."""
    i, j = (k for k in range(3) if k != chart)
    ring = plane(form.base_ring()) if ring is None else ring
    return ring({(e[i], e[j]): c for e, c in form.dict().items()})


def homogenize(polynomial: Polynomial, degree: int | None = None, ring: Ring = None) -> Polynomial:
    """Return the form in `X, Y, Z`, by default of least degree, that is ``polynomial`` at `Z = 1`."""
    degree = polynomial.degree() if degree is None else degree
    ring = PolynomialRing(polynomial.base_ring(), ("X", "Y", "Z")) if ring is None else ring
    return ring({(i, j, degree - i - j): c for (i, j), c in polynomial.dict().items()})


def as_polynomial_in_y(polynomial: Polynomial) -> Polynomial:
    """Return a polynomial in two variables as an element of `K[x][y]`."""
    line = PolynomialRing(polynomial.base_ring(), "x")
    rows: dict[int, dict[int, Number]] = {}
    for (i, j), c in polynomial.dict().items():
        rows.setdefault(j, {})[i] = c
    return PolynomialRing(line, "y")({j: line(row) for j, row in rows.items()})

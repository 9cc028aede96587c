"""Points of the plane, one Galois orbit at a time: their charts, their type, and how they are found."""

from __future__ import annotations

from .charts import as_polynomial_in_y, dehomogenize, homogenize, plane
from .elimination import common_zeros, zeros_at_infinity
from .orbit import Orbit, decode_orbit, encode_orbit

__all__ = [
    "Orbit",
    "as_polynomial_in_y",
    "common_zeros",
    "decode_orbit",
    "dehomogenize",
    "encode_orbit",
    "homogenize",
    "plane",
    "zeros_at_infinity",
]

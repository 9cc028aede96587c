"""Invariant algebraic curves: find them all, or prove that there is none."""

from .curve import CurveList, InvariantCurve
from .lifting import curves_of
from .listing import invariant_curves, small_curves

__all__ = ["CurveList", "InvariantCurve", "curves_of", "invariant_curves", "small_curves"]

"""Linear series of plane curves, their base points, and the rational surfaces that they define."""

from sage_foliations.linear_series.series import LinearSeries
from sage_foliations.linear_series.tree import BasepointTree

__all__ = ["BasepointTree", "LinearSeries"]

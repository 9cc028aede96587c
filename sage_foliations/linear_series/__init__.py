"""Linear series of plane curves, their base points, and the rational surfaces that they define."""

from .series import LinearSeries
from .tree import BasepointTree

__all__ = ["BasepointTree", "LinearSeries"]

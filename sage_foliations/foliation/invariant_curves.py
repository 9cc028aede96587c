"""The methods of a foliation about invariant algebraic curves."""

from __future__ import annotations

from .base import FoliationBase


class InvariantCurveMethods(FoliationBase):
    """The methods of a foliation about invariant algebraic curves."""

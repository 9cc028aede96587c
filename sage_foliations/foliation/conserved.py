"""The methods of a foliation about conserved quantities that need not be rational."""

from __future__ import annotations

from .base import FoliationBase


class ConservedQuantityMethods(FoliationBase):
    """The methods of a foliation about conserved quantities that need not be rational."""

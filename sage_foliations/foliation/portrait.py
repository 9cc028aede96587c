"""The methods of a foliation about pictures."""

from __future__ import annotations

from .base import FoliationBase


class PortraitMethods(FoliationBase):
    """The methods of a foliation about pictures."""

"""The foliations that users hold. They check arguments, delegate and cache."""

from .element import Foliation, Foliations

__all__ = ["Foliation", "Foliations"]

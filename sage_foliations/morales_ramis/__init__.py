"""Necessary conditions for the integrability of homogeneous potentials, and second integrals."""

from sage_foliations.morales_ramis.table import MoralesRamisTable

__all__ = ["MoralesRamisTable"]

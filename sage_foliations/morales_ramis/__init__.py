"""Necessary conditions for the integrability of homogeneous potentials, and second integrals."""

from .table import MoralesRamisTable

__all__ = ["MoralesRamisTable"]

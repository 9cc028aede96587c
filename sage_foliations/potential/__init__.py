"""Homogeneous potentials of the plane, as users hold them."""

from .constructor import HomogeneousPotential
from .parent import HomogeneousPotentials

__all__ = ["HomogeneousPotential", "HomogeneousPotentials"]

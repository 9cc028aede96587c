"""Homogeneous potentials of the plane, as users hold them."""

from sage_foliations.potential.constructor import HomogeneousPotential
from sage_foliations.potential.parent import HomogeneousPotentials

__all__ = ["HomogeneousPotential", "HomogeneousPotentials"]

r"""
The real structure of a blown-up surface.

If complex conjugation permutes the points of a configuration, it lifts to the blow-up, and it
permutes the exceptional classes in the same way. Over a real base field that is always so, and the
permutation keeps each Galois orbit. Over any other field the points are compared one by one.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from sage.all import ZZ, Infinity, SageObject, matrix

from ..algebra.radicals import is_real
from ..algebra.types import Matrix
from ..errors import InputError
from .configuration import Configuration
from .conjugates import base_root, locate
from .divisor_class import DivisorClass


def complex_conjugates(configuration: Configuration) -> list[int]:
    """Return the number of the complex conjugate of each point."""
    if is_real(base_root(configuration.base_ring())):
        return _partners_in_orbits(configuration)
    return _partners_by_coordinates(configuration)


def _partners_in_orbits(configuration: Configuration) -> list[int]:
    """Pair the conjugates over a real field, where each orbit is real as a whole."""
    partners = []
    for orbit in configuration.orbits():
        roots, numbers = configuration._embeddings(orbit), configuration.indices(orbit)
        mirrors = [root.conjugate() for root in roots]
        partners += [numbers[k] for k in locate(orbit.field().gen(), mirrors, roots)]
    return partners


def _partners_by_coordinates(configuration: Configuration) -> list[int]:
    positions = [sum(configuration.coordinates(i), ()) for i in range(configuration.cardinality())]
    partners = []
    for i, position in enumerate(positions):
        mirror = [c if c is Infinity else c.conjugate() for c in position]
        found = (j for j, other in enumerate(positions) if _same_position(mirror, other))
        partner = next(found, None)
        if partner is None:
            raise InputError(
                f"the surface has no real structure: the complex conjugate of point {i} is not in "
                "the configuration"
            )
        partners.append(partner)
    return partners


def _same_position(first: Sequence[Any], second: Sequence[Any]) -> bool:
    return len(first) == len(second) and all(
        a is b if a is Infinity or b is Infinity else a == b for a, b in zip(first, second)
    )


@dataclass(frozen=True, repr=False)
class Involution(SageObject):
    """The action of complex conjugation on a Picard lattice, or on a sublattice that it keeps."""

    _lattice: Any
    _permutation: tuple[int, ...]

    def __reduce__(self) -> tuple[Any, ...]:
        return Involution, (self._lattice, self._permutation)

    def __call__(self, divisor: DivisorClass) -> DivisorClass:
        divisor = self._lattice(divisor)
        return divisor.parent()([divisor.vector()[j] for j in self._permutation])

    def _pairs(self) -> list[tuple[DivisorClass, DivisorClass]]:
        unit = self._lattice.an_element().parent()._sparse
        return [(unit({i: 1}), unit({j: 1})) for i, j in enumerate(self._permutation) if i < j]

    def _repr_(self) -> str:
        swaps = ", ".join(f"{a} and {b}" for a, b in self._pairs())
        return f"Involution that exchanges {swaps}" if swaps else "Identity involution"

    def _latex_(self) -> str:
        swaps = (rf"{a._latex_()} \leftrightarrow {b._latex_()}" for a, b in self._pairs())
        return r",\ ".join(swaps) or r"\mathrm{id}"

    def matrix(self) -> Matrix:
        """Return the matrix whose columns are the images of the basis of the lattice."""
        lattice = self._lattice
        return matrix(ZZ, [lattice.coordinates(self(b)) for b in lattice.gens()]).transpose()

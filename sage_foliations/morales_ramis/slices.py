"""
The solutions of a weighted homogeneous system, up to the scaling that the weights define.

A nonzero solution has a first nonzero coordinate, which the scaling can make 1. This cuts the cone
of solutions into affine slices, and these into irreducible pieces.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from ..algebra.types import Polynomial, Ring
from .decomposition import minimal_primes
from .ideals import (
    Basis,
    basis,
    dimension,
    free_variables,
    is_unit,
    moved,
    rational_ring,
    remainder,
    substitution,
)


class Piece(NamedTuple):
    """A variety, and the values on it of the unknowns of a system."""

    relations: Basis
    images: list[Polynomial]

    def dimension(self) -> int:
        """Return the dimension of the variety."""
        return dimension(self.images[0].parent(), self.relations)

    def restrict(self, f: Polynomial) -> Polynomial:
        """Return the value on the variety of a polynomial in the unknowns."""
        return substitution(f, self.images, self.relations)

    def cut(self, equations: list[Polynomial], nonzero: list[Polynomial]) -> list[Piece]:
        """Return the irreducible components of the part where equations and inequations hold."""
        ideal = self.relations
        if equations:
            ideal = basis([*ideal, *map(self.restrict, equations)])
        primes = minimal_primes(ideal, map(self.restrict, nonzero))
        return [Piece(prime, self.images).simplified() for prime in primes]

    def simplified(self) -> Piece:
        """
        Return the same piece, without the variables that its relations solve for.

        The relations remain a Gröbner basis unless the ring had weights.
        """
        source = self.images[0].parent()
        free = free_variables(source, self.relations)
        if not free:
            ring = rational_ring(["t"])
            values = [
                ring(remainder(f, self.relations).constant_coefficient()) for f in self.images
            ]
            return Piece(ring.gens(), values)
        ring = rational_ring([str(x) for x in free])
        relations = tuple(moved(f, ring) for f in self.relations if f.lm() not in source.gens())
        return Piece(relations, [moved(remainder(f, self.relations), ring) for f in self.images])


def slices(ring: Ring, cone: Basis) -> Iterator[tuple[int, Piece]]:
    """Yield slices that meet each orbit of the scaling, with the number of times that they do."""
    lightest = free_variables(ring, cone)[::-1]
    if is_unit(cone) or not lightest:
        return
    whole = Piece(cone, list(ring.gens())).simplified()
    gens = whole.images[0].parent().gens()[::-1]
    for i, x in enumerate(lightest):
        relations = basis([*whole.relations, *gens[:i], gens[i] - 1])
        yield x.degree(), Piece(relations, whole.images)

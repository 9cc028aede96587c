r"""
Families that hold every polynomial, or every inverse of one, between two powers of `z`.

If the coefficients are independent affine functions of the parameters, every model occurs, and its
preimage is irreducible. So the components can be listed without their equations, which for a
model of high degree are far more costly than the model itself.
"""

from __future__ import annotations

from sage.all import QQ, matrix

from ..algebra.types import Polynomial
from .cells import Cell
from .families import Family
from .ideals import (
    Basis,
    basis,
    moved,
    projection,
    rational_ring,
    remainder,
    substitution,
)
from .models import Model


class CompleteFamily:
    """The polynomial that varies in a complete family: its numerator, or with ``sign`` -1 its denominator."""

    def __init__(self, family: Family, sign: int) -> None:
        self.family, self.sign = family, sign
        varying, fixed = (family.numerator, family.denominator)[::sign]
        first = next(j for j, c in enumerate(varying) if c)
        self.coefficients = varying[first:]
        self._k0 = 2 * sign * (first - len(fixed) + 1) - family.k
        self.ring = rational_ring([f"e{j}" for j in range(len(self.coefficients))])

    def _first(self, k0: int) -> int:
        return self.sign * (k0 - self._k0) // 2

    def closure(self, cell: Cell) -> Basis:
        """Return the ideal, in the coefficients, of the closure of a cell of nonzero potentials."""
        first, length = self._first(cell.k0), max(len(cell.numerator), len(cell.denominator))
        return basis(self.ring.gens()[:first] + self.ring.gens()[first + length :])

    def point(self, model: Model) -> list[Polynomial]:
        """Return the coefficients of a model in the space of this family."""
        values = [model.ring.zero()] * self._first(model.stratum.k0)
        values += model.numerator if self.sign > 0 else model.denominator
        return values + [model.ring.zero()] * (self.ring.ngens() - len(values))

    def holds(self, ideal: Basis, model: Model) -> bool:
        """Tell whether a model lies in the zeros of an ideal that rotation and scaling preserve."""
        point = [remainder(c, model.relations) for c in self.point(model)]
        return not any(substitution(f, point, model.relations) for f in ideal)

    def equations(self, model: Model) -> Basis:
        """Return the prime ideal, in the coefficients, of the closure of a model."""
        ring = rational_ring(["rho", *model.ring.variable_names(), *self.ring.variable_names()])
        point = [moved(remainder(c, model.relations), ring) for c in self.point(model)]
        unknowns = ring.gens()[-len(point) :]
        support = [j for j, c in enumerate(point) if c]
        base = min(support[0], support[-1], key=lambda j: (not point[j].is_constant(), j))
        equations = [moved(f, ring) for f in model.relations] + [
            unknowns[j] * point[base] - ring.gen(0) ** abs(j - base) * c
            for j, c in enumerate(point)
            if j != base
        ]
        affine = projection(equations, [point[base]], self.ring)
        return basis(f.homogenize(self.ring.gen(base)) for f in affine)

    def pulled_back(self, ideal: Basis) -> Basis:
        """Return the ideal in the parameters, over the user's field, of an ideal in the coefficients."""
        family = self.family
        equations = [substitution(f, self.coefficients, family.relations) for f in ideal]
        return projection([*equations, *family.relations], [], family.target)

    def stays_prime(self, model: Model) -> bool:
        """Tell whether a model is known to be irreducible over the field of the polar form."""
        field = self.family.polar_field
        if field is QQ:
            return True
        if model.moduli():
            return False
        return bool(model.over_its_field()[0].change_ring(field).is_irreducible())


def as_complete(family: Family) -> CompleteFamily | None:
    """Return the family as a complete one, or ``None`` if it is not."""
    polar = family.polar
    for sign in (1, -1):
        varying, fixed = (polar.numerator, polar.denominator)[::sign]
        if not varying or len(fixed.exponents()) != 1 or any(list(fixed.exponents()[0])[1:]):
            continue
        terms = [(j, rest, c) for (j, *rest), c in varying.dict().items()]
        low, high = (extreme(j for j, _, _ in terms) for extreme in (min, max))
        if any(sum(rest) > 1 for _, rest, _ in terms):
            continue
        entries = {(j - low, rest.index(1)): c for j, rest, c in terms if any(rest)}
        linear = matrix(family.polar_field, high - low + 1, len(family.names), entries)
        if linear.rank() == linear.nrows():
            return CompleteFamily(family, sign)
    return None

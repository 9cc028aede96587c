r"""
From the model potentials back to the parameters of a family.

The parameter space is cut into *cells*, on which the lowest and the highest term of the numerator
and of the denominator are fixed. So are then `k_0` and `k_\infty`. On a cell, the family meets a
model where a cross product of the two fractions vanishes, and elimination projects that to the
parameters.

All ideals are over `\QQ`. The generator of a number field is one more variable, bound by its
minimal polynomial, so that prime ideals over `\QQ` are prime ideals over that field.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from sage.all import QQ, PolynomialRing

from sage_foliations.algebra.types import Field, Number, Polynomial, Ring
from sage_foliations.morales_ramis.decomposition import minimal_primes
from sage_foliations.morales_ramis.ideals import (
    Basis,
    basis,
    is_unit,
    moved,
    projection,
    rational_ring,
    remainder,
    substitution,
)
from sage_foliations.morales_ramis.models import Model
from sage_foliations.polar.polar_form import PolarForm, gaussian


class Cell(NamedTuple):
    """The parameters at which the two polynomials are `w^j` times these, with nonzero ends."""

    k0: int
    numerator: list[Polynomial]
    denominator: list[Polynomial]
    equations: Basis

    def ends(self) -> list[Polynomial]:
        """Return the coefficients that do not vanish on the cell."""
        return [part[j] for part in (self.numerator, self.denominator) if part for j in (0, -1)]


def _trimmed(
    coefficients: list[Polynomial], ideal: Basis
) -> Iterator[tuple[list[Polynomial], Basis]]:
    """Yield the tails of a list whose first entry can be nonzero while those before it vanish."""
    for j, c in enumerate(coefficients):
        if remainder(c, ideal):
            yield coefficients[j:], ideal
            ideal = basis([*ideal, c])
            if is_unit(ideal):
                return


def _windows(
    coefficients: list[Polynomial], ideal: Basis
) -> Iterator[tuple[int, list[Polynomial], Basis]]:
    """Yield the places, entries and equations of the stretches that can be the support of a list."""
    for tail, before in _trimmed(coefficients, ideal):
        for window, around in _trimmed(tail[::-1], before):
            if remainder(tail[0], around):
                yield len(coefficients) - len(tail), window[::-1], around


class Family:
    r"""
    A polar form with parameters.

    Its coefficients lie in ``ring``, over `\QQ`, whose variables are the parameters ``a0, a1, ...``
    and, where needed, the generators ``kappa`` of the user's field and ``theta`` of that with `i`.
    The conditions lie in ``target``, which lacks ``theta``.
    """

    def __init__(self, polar: PolarForm, field: Field) -> None:
        self.k = polar.k
        self.polar_field = polar.numerator.base_ring()
        self.field = QQ if self.polar_field is QQ else field
        self.names = polar.numerator.parent().variable_names()[1:]
        self.parameters = [f"a{i}" for i in range(len(self.names))]
        kappa = ["kappa"] * (self.field is not QQ)
        theta = ["theta"] * (self.polar_field is not self.field)
        self.ring = rational_ring([*self.parameters, *theta, *kappa])
        self.target = rational_ring([*self.parameters, *kappa])
        self._generator = self.ring((theta or kappa or ["1"])[0])
        relations = []
        if theta or kappa:
            relations.append(self.polar_field.polynomial()(self._generator))
        if theta and kappa:
            image = gaussian(self.field).embedding(self.field.gen())
            relations.append(self.ring("kappa") - self.lift(image))
        self.relations = basis(relations)
        self.numerator = self._coefficients(polar.numerator)
        self.denominator = self._coefficients(polar.denominator)
        self.polar = polar

    def lift(self, number: Number) -> Polynomial:
        """Return an element of the field of the polar form as a polynomial of ``ring``."""
        return sum((q * self._generator**j for j, q in enumerate(number.list())), self.ring.zero())

    def _coefficients(self, f: Polynomial) -> list[Polynomial]:
        coefficients = [self.ring.zero()] * (1 + max((e[0] for e in f.exponents()), default=-1))
        padding = (0,) * (self.ring.ngens() - len(self.names))
        for (j, *exponents), c in f.dict().items():
            coefficients[j] += self.lift(c) * self.ring({(*exponents, *padding): 1})
        return coefficients

    def cells(self) -> Iterator[Cell]:
        """Yield cells that cover the parameters where the denominator is not zero. Some may be empty."""
        for j, below, ideal in _windows(self.denominator, self.relations):
            for i, above, equations in _windows(self.numerator, ideal):
                if all(remainder(c, equations) for c in (below[0], below[-1])):
                    yield Cell(2 * (i - j) - self.k, above, below, equations)
            vanishing = basis([*ideal, *self.numerator])
            if not is_unit(vanishing):
                yield Cell(0, [], below, vanishing)

    def closure(self, cell: Cell) -> list[Basis]:
        """Return the prime components of the closure of a cell."""
        return minimal_primes(projection(cell.equations, cell.ends(), self.target))

    def preimage(self, cell: Cell, model: Model) -> list[Basis]:
        """Return the prime components of the closure of the part of a cell that lies in a model."""
        ring = rational_ring(["rho", *model.ring.variable_names(), *self.ring.variable_names()])
        rho, line = ring.gen(0), ring["w"]

        def polynomial(coefficients: Sequence[Polynomial], step: Polynomial) -> Polynomial:
            return line([moved(c, ring) * step**j for j, c in enumerate(coefficients)])

        left = polynomial(cell.numerator, ring.one()) * polynomial(model.denominator, rho)
        right = polynomial(cell.denominator, ring.one()) * polynomial(model.numerator, rho)
        known = basis(moved(f, ring) for f in (*cell.equations, *model.relations))
        cross = [remainder(c, known) for c in left * right[0] - right * left[0]]
        nonzero = [rho, *(moved(f, ring) for f in (*cell.ends(), *model.nonzero))]
        return minimal_primes(projection([*known, *cross], nonzero, self.target))

    def user_ring(self) -> Ring:
        """Return the ring of the parameters under their own names."""
        return PolynomialRing(self.field, len(self.names), self.names)

    def for_user(self, ideal: Basis) -> Basis:
        """Return an ideal of ``target`` in the ring of the user's parameters."""
        ring = self.user_ring()
        if self.field is QQ:
            return tuple(ring(f.dict()) * f.denominator() for f in ideal)
        return basis(substitution(f, [*ring.gens(), ring(self.field.gen())]) for f in ideal)

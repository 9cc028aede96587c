r"""
From the model potentials back to the parameters of a family.

On a cell of the parameter space the family is a fraction of known degrees. It meets a model where
the numerators and the denominators are proportional after a rotation, and elimination projects that
to the parameters.

All ideals are over `\QQ`. The generator of a number field is one more variable, bound by its
minimal polynomial, so that prime ideals over `\QQ` are prime ideals over that field.
"""

from __future__ import annotations

from collections.abc import Iterator

from sage.all import QQ, PolynomialRing

from ..algebra.types import Field, Number, Polynomial, Ring
from ..polar.polar_form import PolarForm, gaussian
from .cells import Cell, cancellations, windows
from .decomposition import contraction, minimal_primes
from .ideals import (
    Basis,
    basis,
    is_unit,
    moved,
    projection,
    rational_ring,
    remainder,
    substitution,
)
from .models import Model, in_number_field


def _distinct_roots(f: Polynomial) -> int:
    """Return the number of distinct nonzero roots in `w`, for general parameters."""
    if not f:
        return 0
    w = f.parent().gen(0)
    f //= w ** min(e[0] for e in f.exponents())
    return int(f.degrees()[0] - f.gcd(f.derivative(w)).degrees()[0])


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
        #: No member has more distinct zeros, or poles, than the general one.
        self.most_distinct = _distinct_roots(polar.numerator), _distinct_roots(polar.denominator)
        self._cancelled: dict[Cell, list[Cell]] = {}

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
        for j, below, ideal in windows(tuple(self.denominator), self.relations):
            for i, above, equations in windows(tuple(self.numerator), ideal):
                if all(remainder(c, equations) for c in (below[0], below[-1])):
                    yield Cell(2 * (i - j) - self.k, above, below, equations)
            vanishing = basis([*ideal, *self.numerator])
            if not is_unit(vanishing):
                yield Cell(0, (), below, vanishing)

    def closure(self, cell: Cell) -> list[Basis]:
        """Return the prime components of the closure of a cell."""
        return minimal_primes(projection(cell.equations, cell.nonzero(), self.target))

    def preimage(self, cell: Cell, model: Model) -> list[Basis]:
        """Return the prime components of the closure of the part of a cell that lies in a model."""
        if len(model.numerator) == len(cell.numerator):
            return self._proportional(cell, model)
        if cell not in self._cancelled:
            self._cancelled[cell] = list(cancellations(cell))
        parts = (x for x in self._cancelled[cell] if len(x.numerator) == len(model.numerator))
        return [prime for part in parts for prime in self._proportional(part, model)]

    def _proportional(self, cell: Cell, model: Model) -> list[Basis]:
        """
        Do the same where the two fractions have equal degrees, so that their terms are proportional.

        A model without moduli is kept in its number field until the parameters alone are left.
        """
        names = ["scale0", "scale1", "rho", *self.ring.variable_names()]
        if model.moduli():
            ring = rational_ring([*names, *model.ring.variable_names()])
            parts = [[moved(c, ring) for c in x] for x in (model.numerator, model.denominator)]
            equations = [moved(f, ring) for f in model.relations]
        else:
            parts = in_number_field(model)
            ring, equations = PolynomialRing(parts[0][0].parent(), names), []
        *scales, rho = ring.gens()[:3]
        for scale, own, other in zip(scales, (cell.numerator, cell.denominator), parts):
            equations += [
                scale * moved(a, ring) - b * rho**j for j, (a, b) in enumerate(zip(own, other))
            ]
        equations += [moved(f, ring) for f in cell.equations]
        nonzero = [rho, *(moved(f, ring) for f in (*cell.inequations, *model.nonzero))]
        image = projection(
            equations,
            nonzero,
            PolynomialRing(ring.base_ring(), self.target.ngens(), self.target.variable_names()),
        )
        return minimal_primes(contraction(image, self.target))

    def user_ring(self) -> Ring:
        """Return the ring of the parameters under their own names."""
        return PolynomialRing(self.field, len(self.names), self.names)

    def for_user(self, ideal: Basis) -> Basis:
        """Return an ideal of ``target`` in the ring of the user's parameters."""
        ring = self.user_ring()
        if self.field is QQ:
            return tuple(ring(f.dict()) * f.denominator() for f in ideal)
        return basis(substitution(f, [*ring.gens(), ring(self.field.gen())]) for f in ideal)

r"""
The members of a family of potentials that pass the criteria.

The strata with `k_0 k_\infty = 0` or without Darboux points are kept whole. For the others the
relation between the eigenvalues has finitely many solutions in the table, and each gives some
models. Their preimages in the parameter space are split into prime components, and those that lie
in another are dropped.
"""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import suppress
from typing import NamedTuple

from sage.all import QQ

from ..algebra.types import Number
from ..polar.spectrum import EXCEPTIONAL_DEGREES
from ..runtime import OutOfSteps, record_partial, track
from .budget import Budget
from .cells import Cell
from .complete_families import CompleteFamily, as_complete
from .decomposition import lies_in, minimal_primes
from .diophantine import solve_relation
from .families import Family
from .ideals import Basis, dimension, projection
from .models import Model, canonical, monomial
from .strata import Shape, Stratum, shapes
from .systems import solve_stratum


class Locus(NamedTuple):
    """An irreducible set of parameters. It has a model unless it is a cell, and an ideal unless that is deferred."""

    dimension: int
    model: Model | None
    ideal: Basis | None


class Outcome(NamedTuple):
    """The components that were found, and the descriptions of the strata that are left."""

    loci: list[Locus]
    left: list[str]


class _Solver:
    """The models of each shape, within a budget. Of two mirror images only one is solved."""

    def __init__(self, family: Family, extra: bool, budget: Budget) -> None:
        self.k, self.most = family.k, family.most_distinct
        self.extra, self.budget = extra, budget
        self._solutions: dict[tuple[int, Number], list[tuple[Number, ...]]] = {}
        self._models: dict[tuple[Stratum, tuple[Number, ...]], list[Model] | None] = {}

    def _solve(self, stratum: Stratum, eigenvalues: tuple[Number, ...]) -> list[Model] | None:
        key = min(stratum, stratum.mirror()), eigenvalues
        if key not in self._models:
            self._models[key] = None
            with suppress(OutOfSteps):
                self._models[key] = solve_stratum(self.k, *key, self.extra, self.budget)
        models = self._models[key]
        return models if models is None or stratum == key[0] else [m.mirror() for m in models]

    def models(self, shape: Shape, left: list[str]) -> list[Model]:
        """Return the models of a shape, and add to ``left`` what the budget does not allow."""
        if shape.p == 0:
            return [monomial(shape.k0)]
        key = shape.p, shape.total()
        found: list[Model] = []
        try:
            if key not in self._solutions:
                self._solutions[key] = sorted(solve_relation(self.k, *key, self.budget))
            for stratum in shape.strata(self.most) if self._solutions[key] else ():
                self.budget.spend(20)
                for eigenvalues in self._solutions[key]:
                    models = self._solve(stratum, eigenvalues)
                    if models is None:
                        left.append(f"{stratum}, eigenvalues {eigenvalues}")
                    found += models or ()
        except OutOfSteps:
            left.append(str(shape))
        return found


def _loci(family: Family, primes: Iterable[Basis], model: Model | None) -> list[Locus]:
    return [Locus(dimension(family.target, prime), model, prime) for prime in primes]


def _irredundant(loci: list[Locus]) -> list[Locus]:
    """Drop the loci whose ideals contain that of another."""
    kept: list[Locus] = []
    for locus in sorted(loci, key=lambda locus: -locus.dimension):
        ideals = (other.ideal for other in kept if other.ideal is not None)
        if locus.ideal is None or not any(lies_in(locus.ideal, ideal) for ideal in ideals):
            kept.append(locus)
    return kept


class _Collector:
    """The loci of a family, as the models come in."""

    def __init__(self, family: Family) -> None:
        self.family = family
        self.loci: list[Locus] = []

    def add_cell(self, cell: Cell) -> None:
        self.loci += _loci(self.family, self.family.closure(cell), None)

    def cost(self, model: Model) -> int:
        """Estimate the steps of the elimination, which grow fast with the field of the model."""
        return 0 if model.moduli() else 2 * int(model.over_its_field()[0].degree()) ** 4

    def add_model(self, model: Model, cells: list[Cell]) -> None:
        for cell in cells:
            self.loci += _loci(self.family, self.family.preimage(cell, model), model)

    def components(self) -> list[Locus]:
        return _irredundant(self.loci)


class _CompleteCollector(_Collector):
    """The same for a complete family, where the ideal of a model without moduli is deferred."""

    def __init__(self, complete: CompleteFamily) -> None:
        super().__init__(complete.family)
        self.complete = complete
        self._large: list[Basis] = []

    def _pulled_back(self, ideal: Basis, model: Model | None) -> list[Locus]:
        pulled = self.complete.pulled_back(ideal)
        rational = self.family.polar_field is QQ
        return _loci(self.family, [pulled] if rational else minimal_primes(pulled), model)

    def add_cell(self, cell: Cell) -> None:
        if cell.numerator:
            self._large.append(self.complete.closure(cell))
            self.loci += self._pulled_back(self._large[-1], None)

    def cost(self, model: Model) -> int:
        return 0

    def add_model(self, model: Model, cells: list[Cell]) -> None:
        if model.moduli():
            self._large.append(self.complete.equations(model))
            self.loci += self._pulled_back(self._large[-1], model)
        else:
            free = len(self.family.names) - self.complete.ring.ngens()
            self.loci.append(Locus(free + 1 + bool(model.eigenvalues), model, None))

    def components(self) -> list[Locus]:
        loci = [locus for locus in self.loci if locus.ideal is not None]
        deferred = [(x, x.model) for x in self.loci if x.ideal is None and x.model is not None]
        # The closure of an orbit of the rotation holds two monomials, and nothing else but zero.
        limits = {e for _, m in deferred if m.eigenvalues for e in (m.stratum.k0, m.stratum.kinf)}
        reflections: set[Model] = set()
        for locus, model in deferred:
            if not model.eigenvalues and model.stratum.k0 in limits:
                continue
            if any(self.complete.holds(ideal, model) for ideal in self._large):
                continue
            if not self.complete.stays_prime(model):
                loci += self._pulled_back(self.complete.equations(model), model)
            elif self.family.field is self.family.polar_field:
                loci.append(locus)
            elif canonical(model) not in reflections:
                # Over a field without i, a potential is conjugate to its mirror image.
                reflections.add(canonical(model.mirror()))
                loci.append(locus)
        return _irredundant(loci)


def classify(family: Family, extra: bool, budget: Budget) -> Outcome:
    """Return the irreducible components of the closure of the parameters that pass the criteria."""
    if family.k in EXCEPTIONAL_DEGREES:
        return Outcome(_loci(family, [projection(family.relations, [], family.target)], None), [])
    complete = as_complete(family)
    collector = _Collector(family) if complete is None else _CompleteCollector(complete)
    cells: dict[Shape, list[Cell]] = {}
    for cell in family.cells():
        zeros, poles = len(cell.numerator) - 1, len(cell.denominator) - 1
        if cell.k0 == 0 or cell.k0 + 2 * (zeros - poles) == 0:
            collector.add_cell(cell)
        else:
            for shape in shapes(cell.k0, zeros, poles):
                if shape.splittings(family.most_distinct):
                    cells.setdefault(shape, []).append(cell)
    solver, order = _Solver(family, extra, budget), sorted(cells)
    names, recorded = [str(shape) for shape in order], None
    left: list[str] = []
    for done, shape in enumerate(track(order, "strata")):
        if recorded != (shape.p, len(collector.loci)):
            recorded = shape.p, len(collector.loci)
            record_partial(Outcome(collector.loci, left + names[done:]))
        for model in solver.models(shape, left):
            try:
                budget.spend(collector.cost(model))
            except OutOfSteps:
                left.append(f"{model.stratum}, eigenvalues {model.eigenvalues}")
            else:
                collector.add_model(model, cells[shape])
    return Outcome(collector.components(), left)

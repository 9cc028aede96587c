r"""
All invariant curves up to a degree, by separatrices and linear algebra.

An invariant curve either contains an isolated separatrix, or is a compact leaf of the reduced
foliation. Each separatrix is expanded, and gives its curve or a proof that it has none. Each curve
that is found accounts for its other separatrices, and narrows the classes that a compact leaf can
have. The degree rises in stages, so that small curves come first.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from ..algebra.orbits import homogenize
from ..algebra.types import Polynomial
from ..blowup.ellipsoid import Budget, OutOfSteps
from ..errors import UndecidedError
from ..forms.compact_leaves import CLASS_STEPS, Pencil, compact_leaves
from ..forms.one_form import OneForm
from ..forms.pencil_classes import PencilClasses
from ..forms.reduction import MAX_POINTS
from ..forms.separatrices import KnownCurve, Separatrices, line_at_infinity, reduction_up_to
from ..runtime import track
from .curve import CurveList, InvariantCurve, in_order, normalized
from .lifting import MAX_PRIMES, curve_through, orbit_of_factor


class Effort(NamedTuple):
    """A work budget: blow-ups, primes for one separatrix, and steps in the lattice of classes."""

    points: int = MAX_POINTS
    primes: int = MAX_PRIMES
    steps: int = CLASS_STEPS


def _stages(degree: int) -> list[int]:
    stages = [degree]
    while stages[0] > 5:
        stages.insert(0, stages[0] // 2 if stages[0] > 20 else 3)
    return stages


class SeparatrixSearch:
    """
    The search up to ``degree``. Its methods raise ``UndecidedError`` when the budget runs out.

    The attribute ``curves`` holds what was found, and it is complete up to the degree ``settled``.
    """

    def __init__(
        self,
        form: OneForm,
        degree: int,
        effort: Effort | None = None,
        separatrices: Separatrices | None = None,
    ) -> None:
        self.form, self.degree, self.settled = form, degree, 0
        self.curves: list[InvariantCurve] = []
        self.pencil: tuple[Polynomial, Polynomial] | None = None
        self._effort, self._separatrices = effort or Effort(), separatrices
        self._known = line_at_infinity(form)

    def _add(self, curve: InvariantCurve) -> None:
        self.curves.append(curve)
        self._known.append(KnownCurve(homogenize(curve.polynomial)))

    def _through_separatrices(self, separatrices: Separatrices, stage: int) -> Iterator[None]:
        for branch in track(separatrices.unsettled(stage, self._known), "separatrices"):
            curve = curve_through(branch, stage, self._effort.primes)
            if curve is not None:
                self._add(curve)
                yield None

    def _compact_leaves(self, classes: PencilClasses, stage: int, budget: Budget) -> Iterator[None]:
        for degree in track(range(self.settled + 1, stage + 1), "classes of compact leaves"):
            for known in self._known:
                classes.add(known.form)
            for found in compact_leaves(classes, degree, budget):
                if isinstance(found, Pencil):
                    self.pencil = normalized(found.numerator), normalized(found.denominator)
                    yield None
                    return
                if all(normalized(found) != curve.polynomial for curve in self.curves):
                    curve = orbit_of_factor(self.form, found)
                    if curve.degree() <= self.degree:
                        self._add(curve)
                        yield None
            self.settled = degree

    def steps(self) -> Iterator[None]:
        """Run the search, and pause after each discovery and each stage."""
        separatrices = self._separatrices or Separatrices(
            reduction_up_to(self.form, self.degree, self._effort.points)
        )
        reduction, budget = separatrices.reduction, Budget(self._effort.steps)
        classes = PencilClasses(reduction) if reduction.dicritical_orbits() else None
        for stage in _stages(self.degree):
            yield from self._through_separatrices(separatrices, stage)
            try:
                if classes is not None:
                    yield from self._compact_leaves(classes, stage, budget)
            except OutOfSteps:
                raise UndecidedError(
                    f"a compact leaf of degree {self.settled + 1} could have too many classes"
                ) from None
            self.settled = stage if self.pencil is None else self.degree
            yield None
            if self.pencil is not None:
                return

    def result(self) -> CurveList:
        """Return what has been found."""
        return CurveList(in_order(self.curves), self.pencil)

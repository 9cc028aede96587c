r"""
All invariant curves up to a degree, by separatrices and linear algebra.

An invariant curve either contains an isolated separatrix, or is a compact leaf of the reduced
foliation. Each separatrix is expanded, and gives its curve or a proof that it has none. Each curve
that is found accounts for its other separatrices, and narrows the classes that a compact leaf can
have. The degree rises in stages, so that small curves come first.

If the leaves form a pencil, its general members are left out. The other curves, which have lower
degree, are the components of the members that are reducible or multiple.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from ..algebra.orbits import homogenize
from ..algebra.types import Polynomial
from ..blowup.points import Point
from ..errors import UndecidedError
from ..forms.compact_leaves import CLASS_STEPS, Pencil, compact_leaves
from ..forms.one_form import OneForm
from ..forms.pencil_classes import PencilClasses
from ..forms.reduction import MAX_POINTS
from ..forms.separatrices import KnownCurve, Separatrices, line_at_infinity, reduction_up_to
from ..runtime import Budget, OutOfSteps, track
from .curve import CurveList, InvariantCurve, in_echelon, in_order, normalized
from .lifting import MAX_PRIMES, curve_through, guess_on_orbit, leaf_through, orbit_of_factor

#: Any two points would do: if one is special, the pencil is found from its class.
_TWO_POINTS = ((11, 7), (-5, 13))


class Effort(NamedTuple):
    """A work budget: blow-ups, primes for one separatrix, and steps in the lattice of classes."""

    points: int = MAX_POINTS
    primes: int = MAX_PRIMES
    steps: int = CLASS_STEPS


def _stages(degree: int, extra: int | None) -> list[int]:
    stages = [degree]
    while stages[0] > 5:
        stages.insert(0, stages[0] // 2 if stages[0] > 20 else 3)
    return sorted({*stages, min(extra or degree, degree)})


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
        if curve.degree() <= self.degree and curve not in self.curves:
            self.curves.append(curve)
            self._known.append(KnownCurve(homogenize(curve.polynomial)))

    def _try_two_leaves(self, stage: int) -> None:
        """Look for the pencil first, which spares the lifting of its singular members."""
        members = []
        for coordinates in _TWO_POINTS:
            leaf = leaf_through(self.form, Point.rational(self.form.field, coordinates))
            member = curve_through(leaf, stage, self._effort.primes) if leaf else None
            if member is None:
                return
            members.append(member)
        first, second = members
        if first != second and first.cofactor == second.cofactor:
            self.pencil = in_echelon(first.polynomial, second.polynomial)

    def _reach(self, stage: int) -> int:
        """Return the degree up to which curves are listed: below that of the pencil."""
        return stage if self.pencil is None else int(max(f.degree() for f in self.pencil)) - 1

    def _through_separatrices(self, separatrices: Separatrices, stage: int) -> Iterator[None]:
        for point in track(separatrices.points, "separatrices"):
            settled = separatrices.is_settled(point, stage, self._known)
            if not settled and separatrices.is_large(point):
                forms = [known.form for known in self._known]
                for guess in guess_on_orbit(self.form, point.point.orbit(), stage, forms):
                    self._add(guess)
                    yield None
                    settled = separatrices.is_settled(point, stage, self._known)
            for branch in () if settled else separatrices.unsettled(point, stage, self._known):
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
                    self.pencil = in_echelon(*found)
                    return
                if all(normalized(found) != curve.polynomial for curve in self.curves):
                    self._add(orbit_of_factor(self.form, found))
                    yield None
            self.settled = degree

    def steps(self, extra_stage: int | None = None) -> Iterator[None]:
        """Run the search, and pause after each discovery and each stage."""
        separatrices = self._separatrices or Separatrices(
            reduction_up_to(self.form, self.degree, self._effort.points)
        )
        reduction, budget = separatrices.reduction, Budget(self._effort.steps)
        classes = PencilClasses(reduction) if reduction.dicritical_orbits() else None
        for stage in _stages(self.degree, extra_stage):
            if classes is not None:
                self._try_two_leaves(stage)
                yield None
            reach = self._reach(stage)
            if reach > self.settled:
                yield from self._through_separatrices(separatrices, reach)
            try:
                if classes is not None:
                    yield from self._compact_leaves(classes, reach, budget)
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
        listed = (curve for curve in self.curves if curve.degree() <= self._reach(self.degree))
        return CurveList(in_order(listed), self.pencil)

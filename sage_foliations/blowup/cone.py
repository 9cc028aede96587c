r"""
The cone of curves of a blown-up surface.

An irreducible curve of negative square spans an extremal ray of the cone of curves. Its class has
arithmetic genus at least 0, satisfies the proximity inequalities, and meets every other curve
non-negatively. These curves are listed by increasing degree, as in Algorithm 3 of Galindo and
Monserrat. If a class of negative square with those properties has a section, that section is a new
curve: some component meets the class negatively, and it is none of those of lower degree.

The list is complete as soon as no vector of the dual cone has a negative square, since a further
curve would be such a vector. That never happens if the cone of curves is not polyhedral.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from itertools import accumulate, count
from math import perm, prod
from typing import Any, NamedTuple

from sage.all import ZZ, Cone, vector

from ..algebra.types import Polynomial
from ..errors import UndecidedError
from ..runtime import Budget, OutOfSteps, check_integer, track
from .configuration import Configuration
from .divisor_class import DivisorClass
from .points import Point

#: The default budget. A step takes about ten microseconds.
STEPS = 2_000_000
#: The steps charged for the sections of a class, beyond those for the size of its matrix.
_SECTION_STEPS = 200


class Curve(NamedTuple):
    """An absolutely irreducible curve, over its own field, and the class of its strict transform."""

    equation: Polynomial
    divisor: DivisorClass


class CurveCone:
    r"""
    The cone spanned by the exceptional lines and by the negative curves found so far.

    EXAMPLES::

        sage: from sage_foliations import BasepointTree
        sage: from sage_foliations.blowup.cone import Budget, CurveCone
        sage: points = BasepointTree({(0, 0): 1, (1, 1): 1, (2, 2): 1}).configuration()
        sage: list(CurveCone(points, Budget(10000)).search())
        [Curve(equation=x - y, divisor=L - E1 - E2 - E3)]
    """

    def __init__(self, configuration: Configuration, budget: Budget) -> None:
        self.lattice = lattice = configuration.picard_lattice()
        self.curves: list[Curve] = []
        self.degree = 0  #: all negative curves of this degree or less have been found
        self._budget = budget
        size = configuration.cardinality()
        self._head = lattice.rank() - size
        budget.spend(size * size // 10)
        self._below = [configuration.proximate_points(i) for i in range(size)]
        self._seeds = [lattice.strict_exceptional_class(i) for i in range(size)]
        # On the smallest surfaces a ray may have a square that is not negative.
        self._seeds += lattice.gens()[: self._head]
        if self._head == size == 1:
            self._seeds.append(lattice.line_class() - lattice.exceptional_class(0))
        self._dual: Any = None
        self._imposed = 0

    def generators(self) -> list[DivisorClass]:
        """Return classes of curves that span the cone."""
        return self._seeds + [curve.divisor for curve in self.curves]

    def search(self) -> Iterator[Curve]:
        """Yield new curves by increasing degree until the cone is whole; may raise ``OutOfSteps``."""
        for total in track(count(1), "degrees of negative curves"):
            degrees = [(total,)] if self._head == 1 else [(a, total - a) for a in range(total + 1)]
            for degree in degrees:
                for candidate in self._candidates(degree):
                    yield from self._realize(candidate)
            self.degree = total
            if self._is_whole():
                return

    def _realize(self, candidate: DivisorClass) -> Iterator[Curve]:
        if any(candidate * curve.divisor < 0 for curve in self.curves):
            return
        steps = _SECTION_STEPS + (self.degree + 2) ** 2 * sum(candidate.multiplicities())
        if not candidate.is_galois_invariant():
            steps = 10 * steps + _field_degree(candidate) ** 3
        self._budget.spend(steps)
        for equation in candidate.sections():
            self.curves.append(Curve(equation, self.lattice.strict_transform(equation)))
            yield self.curves[-1]

    def _candidates(self, degree: tuple[int, ...]) -> Iterator[DivisorClass]:
        """
        Yield the classes whose square has just become negative, point after point.

        More points need not be tried: such a class has one section at most.
        """
        size = len(self._below)
        head = self.lattice.divisor(degree, [0] * size)
        multiplicities, excess = [0] * size, [0] * size
        known: list[tuple[int, list[tuple[int, int]]]] = []

        def impose(i: int, change: int) -> None:
            multiplicities[i] += change
            excess[i] += change
            for j in self._below[i]:
                excess[j] -= change

        def extend(start: int, square: int, nodes: int) -> Iterator[DivisorClass]:
            for curve in self.curves[len(known) :]:
                points = [(i, int(m)) for i, m in enumerate(curve.divisor.multiplicities()) if m]
                known.append((int(head * curve.divisor), points))
            self._budget.spend(1 + (size + sum(len(points) for _, points in known)) // 8)
            caps = _caps(start, nodes, multiplicities, known)
            for i in range(start, size):
                caps[i] = min(
                    [caps[i], *(excess[j] if j < start else caps[j] for j in self._below[i])]
                )
            sums = list(accumulate(caps[::-1]))[::-1]
            squares = list(accumulate(c * c for c in caps[::-1]))[::-1]
            for i in range(start, size):
                if min(squares[i], 2 * nodes + sums[i]) <= square:
                    return
                for m in range(1, min([caps[i], *(excess[j] for j in self._below[i])]) + 1):
                    impose(i, m)
                    if m * m > square:
                        yield self.lattice.divisor(degree, multiplicities)
                    else:
                        yield from extend(i + 1, square - m * m, nodes - m * (m - 1) // 2)
                    impose(i, -m)

        if head.genus() >= 0:
            yield from extend(0, int(head * head), int(head.genus()))

    def _is_whole(self) -> bool:
        """Return whether no vector of the dual cone has a negative square."""
        import ppl  # type: ignore[import-untyped]

        gram, rank = self.lattice.gram_matrix(), self.lattice.rank()
        if self._dual is None:
            self._budget.spend(rank**3 // 100)
            self._dual = ppl.C_Polyhedron(rank, "universe")
        for generator in self.generators()[self._imposed :]:
            form = ppl.Linear_Expression([int(c) for c in gram * generator.vector()], 0)
            self._dual.add_constraint(form >= 0)
            self._imposed += 1
            if self._imposed > len(self._seeds):
                size = len(self._dual.minimized_generators())
                self._budget.spend(size * (size + 100) * rank // 1000)
        rays = (ray for ray in self._dual.minimized_generators() if not ray.is_point())
        vectors = (vector(ZZ, [ZZ(c) for c in ray.coefficients()]) for ray in rays)
        return all(x * gram * x >= 0 for x in vectors)


def _field_degree(divisor: DivisorClass) -> int:
    """Estimate the degree of the fields that arise in telling the conjugate points of a class apart."""
    configuration, multiplicities = divisor.parent().configuration(), divisor.multiplicities()
    factors: dict[Point, int] = {}
    for orbit in configuration.orbits():
        counts = Counter(multiplicities[i] for i in configuration.indices(orbit))
        choices = perm(orbit.degree(), orbit.degree() - max(counts.values()))
        factors[orbit.root] = max(factors.get(orbit.root, 1), choices)
    largest = max(orbit.degree() for orbit in configuration.orbits())
    return int(configuration.base_ring().degree()) * largest * prod(factors.values())


def _caps(
    start: int,
    nodes: int,
    multiplicities: list[int],
    known: list[tuple[int, list[tuple[int, int]]]],
) -> list[int]:
    """Bound each later multiplicity by the genus, and by Bézout's theorem with the known curves."""
    largest = (1 + int(ZZ(1 + 8 * nodes).isqrt())) // 2
    caps = [0] * start + [largest] * (len(multiplicities) - start)
    for product, points in known:
        slack = max(product - sum(multiplicities[i] * m for i, m in points), 0)
        for i, m in points:
            caps[i] = min(caps[i], slack // m)
    return caps


def check_steps(max_steps: Any) -> int:
    """Return the budget that a user gave, or the default for ``None``."""
    return STEPS if max_steps is None else check_integer(max_steps, "max_steps")


def cone_of_curves(configuration: Configuration, max_steps: int = STEPS) -> Any:
    """Return the cone of curves in the basis of the Picard lattice, or raise ``UndecidedError``."""
    found: list[Curve] = []
    try:
        cone = CurveCone(configuration, Budget(max_steps))
        found.extend(cone.search())
    except OutOfSteps:
        raise UndecidedError(
            f"{len(found)} curves of negative square were found in {max_steps} steps, and they are "
            "not known to span the cone of curves, which need not be polyhedral; to go on, raise "
            "max_steps",
            found=[curve.divisor for curve in found],
        ) from None
    # A curve of negative square is extremal, and with three or more ranks only those are.
    rays = [g for g in cone.generators() if g * g < 0 or cone.lattice.rank() < 3]
    return Cone([g.vector() for g in rays], ZZ ** cone.lattice.rank(), check=len(rays) < 4)

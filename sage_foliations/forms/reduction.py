r"""
Seidenberg's reduction of the singularities of a foliation.

Blow up each singular point that is not reduced, and go on with the singular points on the new
exceptional line. The points that are blown up form a configuration. An exceptional line that is not
invariant is *dicritical*: infinitely many leaves cross it. The *dicritical configuration* holds the
centres of these lines and the points below them. If the leaves are the curves of a pencil, it is
the configuration of the base points.

The pull-back of the form vanishes to some order `l_q` along the line of `q`. This is the order of
the form at `q`, plus one if the line is dicritical. So the normal bundle of the transformed
foliation has the class `N = (n + 2) L - \sum l_q E_q`.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from typing import Any

from sage.all import SageObject

from ..algebra.types import Graphics, Number
from ..blowup.ambient import ProjectivePlane
from ..blowup.configuration import Configuration
from ..blowup.divisor_class import DivisorClass
from ..blowup.points import Point, flatten, unflatten
from ..errors import UndecidedError
from ..runtime import track
from .nodes import ENGINE_DEPTH, chain_above, is_deferred
from .one_form import OneForm
from .singular_points import singular_points
from .singularity import Singularity, singularities

#: The default budget: the number of orbits of points that may be blown up.
MAX_POINTS = 5000

#: For a point that is blown up: the number `l_q`, and whether its line is dicritical.
_Centre = tuple[int, bool]


class Reduction(SageObject):
    r"""
    The minimal reduction of the singularities of a foliation, in the whole projective plane.

    Get it from :meth:`~sage_foliations.Foliation.reduction`. All counts include conjugates.

    EXAMPLES::

        sage: from sage_foliations import Foliation
        sage: R = Foliation("x' = 2y, y' = 3x^2").reduction(); R
        Reduction by 12 blow-ups, with 9 dicritical points and 1 dicritical divisor
        sage: R.dicritical_divisors()
        [E12]
    """

    def __init__(
        self, form: OneForm, centres: dict[Point, _Centre], remaining: Iterable[Singularity]
    ) -> None:
        self._form = form
        self._centres = centres
        self._remaining = tuple(remaining)

    def __reduce__(self) -> tuple[Any, ...]:
        if any(map(is_deferred, self._centres)):  # reducing again is far cheaper than the slopes
            return reduce_singularities, (self._form, len(self._centres))
        points = [*self._centres, *(singularity.point for singularity in self._remaining)]
        return _reduction, (self._form, flatten(points), list(self._centres.values()))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Reduction) and self._form == other._form

    def __hash__(self) -> int:
        return hash(self._form)

    def _repr_(self) -> str:
        counts = (
            (self.configuration().cardinality(), "blow-up"),
            (self.dicritical_configuration().cardinality(), "dicritical point"),
            (sum(point.degree() for point in self.dicritical_orbits()), "dicritical divisor"),
        )
        words = (f"{count} {name}{'s' * (count != 1)}" for count, name in counts)
        return "Reduction by {}, with {} and {}".format(*words)

    def _latex_(self) -> str:
        return rf"\text{{{self._repr_()}}}"

    @cached_property
    def _configuration(self) -> Configuration:
        return Configuration(ProjectivePlane(self._form.projective()[0].parent()), self._centres)

    @cached_property
    def _dicritical_configuration(self) -> Configuration:
        return self._configuration.restrict(self.dicritical_orbits())

    def configuration(self) -> Configuration:
        r"""
        Return all the points that are blown up.

        EXAMPLES::

            sage: from sage_foliations import Foliation
            sage: Foliation("x' = 2y, y' = 3x^2").reduction().configuration()
            Configuration of 12 points over the projective plane
        """
        return self._configuration

    def dicritical_configuration(self) -> Configuration:
        r"""
        Return the points with a dicritical divisor at or above them, in the same order.

        EXAMPLES::

            sage: from sage_foliations import Foliation
            sage: Foliation("x' = 2y, y' = 3x^2").reduction().dicritical_configuration()
            Configuration of 9 points over the projective plane
        """
        return self._dicritical_configuration

    def dicritical_orbits(self) -> list[Point]:
        r"""
        Return the Galois orbits of the points whose exceptional lines are not invariant.

        EXAMPLES::

            sage: from sage_foliations import Foliation
            sage: R = Foliation("x' = x, y' = 2y").reduction()
            sage: R.dicritical_orbits()
            [Free point at depth 1, Free point at depth 1]
        """
        return [point for point, (_, dicritical) in self._centres.items() if dicritical]

    def exceptional_order(self, point: Point) -> Number:
        r"""
        Return the order to which the pull-back of the form vanishes on the line of an orbit.

        EXAMPLES::

            sage: from sage_foliations import Foliation
            sage: R = Foliation("x' = x, y' = 2y").reduction()
            sage: [R.exceptional_order(q) for q in R.configuration().orbits()]
            [1, 2, 1, 2]
        """
        self._configuration.indices(point)
        return self._centres[point][0]

    def _numbers(self, dicritical: bool) -> list[int]:
        orbits = (point for point, centre in self._centres.items() if centre[1] == dicritical)
        return [i for point in orbits for i in self._configuration.indices(point)]

    def dicritical_divisors(self) -> list[DivisorClass]:
        r"""
        Return the strict transforms of the exceptional lines that are not invariant.

        They are classes in the Picard lattice of :meth:`configuration`, one for each line.

        EXAMPLES::

            sage: from sage_foliations import Foliation
            sage: Foliation("x' = x, y' = 2y").reduction().dicritical_divisors()
            [E2, E4]
        """
        lattice = self._configuration.picard_lattice()
        return [lattice.strict_exceptional_class(i) for i in self._numbers(True)]

    def invariant_divisors(self) -> list[DivisorClass]:
        r"""
        Return the strict transforms of the exceptional lines that are invariant.

        EXAMPLES::

            sage: from sage_foliations import Foliation
            sage: Foliation("x' = x, y' = 2y").reduction().invariant_divisors()
            [E1 - E2, E3 - E4]
        """
        lattice = self._configuration.picard_lattice()
        return [lattice.strict_exceptional_class(i) for i in self._numbers(False)]

    def singularities(self) -> list[Singularity]:
        r"""
        Return the reduced singular points that remain, one for each Galois orbit.

        EXAMPLES::

            sage: from sage_foliations import Foliation
            sage: R = Foliation("x' = x, y' = 2y").reduction()
            sage: [(p.depth(), p.exponents()) for p in R.singularities()]
            [(1, (-2, -1/2)), (1, (-2, -1/2)), (0, (-1, -1))]
        """
        return list(self._remaining)

    def normal_class(self, dicritical: bool = False) -> DivisorClass:
        r"""
        Return the class `N = (n + 2) L - \sum l_q E_q` of the normal bundle.

        INPUT:

        - ``dicritical`` -- whether to blow up the dicritical configuration only

        EXAMPLES:

        Its square is the sum of the Baum-Bott indices of the points that remain::

            sage: from sage_foliations import Foliation
            sage: N = Foliation("x' = x, y' = 2y").reduction().normal_class(); N, N^2
            (3*L - E1 - 2*E2 - E3 - 2*E4, -1)
        """
        points = self._dicritical_configuration if dicritical else self._configuration
        orders = {point: self._centres[point][0] for point in points.orbits()}
        return points.picard_lattice().divisor(self._form.degree() + 2, orders)

    def plot(self) -> Graphics:
        r"""
        Draw the proximity graph, with a ring around the centre of each dicritical divisor.

        EXAMPLES::

            sage: from sage_foliations import Foliation
            sage: isinstance(Foliation("x' = 2y, y' = 3x^2").reduction().plot(), Graphics)
            True
        """
        return self._configuration.plot(marked=self._numbers(True))


def _reduction(form: OneForm, records: Sequence[Any], centres: Sequence[_Centre]) -> Reduction:
    points = unflatten(records)
    remaining = (Singularity(form, point) for point in points[len(centres) :])
    return Reduction(form, dict(zip(points, centres)), remaining)


def _blow_ups_ahead(singularity: Singularity) -> int:
    """Return a lower bound for the points to blow up from here; a node follows Euclid's algorithm."""
    ratio = singularity.ratio()
    if ratio is None:
        return 1
    return int(sum(ratio.continued_fraction_list()))


def _walk(form: OneForm) -> Iterator[tuple[Singularity, _Centre | None]]:
    """Yield the singular points depth first, each with what its blow-up gives if it is not reduced."""
    invariant: set[Point] = set()
    exact: set[Point] = set()  # nodes whose chain is left to the engine
    handed_over: set[Point] = set()
    for met in singularities(
        singular_points(form), lambda p: not (p.is_reduced() or p.point in handed_over)
    ):
        if met.is_reduced():
            yield met, None
            continue
        order = met.germ().exceptional_order()
        yield met, (order, order > met.germ().order())
        if order == met.germ().order():
            invariant.add(met.point)
        if met.point.depth < ENGINE_DEPTH or met.ratio() in (None, 1):
            continue
        if invariant.issuperset(met.point.proximate_to()):
            chain = None if met.point.parent in exact else chain_above(met)
            if chain is None:
                exact.add(met.point)
                continue
            handed_over.add(met.point)
            for above, radial in chain:
                yield above, None if above.is_reduced() else (1 + radial, radial)


def reduce_singularities(form: OneForm, max_points: int = MAX_POINTS) -> Reduction:
    """Return the reduction, or raise ``UndecidedError`` if it blows up over ``max_points`` orbits."""
    known = form.memo.get(Reduction)
    if known is not None and len(known._centres) <= max_points:
        return known
    centres: dict[Point, _Centre] = {}
    remaining = []
    for singularity, centre in track(_walk(form), "singular points"):
        if centre is None:
            remaining.append(singularity)
        elif len(centres) + _blow_ups_ahead(singularity) > max_points:
            raise UndecidedError(
                f"the reduction needs more than {max_points} blow-ups; to go on, raise max_points"
            )
        else:
            centres[singularity.point] = centre
    form.memo[Reduction] = Reduction(form, centres, remaining)
    return form.memo[Reduction]

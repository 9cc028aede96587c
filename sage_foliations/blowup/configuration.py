r"""
Configurations of infinitely near points.

A *configuration* is a finite set of points that holds, with each infinitely near point, the one
whose exceptional line it lies on. Blowing them all up gives a rational surface. The combinatorics
is in the *proximity* relation: `p` is proximate to `q` if it lies on the strict transform of the
exceptional line of `q`. A point is *free* if it is proximate to one point at most, and a
*satellite* if it is proximate to two.

The points are stored one Galois orbit at a time, but they are numbered and counted singly, from
0. Conjugates have consecutive numbers, and a point comes after those that it is proximate to.
"""

from __future__ import annotations

from bisect import bisect_right
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import accumulate
from typing import TYPE_CHECKING, Any

from sage.all import QQ, ZZ, DiGraph, Infinity, SageObject, cached_method, matrix

from ..algebra.fields import embed
from ..algebra.radicals import complex_value
from ..algebra.types import Field, Graphics, Matrix, Morphism, Number, Polynomial
from ..errors import InputError
from .ambient import AMBIENTS, Ambient
from .base_change import split
from .conjugates import (
    base_root,
    embedded_copy,
    field_map,
    inclusion_of,
    locate,
    roots_above,
)
from .germs import CurveGerm
from .points import Point, flatten, unflatten

if TYPE_CHECKING:
    from .picard import PicardLattice


class Configuration(SageObject):
    r"""
    A finite set of proper and infinitely near points, stable under the Galois group.

    Get one from a :class:`~sage_foliations.BasepointTree` or from the reduction of a foliation.

    EXAMPLES:

    The base points of the pencil of cuspidal cubics `y^2 = c x^3` at the cusp::

        sage: from sage_foliations import LinearSeries
        sage: x, y = polygens(QQ, "x, y")
        sage: C = LinearSeries([y^2, x^3]).basepoint_tree().configuration(); C
        Configuration of 3 points over the affine plane
        sage: C.free_points(), C.satellite_points()
        ([0, 1], [2])
        sage: C.proximity_matrix()
        [ 1  0  0]
        [-1  1  0]
        [-1 -1  1]
    """

    def __init__(self, ambient: Ambient, points: Iterable[Point] = ()) -> None:
        if not isinstance(ambient, Ambient):
            raise TypeError(
                "to give points by their coordinates, use BasepointTree(points).configuration()"
            )
        self._ambient = ambient
        self._orbits = tuple(points)
        self._starts = [0, *accumulate(point.degree() for point in self._orbits)]
        self._start: dict[Point, int] = {}
        for point, start in zip(self._orbits, self._starts):
            if point in self._start:
                raise InputError("a configuration holds each point once")
            if point.parent is not None and point.parent not in self._start:
                raise InputError("each infinitely near point must come after its parent")
            self._start[point] = start
        self._roots: dict[Point, list[Number]] = {}
        self._hash = hash((ambient.name, self._orbits))

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Configuration)
            and (self._hash, self._ambient) == (other._hash, other._ambient)
            and (self is other or self._keys() == other._keys())
        )

    def _keys(self) -> list[Any]:
        """Describe the points in linear time; comparing them one by one would walk each chain."""
        return [(p.parent and self._start[p.parent], p._key()) for p in self._orbits]

    def __hash__(self) -> int:
        return self._hash

    def __reduce__(self) -> tuple[Any, ...]:
        return _configuration, (self._ambient.name, self._ambient.ring, flatten(self._orbits))

    def _repr_(self) -> str:
        count = self.cardinality()
        return f"Configuration of {count} point{'s' * (count != 1)} over {self._ambient}"

    def _latex_(self) -> str:
        count = self.cardinality()
        names = [f"p_{{{i + 1}}}" for i in range(count)]
        if count > 4:
            names[1:-1] = [r"\dots"]
        return r"\left\{" + ", ".join(names) + r"\right\}"

    def ambient(self) -> Ambient:
        """Return the surface that the proper points lie on."""
        return self._ambient

    def base_ring(self) -> Field:
        """Return the field over which the set of points is defined."""
        return self._ambient.field()

    def cardinality(self) -> int:
        """Return the number of points, conjugates included."""
        return ZZ(self._starts[-1])

    def orbits(self) -> tuple[Point, ...]:
        """Return the Galois orbits of points, each after the one that it is infinitely near to."""
        return self._orbits

    def indices(self, orbit: Point) -> range:
        """Return the numbers of the points of one of the :meth:`orbits`."""
        if orbit not in self._start:
            raise InputError("the orbit is not in this configuration")
        return range(self._start[orbit], self._start[orbit] + orbit.degree())

    def _locate(self, i: int) -> tuple[Point, int]:
        """Return the orbit of point ``i``, and its number in the orbit."""
        if i not in ZZ or not 0 <= i < self._starts[-1]:
            raise InputError(f"the {self._starts[-1]} points are numbered from 0, so {i} is none")
        position = bisect_right(self._starts, i) - 1
        return self._orbits[position], int(i) - self._starts[position]

    def conjugates(self, i: int) -> list[int]:
        """
        Return the numbers of the points in the Galois orbit of point ``i``.

        EXAMPLES::

            sage: from sage_foliations import LinearSeries
            sage: x, y = polygens(QQ, "x, y")
            sage: C = LinearSeries([x^2 + y^2, y^2 + x]).basepoint_tree().configuration()
            sage: [C.conjugates(i) for i in range(4)]
            [[0], [1], [2, 3], [2, 3]]
        """
        return list(self.indices(self._locate(i)[0]))

    def proximate_points(self, i: int) -> list[int]:
        """Return the points that point ``i`` is proximate to, its parent first."""
        orbit, k = self._locate(i)
        return [self._start[p] + k * p.degree() // orbit.degree() for p in orbit.proximate_to()]

    def free_points(self) -> list[int]:
        """Return the points that lie on one exceptional line at most, proper points included."""
        return [i for p in self._orbits if not p.is_satellite() for i in self.indices(p)]

    def satellite_points(self) -> list[int]:
        """Return the points that lie on two exceptional lines."""
        return [i for p in self._orbits if p.is_satellite() for i in self.indices(p)]

    def _proximities(self) -> list[list[int]]:
        return [self.proximate_points(i) for i in range(self.cardinality())]

    @cached_method
    def proximity_matrix(self) -> Matrix:
        """
        Return the matrix with 1 on the diagonal, and `-1` at `(i, j)` if `i` is proximate to `j`.

        Its column `j` is the strict transform of exceptional line `j`, in the basis of the total
        transforms. The matrix is sparse.
        """
        count = self.cardinality()
        entries = {(i, j): -1 for i, below in enumerate(self._proximities()) for j in below}
        entries.update({(i, i): 1 for i in range(count)})
        result = matrix(ZZ, count, count, entries, sparse=True)
        result.set_immutable()
        return result

    def proximity_graph(self) -> Any:
        """
        Return the directed graph with an edge from each point to those that it is proximate to.

        The edge to its parent is labelled ``"parent"``, and the other one ``"satellite"``.

        EXAMPLES::

            sage: from sage_foliations import LinearSeries
            sage: x, y = polygens(QQ, "x, y")
            sage: C = LinearSeries([y^2, x^3]).basepoint_tree().configuration()
            sage: C.proximity_graph().edges(sort=True)
            [(1, 0, 'parent'), (2, 0, 'satellite'), (2, 1, 'parent')]
        """
        edges = {
            i: dict(zip(below, ("parent", "satellite")))
            for i, below in enumerate(self._proximities())
        }
        return DiGraph(edges, format="dict_of_dicts", immutable=True)

    def restrict(self, orbits: Iterable[Point]) -> Configuration:
        """Return the least configuration that holds the given orbits, in the present order."""
        kept = set(orbits)
        if not kept <= self._start.keys():
            raise InputError("the orbit is not in this configuration")
        for point in reversed(self._orbits):
            if point in kept and point.parent is not None:
                kept.add(point.parent)
        return Configuration(self._ambient, [point for point in self._orbits if point in kept])

    def _embeddings(self, orbit: Point) -> list[Number]:
        """Return the images in ``QQbar`` of the generator of the orbit's field, in their order."""
        chain, point = [], orbit
        while point not in self._roots:
            chain.append(point)
            if point.parent is None:
                break
            point = point.parent
        for point in reversed(chain):
            below = self._roots[point.parent] if point.parent else [base_root(self.base_ring())]
            self._roots[point] = roots_above(point.lift(), below)
        return self._roots[orbit]

    def coordinates(self, i: int) -> tuple[tuple[Number, ...], tuple[Number, ...]]:
        r"""
        Return the position of point ``i``, in algebraic numbers.

        OUTPUT:

        The coordinates of the proper point below it, and the slopes `v/u` of the directions that
        lead from there to the point. The vertical direction has the slope ``Infinity``.

        EXAMPLES::

            sage: from sage_foliations import LinearSeries
            sage: x, y = polygens(QQ, "x, y")
            sage: C = LinearSeries([x^2 + y^2, y^2 + x]).basepoint_tree().configuration()
            sage: C.coordinates(1)
            ((0, 0), (+Infinity,))
            sage: C.coordinates(3) == ((1, QQbar(I)), ())
            True
        """
        orbit, k = self._locate(i)
        root = self._embeddings(orbit)[k]
        position = self._ambient.from_chart(orbit.coordinates(), orbit.chart)
        slopes = (Infinity if c is None else complex_value(c, root) for c in orbit.slopes())
        return tuple(complex_value(c, root) for c in position), tuple(slopes)

    def _base_change(self, inclusion: Morphism, root: Number) -> tuple[Configuration, list[int]]:
        """
        Return the same points over a larger field, and the present number of each.

        The new base field is a copy of the codomain of ``inclusion``, with the generator ``root``.
        """
        copy = embedded_copy(inclusion.codomain(), root)
        pieces = split(self._orbits, copy * inclusion)
        larger = Configuration(
            self._ambient.over(copy.codomain()),
            [piece.point for orbit in self._orbits for piece in pieces[orbit]],
        )
        numbers = []
        for orbit in self._orbits:
            for point, lift in pieces[orbit]:
                generator = lift(orbit.field().gen())
                found = locate(generator, larger._embeddings(point), self._embeddings(orbit))
                numbers += [self._start[orbit] + k for k in found]
        return larger, numbers

    def curve_multiplicities(self, form: Polynomial, embedding: Morphism = None) -> list[int]:
        r"""
        Return the multiplicities of the strict transforms of a curve at all the points.

        INPUT:

        - ``form`` -- the equation of the curve, in the coordinates of the ambient surface, over
          the base field or a number field that contains it

        - ``embedding`` -- the map from the base field to that of ``form``; needed only if the
          latter has no embedding into `\CC` to tell

        EXAMPLES::

            sage: from sage_foliations import LinearSeries
            sage: x, y = polygens(QQ, "x, y")
            sage: C = LinearSeries([x^2 + y^2, y^2 + x]).basepoint_tree().configuration()
            sage: C.curve_multiplicities(x^2 + y^2)
            [2, 0, 1, 1]
            sage: K.<i> = QuadraticField(-1)
            sage: C.curve_multiplicities(y - i*x)
            [1, 0, 0, 1]
        """
        return self._series_multiplicities([self._ambient.curve(form)], embedding)

    def _series_multiplicities(
        self, forms: Sequence[Polynomial], embedding: Morphism = None
    ) -> list[int]:
        """Return the multiplicities of a general combination of forms in one ring."""
        field = forms[0].base_ring()
        if field is QQ or (field is self.base_ring() and embedding is None):
            return self._orders([form.change_ring(self.base_ring()) for form in forms])
        larger, numbers = self._base_change(*inclusion_of(self.base_ring(), field, embedding))
        copy = field_map(field, larger.base_ring().gen())
        orders = larger._orders([embed(form, copy) for form in forms])
        return [order for _, order in sorted(zip(numbers, orders))]

    def _orders(self, forms: Sequence[Polynomial]) -> list[int]:
        charts = {k: [self._ambient.in_chart(f, k) for f in forms] for k in self._ambient.charts}
        waiting = Counter(point.parent for point in self._orbits)
        germs: dict[Point, CurveGerm] = {}  # only where the curve passes, and children remain
        orders: list[int] = []
        for point in self._orbits:
            germ = None
            if point.parent is None:
                germ = CurveGerm(point, charts[point.chart])
            elif point.parent in germs:
                germ = germs[point.parent].at(point)
                waiting[point.parent] -= 1
                if not waiting[point.parent]:
                    del germs[point.parent]
            if germ is not None and germ.order() and waiting[point]:
                germs[point] = germ
            orders += [ZZ(germ.order() if germ else 0)] * point.degree()
        return orders

    @cached_method
    def picard_lattice(self) -> PicardLattice:
        """
        Return the lattice of divisor classes on the blow-up of all the points.

        Points of the affine plane are blown up in the projective plane.

        EXAMPLES::

            sage: from sage_foliations import BasepointTree
            sage: N = BasepointTree({(0, 0): 1, (0, 1): 1}).configuration().picard_lattice()
            sage: N.canonical_class()
            -3*L + E1 + E2
        """
        from .picard import PicardLattice

        return PicardLattice(self)

    def plot(self, marked: Iterable[int] = (), labels: Sequence[Any] | None = None) -> Graphics:
        r"""
        Draw the proximity graph.

        A point stands above its parent, joined to it by a solid edge. A dotted arc leads to a point
        from the last satellite that is proximate to it; the satellites in between are so too.

        INPUT:

        - ``marked`` -- numbers of points to draw with a ring, such as the dicritical ones

        - ``labels`` -- one label for each point (default: `p_1, p_2, \dots`)

        EXAMPLES::

            sage: from sage_foliations import LinearSeries
            sage: x, y = polygens(QQ, "x, y")
            sage: C = LinearSeries([y^2, x^3]).basepoint_tree().configuration()
            sage: isinstance(C.plot(marked=[2]), Graphics)
            True
        """
        from ..plotting.proximity import proximity_plot

        count = self.cardinality()
        marked = [self.conjugates(i)[self._locate(i)[1]] for i in marked]
        if labels is not None and len(labels) != count:
            raise InputError(f"there must be one label for each of the {count} points")
        return proximity_plot(self._proximities(), marked, labels)

    def is_p_sufficient(self) -> bool:
        r"""
        Return whether the proximities alone make the cone of curves polyhedral.

        This is the P-sufficiency of Galindo and Monserrat: `9 \sum m_i^2 > (\sum m_i)^2` for all
        nonzero multiplicities that satisfy the proximity inequalities. Fewer than nine points of
        the plane are always P-sufficient.

        EXAMPLES::

            sage: from sage_foliations import BasepointTree, Foliation
            sage: BasepointTree({(i, i^2): 1 for i in range(9)}).configuration().is_p_sufficient()
            False
            sage: C = Foliation("x' = 8x, y' = 9y").reduction().dicritical_configuration()
            sage: C.cardinality(), C.is_p_sufficient()
            (18, False)
        """
        from .p_sufficiency import is_p_sufficient

        return is_p_sufficient(self)

    def cone_of_curves(
        self,
        max_steps: int | None = None,
        *,
        time_limit: float | None = None,
        progress: bool | None = None,
    ) -> Any:
        r"""
        Return the cone that the classes of curves span, in the basis of the Picard lattice.

        INPUT:

        - ``max_steps`` -- the budget; the default of 2,000,000 lasts about twenty seconds
        - ``time_limit`` -- seconds
        - ``progress`` -- whether to show progress bars

        OUTPUT: a rational polyhedral cone, proved to be the whole cone of curves. That need not be
        polyhedral, and at either limit ``UndecidedError`` is raised.

        EXAMPLES:

        The ten lines on the del Pezzo surface of degree 5::

            sage: from sage_foliations import BasepointTree
            sage: T = BasepointTree({(0, 0): 1, (0, 1): 1, (1, 0): 1, (1, 1): 1})
            sage: C = T.configuration(); cone = C.cone_of_curves()
            sage: cone.nrays(), {C.picard_lattice()(ray)^2 for ray in cone.rays()}
            (10, {-1})
        """
        from ..runtime import limited
        from .cone import check_steps, cone_of_curves

        steps = check_steps(max_steps)
        return limited(
            lambda: cone_of_curves(self, steps), time_limit=time_limit, progress=progress
        )


def _configuration(name: str, ring: Any, records: Sequence[tuple[Any, ...]]) -> Configuration:
    return Configuration(AMBIENTS[name](ring), unflatten(records))

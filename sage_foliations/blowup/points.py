r"""
Infinitely near points, one Galois orbit at a time.

A *proper* point lies on the surface itself. Blowing up a point replaces it by its exceptional line,
whose points are its *children*. Each point has local coordinates `(u, v)`. Those of a proper point
are the translated coordinates of its chart. The child in the direction of slope `c` has the chart

.. MATH:: (u, v) \mapsto (u, u (v + c)),

and the child in the vertical direction has the chart `(u, v) \mapsto (u v, u)`. So the newest
exceptional line is always `u = 0`. A *satellite* point lies on one older exceptional line as well,
and that one is `v = 0`. A point is *proximate* to the centres of these lines.

A :class:`Point` stands for a whole orbit over the base field `K`. A child is given by an irreducible
polynomial for its slope over the field of its parent, so the fields form a tower along each chain,
and no splitting field arises. A field is built only when it is asked for.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from sage.all import PolynomialRing

from ..algebra.fields import extend, identity
from ..algebra.orbits import Orbit
from ..algebra.types import Field, Morphism, Number, Polynomial
from ..errors import InputError
from .ambient import AFFINE_CHART
from .conjugates import field_map

#: Slopes beyond this depth are left out of the hash, so a subclass may compute them on demand.
HASHED_DEPTH = 16


class Point:
    """
    A Galois orbit of proper or infinitely near points.

    EXAMPLES::

        sage: from sage_foliations import LinearSeries
        sage: p, q, r = LinearSeries(["y^2", "x^3"]).basepoint_tree().configuration().orbits()
        sage: q
        Free point at depth 1
        sage: r.is_satellite(), r.proximate_to() == (q, p)
        (True, True)
    """

    def __init__(self, parent: Point | None, position: Any, chart: int) -> None:
        self.parent = parent
        self.chart = chart
        self._position = position  # an orbit if there is no parent, else a direction
        self._tower: tuple[Morphism, Number | None] | None = None
        self._embedding: Morphism | None = None
        self._centre: tuple[Number, Number] | None = None  # if it was read from a pickle
        self.root: Point = self if parent is None else parent.root
        self.depth: int = 0 if parent is None else parent.depth + 1
        #: the centres of the exceptional lines `u = 0` and `v = 0`
        self.divisors: tuple[Point | None, Point | None] = (None, None)
        if parent is None:
            self._degree = int(position.degree())
            self._hash: int = hash((chart, position))
        elif position is None:
            self.divisors = (parent, parent.divisors[0])
            self._degree, self._hash = parent._degree, hash((parent._hash,))
        else:
            self.divisors = (parent, None if position[0] else parent.divisors[1])
            self._degree = parent._degree * int(position.degree())
            hashed = position.list() if self.depth <= HASHED_DEPTH else ()
            self._hash = hash((parent._hash, self._degree, *(tuple(c.list()) for c in hashed)))

    @staticmethod
    def proper(orbit: Orbit) -> Point:
        """Return the point of an orbit of zeros."""
        return Point(None, orbit, orbit.chart)

    @staticmethod
    def rational(field: Field, coordinates: Sequence[Number], chart: int = AFFINE_CHART) -> Point:
        """Return the point with coordinates in the base field."""
        line = PolynomialRing(field, "x")
        ordinate = PolynomialRing(line, "y")([-field(coordinates[1]), 1])
        return Point.proper(Orbit(line.gen() - field(coordinates[0]), ordinate, chart))

    def child(self, direction: Polynomial | None) -> Point:
        """Return the child whose slope is a root of an irreducible polynomial, or is vertical."""
        self.embedding()  # a child then never looks further than its parent
        if direction is not None:
            if direction.degree() < 1:
                raise InputError("the polynomial of a direction must not be constant")
            direction = PolynomialRing(self.field(), "t")(direction.list()).monic()
        return Point(self, direction, self.chart)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Point):
            return False
        first: Point | None = self
        second: Point | None = other
        while first is not second:
            if first is None or second is None or first._key() != second._key():
                return False
            first, second = first.parent, second.parent
        return True

    def _key(self) -> tuple[Any, ...]:
        if self.parent is None or self._position is None:
            return self._hash, self.chart, self._position
        return self._hash, [c.list() for c in self._position.list()]

    def __hash__(self) -> int:
        return self._hash

    def __reduce__(self) -> tuple[Any, ...]:
        return _last_point, (flatten(self.path()),)

    def __repr__(self) -> str:
        kind = "satellite" if self.is_satellite() else "free" if self.depth else "proper"
        where = f" at depth {self.depth}" if self.depth else ""
        if self._degree == 1:
            return f"{kind.capitalize()} point{where}"
        return f"Orbit of {self._degree} {kind} points{where}"

    def degree(self) -> int:
        """Return the number of conjugate points."""
        return self._degree

    def direction(self) -> Polynomial | None:
        """Return the polynomial of the slope over the parent's field, or ``None`` if vertical."""
        return None if self.parent is None else self._position

    def orbit(self) -> Orbit:
        """Return the orbit of the proper point below."""
        return self.root._position

    def _extension(self) -> tuple[Morphism, Number | None]:
        if self._tower is None:
            if self.parent is None and self._position.ordinate.degree() == 1:
                # The orbit's own method would also divide in this field, for the coordinates.
                abscissa = self._position.abscissa
                self._tower = extend(abscissa.base_ring(), abscissa).embedding, None
            elif self.parent is None:
                self._tower = self._position.embedding(), None
            elif self._degree > self.parent._degree:
                extension = extend(self.parent.field(), self._position)
                self._tower = extension.embedding, extension.root
            else:
                lift = self.parent.lift()
                if lift.domain() is not lift.codomain():
                    lift = identity(lift.codomain())
                self._tower = lift, None if self._position is None else -self._position[0]
        return self._tower

    def lift(self) -> Morphism:
        """Return the embedding of the parent's field, or of the base field for a proper point."""
        return self._extension()[0]

    def slope(self) -> Number | None:
        """Return the slope of the direction in :meth:`field`, or ``None`` if it is vertical."""
        return self._extension()[1]

    def field(self) -> Field:
        """Return the field of definition of one point of the orbit."""
        return self.lift().codomain()

    def embedding(self) -> Morphism:
        """Return the embedding of the base field into :meth:`field`."""
        if self._embedding is None:
            if self.parent is None:
                self._embedding = self.lift()
            elif self._degree == self.parent._degree:
                self._embedding = self.parent.embedding()
            else:
                below = self.parent.embedding()
                base = below.domain()
                self._embedding = field_map(base, self.lift()(below(base.gen())))
        return self._embedding

    def path(self) -> list[Point]:
        """Return the chain from the proper point up to this one."""
        chain = [self]
        while chain[-1].parent is not None:
            chain.append(chain[-1].parent)
        return chain[::-1]

    def _lifted(self, numbers: Sequence[Number | None]) -> list[Number | None]:
        """Map numbers from the parent's field to this one."""
        if self.parent is None or self._degree == self.parent._degree:
            return list(numbers)
        return [None if number is None else self.lift()(number) for number in numbers]

    def coordinates(self) -> tuple[Number, Number]:
        """Return the coordinates in :attr:`chart` of the proper point below, in :meth:`field`."""
        coordinates = list(self.root._centre or self.orbit().coordinates())
        for point in self.path():
            coordinates = point._lifted(coordinates)
        return coordinates[0], coordinates[1]

    def slopes(self) -> list[Number | None]:
        """Return the slopes of all the directions that lead here, in :meth:`field`."""
        slopes: list[Number | None] = []
        for point in self.path()[1:]:
            if point.parent is not None and point._degree > point.parent._degree:
                slopes = point._lifted(slopes)
            slopes.append(point.slope())
        return slopes

    def push_down(self, u: Any, v: Any) -> tuple[Any, Any]:
        """Map local coordinates, from any algebra over :meth:`field`, to those of the chart."""
        for slope in reversed(self.slopes()):
            u, v = (u * v, u) if slope is None else (u, u * (v + slope))
        a, b = self.coordinates()
        return u + a, v + b

    def proximate_to(self) -> tuple[Point, ...]:
        """Return the points on whose exceptional lines this one lies, its parent first."""
        return tuple(point for point in self.divisors if point is not None)

    def is_satellite(self) -> bool:
        """Tell whether the point lies on two exceptional lines."""
        return self.divisors[1] is not None


def flatten(points: Sequence[Point]) -> list[tuple[Any, ...]]:
    """Describe points, parents first, by a flat list that can be pickled without recursion."""
    position = {point: k for k, point in enumerate(points)}
    parents = {point.parent for point in points}
    records: list[tuple[Any, ...]] = []
    for point in points:
        field = None
        if point in parents and point._degree > (point.parent._degree if point.parent else 1):
            # The children are written in this field, so it is stored rather than built again.
            image = point.lift()(point.lift().domain().gen())
            field = image, point.slope() if point.parent else point.coordinates()
        records.append((position[point.parent] if point.parent else None, point._position, field))
    return records


def unflatten(records: Sequence[tuple[Any, ...]]) -> list[Point]:
    """Undo :func:`flatten`."""
    points: list[Point] = []
    for parent, position, field in records:
        point = Point.proper(position) if parent is None else points[parent].child(position)
        if field is not None and parent is None:
            point._tower = field_map(position.base_field(), field[0]), None
            point._centre = field[1]
        elif field is not None:
            point._tower = field_map(points[parent].field(), field[0]), field[1]
        points.append(point)
    return points


def _last_point(records: Sequence[tuple[Any, ...]]) -> Point:
    return unflatten(records)[-1]

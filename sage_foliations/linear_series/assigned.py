r"""
Reading base points that a user assigns.

The points come one at a time, with algebraic coordinates. Each is replaced by its Galois orbit over
the base field, and the set is stable if it fills every orbit with one multiplicity.

An infinitely near point is given by the slopes that lead to it, or by a *blow-up sequence* as in
Lubbes, *Computing basepoints of linear series in the plane*, whose charts are

.. MATH:: \pi_s(u, v) = (u, u v), \qquad \pi_t(u, v) = (u v, v).

A sequence is turned into slopes by following a line through the point down to the plane, and then
up again through our own charts.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from sage.all import QQ, ZZ, PolynomialRing
from sage.rings.infinity import AnInfinity
from sage.schemes.generic.morphism import SchemeMorphism_point
from sage.structure.element import Vector

from ..algebra.constants import common_field
from ..algebra.fields import embed, identity
from ..algebra.orbits import common_zeros, plane
from ..algebra.types import Morphism, Number, Polynomial, Ring
from ..blowup.ambient import AFFINE_CHART, MAX_DEGREE, Ambient, ProductOfLines
from ..blowup.base_change import Piece, child_transport, proper_transport
from ..blowup.conjugates import field_map
from ..blowup.points import Point
from ..errors import InputError, LimitError
from ..parsing.polynomials import plain_order
from .forms import kind_of, standard

#: The chart, two coordinates, and the slopes, with ``None`` for the vertical direction.
_Position = tuple[Any, ...]

_SHAPE = (
    "each base point is a pair (position, multiplicity), or a triple (blow-up sequence, point, "
    "multiplicity)"
)


class _Entry(NamedTuple):
    given: Any
    points: list[list[Any]]  #: the proper point, then those in the charts of the blow-ups
    charts: list[str]
    slopes: list[Any]
    multiplicity: int


def read_points(
    points: Any, ambient: str | None, ring: Ring, conjugates: bool
) -> tuple[Ambient, dict[Point, int]]:
    """Return the surface and the orbits, parents first, with their multiplicities."""
    if isinstance(points, str) or not isinstance(points, Iterable):
        raise TypeError(f"the base points must be a list or a dictionary: {_SHAPE}")
    entries = [_entry(item) for item in (points.items() if isinstance(points, Mapping) else points)]
    count = max((len(entry.points[0]) for entry in entries), default=2)
    surface = _surface(ambient, ring, count)
    numbers = [c for entry in entries for row in (*entry.points, entry.slopes) for c in row]
    field, (generator, *images) = common_field(
        [surface.field().gen(), *(c for c in numbers if not isinstance(c, AnInfinity))]
    )
    remaining = iter(images)
    assigned: dict[_Position, _Entry] = {}
    for entry in entries:
        *places, slopes = [
            [None if isinstance(c, AnInfinity) else next(remaining) for c in row]
            for row in (*entry.points, entry.slopes)
        ]
        position = _position(entry._replace(points=places, slopes=slopes), surface)
        if assigned.setdefault(position, entry) is not entry:
            raise InputError(f"the point {entry.given} is given twice")
    orbits = _orbits(assigned, field_map(surface.field(), generator), conjugates)
    if orbits is not None:
        return surface, orbits
    if ring is not None or conjugates:
        raise InputError(
            f"the points and multiplicities are not stable under conjugation over {surface.field()}: "
            "give conjugates equal multiplicities, add them with conjugates=True, or take a larger field"
        )
    return surface.over(field), _orbits(assigned, identity(field), True) or {}


def _surface(ambient: str | None, ring: Ring, count: int) -> Ambient:
    if ring is None:
        return standard(kind_of(ambient, count), QQ)
    if not hasattr(ring, "term_order"):
        raise TypeError("ring must be a polynomial ring in two, three or four variables")
    kind = kind_of(ambient, ring.ngens())
    kind_of(kind.name, count)
    field = common_field([ring.base_ring().one()])[0]
    if kind is not kind_of(None, ring.ngens()):
        return standard(kind, field)
    return kind(PolynomialRing(field, ring.variable_names(), order=plain_order(ring)))


def _is_list(data: Any) -> bool:
    return isinstance(data, (tuple, list, Vector, SchemeMorphism_point))


def _entry(item: Any) -> _Entry:
    if not _is_list(item) or len(item) not in (2, 3) or not all(map(_is_list, item[:-1])):
        raise InputError(f"{_SHAPE}, and {item!r} is neither")
    *place, multiplicity = item
    if multiplicity not in ZZ or multiplicity < 1:
        raise InputError(f"a multiplicity must be a positive integer, not {multiplicity!r}")
    if multiplicity > MAX_DEGREE:
        raise LimitError(f"the multiplicity {multiplicity} is above the limit of {MAX_DEGREE}")
    if len(place) == 1:
        nested = len(place[0]) > 0 and _is_list(place[0][0])
        proper, *slopes = place[0] if nested else place
        if any(map(_is_list, slopes)):
            raise InputError(f"in {place[0]}, the proper point must be followed by slopes alone")
        return _Entry(place[0], [list(proper)], [], slopes, int(multiplicity))
    sequence, last = place
    if not all(
        _is_list(s) and len(s) == 2 and _is_list(s[0]) and s[1] in ("s", "t") for s in sequence
    ):
        raise InputError(
            f"a blow-up sequence is made of pairs (point, 's' or 't'), unlike {sequence}"
        )
    places = [*(list(step[0]) for step in sequence), list(last)]
    return _Entry(tuple(place), places, [step[1] for step in sequence], [], int(multiplicity))


def _position(entry: _Entry, ambient: Ambient) -> _Position:
    if any(c is None for point in entry.points for c in point):
        raise InputError(f"{entry.given} has an infinite coordinate; use homogeneous coordinates")
    proper, *above = entry.points
    for chart, point in zip(entry.charts, above):
        if len(point) != 2 or point[chart == "t"]:
            raise InputError(
                f"in {entry.given}, the point {tuple(point)} is not on its parent's exceptional "
                f"line, which is {'uv'[chart == 't']} = 0 in the chart {chart}"
            )
    return *_chart(proper, ambient), *entry.slopes, *_slopes(entry.charts, above)


def _chart(coordinates: Sequence[Number], ambient: Ambient) -> _Position:
    """Return the first chart that holds a proper point, and the coordinates there."""
    if len(coordinates) == 2:
        return AFFINE_CHART, *coordinates
    if len(coordinates) != ambient.ring.ngens():
        raise InputError(f"{tuple(coordinates)} is not a point of {ambient}")
    for chart, (i, j) in ambient.charts.items():
        units = [c for k, c in enumerate(coordinates) if k not in (i, j)]
        if all(units):
            return chart, coordinates[i] / units[0], coordinates[j] / units[-1]
    factor = " of a factor" if isinstance(ambient, ProductOfLines) else ""
    raise InputError(f"{tuple(coordinates)} is not a point: the coordinates{factor} are all zero")


def _slopes(charts: Sequence[str], points: Sequence[Sequence[Number]]) -> list[Number | None]:
    if not charts:
        return []
    u = v = PolynomialRing(points[0][0].parent(), "t").fraction_field().gen()
    for chart, (a, b) in zip(charts[::-1], points[::-1]):
        u, v = u + a, v + b
        u, v = (u, u * v) if chart == "s" else (u * v, v)
    slopes = []
    for _ in charts:
        ratio = v / u
        slopes.append(ratio(0) if ratio.denominator()[0] else None)
        u, v = (v, u / v) if slopes[-1] is None else (u, ratio - slopes[-1])
    return slopes


def _orbits(
    assigned: Mapping[_Position, _Entry], inclusion: Morphism, conjugates: bool
) -> dict[Point, int] | None:
    """Return the orbits over the domain of ``inclusion``, or ``None`` if the set is not stable."""
    pieces: dict[_Position, Piece] = {}
    multiplicities: dict[Point, int] = {}
    for position in assigned:
        missing: list[_Position] = []
        while position not in pieces and len(position) >= 3:
            if position not in assigned:
                raise InputError(
                    f"{assigned[missing[-1]].given} is not on the exceptional line of a point of "
                    "the tree: give its parent too"
                )
            missing.append(position)
            position = position[:-1]
        for position in reversed(missing):
            if len(position) == 3:
                pieces[position] = _proper(position, inclusion)
            else:
                pieces[position] = _child(pieces[position[:-1]], position[-1])
            multiplicity = assigned[position].multiplicity
            if multiplicities.setdefault(pieces[position].point, multiplicity) != multiplicity:
                return None
    counts = Counter(piece.point for piece in pieces.values())
    stable = conjugates or all(point.degree() == count for point, count in counts.items())
    return multiplicities if stable else None


def _minimal_polynomial(number: Number, inclusion: Morphism) -> Polynomial:
    ring = PolynomialRing(inclusion.domain(), "t")
    factors = ring(number.minpoly().list()).factor()
    return next(f for f, _ in factors if not embed(f, inclusion)(number))


def _proper(position: _Position, inclusion: Morphism) -> Piece:
    """Return the orbit of a proper point, and the map that picks the point out of it."""
    chart, a, b = position
    x, y = plane(inclusion.domain()).gens()
    zeros = common_zeros(
        [_minimal_polynomial(a, inclusion)(x), _minimal_polynomial(b, inclusion)(y)]
    )
    for orbit in zeros:
        if not sum(embed(c, inclusion)(a) * b**j for j, c in enumerate(orbit.ordinate)):
            break
    point = Point.proper(replace(orbit, chart=chart, multiplicity=None))
    return Piece(point, proper_transport(point)([inclusion(inclusion.domain().gen()), a, b]))


def _child(below: Piece, slope: Number | None) -> Piece:
    if slope is None:
        return Piece(below.point.child(None), below.inclusion)
    point = below.point.child(_minimal_polynomial(slope, below.inclusion))
    return Piece(point, child_transport(point)([below.inclusion(below.point.field().gen()), slope]))

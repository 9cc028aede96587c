r"""
The base points of a linear series: Algorithm 1 of Lubbes, *Computing basepoints of linear series in
the plane*.

The proper base points are the common zeros of the forms. At each, the multiplicity is the least
order of a form, and the next base points are the common zeros of the strict transforms on the
exceptional line. The process ends, because `\sum m^2` is at most the self-intersection of the series.

Most base points need none of this. Where the resultant shows that two members cross transversally,
the point is simple and has no successor, so its number field is never built.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from sage.all import gcd

from ..algebra.orbits import Orbit, common_zeros, zeros_at_infinity
from ..algebra.types import Polynomial
from ..blowup.ambient import AFFINE_CHART, Ambient, ProductOfLines, ProjectivePlane
from ..blowup.germs import CurveGerm, explore
from ..blowup.points import Point
from ..runtime import track


def base_points(ambient: Ambient, forms: Sequence[Polynomial]) -> dict[Point, int]:
    """Return the base points of forms with no common factor, by decreasing multiplicity."""
    found = {}
    for orbit in track(_proper_base_points(ambient, forms), "base points"):
        point = Point.proper(orbit)
        if orbit.is_simple():
            found[point] = 1
            continue
        root = CurveGerm(point, [ambient.in_chart(form, orbit.chart) for form in forms])
        found.update((germ.point, germ.order()) for germ in explore([root], CurveGerm.children))
    # The sort is stable and no point has a greater multiplicity than its parent.
    return dict(sorted(found.items(), key=lambda item: -item[1]))


def _proper_base_points(ambient: Ambient, forms: Sequence[Polynomial]) -> list[Orbit]:
    orbits = common_zeros([ambient.in_chart(form, AFFINE_CHART) for form in forms])
    if isinstance(ambient, ProjectivePlane):
        orbits += zeros_at_infinity(forms)
    elif isinstance(ambient, ProductOfLines):
        orbits += _zeros_on_the_boundary(ambient, forms)
    return orbits


def _zeros_on_the_boundary(ambient: Ambient, forms: Sequence[Polynomial]) -> list[Orbit]:
    """Return the zeros on the lines `y_0 = 0` and `x_0 = 0`, and last at their common point."""
    orbits = []
    for chart, axis in ((1, 1), (0, 0)):
        local = [ambient.in_chart(form, chart) for form in forms]
        line = local[0].parent().gen(axis)
        common = gcd([f.subs({line: 0}) for f in local])
        orbits += [
            replace(o, chart=chart, multiplicity=None)
            for o in common_zeros([line, local[0].parent()(common)])
        ]
    if not any(ambient.in_chart(form, 3).constant_coefficient() for form in forms):
        orbits.append(Point.rational(ambient.field(), (0, 0), 3).orbit())
    return orbits

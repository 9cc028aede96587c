r"""
Pictures of infinitely near points.

The proximity graph follows Galindo and Monserrat, *Algebraic integrability of foliations of the
plane*. The proper points are in the bottom row. A solid edge joins a point to its parent, and a
dotted arc joins a satellite to the other point that it is proximate to. Of the arcs that end at one
point along one chain only the longest is drawn, since it implies the others.

The tree of base points follows Lubbes, *Computing basepoints of linear series in the plane*: it is
read from left to right, with an arrow from each point to those that are infinitely near to it.

The input is plain data: for each point, the list of those it is proximate to, its parent first.
"""

from __future__ import annotations

import re
from collections.abc import Collection, Sequence
from math import hypot
from typing import Any

import sage.all as sage

from ..algebra.types import Graphics

_Position = tuple[float, float]

_MAX_LABELS = 200
_MAX_INCHES = 16.0
_ACCENT = "#b2182b"


def proximity_plot(
    proximities: Sequence[Sequence[int]],
    marked: Collection[int] = (),
    labels: Sequence[Any] | None = None,
) -> Graphics:
    """Draw a proximity graph, with a ring around each of the points ``marked``."""
    if not proximities:
        return _framed(sage.text("no points", (0, 0), color="black"), (-1, 1), (-0.5, 0.5), 1)
    places = [(1.2 * column, float(depth)) for column, depth in _layout(proximities)]
    width, height = (max(place[k] for place in places) for k in (0, 1))
    inches = min(0.55, _MAX_INCHES / (max(width, height) + 2))
    scale = max(inches / 0.55, 0.15)
    picture = _strokes([[places[b[0]], places[i]] for i, b in enumerate(proximities) if b], "-")
    picture += _strokes([_arc(places[j], places[i]) for i, j in _longest_arcs(proximities)], ":")
    picture += sage.point2d(places, color="black", size=36 * scale**2, zorder=5)
    if marked:
        rings = [places[i] for i in marked]
        size = max(170 * scale**2, 30)
        picture += sage.point2d(rings, color="white", markeredgecolor=_ACCENT, size=size, zorder=4)
    if len(places) <= _MAX_LABELS and scale > 0.3:
        for i, (x, y) in enumerate(places):
            # The label takes the side that the edge to the parent leaves free.
            side = -1 if proximities[i] and places[proximities[i][0]][0] > x else 1
            picture += sage.text(
                f"$p_{{{i + 1}}}$" if labels is None else str(labels[i]),
                (x + 0.22 * side, y - 0.1),
                color=_ACCENT if i in marked else "black",
                fontsize=max(12 * scale, 5),
                horizontal_alignment="left" if side > 0 else "right",
            )
    margin = max(1.0, 0.6 / inches)
    return _framed(picture, (-margin, width + margin), (-margin / 2, height + margin / 2), inches)


def tree_plot(proximities: Sequence[Sequence[int]], labels: Sequence[str]) -> Graphics:
    """Draw a tree from left to right, with ``labels`` as its nodes."""
    if not proximities:
        return _framed(sage.text("no base points", (0, 0), color="black"), (-1, 1), (-0.5, 0.5), 1)
    lines = [line for label in labels for line in label.splitlines()]
    half = 0.25 + 0.1 * max(len(re.sub(r"[$_{}]", "", line)) for line in lines)
    step = 2 * half + 1.2
    places = [(step * depth, -1.3 * row) for row, depth in _layout(proximities)]
    width, height = max(x for x, _ in places), -min(y for _, y in places)
    inches = min(0.42, _MAX_INCHES / (max(width + step, height) + 2))
    font = 10.5 * inches / 0.42
    arrow = {"color": "black", "width": font / 12, "arrowsize": font / 4}
    picture = sage.Graphics()
    for (x, y), below, label in zip(places, proximities, labels):
        if not below:
            picture += sage.text(
                r"$\emptyset$", (-half - 1.5, y), color="black", fontsize=1.2 * font
            )
        left, level = places[below[0]] if below else (-step, y)
        picture += sage.arrow2d((left + half, level), (x - half, y), **arrow)
        picture += sage.text(label, (x, y), color=_ACCENT if below[1:] else "black", fontsize=font)
    return _framed(picture, (-half - 1.9, width + half), (-height - 0.8, 0.8), inches)


def _layout(proximities: Sequence[Sequence[int]]) -> list[tuple[float, int]]:
    """Give each point a lane, in the middle of its leaves, and its depth."""
    leaves = [0] * len(proximities)
    for i in reversed(range(len(proximities))):
        leaves[i] = leaves[i] or 1
        if proximities[i]:
            leaves[proximities[i][0]] += leaves[i]
    next_lane = {-1: 0}
    places: list[tuple[float, int]] = []
    for i, below in enumerate(proximities):
        parent = below[0] if below else -1
        first = next_lane[i] = next_lane[parent]
        next_lane[parent] += leaves[i]
        places.append((first + (leaves[i] - 1) / 2, places[parent][1] + 1 if below else 0))
    return places


def _longest_arcs(proximities: Sequence[Sequence[int]]) -> list[tuple[int, int]]:
    implied = {tuple(below) for below in proximities}
    arcs = [(i, below[1]) for i, below in enumerate(proximities) if len(below) == 2]
    return [arc for arc in arcs if arc not in implied]


def _arc(start: _Position, end: _Position) -> list[_Position]:
    """Return a parabola that bulges to the left, away from the labels."""
    dx, dy = end[0] - start[0], end[1] - start[1]
    length = hypot(dx, dy)
    bulge = 4 * min(0.3 + 0.04 * length, 0.55) / length
    times = [k / 32 for k in range(33)]
    return [
        (start[0] + t * dx - bulge * t * (1 - t) * dy, start[1] + t * dy + bulge * t * (1 - t) * dx)
        for t in times
    ]


def _strokes(paths: Sequence[Sequence[_Position]], style: str) -> Graphics:
    picture = sage.Graphics()
    for path in paths:
        picture.add_primitive(sage.line2d(path, color="black", linestyle=style, thickness=1.2)[0])
    return picture


def _framed(picture: Graphics, xs: _Position, ys: _Position, inches: float) -> Graphics:
    picture.set_axes_range(*xs, *ys)
    picture.set_aspect_ratio(1)
    picture.axes(False)
    size = [max(inches * (high - low), 1.0) + 0.3 for low, high in (xs, ys)]
    picture._set_extra_kwds({"axes": False, "figsize": size})
    return picture

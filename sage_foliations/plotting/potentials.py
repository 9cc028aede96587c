r"""
The level curves of a homogeneous function, and lines through the origin.

A level curve of `r^k f(\theta)` is the graph `r = (h/f(\theta))^{1/k}`, so no grid is needed and the
curves stay sharp near the poles. In degree 0 the level curves are themselves lines.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from itertools import groupby
from typing import Any, NamedTuple

from sage.all import Graphics as Picture
from sage.all import line, text

from ..algebra.types import Graphics

_Point = tuple[float, float]

_SAMPLES = 2880
_LEVELS = 9
_STYLES: dict[str, dict[str, Any]] = {
    "zero": {"color": "#999999", "thickness": 0.8},
    "pole": {"color": "black", "thickness": 1, "linestyle": ":"},
    "allowed": {"color": "#1b7837", "thickness": 1.8},
    "forbidden": {"color": "#e08214", "thickness": 1.8, "linestyle": "--"},
}


class Axis(NamedTuple):
    """A line through the origin. Its kind is ``zero``, ``pole``, ``allowed`` or ``forbidden``."""

    angle: float
    kind: str
    label: str


class Landscape(NamedTuple):
    """Two binary forms, as coefficients by increasing power of the first variable, and some lines."""

    numerator: list[float]
    denominator: list[float]
    degree: int
    axes: list[Axis]

    def on_circle(self, angle: float) -> float:
        """Return the value of the quotient on the unit circle, or 0 at a pole."""
        x, y = math.cos(angle), math.sin(angle)
        above, below = (
            sum(c * x**j * y ** (len(form) - 1 - j) for j, c in enumerate(form))
            for form in (self.numerator, self.denominator)
        )
        return above / below if below else 0.0


def _edge(angle: float, radius: float) -> _Point:
    """Return the point at which a ray leaves the window."""
    x, y = math.cos(angle), math.sin(angle)
    scale = radius / max(abs(x), abs(y))
    return scale * x, scale * y


def _default_levels(values: list[float], degree: int, radius: float) -> list[float]:
    """Return levels of both signs whose curves are evenly spaced in a typical direction."""
    sizes = sorted(abs(value) for value in values if value)
    if not sizes:
        return []
    if degree == 0:
        return sorted(values)[len(values) // (2 * _LEVELS) :: len(values) // _LEVELS]
    typical = sizes[len(sizes) * 3 // 4 if degree > 0 else len(sizes) * 2 // 3]
    step = 1.3 * radius / _LEVELS
    radii = [step * (i + 1) for i in range(_LEVELS)]
    heights = [typical * r**degree for r in radii if abs(degree * math.log10(r)) < 250]
    return heights + [-height for height in heights]


def _level_curves(
    samples: list[tuple[float, float]], degree: int, level: float, radius: float
) -> Iterator[list[_Point]]:
    """Yield the arcs of one level, cut a little outside the window."""
    if degree == 0:
        for (angle, a), (_, b) in zip(samples, samples[1:]):
            if a <= level < b or b <= level < a:
                yield [(0, 0), _edge(angle, radius)]
        return
    for same_sign, arc in groupby(samples, key=lambda sample: sample[1] * level > 0):
        if same_sign:
            polar = [(min((level / f) ** (1 / degree), 4 * radius), angle) for angle, f in arc]
            yield [(r * math.cos(angle), r * math.sin(angle)) for r, angle in polar]


def draw(
    landscape: Landscape, radius: float, levels: list[float] | None, options: dict[str, Any]
) -> Graphics:
    """Return the picture in a square of side ``2 * radius`` about the origin."""
    angles = [2 * math.pi * (i + 0.37) / _SAMPLES for i in range(_SAMPLES + 1)]
    samples = [(angle, landscape.on_circle(angle)) for angle in angles]
    if levels is None:
        levels = _default_levels([value for _, value in samples], landscape.degree, radius)
    picture = Picture()
    for level in levels:
        for arc in _level_curves(samples, landscape.degree, level, radius):
            picture += line(arc, color="#c0504d" if level > 0 else "#4a78b5", thickness=0.8)
    for angle, kind, label in landscape.axes:
        x, y = _edge(angle, radius)
        picture += line([(-x, -y), (x, y)], zorder=3, **_STYLES[kind])
        if label:
            box = {"boxstyle": "round", "fc": "white", "ec": _STYLES[kind]["color"]}
            place = 0.78 * x, 0.78 * y
            picture += text(label, place, color="black", bounding_box=box, zorder=4)
    picture.set_axes_range(-radius, radius, -radius, radius)
    picture._set_extra_kwds(
        {"aspect_ratio": 1, "frame": True, "axes": False, "axes_pad": 0, **options}
    )
    return picture

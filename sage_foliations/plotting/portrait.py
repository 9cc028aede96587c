r"""
The drawing of a phase portrait.

Singular points differ in shape as well as in colour, and the stable ones are filled, so that a
portrait can be printed in grey.
"""

from __future__ import annotations

from bisect import bisect
from collections.abc import Callable, Iterator, Sequence
from itertools import accumulate, cycle, groupby, islice
from typing import Any

from sage.all import Graphics, latex, line2d, polygon2d

from ..algebra.types import Polynomial
from .portrait_contours import Contours
from .portrait_streamlines import Crowd, Flow, Path
from .portrait_views import Disc, Window

_SPACING = 0.085
_ARROW = 0.021
_CLEAR = 0.035  # the room that a mark or an arrow needs
_INK, _BLUE, _RED, _GREEN, _PURPLE = "#1f2430", "#0060a8", "#c8401a", "#00795c", "#8a3f8f"
_CURVE_COLORS = (
    "#d9730d",
    _GREEN,
    _PURPLE,
    _BLUE,
    "#b8003a",
    "#8a6d00",
    "#00a5b8",
    "#d4559a",
    "#6b9b00",
)

#: For each type of singular point: the marker, its size, its outline and its filling.
_MARKS = {
    "saddle": ("X", 8.5, "white", _INK),
    "stable node": ("s", 6.5, _BLUE, _BLUE),
    "unstable node": ("s", 6.5, _RED, "white"),
    "stable focus": ("o", 7, _BLUE, _BLUE),
    "unstable focus": ("o", 7, _RED, "white"),
    "centre or weak focus": ("D", 5.5, _GREEN, _GREEN),
    "semi-hyperbolic": ("^", 7.5, _PURPLE, "white"),
    "degenerate": ("*", 10, _PURPLE, _PURPLE),
}


class Portrait:
    """A portrait of `x' = P`, `y' = Q` in the making. Lines that are added later avoid earlier ones."""

    def __init__(self, view: Window, P: Polynomial, Q: Polynomial, density: float) -> None:
        self._view, self._names = view, P.parent().gens()
        self._flow = Flow(view, view.velocity(P, Q), _SPACING / (density or 1))
        self._graphics = Graphics()
        self._marks, self._arrows = self._flow.singular_points, Crowd(2 * _CLEAR)
        self._colors = cycle(_CURVE_COLORS)
        self._labels: set[str | None] = {None}

    def _line(self, path: Path, label: str | None, style: dict[str, Any]) -> None:
        if label not in self._labels:
            self._labels.add(label)
            style = {**style, "legend_label": label, "legend_color": _INK}
        self._graphics += line2d([self._view.drawn_at(w) for w in path], **style)

    def _draw(self, paths: Sequence[Path], label: str | None = None, **style: Any) -> None:
        for path in paths:
            for piece in _clipped(self._view, path):
                self._line(piece, label, style)

    def _draw_with_arrows(self, paths: Sequence[Path], size: float, **style: Any) -> None:
        """Draw paths, with an arrow on every stretch between two singular points."""
        self._draw(paths, **style)
        pieces = (piece for path in paths for piece in _clipped(self._view, path))
        for piece in pieces:
            for is_blocked, group in groupby(piece, key=lambda w: self._marks.is_near(w, _CLEAR)):
                for choices in () if is_blocked else _arrow_places(list(group)):
                    free = (w for w in choices if not self._arrows.is_near(w, 2 * _CLEAR))
                    for w in islice(free, 1):
                        self._arrow(w, size, style)

    def _arrow(self, w: complex, size: float, style: dict[str, Any]) -> None:
        self._arrows.add([w])
        ahead = size * self._flow.direction(w)
        corners = [self._view.drawn_at(w + ahead * z) for z in (1, -1 + 0.6j, -0.55, -1 - 0.6j)]
        self._graphics += polygon2d(
            corners, color=style["color"], zorder=style["zorder"], thickness=0
        )

    def _zeros(self, polynomial: Polynomial) -> list[Path]:
        return list(Contours(self._view, self._view.function(polynomial)).paths(0.0))

    def add_points(self, points: Sequence[tuple[complex, str]]) -> None:
        """Mark singular points, each given by its place in the picture and its type."""
        self._marks.add(w for w, _ in points)
        for kind, (marker, size, outline, filling) in _MARKS.items():
            places = [w for w, k in points if k == kind and self._view.depth(w) > -1e-9]
            style = {"marker": marker, "markersize": size, "linestyle": "", "zorder": 10}
            style.update(markeredgecolor=outline, markerfacecolor=filling)
            style.update(markeredgewidth=0.5 if outline == "white" else 1.2)
            if places:
                self._line(places, kind, style)

    def add_rest(self, factors: Sequence[Polynomial]) -> None:
        """Draw the curves on which the field vanishes."""
        paths = [path for factor in factors for path in self._zeros(factor)]
        self._draw(paths, "at rest", color=_INK, thickness=1.2, linestyle="--", zorder=7)

    def add_infinity(self, at_rest: bool) -> None:
        """Draw the boundary of the disc."""
        circle = [(1 - 1e-12) * 1j ** (k / 180) for k in range(721)]
        style: dict[str, Any] = {"color": _INK, "thickness": 1.2, "zorder": 7}
        if at_rest:
            self._draw([circle], "at rest", linestyle="--", **style)
        else:
            self._draw_with_arrows([circle], 1.25 * _ARROW, **style)
            self._flow.reserve(circle)

    def add_curve(self, factors: Sequence[Polynomial], formula: str) -> None:
        """Draw a curve, given by its irreducible factors, in a colour of its own."""
        paths = [path for factor in factors for path in self._zeros(factor)]
        if paths:
            style = {"color": next(self._colors), "thickness": 1.8, "zorder": 6}
            self._draw_with_arrows(paths, 1.4 * _ARROW, label=formula, **style)
        for path in paths:
            self._flow.reserve(path)

    def add_level_sets(
        self, function: Callable[[float, float], float], levels: Sequence[float] | int
    ) -> None:
        """Draw level sets of a function of `x` and `y`, given their values or their number."""
        view = self._view

        def pictured(w: complex) -> float:
            return function(*view.plane_point(w)) if view.homogeneous(w)[2] > 0 else float("nan")

        contours = Contours(view, pictured)
        if isinstance(levels, int):
            paths = contours.spread(levels, self._flow.reserved)
        else:
            paths = [path for level in levels for path in contours.paths(level)]
        style = {"color": "#2a8fa8", "thickness": 0.9, "zorder": 3}
        self._draw_with_arrows(paths, _ARROW, label="level sets", **style)
        for path in paths:
            self._flow.reserve(path)

    def add_trajectories(self, starts: Sequence[complex]) -> None:
        """Draw the whole trajectories through some points."""
        paths = [self._flow.trajectory(w) for w in starts]
        self._draw_with_arrows(paths, 1.3 * _ARROW, color=_RED, thickness=1.2, zorder=5)

    def add_separatrices(self, saddles: list[complex]) -> None:
        """Draw the separatrices of the saddles."""
        paths = self._flow.separatrices(saddles)
        self._draw_with_arrows(paths, 1.25 * _ARROW, color=_INK, thickness=1.1, zorder=4)

    def add_streamlines(self, color: Any) -> None:
        """Fill what is still empty."""
        self._draw_with_arrows(self._flow.fill(), _ARROW, color=color, thickness=0.7, zorder=2)

    def graphics(self, legend: bool, options: dict[str, Any]) -> Graphics:
        """Return the picture, which will be shown with these options."""
        view, graphics = self._view, self._graphics
        if isinstance(view, Disc):
            (left, right), (bottom, top) = (-1.04, 1.04), (-1.04, 1.04)
            shown: dict[str, Any] = {"aspect_ratio": 1}
        else:
            (left, right), (bottom, top) = view.ranges
            labels = [f"${latex(name)}$" for name in self._names]
            shown = {"aspect_ratio": view.scales[0] / view.scales[1], "frame": True}
            shown.update(axes_labels=labels, axes_labels_size=1.3, axes_pad=0)
        graphics.set_axes_range(left, right, bottom, top)
        graphics.set_aspect_ratio(shown["aspect_ratio"])
        graphics.set_legend_options(
            loc="center left", bbox_to_anchor=(1.01, 0.5), frameon=False, shadow=False
        )
        graphics.set_legend_options(font_size=10, handlelength=1.6, labelspacing=0.6, numpoints=1)
        shown.update(xmin=left, xmax=right, ymin=bottom, ymax=top, axes=False, figsize=[7, 5.4])
        graphics._set_extra_kwds(
            {**shown, "show_legend": legend and len(self._labels) > 1, **options}
        )
        return graphics


def _clipped(view: Window, path: Path) -> Iterator[Path]:
    """Yield the parts of a path that lie in the picture, each continued up to the edge."""
    depths = [view.depth(w) for w in path]
    for inside, group in groupby(range(len(path)), key=lambda i: depths[i] >= 0):
        indices = list(group)
        piece = [path[i] for i in indices]
        for i, j, place in ((indices[0], -1, 0), (indices[-1], 1, len(path))):
            if inside and 0 <= i + j < len(path):
                share = depths[i] / (depths[i] - depths[i + j])
                piece.insert(place, path[i] + share * (path[i + j] - path[i]))
        if inside and len(piece) > 1:
            yield piece


def _arrow_places(path: Path) -> Iterator[list[complex]]:
    """Yield a few choices for each arrow of a path. There is about one to a unit of length."""
    arcs = [0.0, *accumulate(abs(z - w) for w, z in zip(path, path[1:]))]
    count = min(4, max(1, round(arcs[-1]))) if arcs[-1] > 2 * _CLEAR else 0
    for k in range(count):
        yield [path[bisect(arcs, (k + t) * arcs[-1] / count)] for t in (0.5, 0.35, 0.65, 0.2, 0.8)]

r"""
Curves and level sets in a view.

Marching squares finds the edges of a grid along which a function passes a value. It would also
draw the poles of a rational function and the cuts of a logarithm, where the function jumps over
the value. So each crossing is refined by bisection, and is kept only if the jump shrinks with the
interval.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from itertools import groupby

import numpy
from contourpy import contour_generator

from .portrait_streamlines import Path
from .portrait_views import Window

_NODES = 241
_BISECTIONS = 10
# The grid is a little askew, so that no line with small coefficients runs along it.
_FIRST, _LAST = -1.0131 - 1.0173j, 1.0157 + 1.0119j


class Contours:
    """The level sets of a real function on a picture. It is ``nan`` where it is not defined."""

    def __init__(self, view: Window, function: Callable[[complex], float]) -> None:
        self._view, self._function = view, function
        nodes = [[self._node(i, j) for i in range(_NODES)] for j in range(_NODES)]
        values = numpy.ma.masked_invalid([[function(w) for w in row] for row in nodes])
        self._generator = contour_generator(z=values, line_type="Separate", corner_mask=False)
        self._samples = numpy.ma.array(nodes, mask=values.mask)[::5, ::5].compressed() * 0.998

    def _node(self, i: float, j: float) -> complex:
        size, corner = (_LAST - _FIRST) / (_NODES - 1), self._view.corner
        return complex(
            corner.real * (_FIRST.real + i * size.real), corner.imag * (_FIRST.imag + j * size.imag)
        )

    def spread(self, count: int, drawn: list[Path]) -> list[Path]:
        """Return some level sets, each through the point that is farthest from all that is drawn."""
        room = numpy.array([2 * self._view.depth(w) for w in self._samples])
        paths: list[Path] = []
        for _ in range(count if len(room) else 0):
            for path in drawn:
                room = numpy.minimum(room, abs(self._samples[:, None] - path[::3]).min(axis=1))
            w = complex(self._samples[room.argmax()])
            found = list(self.paths(self._function(w)))
            if sum(len(path) < 10 and self._view.depth(path[0]) > 0.2 for path in found) > 3:
                found = []  # this is a valley of the function, too narrow for the grid
            drawn = [[w], *found]
            paths += found
        return paths

    def paths(self, level: float) -> Iterator[Path]:
        """Yield the pieces of one level set."""
        for line in self._generator.lines(level):
            crossings = [self._crossing(i, j, level) for i, j in line.tolist()]
            for _, piece in groupby(crossings, key=lambda w: w is None):
                path = [w for w in piece if w is not None]
                if len(path) > 1:
                    yield path

    def _crossing(self, i: float, j: float, level: float) -> complex | None:
        """Return the point of the level set on the edge through `(i, j)`, if there is one."""
        if abs(i - round(i)) <= abs(j - round(j)):
            a, b = (self._node(round(i), math.floor(j) + k) for k in (0, 1))
        else:
            a, b = (self._node(math.floor(i) + k, round(j)) for k in (0, 1))
        at_a, at_b = self._function(a) - level, self._function(b) - level
        jump = abs(at_a - at_b)
        if not at_a * at_b <= 0:
            return None
        for _ in range(_BISECTIONS):
            middle = (a + b) / 2
            value = self._function(middle) - level
            if (value < 0) == (at_a < 0):
                a, at_a = middle, value
            else:
                b, at_b = middle, value
        return (a + b) / 2 if abs(at_a - at_b) < jump / 8 else None

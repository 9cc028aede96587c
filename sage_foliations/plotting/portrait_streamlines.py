r"""
Trajectories that fill a picture evenly.

The field is followed at unit speed by the Runge-Kutta method of order 4. A step is halved until
the direction hardly turns along it, so a line ends by itself at a singular point, and at a curve
across which the flow reverses. The separatrices of the saddles come first. Each further line starts
at a set distance from an earlier one, and stops where it comes within half that distance of any.

Where a field is stiff, trajectories fall onto a slow curve that the Runge-Kutta method can follow
only in tiny steps. There the implicit Euler method takes over. At unit speed it has one unknown,
the angle of the step.
"""

from __future__ import annotations

import cmath
import math
from collections import defaultdict, deque
from collections.abc import Iterable, Iterator
from itertools import islice, product

from .portrait_views import Velocity, Window

Path = list[complex]

_STEP = 0.01
_LEAST_STEP = 1e-5
_IMPLICIT_STEP = 0.003
_TURN = 0.12  # radians in one step
_MOST_STEPS = 4000
_CLOSED = 2e-4  # a line that returns this near to its start has closed up


class Crowd:
    """Points, sorted into square cells so that the near ones are found at once."""

    def __init__(self, cell: float) -> None:
        self._size = cell
        self._cells: dict[tuple[int, int], list[complex]] = defaultdict(list)

    def add(self, points: Iterable[complex]) -> None:
        for w in points:
            self._cells[int(w.real // self._size), int(w.imag // self._size)].append(w)

    def is_near(self, w: complex, distance: float) -> bool:
        """Return whether a point lies within ``distance``, which is at most the size of a cell."""
        i, j = int(w.real // self._size), int(w.imag // self._size)
        cells = product((i, i - 1, i + 1), (j, j - 1, j + 1))
        return any(abs(w - z) < distance for cell in cells for z in self._cells.get(cell, ()))


class Flow:
    """The lines of a field in one view. Each path is ordered by increasing time."""

    def __init__(self, view: Window, velocity: Velocity, spacing: float) -> None:
        self._view, self._velocity, self._spacing = view, velocity, spacing
        self._drawn = Crowd(spacing)
        self.singular_points = Crowd(0.05)
        self.reserved: list[Path] = []
        self._seeds: deque[complex] = deque()

    def direction(self, w: complex) -> complex:
        """Return the unit vector of the field, or 0 where there is none."""
        v = self._velocity(w)
        return v / abs(v) if v and cmath.isfinite(v) else 0

    def reserve(self, path: Path) -> None:
        """Keep later lines away from a path, and start some beside it."""
        self.reserved.append(path)
        self._drawn.add(path)
        for w, z in zip(path[::3], path[1::3]):
            if z != w:
                side = 1j * self._spacing * (z - w) / abs(z - w)
                self._seeds += [w + side, w - side]

    def _steps(self, w: complex, sense: int) -> Iterator[complex]:
        """Yield the points after ``w``, until the line rests or has left the picture."""
        length, first = _STEP, self.direction(w)
        while first and length > _LEAST_STEP and self._view.depth(w) >= 0:
            after = self._explicit_step(w, first, sense * length)
            if after is None and _IMPLICIT_STEP / 16 <= length < _IMPLICIT_STEP / 8:
                after = self._implicit_step(w, sense)
            if after is None:
                length /= 2
                continue
            w = after
            yield w
            length, first = min(_STEP, 1.5 * length), self.direction(w)

    def _explicit_step(self, w: complex, first: complex, h: float) -> complex | None:
        """Return the next point, unless the direction turns too much on the way."""
        second = self.direction(w + h * first / 2)
        third = self.direction(w + h * second / 2)
        fourth = self.direction(w + h * third)
        if max(abs(first - k) for k in (second, third, fourth)) > _TURN:
            return None
        return w + h * (first + 2 * second + 2 * third + fourth) / 6

    def _implicit_step(self, w: complex, sense: int) -> complex | None:
        """Return the point nearby at which the flow points straight away from ``w``, if it is unique."""
        if self.singular_points.is_near(w, 2 * _IMPLICIT_STEP):
            return None

        def turn(angle: float) -> complex:
            ahead = cmath.rect(1, angle)
            return sense * self.direction(w + _IMPLICIT_STEP * ahead) / ahead

        angles = [math.tau * (k + 0.3) / 16 for k in range(17)]
        found = []
        for low, high in zip(angles, angles[1:]):
            if turn(low).imag > 0 >= turn(high).imag:
                while high - low > 1e-12 and turn(low).real < 0.99999:
                    middle = (low + high) / 2
                    low, high = (middle, high) if turn(middle).imag > 0 else (low, middle)
                found += [low] if turn(low).real > 0.9 else []
        return w + cmath.rect(_IMPLICIT_STEP, found[0]) if len(found) == 1 else None

    def _half(self, start: complex, sense: int, gap: float, own: Crowd, own_gap: float) -> Path:
        """
        Follow a line one way, until it closes or comes within ``gap`` of the lines drawn.

        It also stops within ``own_gap`` of its own earlier turns, which ``own`` collects.
        """
        path, heading = [start], sense * self.direction(start)
        recent: deque[tuple[float, complex]] = deque()
        arc = 0.0
        for w in islice(self._steps(start, sense), _MOST_STEPS):
            if self._passes(start, heading, path[-1], w):
                return [*path, start]
            if (gap and self._drawn.is_near(w, gap)) or own.is_near(w, own_gap):
                break
            arc += abs(w - path[-1])
            path.append(w)
            if abs(w - start) > 1.2 * own_gap:
                recent.append((arc, w))
            while recent and recent[0][0] < arc - 4 * own_gap - _STEP:
                own.add([recent.popleft()[1]])
        return path

    @staticmethod
    def _passes(start: complex, heading: complex, before: complex, after: complex) -> bool:
        """Return whether a step runs through the start of its line."""
        a, b = (before - start) / heading, (after - start) / heading
        if not a.real < 0 <= b.real:
            return False
        return abs(a.imag + (b.imag - a.imag) * a.real / (a.real - b.real)) < _CLOSED

    def _whole(self, start: complex, gap: float, own_gap: float) -> Path:
        own = Crowd(own_gap)
        forward = self._half(start, 1, gap, own, own_gap)
        if len(forward) > 1 and forward[-1] == start:
            return forward
        return self._half(start, -1, gap, own, own_gap)[:0:-1] + forward

    def trajectory(self, start: complex) -> Path:
        """Return the whole line through a point, whatever else is drawn."""
        path = self._whole(start, 0, _STEP / 4)
        self.reserve(path)
        return path

    def separatrices(self, saddles: list[complex]) -> list[Path]:
        """Return the lines that enter or leave the saddles. None is drawn twice."""
        paths: list[Path] = []
        for saddle in saddles:
            for sense, tangent in self._eigenvectors(saddle):
                start = saddle + _STEP / 10 * tangent
                if self._view.depth(start) < _STEP / 1000 or _arrives(
                    paths, sense, saddle, tangent
                ):
                    continue
                path = self._half(start, sense, 0, Crowd(_STEP), _STEP)
                if _length(path) < _STEP:  # a stiff saddle: start where implicit steps are allowed
                    path = self._half(saddle + _STEP * tangent, sense, 0, Crowd(_STEP), _STEP)
                path = _up_to_a_saddle([saddle, *path], saddles)[::sense]
                if not all(self._drawn.is_near(w, _STEP) for w in path):
                    paths.append(path)
                    self.reserve(path)
        return paths

    def _eigenvectors(self, saddle: complex) -> Iterator[tuple[int, complex]]:
        """Yield the sign of the eigenvalue and the unit tangent of each of the four branches."""
        f, h = self._velocity, 1e-6
        across, up = (f(saddle + d) - f(saddle - d) for d in (h, h * 1j))
        a, b, c, d = across.real, up.real, across.imag, up.imag
        root = math.sqrt(max(0.0, (a - d) ** 2 + 4 * b * c))
        for sense in (1, -1):
            value = (a + d + sense * root) / 2
            vector = max(complex(b, value - a), complex(value - d, c), key=abs)
            if vector:
                yield from ((sense, side * vector / abs(vector)) for side in (1, -1))

    def fill(self) -> list[Path]:
        """Return lines that cover the rest of the picture."""
        count = math.ceil(1 / self._spacing)
        lattice = product(range(-count, count), repeat=2)
        anywhere = deque(sorted((complex(i + 0.4, j + 0.7) / count for i, j in lattice), key=abs))
        paths = []
        while self._seeds or anywhere:
            seed = (self._seeds or anywhere).popleft()
            if self._view.depth(seed) < _STEP or self._drawn.is_near(seed, 0.95 * self._spacing):
                continue
            path = self._whole(seed, self._spacing / 2, self._spacing / 3)
            if _length(path) > 2 * self._spacing:
                self.reserve(path)
                paths.append(path)
        return paths


def _length(path: Path) -> float:
    return sum(abs(z - w) for w, z in zip(path, path[1:]))


def _up_to_a_saddle(path: Path, saddles: list[complex]) -> Path:
    """End a separatrix where it meets a saddle: beyond that, rounding would choose its way."""
    has_left = False
    for i, w in enumerate(path):
        has_left = has_left or abs(w - path[0]) > _STEP
        for saddle in saddles if has_left else ():
            if abs(w - saddle) < _STEP / 2:
                return [*path[: i + 1], saddle]
    return path


def _arrives(paths: list[Path], sense: int, saddle: complex, tangent: complex) -> bool:
    """Return whether one of the paths already is this branch of a saddle."""
    ends = (path[::sense][:2] for path in paths)
    return any(end == saddle and abs(cmath.phase((w - end) / tangent)) < 0.2 for end, w in ends)

"""The phase portrait of a foliation: exact singular points and curves, handed to the drawing code."""

from __future__ import annotations

from collections.abc import Sequence
from statistics import median_high
from typing import Any

from sage.all import Graphics, latex, prod

from ..algebra.real import complex_embedding, real_polynomials
from ..algebra.types import Polynomial
from ..errors import UndecidedError
from ..forms.equilibria import (
    Equilibrium,
    finite_equilibria,
    infinite_equilibria,
    infinity_is_at_rest,
)
from ..plotting.portrait_views import Disc, Window, surrounding
from ..runtime import limited
from . import portrait_options as read
from .base import FoliationBase
from .portrait_functions import real_curves, real_function

_LONGEST_LABEL = 32  # characters of a polynomial that is spelt out in the legend


class PortraitMethods(FoliationBase):
    """The picture of a foliation."""

    def plot(
        self,
        xrange: Any = None,
        yrange: Any = None,
        *,
        projective: bool = False,
        curves: Any = (),
        level_sets: Any = None,
        levels: Any = 12,
        through: Any = (),
        density: Any = None,
        color: Any = "#8793a3",
        singular_points: bool = True,
        legend: bool = True,
        embedding: Any = None,
        time_limit: Any = None,
        progress: bool | None = None,
        **options: Any,
    ) -> Graphics:
        r"""
        Return the real phase portrait.

        The arrows follow the system as it was given, with its denominators and common factors.
        The real singular points are marked by type, and the separatrices of saddles are dark.

        INPUT:

        - ``xrange``, ``yrange`` -- pairs ``(a, b)``, or triples ``(x, a, b)``; by default the
          window holds every real singular point
        - ``projective`` -- whether to draw the whole plane, as the Poincaré disc; the window
          then says which part fills its middle
        - ``curves`` -- polynomials whose zeros to draw; or a degree, for all the real invariant
          curves up to that degree
        - ``level_sets`` -- a function whose level sets to draw; ``True`` for a first integral
        - ``levels`` -- the number of level sets, or a list of values
        - ``through`` -- points ``(x, y)`` whose whole trajectories to draw
        - ``density`` -- of the streamlines, from 0 to 5; by default 1, or 0 with level sets
        - ``color`` -- of the streamlines
        - ``singular_points`` -- with ``False`` they are not computed, marked or used for the window
        - ``legend`` -- whether to name the marks and the curves
        - ``embedding`` -- a map from the coefficient field to the real or complex numbers; by
          default the field's own, or else its generator takes its largest real value
        - ``time_limit`` -- seconds, after which :class:`UndecidedError` is raised
        - ``progress`` -- whether searches show progress bars
        - ``options`` -- those of ``Graphics.show``, such as ``title``

        OUTPUT: a ``Graphics`` object

        ALGORITHM:

        The singular points and their types are exact. The lines are numerical, and prove nothing.

        EXAMPLES::

            sage: from sage_foliations import Foliation
            sage: F = Foliation("x' = x*(3 - x - 2*y), y' = y*(2 - x - y)")
            sage: F.plot()
            Graphics object consisting of ... graphics primitives
            sage: F.plot(projective=True, curves=["x", "y"]).save(tmp_filename(ext=".pdf"))  # long time

        The system must be real::

            sage: Foliation("x' = x, y' = I*y").plot()
            Traceback (most recent call last):
            ...
            sage_foliations.errors.InputError: the coefficient I is not real, so there is no real picture
        """
        from ..plotting.portrait import Portrait  # this loads matplotlib's contouring

        ranges = read.ends(xrange, "x", options), read.ends(yrange, "y", options)
        for name in options.keys() - Graphics.SHOW_OPTIONS.keys():
            raise TypeError(f"plot() got an unexpected keyword argument {name!r}")
        level_sets = None if level_sets is False else level_sets
        density, levels = read.density(density, level_sets), read.levels(levels)
        starts = [read.pair(point, "a point of through") for point in through]
        place = complex_embedding(self._form.field, embedding)

        def draw() -> Graphics:
            given = [self._removed * f for f in (self._form.P, self._form.Q)]
            *cleared, denominator = real_polynomials([*given, self._denominator], place)
            P, Q = (_sign_of(denominator) * f for f in cleared)
            points = finite_equilibria(P, Q) if singular_points else []
            points += infinite_equilibria(P, Q) if singular_points and projective else []
            view = _view(P, Q, ranges, points, starts, projective)
            marks = [(_locate(view, point), point.kind) for point in points]
            portrait = Portrait(view, P, Q, density)
            portrait.add_points(marks)
            portrait.add_rest(_factors(cleared[0].gcd(cleared[1])))
            if projective:
                portrait.add_infinity(infinity_is_at_rest(P, Q))
            for number, f in enumerate(real_curves(self, curves, place), start=1):
                name = latex(f) if len(str(f)) <= _LONGEST_LABEL else f"f_{{{number}}}"
                portrait.add_curve(_factors(f), f"${name} = 0$")
            portrait.add_trajectories([view.locate(*start) for start in starts])
            portrait.add_separatrices([w for w, kind in marks if kind == "saddle"])
            if level_sets is not None:
                function = _first_integral(self) if level_sets is True else level_sets
                values = real_function(function, self, place, isinstance(levels, int))
                portrait.add_level_sets(values, levels)
            if density:
                portrait.add_streamlines(color)
            return portrait.graphics(legend, options)

        return limited(draw, time_limit=time_limit, progress=progress)


def _view(
    P: Polynomial,
    Q: Polynomial,
    ranges: Sequence[list[float | None]],
    points: Sequence[Equilibrium],
    starts: Sequence[tuple[float, float]],
    projective: bool,
) -> Window:
    shown = [(p.x, p.y) for p in points if not p.at_infinity]
    if projective and shown:  # the origin goes to the centre, and a typical point half-way out
        a, b = (
            median_high([abs(c) for c in axis if c]) if any(axis) else 0 for axis in zip(*shown)
        )
        shown = [(-a, -b), (a, b)]
    xrange, yrange = map(
        read.completed, ranges, surrounding(shown, P, Q, () if projective else starts)
    )
    return (Disc if projective else Window)(xrange, yrange)


def _locate(view: Any, point: Equilibrium) -> complex:
    return (view.locate_direction if point.at_infinity else view.locate)(point.x, point.y)


def _factors(polynomial: Polynomial) -> list[Polynomial]:
    return [f for f, _ in polynomial.factor()] if polynomial.degree() > 0 else []


def _sign_of(polynomial: Polynomial) -> Polynomial:
    """Return a polynomial with the same sign and no repeated factor."""
    if polynomial.degree() == 0:
        return polynomial
    factors = polynomial.factor()
    return prod((f for f, e in factors if e % 2), polynomial.parent()(factors.unit()))


def _first_integral(foliation: Any) -> Any:
    integral = foliation.first_integral()
    if integral is None:
        raise UndecidedError("no first integral was found; give level_sets a function instead")
    return integral

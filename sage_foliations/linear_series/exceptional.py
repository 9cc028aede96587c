r"""
The curves of a surface that come from its base points.

The exceptional line of a base point goes to a curve of the surface unless the series is constant on
it. The parametrisation is undefined at the base point, so in general it does not reach this curve.
The forms of lowest degree at the point parametrise it.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from sage.all import PolynomialRing, SageObject, gcd, latex

from ..algebra.types import Polynomial
from ..blowup.divisor_class import DivisorClass
from ..blowup.germs import CurveGerm
from .series import LinearSeries


@dataclass(frozen=True, repr=False)
class ExceptionalCurve(SageObject):
    """The image of the exceptional line of a base point, standing for its Galois conjugates too."""

    _forms: tuple[Polynomial, ...]
    _class: DivisorClass
    _points: tuple[int, ...]

    def __reduce__(self) -> tuple[Any, ...]:
        return ExceptionalCurve, (self._forms, self._class, self._points)

    def _repr_(self) -> str:
        curve = f"({' : '.join(map(str, self._forms))})"
        others = len(self._points) - 1
        ending = f" and {others} conjugate{'s' * (others > 1)}" if others else ""
        return f"Exceptional curve {curve}{ending}"

    def _latex_(self) -> str:
        return r"\left(" + " : ".join(map(latex, self._forms)) + r"\right)"

    def parametrization(self) -> tuple[Polynomial, ...]:
        """
        Return the map from the exceptional line, as binary forms with no common factor.

        The point `(s : t)` is the direction of slope `t/s`. The coefficients lie in the field of
        the base point, and its embeddings give the conjugate curves.
        """
        return self._forms

    def points(self) -> list[int]:
        """Return the numbers of the conjugate base points in the configuration."""
        return list(self._points)

    def divisor_class(self) -> DivisorClass:
        """Return the class of the strict exceptional line of the first of the :meth:`points`."""
        return self._class


def exceptional_curves(
    series: LinearSeries, hyperplane: DivisorClass
) -> Iterator[ExceptionalCurve]:
    """Yield a curve for each orbit of base points whose line is not contracted."""
    lattice = hyperplane.parent()
    configuration = lattice.configuration()
    for point in configuration.orbits():
        numbers = configuration.indices(point)
        line = lattice.strict_exceptional_class(numbers[0])
        if line * hyperplane:
            local = [configuration.ambient().in_chart(f, point.chart) for f in series.basis()]
            forms = CurveGerm(point, local).leading_forms()
            ring, degree, common = (
                PolynomialRing(point.field(), ["s", "t"]),
                line * hyperplane,
                gcd(forms).monic(),
            )
            binary = (
                ring({(degree - j, j): c for j, c in (f // common).dict().items()}) for f in forms
            )
            yield ExceptionalCurve(tuple(binary), line, tuple(numbers))

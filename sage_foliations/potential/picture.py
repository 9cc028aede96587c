"""The numerical data of the picture of a potential."""

from __future__ import annotations

import math
from typing import Any

from sage.all import CDF, QQbar, latex

from ..algebra.real import complex_embedding
from ..algebra.types import Graphics, Number, Polynomial
from ..errors import InputError
from ..plotting.potentials import Axis, Landscape, draw
from ..polar.angular import Potential, in_slope, lines_of
from ..polar.spectrum import EXCEPTIONAL_DEGREES, in_table
from .darboux_points import DarbouxPoint, complex_form, directions_of


def _real_coefficients(form: Polynomial) -> list[float]:
    values = list(map(complex_embedding(form.base_ring()), in_slope(form)))
    if not all(value.imag().is_zero() for value in values):
        raise InputError("only a potential with real coefficients can be drawn")
    return [float(value.real()) for value in values] + [0.0] * (form.degree() + 1 - len(values))


def _real_directions(line: Polynomial) -> list[tuple[Number, float]]:
    """Return the slope and the angle of each real one of some conjugate lines."""
    real = [(a, b) for a, b in directions_of(line) if QQbar(a).imag().is_zero()]
    return [(a, math.atan2(b, CDF(a).real())) for a, b in real]


def _darboux_axes(potential: Potential, point: DarbouxPoint) -> list[Axis]:
    value = potential.rational_eigenvalue(point._line)
    allowed = potential.k in EXCEPTIONAL_DEGREES or (
        value is not None and in_table(potential.k, value)
    )
    axes = []
    for slope, angle in _real_directions(point._line):
        if value is None:
            label = rf"$\lambda \approx {complex(complex_form(point._eigenvalue)(slope)).real:.3g}$"
        else:
            label = rf"$\lambda = {value}$"
        axes.append(Axis(angle, "allowed" if allowed else "forbidden", label))
    return axes


def _finite(value: Any, name: str) -> float:
    try:
        number = float(value)
    except (TypeError, ValueError):
        raise TypeError(f"{name} must be a real number, not {value!r}") from None
    if not math.isfinite(number):
        raise InputError(f"{name} must be finite, not {value}")
    return number


def picture(
    potential: Potential,
    points: list[DarbouxPoint],
    radius: Any,
    levels: Any,
    options: dict[str, Any],
) -> Graphics:
    """Return the level curves, and the real lines of zeros, of poles and of Darboux points."""
    if _finite(radius, "radius") <= 0:
        raise InputError(f"radius must be positive, not {radius}")
    if levels is not None:
        levels = [_finite(level, "a level") for level in levels]
    forms = potential.numerator, potential.denominator
    above, below = map(_real_coefficients, forms)
    axes = [
        Axis(angle, kind, "")
        for form, kind in zip(forms, ("zero", "pole"))
        for line, _ in (lines_of(form) if form else ())
        for _, angle in _real_directions(line)
    ]
    axes += [axis for point in points for axis in _darboux_axes(potential, point)]
    labels = [f"${latex(x)}$" for x in potential.ring.gens()]
    landscape = Landscape(above, below, potential.k, axes)
    return draw(landscape, float(radius), levels, {"axes_labels": labels, **options})

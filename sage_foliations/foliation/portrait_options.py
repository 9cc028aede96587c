"""The numerical arguments of a phase portrait, checked and turned into floats."""

from __future__ import annotations

import math
from numbers import Integral
from typing import Any

from ..errors import InputError
from ..plotting.portrait_views import Range

_MOST_DENSITY = 5
_MOST_LEVELS = 200


def _number(value: Any, name: str) -> float:
    try:
        number = float(value)
    except (TypeError, ValueError):
        raise TypeError(f"{name} needs real numbers, not {value!r}") from None
    if not math.isfinite(number):
        raise InputError(f"{name} needs finite numbers; projective=True shows the whole plane")
    return number


def pair(value: Any, name: str) -> tuple[float, float]:
    """Return two finite floats."""
    if isinstance(value, str) or not hasattr(value, "__len__") or len(value) != 2:
        raise TypeError(f"{name} must be a pair of numbers, not {value!r}")
    return _number(value[0], name), _number(value[1], name)


def ends(value: Any, axis: str, options: dict[str, Any]) -> list[float | None]:
    """Return the ends of an axis, with ``None`` for those left open. Sage's ``xmin`` and so on count."""
    if isinstance(value, (list, tuple)) and len(value) == 3:
        value = value[1:]
    found: list[float | None] = [None, None] if value is None else [*pair(value, f"{axis}range")]
    for i, name in enumerate((f"{axis}min", f"{axis}max")):
        if name in options:
            found[i] = _number(options.pop(name), name)
    return found


def completed(given: list[float | None], default: Range) -> Range:
    """Fill in the open ends of an axis."""
    (low, high), width = given, default[1] - default[0]
    if low is None:
        low = default[0] if high is None or high > default[0] else high - width
    if high is None:
        high = default[1] if low < default[1] else low + width
    if not low < high:
        raise InputError(f"the range from {low:g} to {high:g} is empty; give the lower end first")
    return low, high


def density(value: Any, level_sets: Any) -> float:
    """Return the density of the streamlines. By default level sets take their place."""
    number = float(level_sets is None) if value is None else _number(value, "density")
    if not 0 <= number <= _MOST_DENSITY:
        raise InputError(f"density must lie between 0 and {_MOST_DENSITY}, not {value}")
    return number


def levels(value: Any) -> int | list[float]:
    """Return the number of level sets, or their values."""
    if not isinstance(value, Integral) and not hasattr(value, "__len__"):
        raise TypeError(f"levels must be an integer or a list of values, not {value!r}")
    count = int(value) if isinstance(value, Integral) else len(value)
    if not 0 < count <= _MOST_LEVELS:
        raise InputError(f"there must be between 1 and {_MOST_LEVELS} levels, not {count}")
    return count if isinstance(value, Integral) else [_number(c, "levels") for c in value]

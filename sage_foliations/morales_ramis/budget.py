"""The work that a search may do, counted in steps so that it ends alike on every machine."""

from __future__ import annotations

from numbers import Integral
from typing import Any

from sage_foliations.errors import InputError

#: The default budget. A step is about the cost of one partial sum in the Diophantine solver.
MAX_STEPS = 2_000_000


class OutOfSteps(Exception):
    """The budget of a search is spent."""


def natural_number(value: Any, name: str, least: int = 0) -> int:
    """Return an argument as a Python integer, after checking that it is one, and large enough."""
    if isinstance(value, bool) or not isinstance(value, Integral):
        raise TypeError(f"{name} must be an integer, not {value!r}")
    if int(value) < least:
        raise InputError(f"{name} must be at least {least}, not {value}")
    return int(value)


class Budget:
    """A number of steps that the parts of one search share."""

    def __init__(self, max_steps: int | None = None) -> None:
        self.size = MAX_STEPS if max_steps is None else natural_number(max_steps, "max_steps", 1)
        self.left = self.size

    def spend(self, steps: int) -> None:
        """Take some steps, or raise ``OutOfSteps`` and take none."""
        if steps > self.left:
            raise OutOfSteps
        self.left -= steps

    def invest(self, steps: int) -> None:
        """Pay for one large computation, unless that would starve the small ones that follow."""
        if steps > self.left - self.size // 20:
            raise OutOfSteps
        self.left -= steps

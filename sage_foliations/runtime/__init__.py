r"""
Work budgets, time limits, progress bars and reproducible randomness.

A public method wraps its work in :func:`limited`. The algorithms below it need no extra
arguments: they call :func:`record_partial` when they have proved something, loop through
:func:`track`, and hand long calls to Singular to :func:`isolated`.
"""

from __future__ import annotations

from .arguments import check_choice, check_integer
from .budget import Budget, OutOfSteps
from .child import CrashError
from .limits import check_time_limit, isolated, limited, record_partial
from .progress import showing_progress, track
from .randomness import seeded

__all__ = [
    "Budget",
    "CrashError",
    "OutOfSteps",
    "check_choice",
    "check_integer",
    "check_time_limit",
    "isolated",
    "limited",
    "record_partial",
    "seeded",
    "showing_progress",
    "track",
]

"""Checks of the options that public calls share, with one wording for their errors."""

from __future__ import annotations

from typing import Any

from sage.all import ZZ

from ..errors import InputError, LimitError


def check_integer(value: Any, name: str, least: int = 1, most: int | None = None) -> int:
    """Return an argument as a Python integer within its bounds, or raise an error that names it."""
    if isinstance(value, (bool, str)) or value is None or value not in ZZ:
        raise TypeError(f"{name} must be an integer, not {value!r}")
    if value < least:
        raise InputError(f"{name} must be at least {least}, not {value}")
    if most is not None and value > most:
        raise LimitError(f"{name} is {value}, past the limit of {most}")
    return int(value)


def check_choice(choice: Any, name: str, choices: tuple[str, ...]) -> str:
    """Return an argument that must be one of ``choices``, or raise an error that lists them."""
    if choice not in choices:
        raise InputError(f"{name} must be one of {', '.join(map(repr, choices))}, not {choice!r}")
    return choice

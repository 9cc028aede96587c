"""What the groups of methods of a foliation share."""

from __future__ import annotations

from typing import Any

from sage.all import ZZ
from sage.structure.element import Element

from ..algebra.types import Polynomial, Ring
from ..errors import InputError, LimitError
from ..forms.one_form import OneForm


class FoliationBase(Element):
    """The data of a foliation: its form, its projective ring, and the factors that were cleared."""

    def __init__(
        self,
        parent: Any,
        form: OneForm,
        removed: Polynomial,
        projective_ring: Ring,
        denominator: Polynomial,
    ) -> None:
        super().__init__(parent)
        self._form = form
        self._removed = removed
        self._projective_ring = projective_ring
        self._denominator = denominator


def check_degree(
    degree: Any, name: str = "max_degree", least: int = 1, most: int | None = None
) -> int:
    """Return an argument that bounds a degree as an integer, or raise an error that names it."""
    if isinstance(degree, (bool, str)) or degree not in ZZ:
        raise TypeError(f"{name} must be an integer, not {degree!r}")
    if degree < least:
        raise InputError(f"{name} must be at least {least}, not {degree}")
    if most is not None and degree > most:
        raise LimitError(f"{name} is {degree}, past the limit of {most}")
    return int(degree)


def check_choice(choice: Any, name: str, choices: tuple[str, ...]) -> str:
    """Return an argument that must be one of ``choices``, or raise an error that lists them."""
    if choice not in choices:
        raise InputError(f"{name} must be one of {', '.join(map(repr, choices))}, not {choice!r}")
    return choice

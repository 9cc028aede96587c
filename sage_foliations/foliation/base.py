"""What the groups of methods of a foliation share."""

from __future__ import annotations

from typing import Any

from sage.structure.element import Element

from ..algebra.types import Polynomial, Ring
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

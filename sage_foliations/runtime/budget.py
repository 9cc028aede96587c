"""The work that a search may do, counted in steps so that it ends alike on every machine."""

from __future__ import annotations


class Budget:
    """A number of steps that several searches may share."""

    def __init__(self, steps: int) -> None:
        self.left = steps

    def spend(self, steps: int) -> None:
        """Count ``steps``, and raise :class:`OutOfSteps` if there were not so many left."""
        self.left -= steps
        if self.left < 0:
            raise OutOfSteps


class OutOfSteps(Exception):
    """A search has used up its :class:`Budget`. This never reaches the user."""

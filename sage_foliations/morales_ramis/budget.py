"""The budget of a classification, in which small computations go on after a large one is refused."""

from __future__ import annotations

from ..runtime import OutOfSteps, check_integer

#: The default budget. A step is about the cost of one partial sum in the Diophantine solver.
MAX_STEPS = 2_000_000


class Budget:
    """A number of steps that the parts of one search share."""

    def __init__(self, max_steps: int | None = None) -> None:
        self.size = MAX_STEPS if max_steps is None else check_integer(max_steps, "max_steps")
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

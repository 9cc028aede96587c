r"""
The strata of polar forms, on which the number of Darboux points is constant.

With `w = z^2` a nonzero polar form is `F = C z^{k_0} \prod B_m(w)^m`, where the `B_m` are monic,
squarefree, coprime and nonzero at 0. A stratum fixes `k_0` and the degrees of the `B_m`. If `k_0`
and `k_\infty = k_0 + 2\sum m \deg B_m` are not zero, there are `p = \sum \deg B_m` Darboux points
in `w`. If moreover these are simple, the residues of `F/(z^2 F')` give

.. MATH:: \sum 1/(\lambda - k) = (1/k_0 - 1/k_\infty)/2.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from sage.all import QQ, Partitions

from ..algebra.types import Number


class Stratum(NamedTuple):
    """The exponent at 0, and the decreasing orders of the other zeros and poles (negative)."""

    k0: int
    orders: tuple[int, ...]

    @property
    def kinf(self) -> int:
        """The exponent at infinity."""
        return self.k0 + 2 * sum(self.orders)

    def mirror(self) -> Stratum:
        """Return the stratum of `F(1/z)`."""
        return Stratum(-self.kinf, self.orders)

    def __str__(self) -> str:
        return f"k0 = {self.k0}, kinf = {self.kinf}, orders {list(self.orders)}"


class Shape(NamedTuple):
    """The strata with given `k_0`, given numbers of zeros and poles, and `p` distinct ones."""

    p: int
    k0: int
    zeros: int
    poles: int

    @property
    def kinf(self) -> int:
        """The exponent at infinity."""
        return self.k0 + 2 * (self.zeros - self.poles)

    def total(self) -> Number:
        r"""Return the value of `\sum 1/(\lambda - k)`."""
        return (QQ((1, self.k0)) - QQ((1, self.kinf))) / 2

    def splittings(self, most: tuple[int, int]) -> range:
        """Return the possible numbers of distinct zeros, given bounds for those of zeros and poles."""
        zeros, poles = min(self.zeros, most[0]), min(self.poles, most[1])
        return range(
            max(bool(self.zeros), self.p - poles), min(self.p - bool(self.poles), zeros) + 1
        )

    def strata(self, most: tuple[int, int]) -> Iterator[Stratum]:
        """Yield the strata of this shape, with at most so many distinct zeros and poles."""
        for distinct in self.splittings(most):
            for above in Partitions(self.zeros, length=distinct):
                for below in Partitions(self.poles, length=self.p - distinct):
                    orders = [*above, *(-m for m in reversed(below))]
                    yield Stratum(self.k0, tuple(int(m) for m in orders))

    def __str__(self) -> str:
        return (
            f"k0 = {self.k0}, kinf = {self.kinf}, {self.zeros} zeros, {self.poles} poles, "
            f"{self.p} Darboux points"
        )


def shapes(k0: int, zeros: int, poles: int) -> Iterator[Shape]:
    """Yield the shapes of a fraction with at most these degrees, whose terms may share factors."""
    for common in range(min(zeros, poles) + 1):
        above, below = zeros - common, poles - common
        for p in range(bool(above) + bool(below), above + below + 1):
            yield Shape(p, k0, above, below)

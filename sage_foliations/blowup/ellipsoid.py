r"""
Classes of square zero and given degree in a sublattice of the Picard lattice.

By the Hodge index theorem the intersection form is negative definite on the classes of degree 0.
The classes of degree `d` in a sublattice are a coset of those, so the ones with `D^2 = 0` are the
lattice points on an ellipsoid. They are listed by the method of Fincke and Pohst, in an LLL-reduced
basis and in exact arithmetic: each coordinate is bounded by what the later ones leave over, and the
last one is a square root.
"""

from __future__ import annotations

from collections.abc import Iterator

from sage.all import QQ, ZZ, identity_matrix, vector

from ..algebra.types import Matrix, Number, Vector
from ..runtime import Budget


class IsotropicVectors:
    r"""
    The isotropic vectors of a sublattice, listed by their first coordinate.

    INPUT:

    - ``gram`` -- a symmetric matrix, negative definite where the first coordinate is 0
    - ``basis`` -- a matrix whose rows are a basis of the sublattice

    EXAMPLES:

    The Pythagorean triples with hypotenuse 5::

        sage: from sage_foliations.blowup.ellipsoid import IsotropicVectors
        sage: cone = IsotropicVectors(diagonal_matrix([1, -1, -1]), identity_matrix(3))
        sage: sorted(v for v in cone.of_degree(5) if min(v) > 0)
        [(5, 3, 4), (5, 4, 3)]
    """

    def __init__(self, gram: Matrix, basis: Matrix) -> None:
        echelon = basis.hermite_form(include_zero_rows=False)
        self._step = echelon[0, 0] if echelon.nrows() else ZZ.zero()
        if not self._step:
            return
        self._first, self._flat = echelon[0], echelon[1:]
        if self._flat.nrows():
            change = (-self._flat * gram * self._flat.transpose()).LLL_gram()
            self._flat = change.transpose() * self._flat
        definite = -self._flat * gram * self._flat.transpose()
        self._weights, shears = _complete_squares(definite)
        self._shears = [row.list()[:i] for i, row in enumerate(shears)]
        pairing = self._flat * gram * self._first
        centre = definite.solve_right(pairing) if pairing else vector(QQ, len(pairing))
        self._radius = self._first * gram * self._first + centre * pairing
        self._centre = centre * shears

    def of_degree(self, degree: int, budget: Budget | None = None) -> Iterator[Vector]:
        """Yield the isotropic vectors whose first coordinate is the positive integer ``degree``."""
        if not self._step or degree % self._step or self._radius < 0:
            return
        k = degree // self._step
        # In the sheared coordinates x_j + sum s_ij x_i the form is diagonal.
        centre = [k * c for c in self._centre]
        for point in self._on_ellipsoid([], centre, k * k * self._radius, budget):
            yield k * self._first + vector(ZZ, point) * self._flat

    def _on_ellipsoid(
        self, chosen: list[int], centre: list[Number], rest: Number, budget: Budget | None
    ) -> Iterator[list[int]]:
        """Complete the last coordinates ``chosen``; ``centre`` is that of the section they leave."""
        if not centre:
            if not rest:
                yield chosen
            return
        i = len(centre) - 1
        for value in _within(centre[i], rest / self._weights[i], exactly=not i):
            if budget is not None:
                budget.spend(2)
            moved = [c - shear * value for c, shear in zip(centre, self._shears[i])]
            left = rest - self._weights[i] * (value - centre[i]) ** 2
            yield from self._on_ellipsoid([value, *chosen], moved, left, budget)


def _complete_squares(definite: Matrix) -> tuple[list[Number], Matrix]:
    r"""Write a form as `\sum_j w_j (x_j + \sum_{i > j} s_{ij} x_i)^2`."""
    size = definite.nrows()
    rest, shears = definite.change_ring(QQ), identity_matrix(QQ, size)
    weights = []
    for j in range(size):
        weights.append(rest[j, j])
        shears[:, j] = rest[:, j] / rest[j, j]
        rest = rest - shears[:, j] * rest[j, :]
    return weights, shears


def _within(centre: Number, square: Number, exactly: bool) -> Iterator[int]:
    """Yield the integers whose squared distance from ``centre`` is at most, or exactly, ``square``."""
    if exactly:
        if square.is_square():
            root = square.sqrt()
            yield from (ZZ(x) for x in sorted({centre - root, centre + root}) if x in ZZ)
        return
    denominator, numerator = centre.denominator(), centre.numerator()
    reach = (square * denominator**2).floor().isqrt()
    yield from range(-((reach - numerator) // denominator), (numerator + reach) // denominator + 1)

r"""
The parts of a parameter space on which a fraction in `w` has fixed degrees.

On a *cell* the lowest and the highest term of the numerator and of the denominator are fixed, and so
are `k_0` and `k_\infty`. Where the two have a common factor, Euclid's algorithm cancels it. It
branches whenever a leading coefficient can vanish, and each branch is a smaller cell.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from sage.all import gcd

from ..algebra.types import Polynomial
from .decomposition import minimal_primes
from .ideals import Basis, basis, is_unit, remainder

_Coefficients = tuple[Polynomial, ...]


class Cell(NamedTuple):
    """The parameters at which the polar form is `z^{k_0}` times a fraction with these coefficients."""

    k0: int
    numerator: _Coefficients
    denominator: _Coefficients
    equations: Basis
    inequations: _Coefficients = ()

    def nonzero(self) -> list[Polynomial]:
        """Return the polynomials that do not vanish on the cell."""
        parts = (self.numerator, self.denominator)
        return [*(part[j] for part in parts if part for j in (0, -1)), *self.inequations]


def _trimmed(coefficients: _Coefficients, ideal: Basis) -> Iterator[tuple[_Coefficients, Basis]]:
    """Yield the tails of a list whose first entry can be nonzero while those before it vanish."""
    for j, c in enumerate(coefficients):
        if remainder(c, ideal):
            yield coefficients[j:], ideal
            ideal = basis([*ideal, c])
            if is_unit(ideal):
                return


def windows(
    coefficients: _Coefficients, ideal: Basis
) -> Iterator[tuple[int, _Coefficients, Basis]]:
    """Yield the places, entries and equations of the stretches that can be the support of a list."""
    for tail, before in _trimmed(coefficients, ideal):
        for window, around in _trimmed(tail[::-1], before):
            if remainder(tail[0], around):
                yield len(coefficients) - len(tail), window[::-1], around


def _reduced(row: list[Polynomial], prime: Basis) -> list[Polynomial]:
    """Reduce the coefficients of some polynomials in `w`, and divide out their common factor."""
    row = [f.parent()([remainder(c, prime) for c in f]) for f in row]
    content = gcd([c for f in row for c in f])
    return [f.parent()([c // content for c in f]) for f in row]


def _euclid(
    cell: Cell,
    previous: list[Polynomial],
    current: list[Polynomial],
    prime: Basis,
    nonzero: list[Polynomial],
) -> Iterator[Cell]:
    """Continue with two rows `(r, s, t)`, in which `r = sA + tB` for the fraction `A/B` of the cell."""
    r, s, t = current = _reduced(current, prime)
    if not r:
        yield Cell(cell.k0, tuple(t), tuple(s), prime, cell.denominator[:1])
        return
    lead = r.leading_coefficient()
    for smaller in minimal_primes(basis([*prime, lead]), nonzero):
        yield from _euclid(cell, previous, current, smaller, nonzero)
    if r.degree() > 0:
        while previous[0].degree() >= r.degree():
            top, shift = previous[0].leading_coefficient(), previous[0].degree() - r.degree()
            previous = [lead * f - top * g.shift(shift) for f, g in zip(previous, current)]
        yield from _euclid(cell, current, previous, prime, [*nonzero, lead])


def cancellations(cell: Cell) -> Iterator[Cell]:
    """Yield cells that cover the part where the fraction is not in lowest terms, with it cancelled."""
    ring = cell.numerator[0].parent()["w"]
    first = [ring(list(cell.numerator)), ring.one(), ring.zero()]
    second = [ring(list(cell.denominator)), ring.zero(), ring.one()]
    resultant = first[0].sylvester_matrix(second[0]).determinant()
    for prime in minimal_primes(basis([*cell.equations, resultant]), cell.nonzero()):
        yield from _euclid(cell, first, second, prime, cell.nonzero())

r"""
Truncated power series in two variables, arranged so that a blow-up is cheap.

A series in `u` and `v` is stored by *rows*: row `j` is the coefficient of `v^j`, a polynomial in
`u`. The substitution `v \mapsto u v` then only shifts each row, and `v \mapsto v + c` is a Taylor
shift whose arithmetic is done on whole rows, by FLINT when the field is `\QQ`.

A series known modulo the power `\mathfrak m^N` of the maximal ideal is known, after a blow-up and a
division by `u^m`, modulo `\mathfrak m^{N - m}`. Dropping all the other terms keeps the transforms
from swelling along a long chain of points.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from sage.all import PolynomialRing

from ..algebra.types import Field, Morphism, Number, Polynomial, Ring

Rows = dict[int, Polynomial]


class Jets(NamedTuple):
    """Several series over one field, known in all degrees below ``precision``."""

    ring: Ring
    components: tuple[Rows, ...]
    precision: int

    def order(self) -> int:
        """Return the least degree of a term, or the precision if there is no term."""
        degrees = (j + row.valuation() for rows in self.components for j, row in rows.items())
        return int(min(degrees, default=self.precision))

    def apply(self, function: Callable[[Rows], Rows]) -> Jets:
        """Apply ``function`` to each series."""
        return self._replace(components=tuple(function(rows) for rows in self.components))

    def truncated(self, precision: int) -> Jets:
        """Forget the terms of degree ``precision`` or more."""
        components = tuple(_truncated(rows, precision) for rows in self.components)
        return Jets(self.ring, components, precision)

    def swapped(self) -> Jets:
        """Exchange `u` and `v`."""
        return self.apply(lambda rows: _transposed(rows, self.ring))

    def divided(self, power: int) -> Jets:
        """Divide by `u` to the given power."""
        quotient = self.apply(lambda rows: {j: row >> power for j, row in rows.items()})
        return quotient._replace(precision=self.precision - power)

    def extended(self, lift: Morphism) -> Jets:
        """Map the coefficients into a larger field."""
        if lift.codomain() is self.ring.base_ring():
            return self
        ring = _row_ring(lift.codomain())
        return self.apply(
            lambda rows: {j: ring([lift(c) for c in row.list()]) for j, row in rows.items()}
        )._replace(ring=ring)

    def translated(self, slope: Number) -> Jets:
        """Substitute `v + c` for `v`, in series that are known modulo a power of `u`."""
        return self.apply(lambda rows: _translated(rows, slope, self.precision, self.ring))


def expand(
    polynomials: tuple[Polynomial, ...],
    embedding: Morphism,
    centre: tuple[Number, Number],
    precision: int,
) -> Jets:
    """Return the Taylor expansions at ``centre`` of polynomials in two variables."""
    ring = _row_ring(embedding.codomain())
    components = []
    for polynomial in polynomials:
        terms: dict[int, dict[int, Number]] = {}
        for (i, j), coefficient in polynomial.dict().items():
            terms.setdefault(int(j), {})[int(i)] = embedding(coefficient)
        components.append(
            {j: _shifted(ring(row), centre[0], precision) for j, row in terms.items()}
        )
    return Jets(ring, tuple(components), precision).translated(centre[1])


def pulled_back(rows: Rows, extra: int = 0) -> Rows:
    """Substitute `u v` for `v`, and multiply by `u` to the power ``extra``."""
    return {j: row << (j + extra) for j, row in rows.items()}


def plus_v_times(first: Rows, second: Rows) -> Rows:
    """Return ``first`` plus `v` times ``second``."""
    total = dict(first)
    for j, row in second.items():
        total[j + 1] = total[j + 1] + row if j + 1 in total else row
    return {j: row for j, row in total.items() if row}


def _row_ring(field: Field) -> Ring:
    return PolynomialRing(field, "u")


def _truncated(rows: Rows, precision: int) -> Rows:
    cut = ((j, row.truncate(precision - j)) for j, row in rows.items() if j < precision)
    return {j: row for j, row in cut if row}


def _transposed(rows: Rows, ring: Ring) -> Rows:
    columns: dict[int, dict[int, Number]] = {}
    for j, row in rows.items():
        for i, coefficient in row.dict().items():
            columns.setdefault(int(i), {})[j] = coefficient
    return {i: ring(column) for i, column in columns.items()}


def _shifted(row: Polynomial, centre: Number, precision: int) -> Polynomial:
    """Substitute ``u + centre`` for `u`, modulo `u` to the power ``precision``."""
    if not centre:
        return row.truncate(precision)
    result = row.parent().zero()
    for coefficient in reversed(row.list()):
        result = ((result << 1) + result * centre + coefficient).truncate(precision)
    return result


def _translated(rows: Rows, slope: Number, precision: int, ring: Ring) -> Rows:
    if slope and rows:
        dense = [rows.get(j, ring.zero()) for j in range(max(rows) + 1)]
        # Each synthetic division settles one more row, and only the first ones are kept.
        for settled in range(min(len(dense) - 1, precision)):
            for j in range(len(dense) - 2, settled - 1, -1):
                dense[j] += dense[j + 1].truncate(precision - settled) * slope
        rows = dict(enumerate(dense))
    return _truncated(rows, precision)

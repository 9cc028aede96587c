r"""
The linear conditions that infinitely near points impose on curves.

A curve passes through a point with *virtual multiplicity* `m` if its terms of degree below `m`
vanish there. Its *virtual transform* is then its pull-back divided by `u^m`, and the conditions at
the next point are read from that. All this is linear in the curve, and holds for any integers `m`.
It is Algorithm 2 of Lubbes, *Computing basepoints of linear series in the plane*, in which the
division drops the remainder that the earlier conditions set to zero.

The general curve is expanded once at each proper point. A coefficient of the expansion is a linear
form in the unknowns with values in the field `L` of the point, and is stored as a matrix with one
row for each element of a basis of `L` over `\QQ`. So the blow-ups need only rational matrices, or
matrices modulo a prime, and one orbit gives the conditions at all its conjugates.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from math import comb

from sage.all import QQ, PolynomialRing, matrix

from ..algebra.fields import relative_basis
from ..algebra.primes import Prime
from ..algebra.types import Field, Matrix, Number, Polynomial
from .ambient import Ambient, Exponent
from .conjugates import modulus
from .points import Point

_Expansion = dict[tuple[int, int], Matrix]


def condition_matrix(
    ambient: Ambient, multiplicities: Mapping[Point, int], exponents: Sequence[Exponent]
) -> Matrix:
    """
    Return the conditions over the base field, with a column for each monomial in ``exponents``.

    The keys of ``multiplicities`` come parents first. An orbit of `r` points with multiplicity
    `m` gives `r m (m + 1)/2` rows.
    """
    field = ambient.field()
    rows = []
    for point, blocks in _conditions(ambient, multiplicities, exponents, QQ):
        if field is not QQ:
            descent = matrix(field, _descent(point)).transpose()
            blocks = [descent * block.change_ring(field) for block in blocks]
        rows.extend(blocks)
    return _stack(rows, field, len(exponents))


def modular_conditions(
    ambient: Ambient,
    multiplicities: Mapping[Point, int],
    exponents: Sequence[Exponent],
    prime: Prime,
) -> Matrix:
    """Return :func:`condition_matrix` modulo a prime, or raise ``ZeroDivisionError``."""
    rows = []
    for point, blocks in _conditions(ambient, multiplicities, exponents, prime.residue_field):
        if ambient.field() is not QQ:
            descent = matrix([[prime.reduce(c) for c in row] for row in _descent(point)])
            blocks = [descent.transpose() * block for block in blocks]
        rows.extend(blocks)
    return _stack(rows, prime.residue_field, len(exponents))


def _stack(blocks: Sequence[Matrix], field: Field, columns: int) -> Matrix:
    result = matrix(field, sum(block.nrows() for block in blocks), columns)
    row = 0
    for block in blocks:
        result.set_block(row, 0, block)
        row += block.nrows()
    return result


def _descent(point: Point) -> list[list[Number]]:
    """Return the coordinates over the base field of the rational basis of the point's field."""
    basis = relative_basis(point.embedding())
    return [
        basis.coordinates(power) for power in point.field().gen().powers(point.field().degree())
    ]


def precisions_of(multiplicities: Mapping[Point, int]) -> dict[Point, int]:
    """Return the number of degrees that matter at each point, for it and for those above it."""
    above = dict.fromkeys(multiplicities, 0)
    precisions = {}
    for point in reversed(list(multiplicities)):
        precisions[point] = int(multiplicities[point]) + above[point]
        if point.parent is not None:
            above[point.parent] = max(above[point.parent], precisions[point])
    return precisions


def _conditions(
    ambient: Ambient,
    multiplicities: Mapping[Point, int],
    exponents: Sequence[Exponent],
    ground: Field,
) -> Iterator[tuple[Point, list[Matrix]]]:
    """Yield each point with the coefficients that must vanish there."""
    precisions = precisions_of(multiplicities)
    children: dict[Point | None, list[Point]] = {}
    for point in multiplicities:
        if precisions[point] > 0:
            children.setdefault(point.parent, []).append(point)
    stack: list[tuple[Point, _Expansion]] = [(p, {}) for p in reversed(children.get(None, []))]
    while stack:
        point, terms = stack.pop()
        algebra = _Algebra(point.field(), ground)
        if point.parent is None:
            i, j = ambient.charts[point.chart]
            terms = _expand(point, [(e[i], e[j]) for e in exponents], precisions[point], algebra)
        else:
            terms = _blow_up(terms, point, multiplicities[point.parent], precisions[point], algebra)
        zero = matrix(ground, algebra.degree, len(exponents))
        orders = range(multiplicities[point])
        if orders:
            yield point, [terms.get((k - j, j), zero) for k in orders for j in range(k + 1)]
        stack.extend((child, terms) for child in reversed(children.get(point, [])))


class _Algebra:
    """A number field with its power basis, over the rationals or reduced modulo a prime."""

    def __init__(self, field: Field, ground: Field) -> None:
        self.ground = ground
        self.degree = int(field.degree())
        self.ring = PolynomialRing(ground, "z")
        self.modulus = self.ring([ground(c) for c in modulus(field).list()])

    def element(self, number: Number) -> Polynomial:
        return self.ring([self.ground(c) for c in number.list()])

    def progression(self, first: Polynomial, ratio: Polynomial, length: int) -> list[Polynomial]:
        terms = [first]
        while len(terms) < length:
            terms.append(terms[-1] * ratio % self.modulus)
        return terms

    def powers(self, number: Number, length: int) -> list[Polynomial]:
        return self.progression(self.ring.one(), self.element(number), length)

    def columns(self, elements: Sequence[Polynomial]) -> Matrix:
        entries = [c for element in elements for c in element.padded_list(self.degree)]
        return matrix(self.ground, len(elements), self.degree, entries).transpose()

    def multiplication(self, number: Number) -> Matrix:
        return self.columns(self.progression(self.element(number), self.ring.gen(), self.degree))


def _expand(
    point: Point, exponents: Sequence[tuple[int, int]], precision: int, algebra: _Algebra
) -> _Expansion:
    """Expand the monomials at a proper point."""
    a, b = point.coordinates()
    tops = [max((e[k] for e in exponents), default=0) + 1 for k in (0, 1)]
    a_powers, b_powers = algebra.powers(a, tops[0]), algebra.powers(b, tops[1])
    values: dict[tuple[int, int], list[Number]] = {}
    terms: _Expansion = {}
    for column, (p, q) in enumerate(exponents):
        for i in range(0 if a else p, min(p + 1, precision)):
            for j in range(0 if b else q, min(q + 1, precision - i)):
                if (p - i, q - j) not in values:
                    product = a_powers[p - i] * b_powers[q - j] % algebra.modulus
                    values[p - i, q - j] = product.list()
                if (i, j) not in terms:
                    terms[i, j] = matrix(algebra.ground, algebra.degree, len(exponents))
                block, factor = terms[i, j], algebra.ground(comb(p, i) * comb(q, j))
                for row, value in enumerate(values[p - i, q - j]):
                    block[row, column] = factor * value
    return terms


def _blow_up(
    terms: _Expansion, point: Point, multiplicity: int, precision: int, algebra: _Algebra
) -> _Expansion:
    """Carry an expansion from the parent of ``point``, where it has ``multiplicity``."""
    slope = point.slope()
    terms = {
        (i + j - multiplicity, i if slope is None else j): block
        for (i, j), block in terms.items()
        if 0 <= i + j - multiplicity < precision
    }
    below = point.lift().domain()
    if below.degree() < algebra.degree:
        lift = algebra.columns(algebra.powers(point.lift()(below.gen()), below.degree()))
        terms = {exponent: lift * block for exponent, block in terms.items()}
    if slope:
        terms = _translate(terms, algebra.multiplication(slope), precision)
    return {(i, j): block for (i, j), block in terms.items() if i + j < precision}


def _translate(terms: _Expansion, slope: Matrix, precision: int) -> _Expansion:
    """Substitute `v + c` for `v`, where ``slope`` is the matrix of the product by `c`."""
    columns: dict[int, dict[int, Matrix]] = {}
    for (i, j), block in terms.items():
        columns.setdefault(i, {})[j] = block
    factor = slope[0, 0] if slope.nrows() == 1 else slope
    for i, column in columns.items():
        top = max(column)
        for settled in range(min(top, precision - i)):
            for j in range(top - 1, settled - 1, -1):
                product = factor * column[j + 1]
                column[j] = column[j] + product if j in column else product
    return {(i, j): block for i, column in columns.items() for j, block in column.items()}

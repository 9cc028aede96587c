r"""
From trees to rational functions.

The field of coefficients must be known before anything is expanded. So the roots in the text
are found first, from the inside out, since a radicand may itself hold roots. A root is the
principal one, as everywhere in Sage.
"""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from typing import Any

from sage.all import QQ, ZZ, PolynomialRing, QQbar

from ..algebra.constants import common_field
from ..algebra.types import Number
from ..errors import LimitError, ParseError
from .arithmetic import Arithmetic, Fraction, bits
from .limits import (
    MAX_BITS,
    MAX_FIELD_DEGREE,
    MAX_RADICAND_DIGITS,
    Budget,
    check_bits,
    check_degree,
)
from .syntax import Node, Power, Product, Sum

_DECIMAL = re.compile(r"(-?[0-9]*)\.?([0-9]*)(?:[eE]([-+]?)0*([0-9]+))?")
_NODE = 200  # steps to expand one small sum or product
_Root = tuple[Number, int]  # a radicand, in QQ or QQbar, and an index


class _RootNeeded(Exception):
    """The field does not hold the root ``args[0]`` yet."""


class Expansion:
    """
    Expands trees in a ring with one generator for each of ``names``.

    Any other name is a key of ``constants``, whose values are numbers, or of ``definitions``,
    whose values are trees. ``powers`` lists the nodes that may be roots.
    """

    def __init__(
        self,
        names: Sequence[str],
        constants: Mapping[str, Any],
        definitions: Mapping[str, Node],
        powers: Sequence[Power],
        budget: Budget,
    ) -> None:
        self._index = {name: i for i, name in enumerate(names)}
        self._constants = constants
        self._definitions = definitions
        self._budget = budget
        roots: list[_Root] = []
        while True:
            self._set_field(roots)
            missing = self._missing_roots(powers)
            if not missing:
                break
            roots += missing
            _check_roots(roots)

    def _set_field(self, roots: list[_Root]) -> None:
        self._budget.spend(20_000 * len(roots))
        numbers = [*self._constants.values(), *(QQbar(r) ** QQ((1, n)) for r, n in roots)]
        self.field, numbers = common_field(numbers) if numbers else (QQ, [])
        self._numbers: dict[str, Number] = dict(zip(self._constants, numbers))
        self._roots = dict(zip(roots, numbers[len(self._constants) :]))
        self._expanded: dict[Node, Fraction] = {}
        count = max(len(self._index), 1)
        self._ring = PolynomialRing(self.field, count, [f"v{i}" for i in range(count)])
        self.arithmetic = Arithmetic(self._ring, self._budget)

    def _missing_roots(self, powers: Sequence[Power]) -> list[_Root]:
        missing: dict[_Root, None] = {}
        for power in powers:
            try:
                self.expand(power)
            except _RootNeeded as needed:
                missing[needed.args[0]] = None
                self._budget.spend(200)
        return list(missing)

    def expand(self, node: Node) -> Fraction:
        """Return the value of a tree."""
        if isinstance(node, Sum):
            return self._sum(node.terms)
        if isinstance(node, str) and node not in self._definitions:
            return self._sum([[(node, 1)]])
        if node not in self._expanded:
            self._expanded[node] = (
                self.expand(self._definitions[node]) if isinstance(node, str) else self._power(node)
            )
        return self._expanded[node]

    def _number(self, token: str) -> Number:
        """The value of a constant, or the fraction that a decimal spells."""
        if token not in self._numbers:
            if token.isdigit():
                check_bits(len(token) * 3.3219)
                self._numbers[token] = QQ(ZZ(token, 10))
            else:
                whole, decimals, sign, exponent = _DECIMAL.findall(token)[0]
                check_bits(MAX_BITS + 1 if len(exponent) > 9 else len(whole + decimals) * 3.3219)
                shift = int(sign + (exponent or "0")) - len(decimals)
                scale = self.arithmetic.number_power(QQ(10), shift)
                self._numbers[token] = ZZ(whole + decimals, 10) * scale
        return self._numbers[token]

    def _split(self, product: Product) -> tuple[Number, list[int], Product]:
        """A product as a coefficient, the exponents of a monomial, and the other factors."""
        coefficient = None
        exponents = [0] * self._ring.ngens()
        others: Product = []
        for node, exponent in product:
            if not isinstance(node, str) or node in self._definitions:
                others.append((node, exponent))
            elif node in self._index:
                exponents[self._index[node]] += exponent
            else:
                number = self._number(node)
                if exponent != 1:
                    number = self.arithmetic.number_power(number, exponent)
                if coefficient is None:
                    coefficient = number
                else:
                    coefficient *= number
                if node != "-1" and (coefficient is not number or not node.isdigit()):
                    self._charge(coefficient)
        return QQ.one() if coefficient is None else coefficient, exponents, others

    def _charge(self, number: Number) -> None:
        """Pay for the sum or product that gave ``number``, unless it is a small rational."""
        size = int(number.height().nbits()) if number.parent() is QQ else bits([number])
        if size > 1000 or number.parent() is not QQ:
            self.arithmetic.charge(1, size, number.denominator() != 1)

    def _sum(self, terms: list[Product]) -> Fraction:
        """Monomials, which make up nearly all of a long text, are collected in a dictionary."""
        monomials: dict[tuple[int, ...], Number] = {}
        fractions = []
        self._budget.spend(_NODE)
        for product in terms:
            coefficient, exponents, others = self._split(product)
            if others or min(exponents) < 0:
                fractions.append(self._product(coefficient, exponents, others))
                continue
            check_degree(sum(exponents), 1)
            key = tuple(exponents)
            if key in monomials:
                coefficient += monomials[key]
                self._charge(coefficient)
            monomials[key] = coefficient
        if monomials:
            polynomial = self._ring({key: c for key, c in monomials.items() if c})
            fractions.append(Fraction(polynomial, self.arithmetic.one))
        return self.arithmetic.add(fractions)

    def _product(self, coefficient: Number, exponents: list[int], others: Product) -> Fraction:
        self._budget.spend(_NODE)
        top, bottom = (tuple(max(sign * e, 0) for e in exponents) for sign in (1, -1))
        check_degree(max(sum(top), sum(bottom)), 1)
        value = Fraction(coefficient * self._ring.monomial(*top), self._ring.monomial(*bottom))
        degrees = [sum(top), sum(bottom)]
        factors = []
        for node, exponent in others:
            factors.append((self.expand(node), exponent))
            for side, polynomial in zip((exponent < 0, exponent >= 0), factors[-1][0]):
                degrees[side] += abs(exponent) * max(int(polynomial.degree()), 0)
            check_degree(max(degrees), 2)
        for factor, exponent in factors:
            value = self.arithmetic.multiply(value, self.arithmetic.power(factor, exponent))
        return value

    def _power(self, power: Power) -> Fraction:
        exponent = _constant(self.expand(power.exponent))
        if exponent is None or exponent not in QQ:
            raise ParseError("an exponent must be an integer, not a variable or an irrational")
        exponent = QQ(exponent)
        base = self.expand(power.base)
        if exponent.denominator() != 1:
            root = self._root(_constant(base), exponent)
            base = Fraction(self._ring(root), self.arithmetic.one)
        return self.arithmetic.power(base, int(exponent.numerator()))

    def _root(self, radicand: Number | None, exponent: Number) -> Number:
        if radicand is None:
            raise ParseError(
                "the exponent of a variable must be an integer, and sqrt applies to numbers "
                "only; take the root as a new variable"
            )
        index = exponent.denominator()
        if index > MAX_FIELD_DEGREE:
            raise _field_error()
        if radicand in QQ and QQ(radicand) >= 0 and QQ(radicand).is_nth_power(index):
            return QQ(radicand).nth_root(index)
        if bits([radicand]) > MAX_RADICAND_DIGITS * 3.33:
            raise LimitError(
                f"a number under a root has more than the limit of {MAX_RADICAND_DIGITS} digits; "
                "build the number field yourself and pass its generator in values"
            )
        if radicand not in QQ and not QQbar.has_coerce_map_from(self.field):
            raise ParseError("a root is ambiguous in a number field without a complex embedding")
        key = (QQ(radicand) if radicand in QQ else QQbar(radicand), int(index))
        if key not in self._roots:
            raise _RootNeeded(key)
        return self._roots[key]


def _constant(value: Fraction) -> Number | None:
    is_constant = value.numerator.is_constant() and value.denominator.is_one()
    return value.numerator.constant_coefficient() if is_constant else None


def _field_error() -> LimitError:
    return LimitError(
        f"the roots may generate a field of degree above the limit of {MAX_FIELD_DEGREE}; "
        "build the number field yourself and pass its elements in values"
    )


def _check_roots(roots: Sequence[_Root]) -> None:
    """Bound the degree of the field. Square roots of rationals count modulo squares."""
    classes = [QQ.one()]
    degree = 1
    for radicand, index in roots:
        if index != 2 or radicand.parent() is not QQ:
            degree *= index
        elif not any((radicand * other).is_square() for other in classes):
            classes += [radicand * other for other in classes]
        if degree * len(classes) > MAX_FIELD_DEGREE:
            raise _field_error()

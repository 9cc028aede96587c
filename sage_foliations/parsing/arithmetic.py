r"""
Arithmetic of rational functions that pays before it computes.

A product of polynomials with `s` and `t` terms takes `st` products of coefficients, whose sizes
add. A polynomial of degree `d` with `t` terms in `n` variables has a `k`-th power with at most
`\min(\binom{k+t-1}{t-1}, \binom{kd+n}{n})` terms. These bounds are charged to the budget first.

Fractions are not reduced: a factor that was typed stays, and the caller may report it.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import comb, log2
from typing import NamedTuple

from sage.all import QQ, ZZ

from ..algebra.types import Number, Polynomial, Ring
from ..errors import ParseError
from .limits import MAX_BITS, Budget, check_bits, check_degree

_CALL = 100  # steps for the bookkeeping of one operation
_INSPECTION = 60  # steps to measure one coefficient
_DIFFERENTIALS = 2  # by how much differentials can raise a degree on the way


class Fraction(NamedTuple):
    """A quotient of polynomials. A constant denominator is 1."""

    numerator: Polynomial
    denominator: Polynomial


def division_by_zero() -> ParseError:
    return ParseError("division by zero: a denominator vanishes identically; check it")


def _rationals(numbers: Sequence[Number]) -> Sequence[Number]:
    if not numbers or numbers[0].parent() is QQ:
        return numbers
    return [coordinate for number in numbers for coordinate in number.list()]


def bits(numbers: Sequence[Number]) -> int:
    """The size of the largest numerator or denominator in some numbers of one field."""
    return int(max([rational.height() for rational in _rationals(numbers)], default=ZZ(0)).nbits())


def _common_bits(polynomial: Polynomial) -> int:
    """The size of the coefficients over a common denominator, which their sums can reach."""
    coefficients = _rationals(polynomial.coefficients())
    common = ZZ(1)
    for denominator in {coefficient.denominator() for coefficient in coefficients}:
        common = common.lcm(denominator)
        check_bits(common.nbits())
    return bits(coefficients) + int(common.nbits()) - 1


class Arithmetic:
    """Sums, products and powers in the fraction field of ``ring``, within ``budget``."""

    def __init__(self, ring: Ring, budget: Budget) -> None:
        self.ring = ring
        self.budget = budget
        self.one = ring.one()
        field = ring.base_ring()
        self._weight = (1 if field is QQ else 2 * field.degree() ** 2) * (1 + ring.ngens() / 50)
        self._growth = 0 if field is QQ else bits(field.polynomial().list()) / field.degree()

    def charge(self, products: float, size: float, fractions: bool = True) -> None:
        """Pay for products of coefficients that give ``size`` bits. Fractions need a gcd."""
        check_bits(size)
        words = size / 64
        each = 1 + words / 8 + words**1.5 / 40
        self.budget.spend(products * self._weight * each * (6 if fractions else 1))

    def number_power(self, number: Number, exponent: int) -> Number:
        if not number and exponent < 0:
            raise division_by_zero()
        if not number or number in (1, -1):
            return number ** (exponent and 2 + exponent % 2)
        check_bits(abs(exponent) // 2)
        if number.parent() is QQ:
            size = float(log2(int(number.height())))
        else:
            size = (bits([number]) + self._growth) * (
                number.parent().degree() if exponent < 0 else 1
            )
        self.charge(1, size * abs(exponent), fractions=False)
        return number**exponent

    def times(self, f: Polynomial, g: Polynomial) -> Polynomial:
        if f.is_one() or g.is_one() or not f or not g:
            return f * g
        check_degree(f.degree() + g.degree(), _DIFFERENTIALS)
        s, t = int(f.number_of_terms()), int(g.number_of_terms())
        if any(count == 1 and h.lc() in (1, -1) for count, h in ((s, f), (t, g))):
            self.budget.spend(_CALL + 2 * (s + t) * self._weight)
            return f * g
        self.budget.spend(3 * _CALL + (s + t) * (_INSPECTION + self._weight))
        if min(s, t) == 1:
            self.charge(s * t, bits(f.coefficients()) + bits(g.coefficients()), fractions=False)
        else:
            self.charge(s * t, _common_bits(f) + _common_bits(g), _has_fractions(f, g))
        return f * g

    def _power(self, f: Polynomial, k: int) -> Polynomial:
        if k == 1:
            return f
        if f.is_constant():
            return self.ring(self.number_power(f.constant_coefficient(), k))
        degree, t, n = int(f.degree()), int(f.number_of_terms()), len(f.variables())
        check_degree(degree * k, _DIFFERENTIALS)
        size = k * (_common_bits(f) - 1 + log2(t) + self._growth)
        if t <= 2:
            products = 4 * k * t
        else:
            sparse = comb(k + t - 1, t) if t < 100 or k < 10 else MAX_BITS**2
            dense = comb(k * degree + n, n) * k // (n + 1)
            products = t * min(sparse, dense, MAX_BITS**2)
        self.budget.spend(3 * _CALL + t * _INSPECTION)
        self.charge(products, size, _has_fractions(f))
        return f**k

    def fraction(self, numerator: Polynomial, denominator: Polynomial) -> Fraction:
        if not denominator:
            raise division_by_zero()
        if denominator.is_one() or not denominator.is_constant():
            return Fraction(numerator, denominator)
        inverse = self.number_power(denominator.constant_coefficient(), -1)
        return Fraction(self.times(numerator, self.ring(inverse)), self.one)

    def power(self, a: Fraction, exponent: int) -> Fraction:
        top, bottom = a if exponent >= 0 else self.fraction(a.denominator, a.numerator)
        return Fraction(self._power(top, abs(exponent)), self._power(bottom, abs(exponent)))

    def multiply(self, a: Fraction, b: Fraction) -> Fraction:
        return Fraction(self.times(a[0], b[0]), self.times(a[1], b[1]))

    def over_common_denominator(
        self, a: Fraction, b: Fraction
    ) -> tuple[Polynomial, Polynomial, Polynomial]:
        """The two numerators, and the denominator."""
        if a.denominator == b.denominator:
            return a.numerator, b.numerator, a.denominator
        f, g = self._cofactors(a.denominator, b.denominator)
        return self.times(a[0], g), self.times(b[0], f), self.times(a[1], g)

    def _cofactors(self, f: Polynomial, g: Polynomial) -> tuple[Polynomial, Polynomial]:
        """Divide by the gcd where that is cheap. Any common divisor gives a correct sum."""
        if f.is_one() or g.is_one():
            return f, g
        s, t = int(f.number_of_terms()), int(g.number_of_terms())
        self.budget.spend(_CALL + 10 * (s + t) * self._weight)
        if min(s, t) == 1:
            exponents = f.exponents() + g.exponents()
            divisor = self.ring.monomial(*(min(column) for column in zip(*exponents)))
        elif s * t * self._weight <= 2000 and f.degree() + g.degree() <= 60:
            self.charge(20 * s * t, bits(f.coefficients() + g.coefficients()))
            divisor = f.gcd(g)
        else:
            return f, g
        return (f, g) if divisor.is_constant() else (f // divisor, g // divisor)

    def add(self, fractions: list[Fraction]) -> Fraction:
        """Add in a balanced tree, so that a long sum costs little more than its length."""
        if len(fractions) == 1:
            return fractions[0]
        half = len(fractions) // 2
        f, g, denominator = self.over_common_denominator(
            self.add(fractions[:half]), self.add(fractions[half:])
        )
        self.budget.spend(int(f.number_of_terms() + g.number_of_terms()) * self._weight)
        if f.number_of_terms() == 1 == g.number_of_terms():
            self.charge(1, max(bits([f.lc()]), bits([g.lc()])))
        return Fraction(f + g, denominator)


def _has_fractions(*polynomials: Polynomial) -> bool:
    return any(c.denominator() != 1 for f in polynomials for c in f.coefficients())

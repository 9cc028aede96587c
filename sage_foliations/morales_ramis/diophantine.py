r"""
All solutions of `\sum 1/(\lambda_i - k) = c` in the Morales-Ramis table.

Up to a common factor the numbers `\lambda - k` are the integers `x = u^2 - e^2`, where `u \ge 0` runs
over a few residue classes. Finitely many are negative, and their multisets are tried one by one.
With `n` positive terms left and a remainder `r`, the least lies between `1/r` and `n/r`, so the
search is finite.

Nearly all the work is in the last two terms, where `x` runs over a long range and
`y = 1/(r - 1/x)` must be in the table. Then `y + e^2` is a square, so it is one modulo every small
prime, and that depends only on the residues of `r` and `u`. A sieve on bit masks thus discards all
but a few values of `x`, thousands at a time.
"""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterator
from functools import lru_cache
from itertools import combinations_with_replacement
from math import gcd, isqrt

from sage.all import QQ, lcm

from ..algebra.types import Number
from ..polar.spectrum import exponent_classes
from .budget import Budget

_Tuple = tuple[int, ...]

_SIEVE_PRIMES = (7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53, 59, 61, 67, 71, 73, 79, 83)
_BLOCK = 1 << 14  # the number of terms in one pass of the sieve
_SHORT = 24  # a range this short is not worth sieving


class Terms:
    r"""The increasing sequence of the integers ``scale`` `\cdot (\lambda - k)`, for `\lambda` in the table."""

    def __init__(self, k: int) -> None:
        roots = [2 * abs(k) * tau for tau in exponent_classes(k)]
        stretch = int(lcm(root.denominator() for root in roots))
        self.k = k
        self.scale = 8 * stretch**2
        self._modulus = 2 * abs(k) * stretch
        self._residues = [int(root * stretch) for root in roots]
        self._offset = ((k + 2) * stretch) ** 2
        self._masks: dict[tuple[int, int], int] = {}

    def __getitem__(self, index: int) -> int:
        turns, place = divmod(index, len(self._residues))
        return (self._modulus * turns + self._residues[place]) ** 2 - self._offset

    def count(self, bound: int) -> int:
        """Return the number of terms that are at most ``bound``."""
        if bound + self._offset < 0:
            return 0
        turns, rest = divmod(isqrt(bound + self._offset), self._modulus)
        return turns * len(self._residues) + bisect_right(self._residues, rest)

    def __contains__(self, x: int) -> bool:
        return self.count(x) > self.count(x - 1)

    def eigenvalue(self, x: int) -> Number:
        """Return the eigenvalue that the term ``x`` stands for."""
        return self.k + QQ((x, self.scale))

    def sieve(self, a: int, b: int, start: int, stop: int) -> Iterator[int]:
        """Yield the indices, in a range of one block at most, that may begin a pair with sum ``a/b``."""
        alive = (1 << (stop - start)) - 1
        for prime in _SIEVE_PRIMES:
            if b % prime:
                mask = self._mask(prime, a * pow(b, -1, prime) % prime)
                alive &= mask >> start % (prime * len(self._residues))
                if not alive & (alive - 1):
                    break
        while alive:
            bit = alive.bit_length() - 1
            alive ^= 1 << bit
            yield start + bit

    def _mask(self, prime: int, r: int) -> int:
        """Return the bits of the indices at which `x/(rx - 1) + e^2` can be a square."""
        if (prime, r) not in self._masks:
            squares = {n * n % prime for n in range(prime)}
            period, mask = prime * len(self._residues), 0
            for index in range(period):
                x = self[index]
                d = r * x - 1
                mask |= ((x + self._offset * d) * d % prime in squares) << index
            length = period
            while length < _BLOCK + period:
                mask |= mask << length
                length *= 2
            self._masks[prime, r] = mask
        return self._masks[prime, r]


@lru_cache(maxsize=16)
def terms_of(k: int) -> Terms:
    """Return the terms of the table of degree ``k``."""
    return Terms(k)


def solve_relation(k: int, p: int, c: Number, budget: Budget) -> Iterator[tuple[Number, ...]]:
    r"""Yield the sorted ``p``-tuples of the table with `\sum 1/(\lambda - k) = c`."""
    terms = terms_of(k)
    negative = [terms[index] for index in range(terms.count(-1))]
    for size in range(p if negative else 0, -1, -1):
        for chosen in combinations_with_replacement(negative, size):
            budget.spend(1 + size)
            rest = QQ(c) / terms.scale - sum(QQ((1, x)) for x in chosen)
            for positive in _positive_terms(terms, p - size, rest, budget):
                yield tuple(terms.eigenvalue(x) for x in chosen + positive)


def _positive_terms(terms: Terms, n: int, total: Number, budget: Budget) -> Iterator[_Tuple]:
    """Yield the sorted ``n``-tuples of positive terms whose inverses add up to ``total``."""
    a, b = int(total.numerator()), int(total.denominator())
    if n == a == 0:
        yield ()
    elif n == a == 1 and b in terms:
        yield (b,)
    if n < 2 or a <= 0:
        return
    stack: list[tuple[_Tuple, int, int, int, int]] = [((), n, a, b, terms.count(b // a))]
    while stack:
        chosen, n, a, b, index = stack.pop()
        stop = terms.count(n * b // a)
        if index >= stop:
            continue
        if n == 2:
            for pair in _pairs(terms, a, b, range(index, stop), budget):
                yield chosen + pair
            continue
        budget.spend(1 + (b.bit_length() + len(chosen)) // 256)
        x = terms[index]
        common = gcd(a * x - b, b * x)
        c, d = (a * x - b) // common, b * x // common
        stack.append((chosen, n, a, b, index + 1))
        stack.append(((*chosen, x), n - 1, c, d, max(index, terms.count(d // c))))


def _pairs(terms: Terms, a: int, b: int, indices: range, budget: Budget) -> Iterator[_Tuple]:
    """Yield the pairs of terms whose inverses add up to ``a/b``, the first at one of the ``indices``."""
    for first in indices[::_BLOCK]:
        last = min(first + _BLOCK, indices.stop)
        short = last - first <= _SHORT
        budget.spend(1 if short else 3 + (last - first) // 2048 + b.bit_length() // 256)
        for index in range(first, last) if short else terms.sieve(a, b, first, last):
            x = terms[index]
            y, remainder = divmod(b * x, a * x - b)
            if not remainder and y in terms:
                yield x, y

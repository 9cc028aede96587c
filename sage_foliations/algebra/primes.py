r"""
Primes of degree one in a number field.

Such a prime is a rational prime `p` with a simple root modulo `p` of the defining polynomial.
Sending the generator to that root is the reduction map of a discrete valuation ring of the field,
whose residue field is `\GF{p}`.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache

from sage.all import GF, QQ, ZZ, PolynomialRing

from ..errors import InputError
from .types import Field, Number, Polynomial


@dataclass(frozen=True)
class Prime:
    r"""
    The prime of ``field`` above ``p`` at which the generator reduces to ``root`` (0 for ``QQ``).

    Reducing a number with `p` in a denominator raises ``ZeroDivisionError``.

    EXAMPLES::

        sage: from sage_foliations.algebra.primes import primes_of
        sage: K.<i> = QuadraticField(-1)
        sage: prime = next(primes_of(K, 7)); prime.p, prime.reduce(i + 1/2)
        (13, 12)
    """

    field: Field
    p: int
    root: int = 0

    def __post_init__(self) -> None:
        if not ZZ(self.p).is_prime():
            raise InputError(f"{self.p} is not a prime")
        if self.root not in _simple_roots(self.field, self.p):
            raise InputError(f"{self.root} is not a simple root of the field modulo {self.p}")

    @property
    def residue_field(self) -> Field:
        """The field with `p` elements."""
        return GF(self.p)

    def residue(self, number: Number) -> int:
        """Return the reduction of ``number`` as a Python integer."""
        value = 0
        for coordinate in reversed(self.field(number).list()):
            value = (value * self.root + int(coordinate % self.p)) % self.p
        return value

    def reduce(self, number: Number) -> Number:
        """Return the reduction of ``number``."""
        return self.residue_field(self.residue(number))

    def residues(self, polynomial: Polynomial) -> dict[tuple[int, ...], int]:
        """Return the nonzero terms of the reduction of a multivariate ``polynomial``."""
        if self.field is QQ:
            p = ZZ(self.p)
            terms = ((tuple(e), int(c % p)) for e, c in polynomial.dict().items())
        else:
            terms = ((tuple(e), self.residue(c)) for e, c in polynomial.dict().items())
        return {e: c for e, c in terms if c}

    def evaluate(self, polynomial: Polynomial, point: Sequence[int]) -> Number:
        """Return the value of the reduction of a polynomial in two variables."""
        x, y = map(int, point)
        terms = self.residues(polynomial).items()
        return self.residue_field(
            sum(c * pow(x, i, self.p) * pow(y, j, self.p) for (i, j), c in terms)
        )

    def reduce_polynomial(self, polynomial: Polynomial) -> Polynomial:
        """Return the reduction of a polynomial in one or several variables."""
        ring = PolynomialRing(self.residue_field, polynomial.parent().variable_names())
        return ring({e: self.residue(c) for e, c in polynomial.dict().items()})


@lru_cache(maxsize=256)
def _simple_roots(field: Field, p: int) -> list[int]:
    if field is QQ:
        return [0]
    defining = field.polynomial().monic()
    if defining.denominator() % p == 0:
        return []
    roots = (ZZ(root.lift()) for root in defining.numerator().__pari__().polrootsmod(p))
    return sorted(int(root) for root in roots if defining.derivative()(root) % p)


def primes_of(field: Field, start: int, integral: Iterable[Polynomial] = ()) -> Iterator[Prime]:
    """
    Yield one prime of degree one above each rational prime from ``start`` up that has one.

    Primes that divide a denominator of the polynomials ``integral`` are skipped.
    """
    denominators = {q.denominator() for f in integral for c in f.coefficients() for q in c.list()}
    p = ZZ(start - 1)
    while True:
        p = p.next_prime()
        if all(denominator % p for denominator in denominators):
            for root in _simple_roots(field, int(p))[:1]:
                yield Prime(field, int(p), root)

r"""
Numbers from their residues: Chinese remainders and rational reconstruction.

Over a number field, the residues modulo primes of degree one describe a lattice of pairs
`(a, d)` with `a \equiv d\,c`, and a small number `c` shows as a very short vector. The result is a
guess, which the caller must check exactly.
"""

from __future__ import annotations

from collections.abc import Sequence

from sage.all import QQ, ZZ, matrix

from .primes import Prime
from .types import Field, Number

#: A lattice vector is believed if its volume is this many times less than chance would give.
_MARGIN = 2**8


class Lift:
    r"""
    A list of elements of ``field``, known modulo more and more primes.

    EXAMPLES::

        sage: from sage_foliations.algebra.primes import primes_of
        sage: from sage_foliations.algebra.reconstruction import Lift
        sage: K.<i> = QuadraticField(-1); primes = primes_of(K, 10^6)
        sage: lift = Lift(K, 1)
        sage: for prime in (next(primes), next(primes)):
        ....:     lift.add(prime, [prime.residue(22/7 - 5*i)])
        sage: lift.guess()
        [-5*i + 22/7]
    """

    def __init__(self, field: Field, length: int) -> None:
        self._field = field
        self._modulus = 1
        self._root = 0
        self._residues = [0] * length

    def add(self, prime: Prime, residues: Sequence[int]) -> None:
        """Take in the residues modulo one more prime, above a new rational prime."""
        p, modulus = prime.p, self._modulus
        inverse = pow(modulus, -1, p)
        self._root, *self._residues = (
            old + (new - old) * inverse % p * modulus
            for old, new in zip([self._root, *self._residues], [prime.root, *residues])
        )
        self._modulus *= p

    def guess(self) -> list[Number] | None:
        """Return small numbers with these residues, or ``None`` if more primes are needed."""
        numbers = []
        for residue in self._residues:
            number = self._reconstruct(residue) if residue else self._field.zero()
            if number is None:
                return None
            numbers.append(number)
        return numbers

    def _reconstruct(self, residue: int) -> Number | None:
        modulus = self._modulus
        if self._field is QQ:
            try:
                return ZZ(residue).rational_reconstruction(ZZ(modulus))
            except (ArithmeticError, ValueError):
                return None
        n = int(self._field.degree())
        lattice = matrix.identity(ZZ, n + 1)
        lattice.set_column(
            0, [modulus, *(-pow(self._root, i, modulus) for i in range(1, n)), residue]
        )
        *coordinates, denominator = shortest = lattice.LLL()[0]
        if not denominator or max(map(abs, shortest)) ** (n + 1) * _MARGIN * 2**n > modulus:
            return None
        return self._field([c / denominator for c in coordinates])

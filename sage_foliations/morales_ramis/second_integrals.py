r"""
The search for first integrals that are polynomial in the momenta.

For each degree `m` in the momenta and each weight, the integrals are the kernel of a matrix. An
integral is known by its top terms, up to integrals of lower degree. So we keep those whose top
terms are not already those of a polynomial in the Hamiltonian and the integrals kept before.
"""

from __future__ import annotations

from collections.abc import Iterator

from sage.all import gcd, matrix

from ..algebra.types import Polynomial, RationalFunction
from ..errors import LimitError
from ..polar.angular import Potential
from ..polar.brackets import MAX_UNKNOWNS, Ansatz, count_unknowns, phase_ring

_DEFAULT_DEGREE = 6
_DEFAULT_UNKNOWNS = 600


def default_degree(potential: Potential) -> int:
    """Return the degree in the momenta up to which a search goes by default."""
    degrees = range(2, _DEFAULT_DEGREE + 1)
    return max((m for m in degrees if count_unknowns(potential, m) <= _DEFAULT_UNKNOWNS), default=2)


def check_degree(potential: Potential, max_degree: int) -> None:
    """Refuse a search whose matrices would be too large."""
    if max_degree > MAX_UNKNOWNS or count_unknowns(potential, max_degree) > MAX_UNKNOWNS:
        raise LimitError(
            f"integrals of degree {max_degree} need more than {MAX_UNKNOWNS} unknowns; "
            "lower max_degree"
        )


def _products(tops: list[tuple[int, int, Polynomial]], m: int, l: int) -> Iterator[Polynomial]:
    """Yield the products of known top terms, given with their degrees, that have the degrees ``(m, l)``."""
    for i, (n, d, top) in enumerate(tops):
        if (n, d) == (m, l):
            yield top
        elif n < m and d <= l:
            yield from (top * rest for rest in _products(tops[i:], m - n, l - d))


def _is_new(top: Polynomial, known: list[Polynomial]) -> bool:
    monomials = sorted({e for f in (top, *known) for e in f.exponents()})
    rows = matrix(top.base_ring(), [[f[e] for e in monomials] for f in (*known, top)])
    return rows.rank() > rows[: len(known)].rank()


class Generators:
    """Integrals that, with the Hamiltonian, generate all of them. Ask for the degrees 1, 2, ... in turn."""

    def __init__(self, potential: Potential) -> None:
        p1, p2 = phase_ring(potential.ring).gens()[2:]
        self._potential = potential
        self._tops = [(2, 0, p1**2 + p2**2)]

    def of_degree(self, m: int) -> Iterator[RationalFunction]:
        """Yield the generators of degree ``m`` in the momenta."""
        for l in range(m + 1):
            ansatz = Ansatz(self._potential, m, l)
            if ansatz.modular_nullity() == ansatz.trivial_solutions():
                continue
            known = list(_products(self._tops, m, l))
            for row in ansatz.solutions().rows():
                top = sum(c * h for c, (j, h) in zip(row, ansatz.terms) if j == 0)
                if top and _is_new(top, known):
                    known.append(top)
                    self._tops.append((m, l, top))
                    yield ansatz.function(row / gcd([q for c in row for q in c.list()]))

r"""
The linear equations of the first integrals that are polynomial in the momenta.

Let `V = f/g` have degree `k`. A first integral splits into parts that are even or odd in the
momenta, and homogeneous when `q` has the weight 2 and `p` the weight `k`. The terms of top degree
`m` in `p` commute with the kinetic energy, so they are a polynomial in `p_1`, `p_2` and
`q_1p_2 - q_2p_1`, of some degree `l \le m` in `q`. The part `I_j` of degree `m - 2j` in `p` satisfies

.. MATH:: p \cdot \partial_q I_{j+1} = \nabla V \cdot \partial_p I_j.

Since `p \cdot \partial_q` raises the order of a pole by exactly one, `g^j I_j` is a polynomial, of
degree `l + j \deg f` in `q`. So for each pair `(m, l)` the integrals are the kernel of one matrix,
and no integral that is polynomial in `p` and rational in `q` is missed.
"""

from __future__ import annotations

from collections.abc import Sequence

from sage.all import PolynomialRing, matrix

from ..algebra.primes import primes_of
from ..algebra.types import Matrix, Polynomial, RationalFunction, Ring
from .angular import Potential

#: The most unknowns in one system.
MAX_UNKNOWNS = 4000


def phase_ring(ring: Ring) -> Ring:
    """Return the ring of the positions and the momenta."""
    names = list(ring.variable_names())
    momenta = ["p1", "p2"] if names == ["q1", "q2"] else [f"p_{name}" for name in names]
    while set(momenta) & set(names):
        momenta = [f"p{name}" for name in momenta]
    return PolynomialRing(ring.base_ring(), names + momenta)


def in_phase_space(potential: Potential) -> tuple[Polynomial, Polynomial]:
    """Return the numerator and the denominator of the potential in the ring of phase space."""
    ring = phase_ring(potential.ring)
    f, g = (
        ring({(*e, 0, 0): c for e, c in h.dict().items()})
        for h in (potential.numerator, potential.denominator)
    )
    return f, g


def as_fraction(function: RationalFunction) -> tuple[Polynomial, Polynomial]:
    """Return a polynomial or a fraction as a quotient of two polynomials."""
    if function.parent().is_field():
        return function.numerator(), function.denominator()
    return function, function.parent().one()


def _gradient(numerator: Polynomial, denominator: Polynomial) -> list[Polynomial]:
    """Return the gradient of a fraction, times the square of its denominator."""
    return [
        numerator.derivative(x) * denominator - numerator * denominator.derivative(x)
        for x in numerator.parent().gens()
    ]


def is_second_integral(potential: Potential, above: Polynomial, below: Polynomial) -> bool:
    """Tell whether a fraction commutes with the Hamiltonian, and is functionally independent of it."""
    f, g = in_phase_space(potential)
    p1, p2 = f.parent().gens()[2:]
    dH, dI = _gradient((p1**2 + p2**2) * g + 2 * f, g), _gradient(above, below)
    if dH[0] * dI[2] + dH[1] * dI[3] != dH[2] * dI[0] + dH[3] * dI[1]:
        return False
    return any(dH[i] * dI[2] != dH[2] * dI[i] for i in (3, 0, 1))


def count_unknowns(potential: Potential, m: int) -> int:
    """Return the size of the largest system for the degree ``m`` in the momenta."""
    degree = max(potential.numerator.degree(), 0)
    return sum((m - 2 * j + 1) * (m + j * degree + 1) for j in range(m // 2 + 1))


class Ansatz:
    """The general function whose top terms have degree ``m`` in the momenta and ``l`` in the positions."""

    def __init__(self, potential: Potential, m: int, l: int) -> None:
        self.k, self.m, self.l = potential.k, m, l
        self.f, self.g = in_phase_space(potential)
        self.ring = self.f.parent()
        q1, q2, p1, p2 = self.ring.gens()
        top = (q1 * p2 - q2 * p1) ** l
        #: The pairs (j, term), which stand for term/g^j. The top terms come first.
        self.terms = [(0, top * p1 ** (m - l - a) * p2**a) for a in range(m - l + 1)]
        for j in range(1, m // 2 + 1 if self.f else 1):
            n, d = m - 2 * j, l + j * self.f.degree()
            exponents = ((d - b, b, n - a, a) for a in range(n + 1) for b in range(d + 1))
            self.terms += [(j, self.ring({e: 1})) for e in exponents]

    def _matrix(self, f: Polynomial, g: Polynomial, terms: list[tuple[int, Polynomial]]) -> Matrix:
        """Return the matrix of the bracket with the Hamiltonian, with a column for each term."""
        q1, q2, p1, p2 = f.parent().gens()
        force = _gradient(f, g)
        drift = p1 * g.derivative(q1) + p2 * g.derivative(q2)
        rows: dict[tuple[int, ...], int] = {}
        entries = {}
        for column, (j, h) in enumerate(terms):
            # The two parts have different degrees in p, and each its own power of g below it.
            kinetic = g * (p1 * h.derivative(q1) + p2 * h.derivative(q2)) - j * drift * h
            bracket = kinetic - force[0] * h.derivative(p1) - force[1] * h.derivative(p2)
            for e, c in bracket.dict().items():
                entries[rows.setdefault(e, len(rows)), column] = c
        return matrix(f.base_ring(), len(rows), len(terms), entries, sparse=False)

    def trivial_solutions(self) -> int:
        """Return the number of powers of the Hamiltonian that fit the ansatz."""
        if self.m % 2:
            return 0
        steps = range(self.m // 2 + 1 if self.f else 1)
        return sum(self.l + j * self.k == 0 for j in steps)

    def modular_nullity(self) -> int:
        """Return an upper bound for the dimension of the solutions, from a rank modulo a prime."""
        prime = next(primes_of(self.ring.base_ring(), 2**22, [self.f, self.g]))
        ring = self.ring.change_ring(prime.residue_field)
        f, g = (ring(prime.residues(h)) for h in (self.f, self.g))
        terms = [(j, ring(prime.residues(h))) for j, h in self.terms]
        return len(terms) - int(self._matrix(f, g, terms).rank())

    def solutions(self) -> Matrix:
        """Return the echelon basis of the solutions, as rows of coefficients of the terms."""
        return self._matrix(self.f, self.g, self.terms).right_kernel().basis_matrix()

    def function(self, coefficients: Sequence[Polynomial]) -> RationalFunction:
        """Return the combination of the terms with these coefficients."""
        last = self.terms[-1][0]
        parts = [self.ring.zero()] * (last + 1)
        for c, (j, h) in zip(coefficients, self.terms):
            parts[j] += c * h
        numerator = sum(part * self.g ** (last - j) for j, part in enumerate(parts))
        return numerator if self.g.is_one() else numerator / self.g**last


def has_only_trivial_integrals(potential: Potential, m: int) -> bool:
    """Tell whether the systems for the degree ``m`` are solved only by polynomials in `H`."""
    return all(
        ansatz.modular_nullity() == ansatz.trivial_solutions()
        or ansatz.solutions().nrows() == ansatz.trivial_solutions()
        for ansatz in (Ansatz(potential, m, l) for l in range(m + 1))
    )

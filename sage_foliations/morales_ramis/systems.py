r"""
The potentials of one stratum that have given eigenvalues.

Let `\delta = w\,d/dw`, `D = \prod B_m`, and let the monic polynomial `N_\lambda` vanish at the
Darboux points with eigenvalue `\lambda`. With `N = k_\infty \prod N_\lambda`, the function
`zF'/F = N/D` and its inverse both have known partial fractions:

.. MATH::

    \frac{N}{D} = k_0 + 2\sum_m m \frac{\delta B_m}{B_m}, \qquad
    \frac{D}{N} = \frac{1}{k_0} - 2\sum_\lambda \frac{\delta N_\lambda}{(\lambda - k) N_\lambda}.

These equations are homogeneous if the coefficient of `w^{n-j}` in a monic polynomial of degree `n`
has the weight `j`. We keep that symmetry, the rotation, until the Gröbner basis is known: it
stops the growth of coefficients, and it makes the solutions a projective scheme over the integers.
Such a scheme is empty over `\QQ` if it is empty modulo one prime, which is a proof.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from itertools import combinations

from sage.all import GF, QQ, multinomial, prod

from ..algebra.primes import primes_of
from ..algebra.types import Number, Polynomial, Ring
from ..polar.spectrum import rigid_period
from .budget import Budget
from .ideals import (
    basis,
    dimension,
    saturation,
    weighted_ring,
)
from .models import Model, canonical
from .slices import Piece, slices
from .strata import Stratum

#: A system with no more solutions than this is solved at once.
_SMALL = 20
#: With more solutions than this, it pays to remove degenerate ones before the decomposition.
_LARGE = 110


def _delta(f: Polynomial) -> Polynomial:
    return f.derivative().shift(1)


def _partial_fractions(factors: Mapping[Number, Polynomial]) -> Polynomial:
    r"""Return the numerator of `\sum c\,\delta f/f` over the items `(c, f)`."""
    return sum(
        c * _delta(f) * prod(g for other, g in factors.items() if other != c)
        for c, f in factors.items()
    )


def _generic_polynomials(degrees: list[int]) -> list[Polynomial]:
    """Return monic polynomials with unknown coefficients, ordered so that heavy ones are solved for."""
    unknowns = [(j, n, i) for i, n in enumerate(degrees) for j in range(1, n + 1)]
    unknowns.sort(reverse=True)
    names = [f"c{i}_{j}" for j, _, i in unknowns]
    ring = weighted_ring(names, [j for j, _, _ in unknowns])
    gens = ring.gens_dict()
    return [
        ring["w"]([*(gens[f"c{i}_{j}"] for j in range(n, 0, -1)), 1]) for i, n in enumerate(degrees)
    ]


class _System:
    r"""The unknown polynomials, as ``B[m]`` and ``darboux[1/(lambda - k)]``, and their equations."""

    def __init__(self, k: int, stratum: Stratum, eigenvalues: tuple[Number, ...]) -> None:
        self.k, self.stratum, self.eigenvalues = k, stratum, eigenvalues
        orders, residues = Counter(stratum.orders), Counter(~(x - k) for x in eigenvalues)
        unknown = _generic_polynomials([*orders.values(), *residues.values()])
        self.B = dict(zip(orders, unknown))
        self.darboux = dict(zip(residues, unknown[len(orders) :]))
        self.ring: Ring = unknown[0].base_ring()
        self.D = prod(self.B.values())
        self.N = stratum.kinf * prod(self.darboux.values())

    def table_equations(self) -> list[Polynomial]:
        """The potential lies in the stratum and has the eigenvalues."""
        k0, kinf = self.stratum.k0, self.stratum.kinf
        direct = k0 * self.D + 2 * _partial_fractions(self.B) - self.N
        inverse = self.N * QQ((1, k0)) - 2 * kinf * _partial_fractions(self.darboux) - self.D
        return direct.list() + inverse.list()

    def jordan_equations(self) -> list[Polynomial]:
        """The Hessian matrices at the isotropic Darboux points are diagonalisable."""
        ends = [(self.stratum.k0, 2 - self.k, 1), (self.stratum.kinf, self.k - 2, -2)]
        return [
            self.N.list()[j] - exponent * self.D.list()[j]
            for exponent, darboux, j in ends
            if exponent == darboux and self.k != 1
        ]

    def second_order_equations(self) -> list[Polynomial]:
        r"""
        The third normal derivative vanishes at the Darboux points with a rigid eigenvalue.

        That is, the expansion of `D/N` there, in powers of `\log w`, has no constant term.
        """
        equations = []
        for r, f in self.darboux.items():
            if rigid_period(self.k, self.k + ~r):
                others = {s: g for s, g in self.darboux.items() if s != r}
                product = prod(others.values(), f.parent().one())
                regular = product * QQ((1, self.stratum.k0)) - 2 * _partial_fractions(others)
                constant = f.derivative() * regular - r * _delta(f).derivative() * product
                equations += (constant % f).list()
        return equations

    def collisions(self) -> list[Polynomial]:
        """
        Return polynomials that vanish where roots collide or reach 0.

        By the two partial fractions, roots collide only where residues with sum zero meet.
        """
        return [f[0] for f in self.darboux.values()] + [
            f.sylvester_matrix(g).determinant()
            for factors in (self.B, self.darboux)
            if _has_zero_sum({c: f.degree() for c, f in factors.items()})
            for (a, f), (b, g) in combinations(factors.items(), 2)
            if a * b < 0
        ]

    def model(self, piece: Piece) -> Model:
        """Return the potentials on a piece of the solutions."""
        ring = piece.images[0].parent()["w"]
        B = {m: ring([piece.restrict(c) for c in f]) for m, f in self.B.items()}
        above, below = (
            ring(prod(f ** abs(m) for m, f in B.items() if m * sign > 0)) for sign in (1, -1)
        )
        return Model(
            self.stratum,
            self.eigenvalues,
            tuple(above),
            tuple(below),
            piece.relations,
            tuple(piece.restrict(f) for f in self.collisions()) if piece.dimension() else (),
        )


def _has_zero_sum(multiset: Mapping[Number, int]) -> bool:
    """Tell whether a nonempty part of a multiset adds up to zero."""
    sums: set[Number] = set()
    for value, copies in multiset.items():
        sums |= {total + n * value for total in sums | {0} for n in range(1, copies + 1)}
    return 0 in sums


def _is_empty_modulo_a_prime(ring: Ring, equations: list[Polynomial]) -> bool:
    """Tell whether homogeneous equations have only the zero solution modulo a prime."""
    field = GF(next(primes_of(QQ, 32003, equations)).p)
    reduced = ring.change_ring(field)
    return dimension(reduced, basis((reduced(f.dict()) for f in equations), "slimgb")) <= 0


def _expected_solutions(stratum: Stratum, eigenvalues: tuple[Number, ...]) -> int:
    """Estimate the number of solutions up to rotation, by the ways to label the roots."""
    labellings = [multinomial(list(Counter(x).values())) for x in (stratum.orders, eigenvalues)]
    return int(prod(labellings)) // len(eigenvalues)


def solve_stratum(
    k: int, stratum: Stratum, eigenvalues: tuple[Number, ...], extra: bool, budget: Budget
) -> list[Model]:
    """Return models that cover these potentials, or with ``extra`` those that pass all the criteria."""
    if extra and 2 in stratum.orders:
        return []
    size = _expected_solutions(stratum, eigenvalues)
    rigid = sum(bool(rigid_period(k, x)) for x in eigenvalues) if extra else 0
    budget.spend(200 * len(eigenvalues))
    if size > _SMALL:
        budget.invest(size**3 // (10 * 4**rigid))
    system = _System(k, stratum, eigenvalues)
    equations = system.table_equations() + (system.jordan_equations() if extra else [])
    second_order = system.second_order_equations() if extra else []
    if _is_empty_modulo_a_prime(system.ring, equations + second_order):
        return []
    if size > _SMALL:
        budget.invest(size**3 // 8)
    cone, nonzero = basis(equations), system.collisions()
    for f in reversed(nonzero):
        large = size > _LARGE and not _is_empty_modulo_a_prime(system.ring, [*cone, f])
        if large or dimension(system.ring, cone) > 1:
            cone = saturation(cone, f)
    models = []
    for sheets, whole in slices(system.ring, cone):
        for piece in whole.cut([], nonzero):
            if piece.dimension() and second_order:
                kept = piece.cut(second_order, nonzero)
            else:
                kept = [] if any(map(piece.restrict, second_order)) else [piece]
            for model in map(system.model, kept):
                models.append(canonical(model) if sheets > 1 and not model.moduli() else model)
    return list(dict.fromkeys(models))

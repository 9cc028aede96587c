r"""
Irreducible components: by Singular in general, and by linear algebra for a finite set of points.

The quotient by a zero-dimensional ideal is a vector space. Once it is reduced, a general linear
form `t` generates it, so that it is `\QQ[t]/(m)`, and the orbits are the irreducible factors of
`m`. On the systems of the classification this is tens of times faster than a primary decomposition.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import count, product

from sage.all import QQ, PolynomialRing, matrix

from ..algebra.types import Matrix, Polynomial, Ring
from .ideals import (
    Basis,
    basis,
    dimension,
    interreduced,
    is_unit,
    projection,
    remainder,
)


def _left_kernel(square: Matrix) -> Matrix:
    """Return a basis of the left kernel, without the costly search for a small one."""
    return square.transpose().right_kernel_matrix(algorithm="generic", basis="computed")


class FiniteAlgebra:
    """The quotient by a zero-dimensional ideal over ``QQ``."""

    def __init__(self, ideal: Basis) -> None:
        self.ideal = ideal
        self.ring = ideal[0].parent()
        self.monomials = sorted(self.ring.ideal(ideal).normal_basis())[::-1]
        self._exponents = [m.exponents()[0] for m in self.monomials]

    def _rows(self, elements: Sequence[Polynomial]) -> Matrix:
        reduced = [remainder(f, self.ideal) for f in elements]
        return matrix(QQ, [[f.monomial_coefficient(m) for m in self.monomials] for f in reduced])

    def _multiplication(self, f: Polynomial) -> Matrix:
        return self._rows([f * m for m in self.monomials])

    def _with(self, rows: Matrix) -> Basis:
        """Add an ideal of the algebra, given as a vector space. Its echelon form is a Gröbner basis."""
        added = [self.ring(dict(zip(self._exponents, row))) for row in rows.rref() if row]
        return interreduced([*self.ideal, *added])

    def generated_by(self, elements: Sequence[Polynomial]) -> tuple[Polynomial, list[Polynomial]]:
        r"""
        Present the subalgebra that some elements generate as `\QQ[t]/(m)`, if it is reduced.

        Return `m`, and the elements as polynomials in `t`. The result depends only on the
        algebraic relations between the elements.
        """
        targets, univariate = self._rows(elements), QQ["t"]
        for t in self._linear_forms(elements):
            multiplication = self._multiplication(t)
            modulus = univariate(multiplication.charpoly().radical().list())
            powers = [self._rows([self.ring.one()])[0]]
            while len(powers) < modulus.degree():
                powers.append(powers[-1] * multiplication)
            try:
                solved = matrix(QQ, powers).solve_left(targets)
            except ValueError:
                continue
            return modulus.monic(), [univariate(row.list()) for row in solved]
        raise AssertionError("a reduced algebra has a primitive element")

    def maximal_ideals(self) -> list[Basis]:
        r"""
        Return the ideals of the Galois orbits of points.

        A simple factor `f` of the characteristic polynomial of `t` gives one. At a multiple one
        we pass to the quotient by `f(t)`, and if that is no smaller, to another `t`. The forms
        that we try span all the linear ones, so by Seidenberg's lemma the algebra becomes reduced.
        """
        for attempt, t in enumerate(self._linear_forms(self.ring.gens()[::-1])):
            multiplication = self._multiplication(t)
            characteristic = multiplication.charpoly()
            factors = characteristic.factor()
            if len(factors) == 1 and factors[0][1] == 1:
                return [self.ideal]
            if attempt < 3 and any(order > 1 and f.degree() > 2 for f, order in factors):
                continue  # more likely a symmetry than a multiple point
            if len(factors) > 1 or factors[0][0](multiplication):
                break
        ideals = []
        for f, order in factors:
            if order > 1:
                ideals += FiniteAlgebra(self._with(f(multiplication))).maximal_ideals()
            elif 2 * f.degree() <= characteristic.degree():
                ideals.append(self._with(f(multiplication)))
            else:
                cofactor = (characteristic // f)(multiplication)
                ideals.append(self._with(_left_kernel(cofactor)))
        return ideals

    def relations(self, target: Ring) -> Basis:
        """Return the ideal of the relations between the variables that ``target`` names."""
        values: dict[Polynomial, Polynomial] = {}
        border = {target.one(): self.ring.one()}
        while border:
            values.update({m: remainder(f, self.ideal) for m, f in border.items()})
            monomials = sorted(values)
            echelon = self._rows([values[m] for m in monomials]).transpose().rref()
            pivots = [monomials[j] for j in echelon.pivots()]
            border = {
                m * x: values[m] * self.ring(str(x))
                for m, x in product(pivots, target.gens())
                if m * x not in values
            }
        differences = (
            m - sum(c * pivot for c, pivot in zip(column, pivots))
            for m, column in zip(monomials, echelon.columns())
        )
        return interreduced(f for f in differences if f)

    def _linear_forms(self, elements: Sequence[Polynomial]) -> Iterator[Polynomial]:
        """Yield combinations of some elements, of which all but finitely many are general."""
        irrational = [f for f in elements if not remainder(f, self.ideal).is_constant()]
        for s in count():
            yield sum((s**j * f for j, f in enumerate(irrational)), self.ring.zero())


def contraction(ideal: Basis, target: Ring) -> Basis:
    """Return the polynomials over ``QQ`` in an ideal over a number field."""
    if is_unit(ideal):
        return (target.one(),)
    if not ideal or ideal[0].base_ring() is QQ:
        return ideal
    names, size = [*target.variable_names(), "root"], target.ngens()
    # With the generator of the field last, the basis stays a Gröbner basis.
    ring = PolynomialRing(QQ, names, order=f"degrevlex({size}),degrevlex(1)")
    lifted = [
        ring({(*e, j): q for e, c in f.dict().items() for j, q in enumerate(c.list())})
        for f in ideal
    ]
    lifted.append(ideal[0].base_ring().polynomial().monic()(ring.gen(size)))
    if dimension(ring, tuple(lifted)) == 0:
        return FiniteAlgebra(interreduced(lifted)).relations(target)
    return projection(lifted, [], target)


def _primes(ideal: Basis, nonzero: list[Polynomial]) -> list[Basis]:
    """Return primes that cover the zeros where ``nonzero`` holds. Factoring comes first, as it is cheap."""
    if is_unit(ideal):
        return []
    if all(f.degree() == 1 for f in ideal):
        return [ideal]
    ring = ideal[0].parent()
    if dimension(ring, ideal) == 0:
        return FiniteAlgebra(ideal).maximal_ideals()
    if not all(remainder(f, ideal) for f in nonzero):
        return []
    for factors in (f.factor() for f in ideal):
        if sum(order for _, order in factors) > 1:
            return [prime for f, _ in factors for prime in _primes(basis([*ideal, f]), nonzero)]
    if len(ideal) == 1:
        return [ideal]
    return [basis(prime.gens()) for prime in ring.ideal(ideal).minimal_associated_primes()]


def lies_in(small: Basis, large: Basis) -> bool:
    """Tell whether the zeros of a prime ideal are zeros of another ideal."""
    return not any(remainder(f, small) for f in large)


def minimal_primes(ideal: Basis, nonzero: Iterable[Polynomial] = ()) -> list[Basis]:
    """Return the minimal primes over an ideal that contain none of ``nonzero``, in a fixed order."""
    nonzero = list(nonzero)
    primes = [p for p in set(_primes(ideal, nonzero)) if all(remainder(f, p) for f in nonzero)]
    if len(primes) > 1 and dimension(ideal[0].parent(), ideal) > 0:
        primes = [p for p in primes if not any(p != q and lies_in(p, q) for q in primes)]
    return sorted(primes, key=str) if len(primes) > 1 else primes

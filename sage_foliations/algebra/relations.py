r"""
Linear relations among polynomials.

A rank can only drop modulo a prime, so independence modulo one prime proves independence. Where
relations do exist, the reduction shows which polynomials and which monomials matter, and only that
part of the system is solved exactly. The result is checked, so an unlucky prime only costs time.
"""

from __future__ import annotations

from collections.abc import Sequence

from sage.all import QQ, gcd, matrix

from .primes import Prime, primes_of
from .types import Field, Matrix, Number, Polynomial, Ring

#: Below about twice this size, LinBox computes in floating point.
_PRIME_START = 4_000_000

Relation = dict[int, Number]
Terms = dict[tuple[int, ...], Number]


def primitive_part(f: Polynomial) -> Polynomial:
    """Return the multiple of ``f`` with coprime integer coordinates and a positive integer in the lead."""
    monic = f / f.lc()
    return f.parent()(monic / gcd([QQ(q) for c in monic.coefficients() for q in c.list()]))


def monomials(ring: Ring, degree: int, box: tuple[int, int] | None = None) -> list[Polynomial]:
    """Return the monomials up to a total degree, lowest first. ``box`` bounds each exponent."""
    width, height = box or (degree, degree)
    return [
        ring.monomial(d - j, j)
        for d in range(degree + 1)
        for j in range(max(0, d - width), min(d, height) + 1)
    ]


def good_prime(polynomials: Sequence[Polynomial]) -> Prime:
    """Return a prime at which the polynomials are integral."""
    return next(primes_of(polynomials[0].base_ring(), _PRIME_START, polynomials))


def _as_columns(
    field: Field, columns: Sequence[Terms], rows: Sequence[tuple[int, ...]] | None = None
) -> tuple[Matrix, Sequence[tuple[int, ...]]]:
    rows = sorted({e for column in columns for e in column}) if rows is None else rows
    position = {e: i for i, e in enumerate(rows)}
    system = matrix(field, len(rows), len(columns))
    for j, column in enumerate(columns):
        for e, c in column.items():
            if e in position:
                system[position[e], j] = c
    return system, rows


def nullity_modulo(polynomials: Sequence[Polynomial], prime: Prime) -> int:
    """Return the dimension of the relations modulo a prime, which bounds the true one above."""
    system, _ = _as_columns(prime.residue_field, [prime.residues(f) for f in polynomials])
    return len(polynomials) - int(system.rank() if system.nrows() else 0)


def _kernel(system: Matrix) -> list[Relation]:
    """Write each column that depends on those before it in terms of the independent ones."""
    echelon = system.echelon_form() if system.nrows() else system
    pivots = echelon.pivots() if system.nrows() else ()
    one = system.base_ring().one()
    return [
        {**{k: -c for k, c in zip(pivots, echelon.column(j)) if c}, j: one}
        for j in sorted(set(range(system.ncols())) - set(pivots))
    ]


def combination(relation: Relation, polynomials: Sequence[Polynomial]) -> Polynomial:
    """Return the sum of the polynomials with the coefficients that ``relation`` gives to their indices."""
    return sum((c * polynomials[j] for j, c in relation.items()), polynomials[0].parent().zero())


def relations(polynomials: Sequence[Polynomial], limit: int | None = None) -> list[Relation]:
    r"""
    Return a basis of the linear relations, each as a dictionary from indices to coefficients.

    Each relation has the coefficient 1 at its last index, and these indices increase. With
    ``limit``, only so many are returned.

    EXAMPLES::

        sage: from sage_foliations.algebra.relations import relations
        sage: R.<x, y> = QQ[]
        sage: relations([x, x*y, 2*y, 3*x - y, R(0)])
        [{0: -3, 2: 1/2, 3: 1}, {4: 1}]
    """
    if not polynomials:
        return []
    field = polynomials[0].base_ring()

    def solve(used: Sequence[int], rows: Sequence[tuple[int, ...]] | None) -> list[Relation]:
        columns = [{tuple(e): c for e, c in polynomials[j].dict().items()} for j in used]
        kernel = _kernel(_as_columns(field, columns, rows)[0])
        return [{used[j]: c for j, c in relation.items()} for relation in kernel[:limit]]

    if len(polynomials) > 8:
        prime = good_prime(polynomials)
        system, rows = _as_columns(prime.residue_field, [prime.residues(f) for f in polynomials])
        modular = _kernel(system)[:limit]
        if not modular:
            return []
        used = sorted({j for relation in modular for j in relation})
        independent = system.matrix_from_columns(used).transpose().pivots() if rows else ()
        found = solve(used, [rows[i] for i in independent])
        if len(found) == len(modular) and not any(combination(r, polynomials) for r in found):
            return found
    return solve(range(len(polynomials)), None)

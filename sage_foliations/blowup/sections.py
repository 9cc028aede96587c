r"""
Solving the conditions that points impose, modulo primes and exactly.

A rank modulo a prime is at most the true rank, so it bounds the dimension of the solutions from
above. That needs no number field at an orbit where the curves only have to vanish: the orbit is
`r(x) = 0`, `y = a(x)/b(x)`, and the division is done modulo the prime. For a large orbit this matters,
because its exact coordinates are enormous while the curves through it are not. The solutions are then
lifted from several primes and checked exactly, and the upper bound shows that there are no others.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

from sage.all import matrix

from ..algebra.primes import Prime, primes_of
from ..algebra.reconstruction import Lift
from ..algebra.types import Matrix, Polynomial
from .ambient import Ambient, Exponent
from .conditions import condition_matrix, modular_conditions, precisions_of
from .points import Point

_FIRST_PRIME = 2**22  # LinBox is fast below 2^23

#: Above this number of points, an orbit's exact coordinates are avoided.
_LARGE_ORBIT = 12


def kernel(conditions: Matrix) -> Matrix:
    """Return the basis of the right kernel in reduced echelon form, as rows."""
    # Read from the right, the kernel of an echelon form is an echelon form too.
    size = conditions.ncols()
    echelon = conditions[:, ::-1].echelon_form() if conditions.nrows() and size else conditions
    pivots = echelon.pivots()
    free = sorted(set(range(size)) - set(pivots), reverse=True)
    basis = matrix(conditions.base_ring(), len(free), size)
    for row, j in enumerate(free):
        basis[row, size - 1 - j] = 1
        for i, k in enumerate(pivots):
            basis[row, size - 1 - k] = -echelon[i, j]
    return basis


def dimension_bound(
    ambient: Ambient, multiplicities: Mapping[Point, int], exponents: Sequence[Exponent]
) -> int:
    """Return a proved upper bound for the dimension of the solutions."""
    _, conditions = next(_reductions(ambient, multiplicities, exponents))
    return len(exponents) - int(conditions.rank())


def sections(
    ambient: Ambient, multiplicities: Mapping[Point, int], exponents: Sequence[Exponent]
) -> list[Polynomial]:
    """Return the echelon basis of the forms that have the virtual multiplicities."""
    large, others = _separate(multiplicities)
    conditions = condition_matrix(ambient, others, exponents)
    candidates = _lifts(ambient, multiplicities, exponents) if large else iter([kernel(conditions)])
    while True:
        basis = next(candidates)
        forms = [ambient.ring(dict(zip(exponents, row))) for row in basis]
        if not large or (
            not conditions * basis.transpose()
            and all(
                p.orbit().is_zero_of(ambient.in_chart(f, p.chart)) for p in large for f in forms
            )
        ):
            return forms


def _separate(multiplicities: Mapping[Point, int]) -> tuple[list[Point], dict[Point, int]]:
    """Return the large orbits at which the curves only have to vanish, and the other points."""
    precisions = precisions_of(multiplicities)
    large = [
        point
        for point, m in multiplicities.items()
        if point.parent is None
        and m == precisions[point] == 1
        and point.degree() == point.orbit().abscissa.degree() > _LARGE_ORBIT
    ]
    return large, {p: m for p, m in multiplicities.items() if p.root not in large}


def _reductions(
    ambient: Ambient, multiplicities: Mapping[Point, int], exponents: Sequence[Exponent]
) -> Iterator[tuple[Prime, Matrix]]:
    """Yield the conditions modulo each prime that divides no denominator."""
    large, others = _separate(multiplicities)
    for prime in primes_of(ambient.field(), _FIRST_PRIME):
        try:
            conditions = modular_conditions(ambient, others, exponents, prime)
            for point in large:
                i, j = ambient.charts[point.chart]
                conditions = conditions.stack(
                    _values(point, [(e[i], e[j]) for e in exponents], prime)
                )
        except ZeroDivisionError:
            continue
        yield prime, conditions


def _values(point: Point, exponents: Sequence[tuple[int, int]], prime: Prime) -> Matrix:
    """Return the values of the monomials at an orbit, as columns in the powers of `x`."""
    modulus = prime.reduce_polynomial(point.orbit().abscissa)
    constant, leading = (prime.reduce_polynomial(c) for c in point.orbit().ordinate)
    common, inverse, _ = leading.xgcd(modulus)
    if common != 1:
        raise ZeroDivisionError("the ordinate has a pole at this prime")
    powers = [modulus.parent().one()]
    for _ in range(max(j for _, j in exponents)):
        powers.append(-constant * inverse * powers[-1] % modulus)
    columns = [((powers[j] << i) % modulus).padded_list(point.degree()) for i, j in exponents]
    return matrix(prime.residue_field, columns).transpose()


def _lifts(
    ambient: Ambient, multiplicities: Mapping[Point, int], exponents: Sequence[Exponent]
) -> Iterator[Matrix]:
    """Yield guesses at the kernel, each an echelon form as large as a kernel modulo a prime."""
    field = ambient.field()
    lifts: dict[tuple[int, ...], tuple[Lift, int]] = {}  # an unlucky prime has other pivots
    for prime, conditions in _reductions(ambient, multiplicities, exponents):
        basis = kernel(conditions)
        shape = tuple(basis.pivots())
        lift, count = lifts.get(shape) or (Lift(field, len(shape) * len(exponents)), 0)
        lift.add(prime, [int(c) for c in basis.list()])
        lifts[shape] = lift, count + 1
        numbers = lift.guess() if count & (count + 1) == 0 else None
        if numbers is not None:
            yield matrix(field, len(shape), len(exponents), numbers)

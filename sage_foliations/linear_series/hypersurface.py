r"""
The equation of a parametrised surface of `\mathbb P^3`, by interpolation.

Elimination takes minutes where linear algebra takes a second. The degree `d` of the surface divides
the self-intersection of the series. Modulo a prime, the forms of degree `d` that vanish at some points
of the surface include the reductions of all its equations of that degree. So if there is none, this is
not the degree. If there is one, it is lifted from several primes and checked exactly. It then
generates the ideal, for an equation of lower degree would have had several multiples.
"""

from __future__ import annotations

from collections.abc import Sequence
from random import Random

from sage.all import ZZ, IntegerVectors, matrix

from ..algebra.primes import Prime, primes_of
from ..algebra.reconstruction import Lift
from ..algebra.types import Matrix, Polynomial, Ring
from ..runtime import track

_FIRST_PRIME = 2**22  # LinBox is fast below 2^23
#: The matrix for this degree has about ten million entries.
_MAX_DEGREE = 25
_SPARE_POINTS = 8


def implicit_equation(forms: Sequence[Polynomial], square: int, target: Ring) -> Polynomial | None:
    """
    Return the monic equation of the image, or ``None`` if its degree is too high for this method.

    The four ``forms`` must have the self-intersection ``square``, which is not zero.
    """
    degrees = (d for d in ZZ(square).divisors() if d <= _MAX_DEGREE)
    return next(filter(None, (_equation_of_degree(forms, d, target) for d in degrees)), None)


def _equation_of_degree(forms: Sequence[Polynomial], degree: int, ring: Ring) -> Polynomial | None:
    """Return the equation of this degree, if there is one. There must be none of lower degree."""
    exponents = [tuple(e) for e in IntegerVectors(degree, len(forms))]
    lifts: dict[int, Lift] = {}  # an unlucky prime has another pivot
    for prime in track(primes_of(ring.base_ring(), _FIRST_PRIME, forms), "primes"):
        kernel = _values(forms, exponents, prime).right_kernel_matrix(basis="computed")
        if not kernel.nrows():
            break
        if kernel.nrows() == 1:
            pivot = kernel[0].nonzero_positions()[0]
            lift = lifts.setdefault(pivot, Lift(ring.base_ring(), len(exponents)))
            lift.add(prime, [int(c) for c in kernel[0] / kernel[0, pivot]])
            equation = ring(dict(zip(exponents, lift.guess() or ())))
            if equation and not _substitute(equation.dict(), forms):
                return equation * ~equation.lc()
    return None


def _values(forms: Sequence[Polynomial], exponents: list[tuple[int, ...]], prime: Prime) -> Matrix:
    """Return the values of the monomials at points of the image, with a row for each point."""
    import numpy

    p, source = prime.p, Random(prime.p)
    count, reduced = len(exponents) + _SPARE_POINTS, list(map(prime.reduce_polynomial, forms))
    points = [
        [prime.residue_field(source.randrange(p)) for _ in forms[0].parent().gens()]
        for _ in range(count)
    ]
    values = numpy.ones((count, len(exponents)), dtype="int64")
    for form, column in zip(reduced, zip(*exponents)):
        coordinates = [int(form(*point)) for point in points]
        powers = [[pow(c, k, p) for k in range(max(column) + 1)] for c in coordinates]
        values = values * numpy.array(powers)[:, column] % p
    result = matrix(prime.residue_field, count, len(exponents))
    for i, row in enumerate(values):
        result[i] = row.tolist()
    return result


def _substitute(
    terms: dict[tuple[int, ...], Polynomial], forms: Sequence[Polynomial]
) -> Polynomial:
    """Evaluate a polynomial at the forms by Horner's rule, one variable at a time."""
    if not forms:
        return terms[()]
    rows: dict[int, dict[tuple[int, ...], Polynomial]] = {}
    for (first, *others), coefficient in terms.items():
        rows.setdefault(first, {})[tuple(others)] = coefficient
    value = forms[0].parent().zero()
    for k in range(max(rows), -1, -1):
        value = value * forms[0] + (_substitute(rows[k], forms[1:]) if k in rows else 0)
    return value

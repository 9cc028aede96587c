r"""
The common zeros of polynomials in two variables, by elimination.

The abscissas are the roots of a resultant in `y`. Where one of the two leading coefficients is not
zero, the order of such a root is the sum of the intersection numbers above it, and a subresultant
of degree one gives the ordinate with no arithmetic in a number field. The other fibres are found by
a greatest common divisor over the field of their abscissa.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import count, islice
from typing import Any

from sage.all import QQ, ZZ, PolynomialRing, gcd, lcm

from ...errors import InputError
from ..fields import RelativeBasis, extend
from ..types import Polynomial
from .charts import as_polynomial_in_y
from .orbit import Orbit, specialize, vanishes

#: Up to this degree of the abscissa, the ordinate is made monic.
_MONIC_DEGREE = 12


def _sort_key(orbit: Orbit) -> tuple[Any, ...]:
    def key(polynomial: Polynomial) -> list[Any]:
        return [(-c).list() for c in reversed(polynomial.list())]

    return -orbit.chart, orbit.degree(), key(orbit.abscissa), [key(c) for c in orbit.ordinate]


def common_zeros(polynomials: Sequence[Polynomial]) -> list[Orbit]:
    r"""
    Return the common zeros of polynomials in two variables that have no common factor.

    EXAMPLES::

        sage: from sage_foliations.algebra.orbits import common_zeros
        sage: R.<x, y> = QQ[]
        sage: [(o.degree(), o.multiplicity) for o in common_zeros([x^2 + y^2 - 1, (y - 1)*(y - x)])]
        [(1, 2), (2, 1)]
    """
    nonzero = sorted((f for f in polynomials if f), key=lambda f: f.degree())
    if nonzero and nonzero[0].degree() == 0:
        return []
    if len(nonzero) < 2 or (len(nonzero) > 2 and gcd(nonzero).degree() > 0):
        raise InputError("the polynomials have a common factor")
    nested = [as_polynomial_in_y(f) for f in nonzero]
    pairs = [(nested[0], as_polynomial_in_y(g)) for g in islice(_partners(nonzero), 2)]
    resultant, linear = _eliminate(*pairs[0])
    if not resultant:
        raise InputError("the polynomials have a common factor")
    factors = (
        resultant.factor() if len(pairs) == 1 else _shared(resultant, _eliminate(*pairs[1])[0])
    )
    orbits = []
    for factor, order in factors:
        abscissa = factor.monic()
        # Where both leading coefficients vanish, the resultant also counts a point at infinity.
        counted = any(f.leading_coefficient() % abscissa for f in pairs[0])
        if counted and linear is not None and linear[1] % abscissa:
            ordinate = linear.map_coefficients(lambda c, r=abscissa: c % r)
            found = len(pairs) == 1 or all(vanishes(f, abscissa, ordinate) for f in nested[1:])
            ordinates = [ordinate] if found else []
        else:
            ordinates = _fibre(nested, abscissa)
        known = counted and len(ordinates) == 1 and (len(pairs) == 1 or order == 1)
        for ordinate in ordinates:
            multiplicity = int(order // ordinate.degree()) if known else None
            if counted and order == sum(h.degree() for h in ordinates):
                multiplicity = 1
            orbits.append(Orbit(abscissa, _normalize(abscissa, ordinate), 2, multiplicity))
    return sorted(orbits, key=_sort_key)


def _partners(polynomials: list[Polynomial]) -> Iterator[Polynomial]:
    """Yield combinations of the later polynomials that are prime to the first."""
    first, *others = polynomials
    if len(others) == 1:
        yield others[0]
        return
    for t in count(1):
        combination = sum(t**i * f for i, f in enumerate(others))
        if combination and first.gcd(combination).degree() == 0:
            yield combination


def _shared(resultant: Polynomial, other: Polynomial) -> list[tuple[Polynomial, int]]:
    return [(f, resultant.valuation(f)) for f, _ in resultant.gcd(other).factor()]


def _eliminate(f: Polynomial, g: Polynomial) -> tuple[Polynomial, Polynomial | None]:
    """Return the resultant in `y` up to a constant, and an element of `(f, g)` linear in `y` if one turns up."""
    ring = f.parent()
    line = ring.base_ring()
    if f.degree() < g.degree():
        f, g = g, f
    if g.degree() == 0:
        if gcd([*f.coefficients(), g[0]]).degree() > 0:
            return line.zero(), None
        return g[0] ** f.degree(), f if f.degree() == 1 else None
    if line.base_ring() is QQ:
        integral = PolynomialRing(ZZ["x"], "y")
        f, g = (integral(h * lcm([c.denominator() for c in h])) for h in (f, g))
    chain = [ring(h) for h in [*f.subresultants(g), g]]
    if chain[0].degree() > 0 or gcd([*f.coefficients(), *g.coefficients()]).degree() > 0:
        return line.zero(), None
    return chain[0][0], next((h for h in chain if h.degree() == 1), None)


def _fibre(nested: list[Polynomial], abscissa: Polynomial) -> list[Polynomial]:
    """Return the ordinates of the common zeros above a root of ``abscissa``."""
    _, embedding, x = extend(abscissa.base_ring(), abscissa)
    common = gcd([specialize(f, embedding, x) for f in nested])
    if common.degree() <= 0:
        return []
    basis = RelativeBasis(embedding, x)
    line = abscissa.parent()
    return [
        nested[0].parent()([line(basis.coordinates(c)) for c in h.monic()])
        for h, _ in common.factor()
    ]


def _normalize(abscissa: Polynomial, ordinate: Polynomial) -> Polynomial:
    """Make the ordinate monic where the inversion is cheap."""
    if abscissa.degree() > _MONIC_DEGREE or ordinate.is_monic():
        return ordinate
    inverse = ordinate.leading_coefficient().inverse_mod(abscissa)
    return ordinate.map_coefficients(lambda c: c * inverse % abscissa)


def zeros_at_infinity(forms: Sequence[Polynomial]) -> list[Orbit]:
    """Return the common zeros on `Z = 0` of forms in `X, Y, Z` that are not all divisible by `Z`."""
    line = PolynomialRing(forms[0].base_ring(), "x")
    y = PolynomialRing(line, "y").gen()
    restricted = [line({e[0]: c for e, c in f.dict().items() if e[2] == 0}) for f in forms]
    if not any(restricted):
        raise InputError("the polynomials have a common factor")
    orbits = [Orbit(factor.monic(), y, 1) for factor, _ in line(gcd(restricted)).factor()]
    if all(not f or h.degree() < f.degree() for f, h in zip(forms, restricted)):
        orbits.append(Orbit(line.gen(), y, 0))
    return sorted(orbits, key=_sort_key)

r"""
Points of the plane, one Galois orbit at a time.

An orbit over `K` is a triangular set: the minimal polynomial `r(x)` of the first coordinate, and a
polynomial `h(x, y)` that is irreducible in `y` over `K[x]/(r)`. For a general orbit `h` is
`b(x) y - a(x)`, read off a subresultant. Arithmetic in a large number field is the expensive step,
so the field and the coordinates are computed only on request.

The projective plane is covered by three charts, named by the index of the coordinate that is set
to 1. Chart 2 has the coordinates `(X, Y)` and holds the affine points. Chart 1 has `(X, Z)` and
holds the points `(x : 1 : 0)`. Chart 0 has `(Y, Z)` and holds `(1 : 0 : 0)` alone.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from dataclasses import field as dataclass_field
from functools import cached_property
from itertools import count, islice
from typing import Any

from sage.all import QQ, ZZ, PolynomialRing, gcd, lcm

from ..errors import InputError
from .encoding import decode_integer, decode_list, decode_polynomial, encode_polynomial, require
from .fields import RelativeBasis, divide, embed, extend
from .primes import Prime
from .types import Field, Json, Morphism, Number, Polynomial, Ring

#: Up to this degree of the abscissa, the ordinate is made monic.
_MONIC_DEGREE = 12


def plane(field: Field) -> Ring:
    """Return the ring of local coordinates `x, y` over ``field``."""
    return PolynomialRing(field, ("x", "y"))


def dehomogenize(form: Polynomial, chart: int, ring: Ring = None) -> Polynomial:
    """Return a homogeneous polynomial in three variables in the coordinates of a chart."""
    i, j = (k for k in range(3) if k != chart)
    ring = plane(form.base_ring()) if ring is None else ring
    return ring({(e[i], e[j]): c for e, c in form.dict().items()})


def homogenize(polynomial: Polynomial, degree: int | None = None, ring: Ring = None) -> Polynomial:
    """Return the form in `X, Y, Z`, by default of least degree, that is ``polynomial`` at `Z = 1`."""
    degree = polynomial.degree() if degree is None else degree
    ring = PolynomialRing(polynomial.base_ring(), ("X", "Y", "Z")) if ring is None else ring
    return ring({(i, j, degree - i - j): c for (i, j), c in polynomial.dict().items()})


@dataclass(frozen=True)
class Orbit:
    r"""
    The Galois orbit of a point of the plane.

    INPUT:

    - ``abscissa`` -- the monic irreducible polynomial `r` in `K[x]`
    - ``ordinate`` -- the polynomial `h` in `K[x][y]`; its leading coefficient is prime to `r`
    - ``chart`` -- the chart in which `x` and `y` are the coordinates
    - ``multiplicity`` -- the length of the scheme at each point, or ``None`` if it is not known
    """

    abscissa: Polynomial
    ordinate: Polynomial
    chart: int = 2
    multiplicity: int | None = dataclass_field(default=None, compare=False)

    def __reduce__(self) -> tuple[Any, ...]:
        return Orbit, (self.abscissa, self.ordinate, self.chart, self.multiplicity)

    def base_field(self) -> Field:
        """Return the field `K`."""
        return self.abscissa.base_ring()

    def degree(self) -> int:
        """Return the number of points."""
        return int(self.abscissa.degree() * self.ordinate.degree())

    def is_simple(self) -> bool:
        """Return whether the resultant has shown that two of the curves cross transversally here."""
        return self.multiplicity == 1

    @cached_property
    def _tower(self) -> tuple[Morphism, Number, Number | None]:
        """The embedding, the abscissa, and the ordinate if that had to be adjoined."""
        base = self.base_field()
        first, lower, x = extend(base, self.abscissa)
        if self.ordinate.degree() == 1:
            return lower, x, None
        second, upper, y = extend(first, _specialize(self.ordinate, lower, x))
        if base is QQ:
            return second.coerce_map_from(QQ), upper(x), y
        return base.hom([upper(lower(base.gen()))], check=False), upper(x), y

    @cached_property
    def _point(self) -> tuple[Number, Number]:
        embedding, x, y = self._tower
        if y is None:
            constant, leading = _specialize(self.ordinate, embedding, x)
            y = divide(-constant, leading)
        return x, y

    def field(self) -> Field:
        """Return the field that one point generates over `K`, as an absolute field."""
        return self.embedding().codomain()

    def embedding(self) -> Morphism:
        """Return the embedding of `K` in :meth:`field`."""
        return self._tower[0]

    def coordinates(self) -> tuple[Number, Number]:
        """Return the two coordinates of one point in its chart."""
        return self._point

    def homogeneous_coordinates(self) -> tuple[Number, ...]:
        """Return the coordinates `(X : Y : Z)` of that point."""
        entries = list(self.coordinates())
        entries.insert(self.chart, self.field().one())
        return tuple(entries)

    def _in_chart(self, polynomial: Polynomial) -> Polynomial:
        return (
            dehomogenize(polynomial, self.chart) if polynomial.parent().ngens() == 3 else polynomial
        )

    def evaluate(self, polynomial: Polynomial) -> Number:
        """Return the value at the point of a form, or of a polynomial in the chart's coordinates."""
        x, y = self.coordinates()
        nested = as_polynomial_in_y(self._in_chart(polynomial))
        nested = nested.map_coefficients(lambda c: c % self.abscissa)
        return _specialize(nested, self.embedding(), x)(y)

    def is_zero_of(self, polynomial: Polynomial) -> bool:
        """Return whether :meth:`evaluate` gives zero. For a general orbit no field is built."""
        if self.ordinate.degree() > 1:
            return not self.evaluate(polynomial)
        nested = as_polynomial_in_y(self._in_chart(polynomial))
        return _vanishes(nested, self.abscissa, self.ordinate)

    def localize(self, polynomial: Polynomial) -> Polynomial:
        """Like :meth:`evaluate`, but return the whole polynomial with the point moved to the origin."""
        ring = plane(self.field())
        moved = embed(self._in_chart(polynomial), self.embedding(), ring)
        for variable, value in zip(ring.gens(), self.coordinates()):
            if value:
                moved = moved.subs({variable: variable + value})
        return ring(moved)

    def points_modulo(self, prime: Prime) -> list[tuple[Number, Number]]:
        r"""
        Return points with coordinates in `\GF{p}` that are reductions of points of the orbit.

        No number field is built. The list is empty at a prime that divides a denominator.
        """
        try:
            abscissa = prime.reduce_polynomial(self.abscissa)
            coefficients = [prime.reduce_polynomial(c) for c in self.ordinate]
        except ZeroDivisionError:
            return []
        points = []
        for x in sorted(abscissa.roots(multiplicities=False)):
            if coefficients[-1](x):
                fibre = abscissa.parent()([c(x) for c in coefficients])
                points += [(x, y) for y in sorted(fibre.roots(multiplicities=False))]
        return points


def as_polynomial_in_y(polynomial: Polynomial) -> Polynomial:
    """Return a polynomial in two variables as an element of `K[x][y]`."""
    line = PolynomialRing(polynomial.base_ring(), "x")
    rows: dict[int, dict[int, Number]] = {}
    for (i, j), c in polynomial.dict().items():
        rows.setdefault(j, {})[i] = c
    return PolynomialRing(line, "y")({j: line(row) for j, row in rows.items()})


def _specialize(nested: Polynomial, embedding: Morphism, x: Number) -> Polynomial:
    """Substitute for `x` in an element of `K[x][y]`."""
    field = embedding.codomain()
    if nested.base_ring().base_ring() is QQ:
        return field["y"]([c(x) for c in nested])
    return field["y"]([embed(c, embedding)(x) for c in nested])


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
            found = len(pairs) == 1 or all(_vanishes(f, abscissa, ordinate) for f in nested[1:])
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


def _vanishes(nested: Polynomial, abscissa: Polynomial, ordinate: Polynomial) -> bool:
    """Test a polynomial at the root of a linear ``ordinate``, with no division in the field."""
    value, power = abscissa.parent().zero(), abscissa.parent().one()
    for coefficient in reversed(nested.list()):
        value = coefficient * power - value * ordinate[0]
        power *= ordinate[1]
    # Over QQ a modular gcd is far cheaper than a remainder, whose denominators swell.
    return value.gcd(abscissa).degree() > 0 if abscissa.base_ring() is QQ else not value % abscissa


def _fibre(nested: list[Polynomial], abscissa: Polynomial) -> list[Polynomial]:
    """Return the ordinates of the common zeros above a root of ``abscissa``."""
    _, embedding, x = extend(abscissa.base_ring(), abscissa)
    common = gcd([_specialize(f, embedding, x) for f in nested])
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


def projective_zeros(forms: Sequence[Polynomial]) -> list[Orbit]:
    r"""
    Return the common zeros of forms in three variables that have no common factor.

    EXAMPLES::

        sage: from sage_foliations.algebra.orbits import projective_zeros
        sage: R.<X, Y, Z> = QQ[]
        sage: [o.homogeneous_coordinates() for o in projective_zeros([X*Y, Y*Z, X*Z])]
        [(0, 0, 1), (0, 1, 0), (1, 0, 0)]
    """
    return common_zeros([dehomogenize(f, 2) for f in forms]) + zeros_at_infinity(forms)


def encode_orbit(orbit: Orbit) -> Json:
    """Encode the triangular set of an orbit."""
    return {
        "chart": orbit.chart,
        "abscissa": encode_polynomial(orbit.abscissa),
        "ordinate": [encode_polynomial(c) for c in orbit.ordinate],
    }


def decode_orbit(field: Field, data: Json) -> Orbit:
    """Decode an orbit over ``field``, and check that it is one."""
    line = PolynomialRing(field, "x")
    abscissa = decode_polynomial(line, data["abscissa"])
    require(abscissa.is_monic() and abscissa.is_irreducible(), "the abscissa is not irreducible")
    ordinate = line["y"]([decode_polynomial(line, c) for c in decode_list(data["ordinate"])])
    require(
        ordinate.degree() > 0 and ordinate.leading_coefficient() % abscissa,
        "the ordinate is degenerate",
    )
    if ordinate.degree() > 1:
        fibre = _specialize(ordinate, *extend(field, abscissa)[1:])
        require(fibre.is_irreducible(), "the ordinate is not irreducible")
    return Orbit(abscissa, ordinate, decode_integer(data["chart"], 0, 2))

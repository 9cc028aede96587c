r"""
The Galois orbit of a point of the plane.

An orbit over `K` is a triangular set: the minimal polynomial `r(x)` of the first coordinate, and a
polynomial `h(x, y)` that is irreducible in `y` over `K[x]/(r)`. For a general orbit `h` is
`b(x) y - a(x)`, read off a subresultant. Arithmetic in a large number field is the expensive step,
so the field and the coordinates are computed only on request.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from sage.all import QQ, PolynomialRing

from ..encoding import decode_integer, decode_list, decode_polynomial, encode_polynomial, require
from ..fields import divide, embed, extend
from ..primes import Prime
from ..types import Field, Json, Morphism, Number, Polynomial
from .charts import as_polynomial_in_y, dehomogenize, plane


@dataclass(frozen=True, eq=False)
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
    multiplicity: int | None = None

    def __reduce__(self) -> tuple[Any, ...]:
        return Orbit, (self.abscissa, self.ordinate, self.chart, self.multiplicity)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Orbit) or self._outline() != other._outline():
            return False
        if self.ordinate == other.ordinate:
            return True
        # An ordinate is known only up to a factor, since making it monic can take minutes.
        a, b = self.ordinate.leading_coefficient(), other.ordinate.leading_coefficient()
        return all(_divides(self.abscissa, c) for c in b * self.ordinate - a * other.ordinate)

    def __hash__(self) -> int:
        return hash((self.chart, self.degree(), self.abscissa))

    def _outline(self) -> tuple[Any, ...]:
        return self.chart, self.degree(), self.base_field(), self.abscissa.list()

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
        second, upper, y = extend(first, specialize(self.ordinate, lower, x))
        if base is QQ:
            return second.coerce_map_from(QQ), upper(x), y
        return base.hom([upper(lower(base.gen()))], check=False), upper(x), y

    @cached_property
    def _point(self) -> tuple[Number, Number]:
        embedding, x, y = self._tower
        if y is None:
            constant, leading = specialize(self.ordinate, embedding, x)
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
        return specialize(nested, self.embedding(), x)(y)

    def is_zero_of(self, polynomial: Polynomial) -> bool:
        """Return whether :meth:`evaluate` gives zero. For a general orbit no field is built."""
        if self.ordinate.degree() > 1:
            return not self.evaluate(polynomial)
        nested = as_polynomial_in_y(self._in_chart(polynomial))
        return vanishes(nested, self.abscissa, self.ordinate)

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

        They are simple zeros of the triangular set, so by Hensel's lemma they come from points over
        the completion of `K`. No number field is built. The list is empty at a prime that divides a
        denominator.
        """
        try:
            abscissa = prime.reduce_polynomial(self.abscissa)
            coefficients = [prime.reduce_polynomial(c) for c in self.ordinate]
        except ZeroDivisionError:
            return []
        points = []
        for x in _simple_roots(abscissa):
            if coefficients[-1](x):
                fibre = abscissa.parent()([c(x) for c in coefficients])
                points += [(x, y) for y in _simple_roots(fibre)]
        return points


def _simple_roots(polynomial: Polynomial) -> list[Number]:
    return sorted(root for root, order in polynomial.roots() if order == 1)


def specialize(nested: Polynomial, embedding: Morphism, x: Number) -> Polynomial:
    """Substitute for `x` in an element of `K[x][y]`."""
    field = embedding.codomain()
    if nested.base_ring().base_ring() is QQ:
        return field["y"]([c(x) for c in nested])
    return field["y"]([embed(c, embedding)(x) for c in nested])


def vanishes(nested: Polynomial, abscissa: Polynomial, ordinate: Polynomial) -> bool:
    """Test a polynomial at the root of a linear ``ordinate``, with no division in the field."""
    value, power = abscissa.parent().zero(), abscissa.parent().one()
    for coefficient in reversed(nested.list()):
        value = coefficient * power - value * ordinate[0]
        power *= ordinate[1]
    return _divides(abscissa, value)


def _divides(abscissa: Polynomial, value: Polynomial) -> bool:
    # Over QQ a modular gcd is far cheaper than a remainder, whose denominators swell.
    return value.gcd(abscissa).degree() > 0 if abscissa.base_ring() is QQ else not value % abscissa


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
        fibre = specialize(ordinate, *extend(field, abscissa)[1:])
        require(fibre.is_irreducible(), "the ordinate is not irreducible")
    return Orbit(abscissa, ordinate, decode_integer(data["chart"], 0, 2))

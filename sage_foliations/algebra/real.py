r"""
Real polynomials and real points, with exact signs.

A number field need not come with a place in `\CC`, and a point that is stored as a Galois orbit
may have several real members or none. Sage's real algebraic numbers give those members as
intervals that shrink on demand. Only to prove that a value is zero is the orbit's field needed.
"""

from __future__ import annotations

import warnings
from collections.abc import Iterator, Sequence
from itertools import count
from typing import Any, NamedTuple

from sage.all import AA, CC, QQ, QQbar, RealIntervalField

from ..errors import InputError
from .constants import common_field
from .fields import embed
from .orbits import Orbit, plane
from .types import Field, Morphism, Number, Polynomial

_ATTEMPTS = 3  # doublings of the precision before a value is suspected of being zero

# Sage 9.5 calls Python in this outdated way whenever it isolates real roots.
warnings.filterwarnings("ignore", "non-integer arguments to randrange", DeprecationWarning)


def complex_embedding(field: Field, choice: Any = None) -> Morphism:
    r"""
    Return an embedding of ``field`` in ``QQbar``.

    It is ``choice`` if that is given, as a map to real or complex numbers of any kind. Otherwise
    it is the field's own embedding; failing that, the generator goes to its largest real value.

    EXAMPLES::

        sage: from sage_foliations.algebra.real import complex_embedding
        sage: K.<a> = NumberField(polygen(QQ)^2 - 2)
        sage: complex_embedding(K)(a), complex_embedding(K, K.embeddings(RR)[0])(a)
        (1.414213562373095?, -1.414213562373095?)
    """
    if choice is not None and (not hasattr(choice, "domain") or choice.domain() is not field):
        raise TypeError(f"embedding must be a map from {field} to the real or complex numbers")
    if field is QQ:
        return QQbar.coerce_map_from(QQ)
    roots = field.polynomial().roots(QQbar, multiplicities=False)
    choice = field.coerce_embedding() if choice is None else choice
    if choice is None:
        root = max(roots, key=lambda r: (r.imag().is_zero(), CC(r).real(), CC(r).imag()))
    else:
        root = min(roots, key=lambda r: abs(CC(r) - CC(choice(field.gen()))))
    return field.hom([root], check=False)


def real_polynomials(polynomials: Sequence[Polynomial], embedding: Morphism) -> list[Polynomial]:
    """Return the images of some polynomials of one ring, over ``QQ`` or a field within ``AA``."""
    if embedding.domain() is QQ:
        return list(polynomials)
    numbers = [c for f in polynomials for c in f.coefficients()]
    for number in numbers:
        if not embedding(number).imag().is_zero():
            raise InputError(f"the coefficient {number} is not real, so there is no real picture")
    field, images = common_field(embedding(number).real() for number in numbers)
    image = dict(zip(numbers, images))
    ring = polynomials[0].parent().change_ring(field)
    return [ring({e: image[c] for e, c in f.dict().items()}) for f in polynomials]


class RealPoint(NamedTuple):
    """A real member of an orbit. If the ordinate is linear, `y` is ``None`` and follows from `x`."""

    orbit: Orbit
    x: Number
    y: Number

    def _enclosures(self) -> Iterator[tuple[Number, Number]]:
        """Yield ever smaller intervals around the two coordinates."""
        for k in count():
            intervals = RealIntervalField(128 << k)
            x = intervals(self.x)
            if self.y is not None:
                yield x, intervals(self.y)
            else:
                a, b = (
                    intervals["t"]([intervals(AA(c)) for c in f])(x) for f in self.orbit.ordinate
                )
                yield x, -a / b

    def floats(self) -> tuple[float, float]:
        """Return the coordinates in floating point. A zero is exactly zero."""
        nonzero = [self.sign(axis) for axis in plane(self.orbit.base_field()).gens()]
        for enclosure in self._enclosures():
            x, y = (c if keep else c.parent().zero() for c, keep in zip(enclosure, nonzero))
            if all(c.is_exact() or c.relative_diameter() < 1e-16 for c in (x, y)):
                break
        return float(x.center()), float(y.center())

    def sign(self, polynomial: Polynomial) -> int:
        """Return the sign here of a polynomial in the chart's coordinates."""
        terms = [(AA(c), i, j) for (i, j), c in polynomial.dict().items()]
        for attempt, (x, y) in enumerate(self._enclosures() if terms else ()):
            value = sum(x.parent()(c) * x**i * y**j for c, i, j in terms)
            if value > 0 or value < 0:
                return 1 if value > 0 else -1
            if attempt == _ATTEMPTS and not self.orbit.evaluate(polynomial):
                break
        return 0


def real_points(orbit: Orbit) -> list[RealPoint]:
    r"""
    Return the real members of an orbit over ``QQ`` or a field within ``AA``.

    EXAMPLES::

        sage: from sage_foliations.algebra.orbits import common_zeros
        sage: from sage_foliations.algebra.real import real_points
        sage: R.<x, y> = QQ[]
        sage: orbit, = common_zeros([x^2 - 2, y^2 - x])
        sage: [(p.sign(y), p.sign(y^4 - 2)) for p in real_points(orbit)]
        [(-1, 0), (1, 0)]
    """
    into_reals = AA.convert_map_from(orbit.base_field())
    points = []
    for x in _roots([AA(c) for c in orbit.abscissa]):
        if orbit.ordinate.degree() == 1:
            points.append(RealPoint(orbit, x, None))
        else:
            fibre = [embed(c, into_reals)(x) for c in orbit.ordinate]
            points += [RealPoint(orbit, x, y) for y in _roots(fibre)]
    return points


def _roots(coefficients: list[Number]) -> list[Number]:
    """Return the real roots of a squarefree polynomial."""
    from sage.rings.polynomial.real_roots import real_roots  # this loads NumPy

    if len(coefficients) == 2:
        return [-coefficients[0] / coefficients[1]]
    roots = real_roots(AA["t"](coefficients), skip_squarefree=True, retval="algebraic_real")
    return [root for root, _ in roots]

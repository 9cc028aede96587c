r"""
Number fields, one extension at a time.

Every coefficient field is `\QQ` or an absolute number field. A tower is kept as a chain of such
fields with explicit embeddings: Sage's relative fields are slow, and its coercions know nothing of
our embeddings. No maximal order is computed, so no discriminant is ever factored.
"""

from __future__ import annotations

from functools import lru_cache
from typing import Any, NamedTuple

from sage.all import QQ, ZZ, NumberField, PolynomialRing, lcm, matrix
from sage.rings.number_field.number_field_base import NumberField as NumberFieldBase

from .types import Field, Morphism, Number, Polynomial, Ring

#: Up to this degree it pays to search for a small defining polynomial.
_REDUCE_DEGREE = 8


class Extension(NamedTuple):
    """A field, the embedding of the base field in it, and the root that was adjoined."""

    field: Field
    embedding: Morphism
    root: Number


def is_number_field(ring: Any) -> bool:
    """Return whether ``ring`` is ``QQ`` or a number field, absolute or relative."""
    return isinstance(ring, NumberFieldBase)


def identity(field: Field) -> Morphism:
    """Return the identity of ``field``."""
    return field.Hom(field).identity()


def extend(field: Field, polynomial: Polynomial) -> Extension:
    r"""
    Adjoin to ``field`` one root of an irreducible polynomial in one variable.

    EXAMPLES::

        sage: from sage_foliations.algebra.fields import extend
        sage: K.<i> = QuadraticField(-1); t = polygen(K)
        sage: L, embedding, root = extend(K, 3*t^3 - i)
        sage: L.degree(), 3*root^3 == embedding(i)
        (6, True)
    """
    if polynomial.degree() == 1:
        return Extension(field, identity(field), -polynomial[0] / polynomial[1])
    return _extend(field, tuple(field(c) for c in polynomial.monic()))


@lru_cache(maxsize=128)
def _extend(field: Field, coefficients: tuple[Number, ...]) -> Extension:
    degree = len(coefficients) - 1
    scale = lcm([q.denominator() for c in coefficients for q in c.list()])
    integral = field["x"]([c * scale ** (degree - i) for i, c in enumerate(coefficients)])
    if field is QQ:
        absolute, old_generator, shift = integral.__pari__(), None, 0
    else:
        base = field.pari_polynomial("y")
        absolute, old_generator, shift = base.rnfequation(integral._pari_with_name("x"), 1)
    R = QQ["x"]
    defining = R(absolute)
    primitive = R.gen()
    if defining.denominator() != 1:
        denominator = defining.denominator()
        primitive = R.gen() / denominator
        defining = defining(primitive).monic()
    if defining.degree() <= _REDUCE_DEGREE:
        reduced, change = defining.__pari__().polredbest(1)
        defining, primitive = R(reduced), primitive(R(change.lift()))
    larger = NumberField(defining, "alpha", check=False)
    theta = primitive(larger.gen())
    if old_generator is None:
        return Extension(larger, larger.coerce_map_from(QQ), theta / scale)
    old = R(old_generator.lift())(theta)
    image = QQ["y"](field.gen().__pari__("y").lift())(old)
    return Extension(larger, field.hom([image], check=False), (theta - ZZ(shift) * old) / scale)


def divide(top: Number, bottom: Number) -> Number:
    """Return a quotient. In a large field PARI's modular method is far faster than Sage's division."""
    field = bottom.parent()
    if field.degree() <= _REDUCE_DEGREE or bottom.is_rational():
        return top / bottom
    return field(top.__pari__() / bottom.__pari__())


def embed(polynomial: Polynomial, embedding: Morphism, ring: Ring = None) -> Polynomial:
    """Apply ``embedding`` to the coefficients. The variables keep their names, unless ``ring`` is given."""
    if ring is None:
        ring = polynomial.parent().change_ring(embedding.codomain())
    if embedding.domain() is embedding.codomain() and polynomial.parent() is ring:
        return polynomial
    return ring({e: embedding(c) for e, c in polynomial.dict().items()})


class RelativeBasis:
    r"""
    The basis `1, \theta, \theta^2, \dots` of a field `L` over a subfield `K`.

    INPUT:

    - ``embedding`` -- the map from `K` to `L`
    - ``generator`` -- the element `\theta`; by default the generator of `L`

    EXAMPLES::

        sage: from sage_foliations.algebra.fields import RelativeBasis, extend
        sage: K.<i> = QuadraticField(-1); t = polygen(K)
        sage: L, embedding, root = extend(K, t^2 - 3)
        sage: RelativeBasis(embedding, root).coordinates(embedding(i)*root + 2)
        [2, i]
    """

    def __init__(self, embedding: Morphism, generator: Number = None) -> None:
        self.subfield, field = embedding.domain(), embedding.codomain()
        self.degree: int = field.degree() // self.subfield.degree()
        self.generator = field.gen() if generator is None else generator
        self._inverse = None
        if self.degree > 1 and (self.subfield is not QQ or self.generator != field.gen()):
            below = embedding(self.subfield.gen()).powers(self.subfield.degree())
            rows = [(a * b).list() for a in self.generator.powers(self.degree) for b in below]
            self._inverse = matrix(QQ, rows).inverse()

    def coordinates(self, number: Number) -> list[Number]:
        """Return the coordinates of ``number``, which lie in the subfield."""
        if self.degree == 1:
            return [self.subfield(number)]
        if self._inverse is None:
            return number.list()
        flat = (number.vector() * self._inverse).list()
        if self.subfield is QQ:
            return flat
        step = self.subfield.degree()
        return [self.subfield(flat[i : i + step]) for i in range(0, len(flat), step)]

    def components(self, polynomial: Polynomial, ring: Ring) -> list[Polynomial]:
        r"""Return the polynomials `f_j` in ``ring`` with `f = \sum f_j \theta^j`."""
        terms = {e: self.coordinates(c) for e, c in polynomial.dict().items()}
        return [ring({e: c[j] for e, c in terms.items()}) for j in range(self.degree)]

    def minimal_polynomial(self) -> Polynomial:
        r"""Return the minimal polynomial of `\theta` over the subfield."""
        lower = self.coordinates(self.generator**self.degree)
        return self.subfield["t"]([-c for c in lower] + [1])


def relative_basis(embedding: Morphism) -> RelativeBasis:
    """Return the cached power basis of the codomain of ``embedding`` over its domain."""
    subfield = embedding.domain()
    return _relative_basis(subfield, embedding.codomain(), tuple(embedding(subfield.gen()).list()))


@lru_cache(maxsize=128)
def _relative_basis(subfield: Field, field: Field, image: tuple[Number, ...]) -> RelativeBasis:
    if subfield is field:
        return RelativeBasis(identity(field))
    if subfield is QQ:
        return RelativeBasis(field.coerce_map_from(QQ))
    return RelativeBasis(subfield.hom([field(list(image))], check=False))


def coordinates(number: Number, embedding: Morphism) -> list[Number]:
    """Return the coordinates of ``number`` over the domain of ``embedding``; the first is that of 1."""
    return relative_basis(embedding).coordinates(embedding.codomain()(number))


def trace(number: Number, embedding: Morphism) -> Number:
    """Return the trace of ``number`` down to the domain of ``embedding``."""
    basis = relative_basis(embedding)
    if basis.degree == 1:
        return number
    if basis.subfield is QQ:
        return number.trace()
    powers = basis.generator.powers(basis.degree)
    return sum(basis.coordinates(number * power)[j] for j, power in enumerate(powers))


def descend(polynomial: Polynomial, embedding: Morphism, ring: Ring) -> Polynomial | None:
    """Return ``polynomial`` in ``ring``, over the subfield, or ``None`` if it is not defined there."""
    first, *others = relative_basis(embedding).components(polynomial, ring)
    return None if any(others) else first


def norm(polynomial: Polynomial, embedding: Morphism, ring: Ring) -> Polynomial:
    r"""
    Return the product of the conjugates of a multivariate ``polynomial``, as an element of ``ring``.

    EXAMPLES::

        sage: from sage_foliations.algebra.fields import extend, norm
        sage: L, embedding, i = extend(QQ, polygen(QQ)^2 + 1)
        sage: x, y = L['x, y'].gens()
        sage: norm(x + i*y, embedding, QQ['x, y'])
        x^2 + y^2
    """
    basis = relative_basis(embedding)
    first, *others = parts = basis.components(polynomial, ring)
    if not any(others):
        return first**basis.degree
    over_ring = PolynomialRing(ring, "t_")
    modulus = over_ring(basis.minimal_polynomial().list())
    rows = [
        (over_ring(parts).shift(j) % modulus).padded_list(basis.degree) for j in range(basis.degree)
    ]
    return matrix(ring, rows).determinant()

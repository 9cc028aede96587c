r"""
Telling conjugate points apart.

The points of a Galois orbit with field `L` are the embeddings of `L` into `\CC` that extend a fixed
embedding of the base field `K`. Each is recorded by the image of the generator of `L`, an algebraic
number in an isolating interval, so no splitting field is needed to number the points. Conjugate `k`
of an orbit with `r` points above each of its parent's lies above the parent's conjugate
`\lfloor k/r \rfloor`.

The embedding of `K` is its own, if it has one. Otherwise its generator goes to the greatest real
root of its polynomial or, failing that, to the last root in the order of real and imaginary parts.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import lru_cache

from sage.all import QQ, ComplexIntervalField, NumberField, PolynomialRing, QQbar, RealField

from ..algebra.radicals import is_real
from ..algebra.types import Field, Morphism, Number, Polynomial
from ..errors import InputError


def as_polynomial(number: Number) -> Polynomial:
    """Write a number as a rational polynomial in the generator of its field."""
    return PolynomialRing(QQ, "z")(number.list())


def modulus(field: Field) -> Polynomial:
    """Return the monic minimal polynomial of the generator of ``field``."""
    ring = PolynomialRing(QQ, "z")
    return ring.gen() - 1 if field is QQ else ring(field.polynomial().list()).monic()


def field_map(field: Field, image: Number) -> Morphism:
    """Return the homomorphism that sends the generator of ``field`` to ``image``."""
    if field is QQ:
        return image.parent().coerce_map_from(QQ)
    return field.hom([image], image.parent(), check=False)


@lru_cache(maxsize=64)
def _complex_roots(polynomial: Polynomial) -> list[Number]:
    rough = RealField(30)

    def position(root: Number) -> tuple[Number, Number]:
        centre = ComplexIntervalField(80)(root).center()
        return rough(centre.real() + abs(centre)), centre.imag()

    return sorted(polynomial.roots(QQbar, multiplicities=False), key=position)


def base_root(field: Field) -> Number:
    """Return the complex number that the generator of a base field stands for."""
    if field is QQ:
        return QQbar.one()
    roots = _complex_roots(modulus(field))
    if field.coerce_embedding() is not None:
        precision, possible = 64, roots
        while len(possible) > 1:
            box = ComplexIntervalField(precision)
            possible = [root for root in possible if box(root).overlaps(box(field.gen_embedding()))]
            precision *= 2
        return possible[0]
    real = [root for root in roots if is_real(root)]
    return max(real) if real else roots[-1]


def roots_above(lift: Morphism, below: Sequence[Number]) -> list[Number]:
    """Return the embeddings of the larger field that extend each of ``below``, in that order."""
    small, large = lift.domain(), lift.codomain()
    if small is large:
        return list(below)
    roots = _complex_roots(modulus(large))
    if small is QQ:
        return roots
    conjugates = _complex_roots(modulus(small))
    restrictions = locate(lift(small.gen()), roots, conjugates)
    wanted = locate(small.gen(), below, conjugates)
    return [root for k in wanted for root, j in zip(roots, restrictions) if j == k]


def locate(number: Number, roots: Sequence[Number], candidates: Sequence[Number]) -> list[int]:
    """Return the position among ``candidates`` of ``number``, under each of the embeddings."""
    enclose, positions, precision = _enclosure(number), [], 64
    boxes = [ComplexIntervalField(precision)(candidate) for candidate in candidates]
    for root in roots:
        while True:
            value = enclose(root, ComplexIntervalField(precision))
            possible = [k for k, box in enumerate(boxes) if value.overlaps(box)]
            if len(possible) == 1:
                break
            if not possible:
                raise ArithmeticError("the number is none of the candidates")
            precision *= 2
            boxes = [ComplexIntervalField(precision)(candidate) for candidate in candidates]
        positions += possible
    return positions


def embedded_copy(field: Field, root: Number) -> Morphism:
    """Return the isomorphism onto a copy of ``field`` whose generator is the number ``root``."""
    copy = NumberField(modulus(field), field.variable_name(), embedding=root, check=False)
    return field_map(field, copy.gen())


def inclusion_of(base: Field, field: Field, embedding: Morphism = None) -> tuple[Morphism, Number]:
    """Return a map from ``base`` to ``field``, and a compatible value for the latter's generator."""
    if embedding is not None:
        roots = roots_above(embedding, [base_root(base)])
        own = [root for root in roots if root is base_root(field)]
        return embedding, (own or roots)[0]
    root, conjugates = base_root(field), _complex_roots(modulus(base))
    for image in modulus(base).roots(field, multiplicities=False):
        if conjugates[locate(image, [root], conjugates)[0]] == base_root(base):
            return field_map(base, image), root
    raise InputError(f"the field of the curve does not contain the base field, {base}")


def _enclosure(number: Number) -> Callable[[Number, Field], Number]:
    """Return a function of an embedding and a precision that encloses the value of ``number``."""
    polynomial = as_polynomial(number)
    numerator, denominator = polynomial.numerator().list(), polynomial.denominator()

    def evaluate(root: Number, box: Field) -> Number:
        value, point = box.zero(), box(root)
        for coefficient in reversed(numerator):
            value = value * point + coefficient
        return value / denominator

    return evaluate

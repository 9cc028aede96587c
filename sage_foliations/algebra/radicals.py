r"""
Algebraic numbers as symbolic constants, real part and imaginary part apart.

A real number is written with radicals if it is reached by shifts and real roots of rationals, as
`1 + \sqrt{2}` and `\sqrt{2 + \sqrt[3]{5}}` are. Any other stays an exact algebraic number, which
prints as a decimal with a question mark: Cardano's formula would bring `i` into a real number.
"""

from __future__ import annotations

import operator
from collections.abc import Callable
from functools import lru_cache

from sage.all import QQ, SR, I, QQbar, RealIntervalField, gcd

from .types import Expression, Field, Morphism, Number, Polynomial

#: Up to this degree the parts of a complex number are identified by their minimal polynomials.
_MAX_DEGREE = 8


@lru_cache(maxsize=64)
def _roots(field: Field) -> tuple[Number, ...]:
    return tuple(field.polynomial().roots(QQbar, multiplicities=False))


def place(field: Field) -> Number:
    """Return the complex value of the generator. A field without an embedding gets its largest real root."""
    if field is QQ:
        return QQbar.one()
    if field.coerce_embedding() is not None:
        value = field.gen_embedding().n(200)
        return min(_roots(field), key=lambda root: abs(root.n(200) - value))
    return max(_roots(field), key=lambda z: (is_real(z), z.real().n(), z.imag().n()))


def is_real(root: Number) -> bool:
    """Return whether an element of ``QQbar`` is real."""
    return not root.imag()


def complex_value(number: Number, root: Number) -> Number:
    """Return ``number`` in ``QQbar``, when the generator of its field has the value ``root``."""
    return QQbar(QQ(number)) if number in QQ else number.polynomial()(root)


def places_above(embedding: Morphism) -> list[Number]:
    """Return the values of the generator of the larger field that agree with the place of the smaller."""
    small, large = embedding.domain(), embedding.codomain()
    if small is QQ:
        return list(_roots(large))
    image, target = embedding(small.gen()).polynomial(), place(small)
    nearest = sorted(_roots(large), key=lambda root: abs((image(root) - target).n(200)))
    return nearest[: large.degree() // small.degree()]


def _radical(minimal: Polynomial, value: Number) -> Expression | None:
    degree, t = minimal.degree(), minimal.parent().gen()
    centre = -minimal[degree - 1] / minimal[degree] / degree
    if degree == 1:
        return SR(centre)
    centred = minimal(t + centre)
    step = gcd(centred.exponents())
    if step == 1:
        return None
    offset = value - centre
    power = _radical(minimal.parent()(centred.list()[::step]), offset**step)
    if power is None:
        return None
    sign = offset.sign()
    if step == degree:
        radicand = -(sign**step) * centred[0] / centred[step]
        scale = radicand.denominator()
        return centre + sign * SR(radicand * scale**step) ** (1 / QQ(step)) / scale
    return centre + sign * (sign**step * power) ** (1 / QQ(step))


def _real_constant(multiple: Polynomial, value: Number) -> Expression:
    """Write the real root ``value`` of ``multiple``. Elements of ``AA`` would not combine with `i`."""
    factors, bits = [f for f, _ in multiple.factor()], 64
    while len(factors) > 1:
        interval = value.interval_fast(RealIntervalField(bits))
        factors = [f for f in factors if f(interval).contains_zero()]
        value._more_precision()
        bits *= 2
    radical = _radical(factors[0], value)
    return SR(QQbar(value)) if radical is None else radical


def parts(number: Number, root: Number) -> tuple[Expression, Expression]:
    r"""
    Return the real and imaginary parts of ``number``, where the generator has the value ``root``.

    EXAMPLES::

        sage: from sage_foliations.algebra.radicals import parts, place
        sage: K.<a> = NumberField(polygen(QQ)^4 + 1)
        sage: parts(1 + a, place(K))
        (1/2*sqrt(2) + 1, 1/2*sqrt(2))
    """
    if number in QQ:
        return SR(QQ(number)), SR.zero()
    value, minimal = complex_value(number, root), number.minpoly()
    if is_real(root):
        return _real_constant(minimal, value.real()), SR.zero()
    if minimal.degree() > _MAX_DEGREE:
        return SR(QQbar(value.real())), SR(QQbar(value.imag()))
    t = minimal.parent().gen()
    sums, differences = (minimal.composed_op(minimal, op) for op in (operator.add, operator.sub))
    # The differences of the roots come in opposite pairs, so that i may be put into their polynomial.
    turned = t.parent()({k: c * (-1) ** (k // 2) for k, c in differences.dict().items()})
    return _real_constant(sums(2 * t), value.real()), _real_constant(turned(2 * t), value.imag())


def constant(number: Number, root: Number) -> Expression:
    """Return ``number`` as a symbolic constant."""
    real, imaginary = parts(number, root)
    return real + I * imaginary


def _with_coefficients(f: Polynomial, convert: Callable[[Number], Expression]) -> Expression:
    x, y = map(SR.var, f.parent().variable_names())
    terms = [convert(c) * x**i * y**j for (i, j), c in f.dict().items()]
    return SR.zero().add(*terms)


def symbolic(f: Polynomial, root: Number = None) -> Expression:
    """Return a polynomial in two variables as an expression, by default at the place of its field."""
    root = place(f.base_ring()) if root is None else root
    return _with_coefficients(f, lambda c: constant(c, root))


def symbolic_parts(f: Polynomial, root: Number) -> tuple[Expression, Expression]:
    """Return the real and imaginary parts of a polynomial in two real variables."""
    split = {c: parts(c, root) for c in f.coefficients()}
    return _with_coefficients(f, lambda c: split[c][0]), _with_coefficients(
        f, lambda c: split[c][1]
    )

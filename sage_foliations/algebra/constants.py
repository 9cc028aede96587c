r"""
The field of the constants that a user typed.

Integers, decimals, number field elements, algebraic numbers and symbolic constants all become
elements of ``QQ`` or of one absolute number field.
"""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import suppress
from fractions import Fraction
from numbers import Rational
from typing import Any

from sage.all import AA, CDF, QQ, SR, ZZ, NumberField, Parent, QQbar, QuadraticField
from sage.rings.number_field.number_field_element import NumberFieldElement
from sage.rings.qqbar import number_field_elements_from_algebraics
from sage.structure.element import Element, RingElement, get_coercion_model, parent

from ..errors import InputError
from .fields import is_number_field
from .types import Field, Number


def common_field(numbers: Iterable[Any]) -> tuple[Field, list[Number]]:
    r"""
    Return ``QQ`` or an absolute number field that holds all the ``numbers``, and their images in it.

    A floating-point number is the decimal fraction that it spells. A field made for algebraic or
    symbolic constants is embedded in the complex numbers.

    EXAMPLES::

        sage: from sage_foliations.algebra.constants import common_field
        sage: common_field([2, 0.2, float(1e-2)])
        (Rational Field, [2, 1/5, 1/100])
        sage: common_field([sqrt(8), 1/2])[1]
        [2*sqrt2, 1/2]
        sage: K, (a, b) = common_field([I, sqrt(2)]); K.degree(), a^2, b^2
        (4, -1, 2)
    """
    exact = [_exact(number) for number in numbers]
    if all(parent(number) is QQ for number in exact):
        return QQ, exact
    return _coerced(exact) or _coerced([_in_tower(n) for n in exact]) or _embedded_field(exact)


def absolute_field(field: Field) -> Field:
    """Return the absolute field that stands for ``field``, which may be a tower."""
    return field if field.is_absolute() else field.absolute_field("theta")


def _coerced(numbers: list[Number]) -> tuple[Field, list[Number]] | None:
    """Bring the numbers into one field by Sage's coercions. Among equal fields the first is kept."""
    parents = dict.fromkeys(map(parent, numbers))
    if not all(map(is_number_field, parents)):
        return None
    try:
        field = get_coercion_model().common_parent(*parents)
    except TypeError:
        return None
    if not is_number_field(field):
        return None
    absolute = absolute_field(field)
    convert = field if absolute is field else absolute.structure()[1]
    return absolute, [convert(field(number)) for number in numbers]


def _in_tower(number: Number) -> Number:
    """Undo :func:`absolute_field`, which no coercion links to the floors of the tower."""
    field = parent(number)
    if field is QQ or not is_number_field(field) or not field.is_absolute():
        return number
    to_tower = field.structure()[0]
    return number if to_tower.codomain().is_absolute() else to_tower(number)


def _exact(number: Any) -> Number:
    """Return ``number`` as a rational, a number field element or an algebraic number."""
    ring = parent(number)
    if ring is QQ or ring is AA or ring is QQbar or is_number_field(ring):
        return number
    if ring is ZZ or isinstance(number, int):
        return QQ(number)
    if isinstance(number, Fraction):
        return QQ(number.numerator) / number.denominator
    if ring is SR:
        if number.is_numeric():
            return _exact(number.pyobject())
        try:
            return QQbar(number)
        except (TypeError, ValueError, NotImplementedError, AttributeError):
            raise InputError(f"the coefficient {number} is not an algebraic number") from None
    if isinstance(number, RingElement) and ring.characteristic() != 0:
        raise InputError(f"the coefficients must lie in QQ or a number field, not in {ring}")
    if isinstance(ring, Parent) and not ring.is_exact() and hasattr(number, "overlaps"):
        raise InputError(f"the coefficient {number} is an interval; give an exact number")
    if isinstance(number, complex):
        return _decimal(number.real) + _decimal(number.imag) * QQbar.gen()
    if hasattr(ring, "_real_field") or ring is CDF:
        return _decimal(number.real()) + _decimal(number.imag()) * QQbar.gen()
    if isinstance(number, float) or (isinstance(ring, Parent) and not ring.is_exact()):
        return _decimal(number)
    if isinstance(number, NumberFieldElement):  # of an order
        return ring.number_field()(number)
    if isinstance(number, (Element, Rational)):
        for exact in (QQ, QQbar):
            with suppress(TypeError, ValueError):
                return exact(number)
    raise TypeError(f"a coefficient must be an algebraic number, not {number!r}")


def _decimal(number: Any) -> Number:
    try:
        return _exact(Fraction(str(number)))
    except ValueError:
        raise InputError(f"the coefficient {number} is not a finite decimal number") from None


def _embedded_field(numbers: list[Number]) -> tuple[Field, list[Number]]:
    try:
        algebraic = [QQbar(number) for number in numbers]
    except (TypeError, ValueError):
        raise InputError(
            "the coefficients lie in unrelated number fields; give them in one field, "
            "or give each field an embedding"
        ) from None
    field, images, to_complex = number_field_elements_from_algebraics(algebraic, minimal=True)
    if field is QQ:
        return QQ, [QQ(image) for image in images]
    value = QQbar(to_complex(field.gen()))
    if field.degree() == 2:
        c, b, _ = field.polynomial().monic()
        radicand = (b * b - 4 * c).squarefree_part()
        name = "I" if radicand == -1 else f"sqrt{radicand}".replace("-", "m")
        embedded = QuadraticField(radicand, name)
        factor = QQ((value + b / 2) / QQbar(radicand).sqrt())
        generator = factor * embedded.gen() - b / 2
    else:
        value = AA(value) if value.imag().is_zero() else value
        embedded = NumberField(
            field.polynomial().change_variable_name("x"), "theta", embedding=value
        )
        generator = embedded.gen()
    return embedded, [embedded(field(image).polynomial()(generator)) for image in images]

r"""
Polynomials and rational functions as users give them, brought into one ring.

An entry may be a number, a polynomial, a fraction, a symbolic expression or a text. The ring that
comes out is the user's own if it will do, and otherwise has the same variables over a number field.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any

from sage.all import QQ, SR, PolynomialRing, prod
from sage.rings.fraction_field_element import FractionFieldElement
from sage.rings.polynomial.laurent_polynomial import LaurentPolynomial
from sage.structure.element import parent

from ..algebra.constants import common_field
from ..algebra.fields import is_number_field
from ..algebra.types import Polynomial, Ring
from ..errors import InputError, LimitError, ParseError
from ..parsing import MAX_DEGREE, parse_expression

Fraction = tuple[Any, Any]

#: Where the entries do not name all the variables, they are completed from these.
_USUAL = {2: (("x", "y"), ("X", "Y"), ("u", "v")), 3: (("X", "Y", "Z"), ("x", "y", "z"))}
_PLAIN_ORDERS = ("degrevlex", "deglex", "lex", "invlex")


def _is_polynomial(entry: Any) -> bool:
    return hasattr(entry, "monomials") and hasattr(parent(entry), "flattening_morphism")


def _is_written(entry: Any) -> bool:
    return isinstance(entry, str) or parent(entry) is SR


def _fraction(entry: Any, names: Sequence[str], values: Mapping[Any, Any] | None) -> Fraction:
    """Return a numerator and a denominator, each a number or a polynomial with constant coefficients."""
    if _is_written(entry):
        return parse_expression(entry, names, values, parameters=not names)
    if isinstance(entry, LaurentPolynomial):
        entry = entry.parent().polynomial_ring().fraction_field()(entry)
    if isinstance(entry, FractionFieldElement):
        (a, b), (c, d) = (
            _fraction(f, names, values) for f in (entry.numerator(), entry.denominator())
        )
        return a * d, b * c
    if not _is_polynomial(entry):
        return entry, 1
    flat = entry.parent().flattening_morphism()(entry)
    base = flat.base_ring()
    if not (values or base is SR or isinstance(base.one(), FractionFieldElement)):
        return flat, 1
    own = flat.parent().variable_names()
    terms = (
        SR(c) * prod(SR.var(x) ** i for x, i in zip(own, e)) for e, c in _terms(flat, own).items()
    )
    return _fraction(sum(terms, SR.zero()), names, values)


def _used_names(parts: Sequence[Any]) -> set[str]:
    return {str(x) for f in parts if _is_polynomial(f) for x in f.variables()}


def _choose_names(entries: Sequence[Any], parts: Sequence[Any], count: int) -> tuple[str, ...]:
    used = _used_names(parts)
    declared = [f.parent().variable_names() for f in parts if _is_polynomial(f)]
    if not any(map(_is_written, entries)):
        for names in declared:
            if len(names) == count and used <= set(names):
                return names
    for names in _USUAL[count]:
        if used <= set(names):
            return names
    # Beside a usual variable, a written name is a parameter that has no value, not a coordinate.
    has_parameter = any(map(_is_written, entries)) and count == 2 and used & set(sum(_USUAL[2], ()))
    if len(used) == count and not has_parameter:
        return tuple(sorted(used))
    if len(used) < count and not has_parameter:
        raise InputError(
            f"only {', '.join(sorted(used))} occurs; name all {count} variables with variables="
        )
    usual = max(_USUAL[count], key=lambda names: len(used & set(names)))
    name = min(used - set(usual))
    raise InputError(
        f"unknown name {name}; give it a number, as in values={{'{name}': 3}}, "
        f"or name the {count} variables with variables="
    )


def _terms(part: Any, names: Sequence[str]) -> dict[tuple[int, ...], Any]:
    if not _is_polynomial(part):
        return {(0,) * len(names): part}
    own = part.parent().variable_names()
    terms = {tuple(e) if hasattr(e, "__len__") else (e,): c for e, c in part.dict().items()}
    if own == tuple(names):
        return terms
    return {
        tuple(e[own.index(name)] if name in own else 0 for name in names): c
        for e, c in terms.items()
    }


def to_fractions(
    entries: Sequence[Any],
    count: int,
    variables: Sequence[Any] | None = None,
    values: Mapping[Any, Any] | None = None,
) -> list[tuple[Polynomial, Polynomial]]:
    r"""
    Return the numerators and denominators of ``entries`` in one ring with ``count`` variables.

    EXAMPLES::

        sage: from sage_foliations.foliation.functions import to_fractions
        sage: to_fractions(["0.5 y", 1/ZZ['x'].gen()], 2)
        [(1/2*y, 1), (1, x)]
    """
    names = None if variables is None else variable_names(variables, count)
    if names is None and any(isinstance(entry, str) for entry in entries):
        for usual in _USUAL[count]:  # only known variables can be read in a product such as "xy"
            with suppress(ParseError):
                return to_fractions(entries, count, usual, values)
    parts = [part for entry in entries for part in _fraction(entry, names or (), values)]
    if names is None:
        names = _choose_names(entries, parts, count)
    unknown = _used_names(parts) - set(names)
    if unknown:
        raise ParseError(f"unknown name {min(unknown)}; the variables are {', '.join(names)}")
    degree = max((f.degree() for f in parts if _is_polynomial(f)), default=0)
    if degree > MAX_DEGREE:
        raise LimitError(f"the degree {degree} is past the limit of {MAX_DEGREE}")
    polynomials = _in_one_ring(parts, names)
    return list(zip(polynomials[::2], polynomials[1::2]))


def variable_names(variables: Any, count: int) -> tuple[str, ...]:
    """Return the names of ``count`` distinct variables, given as a sequence or as ``"x, y"``."""
    listed = variables.replace(",", " ").split() if isinstance(variables, str) else variables
    names = tuple(map(str, listed))
    if len(set(names)) != count or len(names) != count:
        raise InputError(f"expected {count} distinct variables, not {variables}")
    return names


def _in_one_ring(parts: Sequence[Any], names: tuple[str, ...]) -> list[Polynomial]:
    rings = [f.parent() for f in parts if _is_polynomial(f)]
    own = [ring for ring in rings if ring.variable_names() == names]
    order = own[0].term_order().name() if own else "degrevlex"
    order = order if order in _PLAIN_ORDERS else "degrevlex"
    if all(ring.base_ring() is QQ for ring in rings) and all(
        f in (0, 1) for f in parts if not _is_polynomial(f)
    ):
        ring = PolynomialRing(QQ, names, order=order)
        return [f if parent(f) is ring else ring(_terms(f, names)) for f in parts]
    terms = [_terms(f, names) for f in parts]
    declared = [ring.base_ring().one() for ring in rings if is_number_field(ring.base_ring())]
    field, numbers = common_field([c for f in terms for c in f.values()] + declared)
    ring, converted = PolynomialRing(field, names, order=order), iter(numbers)
    return [ring({e: next(converted) for e in f}) for f in terms]


def over_field(polynomial: Polynomial, ring: Ring) -> Polynomial:
    """Return ``polynomial`` in ``ring``, matching the variables by position."""
    if polynomial.parent() is ring:
        return polynomial
    field = ring.base_ring()
    try:
        return ring({e: field(c) for e, c in polynomial.dict().items()})
    except (TypeError, ValueError):
        raise InputError(f"the coefficients do not lie in {field}") from None

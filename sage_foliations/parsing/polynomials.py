r"""
Polynomials and rational functions as users give them, brought into one ring.

An entry may be a number, a polynomial, a fraction, a symbolic expression or a text. The ring that
comes out is the user's own if it will do, and otherwise has the same variables over a number field.
A weighted, local or block order is replaced by the default one, because it changes what Sage means by
the degree of a polynomial or by division.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from typing import Any

from sage.all import QQ, SR, PolynomialRing
from sage.rings.fraction_field_element import FractionFieldElement
from sage.rings.polynomial.laurent_polynomial import LaurentPolynomial
from sage.structure.element import get_coercion_model, parent

from ..algebra.constants import common_field
from ..algebra.fields import is_number_field
from ..algebra.types import Field, Number, Polynomial, Ring
from ..errors import InputError, LimitError, ParseError
from .expressions import parse_expression
from .limits import MAX_DEGREE
from .names import factors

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
    valued = set(map(str, values or ()))
    own = flat.parent().variable_names()
    if not (valued & set(own) or base is SR or isinstance(base.one(), FractionFieldElement)):
        return flat, 1
    return parse_expression(flat, [x for x in own if x not in valued], values, parameters=True)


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

        sage: from sage_foliations.parsing.polynomials import to_fractions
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
    degree = max((sum(e) for f in parts for e in _terms(f, names)), default=0)
    if degree > MAX_DEGREE:
        raise LimitError(f"the degree {degree} is past the limit of {MAX_DEGREE}")
    polynomials = _in_one_ring(parts, names)
    return list(zip(polynomials[::2], polynomials[1::2]))


def to_polynomials(entries: Sequence[Any], names: Sequence[str]) -> list[Polynomial]:
    """Return ``entries`` in one ring with the given variables, and refuse a proper fraction."""
    with taking_no_values():
        fractions = to_fractions(entries, len(names), names)
    polynomials = []
    for entry, (top, bottom) in zip(entries, fractions):
        quotient, remainder = (top, 0) if bottom == 1 else top.quo_rem(bottom)
        if remainder:
            raise InputError(f"{entry} is not a polynomial; clear the denominators")
        polynomials.append(quotient)
    return polynomials


def variable_names(variables: Any, count: int | None = None) -> tuple[str, ...]:
    """Return the names of distinct variables, given as a sequence or as ``"x, y"``."""
    listed = variables.replace(",", " ").split() if isinstance(variables, str) else variables
    if not isinstance(listed, Iterable):
        raise TypeError(f"variables must be a list of names, or a text like 'x, y', not {listed!r}")
    names = tuple(map(str, listed))
    if len(set(names)) < len(names) or not all(name.isidentifier() for name in names):
        raise InputError(f"the variables must be distinct names, and {variables} are not")
    if count not in (None, len(names)):
        raise InputError(f"expected {count} distinct variables, not {variables}")
    return names


def names_in(entries: Sequence[Any], usual: Sequence[tuple[str, ...]]) -> tuple[str, ...]:
    """
    Return the variables of ``entries``, however many they are.

    They are those of the polynomial ring if there is one. Otherwise they are the first of ``usual``
    that will do, or else the names that occur, where ``uv`` beside ``u`` and ``v`` is a product.
    """
    parts = [
        part for entry in entries if not _is_written(entry) for part in _fraction(entry, (), None)
    ]
    rings = list(dict.fromkeys(f.parent() for f in parts if _is_polynomial(f)))
    if len({ring.variable_names() for ring in rings}) > 1:
        try:
            return tuple(get_coercion_model().common_parent(*rings).variable_names())
        except TypeError:
            raise InputError("the forms lie in unrelated rings; give them in one ring") from None
    if rings:
        return tuple(rings[0].variable_names())
    for names in usual:
        with suppress(ParseError):
            for entry in entries:
                _fraction(entry, names, None)
            return names
    used = _used_names([part for entry in entries for part in _fraction(entry, (), None)])
    if any(isinstance(entry, str) for entry in entries):
        letters = set("xyz") if set("".join(used)) <= set("xyz") else used
        used = {name for word in used for name in factors(word, letters - {word}) or [word]}
    return tuple(sorted(used))


@contextmanager
def taking_no_values() -> Iterator[None]:
    """Keep an error from advising ``values=`` in a call that has no such argument."""
    try:
        yield
    except ParseError as error:
        raise ParseError(
            re.sub(r"give it a number, as in values=.*", "put a number in its place", str(error))
        ) from None


def plain_order(ring: Ring) -> str:
    """Return the name of the term order that stands for that of ``ring``."""
    order = ring.term_order().name()
    return order if order in _PLAIN_ORDERS else "degrevlex"


def generator_value(field: Field, names: Sequence[str] = ()) -> dict[str, Number]:
    """Return the values under which a text may use the generator of ``field``, as it is printed."""
    if field is QQ or field.variable_name() in (*names, "I") or field.variable_name()[:4] == "sqrt":
        return {}  # the last two are read as numbers anyway
    return {field.variable_name(): field.gen()}


def _in_one_ring(parts: Sequence[Any], names: tuple[str, ...]) -> list[Polynomial]:
    rings = [f.parent() for f in parts if _is_polynomial(f)]
    own = [ring for ring in rings if ring.variable_names() == names]
    order = plain_order(own[0]) if own else "degrevlex"
    if all(ring.base_ring() is QQ for ring in rings) and all(
        isinstance(f, int) for f in parts if not _is_polynomial(f)
    ):
        ring = PolynomialRing(QQ, names, order=order)
        return [f if parent(f) is ring else ring(_terms(f, names)) for f in parts]
    terms = [_terms(f, names) for f in parts]
    declared = [ring.base_ring().one() for ring in rings if is_number_field(ring.base_ring())]
    field, numbers = common_field(declared + [c for f in terms for c in f.values()])
    ring, converted = PolynomialRing(field, names, order=order), iter(numbers[len(declared) :])
    return [ring({e: next(converted) for e in f}) for f in terms]


def over_field(polynomial: Polynomial, ring: Ring) -> Polynomial:
    """Return ``polynomial`` in ``ring``, matching the variables by position."""
    if polynomial.parent() is ring:
        return polynomial
    field = ring.base_ring()
    try:
        return ring({e: field(c) for e, c in polynomial.dict().items()})
    except (TypeError, ValueError):
        terms = polynomial.dict()
    with suppress(InputError):
        common, (_, *numbers) = common_field([field.gen(), *terms.values()])
        if common is field:
            return ring(dict(zip(terms, numbers)))
    raise InputError(f"the coefficients do not lie in {field}")

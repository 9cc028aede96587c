r"""
Fields, numbers and polynomials as plain JSON.

A rational is a string such as ``"-3/4"``. An element of a number field is the list of its rational
coordinates. A polynomial is a sorted list of terms ``[exponents, coefficient]``. Decoding accepts
these shapes alone, evaluates nothing, and raises ``CertificateError`` for anything else.

EXAMPLES::

    sage: from sage_foliations.algebra.encoding import *
    sage: K.<i> = QuadraticField(-1); R.<x, y> = K[]
    sage: encode_field(K)
    {'generator': 'i', 'polynomial': ['1', '0', '1']}
    sage: data = encode_polynomial(x^2 - i*y/2); data
    [[[0, 1], ['0', '-1/2']], [[2, 0], ['1', '0']]]
    sage: decode_polynomial(R, data)
    x^2 + (-1/2*i)*y
"""

from __future__ import annotations

import re

from sage.all import QQ, ZZ, NumberField, PolynomialRing

from ..errors import CertificateError, InputError
from .primes import Prime
from .types import Field, Json, Number, Polynomial, Ring

_RATIONAL = re.compile(r"(-?[0-9]+)(?:/([1-9][0-9]*))?")
_NAME = re.compile(r"[^\W\d_]\w{0,99}")
_MAX_EXPONENT = 30_000


def require(condition: object, message: str) -> None:
    """Reject the certificate with ``message`` unless ``condition`` holds."""
    if not condition:
        raise CertificateError(message)


def decode_integer(data: Json, low: int, high: int) -> int:
    """Return a JSON integer between ``low`` and ``high``, both included."""
    require(type(data) is int and low <= data <= high, f"expected an integer from {low} to {high}")
    return data


def decode_list(data: Json, length: int | None = None) -> list[Json]:
    """Return a JSON list, of the given length if there is one."""
    require(type(data) is list, "expected a list")
    require(length is None or len(data) == length, f"expected a list of length {length}")
    return data


def _decode_name(data: Json) -> str:
    require(type(data) is str and _NAME.fullmatch(data), "expected the name of a variable")
    return data


def encode_number(number: Number) -> Json:
    """Encode an element of ``ZZ``, ``QQ`` or an absolute number field."""
    if isinstance(number, int) or number.parent() is QQ or number.parent() is ZZ:
        return str(QQ(number))
    return [str(coordinate) for coordinate in number.list()]


def decode_number(field: Field, data: Json) -> Number:
    """Decode an element of ``field``."""
    if field is not QQ and type(data) is list:
        return field([decode_number(QQ, entry) for entry in decode_list(data, field.degree())])
    match = _RATIONAL.fullmatch(data) if type(data) is str else None
    if match is None:
        raise CertificateError("expected a rational number such as '-3/4'")
    return field(ZZ(match[1], 10) / ZZ(match[2] or "1", 10))


def encode_field(field: Field) -> Json:
    """Encode ``QQ`` or an absolute number field. No claim depends on a complex embedding."""
    if field is QQ:
        return "QQ"
    coefficients = [encode_number(c) for c in field.polynomial()]
    return {"generator": field.variable_name(), "polynomial": coefficients}


def decode_field(data: Json) -> Field:
    """Decode a field, and check that its polynomial is irreducible."""
    if data == "QQ":
        return QQ
    require(type(data) is dict and set(data) == {"generator", "polynomial"}, "expected a field")
    defining = QQ["x"]([decode_number(QQ, c) for c in decode_list(data["polynomial"])])
    require(defining.degree() > 0 and defining.is_irreducible(), "the field is not a field")
    return NumberField(defining, _decode_name(data["generator"]), check=False)


def encode_ring(ring: Ring) -> dict[str, Json]:
    """Encode a polynomial ring, under the keys ``field`` and ``variables``."""
    return {"field": encode_field(ring.base_ring()), "variables": list(ring.variable_names())}


def decode_ring(data: Json, variables: int | None = None) -> Ring:
    """Decode a multivariate polynomial ring, with the given number of variables if there is one."""
    names = [_decode_name(name) for name in decode_list(data["variables"], variables)]
    require(0 < len(set(names)) == len(names) <= 100, "expected distinct variables")
    return PolynomialRing(decode_field(data["field"]), len(names), names)


def encode_polynomial(polynomial: Polynomial) -> Json:
    """Encode a polynomial in one or several variables."""
    return sorted(
        [[int(i) for i in e] if hasattr(e, "__len__") else [int(e)], encode_number(c)]
        for e, c in polynomial.dict().items()
    )


def decode_polynomial(ring: Ring, data: Json, max_degree: int = _MAX_EXPONENT) -> Polynomial:
    """Decode an element of ``ring`` of degree at most ``max_degree``."""
    several = hasattr(ring, "term_order")
    terms = {}
    for term in decode_list(data):
        exponents, coefficient = decode_list(term, 2)
        key = tuple(decode_integer(i, 0, max_degree) for i in decode_list(exponents, ring.ngens()))
        require(sum(key) <= max_degree, f"expected a polynomial of degree at most {max_degree}")
        terms[key if several else key[0]] = decode_number(ring.base_ring(), coefficient)
    require(len(terms) == len(data), "a polynomial repeats a monomial")
    return ring(terms)


def encode_prime(prime: Prime) -> Json:
    """Encode a prime of degree one."""
    return {"p": prime.p, "root": prime.root}


def decode_prime(field: Field, data: Json, largest: int = 2**62) -> Prime:
    """Decode a prime of degree one of ``field``, and check that it is one."""
    p = decode_integer(data["p"], 2, largest)
    try:
        return Prime(field, p, decode_integer(data["root"], 0, p - 1))
    except InputError as error:
        raise CertificateError(str(error)) from None

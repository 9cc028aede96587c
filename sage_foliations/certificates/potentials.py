r"""
The checks of the proofs about the integrability of a homogeneous potential.

A proof of ``False`` names a line through the origin, as an irreducible binary form, and the check
tests the hypotheses of one criterion on it. A proof of ``True`` is the second integral. Only
``Unknown`` repeats a computation: the ranks of the linear systems up to the excluded degree.
"""

from __future__ import annotations

from ..algebra.encoding import (
    decode_integer,
    decode_polynomial,
    decode_ring,
    encode_polynomial,
    encode_ring,
    require,
)
from ..algebra.types import Json, Number, Polynomial, RationalFunction, Ring
from ..polar.angular import Potential, lines_of
from ..polar.brackets import (
    MAX_UNKNOWNS,
    as_fraction,
    count_unknowns,
    has_only_trivial_integrals,
    is_second_integral,
    phase_ring,
)
from ..polar.spectrum import EXCEPTIONAL_DEGREES, in_table, rigid_period
from .conclusion import Check, Conclusion

_MAX_DEGREE = 2000


def _encode_fraction(numerator: Polynomial, denominator: Polynomial) -> Json:
    return {
        "numerator": encode_polynomial(numerator),
        "denominator": encode_polynomial(denominator),
    }


def _decode_fraction(ring: Ring, data: Json, max_degree: int) -> tuple[Polynomial, Polynomial]:
    f, g = (decode_polynomial(ring, data[key], max_degree) for key in ("numerator", "denominator"))
    require(g, "a denominator is zero")
    return f, g


def encode_input(potential: Potential) -> Json:
    """Encode a potential without parameters."""
    fraction = _encode_fraction(potential.numerator, potential.denominator)
    return {**encode_ring(potential.ring), **fraction, "degree": int(potential.k)}


def encode_witness(integral: RationalFunction | None) -> Json:
    """Encode a function of the two positions and the two momenta, in this order."""
    return None if integral is None else _encode_fraction(*as_fraction(integral))


def decode_input(data: Json) -> Potential:
    """Decode a potential, and check that it is in lowest terms and homogeneous of its degree."""
    f, g = _decode_fraction(decode_ring(data, 2), data, _MAX_DEGREE)
    k = decode_integer(data["degree"], -_MAX_DEGREE, _MAX_DEGREE)
    require(f.is_homogeneous() and g.is_homogeneous(), "the potential is not homogeneous")
    require(not f or f.degree() - g.degree() == k, "the potential has another degree")
    require(f.gcd(g).is_constant(), "the potential is not in lowest terms")
    return Potential(f, g, k)


def _line(potential: Potential, proof: Json) -> Polynomial:
    """Decode the line of an obstruction, and check the hypotheses that all the criteria share."""
    require(potential.k not in EXCEPTIONAL_DEGREES, "no criterion applies in this degree")
    require(potential.numerator, "no criterion applies to the zero potential")
    largest = max(2, potential.numerator.degree() + potential.denominator.degree())
    line = decode_polynomial(potential.ring, proof["line"], largest)
    require(line.degree() > 0 and line.is_homogeneous(), "the line is not a binary form")
    require([order for _, order in lines_of(line)] == [1], "the line is not irreducible")
    return line


def _darboux_point(potential: Potential, proof: Json) -> tuple[Polynomial, Number | None]:
    line = _line(potential, proof)
    require(potential.is_darboux(line), "the line carries no isolated Darboux point")
    return line, potential.rational_eigenvalue(line)


def _table(potential: Potential, claim: Json, proof: Json) -> Conclusion:
    _, value = _darboux_point(potential, proof)
    require(value is None or not in_table(potential.k, value), "the eigenvalue is in the table")
    return Conclusion(False)


def _multiple_point(potential: Potential, claim: Json, proof: Json) -> Conclusion:
    _, value = _darboux_point(potential, proof)
    require(value is not None and value == potential.k, "the Darboux point is simple")
    return Conclusion(False)


def _second_order(potential: Potential, claim: Json, proof: Json) -> Conclusion:
    line, value = _darboux_point(potential, proof)
    require(value is not None and rigid_period(potential.k, value), "the eigenvalue is not rigid")
    require(potential.has_third_derivative(line), "the third normal derivative is zero")
    return Conclusion(False)


def _double_zero(potential: Potential, claim: Json, proof: Json) -> Conclusion:
    line = _line(potential, proof)
    require(not potential.is_isotropic(line), "the line is isotropic")
    require(potential.order(line) == 2, "the potential has no double zero on the line")
    return Conclusion(False)


def _jordan_block(potential: Potential, claim: Json, proof: Json) -> Conclusion:
    line = _line(potential, proof)
    require(potential.k != 1, "a Jordan block is no obstruction in degree 1")
    require(potential.has_jordan_block(line), "the Hessian matrix has no Jordan block on the line")
    return Conclusion(False)


def _linear_algebra(potential: Potential, claim: Json, proof: Json) -> Conclusion:
    degree = decode_integer(claim["excluded_degree"], 0, MAX_UNKNOWNS)
    require(count_unknowns(potential, degree) <= MAX_UNKNOWNS, "the excluded degree is too large")
    for m in range(1, degree + 1):
        require(has_only_trivial_integrals(potential, m), f"an integral of degree {m} exists")
    return Conclusion(None, degree)


def _second_integral(potential: Potential, claim: Json, proof: Json) -> Conclusion:
    above, below = _decode_fraction(phase_ring(potential.ring), claim["witness"], 2 * MAX_UNKNOWNS)
    require(is_second_integral(potential, above, below), "the witness is no second integral")
    return Conclusion(True, _linear_algebra(potential, claim, proof).excluded_degree)


METHODS: dict[str, Check] = {
    "morales_ramis_table": _table,
    "multiple_darboux_point": _multiple_point,
    "double_zero": _double_zero,
    "jordan_block": _jordan_block,
    "second_order": _second_order,
    "linear_algebra": _linear_algebra,
    "second_integral": _second_integral,
}

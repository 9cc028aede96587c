r"""
Checks of the proofs about rational first integrals that need no blow-up.

The mathematics of each method is in the module of ``integrals`` that finds such proofs.
"""

from __future__ import annotations

from sage.all import QQ, prod

from ..algebra.encoding import (
    decode_integer,
    decode_list,
    decode_number,
    decode_polynomial,
    decode_prime,
    require,
)
from ..algebra.hermite_pade import MAX_DEGREE, MAX_PRIME, least_annihilator, monomial_count
from ..algebra.orbits import decode_orbit
from ..algebra.primes import Prime
from ..algebra.types import Json, Polynomial
from ..forms.eigenvalues import is_irrational_modulo, linear_part_modulo
from ..forms.leaves import ModularLeaves, Point
from ..forms.linear_obstruction import linear_defect
from ..forms.one_form import OneForm, decode_form
from ..forms.singular_points import singular_points
from .conclusion import Check, Conclusion

decode_input = decode_form

#: The largest degree of a witness that is expanded.
_MAX_WITNESS_DEGREE = 1002


def check_pencil(form: OneForm, witness: Json) -> tuple[Polynomial, Polynomial]:
    """Expand a witness, check that it is a first integral, and return its numerator and denominator."""
    require(
        set(witness) == {"powers"}, "the witness is not a rational function over the base field"
    )
    powers = [
        (decode_polynomial(form.ring, f), decode_number(QQ, e))
        for f, e in (decode_list(pair, 2) for pair in decode_list(witness["powers"]))
    ]
    require(
        all(f.degree() > 0 and e.is_integer() for f, e in powers), "the witness is not rational"
    )
    size = sum(f.degree() * abs(e) for f, e in powers)
    require(size <= 2 * _MAX_WITNESS_DEGREE, "the witness is too large to expand")
    f, g = (
        prod((f ** int(s * e) for f, e in powers if s * e > 0), form.ring.one()) for s in (1, -1)
    )
    require(form.is_first_integral(f, g), "the witness is not a first integral")
    return f, g


def _point(prime: Prime, proof: Json) -> Point:
    x, y = (decode_integer(c, 0, prime.p - 1) for c in decode_list(proof["point"], 2))
    return x, y


def _leaves(form: OneForm, proof: Json) -> tuple[ModularLeaves, Point]:
    leaves = ModularLeaves(form, decode_prime(form.field, proof["prime"], MAX_PRIME))
    point = _point(leaves.prime, proof)
    require(leaves.is_regular(point), "P vanishes at the point")
    return leaves, point


def _degree_bound(form: OneForm, claim: Json, proof: Json) -> Conclusion:
    return Conclusion(None, (form.degree() + 1) // 2)


def _hamiltonian(form: OneForm, claim: Json, proof: Json) -> Conclusion:
    H, denominator = check_pencil(form, claim["witness"])
    # dH is a polynomial multiple of the form, and a constant one if the degrees agree.
    exact = denominator == 1 and H.degree() == form.affine_degree() + 1
    require(exact, "the form is not the differential of the witness")
    return Conclusion(True, H.degree() - 1)


def _series(form: OneForm, claim: Json, proof: Json) -> Conclusion:
    leaves, point = _leaves(form, proof)
    degree = decode_integer(proof["degree"], 0, MAX_DEGREE)
    terms = decode_integer(proof["terms"], 1, min(leaves.prime.p, 2 * monomial_count(MAX_DEGREE)))
    if degree > _degree_bound(form, claim, proof).excluded_degree:
        equation = least_annihilator(leaves.series(point, terms), degree, terms)
        require(equation is None, f"the leaf satisfies an equation of degree {degree} or less")
    if claim["answer"] is not True:
        return Conclusion(None, degree)
    pencil = check_pencil(form, claim["witness"])
    require(
        max(f.degree() for f in pencil) == degree + 1, "the witness is not shown to be primitive"
    )
    return Conclusion(True, degree)


def _curvature(form: OneForm, claim: Json, proof: Json) -> Conclusion:
    leaves, point = _leaves(form, proof)
    require(leaves.curvature(point), "the p-curvature vanishes at the point")
    return Conclusion(None, leaves.prime.p - 1)


def _linear_part(form: OneForm, claim: Json, proof: Json) -> Conclusion:
    orbit = decode_orbit(form.field, proof["point"])
    field = form.chart(orbit.chart)
    require(all(orbit.is_zero_of(f) for f in field), "the point is not singular")
    a, b, c, d = (orbit.evaluate(f.derivative(x)) for f in field for x in f.parent().gens())
    require(linear_defect(a, b, c, d), "the linear part is no obstruction")
    return Conclusion(False)


def _linear_part_modulo(form: OneForm, claim: Json, proof: Json) -> Conclusion:
    prime = decode_prime(form.field, proof["prime"])
    point = _point(prime, proof)
    require(
        not any(prime.evaluate(f, point) for f in (form.P, form.Q)), "the point is not singular"
    )
    a, b, c, d = linear_part_modulo(form, prime, point)
    require(is_irrational_modulo(a + d, a * d - b * c), "the linear part is no obstruction")
    return Conclusion(False)


def _no_base_point(form: OneForm, claim: Json, proof: Json) -> Conclusion:
    require(all(point.is_reduced() for point in singular_points(form)), "a point is not reduced")
    return Conclusion(False)


METHODS: dict[str, Check] = {
    "degree bound": _degree_bound,
    "hamiltonian": _hamiltonian,
    "series": _series,
    "p-curvature": _curvature,
    "linear part": _linear_part,
    "linear part modulo p": _linear_part_modulo,
    "no base point": _no_base_point,
}

r"""
Checks of the proofs about invariant algebraic curves.

A curve is checked by one division. A proof that there is none is an exhaustive computation, which
is repeated here up to the degree that the certificate names. The checks never look for a curve: a
separatrix that a prime does not exclude makes them fail. The mathematics of each method is in the
module of ``forms`` that it calls.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import wraps

from ..algebra.encoding import decode_integer, decode_list, decode_polynomial, decode_prime, require
from ..algebra.types import Json
from ..errors import CertificateError, UndecidedError
from ..forms.abscissas import factor_degrees, is_one_orbit, singular_count, subset_sums
from ..forms.compact_leaves import CLASS_STEPS, compact_leaves
from ..forms.exponent_polynomials import exponent_obstacle, index_obstacle
from ..forms.index_sums import degree_bound
from ..forms.one_form import OneForm, decode_form
from ..forms.pencil_classes import PencilClasses
from ..forms.reduction import reduce_singularities
from ..forms.separatrices import (
    MAX_CURVE_DEGREE,
    Separatrices,
    is_excluded,
    line_at_infinity,
    reduction_up_to,
)
from ..forms.undetermined_coefficients import LARGEST_DEGREE, least_degree
from ..runtime import Budget, OutOfSteps
from .conclusion import Check, Conclusion

decode_input = decode_form

_MAX_WITNESS_DEGREE = 1002
_MAX_PRIMES = 100


def _is_affine(claim: Json) -> bool:
    require(type(claim["affine"]) is bool, "expected true or false for the option affine")
    return bool(claim["affine"])


def _line_at_infinity(form: OneForm, claim: Json, proof: Json) -> Conclusion:
    require(not _is_affine(claim), "the line at infinity is not an affine curve")
    require(claim["witness"] == "infinity", "the witness is not the line at infinity")
    require(form.is_infinity_invariant(), "the line at infinity is not invariant")
    return Conclusion(True)


def _cofactor(form: OneForm, claim: Json, proof: Json) -> Conclusion:
    _is_affine(claim)
    curve = decode_polynomial(form.ring, claim["witness"], _MAX_WITNESS_DEGREE)
    require(curve.degree() > 0, "the witness is constant")
    require(form.cofactor(curve) is not None, "the witness is not invariant")
    return Conclusion(True)


def _about_affine_curves(check: Callable[[OneForm, Json], Conclusion]) -> Check:
    """Turn a check that excludes affine curves into one that answers the question of the claim."""

    @wraps(check)
    def checked(form: OneForm, claim: Json, proof: Json) -> Conclusion:
        answered = _is_affine(claim) or not form.is_infinity_invariant()
        require(answered, "the line at infinity is invariant")
        try:
            return check(form, proof)
        except (UndecidedError, OutOfSteps):
            raise CertificateError("the proof is past the work budget of its method") from None

    return checked


def _resultant(form: OneForm, proof: Json) -> Conclusion:
    require(form.degree() >= 2, "the degree of the foliation is below 2")
    require(not form.is_infinity_invariant(), "the line at infinity is invariant")
    primes, total = decode_list(proof["primes"]), singular_count(form)
    require(len(primes) <= _MAX_PRIMES, "there are too many primes")
    possible = 2 ** (total + 1) - 1
    for data in primes:
        degrees = factor_degrees(form, decode_prime(form.field, data, 2**20))
        require(degrees is not None, "the resultant cannot be reduced modulo a prime")
        possible &= subset_sums(degrees or ())
    irreducible = possible == 2**total + 1 if primes else is_one_orbit(form)
    require(irreducible, "the resultant is not shown to be irreducible")
    return Conclusion(False)


def _indices(form: OneForm, proof: Json) -> Conclusion:
    require(not form.is_infinity_invariant(), "the line at infinity is invariant")
    obstacle = index_obstacle(form)
    require(obstacle is None, f"the index test fails: {obstacle}")
    return Conclusion(False)


def _groebner(form: OneForm, proof: Json) -> Conclusion:
    degree = decode_integer(proof["degree"], 0, min(form.degree() + 1, LARGEST_DEGREE))
    require(least_degree(form, degree) is None, f"a curve of degree {degree} or less is invariant")
    if degree > form.degree() and exponent_obstacle(form) is None:
        return Conclusion(False)
    return Conclusion(None, degree)


def _exclude(separatrices: Separatrices, degree: int) -> None:
    """Check that no affine curve up to this degree is invariant."""
    if not degree:
        return
    known = line_at_infinity(separatrices.form)
    for point in separatrices.points:
        if not separatrices.is_settled(point, degree, known):
            for branch in separatrices.unsettled(point, degree, known):
                require(is_excluded(branch, degree), "a separatrix is not shown to lie on no curve")
    if separatrices.reduction.dicritical_orbits():
        classes = PencilClasses(separatrices.reduction, [curve.form for curve in known])
        budget = Budget(CLASS_STEPS)
        for d in range(1, degree + 1):
            require(not any(compact_leaves(classes, d, budget)), "a compact leaf is invariant")


def _separatrices(form: OneForm, proof: Json) -> Conclusion:
    degree = decode_integer(proof["degree"], 1, MAX_CURVE_DEGREE)
    _exclude(Separatrices(reduction_up_to(form, degree)), degree)
    return Conclusion(None, degree)


def _carnicer(form: OneForm, proof: Json) -> Conclusion:
    degree = decode_integer(proof["degree"], form.degree() + 2, MAX_CURVE_DEGREE)
    reduction = reduce_singularities(form)
    require(not reduction.dicritical_orbits(), "the foliation is dicritical")
    _exclude(Separatrices(reduction), degree)
    return Conclusion(False)


def _camacho_sad(form: OneForm, proof: Json) -> Conclusion:
    degree = decode_integer(proof["degree"], 0, MAX_CURVE_DEGREE)
    separatrices = Separatrices(reduce_singularities(form))
    bound = degree_bound(separatrices)
    require(bound is not None and bound <= degree, "the index theorems allow a larger degree")
    _exclude(separatrices, degree)
    return Conclusion(False)


METHODS: dict[str, Check] = {
    "line at infinity": _line_at_infinity,
    "cofactor": _cofactor,
    "resultant": _about_affine_curves(_resultant),
    "indices": _about_affine_curves(_indices),
    "groebner": _about_affine_curves(_groebner),
    "separatrices": _about_affine_curves(_separatrices),
    "carnicer": _about_affine_curves(_carnicer),
    "camacho-sad": _about_affine_curves(_camacho_sad),
}

r"""
Checks of the proofs about rational first integrals that use blow-ups.

A proof at one point names it, and only the blow-ups that lead to it are repeated. The other proofs
depend on all dicritical points, so their checks repeat the reduction. They take the curves from the
certificate, and compute the classes and test the invariance themselves; they search for no curve.
"""

from __future__ import annotations

from sage.all import PolynomialRing

from ..algebra.encoding import decode_integer, decode_list, decode_polynomial, decode_prime, require
from ..algebra.orbits import dehomogenize, homogenize
from ..algebra.types import Json, Number
from ..blowup.encoding import decode_point
from ..blowup.germs import CurveGerm, FormGerm
from ..blowup.points import Point
from ..errors import CertificateError, UndecidedError
from ..forms.eigenvalues import rational_ratio
from ..forms.linear_obstruction import linear_defect
from ..forms.one_form import OneForm
from ..forms.pencil_classes import PencilClasses
from ..forms.pencil_rays import multiple, possible_rays
from ..forms.reduction import Reduction, reduce_singularities
from ..forms.resonances import (
    LEAST_PRIME,
    MAX_NODE_ORDER,
    MAX_SADDLE_ORDER,
    first_resonance,
    resonance_order,
)
from ..forms.riccati import riccati_bound
from ..forms.singularity import germ_at, linear_part
from . import first_integrals
from .conclusion import Check, Conclusion

#: The largest degree of a curve or of a class in a certificate.
_MAX_DEGREE = 1000


def _singular_germ(form: OneForm, proof: Json) -> tuple[FormGerm, tuple[Number, ...]]:
    embedding, point = decode_point(form.field, proof["point"])
    germ = germ_at(form.base_change(embedding), point)
    require(germ.order() > 0, "the point is not singular")
    return germ, linear_part(germ)


def _infinitely_near_point(form: OneForm, claim: Json, proof: Json) -> Conclusion:
    require(linear_defect(*_singular_germ(form, proof)[1]), "the linear part is no obstruction")
    return Conclusion(False)


def _resonance(form: OneForm, claim: Json, proof: Json) -> Conclusion:
    germ, (a, b, c, d) = _singular_germ(form, proof)
    ratio = rational_ratio(a + d, a * d - b * c) if a * d != b * c else None
    if ratio is None or resonance_order(ratio) is None:
        raise CertificateError("the point is not resonant")
    largest = MAX_SADDLE_ORDER if ratio < 0 else MAX_NODE_ORDER
    order = decode_integer(proof["order"], resonance_order(ratio) or 0, largest)
    prime = decode_prime(germ.point.field(), proof["prime"])
    require(prime.p >= LEAST_PRIME, "the prime is too small")
    found = first_resonance(germ, ratio, prime, order)
    require(found and found[0], "no resonant coefficient is shown not to vanish")
    return Conclusion(False)


def _reduce(form: OneForm) -> Reduction:
    try:
        return reduce_singularities(form)
    except UndecidedError as error:
        raise CertificateError("the reduction is too long to repeat") from error


def _classes(form: OneForm, proof: Json) -> PencilClasses:
    ring = PolynomialRing(form.field, ("X", "Y", "Z"))
    curves = [decode_polynomial(ring, f, _MAX_DEGREE) for f in decode_list(proof["curves"])]
    require(
        all(f.degree() > 0 and f.is_homogeneous() for f in curves), "expected projective curves"
    )
    return PencilClasses(_reduce(form), curves)


def _excluded_degree(form: OneForm, proof: Json) -> int:
    """Check the proofs by `p`-curvature within a proof, and return the degree that they exclude."""
    parts = decode_list(proof.get("exclusions", []))
    require(all(part["method"] == "p-curvature" for part in parts), "unknown method of exclusion")
    check = first_integrals.METHODS["p-curvature"]
    return max((check(form, {}, part).excluded_degree for part in parts), default=0)


def _primitive_pencil(form: OneForm, witness: Json) -> Conclusion:
    """Check that the witness is an integral, and that the class of its pencil has two sections."""
    affine = first_integrals.check_pencil(form, witness)
    require(affine[0].gcd(affine[1]).degree() == 0, "the witness is not in lowest terms")
    degree = max(f.degree() for f in affine)
    pencil = [homogenize(f, degree) for f in affine]
    configuration = _reduce(form).dicritical_configuration()
    germs: dict[Point, CurveGerm] = {}
    for point in configuration.orbits():
        if point.parent is None:
            germs[point] = CurveGerm(point, [dehomogenize(f, point.chart) for f in pencil])
        else:
            germs[point] = germs[point.parent].at(point)
    orders = {point: germ.order() for point, germ in germs.items()}
    divisor = configuration.picard_lattice().divisor(degree, orders)
    require(divisor.h0_bound() == 2 or divisor.h0() == 2, "the witness is not primitive")
    return Conclusion(True, degree - 1)


def _lattice(form: OneForm, claim: Json, proof: Json) -> Conclusion:
    if claim["answer"] is True:
        return _primitive_pencil(form, claim["witness"])
    excluded = _excluded_degree(form, proof)
    classes = _classes(form, proof)
    rays = possible_rays(classes)
    if rays is None:
        raise CertificateError("the curves leave infinitely many classes for a pencil")
    for ray in rays.classes:
        bound = multiple(classes, ray)
        if bound is None:
            raise CertificateError("the degree of a pencil on a ray is not bounded")
        divisor = ray * bound.bound
        if divisor.degree() > excluded:
            require(divisor.degree() <= _MAX_DEGREE and divisor.h0() < 2, "a class is not excluded")
    return Conclusion(False)


def _divisors(form: OneForm, claim: Json, proof: Json) -> Conclusion:
    if claim["answer"] is True:
        return _primitive_pencil(form, claim["witness"])
    degree = decode_integer(proof["degree"], 0, _MAX_DEGREE)
    classes = _classes(form, proof)
    candidates = (divisor for d in range(1, degree + 1) for divisor in classes.of_degree(d))
    require(not any(map(classes.pencil, candidates)), "one of the classes gives an integral")
    return Conclusion(None, degree)


def _riccati(form: OneForm, claim: Json, proof: Json) -> Conclusion:
    excluded = _excluded_degree(form, proof)
    bound = riccati_bound(_reduce(form))
    require(bound and bound.degree <= excluded, "the monodromy does not bound the degree so far")
    return Conclusion(False)


METHODS: dict[str, Check] = {
    "infinitely near point": _infinitely_near_point,
    "resonance": _resonance,
    "lattice": _lattice,
    "cone": _lattice,
    "divisors": _divisors,
    "riccati": _riccati,
}

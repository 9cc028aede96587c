r"""
Obstructions to a rational first integral at the singular points of the plane.

Near a singular point whose linear part is not nilpotent, a foliation with a rational first integral
is linear in suitable coordinates, and diagonal with two nonzero eigenvalues of rational ratio. So a
saddle-node, a Jordan block or an irrational ratio proves that there is none. Moreover a pencil has
a base point, where the foliation is not reduced.
"""

from __future__ import annotations

from collections.abc import Iterable
from itertools import islice

from ..algebra.encoding import encode_prime
from ..algebra.orbits import encode_orbit
from ..algebra.primes import Prime, primes_of
from ..forms.eigenvalues import is_irrational_modulo, linear_part_modulo
from ..forms.linear_obstruction import linear_defect
from ..forms.one_form import OneForm
from ..forms.singular_points import SMALL_ORBIT, SingularPoint, describe_point
from ..verdict import Proof

#: The primes tried for a point modulo `p`. A general foliation passes each with probability 0.6.
_PRIMES = 12


def _defect(point: SingularPoint) -> str | None:
    """Return why no rational first integral is possible near the point, if its linear part shows it."""
    exponent = point._rational_exponent
    if exponent is not None and exponent != 1:
        return None
    return linear_defect(*point._linear_part)


def obstruction_at(points: Iterable[SingularPoint], largest: int = SMALL_ORBIT) -> Proof | None:
    r"""
    Return the first obstruction at an orbit of at most ``largest`` points.

    EXAMPLES::

        sage: from sage_foliations.forms.one_form import OneForm
        sage: from sage_foliations.forms.singular_points import singular_points
        sage: from sage_foliations.integrals.local_obstructions import obstruction_at
        sage: R.<x, y> = QQ[]
        sage: obstruction_at(singular_points(OneForm(x^2, y))).explanation
        'At the singular point (0, 0) the linear part has the eigenvalues 0 and 1: ...'
    """
    for point in sorted(points, key=SingularPoint.degree):
        defect = _defect(point) if point.degree() <= largest else None
        if defect is not None:
            where = describe_point(point._orbit) + ("," if point.degree() > 1 else "")
            explanation = f"At the singular point {where} the linear part {defect}"
            return Proof("linear part", False, explanation, {"point": encode_orbit(point._orbit)})
    return None


def _obstruction_modulo(form: OneForm, prime: Prime) -> Proof | None:
    import numpy

    p, size = prime.p, form.affine_degree() + 1
    powers = numpy.array([[pow(a, i, p) for i in range(size)] for a in range(p)])
    singular = numpy.ones((p, p), dtype=bool)
    for f in (form.P, form.Q):
        coefficients = numpy.zeros((size, size), dtype=int)
        for e, c in prime.residues(f).items():
            coefficients[e] = c
        singular &= (powers @ coefficients % p) @ powers.T % p == 0
    for point in numpy.argwhere(singular).tolist()[:size]:
        a, b, c, d = linear_part_modulo(form, prime, point)
        if is_irrational_modulo(a + d, a * d - b * c):
            explanation = (
                f"Modulo {p}, the point {tuple(point)} is singular, and its linear part has trace "
                f"{a + d} and determinant {a * d - b * c}. By Hensel's lemma it is the reduction of "
                f"a singular point. The discriminant {(a - d) ** 2 + 4 * b * c} is not a square "
                f"modulo {p}, so the ratio of the eigenvalues there is not rational. With a "
                "rational first integral it would be."
            )
            evidence = {"prime": encode_prime(prime), "point": point}
            return Proof("linear part modulo p", False, explanation, evidence)
    return None


def obstruction_modulo_primes(form: OneForm) -> Proof | None:
    r"""
    Look for an irrational ratio of eigenvalues among the singular points modulo small primes.

    This needs no resultant and no number field, so it suits a foliation of any degree.

    EXAMPLES::

        sage: from sage_foliations.forms.one_form import OneForm
        sage: from sage_foliations.integrals.local_obstructions import obstruction_modulo_primes
        sage: R.<x, y> = QQ[]
        sage: obstruction_modulo_primes(OneForm(y^40 + x - 3, x^41 + 2*x*y + 1)).answer
        False
    """
    for prime in islice(primes_of(form.field, 20, (form.P, form.Q)), _PRIMES):
        proof = _obstruction_modulo(form, prime) if prime.p < 2000 else None
        if proof is not None:
            return proof
    return None


def no_base_point(points: Iterable[SingularPoint]) -> Proof | None:
    """Given all the singular points, return a proof if each of them is reduced."""
    if not all(point.is_reduced() for point in points):
        return None
    explanation = (
        "Every singular point in the projective plane is reduced, so only finitely many leaves pass "
        "through it. But all the curves of a pencil would pass through a base point."
    )
    return Proof("no base point", False, explanation)

r"""
The three tests of Coutinho with Ribeiro and with Schechter, each as a proof.

Each of them answers ``True`` for an invariant line at infinity, as in the papers, and ``Unknown``
with the name of the hypothesis where one fails.
"""

from __future__ import annotations

from itertools import islice

from ..algebra.encoding import encode_prime
from ..algebra.primes import primes_of
from ..algebra.types import Polynomial
from ..forms.abscissas import factor_degrees, is_one_orbit, singular_count, subset_sums
from ..forms.exponent_polynomials import exponent_obstacle, index_obstacle
from ..forms.one_form import OneForm
from ..forms.singular_points import points_at_infinity
from ..forms.undetermined_coefficients import LARGEST_DEGREE, affordable_degree, least_degree
from ..runtime import isolated, track
from ..verdict import Proof, nothing_proved
from .groebner import groebner_curves
from .lifting import curves_of

#: The budget of Algorithm 3.3: primes, and the degree up to which the exact resultant is factored.
_PRIMES = 30
_EXACT_DEGREE = 40


def found_curve(form: OneForm, curve: Polynomial) -> Proof:
    """Return the proof that an affine curve is invariant."""
    explanation = f"The curve {curve} = 0 is invariant: its derivative along the vector field is "
    explanation += f"its product with the cofactor {form.cofactor(curve)}."
    return Proof("cofactor", True, explanation, witness=curve)


def found_member(form: OneForm, pencil: tuple[Polynomial, Polynomial]) -> Proof:
    """Return the proof that a component of a member of a pencil of leaves is invariant."""
    member = min((f for f in pencil if f.degree() > 0), key=lambda f: f.degree())
    return found_curve(form, curves_of(form, member)[0].polynomial)


def line_at_infinity(form: OneForm) -> Proof:
    """Return the proof that the line at infinity is invariant."""
    explanation = (
        f"The terms of degree {form.affine_degree()} of the vector field are not a multiple of the "
        "radial field, so the line at infinity is invariant. Use affine=True to leave it out."
    )
    return Proof(
        "line at infinity", True, explanation, witness=form.projective()[0].parent().gen(2)
    )


def _failure(test: str, hypothesis: str) -> Proof:
    return nothing_proved(f"{test} does not apply: {hypothesis}.")


def _one_orbit(form: OneForm, reason: str, primes: list[object]) -> Proof:
    explanation = (
        f"The resultant of P and Q with respect to {form.ring.gen(1)} has degree "
        f"{singular_count(form)}, and is irreducible{reason}. So all singular points are conjugate, "
        "and by Theorem 3.1 of Coutinho and Schechter no algebraic curve is invariant."
    )
    return Proof("resultant", False, explanation, {"primes": primes})


def _resultant_obstacle(form: OneForm) -> str | None:
    if form.degree() < 2:
        return "the degree of the foliation is below 2"
    if form.is_infinity_invariant():
        return "the line at infinity is invariant"
    return "a singular point lies at infinity" if points_at_infinity(form) else None


def by_factor_degrees(form: OneForm, attempts: int = _PRIMES) -> Proof | None:
    """Prove the resultant irreducible from the degrees of its factors modulo small primes."""
    if _resultant_obstacle(form):
        return None
    total, used = singular_count(form), []
    possible = 2 ** (total + 1) - 1
    primes = islice(primes_of(form.field, 2, (form.P, form.Q)), attempts)
    for prime in track(primes, "factor degrees modulo primes"):
        degrees = factor_degrees(form, prime)
        if degrees is not None and possible & subset_sums(degrees) != possible:
            possible &= subset_sums(degrees)
            used.append(prime)
            if possible == 2**total + 1:
                names = ", ".join(str(prime.p) for prime in used)
                reason = f", by the degrees of its factors modulo {names}"
                return _one_orbit(form, reason, [encode_prime(prime) for prime in used])
    return None


def by_resultant(form: OneForm) -> Proof:
    """Run Algorithm 3.3 of Coutinho and Schechter."""
    obstacle = _resultant_obstacle(form)
    if obstacle is None:
        proof = by_factor_degrees(form)
        if proof is not None:
            return proof
        if form.degree() > _EXACT_DEGREE:
            obstacle = f"{_PRIMES} primes do not show that the resultant is irreducible"
        elif is_one_orbit(form):
            return _one_orbit(form, "", [])
        else:
            obstacle = "the resultant is reducible"
    return _failure("Algorithm 3.3 of Coutinho and Schechter", obstacle)


def by_indices(form: OneForm) -> Proof:
    """Run Algorithm 4.3 of Coutinho and Schechter."""
    obstacle = "the line at infinity is invariant" if form.is_infinity_invariant() else None
    obstacle = obstacle or index_obstacle(form)
    if obstacle is not None:
        return _failure("Algorithm 4.3 of Coutinho and Schechter", obstacle)
    explanation = (
        f"The {singular_count(form)} singular points are non-degenerate, with distinct irrational "
        "exponents. No set of orbits of exponents has the sum that the Camacho-Sad formula requires "
        "of a curve, so by Algorithm 4.3 of Coutinho and Schechter no algebraic curve is invariant."
    )
    return Proof("indices", False, explanation)


def _by_groebner(form: OneForm, max_degree: int | None) -> Proof:
    bound = form.degree() + 1
    degree = min(bound, max_degree or affordable_degree(form), LARGEST_DEGREE)
    least = least_degree(form, degree)
    if least is not None:
        curves, pencil = groebner_curves(form, least)
        if curves or pencil is None:
            return found_curve(form, curves[0].polynomial)
        return found_member(form, pencil)
    searched = f"Gröbner bases show that no affine curve of degree {degree} or less is invariant."
    obstacle = exponent_obstacle(form)
    if obstacle is None and degree < bound:
        obstacle = f"the work budget ends below the degree {bound} that a curve could have"
    if obstacle is not None:
        explanation = f"{searched} The proof of Coutinho and Ribeiro stops there: {obstacle}."
        return Proof("groebner", None, explanation, {"degree": degree}, excluded_degree=degree)
    explanation = (
        "All singular points are non-degenerate, with no positive rational exponent, so an "
        f"irreducible invariant curve has degree at most {bound}. {searched}"
    )
    return Proof("groebner", False, explanation, {"degree": degree})


def by_groebner(form: OneForm, max_degree: int | None = None) -> Proof:
    """Run the Solution Algorithm and the Rational Exponents Algorithm of Coutinho and Ribeiro."""
    return isolated(lambda: _by_groebner(form, max_degree))

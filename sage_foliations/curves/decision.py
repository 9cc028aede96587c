r"""
Deciding whether a foliation has an invariant algebraic curve.

The steps go from cheap to dear. A line parallel to an axis may be evident. A general foliation has
an irreducible resultant. Otherwise the singularities are reduced, and the degree of a curve is
bounded: by the index theorems, which often allow no degree at all, or by `n + 2` if no divisor is
dicritical (Carnicer's theorem). The search by separatrices up to that bound then decides. Without
a bound, it can only find a curve or exclude some degrees.
"""

from __future__ import annotations

from typing import NamedTuple

from ..errors import UndecidedError
from ..forms.index_sums import degree_bound
from ..forms.one_form import OneForm
from ..forms.reduction import reduce_singularities
from ..forms.separatrices import MAX_CURVE_DEGREE, Separatrices
from ..runtime import record_partial
from ..verdict import Proof, nothing_proved
from . import criteria
from .listing import evident_curves
from .separatrix_search import SeparatrixSearch

#: The default budget: the least degree of a search without a bound, and the largest bound that is
#: reached. Between them a search goes to `n + 2`, which covers Hamiltonian and logarithmic fields.
DEFAULT_DEGREE = 12
_BOUNDED_DEGREE = 32
#: Past this degree of the foliation, small curves are sought before the indices are computed.
_CHEAP_INDICES = 4
#: The blow-ups after which the search goes on without a bound.
_MAX_POINTS = 600
#: The primes that are tried on the resultant before the reduction takes over.
_QUICK_PRIMES = 12

ALGORITHMS = ("auto", "groebner", "resultant", "indices")


class _Bound(NamedTuple):
    """A bound for the degree of some invariant curve, if there is any, and its proof."""

    degree: int
    method: str
    reason: str


def _bound(separatrices: Separatrices) -> _Bound | None:
    carnicer = separatrices.form.degree() + 2
    degree = degree_bound(separatrices)
    if not separatrices.reduction.dicritical_orbits() and (degree is None or degree > carnicer):
        reason = "No divisor of the reduction is dicritical, so by Carnicer's theorem an invariant "
        return _Bound(carnicer, "carnicer", reason + f"curve has degree at most {carnicer}.")
    if degree is None:
        return None
    blow_ups = separatrices.reduction.configuration().cardinality()
    reason = (
        f"The reduction takes {blow_ups} blow-ups."
        if blow_ups
        else "All singular points are reduced."
    )
    reason += " An affine invariant curve takes some of the isolated separatrices, whose Camacho-Sad indices "
    reason += "must add up to its self-intersection. With the formula for the normal bundle, "
    reason += f"that bounds its degree by {degree}." if degree else "no choice fits any degree."
    return _Bound(degree, "camacho-sad", reason)


def _excluded(degree: int, obstacle: str) -> Proof:
    if not degree:
        return nothing_proved(f"Nothing was excluded: {obstacle}.")
    explanation = (
        f"No affine curve of degree {degree} or less contains a separatrix or is a compact leaf. "
        f"Curves of higher degree remain possible: {obstacle}."
    )
    return Proof("separatrices", None, explanation, {"degree": degree}, excluded_degree=degree)


def _search(search: SeparatrixSearch, obstacle: str) -> Proof:
    try:
        for _ in search.steps(extra_stage=DEFAULT_DEGREE):
            if search.curves:
                return criteria.found_curve(search.form, search.curves[0].polynomial)
            if search.pencil is not None:
                return criteria.found_member(search.form, search.pencil)
            record_partial(_excluded(search.settled, "the time ran out"))
    except UndecidedError as error:
        obstacle = str(error)
    return _excluded(search.settled, obstacle)


def _by_separatrices(form: OneForm, max_degree: int | None) -> Proof:
    degree = max_degree or min(max(DEFAULT_DEGREE, form.degree() + 2), _BOUNDED_DEGREE)
    try:
        separatrices = Separatrices(reduce_singularities(form, _MAX_POINTS))
    except UndecidedError:
        return _search(SeparatrixSearch(form, degree), "the reduction is past its work budget")
    if form.degree() > _CHEAP_INDICES:
        proof = _search(SeparatrixSearch(form, min(degree, 3), separatrices=separatrices), "")
        if proof.answer:
            return proof
    bound = _bound(separatrices)
    reach = max_degree or min(max(_BOUNDED_DEGREE, form.degree() + 2), MAX_CURVE_DEGREE)
    if bound is None or bound.degree > reach:
        obstacle = "the foliation is dicritical, and the index theorems give no bound"
        if bound is not None:
            obstacle = f"max_degree={bound.degree} would settle the question"
        return _search(SeparatrixSearch(form, degree, separatrices=separatrices), obstacle)
    explanation = bound.reason
    if bound.degree:
        proof = _search(SeparatrixSearch(form, bound.degree, separatrices=separatrices), "")
        if proof.answer or proof.excluded_degree < bound.degree:
            return proof
        explanation += (
            " No affine curve of that degree or less contains a separatrix or is a compact leaf."
        )
    return Proof(bound.method, False, explanation, {"degree": bound.degree})


def decide(form: OneForm, algorithm: str, affine: bool, max_degree: int | None = None) -> Proof:
    """Return what one of :data:`ALGORITHMS` proves about the invariant curves, or the affine ones."""
    if form.is_infinity_invariant() and not affine:
        return criteria.line_at_infinity(form)
    if algorithm == "groebner":
        return criteria.by_groebner(form, max_degree)
    if algorithm != "auto":
        return (criteria.by_resultant if algorithm == "resultant" else criteria.by_indices)(form)
    evident = evident_curves(form)
    if evident:
        return criteria.found_curve(form, evident[0].polynomial)
    return criteria.by_factor_degrees(form, _QUICK_PRIMES) or _by_separatrices(form, max_degree)

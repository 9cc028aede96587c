r"""
The default decision: which method to try when.

The `p`-curvature modulo small primes costs a millisecond and tells which way the answer will
probably go. Where it vanishes the search comes first, and otherwise the obstructions do.
"""

from __future__ import annotations

from collections.abc import Iterator

from ..forms.one_form import OneForm
from ..forms.singular_points import points_at_infinity, singular_points
from ..runtime import record_partial
from ..verdict import Proof
from .hamiltonian import hamiltonian
from .leaf_series import degree_bound, search_leaf_series
from .local_obstructions import no_base_point, obstruction_at, obstruction_modulo_primes
from .p_curvature import exclude_by_curvature

#: By default the leaf series are searched up to this degree, or just past the least possible one.
SEARCH_DEGREE = 64
#: By default the `p`-curvature excludes the degrees up to this one.
EXCLUDED_DEGREE = 10_000
#: Above this degree of the foliation, its affine singular points are examined modulo primes only.
_EXACT_DEGREE = 16


def _obstructions(form: OneForm) -> Iterator[Proof | None]:
    if form.degree() <= 4:
        yield obstruction_at(singular_points(form))
    yield obstruction_modulo_primes(form)
    if form.degree() <= _EXACT_DEGREE:
        yield obstruction_at(singular_points(form), 24)
        yield no_base_point(singular_points(form))
    else:
        yield obstruction_at(points_at_infinity(form))


def search_degree(form: OneForm, max_degree: int | None) -> int:
    """Return the degree up to which the leaf series are searched."""
    return (
        max(SEARCH_DEGREE, min(form.degree() // 2 + 2, 128)) if max_degree is None else max_degree
    )


def _attempts(form: OneForm, max_degree: int | None) -> Iterator[Proof | None]:
    yield degree_bound(form)
    yield hamiltonian(form)
    curved = exclude_by_curvature(form, max(form.degree(), 40), 2)
    yield curved
    if curved is None:
        yield search_leaf_series(form, min(search_degree(form, max_degree), 16 + form.degree()))
    yield from _obstructions(form)
    curved = exclude_by_curvature(form, max(form.degree(), 130), 6)
    yield curved
    if curved is None or curved.excluded_degree < search_degree(form, max_degree):
        yield search_leaf_series(form, search_degree(form, max_degree))
    yield exclude_by_curvature(form, max_degree or EXCLUDED_DEGREE, 12 if curved else 3)


def decide(form: OneForm, max_degree: int | None) -> Proof:
    """Return the first definite proof, or else the one that excludes the most degrees."""
    best = degree_bound(form)
    for proof in _attempts(form, max_degree):
        if proof is not None and proof.answer is not None:
            return proof
        if proof is not None and proof.excluded_degree >= best.excluded_degree:
            best = proof
        record_partial(best)
    return best


def decide_by_series(form: OneForm, max_degree: int | None) -> Proof:
    """Use the leaf series alone. The vertical field has none, and its integral is `x`."""
    vertical = None if form.P else hamiltonian(form)
    return vertical or search_leaf_series(form, search_degree(form, max_degree))

r"""
Deciding whether there is a rational first integral: which method to try when.

The `p`-curvature modulo small primes costs a millisecond and tells which way the answer will
probably go. Where it vanishes the search comes first, and otherwise the obstructions do. These go
from the cheap to the dear: linear parts in the plane, linear parts above nilpotent points, resonant
terms, the lattice of the dicritical configuration, monodromy, invariant curves, the cone of curves.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from ..algebra.orbits import homogenize
from ..algebra.types import Polynomial
from ..blowup.cone import STEPS
from ..curves import small_curves
from ..errors import UndecidedError
from ..forms.one_form import OneForm
from ..forms.pencil_classes import PencilClasses
from ..forms.reduction import MAX_POINTS, reduce_singularities
from ..forms.singular_points import points_at_infinity, singular_points
from ..forms.singularity import Singularity
from ..runtime import Budget, record_partial
from ..verdict import Proof
from .divisors import search_divisors
from .fibre_class import decide_by_class, what_remains
from .hamiltonian import hamiltonian
from .independent_solutions import decide_by_cone, termination
from .infinitely_near import linear_obstruction, nilpotent_walk, resonant_obstruction
from .leaf_series import degree_bound, search_leaf_series
from .local_obstructions import no_base_point, obstruction_at, obstruction_modulo_primes
from .p_curvature import exclude_by_curvature
from .products import find_product, shortened
from .riccati import exclude_riccati

#: By default a pencil is sought up to this degree, or just past the least possible one.
SEARCH_DEGREE = 64
#: By default the `p`-curvature excludes the degrees up to this one.
EXCLUDED_DEGREE = 10_000
#: Above this degree of the foliation, its affine singular points are examined modulo primes only.
_EXACT_DEGREE = 16
#: What the default decision grants to the sections of a class, and to the cone of curves.
_SECTION_DEGREE, _CONE_STEPS = 16, STEPS // 10


class Request(NamedTuple):
    """The options of a decision. ``curves`` are invariant forms in `X, Y, Z` over the base field."""

    max_degree: int | None = None
    curves: tuple[Polynomial, ...] = ()
    max_steps: int | None = None
    bounded: bool = False  #: it is enough to exclude the degrees up to ``max_degree``


def search_degree(form: OneForm, max_degree: int | None) -> int:
    """Return the degree up to which a pencil is sought."""
    if max_degree is not None:
        return max_degree
    return max(SEARCH_DEGREE, min(form.degree() // 2 + 2, 128))


def _best(form: OneForm, attempts: Iterable[Proof | None], enough: int | None = None) -> Proof:
    """Return the first proof that is definite or excludes ``enough`` degrees, or else the best."""
    best = degree_bound(form)
    for proof in attempts:
        if proof is not None and proof.answer is not None:
            return proof
        if proof is not None and proof.excluded_degree >= best.excluded_degree:
            best = proof
        if enough is not None and best.excluded_degree >= enough:
            break
        record_partial(best)
    return best


def _local_obstructions(form: OneForm, met: list[Singularity]) -> Iterator[Proof | None]:
    """Try the tests at single points, and put the points that pass in ``met``."""
    if form.degree() <= 4:
        yield obstruction_at(singular_points(form))
    yield obstruction_modulo_primes(form)
    exact = form.degree() <= _EXACT_DEGREE
    points = singular_points(form) if exact else points_at_infinity(form)
    yield obstruction_at(points, 24 if exact else 6)
    if exact:
        yield no_base_point(points)
    for singularity in nilpotent_walk(points):
        if singularity.point.parent is not None:
            yield linear_obstruction(singularity)
        met.append(singularity)
    yield from (resonant_obstruction(singularity, 8, 100) for singularity in met)


def _classes(form: OneForm, curves: Sequence[Polynomial]) -> PencilClasses | None:
    try:
        return PencilClasses(reduce_singularities(form), curves)
    except UndecidedError:
        return None


def _add_small_curves(classes: PencilClasses) -> None:
    if classes.form.is_infinity_invariant():
        classes.add(classes.configuration.ambient().ring.gen(2))
    for curve in small_curves(classes.form).curves:
        classes.add(homogenize(curve.polynomial))


def _global_obstructions(form: OneForm, request: Request) -> Iterator[Proof | None]:
    classes = _classes(form, request.curves)
    if classes is None:
        return
    yield decide_by_class(classes, _SECTION_DEGREE)
    yield exclude_riccati(classes.reduction)
    _add_small_curves(classes)
    yield decide_by_class(classes, _SECTION_DEGREE)
    # Whoever asks about low degrees only does not wait for the cone.
    share = min(request.max_degree or SEARCH_DEGREE, SEARCH_DEGREE)
    steps = request.max_steps or _CONE_STEPS * share // SEARCH_DEGREE
    yield decide_by_cone(classes, _SECTION_DEGREE, Budget(steps))


def _attempts(form: OneForm, request: Request) -> Iterator[Proof | None]:
    degree = search_degree(form, request.max_degree)
    yield hamiltonian(form)
    curved = exclude_by_curvature(form, max(form.degree(), 40), 2)
    yield curved
    if curved is None:
        yield shortened(form, search_leaf_series(form, min(degree, 16 + form.degree())))
    met: list[Singularity] = []
    yield from _local_obstructions(form, met)
    curved = exclude_by_curvature(form, max(form.degree(), 130), 6)
    yield curved
    if curved is None:
        yield find_product(form)
    if curved is None or curved.excluded_degree < degree <= 2 * SEARCH_DEGREE:
        yield search_leaf_series(form, degree)
    yield from (resonant_obstruction(singularity, 24, 2000) for singularity in met)
    if form.degree() <= _EXACT_DEGREE:
        yield from _global_obstructions(form, request)
    excluded = exclude_by_curvature(
        form, request.max_degree or EXCLUDED_DEGREE, 12 if curved else 3
    )
    yield excluded
    if curved is not None and excluded is None and degree > 2 * SEARCH_DEGREE:
        yield search_leaf_series(form, degree, curved)


def decide(form: OneForm, request: Request = Request()) -> Proof:  # noqa: B008
    """Use all the methods."""
    return _best(form, _attempts(form, request), request.max_degree if request.bounded else None)


def decide_by_series(form: OneForm, request: Request) -> Proof:
    """Use the leaf series alone. The vertical field has none, and its integral is `x`."""
    vertical = None if form.P else hamiltonian(form)
    return vertical or search_leaf_series(form, search_degree(form, request.max_degree))


def _by_divisors(classes: PencilClasses, request: Request) -> Iterator[Proof | None]:
    yield decide_by_class(classes, 0)
    degree, steps = search_degree(classes.form, request.max_degree), request.max_steps or STEPS
    proof = search_divisors(classes, degree, Budget(steps // 50))
    yield proof
    if proof.excluded_degree < degree:
        _add_small_curves(classes)  # each invariant curve may take a dimension off the ellipsoid
        yield decide_by_class(classes, 0)
        yield search_divisors(classes, degree, Budget(steps))


def _by_cone(classes: PencilClasses, request: Request) -> Iterator[Proof | None]:
    degree, steps = search_degree(classes.form, request.max_degree), request.max_steps or STEPS
    if request.curves:
        proof = decide_by_class(classes, degree, "cone")
        yield proof and replace(proof, explanation=termination(classes) + proof.explanation)
    # A part of the system is often enough, so it is looked at before the whole budget is spent.
    for share in (20, 1):
        yield decide_by_cone(classes, degree, Budget(steps // share))
    remains = what_remains(classes)
    if remains and request.max_degree is None:  # a pencil too large for sections may be a product
        yield find_product(classes.form)
    proof = search_divisors(classes, degree, Budget(steps // 4))
    yield replace(proof, explanation=termination(classes) + proof.explanation + remains)


def _after_reduction(
    form: OneForm,
    request: Request,
    attempts: Callable[[PencilClasses, Request], Iterator[Proof | None]],
) -> Proof:
    classes = _classes(form, request.curves)
    if classes is None:
        bound = degree_bound(form)
        reason = f"The reduction needs more than {MAX_POINTS} blow-ups, and was given up. "
        return replace(bound, explanation=reason + bound.explanation)
    return _best(form, attempts(classes, request))


def decide_by_divisors(form: OneForm, request: Request) -> Proof:
    """Use the reduction and Algorithm 1, unless the lattice shows that no class will ever do."""
    return _after_reduction(form, request, _by_divisors)


def decide_by_cone_of_curves(form: OneForm, request: Request) -> Proof:
    """Use the reduction and Algorithms 3 and 2. If they fail, Algorithm 1 says what is excluded."""
    return _after_reduction(form, request, _by_cone)

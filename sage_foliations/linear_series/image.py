r"""
The image of the map of a linear series: its equations, and the degree of the map.

Let `H` be the class of the series on the blow-up of its base points. The image `X` is a surface
exactly when `H^2 > 0`, and then `H^2 = \delta \deg X`, where `\delta` is the degree of the map.

The members through one more point `p` define the projection of `X` from the image `q` of `p`. Their
class `H'` has `H^2 - H'^2 = \delta \operatorname{mult}_q X`. So `\delta` divides every such
difference, and the map is proved birational as soon as their greatest common divisor is 1. One
general point is enough. If a few points do not do it, `\deg X` is read from the ideal of `X`.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from math import gcd

from sage.all import QQ, ZZ, PolynomialRing, TermOrder

from ..algebra.types import Number, Polynomial, Ring
from ..blowup.ambient import AFFINE_CHART
from .series import LinearSeries

_TRIAL_POINTS = ((2, 3), (-3, 7), (11, -5), (17, 29))


def self_intersection(series: LinearSeries) -> int:
    """Return the number of free intersections of two general members of a projective series."""
    moving = series.moving_part()
    return int(moving.basepoint_tree().divisor_class(moving.degree()) ** 2)


def multiple_of_map_degree(series: LinearSeries) -> int:
    """Return a multiple of the degree of the map of a series whose image is a surface."""
    square = multiple = self_intersection(series)
    for projection in _projections(series):
        if multiple == 1:
            break
        multiple = gcd(multiple, square - self_intersection(projection))
    return multiple


def _projections(series: LinearSeries) -> Iterator[LinearSeries]:
    ambient, forms = series._ambient, series.basis()
    for coordinates in _TRIAL_POINTS:
        point = ambient.from_chart([ambient.field()(c) for c in coordinates], AFFINE_CHART)
        values: list[Number] = [form(*point) for form in forms]
        if any(values):
            k = next(k for k, value in enumerate(values) if value)
            members = [values[k] * f - value * forms[k] for f, value in zip(forms, values)]
            yield LinearSeries._from_basis(ambient, members[:k] + members[k + 1 :])


def relations(forms: Sequence[Polynomial], target: Ring) -> list[Polynomial]:
    """Return minimal generators of the ideal of relations among forms of one degree."""
    from sage.libs.singular.function import singular_function

    count, degree = forms[0].parent().ngens(), max(forms[0].degree(), 1)
    if len(forms) == 1:
        return []
    # With these weights the graph is homogeneous, which makes the elimination much faster.
    weights = (1,) * count + (degree,) * len(forms)
    ring = PolynomialRing(
        target.base_ring(), "z", len(weights), order=TermOrder("wdegrevlex", weights)
    )
    source, image = ring.gens()[:count], ring.gens()[count:]
    graph = ring.ideal([y - form(*source) for y, form in zip(image, forms)])
    eliminated = graph.elimination_ideal(list(source)).gens()
    found = [target({tuple(e)[count:]: c for e, c in g.dict().items()}) for g in eliminated if g]
    if not found:
        return []
    minimal = singular_function("minbase")(target.ideal(found))
    return sorted((g * ~g.lc() for g in minimal), key=lambda g: g.lm())


def degree_of_surface(generators: Sequence[Polynomial], target: Ring) -> int:
    """Return the degree of the projective surface with the given ideal."""
    from sage.libs.singular.function import singular_function

    basis = singular_function("std")(target.ideal(list(generators)))
    leading = PolynomialRing(QQ, target.variable_names())
    monomials = leading.ideal([leading({g.lm().exponents()[0]: 1}) for g in basis])
    return int(ZZ(monomials.hilbert_series().numerator()(1)).abs())

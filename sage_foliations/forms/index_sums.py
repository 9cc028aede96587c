r"""
The degrees that the index theorems allow to an invariant curve.

Reduce the singularities, and blow up each remaining point once more. An invariant curve over `K`
becomes smooth. It contains a set `S` of orbits of isolated separatrices, and it crosses the
dicritical divisors some numbers `a_q \ge 0` of times. These data and its degree `d` fix its class
`D`, which satisfies

.. MATH:: D^2 = \sum_S \mathrm{CS}, \qquad N D = D^2 + \sum_S Z.

Here `\mathrm{CS}` is the Camacho-Sad index of a separatrix, and `Z` is the order of the vector
field along it. The sum over an orbit is a trace, and `D^2` must be an integer, which leaves few sets
`S`. For each, the equations describe a quadric in the unknowns `d` and `a_q`. If the line at
infinity is invariant, an affine curve is also orthogonal to its strict transform. When the quadric
is finite or an ellipsoid, it bounds `d`. Its integer points must also respect the genus: a reduced
curve has `\sum m(m - 1) \le d(d - 1)`.

The indices at the largest orbit come from the others, since the Baum-Bott indices sum to
`N^2`. With no blow-up to start with, this says that the indices sum to `d^2`, a node giving
`\lambda + 1/\lambda + 2`, and that `d(n + 2 - d)` singular points are smooth points of the curve.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from sage.all import QQ, ZZ, PolynomialRing, diagonal_matrix, matrix, vector

from ..algebra.fields import divide, trace
from ..algebra.types import Matrix, Number, Vector
from ..blowup.points import Point
from .branches import Branch, graph_series, linearization
from .one_form import OneForm
from .reduction import Reduction
from .separatrices import SMALL_FIELD, Separatrices, curvette, line_at_infinity, may_split
from .singularity import Singularity, germ_at

#: The work budget: the largest orbit whose field is built, and the sets of separatrices tried.
_MAX_ORBIT = 30
_MAX_SUMS = 2**16
_MAX_SETS = 5000
_MAX_MILNOR = 32


class Indices(NamedTuple):
    """
    An orbit of separatrices: its singular point, its size, and the sums of its two indices.

    The indices are those after the last blow-up, which lowers the first by 1 for each separatrix.
    """

    point: Point
    size: int
    camacho_sad: Number
    order: int


def _weak_indices(form: OneForm, direction: Point) -> tuple[Number, int] | None:
    """Return both indices of the weak separatrix of a saddle-node, from a residue along it."""
    germ, terms = germ_at(form, direction), 4
    while terms <= 2 * _MAX_MILNOR:
        a, b = germ.jet(terms)
        series = graph_series((a, b), PolynomialRing(a.base_ring(), "t").zero(), 1, terms)
        A, B = linearization((a, b), series, terms)
        if B and 2 * B.valuation() <= terms:
            order = B.valuation()
            return -(A * B.shift(-order).inverse_series_trunc(order))[order - 1], order
        terms *= 2
    return None


def indices(singularity: Singularity, branch: Branch) -> Indices | None:
    """Return the indices of an orbit of separatrices, or ``None`` past the work budget."""
    a, b, c, d = singularity.linear_part().list()
    direction, order = branch.point.direction(), 1
    if direction is not None and direction.degree() == 2:
        index = (a + d) ** 2 / (a * d - b * c) - 4
    else:
        eigenvalue = d if direction is None else a - b * direction[0]
        weak = None if eigenvalue else _weak_indices(branch.form, branch.point)
        if not eigenvalue and weak is None:
            return None
        index, order = weak or ((a + d) / eigenvalue - 2, 1)
    point, size = singularity.point, branch.point.degree()
    return Indices(point, size, trace(index, point.embedding()), order * size)


def baum_bott(singularity: Singularity) -> Number | None:
    r"""
    Return the sum of the Baum-Bott indices on an orbit of reduced points, or ``None`` past the budget.

    At a saddle-node the index is `\mathrm{CS} + 2Z`, taken along the weak separatrix.
    """
    point, ratio = singularity.point, singularity.ratio()
    if ratio is not None:
        return point.degree() * (ratio + 1 / ratio + 2)
    a, b, c, d = singularity.linear_part().list()
    if a * d != b * c:
        return trace(divide((a + d) ** 2, a * d - b * c), point.embedding())
    kernel = PolynomialRing(point.field(), "t")([a, b] if a or b else [c, d])
    weak = _weak_indices(singularity._form, point.child(kernel if kernel.degree() else None))
    return None if weak is None else trace(weak[0] + 1 + 2 * weak[1], point.embedding())


def _by_baum_bott(reduction: Reduction, singularity: Singularity) -> Indices | None:
    """Return the indices at a large orbit from the other points, if its separatrices are conjugate."""
    point = singularity.point
    others = [other for other in reduction.singularities() if other.point != point]
    if any(other.degree() > _MAX_ORBIT for other in others):
        return None
    if not singularity._proper._is_inert_somewhere:
        return None
    values = [value for value in map(baum_bott, others) if value is not None]
    if len(values) < len(others):
        return None
    index = reduction.normal_class() ** 2 - sum(values)
    return Indices(point, 2 * point.degree(), index - 4 * point.degree(), 2 * point.degree())


def _all_indices(separatrices: Separatrices) -> Iterator[Indices | None]:
    """Yield the indices of the affine separatrices, the cheapest last, or ``None`` past the budget."""
    infinity = line_at_infinity(separatrices.form)
    for singularity in reversed(separatrices.points):
        degree, proper = singularity.degree(), not singularity.depth()
        largest = singularity is separatrices.points[-1] and separatrices.is_large(singularity)
        affine = singularity.point.chart == 2
        both = _by_baum_bott(separatrices.reduction, singularity) if largest and affine else None
        if both is not None:
            yield both
        elif degree > _MAX_ORBIT or (degree > SMALL_FIELD and proper and may_split(singularity)):
            yield None
        else:
            for branch in separatrices.at(singularity):
                if branch.point.chart == 2 or not any(line.contains(branch) for line in infinity):
                    yield indices(singularity, branch)


def _integral_sums(values: list[Number]) -> list[tuple[int, Number]] | None:
    """Return the subsets, as bit masks, whose sum is an integer, each with that sum."""
    if 2 ** len(values) > _MAX_SUMS:
        return None
    sums = [QQ.zero()]
    for value in values:
        sums += [other + value for other in sums]
    return [(mask, ZZ(total)) for mask, total in enumerate(sums) if total in ZZ]


class _Classes:
    r"""The classes `d L - \sum x_i C_i`, with a curvette `C_i` for each dicritical divisor and separatrix."""

    def __init__(self, separatrices: Separatrices, orbits: list[Indices]) -> None:
        form, reduction = separatrices.form, separatrices.reduction
        ends = [(point, point.degree()) for point in reduction.dicritical_orbits()]
        self.free = 1 + len(ends)
        ends += [(orbit.point, orbit.size) for orbit in orbits]
        clusters = [curvette(end) for end, _ in ends]
        points = list(dict.fromkeys(point for cluster in clusters for point in cluster))
        rows = [[1] + [0] * len(points)]
        for (_, size), cluster in zip(ends, clusters):
            rows.append([0, *(cluster.get(p, 0) * size // p.degree() for p in points)])
        basis = matrix(ZZ, rows)
        weighted = basis * diagonal_matrix([1, *(-p.degree() for p in points)], sparse=True)
        self.gram = weighted * basis.transpose()

        def pairing(degree: int, orders: dict[Point, int]) -> Vector:
            return weighted * vector(ZZ, [degree, *(orders.get(p, 0) for p in points)])

        blown_up = set(reduction.configuration().orbits())
        normal = {p: reduction.exceptional_order(p) if p in blown_up else 1 for p in points}
        self.reduced = pairing(1, dict.fromkeys(points, 1))
        equations = [pairing(form.degree() + 2, normal)]
        for line in line_at_infinity(form):
            orders = {p: 1 for end, _ in ends if end.chart != 2 for p in line.orders(end)}
            equations.append(pairing(1, orders))
        self.equations = matrix(QQ, equations)


class _Quadric:
    """The solutions `(d, a)` for each set of separatrices. Only the constant terms depend on the set."""

    def __init__(self, classes: _Classes) -> None:
        self._classes = classes
        self._left = classes.equations[:, : classes.free]
        kernel = self._left.right_kernel_matrix()
        self._directions = kernel.augment(
            matrix(QQ, kernel.nrows(), classes.gram.nrows() - classes.free)
        )
        self._form: Matrix = -self._directions * classes.gram * self._directions.transpose()
        self._definite = kernel.nrows() < 2 or self._form.is_positive_definite()

    def degrees(self, chosen: list[int], square: Number, normal: Number) -> Iterator[int | None]:
        """Yield possible degrees, or an upper bound for them; ``None`` means that there is no bound."""
        classes = self._classes
        target = vector(QQ, [normal] + [0] * (self._left.nrows() - 1))
        target -= classes.equations * vector([0] * classes.free + chosen)
        try:
            start = vector(QQ, self._left.solve_right(target).list() + chosen)
        except ValueError:
            return
        # The quadric is  t F t - 2 h t = e  at the point  start + t * directions.
        h, e = self._directions * (classes.gram * start), start * classes.gram * start - square
        if len(h) == 0:
            points = [] if e else [start]
        elif len(h) == 1:
            equation = QQ["t"]([-e, -2 * h[0], self._form[0, 0]])
            if not equation:
                yield None
                return
            points = [start + t * self._directions[0] for t in equation.roots(multiplicities=False)]
        else:
            yield from self._reach(start, h, e) if self._definite else [None]
            return
        yield from (int(point[0]) for point in points if self._is_possible(point))

    def _reach(self, start: Vector, h: Vector, e: Number) -> Iterator[int]:
        centre, slope = self._form.solve_right(h), self._directions.column(0)
        radius = e + centre * h
        if radius >= 0:
            middle, spread = (
                start[0] + centre * slope,
                radius * (slope * self._form.solve_right(slope)),
            )
            top = middle.floor() + spread.floor().isqrt() + 1
            yield int(top - 1 if (top - middle) ** 2 > spread else top)

    def _is_possible(self, point: Vector) -> bool:
        if point[0] < 1 or any(x < 0 or x not in ZZ for x in point):
            return False
        return bool(point * self._classes.gram * point >= point * self._classes.reduced)


def degree_bound(separatrices: Separatrices) -> int | None:
    r"""
    Return a bound for the degree of a reduced affine invariant curve over `K`, or ``None``.

    The bound 0 proves that there is no such curve. The reduction must be complete.

    EXAMPLES::

        sage: from sage_foliations import Foliation, foliations
        sage: from sage_foliations.forms.index_sums import degree_bound
        sage: from sage_foliations.forms.separatrices import Separatrices
        sage: degree_bound(Separatrices(foliations.Jouanolou(2).reduction()))
        0
        sage: degree_bound(Separatrices(Foliation("x' = x - x*y, y' = x*y - y").reduction()))
        2
    """
    values = []
    for value in _all_indices(separatrices):
        if value is None:
            return None
        values.append(value)
    subsets = _integral_sums([value.camacho_sad for value in values])
    if subsets is None or len(subsets) > _MAX_SETS:
        return None
    quadric, bound = _Quadric(_Classes(separatrices, values)), 0
    for mask, square in subsets:
        chosen = [mask >> k & 1 for k in range(len(values))]
        order = sum(value.order for value, bit in zip(values, chosen) if bit)
        for degree in quadric.degrees(chosen, square, square + order):
            if degree is None:
                return None
            bound = max(bound, degree)
    return bound

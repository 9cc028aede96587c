r"""
A bound on the degree of a rational first integral of a Riccati foliation.

The foliation is `y' = a y^2 + b y + c`, with rational functions of `x`, in coordinates where some
pencil of lines is `x = \text{const}`. The substitution `y = -u'/(au)` makes it a linear equation
with the normal form `u'' = r u`. If the leaves are algebraic, its projective monodromy group `G` is
finite, and a general leaf has `|G|` sheets. Each pole of `r` is then at most double, and the
difference `\theta` of its exponents is rational, with the order of the local monodromy as its
denominator. The local monodromies generate `G`, so by Klein's list:

- a cyclic `G` has as order the least common multiple `m` of the local orders;
- a dihedral `G` with two reflections among the generators has order at most `2m`;
- the three exceptional groups have order at most 60.

There remains a dihedral group with four or more reflections, whose order is that of a torsion point
on a Jacobian. It needs a product `u_1 u_2` of two solutions whose square is rational, and that is a
question of linear algebra, as in Kovacic's algorithm. If there is one, no bound is given.

A general leaf of degree `d` has multiplicity `d - |G|` at the centre of the lines, and so at most
`|G|` at each other base point. With `B` base points, `D^2 = 0` gives `2d \le B |G|`.
"""

from __future__ import annotations

from typing import NamedTuple

from sage.all import QQ, ZZ, PolynomialRing, identity_matrix, lcm, matrix, powerset, prod

from ..algebra.types import Number, Polynomial, RationalFunction, Vector
from .one_form import OneForm
from .reduction import Reduction

#: The limits of the search for a product of two solutions: its degree, and the orbits of poles.
_MAX_DEGREE, _MAX_POLES = 150, 8


class RiccatiBound(NamedTuple):
    """The centre of the lines, the local orders, and bounds for the group and for the degree."""

    centre: Vector
    orders: list[int]
    group: int
    degree: int


def riccati_bound(reduction: Reduction) -> RiccatiBound | None:
    r"""
    Bound the degree of a primitive integral, if the foliation is Riccati for lines over its field.

    EXAMPLES::

        sage: from sage_foliations import Foliation
        sage: from sage_foliations.forms.riccati import riccati_bound
        sage: riccati_bound(Foliation("x' = 2x, y' = 3y").reduction())
        RiccatiBound(centre=(0, 0, 1), orders=[], group=60, degree=180)
    """
    form = reduction._form
    for point in reduction.configuration().orbits():
        if (
            point.parent
            or point.degree() > 1
            or reduction.exceptional_order(point) != form.degree()
        ):
            continue
        centre = tuple(
            reduction.configuration().ambient().from_chart(point.coordinates(), point.chart)
        )
        columns = identity_matrix(form.field, 3).columns()
        del columns[point.chart]
        potential = _normal_form(
            form.pullback(matrix([columns[0], centre, columns[1]]).transpose())
        )
        orders = None if potential is None else _local_orders(potential)
        if orders is not None:
            group = int(max(60, 2 * lcm([1, *orders])))
            count = max(reduction.dicritical_configuration().cardinality(), 2)
            return RiccatiBound(centre, orders, group, int(group * count // 2))
    return None


def _normal_form(form: OneForm) -> RationalFunction | None:
    """Return `r`, if the form is a Riccati equation for `y` as a function of `x`."""
    y = form.ring.gen(1)
    if not form.P or not form.Q or form.P.degree(y) > 0 or form.Q.degree(y) > 2:
        return None
    line = PolynomialRing(form.field, "x")
    P = line({i: c for (i, _), c in form.P.dict().items()})
    c, b, a = (line({i: k for (i, j), k in form.Q.dict().items() if j == e}) / P for e in range(3))
    if not a:  # take 1/y, or 1/(y - 1), for y
        a, b, c = -(c or b), -b, a
    p = b + a.derivative() / a
    return p * p / 4 - p.derivative() / 2 - a * c


def _difference(coefficient: Polynomial) -> Number | None:
    """Return `\\theta` from the coefficient of a double pole, if it is rational."""
    square = 1 + 4 * coefficient
    if square.degree() > 0 or square[0] not in QQ or not QQ(square[0]).is_square():
        return None
    return QQ(square[0]).sqrt()


def _local_orders(r: RationalFunction) -> list[int] | None:
    """Return the orders above 1 of the local monodromies, if they bound a finite group."""
    top, bottom = r.numerator(), r.denominator()
    if top and top.degree() > bottom.degree() - 2:
        return None
    leading = top[bottom.degree() - 2] / bottom.lc() if top else 0
    at_infinity = _difference(top.parent()(leading))
    poles: dict[Polynomial, Number] = {}
    for f, order in bottom.factor():
        unit = bottom // f**2 * f.derivative() ** 2
        coefficient = top * unit.inverse_mod(f) % f if order == 2 else top.parent().zero()
        poles[f] = _difference(coefficient) if order <= 2 else None
    if at_infinity is None or any(theta is None for theta in poles.values()):
        return None
    if _may_be_dihedral(r, poles, at_infinity):
        return None
    thetas = [at_infinity, *(theta for f, theta in poles.items() for _ in range(f.degree()))]
    return sorted(int(theta.denominator()) for theta in thetas if theta not in ZZ)


def _may_be_dihedral(r: RationalFunction, poles: dict[Polynomial, Number], last: Number) -> bool:
    """Return whether a dihedral group of order above 4 with four reflections is not ruled out."""
    halves = [f for f, theta in poles.items() if theta.denominator() == 2]
    if len(halves) > _MAX_POLES:
        return True
    for reflections in powerset(halves):
        finite = sum(f.degree() for f in reflections)
        if finite < 3 or (finite % 2 and last.denominator() != 2):
            continue
        # The exponents of a product of two solutions at a pole are 1 and 1 - theta and 1 + theta.
        least = {f: 1 - t if f in reflections or t in ZZ else 1 for f, t in poles.items()}
        degree = QQ(1 + last - sum(e * f.degree() for f, e in least.items())).floor()
        if degree > _MAX_DEGREE or (degree >= 0 and _has_product(r, least, degree)):
            return True
    return False


def _has_product(r: RationalFunction, exponents: dict[Polynomial, Number], degree: int) -> bool:
    r"""Return whether `\prod f^e` times just one polynomial is the product of two independent solutions."""
    line = r.numerator().parent()
    logarithmic = sum(e * f.derivative() / f for f, e in exponents.items())

    def derivatives(w: Polynomial) -> list[RationalFunction]:
        values = [r.parent()(w)]
        while len(values) < 4:
            values.append(values[-1].derivative() + logarithmic * values[-1])
        return values

    # The products satisfy w''' = 4 r w' + 2 r' w. Leibniz's rule moves the factor into the operator.
    _, h1, h2, h3 = derivatives(line.one())
    common = prod(exponents) ** 3
    operator = [h3 - 4 * r * h1 - 2 * r.derivative(), 3 * h2 - 4 * r, 3 * h1, 1]
    operator = [line(common * c) for c in operator]
    powers = line.gen().powers(degree + 1)
    images = [line.sum(c * w.derivative(k) for k, c in enumerate(operator)) for w in powers]
    size = common.degree() + degree + 1
    kernel = matrix(line.base_ring(), [w.padded_list(size) for w in images]).left_kernel().basis()
    if len(kernel) != 1:
        return False
    w, w1, w2, _ = derivatives(line(kernel[0].list()))
    return bool(w1 * w1 - 2 * w * w2 + 4 * r * w * w)  # the square of the Wronskian

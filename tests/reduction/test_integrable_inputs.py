"""Each bound on the degree, called directly on foliations that are known to have an integral."""

import random

import pytest
from fields import R
from sage.all import QQ, CyclotomicField, PolynomialRing, QuadraticField, matrix

from sage_foliations import Foliation, foliations
from sage_foliations.algebra.orbits import homogenize
from sage_foliations.curves import small_curves
from sage_foliations.forms.pencil_classes import PencilClasses
from sage_foliations.forms.pencil_rays import multiple, possible_rays
from sage_foliations.forms.riccati import _local_orders, riccati_bound
from sage_foliations.integrals.fibre_class import decide_by_class

x, y = R.gens()
t = PolynomialRing(QQ, "x").fraction_field().gen()
MOVE = matrix(QQ, [[1, 0, 1], [1, 1, 0], [0, 1, 2]])


def halphen(index):
    """
    Return the Halphen pencil whose multiple fibre is the cycle of nine curves above XYZ = 0.

    Its members have multiplicity ``index`` at three points above each vertex, on a parabola. The
    product of the three curvatures is a root of unity of that order, up to the sign.
    """
    field = QQ if index == 2 else CyclotomicField(index)
    ring = R.change_ring(field)
    u, w = ring.gens()
    degree, root = 3 * index, field(-1) if index == 2 else field.gen()
    exponents = [(i, j, degree - i - j) for i in range(degree + 1) for j in range(degree + 1 - i)]
    rows = []
    for k, curvature in enumerate([1, 1, -root]):
        images = [u ** e[k] * (u**2 * (curvature + u * w)) ** e[(k + 1) % 3] for e in exponents]
        low = {m for f in images for m in f.monomials() if m.degree(u) < degree}
        rows += [[f.monomial_coefficient(m) for f in images] for m in low]
    kernel = matrix(field, rows).right_kernel().basis()
    f, g = (ring({e[:2]: c for e, c in zip(exponents, member)}) for member in kernel)
    return Foliation(first_integral=f / g)


def moved(F, curves):
    point = MOVE * matrix([curves[0].parent().gens()]).transpose()
    return F.pullback(MOVE), [f(*point.list()) for f in curves]


@pytest.mark.parametrize(("index", "move"), [(2, False), (2, True), (3, False)])
def test_theorem_2_gives_the_index_of_a_halphen_pencil(index, move):
    F = halphen(index)
    triangle = homogenize(F._form.ring.gen()).parent().gens()
    if move:
        F, triangle = moved(F, triangle)
    classes = PencilClasses(F.reduction(), triangle)
    (ray,) = possible_rays(classes).classes
    assert (ray.degree(), ray.genus(), multiple(classes, ray).bound) == (3, 1, index)
    assert decide_by_class(classes, 20).witness.degree() == 3 * index


def assert_allowed(F, degree, curves):
    """Assert that no subset of the curves, of a few tried, rules out the true degree."""
    for known in (curves, curves[::2], curves[1::2]):
        classes = PencilClasses(F.reduction(), known)
        rays = possible_rays(classes)
        assert rays is not None or known != curves
        if rays is not None:
            bounds = [(T.degree(), multiple(classes, T)) for T in rays.classes]
            assert any(degree % d == 0 and (not k or d * k.bound % degree == 0) for d, k in bounds)


@pytest.mark.parametrize("square", [-1, 2])
@pytest.mark.parametrize("powers", [(2, 1), (3, 2)])
def test_conjugate_fibres_with_multiple_components(square, powers):
    s = QuadraticField(square, "s").gen()
    member = (x + s * y) ** powers[0] * (y + s) ** powers[1]
    f, g = (R({e: c[i] for e, c in member.dict().items()}) for i in (0, 1))
    curves = [homogenize(x**2 - square * y**2), homogenize(y**2 - square), homogenize(y)]
    assert_allowed(Foliation(first_integral=f / g), sum(powers), curves)


@pytest.mark.parametrize("family", [2, 3])
def test_lins_netos_pencils(family):
    F = foliations.LinsNeto(2, family)
    degree = F.decide_first_integral(algorithm="series").witness.degree()
    curves = [homogenize(curve.polynomial) for curve in small_curves(F._form).curves]
    assert_allowed(F, degree, curves)


def test_sections_with_a_fixed_curve_are_not_the_pencil():
    classes = PencilClasses(Foliation("x' = x, y' = y").reduction())
    X, Y, Z = classes.configuration.ambient().ring.gens()
    assert classes.as_pencil([X, Y]) == (x, y)
    assert classes.as_pencil([X * Y, Y * Y]) is classes.as_pencil([X * Z, Y * Z]) is None


def triangle_potential(*differences):
    a, b, c = (QQ(d) ** 2 - 1 for d in differences)
    return (a * (1 - t) + b * t + c * t * (t - 1)) / (2 * t * (t - 1)) ** 2


def pulled_back(r, cover):
    """Return the potential whose ratio of solutions is that of ``r`` after ``cover``."""
    slope = cover.derivative()
    bend = slope.derivative() / slope
    return r(cover) * slope**2 - bend.derivative() / 2 + bend**2 / 4


@pytest.mark.parametrize("differences", [("1/2", "1/3", "1/3"), ("1/3", "1/2", "1/3")])
def test_riccati_bound_on_pullbacks_of_schwarzs_list(differences):
    r = pulled_back(triangle_potential(*differences), t**2)
    s = r.denominator().radical()
    F = Foliation(vector_field=(s(x), s.parent()(r * s**2)(x) + s.derivative()(x) * y - y**2))
    F = F.pullback(MOVE)
    degree = F.decide_first_integral(algorithm="series").witness.degree()
    assert degree <= riccati_bound(F.reduction()).degree


def test_large_dihedral_groups_are_recognized_under_any_cover(rounds):
    """A pullback with a rotation of order 37 and three reflections or more has that whole group."""
    rng, seen = random.Random(11), 0
    while seen < rounds(6):
        top, bottom = (
            t.numerator().parent()([rng.randint(-3, 3) for _ in range(k)]) for k in (4, 2)
        )
        if bottom and top.degree() == 3 and top.gcd(bottom).degree() == 0:
            r = triangle_potential(rng.choice(["1/2", "3/2"]), "1/2", rng.choice(["1/37", "40/37"]))
            reflections = sum(
                f.degree() for g in (top, top - bottom) for f, e in g.factor() if e % 2
            )
            assert (_local_orders(pulled_back(r, top / bottom)) is None) == (reflections > 2)
            seen += 1


def test_a_torsion_point_makes_the_group_larger_than_the_local_orders_show():
    """On s^2 = 1 + x^33 the function (s + 1)/(s - 1) has a 33rd root that is ramified nowhere."""
    r = pulled_back(triangle_potential("1/33", "1/2", "1/2"), -(t**33))
    assert _local_orders(r) is None
    # With the same exponents and another accessory parameter the product of solutions is lost.
    assert _local_orders(r + 1 / (1 + t**33)) == [2] * 34


def test_a_bounded_question_stops_at_its_bound(monkeypatch):
    monkeypatch.setattr("sage_foliations.integrals.decision.reduce_singularities", None)
    assert foliations.LinsNeto("sqrt(2)").rational_first_integral(5) is None
    F = Foliation("x' = 2x, y' = 7y")
    assert F.rational_first_integral(6) is None
    assert F.rational_first_integral(7).degree() == 7

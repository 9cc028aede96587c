"""Section 4 of Lubbes, and classical surfaces."""

import pickle
import random

import pytest
from sage.all import QQ, I, PolynomialRing, diagonal_matrix, latex, matrix, sqrt
from sage.all import TestSuite as Suite

from sage_foliations import BasepointTree, InputError, LinearSeries

X, Y, Z = PolynomialRing(QQ, "X, Y, Z").gens()
x0, x1, y0, y1 = PolynomialRing(QQ, "x0, x1, y0, y1").gens()
SCROLL = LinearSeries([X**2, X * Y, X * Z, Y**2, Y * Z])
GENERAL = [(0, 0), (1, 0), (0, 1), (1, 1), (2, 3), (5, 7), (-3, 11), (13, -4)]


def through(points, degree, ambient="P2"):
    return BasepointTree(dict.fromkeys(points, 1), ambient).linear_series(degree).surface()


def test_the_unreachable_line_of_the_scroll():
    surface = SCROLL.surface()
    y = surface.ideal().ring().gens()
    printed = [y[2] * y[3] - y[1] * y[4], y[1] * y[2] - y[0] * y[4], y[1] ** 2 - y[0] * y[3]]
    assert surface.ideal() == y[0].parent().ideal(printed) and surface.ideal().ngens() == 3
    (curve,) = surface.exceptional_curves()
    assert [f(7, 1) for f in curve.parametrization()] == [0, 0, 7, 0, 1]
    assert pickle.loads(pickle.dumps(curve)) == curve and latex(curve)


def test_exceptional_curves_lie_on_the_surface():
    tree = BasepointTree({(I, 0): 2, ((I, 0), 1): 1}, "P2", conjugates=True)
    surface = tree.linear_series(5).surface()
    curves = surface.exceptional_curves()
    assert [len(curve.points()) for curve in curves] == [2, 2]
    forms = surface.linear_series().basis()
    quadrics = [(i, j) for i in range(len(forms)) for j in range(i + 1)]
    products = [forms[i] * forms[j] for i, j in quadrics]
    monomials = ((X + Y + Z) ** 10).monomials()
    relations = matrix([[f.monomial_coefficient(m) for m in monomials] for f in products]).kernel()
    for curve in curves:
        p = curve.parametrization()
        assert matrix([[f(1, 0) for f in p], [f(0, 1) for f in p]]).rank() == 2
        assert relations.dimension() > 0
        for relation in relations.basis():
            assert sum(c * p[i] * p[j] for c, (i, j) in zip(relation, quadrics)) == 0


def test_linear_normalization_and_invariants():
    projection = LinearSeries([X**2 - X * Y, X * Z, Y**2, Y * Z]).surface()
    assert projection.linear_normalization() == SCROLL.surface()
    for surface in (projection, SCROLL.surface()):
        assert (surface.degree(), surface.sectional_genus(), surface.arithmetic_genus()) == (
            3,
            0,
            0,
        )
        lattice = surface.neron_severi_lattice()
        assert lattice.hyperplane_class() == lattice([2, -1])
        assert lattice.hyperplane_class() * lattice.canonical_class() == -5
        assert lattice.involution().matrix() == 1


def test_the_adjoint_surface():
    a, b, c = Z, X, Y  # the paper's x0, x1, x2
    forms = [b**i * c**j * a ** (5 - i - j) for i in range(1, 6) for j in range(6 - i) if i + j > 1]
    surface = LinearSeries(forms + [c**k * a ** (5 - k) - c**2 * a**3 for k in (5, 4, 3)]).surface()
    assert surface.linear_series().dimension() == 16
    assert surface.hyperplane_class().vector().list() == [5, -2, -1]
    assert surface.adjoint() == SCROLL.surface()
    with pytest.raises(InputError, match="no adjoint"):
        SCROLL.surface().adjoint()
    assert through([], 3).adjoint().dimension() == 0


def test_the_sextic_del_pezzo_surface():
    surface = through([(I, -I), (-I, I)], (2, 2), "P1xP1")
    printed = [
        x0**2 * y0**2 - x1**2 * y1**2,
        x0**2 * y0 * y1 + x1**2 * y0 * y1,
        x0**2 * y1**2 + x1**2 * y1**2,
        x0 * x1 * y0**2 - x1**2 * y0 * y1,
        x0 * x1 * y0 * y1 - x1**2 * y1**2,
        x1**2 * y0 * y1 + x0 * x1 * y1**2,
        x1**2 * y0**2 + x1**2 * y1**2,
    ]
    assert surface.linear_series() == LinearSeries(printed)
    lattice = surface.neron_severi_lattice()
    l0, l1, e1, e2 = lattice.gens()
    assert surface.degree() == 6 and lattice.hyperplane_class() == -lattice.canonical_class()
    assert [lattice.involution()(c) for c in lattice.gens()] == [l0, l1, e2, e1]
    third = l0 + l1 - e1 - e2
    assert surface.conic_pencils() == [l0, l1, third] and len(surface.curve_classes(1, -1)) == 6
    assert third.linear_series() == LinearSeries([x0 * y0 - x1 * y1, x1 * y0 + x0 * y1])
    assert surface.reparametrization(third) == (x0, x1, x0 * y1 + x1 * y0, x0 * y0 - x1 * y1)
    assert surface.ideal().ngens() == 9
    with pytest.raises(InputError, match="not a pencil"):
        surface.reparametrization(e1)


@pytest.mark.parametrize(
    "build",
    [
        SCROLL.surface,
        lambda: through(GENERAL[:4], 3),
        lambda: through([(sqrt(2), 0), (-sqrt(2), 0), (0, 1)], 3),
        lambda: through([(I, 0), (-I, 0), (1, I), (1, -I)], 3),
    ],
)
def test_reparametrizations_have_conics_as_coordinate_lines(build):
    surface = build()
    pencils = surface.conic_pencils() or [surface.neron_severi_lattice()([1, -1])]
    for pencil in (pencils[0], pencils[-1]):
        other = surface.reparametrize(pencil)
        assert other.degree() == surface.degree()
        assert other.linear_series().degree()[0] == pencil * surface.hyperplane_class()


@pytest.mark.parametrize(
    ("count", "lines", "pencils"), [(3, 6, 3), (4, 10, 5), (5, 16, 10), (6, 27, 27)]
)
def test_del_pezzo_surfaces(count, lines, pencils):
    surface = through(GENERAL[:count], 3)
    assert (surface.degree(), surface.sectional_genus()) == (9 - count, 1)
    assert len(surface.curve_classes(1, -1)) == lines and len(surface.conic_pencils()) == pencils


def test_a_cremona_transformation_does_not_change_the_smooth_model(rounds):
    rng = random.Random(7)
    for _ in range(rounds(3)):
        surface = rng.choice([SCROLL.surface(), through(GENERAL[:2], 2), through(GENERAL[:3], 3)])
        a, b, c = X + rng.randint(1, 5) * Z, Y - rng.randint(2, 5) * Z, X + Y + 7 * Z
        cremona = rng.choice([(a * b, b * c, a * c + b * c), (a * c, a * b + c**2, a**2)])
        other = LinearSeries([f(*cremona) for f in surface.linear_series().basis()]).surface()
        before, after = surface.neron_severi_lattice(), other.neron_severi_lattice()
        assert after.rank() == before.rank() and other.degree() == surface.degree()
        assert after.canonical_class() ** 2 == 10 - after.rank()
        assert after.gram_matrix() == before.gram_matrix()
        assert all(after(after.coordinates(g)) == g for g in after.gens())
        assert len(after.contracted_classes()) == after.picard_lattice().rank() - after.rank()


def test_an_elliptic_curve_of_square_minus_one_is_not_contracted():
    """The ten points are the multiples of a point of y^2 + y = x^3 - x, from -5 to 5."""
    points = [(0, 0), (1, 0), (-1, -1), (2, -3), (QQ((1, 4)), QQ((-5, 8)))]
    points += [(a, -1 - b) for a, b in points]
    surface = BasepointTree(dict.fromkeys(points, 3), "P2").linear_series(10).surface()
    lattice = surface.neron_severi_lattice()
    cubic = -lattice.picard_lattice().canonical_class()
    assert (cubic**2, cubic.h0(), cubic * surface.hyperplane_class()) == (-1, 1, 0)
    assert cubic not in lattice.contracted_classes()


def test_the_lattice_is_a_parent():
    surface = through(GENERAL[:2], 2)
    lattice = surface.neron_severi_lattice()
    Suite(lattice).run(raise_on_failure=True)
    assert pickle.loads(pickle.dumps(surface)).neron_severi_lattice() is lattice
    assert lattice.picard_lattice().gram_matrix() == diagonal_matrix([1, -1, -1])
    assert lattice.picard_lattice().line_class() not in lattice


@pytest.mark.parametrize(
    ("forms", "dimension", "degree", "message"),
    [
        ([X], 0, 0, "point"),
        ([X**2, X * Y, Y**2], 1, 0, "curve"),
        ([X**2, Y**2, Z**2], 2, 4, "degree 4, onto a surface of degree 1"),
        ([X**2, Y**2, Z**2, X * Y], 2, 2, "degree 2, onto a surface of degree 2"),
        ([X**3, Y**3, Z**3, X * Y * Z], 2, 3, "degree 3, onto a surface of degree 3"),
        ([x0**2 * y0, x0**2 * y1, x1**2 * y0, x1**2 * y1], 2, 2, "surface of degree 2"),
    ],
)
def test_maps_that_are_not_birational(forms, dimension, degree, message):
    surface = LinearSeries(forms).surface()
    assert (surface.dimension(), surface.map_degree()) == (dimension, degree)
    assert surface.ideal().dimension() == dimension + 1
    for invariant in (surface.degree, surface.sectional_genus, surface.neron_severi_lattice):
        with pytest.raises(InputError, match=message):
            invariant()


def test_the_degree_of_the_map_does_not_depend_on_the_trial_points(monkeypatch):
    steiner = [X**2 + Y**2 + Z**2, X * Y, Y * Z, X * Z]
    monkeypatch.setattr("sage_foliations.linear_series.image._TRIAL_POINTS", [(0, 2), (3, 0)])
    assert LinearSeries(steiner).surface().degree() == 4  # both points lie on double lines


def test_degrees_agree_with_elimination(rounds):
    rng = random.Random(8)
    for _ in range(rounds(6)):
        cubics = ((X + Y + Z) ** 3).monomials()
        surface = LinearSeries(
            [m + rng.choice([0, 0, 1]) * X * Y * Z for m in rng.sample(cubics, 4)]
        ).surface()
        if surface.dimension() == 2 and surface.linear_series().dimension() == 3:
            (equation,) = surface.ideal().gens()
            assert equation.degree() * surface.map_degree() == surface.hyperplane_class() ** 2


def test_an_affine_series_and_a_number_field():
    sphere = LinearSeries(["1 + x^2 + y^2", "2*x", "2*y", "1 - x^2 - y^2"]).surface()
    assert sphere.degree() == 2 and sphere.neron_severi_lattice().involution().matrix().trace() == 0
    cone = LinearSeries(["X^2", "I*Y^2", "Z^2", "X*Y"]).surface()
    assert cone.map_degree() == 2

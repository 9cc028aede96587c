"""A series and its tree do not depend on how the forms are written."""

import pytest
from sage.all import QQ, SR, PolynomialRing, QuadraticField, TermOrder, polygen, polygens

from sage_foliations import BasepointTree, LinearSeries
from sage_foliations.linear_series.image import relations

x, y = polygens(QQ, "x, y")


@pytest.mark.parametrize(
    "short, full",
    [
        (["xy", "x + y"], ["x*y", "x + y"]),
        (["XY", "YZ", "XZ"], ["X*Y", "Y*Z", "X*Z"]),
        (["xy", "yz", "xz"], ["x*y", "y*z", "x*z"]),
        (["uv", "u + v"], ["u*v", "u + v"]),
        (["x0y0", "x1y1"], ["x0*y0", "x1*y1"]),
        ([QQ["x"]["y"]("x*y"), (x * x - y * y) / (x - y)], [x * y, x + y]),
    ],
)
def test_implicit_products_and_nested_rings(short, full):
    assert LinearSeries(short) == LinearSeries(full)


@pytest.mark.parametrize("order", ["lex", "negdegrevlex", TermOrder("wdegrevlex", (1, 2, 3))])
def test_any_term_order(order):
    ring = PolynomialRing(QQ, "X, Y, Z", order=order)
    X, Y, Z = ring.gens()
    assert LinearSeries([X * X, Y * Y, X * Z]).basepoint_tree().multiplicities() == [1, 1]
    assert LinearSeries([X * X + Z * Z, Y * Y + X * Z]).basepoint_tree().multiplicities() == [1] * 4
    conics = BasepointTree({(0, 0): 1}, ring=ring).linear_series(2)
    assert conics.basepoint_tree().multiplicities() == [1]


def test_a_large_orbit_is_the_same_for_every_basis():
    f, g = x**4 + y**4 + 3 * x * y**2 + x - 2, x**3 * y - y**3 + 2 * x**2 + y + 5
    first, second, mirrored = (
        LinearSeries(forms).basepoint_tree()
        for forms in ([f, g], [2 * f + g, 3 * g - f], [f(x, -y), g(x, -y)])
    )
    assert [orbit.degree() for orbit in first.configuration().orbits()] == [16]
    assert first == second != mirrored and hash(first) == hash(second)


def test_forms_are_matched_with_a_tree_by_the_names_of_their_variables():
    Y, X = polygens(QQ, "y, x")
    tree = LinearSeries([X, Y**2]).basepoint_tree()
    for forms in (["x", "y"], [x, y], LinearSeries([x, y])):
        assert tree.linear_series(forms).basis() == [X]
    assert LinearSeries(["u", "v^2"]).basepoint_tree().linear_series(["v", "v^2"]).dimension() == 0


def test_points_over_a_tower():
    floor = QuadraticField(2)
    tower = floor.extension(polygen(floor) ** 2 - 3, "c")
    X, Y = polygens(tower, "x, y")
    lines = BasepointTree({(tower.gen(), floor.gen()): 1}, ring=X.parent()).linear_series(1)
    assert X - tower.gen() in lines and Y - floor.gen() in lines and X + tower.gen() not in lines


def test_classical_counts_on_a_cubic_surface():
    points = [(0, 0), (1, 0), (0, 1), (1, 1), (2, 3), (5, 7)]
    cubic = BasepointTree(dict.fromkeys(points, 1)).linear_series(3).surface()
    assert len(cubic.curve_classes(3, 1, time_limit=60)) == 72  # the twisted cubics
    assert cubic.curve_classes(3, 3, genus=1) == [cubic.hyperplane_class()]
    assert cubic.curve_classes(0, 0, genus=1) == []
    lattice = cubic.neron_severi_lattice(time_limit=60)
    assert all(c in lattice for c in cubic.conic_pencils(time_limit=60))


@pytest.mark.parametrize(
    "forms",
    [
        ["X^2 + Y^2 + Z^2", "XY", "YZ", "XZ"],
        ["X^2", "Y^2", "Z^2", "XY"],
        ["x0y0", "x0y1", "x1y0", "x1y1"],
        ["1", "x", "y", "sqrt(2) x^3 + 10^30 y^2"],
        ["1", "x", "y", "4194319 x^2 + y^3/4194329"],
    ],
)
def test_interpolation_agrees_with_elimination(forms):
    surface = LinearSeries(forms).surface()
    ideal = surface.ideal()
    assert list(ideal.gens()) == relations(surface.linear_series().basis(), ideal.ring())


def test_the_equation_of_a_surface_of_degree_twelve():
    forms = [-x - 2, x**3 + 4 * y, -(y**4) - x**3, -2 * x * y**2 - y]
    (equation,) = LinearSeries(forms).surface().ideal().gens()
    assert equation.degree() == 12
    assert not any(equation([f(a, b) for f in forms]) for a, b in [(2, 3), (-7, 5), (101, 13)])


def test_a_curve_through_a_configuration_in_any_form():
    lattice = LinearSeries([y, x**2]).basepoint_tree().configuration().picard_lattice()
    weighted = PolynomialRing(QQ, "x, y", order=TermOrder("wdeglex", (2, 3)))
    for curve in ("y", SR.var("y"), QQ["y, x"]("y"), QQ["u, v"]("v"), weighted("y")):
        assert lattice.strict_transform(curve) == lattice.divisor(1, [1, 1])
    over_a_field = LinearSeries(["y - sqrt(2) x", "x^2"]).basepoint_tree().configuration()
    assert over_a_field.curve_multiplicities("y - I x") == [1, 0]
    assert over_a_field.curve_multiplicities("y - sqrt(2) x + I x^2") == [1, 1]

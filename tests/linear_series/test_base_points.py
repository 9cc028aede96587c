"""Algorithms 1 and 2 of Lubbes: from a series to its base points, and back."""

import pickle
import random

import pytest
from sage.all import (
    AA,
    GF,
    QQ,
    SR,
    ZZ,
    Graphics,
    I,
    Infinity,
    NumberField,
    PolynomialRing,
    ProjectiveSpace,
    QQbar,
    QuadraticField,
    latex,
    matrix,
    polygen,
    prod,
    sqrt,
    vector,
)

from sage_foliations import BasepointTree, InputError, LimitError, LinearSeries, UndecidedError

u, v = PolynomialRing(QQ, "u, v").gens()
X, Y, Z = PolynomialRing(QQ, "X, Y, Z").gens()
x0, x1, y0, y1 = PolynomialRing(QQ, "x0, x1, y0, y1").gens()
O = (0, 0)

CASES = [
    (["X^2+Y^2", "Y^2+X*Z"], [1] * 4),
    (["X^2", "X*Z+Y^2"], [1] * 4),
    (["X^2*Z+Y^2*Z", "Y^3+Z^3"], [1] * 9),
    (["X^2", "X*Y", "X*Z", "Y^2", "Y*Z"], [1]),
    (["X^2+2*Y^2-3*Z^2+X*Y", "X*Z+Y^2-5*Z^2+Y*Z"], [1] * 4),
    (["X^3+2*Y^3-3*Z^3+X*Y*Z", "X^2*Y+Y^2*Z-5*Z^3+X*Z^2"], [1] * 9),
    (["X^5-Y*Z^4-Z^5", "Y*Z^4"], [4] + [1] * 9),
    (["(Y-X)*Z-X^2", "(Y-X)*Z+Y^2"], [1] * 4),
    (["(X^2+Y^2)^2", "(X^2+Y^2)*Z^2+X^3*Z+Z^4"], [1] * 16),
    (["X*Z^13", "X^9*Y^5", "X^8*Y^6", "X*Y*Z^12+2*Y*Z^13"], [8, 5, 5, 5, 3, 3, 2, 2] + [1] * 5),
    (["X*Y", "Y*Z", "X*Z"], [1, 1, 1]),
    (["X", "Y", "Z"], []),
]


def moved(series, rng):
    while not (change := matrix(3, 3, [rng.randint(-2, 2) for _ in range(9)])).det():
        pass
    images = change * vector(series.ring().gens())
    return LinearSeries([form(*images) for form in series.basis()])


@pytest.mark.parametrize(("forms", "multiplicities"), CASES)
def test_known_trees(forms, multiplicities):
    series = LinearSeries(forms)
    tree = series.basepoint_tree()
    assert tree.multiplicities() == multiplicities
    assert tree.cardinality() == len(multiplicities)
    assert all(form in tree.linear_series(series.degree()) for form in series.basis())
    assert moved(series, random.Random(3)).basepoint_tree().multiplicities() == multiplicities
    assert pickle.loads(pickle.dumps(tree)) == tree


def sparse_form(rng, ring, factors):
    """Return a product of sparse forms, so that base points are often singular or at infinity."""
    scalars = [-1, 0, 0, 1, ring.base_ring().gen() + 1]
    return prod(sum(rng.choice(scalars) * m for m in monomials) for monomials in factors)


def random_pencil(rng, ring, blocks):
    while True:
        factors = [[ring(m) for m in rng.choice(blocks)] for _ in range(rng.randint(1, 3))]
        f, g = (sparse_form(rng, ring, factors + factors[:1]) for _ in range(2))
        g += sparse_form(rng, ring, factors[:1]) ** 2 * sparse_form(rng, ring, factors[1:])
        if f and g and f.gcd(g).is_constant() and f.degree() <= 6:
            return LinearSeries([f, g])


@pytest.mark.parametrize(
    "field", [QQ, QuadraticField(-1, "i"), NumberField(polygen(QQ) ** 3 - 2, "c")]
)
def test_random_pencils_of_the_plane(field, rounds):
    rng = random.Random(4)
    blocks = [[X, Y, Z], [X, Y, Z], [X**2, Y**2, X * Z, Y * Z]]
    for _ in range(rounds(8 if field is QQ else 2)):
        pencil = random_pencil(
            rng, X.parent().change_ring(field), blocks if field is QQ else blocks[:1]
        )
        tree = pencil.basepoint_tree()
        assert sum(m**2 for m in tree.multiplicities()) == pencil.degree() ** 2
        assert moved(pencil, rng).basepoint_tree().multiplicities() == tree.multiplicities()
        complete = tree.linear_series(pencil.degree())
        assert complete.base_ring() is field
        assert all(form in complete for form in pencil.basis())
        assert complete.basepoint_tree().multiplicities() == tree.multiplicities()
        assert tree.condition_matrix(pencil) == 0


def test_random_pencils_of_the_quadric(rounds):
    rng = random.Random(5)
    blocks = [[x0, x1], [y0, y1], [x0 * y0, x0 * y1, x1 * y0, x1 * y1]]
    for _ in range(rounds(12)):
        pencil = random_pencil(rng, x0.parent(), blocks)
        tree, (a, b) = pencil.basepoint_tree(), pencil.degree()
        assert sum(m**2 for m in tree.multiplicities()) == 2 * a * b
        flipped = LinearSeries([f(y1, y0 + y1, x1, x0) for f in pencil.basis()])
        assert flipped.basepoint_tree().multiplicities() == tree.multiplicities()
        assert all(form in tree.linear_series((a, b)) for form in pencil.basis())


def test_a_general_pencil_builds_no_number_field(monkeypatch):
    rng = random.Random(6)
    monkeypatch.setattr("sage_foliations.algebra.fields._extend", None)
    forms = [sum(rng.randint(-9, 9) * m for m in ((X + Y + Z) ** 8).monomials()) for _ in "fg"]
    pencil = LinearSeries(forms)
    assert pencil.basepoint_tree().multiplicities() == [1] * 64
    # By Max Noether's theorem, the curves through the points are those of the ideal.
    assert pencil.completion() == pencil
    multiples = LinearSeries([f * w for f in forms for w in (X, Y, Z)])
    assert pencil.basepoint_tree().linear_series(9) == multiples


@pytest.mark.parametrize("scalar", [1, I, QQ((1, 4194319))])
def test_a_large_orbit_beside_other_points(scalar):
    f, g = u**4 + scalar * v**4 + u * v - 3 * u, u**3 * v + 2 * v**3 + 5 * u**2 - v
    tree = LinearSeries([f, g], "P2").basepoint_tree()
    assert max(point.degree() for point in tree.configuration().orbits()) > 12
    quintics = tree.linear_series(5)
    assert len(quintics.basis()) == 6 and tree.condition_matrix(quintics) == 0


def test_examples_1_and_2_of_the_paper():
    series = LinearSeries([u**2 + v**2, v**2 + u])
    printed = [((), O, 1), (((O, "t"),), O, 1), ((), (1, -I), 1), ((), (1, I), 1)]
    tree = BasepointTree(printed, ring=u.parent())
    assert series.basepoint_tree() == tree and hash(series.basepoint_tree()) == hash(tree)
    conditions = tree.condition_matrix([u**2, u * v, u, v**2, v, 1])
    assert (
        conditions.right_kernel()
        == matrix(QQ, [[1, 0, 0, 1, 0, 0], [0, 0, 1, 1, 0, 0]]).row_space()
    )
    assert tree.linear_series(2) == series


def test_blow_up_sequences_in_either_chart_name_one_point():
    """The branch (t^2, 2 t^2 + t^5) is followed in the chart s and in the chart t."""
    cusp = (v - 2 * u) ** 2 - u**5
    slopes = {O: 2, (O, 2): 2, (O, 2, 0): 1, (O, 2, 0, Infinity): 1}
    assert BasepointTree(slopes).configuration().curve_multiplicities(cusp) == [2, 2, 1, 1]
    t = [(O, "t"), ((QQ((1, 2)), 0), "t"), (O, "s")]
    in_t = [((), O, 2), (t[:1], t[1][0], 2), (t[:2], O, 1), (t, O, 1)]
    assert BasepointTree(in_t) == BasepointTree(slopes)
    # u = v/2 + v^2 has the expansion v = 2 u - 8 u^2 + ...
    curved = [((), O, 1), (t[:1], t[1][0], 1), (t[:2], (1, 0), 1)]
    assert BasepointTree(curved) == BasepointTree({O: 1, (O, 2): 1, (O, 2, -8): 1})


def test_assigned_points_at_infinity_and_in_towers():
    circles = BasepointTree({(1, I, 0): 1, (2 * I, 2, 0): 1}).linear_series(2)
    assert circles == LinearSeries([X**2 + Y**2, X * Z, Y * Z, Z**2])
    corner = BasepointTree({(0, 1, 0, 5): 1, (2, 0, 0, 1): 1}).linear_series((1, 1))
    assert corner == LinearSeries([x0 * y0, x1 * y0])
    r = AA(2).sqrt()
    tree = BasepointTree({(r, 0): 2, ((r, 0), r.sqrt()): 1}, conjugates=True)
    assert tree.multiplicities() == [2, 2, 1, 1, 1, 1]
    series = tree.linear_series(5)
    assert series.base_ring() is QQ and len(series.basis()) == 21 - 2 * 3 - 4
    assert series.basepoint_tree().multiplicities() == tree.multiplicities()


def test_a_tree_that_is_not_stable_takes_the_field_of_its_points():
    tree = BasepointTree({(I, 0): 2, (-I, 0): 1})
    series = tree.linear_series(3)
    assert series.base_ring().degree() == 2 and len(series.basis()) == 6
    assert all(
        f(I, 0) == f.derivative(f.parent().gen())(I, 0) == f(-I, 0) == 0 for f in series.basis()
    )
    cut = BasepointTree({(sqrt(2), 0): 1}).linear_series(LinearSeries([u - I, 1]))
    assert [QQbar(c) for c in cut.basis()[0].coefficients()] == [1, -QQbar(2).sqrt()]
    with pytest.raises(InputError, match="no real structure"):
        BasepointTree({(I, 0): 1}).configuration().picard_lattice().involution()


def test_cutting_down_and_bidegrees_on_the_affine_plane():
    tree = BasepointTree({(1, 2): 1}, ring=u.parent())
    assert tree.linear_series((1, 1)) == LinearSeries([u - 1, v - 2, u * v - 2])
    assert tree.linear_series([X, Y]) == LinearSeries([2 * X - Y])
    empty = tree.linear_series(0)
    assert empty.basis() == [] and empty.dimension() == -1 and tree.linear_series(empty) == empty
    with pytest.raises(InputError, match="empty"):
        empty.basepoint_tree()


def test_unloading_keeps_the_curves():
    points = {O: 1, (O, 0): 2}
    with pytest.raises(InputError, match="proximity inequality fails at point 0"):
        BasepointTree(points)
    tree = BasepointTree(points, unload=True, ring=u.parent())
    assert tree.multiplicities() == [2, 1]
    # The virtual multiplicities ask that i + j >= 1 and i + 2 j >= 3 for each term u^i v^j.
    assert tree.linear_series(3) == LinearSeries([u**3, u**2 * v, u * v**2, v**3, u * v, v**2])


def test_the_fixed_part_is_set_aside():
    series = LinearSeries(
        [(X + Y) ** 2 * X * Y, (X + Y) ** 2 * Z * X, 0, (X + Y) ** 2 * X * (Y + Z)]
    )
    assert series.fixed_part() == X * (X + Y) ** 2 and series.dimension() == 1
    assert series.basepoint_tree().multiplicities() == [1] and series.completion() == series
    assert LinearSeries([X * Y]).basepoint_tree().cardinality() == 0


def test_kinds_of_input():
    expected = LinearSeries([X**2 / 5, Y * Z])
    a, b, c = SR.var("X Y Z")
    assert LinearSeries([0.2 * a**2, b * c]).basis() == expected.basis()
    assert LinearSeries(f.change_ring(ZZ) for f in (X**2, Y * Z)) == expected
    assert LinearSeries([X**3 / X, "Y*Z"]) == expected
    lex = PolynomialRing(QQ, "x, y", order="lex")
    assert LinearSeries(lex.gens()).completion().ring() is lex
    assert BasepointTree([(ProjectiveSpace(QQ, 2)(1, 2, 3), 2)]) == BasepointTree({(1, 2, 3): 2})
    assert LinearSeries(["X", "Y"]).ring() is X.parent()
    assert LinearSeries(["a*b", "1"], variables="b, a").ring().variable_names() == ("b", "a")
    assert LinearSeries([u * v, 1], "P1xP1") == LinearSeries([x1 * y1, x0 * y0])
    assert LinearSeries(["x - I*y", "y^2 - sqrt(2)"]).basepoint_tree().cardinality() == 2
    assert pickle.loads(pickle.dumps(expected)) == expected
    assert X not in expected and "w" not in expected and I * X**2 in expected
    assert latex(expected.basepoint_tree()) == r"\left(1^{4}\right)"


@pytest.mark.parametrize(
    ("build", "error", "message"),
    [
        (lambda: LinearSeries([X - X, 0]), InputError, "not zero"),
        (lambda: LinearSeries([]), InputError, "not zero"),
        (lambda: LinearSeries([X**2, Y]), InputError, "degrees 1, 2"),
        (lambda: LinearSeries([X**2 + Y, Z**2]), InputError, "homogeneous"),
        (lambda: LinearSeries([x0 * x1, y0 * y1]), InputError, r"\(0, 2\), \(2, 0\)"),
        (lambda: LinearSeries([X, Y], "P1xP1"), InputError, "3 coordinates"),
        (lambda: LinearSeries([X, Y], "P3"), InputError, "'P2'"),
        (lambda: LinearSeries([X, u]), InputError, "unrelated"),
        (lambda: LinearSeries([X / Y]), InputError, "denominators"),
        (lambda: LinearSeries(["1/x", "y"]), InputError, "denominators"),
        (lambda: LinearSeries([polygen(QQ)]), InputError, "two coordinates"),
        (lambda: LinearSeries([X.change_ring(GF(5))]), InputError, "number field"),
        (lambda: LinearSeries([u**1001, v]), LimitError, "1000"),
        (lambda: LinearSeries(X), TypeError, "list"),
        (
            lambda: BasepointTree([((), O, 1), ([(O, "s")], (1, 0), 1)]),
            InputError,
            "exceptional line",
        ),
        (lambda: BasepointTree([((), O, 1), ([(O, "t")], (0, 1), 1)]), InputError, "v = 0"),
        (lambda: BasepointTree({(O, 1): 1}), InputError, "its parent"),
        (lambda: BasepointTree({O: 0}), InputError, "positive integer"),
        (lambda: BasepointTree({(0, 0, 0): 1}), InputError, "all zero"),
        (lambda: BasepointTree({(1, 1, 1): 1, (2, 2, 2): 1}), InputError, "twice"),
        (lambda: BasepointTree({(1, 1, 1): 1, (2, 2, 2, 1): 1}), InputError, "not a point of"),
        (lambda: BasepointTree([(1, 2)]), InputError, "pair"),
        (lambda: BasepointTree({(I, 0): 1}, ring=u.parent()), InputError, "not stable"),
        (lambda: BasepointTree({(I, 0): 1, (-I, 0): 2}, conjugates=True), InputError, "not stable"),
        (lambda: BasepointTree({O: 1}).linear_series(-1), InputError, "negative"),
        (lambda: BasepointTree({O: 1}).linear_series(1.5), TypeError, "integers"),
        (lambda: BasepointTree({O: 1}).linear_series(10**6), LimitError, "1000"),
        (lambda: BasepointTree({O: 1}, "P1xP1").linear_series(2), InputError, "pair"),
        (lambda: BasepointTree({O: 1}, "P1xP1").linear_series([X]), InputError, "tree lies"),
        (lambda: BasepointTree(3), TypeError, "list or a dictionary"),
    ],
)
def test_bad_input(build, error, message):
    with pytest.raises(error, match=message):
        build()


def test_time_limits():
    assert LinearSeries(CASES[8][0]).basepoint_tree(time_limit=600).cardinality() == 16
    with pytest.raises(UndecidedError):
        LinearSeries([(u + v + 1) ** 90 + u, (u - 2 * v + 3) ** 90 + v]).basepoint_tree(
            time_limit=0.1
        )


def test_pictures_show_every_point(tmp_path):
    tree = LinearSeries(CASES[9][0]).basepoint_tree()
    graph, drawing = tree.configuration().plot(marked=[12]), tree.plot()
    assert isinstance(graph, Graphics)
    for picture in (graph, drawing):
        texts = " ".join(getattr(primitive, "string", "") for primitive in picture)
        assert all(f"p_{{{i}}}" in texts for i in range(1, 14))
    drawing.save(str(tmp_path / "tree.png"))

"""The three algorithms of Galindo and Monserrat, and the default decision."""

import random

import pytest
from fields import R, random_foliation, random_polynomial, random_projective_map
from galindo_monserrat import COUNTS, PENCILS, S, example, is_printed_pencil
from sage.all import QQ, QuadraticField, Unknown, matrix

from sage_foliations import Foliation, InputError, UndecidedError, foliations
from sage_foliations.algebra.orbits import homogenize
from sage_foliations.forms.pencil_classes import PencilClasses
from sage_foliations.forms.pencil_rays import decomposition, multiple, possible_rays
from sage_foliations.forms.riccati import riccati_bound
from sage_foliations.forms.singular_points import singular_points
from sage_foliations.integrals.infinitely_near import (
    linear_obstruction,
    nilpotent_walk,
    resonant_obstruction,
)

x, y = R.gens()
X, Y, Z = S.gens()


@pytest.mark.parametrize("moved", [False, True])
@pytest.mark.parametrize("number", PENCILS)
def test_algorithm_1_on_the_examples(number, moved):
    verdict = example(number, 0, moved).decide_first_integral(algorithm="divisors")
    assert is_printed_pencil(verdict.witness, number, moved)
    assert verdict.method == "divisors"
    assert verdict.verify()


@pytest.mark.parametrize("moved", [False, True])
@pytest.mark.parametrize("number", [1, 2, 4, 5, 6])
def test_algorithms_3_and_2_on_the_examples(number, moved):
    F = example(number, 0, moved)
    solutions, reduction = F.independent_solutions(), F.reduction()
    assert len(solutions) == COUNTS[number, 0][2]
    assert all(F.is_invariant(curve) for curve in solutions)
    lattice = reduction.configuration().picard_lattice()
    classes = [*map(lattice.strict_transform, solutions), *reduction.invariant_divisors()]
    assert matrix([D.vector() for D in classes]).rank() == len(classes)
    for curves in ([], solutions):
        verdict = F.decide_first_integral(algorithm="cone", curves=curves)
        assert is_printed_pencil(verdict.witness, number, moved)
        assert verdict.verify()


def test_the_papers_systems_and_decompositions():
    assert set(example(2).independent_solutions()) == {Y, Z}
    assert sorted(f.degree() for f in example(6).independent_solutions()) == [1, 1, 1, 2, 2]
    assert example(4).independent_solutions() == [Y - Z]
    classes = PencilClasses(example(4).reduction(), [Y - Z])
    (T,) = possible_rays(classes).classes
    assert T.multiplicities() == [2, 2] + [1] * 17
    fibre = decomposition(classes, T)
    assert list(fibre.curves.values()) == [5]
    assert list(fibre.lines.values()) == [3, 6, 10, *range(15, 0, -1)]
    assert multiple(classes, T).bound == 1
    assert "Theorem 2" in multiple(classes, T).reason


@pytest.mark.parametrize("moved", [False, True])
@pytest.mark.parametrize("a", ["5/9", "-861/100", -3, 2])
def test_example_5_has_no_integral(a, moved):
    F = example(5, a, moved)
    assert F.independent_solutions() is None
    for algorithm in ("auto", "divisors", "cone"):
        verdict = F.decide_first_integral(algorithm=algorithm)
        assert verdict.answer is False
        assert verdict.verify()
    assert "proved to end" in verdict.explain()


def test_example_3_has_no_independent_system():
    F = example(3)
    with pytest.raises(UndecidedError, match="max_steps") as caught:
        F.independent_solutions(30_000)
    assert all(F.is_invariant(curve) for curve in caught.value.found)
    verdict = F.decide_first_integral(algorithm="cone", max_steps=30_000)
    assert is_printed_pencil(verdict.witness, 3)
    assert "need not end" in verdict.explain()


@pytest.mark.parametrize("algorithm", ["divisors", "cone"])
def test_no_dicritical_point_and_one(algorithm):
    for text in ("x' = x, y' = y", "x' = 0, y' = 1", "x' = 2, y' = 3"):
        assert Foliation(text).decide_first_integral(algorithm=algorithm).witness.degree() == 1
        assert len(Foliation(text).independent_solutions()) == 1
    none = foliations.Jouanolou(2).decide_first_integral(algorithm=algorithm)
    one = example(5, 2).decide_first_integral(algorithm=algorithm)
    assert none.answer is one.answer is False
    assert "only dicritical point is (0 : 1 : 0)" in one.explain()
    assert none.verify()


@pytest.mark.parametrize("algorithm", ["divisors", "cone"])
def test_a_bound_that_is_too_low_gives_unknown(algorithm):
    verdict = example(2).decide_first_integral(9, algorithm=algorithm)
    assert (verdict.answer, verdict.excluded_degree) == (Unknown, 9)
    assert verdict.verify()


def test_curves_that_users_give():
    F = example(1)
    with pytest.raises(InputError, match="not invariant"):
        F.decide_first_integral(algorithm="cone", curves=[X + Y])
    with pytest.raises(InputError, match="not invariant"):
        F.decide_first_integral(algorithm="cone", curves=[Z])
    for bad in (0, 3, "1/X"):
        with pytest.raises(InputError, match="curve"):
            F.decide_first_integral(algorithm="cone", curves=[bad])
    with pytest.raises(TypeError, match="list"):
        F.decide_first_integral(algorithm="cone", curves=X - Z)
    G = Foliation("x' = x^2 + 1, y' = (y^2 + 1)(1 - 2x y)")
    verdict = G.decide_first_integral(algorithm="cone", curves=["x - I", "y + I", "x y - 1", "Z"])
    assert verdict.answer is False
    assert "X^2 + Z^2" in verdict.explain()


def planted_pencils(rng, count, ring=R):
    while count:
        parts = [random_polynomial(rng, rng.choice([1, 1, 2]), ring, 2, 0.4) for _ in range(3)]
        if min(f.degree() for f in parts) < 1:
            continue
        h = (
            ring.fraction_field()(parts[0]) ** rng.randint(1, 3)
            * parts[1] ** rng.randint(-2, 2)
            / parts[2] ** rng.randint(0, 2)
        )
        if max(h.numerator().degree(), h.denominator().degree()) in range(1, 7):
            count -= 1
            yield Foliation(first_integral=h), parts


def test_no_test_denies_a_planted_integral(rounds):
    rng = random.Random(9)
    over_i = R.change_ring(QuadraticField(-1, "i"))
    for F, parts in [*planted_pencils(rng, rounds(14)), *planted_pencils(rng, rounds(2), over_i)]:
        degree = F.decide_first_integral(algorithm="series").witness.degree()
        for algorithm in ("divisors", "cone"):
            verdict = F.decide_first_integral(algorithm=algorithm, max_steps=200_000)
            assert verdict.verify()
            assert verdict.answer is not False
            assert verdict.excluded_degree == degree - 1 or verdict.answer is Unknown
        for point in nilpotent_walk(singular_points(F._form)):
            assert linear_obstruction(point) is None
            assert resonant_obstruction(point, 12, 12) is None
        curves = [homogenize(g) for f in parts for g, _ in f.factor()]
        classes = PencilClasses(F.reduction(), curves)
        rays = possible_rays(classes)
        if rays is not None:
            bounds = [(T.degree(), multiple(classes, T)) for T in rays.classes]
            assert any(degree % d == 0 and (not k or d * k.bound % degree == 0) for d, k in bounds)


def test_the_algorithms_never_disagree(rounds):
    rng = random.Random(10)
    for _ in range(rounds(25)):
        F = random_foliation(rng, rng.choice([2, 3]), sparsity=0.75)
        default = F.decide_first_integral()
        assert default.verify()
        assert (
            F.pullback(random_projective_map(rng)).decide_first_integral().answer is default.answer
        )
        for algorithm in ("divisors", "cone"):
            verdict = F.decide_first_integral(12, algorithm, max_steps=50_000)
            assert verdict.answer in (default.answer, Unknown)
            assert verdict.excluded_degree <= default.excluded_degree
            assert verdict.verify()


@pytest.mark.parametrize(
    ("text", "method"),
    [
        ("y' = y^2 - x", "infinitely near point"),
        ("x' = y, y' = (1 - x^2) y - x", "linear part"),
        ("x' = 3x y^2 + 2x^2, y' = x + 3x y - 3y^3", "resonance"),
        ("y' = -8x^3 y^3 + 18x y^3 - 9y^2", "lattice"),
        ("x' = x^2 + 1, y' = (y^2 + 1)(1 - 2x y)", "lattice"),
        ("x' = x - x^2, y' = 315/2 x^2 + 49/2 x y + y^2 + 2/3 y", "riccati"),
        ("x' = 2x^3 - 2x, y' = -2x^2 y^2 + 3x^2 y - x^2 + 2y^2 - 5y + 3", "riccati"),
        ("x' = 2x - 2x y, y' = y^2 + 2y - x^2", "riccati"),
    ],
)
def test_hard_negative_cases(text, method):
    verdict = Foliation(text).decide_first_integral()
    assert verdict.answer is False
    assert verdict.method.startswith(method)
    assert verdict.verify()


def test_lyapunov_quantities():
    """The first is 3a + b for x' = -y + a x^3 + b x y^2, y' = x; a reversible field has none."""

    def obstruction(P, Q):
        points = nilpotent_walk(singular_points(Foliation(vector_field=(P, Q))._form))
        origin = next(p for p in points if p.point.chart == 2 and not any(p.point.coordinates()))
        return resonant_obstruction(origin, 10, 0)

    assert "number 1" in obstruction(-y + x**3 + x * y**2, x).explanation
    assert "number 2" in obstruction(-y + x**3 - 3 * x * y**2 + x**5, x).explanation
    assert obstruction(-y + x**2 * y + y**3, x + x**2 + 5 * y**2) is None


@pytest.mark.parametrize("k", [2, 7, 300])
def test_resonant_nodes(k):
    """The equation x y' = k y + x^j has a logarithm in its solutions exactly when j = k."""
    for j in (k, k + 1, max(k - 1, 3)):
        F = Foliation(vector_field=(x, k * y + x**j))
        origin = next(nilpotent_walk(singular_points(F._form)))
        assert (resonant_obstruction(origin, 0, k) is not None) == (j == k)


def hypergeometric(*differences):
    """Return the Riccati foliation with these differences of exponents at 0, 1 and infinity."""
    a, b, c = (QQ(d) ** 2 for d in differences)
    r = ((a - 1) * (1 - x) + (b - 1) * x + (c - 1) * x * (x - 1)) / 4
    s = x * (x - 1)  # y' + y^2 = r/s^2, with y/s for y
    return Foliation(vector_field=(s, r + s.derivative(x) * y - y**2))


@pytest.mark.parametrize(
    ("differences", "order"),
    [(("1/2", "1/2", "1/5"), 10), (("1/2", "1/3", "1/3"), 12), (("1/2", "1/3", "1/4"), 24)],
)
def test_riccati_bound_on_schwarzs_list(differences, order):
    F = hypergeometric(*differences)
    integral = F.rational_first_integral()
    assert integral.rational_function().numerator().degree(y) == order
    bound = riccati_bound(F.reduction())
    assert bound.orders == sorted(QQ(d).denominator() for d in differences)
    assert integral.degree() <= bound.degree


def test_a_hyperbolic_triangle_group_gives_no_integral():
    verdict = hypergeometric("1/2", "1/3", "1/7").decide_first_integral()
    assert (verdict.answer, verdict.method) == (False, "riccati")


def test_a_dihedral_group_with_four_reflections_has_no_bound():
    # With z = y sqrt(f), the equation is dz/(1 - z^2) = (x + 1) dx/sqrt(f) on an elliptic curve.
    f = x**4 + x + 1
    F = Foliation(vector_field=(2 * f, 2 * (x + 1) * (1 - f * y**2) - f.derivative(x) * y))
    assert riccati_bound(F.reduction()) is None

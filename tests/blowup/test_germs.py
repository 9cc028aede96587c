"""The blow-up engine, against plain substitution in polynomials."""

import pickle
import random

import pytest
from sage.all import QQ, PolynomialRing, QuadraticField, polygen

from sage_foliations import InputError
from sage_foliations.algebra.fields import embed
from sage_foliations.algebra.orbits import common_zeros
from sage_foliations.blowup.ambient import AffinePlane
from sage_foliations.blowup.configuration import Configuration
from sage_foliations.blowup.germs import CurveGerm, FormGerm, explore
from sage_foliations.blowup.points import Point

R = PolynomialRing(QQ, "x, y")
x, y = R.gens()
ORIGIN = Point.rational(QQ, (0, 0))


def random_chain(rng, root, length):
    point = root
    for _ in range(length):
        t = polygen(point.field())
        directions = [None, t, t - rng.randint(1, 3)]
        if point.degree() <= 2:
            directions.append(t**2 - (7 if point.degree() == 1 else 11))
        point = point.child(rng.choice(directions))
    return point


def without_exceptional_lines(polynomials, point):
    for k in range(len(point.proximate_to())):
        power = min(e[k] for f in polynomials for e in f.exponents())
        polynomials = [f // f.parent().gen(k) ** power for f in polynomials]
    return polynomials


def jet(f, precision):
    return f.parent()({e: c for e, c in f.dict().items() if sum(e) < precision})


@pytest.mark.parametrize("kind", [CurveGerm, FormGerm])
def test_transforms_agree_with_substitution_up_to_a_unit(kind, rounds):
    rng = random.Random(1)
    for _ in range(rounds(12)):
        root = rng.choice([ORIGIN, Point.proper(common_zeros([x**2 - 2, y - x])[0])])
        point = random_chain(rng, root, rng.randint(1, 4))
        f, g = (y - x, x**2 - 2) if root.degree() == 2 else (x, y)
        a, b = (
            sum(rng.randint(-2, 2) * f**i * g**j for i in range(3) for j in range(3) if i + j)
            + f**3
            for _ in range(2)
        )
        u, v = PolynomialRing(point.field(), "u, v").gens()
        X, Y = point.push_down(u, v)
        expected = [embed(h, point.embedding())(X, Y) for h in (a, b)]
        if kind is FormGerm:
            expected = [
                expected[0] * X.derivative(w) + expected[1] * Y.derivative(w) for w in (u, v)
            ]
        expected = without_exceptional_lines(expected, point)
        germ = kind(point, (a, b))
        p, q = germ.jet(7)
        assert germ.order() == min(sum(e) for h in expected for e in h.exponents())
        assert jet(p * expected[1] - q * expected[0], 7 + germ.order()) == 0


def until_dicritical(germ):
    """Follow the points that are not saddles."""
    if germ.is_dicritical():
        return ()
    return [
        child
        for child in germ.children()
        if child.coefficient(0, 0, 1) * child.coefficient(1, 1, 0) < 0
    ]


@pytest.mark.parametrize(("p", "q", "count"), [(1200, 1, 1200), (1, 300, 300), (987, 610, 15)])
def test_a_node_needs_as_many_blow_ups_as_euclid_has_subtractions(p, q, count):
    points = [g.point for g in explore([FormGerm(ORIGIN, (-p * y, q * x))], until_dicritical)]
    assert len(points) == count
    configuration = Configuration(AffinePlane(R), points)
    assert pickle.loads(pickle.dumps(configuration)) == configuration
    assert pickle.loads(pickle.dumps(points[-1])) == points[-1]
    assert configuration.curve_multiplicities(y**q - x**p)[0] == min(p, q)
    assert sum(m**2 for m in configuration.curve_multiplicities(y**q - x**p)) == p * q


def test_a_long_chain_along_a_curved_branch():
    f, n = y * (1 - x) - x, 150  # the leaves are f = c x^n
    form = FormGerm(ORIGIN, (x * f.derivative(x) - n * f, x * f.derivative(y)))
    *_, last = explore([form], until_dicritical)
    assert last.point.slopes() == [1] * (n - 1)


def test_exploration_is_lazy():
    def fail(germ):
        raise AssertionError("followed a point that was not asked for")

    assert next(explore([CurveGerm(ORIGIN, [x * y])], fail)).order() == 2


def test_directions_are_found_once_over_a_number_field():
    K = QuadraticField(-1, "i")
    X, Y = PolynomialRing(K, "x, y").gens()
    germ = CurveGerm(Point.rational(K, (0, 0)), [X * Y * (X**4 - Y**4) ** 2 * (Y**2 - 2 * X**2)])
    assert sorted(child.point.degree() for child in germ.children()) == [1] * 6 + [2]
    assert germ.leading_forms()[0].degree() == 11


def test_bad_input():
    with pytest.raises(InputError, match="zero polynomial"):
        CurveGerm(ORIGIN, [R.zero()])
    with pytest.raises(InputError, match="exceptional line"):
        CurveGerm(ORIGIN, [x]).at(ORIGIN.child(None).child(None))
    with pytest.raises(InputError, match="after its parent"):
        Configuration(AffinePlane(R), [ORIGIN.child(None)])

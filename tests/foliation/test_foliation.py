import random
from fractions import Fraction

import pytest
import sage.all
from fields import R, random_foliation, random_polynomial, random_projective_map
from sage.all import (
    AA,
    GF,
    QQ,
    RR,
    SR,
    ZZ,
    I,
    LaurentPolynomialRing,
    NumberField,
    PolynomialRing,
    QQbar,
    QuadraticField,
    dumps,
    exp,
    latex,
    loads,
    log,
    matrix,
    pi,
    polygen,
    sqrt,
    vector,
)

from sage_foliations import Foliation, Foliations, InputError, LimitError

x, y = R.gens()
S = PolynomialRing(QQ, "X, Y, Z")
X, Y, Z = S.gens()
sx, sy, sa = SR.var("x"), SR.var("y"), SR.var("a")
NODE = Foliation(vector_field=(x, y / 5))


def gens(ring):
    return PolynomialRing(ring, "x, y").gens()


def nested():
    ring = QQ["x"]["y"]
    return ring(ring.base_ring().gen()), ring.gen() / 5


@pytest.mark.parametrize(
    "keywords",
    [
        {"vector_field": (5 * x * (x + y), y * (x + y))},
        {"vector_field": [5 * gens(ZZ)[0], gens(ZZ)[1]]},
        {"vector_field": vector([x, y / 5])},
        {"vector_field": (gens(RR)[0], 0.2 * gens(RR)[1])},
        {"vector_field": (gens(QQbar)[0], gens(QQbar)[1] / 5)},
        {"vector_field": (gens(SR)[0], gens(SR)[1] / 5)},
        {"vector_field": nested()},
        {"vector_field": (1, y / (5 * x))},
        {"vector_field": (Fraction(5), y / x)},
        {"vector_field": (5, LaurentPolynomialRing(QQ, "x, y")({(-1, 1): 1}))},
        {"vector_field": (sx, 0.2 * sy)},
        {"vector_field": ("5x", "y")},
        {"vector_field": (sx, sa * sy), "values": {"a": 0.2}},
        {
            "vector_field": (gens(QQ["a"])[0], QQ["a"].gen() * gens(QQ["a"])[1]),
            "values": {"a": 0.2},
        },
        {"vector_field": ("5q", "p"), "variables": "q, p"},
        {"vector_field": (6 * X, 2 * Y, Z)},
        {"form": (y, -5 * x)},
        {"form": (Y * Z, -5 * X * Z, 4 * X * Y)},
        {"form": ("Y Z", "-5XZ", "4XY")},
        {"first_integral": x / y**5},
        {"first_integral": (x + y**5) ** 2 / (x**2 + 3 * y**10)},
        {"first_integral": sy**5 / sx},
        {"first_integral": "y^5/x"},
        {"first_integral": Y**5 / (X * Z**4)},
        {"equation": "5x y' = y"},
        {"equation": NODE},
    ],
)
def test_every_constructor_gives_the_same_foliation(keywords):
    F = Foliation(**keywords)
    assert F == NODE and hash(F) == hash(NODE) and F.parent() is Foliations(QQ)
    assert Foliation(vector_field=(x, y / 4)) != F


@pytest.mark.parametrize(
    "keywords, error, cause",
    [
        ({}, InputError, "exactly one"),
        ({"form": (x, y), "vector_field": (x, y)}, InputError, "exactly one"),
        ({"equation": 3}, TypeError, "text or symbolic"),
        ({"equation": (x, y)}, TypeError, "vector_field="),
        ({"vector_field": x}, TypeError, "pair"),
        ({"vector_field": (x, None)}, TypeError, "None"),
        ({"vector_field": (x,)}, InputError, "two"),
        ({"vector_field": (0, 0)}, InputError, "zero"),
        ({"vector_field": (X, Y, Z)}, InputError, "radial"),
        ({"vector_field": (X, Y * Y, Z)}, InputError, "homogeneous"),
        ({"vector_field": (sx, sa * sy)}, InputError, "'a'"),
        ({"vector_field": (sx, pi * sy)}, InputError, "pi"),
        ({"vector_field": ("x", "a*x")}, InputError, "unknown name a"),
        ({"vector_field": gens(GF(5))}, InputError, "Finite Field"),
        ({"vector_field": (x**1001, y)}, LimitError, "limit"),
        ({"form": (X, Y, Z)}, InputError, "Euler"),
        ({"first_integral": R(3)}, InputError, "constant"),
        ({"first_integral": exp(sx) * sy}, InputError, "exp"),
    ],
)
def test_bad_input_names_its_cause(keywords, error, cause):
    with pytest.raises(error, match=cause):
        Foliation(**keywords)


def test_algebraic_coefficients():
    for ring, root in [(AA, AA(2).sqrt()), (QQbar, QQbar(-3).sqrt())]:
        u, v = gens(ring)
        P, Q = Foliation(vector_field=(u, root * v)).vector_field()
        assert QQbar(Q.lc() / P.lc()) == root
    P, Q = Foliation(vector_field=(I * sx, sqrt(2) * sy)).vector_field()
    assert (P.lc() ** 2, Q.lc() ** 2) == (-1, 2)
    tower = QuadraticField(2, "r").extension(polygen(QQ) ** 2 - 3, "s")
    u, v = gens(tower)
    assert Foliation(vector_field=(u, tower.gen() * v)).vector_field()[1].lc() ** 2 == 3


def test_results_come_back_in_the_users_ring():
    ring = PolynomialRing(QuadraticField(5, "s"), "v, u", order="lex")
    v, u = ring.gens()
    F = Foliation(vector_field=(2 * v * (u + 1), 3 * u * (u + 1)))
    assert F.vector_field() == (2 * v, 3 * u) and F.removed_factor() == u + 1
    assert F.cofactor(u).parent() is ring
    assert F.rational_first_integral().rational_function().parent() is ring.fraction_field()


@pytest.mark.parametrize("field", [QQ, NumberField(polygen(QQ) ** 3 - 2, "c")])
def test_parent_and_element_pass_the_test_suite(field):
    sage.all.TestSuite(Foliations(field)).run(raise_on_failure=True)
    assert Foliations(field)(NODE) == NODE and NODE in Foliations(field)
    assert loads(dumps(NODE)).vector_field() == (x, y / 5)
    assert r"\dot{x}" in latex(NODE)


def test_pullback_moves_integrals_and_keeps_the_degree(rounds):
    rng = random.Random(1)
    for _ in range(rounds(8)):
        h = random_polynomial(rng, 2) / random_polynomial(rng, 2)
        F, M = Foliation(first_integral=h), random_projective_map(rng)
        a, b, c = M * vector([x, y, 1])
        G = F.pullback(M)
        assert G.is_first_integral(h(a / c, b / c)) and G.degree() == F.degree()
        assert G.pullback(~M) == F
    with pytest.raises(InputError, match="singular"):
        NODE.pullback(matrix(QQ, 3))


def test_projective_form_satisfies_eulers_condition(rounds):
    rng = random.Random(2)
    for _ in range(rounds(10)):
        F = random_foliation(rng, 3).pullback(random_projective_map(rng))
        A, B, C = F.projective_form()
        assert X * A + Y * B + Z * C == 0 and A.gcd(B).gcd(C).degree() == 0
        assert max(f.degree() for f in (A, B, C)) == F.degree() + 1
        assert Foliation(form=(A, B, C)) == F


def test_curves_and_integrals():
    assert NODE.is_invariant(X * Z) and not Foliation(vector_field=(x, y)).is_invariant(Z)
    assert NODE.cofactor(x * y) == QQ(6) / 5
    assert not NODE.is_first_integral(7) and not NODE.is_first_integral(x / y)
    assert NODE.is_first_integral(log(sx) - 5 * log(sy))
    assert not NODE.is_first_integral(log(sx) - 4 * log(sy))
    with pytest.raises(InputError, match="not invariant"):
        NODE.cofactor(x + y)


def test_a_symbolic_product_is_tested_without_expansion():
    F = Foliation(vector_field=(x + y, 5000 * y))
    line = 4999 * sx - sy
    assert F.is_first_integral(line**5000 / sy) and not F.is_first_integral(line**5001 / sy)
    assert Foliation(vector_field=(sx, sqrt(2) * sy)).is_first_integral(sx ** sqrt(2) / sy)

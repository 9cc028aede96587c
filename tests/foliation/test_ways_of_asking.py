"""The answer does not depend on how a field, a curve or a function is written."""

import pytest
from sage.all import (
    GF,
    QQ,
    RIF,
    SR,
    ComplexField,
    I,
    NumberField,
    PolynomialRing,
    QuadraticField,
    dumps,
    exp,
    loads,
    log,
    matrix,
    polygen,
    polygens,
    sqrt,
)

from sage_foliations import Foliation, Foliations, InputError
from sage_foliations.plotting import portrait

t = polygen(QQ)
CUBIC = NumberField(t**3 - 2, "b")
TOWER = CUBIC.extension(polygen(CUBIC) ** 2 - CUBIC.gen(), "c")


def test_curves_over_a_tower_and_over_its_floor():
    x, y = polygens(TOWER, "x, y")
    b, c = CUBIC.gen(), TOWER.gen()
    F = Foliation(first_integral=(x - b) / (y - c) ** 2)
    assert F.is_first_integral((y - c) ** 2 / (x - b))
    assert F.is_invariant(y - c) and not F.is_invariant(y + c)
    u, v = polygens(CUBIC, "x, y")
    assert F.is_invariant(u - b) and not F.is_invariant(u + b)
    assert Foliations(TOWER)(vector_field=(u, b * v)) == Foliation(vector_field=(x, c * c * y))


def test_a_text_may_name_the_generator_of_the_field():
    x, y = polygens(CUBIC, "x, y")
    F = Foliations(CUBIC)("x' = x, y' = y - b")
    assert F.vector_field() == (x, y - CUBIC.gen())
    assert F.is_invariant("y - b") and F.is_invariant("Y - b Z") and not F.is_invariant("y + b")
    assert F.is_first_integral("(y - b)/x")


def test_a_curve_may_be_an_equation():
    F, (x, y) = Foliation("x' = x, y' = 2y"), SR.var("x, y")
    assert F.is_invariant("y = 3x^2") and F.cofactor(y == x**2) == 2
    assert not F.is_invariant(y == x)


def test_decimals_in_a_transcendental_integral_are_exact():
    x, y = SR.var("x, y")
    F = Foliation("x' = x(0.3 - 0.7y), y' = y(1.1x - 0.1)")
    H = 1.1 * x - 0.1 * log(x) + 0.7 * y - 0.3 * log(y)
    assert F.is_first_integral(H)
    assert not F.is_first_integral(H + 1e-10 * x)


def test_a_symbolic_function_needs_an_embedded_field():
    with pytest.raises(InputError, match="embedding"):
        Foliations(CUBIC)("y' = b y").is_first_integral(exp(SR.var("x")))


def test_values_keep_the_order_and_the_field_of_the_ring():
    y, x, k = polygens(CUBIC, "y, x, k")
    P, Q = Foliation(vector_field=(CUBIC.gen() * x, k * y), values={"k": 2}).vector_field()
    assert P.parent().variable_names() == ("y", "x")
    assert (CUBIC.gen() * x, 2 * y) == (P, Q)


def test_capital_affine_variables_keep_their_meaning_in_forms():
    Y, X = polygens(QQ, "Y, X")
    F = Foliation(vector_field=(Y, X**2 + 1))
    assert F.is_invariant("X^2 + Z^2") and not F.is_invariant("Y^2 + Z^2")


def test_equality_across_fields_with_no_coercion():
    x, y = SR.var("x, y")
    F, G, H = (
        Foliation(vector_field=(a * x, b * y))
        for a, b in [(sqrt(2), 2), (I, I * sqrt(2)), (I, -I * sqrt(2))]
    )
    assert F == G != H and hash(F) == hash(G)
    assert Foliations(CUBIC)("y' = y") == Foliation("x' = I, y' = I y")


def test_kinds_of_constants():
    def ratio(k):
        return Foliation("x' = x, y' = k y", values={"k": k}).vector_field()[1].lc()

    assert ratio(CUBIC.order(CUBIC.gen()).gen(1)) == CUBIC.gen()
    assert ratio(ComplexField(200)("1." + "0" * 29 + "1")) == 1 + QQ(10) ** -30
    with pytest.raises(InputError, match="interval"):
        ratio(RIF(0, 1))


def test_what_cannot_be_meant_is_refused():
    F = Foliation("x' = x, y' = y^2")
    with pytest.raises(InputError, match="Finite Field"):
        F.pullback(matrix.identity(GF(5), 3))
    with pytest.raises(InputError, match="variables="):
        Foliation(F, variables="y, x")
    with pytest.raises(TypeError, match="vectorfield"):
        Foliation(vectorfield=PolynomialRing(QQ, "x, y").gens())


def test_no_advice_to_pass_values_where_there_are_none():
    with pytest.raises(InputError, match=r"unknown name k .*put a number in its place$"):
        Foliation("y' = y").is_invariant("y - k")


@pytest.mark.parametrize(
    "make",
    [
        lambda: Foliation("x' = 1/y, y' = x"),
        lambda: Foliation("-y x' = -1, y' = x"),
        lambda: Foliation(vector_field=("-1/(-y)", "x")),
        lambda: Foliation(vector_field=("-2/(-2y^3)", "x/y^2")),
        lambda: Foliations(QuadraticField(2))(loads(dumps(Foliation("x' = 1/y, y' = x")))),
    ],
)
def test_a_portrait_follows_a_system_with_denominators(make, monkeypatch):
    drawn, start = [], portrait.Portrait.__init__

    def record(self, view, P, Q, density):
        drawn.append((P, Q))
        start(self, view, P, Q, density)

    monkeypatch.setattr(portrait.Portrait, "__init__", record)
    make().plot((-2, 2), (-2, 2), density=0)
    ((P, Q),) = drawn
    for a, b in [(1, 1), (1, -1), (-1, 1), (-1, -1)]:
        assert P(a, b) * b > 0 and Q(a, b) * a > 0

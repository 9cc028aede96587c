"""Darboux and Liouvillian integrals, integrating factors and exponential factors."""

import random

import pytest
from fields import R, random_polynomial, random_projective_map
from sage.all import (
    CC,
    QQ,
    SR,
    NumberField,
    QuadraticField,
    arctan,
    dumps,
    erf,
    exp,
    hermite,
    laguerre,
    latex,
    legendre_P,
    loads,
    log,
    matrix,
    numerical_integral,
    pi,
    polygen,
    prod,
    sqrt,
)

from sage_foliations import Foliation, InputError, LimitError, UndecidedError
from sage_foliations.algebra.radicals import symbolic
from sage_foliations.integrals import quadrature

X, Y = SR.var("x, y")
x, y = R.gens()
POINTS = [(QQ(13) / 10, QQ(7) / 10), (QQ(23) / 10, QQ(9) / 20)]


def values(F, expressions, point):
    at = dict(zip(map(SR.var, F.vector_field()[0].parent().variable_names()), point))
    return [CC(SR(e).subs(at).n()) for e in expressions]


def assert_conserved(F, H, points=POINTS):
    """Differentiate the formula, so that no code of the search takes part."""
    P, Q = F.vector_field()
    u, v = map(SR.var, P.parent().variable_names())
    for point in points:
        a, b = values(F, [symbolic(P) * H.derivative(u), symbolic(Q) * H.derivative(v)], point)
        assert abs(a) > 0 and abs(a + b) < 1e-7 * abs(a)


def assert_closed(F, factor, P, Q):
    for point in POINTS:
        a, b = values(F, [(factor * P).derivative(X), (factor * Q).derivative(Y)], point)
        assert abs(a + b) <= 1e-9 * (abs(a) + abs(values(F, [factor], point)[0]))


@pytest.mark.parametrize(
    "equation, expected",
    [
        ("x' = x(1 - y), y' = y(x - 1)", X - log(X) + Y - log(Y)),
        ("x' = x - 0.25xy, y' = 0.2xy - 0.6y", 4 * X - 12 * log(X) + 5 * Y - 20 * log(Y)),
        ("x' = x, y' = 2y + x^2", Y / X**2 - log(X)),  # a resonant node
        ("x' = x, y' = x + y", Y / X - log(X)),  # a Jordan node
        ("x' = x, y' = sqrt(2) y", Y / X ** sqrt(2)),  # an irrational node
        ("x' = x - y, y' = x + y", log(X**2 + Y**2) - 2 * arctan(Y / X)),  # a focus
        ("y' = 1 + y^2", X - arctan(Y)),
        ("y' = y + x", X - log(X + Y + 1)),
        ("y' = x^100 y", X**101 - 101 * log(Y)),
        ("x^7 y' = y", 1 / X**6 + 6 * log(Y)),
        ("x y y' = x^2 + y^2", Y**2 / X**2 - 2 * log(X)),
    ],
)
def test_textbook_integrals(equation, expected):
    H = Foliation(equation).first_integral()
    assert H.kind() == "Darboux" and not H.is_rational()
    assert any((H.expression() - e).expand().is_trivial_zero() for e in (expected, -expected))


@pytest.mark.parametrize(
    "equation, kind",
    [
        ("x' = 2x, y' = 3y", "rational"),
        ("x' = 0, y' = 1", "rational"),
        ("x' = 2x + y, y' = x + y", "Darboux"),  # an irrational node over QQ
        ("x' = x + 2y + 7, y' = -2x + y - 4", "Darboux"),
        ("y' = 7y^3 + 5y^2 + 3y + 2", "Darboux"),
        ("y' = y^4 + 1", "Darboux"),
        ("y' = y^5 - y - 1", "Darboux"),
        ("y' = (x^3 + y^3)/(x^2 y + 2 x^3)", "Darboux"),  # homogeneous
        ("y' = -2xy - 4x^3 y^3", "Darboux"),  # Bernoulli
        ("y' = y + x^30", "Darboux"),
        ("x' = x + y - x(x^2 + y^2), y' = y - x - y(x^2 + y^2)", "Darboux"),
        ("x' = y - y^3, y' = -x - y^2", "Darboux"),
        ("x' = sqrt(2) x - y, y' = x + sqrt(2) y", "Darboux"),
        ("x^2 y' = x^2 y^2 + 2x^2 y - 2x - 2", "Darboux"),  # Riccati
        ("y' = xy + y^3", "Liouvillian"),  # Bernoulli
        ("x^2 y' = x - y", "Liouvillian"),  # linear
        ("(x^2 + 1) y' = 1 - xy", "Liouvillian"),
        ("(x^3 - 2) y' = y + x", "Liouvillian"),
        ("y' = y^2 - x^2/16 + 1/4", "Liouvillian"),  # Riccati, with the solution x/4
        ("y' = y^2 + 2xy + 20", "Liouvillian"),  # Riccati, with a Hermite polynomial
        ("(2x y^2 + 1) y' = -2y", "Liouvillian"),  # linear in x
        ("2x^2 y' = xy + 2y^2 - 8x", "Liouvillian"),
    ],
)
def test_kinds_and_real_formulas(equation, kind):
    F = Foliation(equation)
    H = F.first_integral()
    assert H.kind() == kind and F.is_first_integral(H) and "I" not in str(H.expression())
    assert not Foliation("y' = x + y^2").is_first_integral(H)
    if F.vector_field()[0]:
        assert_conserved(F, H.expression())
    assert_closed(F, F.integrating_factor().expression(), *map(symbolic, F.vector_field()))
    for stored in (H, F.integrating_factor()):
        assert loads(dumps(stored)) == stored and hash(loads(dumps(stored))) == hash(stored)
        assert latex(stored)


def test_riccati_equations_of_orthogonal_polynomials():
    """If `u` solves a linear equation of the second order, then `-u'/u` solves a Riccati equation."""
    t = polygen(QQ, "x")
    for P, Q, u in (
        (R(1), y**2 + 2 * x * y + 80, hermite(40, t)),
        (1 - x**2, (1 - x**2) * y**2 + 2 * x * y + 25 * 26, legendre_P(25, t)),
        (x, x * y**2 + (x - 1) * y + 22, laguerre(22, t)),
    ):
        graph = R(u) * y + R(u).derivative(x)
        for F, f in (
            (Foliation(vector_field=(P, Q)), graph),
            (Foliation(vector_field=(Q(y, x), P(y, x))), graph(y, x)),
        ):
            H = F.first_integral()
            pairs = H.factor() if H.kind() == "Darboux" else H.integrating_factor().factor()
            assert f / f.lc() in [g / g.lc() for g, _ in pairs] or f.divides(
                H.exponential_part().denominator()
            )


def test_users_variables_and_fields():
    F = Foliation("S' = -S*Z, Z' = S*Z - 2*Z")
    assert set(map(str, F.first_integral().expression().variables())) == {"S", "Z"}
    for K in (QuadraticField(-1), NumberField(polygen(QQ) ** 3 - 2, "a")):
        u, v = K["u, v"].gens()
        for field in ((u, K.gen() * v), (u - K.gen() * v, 3 * u + v), (u**2, v + K.gen() * u)):
            F = Foliation(vector_field=field)
            assert_conserved(F, F.first_integral().expression())


def test_complex_coefficients_without_radicals():
    F = Foliation("x' = (1 - sqrt(-3)) y, y' = (2 + 3 sqrt(-3)) x + 3 sqrt(-3) y")
    assert_conserved(F, F.first_integral().expression())


def test_planted_darboux_integrals(rounds):
    rng = random.Random(2)
    for _ in range(rounds(6)):
        f, g, h, numerator = (random_polynomial(rng, d, height=5) for d in (1, 1, 2, 2))
        if not f * g * h or [k for _, k in (f * g * h).factor()] != [1, 1, 1]:
            continue
        u = numerator / f ** rng.randint(0, 2)
        weights = [QQ(rng.randint(1, 50)) / rng.randint(-9, -1) for _ in "fgh"]
        logarithms = [(c, p) for c, p in zip(weights, (f, g, h))]
        form = [
            u.derivative(z) + sum(c * p.derivative(z) / p for c, p in logarithms) for z in (x, y)
        ]
        F = Foliation(form=form)
        H = F.first_integral()
        assert H.kind() == "Darboux"
        ratios = {{p / p.lc(): e for p, e in H.factor()}[p / p.lc()] / c for c, p in logarithms}
        assert len(ratios) == 1 and H.exponential_part() - ratios.pop() * u in QQ


def test_projective_images_keep_their_kind(rounds):
    rng = random.Random(3)
    for equation in ("x' = x(1 - y), y' = y(x - 1)", "x' = x - y, y' = x + y", "y' = xy + 1"):
        F = Foliation(equation)
        for _ in range(rounds(2)):
            moved = F.pullback(random_projective_map(rng))
            assert moved.first_integral().kind() == F.first_integral().kind()


def test_factors_multiply_to_the_integral():
    F = Foliation("x' = y, y' = -3x - y")
    pairs = F.first_integral().factor()
    P, Q = (pairs[0][0].parent()(f) for f in F.vector_field())
    u, v = P.parent().gens()
    assert len(pairs) == 2 and pairs[0][1] == pairs[1][1].conjugate() != pairs[1][1]
    assert not sum(
        e * (P * f.derivative(u) + Q * f.derivative(v))(2, 5) / f(2, 5) for f, e in pairs
    )


def test_closed_form_of_a_quadrature():
    H = Foliation("y' = 2xy + 2").first_integral().expression()
    assert (H - (sqrt(pi) * erf(X) - Y * exp(-(X**2)))).expand().is_trivial_zero()


def test_quadrature_without_a_closed_form():
    F = Foliation("x^2 y' = -x y^3 - 2y^2")
    H = F.first_integral().expression()
    assert "integrate" in str(H)
    # The values of the definite integrals are compared, a short step apart along a leaf.
    P, Q = (f(*POINTS[0]) / 10**4 for f in F.vector_field())
    a, b = POINTS[0]

    def value(u, v):
        integrals = ([*term.operands()] for term in H.operands())
        at = {X: u, Y: v}

        return sum(
            numerical_integral(f.subs(at), float(low), float(high.subs(at)))[0]
            for f, _, low, high in integrals
        )

    along, across = (value(a + p, b + q) - value(a - p, b - q) for p, q in ((P, Q), (Q, -P)))
    assert abs(along) < 1e-5 * abs(across)


def test_a_wrong_closed_form_is_refused(monkeypatch):
    monkeypatch.setattr(quadrature, "_antiderivative", lambda integrand, variable: erf(variable))
    F = Foliation("y' = 2xy + 2")
    H = F.first_integral().expression()
    assert "integrate" in str(H)
    assert_conserved(F, H)


@pytest.mark.parametrize("equation", ["x' = y, y' = (1 - x^2) y - x", "y' = y^2 - x"])
def test_van_der_pol_and_airy(equation):
    F = Foliation(equation)
    assert F.first_integral() is None and F.integrating_factor() is None


@pytest.mark.parametrize(
    "equation, name",
    [
        ("y' = y^2 - x", "bessel_K"),
        ("y' = y^2 + (x + 2)^2", "bessel_Y"),
        ("x^3 y' = x^5 - y^2", "bessel"),
        ("x^2 y' = -2x^2 y^2 - 5x^3 - 7", "bessel"),
        ("x^5 y' = x^5 y^2 + 1", "bessel"),
        ("x' = x^2 + y, y' = 1", "bessel"),
        ("y' = (x - 3) y^2 + 1", "bessel"),
        ("y' = y^2 + sqrt(2) x", "bessel"),
        ("x y' = -2x y^2 - 5x - 3y - 7", "hypergeometric_U"),
        ("y' = y^2 - x^2 + x + 2", "hypergeometric_U"),
        ("2x(x - 1) y' = (1 - x) y^2 + x", "hypergeometric("),
        ("(x^3 - x) y' = (1 - x^2) y^2 + x^2", "hypergeometric("),
        ("y' = y^2 + (x^2 + 5)/(x (x + 1) (x - 3))^2", "hypergeometric("),
    ],
)
def test_special_functions(equation, name):
    F = Foliation(equation)
    H = F.first_integral(special_functions=True)
    assert F.first_integral() is None and H.kind() == "hypergeometric" and name in repr(H)
    assert F.is_first_integral(H) and not Foliation("y' = y").is_first_integral(H)
    assert loads(dumps(H)) == H and latex(H)
    assert_conserved(F, H.expression(), [(QQ(7) / 10, QQ(3) / 10)])


def test_special_functions_come_last():
    assert (
        Foliation("y' = y^2 + 2xy + 6").first_integral(special_functions=True).kind()
        == "Liouvillian"
    )
    assert Foliation("y' = y^2 + x^3 + x + 1").first_integral(special_functions=True) is None


def test_max_degree_bounds_the_curves():
    F = Foliation("y' = y^2 + 2xy + 6")
    assert F.first_integral(max_degree=3) is None and F.integrating_factor(3) is None
    assert F.first_integral(max_degree=4).kind() == "Liouvillian"


def test_removed_factor():
    P, Q = (x + y**2) * x * (1 - y), (x + y**2) * y * (x - 1)
    F = Foliation(vector_field=(P, Q))
    assert F.integrating_factor().factor() == [(x, -1), (y, -1)]
    assert_closed(F, SR(F.integrating_factor(with_removed_factor=True)), SR(P), SR(Q))


def test_integrating_factor_of_a_pencil_without_small_curves():
    F = Foliation(first_integral=(x**5 + y**4 + x * y + 1) / (y**5 + x**3 - 2 * x + y))
    assert_closed(F, SR(F.integrating_factor(max_degree=5)), *map(SR, F.vector_field()))


@pytest.mark.parametrize(
    "equation, degree, expected",
    [
        ("x' = x, y' = x + y", 2, [y / x]),
        ("x' = x(1 - y), y' = y(x - 1)", 3, [x + y]),
        ("x' = x^3, y' = y", 1, [y, 1 / x]),
        ("x' = x^3, y' = y", 2, [y, 1 / x, y**2, 1 / x**2]),
        ("x' = x - y, y' = x + y", 2, []),
        ("x' = (x^2 + 1)^2, y' = y", 1, [y, 1 / (x**2 + 1), x / (x**2 + 1)]),
    ],
)
def test_exponential_factors(equation, degree, expected):
    F = Foliation(equation)
    P, Q = F.vector_field()
    found = F.exponential_factors(degree)
    for E in found:
        u, k = E.exponential_part(), E.cofactor(F)
        assert P * u.derivative(x) + Q * u.derivative(y) == k and k.degree() < max(
            P.degree(), Q.degree()
        )
        assert (E.expression().log() - SR(u)).simplify_full().is_trivial_zero()
    cofactors = [R(P * u.derivative(x) + Q * u.derivative(y)) for u in expected]
    assert len(found) == len(expected) == len(span([E.cofactor(F) for E in found] + cofactors))


def span(polynomials):

    monomials = sorted({m for f in polynomials for m in f.monomials()})
    rows = [[f.monomial_coefficient(m) for m in monomials] for f in polynomials]
    return matrix(QQ, len(rows), len(monomials), rows).row_space().basis()


def test_bad_arguments():
    F = Foliation("y' = y")
    for method in (F.first_integral, F.integrating_factor, F.exponential_factors):
        with pytest.raises(InputError, match="max_degree"):
            method(0)
        with pytest.raises(TypeError, match="max_degree"):
            method("2")
        with pytest.raises(LimitError):
            method(10**6)
        with pytest.raises(InputError, match="time_limit"):
            method(1, time_limit=-1)
    for method in ("degree", "rational_function"):
        with pytest.raises(InputError, match="expression"):
            getattr(F.first_integral(), method)()
    with pytest.raises(InputError, match="no factors"):
        Foliation("y' = xy + 1").first_integral().factor()
    with pytest.raises(InputError, match="invariant"):
        F.integrating_factor().cofactor(Foliation("y' = x"))
    with pytest.raises(LimitError, match="lower max_degree"):
        Foliation(vector_field=(prod(x - k for k in range(9)), R(1))).exponential_factors(10)


def test_time_limit():
    focus = "x' = x - y, y' = x + y"
    assert Foliation(focus).first_integral(time_limit=60) == Foliation(focus).first_integral()
    with pytest.raises(UndecidedError, match="time limit"):
        Foliation("x' = y^5 - x^6, y' = 1 - x^5 y").first_integral(200, time_limit=0.05)


def test_the_integrating_factor_of_a_system_with_denominators():
    x, y = SR.var("x"), SR.var("y")
    factor = Foliation("x' = 1/y, y' = x").integrating_factor(with_removed_factor=True).expression()
    assert (
        ((factor / y).derivative(x) + (factor * x).derivative(y)).simplify_full().is_trivial_zero()
    )

"""Equations as people type them. Expected fields are worked out from the equations themselves."""

import json
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import pytest
from sage.all import QQ, RR, SR, I, PolynomialRing, QQbar, QuadraticField, function, pi, sin, sqrt

from sage_foliations import InputError
from sage_foliations.parsing import parse_equation, parse_expression

CASES = json.loads(Path(__file__).with_name("equations.json").read_text(encoding="utf-8"))


def pair(names, P, Q):
    ring = PolynomialRing(QQ, names)
    return ring(P), ring(Q)


@pytest.mark.parametrize("case", CASES, ids=lambda case: ascii(case["text"]))
def test_case_file(case):
    if "error_names" in case:
        with pytest.raises(InputError, match=case["error_names"]):
            parse_equation(case["text"])
    else:
        P, Q = parse_equation(case["text"])
        ring = P.parent()
        assert (P or Q) and P * ring(case["Q"]) == Q * ring(case["P"])


READ = [
    ("\ufeff y'\u00a0=\u2009x\u200b +\ty ", "x,y", "1", "x+y"),
    ("y’ = x⁻¹ – ½y", "x,y", "x", "1-x*y/2"),
    ("y' = x²y³ × 2", "x,y", "1", "2*x^2*y^3"),
    ("ｙ＇ ＝ ｘ＋１", "x,y", "1", "x+1"),
    ("𝑦′ = 𝑥𝑦", "x,y", "1", "x*y"),
    ("ẋ = y, ẏ = −x", "x,y", "y", "-x"),
    ("x₂' = x₁x₂, x₁' = 1", "x1,x2", "1", "x1*x2"),
    ("θ' = ω, ω' = -θ - θω", "theta,omega", "omega", "-theta-theta*omega"),
    ("y' = 1e-2x + .5y + 2.E1 + 010", "x,y", "1", "x/100+y/2+30"),
    ("y' = x^-2 + y^(-1)", "x,y", "x^2*y", "y+x^2"),
    ("y' = -x^2 + 2^3^2 + x**(1+1)", "x,y", "1", "512"),
    ("y' = xy^2 + 1/2x + (x+1)(x-1)y", "x,y", "1", "x*y^2+x/2+x^2*y-y"),
    ("y' = [x + {y - 1}]^{2}.", "x,y", "1", "(x+y-1)^2"),
    ("y' = x - -y * -2", "x,y", "1", "x-2*y"),
    ("xy' = y", "x,y", "x", "y"),
    ("2xyy' = y^2 - x", "x,y", "2*x*y", "y^2-x"),
    ("yy' + x = 0", "x,y", "y", "-x"),
    ("y'(x+1) = y(x+2)", "x,y", "x+1", "y*(x+2)"),
    ("y(x)' = xy(x)", "x,y", "1", "x*y"),
    ("x^2 - y = y'", "x,y", "1", "x^2-y"),
    ("1/y' = x", "x,y", "-x", "-1"),
    ("y' = t + y", "t,y", "1", "t+y"),
    ("x' = x(1 - x)", "t,x", "1", "x-x^2"),
    ("w' = z + w^2", "z,w", "1", "z+w^2"),
    ("dr/dθ = r^2 + θ", "theta,r", "1", "r^2+theta"),
    ("dx/dy = x + y", "x,y", "x+y", "1"),
    ("xdy/dx = y", "x,y", "x", "y"),
    ("d y / d x = y", "x,y", "1", "y"),
    ("d/dx y = x", "x,y", "1", "x"),
    ("d/dx(y(x)) = x", "x,y", "1", "x"),
    ("dy(x)/dx = y(x)", "x,y", "1", "y"),
    ("Derivative(y(x), x) - y(x)", "x,y", "1", "y"),
    ("D(y)(x) = x", "x,y", "1", "x"),
    ("y'[x] == y[x]^2", "x,y", "1", "y^2"),
    ("x'(t) = y(t), y'(t) = -x(t)y(t)", "x,y", "y", "-x*y"),
    ("diff(x(t),t) = -y(t); diff(y,t) = x;", "x,y", "-y", "x"),
    ("x' = x(y), y' = 1", "x,y", "x*y", "1"),
    ("[x' = -2y, y' = 4x]", "x,y", "-2*y", "4*x"),
    ("(x', y') = (y, -x)", "x,y", "y", "-x"),
    ("x' = y and y' = x  # a saddle", "x,y", "y", "x"),
    ("x' = y\n  + x\n\ny' = x -\n y", "x,y", "x+y", "x-y"),
    ("x' + y' = x, x' - y' = y", "x,y", "(x+y)/2", "(x-y)/2"),
    ("2x' = y, -y' = x", "x,y", "y/2", "-x"),
    ("x' = 1/(x+y), y' = x/(x+y)^2", "x,y", "x+y", "x"),
    ("S' = -SI, I' = SI - I", "S,I", "-S*I", "S*I-I"),
    ("q' = p, p' = -q", "q,p", "p", "-q"),
    ("prey' = prey(1 - fox), fox' = prey fox", "prey,fox", "prey-prey*fox", "prey*fox"),
    ("dx = y dt, dy = -x dt", "x,y", "y", "-x"),
    ("ydx = xdy", "x,y", "x", "y"),
    ("dx/x = dy/(2y)", "x,y", "x", "2*y"),
    ("y/x dx + dy", "x,y", "x", "-y"),
    ("v du + 2u dv = du", "u,v", "2*u", "1-v"),
    ("“y' = x”", "x,y", "1", "x"),
    ("dy = 0", "x,y", "1", "0"),
    ("x' = x^2, y' = xy", "x,y", "x^2", "x*y"),
    ("y' = sqrt(4)x + 8^(2/3)", "x,y", "1", "2*x+4"),
    ("y' = x^1000", "x,y", "1", "x^1000"),
]


@pytest.mark.parametrize("text, names, P, Q", READ, ids=ascii)
def test_spellings(text, names, P, Q):
    field = parse_equation(text)
    assert field[0].parent().variable_names() == tuple(names.split(","))
    assert field == pair(names, P, Q)


REFUSED = [
    ("  # nothing\n", "empty"),
    ("y' = sin x", "function sin"),
    ("y' = xcosy", "function cos"),
    ("y' = f(x)", "name f.*function"),
    ("y' = e^x", "exponential"),
    ("y' = πx", "pi"),
    ("y' = ix", "write I"),
    ("y' = a*y", "name a.*values"),
    ("y' = bxy", "name b in bxy"),
    ("y' = x2", r"x\^2"),
    ("y″ = y", "order"),
    ("d^2y/dx^2 = y", "order"),
    ("d²y/dx² = y", "order"),
    ("diff(y, x, 2) = y", "order"),
    ("diff(diff(y, x), x) = y", "order"),
    ("ẍ = x", "order"),
    ("y'^2 = 0", "linear"),
    ("y'^2 = y'", "linear"),
    ("dx^2 + dy^2", "linear"),
    ("x'y' = 1, x' = y", "linear"),
    ("y dx + x", "no differential"),
    ("y' - y' = x", "no derivative"),
    ("y' = y'", "zero"),
    ("x + y", "no derivative"),
    ("x' = y", "two equations"),
    ("x' + y' = 1", "two equations"),
    ("x' = t, y' = x", "depends on t"),
    ("x' + y' = 1, x' + y' = x", "determine"),
    ("dx + dy + dz", "two"),
    ("dx/dt = y, dy/ds = x", "one independent"),
    ("y' = y, y(0) = 1", "initial condition"),
    ("y' = 0,5x", "decimals with a point"),
    ("y' = y/2x", "ambiguous"),
    ("y' = 1½x", "sum or a product"),
    ("e' = 2e-1, y' = 1", "ambiguous"),
    ("y' = 1 000", "space in a number"),
    ("x' = y y' = x", "comma"),
    ("y' = x)", "parenthes"),
    ("y' = (x]", "parenthes"),
    ("y' = x +", "ends"),
    ("y' = sqrt(x)", "sqrt"),
    ("y' = 2^x", "exponent"),
    ("y' = 0^-1", "zero"),
    ("y' = 1/(sqrt(2)^2 - 2)", "zero"),
    ("y' = |x|", "absolute"),
    ("y' = \\frac{x}{y}", "LaTeX"),
    ("y' = х", "CYRILLIC"),
    ("y' = __import__('os')", "prime"),
]


@pytest.mark.parametrize("text, cause", REFUSED, ids=ascii)
def test_errors_name_the_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        parse_equation(text)


@pytest.mark.parametrize("value", [QQ(1) / 5, "1/5", 0.2, RR(0.2), Fraction(1, 5), Decimal("0.2")])
def test_values(value):
    field = parse_equation("dx/dt = αx, dy/dt = xy - dy", {"α": value, SR.var("d"): -3, "z": 1})
    assert field == pair("x,y", "x/5", "x*y+3*y")


def test_bad_values():
    for values, cause in [
        ({"a": "x"}, "algebraic"),
        ({"a": pi}, "pi"),
        ({"a": 1, "y": 1}, "variable"),
    ]:
        with pytest.raises(InputError, match=cause):
            parse_equation("y' = ay", values)
    for source, values in [("y' = a", {"a": None}), ("y' = a", [1]), (None, None), (b"y'=1", None)]:
        with pytest.raises(TypeError):
            parse_equation(source, values)


@pytest.mark.parametrize(
    "text, number",
    [
        ("I", I),
        ("sqrtm3 + 2*sqrt2^3", sqrt(-3) + 4 * sqrt(2)),
        ("√2 - sqrt(8)", -sqrt(2)),
        ("(1 + sqrt(-3))/2", (1 + sqrt(-3)) / 2),
        ("sqrt(2)sqrt(3) + sqrt(6) + I", 2 * sqrt(6) + I),
        ("sqrt(2 + sqrt(2))", sqrt(2 + sqrt(2))),
        ("2^(-1/3)", 2 ** QQ((-1, 3))),
    ],
)
def test_algebraic_constants(text, number):
    for source, values in [
        (f"y' = {text}", None),
        ("y' = a", {"a": text}),
        ("y' = a", {"a": number}),
    ]:
        P, Q = parse_equation(source, values)
        assert P == 1 and QQbar(Q.constant_coefficient()) == QQbar(number)


def test_value_in_a_number_field():
    K = QuadraticField(5, "a")
    P, Q = parse_equation("x' = x, y' = y/a", {"a": K.gen()})
    assert P.base_ring() is K and Q.lc() == K.gen() / 5


def test_symbolic_equations():
    x, t, a, dx, dy, v = SR.var("x t a dx dy y")
    y, u, w = function("y")(x), function("u")(t), function("w")(t)
    assert parse_equation(y.diff(x) == (x + y) / (x - y)) == pair("x,y", "x-y", "x+y")
    assert parse_equation(x * y.diff(x) - 0.2 * a * y, {a: 2}) == pair("x,y", "x", "2/5*y")
    assert parse_equation([u.diff(t) == -w, w.diff(t) == u**3]) == pair("u,w", "-w", "u^3")
    assert parse_equation(("x' = y", "y' = 1")) == pair("x,y", "y", "1")
    assert parse_equation(v * dx + x * dy == 0) == pair("x,y", "x", "-y")
    Q = parse_equation(y.diff(x) == (sqrt(2) + I) * y)[1]
    assert QQbar(Q.lc()) == QQbar(sqrt(2) + I)
    for equation, cause in [
        (y.diff(x, 2) == y, "order"),
        (y.diff(x) == sin(x), "sin"),
        (y.diff(x) == function("f")(x), r"f\(x\)"),
        (y.diff(x) == function("y")(x + 1), "one variable"),
        (y.diff(x) == a, "name a"),
        (y.diff(x) == SR.var("xy"), "name xy"),
        (y.diff(x) > 0, "inequality"),
        (y.diff(x) == sqrt(x), "exponent"),
    ]:
        with pytest.raises(InputError, match=cause):
            parse_equation(equation)


def test_expressions():
    ring = PolynomialRing(QQ, "q1,q2,a,b2")
    q1, q2, a, b2 = ring.gens()
    expected = a * q1 * q2 + b2 / q1**2
    for source in ["aq1q2 + b2 q1^-2", expected, SR(expected)]:
        top, bottom = parse_expression(source, ["q1", "q2"], parameters=True)
        assert top.parent() is ring and top / bottom == expected
    for text, cause in [("sin(q1)", "sin"), ("q1 = 2", "one expression"), ("q1'", "derivatives")]:
        with pytest.raises(InputError, match=cause):
            parse_expression(text, ["q1", "q2"], parameters=True)

"""Input past a limit is refused, large input within the limits is read, and no text crashes."""

import random
import resource

import pytest
from sage.all import QQ, SR, ZZ, function

from sage_foliations import Foliation, InputError, LimitError
from sage_foliations.parsing import parse_equation, parse_expression
from sage_foliations.runtime import isolated

RING = QQ["x,y"]

TOO_LARGE = {
    "degree": lambda: "x^1001",
    "degree of a product": lambda: "x^600 y^401",
    "degree of a denominator": lambda: "x^600 + 1/y^600",
    "huge exponent": lambda: "x^" + "9" * 5000,
    "tower": lambda: "9^9^9^9",
    "tower of twos": lambda: "x^2^2^2^2^2^2",
    "nested powers": lambda: "(((9^99)^99)^99)^99",
    "power of a root": lambda: "(1 + sqrt(2))^(10^12)",
    "decimal": lambda: "1e999999999",
    "small decimal": lambda: "1e-" + "9" * 5000,
    "many decimals": lambda: "+".join(f"{n}e99990" for n in range(1, 30_000)),
    "product of numbers": lambda: "*".join(["9^99999"] * 1000),
    "digits": lambda: "7" * 9_000_000,
    "terms": lambda: "(x + y + 1)^1000",
    "coefficients": lambda: "(1e900x + y + 1)^100",
    "long product": lambda: "(x + y + 1)" * 999,
    "longer product": lambda: "(x + 1)" * 20_000,
    "product of powers": lambda: "(x + y + 1)^100" * 9,
    "sparse product": lambda: "".join(f"(1 + x^{2**i})(1 + y^{2**i})" for i in range(10)),
    "repeated work": lambda: "+".join(["(x + y + 1)^90"] * 1000),
    "sum of fractions": lambda: "+".join(f"1/(x + {n}y + {n * n})" for n in range(900)),
    "rational coefficients": lambda: "(x/7 + y/11 + 1/13)^300",
    "algebraic coefficients": lambda: "(sqrt(2)x + Iy + 1)^200",
    "field": lambda: "+".join(f"sqrt({n})" for n in range(50)),
    "root": lambda: "2^(1/1000)",
    "radicand": lambda: "sqrt(1e999 + 7)",
    "parentheses": lambda: "(" * 101 + "x" + ")" * 101,
    "open parentheses": lambda: "(" * 100_000,
    "nested exponents": lambda: "1^" * 5000 + "1",
    "nested roots": lambda: "√" * 5000 + "1",
    "length": lambda: " " * 10_000_000 + "x",
    "tokens": lambda: "x+" * 4_000_000 + "x",
    "juxtaposed tokens": lambda: "x " * 4_000_000,
    "superscripts": lambda: "x²" * 4_000_000,
    "derivatives": lambda: "y'+" * 300_000 + "x",
    "late exponent": lambda: "x+" * 400_000 + "x^2000",
    "name": lambda: "x" * 9_000_000,
}


def with_4_gigabytes(function):
    def capped():
        resource.setrlimit(resource.RLIMIT_DATA, (4 << 30, 4 << 30))
        return function()

    return isolated(capped)


@pytest.mark.parametrize("name", TOO_LARGE)
def test_past_a_limit(name):
    with pytest.raises(LimitError, match="limit"):
        with_4_gigabytes(lambda: parse_equation("y' = " + TOO_LARGE[name]()))


def test_symbolic_input_has_the_same_limits():
    x = SR.var("x")
    y = function("y")(x)
    with pytest.raises(LimitError):
        parse_equation(y.diff() == (x + y + 1) ** 1000)
    with pytest.raises(LimitError):
        parse_expression("(a + b + c + d + f + g + h + k)^50", parameters=True)


def test_at_the_limits():
    x, y = RING.gens()
    for text, Q in [
        ("(" * 100 + "x" + ")" * 100, x),
        ("-" * 10_001 + "x", -x),
        ("(x + 1)^1000", (x + 1) ** 1000),
        ("(x + y + 1)^120", (x + y + 1) ** 120),
        ("1e99999", ZZ(10) ** 99999),
        ("(-1)^(10^100 + 1)", -1),
        ("x+" * 20_000 + "y", 20_000 * x + y),
    ]:
        assert parse_equation(f"y' = {text}") == (1, Q)


def dense(source, degree, size):
    exponents = [(i, j) for i in range(degree + 1) for j in range(degree + 1 - i)]
    return RING({e: QQ(source.randint(-size, size)) / source.randint(1, 99) for e in exponents})


def test_a_dense_field_of_degree_80():
    source = random.Random(0)
    P, Q = (dense(source, 80, 10**100) for _ in range(2))
    assert parse_equation(f"x' = {P}, y' = {Q}") == (P, Q)
    assert parse_equation(f"y' = ({Q})/({P})") == (P, Q)


def random_expression(source, depth):
    """A text, and its value by Sage's own arithmetic."""
    field = RING.fraction_field()
    if not depth:
        leaves = [("x", "x"), ("y", "y"), ("2xy", "2*x*y"), ("0.25", "1/4"), ("3y²", "3*y^2")]
        text, value = source.choice(leaves)
        return text, field(RING(value))
    (s, a), (t, b) = (random_expression(source, source.randrange(depth)) for _ in range(2))
    choices = [(f"{s} + {t}", a + b), (f"{s} − ({t})", a - b), (f"[{s}]({t})", a * b)]
    if b:
        choices += [(f"({s})/({t})", a / b), (f"-({t})**-2", -(b**-2))]
    return source.choice(choices)


def test_random_expressions_agree_with_sage(rounds):
    source = random.Random(1)
    for _ in range(rounds(150)):
        text, value = random_expression(source, 5)
        P, Q = parse_equation(f"dy/dx = {text}")
        assert value == Q / P, text


PIECES = (
    "x y t u I d e a dx dy dt xy d/dx dy/dx y' x' y(x) ' '' diff( D( sqrt sqrt( sin ( ) ( ) [ ] { } "
    '+ - * / ^ ** = = , ; . 0 1 2 9 1/2 0.5 1e9 1e- # _ _0_ _I_ " ² ⁻ ′ ½ α √ · é \\ \n \0 \ud800 and'
)
SEEDS = [
    "y' = (x + y)/(x - y)",
    "x'(t) = a x(1 - y), y'(t) = y^2/x",
    "(2x + 1)dx - sqrt(2)y dy = 0",
    "[dx/dt = y; diff(y(t), t) = -x]",
    "(u', v') = (v, -u)",
]


def test_any_text_gives_a_foliation_or_one_of_our_errors(rounds):
    source = random.Random(2)
    accepted = 0
    for _ in range(rounds(3000)):
        text = source.choice([*SEEDS, "", "y' = "])
        for _ in range(source.randint(1, 3 if len(text) > 5 else 8)):
            at = source.randint(0, len(text))
            text = (
                text[:at]
                + source.choice([*PIECES.split(" "), " ", ""])
                + text[at + source.randrange(3) :]
            )
        for read in (
            lambda text: Foliation(text, values={"a": 2}),
            lambda text: parse_expression(text.rpartition("=")[2], parameters=True),
        ):
            try:
                read(text)
                accepted += 1
            except InputError:
                pass
            except Exception as error:
                raise AssertionError(ascii(text)) from error
    assert accepted > 100

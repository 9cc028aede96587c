"""Rational integrals as products: their search, their primitivity and their certificates."""

import random

import pytest
from fields import R, random_polynomial
from sage.all import QQ, SR, I, QuadraticField, dumps, gcd, latex, loads, prod
from tampering import accepted, alterations, assert_cannot_be_moved

from sage_foliations import FirstIntegral, Foliation, LimitError
from sage_foliations.algebra.radicals import symbolic
from sage_foliations.algebra.relations import good_prime, monomials, relations
from sage_foliations.forms.one_form import OneForm
from sage_foliations.integrals.products import find_product

x, y = R.gens()

#: Dumortier, Llibre and Artés, exercise 10.15, with the exponent of each line.
LINES = {
    2 * x + y: 3773,
    3 * x - y: 1764,
    4 * x - y: 561,
    x + y: 756,
    y: 735,
    2 * x - y: -2205,
    3 * x + y: -9360,
    x - y: -1400,
}
EXERCISE = (
    "315*x^7 + 477*x^6*y - 113*x^5*y^2 + 301*x^4*y^3 - 300*x^3*y^4 - 192*x^2*y^5 + 128*x*y^6 - 16*y^7",
    "2619*x^6*y - 99*x^5*y^2 - 3249*x^4*y^3 + 1085*x^3*y^4 + 596*x^2*y^5 - 416*x*y^6 + 64*y^7",
)


def planted(powers):
    f = prod(powers)
    a, b = (
        sum(e * g.derivative(z) * (f // g) for g, e in powers.items()) for z in f.parent().gens()
    )
    return Foliation(form=(a, b))


def same_up_to_inverse(integral, powers):
    found = {f / f.lc(): e for f, e in integral.factor()}
    return any(found == {f / f.lc(): s * e for f, e in powers.items()} for s in (1, -1))


def claim_of(F, powers):
    """Return the certificate that would call this product a primitive integral of F."""
    integral = FirstIntegral(powers)
    data = planted({x: 500, y: 701}).decide_first_integral().certificate()
    data["input"] = F._form.encode()
    data["claim"].update(witness=integral._encode(), excluded_degree=int(integral.degree()) - 1)
    return data


@pytest.mark.parametrize(
    "field, powers, degree",
    [
        (("2*x^5 + 3*x*y", "-5*x^4*y - 7*y^2"), {x: 91, y: 38, 13 * x**4 + 19 * y: 1}, 133),
        (EXERCISE, LINES, 12965),
    ],
)
def test_published_high_degrees(field, powers, degree):
    F = Foliation(vector_field=[R(f) for f in field])
    verdict = F.decide_first_integral()
    H = verdict.witness
    assert verdict.answer is True and verdict.verify() and verdict.excluded_degree == degree - 1
    assert H.degree() == degree and H.is_rational() and same_up_to_inverse(H, powers)
    assert F.is_first_integral(H) and F.first_integral() == H == loads(dumps(H))
    assert max(len(repr(H)), len(latex(H)), len(repr(H.expression()))) < 400
    assert not Foliation("x' = x, y' = 2y").is_first_integral(H)


def test_expansion_is_refused_before_any_work():
    with pytest.raises(LimitError, match="factor"):
        FirstIntegral(LINES.items()).rational_function()
    with pytest.raises(LimitError):
        FirstIntegral([(x, 10**30), (y, 1)]).rational_function()
    assert FirstIntegral([(x, 20000), (y, -3)]).rational_function() == x**20000 / y**3
    assert FirstIntegral([(x + y + 1, 60), (x, -1)]).rational_function() * x == (x + y + 1) ** 60


def test_printed_form_is_the_function():
    for powers in (
        [(x * y, 1), (x + 1, -2)],
        [(x + y, 1), (x * y, -1)],
        [(x * y, -3)],
        [(x - 1, 1)],
    ):
        H = FirstIntegral(powers)
        assert R.fraction_field()(repr(H)) == H.rational_function() == prod(f**e for f, e in powers)
        assert (H.expression() - SR(H.rational_function())).simplify_rational().is_trivial_zero()
    assert repr(FirstIntegral([(x**40 * y**2, -1), (x + 1, 1)])) == "(x + 1)/(x^40*y^2)"


@pytest.mark.parametrize("field", [QQ, QuadraticField(2)])
def test_planted_products(rounds, field):
    rng, ring = random.Random(1), R.change_ring(field)
    for _ in range(rounds(4 if field is QQ else 1)):
        curves = {random_polynomial(rng, d, ring, 4) for d in (1, 1, rng.randint(1, 3))}
        exponents = [rng.choice([-1, 1]) * rng.randint(50, 10**5) for _ in curves]
        f = prod(curves)
        if not f or [k for _, k in f.factor()] != [1, 1, 1] or gcd(exponents) != 1:
            continue
        powers = dict(zip(sorted(curves), exponents))
        verdict = planted(powers).decide_first_integral()
        assert verdict.answer is True and verdict.verify()
        assert same_up_to_inverse(verdict.witness, powers)


def test_a_product_of_low_degree_stays_factored():
    powers = {x + 2 * y + 1: 5, x**2 + y - 3: 2, x - y + 7: -3}
    verdict = planted(powers).decide_first_integral()
    assert same_up_to_inverse(verdict.witness, powers) and verdict.verify()


def test_one_curve_of_high_degree_comes_from_the_integrating_factor():
    powers = {x: 1001, y: 300, x**9 + x * y**3 + 5 * y**8 + 1: 1}
    assert same_up_to_inverse(planted(powers).rational_first_integral(), powers)


@pytest.mark.parametrize("field, d", [(QQ, -1), (QQ, 3), (QuadraticField(5), -2)])
def test_conjugate_factors_with_opposite_exponents(field, d):
    u, v = R.change_ring(field).gens()
    # The arguments of u + v sqrt(d) and of u - c + v sqrt(d), with the weights 100 and 37.
    pairs = [(u, 100), (u - field.gen(), 37)]
    a = sum(e * -v / (w**2 - d * v**2) for w, e in pairs)
    b = sum(e * w / (w**2 - d * v**2) for w, e in pairs)
    F = Foliation(form=(a, b))
    verdict = F.decide_first_integral()
    H = verdict.witness
    assert verdict.verify() and H.degree() == 137 and F.is_first_integral(loads(dumps(H)))
    assert sorted(e for _, e in H.factor()) == [-100, -37, 37, 100]
    assert "I" not in str(H.expression())
    at = {SR.var("x"): 3, SR.var("y"): QQ(1) / 5}
    p, q = (
        (symbolic(f) * H.expression().derivative(z)).subs(at).n(200)
        for f, z in zip(F.vector_field(), at)
    )
    assert abs(p + q) < 1e-30 * abs(p)
    for key, value in (("generator", "7"), ("field", "QQ")):
        data = verdict.certificate()
        data["claim"]["witness"][key] = value
        assert not accepted(data)


def test_conjugate_factors_of_low_degree_give_a_pencil_over_the_base_field():
    K = QuadraticField(-1)
    u, v = R.change_ring(K).gens()
    f, g = u + K.gen() * v, u - 1 + K.gen() * v
    powers = {f: 3, f(u, -v): -3, g: 2, g(u, -v): -2}
    P, Q = (R((h / K.gen()).change_ring(QQ)) for h in planted(powers).vector_field())
    H = find_product(OneForm(P, Q)).witness
    assert H.degree() == 5 and H.rational_function().parent() is R.fraction_field()


@pytest.mark.parametrize(
    "primitive, powers",
    [
        (x / y, [(x, 2), (y, -2)]),
        (x / y, [(x, 2), (x + y, 1), (y, -3)]),
        (x / y, [(x**2 + y**2, 1), (x, -2)]),  # over QQ, one relation and coprime exponents
        (x * y, [(x, 1), (y, 1), (x * y - 1, 2)]),  # the third fibre is the line at infinity
        (x * y, [(x**2 * y**2 + 1, 1)]),
        (x * y, [(x**2 * y**2, 1)]),
        (x * y, [(x * y, 2), (x * y, 1)]),
        (x * y, [(x, 1), (y, 2), (x, 1)]),
    ],
)
def test_functions_of_a_smaller_integral_are_not_accepted(primitive, powers):
    F = Foliation(first_integral=primitive)
    assert F.is_first_integral(FirstIntegral(powers))
    assert not accepted(claim_of(F, powers))
    assert accepted(claim_of(F, list(primitive.factor())))


def test_a_second_relation_leads_to_the_primitive_integral():
    F = Foliation(first_integral=(x**2 + y**3 - 1) * x / (y + 2) ** 2)
    assert find_product(F._form).witness.degree() == 4


def test_tampering():
    powers = {x: 91, y: 38, 13 * x**4 + 19 * y: 1}
    data = planted(powers).decide_first_integral().certificate()
    assert data["proof"]["method"] == "cofactor relation"
    assert_cannot_be_moved(data, planted({**powers, y: 39})._form.encode())
    for altered in filter(accepted, alterations(data, "claim")):
        claim = altered["claim"]
        assert claim["answer"] is True and claim["excluded_degree"] <= 132
        terms = [(R({tuple(e): QQ(c) for e, c in f}), QQ(k)) for f, k in claim["witness"]["powers"]]
        assert same_up_to_inverse(FirstIntegral(terms), powers)


def test_relations_survive_an_unlucky_prime():
    basis = monomials(R, 3)
    p = good_prime(basis).p
    assert relations([*basis[:-1], x + p * y**3]) == []
    assert relations([*basis, x + p * y**3]) == [{1: -1, 9: -p, 10: 1}]


def test_integral_of_a_field_over_another_ring():
    H = Foliation("x' = 2x, y' = 3y").first_integral()
    assert Foliation("u' = 2*I*u, v' = 3*I*v").is_first_integral(H)
    assert not Foliation(vector_field=(2 * SR("u"), 3 * I * SR("v"))).is_first_integral(H)

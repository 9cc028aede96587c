import random

import pytest
from potential_cases import CASES, INTEGRABLE, name, rationals
from sage.all import CC, QQ, QQbar, QuadraticField, Unknown, dumps, loads, matrix, vector

from sage_foliations import HomogeneousPotential, InputError, LimitError, potentials
from sage_foliations.morales_ramis.criteria import obstructions

R = QQ["q1, q2"]
q1, q2 = R.gens()


def bracket(f, g):
    x, y, p, q = (f + g).parent().gens()
    f, g = x.parent()(f), x.parent()(g)
    pairs = ((x, p), (y, q))
    return sum(
        f.derivative(a) * g.derivative(b) - f.derivative(b) * g.derivative(a) for a, b in pairs
    )


def moved(V, generator):
    """A rotation, perhaps complex or with a reflection, and a scaling."""
    f = V.rational_function()
    K = V.base_ring() if V.base_ring() is not QQ else generator.choice([QQ, QuadraticField(-1)])
    t = QQ(generator.randint(2, 5)) / generator.choice([1, 7]) + generator.randint(0, 1) * K.gen()
    c, s = (1 - t * t) / (1 + t * t), 2 * t / (1 + t * t)
    x, y = K["q1, q2"].gens()
    images = c * x + s * y, generator.choice([1, -1]) * (c * y - s * x)
    return HomogeneousPotential(generator.choice([-3, 2, t]) * f(*images))


@pytest.mark.parametrize("case", CASES["potentials"], ids=name)
def test_cases(case):
    V = HomogeneousPotential(case["potential"])
    F = V.polar_form()
    assert V.degree() == case["degree"]
    assert F.numerator().valuation() - F.denominator().valuation() == case["k0"]
    assert F.numerator().degree() - F.denominator().degree() == case["kinf"]
    if case["eigenvalues"] is None:
        assert any(x.parent() is QQbar for x in V.eigenvalues())
    else:
        assert tuple(V.eigenvalues()) == rationals(case["eigenvalues"])
    assert V.is_admissible("table") == case["admissible"]
    assert V.is_admissible() == case["admissible_enhanced"]
    failed = {proof.method for proof in obstructions(V._single(), extra=True)}
    for method, key in [
        ("second_order", "order2"),
        ("jordan_block", "jordan"),
        ("double_zero", "improper"),
    ]:
        assert (method not in failed) == case[f"{key}_ok"]
    verdict = V.decide_integrability(4)
    assert verdict.verify()
    if case["has_integral"]:
        assert verdict.answer is True and bracket(V.hamiltonian(), verdict.witness) == 0
    else:
        assert verdict.answer is (Unknown if case["admissible_enhanced"] else False)


def test_no_criterion_rejects_an_integrable_potential(rounds):
    generator = random.Random(2)
    known = [HomogeneousPotential(case["potential"]) for case in INTEGRABLE]
    known += [V for k in range(-7, 11) if k for V in potentials.integrable(k)]
    for V in known * rounds(1):
        W = moved(V, generator)
        assert V.is_admissible() and W.is_admissible() and W.is_admissible("table"), W
        assert W.eigenvalues() == V.eigenvalues()


@pytest.mark.parametrize("k", [-4, -3, -2, -1, 0, 1, 2, 3, 4, 5])
def test_the_catalogue_is_integrable(k):
    for V in potentials.integrable(k):
        verdict = V.decide_integrability()
        assert verdict.answer is True and bracket(V.hamiltonian(), verdict.witness) == 0


X, Y = "(q1 + I*q2)", "(q1 - I*q2)"
#: Separable potentials, those of the form x f(y) + g(y), and the Calogero and Wolfes potentials.
CLASSICAL = [
    "1/q1 + 3/q2",
    "1/q1 + I/q2",
    "q1 + sqrt(2)*q2",
    X,
    f"1/{X}",
    *(f"{X}*{Y}^({k - 1}) + 3*{Y}^({k})" for k in (-4, -3, -2, -1, 2, 3, 4, 5)),
    "1/(q1 - q2)^2 + 1/(q1 + 2*q2)^2 + 1/(2*q1 + q2)^2",
    "(q1^2 + q2^2)^2/(q1^3 - 3*q1*q2^2)^2",
]


@pytest.mark.parametrize("text", CLASSICAL)
def test_classical_potentials_are_integrable_in_any_position(text):
    W = moved(HomogeneousPotential(text), random.Random(text))
    verdict = W.decide_integrability()
    assert verdict.answer is True and bracket(W.hamiltonian(), verdict.witness) == 0


@pytest.mark.parametrize(
    ("text", "k"), [("q1 + q2^2/(2*q1) + q2^3/q1^2", 1), ("1/q1 - q2^2/(2*q1^3) + q2^3/q1^4", -1)]
)
def test_multiple_points_in_the_degrees_one_and_minus_one(text, k):
    """Along q2 = 0 these agree with r^k to the second order, and not to the third."""
    V = HomogeneousPotential(text)
    (point,) = [c for c in V.darboux_points() if c.multiplicity() > 1]
    assert (point.equation(), point.eigenvalue()) == (q2, k)
    assert "multiple_darboux_point" in {p.method for p in obstructions(V._single(), extra=False)}
    assert V.first_integrals(4) == []


def test_a_jordan_block_is_no_obstruction_in_degree_one():
    for k in (1, -1):
        V = HomogeneousPotential(f"{X}*{Y}^({k - 1}) + {X}^2*{Y}^({k - 2})")
        failed = {proof.method for proof in obstructions(V._single(), extra=True)}
        assert ("jordan_block" in failed) == (k == -1)


def test_the_criterion_does_not_depend_on_the_axes():
    generator = random.Random(3)
    for case in CASES["potentials"]:
        if not case["admissible_enhanced"]:
            V = HomogeneousPotential(case["potential"])
            verdict = moved(V, generator).decide_integrability()
            assert verdict.answer is False and verdict.verify()
            assert verdict.method == V.decide_integrability().method


@pytest.mark.parametrize(
    "text", ["q1^3 + 2*q1*q2^2 - q2^3", "(q1^2 + I*q2^2)/(q1 - q2)^3", "q1^5/q2"]
)
@pytest.mark.parametrize("convention", ["scaled", "usual"])
def test_darboux_points_against_the_hessian_matrix(text, convention):
    V = HomogeneousPotential(text)
    f, k = V.rational_function(), V.degree()
    x, unit = f.parent().gens(), k if convention == "scaled" else 1

    def at(g, c):
        return g.numerator().change_ring(CC)(*c) / CC["q1, q2"](g.denominator())(*c)

    for point in V.darboux_points():
        c = vector(CC, point.coordinates(convention))
        assert (vector(at(f.derivative(a), c) for a in x) - unit * c).norm() < 1e-8
        hessian = matrix([[at(f.derivative(a).derivative(b), c) for a in x] for b in x])
        assert abs(hessian.trace() - unit * (k - 1) - CC(point.eigenvalue(convention))) < 1e-8
        assert any(
            abs(CC(y - point.eigenvalue(convention))) < 1e-9 for y in V.eigenvalues(convention)
        )
        z = CC(point.polar_coordinate()).sqrt()
        assert abs(V.polar_form().derivative().numerator().change_ring(CC)(z)) < 1e-6
        assert {loads(dumps(point))} == {point}


def test_irrational_eigenvalues_satisfy_the_relation(rounds):
    generator = random.Random(4)
    for _ in range(rounds(5)):
        k = generator.randint(3, 6)
        V = HomogeneousPotential(
            sum(generator.randint(1, 99) * q1**j * q2 ** (k - j) for j in range(k + 1))
        )
        assert abs(sum(1 / (CC(x) - k) for x in V.eigenvalues()) + 1 / k) < 1e-8


def test_the_exemption_of_the_table_does_not_hide_an_obstruction():
    V = HomogeneousPotential(polar="1 + z^2 + z^4", degree=4)
    assert V.is_admissible("table") and not V.is_admissible()
    assert V.decide_integrability().answer is False


@pytest.mark.parametrize("text", ["1/q1^2 + 3/(q1*q2)", "(q1^3 + 5*q2^3)/(q1^5 - q1*q2^4 + q2^5)"])
def test_degree_minus_two_is_integrable(text):
    verdict = HomogeneousPotential(text).decide_integrability(max_degree=1)
    assert verdict.answer is True and verdict.verify()


def test_degrees_zero_and_two_are_never_denied():
    assert HomogeneousPotential("q1^2 + q1*q2 + sqrt(2)*q2^2").decide_integrability().answer is True
    for text in ("q1^4/q2^2 + q1*q2", "q1^2/q2^2 + q2/q1", "q1^2*q2/(q1 + 3*q2)"):
        V = HomogeneousPotential(text)
        verdict = V.decide_integrability(3)
        assert V.is_admissible() and verdict.answer is Unknown and verdict.verify()
        assert "says nothing" in verdict.explain()


def test_first_integrals_are_generators():
    assert len(HomogeneousPotential("q1^3").first_integrals(2)) == 1
    # Free motion has the two momenta and the angular momentum; the oscillator has the algebra su(2).
    assert len(HomogeneousPotential(0, degree=3).first_integrals(3)) == 3
    V = HomogeneousPotential("q1^2 + q2^2")
    integrals = V.first_integrals(4)
    assert len(integrals) == 3 and not any(bracket(V.hamiltonian(), f) for f in integrals)
    V = potentials.HenonHeiles(3, 16)
    assert V.first_integrals(3) == [] and len(V.first_integrals(6)) == 1
    assert V.decide_integrability().excluded_degree == 3
    assert V.decide_integrability(3).answer is Unknown


def test_momenta_follow_the_names_of_the_positions():
    (integral,) = HomogeneousPotential("x^3", variables=("x", "y")).first_integrals(1)
    assert str(integral) == "p_y"


def test_limits():
    V = HomogeneousPotential("1/(q1^4 - 4*q1^2*q2^2 + q2^4)")
    with pytest.raises(LimitError, match="lower max_degree"):
        V.first_integrals(10**9)
    verdict = V.decide_integrability(22, time_limit=0.5)
    assert verdict.answer is Unknown and verdict.excluded_degree < 22 and verdict.verify()
    assert potentials.Ramani(3).decide_integrability(time_limit=60).answer is True
    with pytest.raises(InputError, match="criteria"):
        V.is_admissible("some")
    with pytest.raises(InputError, match="specialize"):
        potentials.HenonHeiles(1).decide_integrability()

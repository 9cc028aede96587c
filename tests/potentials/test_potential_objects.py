import pickle
import random

import pytest
from sage.all import (
    GF,
    QQ,
    SR,
    I,
    NumberField,
    current_randstate,
    dumps,
    latex,
    loads,
    polygen,
    set_random_seed,
    sqrt,
)
from sage.misc import sage_unittest

from sage_foliations import (
    HomogeneousPotential,
    HomogeneousPotentials,
    InputError,
    LimitError,
    potentials,
)


def test_all_the_ways_to_write_a_potential_agree():
    a, b = SR.var("q1, q2")
    x, y = QQ["q1, q2"].gens()
    z = polygen(QQ, "z")
    V = HomogeneousPotential("(q1^2 - q2^2)/(2 q1)")
    others = [
        HomogeneousPotential(a / 2 - b**2 / (2 * a)),
        HomogeneousPotential((x**3 - x * y**2) / (2 * x**2)),
        HomogeneousPotential(polar=(z**4 + 1) / (2 * z * (z**2 + 1)), degree=1),
        HomogeneousPotential("0.5*q1 - c*q2^2/q1", values={"c": "1/2"}),
        HomogeneousPotential("c*q1 - c*q2^2/q1").specialize(c=0.5),
        HomogeneousPotentials(QQ, 1)("(q1^2 - q2^2)/(2 q1)"),
        HomogeneousPotential(V),
    ]
    assert set(others) == {V}


def test_polar_forms_go_there_and_back():
    texts = [
        "q1^3 + sqrt(2)*q1^2*q2",
        "1/(q1 + I*q2)^2/q2",
        "a*q1^4 + q1*q2^3/b",
        "sqrt(-3)*q1^3 + q2^3",
    ]
    for V in map(HomogeneousPotential, texts):
        W = HomogeneousPotential(polar=V.polar_form(), degree=V.degree())
        assert W.polar_form() == V.polar_form() and W.parent()(V) == W


def test_algebraic_coefficients():
    a, b = SR.var("q1, q2")
    for root in (sqrt(-3), I * sqrt(3), -sqrt(-3)):
        assert HomogeneousPotential(root * a**3 + 9 * a**2 * b + 18 * b**3).eigenvalues() == [
            1,
            10,
            45,
        ]
    K = NumberField(polygen(QQ) ** 3 - 2, "c")
    x, y = K["u, v"].gens()
    V = HomogeneousPotential(x**5 + K.gen() * y**5)
    assert V.eigenvalues() == [0, 0, 20, 20, 20] and V.decide_integrability().verify()
    assert V.polar_form().base_ring().degree() == 6


@pytest.mark.parametrize(
    ("arguments", "error", "message"),
    [
        ({"expr": "q1^2 + q2^3"}, InputError, "not homogeneous"),
        ({"expr": "1/(q1 + 1)"}, InputError, "not homogeneous"),
        ({"expr": "1/sqrt(q1^2 + q2^2)"}, InputError, "rational"),
        ({"expr": "q1^3*sin(q2/q1)"}, InputError, "rational"),
        ({"expr": "q1*q2*q3"}, InputError, "two variables"),
        ({"expr": "x*y*z", "variables": "x, y, z"}, InputError, "two distinct variables"),
        ({"expr": "x^3 + y^3"}, InputError, "variables="),
        ({"expr": "q1^3", "degree": 4}, InputError, "degree 3, not 4"),
        ({"expr": "0"}, InputError, "degree="),
        ({"polar": "z"}, InputError, "degree="),
        ({"polar": "1", "degree": -1}, InputError, "not rational"),
        ({"polar": "z + z^2", "degree": 3}, InputError, "odd function"),
        ({"polar": "z*q1", "degree": 3}, InputError, "must not contain"),
        ({"polar": "z", "degree": 10**6 + 1}, LimitError, "limit"),
        ({"polar": "z", "degree": 1.5}, TypeError, "integer"),
        ({"expr": "q1", "polar": "z"}, TypeError, "either"),
        ({}, TypeError, "either"),
    ],
)
def test_bad_input_is_named(arguments, error, message):
    with pytest.raises(error, match=message):
        HomogeneousPotential(**arguments)


def test_specialize():
    V = HomogeneousPotential("a*q1^3/(b*q1 + c*q2)")
    assert V.specialize(a=0) == HomogeneousPotential(0, degree=2)
    assert V.specialize(b=0).specialize({"a": 2, "c": 1}) == HomogeneousPotential("2*q1^3/q2")
    with pytest.raises(InputError, match="zero"):
        V.specialize(b=0, c=0)
    with pytest.raises(InputError, match="not a parameter"):
        V.specialize(q1=1)
    names = [str(a) for a in potentials.polynomial_family(10).parameters()]
    assert names == [f"a{j}" for j in range(1, 12)]


@pytest.mark.parametrize("text", ["q1^3", "I*q2/q1^2 + a/q2", "q1/q2"])
def test_parents_and_elements(text):
    V = HomogeneousPotential(text)
    sage_unittest.TestSuite(V.parent()).run(raise_on_failure=True)
    sage_unittest.TestSuite(V).run(raise_on_failure=True)
    assert loads(dumps(V.parent())) is V.parent() and {pickle.loads(pickle.dumps(V))} == {V}
    assert latex(V) and latex(V.parent())


def test_coercion_between_parents():
    V = HomogeneousPotential("q1^3") + HomogeneousPotential("a*I*q2^3")
    assert HomogeneousPotential("q1^3 + I*a*q2^3") == V
    assert HomogeneousPotential("q1^3") != HomogeneousPotential("q1^4")
    with pytest.raises(TypeError):
        HomogeneousPotentials(GF(5), 3)
    with pytest.raises(InputError, match="do not lie"):
        HomogeneousPotentials(QQ, 3)("I*q1^3")


def test_the_random_state_is_left_alone():
    def draws(work):
        set_random_seed(1)
        random.seed(1)
        work()
        return current_randstate().c_random(), QQ.random_element(10**9), random.random()

    def work():
        V = HomogeneousPotential("q1^3 + sqrt(5)*q1*q2^2 + q2^3")
        (
            V.eigenvalues(),
            V.polar_form(),
            V.decide_integrability(),
            V.darboux_points()[0].coordinates(),
        )
        for component in potentials.polynomial_family(3).integrability_conditions():
            component.normal_form(), component.ideal()

    assert draws(work) == draws(lambda: None)


def test_level_curves_lie_on_their_levels(tmp_path):
    picture = HomogeneousPotential("q1^2*q2 - q2^3/3").plot(2, levels=[0.5])
    curves = [p for p in picture if len(getattr(p, "xdata", ())) > 2]
    points = [(x, y) for curve in curves for x, y in curve if max(abs(x), abs(y)) < 2]
    assert len(curves) == 3 and len(points) > 100
    assert all(abs(x * x * y - y**3 / 3 - 0.5) < 1e-9 for x, y in points)
    assert [p.string for p in picture if hasattr(p, "string")] == [r"$\lambda = -6$"] * 3
    picture.save(str(tmp_path / "potential.png"))
    assert (tmp_path / "potential.png").stat().st_size > 5000


def test_other_pictures():
    for text in ("1/q1 + 2/q2 - 1/(q1 + q2)", "q1/q2", "(q1^2 + q2^2)^2", "sqrt(2)*q1^3 + q2^3"):
        assert len(HomogeneousPotential(text).plot()) > 3
    with pytest.raises(InputError, match="real"):
        HomogeneousPotential("I*q1^3").plot()
    with pytest.raises(InputError, match="positive"):
        HomogeneousPotential("q1^3").plot(0)

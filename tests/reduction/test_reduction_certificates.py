"""No alteration of a proof by blow-ups, and no change of its input, proves a false claim."""

import copy

import pytest
from fields import R
from galindo_monserrat import example
from tampering import accepted, alterations, assert_cannot_be_moved

from sage_foliations import Foliation
from sage_foliations.integrals.first_integral import FirstIntegral

x, y = R.gens()

#: A foliation without an integral, the algorithm, the method, and a similar one that has an integral.
PAIRS = [
    ("y' = y^2 - x", "auto", "infinitely near point", "x' = y, y' = x^2"),
    ("x' = 3x y^2 + 2x^2, y' = x + 3x y - 3y^3", "auto", "resonance", "x' = 9x y^2, y' = x - 3y^3"),
    ("x' = x^2 - 1, y' = y^2 - 5x/9 - 1", "cone", "cone", "x' = x^2 - 1, y' = y^2 - 1"),
    ("y' = -8x^3 y^3 + 18x y^3 - 9y^2", "auto", "lattice", "y' = -8x^3 y^3"),
    ("x' = x^2 + 1, y' = (y^2 + 1)(1 - 2x y)", "auto", "lattice", "x' = x^2 + 1, y' = y^2 + 1"),
    ("x' = 2x - 2x y, y' = y^2 + 2y - x^2", "auto", "riccati", "x' = 2x - 2x y, y' = 2y - 2y^2"),
]


@pytest.mark.parametrize(("text", "algorithm", "method", "integrable"), PAIRS)
def test_a_proof_of_false_cannot_be_moved(text, algorithm, method, integrable):
    verdict = Foliation(text).decide_first_integral(algorithm=algorithm)
    other = Foliation(integrable).decide_first_integral()
    assert (verdict.answer, verdict.method, other.answer) == (False, method, True)
    assert_cannot_be_moved(verdict.certificate(), other.certificate()["input"])


@pytest.mark.parametrize("method", ["lattice", "cone", "divisors", "riccati"])
def test_false_is_not_accepted_for_a_pencil(method):
    for F in (example(2), example(4), example(5), Foliation("x' = 2x, y' = 3y")):
        data = F.decide_first_integral(1, "divisors").certificate()
        data["claim"].update(answer=False, excluded_degree="Infinity")
        data["proof"].update(method=method, exclusions=[])
        assert not accepted(data)


def test_the_curves_and_the_exclusion_are_needed():
    for text, key in ((PAIRS[4][0], "curves"), (PAIRS[5][0], "exclusions")):
        data = Foliation(text).decide_first_integral().certificate()
        data["proof"][key] = []
        assert not accepted(data)


def test_an_excluded_degree_cannot_be_raised():
    data = example(1).decide_first_integral(3, "divisors").certificate()
    assert accepted(data)
    data["claim"]["excluded_degree"] = 4
    assert not accepted(data)
    assert not any(map(accepted, alterations(data, "proof")))


@pytest.mark.parametrize("algorithm", ["divisors", "cone"])
def test_a_witness_must_be_a_primitive_integral(algorithm):
    data = Foliation("x' = x, y' = -2y").decide_first_integral(algorithm=algorithm).certificate()
    assert_cannot_be_moved(
        data, Foliation("x' = x, y' = -3y").decide_first_integral().certificate()["input"]
    )
    composed = copy.deepcopy(data)
    composed["claim"].update(
        witness=FirstIntegral([(x**4 * y**2 + 1, 1)])._encode(), excluded_degree=5
    )
    assert not accepted(composed)

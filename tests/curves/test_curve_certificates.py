"""No alteration of a certificate about invariant curves gets a false claim accepted."""

import copy
import json

import pytest
from fields import R
from tampering import accepted, alterations, assert_cannot_be_moved

from sage_foliations import Foliation, foliations
from sage_foliations.curves import decision

x, y = R.gens()

#: It has the invariant line x + 2y + 2, and non-degenerate points with irrational exponents.
WITH_LINE = Foliation(form=(1 - x**2 * y, R("x^3 + 5*x^2 + 9*x*y + 6*y^2 + 12*x + 18*y + 14")))
VAN_DER_POL = Foliation("x' = y, y' = (1 - x^2) y - x")


def certificate(method):
    verdict = {
        "resultant": lambda: foliations.CoutinhoRibeiro().decide_invariant_curve("resultant"),
        "indices": lambda: foliations.CoutinhoRibeiro().decide_invariant_curve("indices"),
        "groebner": lambda: foliations.CoutinhoRibeiro().decide_invariant_curve("groebner"),
        "camacho-sad": lambda: foliations.Jouanolou(2).decide_invariant_curve(),
        "carnicer": lambda: (
            foliations.Jouanolou(2)
            .pullback([[1, 1, 0], [0, 1, 0], [0, 0, 1]])
            .decide_invariant_curve()
        ),
        "separatrices": lambda: Foliation("y' = y^2 + 2 x y + 20").decide_invariant_curve(
            affine=True, max_degree=3
        ),
    }[method]()
    assert verdict.method == method
    return json.loads(json.dumps(verdict.certificate()))


@pytest.mark.parametrize(
    "method", ["resultant", "indices", "groebner", "camacho-sad", "carnicer", "separatrices"]
)
def test_an_exclusion_cannot_be_moved_or_widened(method, monkeypatch):
    if method == "carnicer":
        monkeypatch.setattr(decision, "degree_bound", lambda separatrices: None)
    data = certificate(method)
    assert_cannot_be_moved(data, WITH_LINE._form.encode())
    excluded = data["claim"]["excluded_degree"]
    for altered in alterations(data, "claim"):
        if accepted(altered):
            claim = altered["claim"]
            assert claim["answer"] is data["claim"]["answer"] and claim["witness"] is None
            assert claim["excluded_degree"] == excluded or claim["excluded_degree"] < excluded
            assert claim["affine"] or method != "separatrices"


@pytest.mark.parametrize("method", ["separatrices", "carnicer", "camacho-sad", "groebner"])
@pytest.mark.parametrize(
    "F, degree",
    [
        (Foliation("x' = y, y' = (1 - x^2 - y^2) y - x"), 2),
        (Foliation(first_integral=y - x**3), 3),
        (Foliation("y' = y^2 + 2 x y + 6"), 4),
    ],
)
def test_a_forged_degree_is_refused(method, F, degree):
    data = VAN_DER_POL.decide_invariant_curve(affine=True).certificate()
    data["input"] = F._form.encode()
    for claimed in range(degree + 3):
        data["proof"] = {"method": method, "degree": claimed}
        assert not accepted(data)
        unknown = copy.deepcopy(data)
        unknown["claim"].update(answer=None, excluded_degree=degree)
        assert not accepted(unknown)


def test_an_affine_proof_says_nothing_of_the_line_at_infinity():
    data = VAN_DER_POL.decide_invariant_curve(affine=True).certificate()
    assert accepted(data)
    data["claim"]["affine"] = False
    assert not accepted(data)
    data = VAN_DER_POL.decide_invariant_curve().certificate()
    assert_cannot_be_moved(data, foliations.Jouanolou(2)._form.encode())
    data["claim"]["affine"] = True
    assert not accepted(data)


def test_a_witness_is_checked():
    data = WITH_LINE.decide_invariant_curve().certificate()
    assert_cannot_be_moved(data, foliations.Jouanolou(2)._form.encode())
    for witness in ([], [[[0, 0], "1"]], [[[1, 0], "1"]], "infinity", None):
        assert not accepted({**data, "claim": {**data["claim"], "witness": witness}})


def test_an_empty_list_of_primes_needs_the_exact_resultant():
    data = certificate("resultant")
    data["proof"]["primes"] = []
    assert_cannot_be_moved(data, WITH_LINE._form.encode())

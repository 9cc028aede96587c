import copy
import json

import pytest
from sage.all import Unknown, dumps, loads
from tampering import accepted, alterations, assert_cannot_be_moved

from sage_foliations import HomogeneousPotential, verify_certificate
from sage_foliations.algebra.encoding import encode_polynomial
from sage_foliations.certificates.potentials import METHODS, decode_input, encode_witness
from sage_foliations.polar.angular import lines_of

#: For each criterion, a potential that fails it and an integrable one of the same degree.
REJECTED = {
    "morales_ramis_table": ("q1^4 + q1^2*q2^2 + q2^4", "q1^4 + 6*q1^2*q2^2 + q2^4"),
    "multiple_darboux_point": ("2*q1^3 + 3*q1*q2^2 + 2*q2^3", "q1^3 + q2^3"),
    "double_zero": ("q1*(2*q1^2 + q2^2)^2", "q1^5 + q2^5"),
    "jordan_block": ("q1^3*(q1^2 + q2^2)", "6*q1^4*q2 + 32*q1^2*q2^3 + 32*q2^5"),
    "second_order": ("(q1 + I*q2)^3*(q1 - I*q2)^2 + (q1 - I*q2)^5", "q1^5 + I*q2^5"),
}


def certificate(text, max_degree=2):
    return HomogeneousPotential(text).decide_integrability(max_degree).certificate()


@pytest.mark.parametrize("method", REJECTED)
def test_an_obstruction_proves_nothing_else(method):
    data, other = map(certificate, REJECTED[method])
    assert data["proof"]["method"] == method and verify_certificate(json.dumps(data))
    assert_cannot_be_moved(data, other["input"])
    assert not any(map(accepted, alterations(data, "claim")))
    for altered in alterations(data, "input"):
        if accepted(altered):
            # The altered potential is another one that fails; then it has no small integral.
            V = decode_input(altered["input"])
            assert HomogeneousPotential(V.numerator / V.denominator).first_integrals(2) == []


@pytest.mark.parametrize(
    "text",
    [
        "q1^3 + q2^3",
        "(q1^2 + q2^2)^2",
        "(q1 + I*q2)^2*(q1 - I*q2)^5",
        "(q1 + I*q2)^4*(q1 - I*q2)",
        "q1^2/(q1 + q2)^4",
        "q1^2",
        "q1^4 + 2*q2^4",
        "q1 + I*q2",
    ],
)
def test_no_line_refutes_an_integrable_potential(text):
    V = HomogeneousPotential(text)
    data, plain = V.decide_integrability().certificate(), V._single()
    assert data["claim"]["answer"] is True
    data["claim"].update(answer=False, excluded_degree="Infinity", witness=None)
    q1, q2 = plain.ring.gens()
    form = plain.numerator * plain.denominator * plain.circle * q1 * q2
    lines = [line for line, _ in lines_of(form) + plain.darboux_lines]
    # A product of Darboux lines has no single eigenvalue, which must not pass for an irrational one.
    lines += [a * b for a in lines for b in lines] + [plain.ring.one(), q1 + 1]
    for method in METHODS:
        for line in lines:
            assert not accepted(
                {**data, "proof": {"method": method, "line": encode_polynomial(line)}}
            )


def test_a_fraction_must_be_in_lowest_terms():
    data = certificate("q1*(2*q1^2 + q2^2)^2")
    q1, q2 = HomogeneousPotential("q1").variables()
    factor = (2 * q1**2 + q2**2) ** 2
    data["input"].update(
        numerator=encode_polynomial(q1**5 * factor), denominator=encode_polynomial(factor)
    )
    assert not accepted(data)


@pytest.mark.parametrize("text", ["q1^2*q2 + 2*q2^3", "1/q1 + sqrt(2)/q2"])
def test_a_second_integral_is_checked(text):
    V = HomogeneousPotential(text)
    data = V.decide_integrability().certificate()
    assert_cannot_be_moved(data, certificate("q1^2*q2 + q2^3")["input"])
    for altered in filter(accepted, alterations(data, "claim")):
        # Only a weaker claim passes, or the same witness scaled or with its terms in another order.
        assert altered["claim"]["answer"] is True and altered["claim"]["excluded_degree"] <= 1
        assert len(altered["claim"]["witness"]["numerator"]) == len(
            data["claim"]["witness"]["numerator"]
        )
    H = V.hamiltonian()
    for dependent in (H, H**2 + 1, 1 / H, H.parent().one()):
        forged = copy.deepcopy(data)
        forged["claim"]["witness"] = encode_witness(dependent)
        assert not accepted(forged)


def test_an_excluded_degree_is_checked():
    verdict = HomogeneousPotential("3*q1^2*q2 + 16*q2^3").decide_integrability(3)
    data = verdict.certificate()
    assert verdict.answer is Unknown and loads(dumps(verdict)) == verdict
    assert_cannot_be_moved(data, certificate("q1^2*q2 + 2*q2^3")["input"])
    for altered in filter(accepted, alterations(data, "claim")):
        assert altered["claim"]["answer"] is None and altered["claim"]["excluded_degree"] < 3

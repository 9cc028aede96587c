r"""
The part of a certificate that all questions share.

A certificate has four keys. ``format`` names the format and its version, and ``input`` is the
object asked about. ``claim`` holds the question, the answer, the excluded degree and the witness.
``proof`` holds the name of a method and the evidence that its check needs.
"""

from __future__ import annotations

import json
from collections.abc import Callable
from typing import Any

from ..algebra.encoding import decode_integer, require
from ..algebra.types import Json
from ..errors import CertificateError
from ..runtime import limited
from ..verdict import Proof, Verdict
from . import curves, first_integrals, potentials, products, reduction
from .conclusion import Check, Conclusion

_FORMAT = {"name": "sage_foliations certificate", "version": 1}

#: For each question, how its input is decoded, and the check of each method.
_QUESTIONS: dict[str, tuple[Callable[[Json], Any], dict[str, Check]]] = {
    "first_integral": (
        first_integrals.decode_input,
        {**first_integrals.METHODS, **reduction.METHODS, **products.METHODS},
    ),
    "invariant_curve": (curves.decode_input, curves.METHODS),
    "integrability": (potentials.decode_input, potentials.METHODS),
}


def make_verdict(
    question: str, subject: Json, proof: Proof, witness: Json = None, **options: Json
) -> Verdict:
    """Wrap a proof. ``subject`` and ``witness`` are encoded; ``options`` are part of the question."""
    excluded = "Infinity" if proof.answer is False else int(proof.excluded_degree)
    claim = {"question": question, "answer": proof.answer, "excluded_degree": excluded}
    data = {
        "format": _FORMAT,
        "input": subject,
        "claim": {**claim, "witness": witness, **options},
        "proof": {**proof.evidence, "method": proof.method},
    }
    text = json.dumps(data, sort_keys=True)
    return Verdict(text, proof.explanation, proof.witness, verify_certificate)


def verify_certificate(
    data: Json, *, time_limit: float | None = None, progress: bool | None = None
) -> bool:
    r"""
    Check a certificate from its data alone.

    INPUT:

    - ``data`` -- the result of ``verdict.certificate()``, or the same as JSON text
    - ``time_limit`` -- seconds, after which ``UndecidedError`` is raised
    - ``progress`` -- whether to show progress bars; by default, for long work in a terminal

    OUTPUT: ``True``. A certificate that is malformed, or whose proof does not establish its claim
    about its input, raises ``CertificateError``.

    EXAMPLES::

        sage: from sage_foliations import Foliation, verify_certificate
        sage: data = Foliation("y' = (x + y)/(x - y)").decide_first_integral().certificate()
        sage: verify_certificate(data)
        True
        sage: data["claim"]["answer"] = True
        sage: verify_certificate(data)
        Traceback (most recent call last):
        ...
        CertificateError: the proof does not establish the answer that is claimed
    """
    return limited(lambda: _verify(data), time_limit=time_limit, progress=progress)


def _verify(data: Json) -> bool:
    try:
        _check(json.loads(data) if isinstance(data, (str, bytes)) else data)
    except CertificateError:
        raise
    except (
        LookupError,
        TypeError,
        ValueError,
        ArithmeticError,
        AttributeError,
        RecursionError,
    ) as error:
        raise CertificateError(f"the certificate is malformed: {error!r}") from error
    return True


def _check(data: Json) -> None:
    keys = {"format", "input", "claim", "proof"}
    require(type(data) is dict and set(data) == keys, f"a certificate has the keys {sorted(keys)}")
    require(data["format"] == _FORMAT, f"unknown format; this release reads {_FORMAT}")
    claim, proof = data["claim"], data["proof"]
    require(claim["question"] in _QUESTIONS, "unknown question")
    decode_input, checks = _QUESTIONS[claim["question"]]
    check = {"none": _nothing, **checks}.get(proof["method"])
    if check is None:
        raise CertificateError("unknown method")
    _compare(claim, check(decode_input(data["input"]), claim, proof))


def _nothing(subject: Any, claim: Json, proof: Json) -> Conclusion:
    return Conclusion(None)


def _compare(claim: Json, conclusion: Conclusion) -> None:
    require(
        claim["answer"] is conclusion.answer,
        "the proof does not establish the answer that is claimed",
    )
    require(conclusion.answer or claim["witness"] is None, "only the answer True has a witness")
    if conclusion.answer is False:
        require(claim["excluded_degree"] == "Infinity", "the answer False excludes every degree")
    else:
        require(
            decode_integer(claim["excluded_degree"], 0, 2**62) <= conclusion.excluded_degree,
            f"the proof excludes only the degrees up to {conclusion.excluded_degree}",
        )

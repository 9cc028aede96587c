r"""
Answers with their proofs.

An algorithm returns a :class:`Proof`. The classes that users hold turn it into a :class:`Verdict`,
which is its certificate together with the witness as a Sage object.
"""

from __future__ import annotations

import json
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from sage.all import ZZ, Infinity, SageObject, Unknown, latex

from .algebra.types import Json
from .errors import UndecidedError

#: For each question, the words for ``True``, for ``False``, and for what has been excluded.
_WORDS = {
    "first_integral": (
        "a rational first integral exists",
        "there is no rational first integral",
        "rational first integral",
    ),
    "invariant_curve": (
        "an invariant algebraic curve exists",
        "there is no invariant algebraic curve",
        "invariant algebraic curve",
    ),
    "integrability": (
        "the potential is integrable",
        "the potential is not integrable",
        "second polynomial integral",
    ),
}


@dataclass(frozen=True)
class Proof:
    """
    What one method has established.

    ``answer`` is ``True``, ``False`` or ``None``. ``evidence`` is the JSON data that the checker of
    ``method`` needs. No witness has degree ``excluded_degree`` or less; that is ignored for ``False``.
    """

    method: str
    answer: bool | None
    explanation: str
    evidence: dict[str, Json] = field(default_factory=dict)
    witness: Any = None
    excluded_degree: int = 0


def nothing_proved(explanation: str) -> Proof:
    """Return the proof of an ``Unknown`` that excludes nothing."""
    return Proof("none", None, explanation)


class Verdict(SageObject):
    r"""
    The answer to a question, with its proof. The ``decide_*`` methods return one.

    EXAMPLES::

        sage: from sage_foliations import Foliation
        sage: verdict = Foliation("x' = x, y' = -2y").decide_first_integral(); verdict
        True: a rational first integral exists, x^2*y
        sage: verdict.answer, verdict.excluded_degree, verdict.verify()
        (True, 2, True)

    Only a proved answer has a truth value::

        sage: verdict = Foliation("x' = x, y' = -20y").decide_first_integral(5, algorithm="series")
        sage: verdict
        Unknown: there is no rational first integral of degree 5 or less
        sage: bool(verdict)
        Traceback (most recent call last):
        ...
        UndecidedError: Unknown: there is no rational first integral of degree 5 or less; test verdict.answer instead
    """

    def __init__(
        self, certificate: str, explanation: str, witness: Any, checker: Callable[[Json], bool]
    ) -> None:
        self._certificate = certificate
        self._explanation = explanation
        self._witness = witness
        self._checker = checker
        data = json.loads(certificate)
        self._claim = {key: value for key, value in data["claim"].items() if key != "witness"}
        self._method: str = data["proof"]["method"]

    def __reduce__(self) -> tuple[Any, ...]:
        return Verdict, (self._certificate, self._explanation, self._witness, self._checker)

    @property
    def answer(self) -> Any:
        """``True`` or ``False``, both proved, or Sage's ``Unknown``."""
        return Unknown if self._claim["answer"] is None else self._claim["answer"]

    @property
    def witness(self) -> Any:
        """The first integral or the curve, or ``None``."""
        return self._witness

    @property
    def excluded_degree(self) -> Any:
        """No witness has this degree or less: 0 if nothing is known, ``Infinity`` for ``False``."""
        return Infinity if self.answer is False else ZZ(self._claim["excluded_degree"])

    @property
    def method(self) -> str:
        """The name of the criterion that gave the answer."""
        return self._method

    def explain(self) -> str:
        r"""
        Return the argument in a few sentences, with the numbers of this input.

        EXAMPLES::

            sage: from sage_foliations import Foliation
            sage: print(Foliation("y' = (x + y)/(x - y)").decide_first_integral().explain())
            At the singular point (0, 0) the linear part has trace 2 and determinant 2...
        """
        return self._explanation

    def certificate(self) -> Json:
        r"""
        Return the proof as JSON data, for :func:`~sage_foliations.verify_certificate`.

        EXAMPLES::

            sage: from sage_foliations import Foliation
            sage: sorted(Foliation("y' = y/x").decide_first_integral().certificate())
            ['claim', 'format', 'input', 'proof']
        """
        return json.loads(self._certificate)

    def verify(self) -> bool:
        r"""
        Check the proof again, without searching. Return ``True`` or raise ``CertificateError``.

        EXAMPLES::

            sage: from sage_foliations import Foliation
            sage: Foliation("y' = y^2 - x").decide_first_integral().verify()
            True
        """
        return self._checker(self.certificate())

    def __bool__(self) -> bool:
        if self.answer is Unknown:
            raise UndecidedError(f"{self!r}; test verdict.answer instead", self)
        return self.answer

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Verdict) and self._certificate == other._certificate

    def __hash__(self) -> int:
        return hash(self._certificate)

    def _sentence(self) -> str:
        exists, absent, witness = _WORDS[self._claim["question"]]
        if self.answer is not Unknown:
            sentence = exists if self.answer else absent
        elif self.excluded_degree:
            sentence = f"there is no {witness} of degree {self.excluded_degree} or less"
        else:
            sentence = "nothing was proved"
        if self._claim.get("affine"):
            sentence = sentence.replace("invariant algebraic", "affine invariant algebraic")
        return f"{self.answer}: {sentence}"

    def _repr_(self) -> str:
        shown = "" if self._witness is None else f", {self._witness}"
        return self._sentence() + (shown if len(shown) <= 400 else " (see verdict.witness)")

    def _latex_(self) -> str:
        shown = "" if self._witness is None else rf",\quad {latex(self._witness)}"
        return rf"\text{{{self._sentence()}}}" + (shown if len(shown) <= 4000 else "")

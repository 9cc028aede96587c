r"""
The questions of a survey, and the answer to one of them for one item.

A task and its record hold no Sage object, only bytes and JSON. They can pass through threads and
machines in which Sage must not compute.
"""

from __future__ import annotations

import inspect
import pickle
from collections.abc import Mapping
from functools import cache
from importlib import import_module
from typing import Any, NamedTuple

from sage.all import SR, parent

from ..algebra.types import Json
from ..errors import InputError
from ..parsing.symbolic import Written, portable
from ..verdict import Verdict
from .records import Record, verdict_record

#: For each question, the public constructor of what is asked about, and the method that answers.
QUESTIONS = {
    "first_integral": ("Foliation", "decide_first_integral"),
    "invariant_curve": ("Foliation", "decide_invariant_curve"),
    "integrability": ("HomogeneousPotential", "decide_integrability"),
}
_CLASSES = {
    "Foliation": ("..foliation", "Foliation"),
    "HomogeneousPotential": ("..potential.element", "PotentialElement"),
}


class Question(NamedTuple):
    """A question, with the keywords of its method."""

    name: str
    options: dict[str, Any]
    verify: bool

    def describe(self) -> Json:
        """What two runs must share to share a checkpoint."""
        options = {key: str(value) for key, value in sorted(self.options.items())}
        return {"question": self.name, "options": options, "verify": self.verify}


class Task(NamedTuple):
    """One pickled item and one pickled question."""

    item: bytes
    question: bytes
    time_limit: float | None


def make_question(name: Any, options: Mapping[str, Any], verify: bool) -> Question:
    """Check the name and the keywords before any work. Keywords at their default are dropped."""
    if not isinstance(name, str) or name not in QUESTIONS:
        raise InputError(f"unknown question {name!r}; choose from {', '.join(QUESTIONS)}")
    constructor, method = QUESTIONS[name]
    module, kind = _CLASSES[constructor]
    function = getattr(getattr(import_module(module, __package__), kind), method)
    accepted = inspect.signature(function).parameters
    for key in options:
        if key == "self" or key not in accepted:
            raise TypeError(f"neither survey nor {method} has a keyword {key!r}")
    chosen = {k: v for k, v in options.items() if str(v) != str(accepted[k].default)}
    return Question(name, chosen, bool(verify))


def for_transport(item: Any) -> Any:
    """Return an item with the same meaning that survives pickling."""
    if isinstance(item, Mapping) and "equation" in item:
        return {**item, "equation": for_transport(item["equation"])}
    if isinstance(item, (tuple, list)):
        return tuple(map(portable, item))
    return portable(item)


def _is_component(entry: Any) -> bool:
    """Whether one of a pair is a component of a vector field, rather than an equation."""
    if isinstance(entry, str):
        return "=" not in entry and not isinstance(entry, Written)
    return not (parent(entry) is SR and entry.is_relational())


def build(item: Any, question: str) -> Any:
    """Return the foliation or the potential that an item stands for."""
    name, method = QUESTIONS[question]
    constructor = getattr(import_module("..", __package__), name)
    if hasattr(item, method):
        return item
    if isinstance(item, Mapping):
        return constructor(**item)
    is_tuple = isinstance(item, (tuple, list)) and len(item) > 1
    if name == "Foliation" and is_tuple and all(map(_is_component, item)):
        return constructor(vector_field=item)
    return constructor(item)


def _decide(item: Any, question: Question, time_limit: float | None) -> Verdict:
    method = getattr(build(item, question.name), QUESTIONS[question.name][1])
    return method(**question.options, time_limit=time_limit, progress=False)


@cache
def warm_up() -> None:
    """Have Sage load what it loads on first use, once rather than in each forked worker."""
    for equation in ("x' = 2x + y^2, y' = 3y", "x' = y - x^2, y' = y^3 - x - 1"):
        _decide(equation, Question("first_integral", {}, False), None)


def error_text(error: BaseException) -> str:
    """The message of an error, with its kind unless the fault is plainly in the input."""
    text = str(error) if isinstance(error, InputError) else f"{type(error).__name__}: {error}"
    return text[:2000]


def answer(task: Task) -> Record:
    """Return the record of a task. This runs in a worker."""
    try:
        question = pickle.loads(task.question)
        verdict = _decide(pickle.loads(task.item), question, task.time_limit)
        if question.verify:
            verdict.verify()
        return verdict_record(verdict)
    except Exception as error:
        return {"error": error_text(error)}

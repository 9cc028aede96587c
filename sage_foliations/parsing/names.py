r"""
The meaning of words.

``xy`` is a product and ``prey`` is a name. What tells them apart is the set of names in use: the
variables, the keys of ``values`` and ``I``. A word that is not one of them, but can be cut into
them, is their product.
"""

from __future__ import annotations

import re
from collections.abc import Collection

from ..errors import ParseError
from .tokens import GREEK

#: The smallest names: a letter, Latin or Greek, with an index.
ATOM = re.compile(
    "(?:{}|[A-Za-z])(?:_[A-Za-z0-9]+|[0-9]*)".format(
        "|".join(sorted(GREEK.values(), key=lambda name: (-len(name), name)))
    )
)
_FUNCTION = re.compile(r"(?:arc|ar|a)?(?:sin|cos|tan|cot|sec|csc)h?|exp|log|ln|abs|erf|sgn", re.I)
_ADVICE = {
    "e": "exponentials and the number e are not algebraic; if e is a parameter, ",
    "i": "write I for the square root of -1; if i is a parameter, ",
    "pi": "coefficients must be algebraic numbers; if pi is a parameter, ",
}


def is_function(word: str) -> bool:
    return _FUNCTION.fullmatch(word) is not None


def cut(word: str, known: Collection[str]) -> list[str] | None:
    """Cut ``word`` into known names, longest first, or return ``None``."""
    cuts: dict[int, list[str]] = {len(word): []}
    for start in reversed(range(len(word))):
        for end in list(cuts):
            if word[start:end] in known:
                cuts[start] = [word[start:end], *cuts[end]]
                break
    return cuts.get(0)


def factors(word: str, known: Collection[str]) -> list[str] | None:
    """The known names whose product is ``word``. A Greek letter or a function is no product."""
    if word in known:
        return [word]
    return None if is_function(word) or word in GREEK.values() else cut(word, known)


def with_parameter(word: str, variables: Collection[str]) -> list[str]:
    """Read a word where any name may be a parameter: ``aq1q2`` is ``a``, ``q1``, ``q2``."""
    head = ATOM.match(word)
    tail = cut(word[head.end() :], variables) if head else None
    return [head.group(), *tail] if head and tail else [word]


def function_error(word: str) -> ParseError:
    return ParseError(
        f"the function {word} is not supported: the input must be built from + - * / and integer "
        "powers; a change of variables often gives such a form"
    )


def unknown_name_error(word: str, known: Collection[str], variables: Collection[str]) -> ParseError:
    """Say which part of ``word`` has no meaning, and how to give it one."""
    function = _FUNCTION.search(word)
    if function and all(cut(part, known) is not None for part in word.split(function.group(), 1)):
        return function_error(function.group())
    atoms = ATOM.findall(word)
    strange = [atom for atom in atoms if atom not in known]
    name = strange[0] if len(strange) == 1 and "".join(atoms) == word else word
    advice = _ADVICE.get(name, "")
    power = re.fullmatch(r"([A-Za-z]+)([0-9]+)", name)
    if power and power.group(1) in variables:
        advice = f"write {power.group(1)}^{power.group(2)} for a power; if it is a parameter, "
    return ParseError(
        f"unknown name {name}"
        + (f" in {word}" if name != word else "")
        + (f" (the variables are {' and '.join(variables)})" if variables else "")
        + f": {advice}give it a number, as in values={{'{name}': 2}}"
    )

r"""
Which names of an equation are its variables.

Every way to write a derivative is reduced to differentials: ``y'``, ``y'(x)``, ``dy/dx``,
``d/dx y`` and ``diff(y(x), x)`` all become the quotient of two symbols `dy` and `dx`. An ordinary
differential equation, a system and a 1-form are then the same thing, linear relations between
differentials.
"""

from __future__ import annotations

import re
from collections.abc import Collection
from dataclasses import dataclass

from ..errors import ParseError
from .limits import check_derivatives, check_names
from .names import ATOM, cut, factors, is_function, unknown_name_error
from .tokens import GREEK, is_number, is_word, positions

TIME = "_"  #: the independent variable of a system, where it has no name

_USUAL_PAIRS = (["x", "y"], ["X", "Y"], ["u", "v"])
_USUAL_INDEPENDENT = ("x", "t", "z", "tau")


def differential(name: str) -> str:
    """The token for the differential of ``name``. It cannot be typed."""
    return f"d\u00b7{name}"


@dataclass(frozen=True)
class Unknowns:
    """The coordinates of the plane, the time of a system, and the tokens in those terms."""

    variables: tuple[str, str]
    time: str | None
    tokens: list[str]

    def differentials(self) -> list[str]:
        return [differential(name) for name in (*self.variables, self.time) if name]


@dataclass(frozen=True)
class _Derivative:
    """Tokens ``start`` to ``end`` are ``prefix`` times the derivative of ``function``."""

    start: int
    end: int
    prefix: str
    function: str
    variable: str | None


def _order_error() -> ParseError:
    return ParseError(
        "only equations of first order are supported; write one of second order as a system, "
        "for example x' = y, y' = -x for x'' = -x"
    )


class _Scanner:
    """Finds derivatives and differentials among the tokens."""

    def __init__(self, tokens: list[str], values: Collection[str], products: bool) -> None:
        self.tokens = tokens
        self.values = values
        self.products = products
        self.words = [token for token in dict.fromkeys(tokens) if is_word(token)]
        check_names(len(self.words) // 10)
        marks = {"'", "d", "diff", "derivative", "Derivative", "D"} - set(values)
        marks.update(filter(self.as_differential, self.words))
        check_derivatives(sum(map(marks.__contains__, tokens)))
        self.short = {"x", "y", "t", "I", *values, *filter(ATOM.fullmatch, self.words)}

    def at(self, index: int) -> str:
        return self.tokens[index] if 0 <= index < len(self.tokens) else ""

    def argument(self, index: int) -> str | None:
        """The name in ``(name)``, if that starts at ``index``."""
        name = self.at(index + 1)
        enclosed = self.at(index) + self.at(index + 2) in ("()", "[]")
        return name if enclosed and is_word(name) and name not in self.values else None

    def last_name(self, word: str) -> tuple[str, str]:
        """Split ``xy`` in ``xy'`` into a coefficient and the unknown. ``prey`` stays whole."""
        atoms = ATOM.findall(word)
        if not self.products or len(atoms) < 2 or "".join(atoms) != word:
            return "", word
        prefix, name = word[: -len(atoms[-1])], atoms[-1]
        is_name = name not in self.words and self.tokens.count("=") > 1
        if is_name or cut(prefix, {*self.short, name}) is None:
            return "", word
        return prefix, name

    def as_differential(self, word: str) -> tuple[str, str] | None:
        """Split ``xdy`` into the coefficient ``x`` and the name ``y``."""
        if not is_word(word) or word in self.values or word in GREEK.values():
            return None
        if word[0] == "d" and word[1:2].isalpha() and not word[2:].startswith("d"):
            return "", word[1:]
        for index in range(1, len(word) - 1) if self.products else ():
            if word[index] == "d" and ATOM.fullmatch(word[index + 1 :]):
                return word[:index], word[index + 1 :]
        return None

    def primes(self) -> list[_Derivative]:
        found = []
        names = {}
        for index in positions(self.tokens, "'"):
            if self.at(index + 1) == "'":
                raise _order_error()
            before = self.argument(index - 3) if is_word(self.at(index - 4)) else None
            start = index - (4 if before else 1)
            word = self.at(start)
            if not is_word(word):
                raise ParseError("a prime must follow the name of an unknown, as in y'; expand it")
            if word not in names:
                names[word] = self.last_name(word)
            after = self.argument(index + 1)
            if after == names[word][1]:
                after = None
            end = index + (4 if after else 1)
            found.append(_Derivative(start, end, *names[word], before or after))
        return found

    def calls(self) -> list[_Derivative]:
        """``diff(y(x), x)``, ``diff(y, x)`` and their synonyms."""
        found = []
        for word in ("diff", "derivative", "Derivative", "D"):
            for start in positions(self.tokens, word) if word in self.words else ():
                if self.at(start + 1) in ("(", "[") and word not in self.values:
                    found.append(self.call(start))
        return found

    def call(self, start: int) -> _Derivative:
        function, variable = self.at(start + 2), self.argument(start + 3)
        index = start + (6 if variable else 3)
        if self.at(index) == "," and is_word(self.at(index + 1)):
            if variable not in (None, self.at(index + 1)):
                raise ParseError(f"{function} is a function of {variable}; differentiate by that")
            variable = self.at(index + 1)
            index += 4 if self.at(index + 2) + self.at(index + 3) == ",1" else 2
        if self.at(index) == "," or function == self.at(start):
            raise _order_error()
        if not is_word(function) or self.at(index) not in (")", "]"):
            raise ParseError("write a derivative as diff(y(x), x), of an unknown alone")
        after = None if variable else self.argument(index + 1)
        return _Derivative(start, index + (4 if after else 1), "", function, variable or after)

    def quotients(self) -> list[_Derivative]:
        """``dy/dx``, ``dy(x)/dx``, ``d/dx y`` and ``d/dx(y)``."""
        found = []
        for word in self.words:
            bottom = self.as_differential(word)
            for index in positions(self.tokens, word) if bottom and not bottom[0] else ():
                if self.at(index - 1) == "/":
                    found.extend(self.quotient(index - 1, word[1:]))
        return found

    def quotient(self, bar: int, variable: str) -> list[_Derivative]:
        left = "".join(self.tokens[max(0, bar - 4) : bar])
        if re.search(r"d\^?[2-9][A-Za-z]*$", left):
            raise _order_error()
        if self.at(bar - 1) == "d":
            enclosed = self.at(bar + 2) == "("
            index = bar + 2 + enclosed
            end = index + (4 if self.argument(index + 1) == variable else 1)
            if not is_word(self.at(index)) or (enclosed and self.at(end) != ")"):
                raise ParseError(f"d/d{variable} must be followed by an unknown alone; expand it")
            return [_Derivative(bar - 1, end + enclosed, "", self.at(index), variable)]
        start = bar - (4 if self.argument(bar - 3) == variable else 1)
        top = self.as_differential(self.at(start))
        return [_Derivative(start, bar + 2, *top, variable)] if top else []

    def independent(self, function: str, derivatives: list[_Derivative]) -> str:
        """The variable of ``y'``, where the equation does not state it."""
        known = {function, *self.values, *_USUAL_INDEPENDENT, "I", "sqrt"}
        words = self.words + [derivative.prefix for derivative in derivatives[:100]]
        used = {name for word in words for name in factors(word, known) or ATOM.findall(word)}
        usual = [
            name for name in _USUAL_INDEPENDENT if name != function and name not in self.values
        ]
        arguments = [self.argument(i + 1) for i in positions(self.tokens, function)[:100]]
        for name in [name for name in usual if name in used] + arguments:
            if name and name != function:
                return name
        if function == "x" and "y" in used and "y" not in self.values:
            raise ParseError("a system needs two equations: add y' = ..., or write dx/dy for x'")
        if not usual:
            raise ParseError(f"name the independent variable, as in d{function}/ds")
        return usual[0]


def _join_differentials(tokens: list[str], values: Collection[str]) -> list[str]:
    """Read ``d y`` as ``dy``, unless ``d`` can be a parameter."""
    if "d" not in tokens or "d" in values or "'" in tokens:
        return tokens
    joined = list(tokens)
    for index in positions(tokens, "d"):
        if index + 1 < len(tokens) and ATOM.fullmatch(tokens[index + 1]):
            joined[index : index + 2] = ["", "d" + tokens[index + 1]]
    return list(filter(None, joined))


def _ordered(names: list[str]) -> tuple[str, str]:
    """The order of typing, except for pairs such as x, y or x1, x2."""
    stems = {name.rstrip("0123456789") for name in names}
    first, second = sorted(names) if sorted(names) in _USUAL_PAIRS or len(stems) == 1 else names
    return first, second


def _count_error(names: list[str]) -> ParseError:
    return ParseError(
        f"an equation of the plane has two variables, but this one has {len(names)}: "
        f"{', '.join(names[:6])}; eliminate all but two"
    )


def _roles(scanner: _Scanner, derivatives: list[_Derivative]) -> tuple[tuple[str, str], str]:
    """The two variables, and the variable of differentiation."""
    functions = list(dict.fromkeys(derivative.function for derivative in derivatives))
    stated = list(dict.fromkeys(d.variable for d in derivatives if d.variable))
    if len(functions) > 2:
        raise _count_error(functions)
    if len(stated) > 1 or set(stated) & set(functions):
        raise ParseError(
            f"the derivatives are by {' and '.join(stated[:3])}; "
            "use one independent variable, which is not an unknown"
        )
    if len(functions) == 2:
        free = "t" in scanner.words and "t" not in (*functions, *scanner.values)
        return _ordered(functions), stated[0] if stated else "t" if free else TIME
    by = stated[0] if stated else scanner.independent(functions[0], derivatives)
    return (("x", "y") if (by, functions[0]) == ("y", "x") else (by, functions[0])), by


def _refuse_initial_conditions(scanner: _Scanner) -> None:
    for index in positions(scanner.tokens, "="):
        start = index - (5 if scanner.at(index - 4) == "'" else 4)
        is_value = scanner.at(index - 3) == "(" and is_number(scanner.at(index - 2))
        if is_value and is_word(scanner.at(start)) and scanner.at(start - 1) in ("", ","):
            condition = "".join(scanner.tokens[start:index])[:40]
            raise ParseError(f"remove the initial condition {condition}: all solutions are studied")


def _with_derivatives(scanner: _Scanner, derivatives: list[_Derivative]) -> Unknowns:
    variables, by = _roles(scanner, derivatives)
    functions = [name for name in variables if name != by]
    tokens = list(scanner.tokens)
    for word in scanner.words:
        if word.endswith(tuple(functions)) and not is_function(word) and by in scanner.words:
            for index in positions(scanner.tokens, word):
                if scanner.argument(index + 1) == by:
                    tokens[index + 1 : index + 4] = [""] * 3
    rewritten: list[str] = []
    done = 0
    for d in derivatives:
        if d.start < done:
            raise _order_error()
        rewritten += tokens[done : d.start]
        rewritten += [d.prefix, "(", differential(d.function), "/", differential(by), ")"]
        done = d.end
    rewritten += tokens[done:]
    return Unknowns(variables, None if by in variables else by, list(filter(None, rewritten)))


def _with_differentials(scanner: _Scanner) -> Unknowns:
    found = {word: parts for word in scanner.words if (parts := scanner.as_differential(word))}
    names = list(dict.fromkeys(name for _, name in found.values()))
    if not names:
        for word in filter(is_function, scanner.words):
            raise unknown_name_error(word, (), ())
        raise ParseError(
            "there is no derivative or differential in the input; write an equation such as "
            "y' = x + y, a system such as x' = y, y' = -x, or a form such as y dx - x dy"
        )
    time = "t" if len(names) == 3 and "t" in names else None
    if time:
        names.remove(time)
    if len(names) == 1:
        names.append("y" if names == ["x"] else "x")
    if len(names) > 2:
        raise _count_error(names)
    tokens: list[str] = []
    for token in scanner.tokens:
        if token in found:
            tokens += filter(None, (found[token][0], differential(found[token][1])))
        else:
            tokens.append(token)
    if "t" in names:
        names.sort(key=lambda name: name != "t")
    return Unknowns(_ordered(names), time, tokens)


def find_unknowns(tokens: list[str], values: Collection[str], products: bool) -> Unknowns:
    """Find the variables. Words may be products of names only if ``products`` is true."""
    scanner = _Scanner(
        _join_differentials(tokens, values) if products else tokens, values, products
    )
    _refuse_initial_conditions(scanner)
    derivatives = scanner.primes() + scanner.calls() + scanner.quotients()
    if derivatives:
        return _with_derivatives(scanner, sorted(derivatives, key=lambda d: d.start))
    return _with_differentials(scanner)

r"""
Reading a source, with values for some of its names, as rational functions.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from sage.all import PolynomialRing

from ..algebra.types import Polynomial, Ring
from ..errors import ParseError
from .expansion import Expansion
from .limits import Budget, check_degree, check_length, check_names, check_tokens
from .names import factors, function_error, is_function, unknown_name_error, with_parameter
from .symbolic import Writer, Written
from .syntax import Node, Parser, Power
from .tokens import is_word, positions, to_ascii, tokenize


class Source:
    """The tokens of the user's items and values, on their way to an :class:`Expansion`."""

    def __init__(self, items: Sequence[Any], values: Mapping[Any, Any] | None) -> None:
        if values is not None and not isinstance(values, Mapping):
            raise TypeError("values must be a dictionary, such as {'a': 2}")
        self.writer = Writer()
        self._length = 0
        self.is_text = any(map(_is_typed, items))
        self.tokens = tokenize(",".join([self._text(item) for item in items]))
        self.values = {to_ascii(str(key)).strip(): value for key, value in (values or {}).items()}

    def _text(self, item: Any) -> str:
        text = item if _is_typed(item) else self.writer.write(item)
        self._length += len(text)
        check_length(self._length)
        return text

    def resolve(
        self, tokens: list[str], variables: Sequence[str], parameters: bool, is_text: bool
    ) -> list[str]:
        """Replace each word by the names of which it is the product."""
        known = {*variables, *self.values, *self.writer.constants, "I", "sqrt"}
        words = [token for token in dict.fromkeys(tokens) if is_word(token) and token not in known]
        check_names(len(words) // 10)
        _check_exponents(tokens, variables)
        for letter in known & {"e", "E"} if is_text else ():
            for token in filter(re.compile(f"[0-9.]+{letter}[-+]").match, tokens):
                raise ParseError(f"{token[:20]} is ambiguous where {letter} is a name; add a *")
        products = {}
        for word in words:
            if is_text and (root := _printed_root(word)):
                products[word] = root
            elif "\u00b7" not in word:
                names = factors(word, known) if is_text else None
                if names is None and not parameters:
                    raise _name_error(word, tokens, known, variables)
                products[word] = names or _parameter(word, tokens, variables if is_text else ())
        if all(len(names) == 1 for names in products.values()):
            return tokens
        check_tokens(sum(len(products[token]) for token in tokens if token in products))
        return [name for token in tokens for name in products.get(token) or (token,)]

    def expansion(self, names: Sequence[str], tokens: list[str], powers: list[Power]) -> Expansion:
        """Prepare to expand trees of ``tokens`` in the generators ``names``."""
        for name in names:
            if name in self.values:
                raise ParseError(f"{name} is a variable, so it cannot have a value in values")
        used = dict.fromkeys(tokens)
        definitions: dict[str, Node] = {}
        inner: list[Power] = []
        for name in self.values:
            if name in used:
                parser = Parser(self._value_tokens(name, used))
                definitions[name] = parser.expression()
                inner += parser.powers
        if "I" in used and "I" not in names and "I" not in definitions:
            definitions["I"] = self._imaginary_unit(inner)
        if "_I_" in used:
            definitions["_I_"] = self._imaginary_unit(inner)
        budget = Budget(self._length)
        return Expansion(names, self.writer.constants, definitions, inner + powers, budget)

    @staticmethod
    def _imaginary_unit(powers: list[Power]) -> Power:
        powers.append(Power("-1", "0.5"))
        return powers[-1]

    def _value_tokens(self, name: str, used: dict[str, None]) -> list[str]:
        """The tokens of a value. Its ``I`` is the number, even where a variable has that name."""
        try:
            tokens = ["_I_" if t == "I" else t for t in tokenize(self._text(self.values[name]))]
        except TypeError:
            kind = type(self.values[name]).__name__
            raise TypeError(f"the value of {name} must be a number, not {kind}") from None
        tokens = [part for token in tokens for part in _printed_root(token) or [token]]
        for word in filter(is_word, tokens):
            if word == "_I_":
                used[word] = None
            elif word != "sqrt" and word not in self.writer.constants:
                raise ParseError(
                    f"the value of {name} must be an algebraic number, but it contains {word}"
                )
        return tokens


def _is_typed(item: Any) -> bool:
    return isinstance(item, str) and not isinstance(item, Written)


def _printed_root(word: str) -> list[str] | None:
    """The tokens of ``sqrt2`` or ``sqrtm3``, which is how quadratic fields print their generator."""
    root = re.fullmatch("sqrt(m?)([0-9]+)", word)
    return ["sqrt", "(", *"-" * len(root[1]), root[2], ")"] if root else None


def _check_exponents(tokens: list[str], variables: Sequence[str]) -> None:
    """Refuse ``x^5000`` at once, however long the text before it."""
    for i in positions(tokens[:-1], "^"):
        exponent = tokens[i + 1]
        is_large = len(exponent) > 3 and exponent.isdigit() and tokens[i - 1] in variables
        if is_large and tokens[i + 2 : i + 3] != ["^"]:
            check_degree(int(exponent.lstrip("0")[:9] or 0))


def _is_called(word: str, tokens: list[str]) -> bool:
    following = {"".join(tokens[i + 1 : i + 2]) for i in positions(tokens, word)}
    return following == {"("}


def _name_error(
    word: str, tokens: list[str], known: set[str], variables: Sequence[str]
) -> ParseError:
    error = unknown_name_error(word, known, variables)
    if str(error).startswith("unknown") and _is_called(word, tokens):
        return ParseError(f"{error}; if it is a function, it is not supported")
    return error


def _parameter(word: str, tokens: list[str], variables: Sequence[str]) -> list[str]:
    if word == "pi":
        raise ParseError("coefficients must be algebraic numbers, and pi is not")
    if is_function(word):
        raise function_error(word)
    if not word[0].isalpha():
        raise ParseError(f"the name {word} must start with a letter")
    return with_parameter(word, variables)


def user_ring(field: Any, names: Sequence[str]) -> Ring:
    """The multivariate ring in ``names``, whose order is that of the user."""
    for name in names:
        if not name[0].isalpha():
            raise ParseError(f"the name {name} must start with a letter")
    return PolynomialRing(field, len(names), list(names))


def in_ring(polynomial: Polynomial, ring: Ring) -> Polynomial:
    """Rename the generators of ``polynomial``, and drop unused ones at the end."""
    check_degree(polynomial.degree())
    count = ring.ngens()
    return ring({tuple(key)[:count]: c for key, c in polynomial.dict().items()})


def parse_expression(
    source: Any,
    variables: Iterable[Any] = (),
    values: Mapping[Any, Any] | None = None,
    parameters: bool = False,
) -> tuple[Polynomial, Polynomial]:
    r"""
    Return the numerator and the denominator of a rational function.

    INPUT:

    - ``source`` -- text, a symbolic expression, a polynomial, a fraction or a number
    - ``variables`` -- the names of the first generators of the ring
    - ``values`` -- (optional) a dictionary from names to algebraic numbers
    - ``parameters`` -- boolean (default: ``False``); whether any other name is a further
      generator rather than an error

    OUTPUT: two polynomials, not always coprime, in one multivariate ring over ``QQ`` or a number
    field. Its generators are ``variables``, then the parameters in sorted order. If there are
    none of either, it has the one generator ``x``.

    EXAMPLES::

        sage: from sage_foliations.parsing import parse_expression
        sage: parse_expression("0.5xy^2 + 1/x", ["x", "y"])
        (1/2*x^2*y^2 + 1, x)
        sage: parse_expression("b q1^3 + aq1q2^2", ["q1", "q2"], parameters=True)[0].parent()
        Multivariate Polynomial Ring in q1, q2, a, b over Rational Field
    """
    names = [str(variable) for variable in variables]
    text = Source([source], values)
    if "'" in text.tokens or "diff" in text.tokens or text.writer.functions:
        raise ParseError("expected an expression without derivatives or unknown functions")
    tokens = text.resolve(text.tokens, names, parameters, text.is_text)
    reserved = {*names, *text.values, *text.writer.constants, "sqrt", *["I"] * text.is_text}
    names += sorted(token for token in set(tokens) - reserved if is_word(token))
    check_names(len(names))
    parser = Parser(tokens)
    tree = parser.expression()
    expansion = text.expansion(names, tokens, parser.powers)
    numerator, denominator = expansion.expand(tree)
    ring = user_ring(expansion.field, names or ["x"])
    return in_ring(numerator, ring), in_ring(denominator, ring)

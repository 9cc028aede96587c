r"""
From tokens to a tree, by recursive descent.

::

    equation = sum ["=" sum]
    sum      = product {("+" | "-") product}
    product  = power {["*" | "/"] power}
    power    = {"+" | "-"} atom ["^" power]
    atom     = number | name | "(" sum ")" | "sqrt" atom

Sums and products are flat, so the depth of the tree is that of the parentheses. Nothing is
computed here: numbers and names stay strings.
"""

from __future__ import annotations

from typing import Union

from ..errors import ParseError
from .limits import check_nesting
from .tokens import CLOSING, is_number, near

_ENDS = frozenset(["+", "-", "=", ",", "", *CLOSING.values()])
_OPERATORS = _ENDS | {"*", "/", "^", "'"}


class Sum:
    """A sum of products."""

    __slots__ = ("terms",)

    def __init__(self, terms: list[Product]) -> None:
        self.terms = terms


class Power:
    """A power whose exponent is not a plain integer. It may turn out to be a root."""

    __slots__ = ("base", "exponent")

    def __init__(self, base: Node, exponent: Node) -> None:
        self.base = base
        self.exponent = exponent


Node = Union[str, Sum, Power]
Product = list[tuple[Node, int]]  #: factors with their exponents

_MINUS = ("-1", 1)
_HALF = "0.5"


class Parser:
    """Reads one list of tokens. Afterwards ``powers`` has each :class:`Power`, inner ones first."""

    def __init__(self, tokens: list[str]) -> None:
        self._tokens = [*tokens, "", ""]
        self._index = 0
        self.powers: list[Power] = []

    def expression(self) -> Sum:
        """Read the tokens as one expression."""
        tree = self._sum(0)
        if self._tokens[self._index]:
            raise self._error("give one expression")
        return tree

    def equations(self) -> list[Sum]:
        """Read the tokens as equations, and return the difference of the sides of each."""
        tokens = self._tokens
        trees = []
        while tokens[self._index]:
            if tokens[self._index] == ",":
                self._index += 1
                continue
            tree = self._sum(0)
            if tokens[self._index] == "=":
                self._index += 1
                tree = Sum([[(tree, 1)], [_MINUS, (self._sum(0), 1)]])
            if tokens[self._index] not in (",", ""):
                raise self._error("an equation has one =; put a comma between two equations")
            trees.append(tree)
        return trees

    def _error(self, advice: str) -> ParseError:
        token = self._tokens[self._index]
        if token in CLOSING.values() and advice.startswith(("an equation", "give one")):
            advice = "this parenthesis was never opened"
        before, after = self._tokens[self._index - 1], self._tokens[self._index + 1]
        if token == "," and is_number(before) and is_number(after):
            advice = "write decimals with a point, as in 0.25"
        what = f"unexpected {token[:20]!r}" if token else "the input ends"
        message = f"{what} {near(self._tokens, self._index)}: {advice}"
        return ParseError(message.replace("d\u00b7_", "dt").replace("d\u00b7", "d"))

    def _sum(self, depth: int) -> Sum:
        terms = [self._product(depth)]
        while self._tokens[self._index] in ("+", "-"):
            terms.append(self._product(depth))
        return Sum(terms)

    def _product(self, depth: int) -> Product:
        tokens = self._tokens
        factors: Product = []
        sign = 1
        while True:
            self._power(factors, sign, depth)
            token = tokens[self._index]
            if token in _ENDS:
                return factors
            if token == "*" or token == "/":
                self._index += 1
            else:
                self._check_juxtaposition(divided=sign < 0)
            sign = -1 if token == "/" else 1

    def _check_juxtaposition(self, divided: bool) -> None:
        tokens, index = self._tokens, self._index
        if is_number(tokens[index]) and tokens[index - 1] not in CLOSING.values():
            raise self._error("write * for a product or ^ for a power, and no space in a number")
        if not divided or any("\u00b7" in token for token in tokens[index : index + 2]):
            return
        top, bar, bottom = tokens[index - 3 : index]
        if not (is_number(top) and bar == "/" and is_number(bottom) and tokens[index - 4] != "^"):
            raise self._error("a/bc is ambiguous; write a/(b*c) or (a/b)*c")

    def _power(self, factors: Product, sign: int, depth: int) -> None:
        """Append a signed power to ``factors``, or its inverse if ``sign`` is -1."""
        tokens = self._tokens
        base: Node = tokens[self._index]
        while base == "+" or base == "-":
            if base == "-":
                factors.append(_MINUS)
            self._index += 1
            base = tokens[self._index]
        if base in _OPERATORS or base in CLOSING or base == "sqrt":
            base = self._atom(depth)
        else:
            self._index += 1
        if tokens[self._index] != "^":
            if sign > 0 and isinstance(base, Sum) and len(base.terms) == 1:
                factors += base.terms[0]
            else:
                factors.append((base, sign))
            return
        self._index += 1
        token = tokens[self._index]
        if token.isdigit() and len(token) < 10 and tokens[self._index + 1] != "^":
            self._index += 1
            factors.append((base, sign * int(token)))
            return
        check_nesting(depth + 1)
        exponent: Product = []
        self._power(exponent, 1, depth + (token not in CLOSING))
        self.powers.append(Power(base, Sum([exponent])))
        factors.append((self.powers[-1], sign))

    def _atom(self, depth: int) -> Node:
        token = self._tokens[self._index]
        if token in _OPERATORS:
            raise self._error("a number, a name or an opening parenthesis must come here")
        self._index += 1
        if token == "sqrt":
            check_nesting(depth + 1)
            inner = depth + (self._tokens[self._index] not in CLOSING)
            self.powers.append(Power(self._atom(inner), _HALF))
            return self.powers[-1]
        if token not in CLOSING:
            return token
        check_nesting(depth + 1)
        tree = self._sum(depth + 1)
        if self._tokens[self._index] != CLOSING[token]:
            raise self._error(f"close the parenthesis {token} with {CLOSING[token]}")
        self._index += 1
        return tree

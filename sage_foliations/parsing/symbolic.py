r"""
Sage's objects as text.

Symbolic expressions and polynomials are written out, so that they meet the same rules, limits
and messages as typed text. Numbers that are not rational are never printed: each is set aside
under a name of its own.
"""

from __future__ import annotations

import numbers
import operator
import re
from decimal import Decimal
from typing import Any

from sage.all import QQ, ZZ
from sage.rings.fraction_field_element import FractionFieldElement
from sage.rings.polynomial.multi_polynomial import MPolynomial
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.structure.element import RingElement
from sage.symbolic.expression import Expression
from sage.symbolic.function_factory import SymbolicFunction
from sage.symbolic.operators import FDerivativeOperator, add_vararg, mul_vararg

from ..errors import ParseError
from .limits import check_length, check_nesting, check_tokens
from .names import function_error


class Written(str):
    """The text of a symbolic equation, with what its writer set aside. It is read as symbolic."""

    constants: dict[str, Any]
    functions: dict[str, str]


def portable(item: Any) -> Any:
    """Return ``item``, or its text if it has an unknown function: Sage 9.5 cannot unpickle those."""
    if not isinstance(item, Expression):
        return item
    writer = Writer()
    text = Written(writer.write(item))
    text.constants, text.functions = writer.constants, writer.functions
    return text if writer.functions else item


class Writer:
    """Writes objects as text, and keeps the numbers set aside in ``constants``."""

    def __init__(self) -> None:
        self.constants: dict[str, Any] = {}
        self.functions: dict[str, str] = {}  #: the argument of each unknown function
        self._names: dict[Any, str] = {}
        self._nodes = 0

    def write(self, item: Any) -> str:
        """Return the text of a number, a polynomial, a fraction or a symbolic expression."""
        if isinstance(item, Written):
            self.functions.update(item.functions)
            return re.sub(r"\b_[0-9]+_", lambda name: self._number(item.constants[name[0]]), item)
        if isinstance(item, Expression):
            return self._symbolic(item, 0)
        if isinstance(item, FractionFieldElement):
            return f"({self.write(item.numerator())})/({self.write(item.denominator())})"
        if isinstance(item, (Polynomial, MPolynomial)):
            return self._polynomial(item)
        if isinstance(item, Decimal):
            return f"({item})"
        if isinstance(item, (RingElement, numbers.Number)) and not isinstance(item, bool):
            return self._number(item)
        raise TypeError(f"expected text or a symbolic expression, not {type(item).__name__}")

    def _number(self, number: Any) -> str:
        parent = number.parent() if isinstance(number, RingElement) else type(number)
        if parent in (int, ZZ, QQ):
            text = str(QQ(number))
            return text if text.isdigit() else f"({text})"
        key = (parent, number if isinstance(number, RingElement) else repr(number))
        name = self._names.setdefault(key, f"_{len(self._names)}_")
        self.constants[name] = number
        return name

    def _polynomial(self, polynomial: Any) -> str:
        names = polynomial.parent().variable_names()
        terms = []
        for key, coefficient in polynomial.dict().items():
            exponents = [key] if isinstance(polynomial, Polynomial) else key
            powers = [f"*{name}^{e}" for name, e in zip(names, exponents) if e]
            terms.append(self.write(coefficient) + "".join(powers))
        return f"({'+'.join(terms) or 0})"

    def _symbolic(self, expression: Any, depth: int) -> str:
        check_nesting(depth // 3)
        self._nodes += 1
        check_tokens(2 * self._nodes)
        head = expression.operator()
        if head is None:
            if expression.is_numeric():
                return self.write(expression.pyobject())
            if expression.is_symbol():
                return str(expression)
            raise ParseError(f"coefficients must be algebraic numbers, and {expression} is not")
        operands = expression.operands()
        if isinstance(head, FDerivativeOperator):
            name, variable = self._function(head.function(), operands)
            return f"diff({name}{f', {variable}' * len(head.parameter_set())})"
        if isinstance(head, SymbolicFunction):
            return self._function(head, operands)[0]
        sign = {add_vararg: "+", mul_vararg: "*", operator.pow: "^", operator.eq: "="}.get(head)
        if sign is None and expression.is_relational():
            raise ParseError("an inequality is not an equation; write ==")
        if sign is None:
            raise function_error(str(head))
        text = sign.join([self._operand(operand, sign, depth) for operand in operands])
        check_length(len(text))
        return text

    def _operand(self, operand: Any, sign: str, depth: int) -> str:
        text = self._symbolic(operand, depth + 1)
        head = operand.operator()
        enclose = (sign == "^" and head is not None) or (sign == "*" and head is add_vararg)
        return f"({text})" if enclose else text

    def _function(self, function: Any, arguments: list[Any]) -> tuple[str, str]:
        name = function.name()
        if not isinstance(function, SymbolicFunction):
            raise function_error(name)
        variable = str(arguments[0]) if len(arguments) == 1 and arguments[0].is_symbol() else None
        if variable is None or self.functions.setdefault(name, variable) != variable:
            raise ParseError(f"the unknown {name} must be a function of one variable alone")
        return name, variable

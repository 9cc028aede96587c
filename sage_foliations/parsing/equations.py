r"""
Reading a differential equation of the plane as a vector field.

Once denominators are cleared, one equation is `a\,dx + b\,dy = 0`, whose field is `(b, -a)`. A
system is two equations `a_i\,dx + b_i\,dy + c_i\,dt = 0`, solved by Cramer's rule.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from sage.all import QQ

from ..algebra.types import Polynomial
from ..errors import ParseError
from .arithmetic import Arithmetic
from .expressions import Source, in_ring, user_ring
from .names import function_error
from .syntax import Parser
from .tokens import CLOSING, is_number, positions
from .unknowns import Unknowns, find_unknowns


def parse_equation(
    source: Any, values: Mapping[Any, Any] | None = None
) -> tuple[Polynomial, Polynomial]:
    r"""
    Return the vector field `(P, Q)` of a differential equation, a system or a 1-form.

    INPUT:

    - ``source`` -- text or a symbolic equation, or a list or tuple of two for a system
    - ``values`` -- (optional) a dictionary from names to algebraic numbers

    OUTPUT: two polynomials in the user's variables, over ``QQ`` or a number field. Denominators
    are cleared, and a common factor stays. A polynomial system comes back as it was typed.

    EXAMPLES::

        sage: from sage_foliations.parsing import parse_equation
        sage: parse_equation("y' = (x + y)/(x - y)")
        (x - y, x + y)
        sage: parse_equation("u' = u(1 - av), v' = 0.2uv", values={"a": 3})
        (-3*u*v + u, 1/5*u*v)
        sage: y = function("y")(x)
        sage: parse_equation(x * diff(y, x) == y^2 - 1)
        (x, y^2 - 1)
    """
    return parse_system(source, values)[:2]


def parse_system(
    source: Any, values: Mapping[Any, Any] | None
) -> tuple[Polynomial, Polynomial, Polynomial]:
    """Return the result of :func:`parse_equation`, and the denominator of a system, or else 1."""
    text = Source(source if isinstance(source, (list, tuple)) else [source], values)
    unknowns = find_unknowns(_unpack(text.tokens), text.values, text.is_text)
    _check_functions(text, unknowns)
    tokens = text.resolve(unknowns.tokens, unknowns.variables, False, text.is_text)
    parser = Parser(tokens)
    trees = parser.equations()
    _check_count(len(trees), unknowns)
    names = [*unknowns.variables, *unknowns.differentials()]
    expansion = text.expansion(names, tokens, parser.powers)
    rows = [_coefficients(*expansion.expand(tree)) for tree in trees]
    if unknowns.time:
        P, Q, denominator = _solve(rows, expansion.arithmetic)
    else:
        P, Q, denominator = rows[0][1], -rows[0][0], rows[0][0].parent().one()
        if _is_backwards(P, is_form="'" not in text.tokens):
            P, Q = -P, -Q
    if not P and not Q:
        raise ParseError("the vector field is zero, so it defines no curves; check the equation")
    ring = user_ring(expansion.field, unknowns.variables)
    return in_ring(P, ring), in_ring(Q, ring), in_ring(denominator, ring)


def _is_backwards(P: Polynomial, is_form: bool) -> bool:
    """One equation has no direction of time. Choose the sign that a reader expects."""
    return bool((is_form or P.is_constant()) and P.lc() in QQ and QQ(P.lc()) < 0)


def _group(tokens: list[str]) -> list[list[str]] | None:
    """The items of ``[a, b]``, or ``None`` if the tokens are not one such group."""
    if len(tokens) < 2 or CLOSING.get(tokens[0]) != tokens[-1]:
        return None
    items: list[list[str]] = [[]]
    depth = 0
    for token in tokens[1:-1]:
        depth += (token in CLOSING) - (token in (")", "]", "}"))
        if depth < 0:
            return None
        if token == "," and not depth:
            items.append([])
        else:
            items[-1].append(token)
    return items


def _unpack(tokens: list[str]) -> list[str]:
    """Rewrite ``[x' = P, y' = Q]`` and ``(x', y') = (P, Q)`` as plain lists of equations."""
    if tokens[0] not in CLOSING or "=" not in tokens:
        return tokens
    if _group(tokens):
        return tokens[1:-1]
    middle = tokens.index("=")
    left, right = _group(tokens[:middle]), _group(tokens[middle + 1 :])
    if not left or not right or len(left) != len(right):
        return tokens
    return [token for a, b in zip(left, right) for token in (*a, "=", *b, ",")]


def _check_functions(text: Source, unknowns: Unknowns) -> None:
    """Only the unknowns may depend on the independent variable."""
    for name, argument in text.writer.functions.items():
        if name not in unknowns.variables:
            raise function_error(f"{name}({argument})")
        if argument not in (unknowns.time, *unknowns.variables):
            raise ParseError(f"{name} is a function of {argument}; use one independent variable")
    if unknowns.time in unknowns.tokens:
        raise ParseError(
            f"the system depends on {unknowns.time}, so it has three variables, and only two are "
            f"supported; if {unknowns.time} is a parameter, rename it"
        )


def _check_count(count: int, unknowns: Unknowns) -> None:
    if count == (2 if unknowns.time else 1):
        return
    tokens = ["", *unknowns.tokens, ""]
    if any(is_number(tokens[i - 1]) and is_number(tokens[i + 1]) for i in positions(tokens, ",")):
        raise ParseError("a comma separates equations; write decimals with a point, as in 0.25")
    if count == 1:
        raise ParseError(
            f"a system in {' and '.join(unknowns.variables)} needs two equations, with a comma "
            "between them"
        )
    raise ParseError(
        f"found {count} equations; give one equation, or a system of two with a derivative of "
        "each unknown, and pass parameters in values"
    )


def _coefficients(relation: Polynomial, denominator: Polynomial) -> list[Polynomial]:
    """The coefficients of the differentials, which are the generators after the first two."""
    ring = relation.parent()
    count = ring.ngens() - 2
    parts: dict[tuple[int, ...], dict[tuple[int, ...], Any]] = {}
    for key, coefficient in relation.dict().items():
        exponents = tuple(key)
        parts.setdefault(exponents[2:], {})[exponents[:2] + (0,) * count] = coefficient
    if not parts:
        raise ParseError("an equation simplifies to zero on both sides; check it")
    below = {tuple(key)[2:] for key in denominator.exponents()}
    common = [min(column) for column in zip(*parts, *below)]
    reduced = {tuple(e - c for e, c in zip(key, common)): part for key, part in parts.items()}
    degrees = {sum(key) for key in reduced}
    if degrees == {0}:
        raise ParseError("an equation has no derivative left in it; pass parameters in values")
    if degrees == {0, 1}:
        raise ParseError("a term has no differential; each term of a form needs one, as in y dx")
    if degrees != {1}:
        raise ParseError("the equation is not linear in the derivative; solve it for that first")
    units = [tuple(int(i == j) for j in range(count)) for i in range(count)]
    return [ring(reduced.get(unit, 0)) for unit in units]


def _solve(rows: list[list[Polynomial]], arithmetic: Arithmetic) -> tuple[Polynomial, ...]:
    """The numerators of `dx/dt` and `dy/dt`, and their common denominator."""
    (a, b, c), (d, e, f) = rows if rows[0][0] else reversed(rows)
    if a and e and not b and not d:
        first, second = arithmetic.fraction(-c, a), arithmetic.fraction(-f, e)
    else:
        times = arithmetic.times
        determinant = times(a, e) - times(b, d)
        if not determinant:
            raise ParseError("the two equations do not determine both derivatives; check them")
        first = arithmetic.fraction(times(b, f) - times(c, e), determinant)
        second = arithmetic.fraction(times(c, d) - times(a, f), determinant)
    return arithmetic.over_common_denominator(first, second)

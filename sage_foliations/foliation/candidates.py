r"""
Whether a function that a user proposes is a first integral.

A rational function, or a product of powers of such functions, is tested by exact arithmetic. For any
other expression `H`, one value of `v(H)` that ball arithmetic shows to be nonzero proves that it is
not, and Sage's simplification of `v(H)` to zero that it is.
"""

from __future__ import annotations

import operator
from contextlib import suppress
from typing import Any

from sage.all import CBF, QQ, SR
from sage.structure.element import parent
from sage.symbolic.operators import mul_vararg

from ..algebra.constants import common_field
from ..algebra.types import Expression, Ring
from ..errors import InputError, ParseError, UndecidedError
from ..forms.one_form import OneForm
from ..parsing.polynomials import generator_value, to_fractions
from .arguments import projective_order, with_function


def is_integral(form: OneForm, projective: Ring, function: Any) -> bool:
    """Return whether a rational function, or any symbolic expression, is a first integral."""
    symbolic = parent(function) is SR
    if symbolic and function.operator() in (mul_vararg, operator.pow):
        with suppress(InputError):
            return _is_integral_product(form, function)
    try:
        moved, f, g = with_function(form, projective, function)
    except ParseError:
        if not symbolic:
            raise
        return _is_symbolic_integral(form, _without_decimals(function))
    if projective_order(form, projective, function)[0]:
        raise InputError("a function on the projective plane is a quotient of forms of one degree")
    return moved.is_first_integral(f, g)


def _is_integral_product(form: OneForm, product: Expression) -> bool:
    """Test a product of powers by its logarithmic derivative, so that no power is expanded."""
    factors = product.operands() if product.operator() is mul_vararg else [product]
    powers = [f.operands() if f.operator() is operator.pow else [f, 1] for f in factors]
    entries = [form.P, form.Q, *(entry for power in powers for entry in power)]
    names = form.ring.variable_names()
    fractions = to_fractions(entries, 2, names, generator_value(form.field, names))
    ring = fractions[0][0].parent()
    P, Q, *functions = (ring.fraction_field()(f, g) for f, g in fractions)
    pairs = list(zip(functions[::2], functions[1::2]))
    variables = ring.gens()
    if any(not f or any(e.derivative(x) for x in variables) for f, e in pairs):
        raise InputError("this is not a product of constant powers")
    H_x, H_y = (sum(e * f.derivative(x) / f for f, e in pairs) for x in variables)
    return bool(H_x or H_y) and not P * H_x + Q * H_y


def _is_symbolic_integral(form: OneForm, function: Expression) -> bool:
    """Test an expression that is not rational: ``True`` by simplification, ``False`` by ball arithmetic."""
    if form.field is not QQ and form.field.coerce_embedding() is None:
        raise InputError(f"a symbolic function needs an embedding of {form.field} in CC")
    x, y = map(SR.var, form.ring.variable_names())
    unknown = set(function.variables()) - {x, y}
    if unknown:
        raise InputError(f"unknown name {min(map(str, unknown))}; the variables are {x}, {y}")
    partials = function.derivative(x), function.derivative(y)
    derivative = SR(form.P) * partials[0] + SR(form.Q) * partials[1]

    def is_nonzero(expression: Expression) -> bool:
        for k in range(3, 8):
            try:
                if CBF(expression.subs({x: QQ(k) / 11, y: QQ(k * k) / 67})).is_nonzero():
                    return True
            except (TypeError, ValueError, ArithmeticError):
                continue
        return False

    def is_zero(expression: Expression) -> bool:
        return expression.canonicalize_radical().simplify_full().is_trivial_zero()

    if is_nonzero(derivative):
        return False
    if any(map(is_nonzero, partials)) and is_zero(derivative):
        return True
    if all(map(is_zero, partials)):
        return False
    raise UndecidedError(f"could not decide whether {derivative} is zero")


def _without_decimals(expression: Expression) -> Expression:
    """Replace each floating-point number by the fraction that it spells."""
    if expression.is_numeric():
        number = expression.pyobject()
        inexact = isinstance(number, (float, complex)) or not expression.is_exact()
        return SR(common_field([number])[1][0]) if inexact else expression
    operands = expression.operands()
    replaced = [_without_decimals(operand) for operand in operands]
    unchanged = all(new is old for new, old in zip(replaced, operands))
    return expression if unchanged else expression.operator()(*replaced)

"""Curves, functions and matrices that users pass to the methods of a foliation."""

from __future__ import annotations

import operator
from contextlib import suppress
from typing import Any

from sage.all import CBF, QQ, SR, matrix
from sage.structure.element import parent
from sage.symbolic.operators import mul_vararg

from ..algebra.orbits import dehomogenize
from ..algebra.types import Expression, Matrix, Polynomial, Ring
from ..errors import InputError, ParseError, UndecidedError
from ..forms.one_form import OneForm
from .functions import to_fractions


def with_function(
    form: OneForm, projective: Ring, function: Any
) -> tuple[OneForm, Polynomial, Polynomial]:
    """
    Return the form, a numerator and a denominator in one affine ring.

    The function may have coefficients in a larger field. If it is not in the affine variables, it
    may be homogeneous in the projective ones, and is then read at `Z = 1`.
    """
    if parent(function) is form.ring:
        return form, function, form.ring.one()
    names = form.ring.variable_names()
    try:
        (P, _), (Q, _), (f, g) = to_fractions([form.P, form.Q, function], 2, names)
    except InputError as error:
        try:
            fraction = to_fractions([function], 3, projective.variable_names())[0]
        except InputError:
            raise error from None
        if not all(h.is_homogeneous() for h in fraction):
            raise InputError("a polynomial in three variables must be homogeneous") from None
        ring = form.ring.change_ring(fraction[0].base_ring())
        affine = [dehomogenize(h, 2, ring) for h in fraction]
        (P, _), (Q, _), (f, _), (g, _) = to_fractions([form.P, form.Q, *affine], 2, names)
    return (form if P.parent() is form.ring else OneForm(P, Q)), f, g


def projective_order(form: OneForm, projective: Ring, function: Any) -> tuple[int, int]:
    """Return the degree of a homogeneous function and its order along `Z = 0`; zeros for an affine one."""
    try:
        to_fractions([function], 2, form.ring.variable_names())
    except InputError:
        f, g = to_fractions([function], 3, projective.variable_names())[0]
        top, bottom = (min((e[2] for e in h.exponents()), default=0) for h in (f, g))
        return f.degree() - g.degree(), top - bottom
    return 0, 0


def with_matrix(form: OneForm, transformation: Any) -> tuple[OneForm, Matrix]:
    """Return the form and an invertible matrix of size three over one field."""
    try:
        rows = [list(row) for row in transformation]
    except TypeError:
        raise TypeError(f"expected a matrix, not {transformation!r}") from None
    if [len(row) for row in rows] == [2, 2]:
        rows = [[*rows[0], 0], [*rows[1], 0], [0, 0, 1]]
    if [len(row) for row in rows] != [3, 3, 3]:
        raise InputError(
            "the matrix must be 3 by 3, or 2 by 2 for a linear map of the affine plane"
        )
    entries = [form.P, form.Q, *(entry for row in rows for entry in row)]
    (P, _), (Q, _), *fractions = to_fractions(entries, 2, form.ring.variable_names())
    if any(h.degree() > 0 for fraction in fractions for h in fraction):
        raise InputError("the entries of the matrix must be numbers")
    square = matrix(
        P.base_ring(),
        3,
        [f.constant_coefficient() / g.constant_coefficient() for f, g in fractions],
    )
    if square.is_singular():
        raise InputError("the matrix is singular, so it is no change of coordinates")
    return OneForm(P, Q), square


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
        return _is_symbolic_integral(form, function)
    if projective_order(form, projective, function)[0]:
        raise InputError("a function on the projective plane is a quotient of forms of one degree")
    return moved.is_first_integral(f, g)


def _is_integral_product(form: OneForm, product: Expression) -> bool:
    """Test a product of powers by its logarithmic derivative, so that no power is expanded."""
    factors = product.operands() if product.operator() is mul_vararg else [product]
    powers = [f.operands() if f.operator() is operator.pow else [f, 1] for f in factors]
    entries = [form.P, form.Q, *(entry for power in powers for entry in power)]
    fractions = to_fractions(entries, 2, form.ring.variable_names())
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

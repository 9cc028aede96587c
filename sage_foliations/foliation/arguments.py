"""Curves, functions and matrices that users pass to the methods of a foliation."""

from __future__ import annotations

import operator
from typing import Any

from sage.all import SR, matrix
from sage.structure.element import MultiplicativeGroupElement, parent

from ..algebra.orbits import dehomogenize
from ..algebra.types import Matrix, Polynomial, Ring
from ..errors import InputError
from ..forms.one_form import OneForm
from ..parsing.polynomials import generator_value, taking_no_values, to_fractions


def _read(form: OneForm, entries: list[Any], ring: Ring) -> list[tuple[Polynomial, Polynomial]]:
    """Read in the variables of ``ring``; a text may name the generator of the form's field."""
    names = ring.variable_names()
    with taking_no_values():
        return to_fractions(entries, len(names), names, generator_value(form.field, names))


def left_minus_right(curve: Any) -> Any:
    """Return the polynomial of a curve that may be given as an equation."""
    if parent(curve) is SR and curve.operator() is operator.eq:
        return curve.lhs() - curve.rhs()
    sides = curve.replace("==", "=").split("=") if isinstance(curve, str) else []
    return "({}) - ({})".format(*sides) if len(sides) == 2 else curve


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
    try:
        (P, _), (Q, _), (f, g) = _read(form, [form.P, form.Q, function], form.ring)
    except InputError as error:
        try:
            fraction = _read(form, [function], projective)[0]
        except InputError:
            raise error from None
        if not all(h.is_homogeneous() for h in fraction):
            raise InputError("a polynomial in three variables must be homogeneous") from None
        ring = form.ring.change_ring(fraction[0].base_ring())
        affine = [dehomogenize(h, 2, ring) for h in fraction]
        (P, _), (Q, _), (f, _), (g, _) = _read(form, [form.P, form.Q, *affine], form.ring)
    return (form if P.parent() is form.ring else OneForm(P, Q)), f, g


def projective_order(form: OneForm, projective: Ring, function: Any) -> tuple[int, int]:
    """Return the degree of a homogeneous function and its order along `Z = 0`; zeros for an affine one."""
    try:
        _read(form, [function], form.ring)
    except InputError:
        f, g = _read(form, [function], projective)[0]
        top, bottom = (min((e[2] for e in h.exponents()), default=0) for h in (f, g))
        return f.degree() - g.degree(), top - bottom
    return 0, 0


def with_matrix(form: OneForm, transformation: Any) -> tuple[OneForm, Matrix]:
    """Return the form and an invertible matrix of size three over one field."""
    if isinstance(transformation, MultiplicativeGroupElement):
        transformation = transformation.matrix()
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
    (P, _), (Q, _), *fractions = _read(form, entries, form.ring)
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

"""The constructor of homogeneous potentials."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from ..errors import InputError
from .element import PotentialElement
from .parent import HomogeneousPotentials
from .reading import checked_degree, degree_of, read_cartesian, read_polar


def HomogeneousPotential(
    expr: Any = None,
    variables: Any = None,
    *,
    polar: Any = None,
    degree: int | None = None,
    values: Mapping[Any, Any] | None = None,
) -> PotentialElement:
    r"""
    Return the potential `V` of the Hamiltonian `(p_1^2 + p_2^2)/2 + V(q_1, q_2)`.

    INPUT:

    - ``expr`` -- text, a symbolic expression or a rational function, homogeneous in the two
      positions, with algebraic coefficients; the other names in it are parameters
    - ``variables`` -- the two positions (default: ``q1`` and ``q2``)
    - ``polar`` -- instead of ``expr``, the rational function `F(z)` with `V = r^k F(e^{i\theta})`
    - ``degree`` -- the degree `k`; needed with ``polar``, and for the zero potential
    - ``values`` -- a dictionary of values for some of the names

    OUTPUT: an element of :class:`HomogeneousPotentials`

    EXAMPLES::

        sage: from sage_foliations import HomogeneousPotential
        sage: V = HomogeneousPotential("q1^2 q2 + 2 q2^3"); V
        Homogeneous potential q1^2*q2 + 2*q2^3 of degree 3
        sage: V.decide_integrability().answer
        True
        sage: HomogeneousPotential("1/x + a/y", variables=("x", "y"))
        Homogeneous potential (x*a + y)/(x*y) of degree -1 with the parameter a
        sage: HomogeneousPotential(polar="z^2 + 1/z^2", degree=4)
        Homogeneous potential 2*q1^4 - 2*q2^4 of degree 4

    The potential must be homogeneous::

        sage: HomogeneousPotential("q1^2 + q2^3")
        Traceback (most recent call last):
        ...
        InputError: the potential is not homogeneous in q1 and q2: its numerator has terms of degrees 2 and 3
    """
    if (expr is None) == (polar is None):
        raise TypeError("give either an expression or polar=, and not both")
    k = None if degree is None else checked_degree(degree)
    if isinstance(expr, PotentialElement):
        if variables is None:
            variables = expr.variables()
        k, expr = expr.degree() if k is None else k, expr.rational_function()
    if polar is None:
        numerator, denominator = read_cartesian(expr, variables, values)
    elif k is None:
        raise InputError("a polar form does not determine the degree: pass degree=k")
    else:
        numerator, denominator = read_polar(polar, k, variables, values)
    k = degree_of(numerator, denominator) if k is None else k
    if k is None:
        raise InputError("the zero potential has every degree: pass degree=k")
    return HomogeneousPotentials(numerator.parent(), k)._from_fraction(numerator, denominator)

r"""
Algorithm 3 of Galindo and Monserrat: invariant curves among the rays of the cone of curves.

An *independent system of algebraic solutions* has one invariant curve for each dicritical divisor.
Their squares are not positive, and their classes and those of the invariant exceptional lines are
linearly independent. If there is an integral and the cone of curves is polyhedral, the components of
the fibres span a facet, so the curves of negative square hold such a system. They are listed until
it is complete, or until they span the cone.
"""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

from sage.all import QQ, matrix, prod

from ..algebra.fields import norm
from ..algebra.types import Number, Polynomial
from ..blowup.cone import CurveCone
from ..blowup.conjugates import inclusion_of
from ..blowup.divisor_class import DivisorClass
from ..forms.pencil_classes import PencilClasses, is_invariant_curve
from ..runtime import Budget, OutOfSteps
from ..verdict import Proof
from .fibre_class import decide_by_class


class Solutions(NamedTuple):
    """The independent invariant curves that were found, and why the search stopped."""

    curves: list[Polynomial]
    complete: bool  #: they are an independent system
    exhausted: bool  #: the whole cone of curves holds no more


def _with_conjugates(classes: PencilClasses, curve: Polynomial) -> Polynomial:
    """Return the union of the conjugates of a curve, over the base field."""
    ring = classes.configuration.ambient().ring
    if curve.parent() is ring:
        return curve
    inclusion = inclusion_of(ring.base_ring(), curve.base_ring())[0]
    return prod(factor for factor, _ in norm(curve, inclusion, ring).factor())


def _modulo_invariant_lines(classes: PencilClasses, divisor: DivisorClass) -> list[Number]:
    """Return the degree of a curve and the orders of its pull-back on the dicritical divisors."""
    configuration, orders = classes.configuration, divisor.multiplicities()
    for i in range(len(orders)):
        orders[i] += sum(orders[j] for j in configuration.proximate_points(i))
    numbers = (i for q in classes.reduction.dicritical_orbits() for i in configuration.indices(q))
    return [divisor.degree(), *(orders[i] for i in numbers)]


def search_solutions(classes: PencilClasses, budget: Budget) -> Solutions:
    r"""
    Run Algorithm 3, and add each curve that it meets to ``classes``.

    EXAMPLES::

        sage: from sage_foliations import Foliation
        sage: Foliation("x' = x, y' = 2y").independent_solutions()
        [Y, X]
    """
    wanted = sum(point.degree() for point in classes.reduction.dicritical_orbits())
    if not wanted:
        return Solutions([], True, False)
    if classes.form.degree() == 0:  # a pencil of lines has no curve of negative square
        return Solutions(classes.lattice.divisor(1, [1]).sections()[:1], True, False)
    curves: list[Polynomial] = []
    rows: list[list[Number]] = []
    try:
        for equation, divisor in CurveCone(classes.configuration, budget).search():
            orbit = _with_conjugates(classes, equation)
            classes.add(orbit)
            row = _modulo_invariant_lines(classes, divisor)
            if is_invariant_curve(classes.form, orbit) and matrix(QQ, [*rows, row]).rank() > len(
                rows
            ):
                curves.append(equation)
                rows.append(row)
            if len(curves) == wanted:
                return Solutions(curves, True, False)
    except OutOfSteps:
        return Solutions(curves, False, False)
    return Solutions(curves, False, True)


def termination(classes: PencilClasses) -> str:
    """Return a sentence on whether Algorithm 3 is proved to end on this configuration."""
    if classes.configuration.cardinality() < 9:
        reason = "has fewer than nine points, and so is P-sufficient"
    elif classes.configuration.is_p_sufficient():
        reason = "is P-sufficient"
    else:
        return "The cone of curves is not known to be polyhedral, so its search need not end. "
    return (
        f"The dicritical configuration {reason}: the cone of curves is polyhedral, and its search "
        "is proved to end. "
    )


def decide_by_cone(classes: PencilClasses, max_degree: int, budget: Budget) -> Proof | None:
    """Run Algorithm 3 within ``budget``, and then Algorithm 2 on whatever it has found."""
    solutions = search_solutions(classes, budget)
    lead = ""
    if solutions.complete and solutions.curves:
        degrees = [curve.degree() for curve in solutions.curves]
        lead = (
            f"The search gives an independent system of algebraic solutions, of degrees {degrees}. "
        )
    elif solutions.exhausted:
        lead = "The whole cone holds no independent system of algebraic solutions. "
    proof = decide_by_class(classes, max_degree, "cone", lead)
    return proof and replace(proof, explanation=termination(classes) + proof.explanation)

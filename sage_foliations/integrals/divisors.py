r"""
Algorithm 1 of Galindo and Monserrat: try each class that the pencil could have, degree by degree.

The complete linear series of the class of a primitive pencil is that pencil. So it suffices to list
the classes that satisfy the conditions of :mod:`sage_foliations.forms.pencil_classes`, and to test
those with exactly two sections. The first pencil that is found has the least degree, and is primitive.
"""

from __future__ import annotations

from ..algebra.encoding import encode_polynomial
from ..algebra.types import Json, Polynomial
from ..blowup.divisor_class import DivisorClass
from ..forms.pencil_classes import PencilClasses
from ..forms.pencil_rays import shown
from ..runtime import Budget, OutOfSteps, record_partial, track
from ..verdict import Proof
from .first_integral import FirstIntegral


def curve_evidence(classes: PencilClasses) -> dict[str, Json]:
    """Return the curves that a proof relies on, encoded."""
    return {"curves": [encode_polynomial(f) for f in [*classes.invariant, *classes.transversal]]}


def pencil_proof(
    method: str, divisor: DivisorClass, pencil: tuple[Polynomial, Polynomial], lead: str
) -> Proof:
    """Return the proof that the two sections of a class give a primitive integral."""
    explanation = (
        f"{lead} The class {shown(divisor)} has exactly two sections f and g, and v(f) g = f v(g) "
        "for the vector field v. The integral f/g is primitive, since a pencil that is composed "
        "with another has more sections in its class."
    )
    integral = FirstIntegral(zip(pencil, (1, -1)))
    return Proof(method, True, explanation, {}, integral, int(divisor.degree()) - 1)


def search_divisors(classes: PencilClasses, max_degree: int, budget: Budget) -> Proof:
    r"""
    Find the primitive integral, or exclude as many degrees up to ``max_degree`` as ``budget`` allows.

    EXAMPLES::

        sage: from sage_foliations import Foliation
        sage: Foliation("x' = 2x, y' = -3y").decide_first_integral(algorithm="divisors").witness
        x^3*y^2
    """
    tried, best = 0, _exclusion(classes, 0, 0)
    try:
        for degree in track(range(1, max_degree + 1), "degrees"):
            for divisor in classes.of_degree(degree, budget=budget):
                tried += 1
                budget.spend(300 + degree**2 * (degree + classes.lattice.rank()))
                pencil = classes.pencil(divisor)
                if pencil is not None:
                    lead = (
                        f"Candidate number {tried} for the class of the pencil has degree {degree}."
                    )
                    return pencil_proof("divisors", divisor, pencil, lead)
            best = _exclusion(classes, degree, tried)
            record_partial(best)
    except OutOfSteps:
        pass
    return best


def _exclusion(classes: PencilClasses, degree: int, tried: int) -> Proof:
    explanation = (
        f"The dicritical configuration has {classes.configuration.cardinality()} points. Of the "
        f"classes of degree {degree} or less, {tried} satisfy the numerical conditions on a pencil "
        "of leaves, and the sections of none give a first integral. Nothing is proved about higher "
        "degrees."
    )
    evidence = {**curve_evidence(classes), "degree": degree}
    return Proof("divisors", None, explanation, evidence, None, degree)

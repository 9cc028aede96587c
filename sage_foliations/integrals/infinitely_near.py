r"""
Obstructions to a rational first integral at infinitely near points, and at resonant ones.

An integral stays rational after blow-ups, so the linear part at an infinitely near point obeys the
same conditions as in the plane. Only the points with a nilpotent linear part need to be blown up in
search of a violation. Any other point that passes is a saddle or a node, and all that could go wrong
above it shows in its resonant coefficients, without the long chain of blow-ups.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import islice

from sage.all import PolynomialRing

from ..algebra.encoding import encode_prime
from ..blowup.encoding import encode_point
from ..blowup.points import Point
from ..forms.linear_obstruction import linear_defect
from ..forms.resonances import MAX_NODE_ORDER, resonance, resonance_order
from ..forms.singular_points import SingularPoint, describe_point
from ..forms.singularity import Singularity, singularities
from ..verdict import Proof

#: The budget of the walk: the number of points, and the size of an orbit whose field is built.
_MAX_POINTS, _MAX_ORBIT = 2000, 24
_CHART_COORDINATES = {0: "(Y/X, Z/X)", 1: "(X/Y, Z/Y)"}


def nilpotent_walk(points: Iterable[SingularPoint]) -> Iterator[Singularity]:
    """Yield the small orbits among ``points`` and above those with a nilpotent linear part."""

    def follow(met: Singularity) -> bool:
        return met.degree() <= _MAX_ORBIT and not any(met._trace_and_determinant())

    walk = singularities(sorted(points, key=SingularPoint.degree), follow)
    return (met for met in islice(walk, _MAX_POINTS) if met.degree() <= _MAX_ORBIT)


def _place(singularity: Singularity) -> str:
    """Return the start of a sentence that tells a reader how to get to the point."""
    point = singularity.point
    proper = describe_point(singularity._proper._orbit) + "," * (point.root.degree() > 1)
    if point.parent is None:
        return f"At the singular point {proper}"
    times = "once" if point.depth == 1 else f"{point.depth} times"
    return (
        f"Blow up the singular point {proper} {times}: {_substitution(singularity, point)}. "
        "Divide the form by the common factor of its coefficients. At u = v = 0"
    )


def _substitution(singularity: Singularity, point: Point) -> str:
    field = point.field()
    if point.depth > 40:
        return "the certificate lists the directions that lead to local coordinates (u, v)"
    names = _CHART_COORDINATES.get(point.chart, str(singularity._form.ring.gens()))
    text = f"put {names} = {point.push_down(*PolynomialRing(field, 'u, v').gens())}"
    if point.degree() > point.root.degree():
        text += f", where now {field.polynomial().change_variable_name(field.variable_name())} = 0"
    return text


def linear_obstruction(singularity: Singularity) -> Proof | None:
    r"""
    Return the proof that the linear part at a point rules out an integral, if it does.

    EXAMPLES::

        sage: from sage_foliations import Foliation
        sage: print(Foliation("y' = y^2 - x").decide_first_integral().explain())
        Blow up the singular point (1 : 0 : 0) 2 times: put (Y/X, Z/X) = (u, u^2*v + u^2)...
    """
    if singularity.ratio() not in (None, 1):
        return None
    defect = linear_defect(*singularity._linear_part)
    if defect is None:
        return None
    explanation = f"{_place(singularity)} the linear part {defect}"
    evidence = {"point": encode_point(singularity.point)}
    return Proof("infinitely near point", False, explanation, evidence)


def resonant_obstruction(
    singularity: Singularity, saddle_order: int, node_order: int
) -> Proof | None:
    r"""
    Return the proof that a saddle or a node is not linearizable, if that shows by the given order.

    EXAMPLES::

        sage: from sage_foliations import Foliation
        sage: Foliation("x' = 3x y^2 + 2x^2, y' = x + 3x y - 3y^3").decide_first_integral().method
        'resonance'
    """
    ratio = singularity.ratio()
    first = None if ratio is None else resonance_order(ratio)
    if ratio is None or first is None:
        return None
    order = saddle_order if ratio < 0 else min(node_order, first, MAX_NODE_ORDER)
    if first > order:
        return None
    found = resonance(singularity.germ(), ratio, order)
    if found is None:
        return None
    term = f"saddle quantity number {found.number}" if ratio < 0 else "resonant coefficient"
    explanation = (
        f"{_place(singularity)} the eigenvalues have the ratio {ratio}. The {term}, from the terms "
        f"of degree up to {found.number * first + int(ratio < 0)}, is not zero: modulo "
        f"{found.prime.p} it is {found.residue}. So the point is not linearizable, even formally. "
        "With a rational first integral it would be."
    )
    evidence = {
        "point": encode_point(singularity.point),
        "prime": encode_prime(found.prime),
        "order": found.number * first,
    }
    return Proof("resonance", False, explanation, evidence)

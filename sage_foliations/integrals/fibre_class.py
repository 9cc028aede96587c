r"""
Algorithm 2 of Galindo and Monserrat: decide from the ray on which the class of the pencil must lie.

An independent system of algebraic solutions fixes that ray, whose primitive class is `T`. Often
fewer curves do, or none, because the class is also Galois-invariant and orthogonal to the normal
class. The pencil has the class `kT` for the least `k` with two sections. Any section of a multiple
of `T` would lie in fibres: so it either rules the ray out, or is a new invariant curve, which may
help to bound `k`.
"""

from __future__ import annotations

from itertools import count, islice

from sage.all import divisors

from ..algebra.types import Json, Polynomial
from ..blowup.divisor_class import DivisorClass
from ..forms.pencil_classes import PencilClasses, is_invariant_curve
from ..forms.pencil_rays import Multiple, multiple, named, possible_rays, shown
from ..verdict import Proof
from .divisors import curve_evidence, pencil_proof
from .p_curvature import exclude_by_curvature

#: Above this degree, a bounded multiple is first tested by the `p`-curvature.
_SECTION_DEGREE = 12
#: The largest degree that the `p`-curvature is asked to exclude.
MAX_CURVATURE_DEGREE = 60_000


def nested_evidence(proof: Proof) -> Json:
    """Return a proof that excludes degrees as a part of another proof."""
    return {**proof.evidence, "method": proof.method}


def _listed(curves: list[Polynomial]) -> str:
    names = map(named, curves[:12])
    return ", ".join(names) + (f" and {len(curves) - 12} more" if len(curves) > 12 else "")


def _conditions(classes: PencilClasses) -> str:
    """Return the conditions on the class of the pencil, with the numbers of this foliation."""
    points = classes.configuration.cardinality()
    lines = sum(point.degree() for point in classes.reduction.dicritical_orbits())
    text = (
        f"Blow up the {points} dicritical points, of which {lines} give dicritical divisors. The "
        "class D of a pencil of leaves is Galois-invariant, with D^2 = 0. It is orthogonal to the "
        f"invariant exceptional lines and to N = {shown(classes.reduction.normal_class(True))}"
    )
    if classes.invariant:
        text += f", and to the invariant curves {_listed(list(classes.invariant))}"
    text += ". It meets the dicritical divisors positively"
    if classes.transversal:
        text += f", and so the curves {_listed(list(classes.transversal))}, which are not invariant"
    return text + "."


def _few_points(classes: PencilClasses) -> str | None:
    """Return the direct argument for a foliation with at most one dicritical point and no integral."""
    points = classes.configuration.cardinality()
    if not points:
        return (
            f"The reduction blows up {classes.reduction.configuration().cardinality()} points, and "
            "all the exceptional lines are invariant. So only finitely many leaves pass through any "
            "point. But all the curves of a pencil would pass through a base point."
        )
    if points == 1 and classes.form.degree() > 0:
        orbit = classes.configuration.orbits()[0]
        where = classes.configuration.ambient().from_chart(orbit.coordinates(), orbit.chart)
        return (
            f"The only dicritical point is ({' : '.join(map(str, where))}). A primitive pencil with "
            "a single base point, infinitely near ones counted, consists of the lines through it. "
            f"That foliation has degree 0, and this one has degree {classes.form.degree()}."
        )
    return None


def _add_sections(classes: PencilClasses, sections: list[Polynomial]) -> bool:
    """Learn from sections that are not a pencil of leaves. Return whether a curve was new."""
    known = len(classes.invariant) + len(classes.transversal)
    members = list(sections)
    if len(sections) > 1:  # by Darboux's theorem, few members of another pencil are invariant
        members += [sections[0] + c * sections[1] for c in range(1, classes.form.degree() ** 2 + 9)]
    transversal = (f for f in members if not is_invariant_curve(classes.form, f))
    for curve in [*islice(transversal, 1)] or [
        factor for f in sections for factor, _ in f.factor()
    ]:
        classes.add(curve)
    return len(classes.invariant) + len(classes.transversal) > known


def _search_ray(
    classes: PencilClasses, ray: DivisorClass, bound: Multiple | None, max_degree: int
) -> tuple[DivisorClass, tuple[Polynomial, Polynomial]] | bool:
    """Return the class of the pencil with its generators, or else whether a curve was learnt."""
    for k in count(1) if bound is None else divisors(bound.bound):
        divisor = ray * k
        if divisor.degree() > max_degree:
            break
        sections = divisor.sections()
        pencil = classes.as_pencil(sections)
        if pencil is not None:
            return divisor, pencil
        if _add_sections(classes, sections):
            return True
    return False


def decide_by_class(
    classes: PencilClasses, max_degree: int, method: str = "lattice", lead: str = ""
) -> Proof | None:
    r"""
    Decide from the curves in ``classes``, to which more may be added, or return ``None``.

    Sections are computed up to ``max_degree``. The explanation starts with ``lead``.

    EXAMPLES::

        sage: from sage_foliations import Foliation
        sage: from sage_foliations.forms.pencil_classes import PencilClasses
        sage: from sage_foliations.integrals.fibre_class import decide_by_class
        sage: decide_by_class(PencilClasses(Foliation("y' = y").reduction()), 10).answer
        False
    """
    direct = _few_points(classes)
    if direct is not None:
        return Proof(method, False, lead + direct, curve_evidence(classes))
    rays = possible_rays(classes)
    if rays is None:
        return None
    text = f"{lead}{_conditions(classes)} {rays.reason}"
    exclusions, settled = [], True
    for ray in rays.classes:
        bound = multiple(classes, ray)
        text += (
            f" It may be that D = kT for T = {shown(ray)}. {bound.reason if bound else ''}".rstrip()
        )
        degree = int(bound.bound * ray.degree()) if bound else 0
        if _SECTION_DEGREE < degree <= MAX_CURVATURE_DEGREE:
            curved = exclude_by_curvature(classes.form, degree, 3)
            if curved is not None:
                exclusions.append(nested_evidence(curved))
                text += f" So D has degree at most {degree}. {excluding(curved)}"
                continue
        found = _search_ray(classes, ray, bound, max_degree)
        if found is True:
            return decide_by_class(classes, max_degree, method, lead)
        if found:
            return pencil_proof(method, *found, text)
        if bound and degree <= max_degree and (ray * bound.bound).h0() < 2:
            text += f" But for k = {bound.bound} the class has fewer than two sections."
        else:
            settled = False
    evidence = {**curve_evidence(classes), "exclusions": exclusions}
    return Proof(method, False, text, evidence) if settled else None


def what_remains(classes: PencilClasses) -> str:
    """Return a sentence on the degrees that a pencil may still have, if the lattice restricts them."""
    rays = possible_rays(classes)
    if rays is None or not rays.classes:
        return ""
    bounds = [multiple(classes, ray) for ray in rays.classes]
    degrees = (
        f"at most {bound.bound * ray.degree()}" if bound else f"a multiple of {ray.degree()}"
        for ray, bound in zip(rays.classes, bounds)
    )
    return f" The degree of a primitive integral would be {' or '.join(degrees)}; see max_degree."


def excluding(proof: Proof) -> str:
    """Return the explanation of a proof that excludes degrees, as a step of a longer argument."""
    return proof.explanation.removesuffix(" Nothing is proved about higher degrees.")

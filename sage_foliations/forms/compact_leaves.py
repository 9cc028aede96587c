r"""
Invariant curves whose strict transforms meet no singular point.

Such a curve is a compact leaf of the reduced foliation. Its class `D` has `D^2 = 0` by the
Camacho-Sad formula, and is orthogonal to the normal class and to every invariant curve. Two compact
leaves are disjoint, so by the Hodge index theorem their classes are proportional. Hence `D` is
Galois-invariant, and it is one of finitely many classes of each degree. These are the candidates for
a pencil of leaves, except that `D` may miss a dicritical divisor.

An irreducible curve of square zero moves in a pencil at most. If `D` has one section, that is the
only candidate. If it has two, `f` and `g`, then either `f/g` is a first integral, or every invariant
member divides `g\,v(f) - f\,v(g)`.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from ..algebra.orbits import dehomogenize
from ..algebra.types import Polynomial
from ..runtime import Budget
from .one_form import OneForm
from .pencil_classes import PencilClasses

#: The cost of the sections of one class, in steps of the enumeration.
_SECTION_STEPS = 100
#: The default budget for the enumeration of classes.
CLASS_STEPS = 200_000


class Pencil(NamedTuple):
    """The numerator and the denominator of a first integral."""

    numerator: Polynomial
    denominator: Polynomial


def invariant_factors(form: OneForm, f: Polynomial) -> list[Polynomial]:
    """Return the irreducible factors over `K` of a nonzero polynomial that are invariant."""
    common = f.gcd(form.derivative(f))
    factors = (g for g, _ in common.factor()) if common.degree() > 0 else ()
    return [g for g in factors if form.cofactor(g) is not None]


def compact_leaves(
    classes: PencilClasses, degree: int, budget: Budget
) -> Iterator[Polynomial | Pencil]:
    """
    Yield invariant polynomials, among which are all affine compact leaves of exactly this degree.

    They are irreducible over `K`. Where there are infinitely many, their :class:`Pencil` is yielded.

    EXAMPLES::

        sage: from sage_foliations import Foliation
        sage: from sage_foliations.runtime import Budget
        sage: from sage_foliations.forms.compact_leaves import compact_leaves
        sage: from sage_foliations.forms.pencil_classes import PencilClasses
        sage: classes = PencilClasses(Foliation("x' = x, y' = 2y").reduction())
        sage: list(compact_leaves(classes, 2, Budget(1000)))
        [Pencil(numerator=x^2, denominator=y)]
    """
    form = classes.form
    for divisor in classes.of_degree(degree, 0, budget):
        budget.spend(_SECTION_STEPS)
        sections = [dehomogenize(section, 2, form.ring) for section in divisor.sections()]
        if len(sections) == 1:
            yield from invariant_factors(form, sections[0])
        elif len(sections) == 2:
            f, g = sections
            tangency = g * form.derivative(f) - f * form.derivative(g)
            yield from invariant_factors(form, tangency) if tangency else [Pencil(f, g)]

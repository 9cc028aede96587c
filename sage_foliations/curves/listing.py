"""The list of invariant curves: proved complete, or as far as a small effort goes."""

from __future__ import annotations

from contextlib import suppress

from sage.all import gcd

from ..algebra.orbits import as_polynomial_in_y
from ..errors import UndecidedError
from ..forms.one_form import OneForm, per_form
from ..forms.undetermined_coefficients import affordable_degree
from ..runtime import isolated, record_partial
from .curve import CurveList, InvariantCurve, in_order
from .groebner import groebner_curves
from .lifting import curves_of
from .separatrix_search import Effort, SeparatrixSearch

_SMALL_EFFORT = Effort(points=300, primes=40, steps=2000)
#: Past this degree of the foliation, its singular points are too costly for a small effort.
_SMALL_FOLIATION = 12


@per_form
def evident_curves(form: OneForm) -> tuple[InvariantCurve, ...]:
    """Return the invariant lines that are parallel to an axis. They need no singular point."""
    x, y = form.ring.gens()
    curves = []
    for component, variable in ((form.P, x), (form.Q(y, x), y)):
        content = gcd(as_polynomial_in_y(form.ring(component)).coefficients())
        if component and content.degree() > 0:
            curves += curves_of(form, content(variable))
    return in_order(curves)


def by_separatrices(form: OneForm, max_degree: int, report: bool = False) -> CurveList:
    """Return the complete list by separatrices. With ``report``, the curves are partial results."""
    search = SeparatrixSearch(form, max_degree)
    try:
        for _ in search.steps():
            if report:
                record_partial(search.result().curves)
    except UndecidedError as error:
        evident = evident_curves(form)
        message = f"the list of curves up to degree {max_degree} is not proved complete: {error}"
        raise UndecidedError(message, found=in_order([*search.curves, *evident])) from None
    return search.result()


def by_groebner(form: OneForm, max_degree: int) -> CurveList:
    """Return the complete list by Gröbner bases, within their budget."""
    degree = min(max_degree, affordable_degree(form))
    found = isolated(lambda: groebner_curves(form, degree))
    if degree < max_degree and found.pencil is None:
        message = f"Gröbner bases are past their work budget for curves of degree {degree + 1}"
        raise UndecidedError(message, found=found.curves)
    return found


def invariant_curves(form: OneForm, max_degree: int, report: bool = False) -> CurveList:
    r"""
    Return all affine invariant curves up to a degree, or raise ``UndecidedError`` with some of them.

    EXAMPLES::

        sage: from sage_foliations.curves import invariant_curves
        sage: from sage_foliations.forms.one_form import OneForm
        sage: R.<x, y> = QQ[]
        sage: [c.polynomial for c in invariant_curves(OneForm(x - x*y, x*y - y), 10).curves]
        [x, y]
    """
    try:
        return by_separatrices(form, max_degree, report)
    except UndecidedError:
        if max_degree > affordable_degree(form):
            raise
    return by_groebner(form, max_degree)


def small_curves(form: OneForm, max_degree: int = 4) -> CurveList:
    """Return the curves that a small effort finds. Some, and the pencil, may be missing."""
    key = small_curves, max_degree
    if key not in form.memo:
        search = SeparatrixSearch(form, max_degree, _SMALL_EFFORT)
        evident: tuple[InvariantCurve, ...] = ()
        with suppress(UndecidedError):
            if form.degree() <= _SMALL_FOLIATION:
                for _ in search.steps():
                    pass
        if search.settled < max_degree:
            with suppress(UndecidedError):
                evident = evident_curves(form)
        form.memo[key] = CurveList(in_order([*search.result().curves, *evident]), search.pencil)
    return form.memo[key]

r"""
Invariant curves for Darboux's method, the cheapest first.

Most equations of the textbooks show their curves. Those of separable, linear and Bernoulli equations
are parallel to an axis. An equation with an affine symmetry, such as a homogeneous one, has a polynomial
`V` with cofactor `\operatorname{div} v`, which linear algebra finds. The general search comes after.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import chain

from ..algebra.hermite_pade import monomial_count
from ..algebra.relations import monomials
from ..algebra.types import Polynomial
from ..curves import InvariantCurve, curves_of, small_curves
from ..curves.curve import in_order
from ..curves.listing import evident_curves
from ..forms.one_form import OneForm, per_form
from .cofactor_relations import CofactorSystem, is_affordable, with_cofactor
from .rational_solutions import rational_solutions
from .riccati_equation import riccati_equation

#: By default, invariant curves are sought up to this degree.
DEFAULT_DEGREE = 12
#: The default search goes on to this degree where it has found two curves or more, unless
#: the equation is Riccati's, whose curves of high degree have their own search.
_EXTENDED_DEGREE = 20
#: The degree of the first general search.
SMALL_DEGREE = 4
#: The largest degree of `V` that is sought among all polynomials.
_MAX_INVERSE_FACTOR = 40


def _inverse_factors(form: OneForm) -> list[Polynomial]:
    """Return some polynomials `V` for which `1/V` is an integrating factor."""
    x, y = form.ring.gens()
    degree = max(form.affine_degree() + 1, 6)
    if degree <= _MAX_INVERSE_FACTOR and is_affordable(form, monomial_count(degree)):
        return with_cofactor(form, form.divergence(), monomials(form.ring, degree))[:2]
    if not is_affordable(form, 3 * (form.P.number_of_terms() + form.Q.number_of_terms())):
        return []
    affine = [g * f for f in (form.P, form.Q) for g in (form.ring.one(), x, y)]
    return [V for V in with_cofactor(form, form.divergence(), affine) if V][:2]


@per_form
def cheap_curves(form: OneForm) -> tuple[InvariantCurve, ...]:
    """Return the invariant lines parallel to an axis, and the factors of the polynomials `V`."""
    factors = (curves_of(form, V) for V in _inverse_factors(form) if V.degree() > 0)
    return in_order(chain(evident_curves(form), *factors))


def systems(
    form: OneForm, search_degree: int, max_degree: int | None = None
) -> Iterator[CofactorSystem]:
    """
    Yield the cofactors of more and more curves, as long as new ones appear.

    The search goes up to ``search_degree``. No curve above ``max_degree`` is used, even if evident.
    """
    known: dict[Polynomial, InvariantCurve] = {}

    def stages() -> Iterator[Iterable[InvariantCurve]]:
        yield cheap_curves(form)
        yield small_curves(form, min(SMALL_DEGREE, search_degree)).curves
        if search_degree > SMALL_DEGREE:
            yield rational_solutions(form)
            yield small_curves(form, search_degree).curves
            if max_degree is None and len(known) > 1 and riccati_equation(form) is None:
                yield small_curves(form, _EXTENDED_DEGREE).curves

    for stage, found in enumerate(stages()):
        before = len(known)
        known.update({c.polynomial: c for c in found if c.degree() <= (max_degree or c.degree())})
        if len(known) > before or not stage:
            yield CofactorSystem(form, in_order(known.values()))

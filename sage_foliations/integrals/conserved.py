r"""
The search for a conserved quantity: rational, else Darboux, else by a quadrature.

By Singer's theorem, a Liouvillian first integral exists exactly if an integrating factor of Darboux
type does. No bound is known on the degrees of its curves, so a search that fails proves nothing.

A rational integral of degree below `p` makes the `p`-curvature vanish, and so does a product of any
degree, since `dH/H` survives modulo `p`. Where it does not vanish, the rational decision is skipped.
"""

from __future__ import annotations

from ..forms.one_form import OneForm
from ..runtime import track
from .cofactor_relations import Solutions, ladder, solve_fully
from .curve_supply import DEFAULT_DEGREE, systems
from .darboux_function import DarbouxFunction, factored
from .decision import Request, decide
from .first_integral import FirstIntegral
from .hamiltonian import hamiltonian
from .p_curvature import exclude_by_curvature
from .products import rational_proof
from .special_functions import hypergeometric_integral
from .transcendental import DarbouxIntegral, LiouvillianIntegral

#: The `p`-curvature is tried at a few primes above this one, which is past the default search.
_CURVATURE_DEGREE = 130


def _darboux_search(form: OneForm, max_degree: int | None) -> Solutions:
    """Return the first integrals or the integrating factor that appear first."""
    key = ("darboux", max_degree)
    if key not in form.memo:
        attempts = (
            solve_fully(system, ansatz)
            for system in systems(form, max_degree or DEFAULT_DEGREE, max_degree)
            for ansatz in ladder(form, system.curves)
        )
        found = (
            s for s in track(attempts, "Darboux's method") if s.integrals or s.factor is not None
        )
        form.memo[key] = next(found, Solutions([], None))
    return form.memo[key]


def _rational_integral(form: OneForm, max_degree: int | None) -> FirstIntegral | None:
    proof = hamiltonian(form)
    if proof is None and exclude_by_curvature(form, _CURVATURE_DEGREE, 5) is None:
        proof = decide(form, Request(max_degree))
    return None if proof is None else proof.witness


def _checked(integral: FirstIntegral, form: OneForm) -> FirstIntegral:
    if not integral._is_integral_of(form):
        raise ArithmeticError(f"internal error: a false first integral was found for {form}")
    return integral


def first_integral(form: OneForm, max_degree: int | None) -> FirstIntegral | None:
    """Return the simplest kind of first integral that is found, checked exactly."""
    rational = _rational_integral(form, max_degree)
    if rational is not None:
        return rational
    integrals, factor = _darboux_search(form, max_degree)
    if integrals:
        proof = rational_proof(form, integrals)
        found = DarbouxIntegral(integrals[0]._smallest_power()) if proof is None else proof.witness
        return _checked(found, form)
    return None if factor is None else _checked(LiouvillianIntegral(factor, form.P, form.Q), form)


def special_integral(form: OneForm, max_degree: int | None) -> FirstIntegral | None:
    """Return what ``first_integral`` does, or else an integral by special functions."""
    found = first_integral(form, max_degree)
    if found is None and (special := hypergeometric_integral(form)) is not None:
        return _checked(special, form)
    return found


def _factor_of(form: OneForm, function: DarbouxFunction) -> DarbouxFunction:
    r"""Return the rational function `R` with `d \log H = R\omega`, for a Darboux integral `H`."""
    H_x, H_y = function._gradient()
    R = H_x / form.Q if form.Q else H_y / form.P
    return DarbouxFunction(form.ring, factored(form.ring, R)[1])


def integrating_factor(form: OneForm, max_degree: int | None) -> DarbouxFunction | None:
    """Return an integrating factor of Darboux type, checked exactly."""
    if not form.divergence():
        return DarbouxFunction(form.ring)
    integrals, factor = _darboux_search(form, max_degree)
    if factor is None and integrals:
        factor = _factor_of(form, integrals[0])
    if factor is None:
        rational = _rational_integral(form, max_degree)
        if rational is None or rational._base is not None:
            return None
        factor = _factor_of(form, rational._function)
    _checked(LiouvillianIntegral(factor, form.P, form.Q), form)
    return factor

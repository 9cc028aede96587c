"""The irreducible components of the parameters at which a family of potentials may be integrable."""

from __future__ import annotations

from typing import Any

from sage.all import QQ, ZZ, PolynomialRing, SageObject, latex

from ..algebra.types import Number, Polynomial
from ..errors import UndecidedError
from ..morales_ramis.budget import Budget
from ..morales_ramis.classification import Locus, Outcome, classify
from ..morales_ramis.complete_families import as_complete
from ..morales_ramis.families import Family
from ..morales_ramis.ideals import Basis, remainder
from ..morales_ramis.models import Model, in_number_field
from ..morales_ramis.strata import Stratum
from ..polar.polar_form import from_polar, rational_if_possible, to_polar
from ..polar.spectrum import eigenvalue_unit
from ..runtime import isolated, limited, seeded
from .reading import lowest_terms

_SHOWN_STRATA = 10


def _family(potential: Any) -> Family:
    polar = to_polar(potential._numerator, potential._denominator, int(potential.degree()))
    return Family(polar, potential.base_ring())


def _balanced(parts: list[list[Number]]) -> list[list[Number]]:
    """Rotate so that the ends of the longer polynomial are equal, if the field allows: this tends to give real potentials."""
    longer = max(parts, key=len)
    ratio = longer[0] / longer[-1]
    if len(longer) == 1 or ratio.parent() is not QQ or not ratio.is_nth_power(len(longer) - 1):
        return parts
    rho = ratio.nth_root(len(longer) - 1)
    return [[c * rho**j for j, c in enumerate(part)] for part in parts]


def _polar_fraction(model: Model, positions: list[str]) -> tuple[Polynomial, Polynomial]:
    """Return the polar form of a model, in `z` and the moduli ``t1, t2, ...``."""
    if model.moduli():
        names = [f"t{i + 1}" for i in range(model.ring.ngens() + 2)]
        names = [name for name in names if name not in positions][: model.ring.ngens()]
        ring = PolynomialRing(QQ, ["z", *names])
        parts = [
            [remainder(c, model.relations)(*ring.gens()[1:]) for c in part]
            for part in (model.numerator, model.denominator)
        ]
    else:
        parts = _balanced(in_number_field(model))
        ring = PolynomialRing(parts[0][0].parent(), 1, "z")
    z, k0 = ring.gen(0), model.stratum.k0
    above, below = (sum(c * z ** (2 * j) for j, c in enumerate(part)) for part in parts)
    return ring(above * z ** max(k0, 0)), ring(below * z ** max(-k0, 0))


class IntegrabilityComponent(SageObject):
    r"""
    An irreducible set of parameters of a family, whose general member passes the criteria.

    EXAMPLES::

        sage: from sage_foliations import HomogeneousPotential
        sage: V = HomogeneousPotential("q1^2*q2 + a*q2^3")
        sage: V.integrability_conditions()
        [Component of dimension 0 with eigenvalues (0, 0, 6): 3*a - 1 = 0,
         Component of dimension 0 with eigenvalues (3/8, 45, 45): 3*a - 16 = 0,
         Component of dimension 0 with eigenvalues (1, 15, 15): a - 2 = 0]
    """

    def __init__(self, potential: Any, dimension: int, model: Any, ideal: Basis | None) -> None:
        self._potential = potential
        self._data = potential, int(dimension), model, ideal
        self._model = None if model is None else Model(Stratum(*model[0]), *model[1:])
        self._ideal = ideal

    def dimension(self) -> Any:
        r"""
        Return the dimension of the component in the space of the parameters.

        EXAMPLES::

            sage: from sage_foliations import potentials
            sage: [c.dimension() for c in potentials.polynomial_family(3).integrability_conditions()]
            [3, 2, 2, 2]
        """
        return ZZ(self._data[1])

    def eigenvalues(self, convention: str = "scaled") -> tuple[Number, ...] | None:
        r"""
        Return the sorted eigenvalues of the general member, one for each Darboux point.

        They are ``None`` where a stratum is kept whole: if `k_0 k_\infty = 0`, or if there is no
        Darboux point. The ``convention`` is ``"scaled"`` or ``"usual"``.

        EXAMPLES::

            sage: from sage_foliations import potentials
            sage: [c.eigenvalues() for c in potentials.polynomial_family(4).integrability_conditions()]
            [None, None, (0, 0, 12, 12), (3/2, 12, 84, 84), (3/2, 35/2, 35/2, 544), (3/2, 24, 24, 24)]
        """
        unit = eigenvalue_unit(self._potential.degree(), convention)
        if self._model is None or not self._model.eigenvalues:
            return None
        return tuple(sorted(value / unit for value in self._model.eigenvalues))

    def ideal(self, *, time_limit: float | None = None, progress: bool | None = None) -> Any:
        r"""
        Return the prime ideal of the component, in the parameters of the family.

        It is over ``QQ`` if the polar form has rational coefficients, and otherwise over the field
        of the potential. In a family of all polynomials, or of all their inverses, it is computed
        only now. That is slow if :meth:`normal_form` needs a large field: give a ``time_limit`` in
        seconds, after which ``UndecidedError`` is raised.

        EXAMPLES::

            sage: from sage_foliations import potentials
            sage: separable = potentials.polynomial_family(3).integrability_conditions()[0]
            sage: separable.ideal()
            Ideal (a2*a3 - 9*a1*a4) of Multivariate Polynomial Ring in a1, a2, a3, a4 over Rational Field
        """

        def eliminate() -> Basis:
            complete = as_complete(family)
            if complete is None or self._model is None:
                raise ValueError("only a model of a complete family has its ideal deferred")
            return family.for_user(complete.pulled_back(complete.equations(self._model)))

        def generators() -> Basis:
            return isolated(eliminate) if self._ideal is None else self._ideal

        with seeded():
            family = _family(self._potential)
        self._ideal = limited(generators, time_limit=time_limit, progress=progress)
        return family.user_ring().ideal(list(self._ideal) or [0])

    def normal_form(self) -> Any:
        r"""
        Return a potential from which rotation, scaling and conjugation give the general member.

        As a rule it is a single potential, over a number field. Otherwise it has parameters,
        which :meth:`normal_form_relations` may bind: the moduli ``t1, t2, ...``, or for a stratum
        that is kept whole those of the family.

        EXAMPLES::

            sage: from sage_foliations import potentials
            sage: components = potentials.polynomial_family(3).integrability_conditions()
            sage: V = components[-1].normal_form(); V
            Homogeneous potential q1^3 + 1/2*q1*q2^2 of degree 3
            sage: V.eigenvalues()
            [1, 15, 15]
        """
        potential, k = self._potential, int(self._potential.degree())
        with seeded():
            if self._model is None:
                ring = potential.parent().ring()
                ideal = tuple(ring(f) for f in self._ideal or ())
                parts = (
                    remainder(f, ideal) for f in (potential._numerator, potential._denominator)
                )
                numerator, denominator = lowest_terms(*parts)
            else:
                names = [str(x) for x in potential.variables()]
                numerator, denominator = from_polar(*_polar_fraction(self._model, names), k, names)
                numerator, denominator = rational_if_possible(
                    numerator * ~numerator.lc(), denominator
                )
        return potential._sibling(numerator, denominator)

    def normal_form_relations(self) -> list[Polynomial]:
        r"""
        Return the equations that the parameters of :meth:`normal_form` satisfy.

        EXAMPLES::

            sage: from sage_foliations import potentials
            sage: separable = potentials.polynomial_family(3).integrability_conditions()[0]
            sage: separable.normal_form().parameters(), separable.normal_form_relations()
            ((t1,), [])
        """
        normal = self.normal_form()
        ring, parameters = normal.parent().ring(), normal.parameters()
        if self._model is None:
            return [ring(f) for f in self._ideal or ()]
        return [f(*parameters) for f in self._model.relations] if parameters else []

    def __reduce__(self) -> tuple[Any, ...]:
        return IntegrabilityComponent, self._data

    def __eq__(self, other: object) -> bool:
        return isinstance(other, IntegrabilityComponent) and self._data == other._data

    def __hash__(self) -> int:
        return hash((self._data[:2], self.eigenvalues()))

    def _repr_(self) -> str:
        eigenvalues, ideal = self.eigenvalues(), self._data[3]
        text = f"Component of dimension {self.dimension()}"
        if eigenvalues is not None:
            text += f" with eigenvalues ({', '.join(map(str, eigenvalues))})"
        elif self._model is not None:
            text += f" with polar form z^{self._model.stratum.k0}"
        else:
            text += ", kept whole"
        equations = " = ".join(map(str, ideal or ()))
        return f"{text}: {equations} = 0" if 0 < len(equations) <= 60 else text

    def _latex_(self) -> str:
        eigenvalues, ideal = self.eigenvalues(), self._data[3]
        parts = [rf"\dim = {self.dimension()}"]
        if eigenvalues is not None:
            parts.append(rf"\lambda = {latex(eigenvalues)}")
        if ideal and len(str(ideal)) <= 200:
            parts.append(" = ".join([*map(latex, ideal), "0"]))
        return r",\quad ".join(parts)


def _component(potential: Any, family: Family, locus: Locus) -> IntegrabilityComponent:
    model = locus.model and (tuple(locus.model.stratum), *locus.model[1:])
    ideal = None if locus.ideal is None else family.for_user(locus.ideal)
    return IntegrabilityComponent(potential, locus.dimension, model, ideal)


def _rank(component: IntegrabilityComponent) -> tuple[Any, ...]:
    model = component._model
    stratum = () if model is None else model.stratum
    return -component.dimension(), component.eigenvalues() or (), stratum, str(component._data[3])


def conditions(
    potential: Any, extra: bool, budget: Budget, time_limit: float | None, progress: bool | None
) -> list[IntegrabilityComponent]:
    """Return the components of a family, or raise ``UndecidedError`` with the strata that are left."""
    with seeded():
        family = _family(potential)
    reason = f"{budget.size} steps; raise max_steps to go on"

    def timed_out(partial: Outcome | None) -> Outcome:
        nonlocal reason
        reason = "the time limit"
        return partial or Outcome([], ["every stratum"])

    loci, left = limited(
        lambda: isolated(lambda: classify(family, extra, budget)),
        time_limit=time_limit,
        progress=progress,
        on_timeout=timed_out,
    )
    with seeded():
        found = sorted((_component(potential, family, locus) for locus in loci), key=_rank)
    if not left:
        return found
    shown = "".join(f"\n  {stratum}" for stratum in left[:_SHOWN_STRATA])
    more = f"\n  and {len(left) - _SHOWN_STRATA} more" * (len(left) > _SHOWN_STRATA)
    error = UndecidedError(f"not finished within {reason}. Strata left:{shown}{more}", found=found)
    vars(error)["strata"] = tuple(left)
    raise error

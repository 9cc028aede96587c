"""The questions that a homogeneous potential answers: Darboux points, criteria and integrals."""

from __future__ import annotations

from typing import Any

from sage.all import PolynomialRing
from sage.structure.element import ModuleElement

from ..algebra.types import Graphics, Number, Polynomial, RationalFunction
from ..certificates import make_verdict
from ..certificates.potentials import encode_input, encode_witness
from ..errors import InputError, UndecidedError
from ..morales_ramis.budget import Budget
from ..morales_ramis.criteria import decide, obstructions
from ..morales_ramis.second_integrals import Generators, check_degree, default_degree
from ..polar.angular import Potential
from ..polar.spectrum import eigenvalue_unit
from ..runtime import check_integer, limited, record_partial, seeded, track
from ..verdict import Verdict, nothing_proved
from .components import IntegrabilityComponent, conditions
from .darboux_points import DarbouxPoint, in_order
from .picture import picture


def _uses_extra(criteria: str) -> bool:
    if criteria not in ("all", "table"):
        raise InputError(f'criteria must be "all" or "table", not {criteria!r}')
    return criteria == "all"


class Integrability(ModuleElement):
    """The part of a potential that delegates to the algorithms."""

    def __init__(self, parent: Any, numerator: Polynomial, denominator: Polynomial) -> None:
        ModuleElement.__init__(self, parent)
        self._numerator, self._denominator = numerator, denominator
        self._plain: Potential | None = None

    def _single(self) -> Potential:
        """Return the potential as the algorithms take it, and refuse a family."""
        if self._plain is None:
            parts, names = (
                (self._numerator, self._denominator),
                self.parent().ring().variable_names(),
            )
            used = sorted({str(x) for f in parts for x in f.variables()} - set(names[:2]))
            if used:
                raise InputError(
                    f"the potential depends on the parameters {', '.join(used)}: give them values "
                    "with specialize(), or ask for integrability_conditions()"
                )
            ring = PolynomialRing(self.base_ring(), names[:2])
            f, g = (ring({(e[0], e[1]): c for e, c in h.dict().items()}) for h in parts)
            self._plain = Potential(f, g, int(self.parent().degree()))
        return self._plain

    def darboux_points(
        self, *, time_limit: float | None = None, progress: bool | None = None
    ) -> list[DarbouxPoint]:
        r"""
        Return the Darboux points, one for each Galois orbit of directions.

        They are the `c` with `\nabla V(c) = kc` and `c_1^2 + c_2^2 \ne 0`, or in polar form the
        `w = z^2` at which `F' = 0` while `F` is finite and not zero. For a function of
        `q_1^2 + q_2^2` no direction is special, and the list is empty. In degree 0 there are none.

        EXAMPLES::

            sage: from sage_foliations import HomogeneousPotential
            sage: HomogeneousPotential("q1^4 + q1^2*q2^2 + q2^4").darboux_points()
            [Darboux point on q1 = 0 with eigenvalue 2,
             Darboux point on q2 = 0 with eigenvalue 2,
             Darboux point on q1 + q2 = 0 with eigenvalue 20/3,
             Darboux point on q1 - q2 = 0 with eigenvalue 20/3]
        """
        V = self._single()
        lines = limited(
            lambda: V.darboux_lines if V.k else [], time_limit=time_limit, progress=progress
        )
        return [DarbouxPoint(V, line, order) for line, order in lines]

    def eigenvalues(
        self,
        convention: str = "scaled",
        *,
        time_limit: float | None = None,
        progress: bool | None = None,
    ) -> list[Number]:
        r"""
        Return the sorted eigenvalues of the Hessian matrix, one for each Darboux point in `w = z^2`.

        The eigenvalue `k(k - 1)`, which every point has, is left out. A multiple point is repeated.

        INPUT:

        - ``convention`` -- ``"scaled"`` (the default) for `\nabla V(c) = kc`, or ``"usual"`` for
          `\nabla V(c) = c`, which divides the eigenvalues by `k`
        - ``time_limit``, ``progress`` -- seconds, and whether to show progress

        OUTPUT: a list of elements of ``QQ`` and, where they are irrational, of ``QQbar``

        EXAMPLES::

            sage: from sage_foliations import HomogeneousPotential
            sage: V = HomogeneousPotential("3*q1^2*q2 + 16*q2^3")
            sage: V.eigenvalues(), V.eigenvalues(convention="usual")
            ([3/8, 45, 45], [1/8, 15, 15])
        """
        unit = eigenvalue_unit(self.parent().degree(), convention)

        def values() -> list[Number]:
            return in_order(x / unit for c in self.darboux_points() for x in c._all_eigenvalues())

        return limited(values, time_limit=time_limit, progress=progress)

    def is_admissible(
        self,
        criteria: str = "all",
        *,
        time_limit: float | None = None,
        progress: bool | None = None,
    ) -> bool:
        r"""
        Tell whether the potential passes the necessary conditions for integrability.

        ``False`` proves that it is not integrable; ``True`` proves nothing. In the degrees `-2`,
        `0` and `2` no condition applies.

        INPUT:

        - ``criteria`` -- ``"table"`` asks only that `k_0 k_\infty = 0`, or that the Darboux points
          be simple with eigenvalues in the Morales-Ramis table. ``"all"`` (the default) drops
          the exemption, and adds the criteria of double zeros, Jordan blocks and second order
        - ``time_limit``, ``progress`` -- seconds, and whether to show progress

        EXAMPLES::

            sage: from sage_foliations import HomogeneousPotential
            sage: V = HomogeneousPotential("q1^3*(q1^2 + q2^2)")
            sage: V.is_admissible("table"), V.is_admissible()
            (True, False)
        """
        V, extra = self._single(), _uses_extra(criteria)

        def passes() -> bool:
            exempt = not extra and V.numerator and V.is_finite_at_an_end()
            return bool(exempt) or next(obstructions(V, extra), None) is None

        return limited(passes, time_limit=time_limit, progress=progress)

    def decide_integrability(
        self,
        max_degree: int | None = None,
        *,
        time_limit: float | None = None,
        progress: bool | None = None,
    ) -> Verdict:
        r"""
        Decide whether there is a rational first integral that is independent of the Hamiltonian.

        INPUT:

        - ``max_degree`` -- the degree in the momenta up to which an integral is sought; by
          default 6, or less for a potential of high degree
        - ``time_limit`` -- seconds, after which the answer is ``Unknown``
        - ``progress`` -- whether to show progress

        OUTPUT: a :class:`~sage_foliations.Verdict`. ``False`` names a line and a criterion.
        ``True`` has a second integral as its witness. If all the criteria are passed and no integral
        is found, the answer is ``Unknown``, and ``excluded_degree`` is the degree in the momenta up
        to which no integral is a polynomial in them.

        ALGORITHM: the criteria of :meth:`is_admissible`, and then :meth:`first_integrals`.

        EXAMPLES::

            sage: from sage_foliations import HomogeneousPotential
            sage: HomogeneousPotential("3*q1^2*q2 + q2^3").decide_integrability()
            True: the potential is integrable, q1^3 + 3*q1*q2^2 + p1*p2
            sage: verdict = HomogeneousPotential("q1^4 + q1^2*q2^2 + q2^4").decide_integrability()
            sage: print(verdict.explain())
            At a Darboux point c on the line q1 = 0, with grad V(c) = 4*c, the Hessian matrix has the eigenvalue 2 (that is 1/2 if grad V(c) = c). It is not in the Morales-Ramis table of degree 4, so there is no second rational integral.
            sage: HomogeneousPotential("1/(q1^2*q2)").decide_integrability(4)
            Unknown: there is no second polynomial integral of degree 4 or less
        """
        V = self._single()
        if max_degree is None:
            degree = default_degree(V)
        else:
            degree = check_integer(max_degree, "max_degree", 0)
            check_degree(V, degree)
        proof = limited(
            lambda: decide(V, degree),
            time_limit=time_limit,
            progress=progress,
            on_timeout=lambda partial: partial or nothing_proved("The time limit was reached."),
        )
        return make_verdict("integrability", encode_input(V), proof, encode_witness(proof.witness))

    def first_integrals(
        self, max_degree: int, *, time_limit: float | None = None, progress: bool | None = None
    ) -> list[RationalFunction]:
        r"""
        Return the first integrals that are polynomials of degree at most ``max_degree`` in the momenta.

        The momenta of ``q1`` and ``q2`` are ``p1`` and ``p2``, and that of ``x`` is ``p_x``.

        OUTPUT: a list, by increasing degree. Every such integral with rational coefficients in the
        positions is a polynomial in its members and the Hamiltonian, which is not listed. After
        ``time_limit`` seconds, ``UndecidedError`` is raised with those found so far.

        ALGORITHM: linear algebra on the polynomials of each weight, first modulo a prime.

        EXAMPLES::

            sage: from sage_foliations import HomogeneousPotential
            sage: HomogeneousPotential("q1^2*q2 + 2*q2^3").first_integrals(4)
            [q1^4 + 4*q1^2*q2^2 - 4*q2*p1^2 + 4*q1*p1*p2]
            sage: HomogeneousPotential("q1^2*q2 + q2^3").first_integrals(4)
            []
        """
        V, degree = self._single(), check_integer(max_degree, "max_degree", 0)
        check_degree(V, degree)

        def search() -> list[RationalFunction]:
            generators, found = Generators(V), []
            for m in track(range(1, degree + 1), "degree in the momenta"):
                found += list(generators.of_degree(m))
                record_partial(found)
            return found

        def give_up(found: Any) -> list[RationalFunction]:
            raise UndecidedError("the search did not end within the time limit", found=found or ())

        return limited(search, time_limit=time_limit, progress=progress, on_timeout=give_up)

    def integrability_conditions(
        self,
        criteria: str = "all",
        *,
        max_steps: int | None = None,
        time_limit: float | None = None,
        progress: bool | None = None,
    ) -> list[IntegrabilityComponent]:
        r"""
        Return the sets of parameters outside which no member of the family is integrable.

        INPUT:

        - ``criteria`` -- ``"all"`` (the default) or ``"table"``, as in :meth:`is_admissible`; in both
          cases the strata with `k_0 k_\infty = 0` are kept whole
        - ``max_steps`` -- the work budget; by default two million steps
        - ``time_limit``, ``progress`` -- seconds, and whether to show progress

        OUTPUT: the irreducible components of the Zariski closure of the parameters that pass, by
        decreasing dimension. None lies in another. Past the budget or the time limit
        ``UndecidedError`` is raised: its attribute ``strata`` names the strata that are left, and
        ``found`` holds the sets found in the others. In the degrees `-2`, `0` and `2` the one
        component is the whole space.

        ALGORITHM: that of Bostan, Combot and Safey El Din, with one weighted homogeneous system
        for each stratum and each solution of the relation between the eigenvalues.

        EXAMPLES::

            sage: from sage_foliations import HomogeneousPotential
            sage: V = HomogeneousPotential("(a1*q1 + a2*q2)*(q1^2 + q2^2)")
            sage: [component.ideal().gens() for component in V.integrability_conditions()]
            [[a1^2 + a2^2]]
        """
        extra, budget = _uses_extra(criteria), Budget(max_steps)
        if self.parent().ring().ngens() == 2:
            raise InputError("the potential has no parameter: use decide_integrability()")
        return conditions(self, extra, budget, time_limit, progress)

    def plot(self, radius: float = 1, *, levels: Any = None, **options: Any) -> Graphics:
        r"""
        Draw the level curves of a real potential, and the lines of its real Darboux points.

        Positive levels are red and negative ones blue. A Darboux line is green if its eigenvalue is
        in the Morales-Ramis table, and otherwise orange and dashed. Zeros are grey, poles dotted.

        INPUT:

        - ``radius`` -- half the side of the square that is shown
        - ``levels`` -- the values of `V` to draw; by default they are spread over the window
        - ``options`` -- passed on to ``show()``, such as ``figsize`` or ``title``

        EXAMPLES::

            sage: from sage_foliations import HomogeneousPotential
            sage: HomogeneousPotential("q1^2*q2 - q2^3/3").plot()
            Graphics object consisting of ... graphics primitives
        """
        with seeded():
            return picture(self._single(), self.darboux_points(), radius, levels, options)

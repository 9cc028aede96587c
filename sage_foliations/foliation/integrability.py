"""The methods of a foliation about rational first integrals."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from sage.all import QQ
from sage.structure.element import Element

from ..algebra.fields import embed, norm
from ..algebra.orbits import homogenize
from ..algebra.types import Polynomial
from ..blowup.cone import check_steps
from ..certificates import make_verdict
from ..errors import InputError, UndecidedError
from ..forms.pencil_classes import PencilClasses
from ..forms.reduction import MAX_POINTS, Reduction, reduce_singularities
from ..integrals.decision import (
    Request,
    decide,
    decide_by_cone_of_curves,
    decide_by_divisors,
    decide_by_series,
)
from ..integrals.first_integral import FirstIntegral
from ..integrals.independent_solutions import Solutions, search_solutions
from ..integrals.leaf_series import degree_bound
from ..runtime import Budget, check_choice, check_integer, limited
from ..verdict import Proof, Verdict
from .arguments import projective_order, with_function
from .base import FoliationBase

_ALGORITHMS = {
    "auto": decide,
    "series": decide_by_series,
    "divisors": decide_by_divisors,
    "cone": decide_by_cone_of_curves,
}


class IntegrabilityMethods(FoliationBase):
    """The methods of a foliation about rational first integrals."""

    def _integral_verdict(self, proof: Proof) -> Verdict:
        witness = None if proof.witness is None else proof.witness._encode()
        return make_verdict("first_integral", self._form.encode(), proof, witness)

    def _invariant_components(self, curve: Any) -> list[Polynomial]:
        """Check a curve that a user gave, and return its components with their conjugates."""
        form = self._form
        larger, f, denominator = with_function(form, self._projective_ring, curve)
        if not f or denominator.degree() > 0:
            raise InputError(f"a curve is given by a nonzero polynomial, not by {curve}")
        at_infinity = projective_order(form, self._projective_ring, curve)[1] > 0
        if f.degree() == 0 and not at_infinity:
            raise InputError(f"the constant {curve} is not the equation of a curve")
        if larger.cofactor(f) is None or (at_infinity and not form.is_infinity_invariant()):
            raise InputError(f"the curve {curve} is not invariant")
        if f.parent() is not form.ring:
            rational = norm(f, f.base_ring().coerce_map_from(QQ), form.ring.change_ring(QQ))
            f = embed(rational, form.field.coerce_map_from(QQ), form.ring)
        factors = [homogenize(g) for g, _ in f.factor() if form.cofactor(g) is not None]
        return factors + [homogenize(form.ring.one(), 1)] * at_infinity

    def reduction(
        self,
        max_points: int = MAX_POINTS,
        *,
        time_limit: float | None = None,
        progress: bool | None = None,
    ) -> Reduction:
        r"""
        Return the minimal reduction of the singularities in the projective plane.

        INPUT:

        - ``max_points`` -- how many Galois orbits of points may be blown up; a node with the
          ratio `k` needs `k` of them
        - ``time_limit`` -- seconds
        - ``progress`` -- whether to show progress bars; by default, for long work in a terminal

        OUTPUT: a :class:`~sage_foliations.forms.reduction.Reduction`. At either limit,
        ``UndecidedError`` is raised.

        ALGORITHM:

        Seidenberg's: blow up each singular point that is not reduced, one Galois orbit at a time.

        EXAMPLES::

            sage: from sage_foliations import Foliation
            sage: Foliation("y' = y^2 - x").reduction()
            Reduction by 3 blow-ups, with 1 dicritical point and 1 dicritical divisor
            sage: Foliation("x' = x, y' = 1000y").reduction().configuration().cardinality()
            2000
        """
        form, budget = self._form, check_integer(max_points, "max_points")
        form.memo[Reduction] = limited(
            lambda: reduce_singularities(form, budget), time_limit=time_limit, progress=progress
        )
        return form.memo[Reduction]

    def decide_first_integral(
        self,
        max_degree: int | None = None,
        algorithm: str = "auto",
        *,
        curves: Iterable[Any] = (),
        max_steps: int | None = None,
        time_limit: float | None = None,
        progress: bool | None = None,
    ) -> Verdict:
        r"""
        Decide whether the foliation has a rational first integral.

        INPUT:

        - ``max_degree`` -- the degree up to which an integral is sought; by default 64
        - ``algorithm`` -- one of

          - ``"auto"`` -- all methods, the cheapest first
          - ``"series"`` -- the search by leaf series alone
          - ``"divisors"`` -- Algorithm 1 of Galindo and Monserrat: try each possible class
          - ``"cone"`` -- their Algorithms 3 and 2: search the cone of curves, with no degree bound

        - ``curves`` -- invariant curves that you know, affine or homogeneous, over any number
          field; they narrow down the class of the pencil
        - ``max_steps`` -- the budget of a search for classes or in the cone of curves; by default
          2,000,000, about twenty seconds; ``"auto"`` takes a tenth of that, and less if
          ``max_degree`` is low
        - ``time_limit`` -- seconds, after which the verdict is ``Unknown``
        - ``progress`` -- whether to show progress bars; by default, for long work in a terminal

        OUTPUT: a :class:`~sage_foliations.Verdict`

        EXAMPLES::

            sage: from sage_foliations import Foliation
            sage: Foliation("x y' + 1 - y^2 = 0").decide_first_integral().answer
            True
            sage: Foliation("y' = (x + y)/(x - y)").decide_first_integral()
            False: there is no rational first integral

        With an independent system of algebraic solutions, Algorithm 2 needs no search::

            sage: F = Foliation("x' = 3x + 7y^5 - y, y' = 2y")
            sage: F.decide_first_integral(algorithm="cone", curves=["y", "Z"]).witness.degree()
            10
        """
        bound = None if max_degree is None else check_integer(max_degree, "max_degree")
        algorithm = check_choice(algorithm, "algorithm", tuple(_ALGORITHMS))
        if isinstance(curves, (str, Element)) or not isinstance(curves, Iterable):
            raise TypeError(f"curves must be a list of polynomials, not {curves!r}")
        known = tuple(f for curve in curves for f in self._invariant_components(curve))
        request = Request(bound, known, None if max_steps is None else check_steps(max_steps))
        return self._decide_integral(request, algorithm, time_limit, progress)

    def _decide_integral(
        self, request: Request, algorithm: str, time_limit: float | None, progress: bool | None
    ) -> Verdict:
        form, key = self._form, ("first_integral", request, algorithm)
        if key not in form.memo:
            finished, proof = limited(
                lambda: (True, _ALGORITHMS[algorithm](form, request)),
                time_limit=time_limit,
                progress=progress,
                on_timeout=lambda partial: (False, partial or degree_bound(form)),
            )
            if not finished:
                return self._integral_verdict(proof)
            form.memo[key] = self._integral_verdict(proof)
        return form.memo[key]

    def rational_first_integral(
        self,
        max_degree: int | None = None,
        *,
        time_limit: float | None = None,
        progress: bool | None = None,
    ) -> FirstIntegral | None:
        r"""
        Return a primitive rational first integral, or ``None`` if it is proved that there is none.

        With ``max_degree``, ``None`` says that there is none of that degree or less. Where neither
        can be proved, ``UndecidedError`` is raised. The arguments are those of
        :meth:`decide_first_integral`.

        EXAMPLES::

            sage: from sage_foliations import Foliation
            sage: F = Foliation("x' = 2x, y' = 7y")
            sage: F.rational_first_integral()
            x^7/y^2
            sage: F.rational_first_integral(max_degree=6) is None
            True
        """
        bound = None if max_degree is None else check_integer(max_degree, "max_degree")
        request = Request(bound, bounded=bound is not None)
        verdict = self._decide_integral(request, "auto", time_limit, progress)
        if verdict.answer is False or (bound is not None and verdict.excluded_degree >= bound):
            return None
        if verdict.answer is True:
            return verdict.witness
        raise UndecidedError(repr(verdict), verdict)

    def independent_solutions(
        self,
        max_steps: int | None = None,
        *,
        time_limit: float | None = None,
        progress: bool | None = None,
    ) -> list[Polynomial] | None:
        r"""
        Return an independent system of algebraic solutions, by Galindo and Monserrat's Algorithm 3.

        That is one invariant curve for each dicritical divisor, such that the classes of these
        curves and of the invariant exceptional lines are linearly independent.

        INPUT:

        - ``max_steps`` -- the budget; the default of 2,000,000 lasts about twenty seconds
        - ``time_limit`` -- seconds
        - ``progress`` -- whether to show progress bars; by default, for long work in a terminal

        OUTPUT: a list of absolutely irreducible homogeneous polynomials, each over its own field;
        or ``None`` if the curves of negative square span the cone of curves and hold no such system,
        which proves that there is no rational first integral. The search need not end unless the
        dicritical configuration is P-sufficient, and at either limit it raises ``UndecidedError``.

        EXAMPLES::

            sage: from sage_foliations import Foliation
            sage: Foliation("x' = 3x + 7y^5 - y, y' = 2y").independent_solutions()
            [Y, Z]
            sage: Foliation("x' = x^2 - 1, y' = y^2 - 5x/9 - 1").independent_solutions() is None
            True
        """
        steps = check_steps(max_steps)

        def search() -> Solutions:
            classes = PencilClasses(reduce_singularities(self._form))
            return search_solutions(classes, Budget(steps))

        solutions = limited(search, time_limit=time_limit, progress=progress)
        ring = self._projective_ring
        curves = [ring.change_ring(f.base_ring())(f.dict()) for f in solutions.curves]
        if not solutions.complete and not solutions.exhausted:
            raise UndecidedError(
                f"only {len(curves)} independent solutions were found in {steps} steps, and the cone "
                "of curves need not be polyhedral; to go on, raise max_steps",
                found=curves,
            )
        return curves if solutions.complete else None

"""The methods of a foliation about rational first integrals."""

from __future__ import annotations

from ..certificates import make_verdict
from ..errors import UndecidedError
from ..forms.reduction import MAX_POINTS, Reduction, reduce_singularities
from ..integrals.decision import decide, decide_by_series
from ..integrals.first_integral import FirstIntegral
from ..integrals.leaf_series import degree_bound
from ..runtime import limited
from ..verdict import Proof, Verdict
from .base import FoliationBase, check_choice, check_degree

_ALGORITHMS = {"auto": decide, "series": decide_by_series}


class IntegrabilityMethods(FoliationBase):
    """The methods of a foliation about rational first integrals."""

    def _integral_verdict(self, proof: Proof) -> Verdict:
        witness = None if proof.witness is None else proof.witness._encode()
        return make_verdict("first_integral", self._form.encode(), proof, witness)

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
            Reduction by 6 blow-ups, with 4 dicritical points and 1 dicritical divisor
            sage: Foliation("x' = x, y' = 1000y").reduction().configuration().cardinality()
            2000
        """
        form, budget = self._form, check_degree(max_points, "max_points")
        form.memo[Reduction] = limited(
            lambda: reduce_singularities(form, budget), time_limit=time_limit, progress=progress
        )
        return form.memo[Reduction]

    def decide_first_integral(
        self,
        max_degree: int | None = None,
        algorithm: str = "auto",
        *,
        time_limit: float | None = None,
        progress: bool | None = None,
    ) -> Verdict:
        r"""
        Decide whether the foliation has a rational first integral.

        INPUT:

        - ``max_degree`` -- the degree up to which an integral is sought; by default 64
        - ``algorithm`` -- ``"auto"``, or ``"series"`` for the search by leaf series alone
        - ``time_limit`` -- seconds, after which the verdict is ``Unknown``
        - ``progress`` -- whether to show progress bars; by default, for long work in a terminal

        OUTPUT: a :class:`~sage_foliations.Verdict`

        EXAMPLES::

            sage: from sage_foliations import Foliation
            sage: Foliation("x y' + 1 - y^2 = 0").decide_first_integral().answer
            True
            sage: Foliation("y' = (x + y)/(x - y)").decide_first_integral()
            False: there is no rational first integral
        """
        bound = None if max_degree is None else check_degree(max_degree)
        method = _ALGORITHMS[check_choice(algorithm, "algorithm", tuple(_ALGORITHMS))]
        form, key = self._form, ("first_integral", bound, algorithm)
        if key not in form.memo:
            finished, proof = limited(
                lambda: (True, method(form, bound)),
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
        verdict = self.decide_first_integral(max_degree, time_limit=time_limit, progress=progress)
        if verdict.answer is False or (
            max_degree is not None and verdict.excluded_degree >= max_degree
        ):
            return None
        if verdict.answer is True:
            return verdict.witness
        raise UndecidedError(repr(verdict), verdict)

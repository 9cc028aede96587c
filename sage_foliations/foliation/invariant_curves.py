"""The methods of a foliation about invariant algebraic curves."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from ..algebra.encoding import encode_polynomial
from ..algebra.fields import identity
from ..algebra.types import Polynomial
from ..certificates import make_verdict
from ..curves import CurveList, InvariantCurve, invariant_curves
from ..curves.curve import normalized
from ..curves.decision import ALGORITHMS, decide
from ..curves.extactic import check_size, extactic
from ..curves.listing import by_groebner, by_separatrices
from ..errors import UndecidedError
from ..forms.separatrices import MAX_CURVE_DEGREE
from ..integrals.first_integral import FirstIntegral
from ..runtime import check_choice, check_integer, limited
from ..verdict import Proof, Verdict, nothing_proved
from .base import FoliationBase
from .darboux_polynomials import DarbouxPolynomials

_LISTS = {
    "auto": lambda form, degree: invariant_curves(form, degree, report=True),
    "separatrices": lambda form, degree: by_separatrices(form, degree, report=True),
    "groebner": by_groebner,
}


def _check_flag(flag: Any, name: str) -> bool:
    if flag not in (True, False):
        raise TypeError(f"{name} must be True or False, not {flag!r}")
    return bool(flag)


def _polynomials(curves: Iterable[InvariantCurve], absolute: bool) -> list[Polynomial]:
    return [curve.member if absolute else curve.polynomial for curve in curves]


class InvariantCurveMethods(FoliationBase):
    """The methods of a foliation about invariant algebraic curves."""

    def _curve_verdict(self, proof: Proof, affine: bool) -> Verdict:
        witness = None
        if proof.method == "line at infinity":
            proof, witness = replace(proof, witness=self._projective_ring.gen(2)), "infinity"
        elif proof.witness is not None:
            witness = encode_polynomial(proof.witness)
        return make_verdict("invariant_curve", self._form.encode(), proof, witness, affine=affine)

    def decide_invariant_curve(
        self,
        algorithm: str = "auto",
        affine: bool = False,
        *,
        max_degree: int | None = None,
        time_limit: float | None = None,
        progress: bool | None = None,
    ) -> Verdict:
        r"""
        Decide whether some algebraic curve of the projective plane is invariant.

        INPUT:

        - ``algorithm`` -- ``"auto"``; or ``"groebner"`` for the proof of Coutinho and Ribeiro,
          ``"resultant"`` or ``"indices"`` for Algorithm 3.3 or 4.3 of Coutinho and Schechter. Where
          a hypothesis of these fails the verdict is ``Unknown``, and its explanation names it.
        - ``affine`` -- whether to leave out the line at infinity
        - ``max_degree`` -- the degree up to which ``"auto"`` searches. By default that is a proved
          bound, if there is one up to 32 or `n + 2`; otherwise it is `n + 2`, kept between 12 and
          32. For ``"groebner"`` the default is 3 or less, and the limit is 5.
        - ``time_limit`` -- seconds, after which the verdict is ``Unknown``
        - ``progress`` -- whether to show progress bars; by default, for long work in a terminal

        OUTPUT: a :class:`~sage_foliations.Verdict`. Its witness is an irreducible polynomial over
        the field of the foliation, or the last homogeneous coordinate for the line at infinity.

        ALGORITHM:

        An irreducible resultant excludes all curves. Otherwise the singularities are reduced, the
        index theorems or Carnicer's theorem bound the degree, and the separatrices are searched.

        EXAMPLES::

            sage: from sage_foliations import Foliation, foliations
            sage: foliations.Jouanolou(2).decide_invariant_curve()
            False: there is no invariant algebraic curve
            sage: van_der_pol = Foliation("x' = y, y' = (1 - x^2) y - x")
            sage: van_der_pol.decide_invariant_curve()
            True: an invariant algebraic curve exists, Z
            sage: van_der_pol.decide_invariant_curve(affine=True)
            False: there is no affine invariant algebraic curve
            sage: Foliation("x' = y, y' = (1 - x^2 - y^2) y - x").decide_invariant_curve(affine=True).witness
            x^2 + y^2 - 1
        """
        algorithm = check_choice(algorithm, "algorithm", ALGORITHMS)
        affine = _check_flag(affine, "affine")
        bound = (
            None
            if max_degree is None
            else check_integer(max_degree, "max_degree", most=MAX_CURVE_DEGREE)
        )
        form, key = self._form, ("invariant_curve", algorithm, affine, bound)
        finished, proof = limited(
            lambda: (True, form.memo.get(key) or decide(form, algorithm, affine, bound)),
            time_limit=time_limit,
            progress=progress,
            on_timeout=lambda partial: (False, partial or nothing_proved("The time ran out.")),
        )
        if finished:
            form.memo[key] = proof
        return self._curve_verdict(proof, affine)

    def darboux_polynomials(
        self,
        max_degree: int,
        absolute: bool = False,
        *,
        algorithm: str = "auto",
        time_limit: float | None = None,
        progress: bool | None = None,
    ) -> DarbouxPolynomials:
        r"""
        Return all affine invariant curves of at most this degree, over the algebraic closure.

        INPUT:

        - ``max_degree`` -- the bound for the degree of each absolutely irreducible curve, up to 100
        - ``absolute`` -- whether each Galois orbit is given by one member over its own field, in
          place of the product of its members
        - ``algorithm`` -- ``"separatrices"``; ``"groebner"``, which reaches only small degrees; or
          ``"auto"``, which falls back from the first on the second
        - ``time_limit`` -- seconds, after which ``UndecidedError`` is raised
        - ``progress`` -- whether to show progress bars; by default, for long work in a terminal

        OUTPUT: a sequence of polynomials with the methods ``cofactors()`` and ``pencil()``. It is
        proved complete; otherwise ``UndecidedError`` is raised, with the curves so far in its
        attribute ``found``. If a first integral has degree at most ``max_degree``, the list holds
        the components of the members of its pencil that are reducible or multiple. Each polynomial
        is primitive with a positive leading coefficient, or monic over a number field.

        ALGORITHM:

        A curve contains one of finitely many separatrices, each of which is expanded modulo a
        prime, or else its class in the Picard lattice is one of finitely many.

        EXAMPLES::

            sage: from sage_foliations import Foliation
            sage: F = Foliation("x' = x - y - x (x^2 + y^2), y' = x + y - y (x^2 + y^2)")
            sage: curves = F.darboux_polynomials(10); curves
            [x^2 + y^2, x^2 + y^2 - 1]
            sage: curves.cofactors()
            [-2*x^2 - 2*y^2 + 2, -2*x^2 - 2*y^2]

        The first of these is a pair of lines::

            sage: F.darboux_polynomials(1)
            [x^2 + y^2]
            sage: [f.degree() for f in F.darboux_polynomials(1, absolute=True)]
            [1]
        """
        degree = check_integer(max_degree, "max_degree", most=MAX_CURVE_DEGREE)
        absolute = _check_flag(absolute, "absolute")
        method = _LISTS[check_choice(algorithm, "algorithm", tuple(_LISTS))]
        form, key = self._form, ("darboux_polynomials", degree, algorithm)

        def give_up(found: Iterable[InvariantCurve] | None) -> CurveList:
            message = "the list of curves was not proved complete within the time limit"
            raise UndecidedError(message, found=found or ())

        try:
            curves, pencil = form.memo[key] = limited(
                lambda: form.memo.get(key) or method(form, degree),
                time_limit=time_limit,
                progress=progress,
                on_timeout=give_up,
            )
        except UndecidedError as error:
            found = [curve for curve in error.found if curve.degree() <= degree]
            raise UndecidedError(str(error), found=_polynomials(found, absolute)) from None
        return DarbouxPolynomials(
            _polynomials(curves, absolute),
            [curve.member_cofactor if absolute else curve.cofactor for curve in curves],
            [curve.embedding if absolute else identity(form.field) for curve in curves],
            None if pencil is None else FirstIntegral(zip(pencil, (1, -1))),
        )

    def extactic_curve(
        self, degree: int, *, time_limit: float | None = None, progress: bool | None = None
    ) -> Polynomial:
        r"""
        Return the affine extactic curve: where a leaf has exceptional contact with a curve of this degree.

        INPUT:

        - ``degree`` -- from 1 to 4; for 1 the result is the curve of inflection points of the leaves
        - ``time_limit`` -- seconds, after which ``UndecidedError`` is raised
        - ``progress`` -- whether to show progress bars; by default, for long work in a terminal

        OUTPUT: the Wronskian along the vector field of the monomials up to ``degree``, up to a
        constant. Every invariant polynomial of at most that degree divides it. It is zero exactly
        when a rational first integral has at most that degree.

        EXAMPLES::

            sage: from sage_foliations import Foliation
            sage: F = Foliation("x' = x, y' = 2y")
            sage: F.extactic_curve(1), F.extactic_curve(2)
            (x*y, 0)
        """
        form, order = self._form, check_integer(degree, "degree")
        check_size(form, order)
        curve = limited(lambda: extactic(form, order), time_limit=time_limit, progress=progress)
        return normalized(curve) if curve else curve

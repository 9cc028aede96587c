"""The methods of a foliation that test a given curve or function."""

from __future__ import annotations

from typing import Any

from ..algebra.types import Polynomial
from ..errors import InputError
from ..forms.one_form import OneForm
from ..integrals.first_integral import FirstIntegral
from ..runtime import limited
from .arguments import left_minus_right, projective_order, with_function
from .base import FoliationBase
from .candidates import is_integral


class InvarianceMethods(FoliationBase):
    """Tests of a given curve or function."""

    def _curve(self, curve: Any) -> tuple[OneForm, Polynomial]:
        form, f, denominator = with_function(self._form, self._projective_ring, curve)
        if denominator.degree() > 0:
            raise InputError(f"a curve is given by a polynomial, not by {curve}")
        if not f:
            raise InputError("the zero polynomial defines no curve")
        return form, f

    def is_invariant(self, curve: Any) -> bool:
        r"""
        Return whether a curve is a union of leaves and singular points.

        INPUT:

        - ``curve`` -- a polynomial in the affine variables, a form in the homogeneous ones, or an
          equation between two such

        EXAMPLES::

            sage: from sage_foliations import Foliation
            sage: F = Foliation("x' = x - y, y' = x + y")
            sage: [F.is_invariant(f) for f in ("x^2 + y^2", "x + I*y", "x", "Z")]
            [True, True, False, True]
        """
        curve = left_minus_right(curve)
        form, f = self._curve(curve)
        at_infinity = projective_order(form, self._projective_ring, curve)[1] > 0
        return form.cofactor(f) is not None and (not at_infinity or form.is_infinity_invariant())

    def cofactor(self, curve: Any) -> Polynomial:
        r"""
        Return the polynomial `k` with `P f_x + Q f_y = k f`, for an invariant curve `f`.

        EXAMPLES::

            sage: from sage_foliations import Foliation
            sage: Foliation("x' = x(1 - y), y' = y(x - 1)").cofactor("x y")
            x - y
        """
        curve = left_minus_right(curve)
        form, f = self._curve(curve)
        cofactor = form.cofactor(f)
        if cofactor is None:
            raise InputError(f"the curve {curve} is not invariant, so it has no cofactor")
        return cofactor

    def is_first_integral(
        self, function: Any, *, time_limit: float | None = None, progress: bool | None = None
    ) -> bool:
        r"""
        Return whether a function is constant on the leaves, without being constant.

        INPUT:

        - ``function`` -- a rational function, a :class:`~sage_foliations.FirstIntegral` or a
          symbolic expression; ``UndecidedError`` is raised if Sage cannot simplify the last
        - ``time_limit`` -- seconds, after which ``UndecidedError`` is raised
        - ``progress`` -- whether to show progress bars

        A decimal is the fraction that it spells. For an expression with roots or logarithms,
        ``True`` holds for a suitable choice of their branches, and ``False`` for Sage's own.

        EXAMPLES::

            sage: from sage_foliations import Foliation
            sage: F = Foliation("x' = x(1 - y), y' = y(x - 1)")
            sage: x, y = var("x, y")
            sage: F.is_first_integral(x*y), F.is_first_integral(x + y - log(x*y))
            (False, True)
        """

        def test() -> bool:
            if isinstance(function, FirstIntegral):
                return function._is_integral_of(self._form)
            return is_integral(self._form, self._projective_ring, function)

        return limited(test, time_limit=time_limit, progress=progress)

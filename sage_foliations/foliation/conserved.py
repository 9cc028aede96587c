"""The methods of a foliation about conserved quantities that need not be rational."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from ..algebra.hermite_pade import MAX_DEGREE
from ..forms.one_form import OneForm
from ..integrals.conserved import first_integral, integrating_factor, special_integral
from ..integrals.darboux_function import DarbouxFunction, factored
from ..integrals.exponential_factors import exponential_factors
from ..integrals.first_integral import FirstIntegral
from ..runtime import check_integer, check_time_limit, limited
from .base import FoliationBase

#: The largest degree of an exponential factor that may be asked for.
_MAX_EXPONENTIAL_DEGREE = 60


def _bound(max_degree: Any) -> int | None:
    return None if max_degree is None else check_integer(max_degree, "max_degree", most=MAX_DEGREE)


class ConservedQuantityMethods(FoliationBase):
    """The methods of a foliation about conserved quantities that need not be rational."""

    def _search(
        self,
        search: Callable[[OneForm, Any], Any],
        bound: int | None,
        time_limit: float | None,
        progress: bool | None,
    ) -> Any:
        check_time_limit(time_limit)
        form, key = self._form, (search, bound)
        if key not in form.memo:
            form.memo[key] = limited(
                lambda: search(form, bound), time_limit=time_limit, progress=progress
            )
        return form.memo[key]

    def first_integral(
        self,
        max_degree: int | None = None,
        *,
        special_functions: bool = False,
        time_limit: float | None = None,
        progress: bool | None = None,
    ) -> FirstIntegral | None:
        r"""
        Return a conserved quantity: rational if one is found, else Darboux, else Liouvillian.

        INPUT:

        - ``max_degree`` -- the degree up to which invariant curves are sought, by default at least
          12, and rational integrals that are not products of them, by default 64
        - ``special_functions`` -- whether a Riccati equation with none of the three kinds may get
          an integral by the functions of Bessel, Kummer or Gauss
        - ``time_limit`` -- seconds, after which ``UndecidedError`` is raised
        - ``progress`` -- whether to show progress bars; by default, for long work in a terminal

        OUTPUT: a :class:`~sage_foliations.FirstIntegral`, checked exactly, whose ``kind()`` says
        which kind it is. ``None`` means that none was found up to that degree. It does not
        mean that none exists.

        ALGORITHM: Darboux's method, by linear relations among the cofactors of invariant curves,
        those of exponential factors, and the divergence.

        EXAMPLES::

            sage: from sage_foliations import Foliation
            sage: H = Foliation("x' = x(1 - y), y' = y(x - 1)").first_integral(); H
            x + y - log(x) - log(y)
            sage: H.kind()
            'Darboux'
            sage: Foliation("x' = y, y' = (1 - x^2) y - x").first_integral() is None
            True
        """
        search = special_integral if special_functions else first_integral
        return self._search(search, _bound(max_degree), time_limit, progress)

    def integrating_factor(
        self,
        max_degree: int | None = None,
        *,
        with_removed_factor: bool = False,
        time_limit: float | None = None,
        progress: bool | None = None,
    ) -> DarbouxFunction | None:
        r"""
        Return a Darboux function `R` for which `R\,(Q\,dx - P\,dy)` is closed.

        INPUT:

        - ``with_removed_factor`` -- by default `(P, Q)` is :meth:`vector_field`, whose components
          are coprime. If ``True``, it is the system as it was given, with its common factor
          and its denominators.

        The other arguments are those of :meth:`first_integral`.

        OUTPUT: a :class:`~sage_foliations.integrals.darboux_function.DarbouxFunction`, checked
        exactly; or ``None`` if none was found, which does not mean that none exists

        EXAMPLES::

            sage: from sage_foliations import Foliation
            sage: Foliation("y' = x y + y^3").integrating_factor()
            e^(x^2)/y^3
            sage: F = Foliation("x y^2 dx - x^2 y dy")
            sage: F.form(), F.integrating_factor(), F.integrating_factor(with_removed_factor=True)
            ((y, -x), x^(-2), 1/(x^3*y))
        """
        factor = self._search(integrating_factor, _bound(max_degree), time_limit, progress)
        if factor is None or not with_removed_factor:
            return factor
        return factor._times(factored(self._form.ring, self._denominator / self._removed)[1])

    def exponential_factors(
        self, max_degree: int, *, time_limit: float | None = None, progress: bool | None = None
    ) -> list[DarbouxFunction]:
        r"""
        Return the exponential factors `e^{g/h}`, with `g` and `h` of degree at most ``max_degree``.

        These are the functions whose cofactor `v(g/h)` is a polynomial of smaller degree than the
        vector field. They come from multiple invariant curves, the line at infinity included.

        OUTPUT: a list of :class:`~sage_foliations.integrals.darboux_function.DarbouxFunction` with
        independent cofactors. Over the algebraic closure, every exponential factor within the bound
        is a product of their powers and of `e^H`, for a rational first integral or a constant `H`.
        Conjugate curves in `h` count with the degree of one of them. If the invariant curves cannot
        be listed completely, ``UndecidedError`` is raised, with the factors found in ``found``. So
        it is, with none, after ``time_limit`` seconds.

        EXAMPLES::

            sage: from sage_foliations import Foliation
            sage: Foliation("x' = x, y' = x + y").exponential_factors(1)
            [e^(y/x)]
            sage: Foliation("x' = 1, y' = x^2 y").exponential_factors(3)
            [e^x, e^(x^2), e^(x^3)]
        """
        bound = check_integer(max_degree, "max_degree", most=_MAX_EXPONENTIAL_DEGREE)
        return list(self._search(exponential_factors, bound, time_limit, progress))

r"""
Linear series of curves.

A *linear series* is a vector space of forms of one degree. Its *fixed part* is their greatest common
divisor, and the quotients are its *moving part*. The members of the moving part have finitely many
points in common, the *base points*, some of them infinitely near. The series is *complete* if it
holds every curve of its degree that passes through them as it does.

The methods are those of Lubbes, *Computing basepoints of linear series in the plane*.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

from sage.all import ZZ, SageObject, cached_method, latex

from ..algebra.types import Field, Polynomial, Ring
from ..blowup.ambient import AMBIENTS, AffinePlane, Ambient, Degree
from ..errors import InputError
from ..runtime import check_time_limit, limited
from .base_points import base_points
from .forms import (
    affine_part,
    coefficient_matrix,
    in_one_field,
    projective_closure,
    read_forms,
)
from .tree import BasepointTree

if TYPE_CHECKING:
    from .surface import RationalSurface


class LinearSeries(SageObject):
    r"""
    The linear series spanned by some forms.

    INPUT:

    - ``forms`` -- a list of polynomials, symbolic expressions or texts. Two variables mean the
      affine plane, three `\mathbb P^2`, and four `\mathbb P^1 \times \mathbb P^1` with the
      coordinates `(x_0 : x_1; y_0 : y_1)`. A form that depends linearly on earlier ones is dropped.

    - ``ambient`` -- ``"A2"``, ``"P2"`` or ``"P1xP1"``; polynomials in two variables are homogenised
      for the last two

    - ``variables`` -- the coordinates, in order. By default they are those of the polynomial ring.
      For texts and expressions they are ``x, y`` or ``X, Y, Z`` or ``x0, x1, y0, y1`` if no other
      name occurs, and otherwise the names that occur, in alphabetical order. A weighted, local or
      block term order is replaced by the default one.

    Two series in one ring are equal if they span the same space.

    EXAMPLES::

        sage: from sage_foliations import LinearSeries
        sage: X, Y, Z = polygens(QQ, "X, Y, Z")
        sage: L = LinearSeries([X^2, X*Z + Y^2]); L
        Linear series (X^2, Y^2 + X*Z) on the projective plane
        sage: L.basepoint_tree()
        Tree of 4 base points over the projective plane, with multiplicities 1^4
        sage: X^2 - X*Z - Y^2 in L, L == LinearSeries(["X^2 + X*Z + Y^2", "2*X^2"])
        (True, True)
        sage: LinearSeries([X^2, Y])
        Traceback (most recent call last):
        ...
        InputError: forms on the projective plane must be homogeneous and of one degree, but the
        terms have the degrees 1, 2
    """

    def __init__(
        self, forms: Iterable[Any], ambient: str | None = None, *, variables: Any = None
    ) -> None:
        surface, polynomials = read_forms(forms, ambient, variables)
        independent = coefficient_matrix(polynomials, surface.field())[0].pivots()
        self._assign(surface, [polynomials[k] for k in independent], surface.degree(polynomials))

    def _assign(self, ambient: Ambient, basis: Sequence[Polynomial], degree: Degree) -> None:
        self._ambient, self._basis = ambient, tuple(basis)
        self._degree = ambient.degree(basis) if basis else tuple(int(d) for d in degree)
        self._tree: BasepointTree | None = None

    @staticmethod
    def _from_basis(
        ambient: Ambient, basis: Sequence[Polynomial], degree: Degree = ()
    ) -> LinearSeries:
        """Return the series of independent forms; the degree matters only if there is none."""
        series = LinearSeries.__new__(LinearSeries)
        series._assign(ambient, basis, degree)
        return series

    def __reduce__(self) -> tuple[Any, ...]:
        return _series, (self._ambient.name, self._ambient.ring, self._basis, self._degree)

    @cached_method
    def _echelon_form(self) -> tuple[Any, ...]:
        coefficients, exponents = coefficient_matrix(self._basis, self.base_ring())
        return tuple(exponents), tuple(coefficients.transpose().echelon_form().list())

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, LinearSeries)
            and self._ambient == other._ambient
            and self._echelon_form() == other._echelon_form()
        )

    def __hash__(self) -> int:
        return hash(self._echelon_form())

    def __contains__(self, form: Any) -> bool:
        if form == 0:
            return True
        try:
            _, forms = read_forms([form], variables=self.ring().variable_names())
            if not self._basis:
                return False
            basis, forms = in_one_field(self._basis, forms)
        except (InputError, TypeError):
            return False
        return coefficient_matrix([*basis, *forms], forms[0].base_ring())[0].rank() == len(basis)

    def _repr_(self) -> str:
        if not self._basis:
            return f"Empty linear series on {self._ambient}"
        text = ", ".join(map(str, self._basis))
        if len(text) <= 60:
            return f"Linear series ({text}) on {self._ambient}"
        return f"Linear series of {self._size()} on {self._ambient}"

    def _size(self) -> str:
        forms = f"{len(self._basis)} form{'s' * (len(self._basis) != 1)}"
        return f"{forms} of {'bi' * (len(self._degree) - 1)}degree {self.degree()}"

    def _latex_(self) -> str:
        return r"\left\langle " + r",\ ".join(map(latex, self._basis)) + r"\right\rangle"

    def basis(self) -> list[Polynomial]:
        """Return linearly independent forms that span the series."""
        return list(self._basis)

    def ring(self) -> Ring:
        """Return the polynomial ring of the forms."""
        return self._ambient.ring

    def base_ring(self) -> Field:
        """Return the field of the coefficients."""
        return self._ambient.field()

    def degree(self) -> Any:
        """Return the degree or the bidegree of the forms; on the affine plane, the greatest."""
        degree = tuple(map(ZZ, self._degree))
        return degree[0] if len(degree) == 1 else degree

    def dimension(self) -> int:
        """Return the projective dimension: 1 for a pencil, and `-1` for the empty series."""
        return ZZ(len(self._basis) - 1)

    @cached_method
    def fixed_part(self) -> Polynomial:
        """
        Return the monic greatest common divisor of the forms.

        EXAMPLES::

            sage: from sage_foliations import LinearSeries
            sage: L = LinearSeries(["2*x^2*y", "2*x*y^2"])
            sage: L.fixed_part(), L.moving_part().basis()
            (x*y, [2*x, 2*y])
        """
        if not self._basis:
            raise InputError("the series is empty, so it has no fixed part, base points or image")
        common = self._basis[0]
        for form in self._basis[1:]:
            if not common.is_constant():
                common = common.gcd(form)
        return common * ~common.lc()

    def moving_part(self) -> LinearSeries:
        """Return the series of the forms divided by their :meth:`fixed_part`."""
        fixed = self.fixed_part()
        if fixed == 1:
            return self
        return LinearSeries._from_basis(self._ambient, [form // fixed for form in self._basis])

    def _closure(self) -> LinearSeries:
        """Return the series on a projective surface."""
        if not isinstance(self._ambient, AffinePlane):
            return self
        return LinearSeries._from_basis(*projective_closure(self._ambient, self._basis))

    def basepoint_tree(
        self, *, time_limit: Any = None, progress: bool | None = None
    ) -> BasepointTree:
        """
        Return the base points of the moving part, by decreasing multiplicity.

        They are found over the algebraic closure, on the whole ambient surface. So a series on the
        affine plane has none at infinity.

        ALGORITHM:

        Algorithm 1 of Lubbes, for one Galois orbit at a time.

        EXAMPLES::

            sage: from sage_foliations import LinearSeries
            sage: LinearSeries(["x^5 - y - 1", "y"]).basepoint_tree().multiplicities()
            [1, 1, 1, 1, 1]
            sage: LinearSeries(["x^5 - y - 1", "y"], ambient="P2").basepoint_tree().multiplicities()
            [4, 1, 1, 1, 1, 1, 1, 1, 1, 1]
        """

        def search() -> BasepointTree:
            points = base_points(self._ambient, self.moving_part()._basis)
            return BasepointTree._from_orbits(self._ambient, points)

        check_time_limit(time_limit)
        if self._tree is None:
            self._tree = limited(search, time_limit=time_limit, progress=progress)
        return self._tree

    def completion(self, *, time_limit: Any = None, progress: bool | None = None) -> LinearSeries:
        """
        Return the largest series with the same degree, fixed part and base points.

        The base points at infinity count too, also for a series on the affine plane.

        EXAMPLES::

            sage: from sage_foliations import LinearSeries
            sage: LinearSeries(["X^2 - X*Y", "X*Z", "Y^2", "Y*Z"]).completion().basis()
            [X^2, X*Y, X*Z, Y^2, Y*Z]
        """

        def complete() -> LinearSeries:
            moving = self.moving_part()._closure()
            forms = moving.basepoint_tree().divisor_class(moving._degree).sections()
            if isinstance(self._ambient, AffinePlane):
                forms = [affine_part(moving._ambient, form, self._ambient) for form in forms]
            return LinearSeries._from_basis(self._ambient, [self.fixed_part() * f for f in forms])

        return limited(complete, time_limit=time_limit, progress=progress)

    @cached_method
    def surface(self) -> RationalSurface:
        """
        Return the image of the map whose coordinates are the :meth:`basis`.

        EXAMPLES::

            sage: from sage_foliations import LinearSeries
            sage: S = LinearSeries(["X^2", "X*Y", "X*Z", "Y^2", "Y*Z"]).surface()
            sage: S.degree(), S.sectional_genus()
            (3, 0)
        """
        from .surface import RationalSurface

        return RationalSurface(self)


def _series(name: str, ring: Ring, basis: Sequence[Polynomial], degree: Degree) -> LinearSeries:
    return LinearSeries._from_basis(AMBIENTS[name](ring), basis, degree)

r"""
Singular points of a foliation after blow-ups.

A singular point is *reduced* if its linear part has a nonzero eigenvalue and the ratio of the
eigenvalues is not a positive rational number. Blowing up a reduced point gives two reduced points
on an invariant line, so nothing is gained by it. Every other point is blown up, and by Seidenberg's
theorem this ends. :func:`singularities` walks through all the points that it meets, lazily.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from functools import cached_property
from typing import Any

from sage.all import ZZ, SageObject, matrix

from ..algebra.orbits import plane
from ..algebra.types import Field, Matrix, Number
from ..blowup.germs import FormGerm
from ..blowup.points import Point
from .eigenvalues import rational_ratio
from .one_form import OneForm
from .singular_points import SMALL_ORBIT, SingularPoint, describe_point


class Singularity(SageObject):
    r"""
    A singular point of a foliation, proper or infinitely near, standing for all its conjugates.

    It has local coordinates `(u, v)`. At an infinitely near point the newest exceptional line is
    `u = 0`, and the second one, if there are two, is `v = 0`.

    EXAMPLES::

        sage: from sage_foliations import Foliation
        sage: cusp = Foliation("x' = 2y, y' = 3x^2").reduction()
        sage: [p.exponents() for p in cusp.singularities() if not p.is_at_infinity()]
        [(-6, -1/6), (-3, -1/3), (-2, -1/2)]
    """

    def __init__(self, form: OneForm, point: Point) -> None:
        self._form = form
        self.point = point
        self._germ: FormGerm | None = None  # held only while a walk is at this point

    def __reduce__(self) -> tuple[Any, ...]:
        return Singularity, (self._form, self.point)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Singularity) and self.__reduce__() == other.__reduce__()

    def __hash__(self) -> int:
        return hash((self._form, self.point))

    def _repr_(self) -> str:
        if self.point.parent is None:
            return repr(self._proper)
        below = "a large orbit"
        if self._proper.degree() <= SMALL_ORBIT:
            below = describe_point(self._proper._orbit)
        return f"{self.point} above {below}"

    def _latex_(self) -> str:
        return rf"\text{{{self.point} above }}" * bool(self.point.depth) + self._proper._latex_()

    @cached_property
    def _proper(self) -> SingularPoint:
        return SingularPoint(self._form, self.point.orbit())

    def degree(self) -> Number:
        r"""
        Return the number of conjugates of this point, itself included.

        EXAMPLES::

            sage: from sage_foliations import Foliation
            sage: p = Foliation("x' = y, y' = x^2 - 2").reduction().singularities()[0]
            sage: p.degree()
            2
        """
        return ZZ(self.point.degree())

    def depth(self) -> Number:
        r"""
        Return the number of blow-ups that lead to this point: 0 for a point of the plane.

        EXAMPLES::

            sage: from sage_foliations import Foliation
            sage: points = Foliation("x' = x + y, y' = y").reduction().singularities()
            sage: [p.depth() for p in points]
            [1, 0]
        """
        return ZZ(self.point.depth)

    def field(self) -> Field:
        r"""
        Return the field of definition of one point of the orbit.

        EXAMPLES::

            sage: from sage_foliations import Foliation
            sage: p = Foliation("x' = y, y' = x^2 - 2").reduction().singularities()[0]
            sage: p.field()
            Number Field in alpha with defining polynomial x^2 - 2
        """
        return self.point.field()

    def is_at_infinity(self) -> bool:
        r"""
        Return whether the point lies on or above the line `Z = 0`.

        EXAMPLES::

            sage: from sage_foliations import Foliation
            sage: points = Foliation("x' = x + y, y' = y").reduction().singularities()
            sage: [p.is_at_infinity() for p in points]
            [False, True]
        """
        return self.point.chart != 2

    def germ(self) -> FormGerm:
        r"""Return the transformed form `a\,du + b\,dv`. Its vector field is `(-b, a)`."""
        return self._germ or germ_at(self._form, self.point)

    @cached_property
    def _linear_part(self) -> tuple[Number, ...]:
        if self.point.parent is None:
            return self._proper._linear_part
        return linear_part(self.germ())

    def linear_part(self) -> Matrix:
        r"""
        Return the Jacobian matrix of the vector field in `(u, v)`, which is defined up to a factor.

        EXAMPLES::

            sage: from sage_foliations import Foliation
            sage: Foliation("x' = x + y, y' = y").reduction().singularities()[0].linear_part()
            [1 0]
            [0 0]
        """
        return matrix(self.field(), 2, self._linear_part)

    def _trace_and_determinant(self) -> tuple[Number, Number]:
        a, b, c, d = self._linear_part
        return a + d, a * d - b * c

    @cached_property
    def _rational_exponent(self) -> Number | None:
        if self.point.parent is None:
            return self._proper._rational_exponent
        trace, determinant = self._trace_and_determinant()
        return rational_ratio(trace, determinant) if determinant else None

    def ratio(self) -> Number | None:
        r"""
        Return the larger eigenvalue over the smaller, if both are nonzero and that is rational.

        EXAMPLES::

            sage: from sage_foliations import Foliation
            sage: points = Foliation("x' = x, y' = 2y").reduction().singularities()
            sage: [p.ratio() for p in points]
            [-2, -2, -1]
        """
        return self._rational_exponent

    def exponents(self) -> tuple[Number, ...]:
        r"""
        Return the ratio of the eigenvalues and its inverse, as for a point of the plane.

        EXAMPLES::

            sage: from sage_foliations import Foliation
            sage: Foliation("x' = x + y, y' = y").reduction().singularities()[0].exponents()
            (0, +Infinity)
        """
        if self._rational_exponent is not None:
            return tuple(sorted([self._rational_exponent, 1 / self._rational_exponent]))
        return (self._as_point() if self.point.parent else self._proper).exponents()

    def _as_point(self) -> SingularPoint:
        """Return the origin of the linearized field, for the tests that read only the linear part."""
        a, b, c, d = self._linear_part
        u, v = plane(self.field()).gens()
        form = OneForm(a * u + b * v, c * u + d * v)
        return SingularPoint(form, Point.rational(self.field(), (0, 0)).orbit())

    def _is_nondegenerate(self) -> bool:
        if self.point.parent is None:
            return self._proper._is_nondegenerate()
        return self._rational_exponent is not None or bool(self._trace_and_determinant()[1])

    def is_saddle_node(self) -> bool:
        r"""
        Return whether exactly one eigenvalue is zero.

        EXAMPLES::

            sage: from sage_foliations import Foliation
            sage: points = Foliation("x' = x + y, y' = y").reduction().singularities()
            sage: [p.is_saddle_node() for p in points]
            [True, True]
        """
        return not self._is_nondegenerate() and bool(self._trace_and_determinant()[0])

    def is_reduced(self) -> bool:
        r"""
        Return whether an eigenvalue is not zero and their ratio is not a positive rational.

        EXAMPLES::

            sage: from sage_foliations import Foliation
            sage: points = Foliation("x' = x + y, y' = y").reduction().singularities()
            sage: [p.is_reduced() for p in points]
            [True, True]
        """
        if self._is_nondegenerate():
            return self._rational_exponent is None or self._rational_exponent < 0
        return self.is_saddle_node()


def germ_at(form: OneForm, point: Point) -> FormGerm:
    """Return the strict transform of a form at any point, proper or not."""
    P, Q = form.chart(point.chart)
    return FormGerm(point, (Q, -P))


def linear_part(germ: FormGerm) -> tuple[Number, ...]:
    """Return the entries, row by row, of the Jacobian matrix of the vector field of a germ."""
    rows = ((-1, 1), (1, 0))
    return tuple(s * germ.coefficient(k, *e) for s, k in rows for e in ((1, 0), (0, 1)))


def singularities(
    points: Iterable[SingularPoint], follow: Callable[[Singularity], bool]
) -> Iterator[Singularity]:
    """Yield ``points`` and, depth first, the singular points above each that ``follow`` accepts."""
    for proper in points:
        root = Singularity(proper._form, Point.proper(proper._orbit))
        root._proper = proper
        stack = [root]
        while stack:
            singularity = stack.pop()
            singularity._germ = singularity.germ()
            yield singularity
            if follow(singularity):
                for germ in reversed(singularity._germ.children()):
                    stack.append(Singularity(proper._form, germ.point))
                    stack[-1]._germ = germ
            singularity._germ = None

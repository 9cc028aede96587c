r"""
The singular points of a foliation in the projective plane.

A foliation of degree `n` has `n^2 + n + 1` of them, counted with their Milnor numbers, and their
Baum-Bott indices sum to `(n + 2)^2`. They are kept one for each Galois orbit. A general orbit is
large, so whatever can be read off the resultant, or seen modulo a prime, is found without its field.
"""

from __future__ import annotations

from functools import cached_property
from itertools import islice
from typing import Any

from sage.all import QQ, ZZ, Infinity, QQbar, SageObject, latex, matrix

from ..algebra.constants import common_field
from ..algebra.fields import divide, trace
from ..algebra.orbits import Orbit, common_zeros, zeros_at_infinity
from ..algebra.primes import primes_of
from ..algebra.types import Field, Matrix, Morphism, Number, Polynomial
from .eigenvalues import is_irrational_modulo, rational_ratio, trace_and_determinant
from .one_form import OneForm, per_form
from .residues import residues

#: Orbits of more points than this are first examined modulo a few primes.
SMALL_ORBIT = 6


class SingularPoint(SageObject):
    r"""
    A singular point of a foliation, standing for all of its Galois conjugates.

    EXAMPLES::

        sage: from sage_foliations import Foliation
        sage: points = Foliation("x' = y, y' = x^2 - 2").singular_points(); points
        [Singular point (alpha, 0), where alpha^2 - 2 = 0, Singular point (0 : 1 : 0)]
        sage: sum(p.degree() * p.milnor_number() for p in points)
        7
    """

    def __init__(self, form: OneForm, orbit: Orbit) -> None:
        self._form = form
        self._orbit = orbit

    def __reduce__(self) -> tuple[Any, ...]:
        return SingularPoint, (self._form, self._orbit)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, SingularPoint) and self.__reduce__() == other.__reduce__()

    def __hash__(self) -> int:
        return hash((self._form, self._orbit))

    def _repr_(self) -> str:
        if self.degree() > SMALL_ORBIT:
            where = "at infinity" if self.is_at_infinity() else "in the affine plane"
            return f"Orbit of {self.degree()} singular points {where}"
        return f"Singular point {describe_point(self._orbit)}"

    def _latex_(self) -> str:
        if self.degree() > SMALL_ORBIT:
            return rf"\text{{{self._repr_()}}}"
        point = r"\left(" + " : ".join(map(latex, self.coordinates())) + r"\right)"
        if self.degree() == 1:
            return point
        return (
            rf"{point},\quad {latex(self.field().polynomial().change_variable_name('alpha'))} = 0"
        )

    def degree(self) -> Number:
        r"""
        Return the number of conjugates of this point, itself included.

        EXAMPLES::

            sage: from sage_foliations import Foliation
            sage: [p.degree() for p in Foliation("x' = y^2 - x^3, y' = 1 - x^2 y").singular_points()]
            [1, 6]
        """
        return ZZ(self._orbit.degree())

    def field(self) -> Field:
        r"""
        Return the field that the coordinates generate over that of the foliation.

        EXAMPLES::

            sage: from sage_foliations import Foliation
            sage: Foliation("x' = y, y' = x^2 - 2").singular_points()[0].field()
            Number Field in alpha with defining polynomial x^2 - 2
        """
        return self._orbit.field()

    def embedding(self) -> Morphism:
        r"""
        Return the map from the field of the foliation to :meth:`field`.

        EXAMPLES::

            sage: from sage_foliations import Foliation
            sage: F = Foliation("x' = y, y' = x^2 - sqrt(2)"); p = F.singular_points()[0]
            sage: p.embedding()(F.base_ring().gen()) == p.coordinates()[0]^2
            True
        """
        return self._orbit.embedding()

    def coordinates(self) -> tuple[Number, ...]:
        r"""
        Return the homogeneous coordinates `(X, Y, Z)`. The last that is not zero is 1.

        EXAMPLES::

            sage: from sage_foliations import Foliation
            sage: [p.coordinates() for p in Foliation("x' = x - 3, y' = 2y").singular_points()]
            [(3, 0, 1), (0, 1, 0), (1, 0, 0)]
        """
        return self._orbit.homogeneous_coordinates()

    def is_at_infinity(self) -> bool:
        r"""
        Return whether the point lies on the line `Z = 0`.

        EXAMPLES::

            sage: from sage_foliations import Foliation
            sage: [p.is_at_infinity() for p in Foliation("x' = x, y' = 2y").singular_points()]
            [False, True, True]
        """
        return self._orbit.chart != 2

    @cached_property
    def _vector_field(self) -> tuple[Polynomial, Polynomial]:
        return self._form.chart(self._orbit.chart)

    @cached_property
    def _jacobian(self) -> list[Polynomial]:
        return [f.derivative(x) for f in self._vector_field for x in f.parent().gens()]

    @cached_property
    def _linear_part(self) -> tuple[Number, ...]:
        return tuple(self._orbit.evaluate(f) for f in self._jacobian)

    def _trace_and_determinant(self) -> tuple[Number, Number]:
        a, b, c, d = self._linear_part
        return a + d, a * d - b * c

    def linear_part(self) -> Matrix:
        r"""
        Return the Jacobian matrix of the vector field. At infinity it is defined up to a factor.

        EXAMPLES::

            sage: from sage_foliations import Foliation
            sage: Foliation("x' = y + x^2, y' = -3x").singular_points()[0].linear_part()
            [ 0  1]
            [-3  0]
        """
        return matrix(self.field(), 2, self._linear_part)

    def _is_nondegenerate(self) -> bool:
        if self._orbit.multiplicity is not None:
            return self._orbit.is_simple()
        return bool(self._trace_and_determinant()[1])

    @cached_property
    def _residues(self) -> list[Number]:
        divergence, determinant = trace_and_determinant(*self._vector_field)
        return residues(*self._vector_field, self._orbit, [determinant, divergence**2])

    def milnor_number(self) -> Number:
        r"""
        Return the intersection number of the two components of the vector field at the point.

        EXAMPLES::

            sage: from sage_foliations import Foliation
            sage: Foliation("x' = y^2, y' = x^3").singular_points()[0].milnor_number()
            6
        """
        if self._orbit.multiplicity is not None:
            return ZZ(self._orbit.multiplicity)
        return ZZ.one() if self._is_nondegenerate() else ZZ(self._residues[0])

    def baum_bott(self, conjugates: bool = False) -> Number:
        r"""
        Return the Baum-Bott index, which is `\mathrm{tr}^2/\det` at a non-degenerate point.

        INPUT:

        - ``conjugates`` -- whether to return the sum over the orbit, which lies in the field of
          the foliation, in place of the index at one point

        EXAMPLES::

            sage: from sage_foliations import Foliation
            sage: F = Foliation("x' = y^2 + x, y' = x^3")
            sage: sum(p.baum_bott(conjugates=True) for p in F.singular_points()) == (F.degree() + 2)^2
            True
        """
        divergence, determinant = self._trace_and_determinant()
        index = divide(divergence**2, determinant) if determinant else self._residues[1]
        return trace(index, self.embedding()) if conjugates else index

    @cached_property
    def _is_inert_somewhere(self) -> bool:
        """Whether some prime shows that the exponents lie outside the field of the point."""
        for prime in islice(primes_of(self._form.field, 100, self._vector_field), 16):
            for point in self._orbit.points_modulo(prime):
                a, b, c, d = (prime.evaluate(f, point) for f in self._jacobian)
                if is_irrational_modulo(a + d, a * d - b * c):
                    return True
        return False

    @cached_property
    def _rational_exponent(self) -> Number | None:
        """The larger eigenvalue over the smaller, if both are nonzero and that is rational."""
        if not self._is_nondegenerate():
            return None
        if self.degree() > SMALL_ORBIT:
            if self._is_inert_somewhere:
                return None
            divergence = self._jacobian[0] + self._jacobian[3]
            if self._orbit.is_zero_of(divergence):
                return -QQ.one()
        return rational_ratio(*self._trace_and_determinant())

    def exponents(self) -> tuple[Number, ...]:
        r"""
        Return the characteristic exponents: the ratio of the eigenvalues, and its inverse.

        OUTPUT: rational numbers in increasing order where they are rational, and complex
        numbers where their sum is. Otherwise they lie in :meth:`field`, or in its extension by a
        root ``t`` of their quadratic equation. A saddle-node has
        ``(0, +Infinity)``, and a point whose linear part is nilpotent has none.

        EXAMPLES::

            sage: from sage_foliations import Foliation
            sage: Foliation("x' = 2x, y' = -3y").singular_points()[0].exponents()
            (-3/2, -2/3)
            sage: Foliation("x' = x - y, y' = x + y").singular_points()[0].exponents()
            (-I, I)
            sage: Foliation("x' = x^2, y' = y").singular_points()[0].exponents()
            (0, +Infinity)
        """
        if self._rational_exponent is not None:
            return tuple(sorted([self._rational_exponent, 1 / self._rational_exponent]))
        divergence, determinant = self._trace_and_determinant()
        if not determinant:
            return (QQ.zero(), Infinity) if divergence else ()
        total = self.baum_bott() - 2
        if total in QQ:
            return tuple(
                common_field(QQ["t"]([1, -total, 1]).roots(QQbar, multiplicities=False))[1]
            )
        quadratic = self.field()["t"]([1, -total, 1])
        roots = [] if self._is_inert_somewhere else quadratic.roots(multiplicities=False)
        root = min(roots, key=list) if roots else quadratic.parent().quotient(quadratic, "t").gen()
        return root, total - root

    def is_reduced(self) -> bool:
        r"""
        Return whether an eigenvalue is not zero and their ratio is not a positive rational.

        EXAMPLES::

            sage: from sage_foliations import Foliation
            sage: [p.is_reduced() for p in Foliation("x' = x, y' = 3y").singular_points()]
            [False, False, True]
        """
        if not self._is_nondegenerate():
            return bool(self._trace_and_determinant()[0])
        return self._rational_exponent is None or self._rational_exponent < 0


def describe_point(orbit: Orbit) -> str:
    """Return the coordinates of a point for a reader, with the equation of their field."""
    if orbit.chart == 2:
        text = "({}, {})".format(*orbit.coordinates())
    else:
        text = "({} : {} : {})".format(*orbit.homogeneous_coordinates())
    if orbit.degree() == 1:
        return text
    field, base = orbit.field(), orbit.base_field()
    text += f", where {field.polynomial().change_variable_name(field.variable_name())} = 0"
    if base is QQ:
        return text
    clash = base.variable_name() == field.variable_name()
    name = f"the base field's own {base.gen()}" if clash else base.gen()
    return f"{text} and {name} = {orbit.embedding()(base.gen())}"


@per_form
def points_at_infinity(form: OneForm) -> tuple[SingularPoint, ...]:
    """Return the singular points on `Z = 0`, which need no resultant."""
    return tuple(SingularPoint(form, orbit) for orbit in zeros_at_infinity(form.projective()))


@per_form
def singular_points(form: OneForm) -> tuple[SingularPoint, ...]:
    """Return one singular point for each Galois orbit, the affine ones first."""
    affine = tuple(SingularPoint(form, orbit) for orbit in common_zeros([form.P, form.Q]))
    return affine + points_at_infinity(form)

"""The vector space of the homogeneous potentials of one degree."""

from __future__ import annotations

from typing import Any

from sage.all import QQ, ZZ, Parent, PolynomialRing, UniqueRepresentation, VectorSpaces, latex
from sage.rings.polynomial.multi_polynomial_ring_base import MPolynomialRing_base

from ..algebra.fields import is_number_field
from ..algebra.types import Polynomial, Ring
from ..errors import InputError
from .element import PotentialElement
from .reading import (
    checked_degree,
    degree_of,
    lowest_terms,
    read_cartesian,
)


class HomogeneousPotentials(UniqueRepresentation, Parent):
    r"""
    The rational functions that are homogeneous of one degree in two positions.

    INPUT:

    - ``ring`` -- a polynomial ring over ``QQ`` or a number field, whose first two generators are
      the positions and whose others are parameters; or a field, for the positions ``q1`` and ``q2``
    - ``degree`` -- an integer

    EXAMPLES::

        sage: from sage_foliations import HomogeneousPotentials
        sage: R.<q1, q2> = QQ[]
        sage: cubics = HomogeneousPotentials(R, 3); cubics
        Homogeneous potentials of degree 3 in q1, q2 over Rational Field
        sage: cubics(q1^3) + 2*cubics("q2^4/q1")
        Homogeneous potential (q1^4 + 2*q2^4)/q1 of degree 3
        sage: cubics is HomogeneousPotentials(QQ, 3)
        True
    """

    Element = PotentialElement

    @staticmethod
    def __classcall__(cls: Any, ring: Ring, degree: int) -> Any:
        names: Any = ("q1", "q2")
        if isinstance(ring, MPolynomialRing_base):
            ring, names = ring.base_ring(), ring.variable_names()
        field = QQ if ring is ZZ else ring
        if not is_number_field(field) or not field.is_absolute():
            raise TypeError(f"expected QQ, an absolute number field or a ring over one, not {ring}")
        if len(names) < 2:
            raise InputError("the ring must have two generators for the positions")
        ring = PolynomialRing(field, names)
        return UniqueRepresentation.__classcall__(cls, ring, checked_degree(degree))

    def __init__(self, ring: Ring, degree: int) -> None:
        self._ring, self._degree = ring, degree
        Parent.__init__(self, base=ring.base_ring(), category=VectorSpaces(ring.base_ring()))

    def __reduce__(self) -> tuple[Any, ...]:
        return HomogeneousPotentials, (self._ring, self._degree)

    def ring(self) -> Ring:
        r"""
        Return the polynomial ring of the positions and the parameters.

        EXAMPLES::

            sage: from sage_foliations import HomogeneousPotentials
            sage: HomogeneousPotentials(QQ, -1).ring()
            Multivariate Polynomial Ring in q1, q2 over Rational Field
        """
        return self._ring

    def degree(self) -> Any:
        r"""
        Return the degree of homogeneity.

        EXAMPLES::

            sage: from sage_foliations import HomogeneousPotentials
            sage: HomogeneousPotentials(QQ, -1).degree()
            -1
        """
        return ZZ(self._degree)

    def _over(self, ring: Ring) -> HomogeneousPotentials:
        return HomogeneousPotentials(ring, self._degree)

    def _from_fraction(self, numerator: Polynomial, denominator: Polynomial) -> PotentialElement:
        """Return the potential of a fraction in lowest terms, with a monic denominator."""
        degree = degree_of(numerator, denominator)
        if degree not in (None, self._degree):
            raise InputError(f"the potential has degree {degree}, not {self._degree}")
        return self.element_class(self, numerator, denominator)

    def _converted(self, f: Polynomial) -> Polynomial:
        names, own = f.parent().variable_names(), self._ring.variable_names()
        places = [names.index(name) if name in names else None for name in own]
        for x in f.variables():
            if str(x) not in own:
                raise InputError(f"{x} is not one of the names {', '.join(own)}")
        try:
            terms = {e: self.base_ring()(c) for e, c in f.dict().items()}
        except (TypeError, ValueError):
            raise InputError(f"the coefficients do not lie in {self.base_ring()}") from None
        return self._ring(
            {tuple(0 if i is None else e[i] for i in places): c for e, c in terms.items()}
        )

    def _element_constructor_(self, source: Any) -> PotentialElement:
        if isinstance(source, PotentialElement):
            fraction = source._numerator, source._denominator
        else:
            fraction = read_cartesian(source, self._ring.variable_names()[:2], None)
        return self._from_fraction(*lowest_terms(*map(self._converted, fraction)))

    def _coerce_map_from_(self, other: Any) -> bool:
        return (
            isinstance(other, HomogeneousPotentials)
            and other._degree == self._degree
            and other._ring.variable_names()[:2] == self._ring.variable_names()[:2]
            and self._ring.has_coerce_map_from(other._ring)
        )

    def _an_element_(self) -> PotentialElement:
        q1, q2 = self._ring.gens()[:2]
        above, below = max(self._degree, 0), max(-self._degree, 0)
        return self._from_fraction(q1**above * (q1 + 2 * q2), q1**below * q2)

    def _repr_(self) -> str:
        q1, q2, *others = self._ring.variable_names()
        parameters = f" with parameters {', '.join(others)}" if others else ""
        return (
            f"Homogeneous potentials of degree {self._degree} in {q1}, {q2}{parameters} "
            f"over {self.base_ring()}"
        )

    def _latex_(self) -> str:
        names = ", ".join(latex(x) for x in self._ring.gens())
        return rf"{latex(self.base_ring())}({names})_{{{self._degree}}}"

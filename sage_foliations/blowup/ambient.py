r"""
The surfaces whose points are blown up: the affine plane, `\mathbb P^2` and `\mathbb P^1 \times \mathbb P^1`.

Each is given by its coordinate ring and covered by numbered charts. In a chart, two of the
coordinates are free and the others are 1. The affine plane is chart 2 on all three surfaces: it is
`Z = 1` in `(X : Y : Z)`, and `x_0 = y_0 = 1` in `(x_0 : x_1; y_0 : y_1)`. A point always belongs to
the first chart that contains it, in the order of ``charts``.

A *degree* is a tuple here: one integer on the plane, two on `\mathbb P^1 \times \mathbb P^1`.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, ClassVar

from sage.all import QQ, ZZ
from sage.rings.polynomial.multi_polynomial import MPolynomial
from sage.symbolic.expression import Expression

from ..algebra.constants import common_field
from ..algebra.fields import is_number_field
from ..algebra.orbits import plane
from ..algebra.types import Field, Number, Polynomial, Ring
from ..errors import InputError, LimitError
from ..parsing.polynomials import plain_order, to_polynomials
from .conjugates import base_root

AFFINE_CHART = 2
MAX_DEGREE = 1000

Degree = tuple[int, ...]
Exponent = tuple[int, ...]


def check_degree(degree: Degree) -> None:
    """Refuse a degree that is above the limit."""
    if max(degree) > MAX_DEGREE:
        raise LimitError(f"the degree {max(degree)} is above the limit of {MAX_DEGREE}")


@dataclass(frozen=True)
class Ambient:
    """A surface with coordinates ``ring``, and the Picard lattice of its projective model."""

    ring: Ring

    name: ClassVar[str]
    description: ClassVar[str]
    charts: ClassVar[dict[int, tuple[int, int]]]  #: the free coordinates of each chart
    class_names: ClassVar[tuple[str, ...]] = ("L",)
    intersections: ClassVar[tuple[Degree, ...]] = ((1,),)
    canonical_degree: ClassVar[Degree] = (-3,)

    def __repr__(self) -> str:
        return self.description

    def field(self) -> Field:
        """Return the field of the coefficients."""
        return self.ring.base_ring()

    def over(self, field: Field) -> Ambient:
        """Return the same surface over another field."""
        return type(self)(self.ring.change_ring(field))

    def as_degree(self, degree: Any) -> Degree:
        """Read a degree or a bidegree that a user gave."""
        entries = tuple(degree) if isinstance(degree, (tuple, list)) else (degree,)
        if len(entries) != len(self.class_names):
            wanted = "one integer" if len(self.class_names) == 1 else "a pair of integers"
            raise InputError(f"a degree on {self} is {wanted}, not {degree!r}")
        if not all(entry in ZZ for entry in entries):
            raise TypeError(f"a degree is made of integers, and {degree!r} is not")
        return tuple(int(entry) for entry in entries)

    def degree(self, forms: Sequence[Polynomial]) -> Degree:
        """Return the degree of forms that are not all zero, which must be the same for all."""
        degrees = {self._weight(e) for form in forms for e in form.exponents()}
        if len(degrees) > 1:
            found = ", ".join(str(d[0] if len(d) == 1 else d) for d in sorted(degrees))
            raise InputError(
                f"forms on {self} must be homogeneous and of one degree, but the terms have "
                f"the degrees {found}"
            )
        return degrees.pop()

    def curve(self, form: Any) -> Polynomial:
        """Check the equation of a curve that a user gave, and return it over a number field."""
        names = self.ring.variable_names()
        if isinstance(form, MPolynomial) and form.parent().ngens() == len(names):
            ring = form.parent()
            if set(ring.variable_names()) != set(names):  # other names are matched by position
                names = ring.variable_names()
            exact = is_number_field(ring.base_ring())
            plain = (ring.variable_names(), ring.term_order().name()) == (names, plain_order(ring))
            if not (exact and plain and ring.base_ring().is_absolute()):
                form = to_polynomials([form], names)[0] if exact else self._converted(form, names)
        elif isinstance(form, (str, Expression)):
            form = self._converted(form, names)
        else:
            raise TypeError(f"a curve on {self} is a polynomial in {len(names)} variables")
        if not form:
            raise InputError("the zero polynomial is not the equation of a curve")
        self.degree([form])
        return form

    def _converted(self, form: Any, names: Sequence[str]) -> Polynomial:
        """Read a form with complex coefficients, over a field that holds the base field too."""
        (form,) = to_polynomials([form], names)
        if form.base_ring() is QQ:
            return form
        terms = form.dict()
        field, numbers = common_field([*terms.values(), base_root(self.field())])
        return form.parent().change_ring(field)(dict(zip(terms, numbers)))

    def exponents(self, degree: Degree) -> list[Exponent]:
        """Return the exponents of all monomials of one degree, in a fixed order."""
        check_degree(degree)
        return self._exponents(*degree)

    def in_chart(self, form: Polynomial, chart: int) -> Polynomial:
        """Dehomogenise a form."""
        i, j = self.charts[chart]
        return plane(form.base_ring())({(e[i], e[j]): c for e, c in form.dict().items()})

    def from_chart(self, coordinates: Sequence[Number], chart: int) -> tuple[Number, ...]:
        """Return all the coordinates of a point of a chart."""
        free = dict(zip(self.charts[chart], coordinates))
        one = coordinates[0].parent().one()
        return tuple(free.get(i, one) for i in range(self.ring.ngens()))

    def homogenize(self, polynomial: Polynomial, degree: Degree) -> Polynomial:
        """Return the form of the given degree that is ``polynomial`` on the affine plane."""
        return self.ring({self._lift(*e, *degree): c for e, c in polynomial.dict().items()})

    def _weight(self, exponent: Exponent) -> Degree:
        return (int(sum(exponent)),)

    def _lift(self, *exponent_and_degree: int) -> Exponent:
        i, j, d = exponent_and_degree
        return (i, j, d - i - j)[: self.ring.ngens()]

    def _exponents(self, *degree: int) -> list[Exponent]:
        (d,) = degree
        return [self._lift(i, j, d) for i in range(d, -1, -1) for j in range(d - i, -1, -1)]


class AffinePlane(Ambient):
    """The affine plane. Its curves of degree `d` are the polynomials of degree at most `d`."""

    name = "A2"
    description = "the affine plane"
    charts = {AFFINE_CHART: (0, 1)}

    def degree(self, forms: Sequence[Polynomial]) -> Degree:
        """Return the greatest degree."""
        return (max(int(form.degree()) for form in forms),)


class ProjectivePlane(Ambient):
    """The projective plane. In chart `i` the coordinate `i` is 1."""

    name = "P2"
    description = "the projective plane"
    charts = {AFFINE_CHART: (0, 1), 1: (0, 2), 0: (1, 2)}


class ProductOfLines(Ambient):
    """The product of two projective lines."""

    name = "P1xP1"
    description = "P1 x P1"
    charts = {AFFINE_CHART: (1, 3), 1: (1, 2), 0: (0, 3), 3: (0, 2)}
    class_names = ("L0", "L1")
    intersections = ((0, 1), (1, 0))
    canonical_degree = (-2, -2)

    def _weight(self, exponent: Exponent) -> Degree:
        return int(exponent[0] + exponent[1]), int(exponent[2] + exponent[3])

    def _lift(self, *exponent_and_degree: int) -> Exponent:
        i, j, a, b = exponent_and_degree
        return a - i, i, b - j, j

    def _exponents(self, *degree: int) -> list[Exponent]:
        a, b = degree
        return [self._lift(i, j, a, b) for i in range(a + 1) for j in range(b + 1)]


AMBIENTS = {kind.name: kind for kind in (AffinePlane, ProjectivePlane, ProductOfLines)}

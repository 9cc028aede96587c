r"""
Where the class of a pencil of leaves can lie.

Suppose that the foliation has a rational first integral, and blow up its dicritical configuration.
The general curve of the primitive pencil becomes a fibre, whose class `D` has these properties.

- It is Galois-invariant, since the pencil is unique, and `D^2 = 0`.
- It is orthogonal to the invariant curves and exceptional lines, which lie in fibres, and to the
  normal class `N`, because a general fibre is a leaf without singular points.
- It meets every other curve and every dicritical divisor positively.

An invariant class that is orthogonal to the invariant exceptional lines is fixed by its degree `d`
and the numbers `a_q = D E_q` for one dicritical divisor in each orbit. These are the *coordinates*
used here, so a chain of a thousand points may add only one to the rank.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property

from sage.all import ZZ, diagonal_matrix, matrix, vector

from ..algebra.orbits import dehomogenize
from ..algebra.types import Matrix, Polynomial, Vector
from ..blowup.divisor_class import DivisorClass
from ..blowup.ellipsoid import IsotropicVectors
from ..blowup.points import Point
from ..runtime import Budget
from .one_form import OneForm
from .reduction import Reduction


def is_invariant_curve(form: OneForm, curve: Polynomial) -> bool:
    """Return whether all components of a curve in `X, Y, Z`, over the form's field, are invariant."""
    if not form.is_infinity_invariant() and all(e[2] for e in curve.exponents()):
        return False
    return form.cofactor(dehomogenize(curve, 2, form.ring)) is not None


class PencilClasses:
    r"""
    The conditions on the class of a pencil of leaves, given some curves over the base field.

    INPUT:

    - ``reduction`` -- the reduction of the foliation
    - ``curves`` -- nonconstant forms in `X, Y, Z`, invariant or not

    EXAMPLES::

        sage: from sage_foliations import Foliation
        sage: from sage_foliations.forms.pencil_classes import PencilClasses
        sage: classes = PencilClasses(Foliation("x' = x, y' = 2y").reduction())
        sage: list(classes.of_degree(2))
        [2*L - E1 - E2 - E3 - E4]
    """

    def __init__(self, reduction: Reduction, curves: Sequence[Polynomial] = ()) -> None:
        self.reduction = reduction
        self.form = reduction._form
        self.configuration = reduction.dicritical_configuration()
        self.lattice = self.configuration.picard_lattice()
        orbits = self.configuration.orbits()
        self._columns = [0, *(1 + self.configuration.indices(p)[0] for p in orbits)]
        self._weights = diagonal_matrix([1, *(-p.degree() for p in orbits)], sparse=True)
        rows = [[1] + [0] * len(orbits)]
        rows += [[0, *(-m for m in _cluster(orbits, q))] for q in reduction.dicritical_orbits()]
        self._basis = matrix(ZZ, rows)
        self.gram: Matrix = self._basis * self._weights * self._basis.transpose()
        #: the curves, each with the class of its strict transform
        self.invariant: dict[Polynomial, DivisorClass] = {}
        self.transversal: dict[Polynomial, DivisorClass] = {}
        self._equations = [self.pairing(reduction.normal_class(dicritical=True))]
        self._inequalities = matrix.identity(ZZ, len(rows)).rows()
        for curve in curves:
            self.add(curve)

    def add(self, curve: Polynomial) -> None:
        """Take one more curve into account."""
        curve = curve / curve.lc()
        if curve in self.invariant or curve in self.transversal:
            return
        strict = self.lattice.strict_transform(curve)
        invariant = is_invariant_curve(self.form, curve)
        (self.invariant if invariant else self.transversal)[curve] = strict
        (self._equations if invariant else self._inequalities).append(self.pairing(strict))
        for cached in ("sublattice", "_isotropic"):
            self.__dict__.pop(cached, None)

    def pairing(self, divisor: DivisorClass) -> Vector:
        """Return the intersection with an invariant class, as a linear form in the coordinates."""
        on_orbits = vector(ZZ, [divisor.vector()[k] for k in self._columns])
        return self._basis * (self._weights * on_orbits)

    def divisor(self, coordinates: Vector) -> DivisorClass:
        """Return the class with the given integer coordinates."""
        degree, *rest = coordinates * self._basis
        return self.lattice.divisor(
            degree, dict(zip(self.configuration.orbits(), (-c for c in rest)))
        )

    @cached_property
    def sublattice(self) -> Matrix:
        """A basis of the coordinates that are orthogonal to `N` and to the invariant curves."""
        return matrix(ZZ, self._equations).right_kernel_matrix()

    def inequalities(self) -> Matrix:
        """Return the linear forms that are positive on the class of a pencil, as rows."""
        return matrix(ZZ, self._inequalities)

    def is_positive(self, coordinates: Vector) -> bool:
        """Return whether a class meets the dicritical divisors and the transversal curves."""
        return all(form * coordinates > 0 for form in self._inequalities)

    @cached_property
    def _isotropic(self) -> IsotropicVectors:
        return IsotropicVectors(self.gram, self.sublattice)

    def of_degree(
        self, degree: int, least: int = 1, budget: Budget | None = None
    ) -> Iterator[DivisorClass]:
        """
        Yield the classes of one degree and of square zero that satisfy the equations.

        They meet each dicritical divisor and each transversal curve at least ``least`` times.
        """
        for coordinates in self._isotropic.of_degree(degree, budget):
            if all(form * coordinates >= least for form in self._inequalities):
                yield self.divisor(coordinates)

    def as_pencil(self, sections: list[Polynomial]) -> tuple[Polynomial, Polynomial] | None:
        """Return two forms in the affine ring, if there are just two, coprime, with an integral."""
        if len(sections) != 2 or sections[0].gcd(sections[1]).degree() > 0:
            return None
        f, g = (dehomogenize(section, 2, self.form.ring) for section in sections)
        return (f, g) if self.form.is_first_integral(f, g) else None

    def pencil(self, divisor: DivisorClass) -> tuple[Polynomial, Polynomial] | None:
        """Return the sections of a class, if it is that of a primitive pencil of leaves."""
        if divisor.genus() < 0 or divisor.h0_bound() < 2:
            return None
        return self.as_pencil(divisor.sections())


def _cluster(orbits: Sequence[Point], top: Point) -> list[int]:
    """Return the multiplicities of a curve that crosses each line of the orbit ``top`` once."""
    multiplicities = {top: 1}
    for point in reversed(top.path()):
        for below in point.proximate_to():
            share = multiplicities[point] * point.degree() // below.degree()
            multiplicities[below] = multiplicities.get(below, 0) + share
    return [multiplicities.get(point, 0) for point in orbits]

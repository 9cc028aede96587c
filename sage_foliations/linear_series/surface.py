r"""
Rational surfaces given by a parametrisation.

A linear series with basis `f_0, \dots, f_n` maps the plane to `\mathbb P^n`. Blowing up the base
points makes the map a morphism, and if it is birational onto its image, the invariants of the image
are intersection numbers of the class `H` of the series and the canonical class `K`. These are the
applications in section 4 of Lubbes, *Computing basepoints of linear series in the plane*.
"""

from __future__ import annotations

from typing import Any

from sage.all import ZZ, PolynomialRing, SageObject, latex

from ..algebra.types import Polynomial
from ..blowup.divisor_class import DivisorClass
from ..errors import InputError
from ..runtime import check_time_limit, isolated, limited
from . import fibrations, image
from .exceptional import ExceptionalCurve, exceptional_curves
from .forms import in_one_field
from .hypersurface import implicit_equation
from .neron_severi import (
    NeronSeveriLattice,
    is_effective,
    short_classes,
)
from .series import LinearSeries


class RationalSurface(SageObject):
    r"""
    The image of the map of a linear series.

    The invariants are defined only if the map is birational onto a surface. That is proved first,
    and otherwise they raise an error that says what the map does. To bound the time of that proof,
    call :meth:`map_degree` first: its answer is kept.

    EXAMPLES::

        sage: from sage_foliations import LinearSeries
        sage: S = LinearSeries(["X^2", "X*Y", "X*Z", "Y^2", "Y*Z"]).surface(); S
        Image in P^4 of the projective plane under 5 forms of degree 2
        sage: S.degree(), S.sectional_genus(), S.arithmetic_genus(), S.hyperplane_class()
        (3, 0, 0, 2*L - E1)
        sage: LinearSeries(["X^2", "Y^2", "Z^2", "X*Y"]).surface().degree()
        Traceback (most recent call last):
        ...
        InputError: the map is not birational: it has degree 2, onto a surface of degree 2
    """

    def __init__(self, series: LinearSeries) -> None:
        self._series = series.moving_part()._closure()
        self._map_degree: int | None = None
        self._lattice: NeronSeveriLattice | None = None
        self._relations: list[Polynomial] | None = None

    def __reduce__(self) -> tuple[Any, ...]:
        return RationalSurface, (self._series,)

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, RationalSurface)
            and self._series == other._series
            and self._series.basis() == other._series.basis()
        )

    def __hash__(self) -> int:
        return hash(self._series)

    def _repr_(self) -> str:
        series = self._series
        return f"Image in P^{series.dimension()} of {series._ambient} under {series._size()}"

    def _latex_(self) -> str:
        forms = " : ".join(map(latex, self._series.basis()))
        return rf"\left({forms}\right) \subset \mathbb{{P}}^{{{self._series.dimension()}}}"

    def linear_series(self) -> LinearSeries:
        """Return the parametrisation: forms with no common factor on a projective surface."""
        return self._series

    def hyperplane_class(self) -> DivisorClass:
        """Return the class of the series on the blow-up of its base points."""
        return self._series.basepoint_tree().divisor_class(self._series.degree())

    def dimension(self) -> int:
        """Return the dimension of the image."""
        return ZZ(2) if self.hyperplane_class() ** 2 else min(self._series.dimension(), ZZ(1))

    def ideal(self, *, time_limit: Any = None, progress: bool | None = None) -> Any:
        r"""
        Return the homogeneous ideal of the image, with minimal generators in `y_0, \dots, y_n`.

        The map need not be birational.

        ALGORITHM:

        Interpolation for a surface of `\mathbb P^3` up to degree 25. Otherwise elimination by
        Singular, which can take long.

        EXAMPLES::

            sage: from sage_foliations import LinearSeries
            sage: LinearSeries(["X^2 - X*Y", "X*Z", "Y^2", "Y*Z"]).surface().ideal().gens()
            [y1^2*y2 - y1*y2*y3 - y0*y3^2]
        """
        forms = self._series.basis()
        ring = PolynomialRing(
            self._series.base_ring(), len(forms), [f"y{i}" for i in range(len(forms))]
        )

        def relations() -> list[Polynomial]:
            square = self.hyperplane_class() ** 2 if len(forms) == 4 else 0
            equation = implicit_equation(forms, square, ring) if square else None
            return [equation] if equation else isolated(lambda: image.relations(forms, ring))

        check_time_limit(time_limit)
        if self._relations is None:
            self._relations = limited(relations, time_limit=time_limit, progress=progress)
        return ring.ideal(self._relations)

    def map_degree(self, *, time_limit: Any = None, progress: bool | None = None) -> int:
        """
        Return the number of preimages of a general point, or 0 if the image is not a surface.

        EXAMPLES::

            sage: from sage_foliations import LinearSeries
            sage: LinearSeries(["X^2", "Y^2", "Z^2"]).surface().map_degree()
            4
        """

        def compute() -> int:
            square = self.hyperplane_class() ** 2
            if not square or self._series.dimension() == 2:
                return square
            if image.multiple_of_map_degree(self._series) == 1:
                return 1
            ideal = self.ideal()
            return square // image.degree_of_surface(ideal.gens(), ideal.ring())

        if self._map_degree is None:
            self._map_degree = limited(compute, time_limit=time_limit, progress=progress)
        return ZZ(self._map_degree)

    def is_birational(self) -> bool:
        """Tell whether the map is birational onto a surface."""
        return bool(self.map_degree() == 1)

    def _birational_class(self) -> DivisorClass:
        hyperplane, degree = self.hyperplane_class(), self.map_degree()
        if not degree:
            kind = "curve" if self.dimension() else "point"
            raise InputError(f"the map is not birational onto a surface: its image is a {kind}")
        if degree > 1:
            raise InputError(
                f"the map is not birational: it has degree {degree}, onto a surface of degree "
                f"{hyperplane**2 // degree}"
            )
        return hyperplane

    def degree(self) -> int:
        """Return the degree `H^2` of the surface."""
        return self._birational_class() ** 2

    def sectional_genus(self) -> int:
        """Return the geometric genus `(H^2 + H K)/2 + 1` of a general hyperplane section."""
        return self._birational_class().genus()

    def arithmetic_genus(self) -> int:
        r"""
        Return `\chi(\mathcal O) - 1` for the smooth model, by Noether's formula.

        It is 0, as for every rational surface. The Hilbert polynomial of a singular image may have
        another constant term.
        """
        lattice = self._birational_class().parent()
        return (lattice.canonical_class() ** 2 + lattice.rank() + 2) // 12 - 1

    def neron_severi_lattice(
        self, *, time_limit: Any = None, progress: bool | None = None
    ) -> NeronSeveriLattice:
        """
        Return the lattice of the smooth model, with its real structure.

        The `(-1)`-curves that the series does not see are contracted. The lattice before that is
        the result's ``picard_lattice()``.

        EXAMPLES::

            sage: from sage_foliations import LinearSeries
            sage: N = LinearSeries(["X*Y", "Y*Z", "X*Z"]).surface().neron_severi_lattice(); N
            Néron-Severi lattice with basis (2*L - E1 - E2 - E3)
            sage: N.picard_lattice().rank()
            4
        """
        check_time_limit(time_limit)
        if self._lattice is None:
            self._lattice = limited(self._smooth_model, time_limit=time_limit, progress=progress)
        return self._lattice

    def _smooth_model(self) -> NeronSeveriLattice:
        hyperplane = self._birational_class()
        return NeronSeveriLattice(hyperplane.parent(), tuple(map(int, hyperplane.vector())))

    def linear_normalization(
        self, *, time_limit: Any = None, progress: bool | None = None
    ) -> RationalSurface:
        """
        Return the surface of the complete series, of which this one is a projection.

        EXAMPLES::

            sage: from sage_foliations import LinearSeries
            sage: LinearSeries(["X^2 - X*Y", "X*Z", "Y^2", "Y*Z"]).surface().linear_normalization()
            Image in P^4 of the projective plane under 5 forms of degree 2
        """

        def complete() -> LinearSeries:
            self._birational_class()
            return self._series.completion()

        return limited(complete, time_limit=time_limit, progress=progress).surface()

    def adjoint(self, *, time_limit: Any = None, progress: bool | None = None) -> RationalSurface:
        """
        Return the image of the series of class `H + K`, which may be a curve or a point.

        EXAMPLES::

            sage: from sage_foliations import BasepointTree
            sage: S = BasepointTree({(0, 0): 2, (0, 1): 1}, ambient="P2").linear_series(5).surface()
            sage: S.degree(), S.adjoint().hyperplane_class(), S.adjoint().degree()
            (20, 2*L - E1, 3)
        """

        def adjoin() -> LinearSeries:
            hyperplane = self._birational_class()
            return (hyperplane + hyperplane.parent().canonical_class()).linear_series()

        series = limited(adjoin, time_limit=time_limit, progress=progress)
        if not series.basis():
            raise InputError("there is no adjoint surface, because the sectional genus is 0")
        return series.surface()

    def exceptional_curves(self) -> list[ExceptionalCurve]:
        """
        Return the curves that the base points are blown up to, one for each Galois orbit.

        Every curve of the surface that the parametrisation does not reach is among them.

        EXAMPLES::

            sage: from sage_foliations import LinearSeries
            sage: LinearSeries(["X^2", "X*Y", "X*Z", "Y^2", "Y*Z"]).surface().exceptional_curves()
            [Exceptional curve (0 : 0 : s : 0 : t)]
        """
        return list(exceptional_curves(self._series, self.hyperplane_class()))

    def curve_classes(
        self,
        degree: int,
        self_intersection: int,
        genus: int = 0,
        *,
        time_limit: Any = None,
        progress: bool | None = None,
    ) -> list[DivisorClass]:
        """
        Return the effective classes of the smooth model with given numerical invariants.

        The curves in them need not be irreducible. The genus is the arithmetic one.

        EXAMPLES:

        The 27 lines of a cubic surface::

            sage: from sage_foliations import BasepointTree
            sage: points = [(0, 0), (1, 0), (0, 1), (1, 1), (2, 3), (5, 7)]
            sage: S = BasepointTree({p: 1 for p in points}).linear_series(3).surface()
            sage: len(S.curve_classes(1, -1))
            27
        """
        invariants = degree, self_intersection, genus
        if not all(n in ZZ for n in invariants):
            raise TypeError(f"degree, self-intersection and genus are integers, not {invariants}")

        def search() -> list[DivisorClass]:
            lattice = self.neron_severi_lattice()
            hyperplane = lattice.hyperplane_class()
            classes = short_classes(lattice.gens(), hyperplane, *map(ZZ, invariants))
            return [c for c in classes if c and is_effective(c, hyperplane)]

        return limited(search, time_limit=time_limit, progress=progress)

    def conic_pencils(
        self, *, time_limit: Any = None, progress: bool | None = None
    ) -> list[DivisorClass]:
        """
        Return the classes of the pencils of conics that have no base point on the smooth model.

        EXAMPLES::

            sage: from sage_foliations import BasepointTree
            sage: T = BasepointTree({(I, -I): 1, (-I, I): 1}, ambient="P1xP1")
            sage: T.linear_series((2, 2)).surface().conic_pencils()
            [L0, L1, L0 + L1 - E1 - E2]
        """
        return limited(
            lambda: [c for c in self.curve_classes(2, 0) if fibrations.is_ruling(c)],
            time_limit=time_limit,
            progress=progress,
        )

    def reparametrization(
        self, pencil: DivisorClass, *, time_limit: Any = None, progress: bool | None = None
    ) -> tuple[Polynomial, ...]:
        r"""
        Return a birational map from `\mathbb P^1 \times \mathbb P^1` that straightens a pencil.

        INPUT:

        - ``pencil`` -- the class of a pencil of rational curves without base points, such as one
          of the :meth:`conic_pencils`

        OUTPUT:

        The coordinates of a map to the source of the parametrisation. The curves with `(y_0 : y_1)`
        constant go to the members of the pencil. The field is extended if that is needed.

        EXAMPLES::

            sage: from sage_foliations import BasepointTree
            sage: T = BasepointTree({(I, -I): 1, (-I, I): 1}, ambient="P1xP1")
            sage: S = T.linear_series((2, 2)).surface()
            sage: S.reparametrization(S.conic_pencils()[2])
            (x0, x1, x1*y0 + x0*y1, x0*y0 - x1*y1)
        """
        lattice = self._birational_class().parent()
        if not isinstance(pencil, DivisorClass) or pencil.parent() is not lattice:
            raise TypeError(
                "the pencil must be a class in the Néron-Severi lattice of this surface"
            )
        return limited(
            lambda: fibrations.reparametrization(pencil), time_limit=time_limit, progress=progress
        )

    def reparametrize(
        self, pencil: DivisorClass, *, time_limit: Any = None, progress: bool | None = None
    ) -> RationalSurface:
        """
        Return the same surface, with its parametrisation composed with :meth:`reparametrization`.

        EXAMPLES::

            sage: from sage_foliations import BasepointTree
            sage: T = BasepointTree({(I, -I): 1, (-I, I): 1}, ambient="P1xP1")
            sage: S = T.linear_series((2, 2)).surface()
            sage: S.reparametrize(S.conic_pencils()[2]).ideal() == S.ideal()
            True
        """
        change = self.reparametrization(pencil, time_limit=time_limit, progress=progress)
        forms, substitution = in_one_field(self._series.basis(), change)
        return LinearSeries([form(*substitution) for form in forms]).surface()

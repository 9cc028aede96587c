r"""
Trees of base points, and the curves that pass through them.

A *base point tree* is a configuration with a positive multiplicity at each point. It is the tree of
some linear series exactly when it satisfies the *proximity inequalities*: the multiplicity of a
point is at least the sum of those of the points that are proximate to it.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from sage.all import QQ, ZZ, Infinity, SageObject

from ..algebra.fields import embed
from ..algebra.types import Graphics, Matrix, Morphism, Number, Polynomial, Ring
from ..blowup.ambient import AffinePlane, Ambient, ProductOfLines
from ..blowup.conditions import condition_matrix
from ..blowup.configuration import Configuration
from ..blowup.divisor_class import DivisorClass
from ..blowup.points import Point
from ..blowup.sections import kernel
from ..errors import InputError
from ..plotting.proximity import tree_plot
from ..runtime import limited
from .assigned import read_points
from .forms import (
    affine_part,
    coefficient_matrix,
    join,
    projective_closure,
    read_beside,
    standard,
)

if TYPE_CHECKING:
    from .series import LinearSeries

#: The greatest orbit whose points a picture shows one by one, with their coordinates.
_DRAWN_CONJUGATES = 6


class BasepointTree(SageObject):
    r"""
    Proper and infinitely near points with multiplicities.

    INPUT:

    - ``points`` -- a dictionary ``{position: multiplicity}``, or a list of such pairs. A position is

      - a proper point: two affine coordinates, three on `\mathbb P^2`, or four on
        `\mathbb P^1 \times \mathbb P^1`; or

      - ``(point, slope, slope, ...)``: a proper point, and the directions that lead from it to an
        infinitely near point, with ``Infinity`` for the vertical one.

      The list may also hold triples ``(sequence, point, multiplicity)`` in the notation of Lubbes,
      where the blow-up sequence is made of pairs ``(point, "s")`` and ``(point, "t")``.

    - ``ambient`` -- ``"A2"``, ``"P2"`` or ``"P1xP1"``; by default the number of coordinates tells

    - ``ring`` -- the polynomial ring of the curves. By default its field is `\QQ` if the tree is
      stable under conjugation, and otherwise the field of the coordinates.

    - ``conjugates`` -- whether to add the Galois conjugates of the points

    - ``unload`` -- whether to unload multiplicities that break the proximity inequalities, instead
      of refusing them; the curves through the tree stay the same

    EXAMPLES::

        sage: from sage_foliations import BasepointTree
        sage: T = BasepointTree({(0, 0): 1, ((0, 0), Infinity): 1, (1, I): 1, (1, -I): 1}); T
        Tree of 4 base points over the affine plane, with multiplicities 1^4
        sage: T.linear_series(2).basis()
        [x^2 + y^2, y^2 + x]
        sage: p = (0, 0)
        sage: T == BasepointTree([((), p, 1), ([(p, "t")], p, 1), ((), (1, I), 1)], conjugates=True)
        True

    A curve with two tangents at a point is singular there::

        sage: points = {p: 1, (p, 0): 1, (p, 1): 1}
        sage: BasepointTree(points)
        Traceback (most recent call last):
        ...
        InputError: the proximity inequality fails at point 0: its multiplicity is 1, and those of
        the points proximate to it sum to 2; pass unload=True to correct the multiplicities
        sage: BasepointTree(points, unload=True).multiplicities()
        [2]
    """

    def __init__(
        self,
        points: Any,
        ambient: str | None = None,
        *,
        ring: Ring = None,
        conjugates: bool = False,
        unload: bool = False,
    ) -> None:
        self._assign(*limited(lambda: read_points(points, ambient, ring, conjugates)))
        lattice = self._configuration.picard_lattice()
        given = self.multiplicities()
        for i, above in enumerate(lattice._proximate()):
            total = sum(given[j] for j in above)
            if given[i] < total and not unload:
                raise InputError(
                    f"the proximity inequality fails at point {i}: its multiplicity is {given[i]}, "
                    f"and those of the points proximate to it sum to {total}; pass unload=True to "
                    "correct the multiplicities"
                )
        if unload:
            surface, configuration = self._configuration.ambient(), self._configuration
            m = self.divisor_class([0] * len(surface.class_names)).unloaded().multiplicities()
            orbits = ((p, m[configuration.indices(p)[0]]) for p in configuration.orbits())
            self._assign(surface, {p: multiplicity for p, multiplicity in orbits if multiplicity})

    def _assign(self, ambient: Ambient, multiplicities: Mapping[Point, int]) -> None:
        self._configuration = Configuration(ambient, multiplicities)
        self._multiplicities = {point: int(m) for point, m in multiplicities.items()}

    @staticmethod
    def _from_orbits(ambient: Ambient, multiplicities: Mapping[Point, int]) -> BasepointTree:
        tree = BasepointTree.__new__(BasepointTree)
        tree._assign(ambient, multiplicities)
        return tree

    def __reduce__(self) -> tuple[Any, ...]:
        return _tree, (self._configuration, list(self._multiplicities.values()))

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, BasepointTree)
            and self._configuration.ambient() == other._configuration.ambient()
            and self._multiplicities == other._multiplicities
        )

    def __hash__(self) -> int:
        return hash(frozenset(self._multiplicities.items()))

    def _powers(self, template: str) -> str:
        counts = Counter(sorted(self.multiplicities(), reverse=True))
        return ", ".join(template.format(m, n) if n > 1 else str(m) for m, n in counts.items())

    def _repr_(self) -> str:
        count, ambient = self.cardinality(), self._configuration.ambient()
        if count <= 1:
            ending = f", with multiplicity {self._powers('')}" if count else ""
            return f"Tree of {count} base point{'s' * (count != 1)} over {ambient}{ending}"
        powers = self._powers("{}^{}")
        return f"Tree of {count} base points over {ambient}, with multiplicities {powers}"

    def _latex_(self) -> str:
        return rf"\left({self._powers('{}^{{{}}}')}\right)" if self.cardinality() else r"\emptyset"

    def configuration(self) -> Configuration:
        """Return the points without their multiplicities."""
        return self._configuration

    def cardinality(self) -> int:
        """Return the number of points, conjugates included."""
        return self._configuration.cardinality()

    def multiplicities(self) -> list[int]:
        """Return the multiplicity of each point of the configuration, conjugates included."""
        return [ZZ(m) for point, m in self._multiplicities.items() for _ in range(point.degree())]

    def divisor_class(self, degree: Any) -> DivisorClass:
        """
        Return the class of the curves of a degree or bidegree with these multiplicities.

        EXAMPLES::

            sage: from sage_foliations import BasepointTree
            sage: BasepointTree({(0, 0): 2, (0, 1): 1}).divisor_class(5)
            5*L - 2*E1 - E2
        """
        return self._configuration.picard_lattice().divisor(degree, self.multiplicities())

    def condition_matrix(self, basis: Any) -> Matrix:
        r"""
        Return the conditions for a combination of some forms to pass through the tree.

        INPUT:

        - ``basis`` -- a list of forms or a :class:`LinearSeries`

        OUTPUT:

        A matrix over the base field with a column for each form, whose right kernel holds the
        coefficients. A point of multiplicity `m` has `m (m + 1)/2` rows. Those of conjugate points
        are replaced by the coordinates of one of them in a basis of its field.

        EXAMPLES::

            sage: from sage_foliations import LinearSeries
            sage: u, v = polygens(QQ, "u, v")
            sage: T = LinearSeries([u^2 + v^2, v^2 + u]).basepoint_tree()
            sage: T.condition_matrix([u^2, u*v, u, v^2, v, 1])
            [ 0  0  0  0  0  1]
            [ 0  0  0  0  1  0]
            [ 1  0  1 -1  0  1]
            [ 0  1  0  0  1  0]
        """
        return self._conditions(*self._read(basis))[0]

    def _read(self, basis: Any) -> tuple[Ambient, list[Polynomial]]:
        from .series import LinearSeries

        if isinstance(basis, LinearSeries):
            if not basis.basis():
                return basis._ambient, []
            basis = basis.basis()
        return read_beside(basis, self._configuration.ambient())

    def _conditions(
        self, ambient: Ambient, forms: Sequence[Polynomial]
    ) -> tuple[Matrix, list[Polynomial]]:
        """Return the conditions on forms of any surface and field, and the forms over their field."""
        own = self._configuration.ambient()
        surface, homogeneous = ambient, list(forms)
        if not isinstance(own, AffinePlane) and forms:
            surface, homogeneous = projective_closure(ambient, forms, type(own))
            if type(surface) is not type(own):
                raise InputError(f"the tree lies over {own}, but the forms are on {ambient}")
        ours, theirs = join(own.field(), ambient.field())
        coefficients, exponents = coefficient_matrix(homogeneous, ambient.field())
        conditions = condition_matrix(surface.over(own.field()), self._multiplicities, exponents)
        product = _mapped(conditions, ours) * _mapped(coefficients, theirs)
        return product, [embed(form, theirs) for form in forms]

    def linear_series(
        self, degree: Any, *, time_limit: Any = None, progress: bool | None = None
    ) -> LinearSeries:
        """
        Return the series of the curves that pass through the tree.

        INPUT:

        - ``degree`` -- a degree, a bidegree, or a :class:`LinearSeries` or list of forms to cut down

        OUTPUT:

        A series over the base field, which may be empty. Its own tree may be larger than this one.

        ALGORITHM:

        Algorithm 2 of Lubbes: the kernel of :meth:`condition_matrix`.

        EXAMPLES::

            sage: from sage_foliations import BasepointTree, LinearSeries
            sage: T = BasepointTree({(I, -I): 1}, ambient="P1xP1", conjugates=True)
            sage: T.linear_series((1, 1)).basis()
            [x0*y0 - x1*y1, x1*y0 + x0*y1]
            sage: T.linear_series(LinearSeries(["x^2", "y^2", "1"])).basis()
            [x^2 + 1, y^2 + 1]
        """
        return limited(lambda: self._series(degree), time_limit=time_limit, progress=progress)

    def _series(self, degree: Any) -> LinearSeries:
        from .series import LinearSeries

        own = self._configuration.ambient()
        listed = isinstance(degree, (tuple, list))
        if listed and not all(entry in ZZ for entry in degree):
            degree = LinearSeries(self._read(degree)[1])
        if isinstance(degree, LinearSeries):
            ambient, forms = self._read(degree)
            conditions, forms = self._conditions(ambient, forms)
            ambient = ambient.over(conditions.base_ring())
            basis = [sum(c * form for c, form in zip(row, forms)) for row in kernel(conditions)]
            return LinearSeries._from_basis(ambient, basis, degree._degree)
        if listed and isinstance(own, AffinePlane):
            quadric = standard(ProductOfLines, own.field())
            series = BasepointTree._from_orbits(quadric, self._multiplicities)._series(degree)
            forms = [affine_part(quadric, form, own) for form in series.basis()]
            return LinearSeries._from_basis(own, forms, (sum(series._degree),))
        if min(own.as_degree(degree)) < 0:
            raise InputError(f"the degree {degree} is negative")
        return self.divisor_class(degree).linear_series()

    def plot(self) -> Graphics:
        r"""
        Draw the tree from left to right.

        A proper point shows its coordinates and an infinitely near one its slope, followed by the
        multiplicity. Satellite points are red. A large orbit is drawn once, with its size. For the
        proximity graph, plot the :meth:`configuration`.

        EXAMPLES::

            sage: from sage_foliations import LinearSeries
            sage: isinstance(LinearSeries(["x^2 + y^2", "y^2 + x"]).basepoint_tree().plot(), Graphics)
            True
        """
        configuration = self._configuration
        node: dict[int, int] = {}
        proximities: list[list[int]] = []
        labels: list[str] = []
        for orbit, m in self._multiplicities.items():
            numbers = configuration.indices(orbit)
            whole = len(numbers) > _DRAWN_CONJUGATES
            for i in numbers[:1] if whole else numbers:
                node.update(dict.fromkeys(numbers if whole else [i], len(labels)))
                proximities.append([node[j] for j in configuration.proximate_points(i)])
                name = f"$p_{{{i + 1}}}$" + f" to $p_{{{numbers[-1] + 1}}}$" * whole
                place = f"{len(numbers)} conjugates" if whole else _place(configuration, i)
                labels.append(f"{name},  $m = {m}$\n{place}")
        return tree_plot(proximities, labels)


def _mapped(entries: Matrix, embedding: Morphism) -> Matrix:
    if embedding.domain() in (QQ, embedding.codomain()):
        return entries.change_ring(embedding.codomain())
    return entries.apply_map(embedding, embedding.codomain())


def _place(configuration: Configuration, i: int) -> str:
    coordinates, slopes = configuration.coordinates(i)
    if slopes:
        return "vertical" if slopes[-1] is Infinity else f"slope {_short(slopes[-1])}"
    pattern = {2: "({}, {})", 3: "({} : {} : {})", 4: "({} : {}; {} : {})"}[len(coordinates)]
    return pattern.format(*map(_short, coordinates))


def _short(number: Number) -> str:
    """Write an algebraic number in a few characters."""
    value = complex(number)
    real, imaginary = (x if abs(x) > 1e-12 * abs(value) else 0 for x in (value.real, value.imag))
    if not imaginary:
        return str(QQ(number)) if number in QQ and len(str(QQ(number))) < 8 else f"{real:.3g}"
    ending = f"{imaginary:+.3g}i".replace("+1i", "+i").replace("-1i", "-i")
    return f"{real:.3g}{ending}" if real else ending.lstrip("+")


def _tree(configuration: Configuration, multiplicities: Sequence[int]) -> BasepointTree:
    orbits = dict(zip(configuration.orbits(), multiplicities))
    return BasepointTree._from_orbits(configuration.ambient(), orbits)

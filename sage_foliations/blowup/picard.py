r"""
The Picard lattice of a blown-up surface.

After blowing up `r` points of the plane, the divisor classes have the basis `L, E_1, \dots, E_r`:
the pull-back of a line and the total transforms of the exceptional lines. It is orthogonal, with
`L^2 = 1` and `E_i^2 = -1`, so the signature is `(1, r)`. The curves of degree `d` with
multiplicity `m_i` at the points have the class `d L - \sum m_i E_i`. On
`\mathbb P^1 \times \mathbb P^1` the fibres `L_0` and `L_1` take the place of `L`, with
`L_0 L_1 = 1` and `L_0^2 = L_1^2 = 0`, and bidegree `(a, b)` is the class `a L_0 + b L_1`.

The class `E_{i+1}` belongs to point `i` of the configuration, since these are numbered from 0.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from sage.all import (
    ZZ,
    Modules,
    Parent,
    UniqueRepresentation,
    block_diagonal_matrix,
    cached_method,
    identity_matrix,
    matrix,
    vector,
)

from ..algebra.types import Matrix, Polynomial
from ..errors import InputError
from .configuration import Configuration
from .divisor_class import DivisorClass
from .points import Point
from .real_structure import Involution, complex_conjugates


class PicardLattice(UniqueRepresentation, Parent):
    r"""
    The divisor classes on the blow-up of a configuration, over the algebraic closure.

    Calling the lattice on a list of integers gives the class with these coefficients.

    EXAMPLES::

        sage: from sage_foliations import BasepointTree
        sage: N = BasepointTree({(0, 0): 1, (0, 1): 1}).configuration().picard_lattice(); N
        Picard lattice of rank 3 of the plane blown up in 2 points
        sage: L, E1, E2 = N.gens()
        sage: D = L - E1 - E2; D == N([1, -1, -1]) == N.divisor(1, [1, 1])
        True
        sage: D * D, D * N.canonical_class(), D.sections()
        (-1, -1, [x])
        sage: TestSuite(N).run()
    """

    Element = DivisorClass

    def __init__(self, configuration: Configuration) -> None:
        self._configuration = configuration
        self._ambient = configuration.ambient()
        self._head = len(self._ambient.class_names)
        Parent.__init__(self, base=ZZ, category=Modules(ZZ))

    def __reduce__(self) -> tuple[Any, ...]:
        return PicardLattice, (self._configuration,)

    def _repr_(self) -> str:
        count = self._configuration.cardinality()
        surface = "the plane" if self._head == 1 else self._ambient
        return (
            f"Picard lattice of rank {self.rank()} of {surface} "
            f"blown up in {count} point{'s' * (count != 1)}"
        )

    def _latex_(self) -> str:
        surface = r"\mathbb{P}^2" if self._head == 1 else r"\mathbb{P}^1 \times \mathbb{P}^1"
        count = self._configuration.cardinality()
        return rf"\operatorname{{Pic}}\left(\operatorname{{Bl}}_{{{count}}} {surface}\right)"

    def _element_constructor_(self, coefficients: Any) -> DivisorClass:
        if isinstance(coefficients, DivisorClass):
            raise TypeError("the class belongs to another surface")
        if not hasattr(coefficients, "__len__"):
            if coefficients != 0:
                raise TypeError("a class is given by the list of its coefficients")
            coefficients = [0] * self.rank()
        if len(coefficients) != self.rank():
            raise InputError(f"a class has {self.rank()} coefficients, not {len(coefficients)}")
        return self.element_class(self, vector(ZZ, list(coefficients)))

    def _an_element_(self) -> DivisorClass:
        return self.canonical_class()

    def _names_of_basis(self) -> list[str]:
        count = self._configuration.cardinality()
        return [*self._ambient.class_names, *(f"E{i + 1}" for i in range(count))]

    def configuration(self) -> Configuration:
        """Return the points that were blown up."""
        return self._configuration

    def rank(self) -> int:
        """Return the Picard number."""
        return self._head + self._configuration.cardinality()

    def _sparse(self, entries: Mapping[int, int]) -> DivisorClass:
        coefficients = vector(ZZ, self.rank())
        for position, value in entries.items():
            coefficients[position] = value
        return self.element_class(self, coefficients)

    def gens(self) -> tuple[DivisorClass, ...]:
        r"""Return the basis `L, E_1, \dots, E_r`, or `L_0, L_1, E_1, \dots, E_r`."""
        return tuple(self._sparse({k: 1}) for k in range(self.rank()))

    def coordinates(self, divisor: DivisorClass) -> tuple[int, ...]:
        """Return the coefficients of a class in the basis."""
        return tuple(self(divisor).vector())

    def divisor(
        self, degree: Any, multiplicities: Sequence[int] | Mapping[Point, int]
    ) -> DivisorClass:
        r"""
        Return the class `d L - \sum m_i E_i`.

        INPUT:

        - ``degree`` -- the degree `d`, or a bidegree

        - ``multiplicities`` -- one integer for each point, or a dictionary on the orbits of the
          configuration, in which a missing orbit has multiplicity 0
        """
        if isinstance(multiplicities, Mapping):
            on_points = {
                i: m
                for orbit, m in multiplicities.items()
                for i in self._configuration.indices(orbit)
            }
            multiplicities = [on_points.get(i, 0) for i in range(self.rank() - self._head)]
        if len(multiplicities) != self.rank() - self._head:
            raise InputError(
                f"there are {self.rank() - self._head} points, conjugates included, "
                f"but {len(multiplicities)} multiplicities"
            )
        return self([*self._ambient.as_degree(degree), *(-m for m in multiplicities)])

    def line_class(self) -> DivisorClass:
        """Return the class `L` of a line of the plane, or `L_0 + L_1` on the quadric."""
        return self._sparse(dict.fromkeys(range(self._head), 1))

    def exceptional_class(self, i: int) -> DivisorClass:
        """Return the total transform of the exceptional line of point ``i``."""
        self._configuration._locate(i)
        return self._sparse({self._head + i: 1})

    @cached_method
    def _proximate(self) -> list[list[int]]:
        """Return, for each point, those that are proximate to it."""
        above: list[list[int]] = [[] for _ in range(self.rank() - self._head)]
        for i, below in enumerate(self._configuration._proximities()):
            for j in below:
                above[j].append(i)
        return above

    def strict_exceptional_class(self, i: int) -> DivisorClass:
        """
        Return the strict transform of the exceptional line of point ``i``.

        EXAMPLES::

            sage: from sage_foliations import LinearSeries
            sage: x, y = polygens(QQ, "x, y")
            sage: N = LinearSeries([y^2, x^3]).basepoint_tree().configuration().picard_lattice()
            sage: [N.strict_exceptional_class(i) for i in range(3)]
            [E1 - E2 - E3, E2 - E3, E3]
            sage: N.strict_transform(y^2 - x^3)
            3*L - 2*E1 - E2 - E3
        """
        total = self.exceptional_class(i)
        return total - self._sparse({self._head + j: 1 for j in self._proximate()[i]})

    def strict_transform(self, form: Polynomial, embedding: Any = None) -> DivisorClass:
        """
        Return the class of the strict transform of a curve.

        The input is that of :meth:`~sage_foliations.Configuration.curve_multiplicities`.
        """
        multiplicities = self._configuration.curve_multiplicities(form, embedding)
        return self.divisor(self._ambient.degree([self._ambient.curve(form)]), multiplicities)

    def canonical_class(self) -> DivisorClass:
        r"""Return `-3 L + \sum E_i`, or `-2 L_0 - 2 L_1 + \sum E_i`."""
        return self([*self._ambient.canonical_degree, *[1] * (self.rank() - self._head)])

    def gram_matrix(self) -> Matrix:
        """Return the intersection numbers of the basis, as a sparse matrix."""
        exceptional = -identity_matrix(ZZ, self.rank() - self._head, sparse=True)
        head = matrix(ZZ, self._ambient.intersections, sparse=True)
        return block_diagonal_matrix([head, exceptional], subdivide=False)

    @cached_method
    def involution(self) -> Involution:
        r"""
        Return the action of complex conjugation on the classes.

        It exchanges `E_i` and `E_j` when the two points are complex conjugate. The result can be
        applied to a class, and has a ``matrix()``.

        EXAMPLES::

            sage: from sage_foliations import BasepointTree
            sage: T = BasepointTree({(I, -I): 1, (-I, I): 1}, ambient="P1xP1")
            sage: N = T.configuration().picard_lattice()
            sage: N.involution()
            Involution that exchanges E1 and E2
            sage: N.involution()(N([1, 0, -1, 0]))
            L0 - E2
        """
        partners = complex_conjugates(self._configuration)
        return Involution(self, (*range(self._head), *(self._head + j for j in partners)))

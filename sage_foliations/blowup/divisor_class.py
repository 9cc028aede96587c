r"""
Divisor classes on a blown-up surface, and their sections.

The sections of `d L - \sum m_i E_i` are the forms of degree `d` with the virtual multiplicities
`m_i`. For a Galois-invariant class they are the kernel of a matrix over the base field. For any
other class, points are adjoined to the base field one at a time until the class is invariant.
"""

from __future__ import annotations

from collections import Counter
from functools import cached_property
from typing import TYPE_CHECKING, Any

from sage.all import ZZ
from sage.misc.repr import repr_lincomb
from sage.structure.element import ModuleElement
from sage.structure.richcmp import richcmp

from ..algebra.types import Polynomial, Vector
from ..errors import InputError
from ..runtime import limited, seeded
from .ambient import Ambient, Degree
from .points import Point
from .sections import dimension_bound, sections

if TYPE_CHECKING:
    from ..linear_series import LinearSeries
    from .picard import PicardLattice


class DivisorClass(ModuleElement):
    r"""
    A divisor class. The product of two is their intersection number.

    EXAMPLES:

    The cubics through four points, and with a double point at the first::

        sage: from sage_foliations import BasepointTree
        sage: T = BasepointTree({(0, 0): 1, (0, 1): 1, (1, 0): 1, (1, 1): 1})
        sage: N = T.configuration().picard_lattice()
        sage: D = -N.canonical_class(); D, D^2, D.genus(), D.h0()
        (3*L - E1 - E2 - E3 - E4, 5, 1, 6)
        sage: C = D - N.exceptional_class(0); C.multiplicities(), C * D, C.genus(), C.h0()
        ([2, 1, 1, 1], 4, 0, 4)
    """

    def __init__(self, parent: PicardLattice, coefficients: Vector) -> None:
        ModuleElement.__init__(self, parent)
        coefficients.set_immutable()
        self._vector = coefficients

    def __reduce__(self) -> tuple[Any, ...]:
        return _divisor_class, (self.parent(), [int(c) for c in self._vector])

    def __hash__(self) -> int:
        return hash(self._vector)

    def __bool__(self) -> bool:
        return bool(self._vector)

    def _richcmp_(self, other: DivisorClass, op: int) -> bool:
        return richcmp(self._vector, other._vector, op)

    def _repr_(self) -> str:
        return repr_lincomb(zip(self.parent()._names_of_basis(), self._vector), strip_one=True)

    def _latex_(self) -> str:
        names = [f"{n[0]}_{{{n[1:]}}}" if n[1:] else n for n in self.parent()._names_of_basis()]
        terms = repr_lincomb(zip(names, self._vector), strip_one=True)
        return terms.replace("*", " ")

    def _new(self, coefficients: Vector) -> DivisorClass:
        return type(self)(self.parent(), coefficients)

    def _add_(self, other: DivisorClass) -> DivisorClass:
        return self._new(self._vector + other._vector)

    def _sub_(self, other: DivisorClass) -> DivisorClass:
        return self._new(self._vector - other._vector)

    def _neg_(self) -> DivisorClass:
        return self._new(-self._vector)

    def _lmul_(self, scalar: int) -> DivisorClass:
        return self._new(scalar * self._vector)

    def __mul__(self, other: Any) -> Any:
        if not isinstance(other, DivisorClass):
            return self._lmul_(ZZ(other))
        if other.parent() is not self.parent():
            raise TypeError("the two classes belong to different surfaces")
        first, second = self._degree(), other._degree()
        form = self._ambient().intersections
        head = sum(a * g * b for a, row in zip(first, form) for g, b in zip(row, second))
        return head + sum(a * b for a, b in zip(first, second)) - self._vector * other._vector

    def __pow__(self, exponent: int, modulus: None = None) -> int:
        if exponent != 2:
            raise InputError("the only power of a class on a surface is its square")
        return self * self

    def _ambient(self) -> Ambient:
        return self.parent().configuration().ambient()

    def _degree(self) -> Degree:
        return tuple(self._vector[k] for k in range(len(self._ambient().class_names)))

    def vector(self) -> Vector:
        """Return the coefficients in the basis of the lattice."""
        return self._vector

    def degree(self) -> Any:
        """Return the degree, or the bidegree, of the curves of this class before the blow-ups."""
        degree = self._degree()
        return degree[0] if len(degree) == 1 else degree

    def multiplicities(self) -> list[int]:
        r"""Return the `m_i` in `d L - \sum m_i E_i`, one for each point."""
        return (-self._vector).list()[len(self._degree()) :]

    def genus(self) -> int:
        """Return the arithmetic genus `(D^2 + K D)/2 + 1`."""
        return self * (self + self.parent().canonical_class()) // 2 + 1

    def is_galois_invariant(self) -> bool:
        """Tell whether conjugate points have equal multiplicities."""
        configuration, multiplicities = self.parent().configuration(), self.multiplicities()
        return all(
            len({multiplicities[i] for i in configuration.indices(orbit)}) == 1
            for orbit in configuration.orbits()
        )

    def unloaded(self) -> DivisorClass:
        """
        Return the class with the same sections that satisfies the proximity inequalities.

        These say that the multiplicity of a point is at least the sum of those of the points that
        are proximate to it.

        ALGORITHM:

        Enriques' unloading. A strict exceptional line that meets the class negatively is a fixed
        component, and is subtracted.

        EXAMPLES::

            sage: from sage_foliations import LinearSeries
            sage: x, y = polygens(QQ, "x, y")
            sage: N = LinearSeries([y^2, x^3]).basepoint_tree().configuration().picard_lattice()
            sage: N.divisor(3, [1, 1, 1]).unloaded()
            3*L - 2*E1
        """
        lattice, m = self.parent(), self.multiplicities()
        above = lattice._proximate()
        suspects = set(range(len(m)))
        while suspects:
            i = suspects.pop()
            excess = m[i] - sum(m[j] for j in above[i])
            if excess < 0:
                times = -(excess // (1 + len(above[i])))
                m[i] += times
                for j in above[i]:
                    m[j] -= times
                for j in (i, *above[i]):
                    suspects.update([j], lattice.configuration().proximate_points(j))
        return lattice.divisor(self._degree(), m)

    @cached_property
    def _conditions(self) -> tuple[Ambient, dict[Point, int]]:
        """Return the class as multiplicities on orbits, over a field that makes it invariant."""
        divisor = self.unloaded()
        whole, m = self.parent().configuration(), divisor.multiplicities()
        configuration = whole.restrict(
            p for p in whole.orbits() if any(m[i] for i in whole.indices(p))
        )
        m = [m[i] for orbit in configuration.orbits() for i in whole.indices(orbit)]
        while True:
            uneven = []
            for orbit in configuration.orbits():
                counts = Counter(m[i] for i in configuration.indices(orbit))
                if len(counts) > 1:
                    uneven += [
                        (orbit.degree(), counts[m[i]], i) for i in configuration.indices(orbit)
                    ]
            if not uneven:
                orbits = configuration.orbits()
                return configuration.ambient(), {p: m[configuration.indices(p)[0]] for p in orbits}
            orbit, k = configuration._locate(min(uneven)[2])
            root = configuration._embeddings(orbit)[k]
            configuration, numbers = configuration._base_change(orbit.embedding(), root)
            m = [m[i] for i in numbers]

    def h0_bound(self) -> int:
        """
        Return an upper bound for :meth:`h0`, from a rank modulo a prime.

        The bound is proved, and it is the true value for all but finitely many primes.
        """
        exponents = self._ambient().exponents(self._degree())
        if not exponents:
            return ZZ.zero()
        with seeded():
            return ZZ(dimension_bound(*self._conditions, exponents))

    def h0(self, *, time_limit: Any = None, progress: bool | None = None) -> int:
        """
        Return the dimension of the space of sections.

        ALGORITHM:

        The number of forms less the number of conditions is a lower bound, and a rank modulo a prime
        gives an upper bound. Only if they differ are the :meth:`sections` computed.

        EXAMPLES:

        Three points on a line impose only two conditions on lines::

            sage: from sage_foliations import BasepointTree
            sage: T = BasepointTree({(0, 0): 1, (1, 1): 1, (2, 2): 1})
            sage: T.configuration().picard_lattice().divisor(1, [1, 1, 1]).h0()
            1
        """

        def dimension() -> int:
            bound = self.h0_bound()
            if not bound:
                return bound
            count = sum(p.degree() * m * (m + 1) // 2 for p, m in self._conditions[1].items())
            expected = len(self._ambient().exponents(self._degree())) - count
            return bound if bound == expected else ZZ(len(self._sections))

        return limited(dimension, time_limit=time_limit, progress=progress)

    @cached_property
    def _sections(self) -> list[Polynomial]:
        if not self.h0_bound():
            return []
        return sections(*self._conditions, self._ambient().exponents(self._degree()))

    def sections(self, *, time_limit: Any = None, progress: bool | None = None) -> list[Polynomial]:
        r"""
        Return a basis of the forms that are sections, in reduced echelon form.

        They lie over the base field if the class is Galois-invariant, and otherwise over a number
        field with an embedding into `\CC`.

        EXAMPLES::

            sage: from sage_foliations import BasepointTree
            sage: N = BasepointTree({(1, I): 1, (1, -I): 1}).configuration().picard_lattice()
            sage: N.divisor(1, [1, 1]).sections()
            [x - 1]
            sage: f, g = N.divisor(1, [0, 1]).sections()
            sage: QQbar(g.constant_coefficient()) == -QQbar(I)
            True
        """
        return list(limited(lambda: self._sections, time_limit=time_limit, progress=progress))

    def linear_series(
        self, *, time_limit: Any = None, progress: bool | None = None
    ) -> LinearSeries:
        """
        Return the complete :class:`~sage_foliations.LinearSeries` of the class.

        EXAMPLES::

            sage: from sage_foliations import BasepointTree
            sage: N = BasepointTree({(0, 0): 1}).configuration().picard_lattice()
            sage: N.divisor(2, [1]).linear_series().basis()
            [x^2, x*y, x, y^2, y]
        """
        from ..linear_series import LinearSeries

        forms = self.sections(time_limit=time_limit, progress=progress)
        ambient = self._ambient().over(forms[0].base_ring()) if forms else self._ambient()
        return LinearSeries._from_basis(ambient, forms, self._degree())


def _divisor_class(lattice: PicardLattice, coefficients: list[int]) -> DivisorClass:
    return lattice(coefficients)

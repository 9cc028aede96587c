r"""
The Néron-Severi lattice of the smooth model of a surface.

Let `Z` be the blow-up of the base points of a birational series of class `H`. The map from `Z` may
contract `(-1)`-curves, and contracting all of them, one after another, gives the *smooth model* `Y`
of the image. The total transforms of these curves are the effective classes `c` with

.. MATH:: H c = 0, \qquad c^2 = -1, \qquad K c = -1,

and the lattice of `Y` is their orthogonal complement. The last condition is needed: an elliptic curve
with `c^2 = -1` that goes to a singular point satisfies the others.

By the Hodge index theorem the classes of given degree and square lie on an ellipsoid, and they are
listed in exact arithmetic. Quadratic Cremona transformations then move each contracted class into
the basis, and what is left is a standard basis for `Y`.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from sage.all import (
    ZZ,
    Modules,
    Parent,
    UniqueRepresentation,
    block_diagonal_matrix,
    cached_method,
    latex,
    matrix,
    vector,
)

from ..algebra.types import Matrix
from ..blowup.divisor_class import DivisorClass
from ..blowup.ellipsoid import IsotropicVectors
from ..blowup.picard import PicardLattice
from ..blowup.real_structure import Involution
from ..errors import InputError, LimitError
from ..runtime import Budget, OutOfSteps

#: The work budget of an enumeration.
_STEPS = 10**7


class NeronSeveriLattice(UniqueRepresentation, Parent):
    r"""
    The divisor classes of the smooth model of a surface.

    Its elements are their pull-backs to the blow-up of the base points, so they belong to
    :meth:`picard_lattice`. Calling it on a list of integers gives that combination of :meth:`gens`.

    EXAMPLES:

    The conics through two points map the plane to a quadric, and contract the line through them::

        sage: from sage_foliations import BasepointTree
        sage: S = BasepointTree({(0, I): 1, (0, -I): 1}).linear_series(2).surface()
        sage: N = S.neron_severi_lattice(); N
        Néron-Severi lattice with basis (L - E1, L - E2)
        sage: N.contracted_classes()
        [L - E1 - E2]
        sage: N.gram_matrix(), N.involution().matrix()
        (
        [0 1]  [0 1]
        [1 0], [1 0]
        )
        sage: N.coordinates(N.hyperplane_class()), N.coordinates(N.canonical_class())
        ((1, 1), (-2, -2))
    """

    def __init__(self, lattice: PicardLattice, hyperplane: tuple[int, ...]) -> None:
        Parent.__init__(self, base=ZZ, facade=lattice, category=Modules(ZZ))
        self._lattice, self._hyperplane = lattice, lattice(hyperplane)
        candidates = short_classes(lattice.gens(), self._hyperplane, 0, -1, 0)
        self._contracted = [c for c in candidates if is_effective(c, self._hyperplane)]
        head, tail = list(lattice.gens()[: lattice._head]), list(lattice.gens()[lattice._head :])
        for c in self._contracted:
            head, tail = _contract(head, tail, c)
        self._basis = (*head, *tail)
        self._head = len(head)

    def __reduce__(self) -> tuple[Any, ...]:
        return NeronSeveriLattice, (self._lattice, tuple(map(int, self._hyperplane.vector())))

    def _repr_(self) -> str:
        if self.rank() > 8:
            return f"Néron-Severi lattice of rank {self.rank()}"
        return f"Néron-Severi lattice with basis ({', '.join(map(repr, self._basis))})"

    def _latex_(self) -> str:
        return r"\left\langle " + r",\ ".join(map(latex, self._basis)) + r"\right\rangle"

    def __contains__(self, divisor: Any) -> bool:
        if not isinstance(divisor, DivisorClass):
            return bool(divisor == 0)
        return divisor.parent() is self._lattice and not any(divisor * c for c in self._contracted)

    def __call__(self, coefficients: Any = 0) -> DivisorClass:
        if isinstance(coefficients, DivisorClass) or not hasattr(coefficients, "__len__"):
            if coefficients not in self:
                raise InputError(f"{coefficients} is not a class of the smooth model")
            return self._lattice(coefficients)
        if len(coefficients) != self.rank():
            raise InputError(f"a class has {self.rank()} coefficients, not {len(coefficients)}")
        return self._lattice.sum(ZZ(a) * b for a, b in zip(coefficients, self._basis))

    def _an_element_(self) -> DivisorClass:
        return self._hyperplane

    def picard_lattice(self) -> PicardLattice:
        """Return the lattice of the blow-up of all the base points."""
        return self._lattice

    def contracted_classes(self) -> list[DivisorClass]:
        """Return the total transforms of the `(-1)`-curves that the series does not see."""
        return list(self._contracted)

    def rank(self) -> int:
        """Return the Picard number of the smooth model."""
        return ZZ(len(self._basis))

    def gens(self) -> tuple[DivisorClass, ...]:
        r"""Return a basis that intersects like that of a blown-up plane or quadric."""
        return self._basis

    @cached_method
    def gram_matrix(self) -> Matrix:
        """Return the intersection numbers of the basis."""
        rows = matrix(ZZ, [b.vector() for b in self._basis])
        gram = rows * self._lattice.gram_matrix() * rows.transpose()
        gram.set_immutable()
        return gram

    def coordinates(self, divisor: DivisorClass) -> tuple[int, ...]:
        """Return the coefficients of a class in the basis."""
        divisor = self(divisor)
        # The matrix of intersections is its own inverse.
        return tuple(self.gram_matrix() * vector(ZZ, [divisor * b for b in self._basis]))

    def hyperplane_class(self) -> DivisorClass:
        """Return the class of the hyperplane sections."""
        return self._hyperplane

    def canonical_class(self) -> DivisorClass:
        """Return the canonical class of the smooth model."""
        return self._lattice.canonical_class() - self._lattice.sum(self._contracted)

    def involution(self) -> Involution:
        """Return the action of complex conjugation; its ``matrix()`` is in the basis :meth:`gens`."""
        conjugate = self._lattice.involution()
        if conjugate(self._hyperplane) != self._hyperplane:
            raise InputError("the surface has no real structure: its hyperplane class is not real")
        return Involution(self, conjugate._permutation)


def is_effective(divisor: DivisorClass, hyperplane: DivisorClass) -> bool:
    """Tell whether a class has a section, by Riemann-Roch if that suffices."""
    dual = divisor.parent().canonical_class() - divisor
    return (dual * hyperplane < 0 and divisor * dual <= 0) or divisor.h0() > 0


def short_classes(
    basis: Sequence[DivisorClass], hyperplane: DivisorClass, degree: int, square: int, genus: int
) -> list[DivisorClass]:
    """Return the combinations of ``basis`` with a given degree, square and genus, in a fixed order."""
    lattice = hyperplane.parent()
    rows = matrix(ZZ, [b.vector() for b in basis])
    pairing = rows * lattice.gram_matrix().dense_matrix()
    # With one more coordinate, equal to 1, the three equations become homogeneous.
    linear = [
        [-degree, *(pairing * hyperplane.vector())],
        [square + 2 - 2 * genus, *(pairing * lattice.canonical_class().vector())],
    ]
    cone = IsotropicVectors(
        block_diagonal_matrix(
            [matrix(ZZ, [[-square]]), pairing * rows.transpose()], sparse=False, subdivide=False
        ),
        matrix(ZZ, linear).right_kernel_matrix(),
    )
    try:
        return sorted(
            (lattice(v[1:] * rows) for v in cone.of_degree(1, Budget(_STEPS))), key=_order
        )
    except OutOfSteps:
        raise LimitError("there are too many classes of this degree to look through") from None


def _order(divisor: DivisorClass) -> tuple[Any, ...]:
    return sum(divisor._degree()), [-abs(c) for c in divisor.vector()], list(divisor.vector())


def _contract(
    head: list[DivisorClass], tail: list[DivisorClass], c: DivisorClass
) -> tuple[list[DivisorClass], list[DivisorClass]]:
    """Return a standard basis of the complement of an exceptional class, from one of the lattice."""
    while c not in tail:
        e, *others = sorted(tail, key=lambda e: -(c * e))
        if len(head) == 2:  # a quadric blown up once is a plane blown up twice
            head, tail = [head[0] + head[1] - e], [head[0] - e, head[1] - e, *others]
        elif len(others) == 1:
            return [head[0] - tail[0], head[0] - tail[1]], []
        else:
            root = head[0] - e - others[0] - others[1]
            if c * root >= 0:
                raise ArithmeticError(f"{c} breaks Noether's inequality")
            head, tail = ([b + (b * root) * root for b in part] for part in (head, tail))
    return head, [e for e in tail if e != c]

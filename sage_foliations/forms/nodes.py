r"""
The long chain of blow-ups above a node.

Let the exceptional line `u = 0` be invariant, with the eigenvalues `\alpha` for `u` and `\beta` for
`v`. A blow-up gives two singular points, with the eigenvalues `(\alpha, \beta - \alpha)` and, in the
vertical direction, `(\beta, \alpha - \beta)`. One is a saddle and the other a node. So the reduction
is Euclid's algorithm, and ends when the two eigenvalues are equal. That last point is radial, unless
the ratio was an integer and its resonant coefficient is not zero.

The free points of the chain lie on a leaf, whose Taylor coefficients are their slopes. For the ratio
1000 these can have ten thousand digits each. Little depends on them, so they are computed only when
they are asked for.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from typing import Any

from sage.all import QQ, ZZ, PolynomialRing, matrix, vector

from ..algebra.fields import identity
from ..algebra.types import Morphism, Number, Polynomial
from ..blowup.germs import FormGerm
from ..blowup.points import HASHED_DEPTH, Point
from .one_form import OneForm
from .resonances import resonance
from .singularity import Singularity

#: Chains are followed by the blow-up engine up to this depth. Past it, no hash reads a slope.
ENGINE_DEPTH = HASHED_DEPTH


class _Leaf:
    """The directions of the free singular points above a node, found by blow-ups on demand."""

    def __init__(self, form: OneForm, germ: FormGerm) -> None:
        self.form = form
        self._germ, self._start = germ, germ.point.depth + 1
        self._directions: list[Polynomial] = []

    def direction(self, depth: int) -> Polynomial:
        while self._germ.point.depth < depth:
            self._germ = self._germ.children()[0]
            self._directions.append(self._germ.point.direction())
        return self._directions[depth - self._start]


class _PointOnLeaf(Point):
    """A free point whose slope is not yet known. It lies in the field of its parent."""

    def __init__(self, parent: Point, leaf: _Leaf) -> None:
        super().__init__(parent, PolynomialRing(parent.field(), "t").gen(), parent.chart)
        del self._position
        self.leaf = leaf
        self._lift = identity(parent.field())
        self._embedding = parent.embedding()

    @cached_property
    def _position(self) -> Polynomial:
        return self.leaf.direction(self.depth)

    def lift(self) -> Morphism:
        return self._lift

    def _key(self) -> tuple[Any, ...]:
        return self._hash, _Slope(self)


class _Slope:
    """The slope of a point on a leaf, for comparisons. Two of one foliation need not be computed."""

    def __init__(self, point: _PointOnLeaf) -> None:
        self.point = point

    def __eq__(self, other: object) -> bool:
        if isinstance(other, _Slope) and other.point.leaf.form == self.point.leaf.form:
            return True
        return other == Point._key(self.point)[1]


def is_deferred(point: Point) -> bool:
    """Return whether the slope of a point is computed on demand."""
    return isinstance(point, _PointOnLeaf)


def _with_eigenvalues(form: OneForm, point: Point, alpha: Number, beta: Number) -> Singularity:
    """Return the singularity at a point where the eigenvalues are known."""
    singularity = Singularity(form, point)
    small, large = sorted([alpha, beta], key=abs)
    singularity._rational_exponent = QQ(large) / small if small else None
    if point.is_satellite():
        singularity._linear_part = tuple(map(point.field(), (alpha, 0, 0, beta)))
    return singularity


def _is_symmetric(germ: FormGerm, k: int) -> bool:
    r"""Return whether a scaling of `u` and `v` fixes the field but not the resonant term `u^k \partial_v`."""
    a, b = germ.jet(k + 1)
    weights = [(i, j - 1) for i, j in a.exponents()] + [(i - 1, j) for i, j in b.exponents()]
    return vector([k, -1]) not in matrix(ZZ, weights).row_module()


def chain_above(node: Singularity) -> Iterator[tuple[Singularity, bool]] | None:
    """
    Return the singular points above a node, each with whether it is radial, in the engine's order.

    The exceptional lines through the node must be invariant, and its ratio not 1. The result is
    ``None`` if only the exact slopes can tell how the chain ends.
    """
    alpha, _, _, beta = node._linear_part
    ratio = QQ(beta / alpha)
    resonant = ratio.is_integer() and not node.point.is_satellite()
    logarithmic = resonant and not _is_symmetric(node.germ(), int(ratio))
    if logarithmic and resonance(node.germ(), ratio, int(ratio)) is None:
        return None
    return _chain(node, ratio.denominator(), ratio.numerator(), logarithmic)


def _chain(
    node: Singularity, alpha: Number, beta: Number, logarithmic: bool
) -> Iterator[tuple[Singularity, bool]]:
    form, leaf = node._form, _Leaf(node._form, node.germ())
    t = PolynomialRing(node.field(), "t").gen()
    stack = [(node.point, alpha, beta)]
    while stack:
        point, alpha, beta = stack.pop()
        if point is not node.point:
            yield _with_eigenvalues(form, point, alpha, beta), alpha == beta and not logarithmic
        if alpha * beta > 0 and (alpha != beta or logarithmic):
            stack.append((point.child(None), beta, alpha - beta))
        if alpha * beta > 0 and alpha != beta:
            child = point.child(t) if point.is_satellite() else _PointOnLeaf(point, leaf)
            stack.append((child, alpha, beta - alpha))

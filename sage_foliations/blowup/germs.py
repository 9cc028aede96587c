r"""
The blow-up engine: strict transforms of curves and of 1-forms at infinitely near points.

A *germ* is a tuple of polynomials of the plane, seen in the local coordinates `(u, v)` of a
:class:`~sage_foliations.blowup.points.Point`. To pass to a point of the exceptional line, pull the
germ back and divide by the greatest power of `u` that divides all its components.
:class:`CurveGerm` does this for functions and :class:`FormGerm` for a 1-form. The caller of
:func:`explore` says which points to follow, and so when to stop.

A germ computes nothing, and builds no number field, until it is asked for a coefficient. It then
holds a truncated expansion. When a question needs more terms, it expands the polynomials again at
the proper point with twice the precision and repeats the blow-ups, so every answer is exact.

EXAMPLES:

The three blow-ups that resolve a cusp::

    sage: from sage_foliations.blowup.germs import CurveGerm, explore
    sage: from sage_foliations.blowup.points import Point
    sage: x, y = polygens(QQ, "x, y")
    sage: cusp = CurveGerm(Point.rational(QQ, (0, 0)), [y^2 - x^3])
    sage: germs = explore([cusp], lambda germ: germ.children() if germ.point.depth < 2 else ())
    sage: [(germ.order(), germ.point.is_satellite()) for germ in germs]
    [(2, False), (1, False), (1, True)]
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from copy import copy
from typing import TypeVar

from sage.all import PolynomialRing

from ..algebra.types import Number, Polynomial
from ..errors import InputError
from .jets import Jets, expand, plus_v_times, pulled_back
from .points import Point

_FIRST_PRECISION = 4

AnyGerm = TypeVar("AnyGerm", bound="Germ")


class Germ:
    """
    Polynomials over the base field, transformed to the local coordinates of ``point``.

    The polynomials are written in the two coordinates of the chart of ``point``. A subclass says
    how they change under a blow-up.
    """

    def __init__(self, point: Point, polynomials: Iterable[Polynomial]) -> None:
        self.point = point
        self._polynomials = tuple(polynomials)
        if not any(self._polynomials):
            raise InputError("the zero polynomial has no strict transform")
        self._start = _FIRST_PRECISION  # the precision at the proper point
        self._jets: Jets | None = None
        self._parent_jets: Jets | None = None
        self._order: int | None = None

    def _swap(self, jets: Jets) -> Jets:
        """Exchange the local coordinates."""
        return jets.swapped()

    def _blow_up(self, jets: Jets) -> Jets:
        r"""Return the strict transform under `(u, v) \mapsto (u, u v)`."""
        raise NotImplementedError

    def _step(self, jets: Jets, point: Point) -> Jets:
        """Carry ``jets`` from the parent of ``point`` to ``point``."""
        if point.slope() is None:
            jets = self._blow_up(self._swap(jets))
            return jets.truncated(jets.precision)
        return self._blow_up(jets).extended(point.lift()).translated(point.slope())

    def _from_the_plane(self) -> Jets | None:
        """Repeat all the blow-ups, or return ``None`` if the precision runs out on the way."""
        root, *rest = self.point.path()
        jets = expand(self._polynomials, root.embedding(), root.coordinates(), self._start)
        for point in rest:
            if jets.precision < jets.order() + 2:
                return None
            jets = self._step(jets, point)
        return jets

    def _inherit(self) -> None:
        """Take over all the terms that are known at the parent."""
        if self._parent_jets is not None:
            self._jets, self._parent_jets = self._step(self._parent_jets, self.point), None
        elif self._jets is None:
            self._jets = self._from_the_plane()

    def _known_to(self, precision: int) -> Jets:
        """Return the expansion, exact in all degrees below ``precision``."""
        parent = self._parent_jets
        if self._jets is None and parent is not None:
            # Most points are only glanced at, so they do not inherit all the terms at once.
            glance = parent.order() + _FIRST_PRECISION
            if 2 * glance < parent.precision:
                self._jets = self._step(parent.truncated(glance), self.point)
        if self._jets is None or self._jets.precision < precision:
            self._inherit()
        while self._jets is None or self._jets.precision < precision:
            self._start += max(self._start // 2, precision + 2)
            self._jets = self._from_the_plane()
        return self._jets

    def _lowest_terms(self) -> Jets:
        """Return as much of the expansion as fixes the transform on the exceptional line."""
        precision = self.order() + 2
        return self._known_to(precision).truncated(precision)

    def order(self) -> int:
        """Return the least order of a component: the multiplicity of the point."""
        precision = 1
        while self._order is None:
            jets = self._known_to(precision)
            precision = jets.order() + 1
            if precision <= jets.precision:
                self._order = precision - 1
        return self._order

    def exceptional_order(self) -> int:
        """Return the power of the exceptional line that divides the pull-back."""
        jets = self._lowest_terms()
        return jets.precision - self._blow_up(jets).precision

    def coefficient(self, component: int, i: int, j: int) -> Number:
        """Return the coefficient of `u^i v^j` in one component."""
        jets = self._known_to(i + j + 1)
        return jets.components[component].get(j, jets.ring.zero())[i]

    def leading_forms(self) -> list[Polynomial]:
        """Return the parts of degree :meth:`order`, as polynomials in the slope `t = v/u`."""
        order = self.order()
        ring = PolynomialRing(self.point.field(), "t")
        return [
            ring({j: row[order - j] for j, row in rows.items() if j <= order})
            for rows in self._known_to(order + 1).components
        ]

    def jet(self, precision: int) -> list[Polynomial]:
        """Return the terms of degree below ``precision``, as polynomials in `u` and `v`."""
        ring = PolynomialRing(self.point.field(), ["u", "v"])
        return [
            ring({(i, j): c for j, row in rows.items() for i, c in row.dict().items()})
            for rows in self._known_to(precision).truncated(precision).components
        ]

    def at(self: AnyGerm, point: Point) -> AnyGerm:
        """Return the strict transform at a point of the exceptional line."""
        if point.parent != self.point:
            raise InputError("the point is not on the exceptional line of the germ's point")
        self._inherit()
        jets = self._known_to(self.order() + 2)
        germ = copy(self)
        germ.point, germ._parent_jets, germ._jets, germ._order = point, jets, None, None
        return germ

    def children(self: AnyGerm) -> list[AnyGerm]:
        """
        Return the strict transforms at their common zeros on the exceptional line.

        Each Galois orbit comes once: one chart is taken whole, and only the origin of the other.
        """
        jets = self._lowest_terms()
        ring = PolynomialRing(self.point.field(), "t")
        common = ring.zero()
        for rows in self._blow_up(jets).components:
            if common.degree() != 0:
                common = common.gcd(ring({j: row[0] for j, row in rows.items()}))
        directions = _irreducible_factors(common)
        if self._blow_up(self._swap(jets)).order() > 0:
            directions.append(None)
        return [self.at(self.point.child(direction)) for direction in directions]


class CurveGerm(Germ):
    """The strict transform of a curve, or of a linear series given by several polynomials."""

    def _blow_up(self, jets: Jets) -> Jets:
        return jets.apply(pulled_back).divided(jets.order())


class FormGerm(Germ):
    r"""
    The strict transform of the 1-form `a \, du + b \, dv`, given as the pair ``(a, b)``.

    EXAMPLES:

    A node with ratio 3 becomes dicritical after two blow-ups::

        sage: from sage_foliations.blowup.germs import FormGerm
        sage: from sage_foliations.blowup.points import Point
        sage: x, y = polygens(QQ, "x, y")
        sage: node = FormGerm(Point.rational(QQ, (0, 0)), (-3*y, x))
        sage: last = node.children()[0].children()[0]
        sage: last.jet(2), last.is_dicritical(), last.exceptional_order()
        ([-v, u], True, 2)
    """

    def _swap(self, jets: Jets) -> Jets:
        return jets._replace(components=jets.components[::-1]).swapped()

    def _blow_up(self, jets: Jets) -> Jets:
        a, b = jets.components
        pullback = plus_v_times(pulled_back(a), pulled_back(b)), pulled_back(b, 1)
        power = min(row.valuation() for rows in pullback for row in rows.values())
        return jets._replace(components=pullback).divided(int(power))

    def is_dicritical(self) -> bool:
        """Tell whether the exceptional line of the point is not invariant."""
        return self.exceptional_order() > self.order()


def explore(
    germs: Iterable[AnyGerm], follow: Callable[[AnyGerm], Iterable[AnyGerm]]
) -> Iterator[AnyGerm]:
    """
    Yield ``germs`` and those that ``follow`` leads to, depth first, each before its successors.

    A germ is yielded before ``follow`` sees it, so nothing is computed beyond the last one taken.
    """
    for root in germs:
        stack = [root]
        while stack:
            germ = stack.pop()
            yield germ
            stack.extend(reversed(list(follow(germ))))


def _irreducible_factors(polynomial: Polynomial) -> list[Polynomial | None]:
    """Return the distinct monic factors, without factoring where there is one root at most."""
    if polynomial.degree() > 1:
        polynomial //= polynomial.gcd(polynomial.derivative())
    if polynomial.degree() <= 1:
        return [polynomial.monic()] if polynomial.degree() == 1 else []
    return [factor.monic() for factor, _ in polynomial.factor()]

r"""
The finitely many separatrices that cross no dicritical divisor at a regular point.

A reduced singular point has exactly two formal separatrices, smooth and tangent to the eigenvectors
of its linear part. Those that are not exceptional lines are the *isolated separatrices* of the
foliation. An invariant curve either contains one of them, or its strict transform meets no singular
point at all. Each is recorded by its direction: a point of the line of one more blow-up. An
invariant curve contains the separatrix exactly when its strict transform passes through that point.

A node with the ratio `p/q` needs up to `p` blow-ups. Its other branches `y^q = c x^p` are too
singular for a curve of small degree if `q > 1`, and agree to order `p` if `q = 1`. So in a search
up to a degree `N`, a node with `p > N^2 + 1` can be left alone and treated like a reduced point. If
`q > 1`, such a branch takes at least `(p - 1)/2` from the genus. If `q = 1`, two of them meet more
often than Bézout's theorem allows, so at most one curve contains one, and the series that they share
finds it. The bound used is larger, so that no series is expanded as far as the resonance.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice

from sage.all import PolynomialRing

from ..algebra.orbits import dehomogenize
from ..algebra.primes import primes_of
from ..algebra.types import Polynomial
from ..blowup.germs import CurveGerm
from ..blowup.points import Point
from ..errors import UndecidedError
from .branches import FIRST_PRIME, MAX_BAD_PRIMES, Branch, most_terms
from .large_orbits import is_settled
from .one_form import OneForm
from .reduction import MAX_POINTS, Reduction, reduce_singularities
from .singular_points import singular_points
from .singularity import Singularity, germ_at, singularities

#: The largest degree of the curves in a search.
MAX_CURVE_DEGREE = 100
#: A reduction with more blow-ups than this is cut short at its large nodes.
_SHORT_REDUCTION = 100
#: A simple orbit of more points than this is first examined without its number field.
_SMALL_ORBIT = 3
#: Up to this degree of a number field, factoring over it is cheap.
SMALL_FIELD = 16


def reduction_up_to(form: OneForm, degree: int, max_points: int = MAX_POINTS) -> Reduction:
    """Return as much of the reduction as the curves of at most this degree can see."""
    try:
        return reduce_singularities(form, min(_SHORT_REDUCTION, max_points))
    except UndecidedError:
        pass

    def follow(met: Singularity) -> bool:
        ratio = met.ratio()
        return not met.is_reduced() and (
            not ratio or ratio.numerator() <= most_terms(form, degree) + 2
        )

    centres: dict[Point, tuple[int, bool]] = {}
    remaining = []
    for met in singularities(singular_points(form), follow):
        if not follow(met):
            remaining.append(met)
        elif len(centres) < max_points:
            centres[met.point] = met.germ().exceptional_order(), met.germ().is_dicritical()
        else:
            raise UndecidedError(f"the reduction needs more than {max_points} blow-ups")
    return Reduction(form, centres, remaining)


def may_split(singularity: Singularity) -> bool:
    """Return ``False`` if a norm or a prime shows that the eigenvalues are not in the point's field."""
    a, b, c, d = singularity.linear_part().list()
    discriminant = (a - d) ** 2 + 4 * b * c
    if not discriminant.norm().is_square():
        return False
    field = singularity.field()
    if field.degree() <= SMALL_FIELD:
        return True
    primes = primes_of(field, FIRST_PRIME, [field["t"](discriminant)])
    return all(prime.reduce(discriminant).is_square() for prime in islice(primes, 12))


def curvette(point: Point) -> dict[Point, int]:
    """Return the multiplicities of one smooth branch through ``point`` across its exceptional line."""
    multiplicities = {point: 1}
    for above in reversed(point.path()):
        for below in above.proximate_to():
            multiplicities[below] = multiplicities.get(below, 0) + multiplicities[above]
    return multiplicities


def _multiplicities(branch: Branch, degree: int) -> dict[Point, int]:
    """Return lower bounds for the multiplicities of a separatrix, exact as far as ``degree`` matters."""
    multiplicities, divisor = curvette(branch.point), branch.point.divisors[1]
    if divisor is not None:
        # It is tangent to a dicritical divisor, to the order of the form along that divisor.
        germ = germ_at(branch.form, branch.point)
        excess = next((i for i in range(degree) if germ.coefficient(0, i + 1, 0)), degree)
        for point, m in curvette(divisor).items():
            multiplicities[point] += excess * m
    return multiplicities


def _exceeds_genus(multiplicities: dict[Point, int], degree: int) -> bool:
    """Tell whether a branch is too singular for an irreducible curve of at most this degree."""
    return sum(m * (m - 1) for m in multiplicities.values()) > (degree - 1) * (degree - 2)


class KnownCurve:
    """An invariant curve over the base field, given by a form in `X, Y, Z`, and its strict transforms."""

    def __init__(self, form: Polynomial) -> None:
        self.form = form
        self._germs: dict[Point, CurveGerm] = {}

    def orders(self, point: Point) -> dict[Point, int]:
        """Return the multiplicities that are not zero on the way to ``point``."""
        orders = {}
        for step in point.path():
            if step not in self._germs:
                self._germs[step] = (
                    CurveGerm(step, [dehomogenize(self.form, step.chart)])
                    if step.parent is None
                    else self._germs[step.parent].at(step)
                )
            if not self._germs[step].order():
                break
            orders[step] = self._germs[step].order()
        return orders

    def contains(self, branch: Branch) -> bool:
        """Tell whether the separatrix lies on this curve."""
        return branch.point in self.orders(branch.point)

    def settles(self, branch: Branch, multiplicities: dict[Point, int], degree: int) -> bool:
        """Tell whether no other curve up to ``degree`` contains the separatrix, by Bézout's theorem."""
        contact = sum(m * multiplicities[p] for p, m in self.orders(branch.point).items())
        return self.contains(branch) or contact > degree * self.form.degree()


def line_at_infinity(form: OneForm) -> list[KnownCurve]:
    """Return the line at infinity if it is invariant, as a list."""
    return [KnownCurve(form.projective()[0].parent().gen(2))] * form.is_infinity_invariant()


class Separatrices:
    """
    The isolated separatrices of a reduction. Their directions are computed when they are needed.

    EXAMPLES:

    The singular points of a Lotka-Volterra system, one of them on an exceptional line::

        sage: from sage_foliations import Foliation
        sage: from sage_foliations.forms.separatrices import Separatrices
        sage: separatrices = Separatrices(Foliation("x' = x - x*y, y' = x*y - y").reduction())
        sage: [len(separatrices.at(point)) for point in separatrices.points]
        [2, 1, 1, 2, 2]
    """

    def __init__(self, reduction: Reduction) -> None:
        self.reduction, self.form = reduction, reduction._form
        dicritical = set(reduction.dicritical_orbits())
        self._invariant = set(reduction.configuration().orbits()) - dicritical
        ends = (s for s in reduction.singularities() if not self._invariant >= {*s.point.divisors})
        #: the singular points that are not the crossing of two invariant exceptional lines
        self.points = sorted(ends, key=lambda singularity: singularity.degree())
        self._branches: dict[Point, list[Branch]] = {}

    def orders(self, point: Point) -> list[int]:
        """Return the numbers `l_q` on the way to a direction at a remaining singular point."""
        return [self.reduction.exceptional_order(below) for below in point.path()[:-2]] + [1]

    def at(self, singularity: Singularity) -> list[Branch]:
        """Return the orbits of isolated separatrices at one of :attr:`points`."""
        point = singularity.point
        if point not in self._branches:
            a, b, c, d = singularity.linear_part().list()
            slopes = PolynomialRing(point.field(), "t")([c, d - a, -b])
            factors = [slopes] if b else [slopes, None]
            if b and may_split(singularity):
                factors = [f for f, _ in slopes.factor()]
            directions = (point.child(factor) for factor in factors)
            self._branches[point] = [
                Branch(self.form, direction, self.orders(direction))
                for direction in directions
                if direction.divisors[1] not in self._invariant
            ]
        return self._branches[point]

    def is_large(self, singularity: Singularity) -> bool:
        """Tell whether a singular point is better examined without its number field."""
        orbit = singularity.point.orbit()
        return not singularity.depth() and orbit.is_simple() and orbit.degree() > _SMALL_ORBIT

    def is_settled(self, singularity: Singularity, degree: int, known: list[KnownCurve]) -> bool:
        """Tell whether it is cheap to see that no new curve up to ``degree`` passes through a point."""
        if _exceeds_genus(curvette(singularity.point), degree):
            return True
        forms = [curve.form for curve in known]
        orbit = singularity.point.orbit()
        return self.is_large(singularity) and is_settled(self.form, orbit, degree, forms)

    def unsettled(
        self, singularity: Singularity, degree: int, known: list[KnownCurve]
    ) -> Iterator[Branch]:
        """Yield the separatrices at a point that the list ``known``, which may grow, leaves open."""
        for branch in self.at(singularity):
            multiplicities = _multiplicities(branch, degree)
            if not _exceeds_genus(multiplicities, degree) and not any(
                curve.settles(branch, multiplicities, degree) for curve in known
            ):
                yield branch


def is_excluded(branch: Branch, degree: int) -> bool:
    """Tell whether one of a few primes shows that no curve up to ``degree`` contains the separatrix."""
    most = most_terms(branch.form, degree)
    for attempt, (_, modular) in enumerate(islice(branch.reductions(), MAX_BAD_PRIMES + 1)):
        try:
            if modular.curve(degree, most, least=most if attempt > 1 else 0) is None:
                return True
        except ArithmeticError:
            continue
    return False

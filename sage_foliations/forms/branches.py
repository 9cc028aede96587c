r"""
A separatrix as a power series, and the least curve that contains it modulo a prime.

After enough blow-ups a separatrix is the graph `v = \varphi(u)` through a singular point of an
invariant exceptional line `u = 0`. For the form `a\,du + b\,dv` it solves `a + b \varphi' = 0`.
The equation for the coefficient of `u^k` is linear, with the factor `a_v + k b_u` taken at the
point, so the series can be computed modulo a prime that divides none of these factors. That holds
for the weak separatrix of a saddle-node too, whether it converges or not.

Push the series down to the plane. A curve that contains the separatrix has a nonzero reduction of
no larger degree, which vanishes on the reduced series. So if no polynomial of degree `N` or less
does that, to whatever precision, **no curve of degree N or less contains the separatrix**. The
converse can fail at a bad prime, and is never used.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import islice
from operator import mul

from sage.all import GF, QQ, PolynomialRing, matrix

from ..algebra.hermite_pade import monomial_count
from ..algebra.primes import Prime, primes_of
from ..algebra.types import Field, Number, Polynomial, Ring
from ..blowup.points import Point
from .leaves import random_source
from .one_form import OneForm
from .undetermined_coefficients import exponents_up_to

FIRST_PRIME = 2**22  # LinBox is fast below 2^23
#: The primes that all forms share, since it takes time to set up the rings of a new one.
_SHARED_PRIMES = 4
#: The bad primes after which a separatrix is given up.
MAX_BAD_PRIMES = _SHARED_PRIMES + 4

Form = tuple[Polynomial, Polynomial]


def large_primes(
    form: OneForm, field: Field, integral: Sequence[Polynomial] = ()
) -> Iterator[Prime]:
    """
    Yield primes of degree one, over increasing rational primes.

    After the first few they jump to a place that depends on the form, so a coefficient with a long
    run of prime factors does not use up a budget.
    """
    for prime in islice(primes_of(field, FIRST_PRIME, integral), _SHARED_PRIMES):
        yield prime
    jump = random_source(form).randrange(FIRST_PRIME // 8, FIRST_PRIME // 2)
    yield from primes_of(field, prime.p + jump, integral)


def along(f: Polynomial, series: Polynomial, terms: int) -> Polynomial:
    r"""Return `f(t, \varphi(t))` modulo ``t^terms``, for a series without constant term."""
    rows: dict[int, dict[int, Number]] = {}
    for (i, j), c in f.dict().items():
        if i + j < terms:
            rows.setdefault(j, {})[i] = c
    ring = series.parent()
    value = ring.zero()
    for j in range(max(rows, default=0), -1, -1):
        value = value._mul_trunc_(series, terms) if value and series else ring.zero()
        if j in rows:
            value += ring(rows[j])
    return value


def linearization(local: Form, series: Polynomial, terms: int) -> Form:
    r"""Return `A` and `B` such that a small change of the graph solves `A w + B w' = 0`."""
    a, b = local
    v = a.parent().gen(1)
    twist = along(b.derivative(v), series, terms) * series.derivative()
    return along(a.derivative(v), series, terms) + twist.truncate(terms), along(b, series, terms)


def graph_series(local: Form, series: Polynomial, known: int, terms: int) -> Polynomial:
    r"""
    Continue a separatrix that is right modulo ``t^known``, by Newton's method.

    A resonance, or a bad prime, raises ``ZeroDivisionError``.

    EXAMPLES:

    Euler's divergent series solves `u^2 v' = v - u`::

        sage: from sage_foliations.forms.branches import graph_series
        sage: u, v = polygens(QQ, "u, v")
        sage: graph_series((u - v, u^2), QQ["t"](0), 1, 6)
        24*t^5 + 6*t^4 + 2*t^3 + t^2 + t
    """
    while known < terms:
        step = min(known, terms - known)
        a, b = (along(f, series, known + step) for f in local)
        error = (a + b * series.derivative()).shift(-known).padded_list(2 * (known + step))
        A, B = (f.padded_list(step + 1) for f in linearization(local, series, step + 1))
        older, steeper = A[1:], B[2:]
        values: list[Number] = []  # the new coefficients, the latest first
        slopes: list[Number] = []
        for k in range(known, known + step):
            rest = sum(map(mul, older, values), sum(map(mul, steeper, slopes), error[k - known]))
            values.insert(0, -rest / (A[0] + k * B[1]))
            slopes.insert(0, k * values[0])
        series += series.parent()(values[::-1]).shift(known)
        known += step
    return series


def most_terms(form: OneForm, degree: int) -> int:
    """Return the precision past which a search for a curve of this degree gives up."""
    return 4 * (degree + 1) * (degree + form.degree() + 2)


@lru_cache(maxsize=64)
def _rings(p: int) -> tuple[Ring, Ring]:
    return PolynomialRing(GF(p), ("u", "v")), PolynomialRing(GF(p), "t")


def reduced_form(form: OneForm, chart: int, prime: Prime) -> Form:
    """Return the two coefficients of the form in a chart, modulo a prime of its field."""
    charts = form.memo.setdefault(reduced_form, {})
    if chart not in charts:
        charts[chart] = form.chart(chart)
    P, Q = (_rings(prime.p)[0](prime.residues(f)) for f in charts[chart])
    return Q, -P


class ModularBranch:
    """
    The reduction of a separatrix modulo a prime.

    INPUT:

    - ``plane`` -- the reduced form, in a chart
    - ``centre`` -- the proper point
    - ``steps`` -- for each blow-up, the slope that is followed (``None`` if vertical) and the power
      of the exceptional line that is divided out
    """

    def __init__(
        self, plane: Form, centre: Sequence[Number], steps: Sequence[tuple[Number | None, int]]
    ) -> None:
        self._plane, self._centre, self._steps = plane, centre, steps
        u, v = plane[0].parent().gens()
        a, b = (f(u + centre[0], v + centre[1]) for f in plane)
        for slope, order in steps:
            if slope is None:
                a, b = a(u * v, u), b(u * v, u)
                a, b = a * v + b, a * u
            else:
                a, b = a(u, u * (v + slope)), b(u, u * (v + slope))
                a, b = a + b * (v + slope), b * u
            a, b = a // u**order, b // u**order
        self._local = a, b
        self._series, self._known = _rings(int(u.base_ring().order()))[1].zero(), 1

    def coordinates(self, terms: int) -> tuple[Polynomial, Polynomial]:
        """Return the two coordinates of the chart along the separatrix, modulo ``t^terms``."""
        self._series = graph_series(self._local, self._series, self._known, terms)
        self._known = max(self._known, terms)
        u, v = self._series.parent().gen(), self._series.truncate(terms)
        for slope, _ in reversed(self._steps):
            product = u._mul_trunc_(v if slope is None else v + slope, terms)
            u, v = (product, u) if slope is None else (u, product)
        return u + self._centre[0], v + self._centre[1]

    def relation(self, size: int, terms: int) -> list[int] | None:
        """Return the coefficients of the least combination of the first monomials that vanishes."""
        x, y = self.coordinates(terms)
        system = matrix(x.base_ring(), size, terms)
        powers, row = [x.parent().one()], 0
        while row < size:
            powers = powers[: size - row]
            entries = [c for power in powers for c in power.padded_list(terms)]
            system.set_block(row, 0, matrix(x.base_ring(), len(powers), terms, entries))
            row += len(powers)
            if row < size:
                powers = [
                    powers[0]._mul_trunc_(y, terms),
                    *(f._mul_trunc_(x, terms) for f in powers),
                ]
        system = system.transpose()
        system.echelonize()
        free = min(set(range(size + 1)) - set(system.pivots()))
        if free == size:
            return None
        return [int(-system[row, free]) for row in range(free)] + [1]

    def curve(self, degree: int, most: int, least: int = 0, size: int = 0) -> list[int] | None:
        """
        Return the least invariant polynomial that vanishes on the branch, up to ``degree``.

        Its coefficients follow ``exponents_up_to``. ``None`` proves that there is no curve. The
        precision lies between ``least`` and ``most``; if that is not enough, or the prime is bad,
        ``ArithmeticError`` is raised. A ``size`` says how many coefficients are expected.
        """
        exponents = exponents_up_to(degree)[: size or monomial_count(degree)]
        terms = min(max(least, len(exponents) + 3), most)
        while True:
            found = self.relation(len(exponents), terms)
            if found is None or len(found) == size:
                return found
            a, b = self._plane
            u, v = a.parent().gens()
            f = a.parent()(dict(zip(exponents, found)))
            invariant = not (a * f.derivative(v) - b * f.derivative(u)).reduce([f])
            if invariant and terms > f.degree() * degree:
                return found
            if terms == most:
                raise ArithmeticError("the precision is used up")
            terms = min(int(f.degree()) * degree + 1 if invariant else 2 * terms, most)


class Branch:
    """
    A Galois orbit of separatrices, each transversal to the newest exceptional line at ``point``.

    ``orders`` are the powers of the exceptional lines in the pull-backs of the form on the way.
    """

    def __init__(self, form: OneForm, point: Point, orders: Sequence[int]) -> None:
        self.form, self.point, self._orders = form, point, orders

    def prime_below(self, prime: Prime) -> Prime:
        """Return the prime of the form's field below a prime of the field of the branch."""
        field = self.form.field
        if field is prime.field:
            return prime
        root = 0 if field is QQ else prime.residue(self.point.embedding()(field.gen()))
        return Prime(field, prime.p, root)

    def reductions(self) -> Iterator[tuple[Prime, ModularBranch]]:
        """Yield the reductions at the primes of degree one where the data are integral."""
        centre, slopes = self.point.coordinates(), self.point.slopes()
        for prime in large_primes(self.form, self.point.field()):
            try:
                plane = reduced_form(self.form, self.point.chart, self.prime_below(prime))
                moves = [None if slope is None else prime.reduce(slope) for slope in slopes]
                position = [prime.reduce(c) for c in centre]
            except (ZeroDivisionError, ValueError):
                continue
            yield prime, ModularBranch(plane, position, list(zip(moves, self._orders)))

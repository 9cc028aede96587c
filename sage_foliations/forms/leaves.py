r"""
Leaves as power series modulo a prime.

Through a point `(x_0, y_0)` with `P \neq 0` passes one leaf `x = x_0 + t`, `y = y(t)`, the solution
of `y' = Q/P`. Its first `p` coefficients have no `p` in a denominator, so they can be computed
modulo `p`, and they are the reductions of those of any leaf through a point that reduces to
`(x_0, y_0)`. Newton's iteration doubles the number of known terms at each step.
"""

from __future__ import annotations

import hashlib
import json
from random import Random

from sage.all import PolynomialRing

from ..algebra.primes import Prime
from ..algebra.types import Polynomial
from .one_form import OneForm, per_form

Point = tuple[int, int]
#: A polynomial in `y`: its nonzero coefficients, which are polynomials in `t`, by falling power.
Rows = list[tuple[int, Polynomial]]


@per_form
def _fingerprint(form: OneForm) -> bytes:
    return hashlib.sha256(json.dumps(form.encode(), sort_keys=True).encode()).digest()


def random_source(form: OneForm) -> Random:
    """Return a generator seeded by the form: the same on every machine, but hard to plan against."""
    return Random(_fingerprint(form))


class ModularLeaves:
    r"""
    The leaves of a form modulo a prime at which its coefficients are integral.

    EXAMPLES::

        sage: from sage_foliations.algebra.primes import Prime
        sage: from sage_foliations.forms.leaves import ModularLeaves
        sage: from sage_foliations.forms.one_form import OneForm
        sage: R.<x, y> = QQ[]
        sage: ModularLeaves(OneForm(R(1), y^2), Prime(QQ, 7)).series((0, 1), 5)
        t^4 + t^3 + t^2 + t + 1
    """

    def __init__(self, form: OneForm, prime: Prime) -> None:
        self.prime = prime
        self._ring = PolynomialRing(prime.residue_field, "t")
        self._P, self._Q = (self._rows(prime.residues(f)) for f in (form.P, form.Q))

    def _rows(self, terms: dict[tuple[int, ...], int]) -> Rows:
        rows: dict[int, list[int]] = {}
        for (i, j), c in terms.items():
            row = rows.setdefault(j, [])
            row += [0] * (i + 1 - len(row))
            row[i] = c
        return [(j, self._ring(rows[j])) for j in sorted(rows, reverse=True)]

    def is_regular(self, point: Point) -> bool:
        """Return whether `P` is not zero at the point."""
        x, y = map(self.prime.residue_field, point)
        return bool(sum(c(x) * y**j for j, c in self._P))

    def regular_point(self, source: Random) -> Point | None:
        """Return a random point where `P` is not zero, or ``None`` if a few tries find none."""
        for _ in range(8):
            point = source.randrange(self.prime.p), source.randrange(self.prime.p)
            if self.is_regular(point):
                return point
        return None

    def _centred(self, x: int) -> tuple[Rows, Rows]:
        shift = self._ring([x, 1])
        return [(j, c(shift)) for j, c in self._P], [(j, c(shift)) for j, c in self._Q]

    def series(self, point: Point, terms: int) -> Polynomial:
        """Return `y(t)` modulo ``t^terms``, at a regular point and for at most `p` terms."""
        P, Q = self._centred(point[0])
        P_y, Q_y = ([(j - 1, j * c) for j, c in rows if j] for rows in (P, Q))
        precisions = [terms]
        while precisions[-1] > 1:
            precisions.append((precisions[-1] + 1) // 2)
        # The correction d solves d' - (Q/P)_y d = Q/P - y', and flow solves its homogeneous part.
        y, flow = self._ring(point[1]), self._ring.one()
        for known, wanted in zip(reversed(precisions), reversed(precisions[:-1])):
            inverse = _evaluate(P, y, wanted).inverse_series_trunc(wanted)
            slope = _evaluate(Q, y, wanted)._mul_trunc_(inverse, wanted - 1)
            linear = _evaluate(Q_y, y, known) - slope._mul_trunc_(_evaluate(P_y, y, known), known)
            drift = linear._mul_trunc_(inverse, known) - _derivative(flow)._mul_trunc_(
                flow.inverse_series_trunc(known), known
            )
            flow = flow._mul_trunc_(1 + _integral(drift.truncate(known - 1)), known)
            error = (slope - _derivative(y))._mul_trunc_(
                flow.inverse_series_trunc(known), wanted - 1
            )
            y += flow._mul_trunc_(_integral(error), wanted)
        return y

    def curvature(self, point: Point) -> int:
        r"""
        Return the coefficient of `t^{p-1}` in `Q/P` along the leaf through a regular point.

        Up to a unit this is the value there of `v \wedge v^p`, the `p`-curvature.
        """
        p = self.prime.p
        y = self.series(point, p)
        P, Q = (_evaluate(rows, y, p) for rows in self._centred(point[0]))
        return int(Q._mul_trunc_(P.inverse_series_trunc(p), p)[p - 1])


def _evaluate(rows: Rows, y: Polynomial, terms: int) -> Polynomial:
    """Horner's rule, which jumps the gaps of a sparse polynomial."""
    value = y.parent().zero()
    for (j, coefficient), (below, _) in zip(rows, [*rows[1:], (0, None)]):
        value += coefficient.truncate(terms)
        if j > below:
            value = value._mul_trunc_(
                y if j == below + 1 else y._power_trunc(j - below, terms), terms
            )
    return value


def _derivative(series: Polynomial) -> Polynomial:
    return series.parent()([i * int(c) for i, c in enumerate(series.list())][1:])


def _integral(series: Polynomial) -> Polynomial:
    return series.parent()([0] + [c / (i + 1) if c else 0 for i, c in enumerate(series.list())])

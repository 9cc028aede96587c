r"""
The separatrices of a large orbit of non-degenerate points, without its number field.

Modulo a suitable prime, one point of the orbit and both its eigenvectors are rational. The two
separatrices can be expanded there, and what holds for one point holds for its conjugates.

A known invariant curve `G` can be recognised too. Suppose that its reduction is smooth at the
reduced point. Its gradient is then an eigenvector, with the value of the cofactor `k` as its
eigenvalue, so `k` is a unit at the point. Since `k G = v(G)` vanishes there, `G` passes through the
point itself, along the separatrix whose reduction it is tangent to.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import islice

from sage.all import PolynomialRing

from ..algebra.hermite_pade import monomial_count
from ..algebra.orbits import Orbit, dehomogenize
from ..algebra.primes import Prime
from ..algebra.types import Number, Polynomial
from .branches import ModularBranch, large_primes, reduced_form
from .one_form import OneForm

#: The primes that are tried for each point of the orbit.
_PRIMES_PER_POINT = 20


def _tangents(curves: Sequence[Polynomial], prime: Prime, centre: Sequence[Number]) -> list[Number]:
    """Return the slopes of the curves that are smooth at the point; ``None`` is vertical."""
    slopes = []
    for f in curves:
        if not prime.evaluate(f, centre):
            a, b = (prime.evaluate(g, centre) for g in f.gradient())
            if a or b:
                slopes.append(-a / b if b else None)
    return slopes


def open_branches(
    form: OneForm, orbit: Orbit, known: Sequence[Polynomial]
) -> Iterator[tuple[Prime, list[ModularBranch]]]:
    """Yield primes, each with the separatrices at one point that lie on none of the forms ``known``."""
    curves = [dehomogenize(f, orbit.chart) for f in known]
    primes = large_primes(form, form.field, (form.P, form.Q, *curves))
    for prime in islice(primes, _PRIMES_PER_POINT * orbit.degree()):
        for centre in orbit.points_modulo(prime):
            plane = reduced_form(form, orbit.chart, prime)
            (c, d), (a, b) = ([g(*centre) for g in f.gradient()] for f in (plane[0], -plane[1]))
            discriminant = (a - d) ** 2 + 4 * b * c
            if a * d != b * c and discriminant and discriminant.is_square():
                cone = PolynomialRing(prime.residue_field, "t")([c, d - a, -b])
                slopes = cone.roots(multiplicities=False) + [None] * (not b)
                taken = _tangents(curves, prime, centre)
                yield (
                    prime,
                    [ModularBranch(plane, centre, [(s, 1)]) for s in slopes if s not in taken],
                )
                break


def is_settled(form: OneForm, orbit: Orbit, degree: int, known: Sequence[Polynomial]) -> bool:
    """Tell whether one prime shows that no new curve up to ``degree`` contains a separatrix here."""
    size = monomial_count(degree)
    for _, branches in islice(open_branches(form, orbit, known), 2):
        try:
            return not any(branch.relation(size, size + 3) for branch in branches)
        except ZeroDivisionError:
            continue
    return False

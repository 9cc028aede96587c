r"""
The search for a rational first integral of bounded degree, by the series of a leaf.

The method follows Bostan, Chèze, Cluzeau and Weil, and works modulo primes. With an integral of
degree `N` or less, each leaf lies on a curve of that degree. So one leaf that satisfies no such
equation modulo one prime excludes these degrees. Otherwise the least equation of a general leaf is
a member of the pencil, and two leaves span it. The echelon basis of the pencil does not depend on
the leaves: it is lifted from several primes, and then checked exactly.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from itertools import islice
from random import Random

from ..algebra.encoding import encode_prime
from ..algebra.hermite_pade import MAX_DEGREE, MAX_PRIME, Array, least_annihilator, monomial_count
from ..algebra.primes import primes_of
from ..algebra.reconstruction import Lift
from ..algebra.relations import primitive_part
from ..algebra.types import Polynomial
from ..forms.leaves import ModularLeaves, Point, random_source
from ..forms.one_form import OneForm
from ..runtime import record_partial, track
from ..verdict import Proof
from .first_integral import FirstIntegral

#: Terms of a leaf beyond the number of unknowns; they make a false equation very unlikely.
_SPARE_TERMS = 8
#: The work budget: enough primes for coefficients of about 10,000 digits.
_MAX_PRIMES = 4000


def degree_bound(form: OneForm) -> Proof:
    """Return what the degree of the foliation alone excludes."""
    n = form.degree()
    excluded = (n + 1) // 2
    explanation = (
        f"A pencil of degree d defines a foliation of degree at most 2d - 2. This one has degree "
        f"{n}, so no rational first integral has degree {excluded} or less."
    )
    return Proof("degree bound", None, explanation, excluded_degree=excluded)


def search_leaf_series(form: OneForm, max_degree: int, known: Proof | None = None) -> Proof:
    r"""
    Find the primitive integral if its degree is at most ``max_degree``, or exclude these degrees.

    The search starts above the degree that the proof ``known`` excludes. `P` must not be zero.

    EXAMPLES::

        sage: from sage_foliations.forms.one_form import OneForm
        sage: from sage_foliations.integrals.leaf_series import search_leaf_series
        sage: R.<x, y> = QQ[]
        sage: search_leaf_series(OneForm(2*x, 7*y), 10).witness
        x^7/y^2
        sage: search_leaf_series(OneForm(2*x, 7*y), 6).excluded_degree
        6
    """
    best = max(
        degree_bound(form), known or degree_bound(form), key=lambda proof: proof.excluded_degree
    )
    max_degree = min(max_degree, MAX_DEGREE)
    source = random_source(form)
    samples = _samples(form, source)
    sample = next(samples, None)
    degree = max(best.excluded_degree + 1, 4)
    while sample is not None and best.excluded_degree < max_degree:
        degree = min(degree, max_degree)
        leaves, point = sample
        member = _member(leaves, point, degree)
        evidence = {
            "prime": encode_prime(leaves.prime),
            "point": list(point),
            "terms": _terms(degree),
        }
        if member is None:
            explanation = _exclusion(leaves, point, degree, degree)
            best = Proof("series", None, explanation, {**evidence, "degree": degree}, None, degree)
            record_partial(best)
            degree = 2 * degree if degree < 16 else 3 * degree // 2
            continue
        least = len(member) - 1
        pencil = _lift_pencil(form, member, leaves, samples, source)
        if pencil is not None:
            explanation = (
                f"The function f/g of degree {least} satisfies v(f) g = f v(g) for the vector "
                "field v, as exact arithmetic shows."
            )
            if least > 1:
                explanation += f" It is primitive. {_exclusion(leaves, point, degree, least - 1)}"
            integral = FirstIntegral(zip(pencil, (1, -1)))
            return Proof(
                "series", True, explanation, {**evidence, "degree": least - 1}, integral, least - 1
            )
        sample = next(samples, None)
    return best


def _terms(degree: int) -> int:
    return monomial_count(degree) + _SPARE_TERMS


def _exclusion(leaves: ModularLeaves, point: Point, searched: int, degree: int) -> str:
    return (
        f"Modulo {leaves.prime.p}, the first {_terms(searched)} terms of the leaf through {point} "
        f"satisfy no equation of degree {degree} or less, so no rational first integral has such a degree."
    )


def _samples(form: OneForm, source: Random) -> Iterator[tuple[ModularLeaves, Point]]:
    """Yield a regular point modulo each of many primes. All but the first two depend on the form."""
    fixed = islice(primes_of(form.field, MAX_PRIME // 4, (form.P, form.Q)), 2)
    start = MAX_PRIME // 2 + source.randrange(MAX_PRIME // 4)
    for primes in (fixed, primes_of(form.field, start, (form.P, form.Q))):
        for prime in islice(primes, _MAX_PRIMES):
            if prime.p >= MAX_PRIME:
                return
            leaves = ModularLeaves(form, prime)
            point = leaves.regular_point(source)
            if point is not None:
                yield leaves, point


def _member(leaves: ModularLeaves, point: Point, degree: int) -> Array | None:
    """Return the coefficients, in `x` and `y`, of the least equation of the leaf through ``point``."""
    member = least_annihilator(leaves.series(point, _terms(degree)), degree, _terms(degree))
    if member is not None:
        for low in reversed(range(len(member) - 1)):  # Horner's rule for t = x - x0
            member[low:-1] = (member[low:-1] - point[0] * member[low + 1 :]) % leaves.prime.p
    return member


def _echelon(first: Array, second: Array, p: int) -> tuple[list[int], list[int]] | None:
    """Return the pivots and the entries of the reduced echelon form of two independent vectors."""
    rows, pivots = [first, second], []
    for k in (0, 1):
        if not rows[k].any():
            return None
        if k == 0 and second.nonzero()[0][0] < first.nonzero()[0][0]:
            rows.reverse()
        pivot = int(rows[k].nonzero()[0][0])
        rows[k] = rows[k] * pow(int(rows[k][pivot]), -1, p) % p
        rows[1 - k] = (rows[1 - k] - rows[1 - k][pivot] * rows[k]) % p
        pivots.append(pivot)
    return pivots, rows[0].tolist() + rows[1].tolist()


def _lift_pencil(
    form: OneForm,
    member: Array,
    leaves: ModularLeaves,
    samples: Iterator[tuple[ModularLeaves, Point]],
    source: Random,
) -> tuple[Polynomial, Polynomial] | None:
    """Return an exact pencil of the degree of ``member``, or ``None`` once a leaf shows that there is none."""
    degree = len(member) - 1
    monomials = [(d - j, j) for d in range(degree, -1, -1) for j in range(d + 1)]
    index = tuple(zip(*monomials))
    lifts: dict[tuple[int, ...], Lift] = {}
    for _ in track(range(_MAX_PRIMES), "primes"):
        point = leaves.regular_point(source)
        other = member if point is None else _member(leaves, point, degree)
        if member is None or other is None:
            return None
        # A leaf in a special member, or an unlucky prime, gives a lower degree or other pivots.
        if len(member) == len(other) == degree + 1:
            echelon = _echelon(member[index], other[index], leaves.prime.p)
            if echelon is not None:
                lift = lifts.setdefault(tuple(echelon[0]), Lift(form.field, 2 * len(monomials)))
                lift.add(leaves.prime, echelon[1])
                numbers = lift.guess()
                if numbers is not None:
                    f, g = (
                        form.ring(dict(zip(monomials, numbers[k:]))) for k in (0, len(monomials))
                    )
                    f, g = primitive_part(_sparsest(f, g)), primitive_part(g)
                    if form.is_first_integral(f, g):
                        return f, g
        sample = next(samples, None)
        if sample is None:
            break
        leaves, point = sample
        member = _member(leaves, point, degree)
    return None


def _sparsest(f: Polynomial, g: Polynomial) -> Polynomial:
    """Return the member `f - cg` with the fewest terms."""
    terms = f.dict()
    ratios = Counter(
        terms.get(e, 0) / c for e, c in sorted(g.dict().items(), key=lambda term: tuple(term[0]))
    )
    ratio, frequency = ratios.most_common(1)[0]
    return f - ratio * g if frequency > ratios[0] else f

r"""
Resonant terms that keep a singular point from being linearizable.

With a rational first integral, each non-degenerate singular point is linearizable. Take coordinates
`(u, v)` in which the linear part is diagonal.

At a *saddle* the eigenvalues are `a` and `-b`, coprime integers, and there must be a formal integral
that starts with `u^b v^a`. Its terms are found degree by degree. The vector field multiplies
`u^i v^j` by `ai - bj`, so the powers of `u^b v^a` cannot be corrected: the coefficients left there
are the *saddle quantities*. For the eigenvalues `\pm i` they are the Lyapunov quantities of a focus.

At a *node* with the eigenvalues 1 and `k`, an integer, there must be a leaf `v = \sum c_i u^i`. The
equation for `c_i` has the factor `i - k`, so one coefficient is left at `u^k`. If it is not zero the
leaves involve a logarithm, and `k` blow-ups would lead to a saddle-node.

All this is done modulo a prime that divides none of these factors. What is not zero there is not zero.
"""

from __future__ import annotations

from itertools import islice
from typing import NamedTuple

from sage.all import PolynomialRing, matrix

from ..algebra.primes import Prime, primes_of
from ..algebra.types import Number, Polynomial, Ring
from ..blowup.germs import FormGerm

#: The largest orders that may be examined at a saddle and at a node.
MAX_SADDLE_ORDER, MAX_NODE_ORDER = 200, 5000
#: Primes from here up divide none of the factors at those orders.
LEAST_PRIME = 2**20


def resonance_order(ratio: Number) -> int | None:
    """Return the degree of the first resonant term, given the larger eigenvalue over the smaller."""
    if ratio < 0:
        return int(ratio.denominator() - ratio.numerator())
    return int(ratio) if ratio > 1 and ratio.is_integer() else None


def first_resonance(
    germ: FormGerm, ratio: Number, prime: Prime, order: int
) -> tuple[int, Number] | None:
    r"""
    Return the number and the residue of the first resonant coefficient that is not zero.

    The germ is singular, with a resonant ``ratio``, and is examined up to the given ``order``. The
    result is ``(0, 0)`` if all these coefficients vanish, and ``None`` if the prime does not suit.

    EXAMPLES::

        sage: from sage_foliations.algebra.primes import Prime, primes_of
        sage: from sage_foliations.blowup.germs import FormGerm, Point
        sage: from sage_foliations.forms.resonances import first_resonance
        sage: x, y = polygens(QQ, "x, y")
        sage: germ = FormGerm(Point.rational(QQ, (0, 0)), (-y, -x - x^3*y^2))
        sage: first_resonance(germ, QQ(-1), Prime(QQ, 1048583), 6)[0]
        2
    """
    field = _diagonal_field(germ, ratio, prime, order)
    if field is None:
        return None
    line = PolynomialRing(prime.residue_field, "t")
    if ratio < 0:
        return _saddle_quantity(
            field, line, -int(ratio.numerator()), int(ratio.denominator()), order
        )
    value = _node_coefficient(field, line, int(ratio)) if ratio <= order else 0
    return int(bool(value)), value


class Resonance(NamedTuple):
    """Which resonant coefficient is not zero, and its residue at a prime."""

    number: int
    residue: Number
    prime: Prime


def resonance(germ: FormGerm, ratio: Number, order: int) -> Resonance | None:
    """Look for a nonzero resonant coefficient up to ``order``, at the first prime that suits."""
    for prime in islice(primes_of(germ.point.field(), LEAST_PRIME), 40):
        found = first_resonance(germ, ratio, prime, order)
        if found is not None:
            return Resonance(*found, prime) if found[0] else None
    return None


def _diagonal_field(
    germ: FormGerm, ratio: Number, prime: Prime, order: int
) -> list[Polynomial] | None:
    """Return the field modulo the prime, with coprime integer eigenvalues and the larger first."""
    try:
        a, b = (prime.reduce_polynomial(f) for f in germ.jet(order + 2))
    except ZeroDivisionError:
        return None
    field, gens = [-b, a], a.parent().gens()
    linear = matrix([[f.monomial_coefficient(x) for x in gens] for f in field])
    roots = sorted(linear.charpoly().roots(multiplicities=False))
    if len(roots) < 2 or not roots[0]:
        return None
    if roots[0] * ratio.denominator() != roots[1] * ratio.numerator():
        roots.reverse()
    change = matrix([(linear - root).right_kernel().basis()[0] for root in roots]).transpose()
    moved = [f(*(p * gens[0] + q * gens[1] for p, q in change)) for f in field]
    scale = abs(ratio.numerator()) / roots[0]
    return [p * moved[0] + q * moved[1] for p, q in scale * change.inverse()]


def _saddle_quantity(
    field: list[Polynomial], line: Ring, a: int, b: int, order: int
) -> tuple[int, Number]:
    """Each homogeneous part is held as a polynomial in `t = v/u`."""
    step, t = a + b, line.gen()
    components = [_grouped(f, line, (1, 1)) for f in field]
    gradients = {step: (b * t**a, a * t ** (a - 1))}
    for degree in range(step + 1, (order // step + 1) * step + 1):
        known = line.zero()
        for k, parts in enumerate(components):
            for power, part in parts.items():
                if power > 1 and degree + 1 - power in gradients:
                    known += part * gradients[degree + 1 - power][k]
        if degree % step == 0 and known[degree // step * a]:
            return degree // step - 1, known[degree // step * a]
        factors = (a * (degree - j) - b * j for j in range(degree + 1))
        term = line([-c / factor if factor else 0 for c, factor in zip(known.list(), factors)])
        gradients[degree] = degree * term - t * term.derivative(), term.derivative()
    return 0, 0


def _node_coefficient(field: list[Polynomial], line: Ring, k: int) -> Number:
    """Expand the leaf along the second axis, whose eigenvalue is 1, as a graph over it."""
    u = field[0].parent().gen(0)
    rows = [_grouped(f, line, (1, 0)) for f in (*field, *(f.derivative(u) for f in field))]
    leaf, known = line.zero(), 2
    while True:
        # Up to twice the known order, the equation A = B u' is linear in the new terms.
        terms = min(2 * known - 1, k + 1)
        A, B, A_u, B_u = (_along(parts, leaf, terms + 1) for parts in rows)
        defect = A - B * leaf.derivative()
        growth, speed = (A_u - B_u * leaf.derivative()).truncate(terms), B.shift(-1)
        for i in range(known, terms):
            if i == k:
                return defect[k]
            coefficient = defect[i] / (i - k)
            defect += ((growth - i * speed).truncate(terms - i) * coefficient).shift(i)
            leaf += line(coefficient).shift(i)
        known = terms


def _along(parts: dict[int, Polynomial], leaf: Polynomial, terms: int) -> Polynomial:
    """Substitute a series of order two or more for the first variable."""
    value = leaf.parent().zero()
    for power in range(min(max(parts, default=0), terms // 2), -1, -1):
        value = value._mul_trunc_(leaf, terms) + parts.get(power, 0)
    return value


def _grouped(polynomial: Polynomial, line: Ring, weights: tuple[int, int]) -> dict[int, Polynomial]:
    """Group the terms by a weighted degree, each group as a polynomial in the second variable."""
    parts: dict[int, dict[int, Number]] = {}
    for (i, j), c in polynomial.dict().items():
        parts.setdefault(weights[0] * i + weights[1] * j, {})[j] = c
    return {degree: line(part) for degree, part in parts.items()}

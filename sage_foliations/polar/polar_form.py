r"""
The passage between Cartesian and polar coordinates.

With `x = q_1 + iq_2` and `y = q_1 - iq_2`, a potential of degree `k` is `r^k F(z)` for `r^2 = xy`
and `z = x/r`. The function `F` has the parity of `k`, so it is a power of `z` times a rational
function of `w = z^2 = x/y`. Both directions leave the parameters of a family alone.
"""

from __future__ import annotations

from functools import lru_cache
from typing import NamedTuple

from sage.all import QQ, PolynomialRing, QQbar, QuadraticField

from ..algebra.constants import common_field
from ..algebra.fields import Extension, embed, extend, identity
from ..algebra.types import Field, Polynomial, Ring
from ..errors import InputError


class PolarForm(NamedTuple):
    """`F = z^{-k} A(w)/B(w)`, where `w` is the first generator of the ring and the others are parameters."""

    k: int
    numerator: Polynomial
    denominator: Polynomial


@lru_cache(maxsize=64)
def gaussian(field: Field) -> Extension:
    """Return the field with `i` adjoined. If the field is embedded, its `i` is that of ``QQbar``."""
    if field is QQ:
        larger = QuadraticField(-1, "I")
        return Extension(larger, larger.coerce_map_from(QQ), larger.gen())
    circle = field["x"]([1, 0, 1])
    roots = circle.roots(multiplicities=False)
    embedded = QQbar.has_coerce_map_from(field)
    if roots:
        i = max(roots, key=lambda root: QQbar(root).imag() if embedded else root.list()[::-1])
        return Extension(field, identity(field), i)
    if not embedded:
        return extend(field, circle)
    larger, (image, i) = common_field([QQbar(field.gen()), QQbar.gen()])
    return Extension(larger, field.hom([image], check=False), i)


def rational_if_possible(*polynomials: Polynomial) -> list[Polynomial]:
    """Move polynomials of one ring to ``QQ`` if all their coefficients lie there."""
    ring = polynomials[0].parent()
    if any(q for f in polynomials for c in f.coefficients() for q in c.list()[1:]):
        return list(polynomials)
    ring = PolynomialRing(QQ, ring.ngens(), ring.variable_names())
    return [ring({e: c.list()[0] for e, c in f.dict().items()}) for f in polynomials]


def _linear_substitution(
    form: Polynomial, first: Polynomial, second: Polynomial
) -> dict[tuple[int, ...], Polynomial]:
    """Evaluate a form in its first two variables, for each monomial in the parameters apart."""
    grouped: dict[tuple[int, ...], dict[int, Polynomial]] = {}
    degree = 0
    for exponents, c in form.dict().items():
        a, b, *rest = exponents
        grouped.setdefault(tuple(rest), {})[a], degree = c, a + b
    values = {}
    for key, coefficients in grouped.items():
        value, power = first.parent().zero(), first.parent().one()
        for a in range(degree, -1, -1):
            value = value * first + power * coefficients.get(a, 0)
            power *= second
        values[key] = value
    return values


def to_polar(numerator: Polynomial, denominator: Polynomial, k: int) -> PolarForm:
    """Return the polar form, over ``QQ`` if possible and otherwise over the field with `i`."""
    field, embedding, i = gaussian(numerator.base_ring())
    w, names = field["w"].gen(), numerator.parent().variable_names()
    ring = PolynomialRing(field, len(names) - 1, [names[0], *names[2:]])
    parts = []
    for f in (numerator, denominator):
        values = _linear_substitution(embed(f, embedding), (w + 1) / 2, (w - 1) / (2 * i))
        terms = {(j, *key): c for key, g in values.items() for j, c in g.dict().items()}
        parts.append(ring(terms))
    return PolarForm(k, *rational_if_possible(*(f * ~parts[1].lc() for f in parts)))


def from_polar(
    above: Polynomial, below: Polynomial, k: int, positions: list[str]
) -> list[Polynomial]:
    """Return the Cartesian numerator and denominator of `F`, given by coprime polynomials in `z` and parameters."""
    parities = [{e[0] % 2 for e in f.exponents()} for f in (above, below)]
    if above and (len(parities[0]) + len(parities[1]) > 2 or (sum(map(sum, parities)) - k) % 2):
        raise InputError(
            f"the potential is not rational: in degree {k} the polar form must be an "
            f"{'odd' if k % 2 else 'even'} function of z"
        )
    field, embedding, i = gaussian(above.base_ring())
    ring = PolynomialRing(field, [*positions, *above.parent().variable_names()[1:]])
    if not above:
        return rational_if_possible(ring.zero(), ring.one())
    (f, a, b), (g, c, d) = (_homogenized(embed(h, embedding), i, ring) for h in (above, below))
    x, y = (ring.gen(0) + sign * i * ring.gen(1) for sign in (1, -1))
    for line, order in ((x, (k + a - c) // 2), (y, (k - b + d) // 2)):
        f, g = f * line ** max(order, 0), g * line ** max(-order, 0)
    return rational_if_possible(f * ~g.lc(), g * ~g.lc())


def _homogenized(f: Polynomial, i: Polynomial, ring: Ring) -> tuple[Polynomial, int, int]:
    """Return the form in the positions with the nonzero roots of ``f``, and the extreme exponents of `z`."""
    low, high = (int(extreme(e[0] for e in f.exponents())) for extreme in (min, max))
    terms = {((e - low) // 2, (high - e) // 2, *rest): c for (e, *rest), c in f.dict().items()}
    t, degree = ring.base_ring()["t"].gen(), (high - low) // 2
    values = _linear_substitution(ring(terms), t + i, t - i)
    terms = {(j, degree - j, *key): c for key, g in values.items() for j, c in g.dict().items()}
    return ring(terms), low, high

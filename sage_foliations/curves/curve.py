r"""
Invariant curves, one Galois orbit at a time.

A polynomial `f` is *invariant*, or a Darboux polynomial, if `v(f) = k f` for a polynomial `k`, its
*cofactor*. The factors of an invariant polynomial are invariant, and so are its conjugates. An orbit
of absolutely irreducible curves is the same as one polynomial that is irreducible over `K`.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import chain, count
from typing import Any, NamedTuple

from sage.all import QQ, gcd, matrix

from ..algebra.fields import coordinates, descend, extend, identity, norm
from ..algebra.types import Morphism, Polynomial
from ..forms.one_form import OneForm


@dataclass(frozen=True)
class InvariantCurve:
    """
    A Galois orbit of affine invariant curves.

    ``polynomial`` is irreducible over `K`. ``member`` is one of its absolutely irreducible factors,
    over the field that it generates, into which ``embedding`` maps `K`. Each has its cofactor.
    """

    polynomial: Polynomial
    cofactor: Polynomial = field(compare=False)
    member: Polynomial = field(compare=False)
    member_cofactor: Polynomial = field(compare=False)
    embedding: Morphism = field(compare=False)

    def degree(self) -> int:
        """Return the degree of each curve of the orbit."""
        return int(self.member.degree())

    def conjugates(self) -> int:
        """Return the number of curves in the orbit."""
        return int(self.polynomial.degree()) // self.degree()


class CurveList(NamedTuple):
    """
    Invariant curves in their order, and two members of a primitive pencil of leaves, if there is one.

    The curves then have lower degree than the pencil: they are the components of its special members.
    """

    curves: tuple[InvariantCurve, ...]
    pencil: tuple[Polynomial, Polynomial] | None = None


def in_order(curves: Iterable[InvariantCurve]) -> tuple[InvariantCurve, ...]:
    """Return distinct curves by degree, and then the simplest first."""

    def key(curve: InvariantCurve) -> Any:
        terms = sorted(((-sum(e), -e[0]), c.list()) for e, c in curve.polynomial.dict().items())
        return curve.degree(), curve.conjugates(), len(terms), terms

    return tuple(sorted(set(curves), key=key))


def normalized(f: Polynomial) -> Polynomial:
    """Scale a polynomial to be primitive over the integers, or monic over a number field."""
    f = f * ~f.lc()
    return f * ~gcd(f.coefficients()) if f.base_ring() is QQ else f


def in_echelon(f: Polynomial, g: Polynomial) -> tuple[Polynomial, Polynomial]:
    """Return the reduced echelon basis of a pencil, which does not depend on the members given."""
    f, g = sorted((f, g), key=lambda h: h.lm(), reverse=True)
    g = g - f * (g.monomial_coefficient(f.lm()) / f.lc())
    return normalized(f - g * (f.monomial_coefficient(g.lm()) / g.lc())), normalized(g)


def _over_own_field(f: Polynomial, embedding: Morphism) -> tuple[Polynomial, Morphism]:
    """Rewrite a monic polynomial over the field that its coefficients generate over `K`."""
    base, numbers = embedding.domain(), f.coefficients()
    below = descend(f, embedding, f.parent().change_ring(base))
    if below is not None:
        return below, identity(base)
    targets = matrix(base, [coordinates(c, embedding) for c in numbers])
    mixtures = (embedding.codomain().sum(k**i * c for i, c in enumerate(numbers)) for k in count(1))
    for generator in chain(numbers, mixtures):
        powers = generator.powers(targets.ncols() + 1)
        rows = matrix(base, [coordinates(power, embedding) for power in powers])
        degree = rows.rank()
        if rows[:degree].stack(targets).rank() == degree:
            break
    top, *solved = rows[:degree].solve_left(rows[degree : degree + 1].stack(targets))
    larger, lift, root = extend(base, base["t"]([*(-top), 1]))
    values = (sum(lift(c) * root**i for i, c in enumerate(row)) for row in solved)
    return f.parent().change_ring(larger)(dict(zip(f.exponents(), values))), lift


def orbit_of(form: OneForm, f: Polynomial, embedding: Morphism) -> InvariantCurve | None:
    """Return the orbit of an absolutely irreducible ``f`` over an extension, if it is invariant."""
    member, embedding = _over_own_field(f * ~f.lc(), embedding)
    if embedding.codomain() is form.field:
        member = normalized(form.ring(member))
        cofactor = form.cofactor(member)
        return (
            None
            if cofactor is None
            else InvariantCurve(member, cofactor, member, cofactor, embedding)
        )
    member_cofactor = form.base_change(embedding).cofactor(member)
    if member_cofactor is None:
        return None
    polynomial = normalized(norm(member, embedding, form.ring))
    return InvariantCurve(polynomial, form.cofactor(polynomial), member, member_cofactor, embedding)

r"""
Darboux functions as a person would write them.

If the system is real, its complex factors come in conjugate pairs with conjugate exponents. For
`f = A + iB` and `\lambda = a + ib`,

.. MATH::

    \lambda \log f + \bar\lambda \log \bar f = a \log(A^2 + B^2) - 2b \arctan(B/A),

up to a constant on each region where `A` is not zero. So no `i` is left in the result.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from sage.all import arctan, exp, log, prod

from ..algebra.radicals import (
    complex_value,
    constant,
    is_real,
    parts,
    place,
    places_above,
    symbolic,
    symbolic_parts,
)
from ..algebra.relations import primitive_part
from ..algebra.types import Expression, Morphism, Number, Polynomial

Powers = Sequence[tuple[Polynomial, Number]]
#: A member, its exponent, and the embedding of the base field in their field.
Orbit = tuple[Polynomial, Number, Morphism]
#: A numerator, and the factors of the denominator.
Fraction = tuple[Polynomial, Powers]


def argument(f: Polynomial, root: Number) -> Expression:
    """Return the argument of a polynomial that is not real, up to a constant."""
    real, imaginary = symbolic_parts(f, root)
    heights = (complex_value(c, root).imag().n() for c in f.coefficients())
    sign = 1 if next(h for h in heights if abs(h) > 1e-12) > 0 else -1
    imaginary = (sign * imaginary).collect_common_factors()
    return sign * (arctan(imaginary / real) if imaginary.variables() else -arctan(real / imaginary))


def _orbit_terms(
    member: Polynomial, exponent: Number, embedding: Morphism, real: bool
) -> Iterator[tuple[Expression | None, Expression]]:
    """Yield a base with its exponent, or ``None`` with a term of the logarithm."""
    member = primitive_part(member)
    for root in places_above(embedding):
        if not real or is_real(root):
            yield symbolic(member, root), constant(exponent, root)
        elif root.imag() > 0:
            a, b = parts(exponent, root)
            if not a.is_trivial_zero():
                A, B = symbolic_parts(member, root)
                yield A**2 + B**2, a
            yield None, -2 * b * argument(member, root)


def _split(
    powers: Powers, orbits: Sequence[Orbit], fraction: Fraction
) -> tuple[list[tuple[Expression, Expression]], Expression]:
    """Return the bases with their exponents, and what remains of the logarithm."""
    g, denominator = fraction
    root = place(g.base_ring())
    pairs = [(symbolic(f), constant(e, root)) for f, e in powers]
    rest = prod((symbolic(f) ** -k for f, k in denominator), symbolic(g))
    for member, exponent, embedding in orbits:
        for base, term in _orbit_terms(member, exponent, embedding, is_real(root)):
            if base is None:
                rest += term
            else:
                pairs.append((base, term))
    return pairs, rest


def as_sum(powers: Powers, orbits: Sequence[Orbit], fraction: Fraction) -> Expression:
    """Return the logarithm of the function."""
    pairs, rest = _split(powers, orbits, fraction)
    return sum((e * log(f) for f, e in pairs), rest)


def as_product(powers: Powers, orbits: Sequence[Orbit], fraction: Fraction) -> Expression:
    """Return the function itself."""
    pairs, rest = _split(powers, orbits, fraction)
    return prod((f**e for f, e in pairs), exp(rest))

r"""
Foliations whose singular points form orbits of given sizes.

This is Algorithm 5.1 of Coutinho and Schechter, *Algebraic solutions of holomorphic foliations*. On
the singular points of `(1 - x^n y)\,dx + (x^{n+1} - f)\,dy` we have `y = 1/x^n`, so their abscissas
are the roots of

.. MATH:: F = x^{n^2 + n + 1} - \sum_{i + j \le n} f_{ij} x^{n^2 + i - nj}.

Any monic `F` will do that lacks the powers of `x` that are missing here: `x` for `n = 2`, and `x`,
`x^2` and `x^5` for `n = 3`. It is drawn as a product of Eisenstein polynomials, the last of which is
solved for those gaps. The paper puts more zeros in each factor. In three of its four families that
forces `n + 1` singular points onto a line, which is then invariant.
"""

from __future__ import annotations

from random import Random

from sage.all import QQ, PolynomialRing, prime_range, prod

from ..algebra.types import Polynomial
from ..errors import InputError, UndecidedError
from ..forms.exponent_polynomials import index_obstacle
from ..forms.one_form import OneForm

_DEGREES = range(2, 6)
_HEIGHT = 3
_DRAWS = 100


def _abscissas(parts: list[int], gaps: set[int], source: Random) -> Polynomial:
    """Return a product of Eisenstein polynomials of the given degrees, without the powers ``gaps``."""
    x = PolynomialRing(QQ, "x").gen()
    primes = source.sample(prime_range(20 + 5 * len(parts)), len(parts))
    *others, last = (
        x**d + p * (1 + sum(source.randint(-_HEIGHT, _HEIGHT) * x**i for i in range(1, d)))
        for d, p in zip(parts, primes)
    )
    rest = prod(others, x.parent().one())
    for gap in sorted(gaps):
        last -= (rest * last)[gap] / rest[0] * x**gap
    return rest * last


def draw_form(parts: list[int], source: Random) -> OneForm:
    """Return a form that passes Algorithm 4.3, for sizes in increasing order."""
    n = next((n for n in _DEGREES if n * n + n + 1 == sum(parts)), None)
    if n is None:
        raise InputError(f"the parts must add up to 7, 13, 21 or 31, not to {sum(parts)}")
    if len(parts) < 2 or parts[-1] < n * n - n:
        raise InputError(f"there must be two parts or more, and one of at least {n * n - n}")
    powers = {(i, j): n * n + i - n * j for j in range(n + 1) for i in range(n + 1 - j)}
    ring = PolynomialRing(QQ, "x, y")
    x, y = ring.gens()
    for _ in range(_DRAWS):
        F = _abscissas(parts, set(range(sum(parts))) - set(powers.values()), source)
        b = x ** (n + 1) + ring({exponent: F[power] for exponent, power in powers.items()})
        form = OneForm(-b, 1 - x**n * y)
        if index_obstacle(form) is None:
            return form
    raise UndecidedError(f"none of {_DRAWS} foliations with this partition passed the index test")

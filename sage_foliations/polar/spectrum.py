r"""
What the variational equations along a straight line say about one eigenvalue.

A Darboux point `c` of a potential of degree `k`, with `\nabla V(c) = kc`, carries the orbit
`\varphi(t)c` with `\dot\varphi^2 = 2(1 - \varphi^k)`. The normal variational equation
`\ddot\eta + \lambda\varphi^{k-2}\eta = 0` is hypergeometric in `\varphi^k`, with exponent
differences `1/k`, `1/2` and `\tau`, where

.. MATH:: \lambda = k^2\tau^2/2 - (k - 2)^2/8.

**First order.** By Kimura's theorem it is solvable exactly when `\pm\tau` modulo 1 is in a short
list. The `\lambda` that this allows form the Morales-Ramis table.

**Second order.** Let `\lambda = jk(jk + k - 2)/2`, and `j` be even and nonnegative, or odd and at
most `-3`. Then `\eta = \varphi^a P(\varphi^k)` is a solution, with `a` equal to 0 or 1, and
`I = \int dt/\eta^2` is transcendental. If the third normal derivative of `V` at `c` is not zero,
the second variational equation brings in `\int I^m\omega` for `\omega = \varphi^{k-3}\eta^3 dt`
and `m \le 3`. These generate a nonabelian connected group in two cases.

- `|k| \ge 3`, `\omega` has a nonzero period, and `\varphi \mapsto e^{2i\pi/k}\varphi` multiplies
  `\omega` and `dI` by different numbers, that is, `k` does not divide `3 - 5a`. Then `I` and
  `J = \int\omega` are algebraically independent, and `\int I\,dJ` gives a Heisenberg group.
- `k = -1` and `a = 0`. Here `J` is algebraic and `I` is a logarithm, with residues proportional to
  `\pm(1 + \lambda)` at the two points `\varphi = \infty`. If `J` takes different values there, which
  the same period measures, then `L = \int J\,dI` is a second, independent logarithm, and
  `\int I\,dL` gives a Heisenberg group.

We call such an eigenvalue *rigid*: it forces the third normal derivative to vanish.
"""

from __future__ import annotations

from functools import lru_cache

from sage.all import QQ, ZZ, PolynomialRing

from ..algebra.types import Number
from ..errors import InputError

#: The degrees at which the table says nothing.
EXCEPTIONAL_DEGREES = (-2, 0, 2)

#: Past this `|j|` the period is not computed, and the second-order criterion is not used.
MAX_RIGID_INDEX = 1000

_SCHWARZ_ROWS = {3: ((1, 3), (1, 4), (1, 5), (2, 5)), 4: ((1, 3),), 5: ((1, 3), (2, 5))}


def eigenvalue_unit(k: int, convention: str) -> int:
    """Return the number by which a convention divides the eigenvalues of this module."""
    if convention not in ("scaled", "usual"):
        raise InputError(
            'convention must be "scaled", for grad V(c) = k c, or "usual", for grad V(c) = c, '
            f"not {convention!r}"
        )
    return 1 if convention == "scaled" else k


@lru_cache(maxsize=64)
def exponent_classes(k: int) -> tuple[Number, ...]:
    r"""Return the values of `\tau` in `[0, 1)` for which the variational equation is solvable."""
    rows = [QQ((1, 2)) + QQ((1, k)), QQ((1, 2))]
    rows += [QQ(row) for row in _SCHWARZ_ROWS.get(abs(k), ())]
    return tuple(sorted({tau - tau.floor() for row in rows for tau in (row, -row)}))


def _exponent_difference(k: int, eigenvalue: Number) -> Number | None:
    r"""Return `\tau \ge 0` for a rational eigenvalue, or ``None`` if it is irrational."""
    square = (8 * QQ(eigenvalue) + (k - 2) ** 2) / (4 * k**2)
    return square.sqrt() if square.is_square() else None


def in_table(k: int, eigenvalue: Number) -> bool:
    """Tell whether a rational number is in the Morales-Ramis table of degree ``k``."""
    tau = _exponent_difference(k, eigenvalue)
    return tau is not None and tau - tau.floor() in exponent_classes(k)


def _rigid_index(k: int, eigenvalue: Number) -> int | None:
    """Return the `j` of the eigenvalue if all the hypotheses but that on the period hold."""
    tau = _exponent_difference(k, eigenvalue)
    if tau is None or k == 1:
        return None
    for j in (sign * tau - QQ((k - 2, 2 * k)) for sign in (1, -1)):
        if j not in ZZ or abs(j) > MAX_RIGID_INDEX:
            continue
        if j >= 0 and int(j) % 2 == 0 and abs(k) != 3:
            return int(j)
        if j <= -3 and int(j) % 2 == 1 and k != -1:
            return int(j)
    return None


@lru_cache(maxsize=256)
def rigid_period(k: int, eigenvalue: Number) -> Number:
    r"""
    Return the period of `\omega` as a multiple of a nonzero value of Euler's beta function.

    The result is zero unless the eigenvalue is rigid.
    """
    j = _rigid_index(k, eigenvalue)
    if j is None:
        return QQ(0)
    a, degree = (0, j // 2) if j >= 0 else (1, (-j - 1) // 2)
    coefficients = [QQ(1)]
    for e in range(a, a + degree * k, k):
        ratio = (e * (2 * e + k - 2) - QQ(eigenvalue)) / (2 * (e + k) * (e + k - 1))
        coefficients.append(coefficients[-1] * ratio)
    s, period, moment = QQ((k - 2 + 3 * a, k)), QQ(0), QQ(1)
    for m, coefficient in enumerate((PolynomialRing(QQ, "u")(coefficients) ** 3).list()):
        period += coefficient * moment
        moment *= (s + m) / (s + m + QQ((1, 2)))
    return period

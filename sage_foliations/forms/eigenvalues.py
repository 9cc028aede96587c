r"""
The ratio of the eigenvalues of a singular point.

The ratio `\lambda` satisfies `\lambda + 1/\lambda + 2 = r`, where `r` is the square of the trace of
the linear part over its determinant. So it is rational exactly when `r` is rational and `r(r - 4)`
is a square. Neither test needs the eigenvalues themselves.
"""

from __future__ import annotations

from collections.abc import Sequence

from sage.all import QQ

from ..algebra.primes import Prime
from ..algebra.types import Number, Polynomial
from .one_form import OneForm


def trace_and_determinant(P: Polynomial, Q: Polynomial) -> tuple[Polynomial, Polynomial]:
    """Return the trace and the determinant of the Jacobian matrix of a vector field."""
    x, y = P.parent().gens()
    a, b, c, d = P.derivative(x), P.derivative(y), Q.derivative(x), Q.derivative(y)
    return a + d, a * d - b * c


def rational_ratio(trace: Number, determinant: Number) -> Number | None:
    r"""
    Return the ratio of two nonzero eigenvalues, larger over smaller, or ``None`` if it is not rational.

    EXAMPLES::

        sage: from sage_foliations.forms.eigenvalues import rational_ratio
        sage: rational_ratio(QQ(-1), QQ(-6)), rational_ratio(QQ(1), QQ(-1))
        (-3/2, None)
    """
    square, below = (trace * trace).list(), determinant.list()
    r = next(QQ(a) / b for a, b in zip(square, below) if b)
    if any(a != r * b for a, b in zip(square, below)) or not (r * (r - 4)).is_square():
        return None
    root = (r * (r - 4)).sqrt()
    return (r - 2 + (root if r > 0 else -root)) / 2


def is_irrational_modulo(trace: Number, determinant: Number) -> bool:
    r"""
    Return whether these residues in `\GF{p}` show that the ratio of the eigenvalues is not rational.

    If it were, `r(r - 4)` would be the square of a rational number, and so reduce to a square.
    """
    return bool(trace and determinant) and not (trace * trace - 4 * determinant).is_square()


def linear_part_modulo(form: OneForm, prime: Prime, point: Sequence[int]) -> list[Number]:
    """Return the four entries of the Jacobian matrix at an affine point modulo a prime."""
    return [
        prime.evaluate(f.derivative(x), point) for f in (form.P, form.Q) for x in form.ring.gens()
    ]

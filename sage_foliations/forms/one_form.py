r"""
The 1-form of a foliation.

The system `x' = P`, `y' = Q` has the vector field `v = P \partial_x + Q \partial_y` and the form
`Q\,dx - P\,dy`. With `P` and `Q` coprime it extends to a form `A\,dX + B\,dY + C\,dZ` on the
projective plane, whose coefficients are coprime of degree `n + 1`, with `XA + YB + ZC = 0`. The
number `n` is the degree of the foliation: it counts the tangencies with a general line.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property, wraps
from typing import Any, TypeVar

from ..algebra.encoding import (
    decode_polynomial,
    decode_ring,
    encode_polynomial,
    encode_ring,
    require,
)
from ..algebra.fields import embed
from ..algebra.orbits import dehomogenize, homogenize
from ..algebra.types import Json, Matrix, Morphism, Polynomial, Ring

T = TypeVar("T")

#: A projective map can raise the affine degree of a form at the limit of 1,000 by one.
_MAX_DEGREE = 1001


class OneForm:
    r"""
    The form `Q\,dx - P\,dy`, for coprime `P` and `Q` in one ring over ``QQ`` or a number field.

    EXAMPLES::

        sage: from sage_foliations.forms.one_form import OneForm
        sage: R.<x, y> = QQ[]
        sage: form = OneForm(x, -2*y); form.degree(), form.projective()
        (1, (-2*Y*Z, -X*Z, 3*X*Y))
        sage: form.cofactor(x*y), form.cofactor(x + y)
        (-1, None)
    """

    def __init__(self, P: Polynomial, Q: Polynomial) -> None:
        self.P, self.Q = P, Q
        self.ring = P.parent()
        self.field = self.ring.base_ring()
        self.memo: dict[Any, Any] = {}

    def __reduce__(self) -> tuple[Any, ...]:
        return OneForm, (self.P, self.Q)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, OneForm) or self.ring is not other.ring:
            return False
        return (self.P, self.Q) == (other.P, other.Q)

    def __hash__(self) -> int:
        return hash((self.P, self.Q))

    def __repr__(self) -> str:
        x, y = self.ring.gens()
        return f"({self.Q}) d{x} - ({self.P}) d{y}"

    def affine_degree(self) -> int:
        """Return the larger of the degrees of `P` and `Q`."""
        return int(max(self.P.degree(), self.Q.degree()))

    @cached_property
    def _projective(self) -> tuple[Polynomial, Polynomial, Polynomial]:
        P, Q = (homogenize(f, self.affine_degree()) for f in (self.P, self.Q))
        X, Y, Z = P.parent().gens()
        C = Y * P - X * Q
        return (Z * Q, -Z * P, C) if C.subs({Z: 0}) else (Q, -P, C // Z)

    def projective(self) -> tuple[Polynomial, Polynomial, Polynomial]:
        """Return `(A, B, C)` in `K[X, Y, Z]`."""
        return self._projective

    @cached_property
    def _degree(self) -> int:
        top = self.affine_degree()
        P, Q = (
            self.ring({e: c for e, c in f.dict().items() if sum(e) == top})
            for f in (self.P, self.Q)
        )
        x, y = self.ring.gens()
        return top if y * P != x * Q else top - 1

    def degree(self) -> int:
        """Return the degree `n` of the foliation."""
        return self._degree

    def is_infinity_invariant(self) -> bool:
        """Return whether the line at infinity is invariant."""
        return self.degree() == self.affine_degree()

    def chart(self, index: int) -> tuple[Polynomial, Polynomial]:
        """Return the coprime vector field in the local coordinates of a chart of the projective plane."""
        a, b = (dehomogenize(f, index) for i, f in enumerate(self.projective()) if i != index)
        return -b, a

    def derivative(self, f: Polynomial) -> Polynomial:
        """Return `v(f)`, for `f` in this form's ring or its field of fractions."""
        x, y = self.ring.gens()
        return self.P * f.derivative(x) + self.Q * f.derivative(y)

    def divergence(self) -> Polynomial:
        """Return `P_x + Q_y`."""
        x, y = self.ring.gens()
        return self.P.derivative(x) + self.Q.derivative(y)

    def cofactor(self, f: Polynomial) -> Polynomial | None:
        """Return `v(f)/f` for a nonzero `f`, or ``None`` if that is not a polynomial."""
        quotient, remainder = self.derivative(f).quo_rem(f)
        return None if remainder else quotient

    def is_first_integral(self, f: Polynomial, g: Polynomial) -> bool:
        """Return whether `f/g` is not constant and is constant on the leaves."""
        if not f or not g or f * g.lc() == g * f.lc():
            return False
        return self.derivative(f) * g == f * self.derivative(g)

    def base_change(self, embedding: Morphism) -> OneForm:
        """Return the same form over a larger field."""
        return OneForm(embed(self.P, embedding), embed(self.Q, embedding))

    def pullback(self, transformation: Matrix) -> OneForm:
        """Return the pullback by `(X, Y, Z)^t \\mapsto M (X, Y, Z)^t`, for an invertible `M` over `K`."""
        coordinates = self.projective()[0].parent().gens()
        images = [sum(c * X for c, X in zip(row, coordinates)) for row in transformation.rows()]
        moved = [f(*images) for f in self.projective()]
        A, B = (
            sum(c * f for c, f in zip(column, moved)) for column in transformation.columns()[:2]
        )
        return from_projective(A, B, self.ring)

    def encode(self) -> Json:
        """Return this form as the input of a certificate. The result is shared: do not alter it."""
        return self._encoded

    @cached_property
    def _encoded(self) -> Json:
        return {
            **encode_ring(self.ring),
            "P": encode_polynomial(self.P),
            "Q": encode_polynomial(self.Q),
        }


def from_projective(A: Polynomial, B: Polynomial, ring: Ring) -> OneForm:
    r"""Return the affine form, in ``ring``, of a projective form with coprime coefficients."""
    return OneForm(-dehomogenize(B, 2, ring), dehomogenize(A, 2, ring))


def decode_form(data: Json) -> OneForm:
    """Decode the input of a certificate, and check that `P` and `Q` are coprime."""
    ring = decode_ring(data, 2)
    P, Q = (decode_polynomial(ring, data[key], _MAX_DEGREE) for key in "PQ")
    require(P.gcd(Q).degree() == 0, "P and Q must be coprime")
    return OneForm(P, Q)


def per_form(function: Callable[[OneForm], T]) -> Callable[[OneForm], T]:
    """Cache a function of a form on the form itself, so that the two are freed together."""

    @wraps(function)
    def cached(form: OneForm) -> T:
        if function not in form.memo:
            form.memo[function] = function(form)
        return form.memo[function]

    return cached

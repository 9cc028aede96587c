r"""
The dependence of a homogeneous potential on the angle, in terms of binary forms.

The rotation `R = q_1\partial_2 - q_2\partial_1` is the derivative with respect to the polar angle.
Write `RV/V = A/B` with coprime binary forms. The Darboux points lie on the lines `A = 0`, apart from
the isotropic lines `q_1^2 + q_2^2 = 0`. With `\nabla V(c) = kc`, the Hessian matrix there has the
eigenvalues `k(k - 1)` and `\lambda = k + RA/B`, and the third normal derivative of `V` is a nonzero
multiple of `B\,R^2A - 2\,RA\,RB`.

These are the formulas of the polar form, but they need neither `i` nor a point at infinity. A
*line* is a binary form that is irreducible over the field of the coefficients: it stands for all
its conjugate linear factors.
"""

from __future__ import annotations

from functools import cached_property

from sage.all import QQ

from ..algebra.types import Number, Polynomial


def _rotate(f: Polynomial) -> Polynomial:
    q1, q2 = f.parent().gens()
    return q1 * f.derivative(q2) - q2 * f.derivative(q1)


def in_slope(form: Polynomial) -> Polynomial:
    """Return a binary form as a polynomial in `q_1/q_2`."""
    return form.base_ring()["t"]({e[0]: c for e, c in form.dict().items()})


def lines_of(form: Polynomial) -> list[tuple[Polynomial, int]]:
    """Return the monic irreducible factors of a nonzero binary form and their orders, small ones first."""
    ring, affine = form.parent(), in_slope(form)
    lines = [(ring.gen(1), form.degree() - affine.degree())]
    for f, order in affine.factor():
        terms = {(e, f.degree() - e): c for e, c in f.monic().dict().items()}
        lines.append((ring(terms), order))
    found = [(line, int(order)) for line, order in lines if order]
    return sorted(found, key=lambda item: (item[0].degree(), len(str(item[0])), str(item[0])))


def value_on(line: Polynomial, form: Polynomial) -> Polynomial:
    """Return the value of a form at a point of a line: the same point for all forms."""
    modulus = in_slope(line)
    if modulus.degree() < line.degree():
        return modulus.parent()(form(1, 0))
    return in_slope(form) % modulus


def order_on(line: Polynomial, form: Polynomial) -> int:
    """Return the order to which a nonzero form vanishes on a line."""
    rest, modulus, order = in_slope(form), in_slope(line), 0
    if modulus.degree() < line.degree():
        return int(form.degree() - rest.degree())
    while not rest % modulus:
        rest, order = rest // modulus, order + 1
    return order


class Potential:
    """The potential ``numerator/denominator``, for coprime binary forms over a field."""

    def __init__(self, numerator: Polynomial, denominator: Polynomial, k: int) -> None:
        self.numerator, self.denominator, self.k = numerator, denominator, k
        self.ring = numerator.parent()
        self.circle = self.ring.gen(0) ** 2 + self.ring.gen(1) ** 2

    @cached_property
    def _logarithmic_derivative(self) -> tuple[Polynomial, Polynomial]:
        f, g = self.numerator, self.denominator
        A, B = _rotate(f) * g - f * _rotate(g), f * g
        if not A:
            return A, self.ring.one()
        a, b = in_slope(A), in_slope(B)
        common = a.gcd(b)
        a, b = a // common, b // common
        degree = max(a.degree(), b.degree())
        A, B = (self.ring({(e, degree - e): c for e, c in h.dict().items()}) for h in (a, b))
        return A, B

    def is_isotropic(self, line: Polynomial) -> bool:
        """Tell whether a line lies in `q_1^2 + q_2^2 = 0`."""
        return not value_on(line, self.circle)

    def order(self, line: Polynomial) -> int:
        """Return the order of a nonzero potential along a line; it is negative for a pole."""
        return order_on(line, self.numerator) - order_on(line, self.denominator)

    @cached_property
    def darboux_lines(self) -> list[tuple[Polynomial, int]]:
        """The lines of the Darboux points with their multiplicities; none if `V` is radial."""
        A = self._logarithmic_derivative[0]
        return [item for item in lines_of(A) if not self.is_isotropic(item[0])] if A else []

    def is_darboux(self, line: Polynomial) -> bool:
        """Tell whether a line carries an isolated Darboux point that is not isotropic."""
        A = self._logarithmic_derivative[0]
        return bool(A) and not value_on(line, A) and not self.is_isotropic(line)

    def eigenvalue_on(self, line: Polynomial) -> tuple[Polynomial, Polynomial]:
        r"""Return the numerator and the denominator of `\lambda` on a Darboux line, as values on it."""
        A, B = self._logarithmic_derivative
        return value_on(line, self.k * B + _rotate(A)), value_on(line, B)

    def rational_eigenvalue(self, line: Polynomial) -> Number | None:
        r"""Return `\lambda` on a Darboux line, or ``None`` if it is irrational."""
        above, below = self.eigenvalue_on(line)
        ratio = above[below.degree()] / below.leading_coefficient()
        first, *others = ratio.list()
        return QQ(first) if above == ratio * below and not any(others) else None

    def has_third_derivative(self, line: Polynomial) -> bool:
        """Tell whether the third normal derivative is not zero on a Darboux line."""
        A, B = self._logarithmic_derivative
        return bool(value_on(line, B * _rotate(_rotate(A)) - 2 * _rotate(A) * _rotate(B)))

    def has_jordan_block(self, line: Polynomial) -> bool:
        """
        Tell whether a line carries an isotropic Darboux point whose Hessian is not diagonalisable.

        Such a point exists where the potential vanishes simply on an isotropic line. Its Hessian
        matrix is symmetric with a double eigenvalue, so it is diagonalisable only if it is diagonal.
        """
        if not self.is_isotropic(line) or self.order(line) != 1:
            return False
        (q1, q2), f, g = self.ring.gens(), self.numerator, self.denominator
        first = f.derivative(q1) * g - f * g.derivative(q1)
        return bool(value_on(line, first.derivative(q2) * g - 2 * first * g.derivative(q2)))

    def is_finite_at_an_end(self) -> bool:
        r"""Tell whether `k_0 k_\infty = 0`: the order along an isotropic line is `k/2`."""
        return any(2 * self.order(line) == self.k for line, _ in lines_of(self.circle))

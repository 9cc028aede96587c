r"""
The characteristic exponents of all singular points at once, by Gröbner bases.

Where the linear part has the nonzero eigenvalues `\lambda` and `\mu`, the *exponents* are
`s = \lambda/\mu` and `1/s`, and the Baum-Bott index is
`\operatorname{tr}^2/\det = s + 1/s + 2`. A Gröbner basis gives the matrices of the products by the
trace and by the determinant on the ring of the singular points of a chart. The indices are the
eigenvalues of a quotient of these matrices, so no number field is built.

This is the Rational Exponents Algorithm of Coutinho and Ribeiro, *On holomorphic foliations without
algebraic solutions*, with the linear part computed in each of the three charts. It also serves
Algorithm 4.3 of Coutinho and Schechter, *Algebraic solutions of holomorphic foliations*.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations

from sage.all import QQ, ZZ, PolynomialRing, matrix

from ..algebra.types import Polynomial
from .abscissas import singular_count
from .one_form import OneForm

#: The largest degree of a foliation, and the most factors, that are tried.
MAX_DEGREE = 7
_MAX_FACTORS = 16


def index_polynomial(form: OneForm, chart: int) -> Polynomial | None:
    r"""
    Return the monic polynomial whose roots are the Baum-Bott indices at the points of one chart.

    Chart 2 holds the affine points, chart 1 the points `(x : 1 : 0)`, and chart 0 `(1 : 0 : 0)`.
    The result is ``None`` if one of these points is degenerate.

    EXAMPLES::

        sage: from sage_foliations.forms.exponent_polynomials import index_polynomial
        sage: from sage_foliations.forms.one_form import OneForm
        sage: R.<x, y> = QQ[]
        sage: [index_polynomial(OneForm(x, -2*y), chart) for chart in (2, 1, 0)]
        [t + 1/2, t - 25/6, t - 16/3]
    """
    P, Q = form.chart(chart)
    u, v = P.parent().gens()
    ideal = P.parent().ideal([P, Q, *(u, v)[chart:]])
    basis, line = ideal.groebner_basis(), PolynomialRing(form.field, "t")
    if basis[0].is_constant():
        return line.one()
    monomials = list(ideal.normal_basis())
    linear = matrix([[f.derivative(w) for w in (u, v)] for f in (P, Q)])

    def multiplication(f: Polynomial) -> Polynomial:
        images = [(f * monomial).reduce(basis) for monomial in monomials]
        return matrix(form.field, [[g.monomial_coefficient(m) for m in monomials] for g in images])

    determinant = multiplication(linear.determinant())
    if determinant.rank() < len(monomials):
        return None
    return line(determinant.solve_right(multiplication(linear.trace() ** 2)).charpoly().list())


def exponent_polynomial(indices: Polynomial) -> Polynomial:
    """Return `s^m q(s + 1/s + 2)`, for `q` of degree `m`: its roots are the exponents."""
    s = PolynomialRing(indices.base_ring(), "s").gen()
    degree = indices.degree()
    return sum(c * (s + 1) ** (2 * k) * s ** (degree - k) for k, c in enumerate(indices))


def rational_exponents(indices: Polynomial) -> list[QQ]:
    """Return the rational exponents that belong to the roots of ``indices``."""
    first, *others = (QQ["t"](list(row)) for row in zip(*(c.list() for c in indices)))
    for other in others:
        first = first.gcd(other)
    return sorted(exponent_polynomial(first).roots(multiplicities=False))


def exponent_obstacle(form: OneForm) -> str | None:
    """Return ``None`` if all points are non-degenerate with no positive rational exponent, else why not."""
    if form.degree() > MAX_DEGREE:
        return f"the degree of the foliation is above {MAX_DEGREE}, which is past the work budget"
    for chart in (2, 1, 0):
        where = "an affine singular point" if chart == 2 else "a singular point at infinity"
        indices = index_polynomial(form, chart)
        if indices is None:
            return f"{where} is degenerate"
        positive = [s for s in rational_exponents(indices) if s > 0]
        if positive:
            return f"{where} has the positive rational exponent {positive[-1]}"
    return None


def _betas(factors: list[Polynomial]) -> Iterator[object]:
    r"""Yield `\beta(S)` for the subsets other than the empty and the full one."""
    sums = [-f[f.degree() - 1] for f in factors]
    partners = [factors.index(f.reverse().monic()) for f in factors]
    for size in range(1, len(factors)):
        for subset in combinations(range(len(factors)), size):
            yield sum(sums[i] + factors[i].degree() * (partners[i] in subset) for i in subset)


def index_obstacle(form: OneForm) -> str | None:
    r"""
    Return ``None`` if Algorithm 4.3 proves that there is no invariant curve, else why it does not.

    A curve of degree `d` over `K` picks a set `S` of factors of the polynomial of the exponents.
    By the Camacho-Sad formula `d^2 = \beta(S)`: the sum of their roots, plus twice the nodes.
    """
    if not 2 <= form.degree() <= MAX_DEGREE:
        return f"the degree of the foliation is not between 2 and {MAX_DEGREE}"
    indices = index_polynomial(form, 2)
    if indices is None:
        return "a singular point is degenerate"
    if indices.degree() < singular_count(form):
        return "a singular point lies at infinity"
    if not indices.is_squarefree():
        return "two singular points have the same exponents"
    if rational_exponents(indices):
        return f"a singular point has the rational exponent {rational_exponents(indices)[-1]}"
    factors = [f.monic() for q, _ in indices.factor() for f, _ in exponent_polynomial(q).factor()]
    if len(factors) > _MAX_FACTORS:
        return f"the exponents form {len(factors)} orbits, which is past the work budget"
    for beta in _betas(factors):
        if beta in ZZ and ZZ(beta) > 0 and ZZ(beta).is_square():
            return f"some exponents have the sum that a curve of degree {ZZ(beta).sqrt()} needs"
    return None

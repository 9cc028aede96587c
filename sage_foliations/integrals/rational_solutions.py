r"""
Rational solutions of Riccati equations, which may be curves of high degree.

At a pole of `r`, or at infinity, the normal form `z' + z^2 = r(x)` has at most two Laurent
solutions, unless a coefficient is left free. A rational solution is one of them, and Padé
approximation finds it. This only proposes curves: each is checked, and some may be missed.
"""

from __future__ import annotations

from collections.abc import Iterator

from sage.all import matrix

from ..algebra.fields import embed, extend, norm
from ..algebra.relations import good_prime, relations
from ..algebra.types import Morphism, Number, Polynomial, RationalFunction
from ..curves import InvariantCurve, curves_of
from ..forms.one_form import OneForm
from .riccati_equation import RiccatiEquation, riccati_equation, swapped

#: The largest degree of the denominator of a solution that is sought.
MAX_POLES = 60
#: The most finite points at which series are tried.
_POINTS = 2


def _expansion(r: RationalFunction, terms: int) -> tuple[int, list[Number]] | None:
    r"""Write `r` as `x^{2k} \sum r_n x^{-n}` with `k \geq -1`, if it has an even degree or a low one."""
    top, bottom = r.numerator(), r.denominator()
    degree = top.degree() - bottom.degree() if r else -2
    if degree > -2 and degree % 2:
        return None
    k = max(degree, -2) // 2
    series = top.reverse() * bottom.reverse().inverse_series_trunc(terms)
    return k, series.shift(2 * k - degree).padded_list(terms)


def _series(k: int, r: list[Number], first: Number) -> list[Number]:
    r"""Return the coefficients of a solution `x^k \sum z_n x^{-n}`; one that is left free is zero."""
    z = [first]
    for n in range(1, len(r)):
        known = r[n] - sum(z[i] * z[n - i] for i in range(1, n))
        if 0 <= k < n:
            known -= (2 * k + 1 - n) * z[n - k - 1]
        pivot = 2 * first if k >= 0 else 2 * first - 1 - n
        z.append(known / pivot if pivot else pivot)
    return z


def _pade(z: list[Number], degree: int) -> tuple[list[Number], list[Number]] | None:
    """Return the coefficients of the least fraction with this Taylor series, up to a degree."""
    ring = z[0].parent()["t, unused"]
    columns = []
    for i in range(degree + 1):
        shifted = {(i + n, 0): c for n, c in enumerate(z[: len(z) - i])}
        columns += [-(ring.gen() ** i), ring(shifted)]
    found = relations(columns, limit=1)
    if not found:
        return None
    top, bottom = ([found[0].get(2 * i + side, 0) for i in range(degree + 1)] for side in (0, 1))
    return top, bottom


def _rational_series(
    k: int, r: list[Number], first: Number
) -> tuple[list[Number], list[Number]] | None:
    """Return the series as a fraction. Its degree is found modulo a prime, where no number grows."""
    prime = good_prime([first.parent()["t"]([first, *r])])
    z, size = _series(k, [*map(prime.reduce, r)], prime.reduce(first)), len(r) // 2
    degree = matrix([z[i : i + size] for i in range(size)]).rank()  # Kronecker's theorem
    return _pade(_series(k, r[: 2 * degree + 8], first), degree) if degree <= MAX_POLES else None


def _at_infinity(equation: RiccatiEquation) -> Iterator[tuple[RationalFunction, Morphism]]:
    """Yield likely rational solutions, each with the embedding of the base field in its own."""
    field = equation.A.base_ring()
    expansion = _expansion(equation.potential(), 2 * MAX_POLES + 8)
    if expansion is None:
        return
    k, coefficients = expansion
    t = field["t"].gen()
    for factor, _ in (t**2 - (t if k < 0 else 0) - coefficients[0]).factor():
        larger, embedding, first = extend(field, factor)
        fraction = _rational_series(k, [embedding(c) for c in coefficients], larger(first))
        if fraction is not None and any(fraction[1]):
            line = larger["t"]
            top, bottom = (line(side)(1 / line.gen()) for side in fraction)
            a, b = (
                embed(f.numerator(), embedding) / embed(f.denominator(), embedding)
                for f in (equation.A, equation.shift())
            )
            yield -(line.gen() ** k * top / bottom + b) / a, embedding


def _graphs(form: OneForm) -> Iterator[Polynomial]:
    """Yield polynomials over `K` that vanish on likely rational solutions `y(x)`."""
    x, y = form.ring.gens()
    equation = riccati_equation(form)
    if equation is None:
        return
    t = equation.A.parent().gen()
    poles = equation.potential().denominator().roots(multiplicities=False)
    for pole in (None, *sorted(poles, key=str)[:_POINTS]):
        moved = equation if pole is None else equation.pullback(pole + 1 / t)
        for solution, embedding in _at_infinity(moved):
            if pole is not None:
                solution = solution(1 / (solution.parent().gen() - embedding(pole)))
            u, v = embed(x, embedding), embed(y, embedding)
            graph = solution.denominator()(u) * v - solution.numerator()(u)
            yield norm(graph, embedding, form.ring)


def rational_solutions(form: OneForm) -> list[InvariantCurve]:
    r"""
    Return the graphs of some rational solutions, if this is a Riccati equation in either variable.

    EXAMPLES::

        sage: from sage_foliations.forms.one_form import OneForm
        sage: from sage_foliations.integrals.rational_solutions import rational_solutions
        sage: R.<x, y> = QQ[]
        sage: [c.degree() for c in rational_solutions(OneForm(R(1), y^2 + 2*x*y + 60))]
        [31]
    """
    x, y = form.ring.gens()
    graphs = {*_graphs(form), *(f(y, x) for f in _graphs(swapped(form)))}
    return [curve for f in graphs if form.cofactor(f) is not None for curve in curves_of(form, f)]

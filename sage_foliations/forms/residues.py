r"""
Grothendieck residues at a common zero of two polynomials.

The Milnor number and the Baum-Bott index of a singular point are both residues of the form
`h\,dx\,dy/(P Q)`. Elimination gives `r(x) = aP + bQ` and `s(y) = cP + dQ`, and by the transformation
law the residue is that of `(ad - bc)\,h\,dx\,dy/(r(x) s(y))`. There the variables are separate, and
it is one coefficient of a Taylor series.
"""

from __future__ import annotations

from sage.all import QQ, factorial, pari

from ..algebra.fields import embed
from ..algebra.orbits import Orbit, as_polynomial_in_y, plane
from ..algebra.types import Number, Polynomial

#: In PARI's order of variables: the one to eliminate, the one to keep, and the field's generator.
_OUTER, _INNER, _GENERATOR = "x", "y", "z"


def _to_pari(polynomial: Polynomial) -> Polynomial:
    rational = polynomial.base_ring() is QQ
    rows = (
        pari([c if rational else c.__pari__(_GENERATOR) for c in row]).Polrev(_INNER)
        for row in as_polynomial_in_y(polynomial)
    )
    return pari(list(rows)).Polrev(_OUTER)


def _terms(polynomial: Polynomial, variable: str) -> list[tuple[int, Polynomial]]:
    degree = polynomial.poldegree(variable) if polynomial else -1
    return [(i, polynomial.polcoef(i, variable)) for i in range(int(degree) + 1)]


def _eliminate_y(P: Polynomial, Q: Polynomial) -> tuple[Polynomial, Polynomial]:
    """Return `a` and `b` such that `aP + bQ` is a nonzero polynomial in the first variable."""
    ring = P.parent()
    field, y = ring.base_ring(), ring.gen(1)
    if not P.degree(y):
        return ring.one(), ring.zero()
    if not Q.degree(y):
        return ring.zero(), ring.one()
    a, b = (
        ring(
            {(i, j): field(c) for j, row in _terms(h, _OUTER) for i, c in _terms(row, _INNER) if c}
        )
        for h in _to_pari(P).polresultantext(_to_pari(Q), _OUTER)[:2]
    )
    return a, b


def _jet(orbit: Orbit, f: Polynomial, rows: int, columns: int) -> Polynomial:
    """Return the Taylor series of ``f`` at the point, modulo `x^{rows}` and `y^{columns}`."""
    ring = plane(orbit.field())
    if orbit.degree() == 1:
        terms = orbit.localize(f).dict().items()
        return ring({(i, j): c for (i, j), c in terms if i < rows and j < columns})
    # In a larger field, moving the whole polynomial costs far more than a few derivatives.
    x, y = f.parent().gens()
    return ring(
        {
            (i, j): orbit.evaluate(f.derivative(x, i, y, j)) / (factorial(i) * factorial(j))
            for i in range(rows)
            for j in range(columns)
        }
    )


def _polar_part(orbit: Orbit, f: Polynomial, index: int) -> list[Number]:
    """Return the coefficients of `t^{-1}, t^{-2}, ...` in one over a polynomial in one variable."""
    line = f.base_ring()["t"]({e[index]: c for e, c in f.dict().items()})
    series = embed(line, orbit.embedding())
    if orbit.coordinates()[index]:
        series = series(series.parent().gen() + orbit.coordinates()[index])
    order = series.valuation()
    return series.shift(-order).inverse_series_trunc(order).padded_list(order)[::-1]


def residues(
    P: Polynomial, Q: Polynomial, orbit: Orbit, numerators: list[Polynomial]
) -> list[Number]:
    r"""
    Return the residues of `h\,dx\,dy/(PQ)` at a point of ``orbit``, for coprime `P` and `Q`.

    EXAMPLES::

        sage: from sage_foliations.algebra.orbits import common_zeros
        sage: from sage_foliations.forms.residues import residues
        sage: R.<x, y> = QQ[]
        sage: residues(x^2, y^3, common_zeros([x, y])[0], [5*x*y^2, x*y])
        [5, 0]
    """
    x, y = P.parent().gens()
    a, b = _eliminate_y(P, Q)
    c, d = (h(y, x) for h in _eliminate_y(P(y, x), Q(y, x)))
    in_x, in_y = _polar_part(orbit, a * P + b * Q, 0), _polar_part(orbit, c * P + d * Q, 1)
    rows, columns = len(in_x), len(in_y)
    a, b, c, d, *jets = (_jet(orbit, h, rows, columns) for h in (a, b, c, d, *numerators))

    def residue(h: Polynomial) -> Number:
        terms = ((i, j, c) for (i, j), c in h.dict().items() if i < rows and j < columns)
        return sum((c * in_x[i] * in_y[j] for i, j, c in terms), orbit.field().zero())

    return [residue((a * d - b * c) * h) for h in jets]

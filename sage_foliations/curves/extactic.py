r"""
Extactic curves.

Let `m_1, \dots, m_M` be the monomials of degree at most `d`. The determinant of the matrix
`(v^j(m_i))`, for `0 \le j < M`, is their Wronskian along the leaves. It vanishes where a leaf has
exceptional contact with a curve of degree `d`: for `d = 1`, at the inflection points. Every invariant
polynomial of degree at most `d` divides it. It is zero exactly when there is a rational first
integral of degree at most `d`.
"""

from __future__ import annotations

from math import comb

from ..algebra.hermite_pade import monomial_count
from ..algebra.types import Polynomial
from ..errors import LimitError
from ..forms.one_form import OneForm
from ..forms.undetermined_coefficients import exponents_up_to
from ..runtime import track

#: The largest degree of the curves, and of the result.
_MAX_DEGREE = 4
_MAX_RESULT = 1000


def check_size(form: OneForm, degree: int) -> None:
    """Refuse an extactic curve that is past the limits."""
    size = monomial_count(degree)
    result = size * 2 * degree // 3 + max(form.affine_degree() - 1, 0) * comb(size, 2)
    if degree > _MAX_DEGREE or result > _MAX_RESULT:
        raise LimitError(
            f"this extactic curve has degree up to {result}; the limits are {_MAX_DEGREE} for the "
            f"argument and {_MAX_RESULT} for the result. Use darboux_polynomials to find invariant curves"
        )


def extactic(form: OneForm, degree: int) -> Polynomial:
    """Return the Wronskian of the monomials, by fraction-free elimination."""
    # The constant monomial contributes a unit column, so it is left out with the first row.
    row = [form.ring({exponent: 1}) for exponent in exponents_up_to(degree)[1:]]
    rows = []
    for _ in row:
        row = [form.derivative(f) for f in row]
        rows.append(row)
    previous = form.ring.one()
    for _ in track(range(len(rows) - 1), "eliminations"):
        first, *others = rows
        k = min(range(len(first)), key=lambda k: (not first[k], first[k].number_of_terms()))
        if not first[k]:
            return form.ring.zero()
        columns = [j for j in range(len(first)) if j != k]
        rows = [[(first[k] * r[j] - first[j] * r[k]) // previous for j in columns] for r in others]
        previous = first[k]
    return rows[0][0]

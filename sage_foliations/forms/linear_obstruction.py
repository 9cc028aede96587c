r"""
The linear parts that a foliation with a rational first integral cannot have.

At a singular point, proper or infinitely near, the linear part of such a foliation is nilpotent, or
else diagonalizable with two nonzero eigenvalues of rational ratio. The searches and the checkers
share this test.
"""

from __future__ import annotations

from ..algebra.types import Number
from .eigenvalues import rational_ratio


def linear_defect(a: Number, b: Number, c: Number, d: Number) -> str | None:
    r"""
    Return why the matrix with the rows `(a, b)` and `(c, d)` rules out an integral, if it does.

    The text goes on from the words "the linear part".

    EXAMPLES::

        sage: from sage_foliations.forms.linear_obstruction import linear_defect
        sage: linear_defect(*map(QQ, (1, 1, 0, 1)))
        'is a Jordan block with the eigenvalue 1, ...'
        sage: linear_defect(*map(QQ, (1, 1, 0, 2))) is None
        True
    """
    trace, determinant = a + d, a * d - b * c
    if not determinant:
        if not trace:
            return None
        return (
            f"has the eigenvalues 0 and {trace}: it is a saddle-node. With a rational first "
            "integral, a linear part that is not nilpotent has two nonzero eigenvalues."
        )
    ratio = rational_ratio(trace, determinant)
    if ratio is None:
        return (
            f"has trace {trace} and determinant {determinant}. The ratio t of its eigenvalues "
            f"satisfies t + 1/t = {trace**2 / determinant - 2}, so it is not rational. With a "
            "rational first integral it would be."
        )
    if ratio != 1 or not (b or c):
        return None
    return (
        f"is a Jordan block with the eigenvalue {trace / 2}, so the leaves there involve a "
        "logarithm. With a rational first integral it would be diagonal."
    )

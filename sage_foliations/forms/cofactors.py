r"""
Polynomials with a given cofactor, and the closed logarithmic forms that they count.

Let `f` be squarefree and invariant, with cofactor `k`. A form `\sum \lambda_i\,df_i/f_i` on the
absolutely irreducible factors of `f` is `(a\,dx + b\,dy)/f` with `a` and `b` of degree less than
`\deg f`. If it vanishes on `v`, it is `h\,(Q\,dx - P\,dy)/f` for a polynomial `h`, since `P` and `Q`
are coprime; and because it is closed, `h` has the cofactor `k - \operatorname{div} v`. So the
relations among the cofactors of the `f_i` are counted by linear algebra over the base field, with
nothing factored.
"""

from __future__ import annotations

from collections.abc import Iterable

from ..algebra.relations import monomials
from ..algebra.types import Polynomial
from .one_form import OneForm

#: The largest degree of the numerators `h` that are counted.
MAX_NUMERATOR_DEGREE = 60


def defects(
    form: OneForm, cofactor: Polynomial, polynomials: Iterable[Polynomial]
) -> list[Polynomial]:
    """Return `v(h) - kh` for each `h`. Their relations are the polynomials with cofactor `k`."""
    return [form.derivative(h) - cofactor * h for h in polynomials]


def numerator_degree(form: OneForm, f: Polynomial) -> int:
    """Return the largest degree of `h` in a logarithmic form with poles on ``f``."""
    return int(f.degree()) - 1 - form.affine_degree()


def logarithmic_system(form: OneForm, f: Polynomial) -> list[Polynomial]:
    r"""
    Return polynomials whose relations include the logarithmic forms on ``f`` that vanish on `v`.

    EXAMPLES::

        sage: from sage_foliations.algebra.relations import relations
        sage: from sage_foliations.forms.cofactors import logarithmic_system
        sage: from sage_foliations.forms.one_form import OneForm
        sage: R.<x, y> = QQ[]
        sage: [len(relations(logarithmic_system(OneForm(x, y), f))) for f in (x*y, x^3 + x*y^2)]
        [1, 2]
    """
    cofactor = form.cofactor(f) - form.divergence()
    return defects(form, cofactor, monomials(form.ring, numerator_degree(form, f)))

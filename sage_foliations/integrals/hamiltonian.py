r"""
The polynomial integral of a vector field without divergence.

If `P_x + Q_y = 0`, then `Q\,dx - P\,dy = dH` for a polynomial `H`. It is primitive: were
`H = u(G)` with `u` of degree two or more, `u'(G)` would divide both `P` and `Q`.
"""

from __future__ import annotations

from ..forms.one_form import OneForm
from ..verdict import Proof
from .first_integral import FirstIntegral


def hamiltonian(form: OneForm) -> Proof | None:
    r"""
    Return the proof that the form is exact, if it is.

    EXAMPLES::

        sage: from sage_foliations.forms.one_form import OneForm
        sage: from sage_foliations.integrals.hamiltonian import hamiltonian
        sage: R.<x, y> = QQ[]
        sage: hamiltonian(OneForm(y^100, R(1))).witness
        y^101 - 101*x
    """
    if form.divergence():
        return None
    x, y = form.ring.gens()
    # By Euler's identity, each term of x H_x + y H_y is that of H times its degree.
    H = form.ring({e: c / sum(e) for e, c in (x * form.Q - y * form.P).dict().items()})
    explanation = (
        f"The vector field has divergence zero, so it has a polynomial first integral, of degree "
        f"{H.degree()}. This is primitive because its two partial derivatives have no common factor."
    )
    integral = FirstIntegral([(H, 1)])
    return Proof("hamiltonian", True, explanation, {}, integral, H.degree() - 1)

r"""
Riccati equations `y' = Ay^2 + By + C`, whose coefficients are rational functions of one variable.

With `\beta = B + A'/A`, the substitution `z = -Ay - \beta/2` gives the normal form `z' + z^2 = r`.
Its solutions are the `w'/w` with `w'' = rw`.
"""

from __future__ import annotations

from typing import NamedTuple

from ..algebra.types import RationalFunction
from ..forms.one_form import OneForm

#: Equations of a larger degree are not examined.
_MAX_DEGREE = 200


class RiccatiEquation(NamedTuple):
    """The three coefficients, of which `A` is not zero."""

    A: RationalFunction
    B: RationalFunction
    C: RationalFunction

    def shift(self) -> RationalFunction:
        r"""Return `\beta/2`."""
        return (self.B + self.A.derivative() / self.A) / 2

    def potential(self) -> RationalFunction:
        """Return `r`."""
        return self.shift() ** 2 - self.shift().derivative() - self.A * self.C

    def pullback(self, x: RationalFunction) -> RiccatiEquation:
        """Return the equation in a new independent variable, of which ``x`` is a function."""
        return RiccatiEquation(*(x.parent()(f(x) * x.derivative()) for f in self))


def swapped(form: OneForm) -> OneForm:
    """Return the form with the roles of the two variables exchanged."""
    x, y = form.ring.gens()
    return OneForm(form.ring(form.Q(y, x)), form.ring(form.P(y, x)))


def riccati_equation(form: OneForm) -> RiccatiEquation | None:
    """Return the form as a Riccati equation for the second variable, if it is one."""
    y = form.ring.gen(1)
    if form.P.degree(y) != 0 or form.Q.degree(y) != 2 or form.affine_degree() > _MAX_DEGREE:
        return None
    line = form.field["t"]
    P, *sides = (
        line.fraction_field()(line({e[0]: c for e, c in f.dict().items() if e[1] == j}))
        for f, j in ((form.P, 0), (form.Q, 2), (form.Q, 1), (form.Q, 0))
    )
    return RiccatiEquation(*(f / P for f in sides))

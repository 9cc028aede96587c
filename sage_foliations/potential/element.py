"""A homogeneous potential, or a family of them: its arithmetic and its forms."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from sage.all import PolynomialRing, latex
from sage.structure.richcmp import op_EQ, op_NE

from ..algebra.types import Number, Polynomial, RationalFunction
from ..errors import InputError
from ..polar.brackets import in_phase_space
from ..polar.polar_form import to_polar
from ..runtime import seeded
from .integrability import Integrability
from .reading import lowest_terms, read_fraction


def _unpickle(parent: Any, numerator: Polynomial, denominator: Polynomial) -> PotentialElement:
    return parent._from_fraction(numerator, denominator)


class PotentialElement(Integrability):
    r"""
    A rational potential that is homogeneous in two positions, possibly with parameters.

    Make one with :func:`~sage_foliations.HomogeneousPotential`.

    EXAMPLES::

        sage: from sage_foliations import HomogeneousPotential
        sage: V = HomogeneousPotential("q1^3 + a*q2^3")
        sage: V.parent()
        Homogeneous potentials of degree 3 in q1, q2 with parameters a over Rational Field
        sage: 2*V - V == V
        True
    """

    def degree(self) -> Any:
        r"""
        Return the degree of homogeneity `k`.

        EXAMPLES::

            sage: from sage_foliations import HomogeneousPotential
            sage: HomogeneousPotential("q2/q1^4").degree()
            -3
        """
        return self.parent().degree()

    def variables(self) -> tuple[Polynomial, ...]:
        r"""
        Return the two positions.

        EXAMPLES::

            sage: from sage_foliations import HomogeneousPotential
            sage: HomogeneousPotential("u^3 + a*v^3", variables="u, v").variables()
            (u, v)
        """
        return tuple(self._numerator.parent().gens()[:2])

    def parameters(self) -> tuple[Polynomial, ...]:
        r"""
        Return the parameters.

        EXAMPLES::

            sage: from sage_foliations import HomogeneousPotential
            sage: HomogeneousPotential("b*q1^3 + a*q2^3").parameters()
            (a, b)
        """
        return tuple(self._numerator.parent().gens()[2:])

    def rational_function(self) -> RationalFunction:
        r"""
        Return the potential as a polynomial, or else as a fraction.

        EXAMPLES::

            sage: from sage_foliations import HomogeneousPotential
            sage: HomogeneousPotential("1/q1 + 1/q2").rational_function()
            (q1 + q2)/(q1*q2)
        """
        if self._denominator.is_one():
            return self._numerator
        field = self._numerator.parent().fraction_field()
        return field._element_class(field, self._numerator, self._denominator, reduce=False)

    def hamiltonian(self) -> RationalFunction:
        r"""
        Return `(p_1^2 + p_2^2)/2 + V`, in the ring of :meth:`first_integrals`.

        EXAMPLES::

            sage: from sage_foliations import HomogeneousPotential
            sage: HomogeneousPotential("q1^3").hamiltonian()
            q1^3 + 1/2*p1^2 + 1/2*p2^2
        """
        f, g = in_phase_space(self._single())
        p1, p2 = f.parent().gens()[2:]
        return (p1**2 + p2**2) / 2 + (f if g.is_one() else f / g)

    def polar_form(self) -> RationalFunction:
        r"""
        Return the rational function `F(z)` with `V = r^k F(e^{i\theta})`.

        EXAMPLES::

            sage: from sage_foliations import HomogeneousPotential
            sage: HomogeneousPotential("8*q1^3").polar_form()
            (z^6 + 3*z^4 + 3*z^2 + 1)/z^3
            sage: HomogeneousPotential("(q1 + I*q2)^5*(q1 - I*q2)^2").polar_form()
            z^3
        """
        names = [str(a) for a in self.parameters()]
        if "z" in names:
            raise InputError("z is the variable of the polar form: rename that parameter")
        with seeded():
            k, *parts = to_polar(self._numerator, self._denominator, int(self.degree()))
            ring = PolynomialRing(parts[0].base_ring(), ["z", *names])
            above, below = (
                ring(
                    {
                        (2 * j + shift, *rest) if names else 2 * j + shift: c
                        for (j, *rest), c in f.dict().items()
                    }
                )
                for f, shift in zip(parts, (max(-k, 0), max(k, 0)))
            )
            return above / below

    def specialize(self, values: Any = None, /, **named: Any) -> PotentialElement:
        r"""
        Return the potential with algebraic numbers for some of the parameters.

        The values are given by keyword, or as a dictionary.

        EXAMPLES::

            sage: from sage_foliations import HomogeneousPotential
            sage: V = HomogeneousPotential("a*q1^3 + b*q2^3")
            sage: V.specialize(a=1, b=sqrt(2))
            Homogeneous potential q1^3 + sqrt2*q2^3 of degree 3
            sage: V.specialize({"a": 0.5}).parameters()
            (b,)
        """
        if values is not None and not isinstance(values, Mapping):
            raise TypeError("the values must be keywords or a dictionary, such as {'a': 2}")
        values = {**{str(name): value for name, value in (values or {}).items()}, **named}
        known = [str(a) for a in self.parameters()]
        for name in values:
            if name not in known:
                raise InputError(f"{name} is not a parameter; the parameters are {known}")
        fraction = read_fraction(
            self.rational_function(), [str(x) for x in self.variables()], values
        )
        return self._sibling(*fraction)

    def _sibling(self, numerator: Polynomial, denominator: Polynomial) -> PotentialElement:
        """Return the potential of the same degree with this fraction, which is in lowest terms."""
        return self.parent()._over(numerator.parent())._from_fraction(numerator, denominator)

    def _add_(self, other: PotentialElement) -> PotentialElement:
        numerator = self._numerator * other._denominator + other._numerator * self._denominator
        return self._sibling(*lowest_terms(numerator, self._denominator * other._denominator))

    def _lmul_(self, scalar: Number) -> PotentialElement:
        return self._sibling(*lowest_terms(scalar * self._numerator, self._denominator))

    def _richcmp_(self, other: PotentialElement, op: int) -> Any:
        if op not in (op_EQ, op_NE):
            return NotImplemented
        equal = self._numerator == other._numerator and self._denominator == other._denominator
        return equal == (op == op_EQ)

    def __bool__(self) -> bool:
        return bool(self._numerator)

    def __hash__(self) -> int:
        # Equal potentials over different fields, or with more parameters, have these terms.
        return hash(frozenset((e[0], e[1]) for e in self._numerator.exponents()))

    def __reduce__(self) -> tuple[Any, ...]:
        return _unpickle, (self.parent(), self._numerator, self._denominator)

    def _repr_(self) -> str:
        names = [str(a) for a in self.parameters()]
        parameters = f" with the parameter{'s' * (len(names) > 1)} {', '.join(names)}"
        formula = self.rational_function()
        return (
            f"Homogeneous potential {formula} of degree {self.degree()}{parameters * bool(names)}"
        )

    def _latex_(self) -> str:
        return latex(self.rational_function())

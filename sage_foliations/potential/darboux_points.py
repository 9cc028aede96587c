r"""
The Darboux points of a potential, one object for each Galois orbit.

A Darboux point is a `c` with `\nabla V(c) = kc` and `c_1^2 + c_2^2 \ne 0`. Only its direction
matters: a particle that starts on that line, moving along it, stays there.
"""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property
from typing import Any

from sage.all import CDF, QQ, ZZ, QQbar, SageObject, latex, matrix

from ..algebra.real import complex_embedding
from ..algebra.types import Number, Polynomial
from ..errors import InputError
from ..polar.angular import Potential, in_slope
from ..polar.spectrum import eigenvalue_unit
from ..runtime import seeded


def in_order(numbers: Iterable[Number]) -> list[Number]:
    """Sort algebraic numbers by real and imaginary part, without deciding any equality exactly."""
    return sorted(numbers, key=lambda x: (float(f"{complex(CDF(x)).real:.12g}"), CDF(x).imag()))


def complex_form(f: Polynomial) -> Polynomial:
    """Return a polynomial in one variable over ``QQ`` if possible, and otherwise over ``QQbar``."""
    if all(not any(c.list()[1:]) for c in f):
        return QQ["t"]([c.list()[0] for c in f])
    return QQbar["t"](list(map(complex_embedding(f.base_ring()), f)))


def _roots(f: Polynomial) -> list[Number]:
    """Return the complex roots of a polynomial over a number field, with repetitions."""
    roots = []
    for factor, order in f.factor():
        g = complex_form(factor)
        roots += order * (
            [-g[0] / g[1]] if g.degree() == 1 else g.roots(QQbar, multiplicities=False)
        )
    return in_order(roots)


def directions_of(line: Polynomial) -> list[tuple[Number, Number]]:
    """Return a vector on each of some conjugate lines."""
    slopes = in_slope(line)
    if slopes.is_constant():
        return [(QQ(1), QQ(0))]
    return [(slope, QQ(1)) for slope in _roots(slopes)[::-1]]


def _unpickle(f: Polynomial, g: Polynomial, k: int, line: Polynomial, order: int) -> DarbouxPoint:
    return DarbouxPoint(Potential(f, g, k), line, order)


class DarbouxPoint(SageObject):
    r"""
    A Darboux point of a potential, together with its conjugates over the field of the coefficients.

    Numbers are returned in ``QQ`` or ``QQbar``, through the embedding of that field.

    EXAMPLES::

        sage: from sage_foliations import HomogeneousPotential
        sage: V = HomogeneousPotential("q1^2*q2 + 2*q2^3")
        sage: V.darboux_points()
        [Darboux point on q1 = 0 with eigenvalue 1,
         2 Darboux points on q1^2 + 4*q2^2 = 0 with eigenvalue 15]
    """

    def __init__(self, potential: Potential, line: Polynomial, order: int) -> None:
        self._data = potential.numerator, potential.denominator, potential.k, line, order
        self._potential = potential
        self._line = line

    def degree(self) -> Any:
        r"""
        Return the number of conjugate points.

        EXAMPLES::

            sage: from sage_foliations import HomogeneousPotential
            sage: [c.degree() for c in HomogeneousPotential("q1^4 + 2*q2^4").darboux_points()]
            [1, 1, 2]
        """
        return ZZ(self._line.degree())

    def multiplicity(self) -> Any:
        r"""
        Return the order of the point as a zero of `F'`. It exceeds 1 exactly if the eigenvalue is `k`.

        EXAMPLES::

            sage: from sage_foliations import HomogeneousPotential
            sage: V = HomogeneousPotential("2*q1^3 + 3*q1*q2^2 + 2*q2^3")
            sage: [(c.multiplicity(), c.eigenvalue()) for c in V.darboux_points()]
            [(2, 3), (1, 1)]
        """
        return ZZ(self._data[-1])

    def equation(self) -> Polynomial:
        r"""
        Return the irreducible binary form that vanishes at the point and its conjugates.

        EXAMPLES::

            sage: from sage_foliations import HomogeneousPotential
            sage: HomogeneousPotential("q1^2*q2 + 2*q2^3").darboux_points()[1].equation()
            q1^2 + 4*q2^2
        """
        return self._line * self._line.denominator()

    @cached_property
    def _directions(self) -> list[tuple[Number, Number]]:
        with seeded():
            return directions_of(self._line)

    def directions(self) -> list[tuple[Number, Number]]:
        r"""
        Return a vector on each of the conjugate lines. The first is the one that the other methods use.

        EXAMPLES::

            sage: from sage_foliations import HomogeneousPotential
            sage: HomogeneousPotential("q1^2*q2 + 2*q2^3").darboux_points()[1].directions()
            [(2*I, 1), (-2*I, 1)]
        """
        return list(self._directions)

    def polar_coordinate(self) -> Number:
        r"""
        Return `w = z^2 = (c_1 + ic_2)/(c_1 - ic_2)`.

        EXAMPLES::

            sage: from sage_foliations import HomogeneousPotential
            sage: V = HomogeneousPotential("q1^2*q2 + 2*q2^3")
            sage: [c.polar_coordinate() for c in V.darboux_points()]
            [-1, 3]
        """
        (a, b), i = self._directions[0], QQbar.gen()
        return (a + i * b) / (a - i * b)

    def coordinates(self, convention: str = "scaled") -> tuple[Number, Number]:
        r"""
        Return a point `c` with `\nabla V(c) = kc`, or in the ``"usual"`` convention `\nabla V(c) = c`.

        EXAMPLES::

            sage: from sage_foliations import HomogeneousPotential
            sage: c = HomogeneousPotential("q1^2*q2 + 2*q2^3").darboux_points()[0]
            sage: c.coordinates(), c.coordinates("usual")
            ((0, 1/2), (0, 1/6))
        """
        k, (a, b) = self._potential.k, self._directions[0]
        unit = eigenvalue_unit(k, convention)
        if k == 2:
            raise InputError("in degree 2 a Darboux point cannot be normalised; use directions()")
        above, below = (
            complex_form(in_slope(f))(a) if b else complex_embedding(f.base_ring())(f(1, 0))
            for f in self._data[:2]
        )
        scale = QQbar((a**2 + b**2) * below / (unit * above)) ** QQ((1, k - 2))
        return scale * a, scale * b

    @cached_property
    def _eigenvalue(self) -> Polynomial:
        """The eigenvalue as a polynomial in the slope."""
        above, below = self._potential.eigenvalue_on(self._line)
        if below.is_constant():
            return above / below[0]
        modulus = in_slope(self._line)
        return above * below.inverse_mod(modulus) % modulus

    def eigenvalue(self, convention: str = "scaled") -> Number:
        r"""
        Return the eigenvalue of the Hessian matrix across the line; along it, it is `k(k - 1)`.

        INPUT:

        - ``convention`` -- ``"scaled"`` (the default) for `\nabla V(c) = kc`, or ``"usual"`` for
          `\nabla V(c) = c`, which divides the eigenvalue by `k`

        EXAMPLES::

            sage: from sage_foliations import HomogeneousPotential
            sage: c = HomogeneousPotential("q1^2*q2 + 2*q2^3").darboux_points()[0]
            sage: c.eigenvalue(), c.eigenvalue("usual")
            (1, 1/3)
        """
        value = self._potential.rational_eigenvalue(self._line)
        if value is None:
            value = complex_form(self._eigenvalue)(self._directions[0][0])
        return value / eigenvalue_unit(self._potential.k, convention)

    def _all_eigenvalues(self) -> list[Number]:
        """Return the scaled eigenvalues at all the conjugates, each as often as the point counts."""
        value, size = self._potential.rational_eigenvalue(self._line), self._line.degree()
        if value is not None:
            return [value] * (size * self.multiplicity())
        rows = [self._eigenvalue]
        while len(rows) < size:
            rows.append(rows[-1].shift(1) % in_slope(self._line))
        return _roots(matrix([row.padded_list(size) for row in rows]).charpoly())

    def __reduce__(self) -> tuple[Any, ...]:
        return _unpickle, self._data

    def __eq__(self, other: object) -> bool:
        return isinstance(other, DarbouxPoint) and self._data == other._data

    def __hash__(self) -> int:
        return hash(self._data)

    def _repr_(self) -> str:
        points = "Darboux point" if self.degree() == 1 else f"{self.degree()} Darboux points"
        order = f" of multiplicity {self.multiplicity()}" if self.multiplicity() > 1 else ""
        value = self._potential.rational_eigenvalue(self._line)
        eigenvalue = "an irrational eigenvalue" if value is None else f"eigenvalue {value}"
        return f"{points}{order} on {self.equation()} = 0 with {eigenvalue}"

    def _latex_(self) -> str:
        return rf"{latex(self.equation())} = 0,\quad \lambda = {latex(self.eigenvalue())}"

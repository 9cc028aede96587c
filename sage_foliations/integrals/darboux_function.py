r"""
Darboux functions: products of powers of polynomials and of one exponential.

The logarithm of such a function is `\sum \lambda_i \log f_i + g/h`. Here its differential is always
defined over the base field `K`. So conjugate factors have conjugate exponents, and an orbit of them
is stored as one factor over its own field; sums over the orbit are traces.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from sage.all import QQ, QQbar, SageObject, gcd, latex, prod

from ..algebra.fields import embed, norm, relative_basis, trace
from ..algebra.radicals import complex_value, is_real, places_above
from ..algebra.relations import primitive_part
from ..algebra.types import Expression, Field, Morphism, Number, Polynomial, RationalFunction, Ring
from ..errors import InputError
from ..forms.one_form import OneForm
from ..runtime import seeded
from .real_form import Orbit, as_product, as_sum

Power = tuple[Polynomial, Number]


def embedding_by_image(field: Field, image: Number) -> Morphism:
    """Return the embedding that sends the generator of ``field`` to ``image``."""
    larger = image.parent()
    return larger.coerce_map_from(QQ) if field is QQ else field.hom([image], larger, check=False)


def polynomial_trace(f: Polynomial, embedding: Morphism, ring: Ring) -> Polynomial:
    """Return the sum of the conjugates of ``f``, in ``ring``."""
    return ring({e: trace(c, embedding) for e, c in f.dict().items()})


class ConjugatePowers(NamedTuple):
    """The product of the conjugates of ``member^exponent``. ``image`` is the generator of `K` in their field."""

    member: Polynomial
    exponent: Number
    image: Number


def order_key(power: Power) -> tuple[Any, ...]:
    """Sort factors by degree, and then with the first variable first."""
    f = power[0]
    return f.degree(), f.number_of_terms(), [-i for i in f.lm().degrees()], str(f)


def factored(ring: Ring, function: RationalFunction) -> tuple[Number, list[Power]]:
    """Return the constant and the primitive irreducible factors of a nonzero rational function."""
    fraction = ring.fraction_field()(function)
    top, bottom = ring(fraction.numerator()), ring(fraction.denominator())
    sides = [(f, sign) for f, sign in ((top, 1), (bottom, -1)) if f.degree() > 0]
    with seeded():
        powers = [(primitive_part(g), sign * k) for f, sign in sides for g, k in f.factor()]
    return top.lc() / bottom.lc() / prod(f.lc() ** e for f, e in powers), powers


class DarbouxFunction(SageObject):
    r"""
    A product `e^{g/h} \prod f_i^{\lambda_i}`, with polynomials `f_i`, `g`, `h` and algebraic `\lambda_i`.

    Integrating factors and exponential factors have this type.

    EXAMPLES::

        sage: from sage_foliations import Foliation
        sage: R = Foliation("x y' = (x^2 + 3) y + 1").integrating_factor(); R
        e^(-1/2*x^2)/x^4
        sage: R.factor(), R.exponential_part()
        ([(x, -4)], -1/2*x^2)
    """

    def __init__(
        self,
        ring: Ring,
        powers: Iterable[Power] = (),
        exponential: RationalFunction = 0,
        orbits: Iterable[tuple[Polynomial, Number, Number]] = (),
    ) -> None:
        self._ring, self._field = ring, ring.base_ring()
        exponents: dict[Polynomial, Number] = {}
        for f, e in powers:
            if f.degree() > 0:
                f = primitive_part(f)
                exponents[f] = exponents.get(f, 0) + self._field(e)
        self._powers = tuple(sorted(((f, e) for f, e in exponents.items() if e), key=order_key))
        self._exponential = ring.fraction_field()(exponential)
        self._orbits = tuple(ConjugatePowers(*orbit) for orbit in orbits)

    def _data(self) -> tuple[Any, ...]:
        return self._ring, self._powers, self._exponential, tuple(map(tuple, self._orbits))

    def __reduce__(self) -> tuple[Any, ...]:
        return DarbouxFunction, self._data()

    def __eq__(self, other: object) -> bool:
        return isinstance(other, DarbouxFunction) and self._data() == other._data()

    def __hash__(self) -> int:
        return hash((self._powers, self._exponential.denominator().degree()))

    def _repr_(self) -> str:
        return repr(self.expression())

    def _latex_(self) -> str:
        return latex(self.expression())

    def _symbolic_(self, ring: Any) -> Expression:
        return self.expression()

    def _embedding(self, orbit: ConjugatePowers) -> Morphism:
        return embedding_by_image(self._field, orbit.image)

    def _norm(self, orbit: ConjugatePowers) -> Polynomial:
        return primitive_part(norm(orbit.member, self._embedding(orbit), self._ring))

    def _fraction(self) -> tuple[Polynomial, Polynomial]:
        """Return `g` and `h`, with small coefficients in `h`."""
        g, h = (
            self._ring(f) for f in (self._exponential.numerator(), self._exponential.denominator())
        )
        small = primitive_part(h)
        return g * (small.lc() / h.lc()), small

    def _times(self, powers: Iterable[Power]) -> DarbouxFunction:
        return DarbouxFunction(
            self._ring, [*self._powers, *powers], self._exponential, self._orbits
        )

    def _power(self, c: Number) -> DarbouxFunction:
        orbits = [o._replace(exponent=o.exponent * self._embedding(o)(c)) for o in self._orbits]
        powers = [(f, e * c) for f, e in self._powers]
        return DarbouxFunction(self._ring, powers, self._exponential * c, orbits)

    def _smallest_power(self) -> DarbouxFunction:
        """Return the power whose logarithm has the smallest coefficients."""

        def numbers(function: DarbouxFunction) -> list[Number]:
            own = [*function._fraction()[0].coefficients(), *(e for _, e in function._powers)]
            orbits = [(o.exponent, self._embedding(o)) for o in function._orbits]
            return own or [c for e, to in orbits for c in relative_basis(to).coordinates(e) if c]

        def rationals(function: DarbouxFunction) -> list[Number]:
            found = [QQ(q) for c in numbers(function) for q in c.list()]
            # A pair of conjugate factors gives twice an arctangent.
            squares = [QQ(4 * o.exponent**2) for o in function._orbits if o.exponent**2 in QQ]
            return found + [(square / square.squarefree_part()).sqrt() for square in squares]

        monic = [self._power(1 / c) for c in numbers(self)[: 1 if self._field is QQ else 4]]
        integral = [function._power(1 / gcd(rationals(function))) for function in monic]
        return min(integral, key=lambda function: sum(map(abs, rationals(function))))

    def _is_rational(self) -> bool:
        integral = all(e in QQ and QQ(e).is_integer() for _, e in self._powers)
        return integral and not self._exponential and not self._orbits

    def _growth(self, variable: Polynomial = None) -> Number:
        """Return the degree of the product of powers, in one variable or in both."""

        def degree(f: Polynomial) -> int:
            return f.degree() if variable is None else f.degree(f.parent()(str(variable)))

        traces = (degree(o.member) * trace(o.exponent, self._embedding(o)) for o in self._orbits)
        return sum(e * degree(f) for f, e in self._powers) + sum(traces, self._field.zero())

    def _logarithmic_derivative(self, P: Polynomial, Q: Polynomial) -> RationalFunction:
        """Return the derivative of the logarithm along `(P, Q)`. No power is expanded."""
        form = OneForm(P, Q)
        g, h = self._fraction()
        total = (form.derivative(g) * h - g * form.derivative(h)) / h**2
        for f, e in self._powers:
            cofactor = form.cofactor(f)
            total += e * (form.derivative(f) / f if cofactor is None else cofactor)
        for orbit in self._orbits:
            embedding = self._embedding(orbit)
            above = form.base_change(embedding)
            member = above.ring(orbit.member)
            numerator, denominator = above.cofactor(member), self._ring.one()
            if numerator is None:
                denominator = self._norm(orbit)
                others = embed(denominator, embedding) // member
                numerator = above.derivative(member) * others
            total += (
                polynomial_trace(orbit.exponent * numerator, embedding, self._ring) / denominator
            )
        return self._ring.fraction_field()(total)

    def _gradient(self) -> tuple[RationalFunction, RationalFunction]:
        """Return the two partial derivatives of the logarithm."""
        one, zero = self._ring.one(), self._ring.zero()
        return self._logarithmic_derivative(one, zero), self._logarithmic_derivative(zero, one)

    def _merged(self, orbits: Sequence[ConjugatePowers]) -> tuple[list[Power], list[Orbit]]:
        """Return the powers and all the orbits, those given with the power of their norm taken in."""
        exponents, merged = dict(self._powers), []
        for orbit in self._orbits:
            embedding = self._embedding(orbit)
            shared = exponents.pop(self._norm(orbit), 0) if orbit in orbits else 0
            merged.append(
                (orbit.member, orbit.exponent + embedding(self._field(shared)), embedding)
            )
        return list(exponents.items()), merged

    def _terms(self) -> tuple[Any, ...]:
        """Return the data to write. The norm of one complex pair is its `A^2 + B^2`, and is kept."""

        def is_complex_pair(orbit: ConjugatePowers) -> bool:
            roots = places_above(self._embedding(orbit))
            return len(roots) == 2 and not is_real(roots[0])

        g, h = self._fraction()
        unit, denominator = factored(self._ring, h)
        merged = self._merged([o for o in self._orbits if not is_complex_pair(o)])
        return *merged, (g / unit, denominator)

    def _logarithm(self) -> Expression:
        return as_sum(*self._terms())

    def factor(self) -> list[Power]:
        r"""
        Return the pairs `(f_i, \lambda_i)`. The exponential is not among them.

        Conjugate factors with different exponents are listed one by one, over ``QQbar``.

        EXAMPLES::

            sage: from sage_foliations import Foliation
            sage: R = Foliation("(x^2 + 1) y' = y + 1/x").integrating_factor()
            sage: [(f.degree(), e.real(), QQ(e.imag())) for f, e in R.factor()]
            [(1, -1, 0), (1, -1, 1/2), (1, -1, -1/2)]
        """
        ring = self._ring.change_ring(QQbar)
        pairs, orbits = self._merged(self._orbits)
        for member, exponent, embedding in orbits:
            for root in places_above(embedding):
                terms = {e: complex_value(c, root) for e, c in member.dict().items()}
                pairs.append((ring(terms), complex_value(exponent, root)))
        return pairs

    def exponential_part(self) -> RationalFunction:
        r"""
        Return the rational function `g/h` in the exponential; zero if there is none.

        EXAMPLES::

            sage: from sage_foliations import Foliation
            sage: Foliation("x' = x, y' = x + y").exponential_factors(1)[0].exponential_part()
            y/x
        """
        return self._exponential

    def cofactor(self, foliation: Any) -> Polynomial:
        r"""
        Return the polynomial `k` with `P R_x + Q R_y = k R`, where `R` is this function.

        INPUT:

        - ``foliation`` -- the foliation that the function came from, with vector field `(P, Q)`

        EXAMPLES::

            sage: from sage_foliations import Foliation
            sage: F = Foliation("x' = x(1 - y), y' = y(x - 1)")
            sage: [(E, E.cofactor(F)) for E in F.exponential_factors(1)]
            [(e^(x + y), x - y)]
        """
        if not hasattr(foliation, "vector_field"):
            raise TypeError(f"expected a foliation, not {foliation!r}")
        cofactor = self._logarithmic_derivative(*map(self._ring, foliation.vector_field()))
        if cofactor.denominator().degree() > 0:
            raise InputError("the function is not made of invariant curves of this foliation")
        return self._ring(cofactor)

    def expression(self) -> Expression:
        r"""
        Return the function as a symbolic expression, which is real if the system is.

        EXAMPLES::

            sage: from sage_foliations import Foliation
            sage: Foliation("(x^2 + 1) y' = y + 1/x").integrating_factor().expression()
            e^(-arctan(x))/((x^2 + 1)*x)
        """
        return as_product(*self._terms())

r"""
First integrals as products of powers, which are expanded only on request.

Real systems have rational integrals of degree above ten thousand with a few small factors. Such a
function is checked by its logarithmic derivative, which is the sum of the cofactors of the factors
times their exponents. The other kinds are in ``transcendental`` and ``special_functions``.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any

from sage.all import SR, ZZ, SageObject, binomial, latex, lcm, prod
from sage.rings.fraction_field_element import FractionFieldElement

from ..algebra.encoding import encode_field, encode_number, encode_polynomial
from ..algebra.radicals import is_real, place, places_above, symbolic
from ..algebra.relations import primitive_part
from ..algebra.types import Expression, Field, Json, Number, Polynomial, RationalFunction, Ring
from ..errors import InputError, LimitError
from ..forms.one_form import OneForm
from .darboux_function import DarbouxFunction, Power, embedding_by_image, factored, order_key
from .real_form import argument

#: Polynomials up to this degree are factored for printing.
_PRINT_FACTORED = 30


def _expanded_bytes(powers: Sequence[Power]) -> int:
    """Bound the size of a product with positive exponents, by its support and the norms of its factors."""

    def width(weights: tuple[int, int]) -> int:
        spans = ([weights[0] * i + weights[1] * j for i, j in f.exponents()] for f, _ in powers)
        return 1 + sum(e * (max(span) - min(span)) for span, (_, e) in zip(spans, powers))

    narrowest, second, _ = sorted(map(width, [(1, 0), (0, 1), (1, 1)]))
    choices = prod(binomial(e + min(f.number_of_terms(), 40) - 1, e) for f, e in powers)
    sparse = all(f.number_of_terms() <= 40 for f, _ in powers)
    terms = min(narrowest * second, choices) if sparse else narrowest * second
    norms = [sum(abs(q) for c in f.coefficients() for q in c.list()) for f, _ in powers]
    bits = sum(e * (ZZ(size) - 1).nbits() for size, (_, e) in zip(norms, powers))
    return int(terms * (bits // 8 + 48) * (powers[0][0].base_ring().degree() if powers else 1))


def _written(powers: Sequence[Power], alone: bool, tex: bool) -> str:
    """Write a product with positive exponents. ``alone`` says that nothing stands beside it."""

    def write(f: Polynomial, e: Number) -> str:
        text = str(latex(f) if tex else f)
        bare = f in f.parent().gens() or (
            e == 1 and (f.is_monomial() or (alone and len(powers) == 1))
        )
        base = text if bare else rf"\left({text}\right)" if tex else f"({text})"
        return base if e == 1 else f"{base}^{{{e}}}" if tex else f"{base}^{e}"

    return (" " if tex else "*").join(write(f, e) for f, e in powers) or "1"


class FirstIntegral(SageObject):
    r"""
    A function that is constant on the leaves of a foliation, and is not constant.

    Its :meth:`kind` says whether it is rational. A rational one is primitive: every other is a
    rational function of it. It is kept as a product, and expanded only on request.

    EXAMPLES::

        sage: from sage_foliations import Foliation
        sage: H = Foliation("x' = 2x^5 + 3xy, y' = -5x^4 y - 7y^2").first_integral(); H
        x^91*y^38*(13*x^4 + 19*y)
        sage: H.kind(), H.degree()
        ('rational', 133)
    """

    def __init__(self, powers: Iterable[Power], base: tuple[Field, Number] | None = None) -> None:
        # If the factors need an extension, base is the foliation's field and its generator there.
        self._powers = tuple((primitive_part(f), ZZ(e)) for f, e in powers if e and f.degree() > 0)
        self._base = base
        if not self._powers:
            raise InputError("a first integral is not constant")

    def _data(self) -> tuple[Any, ...]:
        return self._powers, self._base

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), self._data()

    def __eq__(self, other: object) -> bool:
        same_kind = isinstance(other, FirstIntegral) and self.kind() == other.kind()
        return same_kind and self._data() == other._data()  # type: ignore[attr-defined]

    def __hash__(self) -> int:
        return hash(self._data()[0])

    def _symbolic_(self, ring: Any) -> Expression:
        return self.expression()

    def _sides(self, powers: Sequence[Power]) -> list[list[Power]]:
        return [[(f, sign * e) for f, e in powers if sign * e > 0] for sign in (1, -1)]

    def _shown(self) -> Sequence[Power]:
        small = all(f.degree() <= _PRINT_FACTORED for f, _ in self._powers)
        return self._factors if small else self._powers

    def _repr_(self) -> str:
        above, below = self._sides(self._shown())
        top, bottom = _written(above, not below, False), _written(below, False, False)
        if not below:
            return top
        several = len(below) > 1 or (below[0][0].is_monomial() and "*" in bottom)
        return f"{top}/({bottom})" if several else f"{top}/{bottom}"

    def _latex_(self) -> str:
        above, below = self._sides(self._shown())
        top, bottom = (_written(side, True, True) for side in (above, below))
        return rf"\frac{{{top}}}{{{bottom}}}" if below else top

    def _encode(self) -> Json:
        data = {"powers": [[encode_polynomial(f), encode_number(e)] for f, e in self._powers]}
        if self._base is None:
            return data
        image = self._base[1]
        return {**data, "field": encode_field(image.parent()), "generator": encode_number(image)}

    @cached_property
    def _function(self) -> DarbouxFunction:
        return DarbouxFunction(self._powers[0][0].parent(), self._powers)

    def _vector_field(self) -> tuple[Polynomial, Polynomial]:
        """Return a vector field of which this is an integral. No power is expanded."""
        H_x, H_y = self._function._gradient()
        ring, common = self._function._ring, lcm(H_x.denominator(), H_y.denominator())
        return ring(-H_y * common), ring(H_x * common)

    def _is_integral_of(self, form: OneForm) -> bool:
        if self._base is not None and form.field is self._base[0]:
            form = form.base_change(embedding_by_image(*self._base))
        ring = self._function._ring
        if ring.base_ring().has_coerce_map_from(form.field):
            P, Q = (_moved(f, ring) for f in (form.P, form.Q))
            return not self._function._logarithmic_derivative(P, Q)
        return _is_parallel(self._vector_field(), form)

    def kind(self) -> str:
        r"""
        Return ``"rational"``, ``"Darboux"``, ``"Liouvillian"`` or ``"hypergeometric"``.

        EXAMPLES::

            sage: from sage_foliations import Foliation
            sage: [Foliation(e).first_integral().kind() for e in ("y' = x", "y' = y", "y' = xy + 1")]
            ['rational', 'Darboux', 'Liouvillian']
        """
        return "rational"

    def is_rational(self) -> bool:
        r"""
        Return whether this is a rational function.

        EXAMPLES::

            sage: from sage_foliations import Foliation
            sage: Foliation("y' = y").first_integral().is_rational()
            False
        """
        return self.kind() == "rational"

    def _require(self, what: str, kinds: tuple[str, ...] = ("rational",)) -> None:
        if self.kind() not in kinds:
            raise InputError(f"a {self.kind()} integral has no {what}; use expression()")

    def degree(self) -> Number:
        r"""
        Return the larger of the degrees of the numerator and the denominator of a rational integral.

        EXAMPLES::

            sage: from sage_foliations import Foliation
            sage: Foliation("x' = 1000x, y' = -1001y").first_integral().degree()
            2001
        """
        self._require("degree")
        return max(ZZ(sum(f.degree() * e for f, e in side)) for side in self._sides(self._powers))

    @cached_property
    def _factors(self) -> tuple[Power, ...]:
        pairs = [(g, e * k) for f, e in self._powers for g, k in factored(f.parent(), f)[1]]
        return tuple(sorted(pairs, key=order_key))

    def factor(self) -> list[Power]:
        r"""
        Return pairs of an irreducible affine polynomial and its exponent.

        For a Darboux integral these are the powers, without :meth:`exponential_part`. Conjugate
        factors with different exponents are listed one by one, over a field that holds them.

        EXAMPLES::

            sage: from sage_foliations import Foliation
            sage: Foliation("x' = 2x, y' = 3y").first_integral().factor()
            [(x, 3), (y, -2)]
        """
        self._require("factors")
        return list(self._factors)

    def exponential_part(self) -> RationalFunction:
        r"""
        Return `g/h`, where the integral is `e^{g/h}` times the powers of :meth:`factor`.

        EXAMPLES::

            sage: from sage_foliations import Foliation
            sage: H = Foliation("x' = x(1 - y), y' = y(x - 1)").first_integral()
            sage: H.factor(), H.exponential_part()
            ([(x, -1), (y, -1)], x + y)
        """
        self._require("exponential part", ("rational", "Darboux"))
        return self._function.exponential_part()

    def rational_function(self, max_megabytes: float = 16) -> RationalFunction:
        r"""
        Return a rational integral as a quotient of expanded polynomials.

        INPUT:

        - ``max_megabytes`` -- ``LimitError`` is raised, before any work, if the result may be
          larger. Computing it takes many times its size.

        EXAMPLES::

            sage: from sage_foliations import Foliation
            sage: Foliation(first_integral="(x + y)^2/x").first_integral().rational_function()
            (x^2 + 2*x*y + y^2)/x
            sage: F = Foliation("x' = x, y' = 100000(x + y + 1) - x")
            sage: F.first_integral()
            x^100000/(x + y + 1)
            sage: F.pullback([[1, 2], [3, 4]]).first_integral().rational_function()
            Traceback (most recent call last):
            ...
            LimitError: the expanded integral of degree 100000 may take ... MB, past the limit of 16; ...
        """
        self._require("rational function")
        sides = self._sides(self._powers)
        size = sum(_expanded_bytes(side) for side in sides if [e for _, e in side] != [1]) >> 20
        if size > max_megabytes:
            raise LimitError(
                f"the expanded integral of degree {self.degree()} may take {size} MB, past the "
                f"limit of {max_megabytes}; use factor() or expression(), or raise max_megabytes"
            )
        ring = self._powers[0][0].parent()
        try:
            f, g = (prod((f**e for f, e in side), ring.one()) for side in sides)
        except OverflowError:
            raise LimitError(
                f"the degree {self.degree()} is past the limit of Sage's polynomials; "
                "use factor() or expression()"
            ) from None
        return FractionFieldElement(ring.fraction_field(), f, g, coerce=False, reduce=False)

    def expression(self, *, time_limit: float | None = 10) -> Expression:
        r"""
        Return the integral as a symbolic expression in the user's variables, real if the system is.

        A Darboux integral with an exponential or with conjugate factors is given by its logarithm.
        So is a rational one of high degree whose factors are complex conjugates.

        INPUT:

        - ``time_limit`` -- for a Liouvillian integral, the seconds that Sage gets to find a closed
          form. Without one, the expression holds an unevaluated integral.

        EXAMPLES::

            sage: from sage_foliations import Foliation
            sage: Foliation("x' = x - y, y' = x + y").first_integral().expression()
            -2*arctan(y/x) + log(x^2 + y^2)
        """
        root = place(self._powers[0][0].base_ring())
        if self._base is not None:
            root = places_above(embedding_by_image(*self._base))[-1]
            if is_real(place(self._base[0])) and not is_real(root):
                return sum(e * argument(f, root) for f, e in self._powers if e > 0)
        return prod((symbolic(f, root) ** e for f, e in self._shown()), SR.one())


def _moved(f: Polynomial, ring: Ring) -> Polynomial:
    """Return ``f`` in ``ring``, matching the variables by position."""
    return f if f.parent() is ring else ring({e: ring.base_ring()(c) for e, c in f.dict().items()})


def _is_parallel(vector_field: tuple[Polynomial, Polynomial], form: OneForm) -> bool:
    ring = vector_field[0].parent()
    if not ring.base_ring().has_coerce_map_from(form.field):
        ring = form.ring
        if not form.field.has_coerce_map_from(vector_field[0].base_ring()):
            raise InputError("the integral and the foliation are over unrelated number fields")
    A, B, P, Q = (_moved(f, ring) for f in (*vector_field, form.P, form.Q))
    return A * Q == B * P

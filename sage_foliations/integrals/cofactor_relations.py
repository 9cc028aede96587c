r"""
Darboux's method, as one linear system.

Given invariant curves `f_i` with cofactors `k_i`, the function `e^{g/h} \prod f_i^{\lambda_i}` is a
first integral if `\sum \lambda_i k_i + v(g/h) = 0`, and an integrating factor if that sum is
`-\operatorname{div} v`. For a fixed product `h` of the curves, both are linear in the `\lambda_i`
and in `g`. The system is defined over `K`, and so is a basis of its solutions. An orbit of conjugate
curves therefore brings one unknown exponent in its own field, and no splitting field is needed.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from sage.all import QQ, ZZ, prod

from ..algebra.fields import relative_basis, trace
from ..algebra.hermite_pade import monomial_count
from ..algebra.relations import Relation, combination, monomials, relations
from ..algebra.types import Number, Polynomial
from ..curves import InvariantCurve, curves_of
from ..forms.cofactors import defects
from ..forms.one_form import OneForm
from .darboux_function import DarbouxFunction, polynomial_trace

#: The most unknown coefficients of a polynomial in a search that may fail, and in one that cannot.
_MAX_UNKNOWNS = 500
_MAX_CERTAIN = 2500
#: The most terms in all the columns of a system that may fail.
_MAX_TERMS = 200_000


class Ansatz(NamedTuple):
    """The exponents `g/h` to try: `h`, and a basis for `g`."""

    denominator: Polynomial
    numerators: Sequence[Polynomial] = ()


class Solutions(NamedTuple):
    """Independent first integrals, and an integrating factor if there is one."""

    integrals: list[DarbouxFunction]
    factor: DarbouxFunction | None


def _exponents(form: OneForm, curve: InvariantCurve) -> Iterator[tuple[Number, Polynomial]]:
    """Yield a basis of the exponents of trace zero for the member, with the cofactor of each orbit."""
    basis = relative_basis(curve.embedding)
    for power in basis.generator.powers(basis.degree)[1:]:
        exponent = power - curve.embedding(trace(power, curve.embedding)) / basis.degree
        yield (
            exponent,
            polynomial_trace(exponent * curve.member_cofactor, curve.embedding, form.ring),
        )


class CofactorSystem:
    r"""
    The cofactors of some invariant curves, conjugates included, as polynomials over `K`.

    EXAMPLES::

        sage: from sage_foliations.curves import curves_of
        sage: from sage_foliations.forms.one_form import OneForm
        sage: from sage_foliations.integrals.cofactor_relations import CofactorSystem
        sage: R.<x, y> = QQ[]; form = OneForm(x - y, x + y)
        sage: CofactorSystem(form, curves_of(form, x^2 + y^2)).solve().factor
        1/(x^2 + y^2)
    """

    def __init__(self, form: OneForm, curves: Sequence[InvariantCurve]) -> None:
        self.form, self.curves = form, list(curves)
        # The curves over K come first, so that conjugates are told apart only where they must be.
        self._split = [
            (c, *pair) for c in curves if c.conjugates() > 1 for pair in _exponents(form, c)
        ]
        self._cofactors = [c.cofactor for c in curves] + [k for _, _, k in self._split]

    def solve(self, ansatz: Ansatz | None = None) -> Solutions:
        """Return the Darboux integrals and an integrating factor on these curves, with this exponent."""
        form = self.form
        h, numerators = ansatz = ansatz or Ansatz(form.ring.one())
        columns = [h * k for k in self._cofactors] + defects(form, form.cofactor(h), numerators)
        found = relations([*columns, h * form.divergence()])
        functions = [self._function(relation, ansatz) for relation in found]
        if found and len(columns) in found[-1]:
            return Solutions(functions[:-1], functions[-1])
        return Solutions(functions, None)

    def _function(self, relation: Relation, ansatz: Ansatz) -> DarbouxFunction:
        ring, whole, start = self.form.ring, len(self.curves), len(self._cofactors)
        powers = [(c.polynomial, relation.get(j, 0)) for j, c in enumerate(self.curves)]
        orbits = []
        for curve in self.curves:
            exponent = sum(
                curve.embedding(relation[j]) * basic
                for j, (c, basic, _) in enumerate(self._split, whole)
                if c is curve and j in relation
            )
            if exponent:
                orbits.append((curve.member, exponent, curve.embedding(self.form.field.gen())))
        terms = (relation[j] * g for j, g in enumerate(ansatz.numerators, start) if j in relation)
        return DarbouxFunction(ring, powers, sum(terms, ring.zero()) / ansatz.denominator, orbits)

    def with_factors_of(self, f: Polynomial) -> CofactorSystem:
        """Return the system that also has the invariant factors of ``f``."""
        known = {curve.polynomial for curve in self.curves}
        new = [curve for curve in curves_of(self.form, f) if curve.polynomial not in known]
        return CofactorSystem(self.form, self.curves + new)


def _general(h: Polynomial, degree: int, box: tuple[int, int] | None = None) -> Ansatz:
    """Return all `g/h` with `g` up to a degree, modulo constants."""
    return Ansatz(h, [g for g in monomials(h.parent(), degree, box) if g != h.lm()])


def _separated(form: OneForm, curves: Sequence[InvariantCurve]) -> Ansatz:
    """Return the sums `a(x) + b(y)` whose derivatives have the poles of `1/P` and of `1/Q`."""
    sides = []
    for variable, component in zip(form.ring.gens(), (form.P, form.Q)):
        h = form.ring.one()
        for f in (c.polynomial for c in curves if c.polynomial.variables() == (variable,)):
            rest = component // f
            while rest and f.divides(rest):
                h, rest = h * f, rest // f
        top = h.degree() + max(form.P.degree(variable), form.Q.degree(variable)) + 1
        sides.append((h, [variable**i for i in range(top + 1) if i != h.degree()]))
    (a, in_x), (b, in_y) = sides
    return Ansatz(a * b, [g * b for g in in_x] + [g * a for g in in_y])


def is_affordable(form: OneForm, unknowns: int) -> bool:
    """Return whether a system with this many unknown coefficients is within the work budget."""
    size = form.P.number_of_terms() + form.Q.number_of_terms()
    return unknowns * size * form.field.degree() <= _MAX_TERMS


def ladder(form: OneForm, curves: Sequence[InvariantCurve]) -> Iterator[Ansatz]:
    """Yield ever larger spaces of exponents: none, in separate variables, then with growing poles."""
    one, m = form.ring.one(), form.affine_degree()
    yield Ansatz(one)
    separated = _separated(form, curves)
    if is_affordable(form, len(separated.numerators)):
        yield separated
    polynomials = [curve.polynomial for curve in curves]
    every = prod(polynomials, one)
    shapes = [(one, 0, m + 1), (every, 1, m + 1), (every, 2, m + 1)]
    shapes += [(f, max(m, 2) + 2, m + 1) for f in polynomials]
    shapes += [(every, 4, m + 1), (one, 0, 2 * m + 4)]
    tried = set()
    for f, order, excess in shapes:
        for degree in (order * f.degree() + excess, order * f.degree() + 1):
            unknowns = monomial_count(degree)
            if unknowns <= _MAX_UNKNOWNS and is_affordable(form, unknowns):
                if (f**order, degree) not in tried:
                    tried.add((f**order, degree))
                    yield _general(f**order, degree)
                break


def with_cofactor(
    form: OneForm, cofactor: Polynomial, basis: Sequence[Polynomial]
) -> list[Polynomial]:
    """Return a basis of the polynomials with this cofactor in the span of ``basis``."""
    return [combination(r, basis) for r in relations(defects(form, cofactor, basis))]


def _resonance(growth: Number) -> int:
    """Return the degree of a multiplier that would cancel this growth at infinity, or zero."""
    return int(-QQ(growth)) if growth in QQ and QQ(growth) in ZZ else 0


def _degrees(form: OneForm) -> list[tuple[Polynomial, int]]:
    """Return the total degree of the form, that of `Q` in `x`, and that of `P` in `y`."""
    x, y = form.ring.gens()
    return [(None, form.affine_degree()), (x, form.Q.degree(x)), (y, form.P.degree(y))]


def _unknowns(total: int, width: int, height: int) -> int:
    return min(monomial_count(total), (width + 1) * (height + 1))


def integrate_rational(system: CofactorSystem, factor: DarbouxFunction) -> list[DarbouxFunction]:
    r"""Return the Darboux integral whose logarithm is `\int R\omega`, for a rational `R`."""
    form = system.form
    h = prod((f ** int(-e - 1) for f, e in factor._powers if QQ(e) < 0), form.ring.one())
    total, width, height = (
        h.degree(z) + max(0, degree + 1 - _resonance(factor._growth(z)))
        for z, degree in _degrees(form)
    )
    if _unknowns(total, width, height) > _MAX_CERTAIN:
        return system.solve(_separated(form, system.curves)).integrals
    return system.solve(_general(h, total, (width, height))).integrals


def multiplier(form: OneForm, factor: DarbouxFunction) -> Polynomial | None:
    r"""
    Return the numerator of a rational `u` with `d(Ru) = R\omega`, if there is one within the budget.

    Then `Ru` is a Darboux integral, and `u` has the cofactor `\operatorname{div} v`. Since `Ru` has
    no more poles than its differential, `u` has poles only where `R` has zeros of integral order.
    Its degree is one more than that of `\omega`, unless `Ru` has a finite limit at infinity.
    """
    zeros = [(f, int(e)) for f, e in factor._powers if e in QQ and QQ(e) in ZZ and QQ(e) > 0]
    if sum(f.degree() * e for f, e in zeros) > _MAX_UNKNOWNS:
        return None
    total, width, height = (
        max(usual + 1, _resonance(factor._growth(z))) + sum(f.degree(z) * e for f, e in zeros)
        for z, usual in _degrees(form)
    )
    unknowns = _unknowns(total, width, height)
    if unknowns > _MAX_CERTAIN or not is_affordable(form, unknowns):
        return None
    cofactor = form.divergence() + sum(e * (form.derivative(f) // f) for f, e in zeros)
    found = with_cofactor(form, cofactor, monomials(form.ring, total, (width, height)))
    return found[0] if found else None


def solve_fully(system: CofactorSystem, ansatz: Ansatz | None = None) -> Solutions:
    """Solve the system, and turn an integrating factor into a Darboux integral if there is one."""
    integrals, factor = system.solve(ansatz)
    if integrals or factor is None:
        return Solutions(integrals, factor)
    if factor._is_rational():
        return Solutions(integrate_rational(system, factor), factor)
    u = multiplier(system.form, factor)
    return Solutions([] if u is None else system.with_factors_of(u).solve(ansatz).integrals, factor)

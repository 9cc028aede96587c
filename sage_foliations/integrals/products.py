r"""
Rational first integrals as products of small curves, and the proof that they are primitive.

**Theorem.** Let `H = \prod f_i^{e_i}` be a first integral, where `f = \prod f_i` is squarefree and
the `e_i` are coprime integers. If the closed logarithmic forms with poles on `f` that vanish on `v`
are the multiples of `dH/H`, then `H` is primitive.

*Proof.* Write `H = u(G)` with `G` primitive. The zeros and poles of `H` in the projective plane are
whole fibres `F_1, \dots, F_s` of `G`, one for each zero or pole of `u`; a fibre may hold the line at
infinity. The forms `d \log(F_j/F_1)` have their affine poles on `f`, vanish on `v` and are
independent. So `s = 2`, and `H` is a constant times `(F_2/F_1)^a`. Then `a` divides each `e_i`.

The forms are counted in ``forms.cofactors``. If there are two, their quotient is an integral of
degree less than `\deg f`, and the leaf series find the primitive one.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import islice

from sage.all import QQ, ZZ, gcd, prod

from ..algebra.encoding import encode_prime
from ..algebra.fields import descend, embed, extend
from ..algebra.primes import primes_of
from ..algebra.relations import good_prime, nullity_modulo, relations
from ..algebra.types import Field, Number, Polynomial
from ..forms.cofactors import MAX_NUMERATOR_DEGREE, logarithmic_system, numerator_degree
from ..forms.one_form import OneForm
from ..verdict import Proof
from .cofactor_relations import CofactorSystem, solve_fully
from .curve_supply import SMALL_DEGREE, cheap_curves, systems
from .darboux_function import DarbouxFunction, Power, order_key
from .first_integral import FirstIntegral
from .leaf_series import search_leaf_series

#: Up to this degree, a product that needs a quadratic extension is replaced by a pencil over `K`.
_DESCENT_DEGREE = 24
#: An integral with no more terms than this is left as it was found.
_SHORT = 12
#: A certificate cannot claim to exclude more degrees.
_MAX_EXCLUDED = 2**62


def _by_series(form: OneForm, degree: int) -> Proof | None:
    proof = search_leaf_series(form, degree) if form.P else None
    return proof if proof is not None and proof.answer else None


def _integer_powers(powers: Sequence[Power]) -> list[Power] | None:
    """Scale the exponents to coprime integers, with the side of higher degree above, if they allow it."""
    ratios = [e / powers[0][1] for _, e in powers]
    if not all(ratio in QQ for ratio in ratios):
        return None
    growth = sum(f.degree() * QQ(ratio) for (f, _), ratio in zip(powers, ratios))
    unit = gcd([QQ(ratio) for ratio in ratios]) * (-1 if growth < 0 else 1)
    return [(f, ZZ(QQ(ratio) / unit)) for (f, _), ratio in zip(powers, ratios)]


def _explanation(integral: FirstIntegral, f: Polynomial, p: int) -> str:
    exponents = ", ".join(str(e) for _, e in integral._powers)
    return (
        f"The cofactors of {len(integral._powers)} invariant curves sum to zero with the integer "
        f"weights {exponents}, so the product of these powers is a first integral, of degree "
        f"{integral.degree()}. It is primitive: the weights are coprime, and a rank modulo {p} shows "
        f"that the cofactors of the components of these curves, of total degree {f.degree()}, have "
        f"no other relation, as they would if it were a function of a smaller integral."
    )


def _product(
    form: OneForm, powers: Sequence[Power], base: tuple[Field, Number] | None = None
) -> Proof | None:
    """Prove an integral primitive. ``form`` is over the field of its distinct irreducible factors."""
    integers = _integer_powers(powers)
    f = prod(g for g, _ in powers)
    if integers is None or numerator_degree(form, f) > MAX_NUMERATOR_DEGREE:
        return None
    system = logarithmic_system(form, f)
    for prime in islice(primes_of(form.field, good_prime(system).p, system), 3):
        if nullity_modulo(system, prime) == 1:
            integral = FirstIntegral(integers, base)
            excluded = min(int(integral.degree()) - 1, _MAX_EXCLUDED)
            explanation, evidence = (
                _explanation(integral, f, prime.p),
                {"prime": encode_prime(prime)},
            )
            return Proof("cofactor relation", True, explanation, evidence, integral, excluded)
    return None


def _conjugate_product(form: OneForm, function: DarbouxFunction) -> Proof | None:
    r"""
    Treat exponents that differ between conjugates.

    The Galois group multiplies them all by one rational number, which is then `\pm 1`. So they lie
    in `\sqrt{d}\,\QQ`, and each curve has two factors over `K(\sqrt d)`, with opposite exponents.
    """
    first = function._orbits[0]
    square = descend(
        first.member.parent()(first.exponent**2), function._embedding(first), form.ring
    )
    if function._powers or square is None:
        return None
    t = form.field["t"].gen()
    _, embedding, _ = extend(form.field, t**2 - square.constant_coefficient())
    above = form.base_change(embedding)
    norms = (embed(function._norm(orbit), embedding) for orbit in function._orbits)
    halves = [g for g, _ in sorted((pair for f in norms for pair in f.factor()), key=order_key)]
    found = relations([above.cofactor(g) for g in halves])
    if not found:
        return None
    powers = [(halves[j], e) for j, e in sorted(found[0].items())]
    proof = _product(above, powers, (form.field, embedding(form.field.gen())))
    if proof is not None and proof.witness.degree() <= _DESCENT_DEGREE:
        return _by_series(form, int(proof.witness.degree())) or proof
    return proof


def _polar_degree(function: DarbouxFunction) -> int:
    """Bound the degrees of the numerator and the denominator of the logarithmic differential."""
    curves = {*(f for f, _ in function._powers), *map(function._norm, function._orbits)}
    return int(sum(f.degree() for f in curves) + 2 * max(f.degree() for f in function._fraction()))


def rational_proof(form: OneForm, integrals: Sequence[DarbouxFunction]) -> Proof | None:
    """Return the proof of a primitive rational integral, if these Darboux integrals lead to one."""
    function = integrals[0]
    logarithms, exponential = function._powers or function._orbits, function.exponential_part()
    proof = None
    if not exponential:
        proof = (
            _conjugate_product(form, function)
            if function._orbits
            else _product(form, function._powers)
        )
    if proof is None and (len(integrals) > 1 or not logarithms):
        return _by_series(form, sum(map(_polar_degree, integrals[:2])))
    return proof


def find_product(form: OneForm) -> Proof | None:
    r"""
    Look for a rational first integral among the products of small invariant curves.

    EXAMPLES::

        sage: from sage_foliations.forms.one_form import OneForm
        sage: from sage_foliations.integrals.products import find_product
        sage: R.<x, y> = QQ[]
        sage: find_product(OneForm(500*x, 701*y)).witness
        x^701/y^500
    """
    for system in systems(form, SMALL_DEGREE):
        integrals = solve_fully(system).integrals
        proof = rational_proof(form, integrals) if integrals else None
        if proof is not None:
            return proof
    return None


def shortened(form: OneForm, proof: Proof) -> Proof:
    """Replace a long witness of the leaf series by a product of cheap curves, if there is a shorter one."""

    def terms(powers: Sequence[Power]) -> int:
        return sum(f.number_of_terms() for f, _ in powers)

    # By Darboux's formula, a pencil of degree d has no multiple component if n = 2d - 2.
    witness = proof.witness
    if (
        witness is None
        or terms(witness._powers) <= _SHORT
        or 2 * witness.degree() - 2 == form.degree()
    ):
        return proof
    for function in CofactorSystem(form, cheap_curves(form)).solve().integrals:
        powers = None if function._orbits else _integer_powers(function._powers)
        if powers is not None and terms(powers) < terms(witness._powers):
            product = FirstIntegral(powers)
            if product.degree() == witness.degree():
                return replace(proof, witness=product)
    return proof

r"""
The check of a rational first integral that is given as a product of powers.

No power is expanded and nothing is factored. The theorem that proves the product primitive is in
``integrals.products``.
"""

from __future__ import annotations

from sage.all import QQ, gcd, prod

from ..algebra.encoding import (
    decode_field,
    decode_list,
    decode_number,
    decode_polynomial,
    decode_prime,
    require,
)
from ..algebra.relations import nullity_modulo
from ..algebra.types import Json
from ..forms.cofactors import MAX_NUMERATOR_DEGREE, logarithmic_system, numerator_degree
from ..forms.one_form import OneForm
from .conclusion import Check, Conclusion


def _over_field_of(form: OneForm, witness: Json) -> OneForm:
    """Return the form over the field of the factors."""
    if set(witness) == {"powers"}:
        return form
    require(set(witness) == {"powers", "field", "generator"}, "the witness is not a product")
    field = decode_field(witness["field"])
    image = decode_number(field, witness["generator"])
    if form.field is QQ:
        require(image == 1, "the generator of the rationals is 1")
        return form.base_change(field.coerce_map_from(QQ))
    require(not form.field.polynomial()(image), "the field of the witness is not an extension")
    return form.base_change(form.field.hom([image], field, check=False))


def _cofactor_relation(form: OneForm, claim: Json, proof: Json) -> Conclusion:
    form = _over_field_of(form, claim["witness"])
    largest = form.affine_degree() + 1 + MAX_NUMERATOR_DEGREE
    pairs = [decode_list(pair, 2) for pair in decode_list(claim["witness"]["powers"])]
    curves = [decode_polynomial(form.ring, f, largest) for f, _ in pairs]
    exponents = [decode_number(QQ, e) for _, e in pairs]
    require(curves and all(f.degree() > 0 for f in curves), "a factor is constant")
    require(sum(f.degree() for f in curves) <= largest, "the factors are too large")
    require(all(exponents) and gcd(exponents) == 1, "the exponents are not coprime integers")

    cofactors = [form.cofactor(f) for f in curves]
    require(all(k is not None for k in cofactors), "a factor is not invariant")
    require(
        not sum(e * k for e, k in zip(exponents, cofactors)), "the cofactors do not sum to zero"
    )

    f = prod(curves)
    repeated = gcd([f, *(f.derivative(x) for x in form.ring.gens())])
    require(repeated.degree() == 0, "the factors share a curve, or one is not squarefree")
    require(numerator_degree(form, f) >= 0, "the factors are too small")
    prime = decode_prime(form.field, proof["prime"], 2**31)
    require(
        nullity_modulo(logarithmic_system(form, f), prime) == 1,
        "the witness is not shown to be primitive",
    )
    sides = (sum(g.degree() * max(s * e, 0) for g, e in zip(curves, exponents)) for s in (1, -1))
    return Conclusion(True, int(max(sides)) - 1)


METHODS: dict[str, Check] = {"cofactor relation": _cofactor_relation}

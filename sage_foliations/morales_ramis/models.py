r"""
Irreducible families of potentials with given eigenvalues, up to rotation and scaling.

A *model* is a polar form `z^{k_0} A(w)/B(w)` whose coefficients are functions on an irreducible
variety over `\QQ`. It stands for all the `C z^{k_0} A(\rho w)/B(\rho w)`. Nearly always the variety
is one Galois orbit of points: the model has no moduli.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from sage.all import QQ, NumberField, xgcd

from ..algebra.types import Number, Polynomial, Ring
from .decomposition import FiniteAlgebra
from .ideals import Basis, dimension, rational_ring
from .strata import Stratum

#: Up to this degree the field of a model is given a small defining polynomial.
_REDUCED_DEGREE = 24


class Model(NamedTuple):
    """The coefficients of `A` and `B`, on the zeros of ``relations`` where none of ``nonzero`` vanishes."""

    stratum: Stratum
    eigenvalues: tuple[Number, ...]
    numerator: tuple[Polynomial, ...]
    denominator: tuple[Polynomial, ...]
    relations: Basis
    nonzero: tuple[Polynomial, ...] = ()

    @property
    def ring(self) -> Ring:
        """The ring of the coefficients."""
        return self.numerator[0].parent()

    def moduli(self) -> int:
        """Return the dimension up to rotation and scaling."""
        return dimension(self.ring, self.relations)

    def over_its_field(self) -> tuple[Polynomial, list[list[Polynomial]]]:
        r"""Return `m`, and the coefficients of `A` and of `B` in `\QQ[t]/(m)`, if there are no moduli."""
        algebra, cut = FiniteAlgebra(self.relations), len(self.numerator)
        modulus, values = algebra.generated_by((self.numerator + self.denominator)[::-1])
        return modulus, [values[::-1][:cut], values[::-1][cut:]]

    def mirror(self) -> Model:
        """Return the model of the reflected potentials, `F(1/z)`."""
        return self._replace(
            stratum=self.stratum.mirror(),
            numerator=self.numerator[::-1],
            denominator=self.denominator[::-1],
        )


def monomial(k0: int) -> Model:
    """Return the model of `z^{k_0}`."""
    ring = rational_ring(["t"])
    return Model(Stratum(k0, ()), (), (ring.one(),), (ring.one(),), (ring.gen(),))


@lru_cache(maxsize=32)
def in_number_field(model: Model) -> list[list[Number]]:
    """Return the coefficients of a model without moduli, in the field that they generate."""
    modulus, parts = model.over_its_field()
    if modulus.degree() == 1:
        return [[c[0] for c in part] for part in parts]
    ring = QQ["x"]
    defining, root = ring(modulus.list()), ring.gen()
    if modulus.degree() <= _REDUCED_DEGREE:
        reduced, change = (defining * defining.denominator()).__pari__().polredbest(1)
        defining, root = ring(reduced), ring(change.lift())
    field = NumberField(defining, "alpha", check=False)
    generator = root(field.gen())
    return [[field(c(generator)) for c in part] for part in parts]


def _without_rotation(parts: list[list[Polynomial]], modulus: Polynomial) -> list[list[Polynomial]]:
    """Scale and rotate so that the constant terms are 1, and so is one monomial in the coefficients."""

    def power(f: Polynomial, exponent: int) -> Polynomial:
        return pow(f if exponent >= 0 else f.inverse_mod(modulus), abs(exponent)) % modulus

    inverses = [power(part[0], -1) for part in parts]
    parts = [[c * inverse % modulus for c in part] for part, inverse in zip(parts, inverses)]
    weight, unit = 0, modulus.parent().one()
    for j, c in ((j, c) for part in parts for j, c in enumerate(part) if j and c):
        if not weight:
            weight, unit = j, c
        elif j % weight:
            weight, u, v = xgcd(weight, j)
            unit = power(unit, u) * power(c, v) % modulus
    rho = power(unit, -1)
    return [[c * power(rho, j // weight) % modulus for j, c in enumerate(part)] for part in parts]


def _lifted(polynomials: Sequence[Polynomial]) -> tuple[Polynomial, ...]:
    """Return polynomials in one variable as elements of the ring of a model without moduli."""
    ring = rational_ring(["t"])
    return tuple(ring({(e,): c for e, c in f.dict().items()}) for f in polynomials)


def canonical(model: Model) -> Model:
    """Return a form of a model without moduli that depends only on its potentials, over the least field."""
    if not model.eigenvalues:
        return model
    (modulus, parts), cut = model.over_its_field(), len(model.numerator)
    above, below = _without_rotation(parts, modulus)
    modulus, values = FiniteAlgebra(_lifted([modulus])).generated_by(_lifted(above + below))
    return model._replace(
        numerator=_lifted(values[:cut]),
        denominator=_lifted(values[cut:]),
        relations=_lifted([modulus]),
    )

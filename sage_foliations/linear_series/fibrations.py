r"""
Reparametrising a surface along a pencil of rational curves.

Let `F` be the class of a pencil of rational curves without base points, and `G` a class with
`F G = 1`. Such a class exists, because the lattice is unimodular, and after adding a multiple of `F`
it has two sections whose ratio `s` is a coordinate on the general member of the pencil. With the
parameter `t` of the pencil, `(s, t)` is a birational map to `\mathbb P^1 \times \mathbb P^1`. Its
inverse has bounded bidegree, so it is found by linear algebra.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations

from sage.all import ZZ, lcm, xgcd

from ..algebra.types import Polynomial
from ..blowup.ambient import AFFINE_CHART, Ambient, ProductOfLines
from ..blowup.divisor_class import DivisorClass
from ..errors import InputError
from .forms import coefficient_matrix, in_one_field, standard


def is_ruling(fibre: DivisorClass) -> bool:
    """Tell whether a class is that of a pencil of rational curves without base points."""
    if fibre**2 or fibre.genus() or fibre.h0() != 2:
        return False
    first, second = fibre.sections()
    multiplicities = fibre.parent().configuration()._series_multiplicities([first, second])
    return bool(first.gcd(second).is_constant()) and multiplicities == fibre.multiplicities()


def reparametrization(fibre: DivisorClass) -> tuple[Polynomial, ...]:
    """Return the birational map from the quadric whose curves `y = c` have the class ``fibre``."""
    if not is_ruling(fibre):
        raise InputError(f"{fibre} is not a pencil of rational curves without base points")
    ambient = fibre.parent().configuration().ambient()
    pencil, coordinate = _coordinates(fibre, ambient)
    quadric = standard(ProductOfLines, pencil[0].base_ring())
    # A line of the plane meets the curves of each family at most this often.
    degree = max(f.degree() for f in pencil), max(g.degree() for g in coordinate)
    exponents = quadric.exponents(degree)
    (g0, g1), (f0, f1) = coordinate, pencil
    products = [g0**a * g1**b * f1**c * f0**d for a, b, c, d in exponents]
    fractions = []
    for variable in f0.parent().gens():
        conditions, _ = coefficient_matrix(
            [*products, *(-variable * p for p in products)], quadric.field()
        )
        solution = conditions.right_kernel_matrix()[-1].list()
        top, bottom = (
            quadric.ring(dict(zip(exponents, solution[k:]))) for k in (0, len(exponents))
        )
        common = top.gcd(bottom)
        fractions.append((top // common, bottom // common))
    (u, p), (v, q) = fractions
    if isinstance(ambient, ProductOfLines):
        return (*_normalized([p, u]), *_normalized([q, v]))
    denominator = lcm(p, q)
    return _normalized([u * (denominator // p), v * (denominator // q), denominator])


def _normalized(forms: Sequence[Polynomial]) -> tuple[Polynomial, ...]:
    return tuple(form * ~forms[0].lc() for form in forms)


def _coordinates(fibre: DivisorClass, ambient: Ambient) -> list[list[Polynomial]]:
    """Return the pencil and two sections of a class that meets it once, as affine polynomials."""
    section, line = _section(fibre), fibre.parent().line_class()
    section -= (section * line) // (fibre * line) * fibre
    while True:
        if section.h0() >= 2:
            pencil, members = (
                [ambient.in_chart(form, AFFINE_CHART) for form in forms]
                for forms in in_one_field(fibre.sections(), section.sections())
            )
            a, b = _differential(*pencil)
            for pair in combinations(members, 2):
                c, d = _differential(*pair)
                if a * d != b * c:
                    return [pencil, list(pair)]
        section += fibre


def _differential(f: Polynomial, g: Polynomial) -> list[Polynomial]:
    return [f * g.derivative(v) - g * f.derivative(v) for v in f.parent().gens()]


def _section(fibre: DivisorClass) -> DivisorClass:
    """Return a class that meets ``fibre`` once, and is Galois-invariant if there is such a one."""
    lattice = fibre.parent()
    configuration = lattice.configuration()
    orbits = [lattice.divisor([0] * lattice._head, {p: -1}) for p in configuration.orbits()]
    total, section = ZZ.zero(), lattice.zero()
    for candidate in [*lattice.gens()[: lattice._head], *orbits, *lattice.gens()]:
        if total != 1:
            total, a, b = xgcd(total, fibre * candidate)
            section = a * section + b * candidate
    return section

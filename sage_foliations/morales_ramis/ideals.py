r"""
The few operations on ideals that the classification needs, all by Singular.

An ideal is a tuple of polynomials of one ring. The results are reduced Gröbner bases, so equal
ideals are equal tuples, and the zero ideal is the empty tuple.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from sage.all import QQ, PolynomialRing, TermOrder

from ..algebra.types import Polynomial, Ring

Basis = tuple[Polynomial, ...]


def rational_ring(names: Sequence[str]) -> Ring:
    """Return the multivariate ring over ``QQ`` in some variables, even if there is only one."""
    return PolynomialRing(QQ, len(names), list(names))


def basis(generators: Iterable[Polynomial], algorithm: str = "std") -> Basis:
    """Return the reduced Gröbner basis of some polynomials."""
    nonzero = [f for f in generators if f]
    if len(nonzero) > 1:
        nonzero = nonzero[0].parent().ideal(nonzero).groebner_basis(f"libsingular:{algorithm}")
    return tuple(sorted((f * ~f.lc() for f in nonzero if f), key=lambda f: f.lm()))


def interreduced(groebner: Iterable[Polynomial]) -> Basis:
    """Return the reduced form of what is known to be a Gröbner basis."""
    kept: Basis = ()
    for f in sorted(groebner, key=lambda f: f.lm()):
        if not any(f.parent().monomial_divides(g.lm(), f.lm()) for g in kept):
            kept += (remainder(f, kept) * ~f.lc(),)
    return kept


def is_unit(ideal: Basis) -> bool:
    """Tell whether an ideal has no zero."""
    return bool(ideal) and ideal[0].is_constant()


def remainder(f: Polynomial, ideal: Basis) -> Polynomial:
    """Return the normal form of ``f``."""
    return f.reduce(list(ideal)) if ideal else f


def moved(f: Polynomial, ring: Ring) -> Polynomial:
    """Return ``f`` in another ring. Variables keep their names, and those that it lacks become zero."""
    places = {name: i for i, name in enumerate(ring.variable_names())}
    target = [places.get(name) for name in f.parent().variable_names()]
    terms = {}
    for exponents, c in f.dict().items():
        key = [0] * len(places)
        for i, e in exponents.sparse_iter():
            place = target[i]
            if place is None:
                break
            key[place] = e
        else:
            terms[tuple(key)] = c
    return ring(terms)


def substitution(f: Polynomial, images: Sequence[Polynomial], ideal: Basis = ()) -> Polynomial:
    """Return the normal form of the value of ``f`` at ``images``, which lie in one ring."""
    ring = images[0].parent()
    powers = [[ring.one()] for _ in images]
    value = ring.zero()
    for exponents, c in f.dict().items():
        term = ring(c)
        for i, e in exponents.sparse_iter():
            while len(powers[i]) <= e:
                powers[i].append(remainder(powers[i][-1] * images[i], ideal))
            term *= powers[i][e]
        value += term
    return remainder(value, ideal)


def dimension(ring: Ring, ideal: Basis) -> int:
    """Return the dimension of the zero set."""
    if is_unit(ideal):
        return -1
    return int(ring.ideal([f.lm() for f in ideal]).dimension()) if ideal else ring.ngens()


def weighted_ring(names: Sequence[str], weights: Sequence[int]) -> Ring:
    """Return a ring over ``QQ`` with the weighted reverse lexicographic order."""
    order = TermOrder("wdegrevlex", [int(weight) for weight in weights])
    return PolynomialRing(QQ, len(names), list(names), order=order)


def saturation(cone: Basis, f: Polynomial) -> Basis:
    """
    Saturate a homogeneous ideal of a weighted ring by a homogeneous polynomial.

    This is Bayer's method: name the polynomial, put that variable last, and divide the basis by it.
    """
    source, f = f.parent(), remainder(f, cone)
    if not f:
        return (source.one(),)
    weights = [*source.term_order().weights(), f.degree()]
    ring = weighted_ring([*source.variable_names(), "last"], weights)
    last = ring.gens()[-1]
    lifted = basis([*(moved(g, ring) for g in cone), last - moved(f, ring)])
    orders = [min(e[source.ngens()] for e in g.exponents()) for g in lifted]
    if not any(orders):
        return cone
    return basis(substitution(g // last**n, [*source.gens(), f]) for g, n in zip(lifted, orders))


def projection(
    equations: Iterable[Polynomial], nonzero: Iterable[Polynomial], target: Ring
) -> Basis:
    """
    Return an ideal of the closure of the image of a locally closed set.

    The set is where the ``equations`` vanish and no polynomial of ``nonzero`` does. The map forgets
    the variables whose names are not those of ``target``.
    """
    ideal = [f for f in equations if f]
    if not ideal:
        return () if all(nonzero) else (target.one(),)
    source, factors = ideal[0].parent(), set()
    for f in nonzero:
        if not f:
            return (target.one(),)
        factors |= set() if f.is_constant() else {f * ~f.lc()}
    inverses = [f"inverse{i}" for i in range(len(factors))]
    names = [*inverses, *source.variable_names()]
    ring = PolynomialRing(source.base_ring(), len(names), names)
    ideal = [moved(f, ring) for f in ideal]
    ideal += [x * moved(f, ring) - 1 for x, f in zip(ring.gens(), sorted(factors))]
    ideal = list(basis(ideal))
    if is_unit(tuple(ideal)):
        return (target.one(),)
    forgotten = [x for x in ring.gens() if str(x) not in target.variable_names()]
    if forgotten:
        ideal = ring.ideal(ideal).elimination_ideal(forgotten).gens()
    return basis(moved(f, target) for f in ideal)


def free_variables(ring: Ring, ideal: Basis) -> list[Polynomial]:
    """Return the variables that the ideal does not express in terms of the others."""
    solved = {f.lm() for f in ideal}
    return [x for x in ring.gens() if x not in solved]

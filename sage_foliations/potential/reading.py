"""The numerator and the denominator of a potential, from what a user gives."""

from __future__ import annotations

import re
from collections.abc import Mapping
from numbers import Integral
from typing import Any

from sage.all import PolynomialRing
from sage.rings.fraction_field import FractionField_generic
from sage.rings.polynomial.multi_polynomial_ring_base import MPolynomialRing_base
from sage.structure.element import parent

from ..algebra.types import Polynomial
from ..errors import InputError, LimitError, ParseError
from ..parsing import MAX_DEGREE, parse_expression
from ..polar.polar_form import from_polar
from ..runtime import seeded

Fraction = tuple[Polynomial, Polynomial]


def checked_degree(degree: Any) -> int:
    """Return a degree of homogeneity as a Python integer."""
    if isinstance(degree, bool) or not isinstance(degree, Integral):
        raise TypeError(f"the degree of a rational potential must be an integer, not {degree!r}")
    if abs(int(degree)) > MAX_DEGREE:
        raise LimitError(f"the degree {degree} is past the limit of {MAX_DEGREE}")
    return int(degree)


def position_names(variables: Any) -> list[str]:
    """Return the names of the two positions."""
    names = variables.replace(",", " ").split() if isinstance(variables, str) else variables
    try:
        names = [str(name) for name in names]
    except TypeError:
        raise TypeError(f"variables must be a pair of variables, not {variables!r}") from None
    if len(names) != 2 or names[0] == names[1] or not all(map(str.isidentifier, names)):
        raise InputError(f"a potential of the plane has two distinct variables, not {names}")
    return names


def lowest_terms(numerator: Polynomial, denominator: Polynomial) -> Fraction:
    """Cancel a fraction, and make its denominator monic."""
    if not denominator:
        raise InputError("the denominator of the potential is zero")
    if not denominator.is_constant():
        common = numerator.gcd(denominator) if numerator else denominator
        numerator, denominator = numerator // common, denominator // common
    return numerator * ~denominator.lc(), denominator * ~denominator.lc()


def degree_of(numerator: Polynomial, denominator: Polynomial) -> int | None:
    """Return the degree in the positions of a fraction in lowest terms, or ``None`` for zero."""
    degrees = [sorted({e[0] + e[1] for e in f.exponents()}) for f in (numerator, denominator)]
    for part, found in zip(("numerator", "denominator"), degrees):
        if len(found) > 1:
            q1, q2, *others = numerator.parent().variable_names()
            hint = f"; the other names ({', '.join(others)}) are parameters" if others else ""
            raise InputError(
                f"the potential is not homogeneous in {q1} and {q2}: its {part} has terms of "
                f"degrees {found[0]} and {found[-1]}{hint}"
            )
    return int(degrees[0][0] - degrees[1][0]) if numerator else None


def read_fraction(source: Any, names: list[str], values: Mapping[Any, Any] | None) -> Fraction:
    """Read a rational function of ``names`` and of parameters, and bring it to lowest terms."""
    try:
        with seeded():
            fraction = lowest_terms(*parse_expression(source, names, values, parameters=True))
    except ParseError as error:
        raise ParseError(
            f"the potential must be a rational function with algebraic coefficients: {error}"
        ) from None
    return _in_natural_order(fraction, len(names))


def _in_natural_order(fraction: Fraction, kept: int) -> Fraction:
    """Drop the parameters that have cancelled, and sort the others so that a2 precedes a10."""
    ring = fraction[0].parent()

    def key(i: int) -> list[Any]:
        pieces = re.split("([0-9]+)", ring.variable_names()[i])
        return [int(piece) if place % 2 else piece for place, piece in enumerate(pieces)]

    occurring = (i for i in range(kept, ring.ngens()) if any(f.degrees()[i] > 0 for f in fraction))
    used = [*range(kept), *sorted(occurring, key=key)]
    smaller = PolynomialRing(ring.base_ring(), len(used), [ring.variable_names()[i] for i in used])
    f, g = (smaller({tuple(e[i] for i in used): c for e, c in h.dict().items()}) for h in fraction)
    return f * ~g.lc(), g * ~g.lc()


def _default_positions(source: Any) -> list[str]:
    """Return q1 and q2, or the generators of a Sage ring in two variables that are neither."""
    ring = parent(source)
    ring = ring.ring() if isinstance(ring, FractionField_generic) else ring
    if isinstance(ring, MPolynomialRing_base) and ring.ngens() == 2:
        names = list(ring.variable_names())
        if not {"q1", "q2"} & set(names):
            return names
    return ["q1", "q2"]


def read_cartesian(source: Any, variables: Any, values: Mapping[Any, Any] | None) -> Fraction:
    """Read a function of the positions. The other names that it holds are parameters."""
    names = _default_positions(source) if variables is None else position_names(variables)
    fraction = read_fraction(source, names, values)
    ring = fraction[0].parent()
    others = ring.variable_names()[2:]
    coordinates = [name for name in others if re.fullmatch("q[0-9]+", name)]
    if coordinates and variables is None:
        raise InputError(
            f"only potentials in two variables are supported, and this one has {coordinates[0]} "
            "as well as q1 and q2; if that is a parameter, pass variables=('q1', 'q2')"
        )
    if others and all(f.degree(x) <= 0 for f in fraction for x in ring.gens()[:2]):
        raise InputError(
            f"the potential depends on {', '.join(others)} but not on {names[0]} or {names[1]}; "
            "name its two variables with variables=(u, v)"
        )
    return fraction


def read_polar(source: Any, k: int, variables: Any, values: Mapping[Any, Any] | None) -> Fraction:
    """Read a polar form, a rational function of ``z`` and of parameters."""
    names = ["q1", "q2"] if variables is None else position_names(variables)
    above, below = read_fraction(source, ["z"], values)
    for name in names:
        if name in above.parent().variable_names()[1:]:
            raise InputError(f"a polar form is a function of z, and must not contain {name}")
    with seeded():
        numerator, denominator = from_polar(above, below, k, names)
    return numerator, denominator

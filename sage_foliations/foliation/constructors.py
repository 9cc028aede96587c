"""The ways to give a foliation, each reduced to a polynomial vector field in the affine plane."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from sage.all import SR, PolynomialRing, lcm
from sage.structure.element import Vector, parent

from ..algebra.orbits import dehomogenize
from ..algebra.types import Polynomial
from ..errors import InputError, LimitError
from ..forms.one_form import OneForm
from ..integrals.first_integral import FirstIntegral
from ..parsing import MAX_DEGREE
from ..parsing.equations import parse_system
from ..parsing.polynomials import to_fractions, variable_names
from ..runtime import seeded

Values = Mapping[Any, Any]


class Source(NamedTuple):
    """A vector field as it was given, and the names of the homogeneous coordinates."""

    P: Polynomial
    Q: Polynomial
    projective_names: tuple[str, ...] = ()
    denominator: Polynomial = 1  #: of the system; its sign is that of time

    def homogeneous_names(self) -> tuple[str, ...]:
        """Return the names that were given, or else `X, Y, Z` unless these mean something else."""
        affine = self.P.parent().variable_names()
        if self.projective_names or not set(affine) & set("XYZ"):
            return self.projective_names or ("X", "Y", "Z")
        return *affine, next(name for name in "ZWT" if name not in affine)

    def split(self) -> tuple[OneForm, Polynomial]:
        """Return the form with coprime coefficients, and the common factor."""
        if not self.P and not self.Q:
            raise InputError("the vector field is zero, so it defines no foliation")
        degree = max(self.P.degree(), self.Q.degree())
        if degree > MAX_DEGREE:
            raise LimitError(
                f"the vector field has degree {degree}, past the limit of {MAX_DEGREE}"
            )
        common = self.P.gcd(self.Q)
        if common.degree() == 0:
            return OneForm(self.P, self.Q), self.P.parent().one()
        common = common.parent()(common / common.lc())
        return OneForm(self.P // common, self.Q // common), common


def read(equation: Any, keywords: Mapping[str, Any]) -> Source:
    """Read the arguments of ``Foliation``."""
    unknown = set(keywords) - {"vector_field", "form", "first_integral", "values", "variables"}
    if unknown:
        raise TypeError(f"Foliation() got an unexpected keyword argument {min(unknown)!r}")
    values = keywords.get("values")
    readers = [
        (_from_equation, equation),
        (_from_vector_field, keywords.get("vector_field")),
        (_from_form, keywords.get("form")),
        (_from_first_integral, keywords.get("first_integral")),
    ]
    given = [(reader, data) for reader, data in readers if data is not None]
    if len(given) != 1:
        raise InputError(
            "give exactly one of an equation, vector_field=, form= and first_integral="
        )
    if values is not None and not isinstance(values, Mapping):
        raise TypeError(f"values must be a dictionary such as {{'a': 3}}, not {values!r}")
    reader, data = given[0]
    with seeded():
        return reader(data, keywords.get("variables"), values)


def _components(
    name: str, entries: Any, variables: Any, values: Values | None
) -> tuple[list[Polynomial], Polynomial]:
    """Return two or three components with their denominators cleared, and the common denominator."""
    if isinstance(entries, str) or not isinstance(entries, (Sequence, Vector)):
        raise TypeError(f"{name} must be a pair or a triple of polynomials, not {entries!r}")
    if len(entries) not in (2, 3):
        raise InputError(
            f"{name} needs two affine or three homogeneous components, not {len(entries)}"
        )
    fractions = to_fractions(list(entries), len(entries), variables, values)
    denominator = lcm(
        [g for _, g in fractions if g.degree() > 0] or [fractions[0][1].parent().one()]
    )
    components = [f if g == denominator else f * (denominator // g) for f, g in fractions]
    if len(entries) == 3 and len({sum(e) for f in components for e in f.exponents()}) > 1:
        raise InputError(
            f"the three components of {name} must be homogeneous of one degree; "
            "a system in the plane has two components"
        )
    return components, denominator


def _affine(components: Sequence[Polynomial]) -> list[Polynomial]:
    ring = components[0].parent()
    affine = PolynomialRing(
        ring.base_ring(), ring.variable_names()[:2], order=ring.term_order().name()
    )
    return [dehomogenize(f, 2, affine) for f in components]


def _from_vector_field(entries: Any, variables: Any, values: Values | None) -> Source:
    """Read `(P, Q)`, or a homogeneous vector field in three variables."""
    components, denominator = _components("vector_field", entries, variables, values)
    if len(components) == 2:
        return Source(components[0], components[1], (), denominator)
    U, V, W = _affine(components)
    x, y = U.parent().gens()
    if any(components) and x * W == U and y * W == V:
        raise InputError("the vector field is radial, so it is zero on the projective plane")
    return Source(U - x * W, V - y * W, components[0].parent().variable_names())


def _from_form(entries: Any, variables: Any, values: Values | None) -> Source:
    r"""Read `a\,dx + b\,dy`, or `A\,dX + B\,dY + C\,dZ`."""
    components, _ = _components("form", entries, variables, values)
    if len(components) == 2:
        return Source(-components[1], components[0])
    ring = components[0].parent()
    if sum(X * f for X, f in zip(ring.gens(), components)):
        raise InputError(
            "a projective form (A, B, C) must satisfy Euler's condition XA + YB + ZC = 0"
        )
    A, B, _ = _affine(components)
    return Source(-B, A, ring.variable_names())


def _from_first_integral(function: Any, variables: Any, values: Values | None) -> Source:
    """Read a rational function in two variables, or one of degree zero in three."""
    if isinstance(function, FirstIntegral):
        return Source(*function._vector_field())
    count = 3 if _is_projective(function, variables, values) else 2
    f, g = to_fractions([function], count, variables, values)[0]
    names = f.parent().variable_names() if count == 3 else ()
    if count == 3:
        f, g = _affine([f, g])
    if not f or f * g.lc() == g * f.lc():
        raise InputError("the first integral is constant, so its differential is zero")
    if f.degree() + g.degree() > MAX_DEGREE + 1:
        raise LimitError(
            f"the vector field of this integral is past the degree limit of {MAX_DEGREE}"
        )
    Q, minus_P = (f.derivative(x) * g - f * g.derivative(x) for x in f.parent().gens())
    return Source(-minus_P, Q, names)


def _is_projective(function: Any, variables: Any, values: Values | None) -> bool:
    """Return whether the function is a quotient of two forms of one degree in three variables."""
    try:
        f, g = to_fractions([function], 3, variables, values)[0]
    except InputError:
        return False
    names = f.parent().variable_names()
    third_is_meant = variables is not None or names[2] in "Zz" or hasattr(parent(function), "ring")
    uses_third = variables is not None or any(h.degree(h.parent().gen(2)) > 0 for h in (f, g))
    return (
        third_is_meant and uses_third and len({sum(e) for h in (f, g) for e in h.exponents()}) == 1
    )


def _from_equation(equation: Any, variables: Any, values: Values | None) -> Source:
    """Read an equation, a system or a form, as text or symbolic."""
    pieces = equation if isinstance(equation, (list, tuple)) else [equation]
    if not all(isinstance(piece, str) or parent(piece) is SR for piece in pieces):
        raise TypeError(
            f"expected an equation as text or symbolic, not {equation!r}; "
            "give polynomials as vector_field=(P, Q), form=(a, b) or first_integral=f/g"
        )
    P, Q, denominator = parse_system(equation, values)
    if variables is None:
        return Source(P, Q, (), denominator)
    names, found = variable_names(variables, 2), P.parent().variable_names()
    if set(names) != set(found):
        raise InputError(f"the equation is in {' and '.join(found)}, not in {' and '.join(names)}")
    ring = PolynomialRing(P.base_ring(), names)
    P, Q = (P, Q) if names == found else (Q, P)
    return Source(ring(P), ring(Q), (), ring(denominator))

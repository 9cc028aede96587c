"""
Reading the forms of a linear series, and moving them between surfaces and fields.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import Any

from sage.all import PolynomialRing, matrix
from sage.rings.polynomial.multi_polynomial import MPolynomial
from sage.rings.polynomial.polynomial_element import Polynomial as Univariate

from ..algebra.constants import common_field
from ..algebra.fields import embed
from ..algebra.types import Field, Matrix, Morphism, Polynomial
from ..blowup.ambient import (
    AFFINE_CHART,
    AMBIENTS,
    AffinePlane,
    Ambient,
    Exponent,
    ProductOfLines,
    ProjectivePlane,
    check_degree,
)
from ..blowup.conjugates import field_map
from ..errors import InputError
from ..parsing.polynomials import (
    names_in,
    to_polynomials,
    variable_names,
)

#: The kind of surface, and the names of its coordinates, by their number.
_STANDARD: dict[int, tuple[type[Ambient], tuple[str, ...]]] = {
    2: (AffinePlane, ("x", "y")),
    3: (ProjectivePlane, ("X", "Y", "Z")),
    4: (ProductOfLines, ("x0", "x1", "y0", "y1")),
}


def kind_of(ambient: str | None, count: int) -> type[Ambient]:
    """Return the surface that is meant by its name and by a number of coordinates."""
    if ambient is not None and (not isinstance(ambient, str) or ambient not in AMBIENTS):
        raise InputError(f"the ambient surface is 'A2', 'P2' or 'P1xP1', not {ambient!r}")
    if count not in _STANDARD:
        raise InputError(
            "there must be two coordinates (the affine plane), three (P2) or four (P1xP1), "
            f"not {count}"
        )
    kind = _STANDARD[count][0] if ambient is None else AMBIENTS[ambient]
    if count != 2 and kind is not _STANDARD[count][0]:
        raise InputError(f"{count} coordinates do not describe {kind.description}")
    return kind


def standard(kind: type[Ambient], field: Field) -> Ambient:
    """Return a surface with the usual names for its coordinates."""
    names = next(names for other, names in _STANDARD.values() if other is kind)
    return kind(PolynomialRing(field, names))


def read_forms(
    forms: Iterable[Any], ambient: str | None = None, variables: Any = None
) -> tuple[Ambient, list[Polynomial]]:
    """Return the surface of what a user gave, and the forms in its ring, zeros included."""
    if isinstance(forms, (str, MPolynomial, Univariate)) or not isinstance(forms, Iterable):
        raise TypeError("a linear series is given by a list of polynomials")
    forms = list(forms)
    usual = [names for _, names in _STANDARD.values()]
    names = names_in(forms, usual) if variables is None else variable_names(variables)
    kind = kind_of(ambient, len(names))
    result = to_polynomials(forms, names)
    if not any(result):
        raise InputError("a linear series needs a form that is not zero")
    surface = _STANDARD[len(names)][0](result[0].parent())
    check_degree(surface.degree(result))
    if type(surface) is kind:
        return surface, result
    return projective_closure(surface, result, kind)


def read_beside(forms: Any, own: Ambient) -> tuple[Ambient, list[Polynomial]]:
    """Like :func:`read_forms`, but a variable with the name of a coordinate of ``own`` is that one."""
    if isinstance(forms, Iterable) and not isinstance(forms, (str, MPolynomial, Univariate)):
        forms, names = list(forms), own.ring.variable_names()
        for variables in (names, names[:2])[: 1 + (len(names) == 3)]:
            with suppress(InputError):
                if set(names_in(forms, [variables])) == set(variables):
                    return read_forms(forms, variables=variables)
    return read_forms(forms)


def projective_closure(
    ambient: Ambient, forms: Sequence[Polynomial], kind: type[Ambient] = ProjectivePlane
) -> tuple[Ambient, list[Polynomial]]:
    """Homogenise affine polynomials to their least common degree; leave forms as they are."""
    if not isinstance(ambient, AffinePlane):
        return ambient, list(forms)
    if kind is ProductOfLines:
        closure = standard(kind, ambient.field())
        degree = tuple(max(int(f.degree(v)) for f in forms) for v in ambient.ring.gens())
    else:
        names = ambient.ring.variable_names()
        spare = ("Z", "W", "T") if names[0].isupper() else ("z", "w", "t")
        third = next(name for name in spare if name not in names)
        closure = ProjectivePlane(PolynomialRing(ambient.field(), [*names, third]))
        degree = ambient.degree(forms)
    return closure, [closure.homogenize(form, degree) for form in forms]


def affine_part(ambient: Ambient, form: Polynomial, plane: Ambient) -> Polynomial:
    """Return a form on ``ambient`` as a polynomial in the variables of the affine ``plane``."""
    return plane.over(form.base_ring()).ring(ambient.in_chart(form, AFFINE_CHART).dict())


def coefficient_matrix(forms: Sequence[Polynomial], field: Field) -> tuple[Matrix, list[Exponent]]:
    """Return the matrix with a column for each form, and the exponents of its rows."""
    terms = [form.dict() for form in forms]
    exponents = sorted({tuple(e) for term in terms for e in term}, reverse=True)
    row = {exponent: i for i, exponent in enumerate(exponents)}
    entries = {(row[tuple(e)], j): c for j, term in enumerate(terms) for e, c in term.items()}
    return matrix(field, len(exponents), len(forms), entries, sparse=False), exponents


def join(first: Field, second: Field) -> tuple[Morphism, Morphism]:
    """Return maps from two number fields into one."""
    _, (a, b) = common_field([first.gen(), second.gen()])
    return field_map(first, a), field_map(second, b)


def in_one_field(*lists: Sequence[Polynomial]) -> list[list[Polynomial]]:
    """Map lists of polynomials, each list in one ring, to rings over a common field."""
    fields = [forms[0].base_ring() for forms in lists]
    _, images = common_field(field.gen() for field in fields)
    return [
        [embed(form, field_map(field, image)) for form in forms]
        for forms, field, image in zip(lists, fields, images)
    ]

r"""
Extension of the base field of a configuration.

Over a larger field `M` an orbit breaks into smaller ones, one for each factor over `M` of its
polynomial. That is how a class or a curve that is not Galois-invariant is handled: adjoin just
enough for it to become invariant, and keep the other points together.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import product
from typing import NamedTuple

from sage.all import QQ, matrix, prod, vector

from ..algebra.fields import embed
from ..algebra.orbits import common_zeros, plane
from ..algebra.types import Morphism, Number
from .conjugates import field_map
from .points import Point

Transport = Callable[[Sequence[Number]], Morphism]


class Piece(NamedTuple):
    """An orbit over the larger field, with the map to its field from that of the whole orbit."""

    point: Point
    inclusion: Morphism


def split(points: Sequence[Point], inclusion: Morphism) -> dict[Point, list[Piece]]:
    """Break orbits, parents first, into those over the codomain of ``inclusion``."""
    pieces: dict[Point, list[Piece]] = {}
    for point in points:
        if point.parent is None:
            pieces[point] = list(_proper_pieces(point, inclusion))
        else:
            pieces[point] = [p for below in pieces[point.parent] for p in _pieces(point, below)]
    return pieces


def _proper_pieces(point: Point, inclusion: Morphism) -> Iterator[Piece]:
    orbit, generator = point.orbit(), inclusion.domain().gen()
    ring = plane(inclusion.codomain())
    ordinate = {(i, j): c for j, row in enumerate(orbit.ordinate) for i, c in row.dict().items()}
    equations = [{(i, 0): c for i, c in orbit.abscissa.dict().items()}, ordinate]
    transport = proper_transport(point)
    for zero in common_zeros([ring({e: inclusion(c) for e, c in f.items()}) for f in equations]):
        piece = Point.proper(replace(zero, chart=point.chart))
        yield Piece(
            piece, transport([piece.embedding()(inclusion(generator)), *piece.coordinates()])
        )


def _pieces(point: Point, below: Piece) -> Iterator[Piece]:
    direction = point.direction()
    if direction is None:
        yield Piece(below.point.child(None), below.inclusion)
        return
    image = embed(direction, below.inclusion)
    if direction.degree() == 1:
        yield Piece(below.point.child(image), below.inclusion)
        return
    generator = below.inclusion.domain().gen()
    transport = child_transport(point)
    for factor, _ in image.factor():
        child = below.point.child(factor)
        yield Piece(child, transport([child.lift()(below.inclusion(generator)), child.slope()]))


def proper_transport(point: Point) -> Transport:
    """Map the field of a proper point by the images of the base's generator and the coordinates."""
    orbit, base = point.orbit(), point.embedding().domain()
    degrees = base.degree(), orbit.abscissa.degree(), orbit.ordinate.degree()
    return _transport([point.embedding()(base.gen()), *point.coordinates()], degrees)


def child_transport(point: Point) -> Transport:
    """Map the field of a point by the images of its parent's generator and its slope."""
    below = point.lift().domain()
    degrees = below.degree(), point.field().degree() // below.degree()
    return _transport([point.lift()(below.gen()), point.slope()], degrees)


def _transport(generators: Sequence[Number], degrees: Sequence[int]) -> Transport:
    """Return what makes a map of fields from the images of the generators of a tower."""

    def basis(numbers: Sequence[Number]) -> list[Number]:
        return [prod(p) for p in product(*(n.powers(d) for n, d in zip(numbers, degrees)))]

    field = generators[0].parent()
    in_tower = matrix(QQ, [element.list() for element in basis(generators)])
    weights = in_tower.solve_left(vector(QQ, field.gen().list()))
    return lambda images: field_map(field, sum(w * b for w, b in zip(weights, basis(images))))

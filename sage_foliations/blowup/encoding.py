"""An infinitely near point as plain JSON: its field, its coordinates and its slopes."""

from __future__ import annotations

from ..algebra.encoding import (
    decode_field,
    decode_integer,
    decode_list,
    decode_number,
    encode_field,
    encode_number,
    require,
)
from ..algebra.types import Field, Json, Morphism
from .conjugates import field_map, modulus
from .points import Point


def encode_point(point: Point) -> Json:
    """Encode one point of an orbit of the projective plane. A vertical direction is ``None``."""
    embedding = point.embedding()
    return {
        "field": encode_field(point.field()),
        "base generator": encode_number(embedding(embedding.domain().gen())),
        "chart": point.chart,
        "coordinates": [encode_number(c) for c in point.coordinates()],
        "slopes": [None if c is None else encode_number(c) for c in point.slopes()],
    }


def decode_point(base: Field, data: Json) -> tuple[Morphism, Point]:
    """Return the map from ``base`` to a field, and the point as a rational point over that."""
    field = decode_field(data["field"])
    image = decode_number(field, data["base generator"])
    require(not modulus(base)(image), "the field of the point does not contain the base field")
    coordinates = [decode_number(field, c) for c in decode_list(data["coordinates"], 2)]
    point = Point.rational(field, coordinates, decode_integer(data["chart"], 0, 2))
    t = field["t"].gen()
    for slope in decode_list(data["slopes"]):
        point = point.child(None if slope is None else t - decode_number(field, slope))
    return field_map(base, image), point

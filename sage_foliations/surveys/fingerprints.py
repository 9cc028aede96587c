r"""
The key under which a checkpoint knows an item.

A key must be the same in every session, or finished work is repeated. Above all, two different
items must never share one, or a verdict goes to the wrong input. So it is a hash of exact data,
never of the printed form, which may be rounded or abbreviated.
"""

from __future__ import annotations

import hashlib
import json
import pickle
from collections.abc import Mapping
from typing import Any

from sage.all import AA, QQ, SR, ZZ, Parent, QQbar, parent

from ..algebra.types import Json
from ..parsing.symbolic import Writer

_PACKAGE = __name__.split(".")[0]


def fingerprint(item: Any) -> str:
    """Return the key of an item."""
    return hashlib.sha256(json.dumps(_canonical(item), sort_keys=True).encode()).hexdigest()[:32]


def _canonical(item: Any) -> Json:
    if isinstance(item, (str, int, float)) or item is None:
        return item
    if parent(item) is ZZ or parent(item) is QQ:
        return ["number", str(item)]
    if isinstance(item, (tuple, list)):
        return ["list", *map(_canonical, item)]
    if isinstance(item, Mapping):
        return {str(key): _canonical(value) for key, value in item.items()}
    if isinstance(item, Parent):
        return ["parent", str(item)]
    if type(item).__module__.startswith(_PACKAGE):
        return [type(item).__name__, _canonical(item.__reduce__()[1])]
    writer = Writer()
    try:
        text = writer.write(item)
    except (TypeError, ValueError):
        return ["pickle", pickle.dumps(item, 4).hex()]
    ring = "" if parent(item) is SR else str(parent(item))
    return ["text", text, ring, writer.functions, [*map(_constant, writer.constants.values())]]


def _constant(number: Any) -> Json:
    if parent(number) is AA or parent(number) is QQbar:
        polynomial = number.minpoly()
        return [str(polynomial), polynomial.roots(QQbar, multiplicities=False).index(number)]
    return [str(parent(number)), str(number)]

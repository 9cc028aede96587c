r"""
The outcome for one item, as plain data.

A record has ``seconds`` and either ``error`` or the ``certificate``, ``explanation`` and
``witness`` of a verdict. If time ran out it has the ``time_limit`` too. A checkpoint stores
records as JSON, so opening one runs no code. Only the key ``pickle``, which brings a fresh witness
from the worker in the user's own ring, is never stored.
"""

from __future__ import annotations

import json
import pickle
from typing import Any

from ..algebra.encoding import (
    decode_field,
    decode_number,
    decode_polynomial,
    decode_ring,
    encode_field,
    encode_number,
    encode_polynomial,
    encode_ring,
)
from ..algebra.types import Json
from ..certificates import verify_certificate
from ..integrals.first_integral import FirstIntegral
from ..verdict import Verdict

Record = dict[str, Any]


def verdict_record(verdict: Verdict) -> Record:
    """Return the record of a verdict."""
    record = {
        "certificate": json.dumps(verdict.certificate(), sort_keys=True),
        "explanation": verdict.explain(),
        "witness": None,
    }
    if verdict.witness is None:
        return record
    return {**record, "witness": _encode(verdict.witness), "pickle": pickle.dumps(verdict.witness)}


def record_verdict(record: Record) -> Verdict | None:
    """Return the verdict of a record, or ``None`` if it has an error."""
    if "error" in record:
        return None
    if "pickle" in record:
        witness = pickle.loads(record["pickle"])
    else:
        witness = None if record["witness"] is None else _decode(record["witness"])
    return Verdict(record["certificate"], record["explanation"], witness, verify_certificate)


def _encode(witness: Any) -> Json:
    """Every witness is a product of powers of polynomials."""
    extra = {}
    if isinstance(witness, FirstIntegral):
        kind, (powers, *rest) = "first_integral", witness.__reduce__()[1]
        if any(rest):  # the factors lie over an extension of the foliation's field
            extra["base"] = [encode_field(rest[0][0]), encode_number(rest[0][1])]
    elif witness.parent().is_field():
        kind, powers = "fraction", [(witness.numerator(), 1), (witness.denominator(), -1)]
    else:
        kind, powers = "polynomial", [(witness, 1)]
    encoded = [[encode_polynomial(f), encode_number(e)] for f, e in powers]
    return {"kind": kind, "powers": encoded, **encode_ring(powers[0][0].parent()), **extra}


def _decode(data: Json) -> Any:
    ring = decode_ring(data)
    field = ring.base_ring()
    powers = [(decode_polynomial(ring, f), decode_number(field, e)) for f, e in data["powers"]]
    if data["kind"] == "first_integral":
        base = [data["base"]] if "base" in data else []
        return FirstIntegral(powers, *[(decode_field(K), decode_number(field, a)) for K, a in base])
    return powers[0][0] / powers[1][0] if data["kind"] == "fraction" else powers[0][0]

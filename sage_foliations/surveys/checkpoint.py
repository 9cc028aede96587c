r"""
The file from which a survey resumes.

It is JSON Lines. The first line has the format and the question. Each other line has the key of
an item and its record, and is appended as soon as the record arrives. So a process that is killed
can leave at most one incomplete line, the last, and that is dropped.
"""

from __future__ import annotations

import errno
import fcntl
import json
import math
import os
from typing import Any

from ..algebra.types import Json
from ..errors import InputError
from .records import Record

_FORMAT = {"name": "sage_foliations checkpoint", "version": 1}
_STORED = ("error", "certificate", "explanation", "witness", "seconds", "time_limit")


def _line(data: Json) -> bytes:
    return json.dumps(data, separators=(",", ":")).encode() + b"\n"


class Checkpoint:
    """The records of one question in the file ``path``, which is created if need be."""

    def __init__(self, path: str | os.PathLike[str], question: Json) -> None:
        self._path = os.fspath(path)
        self._header = {"format": _FORMAT, **question}
        self._records: dict[str, Record] = {}

    def __enter__(self) -> Checkpoint:
        self._file = open(self._path, "a+b")
        try:
            self._lock()
            self._load()
        except BaseException:
            self._file.close()
            raise
        return self

    def __exit__(self, *exception: object) -> None:
        with self._file:
            os.fsync(self._file.fileno())

    def _lock(self) -> None:
        try:
            fcntl.lockf(self._file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except OSError as error:  # some network file systems have no locks
            if error.errno in (errno.EACCES, errno.EAGAIN):
                raise InputError(f"another survey is writing to {self._path}; wait") from None

    def _load(self) -> None:
        self._file.seek(0)
        first = self._file.readline(1 << 20)
        if not first.endswith(b"\n") and _line(self._header).startswith(first):
            self._file.truncate(0)
            return self._write(self._header)
        self._check_header(first)
        complete = len(first)
        for number, line in enumerate(self._file, 2):
            if not line.endswith(b"\n"):
                self._file.truncate(complete)
                break
            complete += len(line)
            if line.strip():
                self._read(line, number)

    def _check_header(self, line: bytes) -> None:
        header = _object(line)
        found = header.get("format")
        if not isinstance(found, dict) or found.get("name") != _FORMAT["name"]:
            raise InputError(f"{self._path} exists and is not a checkpoint; choose another file")
        if found != _FORMAT:
            raise InputError(
                f"the checkpoint {self._path} has version {found.get('version')}, and this "
                f"release reads version {_FORMAT['version']}; upgrade, or choose another file"
            )
        if header != self._header:
            del header["format"]
            raise InputError(
                f"the checkpoint {self._path} belongs to another question, {header}; "
                "ask the same one, or choose another file"
            )
        if not line.endswith(b"\n"):
            self._file.write(b"\n")

    def _read(self, line: bytes, number: int) -> None:
        data = _object(line)
        record = {name: data[name] for name in _STORED if name in data}
        if not isinstance(data.get("key"), str) or not _is_record(record):
            raise InputError(
                f"line {number} of the checkpoint {self._path} is damaged; "
                "delete that line to have its item answered again"
            )
        if "certificate" in record:
            record["certificate"] = json.dumps(record["certificate"], sort_keys=True)
        self._records[data["key"]] = record

    def _write(self, data: Json) -> None:
        self._file.write(_line(data))
        self._file.flush()

    def get(self, key: str, time_limit: float | None) -> Record | None:
        """The stored record, unless it ran out of time and there is more time now."""
        record = self._records.get(key)
        if record and record.get("time_limit", math.inf) >= (time_limit or math.inf):
            return record
        return None

    def add(self, key: str, record: Record) -> None:
        """Append a record."""
        stored = {name: record[name] for name in _STORED if name in record}
        if "certificate" in stored:
            stored["certificate"] = json.loads(stored["certificate"])
        self._write({"key": key, **stored})


def _object(line: bytes) -> dict[str, Any]:
    try:
        data = json.loads(line)
    except (ValueError, RecursionError):
        return {}
    return data if isinstance(data, dict) else {}


def _is_record(record: Record) -> bool:
    if not all(isinstance(record.get(name, 0), (int, float)) for name in ("seconds", "time_limit")):
        return False
    if "error" in record:
        return isinstance(record["error"], str)
    certificate = record.get("certificate")
    return (
        isinstance(certificate, dict)
        and all(isinstance(certificate.get(name), dict) for name in ("claim", "proof"))
        and {"explanation", "witness"} <= set(record)
    )

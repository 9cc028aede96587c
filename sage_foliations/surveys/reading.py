r"""
Files of equations, as people save them.

A file has one equation a line, or it is a table with the columns ``P`` and ``Q`` (or with a column
``equation``). The header decides which, and shows the separator. What stands above the header is
a title. A row that cannot be read keeps its line and its cause, and costs no other row.
"""

from __future__ import annotations

import codecs
import csv
import re
from collections.abc import Iterator
from typing import NamedTuple

from ..errors import InputError
from ..parsing.limits import MAX_LENGTH

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_NOT_TEXT = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"%PDF", b"\x1f\x8b", b"{\\rtf")
_SEPARATORS = ",;\t|"
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\u2060\x1a"))
_SPREADSHEET_ERROR = re.compile(r"\s*#(NAME\?|VALUE!|REF!|DIV/0!|N/A|NUM!|ERROR!)|\s*Err:\d+")
_HEADING = re.compile(r"(p|q)(?:\(\w+[,;]\w+\))?|(equation)s?")


class Entry(NamedTuple):
    """A line of a file: an equation or a pair `(P, Q)`, or else the text and what is wrong."""

    line: int
    item: str | tuple[str, str]
    error: str | None = None


class Contents(NamedTuple):
    """The entries of a file, and what the reader had to assume."""

    entries: list[Entry]
    notes: list[str]


def _marked_encoding(data: bytes) -> str | None:
    """The encoding that a byte-order mark shows, or the zero bytes of wide characters."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    sample = data[:4000]
    zeros = tuple(sample[i::4].count(0) * 8 > len(sample) for i in range(4))
    return {
        (False, True, False, True): "utf-16-le",
        (True, False, True, False): "utf-16-be",
        (False, True, True, True): "utf-32-le",
        (True, True, True, False): "utf-32-be",
    }.get((zeros[0], zeros[1], zeros[2], zeros[3]))


def decode(data: bytes, encoding: str | None = None) -> tuple[str, bool]:
    """Return the text of a file, and whether its encoding is only a guess."""
    if data.startswith(_NOT_TEXT):
        raise InputError("this is a workbook, a document or an archive; save it as CSV or text")
    stated = encoding or _marked_encoding(data)
    try:
        text, guessed = data.decode(stated or "utf-8"), False
    except LookupError:
        raise InputError(f"unknown encoding {encoding}; try utf-8 or cp1252") from None
    except UnicodeError as error:
        if stated:
            line = data[: getattr(error, "start", 0)].count(b"\n") + 1
            raise InputError(f"line {line} is not valid {stated}; save it as UTF-8") from None
        lines = data.splitlines(keepends=True)
        text, guessed = "".join(map(_decode_line, lines)), True
    text = text.rstrip("\0")
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise InputError(f"line {line} has a zero byte, so this is not a text file; save it as one")
    return text.translate(_INVISIBLE), guessed


def _decode_line(line: bytes) -> str:
    try:
        return line.decode("utf-8")
    except UnicodeError:
        return line.decode("cp1252", errors="replace")


def _is_comment(line: str) -> bool:
    return line.lstrip().lstrip('"').startswith(("#", "```")) and not _SPREADSHEET_ERROR.match(line)


def _heading(cell: str) -> str | None:
    match = _HEADING.fullmatch("".join(cell.split()).strip("\"'").lower())
    return (match[1] or match[2]) if match else None


def _find_header(lines: list[str]) -> tuple[int, str, list[str | None]] | None:
    """The index of the header, its separator, and the meaning of its columns."""
    for index, line in enumerate(lines):
        if len(line) > 10_000 or not re.search("[qQ]", line):
            continue
        found = []
        for separator in _SEPARATORS:
            text = re.sub(r"\(\s*\w+\s*[,;]\s*\w+\s*\)", "", line.lstrip("# "))
            cells = next(csv.reader([text], delimiter=separator, skipinitialspace=True))
            columns = list(map(_heading, cells))
            if {"p", "q"} <= set(columns) or ("equation" in columns and line[:1] != "#"):
                found.append((index, separator, columns))
        if found and (line[:1] != "#" or not any("=" in other for other in lines[index:])):
            return max(found, key=lambda header: len(header[2]))
    return None


def _cell(text: str) -> str:
    """Drop the marks with which a spreadsheet keeps ``-x`` as text, or makes it a formula."""
    text = text.strip()
    if len(text) > 1 and text[0] == text[-1] == "'" and text.count("'") == 2:
        text = text[1:-1]
    return text.lstrip("'=").strip()


def _table_entry(line: int, cells: list[str], columns: list[str | None], separator: str) -> Entry:
    names = ["p", "q"] if "p" in columns and "q" in columns else ["equation"]
    padded = cells + [""] * len(columns)
    values = [_cell(padded[columns.index(name)]) for name in names]
    text = separator.join(cells)
    if any(cell.strip() for cell in cells[len(columns) :]):
        return Entry(
            line,
            text,
            f"the row has more cells than the header; put quotes around a cell that holds "
            f"{separator!r}, and write decimals with a point",
        )
    for name, value in zip(names, values):
        if not value:
            return Entry(line, text, f"the cell {name.title()} is empty; write 0 if it is zero")
        if _SPREADSHEET_ERROR.match(value):
            advice = "a spreadsheet took it for a formula; format the column as text"
            return Entry(line, text, f"the cell {name.title()} is {value}: {advice}")
    return Entry(line, (values[0], values[1]) if len(values) == 2 else values[0])


def _table(
    lines: list[str], start: int, separator: str, columns: list[str | None]
) -> Iterator[Entry]:
    if any(columns.count(name) > 1 for name in ("p", "q", "equation")):
        raise InputError(f"line {start + 1}: the header repeats a column; rename one")
    index = start + 1
    while index < len(lines):
        line = index + 1
        if _is_comment(lines[index]):
            index += 1
            continue
        rest = (lines[i] + "\n" for i in range(index, len(lines)))
        reader = csv.reader(rest, delimiter=separator, skipinitialspace=True)
        cells = next(reader)
        if sum(text.count('"') for text in lines[index : index + reader.line_num]) % 2 and (
            reader.line_num > 1 or cells[-1].endswith("\n")
        ):
            yield Entry(line, lines[index], "a quotation mark is never closed; close it")
            index += 1
            continue
        index += reader.line_num
        is_header = list(map(_heading, cells[: len(columns)])) == columns
        if any(cell.strip() for cell in cells) and not is_header:
            yield _table_entry(line, cells, columns, separator)


def _plain(lines: list[str]) -> Iterator[Entry]:
    for index, line in enumerate(lines):
        text = line.strip().strip(",;\t ")
        if len(text) > 1 and text[0] == text[-1] == '"':
            text = text[1:-1].strip()
        if text and not _is_comment(text):
            yield Entry(index + 1, _cell(text) if text[0] == "'" else text)


def read_equations(data: bytes, encoding: str | None = None) -> Contents:
    r"""
    Return the entries of a file, given its bytes.

    EXAMPLES::

        sage: from sage_foliations.surveys.reading import read_equations
        sage: data = "Two systems\r\nname;P;Q\r\nsaddle;x;-y\r\n;;\r\n".encode("utf-16")
        sage: read_equations(data).entries
        [Entry(line=3, item=('x', '-y'), error=None)]
    """
    text, guessed = decode(data, encoding)
    lines = re.split(r"\r\r\n|\r\n|[\r\n\x85\u2028]", text)
    usual_limit = csv.field_size_limit(max(len(text) + 1, MAX_LENGTH))
    try:
        header = _find_header(lines)
        if header and header[2] == ["equation"]:
            entries = list(_plain([""] * (header[0] + 1) + lines[header[0] + 1 :]))
        else:
            entries = list(_table(lines, *header) if header else _plain(lines))
    finally:
        csv.field_size_limit(usual_limit)
    if not entries:
        raise InputError("there is no equation in the file")
    if not header and not any(
        re.search(r"[='′’]|d\w|q[12₁₂]", str(entry.item)) for entry in entries
    ):
        raise InputError(
            f"line {entries[0].line} is neither an equation nor a header; "
            "a table needs a first row that names the columns P and Q"
        )
    notes = []
    for index, line in enumerate(lines[: header[0]] if header else []):
        if re.search(r"['′’]\s*=|\dx\b", line) and not _is_comment(line):
            notes.append(f"line {index + 1} is above the header, and was taken for a title")
    unsure = [entry.line for entry in entries if not str(entry.item).isascii()] if guessed else []
    if unsure:
        notes.append(
            f"line {unsure[0]} is not UTF-8, and was read as Windows-1252; "
            "if that is wrong, name the encoding with --encoding"
        )
    return Contents(entries, notes)

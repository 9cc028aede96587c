"""The result of a survey, as a table and as files."""

from __future__ import annotations

import csv
import json
import os
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from sage.all import SR, SageObject, Unknown, latex, parent, table

from ..foliation import Foliation
from ..verdict import Verdict
from .records import Record, record_verdict, verdict_record

_COLUMNS = ("index", "input", "answer", "method", "excluded_degree", "witness", "error", "seconds")
_SHOWN_ROWS = 40
_SHOWN_WIDTH = 48


def describe(item: Any) -> str:
    """An item as text. That of a foliation is its system, in full."""
    if isinstance(item, Foliation):
        P, Q = item.vector_field()
        x, y = P.parent().gens()
        return f"{x}' = {P}, {y}' = {Q}"
    if isinstance(item, (tuple, list)):
        return f"({', '.join(map(describe, item))})"
    if isinstance(item, Mapping):
        parts = [
            describe(value) if key in ("equation", "values") else f"{key}={describe(value)}"
            for key, value in item.items()
            if key != "values" or value
        ]
        return ", ".join(parts)
    return str(item)


def _is_symbolic_equation(item: Any) -> bool:
    if isinstance(item, (tuple, list, Mapping)):
        return any(map(_is_symbolic_equation, item.values() if isinstance(item, Mapping) else item))
    return parent(item) is SR and "diff(" in str(item)


def _shortened(text: str) -> str:
    text = " ".join(text[: 4 * _SHOWN_WIDTH].split())
    text = "".join(c if c.isprintable() else "?" for c in text)
    return text if len(text) <= _SHOWN_WIDTH else text[: _SHOWN_WIDTH - 3] + "..."


def _as_text(cell: Any) -> Any:
    """A spreadsheet takes a cell that starts like this for a formula, unless it is marked."""
    if isinstance(cell, str) and cell.lstrip().startswith(("=", "+", "-", "@")):
        return "'" + cell
    return cell


class SurveyRow(SageObject):
    r"""
    The outcome for one item of a :func:`~sage_foliations.survey`.

    EXAMPLES::

        sage: from sage_foliations import survey
        sage: row = survey(["y' = y^2 - x"])[0]
        sage: row.index, row.item, row.verdict.answer, row.error
        (0, "y' = y^2 - x", False, None)
    """

    def __init__(self, index: int, item: Any, record: Record) -> None:
        self._index = index
        self._item = item
        self._record = record

    def __reduce__(self) -> tuple[Any, ...]:
        # Sage 9.5 cannot load an unknown function, so a symbolic equation is saved as its text.
        item = describe(self.item) if _is_symbolic_equation(self.item) else self.item
        return _restore_row, (self.index, item, self.verdict, self.error, self.seconds)

    @property
    def index(self) -> int:
        """The position of the item, from 0."""
        return self._index

    @property
    def item(self) -> Any:
        """The item, as it was given."""
        return self._item

    @property
    def verdict(self) -> Verdict | None:
        """The verdict, or ``None`` if there is an error."""
        return record_verdict(self._record)

    @property
    def error(self) -> str | None:
        """Why there is no verdict, or ``None`` if there is one."""
        return self._record.get("error")

    @property
    def seconds(self) -> float:
        """The wall time that the item took."""
        return float(self._record.get("seconds", 0))

    def _key(self) -> tuple[Any, ...]:
        return self.index, self.error, self._record.get("certificate")

    def __eq__(self, other: object) -> bool:
        return isinstance(other, SurveyRow) and self._key() == other._key()

    def __hash__(self) -> int:
        return hash(self._key())

    def _answer(self) -> str:
        if self.error is not None:
            return "error"
        answer = json.loads(self._record["certificate"])["claim"]["answer"]
        return str(Unknown if answer is None else answer)

    def _fields(self) -> dict[str, Any]:
        fields: dict[str, Any] = dict.fromkeys(_COLUMNS)
        fields.update(index=self.index, input=describe(self.item), answer=self._answer())
        fields.update(error=self.error, seconds=self.seconds)
        verdict = self.verdict
        if verdict is not None:
            excluded = verdict.certificate()["claim"]["excluded_degree"]
            witness = None if verdict.witness is None else str(verdict.witness)
            fields.update(method=verdict.method, excluded_degree=excluded, witness=witness)
        return fields

    def _cells(self) -> list[str]:
        fields = self._fields()
        detail = fields["error"] or fields["witness"] or ""
        if fields["answer"] == "Unknown":
            detail = f"none up to degree {fields['excluded_degree']}"
        cells = [self.index, fields["input"], fields["answer"], fields["method"] or "", detail]
        return [_shortened(str(cell)) for cell in cells]

    def _repr_(self) -> str:
        outcome = f"error: {self.error}" if self.error is not None else repr(self.verdict)
        return f"Row {self.index}, {_shortened(describe(self.item))}: {outcome}"

    def _latex_(self) -> str:
        return latex(self.error if self.error is not None else self.verdict)


def _restore_row(
    index: int, item: Any, verdict: Verdict | None, error: str | None, seconds: float
) -> SurveyRow:
    """Pickles call this function by name."""
    record = {"error": error} if verdict is None else verdict_record(verdict)
    return SurveyRow(index, item, {**record, "seconds": seconds})


class Survey(SageObject, Sequence[SurveyRow]):
    r"""
    The rows of a :func:`~sage_foliations.survey`, in the order of the items.

    It is a sequence, and prints as a table.

    EXAMPLES::

        sage: from sage_foliations import survey
        sage: survey(["y' = y^2 - x", "y' = (x"])
        #  input         answer  method ...
        0  y' = y^2 - x  False   ...
        1  y' = (x       error   ...
        2 rows: 0 True, 1 False, 0 Unknown, 1 error
    """

    def __init__(self, question: str, rows: Iterable[SurveyRow]) -> None:
        self._question = question
        self._rows = tuple(rows)

    def __reduce__(self) -> tuple[Any, ...]:
        return Survey, (self._question, self._rows)

    def __len__(self) -> int:
        return len(self._rows)

    def __iter__(self) -> Iterator[SurveyRow]:
        return iter(self._rows)

    def __getitem__(self, index: Any) -> Any:
        rows = self._rows[index]
        return Survey(self._question, rows) if isinstance(index, slice) else rows

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Survey) and self._rows == other._rows

    def __hash__(self) -> int:
        return hash(self._rows)

    def counts(self) -> dict[str, int]:
        r"""
        Return how many rows are ``"True"``, ``"False"``, ``"Unknown"`` and ``"error"``.

        EXAMPLES::

            sage: from sage_foliations import survey
            sage: survey([f"y' = {n}y/x" for n in range(3)]).counts()
            {'False': 0, 'True': 3, 'Unknown': 0, 'error': 0}
        """
        counts = Counter(row._answer() for row in self._rows)
        return {name: counts[name] for name in ("True", "False", "Unknown", "error")}

    def _summary(self) -> str:
        counts = ", ".join(f"{count} {name}" for name, count in self.counts().items())
        return f"{len(self)} row{'s' * (len(self) != 1)}: {counts}"

    def _cells(self, whole: bool) -> list[list[str]]:
        header = ["#", "input", "answer", "method", "detail"]
        if whole or len(self) <= _SHOWN_ROWS:
            return [header, *(row._cells() for row in self._rows)]
        half = _SHOWN_ROWS // 2
        ends = [row._cells() for row in self._rows[:half] + self._rows[-half:]]
        return [header, *ends[:half], ["..."] * len(header), *ends[half:]]

    def table(self) -> Any:
        r"""
        Return a Sage table of all the rows. Printing a long survey shows only its two ends.

        EXAMPLES::

            sage: from sage_foliations import survey
            sage: "y' = 1" in str(survey(["y' = 1"]).table())
            True
        """
        return table(self._cells(whole=True), header_row=True)

    def _repr_(self) -> str:
        return "\n".join([*aligned(self._cells(whole=False)), self._summary()])

    def _latex_(self) -> str:
        lines = [" & ".join(map(latex, cells)) for cells in self._cells(whole=False)]
        return "\\begin{array}{rllll}" + " \\\\\n".join(lines) + "\\end{array}"

    def to_csv(self, path: str | os.PathLike[str]) -> None:
        r"""
        Write the rows as CSV, in UTF-8.

        A cell that starts with ``=``, ``+``, ``-`` or ``@`` gets an apostrophe in front, so that
        a spreadsheet keeps it as text.

        EXAMPLES::

            sage: from sage_foliations import survey
            sage: path = tmp_filename(ext=".csv")
            sage: survey(["-y' = y^2 - x"]).to_csv(path)
            sage: with open(path) as file: print(file.read())
            index,input,answer,method,excluded_degree,witness,error,seconds
            0,'-y' = y^2 - x,False,...,Infinity,,,...
        """
        with open(path, "w", encoding="utf-8", errors="backslashreplace", newline="") as file:
            writer = csv.writer(file)
            writer.writerow(_COLUMNS)
            writer.writerows(map(_as_text, row._fields().values()) for row in self._rows)

    def to_jsonl(self, path: str | os.PathLike[str]) -> None:
        r"""
        Write the rows as JSON Lines: the columns of the CSV, the explanation and the certificate.

        EXAMPLES::

            sage: from sage_foliations import survey, verify_certificate
            sage: import json
            sage: path = tmp_filename(ext=".jsonl")
            sage: survey(["y' = y^2 - x"]).to_jsonl(path)
            sage: with open(path) as file: verify_certificate(json.loads(file.readline())["certificate"])
            True
        """
        with open(path, "w", encoding="utf-8") as file:
            for row in self._rows:
                certificate = json.loads(row._record.get("certificate", "null"))
                proof = {"explanation": row._record.get("explanation"), "certificate": certificate}
                print(json.dumps({**row._fields(), **proof}), file=file)


def aligned(lines: Sequence[Sequence[str]]) -> list[str]:
    """Lines of cells as lines of text, in columns."""
    widths = [max(map(len, column)) for column in zip(*lines)]
    return ["  ".join(map(str.ljust, cells, widths)).rstrip() for cells in lines]

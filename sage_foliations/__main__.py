"""
The command line: ``python -m sage_foliations``.

The exit status is 0 if there is an answer, ``Unknown`` included; 1 if a certificate is rejected, a
row of a file has an error, or a computation fails; 2 for bad input; and 130 after Ctrl-C.
"""

from __future__ import annotations

import argparse
import json
import os
import re
import sys
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from textwrap import fill
from time import monotonic
from typing import Any

from . import __version__
from .algebra.encoding import decode_polynomial, decode_ring
from .algebra.types import Json
from .certificates import verify_certificate
from .errors import CertificateError, InputError, UndecidedError
from .foliation import Foliation
from .runtime import check_time_limit, limited
from .surveys import Survey, SurveyRow, survey
from .surveys.questions import QUESTIONS, build, error_text
from .surveys.reading import decode, read_equations
from .surveys.rows import aligned
from .verdict import Verdict

_CURVE_DEGREE = 2
_LONGEST = 600  # characters of one formula
_EXAMPLES = """examples:
  python -m sage_foliations "y' = (x + y)/(x - y)"
  python -m sage_foliations "x' = x, y' = a*y" --value a=3 --certificate proof.json
  python -m sage_foliations --verify proof.json
  python -m sage_foliations --file equations.csv --time-limit 10 --output answers.csv
"""
#: The options that make sense with an equation, with --file and with --verify.
_OPTIONS = {
    "equation": {"value", "question", "certificate", "curve_degree"},
    "file": {"value", "question", "output", "checkpoint", "workers", "encoding"},
    "verify": set(),
}


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="python -m sage_foliations",
        description="Find first integrals and invariant curves of a differential equation.",
        epilog=_EXAMPLES,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    add = parser.add_argument
    add("equation", nargs="*", help="an equation, a system or a 1-form, in quotes")
    add("--value", action="append", metavar="NAME=NUMBER", help="a parameter; may be repeated")
    add(
        "--question", choices=list(QUESTIONS), help="ask this alone; integrability is of potentials"
    )
    add("--time-limit", type=float, metavar="SECONDS", help="for each equation or certificate")
    add("--curve-degree", type=int, metavar="N", help=f"of the curves (default {_CURVE_DEGREE})")
    add("--certificate", metavar="FILE", help="write the proof of the verdict as JSON")
    add("--verify", metavar="FILE", help="check a certificate, or those of a survey")
    add("--version", action="version", version=__version__)
    add = parser.add_argument_group("many equations").add_argument
    add("--file", help="one equation a line, or CSV with columns P and Q; - is standard input")
    add("--encoding", help="of that file, if it is not recognised")
    add("--output", metavar="FILE", help="write the rows to a .csv or .jsonl file")
    add("--checkpoint", metavar="FILE", help="keep finished rows here, and resume from them")
    add("--workers", type=int, metavar="N", help="how many cores to use (default all)")
    return parser


def _arguments(words: Sequence[str]) -> argparse.Namespace:
    parser = _parser()
    # A space in front keeps argparse from taking "-y'=x" for an option.
    marked = [" " + word if re.match(r"-(?!-|h$|$)", word) else word for word in words]
    arguments = parser.parse_args(marked)
    modes = [mode for mode in _OPTIONS if getattr(arguments, mode) not in (None, [])]
    if len(modes) != 1:
        parser.error("give exactly one of an equation, --file and --verify")
    for option in sorted(set.union(*_OPTIONS.values()) - _OPTIONS[modes[0]]):
        if getattr(arguments, option) is not None:
            mode = "an equation" if arguments.equation else f"--{modes[0]}"
            parser.error(f"--{option.replace('_', '-')} cannot be used with {mode}")
    if arguments.curve_degree is not None and not 1 <= arguments.curve_degree <= 100:
        parser.error("--curve-degree must be from 1 to 100")
    pairs = [pair.partition("=") for given in arguments.value or () for pair in given.split(",")]
    if not all(name.strip() and number.strip() for name, _, number in pairs):
        parser.error("write a value as NAME=NUMBER, for example --value a=1/3")
    arguments.values = {name.strip(): number for name, _, number in pairs}
    return arguments


def _in_options(message: object) -> str:
    """A message of the library, with its keywords spelled as options."""
    text = re.sub(r"values=\{'(\w+)': 2\}", r"--value \1=2", str(message))
    return text.replace("in values", "with --value").replace("time_limit", "--time-limit")


def _complain(message: object) -> None:
    sys.stdout.flush()
    print(_in_options(message), file=sys.stderr)


def _say(label: str, value: object) -> None:
    text = str(value)
    print(f"{label}: {text if len(text) <= _LONGEST else text[:_LONGEST] + ' ...'}", flush=True)


def _say_verdict(verdict: Verdict) -> None:
    _say("Verdict", verdict)
    print(fill(verdict.explain(), 96, initial_indent="  ", subsequent_indent="  "), flush=True)


def _read(path: str) -> bytes:
    return sys.stdin.buffer.read() if path == "-" else Path(path).read_bytes()


def _check_writable(path: str | None, *inputs: str | None) -> None:
    """Fail before the work rather than after it."""
    if path is None:
        return
    target = Path(path).resolve()
    if any(other and Path(other).resolve() == target for other in inputs):
        raise InputError(f"{path} is named twice, and would be overwritten; choose another file")
    if target.is_dir() or not os.access(target if target.exists() else target.parent, os.W_OK):
        raise InputError(f"cannot write {path}; choose a file in a folder that exists")


def _clock(time_limit: float | None) -> Callable[[int], float | None]:
    """A function that shares the time that is left among a number of steps."""
    if time_limit is None:
        return lambda steps: None
    deadline = monotonic() + time_limit
    return lambda steps: max(0.01, (deadline - monotonic()) / steps)


def _curves(foliation: Any, degree: int, time_limit: float | None) -> str:
    try:
        curves = foliation.darboux_polynomials(degree, time_limit=time_limit)
    except UndecidedError as error:
        found = ", ".join(f"{curve} = 0" for curve in error.found) or "none found"
        return f"{found} (the search did not finish)"
    listed = ", ".join(f"{curve} = 0" for curve in curves)
    if curves.pencil() is None:
        return listed or "none"
    return f"every level curve of {curves.pencil()}" + (
        f"; special ones: {listed}" if listed else ""
    )


def _conserved(foliation: Any, time_limit: float | None) -> str:
    def describe_integral() -> str:
        integral = foliation.first_integral(special_functions=True)
        if integral is None:
            return "none found, which does not prove that there is none"
        return f"{integral}  ({integral.kind()})"

    try:
        return limited(describe_integral, time_limit=time_limit)
    except UndecidedError:
        return "none found before the search was stopped"


def _answer(arguments: argparse.Namespace) -> int:
    """One equation: the whole picture, or the verdict on one question."""
    _check_writable(arguments.certificate)
    share = _clock(arguments.time_limit)
    question = arguments.question or "first_integral"
    words = arguments.equation
    text = ("\n" if all("=" in word for word in words) else " ").join(words)
    item = _item(text, question, arguments.values)
    to_read = arguments.time_limit and max(arguments.time_limit, 1)
    subject = limited(lambda: build(item, question), time_limit=to_read)
    print(subject, flush=True)
    if isinstance(subject, Foliation) and subject.removed_factor().degree() > 0:
        _say("Common factor removed", subject.removed_factor())
    verdict = getattr(subject, QUESTIONS[question][1])(time_limit=share(1))
    _say_verdict(verdict)
    if arguments.certificate:
        Path(arguments.certificate).write_text(json.dumps(verdict.certificate()) + "\n")
    if arguments.question is None:
        degree = arguments.curve_degree or _CURVE_DEGREE
        _say(f"Invariant curves up to degree {degree}", _curves(subject, degree, share(2)))
        if verdict.answer is True:
            _say("Conserved quantity", f"{verdict.witness}  (rational)")
        else:
            _say("Conserved quantity", _conserved(subject, share(1)))
    return 0


def _certificates(text: str) -> Iterator[tuple[str, Json]]:
    """The certificate of a file, or those in the lines of an export or a checkpoint."""
    try:
        documents = [("", json.loads(text))]
    except (ValueError, RecursionError):
        documents = []
        for number, line in enumerate(text.split("\n"), 1):
            try:
                documents += [(f"line {number}: ", json.loads(line))] if line.strip() else []
            except (ValueError, RecursionError):
                raise CertificateError(f"line {number} is not JSON") from None
    for place, data in documents:
        if not isinstance(data, dict) or not {"certificate", "error", "question"} & set(data):
            yield place, data
        elif data.get("certificate") is not None:
            yield place, data["certificate"]


def _claim(data: Json) -> str:
    """What a valid certificate says, and of which input."""
    subject = data["input"]
    ring = decode_ring(subject)
    if data["claim"]["question"] == "integrability":
        f, g = (decode_polynomial(ring, subject[key]) for key in ("numerator", "denominator"))
        shown = f"the potential {f / g}"
    else:
        pairs = zip(ring.gens(), (subject["P"], subject["Q"]))
        shown = ", ".join(f"{x}' = {decode_polynomial(ring, f)}" for x, f in pairs)
    shown += f" over {ring.base_ring()}"
    return f"{Verdict(json.dumps(data), '', None, verify_certificate)}, for {shown}"


def _verify(arguments: argparse.Namespace) -> int:
    checked = rejected = 0
    for place, data in _certificates(decode(_read(arguments.verify))[0]):
        checked += 1
        try:
            if not isinstance(data, dict):
                raise CertificateError("a certificate is a JSON object")
            verify_certificate(data, time_limit=arguments.time_limit)
            _say(f"{place}Verified", _claim(data))
        except (CertificateError, UndecidedError) as error:
            rejected += 1
            _complain(f"{place}Not verified: {error}")
    if not checked:
        raise CertificateError("there is no certificate in the file")
    return int(rejected > 0)


def _item(item: str | tuple[str, str], question: str, values: dict[str, str]) -> Any:
    """The keywords of the constructor. Beside x or y, any other name in a table is a parameter."""
    if isinstance(item, str):
        key = "expr" if question == "integrability" else "equation"
        return {key: item, "values": values} if values else item
    in_x_and_y = re.search(r"[xy](?![0-9_₀-₉])", " ".join(item))
    return {"vector_field": item, "values": values, "variables": in_x_and_y and ("x", "y")}


def _survey(arguments: argparse.Namespace) -> int:
    output, question = arguments.output, arguments.question or "first_integral"
    if output is not None and not output.lower().endswith((".csv", ".jsonl")):
        raise InputError("the name after --output must end in .csv or .jsonl")
    _check_writable(output, arguments.file, arguments.checkpoint)
    entries, notes = read_equations(_read(arguments.file), arguments.encoding)
    for note in notes:
        _complain(f"note: {note}")
    items = [_item(entry.item, question, arguments.values) for entry in entries if not entry.error]
    answers = iter(
        survey(
            items,
            question,
            None,
            arguments.time_limit,
            arguments.checkpoint,
            workers=arguments.workers,
        )
    )
    rows = Survey(
        question,
        [
            SurveyRow(
                i, entry.item, {"error": entry.error} if entry.error else next(answers)._record
            )
            for i, entry in enumerate(entries)
        ],
    )
    if output is None:
        header, *cells = rows._cells(whole=True)
        lines = [[str(entry.line), *line[1:]] for entry, line in zip(entries, cells)]
        print("\n".join(aligned([["line", *header[1:]], *lines])))
    else:
        (rows.to_csv if output.lower().endswith(".csv") else rows.to_jsonl)(output)
    print(rows._summary())
    for entry, row in zip(entries, rows):
        if row.error is not None:
            _complain(f"{arguments.file}, line {entry.line}: {row.error}")
    return int(rows.counts()["error"] > 0)


def main(words: Sequence[str] | None = None) -> int:
    """Run the command line, and return its exit status."""
    arguments = _arguments(sys.argv[1:] if words is None else words)
    try:
        arguments.time_limit = check_time_limit(arguments.time_limit)
        if arguments.equation:
            return _answer(arguments)
        return _verify(arguments) if arguments.file is None else _survey(arguments)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    except KeyboardInterrupt:
        _complain("interrupted")
        return 130
    except InputError as error:
        _complain(f"error: {error}")
        return 2
    except OSError as error:
        _complain(f"error: {error.filename or 'system'}: {error.strerror or error}")
        return 2
    except CertificateError as error:
        _complain(f"Not verified: {error}")
        return 1
    except (RuntimeError, MemoryError) as error:
        _complain(f"error: {error_text(error)}")
        return 1


if __name__ == "__main__":
    if hasattr(sys.stdout, "reconfigure"):
        sys.stdout.reconfigure(errors="backslashreplace")
    sys.exit(main())

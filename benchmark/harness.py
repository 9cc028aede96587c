"""What the topics share: case files, measurements, tables, and peers."""

from __future__ import annotations

import json
import os
import resource
import shutil
import subprocess
import sys
import time
from pathlib import Path
from typing import Any, NamedTuple

from sage_foliations.runtime import isolated, limited

_PEERS = Path(os.environ.get("BENCHMARK_PEERS") or Path(__file__).parent / ".peers")


class Options(NamedTuple):
    """The command line, as a topic sees it."""

    paths: tuple[Path, ...] = ()
    long: bool = False  #: whether to add the runs that take minutes
    peers: bool = True  #: whether other packages may be installed and run

    def cases(self, *keys: str) -> list[dict]:
        """Return the rows of the case files that have all these keys, such as ``"P", "Q"``."""
        files = [f for p in self.paths for f in (sorted(p.glob("*.json")) if p.is_dir() else [p])]
        rows = []
        for file in files:
            data = json.loads(file.read_text(encoding="utf-8"))
            for part in data.values() if isinstance(data, dict) else [data]:
                rows += part if isinstance(part, list) else []
        return [row for row in rows if isinstance(row, dict) and all(key in row for key in keys)]


class Measurement(NamedTuple):
    """The cost of one call."""

    value: Any
    cpu: float  #: seconds, with those of the child processes that the call waited for
    wall: float
    megabytes: float | None = None  #: peak resident memory, Sage's own included
    timed_out: bool = False


def _usage():
    return [resource.getrusage(who) for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN)]


def _cpu() -> float:
    return sum(usage.ru_utime + usage.ru_stime for usage in _usage())


def timed(function, repeat: int = 1) -> Measurement:
    """Call ``function`` in this process, and return the cheapest of ``repeat`` runs."""

    def once():
        cpu, wall = _cpu(), time.perf_counter()
        value = function()
        return Measurement(value, _cpu() - cpu, time.perf_counter() - wall)

    return min((once() for _ in range(repeat)), key=lambda run: run.cpu)


def measured(function, time_limit: float | None = None) -> Measurement:
    """
    Call ``function`` in a child, so that it fills no cache here, and add its peak memory.

    Its value must be picklable. After a time-out both times are the limit.
    """

    def work():
        run = timed(function)
        unit = 2**20 if sys.platform == "darwin" else 2**10
        return run._replace(megabytes=max(usage.ru_maxrss for usage in _usage()) / unit)

    if time_limit is None:
        return isolated(work)
    stopped = Measurement(None, time_limit, time_limit, timed_out=True)
    return limited(work, time_limit=time_limit, progress=False, on_timeout=lambda _: stopped)


def _cell(value) -> str:
    if isinstance(value, float):
        return f"{value:.0f}" if abs(value) >= 100 else f"{value:.3g}"
    return "-" if value is None else str(value)


def table(title: str, header, rows) -> None:
    """Print a table in reStructuredText, ready for the manual."""
    lines = [[_cell(value) for value in row] for row in [header, *rows]]
    widths = [max(map(len, column)) for column in zip(*lines)]
    rule = ["=" * width for width in widths]
    print(f"\n{title}\n")
    for line in [rule, lines[0], rule, *lines[1:], rule]:
        print("  ".join(map(str.ljust, line, widths)).rstrip(), flush=True)


def peer(options: Options, *requirements: str) -> Path | None:
    """
    Install pinned packages in a folder of their own, and return it, or ``None`` if that fails.

    Dependencies are not installed, since they could shadow parts of Sage: name those that are
    needed. Put the folder on ``sys.path`` only inside a function given to :func:`measured`.
    """
    if not options.peers:
        return None
    folder = _PEERS / "+".join(requirements).replace("==", "-")
    if not folder.exists():
        staging = folder.with_name(folder.name + ".partial")
        shutil.rmtree(staging, ignore_errors=True)
        pip = [sys.executable, "-m", "pip", "install", "--quiet", "--no-deps"]
        if subprocess.run([*pip, "--target", str(staging), *requirements]).returncode:
            print(f"{requirements[0]} could not be installed, and is left out")
            return None
        staging.rename(folder)
    return folder

"""
Run the benchmarks.

A topic is a module ``benchmark/<topic>.py`` with a function ``run(options)`` that prints its
tables. The first line of its docstring describes it.
"""

import argparse
import os
import platform
import sys
import traceback
from importlib import import_module
from pathlib import Path

from sage.version import version

from benchmark.harness import Options

_FOLDER = Path(__file__).parent


def topics():
    """Return the names of the modules that define ``run``, without importing them."""
    return sorted(
        path.stem
        for path in _FOLDER.glob("[!_]*.py")
        if "\ndef run(" in path.read_text(encoding="utf-8")
    )


def _arguments():
    parser = argparse.ArgumentParser(prog="python -m benchmark", description="Run the benchmarks.")
    parser.add_argument("topics", nargs="*", help=f"any of {', '.join(topics())}; all by default")
    parser.add_argument(
        "--cases",
        type=Path,
        action="append",
        default=[],
        metavar="FILE",
        help="a JSON case file, or a folder of them; may be repeated",
    )
    parser.add_argument("--long", action="store_true", help="add the runs that take minutes")
    parser.add_argument("--no-peers", action="store_true", help="install and run no other package")
    arguments = parser.parse_args()
    for topic in set(arguments.topics) - set(topics()):
        parser.error(f"there is no topic {topic!r}; choose from {', '.join(topics())}")
    for path in arguments.cases:
        if not path.exists():
            parser.error(f"there is no file {path}")
    return arguments


def main():
    arguments = _arguments()
    options = Options(tuple(arguments.cases), arguments.long, not arguments.no_peers)
    print(
        f"Sage {version}, Python {platform.python_version()}, "
        f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores"
    )
    failed = []
    for topic in arguments.topics or topics():
        print(f"\n== {topic} ==", flush=True)
        try:
            import_module(f"benchmark.{topic}").run(options)
        except Exception:
            traceback.print_exc()
            failed.append(topic)
    return f"failed: {', '.join(failed)}" if failed else 0


if __name__ == "__main__":
    sys.exit(main())

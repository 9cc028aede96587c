"""
Run Python with the tools of one extra of setup.py, without changing the user's Sage.

    with_tools.py EXTRA ARGUMENTS   run python ARGUMENTS
    with_tools.py EXTRA             print the requirements of the extra

Missing tools go into an *overlay*: a small virtual environment that sees the packages of this one.
"""

import ast
import hashlib
import os
import re
import site
import subprocess
import sys
import venv
from importlib import metadata
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


def requirements(extra):
    """Return the requirements that setup.py lists for an extra."""
    for statement in ast.parse((ROOT / "setup.py").read_text(encoding="utf-8")).body:
        if isinstance(statement, ast.Assign) and statement.targets[0].id == "EXTRAS":
            return ast.literal_eval(statement.value)[extra]
    raise LookupError("setup.py defines no EXTRAS")


def is_installed(requirement):
    try:
        metadata.version(re.match(r"[\w-]+", requirement)[0])
    except metadata.PackageNotFoundError:
        return False
    return True


def overlay(folder):
    """Create an empty environment that sees the packages of this one, and return its Python."""
    venv.create(folder, clear=True, symlinks=True)
    (packages,) = Path(folder).glob("lib/*/site-packages")
    lines = [f"import site; site.addsitedir({path!r})\n" for path in site.getsitepackages()]
    (packages / "underlying.pth").write_text("".join(lines), encoding="utf-8")
    return Path(folder) / "bin" / "python"


def python_with(extra):
    """Return a Python that has Sage and the tools of an extra."""
    wanted = requirements(extra)
    if all(map(is_installed, wanted)):
        return sys.executable
    key = hashlib.sha256(repr((sys.prefix, sys.version, wanted)).encode()).hexdigest()[:8]
    folder = ROOT / ".venv-tools" / f"{extra}-{key}"
    if not (folder / "installed").exists():
        print(f"Installing {', '.join(wanted)} in {folder}.", file=sys.stderr, flush=True)
        if subprocess.run([overlay(folder), "-m", "pip", "install", "--quiet", *wanted]).returncode:
            sys.exit("That failed. Give the same command again, or install these in your Sage.")
        (folder / "installed").touch()
    return str(folder / "bin" / "python")


def main(extra, *arguments):
    if not arguments:
        print(*requirements(extra))
        return
    python = python_with(extra)
    os.execv(python, [python, *arguments])


if __name__ == "__main__":
    main(*sys.argv[1:])

"""
Install the package as users do, and use it outside the checkout.

    check_install.py wheel | sdist | git ...

Each kind goes into a fresh overlay of this Python, which must have Sage.
"""

import os
import runpy
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
overlay = runpy.run_path(str(ROOT / "scripts" / "with_tools.py"))["overlay"]

USE = """
import sys
import sage_foliations
from sage_foliations import *

assert sage_foliations.__file__.startswith(sys.prefix), sage_foliations.__file__
F = Foliation("x' = x, y' = 3*y")
verdict = F.decide_first_integral()
assert verdict.witness.degree() == 3 and verify_certificate(verdict.certificate())
F.plot().save("portrait.png")
"""


def source(kind, folder):
    """Return what to give to pip."""
    if kind == "git":
        return f"git+{ROOT.as_uri()}"
    # This builds the wheel from the sdist, so a file that the sdist lacks is missed here too.
    subprocess.run([sys.executable, "-m", "build", "-q", "--outdir", folder, ROOT], check=True)
    (archive,) = folder.glob({"wheel": "*.whl", "sdist": "*.tar.gz"}[kind])
    return archive


def check(kind, folder):
    python = overlay(folder / "environment")
    variables = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}

    def run(*arguments):
        options = {"cwd": folder, "env": variables, "stdout": subprocess.PIPE, "text": True}
        return subprocess.run([python, *arguments], check=True, **options).stdout

    run("-m", "pip", "install", source(kind, folder))
    answer = run("-m", "sage_foliations", "x' = x, y' = -7*y")
    assert "x^7" in answer, answer
    run("-c", USE)
    assert (folder / "portrait.png").read_bytes().startswith(b"\x89PNG")
    print(f"{kind}: installed, answered and drew")


if __name__ == "__main__":
    for kind in sys.argv[1:]:
        with tempfile.TemporaryDirectory() as name:
            check(kind, Path(name))

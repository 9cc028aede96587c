"""Importing the package is quick because it leaves the large libraries for when they are needed."""

import subprocess
import sys
from pathlib import Path

NEW_MODULES = """
import sys
import sage.all
before = set(sys.modules)
from sage_foliations import *
print(*(set(sys.modules) - before))
"""


def test_no_large_library_is_loaded():
    root = Path(__file__).parents[2]
    loaded = subprocess.check_output(
        [sys.executable, "-c", NEW_MODULES], cwd=root, text=True
    ).split()
    assert "sage_foliations.foliation" in loaded
    large = {"contourpy", "dask", "matplotlib", "numpy", "scipy", "sympy", "tqdm", "sage.libs.ecl"}
    assert not large.intersection(loaded)

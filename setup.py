"""Packaging. This file never imports Sage, and Sage is not a requirement: see doc/installation.rst."""

import re
from pathlib import Path

from setuptools import find_packages, setup

# A literal, since scripts/with_tools.py reads it too.
EXTRAS = {
    "passagemath": ["passagemath-standard>=10.8,<10.9", "tqdm"],
    "sagemath": ["sagemath-standard"],
    "dask": ["dask[distributed]"],
    "test": ["pytest", "tqdm"],
    "doc": ["sphinx>=7", "myst-nb", "furo"],
    "lint": ["ruff~=0.17.8", "mypy~=2.5.0", "import-linter~=2.18"],
}
DEV = ["build", *(name for extra in ("dask", "test", "doc", "lint") for name in EXTRAS[extra])]


def read(name):
    return (Path(__file__).parent / name).read_text(encoding="utf-8")


setup(
    name="sage_foliations",
    version=re.search(r'__version__ = "(.+)"', read("sage_foliations/__init__.py"))[1],
    description="First integrals, invariant curves, base points and potentials, with proofs",
    long_description=read("README.rst"),
    long_description_content_type="text/x-rst",
    license="GPL-2.0-or-later",
    license_files=["LICENSE"],
    keywords="SageMath foliation differential-equation first-integral Darboux Morales-Ramis",
    classifiers=[
        "Intended Audience :: Science/Research",
        "Programming Language :: Python :: 3",
        "Operating System :: POSIX",
        "Topic :: Scientific/Engineering :: Mathematics",
    ],
    packages=find_packages(include=["sage_foliations", "sage_foliations.*"]),
    package_data={"sage_foliations": ["py.typed"]},
    python_requires=">=3.9",
    install_requires=["tqdm"],
    extras_require={**EXTRAS, "dev": DEV},
)

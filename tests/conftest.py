"""What all tests share."""

import os

import pytest

# Sage's modules can be imported one by one only after sage.all, which the package loads.
import sage_foliations  # noqa: F401


@pytest.fixture(scope="session")
def rounds():
    """Scale the length of a seeded property test: ``rounds(5)`` is 5, or more in ``make soak``."""
    factor = int(os.environ.get("SOAK", "1"))
    return lambda count: count * factor

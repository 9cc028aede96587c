"""Expected values: those of Bostan, Combot and Safey El Din, and those of a separate prototype."""

import json
from pathlib import Path

from sage.all import QQ

CASES = json.loads(Path(__file__).with_suffix(".json").read_text())
INTEGRABLE = [case for case in CASES["potentials"] if case["has_integral"]]


def rationals(texts):
    return None if texts is None else tuple(QQ(text) for text in texts)


def name(case):
    return case["name"]

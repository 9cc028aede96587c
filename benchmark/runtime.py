"""The cost of importing the package, and the cost and the accuracy of a time limit."""

import os
import subprocess
import sys

from sage.all import QQ, PolynomialRing, fork, pari
from sage.rings.ideal import Cyclic

from benchmark.harness import table, timed
from sage_foliations.runtime import limited

_IMPORT = """
from time import process_time
import sage.all
start = process_time()
from sage_foliations import *
print(start, process_time() - start)
"""


def _import_times():
    # An installed package has its bytecode, which the first of the runs must be allowed to write.
    variables = {**os.environ, "PYTHONDONTWRITEBYTECODE": ""}
    output = subprocess.check_output([sys.executable, "-c", _IMPORT], env=variables)
    return [float(seconds) for seconds in output.split()]


def _overrun(work):
    return timed(lambda: limited(work, time_limit=1, on_timeout=str)).wall - 1


def run(options):
    sage, ours = map(min, zip(*(_import_times() for _ in range(3))))
    table(
        "CPU seconds to import, best of 3",
        ["sage.all", "every public name, after it", "ratio"],
        [[sage, ours, ours / sage]],
    )
    calls = {
        "no time limit": lambda: limited(int),
        "a time limit": lambda: limited(int, time_limit=60),
        "Sage's fork": fork(int, timeout=60),
    }
    table(
        "Milliseconds for an empty call, best of 20",
        ["with", "CPU", "wall"],
        [[name, 1000 * m.cpu, 1000 * m.wall] for name in calls for m in [timed(calls[name], 20)]],
    )
    hopeless = {
        "Singular": lambda: Cyclic(PolynomialRing(QQ, 10, "x")).groebner_basis(),
        "PARI": lambda: pari((2**521 - 1) * (2**607 - 1)).factor(),
    }
    table(
        "Seconds by which a limit of 1 s is passed, worst of 3",
        ["inside", "wall"],
        [[name, max(_overrun(work) for _ in range(3))] for name, work in hopeless.items()],
    )

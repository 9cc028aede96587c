"""Rational first integrals: a case file, dense integrals beside a modular rank, and sympy-extras."""

import random
import sys
from collections import Counter
from statistics import median

from sage.all import GF, QQ, SR, PolynomialRing, random_matrix

from benchmark.harness import measured, peer, table, timed
from sage_foliations import Foliation

R = PolynomialRing(QQ, "x, y")
PEER_LIMIT = 5

#: Used when no case file is given.
BUILT_IN = [
    {"id": "focus", "P": "x - y", "Q": "x + y", "integrable": False, "degree": None},
    {"id": "dipole", "P": "2*x*y", "Q": "y^2 - x^2", "integrable": True, "degree": 2},
    {"id": "kamke-1.143", "P": "x^2", "Q": "3 - 2*x^2*y^2", "integrable": True, "degree": 7},
    {"id": "van-der-pol", "P": "y", "Q": "y - x - x^2*y", "integrable": False, "degree": None},
]


def foliation(case):
    return Foliation(vector_field=(case["P"], case["Q"]))


def outcome(case, verdict):
    if verdict.answer not in (True, False):
        return "unknown"
    wrong_answer = case["integrable"] is (not verdict.answer)
    wrong_degree = verdict.answer and case["degree"] not in (None, verdict.witness.degree())
    return "wrong" if wrong_answer or wrong_degree else f"proved {verdict.answer}".lower()


def case_file(cases):
    """Run the default decision on each case, check its certificate, and return the times."""
    times, outcomes = {}, Counter()
    for case in cases:
        run = timed(foliation(case).decide_first_integral)
        run.value.verify()
        times[case["id"]] = run.cpu
        outcomes[outcome(case, run.value)] += 1
        if outcome(case, run.value) in ("wrong", "unknown"):
            print(f"{case['id']}: {run.value}")
    kinds = ["proved true", "proved false", "unknown", "wrong"]
    row = [*(outcomes[kind] for kind in kinds), median(times.values()), max(times.values())]
    table(f"The default decision on {len(cases)} systems", [*kinds, "median s", "worst s"], [row])
    return times


def dense_field(degree, digits):
    rng = random.Random(degree)
    exponents = [(i, j) for i in range(degree + 1) for j in range(degree + 1 - i)]
    f, g = (R({e: rng.randrange(1 - 10**digits, 10**digits) for e in exponents}) for _ in "fg")
    return Foliation(first_integral=f / g)


def dense_integrals(options):
    rank = min(timed(random_matrix(GF(8388593), 861, 1601).rank).cpu for _ in range(3))
    sizes = [(10, 1), (20, 1), (40, 1), (64, 1), (100, 1), (20, 10), (20, 30), (20, 100)]
    rows = []
    for degree, digits in sizes + [(150, 1), (40, 30)] * options.long:
        F = dense_field(degree, digits)
        run = measured(lambda F=F, d=degree: F.rational_first_integral(max(d, 64)).degree())
        assert run.value == degree
        rows.append([degree, digits, run.cpu, run.cpu / rank, run.megabytes])
    title = f"Dense integrals f/g; one rank of an 861 x 1601 matrix takes {rank:.3f} s"
    table(title, ["degree", "digits", "s", "ranks", "peak MB"], rows)


def beside_sympy_extras(options, cases, times):
    folder = peer(options, "sympy-extras==0.0.3")
    if folder is None:
        return
    import sympy

    x, y = sympy.symbols("x y")

    def solve(P, Q):
        sys.path.append(str(folder))
        from sympy_extras.solvers.darboux import darboux_first_integral

        run = timed(lambda: darboux_first_integral(Q, P, x, y))
        # Its integrals are often logarithms of rational ones, so any integral counts.
        return run.cpu if run.value is not None else None

    integrable = [case for case in cases if case["integrable"]]
    sample = integrable if options.long else integrable[::2]
    solved = {}
    for case in sample:
        P, Q = (SR(f)._sympy_() for f in foliation(case).vector_field())
        try:
            seconds = measured(lambda P=P, Q=Q: solve(P, Q), time_limit=PEER_LIMIT + 2).value
        except Exception as error:
            print(f"{case['id']}: sympy-extras raised {type(error).__name__}")
            continue
        if seconds is not None and seconds <= PEER_LIMIT:
            solved[case["id"]] = seconds
    if solved:
        theirs, ours = median(solved.values()), median(times[name] for name in solved)
        table(
            f"Beside sympy-extras, with {PEER_LIMIT} s for each of {len(sample)} integrable systems",
            ["it solves", "its median s", "our median s on those", "ratio"],
            [[len(solved), theirs, ours, theirs / ours]],
        )


def run(options):
    cases = options.cases("P", "Q", "integrable") or BUILT_IN
    foliation(BUILT_IN[2]).decide_first_integral()  # loads numpy and fills Sage's coercion caches
    dense_integrals(options)
    beside_sympy_extras(options, cases, case_file(cases))

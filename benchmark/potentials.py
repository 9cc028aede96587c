"""Homogeneous potentials, beside the timings that Bostan, Combot and Safey El Din print for Maple."""

from itertools import takewhile

from sage.all import QQ

from benchmark.harness import measured, table, timed
from sage_foliations import MoralesRamisTable, UndecidedError, potentials

#: Seconds in the paper, on its own machine. A negative degree means the inverses of polynomials.
PAPER = {3: 0.43, 4: 0.91, 5: 4.33, 6: 2.5, 7: 33.5, 8: None, 9: 106.0}
PAPER |= {-3: 0.36, -4: 0.639, -5: 3.167, -6: 594.0}


def _classification(family, criteria):
    """Return the number of components, and that of the strata that are left."""
    max_steps = 2 * 10**7 if family.degree() == 12 else None
    try:
        return len(family.integrability_conditions(criteria, max_steps=max_steps)), 0
    except UndecidedError as error:
        return len(error.found), len(error.strata)


def _families(options):
    degrees = [*PAPER, 10, *([11, 12] if options.long else [])]
    cases = [
        (
            f"degree {k}",
            potentials.polynomial_family(k) if k > 0 else potentials.inverse_family(k),
            "all",
            PAPER.get(k),
        )
        for k in degrees
    ]
    cases += [
        (f"three bodies, {c}", potentials.CollinearThreeBody(), c, None) for c in ("all", "table")
    ]
    if options.long:
        cases += [
            (f"degree {k}, table", potentials.polynomial_family(k), "table", None) for k in (8, 9)
        ]
    rows = []
    for name, family, criteria, paper in cases:
        run = measured(lambda f=family, c=criteria: _classification(f, c), time_limit=600)
        rows.append([name, *(run.value or (None, None)), run.cpu, run.megabytes, paper])
    header = ["family", "components", "strata left", "CPU s", "MB", "paper, s"]
    table("Integrability conditions", header, rows)


def _printed_solver(E, k, p, c, least=None):
    """The recursion of the paper, with the eigenvalues in increasing order."""
    if p == 1:
        return [(k + 1 / c,)] if c and k + 1 / c in E and k + 1 / c >= least else []
    bound = k + p / c if c > 0 else k
    values = (
        x for x in takewhile(lambda x: x <= bound, E) if x != k and (least is None or x >= least)
    )
    return [(x, *rest) for x in values for rest in _printed_solver(E, k, p - 1, c - 1 / (x - k), x)]


def _solver():
    rows = []
    for k, p, c in [(4, 6, "-1/4"), (3, 5, "-1/3"), (5, 6, "-1/5"), (10, 7, "-7/40")]:
        E, c = MoralesRamisTable(k), QQ(c)
        ours = timed(lambda E=E, p=p, c=c: E.solve(p, c), repeat=2)
        peer = measured(lambda E=E, k=k, p=p, c=c: _printed_solver(E, k, p, c), time_limit=10)
        if not peer.timed_out and peer.value != ours.value:
            raise ArithmeticError(f"the two solvers disagree for {(k, p, c)}")
        ratio = None if peer.timed_out else peer.cpu / ours.cpu
        rows.append(
            [k, p, c, len(ours.value), ours.cpu, None if peer.timed_out else peer.cpu, ratio]
        )
    header = ["k", "p", "c", "solutions", "CPU s", "printed recursion, s", "ratio"]
    table("The relation between the eigenvalues (a dash: not within 10 s)", header, rows)


def _verdicts():
    cases = {
        "Henon-Heiles (False)": lambda: potentials.HenonHeiles(3, -1),
        "Kaup-Kupershmidt (True, degree 4)": lambda: potentials.HenonHeiles(3, 16),
        "Ramani, degree 9 (True, degree 2)": lambda: potentials.Ramani(9),
        "z in degree 7 (Unknown, degree 6)": lambda: potentials.Monomial(7, 1),
    }
    rows = []
    for name, potential in cases.items():
        decision = timed(lambda potential=potential: potential().decide_integrability(), repeat=3)
        rows.append([name, decision.cpu, timed(decision.value.verify, repeat=3).cpu])
    table("One potential", ["potential", "verdict, CPU s", "check, CPU s"], rows)


def run(options):
    _families(options)
    _solver()
    _verdicts()

"""Invariant curves: the tables of Coutinho and Schechter, and the example of Coutinho and Ribeiro."""

from __future__ import annotations

from collections import Counter
from statistics import mean, median

from sage.all import Unknown

from benchmark.harness import measured, table, timed
from sage_foliations import Foliation, UndecidedError, foliations
from sage_foliations.forms.undetermined_coefficients import has_curve


def _singular(F):
    P, Q = F.vector_field()
    return len(P.resultant(Q, P.parent().gen(1)).factor())


def _dense(options):
    rows = []
    for degree in (2, 5, 10, 15, 20, 25, 30, 40, 60) if options.long else (2, 5, 10, 20):
        sample = [foliations.random(degree, seed=seed) for seed in range(3 if degree < 60 else 1)]
        ours = [measured(lambda F=F: F.decide_invariant_curve("resultant").answer) for F in sample]
        peer = measured(lambda F=sample[0]: _singular(F)).cpu if degree <= 40 else None
        cpu = mean(run.cpu for run in ours)
        proved = f"{sum(run.value is False for run in ours)} of {len(ours)}"
        rows.append(
            [degree, proved, cpu, peer, peer and peer / cpu, max(r.megabytes for r in ours)]
        )
    header = ["degree", "proved", "our proof (s)", "Singular (s)", "ratio", "MB"]
    table("Table 1: dense foliations", header, rows)


def _compare(degree, sparsity, count):
    """Count the failures of Algorithm 3.3, by cause, and the answers of the default decision."""
    counts, times = Counter(), []
    for seed in range(count):
        F = foliations.random(degree, sparsity, seed)
        run = timed(F.decide_invariant_curve)
        times.append(run.cpu)
        counts[str(run.value.answer)] += 1
        paper = F.decide_invariant_curve("resultant")
        counts["failed"] += paper.answer is Unknown
        counts["not False"] += paper.answer is not False
        counts["infinity"] += paper.answer is Unknown and "infinity" in paper.explain()
    return counts, [counts["False"], counts["True"], counts["Unknown"], median(times), max(times)]


def _sparse(options):
    ours = ["False", "True", "Unknown", "median (s)", "longest (s)"]
    count, rows = (50 if options.long else 10), []
    for degree in range(2, 8):
        counts, decided = _compare(degree, 0.3, count)
        rows.append([degree, counts["failed"], counts["infinity"], *decided])
    header = ["degree", "3.3 fails", "at infinity", *ours]
    table(f"Table 2: {count} foliations of each degree, with 30% of zeros", header, rows)
    count, rows = (100 if options.long else 10), []
    for percent in (0, 20, 30, 50, 70, 80, 90):
        counts, decided = _compare(3, percent / 100, count)
        rows.append(
            [f"{percent}%", counts["failed"], counts["not False"] - counts["failed"], *decided]
        )
    header = ["zeros", "3.3 fails", "3.3 finds Z", *ours]
    table(f"Table 3: {count} foliations of degree 3 at each sparsity", header, rows)


def _generator(options):
    count, rows = (100 if options.long else 10), []
    for partition in ((3, 4), (2, 2, 3), (3, 4, 6), (6, 7)):
        runs = [
            timed(lambda p=partition, s=seed: foliations.CoutinhoSchechter(p, s))
            for seed in range(count)
        ]
        proved = sum(run.value.decide_invariant_curve().answer is False for run in runs)
        rows.append([", ".join(map(str, partition)), 1000 * mean(run.cpu for run in runs), proved])
    header = ["partition", "mean (ms)", "default says False"]
    table(f"Table 4: {count} examples from Algorithm 5.1", header, rows)


def _complete_lists(options):
    example = foliations.CoutinhoRibeiro
    peer = measured(lambda: [has_curve(example()._form, degree) for degree in (1, 2, 3)])
    rows = [["Gröbner bases over QQ", 3, peer.cpu, peer.megabytes]]
    run = measured(lambda: example().decide_invariant_curve("groebner").answer)
    rows.append(['the proof by "groebner"', 3, run.cpu, run.megabytes])
    for degree in (3, 15, 30, 60) if options.long else (3, 15):
        run = measured(lambda d=degree: len(example().darboux_polynomials(d)))
        rows.append(["darboux_polynomials", degree, run.cpu, run.megabytes])
    table("The example of Coutinho and Ribeiro", ["method", "degree", "seconds", "MB"], rows)


def _complete(F, degree):
    try:
        return F.darboux_polynomials(degree) is not None
    except UndecidedError:
        return False


def _cases(options):
    cases, rows = options.cases("P", "Q", "some_darboux"), []
    for degree in (4, 8) if cases else ():
        fields = [
            Foliation(vector_field=(row["P"], row["Q"]), variables=("x", "y")) for row in cases
        ]
        runs = [timed(lambda F=F, d=degree: _complete(F, d)) for F in fields]
        times = [run.cpu for run in runs]
        rows.append([degree, len(runs), sum(run.value for run in runs), median(times), max(times)])
    if rows:
        header = ["degree", "systems", "proved complete", "median (s)", "longest (s)"]
        table("Complete lists for the case files", header, rows)


def run(options):
    foliations.random(2, 0.5, 0).darboux_polynomials(2)  # load the libraries once, for both sides
    for part in (_dense, _sparse, _generator, _complete_lists, _cases):
        part(options)

"""
Surveys of random sparse fields of degree 2 to 4, with every certificate verified.

There are 200 fields, or 10,000 with ``--long``. ``SURVEY_SIZE`` sets another number.
"""

import os
import random
import subprocess
import time
from collections import Counter
from statistics import median

from sage.all import QQ, Unknown

from benchmark.harness import table, timed
from sage_foliations import Foliation, survey

RING = QQ["x,y"]
TIME_LIMIT = 60
SAMPLE = 1000  #: how many of the fields are also run on one core, and in a plain loop


def field(seed):
    """
    The text of a field whose components have one to four terms, with coefficients up to 3.

    So few terms give many degenerate singular points and resonances, which are the hard cases.
    """
    source, degree = random.Random(seed), 2 + seed % 3
    exponents = [(i, j) for i in range(degree + 1) for j in range(degree + 1 - i)]
    while True:
        P, Q = (
            RING({e: source.choice([-3, -2, -1, 1, 2, 3]) for e in source.sample(exponents, count)})
            for count in (source.randint(1, 4), source.randint(1, 4))
        )
        if P.gcd(Q).degree() == 0 and Foliation(vector_field=(P, Q)).degree() == degree:
            return f"x' = {P}, y' = {Q}"


def resident_megabytes():
    """The resident memory of this process, and that of its largest descendant."""
    listing = subprocess.check_output(["ps", "-A", "-o", "pid=,ppid=,rss="], text=True)
    processes = [tuple(map(int, line.split())) for line in listing.splitlines()]
    sizes = {pid: size / 1024 for pid, _, size in processes}
    family = {os.getpid()}
    while new := {pid for pid, parent, _ in processes if parent in family} - family:
        family |= new
    return sizes[os.getpid()], max(sizes[pid] for pid in family - {os.getpid()})


def watched(texts, memory):
    """Yield the texts, and note the memory after each tenth of them."""
    for index, text in enumerate(texts, 1):
        if index % max(len(texts) // 10, 1) == 0:
            memory.append([index, *resident_megabytes()])
        yield text


def rate(texts, workers):
    start = time.perf_counter()
    survey(texts, workers=workers, verify=True, time_limit=TIME_LIMIT)
    return len(texts) / (time.perf_counter() - start)


def rates(texts):
    one, two = rate(texts, 1), rate(texts, 2)
    plain = timed(lambda: [Foliation(text).decide_first_integral().verify() for text in texts])
    loop = len(texts) / plain.wall
    overhead = timed(lambda: survey([""] * 2000, workers=1)).wall / 2
    table(
        f"Fields a second, on the first {len(texts)}",
        [
            "plain loop",
            "one core",
            "two cores",
            "one core / loop",
            "two / one",
            "ms for an empty item",
        ],
        [[loop, one, two, one / loop, two / one, overhead]],
    )


def outcomes(rows):
    seconds = sorted(row.seconds for row in rows)
    kinds = Counter(
        ("error", "-") if row.error else (str(row.verdict.answer), row.verdict.method)
        for row in rows
    )
    table(
        f"Answers for {len(rows)} fields: median {median(seconds):.3f} s, worst {seconds[-1]:.1f} s",
        ["answer", "method", "fields", "per cent"],
        [[*kind, count, 100 * count / len(rows)] for kind, count in sorted(kinds.items())],
    )
    unknown = [row for row in rows if not row.error and row.verdict.answer is Unknown]
    print(f"\nUnknown: {len(unknown)}, or {100 * len(unknown) / len(rows):.2f} per cent")
    for row in unknown[:20]:
        print(f"  seed {row.index}: {row.item}; none up to degree {row.verdict.excluded_degree}")
    for row in sorted(rows, key=lambda row: -row.seconds)[:5]:
        print(f"Slow: seed {row.index}, {row.seconds:.1f} s: {row.item}")
    for row in rows:
        if row.error:
            print(f"Error: seed {row.index}: {row.item}: {row.error}")


def run(options):
    size = int(os.environ.get("SURVEY_SIZE") or (10_000 if options.long else 200))
    texts = [field(seed) for seed in range(size)]
    memory = []
    rows = survey(watched(texts, memory), verify=True, time_limit=TIME_LIMIT)
    outcomes(rows)
    table("Resident memory", ["fields", "session MB", "largest worker MB"], memory)
    rates(texts[:SAMPLE])
    if rows.counts()["error"]:
        raise RuntimeError("some fields have no verified verdict")

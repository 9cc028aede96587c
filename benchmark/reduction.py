"""The reduction of singularities, and deciding without a bound on the degree."""

import itertools
from statistics import median
from unittest.mock import patch

from sage.all import QQ, matrix, vector

from benchmark.harness import measured, table, timed
from sage_foliations import Foliation, foliations
from sage_foliations.forms.pencil_classes import PencilClasses

GENERAL = matrix(QQ, [[1, 2, -1], [3, 1, 1], [-2, 1, 4]])
BUILT_IN = [
    {"P": "1", "Q": "y^2 - x"},
    {"P": "1", "Q": "-8*x^3*y^3 + 18*x*y^3 - 9*y^2"},
    {"P": "x^2 + 1", "Q": "(y^2 + 1)*(1 - 2*x*y)"},
    {"P": "x - x^2", "Q": "315/2*x^2 + 49/2*x*y + y^2 + 2/3*y"},
    {"P": "2*x", "Q": "3*y"},
]


def nested_loops(reduction, degree):
    """Count the candidates of Algorithm 1 as printed, by trying all multiplicities."""
    points = reduction.dicritical_configuration()
    dicritical = {i for orbit in reduction.dicritical_orbits() for i in points.indices(orbit)}
    excesses = points.proximity_matrix().dense_matrix()
    return sum(
        all(e > 0 if i in dicritical else e == 0 for i, e in enumerate(vector(m) * excesses))
        for m in itertools.product(range(1, degree + 1), repeat=points.cardinality())
        if sum(k * k for k in m) == degree**2
    )


def examples():
    rows = []
    for number in range(1, 7):

        def moved(number=number):
            return foliations.GalindoMonserrat(number).pullback(GENERAL)

        def decide(algorithm):
            return timed(lambda: moved().decide_first_integral(algorithm=algorithm))

        reduced, divisors, cone = (
            timed(lambda: moved().reduction()),
            decide("divisors"),
            decide("cone"),
        )
        points = reduced.value.configuration().cardinality()
        rows.append(
            [number, points, cone.value.witness.degree(), reduced.cpu, divisors.cpu, cone.cpu]
        )
    header = ["example", "points", "degree", "reduction (s)", "divisors (s)", "cone (s)"]
    table("Galindo and Monserrat's examples, in general coordinates", header, rows)


def candidates():
    rows = []
    for number, degree in ((3, 3), (1, 4), (6, 6)):
        reduction = foliations.GalindoMonserrat(number).reduction()
        ours = timed(lambda r=reduction, d=degree: len(list(PencilClasses(r).of_degree(d))), 3)
        loops = measured(lambda r=reduction, d=degree: nested_loops(r, d), 60)
        rows.append(
            [number, degree, ours.value, loops.value, ours.cpu, loops.cpu, loops.cpu / ours.cpu]
        )
    header = ["example", "degree", "classes", "printed", "lattice (s)", "loops (s)", "ratio"]
    table("The candidates of Algorithm 1", header, rows)


def nodes():
    def points(k):
        F = Foliation(f"x' = x + y^2, y' = {k}y + x^2 + x y")
        return F.reduction().configuration().cardinality()

    rows = []
    for k in (50, 150, 1000, 4000):
        ours = measured(lambda k=k: points(k))
        with patch("sage_foliations.forms.reduction.ENGINE_DEPTH", 10**6):
            plain = measured(lambda k=k: points(k)) if k < 1000 else None
        rows.append([k, ours.value, ours.cpu, plain and plain.cpu, plain and plain.cpu / ours.cpu])
    header = ["ratio k", "points", "reduction (s)", "blow-ups alone (s)", "ratio"]
    table("The node x' = x + y^2, y' = ky + x^2 + xy", header, rows)


def decisions(cases):
    seconds, wrong = {}, 0
    for case in cases:
        F = Foliation(vector_field=(case["P"], case["Q"]), variables=("x", "y"))
        result = timed(F.decide_first_integral)
        seconds.setdefault((str(result.value.answer), result.value.method), []).append(result.cpu)
        known = case.get("integrable")
        wrong += known is not None and result.value.answer is (not known)
    rows = [[*key, len(times), median(times), max(times)] for key, times in sorted(seconds.items())]
    header = ["answer", "method", "systems", "median (s)", "longest (s)"]
    table(
        f"The default decision on {len(cases)} systems; {wrong} contradict their file", header, rows
    )


def run(options):
    Foliation("y' = y^2 - x").decide_first_integral()  # loads the modules
    examples()
    candidates()
    nodes()
    decisions(options.cases("P", "Q", "integrable") or BUILT_IN)

"""Trees of base points, beside the package ``linear-series`` and beside Singular's resultant."""

import random
import sys
from itertools import islice

from sage.all import QQ, PolynomialRing

from benchmark.harness import measured, peer, table, timed
from sage_foliations import LinearSeries
from sage_foliations.blowup.germs import FormGerm, explore
from sage_foliations.blowup.points import Point

RING = PolynomialRing(QQ, "x, y, z")
CONICS = ["x^2 + 2*y^2 - 3*z^2 + x*y", "x*z + y^2 - 5*z^2 + y*z"]
CUBICS = ["x^3 + 2*y^3 - 3*z^3 + x*y*z", "x^2*y + y^2*z - 5*z^3 + x*z^2"]


def general_pencil(degree):
    """Return two dense forms with coefficients from -9 to 9."""
    rng = random.Random(degree)
    monomials = (sum(RING.gens()) ** degree).monomials()
    return [sum(rng.randint(-9, 9) * m for m in monomials) for _ in range(2)]


def _ours(forms):
    return int(LinearSeries(forms).basepoint_tree().cardinality())


def _theirs(folder, texts):
    sys.path.insert(0, str(folder))
    from linear_series.class_linear_series import LinearSeries as Series
    from linear_series.class_poly_ring import PolyRing

    return timed(lambda: bool(Series(texts, PolyRing("x,y,z", True)).get_bp_tree())).cpu


def _against_the_package(options):
    folder = peer(options, "linear-series==9")
    rows = []
    for name, texts in [("two conics", CONICS), ("two cubics", CUBICS)][: 1 + options.long]:
        ours = measured(lambda texts=texts: _ours(texts))
        theirs = ratio = None
        if folder:
            run = measured(lambda texts=texts: _theirs(folder, texts), time_limit=200)
            theirs = "over 200 (wall)" if run.timed_out else run.value
            ratio = None if run.timed_out else theirs / ours.cpu
        rows.append([name, ours.value, ours.cpu, theirs, ratio])
    header = ["pencil", "points", "ours (s)", "linear-series 9 (s)", "speed-up"]
    table("Base points, from text to tree", header, rows)


def _against_the_resultant(options):
    rows = []
    for degree in (5, 8, 12, 20, 30)[: 4 + options.long]:
        forms = general_pencil(degree)
        f, g = (form.subs(z=1) for form in forms)
        singular = measured(lambda f=f, g=g: len(f.resultant(g, RING.gen(1)).factor()))
        ours = measured(lambda forms=forms: _ours(forms))
        rows.append(
            [degree, ours.value, ours.cpu, singular.cpu, ours.cpu / singular.cpu, ours.megabytes]
        )
    header = ["degree", "points", "tree (s)", "Singular (s)", "ratio", "peak MB"]
    table("General pencils, beside resultant().factor()", header, rows)


def _round_trips(options):
    cases = [case["series"] for case in options.cases("series")] or [CONICS, CUBICS]
    series = [LinearSeries(forms) for forms in cases]
    trees = timed(lambda: [one.basepoint_tree() for one in series])
    back = timed(lambda: [t.linear_series(s.degree()) for s, t in zip(series, trees.value)])
    points = sum(tree.cardinality() for tree in trees.value)
    header = ["series", "points", "to the trees (s)", "back to the series (s)"]
    table("Small series", header, [[len(series), points, trees.cpu, back.cpu]])


def _resonant_chain(ratio):
    """Blow up a node with general quadratic terms until its eigenvalues are equal."""
    x, y = PolynomialRing(QQ, "x, y").gens()
    node = FormGerm(Point.rational(QQ, (0, 0)), (-ratio * y + x**2 + x * y + y**2, x + y**2))

    def follow(germ):
        free = [child for child in germ.children() if not child.point.is_satellite()]
        return [child for child in free if child.point.slope() is not None]

    last = next(islice(explore([node], follow), ratio - 1, None))
    last.order()  # a germ computes nothing until it is asked
    return int(last.point.slope().height().nbits())


def _chains(options):
    runs = [
        (n, measured(lambda n=n: _resonant_chain(n))) for n in (100, 300, 1000)[: 2 + options.long]
    ]
    rows = [[n, run.value, run.cpu] for n, run in runs]
    table("Chains of free points", ["points", "bits in the last slope", "time (s)"], rows)


def run(options):
    _ours(["x^2 - 2*z^2", "y*z"])  # load the modules, as the peer's are loaded before its timing
    _against_the_package(options)
    _against_the_resultant(options)
    _round_trips(options)
    _chains(options)

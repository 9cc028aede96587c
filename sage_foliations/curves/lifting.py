r"""
The algebraic curve that contains a separatrix, from its reductions modulo primes.

If the separatrix is algebraic, its curve is defined over the field `L` of the branch, and at almost
every prime it reduces to the least polynomial that vanishes on the reduced series. The coefficients
are recovered by Chinese remainders and lattice reduction, in `K` first, since most curves lie there.

A guess counts only once it is invariant and contains the separatrix, both exactly. It is then
absolutely irreducible: its component through the separatrix has a reduction that vanishes on the
series, and so has no smaller degree.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import count, islice

from sage.all import QQ, PolynomialRing, PowerSeriesRing, matrix

from ..algebra.fields import identity
from ..algebra.orbits import Orbit, as_polynomial_in_y, dehomogenize, homogenize
from ..algebra.primes import Prime, primes_of
from ..algebra.reconstruction import Lift
from ..algebra.types import Morphism, Number, Polynomial
from ..blowup.points import Point
from ..errors import UndecidedError
from ..forms.branches import FIRST_PRIME, MAX_BAD_PRIMES, Branch, graph_series, most_terms
from ..forms.compact_leaves import invariant_factors
from ..forms.large_orbits import open_branches
from ..forms.one_form import OneForm
from ..forms.separatrices import KnownCurve
from ..forms.singularity import germ_at
from ..forms.undetermined_coefficients import exponents_up_to
from .curve import InvariantCurve, orbit_of

#: The default budget of primes for one separatrix.
MAX_PRIMES = 1000
#: The primes that are spent on a large orbit before its field is built.
_ORBIT_PRIMES = 10
#: A curve with at most this many coefficients is solved for exactly if it does not lift at once.
_FEW_TERMS = 10


def _exact_relation(branch: Branch, size: int) -> Iterator[list[Number]]:
    """Yield the relation over `L` among the first monomials along the branch, if it is unique."""
    field, terms = branch.point.field(), size + 1
    a, b = germ_at(branch.form, branch.point).jet(terms)
    ring = PowerSeriesRing(field, "t")
    graph = graph_series((a, b), field["t"].zero(), 1, terms)
    x, y = branch.point.push_down(ring.gen().add_bigoh(terms), ring(graph).add_bigoh(terms))
    rows = [(x**i * y**j).padded_list(terms) for i, j in exponents_up_to(size)[:size]]
    kernel = matrix(field, rows).transpose().right_kernel_matrix(basis="computed")
    if kernel.nrows() == 1:
        yield kernel[0].list()


def _primes_for_height(form: OneForm) -> int:
    """Return how many primes it takes to lift numbers of the size of the form's coefficients."""
    rationals = (q for f in (form.P, form.Q) for c in f.coefficients() for q in c.list())
    bits = max(q.height().nbits() for q in rationals)
    return int(bits * (form.field.degree() + 1) // FIRST_PRIME.bit_length())


class _Coefficients:
    """The coefficients of one curve modulo more and more primes, as numbers of `K` and of `L`."""

    def __init__(self, branch: Branch, size: int) -> None:
        self.size, self._branch = size, branch
        self._count, self._due = 0, 1
        # Work in L is dear, so it waits until a curve over K has had its chance.
        self._wait, self._exact = _primes_for_height(branch.form), size <= _FEW_TERMS
        field = branch.point.field()
        self._below = Lift(branch.form.field, size)
        self._above = Lift(field, size) if field is not branch.form.field else None
        # Multiples of the different have small coordinates in a power basis.
        self._scale = 1 if field is QQ else field.polynomial().derivative()(field.gen())

    def guesses(self, prime: Prime, residues: list[int]) -> Iterator[tuple[list[Number], Morphism]]:
        """Take in one more reduction. Now and then, yield small numbers that fit, with their field."""
        branch = self._branch
        self._below.add(branch.prime_below(prime), residues)
        if self._above is not None:
            scale = prime.residue(self._scale)
            self._above.add(prime, [c * scale % prime.p for c in residues])
        self._count += 1
        if self._count < self._due:
            return
        self._due += 1 + self._due // 3
        numbers = self._below.guess()
        if numbers is not None:
            yield numbers, identity(branch.form.field)
        if self._exact and self._count >= self._wait + 3:
            self._exact = False
            for numbers in _exact_relation(branch, self.size):
                yield numbers, branch.point.embedding()
        if self._above is not None and self._count >= self._wait + branch.point.degree() // 2:
            numbers = self._above.guess()
            if numbers is not None:
                yield numbers, branch.point.embedding()


def _affine(form: OneForm, chart: int, numbers: list[Number], degree: int) -> Polynomial:
    """Return the affine equation of a curve whose coefficients are given in a chart."""
    terms = {e: c for e, c in zip(exponents_up_to(degree), numbers) if c}
    top, field = max(map(sum, terms)), numbers[-1].parent()
    lifted = {(*e[:chart], top - sum(e), *e[chart:]): c for e, c in terms.items()}
    homogeneous = PolynomialRing(field, ("X", "Y", "Z"))(lifted)
    return dehomogenize(homogeneous, 2, form.ring.change_ring(field))


def guess_on_orbit(
    form: OneForm, orbit: Orbit, degree: int, known: list[Polynomial]
) -> list[InvariantCurve]:
    """Look for a new curve over `K` through a large simple orbit, without building its field."""
    lifts: dict[int, Lift] = {}
    for prime, branches in islice(open_branches(form, orbit, known), _ORBIT_PRIMES):
        try:
            relations = [branch.curve(degree, most_terms(form, degree)) for branch in branches]
        except ArithmeticError:
            continue
        found = min((r for r in relations if r), key=len, default=None)
        if found is None:
            break
        lift = lifts.setdefault(len(found), Lift(form.field, len(found)))
        lift.add(prime, found)
        numbers = lift.guess()
        f = numbers and _affine(form, orbit.chart, numbers, degree)
        if f and form.cofactor(f) is not None:
            return curves_of(form, f)
    return []


def curve_through(
    branch: Branch, degree: int, max_primes: int = MAX_PRIMES
) -> InvariantCurve | None:
    """
    Return the affine curve of at most this degree that contains a separatrix, or ``None``.

    Both answers are proved. If the budget runs out, ``UndecidedError`` is raised.
    """
    form, most = branch.form, most_terms(branch.form, degree)
    coefficients, least, bad = None, 0, 0
    for prime, modular in islice(branch.reductions(), max_primes):
        try:
            found = coefficients and modular.curve(degree, most, least, coefficients.size)
            found = found or modular.curve(degree, most, least)
        except ArithmeticError:
            bad += 1
            if bad > MAX_BAD_PRIMES:
                break
            continue
        if found is None:
            return None
        if coefficients is None or len(found) > coefficients.size:
            coefficients = _Coefficients(branch, len(found))
        if len(found) < coefficients.size:
            continue
        for numbers, embedding in coefficients.guesses(prime, found):
            f = _affine(form, branch.point.chart, numbers, degree)
            curve = orbit_of(form, f, embedding) if f.degree() > 0 else None
            if curve is not None and KnownCurve(homogenize(curve.polynomial)).contains(branch):
                return curve
            if curve is not None or f.degree() == 0:
                least = most  # the branch only osculates this curve, or all primes so far were bad
    raise UndecidedError(f"a separatrix could not be settled up to degree {degree}")


def _is_absolutely_irreducible(f: Polynomial) -> bool:
    """Look for a prime modulo which ``f`` is irreducible and has a smooth rational point."""
    if min(d for d in f.degrees() if d) == 1:
        return True
    for prime in islice(primes_of(f.base_ring(), 1000, [f]), 3):
        reduced = prime.reduce_polynomial(f)
        if reduced.degree() == f.degree() and [e for _, e in reduced.factor()] == [1]:
            x, y = reduced.parent().gens()
            t = prime.residue_field["t"].gen()
            lines = (t.parent()(reduced(t, k * t + k * k + 1)) for k in range(1, 12))
            if any(order == 1 for line in lines if line for _, order in line.roots()):
                return True
    return False


def leaf_through(form: OneForm, point: Point) -> Branch | None:
    """Return the leaf through a proper point as a branch, or ``None`` if the point is singular."""
    germ = germ_at(form, point)
    return None if germ.order() else Branch(form, germ.children()[0].point, [0])


def _regular_branch(form: OneForm, f: Polynomial) -> Branch:
    """Return the leaf through a regular point of an invariant curve."""
    t = PolynomialRing(form.field, "x").gen()
    nested = as_polynomial_in_y(f)
    for k in count():
        value = (-1) ** k * ((k + 1) // 2)
        if nested.degree() == 0:
            orbits = [Orbit(nested[0].monic(), nested.parent()([-value, 1]))]
        else:
            fibre = t.parent()([c(value) for c in nested])
            factors = (
                sorted((g for g, _ in fibre.factor()), key=lambda g: g.degree()) if fibre else []
            )
            orbits = [Orbit(t - value, nested.parent()(g.monic().list())) for g in factors]
        for leaf in filter(None, (leaf_through(form, Point.proper(orbit)) for orbit in orbits)):
            return leaf
    raise AssertionError("a curve has regular points")


def orbit_of_factor(form: OneForm, f: Polynomial) -> InvariantCurve:
    """Return the orbit of an invariant polynomial that is irreducible over `K`."""
    curve = None
    if not _is_absolutely_irreducible(f):
        curve = curve_through(_regular_branch(form, f), int(f.degree()) // 2)
    curve = curve or orbit_of(form, f, identity(form.field))
    if curve is None:
        raise ValueError("the polynomial is not invariant")
    return curve


def curves_of(form: OneForm, f: Polynomial) -> list[InvariantCurve]:
    r"""
    Return the invariant curves among the factors of a nonzero polynomial over `K`.

    EXAMPLES::

        sage: from sage_foliations.curves import curves_of
        sage: from sage_foliations.forms.one_form import OneForm
        sage: R.<x, y> = QQ[]
        sage: [(c.polynomial, c.degree()) for c in curves_of(OneForm(x - y, x + y), x^3 + x*y^2)]
        [(x^2 + y^2, 1)]
    """
    return [orbit_of_factor(form, factor) for factor in invariant_factors(form, f)]

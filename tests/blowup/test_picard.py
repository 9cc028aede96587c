"""Configurations and their Picard lattices."""

import pickle
import random

import pytest
from sage.all import (
    QQ,
    ZZ,
    Infinity,
    NumberField,
    PolynomialRing,
    QQbar,
    QuadraticField,
    latex,
    matrix,
    polygen,
)
from sage.all import TestSuite as Suite

from sage_foliations import Configuration, InputError
from sage_foliations.algebra.orbits import common_zeros
from sage_foliations.blowup.ambient import AffinePlane
from sage_foliations.blowup.conditions import condition_matrix
from sage_foliations.blowup.points import Point

R = PolynomialRing(QQ, "x, y")
x, y = R.gens()
t = polygen(QQ)
FIELDS = [QQ, QuadraticField(-1, "i"), NumberField(t**3 - 5, "c")]


def tower(field=QQ):
    """Two conjugate points, two conjugate directions at each, and a satellite on each of those."""
    ring = R.change_ring(field)
    root = Point.proper(common_zeros([ring(x**2 - 2), ring(y - x)])[0])
    child = root.child(polygen(root.field()) ** 2 - root.coordinates()[0])
    return Configuration(AffinePlane(ring), [root, child, child.child(None)])


def test_proximity_of_conjugate_points():
    C = tower()
    assert [C.proximate_points(i) for i in (1, 2, 3, 4, 6, 9)] == [
        [],
        [0],
        [0],
        [1],
        [2, 0],
        [5, 1],
    ]
    assert C.satellite_points() == [6, 7, 8, 9]
    for i in range(2, 10):
        (a, b), slopes = C.coordinates(i)
        assert a == b == slopes[0] ** 2
        assert C.coordinates(C.proximate_points(i)[0]) == ((a, b), slopes[:-1])
    assert C.coordinates(9)[1][1] is Infinity
    N = C.picard_lattice()
    strict = matrix([N.strict_exceptional_class(i).vector()[1:] for i in range(10)])
    assert strict.transpose() == C.proximity_matrix()
    assert all(N.strict_exceptional_class(i).genus() == 0 for i in range(10))
    assert C.restrict(C.orbits()[1:2]).cardinality() == 6


@pytest.mark.parametrize("field", FIELDS)
def test_involution_conjugates_the_coordinates(field):
    C = tower(field)
    N = C.picard_lattice()
    sigma = N.involution()
    for i in range(2, 6):
        j = sigma(N.exceptional_class(i)).multiplicities().index(-1)
        assert C.coordinates(j)[1][0] == C.coordinates(i)[1][0].conjugate()
    assert sigma.matrix() ** 2 == 1 and sigma.matrix().trace() == 7
    assert pickle.loads(pickle.dumps(sigma)) == sigma


@pytest.mark.parametrize("field", FIELDS[:2])
def test_a_tangent_line_at_one_of_the_conjugates(field):
    C = tower(field)
    N = C.picard_lattice()
    for i in (2, 5):
        D = N.line_class() - N.exceptional_class(i) - N.exceptional_class(C.proximate_points(i)[0])
        assert not D.is_galois_invariant()
        (line,) = D.sections()
        (a, b), (slope,) = C.coordinates(i)
        p, q, r = (QQbar(c) for c in line.coefficients())
        assert abs(p + q * slope) < 1e-12 and abs(p * a + q * b + r) < 1e-12
        assert N.strict_transform(line) == D


@pytest.mark.parametrize("field", FIELDS[:2])
def test_sections_against_riemann_roch_and_unloading(field, rounds):
    rng = random.Random(2)
    C = tower(field)
    N, K = C.picard_lattice(), C.picard_lattice().canonical_class()
    for _ in range(rounds(6)):
        multiplicities = {p: rng.randint(-1, 2) for p in C.orbits()}
        D = N.divisor(rng.randint(2, 7), multiplicities)
        exponents = C.ambient().exponents((D.degree(),))
        as_given = condition_matrix(C.ambient(), multiplicities, exponents)
        assert D.h0() == D.h0_bound() == len(D.sections()) == len(exponents) - as_given.rank()
        U = D.unloaded()
        assert all(U * N.strict_exceptional_class(i) >= 0 for i in range(10))
        assert D.h0() >= U * (U - K) // 2 + 1
        for section in D.sections()[:2]:
            excess = C.proximity_matrix().solve_right(
                (D - N.strict_transform(section)).vector()[1:]
            )
            assert min(excess) >= 0


def test_all_but_one_of_six_conjugate_points():
    (orbit,) = common_zeros([x**3 + y**2 - 3 + x * y, x**2 + y**2 - 1 + x])
    N = Configuration(AffinePlane(R), [Point.proper(orbit)]).picard_lattice()
    assert N.divisor(2, [1] * 6).h0() == 1
    D = N.divisor(2, [1] * 5 + [0])
    (conic,) = D.sections()
    assert conic.base_ring().degree() == 6 and conic == x**2 + y**2 - 1 + x


def test_a_prime_in_a_denominator_or_a_determinant_does_not_change_h0():
    p = ZZ(2**22).next_prime()
    for third in [(2, 2 + p), (2, 1 / p)]:
        points = [Point.rational(QQ, c) for c in [(0, 0), (1, 1), third]]
        assert Configuration(AffinePlane(R), points).picard_lattice().divisor(1, [1] * 3).h0() == 0


def test_the_lattice_is_a_parent():
    C = tower()
    N = C.picard_lattice()
    Suite(N).run(raise_on_failure=True)
    assert pickle.loads(pickle.dumps(C)).picard_lattice() is N
    K = N.canonical_class()
    assert K * K == K.vector() * N.gram_matrix() * K.vector() == 9 - 10
    assert 2 * K == K * 2 == K + K == sum([K, K]) and K.h0() == 0 and N.zero().h0() == 1
    assert latex(N.gens()[0] - 2 * N.gens()[10]) == "L - 2 E_{10}"
    with pytest.raises(InputError, match="10 points"):
        N.divisor(1, [1, 1, 1])
    with pytest.raises(InputError, match="numbered from 0"):
        N.exceptional_class(10)
    with pytest.raises(TypeError, match="different surfaces"):
        K * C.restrict([]).picard_lattice().line_class()

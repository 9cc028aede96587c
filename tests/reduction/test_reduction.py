"""Seidenberg's reduction, against the paper, against identities, and against base points."""

import random

import pytest
from fields import R, random_foliation, random_polynomial
from galindo_monserrat import COUNTS, example
from sage.all import QQ, Graphics, QuadraticField, dumps, latex, loads

from sage_foliations import Foliation, InputError, LinearSeries, UndecidedError
from sage_foliations.algebra.fields import trace
from sage_foliations.algebra.orbits import homogenize
from sage_foliations.forms import reduction as reduction_module

x, y = R.gens()


def counts(reduction):
    return (
        reduction.configuration().cardinality(),
        reduction.dicritical_configuration().cardinality(),
        len(reduction.dicritical_divisors()),
    )


@pytest.mark.parametrize("moved", [False, True])
@pytest.mark.parametrize("key", COUNTS)
def test_the_papers_examples(key, moved):
    assert counts(example(*key, moved).reduction()) == COUNTS[key]


def test_proximities_of_example_4():
    reduction = example(4).reduction()
    satellites = reduction.configuration().satellite_points()
    assert len(satellites) == 3
    assert len(reduction.dicritical_configuration().satellite_points()) == 1
    assert len(reduction.invariant_divisors()) == 22


def test_baum_bott_indices_sum_to_the_square_of_the_normal_class(rounds):
    rng, checked = random.Random(4), 0
    while checked < rounds(25):
        reduction = random_foliation(rng, rng.choice([2, 3]), sparsity=0.7).reduction()
        points = reduction.singularities()
        assert all(p.is_reduced() for p in points)
        if any(p.is_saddle_node() for p in points) or not reduction.configuration().cardinality():
            continue
        indices = ((p.linear_part(), p.point.embedding()) for p in points)
        total = sum(trace(m.trace() ** 2 / m.determinant(), embedding) for m, embedding in indices)
        assert total == reduction.normal_class() ** 2
        checked += 1


def test_dicritical_points_of_a_pencil_are_its_base_points(rounds):
    rng, checked = random.Random(5), 0
    while checked < rounds(8):
        f, g = (random_polynomial(rng, rng.choice([2, 3]), sparsity=0.6) for _ in "fg")
        if min(f.degree(), g.degree()) < 1 or f.gcd(g).degree() > 0:
            continue
        degree = max(f.degree(), g.degree())
        tree = LinearSeries([homogenize(f, degree), homogenize(g, degree)]).basepoint_tree()
        expected = tree.configuration()
        found = Foliation(first_integral=f / g).reduction().dicritical_configuration()
        assert found.cardinality() == expected.cardinality()
        positions = [found.coordinates(i) for i in range(found.cardinality())]
        assert all(expected.coordinates(i) in positions for i in range(found.cardinality()))
        checked += 1


def test_over_a_number_field():
    i = QuadraticField(-1, "i").gen()
    u, v = R.change_ring(i.parent()).gens()
    moved = Foliation(first_integral=(u + i * v) ** 2 / (v - i) ** 3)
    assert counts(moved.reduction()) == counts(Foliation(first_integral=x**2 / y**3).reduction())


@pytest.mark.parametrize(
    ("field", "dicritical"),
    [
        ((x, 1000 * y), 2000),
        ((999 * x, 1000 * y), 2000),
        ((x + y**2, 1000 * y + x**2), 1000),  # a symmetry of order 3 rules out the resonant term
        ((x + y**2, 1001 * y + x**2), 0),
    ],
)
def test_long_chains(field, dicritical):
    reduction = Foliation(vector_field=field).reduction(time_limit=60)
    assert reduction.configuration().cardinality() >= 1000
    assert reduction.dicritical_configuration().cardinality() == dicritical
    assert counts(loads(dumps(reduction))) == counts(reduction)


@pytest.mark.parametrize(
    "field",
    [
        (x + y**2, 19 * y + x**2),
        (x + y**2, 20 * y + x**2),
        (3 * x + y**2, 61 * y + x**2 + x * y),
        (29 * x + y**2, 30 * y + x**2),
        (x, 20 * y + x**20),
        (x + x**2, 20 * y + y**2),
    ],
)
def test_euclids_algorithm_agrees_with_the_blow_ups(field, monkeypatch):
    def description():
        reduction = Foliation(vector_field=field).reduction()
        points = [(p.depth, p.direction()) for p in reduction.configuration().orbits()]
        remaining = [(p.point.direction(), p.exponents()) for p in reduction.singularities()]
        return points, remaining, reduction.normal_class().vector()

    quick = description()
    monkeypatch.setattr(reduction_module, "ENGINE_DEPTH", 10**6)
    assert description() == quick


def test_deferred_points_equal_their_pickles():
    def points():
        return Foliation(vector_field=(2 * x + y**2, 41 * y + x**2)).reduction().configuration()

    copy = loads(dumps(points()))
    assert points() == points() == copy
    assert hash(points()) == hash(copy)


def test_a_large_general_orbit_needs_no_field():
    rng = random.Random(6)
    F = Foliation(vector_field=(random_polynomial(rng, 9), random_polynomial(rng, 9)))
    largest = max(F.reduction().singularities(), key=lambda p: p.degree())
    assert largest.degree() == 81
    assert "_point" not in vars(largest.point.orbit())


def test_budget_and_bad_input():
    with pytest.raises(UndecidedError, match="max_points"):
        Foliation(vector_field=(x, 10**12 * y)).reduction()
    with pytest.raises(UndecidedError, match="more than 5 "):
        example(1).reduction(5)
    with pytest.raises(InputError, match="max_points"):
        example(1).reduction(0)


def test_objects_print_plot_and_pickle():
    reduction = example(6).reduction()
    copy = loads(dumps(reduction))
    assert copy == reduction
    assert hash(copy) == hash(reduction)
    assert copy.dicritical_divisors() == reduction.dicritical_divisors()
    assert copy.singularities() == reduction.singularities()
    assert [p.exponents() for p in copy.singularities()] == [
        p.exponents() for p in reduction.singularities()
    ]
    assert all(e in QQ and e < 0 for p in copy.singularities() for e in p.exponents())
    assert all(repr(p) and latex(p) for p in [copy, *copy.singularities()])
    assert isinstance(reduction.plot(), Graphics)

"""The cone of curves, P-sufficiency and the enumeration of isotropic classes."""

import itertools
import random

import pytest
from fields import random_foliation
from galindo_monserrat import example
from sage.all import QQ, ZZ, Cone, I, diagonal_matrix, matrix, powerset, vector

from sage_foliations import BasepointTree, Foliation, InputError, UndecidedError
from sage_foliations.blowup.ellipsoid import IsotropicVectors

GENERAL = [(0, 0), (1, 0), (0, 1), (2, 3), (5, -1), (-3, 7), (11, 4), (-6, -13), (17, 29)]


def plane(points, **options):
    return BasepointTree(dict.fromkeys(points, 1), **options).configuration()


@pytest.mark.parametrize(("count", "rays"), [(1, 2), (2, 3), (3, 6), (4, 10), (5, 16), (6, 27)])
def test_lines_on_del_pezzo_surfaces(count, rays):
    assert plane(GENERAL[:count]).cone_of_curves().nrays() == rays


def test_conjugate_points_and_the_quadric():
    assert plane([(1, I), (1, -I), (0, 0), (2, 5)]).cone_of_curves().nrays() == 10
    assert plane([(0, 0), (1, 1)], ambient="P1xP1").cone_of_curves().nrays() == 6
    with pytest.raises(InputError, match="plane"):
        plane([(0, 0)], ambient="P1xP1").is_p_sufficient()


def test_no_point():
    empty = Foliation("x' = x, y' = sqrt(2) y").reduction().configuration()
    assert empty.is_p_sufficient()
    assert [list(ray) for ray in empty.cone_of_curves().rays()] == [[1]]


def test_cone_of_example_5():
    cone = example(5, "5/9").reduction().dicritical_configuration().cone_of_curves()
    assert (cone.nrays(), cone.dual().nrays()) == (5, 5)


def test_the_paper_misses_a_conic_in_example_5():
    """Its cone of two lines has the 27 dual rays that it counts, but one is a curve of square -1."""
    points = example(5, "-861/100").reduction().dicritical_configuration()
    assert points.is_p_sufficient()
    rays = [points.picard_lattice()(ray) for ray in points.cone_of_curves().rays()]
    *printed, conic = sorted(rays, key=lambda D: D.degree())
    assert [D.degree() for D in printed] == [0] * 14 + [1, 1]
    assert Cone([D.vector() for D in printed]).dual().nrays() == 27
    assert (conic.degree(), conic**2, min(conic * D for D in printed)) == (2, -1, 0)


def test_nine_general_points_exhaust_the_budget():
    with pytest.raises(UndecidedError, match="polyhedral") as caught:
        plane(GENERAL).cone_of_curves(20_000)
    assert {D**2 for D in caught.value.found} == {-1}
    with pytest.raises(TypeError, match="max_steps"):
        plane(GENERAL).cone_of_curves("many")


def is_strictly_copositive(G):
    """Kaplan's criterion, in the form of Cottle, Habetler and Lemke on all principal minors."""
    for rows in map(list, powerset(range(G.nrows()))):
        minor = G[rows, rows]
        if rows and minor.determinant() <= 0 and min(minor.adjugate().list()) > 0:
            return False
    return True


def test_p_sufficiency_agrees_with_the_papers_matrix(rounds):
    rng, seen = random.Random(7), []
    while len(seen) < rounds(3) or len(set(seen)) < 2:
        points = random_foliation(rng, 3, sparsity=0.8).reduction().configuration()
        if points.cardinality() not in (9, 10):
            continue
        clusters = points.proximity_matrix().dense_matrix().inverse().change_ring(ZZ)
        sums = clusters * vector([1] * points.cardinality())
        G = 9 * clusters * clusters.transpose() - sums.outer_product(sums)
        seen.append(points.is_p_sufficient())
        assert seen[-1] == is_strictly_copositive(G)


def test_p_sufficiency_of_the_examples():
    verdicts = [
        example(k).reduction().dicritical_configuration().is_p_sufficient() for k in (3, 4, 6)
    ]
    assert verdicts == [False, False, True]


def test_isotropic_vectors_against_nested_loops(rounds):
    rng, found = random.Random(8), 0
    for _ in range(rounds(12)):
        gram = diagonal_matrix([1, -1, -1, -rng.randint(1, 2), -rng.randint(1, 3)])
        equations = matrix(QQ, rng.randint(0, 3), 5, lambda i, j: rng.randint(-2, 2))
        listing = IsotropicVectors(gram, equations.change_ring(ZZ).right_kernel_matrix())
        for d in (1, 2):
            box = (vector([d, *m]) for m in itertools.product(range(-d, d + 1), repeat=4))
            expected = [v for v in box if v * gram * v == 0 and not equations * v]
            assert sorted(listing.of_degree(d)) == sorted(expected)
            found += len(expected)
    assert found

import random

import pytest
from fields import R, random_foliation, random_projective_map
from sage.all import (
    QQ,
    Infinity,
    NumberField,
    PolynomialRing,
    QuadraticField,
    dumps,
    loads,
    polygen,
)

from sage_foliations import Foliation

x, y = R.gens()
t = polygen(QQ)


@pytest.mark.parametrize(
    "field, count", [(QQ, 40), (QuadraticField(-1, "i"), 8), (NumberField(2 * t**3 - 3, "c"), 4)]
)
def test_formulas_of_darboux_and_of_baum_and_bott(field, count, rounds):
    rng = random.Random(3)
    ring = PolynomialRing(field, "x, y")
    for k in range(rounds(count)):
        F = random_foliation(rng, rng.randint(1, 4 if field is QQ else 2), ring, sparsity=0.7)
        F = F.pullback(random_projective_map(rng)) if k % 3 == 0 else F
        n, points = F.degree(), F.singular_points()
        assert sum(p.degree() * p.milnor_number() for p in points) == n * n + n + 1
        assert sum(p.baum_bott(conjugates=True) for p in points) == (n + 2) ** 2
        for p in points:
            assert not any(
                f.change_ring(p.embedding())(*p.coordinates()) for f in F.projective_form()
            )


def test_jouanolou_exponents():
    # The eigenvalues are -d - 2 +- i d sqrt(3) at every point, so tr^2/det = (d + 2)^2/(d^2 + d + 1).
    for point in Foliation(vector_field=(y**3 - x**4, 1 - x**3 * y)).singular_points():
        first, second = point.exponents()
        assert first * second == 1 and first + second + 2 == QQ(25) / 13 == point.baum_bott()
        assert point.is_reduced()


@pytest.mark.parametrize(
    "field, milnor, exponents, reduced, baum_bott",
    [
        ((x, y), 1, (1, 1), False, 4),
        ((x, -2 * y), 1, (-2, QQ(-1) / 2), True, QQ(-1) / 2),
        # The saddle-node x^(k+1), y(1 + a x^k) has the index 2k + 2 + a.
        ((x**3, y * (1 + 7 * x**2)), 3, (0, Infinity), True, 13),
        ((2 * y, 3 * x**2), 2, (), False, 0),
    ],
)
def test_normal_forms(field, milnor, exponents, reduced, baum_bott):
    origin = next(
        p for p in Foliation(vector_field=field).singular_points() if p.coordinates() == (0, 0, 1)
    )
    assert (origin.milnor_number(), origin.exponents()) == (milnor, exponents)
    assert (origin.is_reduced(), origin.baum_bott()) == (reduced, baum_bott)
    assert loads(dumps(origin)) == origin


def test_a_large_orbit_is_counted_without_its_field():
    F = random_foliation(random.Random(4), 12, sparsity=0)
    points = F.singular_points()
    assert sum(p.degree() * p.milnor_number() for p in points) == 157
    assert points[0].is_reduced() and "_point" not in vars(points[0]._orbit)


@pytest.mark.parametrize("degree", [2, 5])
def test_exponents_solve_the_equation_of_the_linear_part(degree):
    for point in random_foliation(random.Random(7), degree, sparsity=0).singular_points():
        first, second = point.exponents()
        linear = point.linear_part()
        assert first * second == 1
        assert (first + second + 2) * linear.det() == linear.trace() ** 2

import random

import pytest
from sage.all import QQ, NumberField, PolynomialRing, QuadraticField, polygen

from sage_foliations.algebra.fields import embed, extend, norm, trace
from sage_foliations.algebra.orbits import common_zeros
from sage_foliations.algebra.primes import primes_of
from sage_foliations.errors import InputError

t = polygen(QQ)
FIELDS = [QQ, QuadraticField(5, "s"), NumberField(3 * t**3 - t / 2 + 1, "b")]


def sparse(ring, degree, rng):
    x, y = ring.gens()
    a = ring.base_ring().gen()
    return sum(
        rng.choice([0, 0, 0, 1, -1, QQ(1) / 2, a]) * x**i * y**j
        for i in range(degree + 1)
        for j in range(degree + 1 - i)
    )


@pytest.mark.parametrize("field", FIELDS)
@pytest.mark.parametrize("count", [2, 3])
def test_zeros_agree_with_singular(field, count):
    rng = random.Random(count)
    ring = PolynomialRing(field, "u, v")
    for _ in range(25 if field is QQ else 8):
        f, g, h = (
            sparse(ring, rng.choice([1, 2, 3 if field is QQ or count == 2 else 1]), rng)
            for _ in range(3)
        )
        polynomials = [f, g] if count == 2 else [f * g, g * h, f * h]
        ideal = ring.ideal(polynomials)
        if ideal.dimension() > 0:
            with pytest.raises(InputError):
                common_zeros(polynomials)
            continue
        orbits = common_zeros(polynomials)
        if ideal.dimension() < 0:
            assert orbits == []
            continue
        if field is QQ:
            assert sum(o.degree() for o in orbits) == ideal.radical().vector_space_dimension()
        if all(o.multiplicity for o in orbits):
            assert (
                sum(o.degree() * o.multiplicity for o in orbits) == ideal.vector_space_dimension()
            )
        for orbit in orbits:
            assert orbit.field().degree() == orbit.degree() * field.degree()
            for p in polynomials:
                assert orbit.evaluate(p) == 0 == orbit.localize(p).constant_coefficient()


@pytest.mark.parametrize("field", FIELDS)
def test_norm_and_trace_of_a_root_give_its_polynomial(field):
    z = polygen(field)
    polynomial = z**3 + 7 * z**2 / 3 - field.gen() * z + 11
    larger, embedding, root = extend(field, polynomial)
    assert embed(polynomial, embedding)(root) == 0
    assert trace(root, embedding) == -QQ(7) / 3
    ring = PolynomialRing(field, "x, y")
    x = PolynomialRing(larger, "x, y").gen()
    assert norm(x - root, embedding, ring) == polynomial(ring.gen())


def test_points_modulo_a_prime_are_zeros():
    x, y = PolynomialRing(QQ, "x, y").gens()
    f, g = x**3 + y**2 - 3, x * y + y**3 - 2 * x + 1
    primes = primes_of(QQ, 50)
    points = [
        (prime, point)
        for prime in (next(primes) for _ in range(10))
        for orbit in common_zeros([f, g])
        for point in orbit.points_modulo(prime)
    ]
    assert points
    assert all(prime.reduce_polynomial(h)(*point) == 0 for prime, point in points for h in (f, g))

"""Seeded random polynomials and foliations, shared by the tests."""

from sage.all import QQ, PolynomialRing, matrix

from sage_foliations import Foliation

R = PolynomialRing(QQ, "x, y")


def random_polynomial(rng, degree, ring=R, height=9, sparsity=0):
    x, y = ring.gens()
    powers = ring.base_ring().gen().powers(ring.base_ring().degree())
    terms = (
        sum(rng.randint(-height, height) * a for a in powers) * x**i * y**j
        for i in range(degree + 1)
        for j in range(degree + 1 - i)
        if rng.random() >= sparsity
    )
    return sum(terms, ring.zero())


def random_foliation(rng, degree, ring=R, height=3, sparsity=0.6):
    while True:
        P, Q = (random_polynomial(rng, degree, ring, height, sparsity) for _ in "PQ")
        if P or Q:
            return Foliation(vector_field=(P, Q))


def random_projective_map(rng, height=2):
    while True:
        M = matrix(QQ, 3, [rng.randint(-height, height) for _ in range(9)])
        if M.is_invertible():
            return M

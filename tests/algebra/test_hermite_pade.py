import random

import pytest
from sage.all import GF, matrix

from sage_foliations.algebra.hermite_pade import least_annihilator, monomial_count


def has_kernel(y, degree, terms):
    t = y.parent().gen()
    rows = [
        (t**i * y.powers(j + 1)[j]).truncate(terms).padded_list(terms)
        for j in range(degree + 1)
        for i in range(degree + 1 - j)
    ]
    return matrix(rows).rank() < len(rows)


@pytest.mark.parametrize("p", [3, 101, 2097143])
def test_least_degree_agrees_with_the_rank_of_the_dense_matrix(p, rounds):
    rng = random.Random(p)
    ring = GF(p)["t"]
    t = ring.gen()
    for _ in range(rounds(25)):
        degree = rng.randint(1, 12)
        terms = max(1, monomial_count(degree) + rng.randint(-20, 5))
        density = rng.choice([1, 1, 0.3, 0.03])
        y = ring([rng.randrange(p) * (rng.random() < density) for _ in range(terms)])
        if rng.random() < 0.3:
            y = (y.truncate(4) * (1 + t * y.truncate(6)).inverse_series_trunc(terms)).truncate(
                terms
            )
        f = least_annihilator(y, degree, terms)
        if f is None:
            assert not has_kernel(y, degree, terms)
            continue
        value = sum(ring(column) * y.powers(j + 1)[j] for j, column in enumerate(f.T.tolist()))
        assert value.truncate(terms) == 0
        assert max(i + j for i, j in zip(*f.nonzero())) == len(f) - 1 <= degree
        assert len(f) == 1 or not has_kernel(y, len(f) - 2, terms)

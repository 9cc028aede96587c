"""Properties that tie the methods together. ``make soak`` runs them on many more inputs."""

import random

import pytest
from fields import R, random_foliation, random_polynomial, random_projective_map
from sage.all import QuadraticField, prod

from sage_foliations import Foliation, Foliations

x, y = R.gens()


def variants(F, rng):
    """The foliation, a projective image, and the same over a larger field."""
    field = QuadraticField(rng.choice([-3, -1, 2, 5]), "s")
    return F, F.pullback(random_projective_map(rng, 1)), Foliations(field)(F)


def assert_consistent(verdicts):
    """All certificates hold, and no verdict denies what another has found."""
    assert all(verdict.verify() for verdict in verdicts)
    assert len({v.answer for v in verdicts if isinstance(v.answer, bool)}) <= 1


@pytest.mark.parametrize("degree, count", [(2, 12), (3, 5)])
def test_first_integrals_survive_projective_maps_and_field_extensions(degree, count, rounds):
    rng = random.Random(degree)
    for _ in range(rounds(count)):
        F = random_foliation(rng, degree, sparsity=0.7)
        verdicts = [G.decide_first_integral() for G in variants(F, rng)]
        verdicts.append(F.decide_first_integral(12, algorithm="series"))
        assert_consistent(verdicts)
        degrees = {v.witness.degree() for v in verdicts if v.answer is True}
        assert len(degrees) <= 1, F
        assert all(v.excluded_degree < d for v in verdicts for d in degrees), F


def test_invariant_curves_survive_projective_maps_and_field_extensions(rounds):
    rng = random.Random(4)
    for _ in range(rounds(5)):
        F = random_foliation(rng, 2, sparsity=0.5)
        # With a radial part of top degree, the line at infinity is not invariant.
        h = random_polynomial(rng, 2, height=2, sparsity=0.4)
        P, Q = F.vector_field()
        if P + x * h or Q + y * h:
            F = Foliation(vector_field=(P + x * h, Q + y * h))
            assert_consistent([G.decide_invariant_curve() for G in variants(F, rng)])


def test_a_planted_product_is_never_denied(rounds):
    rng = random.Random(5)
    for _ in range(rounds(6)):
        curves = [random_polynomial(rng, d, height=2, sparsity=0.3) for d in (1, 1, 2)]
        H = prod(
            R.fraction_field()(f) ** rng.choice([-7, -3, -2, -1, 1, 2, 5])
            for f in [x + 3, *curves]
            if f
        )
        for G in variants(Foliation(first_integral=H), rng):
            verdict = G.decide_first_integral()
            assert verdict.answer is True and verdict.verify(), H
            assert (
                max(H.numerator().degree(), H.denominator().degree()) % verdict.witness.degree()
                == 0
            )
            assert G.decide_invariant_curve().answer is True

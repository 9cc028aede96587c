"""The proofs that there is no invariant curve, the papers' examples, and the catalogue."""

from random import Random

import pytest
from fields import R, random_foliation, random_projective_map
from sage.all import QQ, RDF, QuadraticField, Unknown, current_randstate, set_random_seed

from sage_foliations import Foliation, InputError, foliations
from sage_foliations.algebra.primes import Prime
from sage_foliations.curves import decision
from sage_foliations.forms.abscissas import factor_degrees, singular_count
from sage_foliations.forms.exponent_polynomials import (
    exponent_obstacle,
    exponent_polynomial,
    index_polynomial,
    rational_exponents,
)
from sage_foliations.forms.index_sums import _all_indices, baum_bott, degree_bound, indices
from sage_foliations.forms.separatrices import Separatrices

x, y = R.gens()


@pytest.mark.parametrize("degree", [2, 3, 4, 5])
def test_jouanolou(degree):
    verdict = foliations.Jouanolou(degree).decide_invariant_curve()
    assert verdict.answer is False and verdict.verify()


def test_jouanolou_of_degree_one_has_three_lines():
    F = foliations.Jouanolou(1)
    assert sum(f.degree() for f in F.darboux_polynomials(3)) == 3
    assert all(F.decide_invariant_curve(a).answer is True for a in ("auto", "groebner"))
    assert all("degree" in F.decide_invariant_curve(a).explain() for a in ("resultant", "indices"))


def test_the_exponents_of_coutinho_and_ribeiro():
    e0 = exponent_polynomial(index_polynomial(foliations.CoutinhoRibeiro(2, 3)._form, 2))
    half = [757707876887, -1515415753774, -1582513020691, -6026827836972, 11777436443567]
    half += [29426173550670, 5040018620749]
    assert (e0 * half[0]).list() == [*half, -81748114201576, *half[::-1]]
    assert abs(min(s for s in e0.roots(RDF, False) if s > 0) - 0.7386877578) < 1e-9


def test_the_family_of_coutinho_and_ribeiro(rounds):
    pairs = [(a, b) for a in range(1, 11) for b in range(1, 11) if a != b]
    family = {pair: foliations.CoutinhoRibeiro(*pair) for pair in pairs}
    exponents = {
        pair: rational_exponents(index_polynomial(F._form, 2)) for pair, F in family.items()
    }
    assert {pair: s for pair, s in exponents.items() if s} == {(9, 4): [-1]}
    assert all(
        F.decide_invariant_curve().answer is False
        for F in [*family.values()][:: max(9 // rounds(1), 1)]
    )
    for pair in [(2, 3), (9, 4), *pairs[: rounds(1)]]:
        assert family[pair].decide_invariant_curve("groebner").answer is False


@pytest.mark.parametrize("point", [(0, 1, 0), (1, 0, 0), (2, 1, 0)])
def test_a_rational_exponent_is_seen_at_every_point_at_infinity(point):
    # The node at the origin is the only point with a rational exponent. Move it to infinity.
    F = Foliation(vector_field=(x + x**2 + 3 * y**2 + x**2 * y, 7 * y + 5 * x**2 + x * y**2))
    assert (
        exponent_obstacle(F._form)
        == "an affine singular point has the positive rational exponent 7"
    )
    rows = [(point[1], -point[0], 0), (0, 0, 1), (point[0], point[1], 0)]
    moved = F.pullback(rows)
    assert exponent_obstacle(moved._form).endswith(
        "at infinity has the positive rational exponent 7"
    )
    verdict = moved.decide_invariant_curve("groebner", affine=True)
    assert verdict.answer is not False and verdict.verify()


CORRECTED = [
    (1 - x**2 * y, "x^3 + 5*x^2 + 15*x*y + 6*y^2 + 14*x + 12*y + 17"),
    (1 - x**2 * y, "x^3 + 7*x^2 + 21*x*y + 30*y^2 + 10*x + 25*y + 26"),
    (1 - x**3 * y, "x^4 + 3*x^3 + 12*x^2*y + 18*x*y^2 + 6*y^3 + 2*x^2 + 2*x*y + 12*x + 9*y"),
]


@pytest.mark.parametrize("a, b", CORRECTED)
def test_indices_succeed_where_the_resultant_is_reducible(a, b):
    F = Foliation(form=(a, R(b)))
    verdict = F.decide_invariant_curve("resultant")
    assert verdict.answer is Unknown and "resultant is reducible" in verdict.explain()
    assert F.decide_invariant_curve("indices").answer is False is F.decide_invariant_curve().answer


def test_the_printed_family_has_an_invariant_line():
    F = Foliation(form=(1 - x**2 * y, R("x^3 + 5*x^2 + 9*x*y + 6*y^2 + 12*x + 18*y + 14")))
    assert "curve of degree 1" in F.decide_invariant_curve("indices").explain()
    for algorithm in ("auto", "groebner"):
        assert F.decide_invariant_curve(algorithm).witness == x + 2 * y + 2


@pytest.mark.parametrize("partition", [(3, 4), (2, 2, 3), (3, 4, 6), (6, 7)])
def test_the_generator_of_coutinho_and_schechter(partition, rounds):
    for seed in range(rounds(1)):
        F = foliations.CoutinhoSchechter(partition, seed)
        assert tuple(point.degree() for point in F.singular_points()) == partition
        assert F.decide_invariant_curve("resultant").answer is Unknown
        assert F.decide_invariant_curve("indices").answer is False
        assert F.darboux_polynomials(F.degree() + 2) == []


@pytest.mark.parametrize(
    "equation, algorithm, hypothesis",
    [
        ("x' = y^2 - x^3, y' = 1 - x^2 y", "indices", "same exponents"),
        ("x' = y^2 + x^3, y' = x^2 + x^2 y", "indices", "degenerate"),
        ("x' = y^2 + x^3, y' = x^2 + x^2 y + x y + 2 y", "groebner", "degenerate"),
        ("x' = x + 1 + x^3, y' = x + y + x^2 y", "resultant", "at infinity"),
        ("x' = y, y' = (1 - x^2) y - x", "resultant", "line at infinity is invariant"),
    ],
)
def test_a_failed_hypothesis_is_named(equation, algorithm, hypothesis):
    verdict = Foliation(equation).decide_invariant_curve(algorithm, affine=True)
    assert verdict.answer is Unknown and hypothesis in verdict.explain() and verdict.verify()


@pytest.mark.parametrize("degree", [2, 5, 12])
def test_dense_foliations_have_an_irreducible_resultant(degree):
    F = foliations.random(degree, seed=0)
    verdict = F.decide_invariant_curve()
    assert (verdict.answer, verdict.method, verdict.verify()) == (False, "resultant", True)
    P, Q = F.vector_field()
    assert [f.degree() for f, _ in P.resultant(Q, y).factor()] == [degree**2 + degree + 1]


def test_the_factor_degrees_are_those_of_the_exact_resultant(rounds):
    for seed in range(rounds(30)):
        form = foliations.random(2 + seed % 3, 0.5, seed, height=3)._form
        prime = Prime(QQ, (2, 3, 5, 7)[seed % 4])
        degrees = factor_degrees(form, prime)
        if degrees is not None:
            exact = prime.reduce_polynomial(form.P.resultant(form.Q, y)).factor()
            expected = [f.degree() for f, order in exact for _ in range(order)]
            assert degrees == sorted(expected + [1] * (singular_count(form) - sum(expected)))


def test_the_largest_orbit_gets_its_indices_from_the_others():
    separatrices = Separatrices(Foliation(form=(CORRECTED[2][0], R(CORRECTED[2][1]))).reduction())
    largest = separatrices.points[-1]
    assert next(_all_indices(separatrices)) == indices(largest, *separatrices.at(largest))


def test_the_baum_bott_indices_of_the_reduction_sum_to_the_square_of_the_normal_class(rounds):
    # This ties the Camacho-Sad indices of the weak separatrices to a global theorem.
    saddle_nodes = 0
    for seed in range(rounds(25)):
        rng = Random(seed)
        F = random_foliation(rng, 3, sparsity=0.7)
        reduction = (F.pullback(random_projective_map(rng, 1)) if seed % 2 else F).reduction()
        points = reduction.singularities()
        assert sum(map(baum_bott, points)) == reduction.normal_class() ** 2, seed
        saddle_nodes += sum(point.is_saddle_node() for point in points)
    assert saddle_nodes


def test_the_line_at_infinity():
    van_der_pol = Foliation("x' = y, y' = (1 - x^2) y - x")
    for algorithm in ("auto", "groebner", "resultant", "indices"):
        assert str(van_der_pol.decide_invariant_curve(algorithm).witness) == "Z"
    assert van_der_pol.decide_invariant_curve(affine=True).answer is False


def test_the_default_search_reaches_the_level_curves_of_a_hamiltonian(monkeypatch):
    monkeypatch.setattr(decision, "DEFAULT_DEGREE", 3)
    H = x**5 + y**5 + x**2 * y + x * y**3 + x
    F = Foliation(vector_field=(H.derivative(y), -H.derivative(x)))
    verdict = F.decide_invariant_curve(affine=True)
    assert verdict.answer is True and verdict.witness.gradient() == H.gradient()


def test_dicritical_riccati_equations():
    # Airy's equation has no Liouvillian solution. Hermite's has a polynomial one, of degree 13 here.
    assert Foliation("y' = y^2 - x").decide_invariant_curve(affine=True).answer is False
    F = Foliation("y' = y^2 + 2 x y + 26")
    verdict = F.decide_invariant_curve(affine=True, max_degree=8)
    assert (verdict.answer, verdict.excluded_degree, verdict.verify()) == (Unknown, 8, True)
    assert "max_degree=14" in verdict.explain()
    assert F.decide_invariant_curve(affine=True).witness.degree() == 14


def test_the_indices_of_a_saddle_node():
    # In the normal form x^(k+1) dy = y (1 + c x^k) dx the weak separatrix has CS = c and Z = k + 1.
    F = Foliation(vector_field=(x**3, (y - x**2 - x) * (1 + 5 * x**2) + x**3 * (2 * x + 1)))
    separatrices = Separatrices(F.reduction())
    (origin,) = (point for point in separatrices.points if not point.is_at_infinity())
    assert sorted(indices(origin, branch)[2:] for branch in separatrices.at(origin)) == [
        (-1, 1),
        (4, 3),
    ]


def test_sparse_fields_are_decided_in_any_coordinates_and_over_any_field(rounds):
    larger = R.change_ring(QuadraticField(-3, "w"))
    for seed in range(rounds(3)):
        F = foliations.random(2 + seed % 2, 0.6, seed, height=4)
        verdict = F.decide_invariant_curve()
        assert verdict.verify()
        assert verdict.answer is not False or F.darboux_polynomials(7) == []
        others = [F.pullback(random_projective_map(Random(seed), 1))]
        others.append(Foliation(vector_field=[larger(f) for f in F.vector_field()]))
        answers = {str(G.decide_invariant_curve().answer) for G in (F, *others)}
        assert not {"True", "False"} <= answers, seed


@pytest.mark.parametrize("sparsity", [0.5, 0.8])
def test_nine_in_ten_sparse_fields_are_decided(sparsity):
    verdicts = [foliations.random(3, sparsity, seed).decide_invariant_curve() for seed in range(20)]
    assert sum(verdict.answer is not Unknown for verdict in verdicts) >= 18


def test_the_index_bound_allows_the_curves_that_exist():
    for F, degree in [
        (Foliation("x' = x - x y, y' = x y - y"), 2),
        (Foliation("x' = y, y' = (1 - x^2 - y^2) y - x"), 2),
        (foliations.Jouanolou(1), 3),
    ]:
        assert degree_bound(Separatrices(F.reduction())) >= degree


def test_a_time_out_gives_unknown():
    verdict = foliations.random(60, seed=1).decide_invariant_curve(time_limit=0.3)
    assert verdict.answer is Unknown and verdict.verify()


def test_random_foliations():
    set_random_seed(1)
    expected = current_randstate().python_random().random()
    set_random_seed(1)
    assert foliations.random(4) != foliations.random(4)
    assert current_randstate().python_random().random() == expected
    for degree in range(5):
        for sparsity in (0, QQ((1, 2)), 0.99):
            F = foliations.random(degree, sparsity, 3)
            assert F.degree() == degree and foliations.random(degree, sparsity, 3) == F
    assert sum(f.number_of_terms() for f in foliations.random(3, seed=0).vector_field()) == 28


def test_the_integrals_of_the_catalogue():
    assert foliations.LinsNeto(1, 2).is_first_integral(
        (3 * x**2 + y**2 - 2 * y) ** 2 / (x - y) ** 3
    )
    assert foliations.LinsNeto(0).is_first_integral((x**3 - 1) * y**3 / (x**3 - y**3))
    assert foliations.LinsNeto(1, 3).degree() == 3
    H = "(Y^5 - X^3*Y^2 + 2*X^3*Y*Z - X^3*Z^2)/(Y - Z)^5"
    assert foliations.GalindoMonserrat(4) == Foliation(first_integral=H)
    assert foliations.GalindoMonserrat(5) == Foliation(first_integral=(x + 1) * (1 - y) / (y - x))


@pytest.mark.parametrize(
    "call, error",
    [
        (lambda: foliations.Jouanolou(0), InputError),
        (lambda: foliations.LinsNeto(1, 5), InputError),
        (lambda: foliations.GalindoMonserrat(7), InputError),
        (lambda: foliations.random(2, 1), InputError),
        (lambda: foliations.random(2, "half"), TypeError),
        (lambda: foliations.random(2, seed="a"), TypeError),
        (lambda: foliations.CoutinhoSchechter((3, 5)), InputError),
        (lambda: foliations.CoutinhoSchechter((4, 4, 5)), InputError),
        (lambda: foliations.CoutinhoSchechter(7), TypeError),
    ],
)
def test_bad_arguments_of_the_catalogue(call, error):
    with pytest.raises(error):
        call()

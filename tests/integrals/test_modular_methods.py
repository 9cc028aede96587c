import random

import pytest
from fields import R, random_foliation, random_polynomial
from sage.all import (
    GF,
    QQ,
    NumberField,
    PolynomialRing,
    QuadraticField,
    Unknown,
    polygen,
    primes,
    prod,
    set_random_seed,
)
from tampering import accepted, alterations, assert_cannot_be_moved

from sage_foliations import Foliation, InputError, UndecidedError
from sage_foliations.algebra.primes import Prime
from sage_foliations.forms.leaves import ModularLeaves
from sage_foliations.forms.singular_points import singular_points
from sage_foliations.integrals.hamiltonian import hamiltonian
from sage_foliations.integrals.leaf_series import degree_bound, search_leaf_series
from sage_foliations.integrals.local_obstructions import (
    no_base_point,
    obstruction_at,
    obstruction_modulo_primes,
)
from sage_foliations.integrals.p_curvature import exclude_by_curvature

x, y = R.gens()
t = polygen(QQ)


def field(P, Q):
    return Foliation(vector_field=(R(P), R(Q)))


@pytest.mark.parametrize(
    "base, degree, height",
    [
        (QQ, 1, 9),
        (QQ, 3, 10**30),
        (QQ, 11, 9),
        (QuadraticField(-3, "w"), 4, 10**6),
        (NumberField(2 * t**5 - t - 3, "b"), 2, 9),
    ],
)
@pytest.mark.parametrize("algorithm", ["auto", "series"])
def test_a_planted_pencil_is_found(base, degree, height, algorithm):
    rng = random.Random(degree)
    f, g = (random_polynomial(rng, degree, PolynomialRing(base, "x, y"), height) for _ in "fg")
    F = Foliation(first_integral=f / g)
    verdict = F.decide_first_integral(algorithm=algorithm)
    assert verdict.answer is True and verdict.verify()
    assert verdict.witness.degree() == degree == verdict.excluded_degree + 1
    assert F.is_first_integral(verdict.witness.rational_function())


def test_a_composite_integral_comes_back_primitive():
    h = (x**2 + y) / (x * y + 1)
    assert Foliation(first_integral=(h**3 + 1) / (h - 2)).rational_first_integral().degree() == 2


@pytest.mark.parametrize("algorithm", ["auto", "series"])
def test_constant_fields(algorithm):
    for P, Q, integral in [(0, 1, x), (1, 0, y)]:
        assert (
            field(P, Q).decide_first_integral(algorithm=algorithm).witness.rational_function()
            == integral
        )


@pytest.mark.parametrize("p", [5, 41, 131, 997])
def test_the_curvature_at_p_says_nothing_of_degree_p(p):
    F = field(y ** (p - 1), 1)
    assert exclude_by_curvature(F._form, p - 1, 1).excluded_degree == p - 1
    assert F.rational_first_integral().rational_function() == y**p - p * x


def test_a_field_that_is_integrable_only_modulo_many_primes():
    M = prod(primes(3000)) * prod(primes(10_000, 10_500)) * prod(primes(2**19, 2**19 + 500))
    F = field(x, 2 * y + M * y**2 * x + M * x**2)
    assert F.decide_first_integral(12, algorithm="series").excluded_degree == 12
    verdict = F.decide_first_integral()
    assert verdict.answer is not True and verdict.excluded_degree >= 10_000 and verdict.verify()


def test_curvature_agrees_with_the_pth_iterate(rounds):
    rng = random.Random(5)
    for _ in range(rounds(15)):
        F, p = random_foliation(rng, 2, sparsity=0.3), rng.choice([3, 5, 7, 11])
        leaves = ModularLeaves(F._form, Prime(QQ, p))
        point = leaves.regular_point(rng)
        if point is not None:
            P, Q = (f.change_ring(GF(p)) for f in F.vector_field())
            u, v = images = P.parent().gens()
            for _ in range(p):
                images = [P * f.derivative(u) + Q * f.derivative(v) for f in images]
            # By Wilson's theorem, the p-th derivative of y is minus that coefficient of y'.
            assert leaves.curvature(point) * P(*point) ** (p + 1) == (
                images[0] * Q - images[1] * P
            )(*point)


def test_a_bounded_search_excludes_only_what_it_saw():
    F = field(x, 70 * y)
    verdict = F.decide_first_integral(algorithm="series")
    assert verdict.answer is Unknown and verdict.excluded_degree == 64 and verdict.verify()
    with pytest.raises(UndecidedError):
        bool(verdict)
    assert F.rational_first_integral(69) is None and F.rational_first_integral(70).degree() == 70


def test_a_large_field_is_refuted_without_its_singular_points():
    F = random_foliation(random.Random(6), 50, sparsity=0)
    verdict = F.decide_first_integral()
    assert verdict.answer is False and verdict.verify()
    assert singular_points.__wrapped__ not in F._form.memo


def test_bad_arguments():
    with pytest.raises(InputError, match="algorithm"):
        field(x, y).decide_first_integral(algorithm="guess")
    with pytest.raises(InputError, match="max_degree"):
        field(x, y).decide_first_integral(0)
    with pytest.raises(TypeError, match="max_degree"):
        field(x, y).decide_first_integral(2.5)


def test_the_global_random_state_is_left_alone():
    set_random_seed(1)
    expected = QQ.random_element(10**9, 10**9)
    set_random_seed(1)
    field(y + x**2, x**3 + 1).decide_first_integral()
    assert QQ.random_element(10**9, 10**9) == expected


def local(form):
    return obstruction_at(singular_points(form))


METHODS = {
    "degree bound": (degree_bound, (y**5, x)),
    "hamiltonian": (hamiltonian, (y**2, x + 1)),
    "integral": (lambda form: search_leaf_series(form, 8), (2 * x, 7 * y)),
    "no small integral": (lambda form: search_leaf_series(form, 6), (2 * x, 7 * y)),
    "p-curvature": (lambda form: exclude_by_curvature(form, 30, 3), (1, y)),
    "focus": (local, (x - y, x + y)),
    "jordan block": (local, (x, x + y)),
    "saddle-node": (local, ((x**2 - 2) ** 2, y)),
    "modular": (obstruction_modulo_primes, (x - y, x + y)),
    "no base point": (lambda form: no_base_point(singular_points(form)), (x - y, x + y)),
}


@pytest.mark.parametrize("name", METHODS)
def test_no_false_claim_is_accepted(name):
    method, components = METHODS[name]
    F = field(*components)
    certificate = F._integral_verdict(method(F._form)).certificate()
    for other in (field(x, y), field(x, -y)):
        assert_cannot_be_moved(certificate, other._form.encode())
    claim = certificate["claim"]
    for altered in alterations(certificate, "claim"):
        new = altered["claim"]
        if accepted(altered):
            assert new["answer"] is claim["answer"]
            assert (
                new["excluded_degree"] == claim["excluded_degree"]
                or new["excluded_degree"] < claim["excluded_degree"]
            )
            if new["witness"] != claim["witness"]:
                factors = [
                    R({tuple(e): QQ(c) for e, c in f}) ** QQ(k) for f, k in new["witness"]["powers"]
                ]
                assert F.is_first_integral(prod(factors))
    assert not any(accepted(altered) for altered in alterations(certificate, "format"))


def test_a_composite_witness_is_refused():
    certificate = field(2 * x, 3 * y).decide_first_integral(algorithm="series").certificate()
    for pair in certificate["claim"]["witness"]["powers"]:
        pair[1] = str(2 * int(pair[1]))
    assert not accepted(certificate)
    certificate["proof"]["degree"] = certificate["claim"]["excluded_degree"] = 5
    assert not accepted(certificate)

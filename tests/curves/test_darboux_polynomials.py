"""The complete list of invariant curves."""

import json
from pathlib import Path
from random import Random

import pytest
from fields import R, random_polynomial, random_projective_map
from sage.all import QQ, QuadraticField, dumps, latex, loads, matrix, primes, prod

from sage_foliations import Foliation, InputError, LimitError, UndecidedError, foliations
from sage_foliations.algebra.fields import embed
from sage_foliations.algebra.primes import primes_of
from sage_foliations.curves import curves_of, lifting, listing, small_curves
from sage_foliations.curves.curve import normalized
from sage_foliations.curves.separatrix_search import Effort, SeparatrixSearch
from sage_foliations.forms.branches import FIRST_PRIME
from sage_foliations.forms.compact_leaves import compact_leaves
from sage_foliations.forms.index_sums import degree_bound
from sage_foliations.forms.pencil_classes import PencilClasses
from sage_foliations.forms.separatrices import Separatrices
from sage_foliations.runtime import Budget

x, y = R.gens()
KNOWN = json.loads(Path(__file__).with_name("known_curves.json").read_text())


def field(P, Q):
    return Foliation(vector_field=(R(P), R(Q)))


def planted(f, a, b, g):
    u, v = f.parent().gens()
    return Foliation(vector_field=(a * f - g * f.derivative(v), b * f + g * f.derivative(u)))


@pytest.mark.parametrize("row", KNOWN, ids=[row["id"] for row in KNOWN])
def test_published_curves_are_listed(row):
    F = field(row["P"], row["Q"])
    # A curve that belongs only to a common factor of P and Q is not invariant.
    wanted = [normalized(f) for f in map(R, row["curves"]) if F.is_invariant(f)]
    curves = F.darboux_polynomials(max((f.degree() for f in wanted), default=1))
    assert set(wanted) <= set(curves)
    assert curves.cofactors() == [F.cofactor(f) for f in curves]


def test_conjugate_lines_are_one_polynomial():
    F = field(x - y, x + y)
    assert F.darboux_polynomials(1) == [x**2 + y**2] == F.darboux_polynomials(6)
    curves = F.darboux_polynomials(1, absolute=True)
    (line,), (cofactor,), (embedding,) = curves, curves.cofactors(), curves.embeddings()
    u, v = line.parent().gens()
    assert line.degree() == 1 and line.divides(embed(x**2 + y**2, embedding))
    assert (u - v) * line.derivative(u) + (u + v) * line.derivative(v) == cofactor * line


@pytest.mark.parametrize("a, b", [(x**2 - y + 3, x * y + x - 1), (x**3 + y - 2, y**2 + x)])
def test_conjugate_curves_over_a_subfield_of_their_points(a, b):
    f = a**2 - 2 * b**2
    F = planted(f, 1, 2, R(1))
    assert f not in F.darboux_polynomials(a.degree() - 1)
    curves = F.darboux_polynomials(a.degree(), absolute=True)
    assert [(g.degree(), g.base_ring().degree()) for g in curves] == [(a.degree(), 2)]


@pytest.mark.parametrize("start", [2, FIRST_PRIME])
def test_curves_that_are_constant_modulo_many_primes(start):
    source = primes_of(QQ, start)
    product = prod(next(source).p for _ in range(25))
    for f in (1 + product * (x + y), 1 + product * (x * y + x**2 - y)):
        F = planted(f, 1, 3, x + 2)
        assert f in F.darboux_polynomials(2)
        assert F.decide_invariant_curve(affine=True).answer is True


def test_a_cubic_with_huge_coefficients_is_lifted_without_the_field_of_its_points(monkeypatch):
    monkeypatch.delattr(lifting, "_exact_relation")
    f = 1 + prod(primes(300)) * (x**3 + x * y - y)
    assert planted(f, 1, 2, R(1)).darboux_polynomials(3) == [f]


def test_a_curve_that_exists_only_modulo_the_first_primes_is_not_listed():
    source = primes_of(QQ, FIRST_PRIME)
    product = prod(next(source).p for _ in range(3))
    assert field(y, (1 - x**2 - y**2) * y - x).darboux_polynomials(2) == [x**2 + y**2 - 1]
    F = field(x - x * y + product, x * y - y + product)
    assert F.darboux_polynomials(1) == F.darboux_polynomials(1, algorithm="groebner") == []


def test_a_long_run_of_bad_primes_stops_neither_the_search_nor_the_check():
    product = prod(primes(FIRST_PRIME, FIRST_PRIME + 500))
    verdict = field(x - x * y + product, x * y - y + product).decide_invariant_curve(affine=True)
    assert verdict.answer is False and verdict.verify()
    # Modulo each of these primes, the series of y = x^2 meets a resonance at x^4.
    f = y - x**2
    assert -f in field(x, (4 + product) * f + 2 * x**2 + x * f**2).darboux_polynomials(4)


def test_saddle_nodes():
    # Euler's weak separatrix diverges, and this one is the graph y = x.
    assert field(x**2, y - x).darboux_polynomials(12) == [x]
    assert field(x**2, y - x + x**2).darboux_polynomials(12) == [x, x - y]


def test_a_separatrix_that_osculates_an_invariant_line():
    F = field(x, 41 * y + x**41)
    assert F.darboux_polynomials(3) == [x]
    assert field(x, -2 * y + x**14).darboux_polynomials(13) == [x]
    assert field(x, -2 * y + x**14).darboux_polynomials(14) == [x, x**14 - 16 * y]


@pytest.mark.parametrize("count", [3, 6])
def test_a_separatrix_that_is_tangent_to_a_dicritical_divisor(count):
    lines = [x - k for k in range(count)]
    assert set(field(prod(lines), y**2 + 1).darboux_polynomials(9)) == {*lines, y**2 + 1}


def test_a_node_with_a_huge_ratio_is_not_blown_up():
    F = field(x, 1000003 * y + x**2)
    assert F.darboux_polynomials(6, algorithm="separatrices") == [x, x**2 + 1000001 * y]


@pytest.mark.parametrize("equation", [[-1, 1], [-2, 0, 1]])
def test_compact_leaves_without_a_first_integral(equation):
    # The cubics y^2 - x^3 = t satisfy t' = 6 t b(t), and on b = 0 the field has no zero.
    t = y**2 - x**3
    b = QQ["t"](equation)(t)
    F = field(2 * y + 2 * x * b, 3 * x**2 + 3 * y * b)
    curves = F.darboux_polynomials(3)
    assert set(curves) == {normalized(t), normalized(b)} and not curves.has_pencil()
    leaves = compact_leaves(PencilClasses(F.reduction()), 3, Budget(10**4))
    assert normalized(b) in map(normalized, leaves)
    separatrices = Separatrices(F.reduction())
    assert all(
        point.point.chart != 2 or b(*point.point.coordinates()) for point in separatrices.points
    )


@pytest.mark.parametrize(
    "H, special",
    [
        (x / y, []),
        (x**2 / y, [x, y]),
        (x**2 + y**2, [x**2 + y**2]),
        (y**2 - x**3 + x, []),
        ((x**2 + y**2 - 1) / (x**2 + 4 * y**2 - 2), [3 * x**2 - 2, 3 * y**2 - 1, x**2 - 2 * y**2]),
    ],
)
def test_a_pencil_is_reported_with_its_special_members(H, special):
    F = Foliation(first_integral=H)
    degree = max(R(f).degree() for f in (H.numerator(), H.denominator()))
    for bound in (degree, degree + 4):
        curves = F.darboux_polynomials(bound)
        assert set(curves) == set(special)
        assert curves.pencil().degree() == degree and F.is_first_integral(curves.pencil())
    assert degree > 2 or F.darboux_polynomials(degree, algorithm="groebner") == curves
    assert degree == 1 or not F.darboux_polynomials(degree - 1).has_pencil()


def test_a_pencil_whose_first_leaves_are_special():
    F = Foliation(first_integral=(x - 11) * (y + 1) / (x + y**2))
    curves = F.darboux_polynomials(2)
    assert curves.pencil().degree() == 2 and {x - 11, y + 1} <= set(curves)


def test_lins_neto_has_nine_lines():
    assert sum(f.degree() for f in foliations.LinsNeto(3).darboux_polynomials(2)) == 9


def test_planted_curves_are_found_and_never_denied(rounds):
    for seed in range(rounds(6)):
        rng = Random(seed)
        ring = R.change_ring(QuadraticField(2, "s")) if seed % 6 == 5 else R
        f = random_polynomial(rng, rng.randint(1, 3), ring, 3, rng.choice([0, 0.5]))
        a, b, g = (random_polynomial(rng, d, ring, 3, 0.2) for d in (0, 0, 1))
        if f.degree() < 1 or not (a and g):
            continue
        F = planted(f, a, b, g)
        factors = [normalized(h) for h, _ in f.factor() if F.is_invariant(h)]
        curves = F.darboux_polynomials(f.degree())
        assert curves.has_pencil() or set(factors) <= set(curves), seed
        if factors:
            assert F.decide_invariant_curve(affine=True).answer is True, seed
            for algorithm in ("resultant", "indices", "groebner")[: 2 + (F.degree() < 3)]:
                assert F.decide_invariant_curve(algorithm, affine=True).answer is not False, seed


def test_independent_methods_agree_on_sparse_fields(rounds):
    for seed in range(1, 1 + rounds(5)):
        rng = Random(seed)
        F = foliations.random(rng.choice([1, 2, 2]), 0.65, seed, height=2)
        F = F.pullback(random_projective_map(rng, 1)) if seed % 3 == 0 else F
        assert F.darboux_polynomials(2) == F.darboux_polynomials(2, algorithm="groebner"), seed
        curves, bound = F.darboux_polynomials(5), degree_bound(Separatrices(F.reduction()))
        if bound is not None:
            assert sum(f.degree() for f in curves) <= bound and not curves.has_pencil(), seed


def test_an_unfinished_list_is_not_returned():
    F = field(x - x * y, x * y - y)
    with pytest.raises(UndecidedError, match="work budget") as caught:
        F.darboux_polynomials(5, algorithm="groebner")
    assert caught.value.found == (x, y)
    with pytest.raises(UndecidedError, match="time limit"):
        foliations.random(3, seed=1).darboux_polynomials(100, time_limit=0.3)


def test_groebner_bases_take_over_when_the_budget_runs_out(monkeypatch):
    def starved(form, degree):
        return SeparatrixSearch(form, degree, Effort(points=0))

    monkeypatch.setattr(listing, "SeparatrixSearch", starved)
    F = field(x, 3 * y + x**2)
    assert F.darboux_polynomials(2) == [x, x**2 + y]
    with pytest.raises(UndecidedError, match="not proved complete") as caught:
        F.darboux_polynomials(9)
    assert caught.value.found == (x,)


def test_small_curves_and_absolute_factors():
    form = field(x - y - x * (x**2 + y**2), x + y - y * (x**2 + y**2))._form
    assert [curve.degree() for curve in small_curves(form).curves] == [1, 2]
    f = (y - x**2) ** 3 - 2 * x**3
    (curve,) = curves_of(planted(f, 1, 0, R(1))._form, f * (x + y))
    assert (curve.degree(), curve.conjugates(), curve.polynomial) == (2, 3, normalized(f))


def test_the_list_behaves_as_a_list():
    curves = field(x - x * y, x * y - y).darboux_polynomials(2)
    assert curves == [x, y] == curves and curves == (x, y) and curves != [y, x]
    assert (curves != [x, y]) is False
    assert (curves[:1], curves[::-1], curves[-1]) == ([x], [y, x], y)
    assert (curves + [1], [1] + curves, curves + curves) == ([x, y, 1], [1, x, y], [x, y, x, y])  # noqa: RUF005
    assert curves * 2 == 2 * curves == [x, y, x, y]
    assert sorted(curves) == sorted([x, y]) and set(curves) == {x, y} and x in curves
    assert R.ideal(curves) == R.ideal(x, y) and str(curves) == "[x, y]"
    assert curves != field(x, -y).darboux_polynomials(2) == [x, y]


def test_the_list_is_a_value():
    for absolute in (False, True):
        curves = Foliation("u' = -v, v' = u").darboux_polynomials(2, absolute)
        copy = loads(dumps(curves))
        assert (
            copy == curves and hash(copy) == hash(curves) and copy.cofactors() == curves.cofactors()
        )
        assert curves[0].parent().variable_names() == ("u", "v") and "level curves" in latex(curves)


def test_extactic_curves():
    F = field(y, (1 - x**2 - y**2) * y - x)
    P, Q = F.vector_field()
    rows = [[R(1), x, y, x**2, x * y, y**2]]
    while len(rows) < 6:
        rows.append([P * f.derivative(x) + Q * f.derivative(y) for f in rows[-1]])
    assert F.extactic_curve(1) == normalized(matrix(rows)[:3, :3].determinant())
    assert F.extactic_curve(2) == normalized(matrix(rows).determinant())
    assert (x**2 + y**2 - 1).divides(F.extactic_curve(2))
    assert [bool(field(2 * y, 3 * x**2).extactic_curve(d)) for d in (1, 2, 3)] == [
        True,
        True,
        False,
    ]


@pytest.mark.parametrize(
    "call, error",
    [
        (lambda F: F.darboux_polynomials(0), InputError),
        (lambda F: F.darboux_polynomials(1.5), TypeError),
        (lambda F: F.darboux_polynomials(10**6), LimitError),
        (lambda F: F.darboux_polynomials(1, "yes"), TypeError),
        (lambda F: F.darboux_polynomials(1, algorithm="guess"), InputError),
        (lambda F: F.decide_invariant_curve("guess"), InputError),
        (lambda F: F.extactic_curve(0), InputError),
        (lambda F: F.extactic_curve(50), LimitError),
    ],
)
def test_bad_arguments(call, error):
    with pytest.raises(error):
        call(field(x, -y))

import random

import pytest
from potential_cases import CASES, rationals
from sage.all import QQ, dumps, latex, loads

from sage_foliations import HomogeneousPotential, InputError, UndecidedError, potentials
from sage_foliations.morales_ramis import classification
from sage_foliations.morales_ramis.budget import Budget
from sage_foliations.morales_ramis.decomposition import minimal_primes
from sage_foliations.morales_ramis.ideals import basis
from sage_foliations.morales_ramis.strata import Stratum, shapes
from sage_foliations.morales_ramis.systems import solve_stratum


def family(k):
    return potentials.polynomial_family(k) if k > 0 else potentials.inverse_family(k)


def ideals(components):
    return sorted(str(c.ideal().groebner_basis()) for c in components)


def expected_ideals(ring, generators):
    return sorted(str(ring.ideal([ring(g) for g in gens]).groebner_basis()) for gens in generators)


@pytest.mark.parametrize("k", CASES["strata"])
def test_strata(k):
    for case in CASES["strata"][k]:
        stratum, eigenvalues = (
            Stratum(case["k0"], tuple(case["multiplicities"])),
            rationals(case["eigenvalues"]),
        )
        assert stratum.kinf == case["kinf"]
        assert bool(solve_stratum(int(k), stratum, eigenvalues, True, Budget())) == case["enhanced"]
        if len(eigenvalues) <= 5 and 1269 not in eigenvalues:
            assert (
                bool(solve_stratum(int(k), stratum, eigenvalues, False, Budget())) == case["plain"]
            )


def test_quintics_have_45_strata():
    windows = [(k0, zeros) for k0 in range(-5, 6, 2) for zeros in range((5 - k0) // 2 + 1)]
    assert (
        sum(len(list(s.strata((5, 0)))) for k0, zeros in windows for s in shapes(k0, zeros, 0))
        == 45
    )


#: The table of the paper, as sets; it lacks the degree 8, and the last sets of degrees 5, 9 and -4.
PUBLISHED = {
    3: ["0 6", "1 15", "3/8 45", "1 10 45"],
    4: ["0 12", "3/2 24", "3/2 12 84", "3/2 35/2 544"],
    5: ["27/8 135", "7/8 35 170 665", "0 20", "2 35", "2"],
    6: ["0 30", "5/2 48"],
    7: ["0 42", "3 63"],
    8: ["0 56", "7/2 80", "7/2 56 80"],
    9: ["4", "0 72", "4 99", "0"],
    -3: ["-2", "0", "3", "3 7 12"],
    -4: ["8 20", "0", "8"],
    -5: ["-13/8 130", "-3 15", "-13/8 22", "0", "15"],
    -6: ["24", "0"],
}


@pytest.mark.parametrize("k", PUBLISHED)
def test_published_classification(k):
    components = family(k).integrability_conditions()
    found = {frozenset(c.eigenvalues()) for c in components if c.eigenvalues()}
    assert found == {frozenset(rationals(text.split())) for text in PUBLISHED[k]}
    for c in components:
        V = c.normal_form()
        assert V.degree() == k
        if c.eigenvalues() and V.base_ring().degree() <= 4:
            V = V.specialize(dict.fromkeys(V.parameters(), 5))
            assert tuple(V.eigenvalues()) == c.eigenvalues() and V.is_admissible()


def test_the_quintic_of_degree_twelve():
    components = family(5).integrability_conditions()
    (component,) = [c for c in components if c.eigenvalues() and 665 in c.eigenvalues()]
    V = component.normal_form()
    assert V.base_ring().degree() == 24  # with i
    assert tuple(V.eigenvalues()) == component.eigenvalues()


def test_degree_ten_has_only_the_two_integrable_series():
    found = [c.eigenvalues() for c in family(10).integrability_conditions() if c.eigenvalues()]
    assert found == [
        tuple(V.eigenvalues()) for V in (potentials.Separable(10, 2), potentials.Ramani(10))
    ]


def test_monomials_of_degree_seven():
    whole = [c for c in family(7).integrability_conditions() if c.eigenvalues() is None]
    assert sorted(str(c.normal_form().polar_form()) for c in whole) == ["1/z", "1/z^3", "z", "z^3"]


@pytest.mark.parametrize(
    ("key", "k", "criteria"),
    [
        ("polynomial_3_plain_and_enhanced", 3, "table"),
        ("polynomial_3_plain_and_enhanced", 3, "all"),
        ("polynomial_4_plain", 4, "table"),
        ("polynomial_4_enhanced", 4, "all"),
        ("inverse_3_enhanced", -3, "all"),
    ],
)
def test_ideals(key, k, criteria):
    components = family(k).integrability_conditions(criteria)
    ring = components[0].ideal().ring()
    assert len(components) == len(CASES["ideals"][key])
    for case in CASES["ideals"][key]:
        (match,) = [c for c in components if c.ideal() == ring.ideal(case["generators"])]
        assert (match.eigenvalues(), match.dimension()) == (
            rationals(case["eigenvalues"]),
            case["dim"],
        )


@pytest.mark.parametrize("k", [3, -3])
def test_elimination_agrees_with_the_shortcut_for_complete_families(k, monkeypatch):
    expected = ideals(family(k).integrability_conditions())
    monkeypatch.setattr(classification, "as_complete", lambda family: None)
    assert ideals(family(k).integrability_conditions()) == expected


def test_three_bodies():
    V = potentials.CollinearThreeBody()
    components = V.integrability_conditions()
    generators = [case["generators"] for case in CASES["ideals"]["three_body_enhanced"]]
    assert ideals(components) == expected_ideals(components[0].ideal().ring(), generators)


@pytest.mark.parametrize(
    ("text", "generators"),
    [
        ("(a1*q1 + a2*q2)*(q1^2 + q2^2)", [["a1^2 + a2^2"]]),
        ("a*q1^2*q2 + b*q2^3", [["a"], ["a - 3*b"], ["2*a - b"], ["16*a - 3*b"]]),
        ("a*q1^3 + 9*q1^2*q2 + 18*q2^3", [["a"], ["a^2 + 3"]]),
        ("sqrt(2)*q1^2*q2 + a*q2^3", [["3*a - sqrt2"], ["a - 2*sqrt2"], ["3*a - 16*sqrt2"]]),
        ("I*a*q1^3 + 9*q1^2*q2 + 18*q2^3", [["a"], ["a^2 - 3"]]),
        ("q1^5 + a*q2^5", [["0"]]),
        ("a*(q1^4 + q1^2*q2^2 + q2^4)", [["a"]]),
        ("(q1^4 + q1^2*q2^2 + q2^4)/a", []),
        ("q1^2*q2 + q2^3/(a^2 + 1)", [["a^2 - 2"], ["2*a^2 + 1"], ["16*a^2 + 13"]]),
        ("q1^2 + a*q1^3/q2", [["0"]]),
    ],
)
def test_small_families(text, generators):
    V = HomogeneousPotential(text)
    components = V.integrability_conditions()
    assert len(components) == len(generators)
    for component in components:
        ring = component.ideal().ring()
        assert ideals(components) == expected_ideals(ring, generators)
        assert component.dimension() == component.ideal().dimension()
        assert {loads(dumps(component))} == {component} and latex(component)
        assert component.normal_form().degree() == V.degree()


def test_the_names_of_the_user_do_not_clash_with_ours():
    V = HomogeneousPotential("rho*t1^3 + theta*t2^3 + 0*w", variables="t1, t2")
    (component,) = V.integrability_conditions()
    assert component.normal_form().specialize(t3=2).eigenvalues() == [0, 0, 6]


def test_cartesian_cubics_over_the_rationals():
    V = HomogeneousPotential("a*q1^3 + b*q1^2*q2 + c*q1*q2^2 + d*q2^3")
    components = V.integrability_conditions()
    assert [c.dimension() for c in components] == [3, 2, 2, 2]
    assert all(c.ideal().ring().base_ring() is QQ for c in components)
    for point, index in [((0, 3, 0, 1), 0), ((0, 3, 0, 16), 1), ((0, 1, 0, 2), 3)]:
        holds = [not any(f(*point) for f in c.ideal().gens()) for c in components]
        assert holds == [i == index for i in range(4)]


def test_a_family_agrees_with_its_members(rounds):
    """Each admissible member lies in a component, and a component of dimension 0 is admissible."""
    generator = random.Random(5)
    known = ["q1^3 + q2^3", "q1^4 + 6*q1^2*q2^2 + 8*q2^4", "1/q1 + 1/q2", "q2/q1^4", "q1^3"]
    for i in range(rounds(5)):
        V = HomogeneousPotential(known[i % len(known)])
        f = V.rational_function()
        q1, q2 = f.numerator().parent().gens()
        n = f.numerator().degree()
        g = sum(generator.randint(1, 3) * q1**j * q2 ** (n - j) for j in range(n + 1))
        line = HomogeneousPotential(f"{f} + (a - 2)*({g})/({f.denominator()})")
        equations = [c.ideal().gen(0) for c in line.integrability_conditions()]
        assert any(h(2) == 0 for h in equations)
        for a in range(-3, 4):
            W = line.specialize(a=a)
            assert any(h(a) == 0 for h in equations) >= W.is_admissible()
            assert W.is_admissible("table") >= any(h and h(a) == 0 for h in equations)


def test_past_the_budget_the_strata_are_named():
    with pytest.raises(UndecidedError, match="max_steps") as error:
        family(5).integrability_conditions(max_steps=4000)
    assert error.value.found and any(
        "5 Darboux points" in s or "[1, 1, 1, 1, 1]" in s for s in error.value.strata
    )
    assert loads(dumps(error.value)).strata == error.value.strata
    with pytest.raises(UndecidedError, match="time limit") as error:
        family(13).integrability_conditions(max_steps=10**15, time_limit=1)
    assert error.value.strata
    with pytest.raises(InputError, match="no parameter"):
        HomogeneousPotential("q1^3").integrability_conditions()


def test_a_large_orbit_is_split_from_a_small_one():
    x, y = QQ["x, y"].gens()
    primes = minimal_primes(basis([(x**3 - 2) * (x - 5), y - x**2]))
    assert set(primes) == {basis([x**3 - 2, y - x**2]), basis([x - 5, y - 25])}


def test_an_elimination_past_the_budget_is_left_and_named(monkeypatch):
    # The solution with the eigenvalue 665 lies in a field of degree 12, and is the dearest.
    cost = classification._Collector.cost
    monkeypatch.setattr(classification._Collector, "cost", lambda *data: 50 * cost(*data))
    with pytest.raises(UndecidedError, match="Strata left") as caught:
        HomogeneousPotential("q1^5 + a*q1^2*q2^3 + b*q2^5").integrability_conditions()
    assert all("665" in stratum for stratum in caught.value.strata)

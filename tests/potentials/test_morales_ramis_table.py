import random
from itertools import combinations_with_replacement, islice

import pytest
from potential_cases import CASES, rationals
from sage.all import AA, QQ, QQbar, dumps, latex, loads, sqrt

from sage_foliations import InputError, LimitError, MoralesRamisTable, UndecidedError
from sage_foliations.morales_ramis import diophantine
from sage_foliations.polar.spectrum import rigid_period


def printed_table(k, bound):
    """The rows as the paper prints them, with the last one for k = 5 corrected."""
    rows = {3: (6, 8, "2 3/2 6/5 12/5"), 4: (4, 2, "4/3"), 5: (10, 8, "10/3 4")}
    step, scale, starts = rows.get(abs(k), (0, 1, ""))
    values = set()
    for j in range(-bound, bound):
        values |= {QQ(j * k * (j * k + k - 2)) / 2, QQ((j * k + 1) * (j * k + k - 1)) / 2}
        values |= {(QQ(a) + step * j) ** 2 / scale - QQ((k - 2) ** 2) / 8 for a in starts.split()}
    return values


@pytest.mark.parametrize("k", CASES["table_first_values"])
def test_first_values(k):
    expected = rationals(CASES["table_first_values"][k])
    table = MoralesRamisTable(int(k))
    assert tuple(table.values(expected[-1])) == tuple(islice(table, len(expected))) == expected


@pytest.mark.parametrize("k", [k for k in range(-8, 13) if k not in (-2, 0, 2)])
def test_values_and_membership_agree_with_the_printed_rows(k):
    expected = sorted(x for x in printed_table(k, 70) if x <= 2000)
    table = MoralesRamisTable(k)
    assert table.values(2000) == expected
    eighths = [QQ(n) / 8 for n in range(-80, 800)]
    assert [x for x in eighths if x in table] == [x for x in eighths if x in set(expected)]
    assert all(x in table and x / k in MoralesRamisTable(k, "usual") for x in expected)


def test_membership():
    for case in CASES["table_membership"]:
        assert (QQ(case["eigenvalue"]) in MoralesRamisTable(case["k"])) == case["member"]
    cubic = MoralesRamisTable(3)
    assert all(x in cubic for x in (6, 0.375, AA(6), QQbar(sqrt(6)) ** 2))
    assert not any(x in cubic for x in (sqrt(2), QQbar.gen(), "6", None))


def test_periods_of_the_second_order_criterion():
    for case in CASES["order2"]:
        assert rigid_period(case["k"], QQ(case["eigenvalue"])) == QQ(case.get("period", 0))


@pytest.mark.parametrize("case", CASES["diophantine"], ids=lambda c: f"{c['k']},{c['p']},{c['c']}")
def test_solver(case):
    found = MoralesRamisTable(case["k"]).solve(case["p"], QQ(case["c"]))
    assert found == [rationals(solution) for solution in case["solutions"]]


def test_solver_finds_planted_solutions(rounds):
    generator = random.Random(1)
    for _ in range(rounds(40)):
        k = generator.choice([-6, -5, -3, -1, 1, 3, 4, 5, 7])
        table = MoralesRamisTable(k)
        values = [x for x in islice(table, 25) if x != k]
        planted = tuple(sorted(generator.choice(values) for _ in range(3)))
        c = sum(1 / (x - k) for x in planted)
        found = table.solve(3, c)
        assert planted in found and len(set(found)) == len(found)
        assert all(sum(1 / (x - k) for x in s) == c and all(x in table for x in s) for s in found)


def test_solver_against_brute_force():
    values = [x for x in MoralesRamisTable(-1).values(300) if x != -1]
    tuples = combinations_with_replacement(values, 4)
    expected = [s for s in tuples if sum(1 / (x + 1) for x in s) == QQ(1) / 2]
    found = MoralesRamisTable(-1).solve(4, QQ(1) / 2)
    assert expected and [s for s in found if s[-1] <= 300] == expected


def test_the_sieve_loses_nothing(monkeypatch):
    equations = [(11, 8, QQ(-8) / 55), (4, 6, QQ(-1) / 4)]
    sieved = [MoralesRamisTable(k).solve(p, c) for k, p, c in equations]
    monkeypatch.setattr(diophantine, "_SHORT", diophantine._BLOCK)
    assert sieved == [MoralesRamisTable(k).solve(p, c) for k, p, c in equations]


def test_limits_keep_what_was_found():
    table = MoralesRamisTable(4)
    with pytest.raises(UndecidedError, match="max_steps") as error:
        table.solve(6, QQ(-1) / 4, max_steps=2000)
    assert set() < set(error.value.found) < set(table.solve(6, QQ(-1) / 4))
    with pytest.raises(UndecidedError, match="time limit"):
        MoralesRamisTable(3).solve(12, QQ(1) / 1000, max_steps=10**15, time_limit=0.3)


def test_bad_input():
    for k in (-2, 0, 2):
        with pytest.raises(InputError, match="no Morales-Ramis table"):
            MoralesRamisTable(k)
    with pytest.raises(TypeError):
        MoralesRamisTable(2.5)
    with pytest.raises(InputError, match="convention"):
        MoralesRamisTable(3, "other")
    with pytest.raises(InputError, match="rational"):
        MoralesRamisTable(3).solve(2, sqrt(2))
    with pytest.raises(InputError, match="at least 0"):
        MoralesRamisTable(3).solve(-1, 1)
    with pytest.raises(LimitError):
        MoralesRamisTable(3).values(10**30)


def test_the_table_is_a_value():
    table = MoralesRamisTable(5)
    assert {loads(dumps(table))} == {table} != {MoralesRamisTable(5, "usual")}
    assert latex(table) == "E_{5}"
    assert table.solve(0, 0) == [()] and table.solve(0, 1) == []

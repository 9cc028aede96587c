"""Results, errors, partial results and randomness, in the session and across a fork."""

import multiprocessing
import os
import random
import signal
import time
from concurrent.futures import ThreadPoolExecutor

import pytest
from sage.all import GF, QQ, ZZ, Infinity, PolynomialRing, QuadraticField, pari, set_random_seed
from sage.rings.ideal import Cyclic

from sage_foliations.errors import InputError, UndecidedError
from sage_foliations.runtime import CrashError, isolated, limited, record_partial

both_ways = pytest.mark.parametrize("time_limit", [None, 60])


def keep(partial):
    return "timed out", partial


def forever():
    time.sleep(1000)


def in_singular():
    Cyclic(PolynomialRing(QQ, 10, "x")).groebner_basis()


def in_pari():
    pari((2**521 - 1) * (2**607 - 1)).factor()


@both_ways
def test_result_keeps_its_parent(time_limit):
    x, y = PolynomialRing(QuadraticField(2), "x,y").gens()
    result = limited(lambda: (x + y) ** 2, time_limit=time_limit)
    assert result == x**2 + 2 * x * y + y**2
    assert result.parent() is x.parent()


def test_result_larger_than_a_pipe():
    assert isolated(lambda: b"x" * 5_000_000) == b"x" * 5_000_000


@pytest.mark.parametrize("work", [forever, in_singular, in_pari])
def test_sage_still_computes_after_a_time_out(work):
    assert limited(work, time_limit=0.3, on_timeout=keep) == ("timed out", None)
    assert Cyclic(PolynomialRing(QQ, 5, "x")).vector_space_dimension() == 70
    assert list(ZZ(2**32 + 1).factor()) == [(641, 1), (6700417, 1)]


def test_time_out_raises_by_default():
    with pytest.raises(UndecidedError, match="0.1 s"):
        limited(forever, time_limit=0.1)


@both_ways
def test_last_partial_is_the_outer_calls_own(time_limit):
    def outer():
        record_partial("first")
        record_partial("outer")
        limited(lambda: record_partial("inner"), time_limit=time_limit)
        forever()

    assert limited(outer, time_limit=2, on_timeout=keep) == ("timed out", "outer")


def test_inner_limit_ends_only_the_inner_call():
    def outer():
        record_partial("outer")
        return limited(forever, time_limit=0.1, on_timeout=keep), "went on"

    assert limited(outer, time_limit=60) == (("timed out", None), "went on")


class Picky(Exception):
    def __init__(self, line, column):
        super().__init__(f"{line}:{column}")
        self.line = line


def fail(error):
    raise error


def test_errors_cross_the_fork():
    with pytest.raises(UndecidedError, match="open") as caught:
        isolated(lambda: fail(UndecidedError("open", found=[QQ(1) / 2])))
    assert caught.value.found == (QQ(1) / 2,)
    assert "in fail" in str(caught.value.__cause__)
    with pytest.raises(Picky, match="3:4") as caught:
        isolated(lambda: fail(Picky(3, 4)))
    assert caught.value.line == 3


def test_unpicklable_error_keeps_its_message():
    class Local(ZeroDivisionError):
        pass

    with pytest.raises(ZeroDivisionError, match="local"):
        isolated(lambda: fail(Local("local")))


def test_unpicklable_result_is_an_error():
    with pytest.raises(TypeError, match="pickle"):
        isolated(lambda: (n for n in range(3)))


def test_crash_is_named():
    with pytest.raises(CrashError, match="signal 9.*memory"):
        isolated(lambda: os.kill(os.getpid(), signal.SIGKILL))
    with pytest.raises(CrashError, match="status 3"):
        limited(lambda: os._exit(3), time_limit=60)


@pytest.mark.parametrize("bad", [0, -1, float("nan"), -Infinity, -(10**400)])
def test_time_limit_is_positive(bad):
    with pytest.raises(InputError, match="time_limit"):
        limited(int, time_limit=bad)


@pytest.mark.parametrize("bad", ["5", True, [1], 1j])
def test_time_limit_is_a_number(bad):
    with pytest.raises(TypeError, match="time_limit"):
        limited(int, time_limit=bad)


@pytest.mark.parametrize("good", [ZZ(60), QQ(121) / 2, Infinity, 1e300, 10**400])
def test_generous_limits(good):
    assert limited(int, time_limit=good) == 0


def draw():
    polynomial = PolynomialRing(GF(101), "x,y").random_element(4)
    return ZZ.random_element(10**9), random.random(), pari(10**9).random().sage(), polynomial


def reseed(value):
    set_random_seed(value)
    random.seed(value)
    pari.setrand(value)


@both_ways
def test_random_state_is_neither_used_nor_changed(time_limit):
    reseed(1)
    expected = draw()
    reseed(1)
    inside = limited(draw, time_limit=time_limit)
    assert draw() == expected
    reseed(2)
    assert limited(draw) == inside == isolated(draw)


def task(n):
    if n % 2:
        return limited(forever, time_limit=0.2, on_timeout=keep)
    return limited(lambda: n * n, time_limit=60)


@pytest.mark.parametrize("pool", [ThreadPoolExecutor, multiprocessing.get_context("fork").Pool])
def test_inside_pools(pool):
    state = random.getstate()
    with pool(3) as workers:
        results = list(workers.map(task, range(6)))
    assert results[::2] == [0, 4, 16]
    assert results[1::2] == [("timed out", None)] * 3
    assert random.getstate() == state

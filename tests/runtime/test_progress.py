"""Bars appear for long work that somebody watches, and nowhere else."""

import io
import sys

import pytest

from sage_foliations.runtime import limited, progress, track

pytestmark = pytest.mark.parametrize("time_limit", [None, 60])


class Terminal(io.StringIO):
    def isatty(self):
        return True


def shown(monkeypatch, stream, delay, **options):
    def inner():
        return sum(track(range(5), "degrees"))

    monkeypatch.setattr(sys, "stderr", stream)
    monkeypatch.setattr(progress, "DELAY", delay)
    assert limited(lambda: limited(inner, time_limit=options["time_limit"]), **options) == 10
    return stream.getvalue()


def test_long_work_in_a_terminal(monkeypatch, time_limit):
    text = shown(monkeypatch, Terminal(), 0, time_limit=time_limit)
    assert "degrees" in text and "0/5" in text


def test_short_work_is_silent(monkeypatch, time_limit):
    assert shown(monkeypatch, Terminal(), 1000, time_limit=time_limit) == ""


def test_pipe_is_silent(monkeypatch, time_limit):
    assert shown(monkeypatch, io.StringIO(), 0, time_limit=time_limit) == ""


def test_explicit_choice_wins(monkeypatch, time_limit):
    assert shown(monkeypatch, Terminal(), 0, time_limit=time_limit, progress=False) == ""
    assert "degrees" in shown(
        monkeypatch, io.StringIO(), 1000, time_limit=time_limit, progress=True
    )


def test_choice_is_checked(time_limit):
    with pytest.raises(TypeError, match="progress"):
        limited(int, time_limit=time_limit, progress="yes")


def test_work_goes_on_without_tqdm(monkeypatch, time_limit):
    monkeypatch.setitem(sys.modules, "tqdm", None)
    assert shown(monkeypatch, Terminal(), 0, time_limit=time_limit) == ""

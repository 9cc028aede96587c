"""The command line, run in this process except where the process itself is the subject."""

import csv
import json
import os
import subprocess
import sys

import pytest

from sage_foliations.__main__ import main


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(*words):
        try:
            status = main(words)
        except SystemExit as stop:
            status = stop.code
        return (status, *capsys.readouterr())

    return run


def test_as_a_module():
    environment = {**os.environ, "PYTHONPATH": os.pathsep.join(sys.path)}
    command = [sys.executable, "-m", "sage_foliations", "--file", "-"]
    data = "y′ = 2y/x\r\ny' = (\r\n".encode("utf-16")
    done = subprocess.run(command, input=data, env=environment, capture_output=True)
    assert done.returncode == 1 and b"1 True" in done.stdout and b"line 2" in done.stderr


def test_the_whole_picture(run):
    status, out, _ = run("x' = x(1 - y), y' = y(x - 1)")
    assert status == 0 and "False: there is no rational first integral" in out
    curves, conserved = out.splitlines()[-2:]
    assert "x = 0" in curves and "y = 0" in curves and "log" in conserved
    out = run("x' = y, y' = (1 - x^2)y - x")[1]
    assert "degree 2: none" in out and "does not prove" in out


@pytest.mark.parametrize(
    "words",
    [
        ["-y'=-y/x"],
        ["-ydx+xdy"],
        ["--", "-y' = -y/x"],
        ["y'", "=", "-y/(-x)"],
        ["x' = x", "y' = y"],
        ["x' = ax, y' = by", "--value", "a=1/2", "--value=b=0.5", "--time-limit", "60"],
    ],
)
def test_ways_to_give_the_radial_field(run, words):
    status, out, _ = run(*words)
    assert status == 0 and "Verdict: True" in out and "of degree 0" in out


@pytest.mark.parametrize(
    "words, cause",
    [
        ([], "exactly one"),
        ([""], "empty"),
        (["y' = $(touch made)"], "character '$'"),
        (["y' = a"], "--value a=2"),
        (["y' = a", "--value", "a"], "NAME=NUMBER"),
        (["y' = 1", "--time-limit", "-1"], "positive"),
        (["y' = 1", "--curve-degree", "1000"], "--curve-degree"),
        (["y' = 1", "--output", "a.csv"], "cannot be used"),
        (["y' = 1", "--certificate", "no/such.json"], "cannot write"),
        (["--file", "missing.txt"], "missing.txt"),
        (["--file", "a.csv", "--output", "a.csv"], "overwritten"),
        (["--verify", "."], "directory"),
    ],
)
def test_bad_input(run, tmp_path, words, cause):
    status, out, err = run(*words)
    assert (status, out) == (2, "") and cause in err and not list(tmp_path.iterdir())


def test_certificates(run, tmp_path):
    words = ["y' = y^2 - x", "--question", "invariant_curve", "--certificate", "proof.json"]
    assert run(*words)[0] == 0
    status, out, _ = run("--verify", "proof.json")
    assert status == 0 and "Verified: True" in out and "y' = y^2 - x" in out
    data = json.loads((tmp_path / "proof.json").read_text())
    data["claim"]["answer"] = False
    for text in [json.dumps(data), "", "{", "[]", '"{}"', "[" * 100_000, '{"error": 1}']:
        (tmp_path / "proof.json").write_text(text)
        status, out, err = run("--verify", "proof.json")
        assert (status, out) == (1, "") and "Not verified" in err


def test_potentials(run, tmp_path):
    words = ["--question", "integrability", "--value", "a=1"]
    status, out, _ = run("a q1^2 q2", *words, "--certificate", "proof.json")
    assert status == 0 and "False: the potential is not integrable" in out
    assert "not integrable, for the potential q1^2*q2" in run("--verify", "proof.json")[1]
    (tmp_path / "list").write_text("q1^3 + a q2^3\nq1^2 q2\n")
    assert "1 True, 1 False" in run("--file", "list", *words)[1]


def test_files(run, tmp_path):
    (tmp_path / "in.csv").write_text("Title\nP;Q\nx;ay\n\nx - xy;xy - y\nx\n0,5x;y\nx;bx\nv;-u\n")
    status, out, err = run("--file", "in.csv", "--value", "a=2", "--checkpoint", "kept")
    lines = [line.split()[0] for line in out.splitlines()[1:-1]]
    assert status == 1 and lines == list("356789") and "2 True, 1 False" in out
    assert "line 6: the cell Q" in err and "with a point" in err and "--value b=2" in err
    run("--file", "in.csv", "--value", "a=2", "--output", "out.csv")
    with open("out.csv") as file:
        answers = [row["answer"] for row in csv.DictReader(file)]
    assert answers == ["True", "False", "error", "error", "error", "True"]
    run("--file", "in.csv", "--value", "a=2", "--output", "out.jsonl")
    for name in ("out.jsonl", "kept"):
        status, out, _ = run("--verify", name)
        assert status == 0 and out.count("Verified") == 3

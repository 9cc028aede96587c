"""A checkpoint loses no finished row, repeats none, and never answers another question."""

import json
import os
import pickle
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path

import misbehaving
import pytest
from sage.all import AA, QQ, SR, QuadraticField, function

from sage_foliations import Foliation, InputError, survey
from sage_foliations.surveys.fingerprints import fingerprint

HERE = Path(__file__).parent
STORED = ["x' = x, y' = 3y", "y' = (x + y)/(x - y)", "y' = sin(x)", "x' = Ix, y' = 2Iy"]


def nodes(trace, seconds):
    return [misbehaving.traced(trace, f"x' = x, y' = {n}y", seconds) for n in range(1, 13)]


def test_resuming_after_kill_9(tmp_path):
    path, trace = tmp_path / "checkpoint", tmp_path / "trace"
    items = nodes(trace, 0.1)
    pid = os.fork()
    if not pid:
        try:
            survey(items, checkpoint=path, workers=2)
        finally:
            os._exit(0)
    while not path.exists() or path.read_bytes().count(b"\n") < 4:
        assert os.waitpid(pid, os.WNOHANG) == (0, 0)
        time.sleep(0.01)
    os.kill(pid, signal.SIGSTOP)
    try:
        with pytest.raises(InputError, match="another survey"):
            survey(items, checkpoint=path)
    finally:
        os.kill(pid, signal.SIGKILL)
        os.waitpid(pid, 0)
    time.sleep(0.5)
    kept = path.read_bytes()
    finished = kept.count(b"\n") - 1
    path.write_bytes(kept + b'{"key":"an incomplete li')
    trace.write_text("")
    rows = survey(items, checkpoint=path)
    assert [row.verdict.witness.degree() for row in rows] == list(range(1, 13))
    assert 3 <= finished < 12 and len(trace.read_text().splitlines()) == 12 - finished
    assert path.read_bytes().startswith(kept)
    assert len([json.loads(line) for line in path.read_text().splitlines()]) == 13


def test_rows_follow_their_items(tmp_path):
    path = tmp_path / "checkpoint"
    first = survey(STORED[:3], checkpoint=path)
    second = survey(STORED[::-1], checkpoint=path, max_degree=None)
    assert len(path.read_text().splitlines()) == 5
    assert [(r.verdict, r.error) for r in first] == [(r.verdict, r.error) for r in second[:0:-1]]
    assert second[3].verdict.witness == first[0].verdict.witness


def test_the_stored_checkpoint_and_pickle(tmp_path):
    path = shutil.copy(HERE / "checkpoint_1.jsonl", tmp_path)
    for rows in (
        survey(STORED, checkpoint=path),
        pickle.loads((HERE / "survey_1.pickle").read_bytes()),
    ):
        assert rows.counts() == {"True": 2, "False": 1, "Unknown": 0, "error": 1}
        assert [rows[i].verdict.witness.degree() for i in (0, 3)] == [3, 2]
        assert all(row.error or row.verdict.verify() for row in rows)
    assert Path(path).read_bytes() == (HERE / "checkpoint_1.jsonl").read_bytes()


@pytest.mark.parametrize(
    "change, keywords, cause",
    [
        (str, {"max_degree": 3}, "another question"),
        (lambda text: text.replace("first_integral", "invariant_curve", 1), {}, "another question"),
        (lambda text: text.replace('"version":1', '"version":2', 1), {}, "version 2"),
        (lambda text: text.replace('"key"', '"ke', 1), {}, "line 2"),
        (lambda text: "my only copy of a thesis", {}, "not a checkpoint"),
    ],
)
def test_a_refused_file_is_untouched(tmp_path, change, keywords, cause):
    path, text = tmp_path / "checkpoint", change((HERE / "checkpoint_1.jsonl").read_text())
    path.write_text(text)
    with pytest.raises(InputError, match=cause):
        survey(STORED, checkpoint=path, **keywords)
    assert path.read_text() == text


def test_an_incomplete_header_is_written_again(tmp_path):
    path = tmp_path / "checkpoint"
    path.write_bytes((HERE / "checkpoint_1.jsonl").read_bytes()[:30])
    assert survey(STORED[:1], checkpoint=path) == survey(STORED[:1], checkpoint=path)
    assert len(path.read_text().splitlines()) == 2


def lookalikes():
    """Different items, several of which print alike."""
    x, y = QQ["x,y"].gens()
    f = function("y")(SR.var("x"))
    root = AA(2).sqrt()
    return [
        *(Foliation(vector_field=((x + y + 1) ** 12, x + n)) for n in (1, 2)),
        *({"equation": "y' = a", "values": {"a": a}} for a in (root, root + QQ(10) ** -40, 0.5)),
        *((QuadraticField(n, "a").gen() * x, y) for n in (2, 3)),
        *(f.diff() == f + n * SR.var("x") ** 2 for n in (1, 2)),
        (x, y),
        tuple(reversed(QQ["y,x"].gens())),
    ]


def test_keys_differ_between_items_and_not_between_sessions():
    keys = list(map(fingerprint, lookalikes()))
    assert len(set(keys)) == len(keys)
    program = (
        "import sage_foliations, test_checkpoint as t; print(*map(t.fingerprint, t.lookalikes()))"
    )
    environment = {**os.environ, "PYTHONPATH": os.pathsep.join(sys.path)}
    output = subprocess.check_output([sys.executable, "-c", program], env=environment, text=True)
    assert output.split() == keys

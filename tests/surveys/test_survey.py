"""Surveys on local cores and on executors. The node x' = x, y' = ay has x^a/y as an integral."""

import csv
import json
import multiprocessing
import os
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import misbehaving
import pytest
from sage.all import QQ, SR, I, Unknown, dumps, function, latex, loads, sqrt

from sage_foliations import Foliation, HomogeneousPotential, InputError, survey, verify_certificate
from sage_foliations.surveys import workers

NODE, FOCUS = "x' = x, y' = 3y", "y' = (x + y)/(x - y)"


def answers(rows):
    return [row.verdict.answer if row.error is None else "error" for row in rows]


def test_every_kind_of_item_gets_the_direct_verdict():
    x, y = QQ["x,y"].gens()
    f = function("y")(SR.var("x"))
    nodes = [
        NODE,
        Foliation(NODE),
        (x, 3 * y),
        ["x", "3y"],
        ("x' = x", "y' = 3y"),
        {"equation": "x' = x, y' = ay", "values": {"a": 3}},
        SR.var("x") * f.diff() == 3 * f,
    ]
    rows = survey(iter(nodes), verify=True)
    direct = Foliation(NODE).decide_first_integral()
    assert [row.index for row in rows] == list(range(len(nodes)))
    assert all(row.item is item for row, item in zip(rows, nodes))
    assert all(row.verdict == direct and row.verdict.witness == direct.witness for row in rows)
    assert repr(loads(dumps(rows))) == repr(rows)
    assert len(survey([])) == 0


def test_symbolic_items_keep_their_constants_and_their_errors():
    t = SR.var("t")
    u, v = function("u")(t), function("v")(t)
    systems = [[u.diff() == sqrt(2) * I * u, v.diff() == c * v] for c in (0.5, sqrt(-8), t.sin())]
    rows = survey(systems)
    assert answers(rows) == [False, True, "error"] and "sin" in rows[2].error


def test_the_other_questions_and_their_stored_witnesses(tmp_path):
    """The circle is a limit cycle, and Jouanolou's foliation has no algebraic leaf."""
    cycle = "x' = -y + x(1 - x² - y²), y' = x + y(1 - x² - y²)"
    jouanolou = "x' = y^2 - x^3, y' = 1 - x^2 y"
    potentials = ["q1^3 + q2^3", HomogeneousPotential("q1^2 q2"), "1/q1 + 1/q2", "q1 + q2^2"]
    for items, keywords, expected in [
        ([cycle, jouanolou], {"question": "invariant_curve", "affine": True}, [True, False]),
        (potentials, {"question": "integrability"}, [True, False, True, "error"]),
    ]:
        path = tmp_path / keywords["question"]
        fresh, stored = (survey(items, checkpoint=path, verify=True, **keywords) for _ in range(2))
        assert answers(fresh) == expected and stored == fresh
        assert len(path.read_text().splitlines()) == len(items) + 1
        for a, b in zip(fresh, stored):
            assert a.error or a.verdict.witness == b.verdict.witness


def test_options_reach_the_method():
    (row,) = survey(["x' = x, y' = -20y"], max_degree=5, algorithm="series")
    assert row.verdict.answer is Unknown and row.verdict.excluded_degree == 5


@pytest.mark.parametrize(
    "keywords, error",
    [
        ({"question": "chaos"}, InputError),
        ({"maxdegree": 3}, TypeError),
        ({"workers": 0}, InputError),
        ({"workers": 1.5}, TypeError),
        ({"executor": 4}, TypeError),
        ({"time_limit": -1}, InputError),
        ({"items": NODE}, TypeError),
    ],
)
def test_bad_arguments(keywords, error):
    with pytest.raises(error):
        survey(**{"items": [NODE], **keywords})


def check_isolation(**keywords):
    bad = ["y' = (", 7, lambda: 0, misbehaving.killed(), misbehaving.exiting()]
    items = [NODE, *bad, misbehaving.hanging(), FOCUS, (f"{sqrt(2)}x", "y")]
    rows = survey(items, time_limit=4, **keywords)
    assert answers(rows) == [True, *["error"] * 6, False, False]
    causes = ["ends", "TypeError", "sent", "signal 9", "status 3", "time limit"]
    assert all(cause in row.error and row.verdict is None for cause, row in zip(causes, rows[1:]))
    assert rows[0].verdict.verify()


def test_a_bad_item_costs_one_row_and_leaves_no_process():
    psutil = pytest.importorskip("psutil")
    before = set(psutil.Process().children(recursive=True))
    check_isolation(workers=2)
    assert set(psutil.Process().children(recursive=True)) <= before


def test_on_threads():
    with ThreadPoolExecutor(1) as executor:
        check_isolation(executor=executor)


def test_called_from_a_thread():
    with ThreadPoolExecutor(1) as executor:
        assert answers(executor.submit(survey, [NODE, FOCUS], workers=1).result()) == [True, False]


def test_on_a_process_pool():
    with ProcessPoolExecutor(2, multiprocessing.get_context("fork")) as executor:
        check_isolation(executor=executor)
        assert executor.submit(abs, -1).result() == 1


def test_on_dask(tmp_path):
    distributed = pytest.importorskip("distributed")
    with (
        distributed.LocalCluster(
            n_workers=1,
            threads_per_worker=2,
            host="127.0.0.1",
            dashboard_address=None,
            worker_dashboard_address=None,
            scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
            local_directory=str(tmp_path),
        ) as cluster,
        distributed.Client(cluster) as client,
    ):
        check_isolation(executor=client.get_executor())
        with pytest.raises(TypeError, match="get_executor"):
            survey([NODE], executor=client)


def test_a_slow_item_is_unknown_and_is_tried_again_with_more_time(tmp_path):
    path = tmp_path / "checkpoint"
    slow = "x' = x + y^2, y' = 997y"
    keywords = {"checkpoint": path, "max_degree": 900, "algorithm": "series"}
    for limit, lines in [(1, 2), (1, 2), (1.5, 3)]:
        (row,) = survey([slow], time_limit=limit, **keywords)
        assert row.verdict.answer is Unknown
        assert len(path.read_text().splitlines()) == lines


def test_workers_are_reused_and_then_replaced(monkeypatch):
    monkeypatch.setattr(workers, "_TASKS_PER_PROCESS", 3)
    rows = survey([misbehaving.Item(os.getpid)] * 7, workers=1)
    assert len({row.error for row in rows}) == 3


def test_table_and_exports(tmp_path):
    texts = [NODE, "-y' = x", "=cmd()", "+y' = y^2 - x", " @x", "y′ = x²\n"]
    rows = survey(texts)
    assert rows.counts() == {"True": 3, "False": 1, "Unknown": 0, "error": 2}
    assert len(repr(rows).splitlines()) == len(texts) + 2 and "array" in latex(rows)
    assert loads(dumps(rows)) == rows and hash(loads(dumps(rows))) == hash(rows)
    rows.to_csv(tmp_path / "rows.csv")
    with open(tmp_path / "rows.csv", encoding="utf-8", newline="") as file:
        cells = list(csv.DictReader(file))
    assert [row["input"] for row in cells] == [NODE, *("'" + t for t in texts[1:5]), texts[5]]
    assert not any(cell.startswith(tuple("=+-@")) for row in cells for cell in row.values())
    rows.to_jsonl(tmp_path / "rows.jsonl")
    lines = [json.loads(line) for line in (tmp_path / "rows.jsonl").read_text().splitlines()]
    assert [line["input"] for line in lines] == texts
    assert [line["answer"] for line in lines] == [row["answer"] for row in cells]
    assert all(line["error"] or verify_certificate(line["certificate"]) for line in lines)

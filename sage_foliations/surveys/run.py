"""The function :func:`survey`."""

from __future__ import annotations

import os
import pickle
import threading
from collections.abc import Iterable, Mapping, Sized
from concurrent.futures import Executor, ThreadPoolExecutor
from contextlib import ExitStack
from typing import Any

from ..errors import InputError
from ..runtime import check_integer, check_time_limit, showing_progress, track
from .checkpoint import Checkpoint
from .fingerprints import fingerprint
from .questions import Question, Task, error_text, for_transport, make_question
from .records import Record
from .rows import Survey, SurveyRow
from .schedulers import Tasks, core_count, on_cores, on_executor


def survey(
    items: Iterable[Any],
    question: str = "first_integral",
    executor: Executor | None = None,
    time_limit: float | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
    *,
    workers: int | None = None,
    verify: bool = False,
    progress: bool | None = None,
    **options: Any,
) -> Survey:
    r"""
    Ask one question of many inputs.

    INPUT:

    - ``items`` -- foliations or potentials, or what builds them: text, a symbolic equation, a
      pair `(P, Q)`, or a dictionary of the keywords of the constructor
    - ``question`` -- ``"first_integral"`` (default) or ``"invariant_curve"`` for foliations,
      ``"integrability"`` for potentials
    - ``executor`` -- a ``concurrent.futures`` executor, such as ``client.get_executor()`` of
      Dask; by default the cores of this machine are used
    - ``time_limit`` -- seconds for each item, after which its verdict is ``Unknown``
    - ``checkpoint`` -- a file that keeps finished rows, so that a second run skips them
    - ``workers`` -- how many cores to use, if there is no executor; by default all
    - ``verify`` -- boolean (default: ``False``); whether to check each certificate as well
    - ``progress`` -- whether to show a progress bar; by default, for long work in a terminal
    - ``options`` -- keywords of the ``decide_*`` method, such as ``max_degree``

    OUTPUT: a :class:`Survey`, with one row for each item, in their order. A row has a ``verdict``
    or an ``error``. An item that is bad, slow or crashes its process affects no other row.

    EXAMPLES::

        sage: from sage_foliations import survey
        sage: rows = survey(["y' = 2y/x", "y' = (x + y)/(x - y)", "y' = sin(x)"])
        sage: [row.verdict.answer for row in rows[:2]]
        [True, False]
        sage: print(rows[2].error)
        the function sin is not supported: ...

    A family, through the keywords of the constructor::

        sage: family = [dict(equation="x' = x, y' = a y", values={"a": a}) for a in (2, sqrt(2))]
        sage: [row.verdict.answer for row in survey(family)]
        [True, False]
    """
    if isinstance(items, (str, bytes, Mapping)) or not isinstance(items, Iterable):
        raise TypeError("items must be a list of inputs; put a single one in a list")
    cores = _check_scheduling(executor, workers)
    asked, seconds = make_question(question, options, verify), check_time_limit(time_limit)
    with ExitStack() as resources:
        resources.enter_context(showing_progress(progress))
        stored = None
        if checkpoint is not None:
            stored = resources.enter_context(Checkpoint(checkpoint, asked.describe()))
        run = _Run(stored, len(items) if isinstance(items, Sized) else None)
        resources.callback(run.close)
        tasks = run.tasks(items, asked, seconds)
        if executor is None and threading.current_thread() is not threading.main_thread():
            # A process forked from this thread could not use PARI.
            executor = resources.enter_context(ThreadPoolExecutor(cores))
        if executor is None:
            on_cores(tasks, run.deliver, cores)
        else:
            on_executor(tasks, run.deliver, executor)
    return Survey(question, [run.rows[index] for index in range(len(run.rows))])


def _check_scheduling(executor: Any, workers: Any) -> int:
    """Return the number of local workers."""
    if executor is not None and not isinstance(executor, Executor):
        raise TypeError(
            "executor must be a concurrent.futures executor; for Dask, pass client.get_executor()"
        )
    if workers is None:
        return core_count()
    if executor is not None:
        raise InputError("give an executor or a number of workers, not both")
    return check_integer(workers, "workers")


class _Run:
    """The rows of a survey, as they arrive."""

    def __init__(self, checkpoint: Checkpoint | None, total: int | None) -> None:
        self.rows: dict[int, SurveyRow] = {}
        self._checkpoint = checkpoint
        self._waiting: dict[int, tuple[Any, str]] = {}
        self._bar = track(iter(int, 1), "survey", total)
        next(self._bar)

    def close(self) -> None:
        self._bar = iter(())

    def _add(self, index: int, item: Any, record: Record) -> None:
        self.rows[index] = SurveyRow(index, item, record)
        next(self._bar)

    def tasks(self, items: Iterable[Any], question: Question, time_limit: float | None) -> Tasks:
        """Yield a task for each item that needs one, and make the rows of the others."""
        pickled = pickle.dumps(question)
        for index, item in enumerate(items):
            try:
                key = fingerprint(item) if self._checkpoint else ""
                record = self._checkpoint.get(key, time_limit) if self._checkpoint else None
                data = b"" if record else pickle.dumps(for_transport(item))
            except InputError as error:
                record = {"error": error_text(error)}
            except Exception as error:
                record = {"error": f"the item cannot be sent to a worker: {error_text(error)}"}
            if record:
                self._add(index, item, record)
            else:
                self._waiting[index] = item, key
                yield index, Task(data, pickled, time_limit)

    def deliver(self, index: int, record: Record) -> None:
        item, key = self._waiting.pop(index)
        if self._checkpoint and "retry" not in record:
            self._checkpoint.add(key, record)
        self._add(index, item, record)

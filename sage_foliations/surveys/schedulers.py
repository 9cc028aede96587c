r"""
Two ways to have tasks answered: on the cores of this machine, and on an executor.

Both take numbered tasks as they need them, and call ``deliver`` with each number and record as
soon as it arrives. A record with the key ``retry`` tells of a fault of the machinery, not of the
item, and is kept out of the checkpoint.
"""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor, CancelledError, Executor, Future
from contextlib import ExitStack
from multiprocessing.connection import Connection, Pipe, wait
from queue import SimpleQueue
from typing import Any

from ..runtime import child
from .questions import Task, error_text, warm_up
from .records import Record
from .workers import answer_anywhere, supervise

Tasks = Iterator[tuple[int, Task]]
Deliver = Callable[[int, Record], None]

_SUBMITTED = 1024  # tasks that an executor holds at a time


def core_count() -> int:
    """The number of cores that this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _fork_supervisor(resources: ExitStack) -> Connection:
    warm_up()
    ours, theirs = Pipe()
    resources.enter_context(ours)
    with theirs:
        resources.enter_context(child.Child()).start(lambda: supervise(theirs))
    return ours


def on_cores(tasks: Tasks, deliver: Deliver, workers: int) -> None:
    """Answer the tasks in up to ``workers`` processes, none of which outlives the call."""
    busy: dict[Any, int] = {}
    idle: list[Connection] = []

    def collect(timeout: float | None) -> None:
        ready: list[Any] = wait(list(busy), timeout)
        for connection in ready:
            try:
                record = connection.recv()
                idle.append(connection)
            except (EOFError, OSError):
                record = {"error": "the process that supervised this item has died", "retry": True}
            deliver(busy.pop(connection), record)

    with ExitStack() as resources:
        for number, task in tasks:
            if busy:
                collect(None if len(busy) == workers else 0)
            connection = idle.pop() if idle else _fork_supervisor(resources)
            connection.send(task)
            busy[connection] = number
        while busy:
            collect(None)


def _record(future: Future[Record]) -> Record:
    try:
        return future.result()
    except BrokenExecutor:
        raise
    except (Exception, CancelledError) as error:
        return {"error": error_text(error), "retry": True}


def on_executor(tasks: Tasks, deliver: Deliver, executor: Executor) -> None:
    """Answer the tasks on ``executor``, which stays open."""
    pending: dict[Future[Record], int] = {}
    finished: SimpleQueue[Future[Record]] = SimpleQueue()

    def collect() -> None:
        future = finished.get()
        deliver(pending.pop(future), _record(future))

    try:
        for number, task in tasks:
            future = executor.submit(answer_anywhere, task)
            pending[future] = number
            future.add_done_callback(finished.put)
            while len(pending) >= _SUBMITTED or not finished.empty():
                collect()
        while pending:
            collect()
    finally:
        for future in pending:
            future.cancel()

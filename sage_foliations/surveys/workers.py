r"""
Processes that answer tasks, and that may crash or be killed.

A fork costs more than most items do, so a :class:`Worker` keeps one process for many tasks, and
replaces it when it dies or grows old. A time limit needs a fork of its own to keep partial
results. So a task gets a short first try without one, and only a task that outlasts the try is
started again under the limit.

Sage computes only in the thread that imported it. Other threads, such as those of Dask, hand
their tasks to a *supervisor*: a process that does nothing but run a :class:`Worker`.
"""

from __future__ import annotations

import gc
import math
import os
import pickle
import signal
import subprocess
import sys
import threading
import weakref
from collections.abc import Callable
from contextlib import ExitStack, suppress
from multiprocessing.connection import Connection, Pipe
from time import monotonic

from ..runtime import CrashError, child
from .questions import Task, answer, error_text, warm_up
from .records import Record

_TASKS_PER_PROCESS = 500  # Sage never frees some of its caches
_FIRST_TRY = 1.0  # seconds at most
_GRACE = 1.0  # seconds past the limit, before the process is killed
_POLL = 0.5


def _answer_all(tasks: Connection) -> None:
    gc.freeze()  # collecting Sage's own objects would copy the pages shared with the parent
    while True:
        child.send("record", answer(tasks.recv()))


class Worker:
    """Answers one task at a time. It gives up a task once ``is_abandoned()`` is true."""

    def __init__(self, is_abandoned: Callable[[], bool] = bool) -> None:
        self._is_abandoned = is_abandoned
        self._resources = ExitStack()
        self._left = 0

    def close(self) -> None:
        self._left = 0
        self._resources.close()

    def _restart(self) -> None:
        self.close()
        reader, self._tasks = Pipe(duplex=False)
        self._resources.enter_context(self._tasks)
        self._process = self._resources.enter_context(child.Child())
        with reader:
            self._process.start(lambda: _answer_all(reader))
        self._left = _TASKS_PER_PROCESS

    def _attempt(self, task: Task, seconds: float) -> Record | None:
        """The record, or ``None`` if there is none in time."""
        if not self._left:
            self._restart()
        self._left -= 1
        deadline = monotonic() + seconds
        self._tasks.send(task)
        while (now := monotonic()) < deadline and not self._is_abandoned():
            for kind, data in self._process.messages(min(deadline, now + _POLL)):
                if kind == "record":
                    return pickle.loads(data)
        self.close()
        return None

    def _within(self, task: Task, limit: float) -> Record:
        deadline = monotonic() + limit
        record = self._attempt(task._replace(time_limit=None), min(_FIRST_TRY, limit / 4))
        if record is None:
            left = max(deadline - monotonic(), limit / 2)
            record = self._attempt(task._replace(time_limit=left), left + _GRACE)
        record = record or {"error": f"no result within the time limit of {limit:g} s"}
        return {**record, "time_limit": limit} if monotonic() >= deadline else record

    def answer(self, task: Task) -> Record:
        """Return the record of a task, whatever happens to the process."""
        warm_up()
        start = monotonic()
        try:
            record = self._within(task, task.time_limit) if task.time_limit else None
            record = record or self._attempt(task, math.inf) or {"error": "abandoned"}
        except BaseException as error:
            self.close()
            if isinstance(error, KeyboardInterrupt) and error.__cause__ is None:
                raise
            record = {"error": error_text(error)}
        return {**record, "seconds": round(monotonic() - start, 4)}


def supervise(connection: Connection) -> None:
    """Be a supervisor, until the other end of ``connection`` closes."""
    worker = Worker(is_abandoned=connection.poll)
    with suppress(EOFError, OSError):
        while True:
            connection.send(worker.answer(connection.recv()))
    worker.close()


def _serve(descriptor: int) -> None:
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    supervise(Connection(descriptor))


def _stop(process: subprocess.Popen[bytes], connection: Connection, owner: int) -> None:
    if os.getpid() == owner:
        connection.close()
        process.kill()
        process.wait()


class _NewSupervisor:
    """A supervisor in a new interpreter, which ends with this object."""

    def __init__(self) -> None:
        self._connection, theirs = Pipe()
        program = (
            "import sys; sys.path[:] = sys.argv[2:]; "
            f"from {__name__} import _serve; _serve(int(sys.argv[1]))"
        )
        with theirs:
            process = subprocess.Popen(
                [sys.executable, "-c", program, str(theirs.fileno()), *map(str, sys.path)],
                stdin=subprocess.DEVNULL,
                pass_fds=[theirs.fileno()],
                start_new_session=True,
            )
        weakref.finalize(self, _stop, process, self._connection, os.getpid())

    def answer(self, task: Task) -> Record:
        self._connection.send(task)
        return self._connection.recv()


_local = threading.local()


def answer_anywhere(task: Task) -> Record:
    """Answer a task in any thread of any process. This is what an executor is given."""
    if getattr(_local, "owner", None) != os.getpid():
        in_main_thread = threading.current_thread() is threading.main_thread()
        _local.worker = Worker() if in_main_thread else _NewSupervisor()
        _local.owner = os.getpid()
    try:
        return _local.worker.answer(task)
    except (EOFError, OSError):
        _local.owner = _local.worker = None
        raise CrashError("the process that supervised this item has died") from None

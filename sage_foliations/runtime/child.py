r"""
A computation in a forked process that can be stopped at any moment.

A signal cannot stop Singular safely: the next Gröbner basis in that process goes wrong. Killing
a forked copy of the session is safe, and works whatever library is running.

The child runs in a process group of its own, so one signal reaches all that it starts. The
leader of that group is a *guard*: a shell that waits on a pipe from the parent, the *lifeline*,
and kills the group when the pipe closes. The system closes it however the parent ends, so
nothing survives even ``kill -9``, and nested computations fall one after the other.
"""

from __future__ import annotations

import os
import pickle
import signal
import sys
import threading
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from multiprocessing.connection import Connection, Pipe
from time import monotonic
from typing import Any, NoReturn

from sage.interfaces.quit import invalidate_all

_GUARD = ["sh", "-c", "read line; kill -s KILL 0"]
_POLL = 0.1  # seconds between two checks that the child is alive
_GRACE = 0.4  # seconds to wait for killed descendants to disappear

_lock = threading.RLock()
_lifelines: set[Connection] = set()
_parent: list[Connection] = []  # in a child, the one pipe to its parent


class CrashError(RuntimeError):
    """A computation in a child process ended without a result."""


class _ChildTraceback(Exception):
    """Where in the child an exception was raised."""


def _after_any_fork() -> None:
    """Drop the pipes of the parent: a copy of a lifeline would keep its guard waiting."""
    for lifeline in _lifelines:
        lifeline.close()
    _lifelines.clear()
    _left_open.extend(_parent)
    _parent.clear()
    _lock.release()


# Descendants keep the pipe to each ancestor open, so that its end shows that all have died.
_left_open: list[Connection] = []
os.register_at_fork(
    before=_lock.acquire, after_in_parent=_lock.release, after_in_child=_after_any_fork
)


def is_child() -> bool:
    """Return whether this process was started by :class:`Child`."""
    return bool(_parent)


def send(kind: str, value: Any) -> None:
    """Send a message from a child to its parent, which unpickles the value if it needs it."""
    message = (kind, pickle.dumps(value, pickle.HIGHEST_PROTOCOL))
    with _lock:
        _parent[0].send(message)


@contextmanager
def _uninterrupted() -> Iterator[None]:
    """Put off Ctrl-C and alarms until the end of the block."""
    mask = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT, signal.SIGALRM})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, mask)


def _flush() -> None:
    for stream in (sys.stdout, sys.stderr):
        with suppress(AttributeError, OSError, ValueError):
            stream.flush()


def _send_error(error: BaseException) -> None:
    """Send an exception in the most faithful form that survives pickling."""
    where = "\n" + "".join(traceback.format_exception(type(error), error, error.__traceback__))
    for form in (error, (type(error), error.args, vars(error))):
        with suppress(Exception):
            if _rebuilt(pickle.loads(pickle.dumps(form))).args == error.args:
                return send("error", (form, where))
    known = next(kind for kind in type(error).__mro__ if kind.__module__ == "builtins")
    return send("error", ((known, (str(error),), {}), where))


def _rebuilt(form: Any) -> BaseException:
    if isinstance(form, BaseException):
        return form
    kind, args, attributes = form
    error = kind.__new__(kind)
    error.args = args
    vars(error).update(attributes)
    return error


def _work(function: Callable[[], Any], parent: Connection) -> NoReturn:
    """Be the child: compute, report, and leave without running the session's exit handlers."""
    try:
        _parent.append(parent)
        invalidate_all()  # the session's Maxima, GAP and Singular processes are not ours
        os.environ["CYSIGNALS_CRASH_NDEBUG"] = "yes"  # do not start a debugger after a crash
        try:
            value = function()
            _flush()
            send("result", value)
        except BaseException as error:
            _flush()
            _send_error(error)
    finally:
        os._exit(0)


class Child:
    """A forked computation. Leaving the ``with`` block kills it, with all that it started."""

    def __init__(self) -> None:
        self._guard = 0
        self._pid = 0
        self._status: int | None = None

    def __enter__(self) -> Child:
        return self

    def start(self, function: Callable[[], Any]) -> None:
        """Fork, and call ``function`` in the new process."""
        _flush()
        with _uninterrupted(), _lock:
            self._start_guard()
            self._pipe, writer = Pipe(duplex=False)
            # The child lets go of the lifeline only once the guard is able to kill it.
            held = os.dup(self._lifeline.fileno())
            try:
                self._pid = os.fork()
                forked = self._pid == 0
                with suppress(OSError):  # both sides try, since either may come first
                    os.setpgid(self._pid, self._guard)
            finally:
                os.close(held)
            (self._pipe if forked else writer).close()
        if forked:
            _work(function, writer)

    def _start_guard(self) -> None:
        reader, self._lifeline = Pipe(duplex=False)
        _lifelines.add(self._lifeline)
        with reader:
            as_input = [(os.POSIX_SPAWN_DUP2, reader.fileno(), 0)]
            self._guard = os.posix_spawn("/bin/sh", _GUARD, {}, file_actions=as_input, setpgroup=0)

    def messages(self, deadline: float) -> Iterator[tuple[str, bytes]]:
        """
        Yield the kind and the pickled value of each message, until the monotonic ``deadline``.

        An exception in the child is raised here, and its death raises :class:`CrashError`.
        """
        while (left := deadline - monotonic()) > 0:
            if not self._pipe.poll(min(left, _POLL)):
                if self._has_ended(os.WNOHANG) and not self._pipe.poll():
                    raise self._crash()
                continue
            try:
                kind, data = self._pipe.recv()
            except (EOFError, OSError):
                raise self._crash() from None
            if kind == "error":
                form, where = pickle.loads(data)
                raise _rebuilt(form) from _ChildTraceback(where)
            yield kind, data

    def _has_ended(self, options: int = 0) -> bool:
        if self._status is None:
            try:
                pid, status = os.waitpid(self._pid, options)
                self._status = os.waitstatus_to_exitcode(status) if pid else None
            except ChildProcessError:  # the session has chosen to ignore its children
                self._status = 0
        return self._status is not None

    def _crash(self) -> CrashError:
        self._has_ended()
        status = self._status or 0
        if status >= 0:
            return CrashError(f"the computation exited with status {status} and gave no result")
        hint = "; it may have run out of memory" if -status == signal.SIGKILL else ""
        return CrashError(
            f"the computation was ended by signal {-status} ({signal.strsignal(-status)}){hint}"
        )

    def __exit__(self, *exception: object) -> None:
        if not self._guard:
            return
        with _uninterrupted():
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(self._guard, signal.SIGKILL)
            with _lock:
                _lifelines.discard(self._lifeline)
                self._lifeline.close()
            with suppress(ChildProcessError):
                os.waitpid(self._guard, 0)
            if self._pid:
                self._has_ended()
                self._await_descendants()

    def _await_descendants(self) -> None:
        deadline = monotonic() + _GRACE
        with self._pipe as pipe:
            while pipe.poll(max(0.0, deadline - monotonic())):
                if not os.read(pipe.fileno(), 1 << 16) or monotonic() > deadline:
                    return

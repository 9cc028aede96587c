r"""
Time limits that keep what has been proved.

Without a limit the work runs in the session itself. With one, it runs in a forked child, which
sends each partial result to the session, so that the last of them outlives a time-out.
"""

from __future__ import annotations

import math
import pickle
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from time import monotonic
from typing import Any, TypeVar

from ..errors import InputError, UndecidedError
from . import child
from .progress import Bars, showing_progress
from .randomness import seeded

T = TypeVar("T")

# Whether the innermost call of ``limited`` has a time limit, and so a use for partial results.
_keeping_partials: ContextVar[bool] = ContextVar("keeping_partials", default=False)


def check_time_limit(time_limit: Any) -> float | None:
    r"""
    Return a time limit as a number of seconds, or ``None`` if there is no limit.

    EXAMPLES::

        sage: from sage_foliations.runtime import check_time_limit
        sage: check_time_limit(1/2), check_time_limit(Infinity)
        (0.5, None)
        sage: check_time_limit(-1)
        Traceback (most recent call last):
        ...
        sage_foliations.errors.InputError: time_limit must be a positive number of seconds, not -1
    """
    if time_limit is None:
        return None
    wrong_kind = TypeError(f"time_limit must be a number of seconds or None, not {time_limit!r}")
    if isinstance(time_limit, (bool, str, bytes)):
        raise wrong_kind
    try:
        seconds = float(time_limit)
    except OverflowError:
        seconds = math.inf if time_limit > 0 else -math.inf
    except (TypeError, ValueError):
        raise wrong_kind from None
    if not seconds > 0:
        raise InputError(f"time_limit must be a positive number of seconds, not {time_limit!r}")
    return None if seconds == math.inf else seconds


def limited(
    function: Callable[[], T],
    *,
    time_limit: Any = None,
    progress: bool | None = None,
    on_timeout: Callable[[Any], T] | None = None,
) -> T:
    r"""
    Return ``function()``, computed from a fixed random seed and within a time limit.

    INPUT:

    - ``function`` -- takes no arguments; under a limit its result must be picklable, and what
      it stores in caches is lost
    - ``time_limit`` -- seconds of wall time, or ``None``
    - ``progress`` -- ``True``, ``False``, or ``None`` for bars only on long work that somebody
      watches
    - ``on_timeout`` -- gives the result after a time-out, from the last value passed to
      :func:`record_partial`, or from ``None``; by default :class:`UndecidedError` is raised

    EXAMPLES::

        sage: from sage_foliations.runtime import limited, record_partial
        sage: limited(lambda: factor(2^32 + 1), time_limit=60)
        641 * 6700417
        sage: def hopeless():
        ....:     record_partial("not a prime")
        ....:     return factor((2^521 - 1) * (2^607 - 1))
        sage: limited(hopeless, time_limit=2, on_timeout=lambda partial: partial)  # long time
        'not a prime'
    """
    seconds = check_time_limit(time_limit)
    deadline = monotonic() + (seconds or math.inf)
    with showing_progress(progress), _partials_kept(seconds is not None), seeded():
        if seconds is None:
            return function()
        finished, value = _in_child(function, deadline)
        if finished:
            return value
        if on_timeout is None:
            raise UndecidedError(f"no result within the time limit of {seconds:g} s")
        with _partials_kept(False):
            return on_timeout(value)


def isolated(function: Callable[[], T]) -> T:
    r"""
    Return ``function()``, computed where Ctrl-C cannot damage the session.

    Use it for long calls to Singular. It costs a fork, except under a time limit, where the
    work is in a child already. The result must be picklable.

    EXAMPLES::

        sage: from sage_foliations.runtime import isolated
        sage: R.<x, y> = QQ[]
        sage: isolated(lambda: list(R.ideal(x^2 - y, x*y - 1).groebner_basis()))
        [x^2 - y, x*y - 1, y^2 - x]
    """
    with seeded():
        if child.is_child():
            return function()
        with _partials_kept(False):
            return _in_child(function, math.inf)[1]


def record_partial(value: Any) -> None:
    """
    Keep ``value``, which must be picklable, for the innermost running call of :func:`limited`.

    This costs nothing if that call has no time limit.
    """
    if _keeping_partials.get() and child.is_child():
        child.send("partial", value)


@contextmanager
def _partials_kept(kept: bool) -> Iterator[None]:
    token = _keeping_partials.set(kept)
    try:
        yield
    finally:
        _keeping_partials.reset(token)


def _in_child(function: Callable[[], Any], deadline: float) -> tuple[bool, Any]:
    """Return ``True`` and the result, or else ``False`` and the last partial result."""

    def work() -> Any:
        with seeded():  # Python reseeds its generator in a new process
            return function()

    finished, latest = False, pickle.dumps(None)
    with Bars() as bars, child.Child() as process:
        process.start(work)
        for kind, data in process.messages(deadline):
            if kind == "progress":
                bars.update(pickle.loads(data))
                continue
            finished, latest = kind == "result", data
            if finished:
                break
    return finished, pickle.loads(latest)

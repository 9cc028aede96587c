r"""
Progress bars for long loops.

By default a bar appears once a loop has run for two seconds, and only where somebody watches:
in a terminal or a notebook. A forked computation draws nothing itself. It sends its counts to
the process that the user sees.
"""

from __future__ import annotations

import sys
from collections.abc import Iterable, Iterator, Sized
from contextlib import contextmanager
from contextvars import ContextVar
from importlib.util import find_spec
from time import monotonic
from typing import Any, NamedTuple, TypeVar
from uuid import uuid4

from . import child

T = TypeVar("T")

DELAY = 2.0  #: seconds for which a loop runs before it counts as long
_REFRESH = 0.1

_wanted: ContextVar[bool | None] = ContextVar("progress", default=None)


class Count(NamedTuple):
    """How far a loop has come. Once it has ended, ``done`` is ``None``."""

    loop: int
    description: str
    total: int | None
    done: int | None


class Bars:
    """The bars of some running loops. Leaving the ``with`` block removes those that remain."""

    def __init__(self) -> None:
        self._running: dict[int, Count] = {}
        self._drawn: dict[int, Any] = {}

    def __enter__(self) -> Bars:
        return self

    def __exit__(self, *exception: object) -> None:
        for count in reversed(list(self._running.values())):
            self.update(count._replace(done=None))

    def update(self, count: Count) -> None:
        """Open, advance or close the bar of a loop."""
        if count.done is None:
            self._running.pop(count.loop, None)
        else:
            self._running[count.loop] = count
        if child.is_child():
            child.send("progress", count)
        elif count.loop not in self._drawn:
            if count.done is not None:
                self._drawn[count.loop] = _new_bar(count)
        elif count.done is None:
            self._drawn.pop(count.loop).close()
        else:
            bar = self._drawn[count.loop]
            bar.update(count.done - bar.n)


def _new_bar(count: Count) -> Any:
    from tqdm.auto import tqdm

    class Bar(tqdm):
        monitor_interval = 0  # no background thread in a process that forks

    return Bar(desc=count.description, total=count.total, initial=count.done, leave=False)


def _somebody_watches() -> bool:
    if getattr(sys.modules.get("sage.doctest"), "DOCTEST_MODE", False):
        return False
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    return hasattr(shell, "kernel") or (sys.stderr is not None and sys.stderr.isatty())


@contextmanager
def showing_progress(progress: bool | None) -> Iterator[None]:
    r"""
    Choose whether the loops of a block show bars.

    ``True`` shows them at once and anywhere, ``False`` never. ``None`` keeps the choice of the
    enclosing block, which at the top is to show long loops in a terminal or a notebook.
    """
    if progress is not None and progress not in (True, False):
        raise TypeError(f"progress must be True, False or None, not {progress!r}")
    token = _wanted.set(_wanted.get() if progress is None else bool(progress))
    try:
        yield
    finally:
        _wanted.reset(token)


def track(iterable: Iterable[T], description: str, total: int | None = None) -> Iterator[T]:
    r"""
    Iterate, and show a bar if the loop turns out to be long.

    EXAMPLES::

        sage: from sage_foliations.runtime import track
        sage: list(track(range(3), "degrees"))
        [0, 1, 2]
    """
    wanted = _wanted.get()
    if not (_somebody_watches() if wanted is None else wanted):
        return iter(iterable)
    if find_spec("tqdm") is None:  # a checkout can run on a Sage that lacks it
        return iter(iterable)
    if total is None and isinstance(iterable, Sized):
        total = len(iterable)
    count = Count(uuid4().int, description, None if total is None else int(total), 0)
    return _counted(iterable, count, 0.0 if wanted else DELAY)


def _counted(iterable: Iterable[T], count: Count, delay: float) -> Iterator[T]:
    due = monotonic() + delay
    with Bars() as bars:
        for done, item in enumerate(iterable):
            if monotonic() >= due:
                bars.update(count._replace(done=done))
                due = monotonic() + _REFRESH
            yield item

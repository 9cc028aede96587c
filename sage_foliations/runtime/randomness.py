r"""
Computations that neither depend on the global random state nor change it.

Sage draws random numbers where one would not expect it, for instance to factor over a finite
field. Three generators are involved: Sage's, Python's and PARI's.
"""

from __future__ import annotations

import os
import random
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

from sage.all import current_randstate, pari, seed

# Sage can call PARI from the main thread only.
_PARI_THREAD = threading.main_thread()

# The other generators are shared by all threads, so there is one stack of saved states. In
# whichever order the threads finish, the last one restores what the first one found.
_saved: list[ExitStack] = []
_lock = threading.RLock()
os.register_at_fork(
    before=_lock.acquire, after_in_parent=_lock.release, after_in_child=_lock.release
)


@contextmanager
def seeded() -> Iterator[None]:
    r"""
    Run a block from a fixed seed, and then put the global random state back.

    EXAMPLES::

        sage: from sage_foliations.runtime import seeded
        sage: with seeded():
        ....:     first = ZZ.random_element(10^20)
        sage: with seeded():
        ....:     ZZ.random_element(10^20) == first
        True
    """
    with _lock:
        undo = ExitStack()
        _saved.append(undo)
        undo.callback(random.setstate, random.getstate())
        random.seed(0)
        undo.enter_context(seed(0))
    try:
        with _pari_seeded():
            yield
    finally:
        with _lock:
            _saved.pop().close()


@contextmanager
def _pari_seeded() -> Iterator[None]:
    if threading.current_thread() is not _PARI_THREAD:
        yield
        return
    state = pari.getrand()
    current_randstate().set_seed_pari()
    try:
        yield
    finally:
        pari.setrand(state)

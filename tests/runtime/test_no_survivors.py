"""However a limited call ends, the processes that it started end with it."""

import multiprocessing
import os
import select
import signal
import subprocess
import time

import pytest

from sage_foliations.runtime import isolated, limited

PATIENCE = 60


class Family:
    """A child, a grandchild and their programs, which all hold one pipe open while they live."""

    def __init__(self):
        self.reader, self.writer = os.pipe()

    def grow(self, then=lambda: None):
        def grandchild():
            subprocess.Popen(["sleep", "300"], pass_fds=[self.writer])
            os.write(self.writer, b"!")
            then()
            time.sleep(300)

        subprocess.Popen(["sleep", "300"], pass_fds=[self.writer])
        limited(grandchild, time_limit=300)

    def read(self):
        assert select.select([self.reader], [], [], PATIENCE)[0]
        return os.read(self.reader, 1)

    def has_died(self):
        os.close(self.writer)
        with open(self.reader):
            return self.read() == b""


def test_time_out():
    family = Family()
    assert limited(family.grow, time_limit=2, on_timeout=lambda _: "stopped") == "stopped"
    assert family.read() == b"!"
    assert family.has_died()


def test_ctrl_c():
    family, session = Family(), os.getpid()
    previous = signal.signal(signal.SIGUSR1, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            isolated(lambda: family.grow(lambda: os.kill(session, signal.SIGUSR1)))
    finally:
        signal.signal(signal.SIGUSR1, previous)
    assert family.read() == b"!"
    assert family.has_died()


def test_death_of_the_session():
    family = Family()
    session = multiprocessing.get_context("fork").Process(target=isolated, args=[family.grow])
    session.start()
    assert family.read() == b"!"
    session.kill()
    session.join()
    assert family.has_died()


def test_no_file_or_zombie_is_left():
    def count():
        for _ in range(5):
            limited(int, time_limit=60)
            limited(lambda: time.sleep(60), time_limit=0.01, on_timeout=str)
        with pytest.raises(ChildProcessError):
            os.wait()
        return len(os.listdir("/dev/fd"))

    before, after = isolated(lambda: (count(), count()))
    assert before == after

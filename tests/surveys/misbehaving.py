"""Items that crash, hang or leave a trace when a worker receives them."""

import os
import signal
import time


def _traced(path, text, seconds):
    with open(path, "a") as file:
        print(text, file=file)
    time.sleep(seconds)
    return text


def _killed():
    os.kill(os.getpid(), signal.SIGKILL)


class Item:
    """Unpickling calls ``function(*arguments)``, and only a worker unpickles."""

    def __init__(self, function, *arguments):
        self.call = function, arguments

    def __reduce__(self):
        return self.call


def killed():
    return Item(_killed)


def exiting():
    return Item(os._exit, 3)


def hanging():
    return Item(time.sleep, 600)


def traced(path, text, seconds=0):
    return Item(_traced, str(path), text, seconds)

"""Jobs that behave in known ways, for the tests of the workers."""

import os
import time

from ssgui.tasks.pickled import Pickled


def count(steps, progress=None):
    print("Stray output must not disturb the messages.")
    for done in range(steps):
        progress(done, steps)
        time.sleep(0.01)
    return os.getpid()


def hang(progress=None):
    """Report once, and then never listen again."""
    progress(1, 2)
    time.sleep(600)


def wrap(value):
    return Pickled.of(value)


def unwrap(pickled):
    return pickled.open()


def crash():
    os._exit(3)


def divide(one, other):
    return one / other

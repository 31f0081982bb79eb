"""Seeded sweeps run a slice in CI. SWEEP=20 runs twenty times as many cases."""

import os


def cases(count):
    return range(count * int(os.environ.get("SWEEP", "1")))

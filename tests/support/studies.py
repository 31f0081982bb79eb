"""Small studies, and a Dask cluster of real processes that keeps to the loopback interface."""

import json
import os
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path

import sscore as ss

ROOT = Path(__file__).parents[2]
ENVIRONMENT = {**os.environ, "PYTHONPATH": str(ROOT), "OPENBLAS_NUM_THREADS": "1"}

# Dask finds its own address by way of a public one unless it is told. The hook makes sure of the rest.
_DASK = """
import sys
def loopback_only(event, arguments):
    if event in ("socket.connect", "socket.bind") and isinstance(arguments[1], tuple):
        assert arguments[1][0] == "127.0.0.1", arguments[1]
sys.addaudithook(loopback_only)
from distributed.comm.inproc import global_manager
global_manager._ip = "127.0.0.1"
from dask.cli import run_cli
run_cli()
"""
_LOCAL = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


def small(**changes):
    settings = {
        "family": "exponential",
        "truth": {"strength.scale": 3, "stress.scale": 1},
        "schemes": "type2:10:6",
        "replications": 200,
    }
    return ss.Study(**settings | changes)


def many_chunks():
    """Two cells of 16 chunks, each a few hundredths of a second."""
    return small(
        family="weibull",
        truth={"shape": 2, "strength.scale": [2, 3], "stress.scale": 1},
        model={"shared": "shape"},
        schemes="type2:12:8",
        intervals=["wald", "logit"],
        replications=15_500,
    )


def figure(results, method, measure, quantity="R", cell=1):
    table = results.table
    wanted = (table.method == method) & (table.measure == measure) & (table.quantity == quantity)
    (row,) = table[wanted & (table.cell == cell)].itertuples()
    return row


def assert_near(row, expected, slack=0.0):
    """Within four Monte Carlo errors, and the error of the expected value itself."""
    assert abs(row.value - expected) < 4 * row.mc_error + slack, (row, expected)


def wait_for(condition, seconds=120):
    end = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < end, "timed out"
        time.sleep(0.01)
    return found


@contextmanager
def cluster(folder, workers):
    """Yield the scheduler's address and the worker processes."""
    processes, card = [], folder / "scheduler.json"

    def start(*arguments):
        with (folder / f"dask-{len(processes)}.log").open("w") as log:
            command = [sys.executable, "-c", _DASK, *arguments, *_LOCAL]
            processes.append(subprocess.Popen(command, cwd=folder, env=ENVIRONMENT, stdout=log, stderr=log))

    try:
        start("scheduler", "--port", "0", "--scheduler-file", str(card))
        wait_for(lambda: card.exists() and card.read_text().strip().endswith("}"))
        address = json.loads(card.read_text())["address"]
        assert address.startswith("tcp://127.0.0.1:")
        for _ in range(workers):
            start("worker", address, "--nthreads", "1", "--no-nanny", "--local-directory", str(folder))
        yield address, processes[1:]
    finally:
        for process in processes:
            process.kill()
            process.wait()

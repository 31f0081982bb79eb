"""Paired timings and their verdicts, shared by the benchmark scripts."""

import subprocess
import time
from collections.abc import Callable
from statistics import median


def seconds(work: Callable[[], object], repeats: int = 5) -> float:
    """Return the median wall time of ``work``, after one run to warm up."""
    work()
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return median(times)


def run_r(code: str) -> list[float]:
    """Run R code and return the numbers that it prints."""
    done = subprocess.run(["Rscript", "--vanilla", "-"], input=code, capture_output=True, text=True)
    if done.returncode:
        raise SystemExit(f"R failed:\n{done.stderr}")
    return [float(word) for word in done.stdout.split()]


def table_row(*cells: object) -> str:
    """One row of a Markdown table."""
    return f"| {' | '.join(map(str, cells))} |"


def report(
    what: str, ratio: float, *, at_least: float | None = None, at_most: float | None = None, detail: str = ""
) -> None:
    """Print one row of a Markdown table: what was measured, its ratio, the target and the verdict."""
    if at_least is not None:
        target, verdict = f"≥ {at_least:g}", "met" if ratio >= at_least else "MISSED"
    elif at_most is not None:
        target, verdict = f"≤ {at_most:g}", "met" if ratio <= at_most else "MISSED"
    else:
        target = verdict = ""
    shown = f"{ratio:,.0f}" if ratio >= 100 else f"{ratio:.3g}"
    print(table_row(what, shown, target, verdict, detail), flush=True)

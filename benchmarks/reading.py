"""Reading a million-row CSV into checked, sorted samples, against `pandas.read_csv` on the same file."""

import tempfile
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

import sscore as ss
from benchmarks.harness import report, seconds

ROWS = 1_000_000


def layouts() -> dict[str, tuple[pd.DataFrame, dict[str, str]]]:
    """Each kind of file, with the options that both writing it and `pandas.read_csv` need."""
    rng = np.random.default_rng(1)
    values = 300 * rng.weibull(4, ROWS)
    long = pd.DataFrame({"sample": rng.choice(["strength", "stress"], ROWS), "value": values.round(4)})
    status = rng.choice(["failed", "censored"], ROWS, p=[0.8, 0.2])
    return {
        "long": (long, {}),
        "long, 17 digits": (long.assign(value=values), {}),
        "long, with a status": (long.assign(status=status), {}),
        "long, semicolons and decimal commas": (long, {"sep": ";", "decimal": ","}),
        "long, Windows line ends": (long, {"lineterminator": "\r\n"}),
        "wide": (pd.DataFrame({"strength": long["value"], "stress": (values[::-1] / 2).round(4)}), {}),
        "one column": (long[["value"]], {}),
    }


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "million.csv")
        for name, (frame, options) in layouts().items():
            frame.to_csv(path, index=False, **options)
            ours = seconds(partial(ss.read, path), repeats=3)
            options.pop("lineterminator", None)
            theirs = seconds(partial(pd.read_csv, path, **options), repeats=3)
            detail = f"{ours:.2f} s against {theirs:.2f} s"
            report(
                f"Time to read a million rows ({name}), over pandas", ours / theirs, at_most=3, detail=detail
            )


if __name__ == "__main__":
    main()

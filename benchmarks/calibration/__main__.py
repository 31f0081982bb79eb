"""Measure every cell and rewrite the tables of docs/calibration.md: python -m benchmarks.calibration."""

import argparse
import json
import sys
from itertools import groupby
from pathlib import Path

from joblib import Parallel, delayed

from benchmarks.calibration.cells import Cell, all_cells
from benchmarks.calibration.measure import Rates, measure, method_for, misses

PAGE = Path(__file__).parents[2] / "docs" / "calibration.md"
MARKER = "<!-- Everything below is written by python -m benchmarks.calibration -->"
SETS, COSTLY_SETS = 4000, 1000

Row = dict[str, Rates | None]


def run_cell(cell: Cell, store: Path | None) -> Row:
    """Measure ``auto``, the usual intervals beside it and, where it misses, another method."""
    saved = store / f"{'-'.join(map(str, cell))}.json" if store else None
    if saved and saved.exists():
        return {key: one and Rates(*one) for key, one in json.loads(saved.read_text()).items()}
    method = method_for(cell)
    if method == "calibrated" and not cell.in_spread:
        return {}
    own = measure(cell, "auto", COSTLY_SETS if method == "calibrated" or cell.chosen else SETS)
    if own.sets < SETS and misses(cell, own):
        # So few data sets miss the target by chance too often to act on.
        own = measure(cell, "auto", SETS)
    row = {"auto": own, "wald": measure(cell, "wald", own.sets)}
    if cell.in_spread and not cell.chosen:
        row["percentile"] = measure(cell, "boot-percentile", COSTLY_SETS)
    if misses(cell, own):
        row["other"] = measure(
            cell, *(("profile", SETS) if method == "calibrated" else ("calibrated", COSTLY_SETS))
        )
    if saved:
        saved.write_text(json.dumps(row))
    print(cell[:5], own, file=sys.stderr, flush=True)
    return row


def _tails(rates: Rates | None, bold: list[str] | tuple[()] = ()) -> str:
    if rates is None:
        return ""
    marks = {tail: "**" * (tail in bold) for tail in ("lower", "upper")}
    return " / ".join(f"{mark}{rates.percent(tail):.1f}{mark}" for tail, mark in marks.items())


def tables(rows: dict[Cell, Row]) -> str:
    """The count of cells on target, then one table a model."""
    judged = {cell: row["auto"] for cell, row in rows.items() if not cell.chosen}
    missed = [cell for cell, rates in judged.items() if misses(cell, rates)]
    lower = [rates.percent("lower") for rates in judged.values()]
    lines = [
        f"Both tails are on target in {len(judged) - len(missed)} of {len(judged)} cells. "
        f"The lower limit errs {min(lower):.1f} to {max(lower):.1f}% of the time."
    ]

    def title(cell: Cell) -> str:
        return "Family chosen by AICc (no target)" if cell.chosen else cell.model

    titles = list(dict.fromkeys(map(title, rows)))
    for name, cells in groupby(sorted(rows, key=lambda cell: titles.index(title(cell))), key=title):
        lines += [
            f"\n### {name[0].upper()}{name[1:]}\n",
            "| scheme | failures | R | `auto` takes | data sets | no interval | `auto` "
            "| Wald | percentile | also tried |",
            "|---|---|---|---|--:|--:|---|---|---|---|",
        ]
        for cell in cells:
            row = rows[cell]
            own, other = row["auto"], row.get("other")
            fields = [
                f"{cell.scheme}, truly {cell.model}" if cell.chosen else cell.scheme,
                f"{cell.m} of {cell.n}",
                cell.reliability,
                "varies" if cell.chosen else own.method,
                own.sets,
                own.missing,
                _tails(own, misses(cell, own)),
                _tails(row["wald"]),
                _tails(row.get("percentile")),
                f"{other.method} {_tails(other)}" if other else "",
            ]
            lines.append(f"| {' | '.join(map(str, fields))} |")
    return "\n".join(lines)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--jobs", type=int, default=-1, help="worker processes (default: every core)")
    parser.add_argument("--resume", type=Path, help="a folder that keeps finished cells between runs")
    options = parser.parse_args()
    if options.resume:
        options.resume.mkdir(exist_ok=True)
    cells = list(all_cells())
    rows = Parallel(n_jobs=options.jobs)(delayed(run_cell)(cell, options.resume) for cell in cells)
    text = tables({cell: row for cell, row in zip(cells, rows, strict=True) if row})
    head = PAGE.read_text(encoding="utf-8").partition(MARKER)[0]
    PAGE.write_text(f"{head}{MARKER}\n\n{text}\n", encoding="utf-8")


if __name__ == "__main__":
    main()

"""Laying out a study's figures for readers: the text that the screen and the LaTeX tables share."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any

import pandas as pd

from sscore.common.errors import DataError
from sscore.text.formatting import format_level, format_reliability
from sscore.text.summary import Section

if TYPE_CHECKING:
    from sscore.study.results import StudyResults

TITLES = {
    "mean": "Mean",
    "bias": "Bias",
    "mse": "MSE",
    "rmse": "Root MSE",
    "coverage": "Coverage",
    "length": "Length",
    "lower_too_high": "Lower too high",
    "upper_too_low": "Upper too low",
    "lower": "Mean lower",
    "upper": "Mean upper",
    "lost_draws": "Lost draws",
}
NOTATION = "The Monte Carlo standard error of the last digits is in brackets"


def measure_title(measure: str) -> str:
    """A measure's name in a heading."""
    return TITLES.get(measure) or f"Risk {measure.removeprefix('risk:')}"


def with_error(value: float, error: float, truth: float = math.nan) -> str:
    """``0.0244(3)`` for 0.0244 with an error of 0.0003: no more digits than the simulation supports."""
    if math.isnan(value):
        return "none"
    if not (math.isfinite(value) and math.isfinite(error) and error > 0):
        return f"{value:.4g}"
    # Two digits of an error that begins with 1 or 2, and one otherwise.
    last = math.floor(math.log10(error / 3))
    digits = round(error / 10.0**last)
    if -7 <= last <= 0:
        return f"{value:.{-last}f}({digits})"
    if truth > 0.99 and 0.99 < value <= 1:
        return f"1 - {with_error(1 - value, error)}"
    exponent = max(math.floor(math.log10(max(abs(value), error))), last)
    return f"{value / 10.0**exponent:.{min(exponent - last, 15)}f}({digits})e{exponent}"


def parameter_columns(cells: pd.DataFrame) -> list[str]:
    """The columns of a grid that hold true parameters."""
    return [name for name in cells.columns if name.startswith(("strength.", "stress."))]


def varying_parameters(cells: pd.DataFrame) -> list[str]:
    """The true parameters that tell the cells apart."""
    return [name for name in parameter_columns(cells) if cells[name].nunique() > 1]


def chosen_rows(table: pd.DataFrame, column: str, wanted: Sequence[str]) -> pd.DataFrame:
    """The rows with these quantities, methods or measures, all of which must exist."""
    known = list(table[column].unique())
    for name in wanted:
        if name not in known:
            raise DataError(f"The study has no {column} {name!r} here. It has: {', '.join(known) or 'none'}.")
    return table[table[column].isin(wanted)]


def blocks(
    results: StudyResults, quantity: str | None, measures: Sequence[str] | None
) -> Iterator[tuple[str, pd.DataFrame, pd.Series]]:
    """For each quantity and kind of method: a title, the figures as text, and the failed replicates.

    The last two are indexed by cell and method.
    """
    table, settings = results.table, results.settings
    if quantity is not None and len(table):
        table = chosen_rows(table, "quantity", [quantity])
    if measures is None:
        hidden = ["rmse", "lost_draws"] + ["lower", "upper"] * (settings["side"] == "two-sided")
        table = table[~table["measure"].isin(hidden)]
    else:
        table = chosen_rows(table, "measure", [measures] if isinstance(measures, str) else measures)
    level = format_level(settings["level"])
    limits = f"{level} intervals" if settings["side"] == "two-sided" else f"{level} {settings['side']} bounds"
    for (name, kind), rows in table.groupby(["quantity", "kind"], sort=False):
        truths = rows["true_value"] if name == "R" else [math.nan] * len(rows)
        rows = rows.assign(text=list(map(with_error, rows["value"], rows["mc_error"], truths)))
        failed = rows.groupby(["cell", "method"], sort=False)["failed"].first()
        text = rows.pivot(index=["cell", "method"], columns="measure", values="text")
        title = f"Estimators of {name}" if kind == "estimator" else f"{limits} for {name}"
        yield title, text.reindex(index=failed.index, columns=rows["measure"].unique()).fillna(""), failed


def cell_labels(cells: pd.DataFrame) -> tuple[list[str], dict[Any, list[str]]]:
    varying = varying_parameters(cells)
    labels = {
        number: [
            *(f"{row[name]:.6g}" for name in varying),
            format_reliability(row["log_odds"]),
            row["scheme"],
        ]
        for number, row in cells.iterrows()
    }
    return [*varying, "R", "Scheme"], labels


def setting_rows(results: StudyResults) -> list[tuple[str, str]]:
    settings, cells = results.settings, results.cells
    constant = [name for name in parameter_columns(cells) if name not in varying_parameters(cells)]
    model = settings["model"]
    fitted = [_family_text(model.get("family", settings["family"]))]
    fitted += [f"{name} shared" for name in model.get("shared", ())]
    fitted += [f"{name} fixed at {value:.6g}" for name, value in model.get("fixed", {}).items()]
    fitted += ["stress known"] * bool((cells["n_stress"] == 0).all())
    truth = [_family_text(settings["family"]), *(f"{name} = {cells[name].iloc[0]:.6g}" for name in constant)]
    s, k = settings["system"]
    return [
        ("Truth", ", ".join(truth)),
        ("Fitted", ", ".join(fitted)),
        *[("System", f"{s} out of {k}")] * (k > 1),
        ("Replications", f"{settings['replications']:,} a cell, seed {settings['seed']}"),
    ]


def _family_text(family: Any) -> str:
    if isinstance(family, list):
        return " and ".join(map(_family_text, family))
    if isinstance(family, dict):
        return str(family.get("cdf") or family["scipy"])
    return str(getattr(family, "name", family))


def sections(results: StudyResults, quantity: str | None) -> list[Section]:
    """The tables of a summary."""
    header, labels = cell_labels(results.cells)
    found = [
        Section("Study", [*setting_rows(results), ("Figures", NOTATION)]),
        Section("Cells", [[str(number), *label] for number, label in labels.items()], ["Cell", *header]),
    ]
    for title, text, failed in blocks(results, quantity, None):
        rows = [
            [method, str(cell), *figures, f"{count:,}"]
            for (cell, method), figures, count in zip(text.index, text.to_numpy(), failed, strict=True)
        ]
        found.append(Section(title, rows, ["Method", "Cell", *map(measure_title, text.columns), "Failed"]))
    return found

"""Laying out a study's figures for readers, as the tables of a summary or of a journal."""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple, Protocol

import pandas as pd

from sscore.common.errors import DataError
from sscore.text.formatting import format_level, format_reliability
from sscore.text.table import Number, Table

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
FAILED = "Failed"


class Results(Protocol):
    """What is laid out of a study's results."""

    table: pd.DataFrame
    cells: pd.DataFrame
    settings: dict[str, Any]


def _measure_title(measure: str) -> str:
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


class Block(NamedTuple):
    """The figures of one quantity by one kind of method."""

    title: str
    measures: list[str]
    #: For each cell and method, the row of the study's table for each measure, by the measure's title.
    figures: dict[tuple[int, str], dict[str, Any]]

    def texts(self, cell: int, method: str) -> list[str]:
        """Each measure with its error, as in ``0.0244(3)``; blank if the method has none in that cell."""
        rows = map(self.figures.get((cell, method), {}).get, self.measures)
        return [
            with_error(row.value, row.mc_error, row.true_value if row.quantity == "R" else math.nan)
            if row
            else ""
            for row in rows
        ]

    def failed(self, cell: int, method: str) -> int:
        """How many replicates the figures leave out."""
        return next(iter(self.figures[cell, method].values())).failed


def blocks(results: Results, quantity: str | None, measures: Sequence[str] | None = None) -> Iterator[Block]:
    """The figures of one quantity or of all, for these measures or the usual ones."""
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
        figures: dict[tuple[int, str], dict[str, Any]] = {}
        for row in rows.itertuples():
            figures.setdefault((row.cell, row.method), {})[_measure_title(row.measure)] = row
        title = f"Estimators of {name}" if kind == "estimator" else f"{limits} for {name}"
        yield Block(title, list(map(_measure_title, rows["measure"].unique())), figures)


def cell_labels(cells: pd.DataFrame) -> tuple[list[str], dict[Any, list[str]]]:
    """What tells the cells apart: a header, and for each cell its truth and then its scheme."""
    varying = varying_parameters(cells)
    labels = {
        number: [
            *(Number(f"{row[name]:.6g}", row[name]) for name in varying),
            Number(format_reliability(row["log_odds"]), row["reliability"]),
            row["scheme"],
        ]
        for number, row in cells.iterrows()
    }
    return [*varying, "R", "Scheme"], labels


def _setting_rows(results: Results) -> list[tuple[str, str]]:
    settings, cells = results.settings, results.cells
    constant = [name for name in parameter_columns(cells) if name not in varying_parameters(cells)]
    model = settings["model"]
    fitted = [_family_text(model.get("family", settings["family"]))]
    if "candidates" in model:
        fitted[0] += f" (among {', '.join(map(_family_text, model['candidates']))})"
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


def settings_text(results: Results) -> str:
    """The truth, the model and the replications, for a caption."""
    return " ".join(f"{name}: {text}." for name, text in _setting_rows(results))


def _family_text(family: Any) -> str:
    if isinstance(family, list):
        return " and ".join(map(_family_text, family))
    if isinstance(family, dict):
        return str(family.get("cdf") or family["scipy"])
    return str(getattr(family, "name", family))


def sections(results: Results, quantity: str | None) -> list[Table]:
    """The tables of a summary, with a row for each method and cell."""
    header, labels = cell_labels(results.cells)
    tables = [
        Table("Study", [*_setting_rows(results), ("Figures", NOTATION)]),
        Table("Cells", [[str(number), *label] for number, label in labels.items()], ["Cell", *header]),
    ]
    for block in blocks(results, quantity):
        rows = [
            [method, str(cell), *block.texts(cell, method), f"{block.failed(cell, method):,}"]
            for cell, method in block.figures
        ]
        tables.append(Table(block.title, rows, ["Method", "Cell", *block.measures, FAILED]))
    return tables


def journal_tables(results: Results, quantity: str | None, measures: Sequence[str] | None) -> Iterator[Table]:
    """Tables with a row for each cell, and a group of columns for each method."""
    stub, cells = _stub(results.cells), results.cells.index
    for block in blocks(results, quantity, measures):
        columns = {("", heading): entries for heading, entries in stub.items()}
        for method in dict.fromkeys(method for _, method in block.figures):
            texts = zip(*(block.texts(cell, method) for cell in cells), strict=True)
            columns |= {(method, name): entries for name, entries in zip(block.measures, texts, strict=True)}
            failed = {cell: block.failed(cell, method) for cell in cells if (cell, method) in block.figures}
            if any(failed.values()):
                columns[method, FAILED] = [str(failed.get(cell, "")) for cell in cells]
        groups, header = zip(*columns, strict=True)
        rows = list(zip(*columns.values(), strict=True))
        yield Table(f"{block.title}. {settings_text(results)} {NOTATION}.", rows, header, groups=groups)


def _stub(cells: pd.DataFrame) -> Mapping[str, Sequence[str]]:
    """The columns that say which cell a row is. A truth is written only where it starts."""
    (*names, heading), labels = cell_labels(cells)
    truths = [label[:-1] for label in labels.values()]
    rows = [
        [""] * len(truth) if truth == previous else truth
        for truth, previous in zip(truths, [None, *truths], strict=False)
    ]
    schemes = list(cells["scheme"])
    kinds = {part.partition(":")[0] for scheme in schemes for part in scheme.split("/")}
    if len(kinds) == 1:
        # Naming the one kind of scheme once leaves room on the page.
        heading += f" ({(kind := kinds.pop())})"
        schemes = [scheme.replace(f"{kind}:", "").replace("/", " / ") for scheme in schemes]
    return {**dict(zip(names, zip(*rows, strict=True), strict=True)), heading: schemes}

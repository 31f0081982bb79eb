"""The data of a report: listed as papers print them, and whole in a table."""

import math
from collections.abc import Iterator
from itertools import islice

import numpy as np

from sscore.analysis.content import count
from sscore.analysis.description import Description
from sscore.analysis.wording import sample_names
from sscore.censoring import Sample
from sscore.common.findings import Finding, info
from sscore.numerics import Array
from sscore.text.formatting import format_exactly
from sscore.text.table import Number, Table

# More values than this would bury the rest of a report. The exported tables hold them all.
_LISTED_VALUES = 400


def listings(analysis: Description) -> Iterator[Finding]:
    """The values of each sample, and what their marks mean."""
    # The table of samples states a truncation that every unit has.
    samples = {role: sample._without_screen()[0] for role, sample in analysis.data.samples.items()}
    marks: list[str] = []
    kind, parts = analysis.data.split
    named = [(role, f"the {name}", samples[role]) for role, name in sample_names(analysis).items()]
    if parts:
        named[:1] = [
            ("strength", f"{kind} {label}", one._without_screen()[0]) for label, one in parts.items()
        ]
    for role, name, sample in named:
        columns, write = (_rows(sample), _listed) if sample.is_plain else (sample.records, _listed_record)
        items = [write(*row) for row in islice(zip(*columns, strict=True), _LISTED_VALUES)]
        more = len(columns[0]) - len(items)
        text = f"Values of {name}: {', '.join(items)}{f', and {more:,} more' * (more > 0)}."
        yield info("values", text, role)
        marks += items
    if any(item.partition("\N{NO-BREAK SPACE}")[0].endswith("+") for item in marks):
        yield info(
            "plus-sign", "A value with a plus sign is not a failure: units were withdrawn there intact."
        )
    if any(sample.records.has_intervals for sample in samples.values()):
        yield info(
            "interval-signs", "A unit at ≤b had failed by b, and one at (a, b] failed after a and by b."
        )


def _rows(sample: Sample) -> tuple[Array, ...]:
    return sample.values, sample.failures, sample.withdrawals


def _listed(value: float, failures: int, withdrawals: int) -> str:
    text = f"{value:.10g}{'' if failures else '+'}"
    counts = [f"{failures:,} failed"] if failures > 1 else []
    counts += [f"{withdrawals:,} withdrawn"] if withdrawals else []
    return text if (failures, withdrawals) == (0, 1) else _with_remarks(text, counts)


def _listed_record(lower: float, upper: float, units: int, below: float, above: float) -> str:
    if np.isinf(lower) or np.isinf(upper):
        text = f"{lower:.10g}+" if np.isinf(upper) else f"≤{upper:.10g}"
    else:
        text = f"{lower:.10g}" if lower == upper else f"({lower:.10g}, {upper:.10g}]"
    window = [
        f"truncated {side} at {end:.10g}"
        for side, end in (("below", below), ("above", above))
        if np.isfinite(end)
    ]
    return _with_remarks(text, [f"{units:,} units"] * int(units > 1) + window)


def _with_remarks(text: str, remarks: list[str]) -> str:
    return (f"{text} ({', '.join(remarks)})" if remarks else text).replace(" ", "\N{NO-BREAK SPACE}")


def data_table(role: str, name: str, sample: Sample, unit: str) -> Table:
    """Every row of a sample. An open side is an empty cell."""

    def values(heading: str, ends: Array) -> dict[str, list[str]]:
        cells = [Number(format_exactly(end), end) if math.isfinite(end) else "" for end in ends.tolist()]
        return {f"{heading} ({unit})" if unit else heading: cells}

    if sample.is_plain:
        columns = values("value", sample.values)
        columns |= {
            heading: list(map(count, getattr(sample, heading))) for heading in ("failures", "withdrawals")
        }
    else:
        lower, upper, units, below, above = sample.records
        columns = values("lower", lower) | values("upper", upper) | {"count": list(map(count, units))}
        for side, ends in (("below", below), ("above", above)):
            columns |= values(f"truncated {side}", ends) if np.isfinite(ends).any() else {}
    rows = list(zip(*columns.values(), strict=True))
    return Table(f"Data: {name}", rows, tuple(columns), name=f"data_{role}")

"""The data of a report: listed as papers print them, and whole in a table."""

import math
import re
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import Any

import numpy as np

from sscore.analysis.content import count
from sscore.analysis.description import Description
from sscore.analysis.samples import plain_covariates
from sscore.analysis.wording import sample_names
from sscore.censoring import PairedSample, Sample
from sscore.censoring.design import ROLES
from sscore.common.findings import Finding, info
from sscore.covariates.regressors import label as category
from sscore.numerics import Array
from sscore.text.formatting import format_exactly
from sscore.text.table import Number, Table

# More values than this would bury the rest of a report. The exported tables hold them all.
_LISTED_VALUES = 400


def listings(analysis: Description) -> Iterator[Finding]:
    """The values of each sample, and what their marks mean."""
    # The table of samples states a truncation that every unit has.
    samples = {
        role: sample._without_screen()[0] if sample.covariates is None else sample
        for role, sample in analysis.data.samples.items()
    }
    marks: list[str] = []
    kind, parts = analysis.data.split
    named = [(role, f"the {name}", samples[role]) for role, name in sample_names(analysis).items()]
    if parts:
        named[:1] = [
            ("strength", f"{kind} {label}", one._without_screen()[0]) for label, one in parts.items()
        ]
    listed = [(role, name, *_items(sample)) for role, name, sample in named]
    if (pairs := analysis.data.pairs) is not None:
        rows = zip(pairs.values, pairs.observed, strict=True)
        both = (
            "/".join(f"{value:.10g}{'+' * (not exact)}" for value, exact in zip(*row, strict=True))
            for row in rows
        )
        listed = [*listed[: len(parts)], ("", "the pairs, as strength/stress", both, pairs.n)]
    for role, name, every, total in listed:
        items = list(islice(every, _LISTED_VALUES))
        more = total - len(items)
        text = f"Values of {name}: {', '.join(items)}{f', and {more:,} more' * (more > 0)}."
        yield info("values", text, role)
        marks += items
    if any(re.match(r"\S*\+(?!\d)", item) for item in marks):
        yield info(
            "plus-sign", "A value with a plus sign is not a failure: the units were still intact there."
        )
    if any(sample.records.has_intervals for sample in samples.values()):
        yield info(
            "interval-signs", "A unit at ≤b had failed by b, and one at (a, b] failed after a and by b."
        )


def _items(sample: Sample) -> tuple[Iterator[str], int]:
    """Each row as text, and how many there are."""
    if sample.covariates is None or sample.listed is None:
        columns, write = (_rows(sample), _listed) if sample.is_plain else (sample.records, _listed_record)
        return (write(*row) for row in zip(*columns, strict=True)), len(columns[0])
    frame = sample.covariates
    conditions = (
        [f"{name} = {category(cell)}" for name, cell in zip(frame, row, strict=True)]
        for row in frame.itertuples(index=False)
    )
    return map(_listed_record, *sample.listed, conditions), len(frame)


def _rows(sample: Sample) -> tuple[Array, ...]:
    return sample.values, sample.failures, sample.withdrawals


def _listed(value: float, failures: int, withdrawals: int) -> str:
    text = f"{value:.10g}{'' if failures else '+'}"
    counts = [f"{failures:,} failed"] if failures > 1 else []
    counts += [f"{withdrawals:,} {'withdrawn' if failures else 'units'}"] if withdrawals else []
    return text if (failures, withdrawals) == (0, 1) else _with_remarks(text, counts)


def _listed_record(
    lower: float, upper: float, units: int, below: float, above: float, conditions: Sequence[str] = ()
) -> str:
    if np.isinf(lower) or np.isinf(upper):
        text = f"{lower:.10g}+" if np.isinf(upper) else f"≤{upper:.10g}"
    else:
        text = f"{lower:.10g}" if lower == upper else f"({lower:.10g}, {upper:.10g}]"
    window = [
        f"truncated {side} at {end:.10g}"
        for side, end in (("below", below), ("above", above))
        if np.isfinite(end)
    ]
    return _with_remarks(text, [*[f"{units:,} units"] * int(units > 1), *window, *conditions])


def _with_remarks(text: str, remarks: list[str]) -> str:
    return (f"{text} ({', '.join(remarks)})" if remarks else text).replace(" ", "\N{NO-BREAK SPACE}")


def data_table(role: str, name: str, sample: Sample, unit: str) -> Table:
    """Every row of a sample. An open side is an empty cell."""

    def values(heading: str, ends: Array) -> dict[str, list[str]]:
        cells = [Number(format_exactly(end), end) if math.isfinite(end) else "" for end in ends.tolist()]
        return {f"{heading} ({unit})" if unit else heading: cells}

    listed = None if sample.covariates is None else sample.listed
    if sample.is_plain and listed is None:
        columns = values("value", sample.values)
        columns |= {
            heading: list(map(count, getattr(sample, heading))) for heading in ("failures", "withdrawals")
        }
    else:
        lower, upper, units, below, above = listed or sample.records
        columns = values("lower", lower) | values("upper", upper) | {"count": list(map(count, units))}
        for side, ends in (("below", below), ("above", above)):
            columns |= values(f"truncated {side}", ends) if np.isfinite(ends).any() else {}
    covariates = plain_covariates(sample)
    rows = list(zip(*columns.values(), *map(_cells, covariates.values()), strict=True))
    return Table(f"Data: {name}", rows, (*columns, *covariates), name=f"data_{role}")


def _cells(covariate: Any) -> list[str]:
    return [
        Number(format_exactly(cell), cell) if isinstance(cell, float) else "" if cell is None else str(cell)
        for cell in (covariate["values"] if isinstance(covariate, dict) else covariate)
    ]


def pairs_table(pairs: PairedSample, unit: str) -> Table:
    """A row for each pair."""
    rows = [
        (*_cells(values), *("exact" if one else "censored" for one in exact))
        for values, exact in zip(pairs.values.tolist(), pairs.observed.tolist(), strict=True)
    ]
    header = (*(f"{role} ({unit})" if unit else role for role in ROLES), *(f"{role} is" for role in ROLES))
    return Table("Data: the pairs", rows, header, name="data_pairs")

"""Truncation that the user gives as numbers, and not as a column."""

import math
from dataclasses import replace
from numbers import Real
from typing import Any

import numpy as np

from sscore.common.errors import DataError, located
from sscore.common.findings import info
from sscore.reading.cells import is_data, parse_cell
from sscore.reading.choices import TRUNCATIONS
from sscore.reading.dataset import Dataset
from sscore.reading.messages import flag, quoted
from sscore.reading.observations import Observations


def take_limits(choices: dict[str, Any], decimal: str | None) -> list[dict[str, float]]:
    """Return the limits of the strength and of the stress, and leave in ``choices`` only the columns."""
    limits: list[dict[str, float]] = [{}, {}]
    for option, (field, open_end) in TRUNCATIONS.items():
        given = choices.get(option)
        parts = (
            given.split("/")
            if isinstance(given, str)
            else given
            if isinstance(given, tuple | list)
            else [given]
        )
        if given is None or (
            isinstance(given, str) and not all(is_data(part) for part in given.split("/") if part.strip())
        ):
            continue
        choices[option] = "" if given == "" else None
        with located(flag(option)):
            if len(parts) > 2:
                raise DataError("give one limit, or one for the strength and one for the stress.")
            for own, part in zip(limits, parts, strict=False):
                if part not in (None, "", open_end):
                    own[field] = _number(part, decimal)
    return limits


def _number(limit: Any, decimal: str | None) -> float:
    if isinstance(limit, str):
        return parse_cell(limit, decimal)[0]
    if not isinstance(limit, Real) or isinstance(limit, bool) or not math.isfinite(limit):
        raise DataError(f"a limit must be a finite number or the heading of a column, not {quoted(limit)}.")
    return float(limit)


def truncate(data: Dataset, limits: list[dict[str, float]]) -> Dataset:
    """The data with each sample under its limits. A sample keeps its scheme."""
    if not any(limits):
        return data
    if data.joint is not None:
        raise DataError("a joint test cannot be truncated.")
    if data.stress is None and limits[1]:
        raise DataError("a truncation is given for the stress, but there is only one sample.")
    text = "Only the strength was taken as truncated. For both samples, give two limits, as in 28/5."
    notes = [info("truncation-assumed", text)] * (data.stress is not None and not limits[1])
    stress = data.stress and data.stress.truncated(**limits[1])
    return replace(
        data, strength=data.strength.truncated(**limits[0]), stress=stress, notes=(*data.notes, *notes)
    )


def within(rows: Observations, limits: dict[str, float]) -> Observations:
    """The rows, each under the narrower of its own truncation and that of its sample."""
    if not limits:
        return rows
    _, below, above = rows.limits()
    return rows._replace(
        below=np.maximum(below, limits.get("below", -np.inf)),
        above=np.minimum(above, limits.get("above", np.inf)),
    )

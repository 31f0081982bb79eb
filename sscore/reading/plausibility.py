"""Numbers that can be read, but that look like something other than measurements."""

import numpy as np

from sscore.common.errors import DataError
from sscore.common.findings import Finding
from sscore.numerics import Array, quiet
from sscore.reading.cells import as_text
from sscore.reading.notes import caution

#: What rigs and older programs write where there is no value.
_PLACEHOLDERS = (0.0, -1.0, -9.0, -99.0, -999.0, -9999.0, -99999.0, 999.0, 9999.0, 99999.0)
# A block of statistics under a column is at most this long.
_SUMMARY_ROWS = 8
# A mean and a deviation that are both matched this closely are no coincidence.
_CLOSELY = 0.005


class StatisticsRowsError(DataError):
    """Rows that can only be statistics. Its argument is the advice that holds for cells without labels."""

    def __str__(self) -> str:
        return f"{self.args[0]}, or label them Mean and SD."


@quiet
def question_values(values: Array, rows: Array, sample: str = "") -> list[Finding]:
    """Return the cautions on the sample of this name, whose values are given in the order of its ``rows``."""
    checks = (_total, _statistics, _placeholder)
    return [note.reworded(note, sample) for check in checks for note in check(values, rows)]


def _total(values: Array, rows: Array) -> list[Finding]:
    if len(values) > 3 and values[-1] > 0 and abs(values[:-1].sum() - values[-1]) <= 1e-9 * values[-1]:
        text = f"the value in row {rows[-1]} is the sum of those above it. If it is a total, delete it."
        return [caution("total-row", text)]
    return []


def _rounding(value: float) -> float:
    """Half a unit in the last place that a value shows, but no less than the error of a sum."""
    places = len(np.format_float_positional(value).partition(".")[2])
    return 0.5 * 10.0**-places + 1e-9 * abs(value)


def _statistics(values: Array, rows: Array) -> list[Finding]:
    """Find a mean and a standard deviation under the values, which no known label gave away."""
    lone_mean = []
    # Nobody writes statistics by hand under a very long column, and the search would slow its reading.
    for start in range(max(3, len(values) - _SUMMARY_ROWS), len(values) if len(values) <= 10_000 else 0):
        above, mean = values[:start], values[start]
        if not abs(mean - above.mean()) <= _rounding(mean) or np.ptp(above) == 0:
            continue
        for row, spread in zip(rows[start + 1 :], values[start + 1 :], strict=True):
            if not min(abs(spread - above.std(ddof=ddof)) for ddof in (0, 1)) <= _rounding(spread):
                continue
            said = (
                f"rows {rows[start]} and {row} hold the mean and the standard deviation of the values above"
            )
            if 0 < 2 * spread < above.min() and start > 3:
                raise StatisticsRowsError(f"{said}. Delete the rows of statistics")
            if _rounding(spread) <= _CLOSELY * spread or 0 < 2 * spread < above.min():
                return [caution("statistics-rows", f"{said}. If they are not measurements, delete them.")]
        # Measurements do not have more decimals than all the others.
        if _rounding(mean) < 0.5 * min(map(_rounding, above[:200])):
            text = (
                f"the value in row {rows[start]} is the mean of those above it. If it is a mean, delete it."
            )
            lone_mean = [caution("mean-row", text)]
    return lone_mean


def _placeholder(values: Array, rows: Array) -> list[Finding]:
    for end in (values.min(), values.max()):
        rest = values[values != end] if end in _PLACEHOLDERS else values[:0]
        if len(rest) and 0 < 2 * np.ptp(rest) < np.abs(rest - end).min():
            text = (
                f"the {as_text(end)} in row {rows[np.argmax(values == end)]} is far from the other values. "
                "If it stands for a missing value, leave such cells empty."
            )
            return [caution("placeholder-value", text)]
    return []


def question_pairs(values: Array) -> list[Finding]:
    """Notice bare numbers that are small and whole, and large, by turns: "1 234 1 310", or "1 410 2 420"."""
    first, second = values[::2], values[1::2]
    if len(first) != len(second) or len(first) < 2 or (first != first.round()).any():
        return []
    if first.min() < 1 or first.max() >= min(100, second.min()) or np.median(second) < 100:
        return []
    text = (
        f"'{as_text(first[0])} {as_text(second[0])}' was read as two values, and so were the pairs after it. "
        "If the space groups thousands, or the first of each pair is a row's number, put each value alone on "
        "its line."
    )
    return [caution("paired-numbers", text)]

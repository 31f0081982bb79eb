"""Writing small files for the reader, and comparing what it returns."""

import numpy as np
import xlsxwriter


def units(sample):
    """Each unit of a sample as text, with a + if it was withdrawn: "1.5 2 2+"."""
    rows = zip(sample.values.tolist(), sample.failures.tolist(), sample.withdrawals.tolist(), strict=True)
    each = sorted(unit for value, f, w in rows for unit in [(value, "")] * f + [(value, "+")] * w)
    return " ".join(repr(value).removesuffix(".0") + mark for value, mark in each)


def contents(data):
    """The units of both samples: "1.5 2 2+ | 0.5 1"."""
    return " | ".join(units(sample) for sample in (data.strength, data.stress) if sample is not None)


def shown(data):
    """Each distinct record, with any count and truncation: "<5 10-20*2 30+ 40[3,inf]"."""
    samples = []
    for sample in data.samples.values():
        words = []
        for lower, upper, count, below, above in zip(*sample.records.pooled(), strict=True):
            word = f"{lower:g}" if lower == upper else f"{lower:g}-{upper:g}"
            word = f"<{upper:g}" if lower == -np.inf else f"{lower:g}+" if upper == np.inf else word
            window = f"[{below:g},{above:g}]" * (np.isfinite(below) or np.isfinite(above)).item()
            words.append(word + f"*{count}" * int(count > 1) + window)
        samples.append(" ".join(words))
    return " | ".join(samples)


def write_workbook(target, **sheets):
    """Write an xlsx workbook with one sheet for each keyword, from its rows."""
    options = {"in_memory": True, "strings_to_formulas": False, "default_date_format": "yyyy-mm-dd"}
    with xlsxwriter.Workbook(target, options) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for index, row in enumerate(rows):
                sheet.write_row(index, 0, row)
    return target

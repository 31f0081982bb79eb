"""However a table is saved, it is read as it was written; and no text ends in anything but a `DataError`."""

import csv
import io
import random
import re
from unittest import mock

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import sscore as ss
from sscore.reading import AmbiguityError, Observations, assemble, read_text
from tests.support.tables import contents, shown, write_workbook

seeded = settings(derandomize=True, database=None, deadline=None, max_examples=300)
ROLES = ("strength", "stress")
STATUSES = [
    ("status", "failed", "censored"),
    ("status", "F", "S"),
    ("event", "1", "0"),
    ("event", "TRUE", "FALSE"),
    ("censored", "no", "yes"),
    ("censored", "0", "1"),
]


def draw_table(rng, layout):
    """Return rows of cells, with numbers as floats, and the units that they stand for."""
    digits, scale = rng.choice([0, 1, 2, 3, 6]), rng.choice([5, 300, 40_000])
    style = rng.choice(["complete", "marks"] + ["status", "removed"] * (layout != "bare"))
    heading, yes, no = rng.choice(STATUSES)
    mark, unit = rng.choice(["{}+", ">{}"]), rng.choice(["", " (MPa)", " [kN]"])
    blocks, truth = [], []
    for _ in ROLES[: 1 + (layout in ("long", "wide"))]:
        block, units = [], []
        for _ in range(rng.randint(1, 9)):
            value = round(rng.uniform(-0.1, 1) * scale, digits) + 0.0
            censored = style in ("marks", "status") and rng.random() < 0.3
            removed = rng.randint(0, 2) * (style == "removed")
            extra = {"status": [no if censored else yes], "removed": [str(removed)]}.get(style, [])
            block.append([(value, mark) if censored and style == "marks" else value, *extra])
            units += [(value, "+" * censored)] + [(value, "+")] * removed
        blocks.append(block)
        truth.append(" ".join(repr(value).removesuffix(".0") + plus for value, plus in sorted(units)))
    extras = {"status": [heading], "removed": ["removed"]}.get(style, [])
    if layout == "bare":
        return blocks[0], truth[0]
    if layout == "wide":
        header = [name for role in ROLES for name in (role + unit, *(f"{role}_{extra}" for extra in extras))]
        padding = [rng.choice(["", "NA"])] * (1 + len(extras))
        rows = [
            [cell for block in blocks for cell in (block[at] if at < len(block) else padding)]
            for at in range(max(map(len, blocks)))
        ]
    elif layout == "long":
        header = ["sample", "value" + unit, *extras]
        rows = [[role, *row] for role, block in zip(ROLES, blocks, strict=True) for row in block]
        rng.shuffle(rows)
    else:
        header, rows = ["value" + unit, *extras], blocks[0]
    return untidy(rng, [header, *rows]), " | ".join(truth)


def untidy(rng, rows):
    """Add what people add: other letter case, spaces, columns, empty rows and a title."""
    change = rng.choice([str, str.upper, str.title, " {} ".format])
    rows = [[change(cell) if isinstance(cell, str) else cell for cell in row] for row in rows]
    if rng.random() < 0.3:
        rows = [
            [*row, rng.choice(["ok", "", "a, b; c"]) if at else "remark on failure type"]
            for at, row in enumerate(rows)
        ]
    order = rng.sample(range(len(rows[0])), len(rows[0]))
    rows = [[row[at] for at in order] for row in rows]
    if rng.random() < 0.3:
        rows = [[str(at or ""), *row] for at, row in enumerate(rows)]
    if rng.random() < 0.3:
        rows.insert(rng.randint(1, len(rows)), rng.choice([[], [""] * len(rows[0])]))
    return (
        rng.choice([[], [], [["Tensile test, lot 7"], []], [["Results"]], [["Temperature", "23"], []]]) + rows
    )


def typed(cell, decimal=".", group="", minus="-"):
    if isinstance(cell, str):
        return cell
    value, mark = cell if isinstance(cell, tuple) else (cell, "{}")
    text = f"{value:,}".removesuffix(".0")
    return mark.format(text.translate({ord(","): group, ord("."): decimal, ord("-"): minus}))


@pytest.mark.parametrize("layout", ["long", "wide", "one", "bare"])
def test_any_saved_text_is_read_as_written(layout):
    asked = 0
    for seed in range(400):
        rng = random.Random(seed)
        rows, truth = draw_table(rng, layout)
        decimal, group = rng.choice(
            [(".", ""), (".", ""), (",", ""), (".", ","), (",", "."), (",", "\u00a0")]
        )
        minus, text = rng.choice("-−"), io.StringIO()
        # Between commas a point is always a decimal mark.
        delimiter = rng.choice(";\t" if group == "." else ",;\t")
        csv.writer(
            text,
            delimiter=delimiter,
            lineterminator=rng.choice(["\n", "\r\n", "\r"]),
            quoting=rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
        ).writerows([typed(cell, decimal, group, minus) for cell in row] for row in rows)
        content = text.getvalue().encode(rng.choice(["utf-8", "utf-8-sig", "utf-16"]))
        try:
            data = ss.read(io.BytesIO(content))
        except AmbiguityError as error:
            # Only a number such as 1,234 may be asked about, and one answer must settle it.
            assert error.option in ("decimal", "delimiter"), (seed, text.getvalue(), error)
            asked += 1
            answer = {"delimiter": "none"} if error.option == "delimiter" else {}
            data = ss.read(io.BytesIO(content), decimal=decimal, **answer)
        if contents(data) != truth:
            # If every number is like 1.234, the usual reading is taken, and the user is told.
            assert "--decimal" in " ".join(data.notes), (seed, text.getvalue(), contents(data))
            assert contents(ss.read(io.BytesIO(content), decimal=decimal)) == truth
    assert asked < 80


@pytest.mark.parametrize("layout", ["long", "wide", "one", "bare"])
def test_any_saved_workbook_is_read_as_written(layout):
    for seed in range(60):
        rows, truth = draw_table(random.Random(seed), layout)
        cells = [[typed(cell) if isinstance(cell, tuple) else cell for cell in row] for row in rows]
        content = write_workbook(io.BytesIO(), Data=cells).getvalue()
        assert contents(ss.read(io.BytesIO(content), decimal=".")) == truth, (seed, cells)


def outcome(text):
    try:
        data = read_text(text)
    except ss.DataError as error:
        # The fast parser quotes a number as it understood it, and not as it was typed.
        return re.sub(r"'[0-9.,]+'", "", str(error))
    return contents(data) if all(sample.is_plain for sample in data.samples.values()) else shown(
        data
    ), data.notes


@pytest.mark.parametrize("digits", [0, 3, 14])
@pytest.mark.parametrize("delimiter", ",;\t")
def test_the_fast_parser_for_large_files_agrees_with_the_plain_one(delimiter, digits):
    slips = [
        "",
        "NA",
        "NaN",
        "inf",
        "1e999",
        "x",
        "5+",
        "<5",
        '"1,234"',
        "1.234",
        "2,5",
        " 7 ",
        "True",
        '"a',
        "0x1F",
    ]
    slips += [f"1{delimiter}2", "1_0", "1d3", "950", "-", "\n"]
    rng = random.Random(1)
    for slip in slips:
        mark = "," if delimiter == ";" else "."
        rows = [
            [rng.choice(ROLES), f"{rng.uniform(1, 90):.{digits}f}".replace(".", mark), rng.choice("01")]
            for _ in range(12)
        ]
        rows[-2][rng.choice([1, 1, 1, 0, 2])] = slip
        text = "\n".join(map(delimiter.join, [["Title"], ["sample", "value", "status"], *rows]))
        # A short head puts the slip past the rows from which the kinds of the columns are judged.
        with mock.patch("sscore.reading.delimited.HEAD_ROWS", 8):
            plain = outcome(text)
            with mock.patch("sscore.reading.large.LARGE", 0):
                assert outcome(text) == plain, text


def test_a_large_file_keeps_every_digit():
    values = np.random.default_rng(1).lognormal(0, 8, 20_000)
    data = read_text("value\n" + "\n".join(map(repr, values.tolist())))
    assert data.strength.values.tolist() == sorted(values)


PIECES = [*"0123456789", *',,;;\t\t\n\n\n  ."+-<>()[]|#:', "strength", "stress", "value", "sample", "status"]
PIECES += ["removed", "count", "NA", "F", "Total", "MPa", "1.5", "1,234", "e9", "sep=", "\r", "\0", "é"]


@seeded
@given(st.lists(st.sampled_from(PIECES), max_size=40).map("".join))
def test_any_text_gives_finite_samples_or_a_data_error(text):
    try:
        data = read_text(text)
    except ss.DataError:
        return
    assert data.strength.n > 0 and np.isfinite(data.strength.records.finite_ends).all()


@seeded
@given(st.lists(st.tuples(st.integers(1, 6), st.booleans(), st.integers(1, 3)), min_size=1, max_size=8))
def test_the_scheme_never_changes_the_units(rows):
    values, failed, counts = map(np.array, zip(*rows, strict=True))
    expected = ss.Sample.right_censored(values, failed, counts=counts)
    observed = Observations(values, counts * failed, counts * ~failed)
    assert contents(assemble([observed])) == contents(ss.Dataset(expected))
    right = assemble([observed], "right").strength
    for name in ("values", "failures", "withdrawals"):
        assert getattr(right, name).tolist() == getattr(expected, name).tolist()

"""Finding the table among titles, export details, a row of units and rows of totals."""

import re
from collections.abc import Sequence
from itertools import zip_longest
from typing import NamedTuple, TypeAlias

import numpy as np

from sscore.common.errors import DataError
from sscore.common.findings import Finding, info
from sscore.common.limits import MAX_FILE_ROWS
from sscore.reading.cells import Cell, as_text, is_data, is_missing, plain
from sscore.reading.messages import AmbiguityError, listed, quoted, rows_named
from sscore.reading.names import ROLES, fold, job, key, known_unit, split_unit
from sscore.reading.notes import caution
from sscore.reading.table import Column, Table

Grid: TypeAlias = Sequence[Sequence[Cell]]

#: The header is looked for in this many rows.
HEAD_ROWS = 200
#: Rows times columns. One stray cell far from the data would otherwise fill the memory with empty ones.
MAX_CELLS = 100_000_000

_SUMMARY = re.compile(
    r"(grand |sub ?)?totals?|sum|summe|mean|average|avg|median|sd|std|st(d|andard)? ?dev(iation)?"
    r"|mittelwert|moyenne|stabw|standardabweichung|écart type"
)
_ALSO_SUMMARY = re.compile(
    r"n|count|min(imum)?|max(imum)?|range|mode|cv|cov|rsd|var(iance)?|coeff?(icient)? (of )?var(iation)?"
    r"|se|sem|st(d|andard)? ?err(or)?|skew(ness)?|kurtosis|mean [0-9] ?(sd|s)"
)
# The symbols of test machines. Any of them alone could name a specimen.
_MEAN_SYMBOL = re.compile(r"x[\u0304\u0305¯]?|[x][ _-]?(bar|quer|m)|[μø⌀]")
_SYMBOL = re.compile(r"[sσνvrn]( n 1)?|n [0-9]+|series?|statisti(cs|k)")
_MISTYPED_NUMBER = re.compile(
    r"#\S+[!?]|[(\[~][0-9.,]+[)\]]?|-?[0-9.,]+\S{0,3}[0-9.,]*|[+-]?(nan|inf)"
    r"|(about|approx|ca|circa)\.? [0-9.,]+",
    re.IGNORECASE,
)


class Header(NamedTuple):
    """The headings, the number of their row (0 if none), and the index of the first row of data."""

    names: tuple[str, ...]
    row: int
    start: int
    notes: tuple[Finding, ...] = ()

    @property
    def recognised(self) -> int:
        """How many different jobs the headings name."""
        return _rank(self.names)[0]


def check_size(rows: int, columns: int = 1) -> None:
    """Refuse a table that is past the limits. The header does not count as a row."""
    if rows > MAX_FILE_ROWS + 1:
        raise DataError(f"{rows:,} rows is past the limit of {MAX_FILE_ROWS:,} rows in a file.")
    if rows * columns > MAX_CELLS:
        raise DataError(f"{rows:,} rows by {columns:,} columns is past the limit of {MAX_CELLS:,} cells.")


def filled(row: Sequence[Cell]) -> list[str]:
    """The cells of a row that are not empty, as text."""
    return [text for cell in row if (text := as_text(cell).strip()) and plain(text)]


def find_header(rows: Grid, header: int | None = None) -> Header:
    """Find the header among the first rows, or take row number ``header`` as it (0: there is none)."""
    head = rows[: HEAD_ROWS + (header or 0)]
    if header is not None and header > len(head):
        raise DataError(f"the header cannot be row {header}: there are only {len(head)} rows.")
    row = _header_row(head) if header is None else header
    if not row:
        return Header((), 0, 0)
    names = [" ".join(as_text(cell).strip("\ufeff").split()) for cell in head[row - 1]]
    above = row - 1
    if above and (grouped := _under_groups(head[above - 1], names)):
        names, above = grouped, above - 1
    start = row
    if start < len(head) and is_units(head[start]):
        units = [as_text(cell).strip(" ()[]-") for cell in head[start]]
        pairs = zip_longest(names, units, fillvalue="")
        names = [f"{name} ({unit})" if unit and not split_unit(name)[1] else name for name, unit in pairs]
        start += 1
    return Header(tuple(names), row, start, skipped_above(head[:above]))


def skipped_above(rows: Grid) -> tuple[Finding, ...]:
    """The note on the rows above the data, if any of them holds something."""
    texts = {number: " ".join(cells) for number, row in enumerate(rows, start=1) if (cells := filled(row))}
    note = f"Skipped {rows_named(texts)} above the data: {listed(texts.values())}."
    return (info("rows-above-data", note),) if texts else ()


def not_a_number(text: str, row: int) -> AmbiguityError:
    """The error for a line that may be a heading, or a first value with a slip in it."""
    reason = f"row {row}, column 1: {quoted(text)} is not a number. Correct it, unless it is a heading."
    return AmbiguityError(reason, "header", [str(row)])


def check_not_a_value(heading: str, row: int) -> None:
    """Refuse to take a lone heading such as "12.5x", which is more likely a first value with a slip in it."""
    text = plain(heading)
    if _MISTYPED_NUMBER.fullmatch(text) and not known_unit(text.lstrip("0123456789.,")):
        raise not_a_number(heading, row)


def _header_row(head: Grid) -> int:
    """Take the best row of words that has numbers under it and no data above it."""
    best, best_rank = 0, (-1, 0)
    words: list[int] = []  # The rows of words since the last row with a number.
    labels: set[str] = set()  # What the rows with numbers begin with.
    for index, row in enumerate(head):
        cells = filled(row)
        if not cells:
            continue
        words_only = [cell for cell in cells if not is_data(cell)]
        jobs = set(map(job, words_only[:50]))
        if len(words_only) == len(cells) or "value" in jobs or jobs.issuperset(ROLES):
            if cells[0] not in labels:
                words.append(index)
            continue
        if words:
            ranks = {each: _rank(filled(head[each])) for each in words}
            chosen = max(words, key=lambda each: (_may_head(head, each, index), ranks[each], each))
            apart = not filled(head[words[0] - 1]) or ranks[chosen][1] > best_rank[1]
            if not best or (ranks[chosen] > best_rank and (apart or ranks[chosen][0] > 1)):
                best, best_rank = chosen + 1, ranks[chosen]
            words = []
        # Export details ("Temperature, 23") each begin with a word of their own; data do not.
        if is_data(cells[0]) or cells[0] in labels or best_rank[0] > 1:
            return best
        labels.add(cells[0])
    if words and not best and not labels:
        return max(words, key=lambda each: (_rank(filled(head[each])), -each)) + 1
    return best


def _rank(cells: Sequence[str]) -> tuple[int, int]:
    return len({job(cell) for cell in cells[:50]} - {""}), len(cells)


def _may_head(head: Grid, index: int, data: int) -> bool:
    """False for a row of units, and for a row of data whose value is missing or mistyped."""
    row = head[index]
    repeats = any(
        cell == below != "" for later in head[data:] for cell, below in zip(row, later, strict=False)
    )
    repeats = repeats and not any(filled(row) == filled(later) for later in head[data:])
    spoilt = any(is_missing(cell) or _MISTYPED_NUMBER.fullmatch(cell) for cell in filled(row))
    return _rank(filled(row))[0] > 1 or not (repeats or spoilt or is_units(row))


def is_units(row: Sequence[Cell]) -> bool:
    """Whether a row holds nothing but units, such as "MPa", "[kN]" or "-"."""
    cells = filled(row)
    if any(map(is_data, cells)):
        return False
    bracketed = [bool(re.fullmatch(r"-|[(\[][^0-9].*[)\]]", cell)) for cell in cells]
    return bool(cells) and all(mark or known_unit(cell) for mark, cell in zip(bracketed, cells, strict=True))


def _under_groups(above: Sequence[Cell], names: list[str]) -> list[str] | None:
    """Join "Strength" and "Stress", each over several columns, to the headings below them."""
    if {job(cell) for cell in filled(above)} != set(ROLES) or any(job(name) in ROLES for name in names):
        return None
    joined, group = [], ""
    for cell, name in zip_longest(above, names, fillvalue=""):
        group = as_text(cell).strip() or group
        role, unit = split_unit(group)
        joined.append(f"{role} {name}".strip() + (f" ({unit})" if unit and job(name) == "value" else ""))
    return joined


def columns_of(rows: Grid, width: int) -> list[Column]:
    """Turn rows of any lengths into at least ``width`` columns."""
    width = max(width, max(map(len, rows), default=0))
    check_size(len(rows), width)
    grid = np.full((len(rows), width), "", dtype=object)
    for index, row in enumerate(rows):
        grid[index, : len(row)] = row
    return [Column.of(grid[:, column]) for column in range(width)]


def table_from_rows(rows: Grid, header: int | None) -> Table:
    """Find the header in a grid of cells and return the table under it."""
    head = find_header(rows, header)
    if header is None and len(filled(head.names)) == 1:
        check_not_a_value(filled(head.names)[0], head.row)
    return table_from_columns(head, columns_of(rows[head.start :], len(head.names)))


def table_from_columns(header: Header, columns: Sequence[Column], *, is_frame: bool = False) -> Table:
    """Return the table without its empty rows and its rows of totals.

    A file's empty row is only layout. A frame's is a record with no value, and gets a note.
    """
    if not columns or all(column.missing.all() for column in columns):
        raise DataError("there are no rows of data under the header." if header.row else "there are no data.")
    names = header.names + ("",) * (len(columns) - len(header.names))
    numbers = np.arange(header.start + 1, header.start + 1 + len(columns[0].missing))
    table = Table(names, tuple(columns), numbers, header.row, notes=header.notes)
    blank = np.logical_and.reduce([column.missing for column in columns])
    said_missing = [
        int(numbers[at]) for at in np.flatnonzero(blank) if is_frame or filled([c.cell(at) for c in columns])
    ]
    if said_missing:
        table = table.noting(
            info("missing-values", f"Skipped {rows_named(said_missing)}: no value is given.")
        )
    return _without_summaries(_without_footer(table.take(~blank)))


def _without_footer(table: Table) -> Table:
    """Drop the last rows of a test machine's export, where symbols take the place of the specimens."""
    filled_columns = [at for at, column in enumerate(table.columns) if not column.missing.all()]
    at = next((at for at in filled_columns if job(table.names[at]) == "id"), filled_columns[0])
    column, rows = table.columns[at], len(table.row_numbers)
    if len(filled_columns) < 2 or column.codes is None or job(table.names[at]) not in ("", "id", "by"):
        return table
    labels = [fold(as_text(column.cell(index))) for index in range(max(rows - 20, 0), rows)]
    bare = [key(split_unit(label)[0]) for label in labels]
    means = [bool(_MEAN_SYMBOL.fullmatch(label) or _SUMMARY.fullmatch(key(label))) for label in labels]
    known = [
        mean or bool(_SYMBOL.fullmatch(word) or _ALSO_SUMMARY.fullmatch(word))
        for mean, word in zip(means, bare, strict=True)
    ]
    worded = [
        own or (bool(word) and not re.search("[0-9]", word)) for own, word in zip(known, bare, strict=True)
    ]
    # Under numbered specimens any word stands out. Under named ones, only a known label does.
    for in_footer in (worded, known):
        size = [*in_footer[::-1], False].index(False)
        above, footer = labels[: len(labels) - size], labels[len(labels) - size :]
        if not size or len(above) < 2 or len(set(labels)) < len(labels):
            continue
        is_summary = (any(means[-size:]) and sum(known[-size:]) > 1) or (
            not footer[0].isascii() and means[-size]
        )
        numbered = all(map(str.isdecimal, above)) and (np.diff(list(map(float, above))) == 1).all()
        kept, named = np.arange(rows) < rows - size, rows_named(table.row_numbers[-size:])
        if is_summary and (numbered or in_footer is known):
            note = f"Skipped {named}, labelled as a total or another summary."
            return table.take(kept).noting(info("summary-rows", note))
        if numbered and len(above) > 3 and not any(_SUMMARY.fullmatch(key(label)) for label in footer):
            text = (
                f"{named} had {listed(footer)} in place of a specimen's number, but counted like any other. "
                "Delete any row of statistics."
            )
            return table.noting(caution("worded-rows", text))
    return table


def _without_summaries(table: Table) -> Table:
    """Drop the rows that begin with a word such as Total or Mean."""
    summary = np.zeros(len(table.row_numbers), dtype=bool)
    leading = ~summary
    for column in table.columns:
        if column.codes is not None and leading.any():
            rows = _begins_with(column, _SUMMARY) & leading
            if rows.any():
                # "Min" or "N" alone may be a label, but not just under a mean or just above one.
                block = rows | _begins_with(column, _ALSO_SUMMARY)
                if column.test(lambda cell: key(as_text(cell)) == "y").any():
                    block = rows  # Beside Y, an N is an answer.
                summary |= rows | np.logical_and.accumulate(block[::-1])[::-1]
                summary |= _named_rows_from(column, int(np.argmax(rows))) & leading
        leading &= column.missing
    if not summary.any() or summary.all():
        return table
    note = f"Skipped {rows_named(table.row_numbers[summary])}, labelled as a total or another summary."
    return table.take(~summary).noting(info("summary-rows", note))


def _named_rows_from(column: Column, start: int) -> np.ndarray:
    """The rows from ``start`` on, if each has a name of its own while those above have numbers or none."""
    named = column.test(lambda cell: not is_data(cell) and not is_missing(cell))
    _, codes = column.distinct
    rows = len(codes) - start
    is_block = start and not named[:start].any() and named[start:].all() and len(set(codes[start:])) == rows
    return named & bool(is_block)


def _begins_with(column: Column, words: re.Pattern[str]) -> np.ndarray:
    cells, codes = column.distinct
    matching = np.array(
        [isinstance(c, str) and c.lstrip()[:1].isalpha() and bool(words.fullmatch(key(c))) for c in cells]
    )
    # A word that labels many rows names a group.
    return (matching & (np.bincount(codes, minlength=len(cells)) <= 2) if matching.any() else matching)[codes]

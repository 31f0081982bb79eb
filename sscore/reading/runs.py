"""Text that is not a table with a header: bare numbers, one or several to a line."""

import re
from dataclasses import replace

import numpy as np

from sscore.common.errors import DataError
from sscore.common.findings import Finding, info
from sscore.reading.cells import is_data, is_missing, plain, read_number
from sscore.reading.header import (
    Header,
    check_not_a_value,
    check_size,
    columns_of,
    is_units,
    not_a_number,
    skipped_above,
    table_from_columns,
)
from sscore.reading.messages import AmbiguityError, flag, quoted
from sscore.reading.names import job, known_unit, split_unit
from sscore.reading.notes import caution
from sscore.reading.table import Column, Table

# "Strength: ", "x = " or "x <- " before the first number.
_LABEL = re.compile(r"\s*([^\W\d][^:=<]{0,80}?)\s*(?::|=|<-)\s*(?=\S)")
_NAME = re.compile(r"[^\s:]*[^\s:0-9.,][^\s:]*( [^\s:0-9]+){0,2}")
_PAIR = re.compile(r"[(\[] ?[0-9.]{1,30}[,;] ?[0-9.]{1,30} ?[)\]]")
# R prints a Surv interval as [3, 5], and a start and stop as (3,5] or (3,5+].
_SURV = re.compile(r"([(\[]) *(-?[0-9.]{1,30}), *(-?[0-9.]{1,30}\+?) *\]")
_OPENING = re.compile(r"\s*(?:c\(|(?:np\.)?array\(\[|[\[({])(?!\s*[0-9]+\]\s)")
_R_INDEX = re.compile(r"^\s*\[[0-9]+\]\s")
_BREAK = re.compile(r"[\s;&|]+")
# The space in "> 120" or "120 +".
_LOOSE_MARK = re.compile(r"(?<=[<>≤≥=]) | (?=\+(?![0-9.]))")
_LOOSE_RANGE = re.compile(r"(?<=[0-9]) (?:-|to) (?=[0-9])")
_GROUP_SPACE = re.compile(
    r"(?<![.,][0-9])(?<![.,][0-9]{2})(?<=[0-9])[\u00a0\u2009\u202f](?=[0-9]{3}(?![0-9]))"
)
_SPLIT_THOUSANDS = re.compile(r"(?<![0-9.,])[1-9][0-9]{0,2} 0[0-9]{2}(?![0-9])")
_REMARKED_NUMBER = re.compile(r"[+-]?[0-9][0-9.,]* ?[^0-9.,:/-].*")
_LEADING_ZERO = re.compile(r"0[0-9]")
#: Lines of equal length are kept as columns up to this many, so that a column can be chosen.
_WIDEST_GRID = 50


def find_title(lines: list[str], header: int | None) -> Header:
    """Take the lines above the first numbers as a title, and the last of them as the heading."""
    start = header
    if start is None:
        start = next((index for index, line in enumerate(lines) if _holds_numbers(line)), None)
    if start is None:
        # Nothing is a number: the error should name the first line that is meant as one.
        start = next((index for index, line in enumerate(lines) if line.lstrip()[:1].isdigit()), 0)
    titles = [index for index in range(start) if lines[index].strip()]
    if not titles:
        return Header((), 0, start)
    for index in titles if header is None else ():
        check_not_a_value(lines[index].strip('" '), index + 1)
    cautions = _question_last_title(lines, titles) if header is None else ()
    unit = ""
    if len(titles) > 1 and is_units([lines[titles[-1]].strip('" ')]):
        unit = lines[titles.pop()].strip('" ()[]-')
    name = lines[titles[-1]].strip('"#: \t') + (f" ({unit})" if unit else "")
    bare = split_unit(name)[0]
    # A line that is more than a short name is reported, lest it be a value with a word in it.
    if header is None and not job(name) and (is_missing(bare) or not _NAME.fullmatch(bare)):
        name = f"value ({split_unit(name)[1]})" if known_unit(split_unit(name)[1]) else ""
        skipped = lines[:start]
    else:
        skipped = lines[: titles[-1]]
    return Header((name,), titles[-1] + 1, start, skipped_above([[line] for line in skipped]) + cautions)


def _question_last_title(lines: list[str], titles: list[int]) -> tuple[Finding, ...]:
    """A title such as "410 MPa" may be a first value with a remark. Under a heading it most likely is."""
    row, text = titles[-1] + 1, lines[titles[-1]].strip('" ')
    if not _REMARKED_NUMBER.fullmatch(plain(text)):
        return ()
    if any(job(lines[index].strip('" ')) for index in titles[:-1]):
        raise not_a_number(text, row)
    note = f"{quoted(text)} in row {row} was read as a title. If it is a value, leave only the number."
    return (caution("title-or-value", note),)


def _holds_numbers(line: str) -> bool:
    if line.lstrip().startswith("#"):
        return False
    line = _LOOSE_MARK.sub("", line[:2000])
    label = _LABEL.match(line)
    words = re.findall(r"[^\s,;&|()\[\]{}\"]+", line[label.end() if label else 0 :])
    numbers = sum(map(is_data, words))
    # "Temperature: 23" is a detail of the export, and "X: 1.2 3.4" the start of the data.
    return numbers > len(words) / 2 and (label is None or numbers > 1)


def one_to_a_line(lines: list[str], title: Header) -> bool:
    """Whether each line is one number, though it may hold a comma or a space."""
    cells = {
        number: line.strip()
        for number, line in enumerate(lines, title.start + 1)
        if not is_missing(line.strip('" '))
    }
    if not all(is_data(cell.strip('"')) for cell in cells.values()):
        return False
    spaced = {row: cell for row, cell in cells.items() if re.search(r"[0-9] [0-9]", plain(cell))}
    if spaced:
        pieces = [piece for cell in spaced.values() for piece in plain(cell).split()]
        if any(map(_LEADING_ZERO.match, pieces)):
            return True
        if all('"' in cell for cell in spaced.values()):
            return True
        if len(pieces) > 2 * len(spaced):
            return False
        # A no-break space is how a spreadsheet groups thousands.
        if not any(" " in cell for cell in spaced.values()):
            return True
        if len(cells) == 1 or job("".join(title.names)):
            return len(cells) > 1
        row, cell = next(iter(spaced.items()))
        raise AmbiguityError(
            f"row {row}: {quoted(cell)} may be two numbers or one.", "delimiter", ("space", "none")
        )
    return not any("," in cell for cell in cells.values()) or all(
        '"' in c for c in cells.values() if "," in c
    )


def table_from_run(lines: list[str], title: Header, delimiter: str | None, decimal: str | None) -> Table:
    """Read the lines under a title as bare numbers."""
    lines = [plain(_without_group_spaces(line)) for line in lines]
    if label := _LABEL.match(lines[0]):
        title, lines[0] = title._replace(names=(label[1],)), lines[0][label.end() :]
    last = max(index for index, line in enumerate(lines) if line or not index)
    if not _SURV.fullmatch("".join(lines)):  # Alone, [3, 5] is a list.
        lines = [_SURV.sub(_as_one_word, line) if "]" in line else line for line in lines]
    opening = None if re.match(r"\([-0-9.+]+\]", lines[0]) else _OPENING.match(lines[0])
    if opening and re.search(r"[\])}][;.]?$", lines[last]):
        lines[0] = lines[0][opening.end() :]
        lines[last] = lines[last].rstrip(";.").rstrip("])}")
    lines[last] = lines[last].removesuffix(".")
    for index, line in enumerate(lines):
        if pair := _PAIR.search(line):
            raise DataError(
                f"row {title.start + index + 1}: {quoted(pair[0])} may be two values, or one that is "
                "interval-censored. Write an interval as 10-20, and pairs as two columns."
            )
        if delimiter is None and (split := _SPLIT_THOUSANDS.search(line)):
            reason = (
                f"row {title.start + index + 1}: {quoted(split[0])} may be one number, with a space in it."
            )
            raise AmbiguityError(f"{reason} If so, put each number on its own line.", "delimiter", ["space"])
    rows = [_words(line) for line in lines]
    for index, row in enumerate(rows) if delimiter is None and decimal is None else ():
        if loose := [word for word in row if word.startswith(",")]:
            reason = f"row {title.start + index + 1}: {quoted(loose[0])} may begin with a decimal mark."
            raise AmbiguityError(reason, "decimal", (",", "."))
    if delimiter == "," or (delimiter is None and _commas_separate(rows, title, decimal)):
        rows = [[piece for word in row for piece in word.split(",") if piece] for row in rows]
    lengths = [len(row) for row in rows if row]
    check_size(sum(lengths))
    regular = len(lengths) > 1 and 1 < lengths[0] <= _WIDEST_GRID and set(lengths[:-1]) == {lengths[0]}
    if regular and lengths[-1] <= lengths[0] and not (label or opening):
        return table_from_columns(title, columns_of(rows, 1))
    words = np.array([word for row in rows for word in row], dtype=object)
    table = table_from_columns(title, [Column.of(words)])
    # So far each number has been given a row of its own: point back to its line and place.
    kept = table.row_numbers - title.start - 1
    counts = np.array([len(row) for row in rows])
    line_of = np.repeat(np.arange(len(rows)), counts)
    positions = np.arange(len(words)) - (np.cumsum(counts) - counts)[line_of] + 1
    notes = title.notes
    if len(kept) < len(words):
        text = f"Skipped {len(words) - len(kept):,} of the entries: no value is given."
        notes += (info("missing-values", text),)
    return replace(table, row_numbers=line_of[kept] + title.start + 1, positions=positions[kept], notes=notes)


def _as_one_word(surv: re.Match[str]) -> str:
    ends = f"{surv[2]}..{surv[3]}"
    return f"({ends}]" if surv[1] == "(" else ends


def _without_group_spaces(line: str) -> str:
    """Close up no-break spaces between thousands, unless such spaces are all that separates the numbers."""
    closed, count = _GROUP_SPACE.subn("", line)
    return closed if count == 1 or re.search(r"[0-9][,;]? +[0-9]|[;\t]", closed) else line


def _words(line: str) -> list[str]:
    line = _R_INDEX.sub("", line).removesuffix("\\\\").replace('"', " ")
    line = _LOOSE_MARK.sub("", line)
    if len(_LOOSE_RANGE.findall(line)) == 1 and is_data(
        line.strip()
    ):  # Among others, a dash is a missing value.
        line = _LOOSE_RANGE.sub("..", line)
    line = re.sub(r" ?([×x]) ?10\^", r"\g<1>10^", line)
    words = (word.rstrip(",") for word in _BREAK.split(line))
    return [word for word in words if word and word != "and"]


def _commas_separate(rows: list[list[str]], title: Header, decimal: str | None) -> bool:
    """Whether a comma between two digits stands between two numbers."""
    with_commas = {index: word for index, row in enumerate(rows) for word in row if "," in word}
    if not with_commas or decimal == ",":
        return False
    if any(word.startswith(",") for word in with_commas.values()):
        return True
    words = [word for row in rows for word in row if is_data(word.split(",")[0])]
    as_decimal = decimal is None and all(read_number(word, ",") for word in words)
    as_grouping = all(read_number(word, ".") for word in words)
    pieces = [piece for word in words for piece in word.split(",")[1:]]
    if any(map(_LEADING_ZERO.match, pieces)):
        return False
    if not (as_decimal or as_grouping):
        # Where most words are numbers as they stand, the odd one is a slip, to be named as such.
        single = sum("," in word and is_data(word) for word in words)
        return (
            decimal == "." or single <= sum("," in word for word in words) / 2 or _points_beside_commas(words)
        )
    if len(words) == 1 and len(pieces) > 1:
        return True
    one_column = job("".join(title.names)) and all(word.count(",") < 2 for word in words)
    if one_column or any(len(row) > 1 for row in rows):
        return False
    index, word = next(iter(with_commas.items()))
    place = f"row {title.start + index + 1}: {quoted(word)} may be"
    if as_grouping:
        hint = f" If the comma is a decimal mark, give ',' as {flag('decimal')}." * as_decimal
        raise AmbiguityError(f"{place} one number, or several.{hint}", "delimiter", ("none", ","))
    raise AmbiguityError(f"{place} one number with a decimal comma, or two numbers.", "decimal", (",", "."))


def _points_beside_commas(words: list[str]) -> bool:
    """Whether some word, such as 1.5,2.5, can only be a list."""
    return any("," in word and not is_data(word) and all(map(is_data, word.split(","))) for word in words)

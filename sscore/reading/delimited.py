"""Text into a table: finding what separates the cells, and splitting them."""

import csv
import io
import re
from dataclasses import replace

from sscore.common.errors import DataError
from sscore.reading.cells import is_data
from sscore.reading.header import HEAD_ROWS, Header, columns_of, filled, find_header, table_from_columns
from sscore.reading.large import count_lines, read_large
from sscore.reading.messages import flag, quoted
from sscore.reading.names import known_unit
from sscore.reading.runs import find_title, one_to_a_line, table_from_run
from sscore.reading.table import Table

#: The delimiter of a text with one cell to a line: a character that no table holds.
NONE = "\x1f"
_NAMED = {"tab": "\t", "\\t": "\t", "space": " ", "comma": ",", "semicolon": ";", "none": NONE}
# A code fence, or the rule under the header of a Markdown table.
_DECORATION = re.compile(r"^(?:```\w*|[|+: ]*+[-=]{3}[-=|+: ]*+)$", re.MULTILINE)
_MARKUP = re.compile(r'<(!doctype|\?xml|html|table)|\[?\s*\{\s*"', re.IGNORECASE)
_SPACED_CELL = re.compile(r'"[^"]*"|\S+(?: [(\[][^()\[\]]*[)\]])?')


def table_from_text(text: str, delimiter: str | None, decimal: str | None, header: int | None) -> Table:
    """Split a text into cells and find its header."""
    delimiter = _check_delimiter(delimiter)
    text = _tidy(text)
    if declared := re.match(r'"?sep=(.)"?[,;\t]*(?=\n)', text, re.IGNORECASE):
        delimiter, text = delimiter or declared[1], text[declared.end() :]
    if not text or text.isspace():
        raise DataError("there are no data: it is empty.")
    if _MARKUP.match(text[:1000].lstrip()):
        raise DataError("this is HTML, XML or JSON, not a table. Save the data as CSV, xlsx, xls or ods.")
    lines = text[:1_000_000].split("\n", HEAD_ROWS + (header or 0))[: HEAD_ROWS + (header or 0)]
    # pandas heads unnamed columns with numbers.
    header = 1 if header is None and re.fullmatch(r",0(,1)?", lines[0]) else header
    headed = _headed(lines, delimiter, header)
    if headed is None:
        title = find_title(lines, header)
        body = lines[title.start :]
        delimiter = delimiter or _grid_delimiter(body) or (NONE if one_to_a_line(body, title) else None)
        if delimiter is None or (delimiter in ", " and not _holds_words(body, delimiter)):
            count_lines(text.encode(errors="replace"))
            return table_from_run(text.split("\n")[title.start :], title, delimiter, decimal)
        if delimiter != NONE and title.names:
            title = title._replace(
                names=tuple(name.strip() for name in _split(lines[title.row - 1], delimiter)[0])
            )
        headed = delimiter, title
    return _table(text, lines, *headed, decimal)


def _check_delimiter(delimiter: str | None) -> str | None:
    if delimiter is None:
        return None
    delimiter = _NAMED.get(str(delimiter).casefold(), str(delimiter))
    if len(delimiter) != 1 or delimiter in '"\r\n':
        raise DataError(f"the delimiter must be one character, tab, space or none, not {quoted(delimiter)}.")
    return delimiter


def _tidy(text: str) -> str:
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    # Instruments pad with NUL, and old programs end a file with Ctrl-Z.
    if "\0" in text:
        text = text.replace("\0", "")
    text = text.lstrip("\ufeff").removesuffix("\x1a")
    start = text[:10_000]
    return _DECORATION.sub("", text) if any(mark in start for mark in ("```", "---", "===")) else text


def _split(text: str, delimiter: str, *, strict: bool = False) -> list[list[str]]:
    if delimiter == " ":
        # NumPy writes its header as a comment.
        lines = (re.sub(r"^# (?=\D*$)", "", line) for line in text.split("\n"))
        return [[cell.strip('"') for cell in _SPACED_CELL.findall(line)] for line in lines]
    rows: list[list[str]] = []
    try:
        rows.extend(csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True))
    except csv.Error:
        if strict:
            raise DataError(
                f"row {len(rows) + 1} has a cell that is too long, or an unclosed quote."
            ) from None
    if strict and '"' in text:
        _check_quotes(rows, delimiter)
    return rows


def _check_quotes(rows: list[list[str]], delimiter: str) -> None:
    """Refuse a stray quote that has swallowed rows of data into one cell."""
    for number, row in enumerate(rows, start=1):
        for column, cell in enumerate(row, start=1):
            if "\n" in cell:
                swallowed = [line.split(delimiter) for line in cell.split("\n")[1:]]
                if any(len(line) >= column and any(map(is_data, line)) for line in swallowed):
                    raise DataError(f"row {number}, column {column}: a quote is not closed on its line.")


def _headed(lines: list[str], delimiter: str | None, header: int | None) -> tuple[str, Header] | None:
    """Find the delimiter under which the text has a header of several cells with data to match."""
    best, best_rank = None, (-1, False)
    head = "\n".join(lines)
    for candidate in delimiter or "\t;|, ":
        if delimiter is None and candidate != " " and candidate not in head:
            continue
        if candidate == " " and best_rank[1]:
            break  # Headings have spaces in them, so spaces are the last resort.
        rows = _split(head, candidate)
        top = find_header(rows, header)
        if len(top.names) < 2:
            continue
        data = [row for row in rows[top.start :] if any(map(is_data, row))]
        if data and len(data[0]) == len(top.names) + 1 and _has_row_names(lines, data, top, candidate):
            top = top._replace(names=("", *top.names))
        fits = bool(data) and len(top.names) in map(len, data) and len(filled(data[0])) <= len(top.names)
        if delimiter is None:
            # A title has commas and spaces in it too, and so has "Strength, MPa".
            unit = len(top.names) == 2 and known_unit(top.names[1]) and " " in lines[top.row - 1].strip()
            unit = unit and top.names[1] != "n"  # A count, since newtons are N.
            if candidate in ", " and (unit or not (fits or top.recognised > 1)):
                continue
            if not data and top.recognised < 2:
                continue
        if (top.recognised, fits) > best_rank:
            best, best_rank = (candidate, top), (top.recognised, fits)
    return best


def _has_row_names(lines: list[str], data: list[list[str]], header: Header, delimiter: str) -> bool:
    """Whether rows begin with a name that has no heading, as R's write.table and print leave them."""
    if header.start < len(lines) and re.match(r'"[0-9]+"', lines[header.start]):
        return True
    first = data[0][0]
    if delimiter != " " or first not in ("0", "1") or len(data) < 2:
        return False
    return all(row[0] == str(number) for number, row in enumerate(data, start=int(first)))


def _grid_delimiter(lines: list[str]) -> str | None:
    """The delimiter of a table that has no header, unless it is a mere run of numbers."""
    for delimiter in "\t;":
        rows = [filled(row) for row in _split("\n".join(lines), delimiter)]
        if rows and 1 < max(map(len, rows)) <= 50:
            cells = [cell for row in rows for cell in row]
            if all(is_data(cell) or not re.search(r"[0-9],? +[0-9]|[0-9][.,]$", cell) for cell in cells):
                return delimiter
    return "," if _holds_words(lines, ",") else None


def _holds_words(lines: list[str], delimiter: str) -> bool:
    """Whether every line holds a word in a cell of its own beside a number."""
    rows = [cells for row in _split("\n".join(lines), delimiter) if (cells := filled(row))]
    return len(rows) > 1 and all(any(map(is_data, row)) and any(map(str.isalpha, row)) for row in rows)


def _table(text: str, lines: list[str], delimiter: str, header: Header, decimal: str | None) -> Table:
    large = read_large(text, _split("\n".join(lines), delimiter), header, delimiter, decimal)
    if large is not None:
        return large
    rows = _split(text, delimiter, strict=True)
    if delimiter == " ":
        _align(text.split("\n"), rows, header)
    if delimiter in ", " and len(header.names) > 1:
        _check_lengths(rows, header, delimiter)
    columns = columns_of(rows[header.start :], len(header.names))
    return replace(table_from_columns(header, columns), delimiter=delimiter)


def _check_lengths(rows: list[list[str]], header: Header, delimiter: str) -> None:
    """Refuse cells past the last heading: a number has probably been cut in two at its comma or space."""
    width = max(column for column, name in enumerate(header.names, start=1) if name or column == 1)
    for index in range(header.start, len(rows)):
        if len(rows[index]) > len(header.names) and filled(rows[index][width:]):
            reason = f"row {index + 1} has {len(rows[index])} cells, but the header has {len(header.names)}."
            mark = "comma" if delimiter == "," else "space"
            raise DataError(
                f"{reason} If a number or a label holds a {mark}, put it in quotes or separate the cells by "
                f"semicolons. If the header is another row, give {flag('header')}."
            )


def _align(lines: list[str], rows: list[list[str]], header: Header) -> None:
    """Place the cells of short rows by where they stand on the line, since spaces show no empty cell."""
    full: list[tuple[int, int]] = []
    padded = False
    for index in range(header.start, len(rows)):
        line = lines[index].expandtabs()
        if len(rows[index]) >= len(header.names):
            full, padded = [match.span() for match in _SPACED_CELL.finditer(line)], "  " in line.strip()
        elif any(map(is_data, rows[index])):
            placed = [""] * len(full)
            for match, cell in zip(_SPACED_CELL.finditer(line), rows[index], strict=True):
                under = [
                    at for at, (start, end) in enumerate(full) if start < match.end() and match.start() < end
                ]
                if len(under) != 1 or placed[under[0]] or not (padded or line.startswith(" ")):
                    raise DataError(
                        f"row {index + 1} has {len(rows[index])} of {len(header.names)} cells, and spaces do "
                        f"not show which are empty. Write NA in them, or give 0 as {flag('header')} if "
                        "these are bare numbers under a title."
                    )
                placed[under[0]] = cell
            rows[index] = placed

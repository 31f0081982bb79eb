"""Tables as LaTeX: bare, ruled as in a report, or as a journal prints them."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from sscore.text.table import Number, Table

SUFFIX = ".tex"

_ESCAPES = str.maketrans(
    {character: f"\\{character}" for character in "&%$#_{}"}
    | {
        "\\": r"\textbackslash{}",
        "~": r"\textasciitilde{}",
        "^": r"\textasciicircum{}",
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "|": r"\textbar{}",
        # After a row's end, LaTeX would take these as arguments of the line break.
        "[": "{[}",
        "*": "{*}",
        "\n": " ",
        "\r": " ",
        "−": "$-$",
        "≤": r"$\leq$",
        "≥": r"$\geq$",
    }
)
_LONG_TEXT, _PAGE_ROWS = 40, 40
# A journal's widths are counted in digits of \footnotesize. The page is that of the 10-point article class.
_DIGIT_EM = 0.5
_PAGE, _GAP = 80, 2
_LONGEST_LABEL, _LONGEST_HEADING = 24, 8


def escape(text: str) -> str:
    """LaTeX that prints ``text`` as typed."""
    return text.translate(_ESCAPES)


def write(table: Table, *, right: Sequence[bool] | None = None, ruled: bool = False) -> str:
    """A table under its title.

    Parameters
    ----------
    right : sequence of bool, optional
        Which columns to align to the right. By default, the numeric ones.
    ruled : bool
        Draw rules, set numbers as mathematics, wrap long text and break across pages.
    """
    title = rf"\textbf{{{escape(table.title)}}}"
    columns = ["r" if flush else "l" for flush in right or table.numeric]
    lines = [_line(map(_typeset if ruled else escape, row)) for row in table.lines]
    if not ruled:
        return f"{title}\n\n{_environment('tabular', columns, lines)}"
    share = 0.7 if len(columns) <= 2 else 0.4 if len(columns) <= 4 else 0.22
    for place, cells in enumerate(zip(*table.rows, strict=True)):
        if columns[place] == "l" and max(map(len, cells)) > _LONG_TEXT:
            columns[place] = rf"p{{{share}\linewidth}}"
    if table.header:
        lines.insert(1, r"\hline")
    kind = "longtable" if len(table.rows) > _PAGE_ROWS else "tabular"
    body = _environment(kind, columns, [r"\hline", *lines, r"\hline"])
    return "\n".join(
        [rf"\par\medskip\noindent{title}\par\nopagebreak\smallskip\noindent", rf"{{\small{body}}}"]
    )


def export(tables: Sequence[Table]) -> str:
    """A fragment to ``\\input``. Only a table longer than a page needs a package, longtable."""
    blocks = [write(table, ruled=True) for table in tables if table.rows]
    if any(len(table.rows) > _PAGE_ROWS for table in tables):
        blocks.insert(0, r"% Needs \usepackage{longtable}.")
    return "\n\n".join(blocks) + "\n"


def journal(tables: Iterable[Table], comments: Iterable[str] = (), *, repeated: str = "") -> str:
    """Tables of figures under ``groups``, each split into as many as it takes to fit the page's width.

    The columns in no group label the rows, and are in every piece. A row whose first cell is blank goes with
    the one above. A group's last column is in each of its pieces if it has the heading ``repeated``.
    """
    blocks = [
        r"% Needs \usepackage{booktabs,longtable}",
        *(f"% {' '.join(text.split())}" for text in comments),
    ]
    for table in tables:
        contents = zip(table.groups, table.header, zip(*table.rows, strict=True), table.numeric, strict=True)
        columns = [
            _figures(group, heading, cells) if group or numeric else _labels(heading, cells)
            for group, heading, cells, numeric in contents
        ]
        stub, *groups = (members for _, members in _grouped(columns))
        pieces = _packed(groups, _PAGE - _width(stub), repeated)
        blocks += [_longtable(table.title, stub + piece) for piece in pieces]
    return "\n".join(blocks)


def _environment(kind: str, columns: Iterable[str], lines: Iterable[str]) -> str:
    return "\n".join([rf"\begin{{{kind}}}{{{''.join(columns)}}}", *lines, rf"\end{{{kind}}}"])


def _line(cells: Iterable[str]) -> str:
    return " & ".join(cells) + r" \\"


def _math(number: str, times: str) -> str:
    powers = re.sub(r"e([-+]?\d+)$", lambda match: f"{times}10^{{{int(match[1])}}}", number)
    return "$" + powers.replace(",", "{,}").replace("inf", r"\infty") + "$"


def _typeset(cell: str) -> str:
    is_figure = isinstance(cell, Number) and re.fullmatch(r"[-+\d.,e ]+", cell)
    return _math(cell, r" \times ") if is_figure else escape(cell)


class _Column(NamedTuple):
    """A column of a journal's table. ``heading`` and ``entries`` are LaTeX."""

    group: str
    heading: str
    entries: list[str]
    width: float
    alignment: str


def _labels(heading: str, cells: Sequence[str]) -> _Column:
    width, entries = max(map(len, [heading, *cells])), list(map(escape, cells))
    if width <= _LONGEST_LABEL:
        return _Column("", escape(heading), entries, width, "l")
    entries = [r"\raggedright " + re.sub("[,:/]", r"\g<0>\\allowbreak{}", entry) for entry in entries]
    return _Column("", escape(heading), entries, _LONGEST_LABEL, f"p{{{_LONGEST_LABEL * _DIGIT_EM}em}}")


def _figures(group: str, title: str, cells: Sequence[str]) -> _Column:
    lines = re.split(r"(?<=[a-z])[ .]", title, maxsplit=1) if len(title) > _LONGEST_HEADING else [title]
    heading, alignment = r"\\".join(map(escape, lines)), "r" if group else "l"
    if len(lines) > 1:
        heading = rf"\shortstack[{alignment}]{{{heading}}}"
    entries = ["--" if cell == "none" else cell and _math(cell, r"\times") for cell in cells]
    # A minus sign is nearly two digits wide, and a power of ten takes four more than its e.
    widths = [len(cell) + cell.count("-") + 4 * ("e" in cell) for cell in cells]
    return _Column(group, heading, entries, max(*widths, *map(len, lines)), alignment)


def _grouped(columns: Sequence[_Column]) -> list[tuple[str, list[_Column]]]:
    return [(group, list(members)) for group, members in groupby(columns, lambda column: column.group)]


def _width(columns: Sequence[_Column]) -> float:
    """A group's name may be wider than the columns under it."""
    return sum(
        max(len(group) + _GAP, sum(column.width + _GAP for column in members))
        for group, members in _grouped(columns)
    )


def _packed(groups: Sequence[list[_Column]], room: float, repeated: str) -> Iterator[list[_Column]]:
    """Fill tables with whole groups. One that is too wide by itself is spread evenly over several."""
    table: list[_Column] = []
    for group in groups:
        figures, last = (group[:-1], group[-1:]) if group[-1].heading == repeated else (group, [])
        for size in (-(-len(figures) // count) for count in range(1, len(figures) + 1)):
            pieces = [figures[start : start + size] + last for start in range(0, len(figures), size)]
            if max(map(_width, pieces)) <= room:
                break
        for piece in pieces:
            if table and (len(pieces) > 1 or _width(table + piece) > room):
                yield table
                table = []
            table = table + piece
    yield table


def _longtable(caption: str, columns: Sequence[_Column]) -> str:
    names, rules, before = list[str](), "", 0
    for group, members in _grouped(columns):
        span = len(members)
        names += [rf"\multicolumn{{{span}}}{{c}}{{{escape(group)}}}"] if group else [""] * span
        rules += rf"\cmidrule(lr){{{before + 1}-{before + span}}}" if group else ""
        before += span
    head = [r"\toprule", _line(names), rules, _line(column.heading for column in columns), r"\midrule"]
    lines = [rf"\caption{{{escape(caption)}}}\\", *head, r"\endfirsthead", *head, r"\endhead"]
    lines += [r"\bottomrule", r"\endfoot"]
    for place, row in enumerate(zip(*(column.entries for column in columns), strict=True)):
        lines += [r"\addlinespace", _line(row)] if place and row[0] else [_line(row)]
    start = r"\begingroup\footnotesize\setlength{\tabcolsep}{4pt}\setlength{\LTcapwidth}{\linewidth}"
    body = _environment("longtable", (column.alignment for column in columns), lines)
    return f"{start}\n{body}\n\\endgroup\n"

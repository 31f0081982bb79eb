"""A study's figures as tables for a journal."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import TYPE_CHECKING, NamedTuple

import pandas as pd

from sscore.study import layout
from sscore.text.escaping import latex_text

if TYPE_CHECKING:
    from sscore.study.results import StudyResults

# Widths are counted in digits of \footnotesize. The page is that of the 10-point article class.
_DIGIT_EM = 0.5
_PAGE = 80
_GAP = 2
_LONGEST_SCHEME = 24
_LONGEST_HEADING = 8


class _Column(NamedTuple):
    """``entries`` are LaTeX, one a cell of the study. A column that describes the cells has no ``method``."""

    method: str
    heading: str
    entries: list[str]
    width: float
    alignment: str


def tables(results: StudyResults, quantity: str | None, measures: Sequence[str] | None) -> str:
    """Tables that are each narrow enough for a page."""
    about = " ".join(f"{name}: {text}." for name, text in layout.setting_rows(results))
    parts = [r"% Needs \usepackage{booktabs,longtable}"]
    parts += [f"% Warning: {' '.join(text.split())}" for text in results.warnings]
    stub, starts = _stub(results.cells)
    for title, text, failed in layout.blocks(results, quantity, measures):
        groups = [
            _method_columns(method, text, failed, results.cells.index)
            for method in text.index.unique("method")
        ]
        for columns in _packed(groups, _PAGE - _width(stub)):
            parts.append(_longtable(f"{title}. {about} {layout.NOTATION}.", stub + columns, starts))
    return "\n".join(parts)


def _stub(cells: pd.DataFrame) -> tuple[list[_Column], list[bool]]:
    """The columns that say which cell a row is, and which rows start a new truth."""
    header, labels = layout.cell_labels(cells)
    truths = [label[:-1] for label in labels.values()]
    starts = [truth != previous for truth, previous in zip(truths, [None, *truths], strict=False)]
    columns = [
        _numbers("", name, [truth[place] * new for truth, new in zip(truths, starts, strict=True)], "l")
        for place, name in enumerate(header[:-1])
    ]
    return [*columns, _schemes(list(cells["scheme"]))], starts


def _schemes(schemes: list[str]) -> _Column:
    heading, kinds = "Scheme", {part.partition(":")[0] for one in schemes for part in one.split("/")}
    if len(kinds) == 1:
        # Naming the one kind of scheme once leaves room on the page.
        heading = f"Scheme ({(kind := kinds.pop())})"
        schemes = [one.replace(f"{kind}:", "").replace("/", " / ") for one in schemes]
    width, entries = max(map(len, [heading, *schemes])), list(map(latex_text, schemes))
    if width <= _LONGEST_SCHEME:
        return _Column("", latex_text(heading), entries, width, "l")
    broken = [re.sub("[,:/]", r"\g<0>\\allowbreak{}", one) for one in entries]
    entries = [rf"\raggedright {one}" for one in broken]
    return _Column("", latex_text(heading), entries, _LONGEST_SCHEME, f"p{{{_LONGEST_SCHEME * _DIGIT_EM}em}}")


def _method_columns(method: str, text: pd.DataFrame, failed: pd.Series, cells: pd.Index) -> list[_Column]:
    own = text.xs(method, level="method").rename(columns=layout.measure_title)
    if (counts := failed.xs(method, level="method")).any():
        own = own.assign(Failed=counts.map(str))
    own = own.reindex(cells, fill_value="")
    return [_numbers(method, str(title), list(column), "r") for title, column in own.items()]


def _numbers(method: str, title: str, texts: list[str], alignment: str) -> _Column:
    lines = re.split(r"(?<=[a-z])[ .]", title, maxsplit=1) if len(title) > _LONGEST_HEADING else [title]
    heading = r"\\".join(map(latex_text, lines))
    if len(lines) > 1:
        heading = rf"\shortstack[{alignment}]{{{heading}}}"
    # A minus sign is nearly two digits wide, and a power of ten takes four more than its e.
    widths = [len(one) + one.count("-") + 4 * ("e" in one) for one in texts]
    return _Column(method, heading, list(map(_number, texts)), max(*widths, *map(len, lines)), alignment)


def _number(text: str) -> str:
    if text in ("", "none"):
        return text and "--"
    text = re.sub(r"e\+?(-?)0*(\d+)$", r"\\times10^{\1\2}", text)
    return "$" + text.replace("inf", r"\infty") + "$"


def _width(columns: Sequence[_Column]) -> float:
    """A method's name may be wider than the columns under it."""
    return sum(
        max(len(method) + _GAP, sum(one.width + _GAP for one in own))
        for method, own in groupby(columns, lambda one: one.method)
    )


def _packed(groups: Sequence[list[_Column]], room: float) -> Iterator[list[_Column]]:
    """Fill tables with whole methods. One that is too wide by itself is spread evenly over several."""
    table: list[_Column] = []
    for group in groups:
        # No figure may appear without the count of the replicates that it leaves out.
        figures, failed = (group[:-1], group[-1:]) if group[-1].heading == "Failed" else (group, [])
        for size in (-(-len(figures) // count) for count in range(1, len(figures) + 1)):
            pieces = [figures[start : start + size] + failed for start in range(0, len(figures), size)]
            if max(map(_width, pieces)) <= room:
                break
        for piece in pieces:
            if table and (len(pieces) > 1 or _width(table + piece) > room):
                yield table
                table = []
            table = table + piece
    yield table


def _longtable(caption: str, columns: Sequence[_Column], starts: Sequence[bool]) -> str:
    names, rules, before = list[str](), "", 0
    for method, own in groupby(columns, lambda one: one.method):
        span = len(list(own))
        names += [rf"\multicolumn{{{span}}}{{c}}{{{latex_text(method)}}}"] if method else [""] * span
        rules += rf"\cmidrule(lr){{{before + 1}-{before + span}}}" if method else ""
        before += span
    head = [r"\toprule", _line(names), rules, _line([one.heading for one in columns]), r"\midrule"]
    body = []
    for row, new_truth in enumerate(starts):
        body += [r"\addlinespace"] * (new_truth and row > 0) + [_line([one.entries[row] for one in columns])]
    return "\n".join(
        [
            r"\begingroup\footnotesize\setlength{\tabcolsep}{4pt}\setlength{\LTcapwidth}{\linewidth}",
            rf"\begin{{longtable}}{{{''.join(one.alignment for one in columns)}}}",
            rf"\caption{{{latex_text(caption)}}}\\",
            *head,
            r"\endfirsthead",
            *head,
            r"\endhead",
            r"\bottomrule",
            r"\endfoot",
            *body,
            r"\end{longtable}",
            "\\endgroup\n",
        ]
    )


def _line(cells: Sequence[str]) -> str:
    return " & ".join(cells) + r" \\"

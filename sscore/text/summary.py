"""A printed summary: titled tables and warnings, as text, HTML, LaTeX or CSV."""

import csv
import html
import io
import textwrap
from collections.abc import Sequence
from typing import NamedTuple

from statsmodels.iolib import summary
from statsmodels.iolib.table import SimpleTable

from sscore.text.escaping import latex_text, spreadsheet_text

_WIDTH = 88


class Section(NamedTuple):
    """A table of text. With a header its columns hold numbers, and are aligned to the right."""

    title: str
    rows: Sequence[Sequence[str]]
    header: Sequence[str] = ()

    @property
    def lines(self) -> list[Sequence[str]]:
        """The header, if there is one, and the rows."""
        return [self.header, *self.rows] if self.header else list(self.rows)


class Summary(summary.Summary):
    """What ``summary()`` returns. Print it, or call `as_html`, `as_latex` or `as_csv`."""

    def __init__(self, title: str, sections: Sequence[Section], warnings: Sequence[str] = ()) -> None:
        super().__init__()
        self.title = title
        self.sections = [section for section in sections if section.rows]
        self.warnings = list(dict.fromkeys(warnings))
        self.tables = [
            SimpleTable([list(row) for row in rows], headers=list(header) or None, title=name)
            for name, rows, header in self.sections
        ]

    def as_text(self) -> str:
        """The summary as plain text."""
        lines = [self.title, "=" * _WIDTH]
        for section in self.sections:
            lines += [section.title, *_aligned(section), ""]
        if self.warnings:
            lines.append("Warnings")
            lines += [
                textwrap.fill(text, _WIDTH, initial_indent="  ! ", subsequent_indent="    ")
                for text in self.warnings
            ]
        return "\n".join(lines).rstrip()

    def __repr__(self) -> str:
        return self.as_text()

    def as_html(self) -> str:
        """The summary as an HTML fragment."""
        parts = [f"<h3>{html.escape(self.title)}</h3>"]
        for title, rows, header in self.sections:
            body = _html_row(header, "th") + "".join(_html_row(row, "td") for row in rows)
            parts.append(f"<table><caption>{html.escape(title)}</caption>{body}</table>")
        parts += [f"<p><strong>Warning:</strong> {html.escape(text)}</p>" for text in self.warnings]
        return "\n".join(parts)

    def as_latex(self) -> str:
        """The summary as a LaTeX fragment."""
        parts = [rf"\paragraph{{{latex_text(self.title)}}}"]
        for section in self.sections:
            columns = "l" + ("r" if section.header else "l") * (len(section.lines[0]) - 1)
            body = "\n".join(" & ".join(map(latex_text, row)) + r" \\" for row in section.lines)
            parts.append(rf"\textbf{{{latex_text(section.title)}}}")
            parts.append(f"\\begin{{tabular}}{{{columns}}}\n{body}\n\\end{{tabular}}")
        return "\n\n".join(parts + [rf"\textbf{{Warning:}} {latex_text(text)}" for text in self.warnings])

    def as_csv(self) -> str:
        """The summary as CSV."""
        rows: list[Sequence[str]] = [[self.title]]
        for section in self.sections:
            rows += [[section.title], *section.lines]
        rows += [["Warning", text] for text in self.warnings]
        text = io.StringIO()
        csv.writer(text, lineterminator="\n").writerows(map(spreadsheet_text, row) for row in rows)
        return text.getvalue()


def _aligned(section: Section) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*section.lines, strict=True)]
    pad = str.rjust if section.header else str.ljust
    return [
        "  ".join(["", row[0].ljust(widths[0]), *map(pad, row[1:], widths[1:])]).rstrip()
        for row in section.lines
    ]


def _html_row(cells: Sequence[str], tag: str) -> str:
    return f"<tr>{''.join(f'<{tag}>{html.escape(cell)}</{tag}>' for cell in cells)}</tr>" if cells else ""

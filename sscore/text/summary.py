"""A printed summary: titled tables and warnings, as text, HTML, LaTeX or CSV."""

import textwrap
from collections.abc import Sequence

from statsmodels.iolib import summary
from statsmodels.iolib.table import SimpleTable

from sscore.common.findings import as_findings
from sscore.text.formats import csv, html, latex, plain
from sscore.text.table import Table

_WIDTH = 88


class Summary(summary.Summary):
    """What ``summary()`` returns. Print it, or call `as_html`, `as_latex` or `as_csv`."""

    def __init__(self, title: str, sections: Sequence[Table], warnings: Sequence[str] = ()) -> None:
        super().__init__()
        self.title = title
        self.sections = [table for table in sections if table.rows]
        self.warnings = as_findings(dict.fromkeys(warnings))
        self.tables = [
            SimpleTable(list(map(list, table.rows)), headers=list(table.header) or None, title=table.title)
            for table in self.sections
        ]

    def as_text(self) -> str:
        """The summary as plain text."""
        lines = [self.title, "=" * _WIDTH]
        lines += [plain.write(table, right=_figures(table)) + "\n" for table in self.sections]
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
        warnings = [f"<p><strong>Warning:</strong> {html.escape(text)}</p>" for text in self.warnings]
        return "\n".join([f"<h3>{html.escape(self.title)}</h3>", *map(html.write, self.sections), *warnings])

    def as_latex(self) -> str:
        """The summary as a LaTeX fragment."""
        tables = [latex.write(table, right=_figures(table)) for table in self.sections]
        warnings = [rf"\textbf{{Warning:}} {latex.escape(text)}" for text in self.warnings]
        return "\n\n".join([rf"\paragraph{{{latex.escape(self.title)}}}", *tables, *warnings])

    def as_csv(self) -> str:
        """The summary as CSV."""
        rows = [row for table in self.sections for row in ([table.title], *table.lines)]
        return csv.write([[self.title], *rows, *(["Warning", text] for text in self.warnings)])


def _figures(table: Table) -> list[bool]:
    """Under a header, every column but the first holds figures."""
    return [bool(place and table.header) for place in range(len(table.lines[0]))]

"""Writing the report, the tables or a script."""

from collections.abc import Sequence
from pathlib import Path

from sscore import report
from sscore.numerics import Progress
from sscore.report.writing import write_report
from ssgui.document.exports import Layout
from ssgui.jobs.results import allow_bayes, part, unpack, window_findings
from ssgui.tasks.pickled import Pickled
from ssgui.view_models import Exported


def export(
    key: str, packed: Pickled, parts: Sequence[Pickled], layout: Layout, path: Path, progress: Progress = None
) -> Exported:
    """Write one of `EXPORTS`."""
    outcome = unpack(packed, parts)
    outcome.analysis = outcome.analysis.replace(**layout.headings)
    if key in ("python", "r"):
        report.save_script(outcome, path)
        return Exported()
    logo, seen = report.Logo.read(layout.logo) if layout.logo else None, set(outcome.parts)
    if {"posterior", "plug_in"} & set(layout.sections):
        allow_bayes(outcome)
    for name in report.usual_parts(outcome) if key == "tables" else ():
        outcome.part(name, progress=progress)
    document = report.build(outcome, parts=layout.sections, logo=logo, progress=progress)
    doubts = [*document.verdict.findings, *(text for one in document.sections for text in one.warnings)]
    if key == "tables":
        report.save_tables(document.tables, path)
        doubts, flaws = document.warnings, []
    else:
        flaws = write_report(document, path, layout.paper, as_pdf=key == "pdf")
    new = {name: part(packed, name, known=one) for name, one in outcome.parts.items() if name not in seen}
    return Exported(new, window_findings(doubts), flaws)

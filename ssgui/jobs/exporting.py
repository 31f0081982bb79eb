"""Writing the report, the tables or a script."""

from collections.abc import Sequence
from pathlib import Path

from sscore import report
from sscore.files import write_atomically
from sscore.numerics import Progress
from ssgui.jobs.results import unpack
from ssgui.tasks.worker import for_window


def export(
    key: str, path: Path, packed: bytes, parts: Sequence[bytes], progress: Progress = None
) -> tuple[Path, list[str]]:
    """Write one of `EXPORTS`. Returns the file, and any warnings in it that the window has not shown."""
    outcome = unpack(packed, parts)
    if key in ("python", "r"):
        report.save_script(outcome, path)
        return path, []
    seen = set(outcome.warnings)
    document = report.build(outcome, progress=progress)
    if key == "tables":
        report.save_tables(document.tables, path)
    elif key == "html":
        write_atomically(path, report.html(document))
    else:
        from ssgui.jobs.pdf import as_pdf

        write_atomically(path, as_pdf(document.title, *report.simple_html(document)))
    return path, [for_window(text) for text in document.warnings if text not in seen]

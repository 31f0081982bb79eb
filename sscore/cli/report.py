"""``sscore report``."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from sscore.analysis.kinds import listed
from sscore.analysis.sections import SECTIONS
from sscore.cli import console, running
from sscore.cli.options import Given, Reading, Settings, Source, flags, option, switch, with_groups
from sscore.cli.writing import check_paper, write_report
from sscore.common.errors import DataError
from sscore.common.findings import Finding, as_findings

if TYPE_CHECKING:
    from sscore.analysis import Outcome

_OUT = "Output"


@with_groups
def report(
    source: Source,
    reading: Reading,
    *,
    output: Annotated[
        Path | None,
        option(
            _OUT,
            "FILE.pdf|html",
            "The report. Default: the name of FILE with .html, in the current folder.",
            "--output",
            "-o",
        ),
    ] = None,
    about: Annotated[Given, flags("report", panel=_OUT, title="The title of the report.")],
    sections: Annotated[
        list[str] | None,
        option(_OUT, "NAME,...", f"Add the statistician's sections: {', '.join(SECTIONS)}; or all."),
    ] = None,
    paper: Annotated[str, option(_OUT, "SIZE", "Of a PDF: a4 (default) or letter.")] = "a4",
    logo: Annotated[Path | None, option(_OUT, "FILE", "A PNG, JPEG or SVG image for the first page.")] = None,
    check: Annotated[bool, switch(_OUT, "--check", "Include the cross-check in R.")] = False,
    skip: Annotated[
        list[str] | None,
        option(
            _OUT,
            "PART",
            "Leave out a slow part: design_values, methods, sharing, gof, ranking, posterior or "
            "distribution_free.",
        ),
    ] = None,
    tables: Annotated[
        list[Path] | None, option(_OUT, "FILE", "Also write every table, as .csv, .xlsx or .tex.")
    ] = None,
    figures: Annotated[
        Path | None, option(_OUT, "FOLDER", "Also write each figure into this folder.")
    ] = None,
    figure_format: Annotated[str, option(_OUT, "KIND[,KIND]", "png (default), svg or pdf.")] = "png",
    script: Annotated[
        list[Path] | None,
        option(_OUT, "FILE", "Also write a script that repeats the analysis, as .py or .R."),
    ] = None,
    settings: Settings,
) -> None:
    """Write the report to sign, as PDF or HTML, and export its tables, figures and script."""
    from sscore import report as reports
    from sscore.analysis.questions import signs_bound_on_r
    from sscore.cli import building
    from sscore.common.files import make_folder
    from sscore.report.building import plots
    from sscore.report.sheets import is_export

    output = output or Path(f"{Path(source.file).stem}.html")
    building.check_output(output, "--output", [".html", ".htm", ".pdf"], source)
    for path in tables or ():
        building.check_output(path, "--tables", reports.TABLE_FORMATS, source)
        # These are the formats of users' data too, such as the file from which a project was made.
        if path.suffix.lower() != ".tex" and path.is_file() and not is_export(path):
            raise DataError(
                f"--tables would overwrite {path}, which is not an earlier export and may hold data. Choose "
                "another name, or delete it first."
            )
    if figures and figures.exists() and not figures.is_dir():
        raise DataError(f"--figures takes a folder, but {figures} is a file.")
    for path in script or ():
        building.check_output(path, "--script", [".py", ".R"], source)
    suffixes = [f".{kind.strip().lower()}" for kind in figure_format.split(",")]
    if not set(suffixes) <= set(reports.FIGURE_FORMATS):
        raise DataError(f"--figure-format takes png, svg or pdf, not {figure_format!r}.")
    check_paper(paper)
    image, skip = reports.Logo.read(logo) if logo else None, list(listed(skip or ()))
    outcome = running.run(building.analysis_of(source, reading, settings | about))
    usual = reports.usual_parts(outcome, skip=skip)
    parts = [*listed(sections or ()), *["posterior"] * ("posterior" in usual), *["r_check"] * check]
    with console.progress_bar("Writing the report") as progress:
        document = reports.build(outcome, parts=parts, skip=skip, logo=image, progress=progress)
    for name in usual if tables or figures else ():
        running.compute(outcome, name)

    flaws = write_report(document, output, paper)
    for path in tables or ():
        reports.save_tables(document.tables, path)
    if figures:
        make_folder(figures)
        for picture in plots(outcome).figures:
            for suffix in suffixes:
                reports.save_figure(picture.figure, figures / f"{picture.name}{suffix}")
    for path in script or ():
        reports.save_script(outcome, path)
    console.show_verdict(document.verdict)
    # Any other question has another number to sign, and the bound on R would only compete with it.
    is_of_r = signs_bound_on_r(outcome.analysis)
    if is_of_r:
        console.paragraph(outcome.answer.sentence)
    warned = document.warnings if is_of_r else document.verdict.findings
    console.show_warnings([*warned, *flaws])
    if is_of_r:
        _show_claims(outcome, document.warnings)
    for path in (output, *(tables or ()), *([figures] if figures else ()), *(script or ())):
        console.tell(f"Saved {path}")
    # A check that the report adds of its own accord says there why it failed. That is no failure of the run.
    asked = ("answer", "parameters", "posterior", "r_check")
    running.finish(part for part in outcome.computed() if part.name in asked)
    if "r_check" in parts and not outcome.parts["r_check"].value.agrees:
        raise typer.Exit(1)


def _show_claims(outcome: "Outcome", said: list[Finding]) -> None:
    if claims := outcome.answer.claims:
        console.say()
        console.show_table(claims.table())
    for note in as_findings(outcome.parts["answer"].notes):
        if note.code in ("reach", "corrected-bound"):
            console.paragraph(note, "  ")
    if "design_values" in outcome.parts:
        console.show_part(outcome.parts["design_values"], said=said)

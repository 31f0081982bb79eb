"""``sscore report``."""

from pathlib import Path
from typing import Annotated

import typer

from sscore.analysis.kinds import listed
from sscore.cli import console, running
from sscore.cli.options import Given, Reading, Settings, Source, flags, option, switch, with_groups
from sscore.common.errors import DataError
from sscore.common.findings import as_findings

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
            "FILE.html",
            "The report. Default: the name of FILE, in the current folder.",
            "--output",
            "-o",
        ),
    ] = None,
    about: Annotated[Given, flags("report", panel=_OUT, title="The title of the report.")],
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
    """Write one self-contained HTML report, and export its tables, figures and script."""
    from sscore import report as reports
    from sscore.cli import building
    from sscore.common.files import make_folder, write_atomically
    from sscore.report.sheets import is_export

    output = output or Path(f"{Path(source.file).stem}.html")
    building.check_output(output, "--output", [".html", ".htm"], source)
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
    outcome = running.run(building.analysis_of(source, reading, settings | about))
    parts = reports.usual_parts(outcome, skip=listed(skip or ())) + ["r_check"] * check
    with console.progress_bar("Writing the report") as progress:
        document = reports.build(outcome, parts=parts, progress=progress)

    write_atomically(output, reports.html(document))
    for path in tables or ():
        reports.save_tables(document.tables, path)
    if figures:
        make_folder(figures)
        for picture in document.pictures:
            for suffix in suffixes:
                reports.save_figure(picture.figure, figures / f"{picture.name}{suffix}")
    for path in script or ():
        reports.save_script(outcome, path)
    console.paragraph(outcome.answer.sentence)
    console.show_warnings(document.warnings)
    if claims := outcome.answer.claims:
        console.say()
        console.show_table(claims.table())
    for note in as_findings(outcome.parts["answer"].notes):
        if note.code in ("reach", "corrected-bound"):
            console.paragraph(note, "  ")
    if "design_values" in outcome.parts:
        console.show_part(outcome.parts["design_values"], said=document.warnings)
    for path in (output, *(tables or ()), *([figures] if figures else ()), *(script or ())):
        console.tell(f"Saved {path}")
    # A check that the report adds of its own accord says there why it failed. That is no failure of the run.
    asked = ("answer", "parameters", "posterior", "r_check")
    running.finish(part for part in outcome.computed() if part.name in asked)
    if check and not outcome.parts["r_check"].value.agrees:
        raise typer.Exit(1)

"""Putting the report of an analysis together."""

import platform
from collections.abc import Iterable
from dataclasses import dataclass
from importlib.metadata import version

from sscore._version import __version__
from sscore.analysis import Outcome, Part, figures
from sscore.analysis.outcome import parts_to_sign
from sscore.analysis.parts import PARTS, QUICK
from sscore.analysis.sections import SECTIONS
from sscore.analysis.severity import heading
from sscore.analysis.wording import caveats, sample_names
from sscore.common.errors import DataError, Error
from sscore.common.findings import Finding, as_findings, info
from sscore.numerics import Progress
from sscore.numerics.batches import share
from sscore.report import for_reader
from sscore.report.document import Document, Section
from sscore.report.listing import data_table, pairs_table
from sscore.report.methods import describe_methods
from sscore.report.pictures import Logo, Picture
from sscore.text.table import Table

# These have no tables of their own that a reader would ask for, or run only on request.
_ON_REQUEST = ("r_check", "plug_in", "selection", "other_families")
_LIBRARIES = ("numpy", "scipy", "statsmodels", "pandas", "matplotlib")


@dataclass(frozen=True, eq=False, kw_only=True)
class Report(Document):
    """The document of an analysis."""

    outcome: Outcome

    @property
    def warnings(self) -> list[Finding]:
        """All that the analyst should know of the parts computed so far."""
        failures = (
            Finding("not-completed", f"{part.title} could not be completed: {part.error}", subject=part.name)
            for part in self.outcome.computed()
            if part.error
        )
        return [*self.outcome.warnings, *failures]

    @property
    def tables(self) -> list[Table]:
        """Every part computed so far: the answer with its warnings and notes, the results, then the data."""
        outcome = self.outcome
        said = [("Answer", outcome.answer.sentence), *((heading(text), text) for text in self.warnings)]
        said += [(part.title, note) for part in outcome.computed() for note in part.notes]
        data, names = outcome.analysis.data, sample_names(outcome.analysis)
        kind, parts = data.split
        return [
            Table(self.title, said, name="summary"),
            *(table for part in outcome.computed() for table in part.tables),
            _versions(),
            *(data_table(role, names[role], sample, data.unit) for role, sample in data.samples.items()),
            *([] if data.pairs is None else [pairs_table(data.pairs, data.unit)]),
            *(
                data_table(f"{kind}_{place}", f"{kind} {label}", sample, data.unit)
                for place, (label, sample) in enumerate(parts.items(), start=1)
            ),
        ]


def usual_parts(outcome: Outcome, *, skip: Iterable[str] = ()) -> list[str]:
    """The parts that exported tables hold: all that apply, but for the slow ones and those run on request."""
    optional = [name for name in PARTS if name not in QUICK]
    skip = list(skip)
    if unknown := [name for name in skip if name not in optional]:
        raise DataError(
            f"{unknown[0]!r} is not a part that can be left out. Those are: {', '.join(optional)}."
        )
    obstacles = outcome.obstacles()
    # Nobody asked whether a parameter could be shared, unless the model assumes that it is.
    unasked = [*_ON_REQUEST, *outcome.too_slow(), *["sharing"] * (not outcome.analysis.shared)]
    unasked += ["basis"] * (not outcome.analysis.data.batches)
    left_out = {*skip, *(name for name in unasked if name not in outcome.parts)}
    return [name for name in optional if not obstacles[name] and name not in left_out]


def _chosen(outcome: Outcome, parts: Iterable[str] | None, skip: list[str]) -> list[str]:
    """The statistician's sections that are wanted, in their order."""
    usual = usual_parts(outcome, skip=skip)
    wanted = ["posterior"] * ("posterior" in usual) if parts is None else list(parts)
    if unknown := [name for name in wanted if name not in (*SECTIONS, "all")]:
        raise DataError(
            f"There is no section {unknown[0]!r}. The sections are: {', '.join(SECTIONS)}, or all."
        )
    if "all" in wanted:
        wanted += [name for name in SECTIONS if name in (*QUICK, *usual) or name not in PARTS]
    return [name for name in SECTIONS if name in wanted]


def build(
    outcome: Outcome,
    *,
    parts: Iterable[str] | None = None,
    skip: Iterable[str] = (),
    logo: Logo | None = None,
    progress: Progress = None,
) -> Report:
    """Make the checks, draw the plots, and put the report together.

    Parameters
    ----------
    parts : iterable of str, optional
        The statistician's `SECTIONS` to add, or "all". By default only a posterior that was asked for.
    skip : iterable of str
        Slow parts not to compute.
    """
    skip = list(skip)
    chosen, analysis = _chosen(outcome, parts, skip), outcome.analysis
    needed = [name for name in parts_to_sign(outcome) if name not in skip]
    names = list(dict.fromkeys([*needed, *filter(PARTS.get, chosen)]))
    for step, name in enumerate(names):
        outcome.part(name, progress=share(progress, step, len(names) + 1))
    verdict = outcome.verdict
    body = [
        section(outcome)
        for section in (for_reader.data, for_reader.model, for_reader.checks, for_reader.record)
    ]
    for name in chosen:
        if name == "plots":
            body.append(plots(outcome, share(progress, len(names), len(names) + 1)))
        elif name == "theory":
            notes, references = describe_methods(outcome)
            body.append(
                Section(name, f"Appendix: {SECTIONS[name]}", [_versions()], notes, references=references)
            )
        else:
            body.append(_section(outcome.parts[name]))
    picture = for_reader.main_picture(outcome)
    share(progress, 0, 1)(1, 1)
    title = analysis.title or (
        "Stress-strength reliability" if analysis.has_stress or analysis.target else "Fit of one sample"
    )
    stamp = for_reader.stamp(outcome)
    return Report(title, verdict, picture, body, stamp, analysis.part, analysis.author, logo, outcome=outcome)


def _section(part: Part) -> Section:
    # What the first page says of the quick parts is not said again.
    warnings = [] if part.name in QUICK else as_findings(part.warnings)
    failure = [Finding("not-completed", f"This could not be completed: {part.error}")] if part.error else []
    return Section(
        part.name, f"Appendix: {SECTIONS[part.name]}", part.tables, part.notes, [*failure, *warnings]
    )


def plots(outcome: Outcome, progress: Progress = None) -> Section:
    """Every plot of the parts computed so far."""
    pictures, titles = [], figures.available(outcome)
    notes = caveats(outcome, of_model=True, of_best="The fitted curves")
    for done, (name, title) in enumerate(titles.items(), start=1):
        try:
            pictures.append(Picture(name, title, figures.draw(outcome, name)))
        except Error as error:
            notes.append(info("not-drawn", f"Not drawn: {title}. {error}", name))
        if progress is not None:
            progress(done, len(titles))
    return Section("plots", f"Appendix: {SECTIONS['plots']}", notes=notes, figures=pictures)


def _versions() -> Table:
    versions = {"stress-strength": __version__, "Python": platform.python_version()}
    versions |= {name: version(name) for name in _LIBRARIES}
    return Table("Software", [list(versions.values())], list(versions), name="versions")

"""Running an analysis, and turning its parts into what the window shows."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from matplotlib.figure import Figure

from sscore import analysis as library
from sscore.analysis import BayesSettings, Outcome, figures
from sscore.analysis.fitting import with_fixed_load
from sscore.analysis.outcome import parts_to_sign
from sscore.analysis.parts import QUICK
from sscore.analysis.parts.answer import Answer
from sscore.analysis.parts.ranking import rank_families
from sscore.analysis.questions import question, signs_bound_on_r
from sscore.common.errors import RUnavailableError
from sscore.common.findings import as_findings
from sscore.common.verdict import Verdict
from sscore.intervals import METHODS
from sscore.numerics import Progress
from sscore.numerics.batches import share
from sscore.text.roles import for_role
from sscore.text.table import Table
from ssgui.document.draft import OWN, Draft
from ssgui.jobs.building import analysis_of
from ssgui.tasks.pickled import Pickled
from ssgui.tasks.worker import for_window
from ssgui.view_models import Part, Result

_BAYES_PARTS = ("posterior", "plug_in")


def window_findings(findings: Iterable[str]) -> list[str]:
    """The library's findings in the window's words."""
    return [for_window(finding) for finding in as_findings(findings)]


def _observed(table: Table) -> Table:
    """Loads do not fail, so a table of both samples counts what was observed."""
    is_of_both = table.name == "samples" and len(table.rows) > 1
    return replace(table, header=[for_role(one, "stress") for one in table.header]) if is_of_both else table


def _view_of(*parts: library.Part) -> Part:
    return Part(
        [_observed(table) for part in parts for table in part.tables],
        window_findings(note for part in parts for note in part.notes if note != part.verdict),
        list(dict.fromkeys(window_findings(warning for part in parts for warning in part.warnings))),
        " ".join(for_window(str(part.error)) for part in parts if part.error),
    )


def allow_bayes(outcome: Outcome) -> None:
    """The window offers the posterior under the default priors without being told to."""
    if outcome.analysis.bayes is None:
        outcome.analysis = outcome.analysis.replace(bayes=BayesSettings())


def unpack(outcome: Pickled, parts: Sequence[Pickled] = ()) -> Outcome:
    """Put together what `analyse` and `part` packed."""
    return _with_parts(outcome.open(), map(Pickled.open, parts))


def _with_parts(whole: Outcome, parts: Iterable[library.Part]) -> Outcome:
    whole.parts |= {part.name: part for part in parts}
    if any(name in whole.parts for name in _BAYES_PARTS):
        allow_bayes(whole)
    return whole


def analyse(draft: Draft, progress: Progress = None) -> Result:
    """The answer, with the parts that come at once."""
    outcome = analysis_of(draft).run(progress=progress)
    asked, verdict = question(outcome.analysis), _verdict(outcome, progress)
    answer, checks, packed = outcome.answer, tuple(parts_to_sign(outcome)), Pickled.of(outcome)
    summary = _view_of(*(outcome.parts[name] for name in QUICK))
    if asked == "supplier":
        summary = summary._replace(verdict=("These figures pool the groups. None is to be signed.", "info"))
    claims = None
    if answer.claims:
        reach = "" if answer.blocked else answer.claims.reach
        (table,) = (replace(_narrow(one), note=reach) for one in summary.tables if one.name == "claims")
        tables = [table if one.name == "claims" else one for one in summary.tables]
        summary = summary._replace(tables=tables, notes=[note for note in summary.notes if note != reach])
        if verdict.figure and signs_bound_on_r(outcome.analysis):
            claims = replace(table, rows=[row[:2] for row in table.rows], header=table.header[:2])
    summary = summary._replace(figures=figures.available(outcome), packed=packed)
    figure = next(
        name for name in ("selection", "overlap", "probability", "scheme") if name in summary.figures
    )
    selection, target = outcome.parts.get("selection"), outcome.analysis.target
    allow_bayes(outcome)
    pair = outcome.family if isinstance(outcome.family, tuple) else (outcome.family,) * 2
    keys = tuple(family if isinstance(family, str) else OWN + family.name for family in pair)
    fitted = keys if outcome.results.has_law else ()
    return Result(
        verdict,
        checks,
        figure,
        answer.headline,
        answer.sentence,
        _basis(answer),
        fitted,
        summary,
        outcome.obstacles(),
        claims,
        _bounds_only(selection.tables[0]) if selection and selection.tables else None,
        answer.bound.draws if answer.bound else 0,
        bool(target and not answer.blocked and not _estimate_is_below(outcome, target)),
    )


def _bounds_only(groups: Table) -> Table:
    """The table of the groups without their failures and estimates."""
    header, *rows = ((*row[:2], *row[4:]) for row in (groups.header, *groups.rows))
    return replace(groups, header=header, rows=rows)


def _estimate_is_below(outcome: Outcome, target: float) -> bool:
    if (selection := outcome.parts.get("selection")) and not selection.error:
        return bool(selection.value.table["reliability"].max() < target)
    return outcome.analysis.has_stress and outcome.results.has_law and outcome.results.reliability < target


def _verdict(outcome: Outcome, progress: Progress) -> Verdict:
    """The verdict. The part that it rests on is computed first, so that it can be cancelled."""
    name = {"load": "design_values", "supplier": "selection"}.get(question(outcome.analysis))
    if name and not outcome.obstacles()[name]:
        outcome.part(name, progress=progress)
    return outcome.verdict


def vet(
    packed: Pickled, parts: Sequence[Pickled], progress: Progress = None
) -> tuple[Verdict, dict[str, Part]]:
    """Make the checks. Returns the verdict after them and after ``parts``, and each check that is new."""
    known = {one.name: one for one in map(Pickled.open, parts)}
    outcome = _with_parts(packed.open(), known.values())
    names = [name for name in parts_to_sign(outcome) if name not in known]
    for step, name in enumerate(names):
        outcome.part(name, progress=share(progress, step, len(names)))
    return outcome.verdict, {name: part(packed, name, known=outcome.parts[name]) for name in names}


def _narrow(claims: Table) -> Table:
    """The three statements in fewer words, so that they need no scrolling sideways."""
    rows = [(name.replace("the best fit is ", ""), *cells) for name, *cells in claims.rows]
    return replace(claims, rows=rows, header=(*claims.header[:2], "1 − R at most", *claims.header[3:]))


def _basis(answer: Answer) -> str:
    if answer.claims is None:
        return ""
    _, bound, assumes = answer.claims.signed
    return f"The bound assumes {assumes}. Limits: {METHODS[bound.method].title}."


def part(packed: Pickled, name: str, progress: Progress = None, known: library.Part | None = None) -> Part:
    """One of the slower parts, with the figures that it makes possible. It is computed unless ``known``."""
    outcome = unpack(packed)
    if name in _BAYES_PARTS:
        allow_bayes(outcome)
    for_verdict = outcome.parts.pop(name, None)
    before = figures.available(outcome)
    computed = outcome.parts[name] = known or for_verdict or outcome.part(name, progress=progress)
    view = _view_of(computed)
    if isinstance(computed.error, RUnavailableError):
        return Part(verdict=(view.error, "info"))
    if verdict := computed.verdict:
        passed = "info" if outcome.answer.blocked else "good"
        view = view._replace(verdict=(verdict, passed if verdict.severity == "info" else "error"))
    added = {key: title for key, title in figures.available(outcome).items() if key not in before}
    return view._replace(figures=added, packed=Pickled.of(computed))


def rank(draft: Draft, progress: Progress = None) -> tuple[Part, list[str]]:
    """Every built-in family on the draft's data, free of ties; and the family of each row of the ranking."""
    untied = ("interval", "estimator", "parameter_interval")
    free = draft.with_families("", "")
    settings = {key: text for key, text in free.settings.items() if key not in untied and "fixed." not in key}
    analysis = with_fixed_load(analysis_of(replace(free, settings=settings, priors={}).with_candidates(())))
    ranking = rank_families(analysis, progress, draws=0)
    return _view_of(ranking), list(ranking.value.index)


def draw(figure: Figure, dark: bool, packed: Pickled, parts: Sequence[Pickled], name: str) -> None:
    """One of the outcome's plots."""
    figures.draw(unpack(packed, parts), name, figure.add_subplot(), dark=dark)


def draw_plain(figure: Figure, dark: bool, packed: Pickled, parts: Sequence[Pickled], name: str) -> None:
    """The same, without an estimate of R that could be taken for the number to sign."""
    draw(figure, dark, packed, parts, name)
    if name in ("overlap", "selection", "scheme"):
        # The further lines say what the plot is worth, and must go with any copy of it.
        axes = figure.axes[0]
        axes.set_title(axes.get_title("left").partition("\n")[2], loc="left", fontsize="medium")


def draw_small(figure: Figure, dark: bool, packed: Pickled, parts: Sequence[Pickled], name: str) -> None:
    """The same, without the words that stand beside it anyway."""
    draw(figure, dark, packed, parts, name)
    axes = figure.axes[0]
    axes.set_title("", loc="left")
    if name == "overlap" and axes.get_yscale() == "linear":
        axes.set_yticks([])
    if name == "overlap" and (legend := axes.get_legend()):
        for text in legend.get_texts():
            text.set_text(text.get_text().replace("\n", " ").partition(": fitted")[0])

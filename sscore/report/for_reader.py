"""The sections that every report has, in its reader's words: data, model, checks, and how to repeat it."""

from collections.abc import Iterator
from typing import Any

from sscore._version import __version__
from sscore.analysis import Outcome, figures, premises, wording
from sscore.analysis.content import count, number
from sscore.analysis.laws import Law
from sscore.analysis.parts.labelled import GROUPS_DIFFER
from sscore.analysis.questions import question
from sscore.analysis.reservations import sentences
from sscore.analysis.samples import checksum
from sscore.common.errors import Error
from sscore.common.findings import as_findings
from sscore.families import is_built_in
from sscore.intervals import METHODS
from sscore.intervals.counting import Counting
from sscore.intervals.result import Interval
from sscore.reading.notes import CORRECTED
from sscore.report.document import Section
from sscore.report.listing import listings
from sscore.report.pictures import Picture
from sscore.text.formatting import format_exactly, format_level, format_number
from sscore.text.table import Table

_PASSED, _FAILED, _NOT_MADE = "Passed", "Failed", "Not made"
_TITLES = {
    "overlap": "Strength and stress, as they fit best",
    "scheme": "What the units withstood",
    "selection": "The reliability of each group",
}


def picture(outcome: Outcome, name: str) -> Picture | None:
    """One of the outcome's plots, if it has that one and it can be drawn."""
    try:
        return Picture(name, figures.available(outcome)[name], figures.draw(outcome, name))
    except (Error, KeyError):
        return None


def main_picture(outcome: Outcome) -> Picture | None:
    """The plot of the first page. Its title gives no estimate, lest that be taken for the number."""
    from sscore.plots.style import retitle

    verdict = outcome.verdict
    if not outcome.analysis.has_stress and verdict.value:
        outcome = outcome.at_load(verdict.value)
    drawn = picture(outcome, _main_plot(outcome))
    if drawn and drawn.name in _TITLES:
        condition = wording.at(outcome.analysis, "\nAt ") + ", to which the fit carries the data" * bool(
            outcome.analysis.at
        )
        retitle(drawn.figure.axes[0], _TITLES[drawn.name] + condition)
    return drawn


def data(outcome: Outcome) -> Section:
    """What was tested, and every value."""
    analysis, names = outcome.analysis, wording.sample_names(outcome.analysis)
    kind, parts = analysis.data.split
    named = [(names[role], sample) for role, sample in analysis.data.samples.items()]
    named[1:1] = [(f"{kind} {label}", sample) for label, sample in parts.items()]
    rows = [
        (
            name[0].upper() + name[1:],
            count(one.n),
            count(one.n_failures),
            count(one.n - one.n_failures),
            one.scheme.describe(),
        )
        for name, one in named
    ]
    title = f"Values are in {analysis.data.unit}" if analysis.data.unit else ""
    table = Table(title, rows, ("", "units", "observed", "held or stopped", "kind of test"))
    notes = []
    if isinstance(known := analysis.known_stress, Law):
        notes.append(f"The stress was not measured. It is taken as {premises.law(known)}.")
    elif known is not None:
        notes.append(f"The stress is a fixed load of {premises.with_unit(analysis, format_exactly(known))}.")
    read = (
        one
        for one in analysis.data.notes
        if one.severity == "info" and (one != CORRECTED or analysis.family_is_open)
    )
    notes += [" ".join(sentences(one)) for one in read]
    return Section("data", "Data", [table], [*notes, *listings(analysis)])


def model(outcome: Outcome) -> Section:
    """The fitted distributions with their plots, and any design values."""
    analysis, results, names = outcome.analysis, outcome.results, wording.sample_names(outcome.analysis)
    if question(analysis) == "supplier" and (compared := outcome.part("selection")).value:
        laws = [
            (str(name), own.distributions[0]) for name, own in compared.value.results.items() if own.has_law
        ]
        note = (
            f"Each bound has {format_level(1 - compared.value.alpha)} confidence, so that all of them hold "
            f"together with at least {format_level(analysis.level)}. The best can then be chosen without "
            "overstating it."
        )
        return Section(
            "model", "Model", [compared.tables[0], _laws(outcome, laws)], [note, *_own_families(outcome)]
        )
    if not results.has_law:
        return Section(
            "model",
            "Model",
            _design_values(outcome),
            ["Too few units broke for a distribution to be fitted."],
        )
    tables = [
        _laws(
            outcome,
            [
                (name[0].upper() + name[1:], law)
                for name, law in zip(names.values(), results.distributions, strict=False)
            ],
        )
    ]
    if results.model.structure.slope_slots:
        slopes = results.slopes(analysis.alpha)
        rows = [
            (
                premises.parameter(row.Index),
                *(number(one, 4) for one in (row.estimate, row.lower, row.upper)),
                number(row.pvalue, 2),
            )
            for row in slopes.itertuples()
        ]
        tables.append(
            Table(
                "Slopes of the trend",
                rows,
                ("", "estimate", f"{format_level(analysis.level)} from", "to", "p-value"),
            )
        )
    notes = [
        *_own_families(outcome),
        "In a probability plot, points near the line mean that the distribution fits where there are data. "
        "It says nothing of the tails beyond them.",
    ]
    if analysis.family_is_open:
        notes.insert(
            0, "These distributions fit best. The number to sign allows for the others that fit too."
        )
    wanted = [
        name for name in figures.available(outcome) if name.startswith(("probability", "covariate", "pairs"))
    ]
    drawn = [
        picture(outcome, name)
        for name in wanted
        if name != _main_plot(outcome) or (outcome.verdict.value and not analysis.has_stress)
    ]
    return Section(
        "model", "Model", [*tables, *_design_values(outcome)], notes, figures=list(filter(None, drawn))
    )


def _own_families(outcome: Outcome) -> list[str]:
    """The formula of each family whose name alone would tell the reader nothing."""
    families = outcome.results.model.families[: len(outcome.analysis.data.samples)]
    own = {family.title: family.formula for family in families if not is_built_in(family)}
    return [f"The distribution function F(x) of “{title}” is {formula}." for title, formula in own.items()]


def _main_plot(outcome: Outcome) -> str:
    first = {"supplier": ["selection"], "load": ["load"]}.get(question(outcome.analysis), [])
    available = figures.available(outcome)
    return next(name for name in (*first, "pairs", "overlap", "probability", "scheme") if name in available)


def _laws(outcome: Outcome, laws: list[tuple[str, Any]]) -> Table:
    rows = [
        (
            name,
            law.family.title,
            ", ".join(
                f"{premises.parameter(key)} {format_number(value, 4)}" for key, value in law.params.items()
            ),
            number(law.mean(), 4),
            number(law.std(), 4),
        )
        for name, law in laws
    ]
    header = ("", "distribution", "parameters", "mean", "standard deviation")
    return Table(f"Best fit{wording.at(outcome.analysis)}", rows, header)


def _design_values(outcome: Outcome) -> list[Table]:
    """Those that were asked for. The allowed load is not repeated where it is the number to sign."""
    analysis, shown = outcome.analysis, {"basis", "survival"}
    shown |= {"quantiles"} if analysis.quantiles else set()
    shown |= {"load_factor"} if question(analysis) != "load" and outcome.verdict.figure else set()
    parts = filter(None, map(outcome.parts.get, ("design_values", "basis")))
    return [table for part in parts for table in part.tables if table.name in shown]


def checks(outcome: Outcome) -> Section:
    """What was checked, and how it came out."""
    rows = list(_checks(outcome))
    if not rows:
        return Section("checks", "Checks", notes=["No distribution was fitted, so there is none to check."])
    tones = tuple((place, "caution") for place, row in enumerate(rows) if row[1] == _FAILED)
    note = "A check that passes does not prove the model right. With few units, only a gross error fails one."
    return Section(
        "checks", "Checks", [Table("", rows, ("check", "result", "evidence"), tones=tones)], [note]
    )


def _checks(outcome: Outcome) -> Iterator[tuple[str, str, str]]:
    analysis, verdict = outcome.analysis, outcome.verdict
    codes = {one.code for one in verdict.findings}

    def result(*against: str) -> str:
        return _FAILED if codes & set(against) else _PASSED

    samples, bound = analysis.data.samples.values(), outcome.answer.bound
    is_counted = bound is not None and bound.method == Counting.name
    assumed = outcome.results.model.structure.dependence and not analysis.data.pairs
    if verdict.assumes and not (is_counted or assumed or any(one.scheme.truncates for one in samples)):
        evidence = "The units that broke are counted against it."
        yield "The data do not contradict the number", result("refuted"), evidence
    if question(analysis) == "supplier":
        if compared := outcome.part("selection").value:
            differ = f"The test of one distribution for all gives p = {format_number(compared.pvalue, 2)}."
            yield "The groups differ", "Yes" if compared.pvalue <= GROUPS_DIFFER else "Not shown", differ
        return
    tests = part.value if (part := outcome.parts.get("gof")) else None
    for place, name in enumerate(wording.sample_names(analysis).values() if outcome.results.has_law else ()):
        role, check = outcome.results.model.structure.roles[place], f"The distribution fits the {name}"
        pvalues = [] if tests is None else tests.loc[tests["sample"] == role, "pvalue"].dropna()
        if not len(pvalues):
            yield check, _NOT_MADE, "" if tests is None else "The data are too coarse for a test."
            continue
        own = [one.code for one in as_findings(outcome.parts["gof"].warnings) if one.subject == role]
        evidence = f"Lowest p of three tests: {format_number(min(pvalues), 2)}. The limit is 0.01."
        evidence += " With so few values the tests are weak." * ("weak-fit-test" in own)
        evidence += " The values are rounded, which lowers p." * ("ties" in own)
        yield check, _FAILED if "poor-fit" in own else _PASSED, evidence
    for name, check, against, evidence in (
        (
            "distribution_free",
            "The model agrees with the plain data",
            ("model-disagrees",),
            "Its estimate is compared with limits that assume no distribution.",
        ),
        (
            "other_families",
            "No other standard distribution fits clearly better"
            + ", or misses the requirement" * bool(outcome.answer.target_shown),
            ("target-depends-on-family", "family-outranked"),
            "The analysis is repeated under each.",
        ),
        (
            "sharing",
            "Strength and stress share what is assumed",
            ("sharing-rejected",),
            "The fit is compared with one that shares nothing.",
        ),
        (
            "r_check",
            "The R language gives the same result",
            ("r-disagrees", "r-unchecked"),
            "The fit and the lower bounds are repeated by other code.",
        ),
    ):
        if (part := outcome.parts.get(name)) and name in (*outcome.checks(), "r_check"):
            yield (
                (check, _NOT_MADE, "It could not be completed.")
                if part.error
                else (check, result(*against), evidence)
            )
    for role, regression in outcome.results.model.regressions.items():
        if regression.regressors.size:
            try:
                pvalue = outcome.results.test_size(sample=role).pvalue
                yield (
                    "The weakest-link law holds",
                    result("size-law-rejected"),
                    f"The sizes tested give p = {format_number(pvalue, 2)}.",
                )
            except Error:
                yield "The weakest-link law holds", _NOT_MADE, "That takes several sizes."


def record(outcome: Outcome) -> Section:
    """What a reviewer needs to get the same numbers."""
    analysis, rows = outcome.analysis, [("Program", f"stress-strength {__version__}")]
    if titles := dict.fromkeys(METHODS[bound.method].title for bound in _bounds_signed(outcome) if bound):
        rows.append(("Method of the bound", "; ".join(titles)))
    rows += [
        ("Seed of the simulations", str(analysis.seed)),
        ("SHA-256 of the data", checksum(analysis.data)),
    ]
    note = (
        "The same program, data, settings and seed give the same numbers. The project file holds all of them."
    )
    return Section("record", "How to repeat this", [Table("", rows)], [note])


def _bounds_signed(outcome: Outcome) -> list[Interval | None]:
    """The bounds on R from which the number to sign comes."""
    analysis = outcome.analysis
    if question(analysis) == "supplier":
        compared = outcome.part("selection").value
        return list(compared.bounds.values()) if compared else []
    is_fixed = not analysis.has_stress or outcome.results.model.structure.fixed_load is not None
    if question(analysis) == "load" and is_fixed and (load := outcome.verdict.value):
        outcome = outcome.at_load(load)
    return [outcome.answer.bound]


def stamp(outcome: Outcome) -> str:
    """The same in one line."""
    analysis = outcome.analysis
    return f"stress-strength {__version__} · seed {analysis.seed} · data {checksum(analysis.data)[:12]}"

"""R, its interval, the lower bound and the test of a target, in numbers and in plain words."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from math import isfinite
from typing import TYPE_CHECKING, Any

from scipy import special

from sscore.analysis import content, wording
from sscore.analysis.content import R_HEADER, Context, Part
from sscore.analysis.description import Description
from sscore.analysis.questions import question, signs_bound_on_r
from sscore.analysis.severity import blocks
from sscore.common.errors import Error, MeaninglessError
from sscore.common.findings import Finding, info, merged
from sscore.intervals import METHODS, findings
from sscore.intervals.estimators import ESTIMATORS
from sscore.intervals.result import HypothesisTest, Interval, reliability_index
from sscore.numerics import Progress
from sscore.reading.notes import CORRECTED
from sscore.text.formatting import (
    format_event,
    format_failure_probability,
    format_level,
    format_number,
    format_reliability,
)
from sscore.text.table import Table

if TYPE_CHECKING:
    from sscore.models.claims import Claims

_CAPTION_ROOM = 30


@dataclass(frozen=True)
class Answer:
    """What a reader wants first. Without a stress there is no R, and only ``sentence`` is set.

    Attributes
    ----------
    sentence : str
        The answer in plain words, with what it assumes.
    headline : tuple of (str, str)
        Captions and figures: R, the lower bound, the failure probability and its upper bound.
    log_odds : float or None
        The estimate of log(R/(1 − R)).
    estimator : str
        That of the analysis; or "mle", beside the part's error, if that one failed.
    interval, bound : Interval or None
        The interval on the analysis's side, and the one-sided lower bound. None if the method failed.
    test : HypothesisTest or None
    target_shown : bool or None
        Whether the lower bound reaches the target, and no finding blocks it.
    claims : Claims or None
        The bound between two others: what the data show with no family, and what vouching for one would give.
    """

    sentence: str = ""
    headline: tuple[tuple[str, str], ...] = ()
    log_odds: float | None = None
    estimator: str = "mle"
    interval: Interval | None = None
    bound: Interval | None = None
    test: HypothesisTest | None = None
    target_shown: bool | None = None
    claims: "Claims | None" = None

    @property
    def blocked(self) -> bool:
        """Whether a finding rules out signing it."""
        return self.bound is not None and self.bound.blocked


def compute(outcome: Context, progress: Progress) -> Part:
    """The answer. If a method fails the estimate is kept, beside the error."""
    analysis, results = outcome.analysis, outcome.results
    if not analysis.has_stress:
        sentence = wording.one_sample(analysis, results) + wording.truncation(analysis)
        record = {"reliability": None, "failure_probability": None, "interval": None, "sentence": sentence}
        remarks = content.by_severity([*_about_settings(analysis), *results.warnings])
        return Part(value=Answer(sentence), record=record | {"distribution_free": None}, **remarks)
    log_odds, answer, error = results.log_odds, Answer(), None
    try:
        log_odds = results._estimate_log_odds(analysis.estimator, analysis.draws, analysis.seed, progress)
        answer = Answer(estimator=analysis.estimator)
        answer = _with_limits(outcome, answer, progress)
    except Error as failure:
        error = failure.with_traceback(None)
    sentence = wording.answer(analysis, results, log_odds, answer.claims, answer.target_shown)
    sentence += wording.truncation(analysis)
    headline = _headline(outcome, log_odds, answer)
    answer = replace(answer, log_odds=log_odds, sentence=sentence, headline=headline)
    rows = [content.both(f"Estimate ({answer.estimator})", log_odds)] if results.has_law else []
    rows += limit_rows(answer.interval, answer.bound, analysis.level) if answer.interval else []
    title = f"Reliability, R = P({format_event(analysis.system)}){wording.at(analysis)}"
    claims = [answer.claims.table()] if answer.claims else []
    if answer.blocked:
        title += ", by a model that must not be signed"
        claims = [replace(table, highlight=None, tones=((1, "error"),)) for table in claims]
    said = [*_about_settings(analysis), *results.warnings, *_warnings(analysis, answer)]
    margins, measures = _margins(outcome, log_odds, answer)
    return Part(
        tables=[Table(title, rows, R_HEADER, name="reliability"), *claims, *margins],
        value=answer,
        record=content.probabilities(log_odds) | _record(outcome, answer) | measures,
        error=error,
        **content.by_severity([*said, *_notes(outcome, answer)]),
    )


def interval_options(analysis: Description) -> dict[str, Any]:
    """The arguments of ``reliability_interval``, but for the side."""
    resamples_blu = analysis.estimator == "blu" and METHODS[analysis.interval].takes_estimator
    return {
        "method": analysis.interval,
        "alpha": analysis.alpha,
        "estimator": "blu" if resamples_blu else "mle",
        "draws": analysis.draws,
        "rng": analysis.seed,
    }


def _with_limits(outcome: Context, answer: Answer, progress: Progress) -> Answer:
    from sscore.intervals import inference

    analysis, results, options = outcome.analysis, outcome.results, interval_options(outcome.analysis)
    # One simulation serves the interval, the bound and the test, so that they cannot disagree.
    method, alpha = options["method"], options.pop("alpha")
    confidence = results._confidence(**options, progress=progress)
    interval = bound = inference.interval(results._candidates, method, confidence, alpha, "lower")
    if analysis.side != "lower":
        interval = inference.interval(results._candidates, method, confidence, alpha, analysis.side)
        if interval.blocked and not bound.blocked:
            bound = replace(bound, warnings=(*filter(blocks, interval.warnings), *bound.warnings))
    claims = results._claims(bound, **options, is_signed=signs_bound_on_r(analysis))
    answer = replace(answer, interval=interval, bound=bound, claims=claims)
    if analysis.target is None:
        return answer
    test = inference.test_target(results._candidates, method, confidence, analysis.target, bound)
    met = bool(bound.log_odds_lower >= special.logit(analysis.target)) and not bound.blocked
    return replace(answer, test=test, target_shown=met)


def _headline(outcome: Context, log_odds: float, answer: Answer) -> tuple[tuple[str, str], ...]:
    analysis, bound, level = outcome.analysis, answer.bound, format_level(outcome.analysis.level)
    where = wording.at(analysis, " at ")
    # A caption has little room, and the sentence beside it has the whole condition.
    where = where if len(where) <= _CAPTION_ROOM else " at the service condition"
    captions = [
        f"Reliability R{where}",
        f"{level} lower bound{where}",
        "Failure probability",
        f"At most, with {level} confidence",
    ]
    figures = [format_reliability(log_odds), "none", format_failure_probability(log_odds), "none"]
    if answer.blocked:
        figures = ["in doubt", "do not sign", "in doubt", "not shown"]
    elif bound:
        figures[1::2] = (
            format_reliability(bound.log_odds_lower),
            format_failure_probability(bound.log_odds_lower),
        )
    if not outcome.results.has_law:
        # The share that held is often 1, which nobody should take for R.
        strength = analysis.data.strength
        captions[0], figures[0] = "Units that broke", f"{strength.n_failures:,} of {strength.n:,}"
        figures[2] = "no estimate"
    return tuple(zip(captions, figures, strict=True))


def limit_rows(interval: Interval, bound: Interval | None, level: float) -> list[tuple[str, ...]]:
    """A row for the lower bound and for each limit of the interval: its name, R and 1 − R."""
    points = {}
    if bound := bound or (interval if interval.side == "lower" else None):
        points["lower bound on R (one-sided)"] = bound.log_odds_lower
    if interval.side == "upper":
        points["upper bound on R (one-sided)"] = interval.log_odds_upper
    elif interval.side == "two-sided":
        points["interval for R, from"] = interval.log_odds_lower
        points["interval for R, to"] = interval.log_odds_upper
    return [content.both(f"{format_level(level)} {name}", log_odds) for name, log_odds in points.items()]


def _margins(outcome: Context, log_odds: float, answer: Answer) -> tuple[list[Table], dict[str, Any]]:
    """β with its limits, and the safety factor: their table and their record. A block withholds β."""
    results, level = outcome.results, format_level(outcome.analysis.level)
    index: dict[str, float | None] = dict.fromkeys(("estimate", "lower_bound", "lower", "upper"))
    factor = None
    if results.has_law:
        index["estimate"] = reliability_index(log_odds)
        with suppress(MeaninglessError):
            factor = results.safety_factor
    if answer.bound and answer.interval:
        index["lower_bound"] = answer.bound.index_lower
        index |= {"lower": answer.interval.index_lower, "upper": answer.interval.index_upper}
    record = {"reliability_index": None if answer.blocked else index, "safety_factor": factor}
    figures = {"Reliability index β": index["estimate"], f"{level} lower bound on β": index["lower_bound"]}
    if outcome.analysis.side == "two-sided":
        figures |= {
            f"{level} interval for β, from": index["lower"],
            f"{level} interval for β, to": index["upper"],
        }
    elif outcome.analysis.side == "upper":
        figures[f"{level} upper bound on β"] = index["upper"]
    figures["Safety factor (ratio of the medians)"] = factor
    rows = [
        (name, content.number(value, 4))
        for name, value in figures.items()
        if value is not None and isfinite(value)
    ]
    return [Table("Margins", rows, name="margins")] if rows and not answer.blocked else [], record


def _about_settings(analysis: Description) -> Iterator[Finding]:
    """What holds whether or not there are limits."""
    yield from findings.of_level(analysis.alpha)
    if analysis.target is not None:
        yield from findings.of_target(analysis.target)
    if analysis.family_is_open and CORRECTED in analysis.data.notes:
        yield CORRECTED


def _warnings(analysis: Description, answer: Answer) -> Iterator[Finding]:
    bound, target = answer.bound, analysis.target
    yield from merged(result.warnings for result in (bound, answer.interval, answer.test) if result)
    if bound and target and not answer.blocked and abs(bound.lower - target) < 2 * bound.mc_error[0]:
        yield Finding(
            "target-within-noise",
            "The lower bound is within its Monte Carlo error of the target, so another seed could change the "
            "verdict. Take more draws.",
        )


def _notes(outcome: Context, answer: Answer) -> Iterator[Finding]:
    analysis, error = outcome.analysis, format_number(outcome.results.reliability_se, 4)
    whose = "" if answer.estimator == "mle" else " of the maximum-likelihood estimate"
    if answer.claims and not answer.blocked:
        yield info("reach", answer.claims.reach)
    if outcome.results.has_law:
        best = ", under the best fit" * analysis.family_is_open
        yield info(
            "estimator",
            f"Estimate: {ESTIMATORS[answer.estimator].title}{best}. Standard error{whose}: {error}.",
        )
    intervals = list(filter(None, (answer.interval, answer.bound)))
    for name, interval in {interval.method: interval for interval in intervals}.items():
        text = f"Limits: {METHODS[name].title} ({name}{', chosen by auto' * (analysis.interval == 'auto')})"
        if interval.draws:
            noise = format_number(max(max(each.mc_error) for each in intervals), 2)
            text += f"; {interval.draws:,} draws, {interval.failed:,} failed, Monte Carlo error {noise}"
        yield info("interval-method", f"{text}." + f" Seed {analysis.seed}." * bool(interval.draws), name)
    if (test := answer.test) and not answer.blocked and question(analysis) != "supplier":
        yield info("target-test", f"Test of {test.null}: p = {format_number(test.pvalue, 3)}.")


def interval_record(interval: Interval | None, level: float) -> dict[str, Any] | None:
    """An interval as plain values."""
    if interval is None:
        return None
    limits = ("lower", "upper", "failure_lower", "failure_upper", "log_odds_lower", "log_odds_upper")
    names = ("side", *limits, "draws", "failed", "mc_error", "families")
    return {"method": interval.method, "level": level} | {name: getattr(interval, name) for name in names}


def _record(outcome: Context, answer: Answer) -> dict[str, Any]:
    analysis, test, claims = outcome.analysis, answer.test, answer.claims
    # A small p-value would say that the target is met.
    pvalue = test.pvalue if test and not answer.blocked else None
    return {
        "estimator": answer.estimator,
        "reliability_se": outcome.results.reliability_se,
        "interval": interval_record(answer.interval, analysis.level),
        "lower_bound": interval_record(answer.bound, analysis.level),
        "distribution_free": claims and interval_record(claims.data_alone.bound, analysis.level),
        "vouched": claims and claims.vouched and interval_record(claims.vouched.bound, analysis.level),
        "target": test and {"value": analysis.target, "shown": answer.target_shown, "pvalue": pvalue},
        "sentence": answer.sentence,
    }

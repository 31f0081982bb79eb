"""R, its interval, the lower bound and the test of a target, in numbers and in plain words."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

from scipy import special

from sscore.analysis import content, wording
from sscore.analysis.content import Part
from sscore.common.errors import Error
from sscore.intervals import METHODS
from sscore.intervals.estimators import ESTIMATORS
from sscore.intervals.result import HypothesisTest, Interval
from sscore.numerics import Progress
from sscore.text.formatting import (
    format_event,
    format_failure_probability,
    format_level,
    format_number,
    format_reliability,
)
from sscore.text.table import Table

if TYPE_CHECKING:
    from sscore.analysis.description import Analysis
    from sscore.analysis.outcome import Outcome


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
        Whether the lower bound reaches the target.
    """

    sentence: str = ""
    headline: tuple[tuple[str, str], ...] = ()
    log_odds: float | None = None
    estimator: str = "mle"
    interval: Interval | None = None
    bound: Interval | None = None
    test: HypothesisTest | None = None
    target_shown: bool | None = None


def compute(outcome: Outcome, progress: Progress) -> Part:
    """The answer. If a method fails the estimate is kept, beside the error."""
    analysis, results = outcome.analysis, outcome.results
    warnings = [*results.warnings, *outcome.choice_warnings]
    if not analysis.has_stress:
        sentence = wording.one_sample(outcome)
        record = {"reliability": None, "failure_probability": None, "interval": None, "sentence": sentence}
        return Part(warnings=warnings, value=Answer(sentence), record=record)
    if analysis.level < 0.5:
        warnings.append(f"The confidence level is only {format_level(analysis.level)}. For 95%, give 0.95.")
    answer, error = Answer(log_odds=results.log_odds), None
    try:
        estimate = results._estimate_log_odds(analysis.estimator, analysis.draws, analysis.seed, progress)
        answer = Answer(log_odds=estimate, estimator=analysis.estimator)
        answer = _with_limits(outcome, answer, progress)
    except Error as failure:
        error = failure.with_traceback(None)
    for found in (answer.interval, answer.bound, answer.test):
        warnings += found.warnings if found else ()
    if (
        answer.bound
        and analysis.target
        and abs(answer.bound.lower - analysis.target) < 2 * answer.bound.mc_error[0]
    ):
        warnings.append(
            "The lower bound is within its Monte Carlo error of the target, so another seed could change the "
            "verdict. Take more draws."
        )
    answer = replace(answer, sentence=wording.answer(outcome, answer), headline=_headline(outcome, answer))
    return Part(
        tables=[_table(outcome, answer)],
        notes=_notes(outcome, answer),
        warnings=list(dict.fromkeys(warnings)),
        value=answer,
        record=_record(outcome, answer),
        error=error,
    )


def interval_options(analysis: Analysis) -> dict[str, Any]:
    """The arguments of ``reliability_interval``, but for the side."""
    resamples_blu = analysis.estimator == "blu" and METHODS[analysis.interval].takes_estimator
    return {
        "method": analysis.interval,
        "alpha": analysis.alpha,
        "estimator": "blu" if resamples_blu else "mle",
        "draws": analysis.draws,
        "rng": analysis.seed,
    }


def _with_limits(outcome: Outcome, answer: Answer, progress: Progress) -> Answer:
    from sscore.intervals import inference

    analysis, results, options = outcome.analysis, outcome.results, interval_options(outcome.analysis)
    # One simulation serves the interval, the bound and the test, so that they cannot disagree.
    method, alpha = options["method"], options.pop("alpha")
    confidence = results._confidence(**options, progress=progress)
    interval = bound = inference.interval(results.batch, method, confidence, alpha, "lower")
    if analysis.side != "lower":
        interval = inference.interval(results.batch, method, confidence, alpha, analysis.side)
    if analysis.target is None:
        return replace(answer, interval=interval, bound=bound)
    test = inference.test_target(results.batch, method, confidence, analysis.target)
    shown = bool(bound.log_odds_lower >= special.logit(analysis.target))
    return replace(answer, interval=interval, bound=bound, test=test, target_shown=shown)


def _headline(outcome: Outcome, answer: Answer) -> tuple[tuple[str, str], ...]:
    assert answer.log_odds is not None
    level, bound = format_level(outcome.analysis.level), answer.bound
    return (
        ("Reliability R", format_reliability(answer.log_odds)),
        (f"{level} lower bound", format_reliability(bound.log_odds_lower) if bound else "none"),
        ("Failure probability", format_failure_probability(answer.log_odds)),
        (
            f"At most, with {level} confidence",
            format_failure_probability(bound.log_odds_lower) if bound else "none",
        ),
    )


def limit_rows(interval: Interval, bound: Interval | None, level: float) -> list[tuple[str, ...]]:
    """A row for the lower bound and for each limit of the interval: its name, R and 1 − R."""
    points = {}
    if bound := bound or (interval if interval.side == "lower" else None):
        points["lower bound on R (one-sided)"] = bound.log_odds_lower
    if interval.side == "upper":
        points["upper bound on R (one-sided)"] = interval.log_odds_upper
    elif interval.side == "two-sided":
        points |= {
            "interval for R, from": interval.log_odds_lower,
            "interval for R, to": interval.log_odds_upper,
        }
    return [content.both(f"{format_level(level)} {name}", one) for name, one in points.items()]


def _table(outcome: Outcome, answer: Answer) -> Table:
    assert answer.log_odds is not None
    rows = [content.both(f"Estimate ({answer.estimator})", answer.log_odds)]
    if answer.interval:
        rows += limit_rows(answer.interval, answer.bound, outcome.analysis.level)
    title = f"Reliability, R = P({format_event(outcome.analysis.system)})"
    return Table(title, rows, ("", "R", "failure probability"), name="reliability")


def _notes(outcome: Outcome, answer: Answer) -> list[str]:
    analysis, error = outcome.analysis, format_number(outcome.results.reliability_se, 4)
    title = ESTIMATORS[answer.estimator].title
    whose = "" if answer.estimator == "mle" else " of the maximum-likelihood estimate"
    notes = [f"Estimate: {title}. Standard error{whose}: {error}."]
    limits = [one for one in (answer.interval, answer.bound) if one]
    for name, one in {one.method: one for one in limits}.items():
        text = f"Limits: {METHODS[name].title} ({name}{', chosen by auto' * (analysis.interval == 'auto')})"
        if one.draws:
            noise = format_number(max(max(each.mc_error) for each in limits), 2)
            text += f"; {one.draws:,} draws, {one.failed:,} failed, Monte Carlo error {noise}"
        notes.append(f"{text}. Seed {analysis.seed}.")
    if answer.test:
        notes.append(f"Test of {answer.test.null}: p = {format_number(answer.test.pvalue, 3)}.")
    return notes


def interval_record(interval: Interval, level: float) -> dict[str, Any]:
    """An interval as plain values."""
    limits = ("lower", "upper", "failure_lower", "failure_upper", "log_odds_lower", "log_odds_upper")
    names = ("side", *limits, "draws", "failed", "mc_error")
    return {"method": interval.method, "level": level} | {name: getattr(interval, name) for name in names}


def _record(outcome: Outcome, answer: Answer) -> dict[str, Any]:
    assert answer.log_odds is not None
    analysis, test = outcome.analysis, answer.test
    return {
        **content.probabilities(answer.log_odds),
        "estimator": answer.estimator,
        "reliability_se": outcome.results.reliability_se,
        "interval": answer.interval and interval_record(answer.interval, analysis.level),
        "lower_bound": answer.bound and interval_record(answer.bound, analysis.level),
        "target": test and {"value": analysis.target, "shown": answer.target_shown, "pvalue": test.pvalue},
        "sentence": answer.sentence,
    }

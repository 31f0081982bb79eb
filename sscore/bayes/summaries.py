"""The summary of a posterior."""

from collections.abc import Sequence

import numpy as np

from sscore.bayes import losses
from sscore.bayes.estimate import Estimate
from sscore.bayes.inference import PosteriorInference
from sscore.bayes.methods import TITLES
from sscore.common.errors import FitError, NotApplicableError
from sscore.common.findings import Finding
from sscore.intervals.result import check_probability
from sscore.text.formatting import (
    format_event,
    format_failure_probability,
    format_level,
    format_number,
    format_reliability,
)
from sscore.text.summary import Summary
from sscore.text.table import Table

_MEASURES = {
    "ess": ("effective sample size", ",.0f"),
    "ess_tail": ("the same, in the tails", ",.0f"),
    "rhat": ("split R-hat", ".4f"),
    "acceptance": ("Metropolis acceptance", ".0%"),
    "pareto_k": ("Pareto k of the weights", ".2f"),
    "grid_error": ("relative error of the grid", ".0e"),
}


def posterior_summary(
    post: PosteriorInference,
    samples: Table,
    defaults: Sequence[str],
    alpha: float,
    c: float,
    title: str | None,
) -> Summary:
    """Lay out everything that a posterior knows."""
    losses.check_loss("linex", c)
    alpha, warnings, notes = check_probability(alpha, "alpha"), list(post.warnings), list[str]()
    priors = [
        (name, str(prior), "default" if name in defaults else "") for name, prior in post.priors.items()
    ]
    priors += [(name, format_number(value), "fixed") for name, value in post._structure.fixed.items()]
    sections = [samples, Table("Priors", priors)]
    if post._structure.has_reliability:
        sections += [_estimates(post, c, warnings), _limits(post, alpha, warnings)]
    sections += [_parameters(post, alpha, warnings, notes), _method(post), _mixing(post)]
    sections.append(Table("Notes", [(text,) for text in notes]))
    return Summary(title or "Bayesian estimates", sections, warnings)


def _attempt(
    post: PosteriorInference, loss: str, c: float, param: str | None, warnings: list[Finding]
) -> Estimate | None:
    try:
        return post.estimate(loss, c=c, param=param)
    except (NotApplicableError, FitError) as error:
        warnings.append(Finding("no-estimate", str(error), subject=param or ""))
        return None


def _estimates(post: PosteriorInference, c: float, warnings: list[Finding]) -> Table:
    rows = []
    for loss, name in losses.LOSSES.items():
        label = f"{name} (c = {c:g})" if loss == "linex" else name
        if (estimate := _attempt(post, loss, c, None, warnings)) is None:
            rows.append((label, "none", "", "", ""))
            continue
        warnings += estimate.warnings
        cells = format_reliability(estimate.log_odds), format_failure_probability(estimate.log_odds)
        rows.append((label, *cells, format_number(estimate.risk, 3), format_number(estimate.mc_error, 2)))
    header = ("loss", "R", "failure probability", "posterior risk", "Monte Carlo error")
    return Table(f"Reliability, R = P({format_event(post._structure.system)})", rows, header)


def _limits(post: PosteriorInference, alpha: float, warnings: list[Finding]) -> Table:
    rows, level = [], format_level(1 - alpha)
    wanted = [
        ("HPD", "hpd", "two-sided"),
        ("equal-tailed", "equal-tailed", "two-sided"),
        ("lower bound", "hpd", "lower"),
    ]
    for name, kind, side in wanted if post.draws else ():
        interval = post.interval(kind, alpha=alpha, side=side)
        warnings += interval.warnings
        ends = interval.log_odds_lower, interval.log_odds_upper
        (low, high), (most, least) = map(format_reliability, ends), map(format_failure_probability, ends)
        cells = (f">= {low}", f"<= {most}") if side == "lower" else (f"{low} to {high}", f"{least} to {most}")
        rows.append((f"{level} {name}", *cells, format_number(max(interval.mc_error), 2)))
    return Table("Credible limits", rows, ("", "R", "failure probability", "Monte Carlo error"))


def _parameters(post: PosteriorInference, alpha: float, warnings: list[Finding], notes: list[str]) -> Table:
    rows, level, marked = [], format_level(1 - alpha), False
    for name in post.priors:
        estimate = _attempt(post, "squared", 1.0, name, [] if post.draws else warnings)
        cells = ["none", "", ""]
        if estimate is not None:
            remote = [text for text in estimate.warnings if text.code == "remote-tail"]
            warnings += [text for text in estimate.warnings if text not in remote]
            marked |= bool(remote)
            mean = format_number(estimate, 5) + "*" * bool(remote)
            cells = [mean, format_number(np.sqrt(estimate.risk), 3), format_number(estimate.mc_error, 2)]
        elif post.draws:
            notes.append(f"{name} has no finite posterior mean: use its median.")
        if post.draws:
            median = post.interval(alpha=0.5, side="lower", param=name)[0]
            cells += [format_number(one, 5) for one in (median, *post.interval(alpha=alpha, param=name))]
        rows.append((name, *cells))
    if marked:
        notes.append("* Leaves out a tail, too remote for any draw to reach, that makes the mean infinite.")
    header = ("", "mean", "sd", "MC error", "median", f"{level} HPD from", "to")
    return Table("Parameters", rows, header[: len(rows[0])])


def _method(post: PosteriorInference) -> Table:
    rows = [(post.method, TITLES[post.method])]
    if post.draws:
        rows.append(("draws", f"{post.draws:,}" + f" in {post.chains} chains" * (post.chains > 1)))
    rows += [
        (name, format(post.diagnostics[key], form))
        for key, (name, form) in _MEASURES.items()
        if key in post.diagnostics
    ]
    return Table("Method", rows)


def _mixing(post: PosteriorInference) -> Table:
    rows = []
    if post.chains > 1:
        traces = {} if post.log_odds is None else {"log odds of R": post.log_odds}
        for name, trace in (traces | {name: post.params[name].to_numpy() for name in post.priors}).items():
            measures = post._mixing(trace)
            rows.append(
                (name, *(format(measures[key], _MEASURES[key][1]) for key in ("rhat", "ess", "ess_tail")))
            )
    return Table("Chains", rows, ("", "split R-hat", "effective size", "in the tails"))

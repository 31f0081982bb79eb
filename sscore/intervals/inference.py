"""Intervals and tests for one user's data set, with everything that went wrong put into words."""

import numpy as np
from scipy import special

from sscore.common.errors import DataError, FitError, NotApplicableError
from sscore.common.findings import Finding, as_findings
from sscore.engine.batch import Batch
from sscore.engine.fit import Status
from sscore.estimands import RELIABILITY, Estimand
from sscore.intervals import METHODS, auto, get_method
from sscore.intervals.base import Confidence, Options
from sscore.intervals.result import HypothesisTest, Interval, both_ends, check_probability, tail_probabilities
from sscore.numerics import Array, quiet
from sscore.text.formatting import format_reliability


def prepare(batch: Batch, estimand: Estimand, name: str, options: Options) -> Confidence:
    """Check that a method applies to a batch of one, and do its simulation."""
    method = get_method(name, batch.structure, batch.design, batch, estimand)
    if options.estimator != "mle" and not method.takes_estimator:
        raise NotApplicableError(
            f"The interval {name!r} is built on maximum likelihood, not on {options.estimator!r}.",
            [key for key, one in METHODS.items() if one.takes_estimator],
        )
    return method.cached(batch, estimand, options)


@quiet
def interval(batch: Batch, name: str, confidence: Confidence, alpha: float, side: str) -> Interval:
    """Read one interval for R off a confidence distribution."""
    probabilities = tail_probabilities(alpha, side)
    values, error = confidence.limits(probabilities)
    used = confidence.method or name
    require_enough_draws(confidence.draws, probabilities)
    if np.isnan(values).any():
        raise FitError(_no_answer(batch, used))
    warnings = _warnings(batch, name, confidence)
    lower, upper = both_ends(values[:, 0], side)
    if lower == np.inf or upper == -np.inf:
        warnings.append(
            Finding(
                "certain-limit",
                f"A limit of the {used} interval claims that R is exactly {int(lower > 0)}. That comes from "
                "the range of the families, as when a load lies below a threshold, and no sample can show "
                "it. Do not sign it: choose a family without a threshold.",
                subject=used,
            )
        )
    elif np.isinf(values).any():
        warnings.append(
            Finding(
                "empty-limit",
                f"A limit of the {used} interval reached the end of the range of R: it says nothing there.",
                subject=used,
            )
        )
    spread = np.zeros(len(values))
    if error is not None:
        small = -np.abs(values)
        spread = (special.expit(small + error) - special.expit(small - error))[:, 0] / 2
    lower_error, upper_error = both_ends(np.where(np.isinf(values[:, 0]), 0.0, spread), side, 0.0)
    replicates = None if confidence.replicates is None else confidence.replicates[0]
    if replicates is not None and failed_count(confidence):
        replicates = replicates[~np.isnan(replicates)]
    if replicates is not None:
        # This may be a view of the draws from which the next interval will be read.
        replicates.flags.writeable = False
    return Interval(
        float(lower),
        float(upper),
        used,
        alpha,
        side,
        confidence.draws,
        failed_count(confidence),
        (abs(float(lower_error)), float(upper_error)),
        tuple(warnings),
        replicates,
    )


def test_target(batch: Batch, name: str, confidence: Confidence, target: float) -> HypothesisTest:
    """Test R ≤ target against R > target."""
    log_odds = float(special.logit(check_probability(target, "The target")))
    pvalue = float(confidence.probability(np.array([log_odds]))[0])
    used = confidence.method or name
    if np.isnan(pvalue):
        raise FitError(_no_answer(batch, used))
    warnings = tuple(_warnings(batch, name, confidence))
    return HypothesisTest(
        f"R <= {format_reliability(log_odds)}", used, -float(special.ndtri(pvalue)), pvalue, None, warnings
    )


def failed_count(confidence: Confidence) -> int:
    """How many replicates were left out, at worst."""
    return 0 if confidence.failed is None else int(confidence.failed.max())


def require_enough_draws(draws: int, probabilities: Array) -> None:
    """Refuse a level that lies beyond the most extreme draw."""
    needed = int(np.ceil(1 / np.minimum(probabilities, 1 - probabilities).min() - 1 - 1e-6))
    if 0 < draws < needed:
        raise DataError(
            f"This level needs at least {needed:,} draws, and far more to be stable; got {draws:,}."
        )


def resampling_warnings(batch: Batch, draws: int, failed: int) -> list[Finding]:
    """What a simulation assumed, and what it had to leave out."""
    warnings = as_findings(batch.design.assumptions if draws else ())
    if failed:
        warnings.append(
            Finding(
                "failed-replicates",
                f"{failed:,} of {draws:,} simulated replicates could not be fitted (too few failures, or no "
                "maximum) and were left out."
                + (" That is enough to distort the limits." if failed > 0.05 * draws else ""),
            )
        )
    return warnings


def _warnings(batch: Batch, name: str, confidence: Confidence) -> list[Finding]:
    method = METHODS[name]
    caution = Finding("undercovers", f"The {method.title} interval {method.caution}.", subject=name)
    warnings = [caution] if method.caution else list(auto.cautions(batch, RELIABILITY))
    return warnings + resampling_warnings(batch, confidence.draws, failed_count(confidence))


def _no_answer(batch: Batch, name: str) -> str:
    if batch.fit.status[0] == Status.DEGENERATE:
        cause = "the fit is a degenerate limit, which has no standard errors. Choose another family"
    elif np.isinf(RELIABILITY.estimate(batch)[0]):
        cause = "even the logarithm of the failure probability is beyond floating point"
    elif name == "rstar":
        cause = "a constrained maximum lies on a boundary or was not found. Try 'calibrated'"
    else:
        cause = "the constrained or resampled fits did not converge. The data say too little for this model"
    return f"The {name} method found no answer: {cause}."

"""Intervals and tests for one user's data set, with everything that went wrong put into words."""

from contextlib import suppress
from itertools import compress

import numpy as np
from scipy import special

from sscore.common.errors import DataError, FitError, NotApplicableError
from sscore.common.findings import Finding, as_findings
from sscore.engine.batch import Batch
from sscore.engine.candidates import Candidates
from sscore.engine.fit import Status
from sscore.estimands import RELIABILITY, Estimand
from sscore.intervals import METHODS, auto, findings, get_method
from sscore.intervals.base import Confidence, Options
from sscore.intervals.calibrated import MOST_FAILED
from sscore.intervals.envelope import over_candidates
from sscore.intervals.result import HypothesisTest, Interval, both_ends, check_probability, tail_probabilities
from sscore.numerics import Array, quiet
from sscore.text.formatting import format_reliability


def prepare(candidates: Candidates, estimand: Estimand, name: str, options: Options) -> Confidence:
    """Check that a method applies to one data set under each plausible model, and do its simulation."""
    for batch in compress(candidates.batches, candidates.plausible[:, 0]):
        method = get_method(name, batch.structure, batch.design, batch, estimand)
    if options.estimator != "mle" and not method.takes_estimator:
        raise NotApplicableError(
            f"The interval {name!r} is built on maximum likelihood, not on {options.estimator!r}.",
            [key for key, one in METHODS.items() if one.takes_estimator],
        )
    return over_candidates(candidates, method, estimand, options)


@quiet
def interval(candidates: Candidates, name: str, confidence: Confidence, alpha: float, side: str) -> Interval:
    """Read one interval for R off a confidence distribution."""
    probabilities = tail_probabilities(alpha, side)
    values, error = confidence.limits(probabilities)
    laws = [confidence.behind(probability) for probability in probabilities]
    for law, value in zip(laws, values[:, 0], strict=True):
        require_enough_draws(law.draws, probabilities)
        if np.isnan(value):
            raise FitError(_no_answer(_batch_of(candidates, law), name, law))
    law, failed = laws[0], max(map(failed_count, laws))
    batch, used = _batch_of(candidates, law), law.method or name
    lower, upper = both_ends(values[:, 0], side)
    warnings = [
        *findings.refutation(candidates, float(lower), alpha),
        *findings.of_level(alpha),
        *_warnings(batch, name, used, law.draws, failed),
        *findings.of_limits(batch, used, float(lower), float(upper), side),
    ]
    spread = np.zeros(len(values))
    if error is not None:
        small = -np.abs(values)
        spread = (special.expit(small + error) - special.expit(small - error))[:, 0] / 2
    lower_error, upper_error = both_ends(np.where(np.isinf(values[:, 0]), 0.0, spread), side, 0.0)
    replicates = None if law.replicates is None else law.replicates[0]
    if replicates is not None and failed:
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
        law.draws,
        failed,
        (abs(float(lower_error)), float(upper_error)),
        tuple(warnings),
        replicates,
        tuple(batch.structure.samples[sample].name for sample in batch.structure.estimated),
    )


def test_target(
    candidates: Candidates, name: str, confidence: Confidence, target: float, bound: Interval | None = None
) -> HypothesisTest:
    """Test R ≤ target against R > target. What blocks the lower ``bound``, by default at 95%, blocks this."""
    log_odds = float(special.logit(check_probability(target, "The target")))
    pvalue = float(confidence.probability(np.array([log_odds]))[0])
    law = confidence.behind(0.0)
    batch, used = _batch_of(candidates, law), law.method or name
    if np.isnan(pvalue):
        raise FitError(_no_answer(batch, name, law))
    warnings = [*findings.of_target(target), *_warnings(batch, name, used, law.draws, failed_count(law))]
    if bound is None and pvalue <= 0.5:
        with suppress(DataError, FitError):
            bound = interval(candidates, name, confidence, 0.05, "lower")
    blocking = [finding for finding in bound.warnings if finding.severity == "blocks"] if bound else []
    null, score = f"R <= {format_reliability(log_odds)}", -float(special.ndtri(pvalue))
    return HypothesisTest(null, used, score, pvalue, None, (*blocking, *warnings))


def _batch_of(candidates: Candidates, law: Confidence) -> Batch:
    """The fit that a law came from."""
    return next((one for one in candidates.batches if one.structure is law.structure), candidates.batches[0])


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


def _warnings(batch: Batch, name: str, used: str, draws: int, failed: int) -> list[Finding]:
    method = METHODS[name]
    caution = Finding("undercovers", f"The {method.title} interval {method.caution}.", subject=name)
    warnings = [caution] if method.caution else list(auto.cautions(batch, used))
    return warnings + resampling_warnings(batch, draws, failed)


def _no_answer(batch: Batch, asked: str, law: Confidence) -> str:
    name, failed = law.method or asked, failed_count(law)
    if batch.fit.status[0] == Status.DEGENERATE:
        cause = "the fit is a degenerate limit, which has no standard errors. Choose another family"
    elif batch.design.rule(0).truncates:
        cause = (
            "the data cannot rule out that much of the population lay outside the truncation. Fix the "
            "shape, if it is known"
        )
    elif name == "calibrated" and failed > MOST_FAILED * law.draws:
        cause = (
            f"{failed:,} of {law.draws:,} simulated replicates had too few failures to be fitted, and the "
            "rest "
            "would mislead" + ". Use 'auto'" * (asked != "auto")
        )
    elif np.isinf(RELIABILITY.estimate(batch)[0]):
        cause = "even the logarithm of the failure probability is beyond floating point"
    elif name.startswith("rstar"):
        cause = "a constrained maximum lies on a boundary or was not found. Try 'calibrated'"
    else:
        cause = "the constrained or resampled fits did not converge. The data say too little for this model"
    families = " and ".join(
        dict.fromkeys(batch.structure.samples[one].title for one in batch.structure.estimated)
    )
    under = f" under the {families}, which the data leave plausible" if law.structure else ""
    return f"The {name} method found no answer{under}: {cause}."

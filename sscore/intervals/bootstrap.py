"""The three bootstrap intervals of the literature: normal, percentile and t."""

from collections.abc import Callable

import numpy as np

from sscore.engine.batch import Batch
from sscore.intervals.base import UNDERCOVERS, Confidence, Limits, Method, Options
from sscore.intervals.empirical import Empirical
from sscore.intervals.estimators import estimate_theta
from sscore.intervals.linear import Linear, StandardNormal, relative_change, relative_error
from sscore.intervals.resampling import resample
from sscore.numerics import Array, quiet


class _Bootstrap(Method):
    default_draws = 10_000
    takes_estimator = True
    caution = UNDERCOVERS

    def _resample(
        self, batch: Batch, options: Options, statistic: Callable[[Batch, Array, Array], Array]
    ) -> Array:
        """Apply ``statistic(replicates, their estimates, owners)`` to every replicate."""
        return resample(
            batch,
            estimate_theta(batch, options.estimator),
            self.draws(options),
            options,
            lambda replicates, owners: statistic(
                replicates, estimate_theta(replicates, options.estimator), owners
            ),
        )

    def _log_odds(self, batch: Batch, options: Options) -> Array:
        return self._resample(batch, options, lambda replicates, theta, _: replicates.log_odds_at(theta))


class BootPercentile(_Bootstrap):
    """The quantiles of the resampled R*."""

    name = "boot-percentile"
    title = "bootstrap percentile"

    def confidence(self, batch: Batch, options: Options) -> Confidence:
        return Empirical(self._log_odds(batch, options), are_log_odds=True)


class BootNormal(_Bootstrap):
    """R̂ ± z·sd(R*)."""

    name = "boot-normal"
    title = "bootstrap normal"

    def confidence(self, batch: Batch, options: Options) -> Confidence:
        centre = batch.log_odds_at(estimate_theta(batch, options.estimator))
        return normal_from_draws(centre, self._log_odds(batch, options))


def normal_from_draws(centre: Array, draws: Array) -> Confidence:
    """The bootstrap normal interval about an estimate ψ ``(B,)``, from its replicates ``(B, D)``."""
    pivot = ScaledNormal(relative_change(draws, centre[:, None]))
    confidence = Linear(centre, np.ones(len(centre)), pivot)
    confidence.replicates = draws
    return confidence


class ScaledNormal(Confidence):
    """A centred normal law with the standard deviation of some draws ``(B, D)``."""

    @quiet
    def __init__(self, values: Array) -> None:
        missing = np.isnan(values)
        self.draws, self.failed = values.shape[1], missing.sum(axis=1)
        valid = self.draws - self.failed
        squares = np.where(missing, 0.0, values - (np.nansum(values, axis=1) / valid)[:, None]) ** 2
        variance = squares.sum(axis=1) / np.where(valid > 1, valid - 1, np.nan)
        self.deviation = np.sqrt(variance)
        kurtosis = ((squares / variance[:, None]) ** 2).sum(axis=1) / valid
        self.relative_noise = np.sqrt(np.maximum(kurtosis - 1, 0) / (4 * valid))

    @quiet
    def limits(self, probabilities: Array) -> Limits:
        values = StandardNormal().limits(probabilities).values * self.deviation
        return Limits(values, np.abs(values) * self.relative_noise)

    @quiet
    def probability(self, values: Array) -> Array:
        return StandardNormal().probability(values / self.deviation)


class BootT(_Bootstrap):
    """With t* = (R* − R̂)/se*, the limits are R̂ − t*(1 − α/2)·se and R̂ − t*(α/2)·se."""

    name = "boot-t"
    title = "bootstrap-t"

    def confidence(self, batch: Batch, options: Options) -> Confidence:
        estimate = estimate_theta(batch, options.estimator)
        centre = batch.log_odds_at(estimate)

        def log_odds_and_pivot(replicates: Batch, theta: Array, owners: Array) -> Array:
            log_odds = replicates.log_odds_at(theta)
            # Relative to the replicate's own R, which may be many decades from the estimate.
            error = relative_error(log_odds, replicates.log_odds_error_at(theta), log_odds)
            return np.array([log_odds, relative_change(centre[owners], log_odds) / error])

        draws, pivots = self._resample(batch, options, log_odds_and_pivot)
        error = relative_error(centre, batch.log_odds_error_at(estimate), centre)
        confidence = Linear(centre, error, Empirical(pivots))
        confidence.replicates = draws
        return confidence

"""The three bootstrap intervals of the literature: normal, percentile and t."""

from abc import abstractmethod
from collections.abc import Sequence

import numpy as np

from sscore.engine.batch import Batch
from sscore.estimands import Estimand
from sscore.estimands.scales import Scale
from sscore.intervals.base import UNDERCOVERS, Confidence, Limits, Method, Options
from sscore.intervals.empirical import Empirical
from sscore.intervals.estimators import estimate_theta
from sscore.intervals.linear import Linear, StandardNormal
from sscore.intervals.resampling import resample
from sscore.numerics import Array, quiet


def resampled_estimates(
    batch: Batch, estimands: Sequence[Estimand], draws: int, options: Options, *, studentized: bool = False
) -> tuple[Array, Array]:
    """Bootstrap every estimand from one set of replicates.

    Returns
    -------
    values : ndarray, shape (estimands, 1 or 2, B, draws)
        The replicates' estimates, then if ``studentized`` their t pivots. A failed replicate gives NaN.
    limiting : ndarray, shape (estimands, B)
        The number of replicates in which the estimand went to an end of its range.
    """
    estimate = estimate_theta(batch, options.estimator)
    centres = [estimand.estimate(batch, estimate) for estimand in estimands if studentized]
    limiting = np.zeros((len(estimands), batch.size), dtype=int)

    def statistic(replicates: Batch, owners: Array) -> Array:
        theta = estimate_theta(replicates, options.estimator)
        values = np.empty((len(estimands), 1 + studentized, replicates.size))
        for i, estimand in enumerate(estimands):
            values[i, 0] = estimand.estimate(replicates, theta)
            if (at_limit := estimand.at_limit(replicates)).any():
                np.add.at(limiting[i], np.broadcast_to(owners, replicates.size)[at_limit], 1)
            if studentized:
                # In the replicate's own unit, since its R may be many decades from the estimate.
                change = estimand.scale.change(centres[i][owners], values[i, 0])
                values[i, 1] = change / estimand.error(replicates, theta)
        return values

    return resample(batch, estimate, draws, options, statistic), limiting


class _Bootstrap(Method):
    default_draws = 10_000
    takes_estimator = True
    caution = UNDERCOVERS
    studentized = False

    def confidence(self, batch: Batch, estimand: Estimand, options: Options) -> Confidence:
        return self.confidences(batch, [estimand], options)[0]

    def confidences(self, batch: Batch, estimands: Sequence[Estimand], options: Options) -> list[Confidence]:
        theta, confidences = estimate_theta(batch, options.estimator), []
        resampled = resampled_estimates(
            batch, estimands, self.draws(options), options, studentized=self.studentized
        )
        for estimand, values, limiting in zip(estimands, *resampled, strict=True):
            confidence = self.from_replicates(batch, estimand, theta, values[-1])
            confidence.replicates, confidence.limiting = values[0], limiting
            confidences.append(confidence)
        return confidences

    @abstractmethod
    def from_replicates(self, batch: Batch, estimand: Estimand, theta: Array, values: Array) -> Confidence:
        """Build on the replicates' estimates, or on their pivots if the method is `studentized`."""


class BootPercentile(_Bootstrap):
    """The quantiles of the resampled estimates."""

    name = "boot-percentile"
    title = "bootstrap percentile"

    def from_replicates(self, batch: Batch, estimand: Estimand, theta: Array, values: Array) -> Confidence:
        return Empirical(values)


class BootNormal(_Bootstrap):
    """R̂ ± z·sd(R*)."""

    name = "boot-normal"
    title = "bootstrap normal"

    def from_replicates(self, batch: Batch, estimand: Estimand, theta: Array, values: Array) -> Confidence:
        return normal_about(estimand.scale, estimand.estimate(batch, theta), values)


@quiet
def normal_about(scale: Scale, centre: Array, draws: Array) -> Confidence:
    """The bootstrap normal interval about an estimate ``(B,)``, from its replicates ``(B, D)``."""
    origin = centre if scale.is_probability else np.where(np.isinf(centre), 0.0, centre)
    return Linear(scale, centre, np.ones(len(centre)), _ScaledNormal(scale.change(draws, origin[:, None])))


class _ScaledNormal(Confidence):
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
    studentized = True

    def from_replicates(self, batch: Batch, estimand: Estimand, theta: Array, values: Array) -> Confidence:
        centre, error = estimand.estimate(batch, theta), estimand.error(batch, theta)
        return _Studentized(estimand.scale, centre, error, Empirical(values))


class _Studentized(Linear):
    limiting: Array
    pivot: Empirical

    def limits(self, probabilities: Array) -> Limits:
        # A limiting replicate has no pivot. Where they could fill a tail, the rest say nothing of it.
        undefined = self.limiting > self.draws * np.minimum(probabilities, 1 - probabilities).min()
        self.failed = np.where(undefined, 0, self.pivot.failed)
        return Limits(*np.where(undefined, np.nan, np.array(super().limits(probabilities))))

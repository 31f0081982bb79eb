"""Point estimates of R, on batches."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy import special

from sscore.censoring import Design
from sscore.common.errors import DataError, NotApplicableError
from sscore.engine.batch import Batch
from sscore.engine.reliability import EXACT
from sscore.engine.structure import Structure
from sscore.intervals.base import NEEDS_FIXED_FAILURES, Options
from sscore.intervals.exact import exponential_obstacle
from sscore.intervals.gpq import GPQ
from sscore.numerics import Array, quiet
from sscore.numerics.logspace import log1mexp, logit_from_log
from sscore.numerics.quadrature import integrate, totals


class Estimator(NamedTuple):
    """A point estimator. ``theta`` is None for one that estimates R without estimating the parameters."""

    title: str
    obstacle: Callable[[Structure, Design], str | None]
    log_odds: Callable[[Batch, Options], Array]
    theta: Callable[[Batch], Array] | None = None


def _blu_obstacle(structure: Structure, design: Design) -> str | None:
    if any(
        structure.families[one].name not in ("exponential", "exponential2") for one in structure.estimated
    ):
        return "it is offered for the exponential and the two-parameter exponential only"
    if set(structure.thresholds) & set(structure.shared_slots):
        return "it needs a separate loc for each sample"
    return None if design.fixed_failures else NEEDS_FIXED_FAILURES


@quiet
def _blu_theta(batch: Batch) -> Array:
    """σ = T/(m − 1) and μ = x₁ − σ/n. Each estimated threshold costs its scale one failure."""
    structure, theta = batch.structure, batch.fit.theta.copy()
    for slot in set(range(structure.count)) - set(structure.thresholds):
        samples = [sample for sample in range(len(structure.families)) if slot in structure.slots(sample)]
        spent = sum(len(set(structure.slots(sample)) & set(structure.thresholds)) for sample in samples)
        theta[slot] -= np.log1p(-spent / batch.failures[samples].sum(axis=0))
    for slot, rate in batch.threshold_rates(theta).items():
        theta[slot] -= 1 / rate
    return theta


@quiet
def _umvue(batch: Batch, options: Options) -> Array:
    """P(T₂·B₂ < T₁·B₁) with Bᵢ ~ Beta(1, mᵢ − 1): the chance given the total times on test.

    The mean is taken over the sample with the smaller total, where the integrand is smooth.
    """
    strength_failures, stress_failures = batch.failures
    log_ratio = batch.log_odds + np.log(strength_failures / stress_failures)
    stronger = log_ratio > 0
    larger = np.where(stronger, strength_failures, stress_failures) - 1
    smaller = np.where(stronger, stress_failures, strength_failures) - 1

    def log_loses(scores: Array, members: Array) -> Array:
        share = np.where(smaller[members] > 0, -np.expm1(special.log_ndtr(-scores) / smaller[members]), 1.0)
        return log1mexp(special.xlog1py(larger[members], -share * np.exp(-np.abs(log_ratio[members]))))

    log_small = totals(integrate(log_loses, batch.size, EXACT, rising=True, smooth=True), batch.size)
    return np.where(stronger, -1.0, 1.0) * logit_from_log(np.minimum(log_small, 0.0))


@quiet
def _gpq_mean(batch: Batch, options: Options) -> Array:
    draws = GPQ().confidence(batch, options).replicates
    assert draws is not None
    log_sums = [
        special.logsumexp(np.nan_to_num(special.log_expit(sign * draws), nan=-np.inf), axis=1)
        for sign in (1, -1)
    ]
    return log_sums[0] - log_sums[1]


ESTIMATORS = {
    "mle": Estimator(
        "maximum likelihood", lambda *_: None, lambda batch, _: batch.log_odds, lambda batch: batch.fit.theta
    ),
    "blu": Estimator(
        "best linear unbiased",
        _blu_obstacle,
        lambda batch, _: batch.log_odds_at(_blu_theta(batch)),
        _blu_theta,
    ),
    "umvue": Estimator("minimum-variance unbiased", exponential_obstacle, _umvue),
    "gpq": Estimator("mean of the generalized pivotal quantity", GPQ().obstacle, _gpq_mean),
}


def get_estimator(
    name: str, structure: Structure, design: Design, *, of_parameters: bool = False
) -> Estimator:
    """Return the estimator of this name, or say why it does not apply and which do."""
    if name not in ESTIMATORS:
        raise DataError(f"There is no estimator {name!r}. The estimators are: {', '.join(ESTIMATORS)}.")
    obstacles = {
        key: "it estimates R, not the parameters"
        if of_parameters and not one.theta
        else one.obstacle(structure, design)
        for key, one in ESTIMATORS.items()
    }
    if obstacles[name]:
        applicable = [key for key, obstacle in obstacles.items() if not obstacle]
        raise NotApplicableError(f"The estimator {name!r} does not apply: {obstacles[name]}.", applicable)
    return ESTIMATORS[name]


def estimate_theta(batch: Batch, estimator: str) -> Array:
    """The working parameters ``(p, B)`` by maximum likelihood or BLU."""
    theta = get_estimator(estimator, batch.structure, batch.design, of_parameters=True).theta
    assert theta is not None
    return theta(batch)

"""Confidence limits for the parameters, on batches."""

from collections.abc import Callable
from operator import itemgetter
from typing import NamedTuple

import numpy as np
from scipy import special

from sscore.common.errors import DataError, NotApplicableError
from sscore.engine.batch import Batch
from sscore.engine.structure import Structure
from sscore.intervals.base import NOT_REGULAR, Options
from sscore.intervals.bootstrap import BootPercentile, ScaledNormal
from sscore.intervals.empirical import Empirical
from sscore.intervals.estimators import estimate_theta
from sscore.intervals.profile_likelihood import Profile
from sscore.intervals.resampling import resample
from sscore.numerics import Array, jets, quiet

PARAMETER_METHODS = ("log-wald", "wald", "profile", "boot-normal", "boot-percentile", "boot-t")


class ParameterLimits(NamedTuple):
    """Limits on the natural scale, ``(Q, p, B)``, with the Monte Carlo error and failures of a bootstrap.

    ``limiting`` ``(p, B)`` counts the replicates in which a parameter went to an end of its range.
    """

    values: Array
    error: Array | None = None
    draws: int = 0
    failed: Array | None = None
    limiting: Array | None = None


def check_parameter_method(method: str, structure: Structure) -> None:
    """Say why a method does not apply, if it does not."""
    if method not in PARAMETER_METHODS:
        raise DataError(
            f"There is no method {method!r} for parameters. The methods are: {', '.join(PARAMETER_METHODS)}."
        )
    if structure.thresholds and method in ("wald", "profile"):
        applicable = [name for name in PARAMETER_METHODS if name not in ("wald", "profile")]
        raise NotApplicableError(f"The {method} limits do not apply: {NOT_REGULAR}.", applicable)


@quiet
def parameter_limits(batch: Batch, method: str, probabilities: Array, options: Options) -> ParameterLimits:
    """The limits of every free parameter at these tail probabilities."""
    check_parameter_method(method, batch.structure)
    if not batch.structure.count:
        return ParameterLimits(np.empty((len(probabilities), 0, batch.size)))
    if method.startswith("boot-"):
        return _bootstrap(batch, method, probabilities, options)
    structure, theta = batch.structure, batch.fit.theta
    z = special.ndtri(probabilities)[:, None, None]
    if method == "wald":
        return ParameterLimits(structure.natural(theta) + z * natural_errors(batch, theta))
    if method == "profile":
        working = _profile(batch, z.ravel())
    else:
        working = theta + z * batch.working_errors(theta)
        for slot, rate in batch.threshold_rates(theta).items():
            working[:, slot] = theta[slot] - _threshold_gap(batch, slot, probabilities[:, None]) / rate
    return ParameterLimits(np.array([structure.natural(row) for row in working]))


@quiet
def natural_errors(batch: Batch, theta: Array) -> Array:
    """The standard errors ``(p, B)`` of the parameters that users see."""
    return natural_slopes(batch.structure, theta) * batch.working_errors(theta)


@quiet
def natural_slopes(structure: Structure, theta: Array) -> Array:
    """d(natural)/d(working) for each parameter."""
    slopes = np.empty(theta.shape)
    for slot, parameter in enumerate(structure.parameters):
        slopes[slot] = parameter.natural(jets.variable(theta[slot])).first[0]
    return slopes


def _threshold_gap(batch: Batch, slot: int, probabilities: Array) -> Array:
    """Quantiles of n(x₁ − μ)/σ̂, from P(n(x₁ − μ)/T > c) = (1 + c)^−(m − 1); exponential if σ is known."""
    structure = batch.structure
    scales = {
        one
        for sample in range(len(structure.families))
        if slot in structure.slots(sample)
        for one in structure.slots(sample)
    }
    samples = [i for i in range(len(structure.families)) if (scales - {slot}) & set(structure.slots(i))]
    if not samples:
        return -np.log(probabilities)
    failures = batch.failures[samples].sum(axis=0)
    spent = len({one for sample in samples for one in structure.slots(sample)} & set(structure.thresholds))
    # With no failure to spare for the scale, all that is known is that μ is below x₁.
    unknown = np.where(probabilities < 0.5, np.inf, 0.0)
    return np.where(
        failures > spent, failures * np.expm1(-np.log(probabilities) / (failures - spent)), unknown
    )


def _profile(batch: Batch, roots: Array) -> Array:
    limits = np.empty((len(roots), *batch.fit.theta.shape))
    members = np.tile(np.arange(batch.size), len(roots))
    for slot, parameter in enumerate(batch.structure.parameters):
        profile = Profile(batch, itemgetter(slot), unbounded=parameter.logarithmic)
        limits[:, slot] = profile.where_root_is(np.repeat(roots, batch.size), members).value.reshape(
            len(roots), -1
        )
    return np.where(batch.fit.drift == 0, limits, np.nan)


def resampled_parameters(
    batch: Batch, draws: int, options: Options, pivot: Callable[[Batch, Array, Array], Array] | None = None
) -> tuple[Array, Array]:
    """Bootstrap estimates ``(p, B, draws)`` on the natural scale, and how many are limits ``(p, B)``.

    A failed replicate gives NaN. ``pivot(replicates, their estimates, owners)`` replaces the estimates.
    """
    limiting = np.zeros(batch.fit.theta.shape, dtype=int)

    def statistic(replicates: Batch, owners: Array) -> Array:
        theta = estimate_theta(replicates, options.estimator)
        slots, members = np.nonzero((replicates.fit.drift != 0) & replicates.fit.usable)
        np.add.at(limiting, (slots, np.broadcast_to(owners, replicates.size)[members]), 1)
        if pivot:
            return pivot(replicates, theta, owners)
        return np.where(
            replicates.fit.usable, batch.structure.natural(replicates.fit.at_limits(theta)), np.nan
        )

    return resample(batch, estimate_theta(batch, options.estimator), draws, options, statistic), limiting


def _bootstrap(batch: Batch, method: str, probabilities: Array, options: Options) -> ParameterLimits:
    structure, draws = batch.structure, BootPercentile().draws(options)
    estimate = estimate_theta(batch, options.estimator)
    centre, studentized = structure.natural(batch.fit.at_limits(estimate)), method == "boot-t"

    def pivot(replicates: Batch, theta: Array, owners: Array) -> Array:
        return (centre[:, owners] - structure.natural(theta)) / natural_errors(replicates, theta)

    values, limiting = resampled_parameters(batch, draws, options, pivot if studentized else None)
    law = (ScaledNormal if method == "boot-normal" else Empirical)(values.reshape(-1, draws))
    quantiles, error = law.limits(probabilities)
    assert error is not None and law.failed is not None
    shape, failed = (len(probabilities), *estimate.shape), law.failed.reshape(estimate.shape)
    unit: Array | float = 1.0
    if studentized:
        # A limit has no pivot. Where such replicates could fill a tail, the rest say nothing of it.
        undefined = limiting > draws * np.minimum(probabilities, 1 - probabilities).min()
        unit, failed = np.where(undefined, np.nan, natural_errors(batch, estimate)), failed * ~undefined
    limits = quantiles.reshape(shape) * unit + (0.0 if method == "boot-percentile" else centre)
    return ParameterLimits(limits, error.reshape(shape) * unit, draws, failed.max(axis=0), limiting)

"""Bayes estimates for one data set, with their risk, their Monte Carlo error and whether they exist."""

from collections.abc import Sequence
from typing import Self

import numpy as np
from scipy import special

from sscore.bayes import diagnostics, losses
from sscore.bayes.batch import PosteriorBatch
from sscore.bayes.existence import REMOTE, Expectations, forbids_estimate, log_factors
from sscore.bayes.mcmc import CHAINS
from sscore.bayes.propriety import heading
from sscore.common.errors import FitError, NotApplicableError
from sscore.common.findings import Finding
from sscore.estimands import RELIABILITY, Estimand, FreeParameter
from sscore.numerics import Array, quiet

_FEWEST_TERMS = 25
_FRINGE = 1e-9


class Estimate(float):
    """A Bayes estimate: a float that also knows how good it is.

    Attributes
    ----------
    log_odds : float
        For R, log(R/(1 − R)), which holds its digits when R rounds to 1. NaN for a parameter.
    risk : float
        The posterior expected loss: Var θ, c·(E[θ] − estimate) or E[log θ] − log(estimate). It may be
        infinite, and it is NaN for a plug-in estimate.
    mc_error : float
        The Monte Carlo standard error; zero where nothing was simulated.
    warnings : tuple of Finding
    """

    log_odds: float
    risk: float
    mc_error: float
    warnings: tuple[Finding, ...]

    def __new__(
        cls,
        value: float,
        log_odds: float = np.nan,
        risk: float = np.nan,
        mc_error: float = 0.0,
        warnings: Sequence[Finding] = (),
    ) -> Self:
        self = super().__new__(cls, value)
        self.log_odds, self.risk, self.mc_error = float(log_odds), float(risk), float(mc_error)
        self.warnings = tuple(warnings)
        return self


def standard_error(influence: Array, weights: Array) -> float:
    """The Monte Carlo error of a weighted mean, from the spread between consecutive runs of draws.

    The runs are half chains, so this allows for autocorrelation as well as for weights.
    """
    terms = np.where(weights == 0, 0.0, weights * (influence - losses.mean(influence, weights)))
    sums = np.array([run.sum() for run in np.array_split(terms, 2 * CHAINS)])
    return float(np.hypot.reduce(sums) * np.sqrt(len(sums) / (len(sums) - 1)))


def influence_on(values: Array, estimate: float, loss: str, c: float) -> Array:
    """How much each draw moves the estimate, to first order."""
    if loss == "linex":
        return np.expm1(c * (estimate - values)) / -c
    return values if loss == "squared" else -estimate * (estimate / values)


def _risk(values: Array, weights: Array, estimate: float, loss: str, c: float) -> float:
    if loss == "stein":
        return float(losses.mean(np.log(values / estimate), weights))
    return float(losses.mean(losses.Loss(loss, c).of(estimate - values, values), weights))


def _expectation(name: str, loss: str, c: float) -> str:
    return {"squared": f"E[{name}]", "linex": f"E[exp({-c:g}·{name})]", "stein": f"E[1/{name}]"}[loss]


def _missing(name: str, loss: str, c: float, reason: str) -> NotApplicableError:
    head = f"The estimate of {name} under {losses.LOSSES[loss]} loss does not exist"
    return NotApplicableError(f"{head}: {_expectation(name, loss, c)} {reason}.")


def _concentration(values: Array, weights: Array, expectation: str, *, on_rule: bool) -> list[Finding]:
    """Warn when the mean of positive ``values`` is decided by a few draws, or by the fringe of a rule."""
    terms = np.where(weights == 0, 0.0, values * weights)
    if not terms.any():
        return []
    if on_rule:
        order = np.argsort(weights)
        sound = terms[order][np.cumsum(weights[order]) < _FRINGE].sum() < 0.01 * terms.sum()
    else:
        sound = diagnostics.weighted_size(terms / terms.max()) >= _FEWEST_TERMS
    text = Finding(
        "tail-decides",
        f"{expectation} is decided by a far tail of the posterior that is barely covered, so the estimate "
        "and its error are unreliable. Credible limits are not affected.",
    )
    return [] if sound else [text]


@quiet
def of_probability(posteriors: PosteriorBatch, estimand: Estimand, loss: str, c: float) -> Estimate:
    """The estimate of R, or of another probability. Stein's loss is only for R."""
    log_odds = posteriors.estimate(estimand, loss, c)[0]
    if posteriors.expansion is not None:
        slope = special.expit(log_odds) * special.expit(-log_odds)
        variance = posteriors.moments(estimand).variance[0] * slope**2
        return _approximate(estimand.name, special.expit(log_odds), variance, loss, c, log_odds)
    rule = posteriors.on_rule(estimand)
    draws, weights, _ = (one[0] for one in rule or posteriors.at_draws(estimand))
    # Work with the smaller of R and 1 − R, which has the digits.
    sign = -1.0 if log_odds > 0 else 1.0
    values, estimate = special.expit(sign * draws), special.expit(sign * log_odds)
    if loss == "stein":
        warnings = _check_inverse(posteriors)
        log_ratios = special.log_expit(draws) - special.log_expit(log_odds)
        risk = max(float(losses.mean(log_ratios, weights)), 0.0)
        influence = special.expit(log_odds) * np.expm1(-log_ratios)
    else:
        risk = _risk(values, weights, estimate, loss, sign * c)
        influence = influence_on(values, estimate, loss, sign * c)
        warnings = _concentration(
            values, weights, f"E[{'1 - ' * (sign < 0)}{estimand.name}]", on_rule=bool(rule)
        )
    error = 0.0 if rule else standard_error(influence, weights)
    return Estimate(special.expit(log_odds), log_odds, risk, error, warnings)


def _check_inverse(posteriors: PosteriorBatch) -> list[Finding]:
    """E[1/R] exists if the odds against R have a light enough tail."""
    if posteriors.law is not None:
        if not posteriors.law.has_inverse_mean[0]:
            raise _missing("R", "stein", 0, "is infinite, since the stress has too few failures")
        return []
    log_terms = np.log(posteriors.weights) - special.log_expit(posteriors.at_draws(RELIABILITY).values)
    terms = np.exp(log_terms - np.nanmax(log_terms))
    shape = diagnostics.pareto_k(terms)[0]
    if (
        np.isnan(terms).any()
        or terms.sum() < 1.5
        or (shape > 0.85 and diagnostics.weighted_size(terms)[0] < 0.05 * terms.size)
    ):
        raise _missing(
            "R", "stein", 0, "is infinite, or is decided by values of R too near 0 for any draws to reach"
        )
    if shape > diagnostics.MAX_PARETO_K:
        text = f"1/R has a heavy tail (Pareto k is {shape:.2f}), so E[1/R] may be larger, or infinite."
        return [Finding("tail-decides", text)]
    return _concentration(terms[0], np.ones(terms.size), "E[1/R]", on_rule=False)


@quiet
def of_parameter(expectations: Expectations, estimand: FreeParameter, loss: str, c: float) -> Estimate:
    """The estimate of a free parameter."""
    posteriors = expectations.posteriors
    structure, slot, name, parameter = estimand.model, estimand.slot, estimand.name, estimand.scale.parameter
    losses.check_loss(loss, c)
    if loss == "stein" and parameter.lower < 0:
        raise _missing(name, loss, c, f"is undefined, since {name} may be zero or negative")
    if posteriors.expansion is not None:
        estimate = posteriors.estimate(estimand, loss, c)[0]
        return _approximate(name, estimate, posteriors.moments(estimand).variance[0], loss, c)

    marginal = expectations.marginals(slot)[0]
    needed, for_risk = map(marginal.divergence, log_factors(parameter, loss, c))
    (working,), (weights,), on_rule = posteriors.marginal(slot)
    values, warnings = parameter.natural(working), []
    if needed:
        reason = f"is infinite, through the tail where {heading(structure, slot, needed)}"
        if forbids_estimate(needed, loss):
            raise _missing(name, loss, c, reason)
        text = (
            f"Strictly, {_expectation(name, loss, c)} {reason}. That tail is too remote for any draw to "
            "reach, and the estimate leaves it out."
        )
        warnings.append(Finding("remote-tail", text, subject=name))
        weights = needed.trimmed(working, weights)
    estimate = float(losses.estimate(values, weights, loss, c))
    if not np.isfinite(estimate):
        raise _missing(name, loss, c, "is beyond floating point")
    influence = influence_on(values, estimate, loss, c)
    averaged = np.abs(influence - (1 / c if loss == "linex" else 0))
    if not needed:
        warnings += _concentration(averaged, weights, _expectation(name, loss, c), on_rule=on_rule)
    risk = np.inf
    if not for_risk or for_risk.valley >= REMOTE:
        risk = _risk(values, for_risk.trimmed(working, weights) if for_risk else weights, estimate, loss, c)
    error = 0.0 if on_rule else standard_error(influence, weights)
    return Estimate(estimate, np.nan, risk, error, warnings)


def _approximate(
    name: str, estimate: float, variance: float, loss: str, c: float, log_odds: float = np.nan
) -> Estimate:
    """Lindley's estimate, with the leading term of its risk."""
    if np.isnan(estimate):
        raise FitError(
            f"Lindley's approximation breaks down: it puts {name} out of range. Use another method."
        )
    risk = variance * {"squared": 1, "linex": c * c / 2, "stein": 0.5 / estimate**2}[loss]
    return Estimate(estimate, log_odds, risk)

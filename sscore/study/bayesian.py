"""The Bayesian methods of a study: each one is run under every prior, and every loss."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from sscore.bayes.defaults import resolve
from sscore.bayes.methods import MIN_DRAWS, obstacles, sample
from sscore.bayes.plug_in import bootstrap_limits
from sscore.bayes.posteriors import Posteriors
from sscore.engine.batch import Batch
from sscore.engine.structure import Structure
from sscore.errors import DataError, NotApplicableError, located
from sscore.numerics import Array
from sscore.study.losses import Loss
from sscore.study.scoring import Quantity, Scores

_CREDIBLE = ("hpd", "equal-tailed")
#: For each list of a study's settings, the names in it that are Bayesian.
NAMES = {
    "estimators": ("bayes", "plug-in"),
    "intervals": (*_CREDIBLE, "plug-in-normal"),
    "parameter_intervals": _CREDIBLE,
}


class BayesianMethods:
    """One posterior for each prior and data set serves all of them."""

    def __init__(self, settings: Mapping[str, Any], losses: Sequence[Loss]) -> None:
        self.settings, self.losses, self.alpha = settings, losses, 1 - settings["level"]
        self.estimators, self.intervals, self.parameter_intervals = chosen = [
            [name for name in settings[key] if name in names] for key, names in NAMES.items()
        ]
        if not any(chosen) and (settings["priors"] or settings["sampler"] != "auto"):
            raise DataError("priors or a sampler are given, but no method uses them: list 'bayes' or 'hpd'.")
        if "bayes" in self.estimators and not losses:
            raise DataError("the estimator 'bayes' needs at least one loss.")
        if any(chosen) and settings["draws"] < MIN_DRAWS:
            raise DataError(f"draws: a posterior needs at least {MIN_DRAWS}, not {settings['draws']}.")
        self.priors = (settings["priors"] or {"default": {}}) if any(chosen) else {}

    def check(self, model: Structure) -> None:
        """Refuse a prior or a sampler that does not suit the model."""
        for name, prior in self.priors.items():
            with located(f"priors: {name}"):
                resolve(model, prior)
                found, sampler = obstacles(model, prior), self.settings["sampler"]
            if sampler not in found:
                raise DataError(f"sampler: there is none named {sampler!r}. They are: {', '.join(found)}.")
            if found[sampler]:
                applicable = [key for key, obstacle in found.items() if not obstacle]
                raise NotApplicableError(
                    f"The sampler {sampler!r} does not apply: {found[sampler]}.", applicable
                )
            if sampler == "lindley" and (self.intervals or self.parameter_intervals):
                raise DataError("sampler: Lindley's approximation gives estimates, but no intervals.")

    def score(
        self,
        batch: Batch,
        rng: np.random.Generator,
        reliability: Quantity,
        parameters: Mapping[int, Quantity],
        scores: Scores,
        *,
        strict: bool,
    ) -> None:
        """Apply every method under every prior.

        If no data set has a posterior, that is a mistake in the prior when ``strict``. Otherwise it is
        bad luck in a late chunk, which counts as failed and must not end a long run.
        """
        for name, prior in self.priors.items():
            try:
                with located(f"priors: {name}"):
                    found = sample(
                        batch, prior, method=self.settings["sampler"], draws=self.settings["draws"], rng=rng
                    )
            except (DataError, NotApplicableError):
                if strict:
                    raise
                continue
            scores.add("", "data", name, "doubtful_posterior", found.doubtful * 1.0)
            self._score_reliability(found, f" ({name})", rng, reliability, scores)
            if parameters:
                self._score_parameters(found, f" ({name})", parameters, scores)

    def _score_reliability(
        self, found: Posteriors, suffix: str, rng: np.random.Generator, quantity: Quantity, scores: Scores
    ) -> None:
        side = self.settings["side"]
        for loss in self.losses if "bayes" in self.estimators else ():
            scores.estimates(quantity, f"bayes:{loss}{suffix}", found.estimate(loss.kind, loss.c))
        if "plug-in" in self.estimators:
            scores.estimates(quantity, f"plug-in{suffix}", found.plug_in())
        for kind in self.intervals:
            if kind in _CREDIBLE:
                limits = found.limits(kind, self.alpha, side)
            else:
                limits = bootstrap_limits(found, self.alpha, side, self.settings["draws"], rng)
            scores.limits(quantity, kind + suffix, _finite_ends(limits, side))

    def _score_parameters(
        self, found: Posteriors, suffix: str, parameters: Mapping[int, Quantity], scores: Scores
    ) -> None:
        side = self.settings["side"]
        for loss in self.losses if "bayes" in self.estimators else ():
            values = found.parameter_estimates(loss.kind, loss.c)
            for slot, quantity in parameters.items():
                if loss.applies(quantity.truth):
                    scores.estimates(quantity, f"bayes:{loss}{suffix}", values[slot])
        for kind in self.parameter_intervals:
            # A one-sided credible bound is a quantile, whatever the kind.
            wanted = (kind, self.alpha) if side == "two-sided" else ("equal-tailed", 2 * self.alpha)
            limits = _finite_ends(found.parameter_limits(*wanted), side)
            for slot, quantity in parameters.items():
                scores.limits(quantity, kind + suffix, limits[:, slot])


def _finite_ends(limits: Array, side: str) -> Array:
    return limits[:1] if side == "lower" else limits[1:] if side == "upper" else limits

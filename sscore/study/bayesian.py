"""The Bayesian methods of a study: each one is run under every prior, and every loss."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import product
from typing import Any

import numpy as np
from numpy.random import Generator

from sscore.bayes.batch import PosteriorBatch
from sscore.bayes.defaults import resolve
from sscore.bayes.existence import Expectations
from sscore.bayes.losses import KINDS, Loss
from sscore.bayes.methods import MIN_DRAWS, check_batch, obstacles, sample
from sscore.bayes.plug_in import bootstrap_limits
from sscore.bayes.propriety import too_few_failures
from sscore.common.errors import DataError, NotApplicableError, located, require_applicable
from sscore.engine.batch import Batch
from sscore.engine.specification import Specification
from sscore.engine.structure import Structure
from sscore.numerics import Array
from sscore.study.scoring import Quantity, Scores

#: For each list of a study's settings, the names in it that are Bayesian.
NAMES = {
    "estimators": ("bayes", "plug-in"),
    "intervals": (*KINDS, "plug-in-normal"),
    "parameter_intervals": tuple(KINDS),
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

    def check(self, specification: Specification, model: Structure) -> None:
        """Refuse a prior or a sampler that does not suit the model."""
        if self.priors and specification.is_open:
            raise DataError(
                "model: a prior is on the parameters of one family, so the Bayesian methods cannot leave the "
                "family to the data. Name it, or leave them out."
            )
        for name, prior in self.priors.items():
            with located(f"priors: {name}"):
                resolve(model, prior)
                reasons, sampler = obstacles(model, prior), self.settings["sampler"]
            if sampler not in reasons:
                raise DataError(f"sampler: there is none named {sampler!r}. They are: {', '.join(reasons)}.")
            require_applicable(f"The sampler {sampler!r}", sampler, reasons)
            if sampler == "lindley" and (self.intervals or self.parameter_intervals):
                raise DataError("sampler: Lindley's approximation gives estimates, but no intervals.")

    def check_on_data(self, model: Structure, pilot: Callable[[], Batch]) -> None:
        """Refuse what only data can show, such as an improper posterior. ``pilot`` simulates some."""
        sampler = self.settings["sampler"]
        for name, prior in self.priors.items():
            if sampler != "auto" or not all(one.proper for one in resolve(model, prior).values()):
                with located(f"priors: {name}"):
                    check_batch(pilot(), prior, sampler)

    def score(
        self, batch: Batch, rng: Generator, quantities: Sequence[Quantity], scores: Scores, *, strict: bool
    ) -> None:
        """Apply every method under every prior. ``quantities`` are R and then the parameters.

        If no data set has a posterior, that is a mistake in the prior when ``strict``. Otherwise it is
        bad luck in a late chunk, which counts as failed and must not end a long run.
        """
        for name, prior in self.priors.items():
            improper = too_few_failures(batch, list(resolve(batch.structure, prior).values()))
            scores.count("improper_posterior", improper, name)
            kept = batch if improper.all() else batch.take(np.flatnonzero(~improper))
            try:
                with located(f"priors: {name}"):
                    posteriors = sample(
                        kept, prior, method=self.settings["sampler"], draws=self.settings["draws"], rng=rng
                    )
            except (DataError, NotApplicableError):
                if strict:
                    raise
                continue
            scores.count("doubtful_posterior", posteriors.doubtful, name)
            for quantity, method, values, infinite in self._estimates(posteriors, *quantities):
                scores.estimates(quantity, f"{method} ({name})", np.where(infinite, np.nan, values))
                scores.count("no_expectation", infinite, f"{method} ({name}) of {quantity.estimand.name}")
            for kind, quantity in (
                *product(self.intervals, quantities[:1]),
                *product(self.parameter_intervals, quantities[1:]),
            ):
                scores.limits(quantity, f"{kind} ({name})", self._limits(posteriors, quantity, kind, rng))

    def _estimates(
        self, posteriors: PosteriorBatch, reliability: Quantity, *parameters: Quantity
    ) -> Iterator[tuple[Quantity, str, Array, Array]]:
        """Each quantity and method, with the estimates and where their expectation is infinite."""
        expectations = Expectations(posteriors)
        for loss in self.losses if "bayes" in self.estimators else ():
            infinite = np.zeros(posteriors.batch.size, dtype=bool)
            if loss.kind == "stein" and posteriors.law is not None:
                infinite = ~posteriors.law.has_inverse_mean
            yield reliability, f"bayes:{loss}", posteriors.estimate(reliability.estimand, *loss), infinite
            if wanted := [quantity for quantity in parameters if loss.applies(quantity.truth)]:
                values, infinite = expectations.estimates(*loss)
                for quantity in wanted:
                    (slot,) = quantity.estimand.slots(posteriors.batch.structure)
                    yield quantity, f"bayes:{loss}", values[slot], infinite[slot]
        if "plug-in" in self.estimators:
            yield reliability, "plug-in", *expectations.plug_in()

    def _limits(self, posteriors: PosteriorBatch, quantity: Quantity, kind: str, rng: Generator) -> Array:
        """The finite ends of an interval."""
        side = self.settings["side"]
        if kind in KINDS:
            limits = posteriors.limits(quantity.estimand, kind, self.alpha, side)
        else:
            limits = bootstrap_limits(posteriors, self.alpha, side, self.settings["draws"], rng)
        return limits[:1] if side == "lower" else limits[1:] if side == "upper" else limits

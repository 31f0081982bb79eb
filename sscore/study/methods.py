"""The estimators and intervals of a study, applied to one chunk of simulated data sets."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cache
from typing import Any

import numpy as np

from sscore.bayes.losses import Loss
from sscore.common.errors import DataError, NotApplicableError, located
from sscore.common.limits import MAX_DRAWS
from sscore.engine.batch import Batch
from sscore.engine.fit import Status
from sscore.estimands import RELIABILITY, FreeParameter
from sscore.intervals import METHODS, auto, get_method
from sscore.intervals.base import Method, Options
from sscore.intervals.cache import NO_CACHE, Cache
from sscore.intervals.estimators import ESTIMATORS, get_estimator
from sscore.intervals.inference import require_enough_draws
from sscore.intervals.parameters import PARAMETER_METHODS, check_parameter_method
from sscore.intervals.pivots import has_pivots
from sscore.intervals.result import tail_probabilities
from sscore.numerics import quiet
from sscore.study import bayesian
from sscore.study.cells import Cell
from sscore.study.scoring import Quantity, Scores
from sscore.study.tally import Tally

# A chunk holds about this many simulated values: a second's work at most, and tens of megabytes.
_CHUNK_VALUES = 1_500_000
_LONGEST_CHUNK = 1_000
# However few its draws, a posterior may hold a quadrature rule of thousands of points.
_MOST_POSTERIORS = 125
_PILOT_SIZE = 50


class Methods:
    """What is computed from each data set."""

    def __init__(self, settings: Mapping[str, Any]) -> None:
        self.settings = settings
        self.probabilities = tail_probabilities(1 - settings["level"], settings["side"])
        with located("losses"):
            self.losses = list(dict.fromkeys(map(Loss.parse, settings["losses"])))
        self.estimators, self.intervals, self.parameter_intervals = (
            [name for name in settings[key] if name not in bayesian.NAMES[key]] for key in bayesian.NAMES
        )
        self.bayes = bayesian.BayesianMethods(settings, self.losses)
        if not any(settings[key] for key in bayesian.NAMES):
            raise DataError("there is nothing to study: list some estimators or intervals.")
        if settings["parameter_intervals"] and not settings["parameters"]:
            raise DataError("parameter_intervals are listed, but parameters is false.")

    def check(self, cell: Cell) -> None:
        """Refuse a method that does not exist, or does not apply to this cell."""
        model, design = cell.scenario.model, cell.design
        try:
            with located("estimators"):
                for name in self.estimators:
                    _require_known(name, [*ESTIMATORS, *bayesian.NAMES["estimators"]])
                    get_estimator(name, model, design)
            with located("intervals"):
                for name, estimator in map(_split, self.intervals):
                    _require_known(name, [*METHODS, *bayesian.NAMES["intervals"]])
                    self._check_base(cell, get_method(name, model, design), name, estimator)
            with located("parameter_intervals"):
                for name, estimator in map(_split, self.parameter_intervals):
                    self._check_base(cell, check_parameter_method(name, model), name, estimator)
                if self.settings["parameter_intervals"] and not cell.scenario.true_parameters:
                    raise DataError("no parameter of the fitted model has a true value to be covered.")
            self.bayes.check(model)
        except NotApplicableError as error:
            raise NotApplicableError(f"Under {cell.scheme}: {error.reason}", error.applicable) from None
        if self._simulated(cell):
            with located("draws"):
                require_enough_draws(self.settings["draws"], self.probabilities)

    def check_on_data(self, cell: Cell) -> None:
        """Try the priors and the sampler on a few data sets of this cell."""

        @cache
        def pilot() -> Batch:
            size = min(self.chunk_size(cell), _PILOT_SIZE)
            return cell.scenario.sample(cell.design, size, cell.generator(self.settings["seed"], "pilot"))

        with located(f"Under {cell.scheme}"):
            self.bayes.check_on_data(cell.scenario.model, pilot)

    def _check_base(self, cell: Cell, method: Method, name: str, estimator: str) -> None:
        if estimator != "mle" and not method.takes_estimator:
            raise DataError(f"{name!r} is built on maximum likelihood; only a bootstrap takes an estimator.")
        get_estimator(estimator, cell.scenario.model, cell.design, of_parameters=True)

    def _resampling(self, cell: Cell) -> int:
        """How many of the methods resample each data set."""
        chosen = auto.choose(cell.scenario.model, cell.design, RELIABILITY, 0).name
        names = [_split(name)[0] for name in (*self.estimators, *self.intervals, *self.parameter_intervals)]
        methods = [METHODS.get(chosen if name == "auto" else name) for name in names]
        return sum(1 for method in methods if method and method.default_draws)

    def _simulated(self, cell: Cell) -> bool:
        """Whether any method simulates ``draws`` further values for each data set."""
        return bool(self._resampling(cell) or self.bayes.priors)

    def chunk_size(self, cell: Cell) -> int:
        """Replications a chunk. It depends on the study alone, since each chunk has its own seed."""
        draws = self.settings["draws"] if self._simulated(cell) else 1
        # Where draws come from pivots and not from whole samples, each is a few numbers.
        width = 3 if draws > 1 and has_pivots(cell.scenario.model, cell.design) else cell.design.width
        return int(np.clip(_CHUNK_VALUES // (draws * width), 1, _LONGEST_CHUNK))

    @quiet
    def score(self, cell: Cell, chunk: int, size: int) -> Tally:
        """Simulate one chunk of a cell, and apply every method to it."""
        seed, scores = self.settings["seed"], Scores(self.losses, self.settings["side"])
        batch = cell.scenario.sample(cell.design, size, cell.generator(seed, chunk, "data"))
        status = batch.fit.status
        scores.count("failures", batch.failures())
        scores.count("no_fit", status > Status.DEGENERATE)
        scores.count("limiting_fit", batch.fit.usable & (status > Status.CONVERGED))
        true_parameters = cell.scenario.true_parameters if self.settings["parameters"] else {}
        parameters = [
            Quantity(FreeParameter(batch.structure, batch.structure.names.index(name)), truth)
            for name, truth in true_parameters.items()
        ]
        reliability = Quantity(RELIABILITY, cell.scenario.log_odds)

        # The methods are promised fitted data sets. Those without a fit count as failed for each.
        batch = batch.take(np.flatnonzero(batch.fit.usable))
        if batch.size:
            # Keeping the replicates for a lone method would only push them out of the cache.
            cache = (
                Cache(most_draws=MAX_DRAWS, keeps_replicates=True) if self._resampling(cell) > 1 else NO_CACHE
            )
            options = Options(cell.generator(seed, chunk, "resample"), self.settings["draws"], cache=cache)
            self._score(batch, options, [reliability], self.intervals, METHODS, scores)
            if parameters:
                self._score(batch, options, parameters, self.parameter_intervals, PARAMETER_METHODS, scores)
            rng = cell.generator(seed, chunk, "posterior")
            for start in range(0, batch.size if self.bayes.priors else 0, _MOST_POSTERIORS):
                some = batch.take(slice(start, start + _MOST_POSTERIORS))
                self.bayes.score(some, rng, [reliability, *parameters], scores, strict=chunk == start == 0)
        return scores.tally

    def _score(
        self,
        batch: Batch,
        options: Options,
        quantities: Sequence[Quantity],
        intervals: Sequence[str],
        methods: Mapping[str, Method],
        scores: Scores,
    ) -> None:
        estimands = [quantity.estimand for quantity in quantities]
        # A parameter that a limiting fit sends to 0 or ∞ has no estimate, though R has one.
        degenerate = batch.fit.status == Status.DEGENERATE
        unsettled = [one.at_limit(batch) | (degenerate & isinstance(one, FreeParameter)) for one in estimands]
        for name in self.estimators:
            for quantity, missing in zip(quantities, unsettled, strict=True):
                if ESTIMATORS[name].estimates(quantity.estimand):
                    values = ESTIMATORS[name].estimate(batch, quantity.estimand, options)
                    scores.estimates(quantity, name, np.where(missing, np.nan, values))
        for label in intervals:
            name, estimator = _split(label)
            confidences = methods[name].confidences(batch, estimands, replace(options, estimator=estimator))
            limits = [confidence.limits(self.probabilities).values for confidence in confidences]
            lost = [one.failed / one.draws for one in confidences if one.failed is not None and one.draws]
            most_lost = np.max(lost, axis=0) if lost else None
            for quantity, missing, values in zip(quantities, unsettled, limits, strict=True):
                scores.limits(quantity, label, np.where(missing, np.nan, values), most_lost)


def _split(label: str) -> tuple[str, str]:
    """``boot-t:blu`` is the bootstrap-t interval on BLU estimates."""
    name, _, estimator = label.partition(":")
    return name, estimator or "mle"


def _require_known(name: str, names: list[str]) -> None:
    if name not in names:
        raise DataError(f"there is none named {name!r}. The names are: {', '.join(names)}.")

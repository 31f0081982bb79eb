"""The estimators and intervals of a study, applied to one chunk of simulated data sets."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cache, partial
from typing import Any

import numpy as np

from sscore.bayes.losses import Loss
from sscore.common.errors import DataError, NotApplicableError, located
from sscore.common.limits import MAX_DRAWS
from sscore.engine.batch import Batch
from sscore.engine.candidates import Candidates
from sscore.engine.fit import Status
from sscore.engine.structure import Structure
from sscore.estimands import RELIABILITY, FreeParameter
from sscore.intervals import METHODS, get_method
from sscore.intervals.base import Confidence, Method, Options
from sscore.intervals.cache import NO_CACHE, Cache
from sscore.intervals.envelope import over_candidates
from sscore.intervals.estimators import ESTIMATORS, get_estimator, resampled_estimator
from sscore.intervals.inference import require_enough_draws
from sscore.intervals.parameters import PARAMETER_METHODS, check_parameter_method
from sscore.intervals.pivots import has_pivots
from sscore.intervals.result import tail_probabilities
from sscore.numerics import Array, quiet
from sscore.study import bayesian
from sscore.study.cells import Cell
from sscore.study.scoring import Quantity, Scores, given_limits, refuted
from sscore.study.tally import Tally

# A chunk holds about this many simulated values: a second's work at most, and tens of megabytes.
_CHUNK_VALUES = 1_500_000
_LONGEST_CHUNK = 1_000
# However few its draws, a posterior may hold a quadrature rule of thousands of points.
_MOST_POSTERIORS = 125
_PILOT_SIZE = 50
# Where the data choose the families, a data set takes many times as long.
_OPEN_CHUNKS = 5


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
        if self.settings["parameter_intervals"] and cell.scenario.specification.is_open:
            raise DataError(
                "parameter_intervals: the data choose the family, so the parameters differ from one data set "
                "to the next and have no true values. Name the fitted family."
            )
        for model in cell.scenario.models:
            self._check_model(cell, model)
        if self._simulated(cell):
            with located("draws"):
                require_enough_draws(self.settings["draws"], self.probabilities)

    def _check_model(self, cell: Cell, model: Structure) -> None:
        design, specification = cell.design, cell.scenario.specification
        try:
            with located("estimators"):
                for name in self.estimators:
                    _require_known(name, [*ESTIMATORS, *bayesian.NAMES["estimators"]])
                    get_estimator(name, model, design)
            with located("intervals"):
                for name, estimator in map(_split, self.intervals):
                    _require_known(name, [*METHODS, *bayesian.NAMES["intervals"]])
                    _check_base(model, cell, get_method(name, model, design), name, estimator)
            with located("parameter_intervals"):
                for name, estimator in map(_split, self.parameter_intervals):
                    _check_base(model, cell, check_parameter_method(name, model), name, estimator)
                if self.settings["parameter_intervals"] and not cell.scenario.true_parameters:
                    raise DataError("no parameter of the fitted model has a true value to be covered.")
            self.bayes.check(specification, model)
        except NotApplicableError as error:
            names = " and ".join(model.samples[sample].name for sample in model.estimated)
            place = cell.scheme + f", if the data choose {names}" * specification.is_open
            raise NotApplicableError(f"Under {place}: {error.reason}", error.applicable) from None

    def check_on_data(self, cell: Cell) -> None:
        """Try the priors and the sampler on a few data sets of this cell."""

        @cache
        def pilot() -> Batch:
            size = min(self.chunk_size(cell), _PILOT_SIZE)
            rng = cell.generator(self.settings["seed"], "pilot")
            return cell.scenario.sample(cell.design, size, rng).batches[0]

        with located(f"Under {cell.scheme}"):
            self.bayes.check_on_data(cell.scenario.models[0], pilot)

    def was_corrected(self, cell: Cell) -> bool:
        """Whether a method gives other limits in this cell than when checkpoints had format 1."""
        names = {_split(label)[0] for label in self.intervals}
        if cell.design.fixed_failures:
            return "auto" in names and len(cell.scenario.models[0].estimated) == 1
        return bool(names & {"auto", "calibrated"})

    def _resampling(self, cell: Cell) -> int:
        """How many of the methods resample each data set."""
        names = [_split(name)[0] for name in (*self.estimators, *self.intervals, *self.parameter_intervals)]
        return sum(name in METHODS and cell.resamples(METHODS[name]) for name in names)

    def _simulated(self, cell: Cell) -> bool:
        """Whether any method simulates ``draws`` further values for each data set."""
        return bool(self._resampling(cell) or self.bayes.priors)

    def chunk_size(self, cell: Cell) -> int:
        """Replications a chunk. It depends on the study alone, since each chunk has its own seed."""
        draws = self.settings["draws"] if self._simulated(cell) else 1
        # Where draws come from pivots and not from whole samples, each is a few numbers.
        pivots = draws > 1 and all(has_pivots(model, cell.design) for model in cell.scenario.models)
        size = min(_CHUNK_VALUES // (draws * (3 if pivots else cell.design.width)), _LONGEST_CHUNK)
        return max(size // _OPEN_CHUNKS if cell.scenario.specification.is_open else size, 1)

    @quiet
    def score(self, cell: Cell, chunk: int, size: int) -> Tally:
        """Simulate one chunk of a cell, and apply every method to it."""
        seed, scores = self.settings["seed"], Scores(self.losses, self.settings["side"])
        simulated = cell.scenario.sample(cell.design, size, cell.generator(seed, chunk, "data"))
        status = simulated.of_best(lambda batch: batch.fit.status)
        usable = status <= Status.DEGENERATE
        scores.count("failures", simulated.batches[0].failures())
        scores.count("no_fit", ~usable)
        scores.count("limiting_fit", usable & (status > Status.CONVERGED))
        # Selected once, since methods share their resamples only if they are given the very same batch.
        fitted = simulated if usable.all() else simulated.take(np.flatnonzero(usable))
        batch = fitted.batches[0]
        true_parameters = cell.scenario.true_parameters if self.settings["parameters"] else {}
        parameters = [
            Quantity(FreeParameter(batch.structure, batch.structure.names.index(name)), truth)
            for name, truth in true_parameters.items()
        ]
        reliability = Quantity(RELIABILITY, cell.scenario.log_odds)

        # Keeping the replicates for a lone method would only push them out of the cache.
        cache = Cache(most_draws=MAX_DRAWS, keeps_replicates=True) if self._resampling(cell) > 1 else NO_CACHE
        options = Options(cell.generator(seed, chunk, "resample"), self.settings["draws"], cache=cache)
        self._score_reliability(simulated, fitted, options, reliability, scores)
        if parameters and batch.size:
            self._score(batch, options, parameters, self.parameter_intervals, PARAMETER_METHODS, scores)
        rng = cell.generator(seed, chunk, "posterior")
        for start in range(0, batch.size if self.bayes.priors else 0, _MOST_POSTERIORS):
            some = batch.take(slice(start, start + _MOST_POSTERIORS))
            self.bayes.score(some, rng, [reliability, *parameters], scores, strict=chunk == start == 0)
        return scores.tally

    def _score_reliability(
        self, simulated: Candidates, fitted: Candidates, options: Options, quantity: Quantity, scores: Scores
    ) -> None:
        """Estimates are those of each data set's best model, and limits hold over its plausible ones."""
        for name in self.estimators if fitted.size else ():
            estimate = partial(ESTIMATORS[name].estimate, estimand=RELIABILITY, options=options)
            scores.estimates(quantity, name, fitted.of_best(estimate))
        for label in self.intervals:
            name, estimator = _split(label)
            own = fitted if METHODS[name].needs_fit else simulated
            if not own.size:
                continue
            confidence = over_candidates(
                own, METHODS[name], RELIABILITY, replace(options, estimator=estimator)
            )
            limits = given_limits(own, confidence, self.probabilities)
            scores.limits(quantity, label, limits, _lost([confidence]))
            if own is not fitted:
                unfitted = own.of_best(lambda batch: ~batch.fit.usable) > 0
                scores.count("answer_without_fit", unfitted & ~np.isnan(limits).any(axis=0), label)
            if name == "auto" and self.settings["side"] != "upper":
                scores.count("refuted", refuted(own, limits[0], 1 - self.settings["level"]), label)

    def _score(
        self,
        batch: Batch,
        options: Options,
        quantities: Sequence[Quantity],
        intervals: Sequence[str],
        methods: Mapping[str, Method],
        scores: Scores,
    ) -> None:
        """Score quantities that belong to one fitted model, such as its parameters."""
        estimands = [quantity.estimand for quantity in quantities]
        # A parameter that a limiting fit sends to 0 or ∞ has no estimate, though R has one.
        unsettled = [one.at_limit(batch) | (batch.fit.status == Status.DEGENERATE) for one in estimands]
        for name in self.estimators:
            for quantity, missing in zip(quantities, unsettled, strict=True):
                if ESTIMATORS[name].estimates(quantity.estimand):
                    values = ESTIMATORS[name].estimate(batch, quantity.estimand, options)
                    scores.estimates(quantity, name, np.where(missing, np.nan, values))
        for label in intervals:
            name, estimator = _split(label)
            confidences = methods[name].confidences(batch, estimands, replace(options, estimator=estimator))
            limits = [confidence.limits(self.probabilities).values for confidence in confidences]
            for quantity, missing, values in zip(quantities, unsettled, limits, strict=True):
                scores.limits(quantity, label, np.where(missing, np.nan, values), _lost(confidences))


def _lost(confidences: Sequence[Confidence]) -> Array | None:
    """The largest share of each data set's draws that failed, if any were made."""
    lost = [one.failed / one.draws for one in confidences if one.failed is not None and one.draws]
    return np.max(lost, axis=0) if lost else None


def _check_base(model: Structure, cell: Cell, method: Method, name: str, estimator: str) -> None:
    if estimator != "mle" and not method.takes_estimator:
        raise DataError(f"{name!r} is built on maximum likelihood; only a bootstrap takes an estimator.")
    resampled_estimator(estimator, model, cell.design)


def _split(label: str) -> tuple[str, str]:
    """``boot-t:blu`` is the bootstrap-t interval on BLU estimates."""
    name, _, estimator = label.partition(":")
    return name, estimator or "mle"


def _require_known(name: str, names: list[str]) -> None:
    if name not in names:
        raise DataError(f"there is none named {name!r}. The names are: {', '.join(names)}.")

"""What the one-sample and two-sample models share: the statsmodels interface over the engine."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, Generic, NoReturn, Self, TypeVar

import numpy as np
import pandas as pd
from statsmodels.base.model import GenericLikelihoodModel

from sscore.censoring import Design, Sample
from sscore.common.errors import DataError, NotApplicableError
from sscore.common.findings import Finding, as_findings
from sscore.common.limits import MAX_FILE_ROWS
from sscore.engine.batch import Batch
from sscore.engine.candidates import Candidates
from sscore.engine.fit import Fit, fit
from sscore.engine.likelihood import Likelihood
from sscore.engine.reliability import EXACT
from sscore.engine.specification import Specification
from sscore.engine.structure import Structure
from sscore.families import Family
from sscore.intervals.base import NO_LAW
from sscore.models.choice import assumes_best, choice_warnings, choose_structure
from sscore.models.findings import check_fit
from sscore.models.optimizers import check_options, run_optimizer
from sscore.models.pickling import Rebuilt
from sscore.numerics import DEFAULT_SEED, Array, Progress, Real, Seed, jets, quiet
from sscore.numerics.terms import Between, Exact
from sscore.reading import Dataset
from sscore.text.table import Table

if TYPE_CHECKING:
    from sscore.bayes.defaults import PriorSpec
    from sscore.bayes.posterior import Posterior

NO_COVARIATES = "these models have no covariates or formulas"
_DATA = ("samples", "design", "labels", "unit")
_Results = TypeVar("_Results", covariant=True)


def refuse(name: str, reason: str) -> NoReturn:
    """Decline an inherited statsmodels method that has no meaning here."""
    raise NotApplicableError(f"{name} is not available: {reason}.")


class CensoredModel(Rebuilt, GenericLikelihoodModel, Generic[_Results]):
    """The likelihood of censored samples, in the parameters that users see.

    Attributes
    ----------
    samples : tuple of Sample
    labels : tuple of str
        What the user calls each sample.
    unit : str
    nobs : int
        The number of units on test.
    """

    results_class: Callable[..., _Results]

    def __init__(
        self, specification: Specification, samples: Sequence[Sample], design: Design, source: Dataset | None
    ) -> None:
        structure, candidates = choose_structure(specification, samples, design)
        labels = source.labels[: len(samples)] if source else structure.roles
        cautions = source.cautions if source else []
        self._set_up(
            structure, tuple(samples), design, labels, source.unit if source else "", cautions, candidates
        )

    def _set_up(
        self,
        structure: Structure,
        samples: tuple[Sample, ...],
        design: Design,
        labels: tuple[str, ...],
        unit: str,
        cautions: list[Finding],
        candidates: Candidates | None,
    ) -> None:
        with self._deriving():
            self.structure, self.samples, self.design = structure, samples, design
            self.labels, self.unit, self._cautions = labels, unit, cautions
            self._candidates = candidates
            self.nobs = sum(sample.n for sample in samples)
            # One entry a unit, as statsmodels expects, unless counts make that absurdly long.
            per_unit = self.nobs <= MAX_FILE_ROWS
            rows = [
                (s.values, s.failures + s.withdrawals)
                if s.is_plain
                else (s.records.finite_ends, s.records.counts)
                for s in samples
            ]
            values = [np.repeat(own, counts if per_unit else 1) for own, counts in rows]
            GenericLikelihoodModel.__init__(self, np.concatenate(values), hasconst=False)

    def _with_structure(self, structure: Structure) -> Self:
        """The same data under one named model."""
        model = object.__new__(type(self))
        model.__dict__.update(self._added(self.__dict__))
        model._set_up(structure, self.samples, self.design, self.labels, self.unit, self._cautions, None)
        return model

    def _settings(self) -> dict[str, Any]:
        data = {name: getattr(self, name) for name in _DATA}
        rivals = self._candidates and [batch.structure.settings for batch in self._candidates.batches]
        return data | {"structure": self.structure.settings, "cautions": self._cautions, "candidates": rivals}

    @staticmethod
    def _settings_of_release_1(attributes: dict[str, Any]) -> dict[str, Any]:
        structure, cautions = attributes["structure"].settings, as_findings(attributes.pop("_doubts"))
        return {name: attributes[name] for name in _DATA} | {"structure": structure, "cautions": cautions}

    def _rebuild(self, settings: dict[str, Any]) -> None:
        data = {name: settings[name] for name in (*_DATA, "cautions")}
        candidates = None
        if rivals := settings.get("candidates"):
            rows = [sample.rows() for sample in data["samples"]]
            candidates = Candidates.fitting(
                [Structure.of(**one) for one in rivals], data["design"], rows, EXACT
            )
        self._set_up(Structure.of(**settings["structure"]), **data, candidates=candidates)

    def initialize(self) -> None:
        """Set the counts that statsmodels would take from ``exog``."""
        self.nparams = self.df_model = self.structure.count
        self.df_resid = self.nobs - self.nparams
        self.data.xnames = list(self.structure.names)

    @property
    def families(self) -> tuple[Family, ...]:
        """The family of each sample; under ``"auto"``, the best."""
        return self.structure.families

    def _samples_section(self) -> Table:
        """What was understood of each sample, for a summary."""
        every = zip(self.structure.roles, self.labels, self.families, self.samples, strict=True)
        rows = [
            (role if label.lower() == role else f"{role} ({label})", family.name, sample.describe())
            for role, label, family, sample in every
        ]
        return Table(f"Samples (in {self.unit})" if self.unit else "Samples", rows)

    @cached_property
    def likelihood(self) -> Likelihood:
        """The engine's view of the data: a batch of one."""
        return Likelihood.of(self.structure, [sample.rows() for sample in self.samples])

    def _column(self, params: Any) -> Array:
        names = list(self.structure.names)
        wrong = DataError(f"Expected one value for each of the parameters {', '.join(names)}.")
        labelled = isinstance(params, pd.Series) and any(isinstance(key, str) for key in params.index)
        if labelled or isinstance(params, dict):
            if set(params.keys()) != set(names):
                raise wrong
            params = [params[name] for name in names]
        try:
            column = np.asarray(params, dtype=float)
        except (TypeError, ValueError):
            raise wrong from None
        if column.shape != (len(names),):
            raise wrong
        return column[:, None]

    def _working(self, params: Any, *, derivatives: bool) -> list[Real]:
        column = self._column(params)
        natural = jets.variables(column) if derivatives else column
        return [one.working(value) for one, value in zip(self.structure.parameters, natural, strict=True)]

    @quiet
    def loglike(self, params: Any) -> float:
        """The log-likelihood without the scheme's combinatorial constant; −∞ outside the range."""
        value = float(self.likelihood.value(self._working(params, derivatives=False))[0])
        return -np.inf if np.isnan(value) else value

    def nloglike(self, params: Any) -> float:
        """Minus `loglike`."""
        return -self.loglike(params)

    @quiet
    def _derivatives(self, params: Any) -> tuple[Array, Array, Array]:
        return jets.dense(self.likelihood.value(self._working(params, derivatives=True)), self.nparams)

    def score(self, params: Any) -> Array:
        """The gradient of `loglike`."""
        return self._derivatives(params)[1][:, 0]

    def hessian(self, params: Any) -> Array:
        """The Hessian of `loglike`."""
        return self._derivatives(params)[2][..., 0]

    def information(self, params: Any) -> Array:
        """The observed information, minus `hessian`."""
        return -self.hessian(params)

    def loglikeobs(self, params: Any) -> Array:
        """Each unit's term, in the order of ``endog``: log f for a failure, and so on."""
        values = self._by_unit(self._working(params, derivatives=False))[:, 0]
        return np.where(np.isnan(values), -np.inf, values)

    def nloglikeobs(self, params: Any) -> Array:
        """Minus `loglikeobs`."""
        return -self.loglikeobs(params)

    def score_obs(self, params: Any, **_: Any) -> Array:
        """The gradient of each unit's term, ``(nobs, p)``."""
        return self._by_unit(self._working(params, derivatives=True))[:, 1:]

    @quiet
    def _by_unit(self, theta: Sequence[Real]) -> Array:
        """Each unit's term, then its gradient, in columns."""
        blocks = []
        for (family, own), sample in zip(self.structure.laws(theta), self.samples, strict=True):
            if not sample.n:
                continue
            records = sample.records
            lower, upper, below, above = (
                np.where(np.isinf(end), end, family.to_axis(end)) for end in (*records[:2], *records[3:])
            )
            kinds = (
                Exact(upper, counts=records.counts),
                Between(np.maximum(lower, below), np.minimum(upper, above), counts=records.counts),
            )
            unit = jets.where(
                records.lower == records.upper, *(one.formula(family, one.ends, own) for one in kinds)
            )
            value, gradient, _ = jets.dense(
                unit - kinds[1].formula(family, (below, above), own), self.nparams
            )
            blocks.append(np.repeat(np.vstack([value, gradient]).T, records.counts, axis=0))
        return np.concatenate(blocks)

    def fit(self, start_params: Any = None, method: str = "newton", **options: Any) -> _Results:
        """Find the maximum-likelihood estimates.

        Parameters
        ----------
        start_params : array_like, optional
            Never needed. If given, it is tried beside the model's own starting points.
        method : str
            "newton" is the package's own solver. Any other statsmodels optimizer, such as "bfgs" or
            "nm", runs first, and Newton steps then confirm and finish its answer.
        **options
            Passed to that optimizer: ``maxiter``, ``disp``, ``callback`` and so on.

        Raises
        ------
        FitError
            If the likelihood has no usable maximum.
        """
        if options.pop("cov_type", "nonrobust") != "nonrobust":
            refuse("cov_type", "errors come from the observed information (see covjhj for a sandwich)")
        check_options(options)
        start = None
        record: dict[str, Any] = {}
        if start_params is not None:
            pairs = zip(
                self.structure.parameters, self.structure.names, self._column(start_params)[:, 0], strict=True
            )
            start = np.array(
                [[one.working(one.check(value, f"The start of {name}"))] for one, name, value in pairs]
            )
        if method != "newton":
            start, record = run_optimizer(self.likelihood, start, method, options)
        if self._candidates and start is None:
            return self._results(self._candidates.batches[self._candidates.best[0]].fit)
        return self._results(fit(self.likelihood, start), method, record)

    def _results(self, fitted: Fit, method: str = "newton", record: dict[str, Any] | None = None) -> _Results:
        batch = Batch(self.likelihood, self.design, fitted)
        warnings = self._cautions + check_fit(batch, self.samples) + choice_warnings(self._candidates)
        return self.results_class(self, batch.polished(), warnings, method, record or {})

    def posterior(
        self,
        prior: PriorSpec = None,
        *,
        method: str = "auto",
        draws: int = 20_000,
        rng: Seed = DEFAULT_SEED,
        progress: Progress = None,
    ) -> Posterior:
        """The posterior of the free parameters, and of R.

        Parameters
        ----------
        prior : mapping, Prior or str, optional
            Priors by parameter name, or one for all: see `sscore.priors`. Text such as "gamma(2,1)" will do.
            The default does not depend on the units, and the summary prints it.
        method : {"auto", "exact", "quadrature", "importance", "mcmc", "gibbs", "lindley"}
        draws : int
            At least 200. It is rounded up to a multiple of 20.

        Raises
        ------
        DataError
            If a prior does not suit its parameter, or leaves the posterior improper.
        """
        from sscore.bayes.posterior import posterior

        batch = Batch(self.likelihood, self.design, fit(self.likelihood))
        check_fit(batch, self.samples)
        if batch.lacks_maximum[0]:
            refuse("The posterior", NO_LAW)
        answer = posterior(batch, self._samples_section(), prior, method, draws, rng, progress)
        answer.warnings += assumes_best(self._candidates, "The posterior")
        return answer

    def posterior_methods(self, prior: PriorSpec = None) -> dict[str, str | None]:
        """Each Bayesian method, with None if it applies to this model and prior, or else why not."""
        from sscore.bayes.methods import obstacles

        return obstacles(self.structure, prior, Batch(self.likelihood, self.design, fit(self.likelihood)))

    def expandparams(self, params: Any) -> Array:
        """Every parameter of each sample in turn, with the fixed and shared ones filled in."""
        free = self._column(params)[:, 0]
        return np.array(
            [free[one] if isinstance(one, int) else one for own in self.structure.sources for one in own]
        )

    def reduceparams(self, params: Any) -> Array:
        """The inverse of `expandparams`."""
        sources = [one for own in self.structure.sources for one in own]
        free = {one: value for one, value in zip(sources, params, strict=True) if isinstance(one, int)}
        return np.array([free[slot] for slot in range(self.nparams)])

    @classmethod
    def from_formula(cls, *args: Any, **kwargs: Any) -> NoReturn:
        """Not available."""
        refuse("from_formula", f"{NO_COVARIATES}; pass samples, or read a table with sscore.read")

    def predict(self, *args: Any, **kwargs: Any) -> NoReturn:
        """Not available."""
        refuse("predict", f"{NO_COVARIATES}; use the results' distributions for cdf, sf and ppf")

    def hessian_factor(self, *args: Any, **kwargs: Any) -> NoReturn:
        """Not available."""
        refuse("hessian_factor", NO_COVARIATES)

"""The posterior of one data set: what ``model.posterior`` returns."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from scipy import special

from sscore.bayes import methods
from sscore.bayes.batch import PosteriorBatch
from sscore.bayes.defaults import PriorSpec, chosen, resolve
from sscore.bayes.draws import Rule, resampled
from sscore.bayes.inference import PosteriorInference
from sscore.bayes.summaries import posterior_summary
from sscore.bayes.weak_priors import repair_defaults
from sscore.common.errors import FitError, NotApplicableError
from sscore.common.findings import Finding, as_findings
from sscore.common.limits import check_draws
from sscore.engine.batch import Batch
from sscore.numerics import Progress, Seed
from sscore.numerics.batches import generator
from sscore.text.summary import Summary
from sscore.text.table import Table

_DRAWN = ("priors", "method", "theta", "weights", "doubtful", "diagnostics")


class Posterior(PosteriorInference):
    """The posterior of R and of the free parameters. Get one from ``model.posterior``.

    Attributes
    ----------
    method : str
        The method that was used; never "auto".
    priors : dict
        The prior of each free parameter.
    draws, chains : int
        Lindley's approximation has no draws. The draws of each Markov chain are consecutive.
    log_odds : ndarray or None
        log(R/(1 − R)) at each draw; None for one sample, or where there are no draws.
    weights : ndarray
        The weight of each draw. They add up to one, and are equal only for "exact", "mcmc" and "gibbs".
    diagnostics : dict
        "ess", and where they apply "ess_tail", "rhat", "acceptance", "pareto_k" and "grid_error". For
        chains, each is the worst over R and the parameters.
    warnings : list of Finding
        Whatever is doubtful about the priors or the draws.

    Examples
    --------
    >>> import sscore as ss
    >>> post = ss.ExponentialModel(ss.datasets.load("fluid")).posterior(draws=2000)
    >>> post.method, round(post.estimate(), 3)
    ('exact', 0.375)
    """

    def __init__(
        self, posteriors: PosteriorBatch, defaults: Sequence[str], samples: Table, warnings: Sequence[Finding]
    ) -> None:
        super().__init__(posteriors, warnings)
        self._defaults, self._samples = tuple(defaults), samples

    def summary(self, *, alpha: float = 0.05, c: float = 1.0, title: str | None = None) -> Summary:
        """The priors, the estimates and limits of R and the parameters, diagnostics and warnings.

        Parameters
        ----------
        alpha : float
            The level is 1 − alpha.
        c : float
            The LINEX constant, as in `estimate`.
        title : str, optional

        Returns
        -------
        Summary

        Examples
        --------
        >>> import sscore as ss
        >>> post = ss.ExponentialModel(ss.datasets.load("fluid")).posterior(draws=2000)
        >>> print(post.summary())
        Bayesian estimates
        ...
        """
        return posterior_summary(self, self._samples, self._defaults, alpha, c, title)

    def to_arviz(self) -> Any:
        """The draws as ArviZ inference data: the parameters, "reliability" and "log_odds".

        ArviZ knows no weights, so weighted draws are first resampled in proportion to them.

        Returns
        -------
        arviz.InferenceData
            From ArviZ 1 on, an ``xarray.DataTree``.

        Raises
        ------
        NotApplicableError
            If ArviZ is not installed, or there are no draws.

        Examples
        --------
        >>> import sscore as ss
        >>> post = ss.ExponentialModel(ss.datasets.load("fluid")).posterior(draws=2000)
        >>> sorted(post.to_arviz().posterior.data_vars)
        ['log_odds', 'reliability', 'strength.scale', 'stress.scale']
        """
        self._posteriors.need_draws()
        try:
            import arviz
        except ImportError:
            raise NotApplicableError('to_arviz needs ArviZ: pip install "stress-strength[arviz]".') from None
        columns = {name: column.to_numpy() for name, column in self.params.items()}
        if self.log_odds is not None:
            columns |= {"reliability": special.expit(self.log_odds), "log_odds": self.log_odds}
        kept = resampled(self.weights, self.draws)
        group = {name: values[kept].reshape(self.chains, -1) for name, values in columns.items()}
        if arviz.__version__.startswith("0."):
            return arviz.from_dict(posterior=group)
        return arviz.from_dict({"posterior": group})

    def __repr__(self) -> str:
        head = f"<Posterior of {', '.join(self._structure.names)}: {self.method}, {self.draws:,} draws>"
        return "\n".join([head, *(f"Warning: {text}" for text in self.warnings)])

    def __getstate__(self) -> dict[str, Any]:
        """The data, the settings and the draws, which would be slow to make again."""
        return _stored(self._posteriors, self._defaults, self._samples, self.warnings)

    def __setstate__(self, state: dict[str, Any]) -> None:
        if "_found" in state:
            # Release 0.1 stored its attributes.
            state = _stored(state["_found"], state["_defaults"], state["_samples"], state["warnings"])
        batch, rules = Batch.from_stored(state["data"]), tuple(Rule(*rule) for rule in state["rules"])
        drawn = PosteriorBatch(batch, rules=rules, **{name: state[name] for name in _DRAWN})
        Posterior.__init__(self, methods.completed(drawn), state["defaults"], Table(*state["samples"]), ())
        self.warnings = as_findings(state["warnings"])


def _stored(
    posteriors: PosteriorBatch, defaults: Sequence[str], samples: Table, warnings: Sequence[str]
) -> dict[str, Any]:
    return {name: getattr(posteriors, name) for name in _DRAWN} | {
        "data": posteriors.batch.stored(),
        "rules": [tuple(rule) for rule in posteriors.rules],
        "defaults": defaults,
        "samples": (samples.title, samples.rows),
        "warnings": warnings,
    }


def posterior(
    batch: Batch, samples: Table, prior: PriorSpec, method: str, draws: int, rng: Seed, progress: Progress
) -> Posterior:
    """Compute the posterior of a batch of one. ``samples`` describes the data, for the summary."""
    priors, stream = resolve(batch.structure, prior), generator(rng)
    methods.check_method(method, batch, prior)
    check_draws(draws, methods.MIN_DRAWS)
    defaults = [name for name in priors if name not in chosen(batch.structure, prior)]
    warnings = repair_defaults(batch, priors, defaults)
    order = methods.check_method(method, batch, priors)
    posteriors = methods.run(batch, priors, order, draws, stream, progress)
    if np.isnan(posteriors.weights).any():
        raise FitError(
            "No mode of the posterior was found. The priors may be far from the data (check their units), "
            "or too vague for so few failures."
        )
    return Posterior(posteriors, defaults, samples, warnings)

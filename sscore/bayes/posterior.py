"""The posterior of one data set: what ``model.posterior`` returns."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from scipy import special

from sscore.bayes import diagnostics, findings, losses, plug_in
from sscore.bayes.batch import PosteriorBatch
from sscore.bayes.estimate import Estimate, of_parameter, of_reliability, standard_error
from sscore.bayes.existence import Expectations
from sscore.bayes.summaries import posterior_summary
from sscore.common.errors import DataError, FitError, NotApplicableError
from sscore.common.limits import check_draws
from sscore.intervals.base import UNDERCOVERS
from sscore.intervals.result import Interval, check_probability, tail_probabilities
from sscore.numerics import DEFAULT_SEED, Array, Progress, Seed, quiet
from sscore.numerics.batches import generator
from sscore.text.summary import Section, Summary


class Posterior:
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
    warnings : list of str
    """

    def __init__(
        self, found: PosteriorBatch, defaults: Sequence[str], samples: Section, warnings: Sequence[str]
    ) -> None:
        self._found, self._defaults, self._samples = found, tuple(defaults), samples
        self._structure = found.batch.structure
        self.method, self.priors, self.chains = found.method, dict(found.priors), found.chains
        self.weights, self.draws = found.weights[0], found.weights.shape[1]
        self.log_odds = found.log_odds[0] if self._has_reliability and self.draws else None
        if self.log_odds is not None and np.isnan(self.log_odds[0]):
            raise FitError(
                f"R could not be computed on {found.lost[0]:.1%} of the posterior, where the parameters "
                "are too extreme. Use a more informative prior."
            )
        self.diagnostics = {
            key: float(one[0]) for key, one in found.diagnostics.items() if key != "unexplored"
        }
        if self.chains > 1 and self.log_odds is not None:
            own = self._mixing(self.log_odds)
            self.diagnostics |= {
                key: (max if key == "rhat" else min)(own[key], self.diagnostics[key]) for key in own
            }
        self.warnings = [
            *warnings,
            *findings.about_priors(found),
            *findings.about_range(found),
            *findings.about_sampling(found, self.diagnostics),
        ]

    @property
    def _has_reliability(self) -> bool:
        return len(self._structure.families) == 2

    def _mixing(self, values: Array) -> dict[str, float]:
        return {
            key: float(one[0]) for key, one in diagnostics.mixing(values.reshape(1, self.chains, -1)).items()
        }

    @cached_property
    def params(self) -> pd.DataFrame:
        """The draws of the free parameters, one a row. Use them with `weights`."""
        return pd.DataFrame(
            {name: self._found.values(slot)[0] for slot, name in enumerate(self._structure.names)}
        )

    def _slot(self, param: str | None) -> int | None:
        names = self._structure.names
        if param is None and not self._has_reliability:
            raise NotApplicableError(f"One sample has no R. Give param=, one of: {', '.join(names)}.")
        if param is not None and param not in names:
            raise DataError(
                f"param is {param!r}, which is not a free parameter. They are: {', '.join(names)}."
            )
        return None if param is None else names.index(param)

    @cached_property
    def _expectations(self) -> Expectations:
        return Expectations(self._found)

    def estimate(self, loss: str = "squared", *, c: float = 1.0, param: str | None = None) -> Estimate:
        """The Bayes estimate of R, or of the parameter ``param``.

        Parameters
        ----------
        loss : {"squared", "linex", "stein"}
            The estimates are E[θ], −log E[exp(−cθ)]/c and 1/E[1/θ].
        c : float
            The LINEX constant. A positive one makes overestimating cost more than underestimating.

        Returns
        -------
        float
            With the attributes ``risk``, ``mc_error``, ``warnings`` and, for R, ``log_odds``.

        Raises
        ------
        NotApplicableError
            If the expectation does not exist.
        """
        slot = self._slot(param)
        if slot is None:
            return of_reliability(self._found, loss, c)
        return of_parameter(self._expectations, slot, loss, c)

    def interval(
        self, kind: str = "hpd", *, alpha: float = 0.05, side: str = "two-sided", param: str | None = None
    ) -> Any:
        """A credible interval: an `Interval` for R, or (lower, upper) for the parameter ``param``.

        Parameters
        ----------
        kind : {"hpd", "equal-tailed"}
            The shortest interval, or the one with alpha/2 in each tail.
        side : {"two-sided", "lower", "upper"}
            "lower" gives the bound that is exceeded with probability 1 − alpha, for either kind.
        """
        slot = self._slot(param)
        self._found.need_draws()
        if slot is not None:
            values, parameter = self._found.values(slot), self._structure.parameters[slot]
            ends = losses.limits(values, self._found.weights, kind, alpha, side, losses.length)[:, 0]
            lower, upper = np.clip(ends, parameter.lower, parameter.upper).tolist()
            return lower, upper
        lower, upper = self._found.limits(kind, alpha, side)[:, 0].tolist()
        if self._found.law is not None:
            return Interval(lower, upper, kind, float(alpha), side, warnings=tuple(self.warnings))
        warnings, tail = list(self.warnings), tail_probabilities(alpha, side)[0]
        if (beyond := self.diagnostics["ess"] * min(tail, 1 - tail)) < 10:
            warnings.append(f"Only about {beyond:.1g} effective draws lie beyond a limit: take more draws.")
        error = self._limit_errors(kind, alpha, side, lower)
        return Interval(lower, upper, kind, float(alpha), side, self.draws, 0, error, tuple(warnings))

    @quiet
    def _limit_errors(self, kind: str, alpha: float, side: str, lower: float) -> tuple[float, float]:
        """The limits' Monte Carlo errors, from their spread over ten sections of the draws."""
        weights = self.weights.reshape(10, -1)
        sections = self._found.log_odds.reshape(10, -1), weights / weights.sum(axis=1, keepdims=True)
        ends = losses.limits(*sections, kind, alpha, side, losses.log_width)
        # The ends of a shortest window settle at the cube root of the number of draws, not the square root.
        rate = 1 / 3 if kind == "hpd" and side == "two-sided" else 1 / 2
        errors = special.expit(-ends if lower > 0 else ends).std(axis=1, ddof=1) / 10**rate
        return float(errors[0]), float(errors[1])

    def probability(self, target: float) -> float:
        """The posterior probability that R is at least ``target``."""
        self._slot(None)
        # Just below the target, since shared parameters can make R exactly 1/2.
        log_odds = special.logit(check_probability(target, "target")) - 1e-10
        return float(1 - self._found.probability(np.array([log_odds]))[0])

    @quiet
    def plug_in(self, loss: str = "squared", *, c: float = 1.0) -> Estimate:
        """R at the parameters' Bayes estimates, as Mohamed and Reda (2022) report it.

        It is not the Bayes estimate of R, which is `estimate`.
        """
        self._slot(None)
        parts = [self.estimate(loss, c=c, param=name) for name in self._structure.names]
        theta = self._structure.working(np.array(parts, dtype=float)[:, None])
        log_odds = float(self._structure.log_odds(theta)[0])
        if np.isnan(log_odds):
            raise FitError("R could not be computed at the parameters' Bayes estimates.")
        error = 0.0
        if any(part.mc_error for part in parts):
            error = standard_error(plug_in.influence(self._found, theta, loss, c), self.weights)
        warnings = [text for part in parts for text in part.warnings]
        return Estimate(special.expit(log_odds), log_odds, np.nan, error, warnings)

    def plug_in_interval(
        self,
        *,
        alpha: float = 0.05,
        side: str = "two-sided",
        draws: int = 1000,
        rng: Seed = DEFAULT_SEED,
        progress: Progress = None,
    ) -> Interval:
        """`plug_in` ± z·sd, with sd from ``draws`` parametric bootstrap replicates of that estimate."""
        tail, draws = tail_probabilities(alpha, side)[0], check_draws(draws, 20)
        centre = self.plug_in()
        resampled = plug_in.replicates(self._found, draws, generator(rng), progress)
        lower, upper = plug_in.normal_limits(np.array([centre.log_odds]), resampled, alpha, side)[
            :, 0
        ].tolist()
        failed = int(np.isnan(resampled).sum())
        if np.isnan(lower + upper) and lower != -np.inf:
            raise FitError(f"{failed:,} of the {draws:,} bootstrap replicates had no posterior.")
        warnings = [*self.warnings, *centre.warnings, f"The bootstrap normal interval {UNDERCOVERS}."]
        if failed:
            warnings.append(f"{failed:,} of {draws:,} replicates had no posterior and were left out.")
        spread = np.nanstd(special.expit(-np.sign(centre.log_odds or 1) * resampled))
        noise = float(abs(special.ndtri(tail)) * spread / np.sqrt(2 * (draws - failed)))
        error = (noise * (side != "upper"), noise * (side != "lower"))
        return Interval(
            lower, upper, "plug-in", float(alpha), side, draws, failed, error, tuple(warnings), resampled[0]
        )

    def summary(self, *, alpha: float = 0.05, c: float = 1.0, title: str | None = None) -> Summary:
        """The priors, the estimates and limits of R and the parameters, diagnostics and warnings."""
        return posterior_summary(self, alpha, c, title)

    def to_arviz(self) -> Any:
        """The draws as ArviZ inference data: the parameters, "reliability" and "log_odds".

        ArviZ knows no weights, so weighted draws are first resampled in proportion to them.
        """
        self._found.need_draws()
        try:
            import arviz
        except ImportError:
            raise NotApplicableError("to_arviz needs ArviZ: pip install 'stress-strength[arviz]'.") from None
        columns = {name: column.to_numpy() for name, column in self.params.items()}
        if self.log_odds is not None:
            columns |= {"reliability": special.expit(self.log_odds), "log_odds": self.log_odds}
        # Systematic resampling keeps equal weights as they are, and repeats of a draw side by side.
        chosen = np.searchsorted(np.cumsum(self.weights), (np.arange(self.draws) + 0.5) / self.draws)
        group = {name: values[chosen].reshape(self.chains, -1) for name, values in columns.items()}
        return (
            arviz.from_dict(posterior=group)
            if arviz.__version__.startswith("0.")
            else arviz.from_dict({"posterior": group})
        )

    def __repr__(self) -> str:
        head = f"<Posterior of {', '.join(self._structure.names)}: {self.method}, {self.draws:,} draws>"
        return "\n".join([head, *(f"Warning: {text}" for text in self.warnings)])

"""R with its estimates, intervals and tests."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from textwrap import wrap
from typing import Any
from warnings import warn

import numpy as np
import pandas as pd
from scipy import special

from sscore.censoring.checks import as_count
from sscore.censoring.paired import Paired
from sscore.common.errors import DataError, FitError, MeaninglessError, NotApplicableError
from sscore.common.findings import Finding, merged
from sscore.common.limits import is_whole
from sscore.engine.reliability import ROUGH
from sscore.estimands import RELIABILITY
from sscore.families.system import component_failure
from sscore.gof.distribution_free import DistributionFree, check_model, distribution_free, says_nothing
from sscore.intervals import METHODS, get_method, inference, obstacles
from sscore.intervals.base import Confidence
from sscore.intervals.cache import Cache
from sscore.intervals.counting import Counting, counted_estimate
from sscore.intervals.estimators import ESTIMATORS, get_estimator
from sscore.intervals.exact import bias_and_mse, exponential_obstacle
from sscore.intervals.findings import of_level, of_target, too_few_units
from sscore.intervals.load_factor import load_factor
from sscore.intervals.profile import likelihood_curve
from sscore.intervals.result import (
    HypothesisTest,
    Interval,
    check_probability,
    reliability_index,
    tail_probabilities,
)
from sscore.intervals.sharing import test_sharing
from sscore.models.choice import assumption, describe, family_names
from sscore.models.claims import Claim, Claims
from sscore.models.findings import rounding_hint, tail_warnings
from sscore.models.results import simulation_options
from sscore.models.summaries import method_section, reliability_section
from sscore.models.tails import TailResults
from sscore.numerics import DEFAULT_SEED, Progress, Seed
from sscore.numerics.batches import share
from sscore.text.summary import Summary
from sscore.text.table import Table

_TABLE_COLUMNS = (
    "lower",
    "upper",
    "failure_lower",
    "failure_upper",
    "log_odds_lower",
    "log_odds_upper",
    "draws",
    "failed",
)


class StressStrengthResults(TailResults):
    """The fit of a strength and a stress, and the R that follows from it.

    `StressStrengthModel.fit` returns one. Simulations use a fixed seed unless ``rng`` says otherwise, so a
    signed bound can be reproduced.

    Attributes
    ----------
    model : StressStrengthModel
    nobs : int
        The number of units on test, or of pairs.
    df_model, df_resid : int
        The number of free parameters, and ``nobs`` less that.
    at_boundary : bool
        The likelihood has no finite maximum, and this is the limiting fit. A parameter then shows its limit,
        and its error is NaN.
    has_law : bool
        False after a proof test with too few failures for any fit. The parameters are then NaN.
    warnings : list of Finding
        Whatever is doubtful about the fit: sentences that also have a ``code``, a ``subject`` and a
        ``severity``, which is "info", "caution" or "blocks".

    Examples
    --------
    >>> import sscore as ss
    >>> res = ss.StressStrengthModel(ss.datasets.load("jute")).fit()
    >>> round(res.reliability, 4), round(res.reliability_se, 4)
    (0.5467, 0.0733)
    """

    def __init__(self, *args: Any) -> None:
        super().__init__(*args)
        with self._deriving():
            self._last_simulations: tuple[object, Cache] = None, Cache()
        if np.isnan(self.log_odds):
            self._integrate_roughly()
        if self.has_law:
            self.warnings += tail_warnings(self.log_odds, self.nobs)

    def _integrate_roughly(self) -> None:
        """Settle for fewer digits of R, where rounding makes the integrand too noisy for more."""
        hint = rounding_hint(self.model.samples)
        self.batch = replace(self.batch, tolerance=ROUGH)
        if np.isnan(self.log_odds):
            raise FitError(
                f"The model was fitted, but R could not be integrated accurately for these two laws.{hint}"
            )
        self.warnings.append(
            Finding(
                "rough-integral",
                f"The smaller of R and 1 - R could be integrated to only three digits.{hint}",
            )
        )

    @property
    def log_odds(self) -> float:
        """log(R/(1 − R)), from which both R and 1 − R follow without cancellation."""
        return float((RELIABILITY.estimate(self.batch) if self.has_law else counted_estimate(self.batch))[0])

    @property
    def reliability(self) -> float:
        """The maximum-likelihood estimate of R = P(stress < strength). With no law, it is counted."""
        return float(special.expit(self.log_odds))

    @property
    def failure_probability(self) -> float:
        """1 − R, computed directly."""
        return float(special.expit(-self.log_odds))

    @property
    def log_failure_probability(self) -> float:
        """The natural logarithm of 1 − R."""
        return float(special.log_expit(-self.log_odds))

    @property
    def reliability_index(self) -> float:
        """β = Φ⁻¹(R). An `Interval` has its limits as ``index_lower`` and ``index_upper``."""
        return reliability_index(self.log_odds)

    @property
    def safety_factor(self) -> float:
        """The median strength of one component over the median stress."""
        strength, stress = (float(law.ppf(0.5)) for law in self.distributions)
        if min(strength, stress) <= 0:
            raise MeaninglessError("There is no safety factor, since a median is not positive.")
        return strength / stress

    @cached_property
    def reliability_se(self) -> float:
        """The delta-method standard error of R, √(∇Rᵀ·cov·∇R). Thresholds count as known."""
        return (
            float(RELIABILITY.working_error(self.batch, self.batch.fit.theta)[0])
            * self.reliability
            * self.failure_probability
        )

    @property
    def interval_methods(self) -> dict[str, str | None]:
        """Each interval method, with None if it applies to this fit, or else why not."""
        return obstacles(self.model.structure, self.model.design, self.batch)

    def estimate(
        self,
        method: str = "mle",
        *,
        draws: int | None = None,
        rng: Seed = DEFAULT_SEED,
        progress: Progress = None,
    ) -> float:
        """A point estimate of R.

        Parameters
        ----------
        method : str
            "umvue", "gpq", or any method of `estimate_params`, for R at those parameters. The model's
            ``estimators`` says which apply.
        draws : int, optional
            Pivotal draws for "gpq", which is their mean; 10,000 by default.
        rng : int, Generator or None
            The seed. None takes a fresh one.
        progress : callable, optional
            Called with (done, total). It cancels by raising.

        Returns
        -------
        float

        Notes
        -----
        For exponential samples with fixed numbers of failures mᵢ and total times on test Tᵢ, the UMVUE is
        P(T₂B₂ < T₁B₁), with Bᵢ ~ Beta(1, mᵢ − 1). Index 1 is the strength.

        Examples
        --------
        >>> import sscore as ss
        >>> res = ss.ExponentialModel(ss.datasets.load("fluid")).fit()
        >>> round(res.estimate(), 4), round(res.estimate("umvue"), 4)
        (0.369, 0.3619)
        """
        return float(special.expit(self._estimate_log_odds(method, draws, rng, progress)))

    def _estimate_log_odds(self, method: str, draws: int | None, rng: Seed, progress: Progress) -> float:
        estimator = get_estimator(method, self.model.structure, self.model.design)
        if method == "mle":
            simulation_options(rng, draws, progress=progress)
            return self.log_odds
        value = float(
            estimator.estimate(self.batch, RELIABILITY, simulation_options(rng, draws, progress=progress))[0]
        )
        if np.isnan(value):
            raise FitError(f"The {method} estimate could not be computed: the samples have too few failures.")
        return value

    def estimate_table(
        self, *, draws: int | None = None, rng: Seed = DEFAULT_SEED, progress: Progress = None
    ) -> pd.DataFrame:
        """Every point estimate of R that applies.

        Those that are only for comparison with other tools are left to `estimate`.

        Parameters
        ----------
        draws, rng, progress
            As in `estimate`.

        Returns
        -------
        DataFrame
            ``reliability``, ``failure_probability`` and ``log_odds``, indexed by method.

        Examples
        --------
        >>> import sscore as ss
        >>> res = ss.ExponentialModel(ss.datasets.load("fluid")).fit()
        >>> list(res.estimate_table(draws=1000).index)
        ['mle', 'blu', 'umvue', 'gpq']
        """
        obstacles = self.model.estimators
        names = [name for name, one in ESTIMATORS.items() if not (obstacles[name] or one.for_comparison)]
        log_odds = np.array([self._estimate_log_odds(name, draws, rng, progress) for name in names])
        columns = {"reliability": special.expit(log_odds), "failure_probability": special.expit(-log_odds)}
        return pd.DataFrame(columns | {"log_odds": log_odds}, index=pd.Index(names, name="method"))

    def exact_bias_mse(self, *, reliability: float | None = None) -> tuple[float, float]:
        """The exact bias and mean squared error of R̂ for exponential samples of these sizes.

        They follow from odds(R̂)/odds(R) ~ F(2m₁, 2m₂), with m₁ the strength's failures and m₂ the stress's.

        Parameters
        ----------
        reliability : float, optional
            The true R. By default, the estimate.

        Returns
        -------
        bias, mse : float

        Raises
        ------
        NotApplicableError
            Unless both hazards are multiples of one known curve, and the numbers of failures are fixed.

        Examples
        --------
        >>> import sscore as ss
        >>> res = ss.ExponentialModel(ss.datasets.load("fluid")).fit()
        >>> print("{:.4f}, {:.4f}".format(*res.exact_bias_mse(reliability=0.9)))
        -0.0075, 0.0020
        """
        if obstacle := exponential_obstacle(self.model.structure, self.model.design):
            raise NotApplicableError(f"The exact bias and MSE are not known here: {obstacle}.")
        truth = (
            self.log_odds
            if reliability is None
            else special.logit(check_probability(reliability, "reliability"))
        )
        return bias_and_mse(truth, *(sample.n_failures for sample in self.model.samples))

    def _confidence(
        self, method: str, estimator: str, draws: int | None, rng: Seed, progress: Progress
    ) -> Confidence:
        """Prepare a method. Seeded simulations are reused, since a bound usually follows its interval."""
        options = simulation_options(rng, draws, estimator, progress)
        if is_whole(rng):
            settings, last = (rng, options.draws, estimator), self._last_simulations
            self._last_simulations = last = last if last[0] == settings else (settings, Cache())
            options = replace(options, cache=last[1])
        return inference.prepare(self._candidates, RELIABILITY, method, options)

    def reliability_interval(
        self,
        method: str = "auto",
        *,
        alpha: float = 0.05,
        side: str = "two-sided",
        estimator: str = "mle",
        draws: int | None = None,
        rng: Seed = DEFAULT_SEED,
        progress: Progress = None,
    ) -> Interval:
        """Confidence limits for R at level 1 − alpha.

        Parameters
        ----------
        method : str
            "auto" takes the best calibrated method for this model, scheme and number of failures. The others
            are in the Notes, and `interval_methods` says which apply. With ``family="auto"``, each limit is
            the most cautious among the plausible `candidates`.
        alpha : float
            From 1e-12 up.
        side : {"two-sided", "lower", "upper"}
            "lower" gives the lower confidence bound.
        estimator : {"mle", "blu"}
            What a bootstrap resamples.
        draws : int, optional
            Replicates to simulate: 10,000 by default, and 2,000 for "calibrated".
        rng : int, Generator or None
            The seed. None takes a fresh one.
        progress : callable, optional
            Called with (done, total). It cancels by raising.

        Returns
        -------
        Interval
            Do not sign one that is ``blocked``.

        Raises
        ------
        NotApplicableError
            If the method does not apply. It names those that do.

        Notes
        -----
        With ℓ_R the greatest log-likelihood at a given R, the signed root is r = ±√(2(ℓ̂ − ℓ_R)).

        exact
            For two exponential samples, odds(R̂)/odds(R) ~ F(2m₁, 2m₂). For one sample of a
            (log-)location-scale family at a fixed load, Lawless's conditional limits.

        rstar, rstar-half, rstar-threshold
            The modified root r* = r + log(q/r)/r, taken as normal. The second allows for a random number of
            failures, and the third for an estimated threshold.

        counting, weibayes
            For few or no failures: the Clopper-Pearson limits of the units that held; and, for a known shape,
            a rate of at most χ²(1 − α; 2m + 2)/(2T), with T the total cumulative hazard.

        calibrated
            r, with its law simulated.

        gpq
            Quantiles of a generalized pivotal quantity.

        profile, wald, logit
            r taken as normal; and the estimate ± z·se, on the scale of R or of its log odds.

        boot-normal, boot-percentile, boot-t
            A parametric bootstrap under the samples' own schemes.

        The last six can cover far less than they claim, and say so in a warning.

        References
        ----------
        Fraser, Reid and Wu (1999). A simple general formula for tail probabilities for frequentist and
        Bayesian inference. Biometrika 86(2), 249-264.

        Reid and Fraser (2010). Mean loglikelihood and higher-order approximations. Biometrika 97(1), 159-170.

        Lawless (1978). Confidence interval estimation for the Weibull and extreme value distributions.
        Technometrics 20(4), 355-364.

        Clopper and Pearson (1934). The use of confidence or fiducial limits illustrated in the case of the
        binomial. Biometrika 26(4), 404-413.

        Nelson (1985). Weibull analysis of reliability data with few or no failures. Journal of Quality
        Technology 17(3), 140-146.

        Weerahandi (1993). Generalized confidence intervals. Journal of the American Statistical Association
        88, 899-905.

        Efron (1982). The Jackknife, the Bootstrap and Other Resampling Plans. SIAM.

        Examples
        --------
        >>> import sscore as ss
        >>> res = ss.StressStrengthModel(ss.datasets.load("jute")).fit()
        >>> bound = res.reliability_interval(side="lower")
        >>> bound.method, round(bound.lower, 4)
        ('rstar', 0.425)
        """
        tail_probabilities(alpha, side)
        confidence = self._confidence(method, estimator, draws, rng, progress)
        return inference.interval(self._candidates, method, confidence, alpha, side)

    def interval_table(
        self,
        *,
        alpha: float = 0.05,
        side: str = "two-sided",
        draws: int | None = None,
        rng: Seed = DEFAULT_SEED,
        progress: Progress = None,
    ) -> pd.DataFrame:
        """Every interval method that applies, side by side.

        Parameters
        ----------
        alpha, side, draws, rng, progress
            As in `reliability_interval`.

        Returns
        -------
        DataFrame
            Indexed by method: ``lower`` and ``upper``, the same after ``failure_`` and ``log_odds_``,
            ``draws``, ``failed`` and ``mc_error``. ``recommended`` marks the one that "auto" takes. A method
            that finds no answer keeps its row, with NaN limits and the reason in ``note``.
            ``attrs["findings"]`` has the warnings of each other row.

        Examples
        --------
        >>> import sscore as ss
        >>> res = ss.ExponentialModel(ss.datasets.load("fluid")).fit()
        >>> res.interval_table(draws=200).loc[["exact", "wald"], ["lower", "upper", "recommended"]].round(3)
                lower  upper  recommended
        method
        exact   0.192  0.590         True
        wald    0.165  0.573        False
        """
        get_method("auto", self.model.structure, self.model.design)
        names = [name for name, obstacle in self.interval_methods.items() if not obstacle]
        rows: dict[str, dict[str, Any]] = {}
        findings = {}
        for place, name in enumerate(names):
            if name in rows:
                continue
            report = share(progress, place, len(names))
            try:
                one = self.reliability_interval(
                    name, alpha=alpha, side=side, draws=draws, rng=rng, progress=report
                )
            except FitError as error:
                rows[name] = {"recommended": False, "note": str(error)}
                continue
            row = {column: getattr(one, column) for column in _TABLE_COLUMNS}
            findings[one.method] = one.warnings
            rows[one.method] = row | {
                "mc_error": max(one.mc_error),
                "recommended": name == "auto",
                "note": " ".join(one.warnings),
            }
        share(progress, 0, 1)(1, 1)
        order = pd.Index([name for name in METHODS if name in rows], name="method")
        columns = [*_TABLE_COLUMNS, "mc_error", "recommended", "note"]
        table = pd.DataFrame([rows[name] for name in order], index=order, columns=columns)
        table.attrs.update(alpha=alpha, side=side, findings=findings)
        return table

    def test_reliability(
        self,
        target: float,
        *,
        method: str = "auto",
        draws: int | None = None,
        rng: Seed = DEFAULT_SEED,
        progress: Progress = None,
    ) -> HypothesisTest:
        """Test whether R has been shown to reach ``target``.

        The null hypothesis is R ≤ target. The p-value is at most alpha exactly when the lower bound
        at level 1 − alpha, by the same method and seed, reaches the target.

        Parameters
        ----------
        target : float
            Strictly between 0 and 1.
        method, draws, rng, progress
            As in `reliability_interval`.

        Returns
        -------
        HypothesisTest

        Examples
        --------
        >>> import sscore as ss
        >>> res = ss.StressStrengthModel(ss.datasets.load("jute")).fit()
        >>> round(res.test_reliability(0.4).pvalue, 3)
        0.023
        """
        check_probability(target, "The target")
        return inference.test_target(
            self._candidates, method, self._confidence(method, "mle", draws, rng, progress), target
        )

    def load_factor(
        self,
        target: float,
        *,
        alpha: float = 0.05,
        method: str = "auto",
        draws: int | None = None,
        rng: Seed = DEFAULT_SEED,
        progress: Progress = None,
    ) -> float:
        """The largest k for which the lower bound on P(k·stress < strength) still reaches ``target``.

        Times a fixed load, it is the largest load that is allowed: the lower bound on the strength's
        1 − target quantile. A likely slip in ``target`` or ``alpha`` gives a `UserWarning`.

        Parameters
        ----------
        target : float
            The R to be shown.
        alpha, method, draws, rng, progress
            Those of the bound, as in `reliability_interval`.

        Returns
        -------
        float

        Raises
        ------
        FitError
            If no load qualifies, with the units that it would take; or if the data refute the bound there.

        Examples
        --------
        >>> import sscore as ss
        >>> res = ss.StressStrengthModel(ss.datasets.load("glass"), 10).fit()
        >>> round(res.load_factor(0.99), 3)
        1.244
        """
        target, structure = check_probability(target, "The target"), self.model.structure
        tail_probabilities(alpha, "lower")
        for finding in (*of_level(alpha), *of_target(target)):
            warn(finding, stacklevel=2)
        if structure.fixed_load is None:
            return load_factor(
                self._candidates, target, method, simulation_options(rng, draws, progress=progress), alpha
            )
        if structure.fixed_load <= 0:
            raise DataError("A load factor needs a positive load.")
        p = component_failure(structure.system, target)
        bound = self.quantile_interval(
            p, method, alpha=alpha, side="lower", draws=draws, rng=rng, progress=progress
        )
        if bound.blocked:
            raise FitError(f"The model allows a load of {bound.lower:.6g}. {bound.warnings[0]}")
        if bound.lower <= 0:
            advice = too_few_units(p, alpha, self._candidates.data[0])
            raise FitError(f"The bound meets the target at no positive load. {advice}")
        # Counting may stop at the very load that broke a unit, and only those below it are allowed.
        broke = bound.method == Counting.name and bound.lower in self.model.strength.records.upper
        return bound.lower / structure.fixed_load * (1 - 1e-10 * broke)

    def test_shared(
        self,
        names: str | Iterable[str] | None = None,
        *,
        draws: int | None = None,
        rng: Seed = DEFAULT_SEED,
        progress: Progress = None,
    ) -> HypothesisTest:
        """The likelihood-ratio test, 2(ℓ_separate − ℓ_shared), that parameters agree in the two samples.

        Parameters
        ----------
        names : str or iterable of str, optional
            By default, those that this model shares. Any others that both families have may be named.
        draws : int, optional
            Take the p-value from this many simulated data sets, not from the χ² law. That is done
            anyway, with 2,000, where χ² does not hold: at a boundary or with a threshold.
        rng : int, Generator or None
            The seed. None takes a fresh one.
        progress : callable, optional
            Called with (done, total). It cancels by raising.

        Returns
        -------
        HypothesisTest

        Examples
        --------
        >>> import sscore as ss
        >>> res = ss.StressStrengthModel(ss.datasets.load("jute")).fit()
        >>> test = res.test_shared("shape")
        >>> round(test.statistic, 3), test.df, round(test.pvalue, 3)
        (0.712, 1, 0.399)
        """
        return test_sharing(
            self.model.structure,
            self.model.design,
            self.model.rows,
            names,
            simulation_options(rng, draws, progress=progress),
        )

    def distribution_free(self, *, alpha: float = 0.05, side: str = "two-sided") -> DistributionFree:
        """Check this R against the limits of `sscore.distribution_free`.

        With covariates, only the units that were tested at the service condition count.

        Parameters
        ----------
        alpha : float
            The level is 1 − alpha.
        side : {"two-sided", "lower", "upper"}

        Returns
        -------
        DistributionFree
            Its ``agrees`` and ``verdict`` give the outcome.

        Examples
        --------
        >>> import sscore as ss
        >>> res = ss.StressStrengthModel(ss.datasets.load("jute")).fit()
        >>> res.distribution_free().agrees
        True
        """
        check = self._without_family(alpha, side)
        return check_model(check, self.log_odds) if self.has_law and check.method != "none" else check

    @property
    def _needs_model(self) -> Finding | None:
        """Why the data say nothing of R by themselves, if that is so."""
        if self.model.structure.dependence and not self.model.structure.paired:
            text = (
                "With no model, separate samples say nothing of R under a dependence that was not measured."
            )
            return Finding("assumed-dependence", text, "info")
        if any(one.like_service() is None for one in self.model.regressions.values()):
            text = "No unit was tested at the service condition, so with no model the data say nothing of it."
            return Finding("untested-condition", text, "info")
        return None

    def _without_family(self, alpha: float, side: str) -> DistributionFree:
        if reason := self._needs_model:
            return says_nothing(reason, alpha, side)
        if isinstance(self.model.design, Paired):
            return distribution_free(self.model.design.pairs, alpha=alpha, side=side)
        (strength, stress), known = self.model.samples, self.model.known_stress
        like = {role: one.like_service() for role, one in self.model.regressions.items()}
        strength, stress = like.get("strength") or strength, like.get("stress") or stress
        return distribution_free(
            strength,
            stress if known is None else known,
            alpha=alpha,
            side=side,
            system=self.model.structure.system,
        )

    def _alone_assumes(self) -> str:
        """What the bound of the data alone rests on."""
        if self.model.structure.paired:
            return "no family or copula: the pairs are counted"
        if self._needs_model:
            return "no model, and " + (
                "any dependence" if self.model.structure.dependence else "no unit tested at this condition"
            )
        like = [one.like_service() for one in self.model.regressions.values()]
        units = sum(one.n for one in like if one)
        return "no family" + f": the {units:,} unit{'s' * (units > 1)} tested at this condition" * bool(like)

    def _under(self, families: Sequence[str] | None = None) -> StressStrengthResults:
        """The results with one of the candidate pairs taken as known; by default, the best."""
        if self.model._candidates is None:
            return self
        batches = self._candidates.batches
        named = (
            one
            for one in batches
            if tuple(map(family_names(one.structure).get, one.structure.estimated)) == families
        )
        batch = next(named, batches[self._candidates.best[0]])
        return self.model._with_structure(batch.structure)._results(batch.fit)

    def _claims(self, bound: Interval, *, is_signed: bool = True, **options: Any) -> Claims:
        """A lower bound from `reliability_interval` with these options, between the two that flank it."""
        candidates, vouched = self._candidates, None
        if candidates.plausible.sum() > 1 and self.has_law and bound.method != Counting.name:
            with suppress(FitError):
                own = self._under().reliability_interval(alpha=bound.alpha, side="lower", **options)
                # What the data refute cannot be had by vouching.
                name = "If the best fit is vouched for" + " (the data refute it)" * own.blocked
                vouched = Claim(name, own, describe(self.model.structure))
        alone = self._without_family(bound.alpha, "lower")
        is_rough = any(finding.code in ("approximate-limit", "few-failures") for finding in alone.warnings)
        name = "The bound to sign" if is_signed else "The bound"
        if METHODS[bound.method].caution:
            name = "Nominal: not to be signed"
        return Claims(
            Claim("The data alone", alone, self._alone_assumes() + " (approximate)" * is_rough),
            Claim("Not to be signed" if bound.blocked else name, bound, assumption(candidates, bound)),
            vouched,
        )

    def likelihood_curve(self, *, points: int = 61) -> pd.DataFrame:
        """The profile likelihood of R, relative to its maximum: exp(ℓ_R − ℓ̂).

        Parameters
        ----------
        points : int
            How many values of R to take.

        Returns
        -------
        DataFrame
            ``log_odds``, ``reliability`` and ``relative_likelihood``.

        Examples
        --------
        >>> import sscore as ss
        >>> res = ss.ExponentialModel(ss.datasets.load("fluid")).fit()
        >>> res.likelihood_curve(points=5)[["reliability", "relative_likelihood"]].round(3)
           reliability  relative_likelihood
        0        0.101                0.002
        1        0.209                0.216
        2        0.369                1.000
        3        0.564                0.216
        4        0.752                0.002
        """
        get_method("profile", self.model.structure, self.model.design, self.batch)
        log_odds, roots = likelihood_curve(self.batch, RELIABILITY, as_count(points, "points", 2))
        columns = {"log_odds": log_odds, "reliability": special.expit(log_odds)}
        return pd.DataFrame(columns | {"relative_likelihood": np.exp(-(roots**2) / 2)})

    def summary(
        self,
        yname: str | None = None,
        xname: Any = None,
        title: str | None = None,
        alpha: float = 0.05,
        *,
        method: str = "auto",
        draws: int | None = None,
        rng: Seed = DEFAULT_SEED,
    ) -> Summary:
        """R with its interval and lower bound, the samples, the parameters and any warnings.

        Parameters
        ----------
        yname : str, optional
            A name for the response.
        xname : sequence of str, optional
            Other names for the free parameters.
        title : str, optional
        alpha : float
            The level is 1 − alpha.
        method, draws, rng
            Those of the limits of R, as in `reliability_interval`.

        Returns
        -------
        Summary
            Print it, or call its ``as_html``, ``as_latex`` or ``as_csv``.

        Examples
        --------
        >>> import sscore as ss
        >>> res = ss.ExponentialModel(ss.datasets.load("fluid")).fit()
        >>> print(res.summary())
        Stress-strength reliability
        ...
        """
        intervals, warnings = [], list(self.warnings)
        for side in ("two-sided", "lower"):
            try:
                intervals.append(
                    self.reliability_interval(method, alpha=alpha, side=side, draws=draws, rng=rng)
                )
            except (FitError, NotApplicableError) as error:
                if method != "auto" and isinstance(error, NotApplicableError):
                    raise
                warnings.append(Finding("no-interval", str(error)))
        warnings += merged(one.warnings for one in reversed(intervals))
        claims = []
        if intervals and intervals[-1].side == "lower":
            beside = self._claims(intervals[-1], method=method, draws=draws, rng=rng)
            claims = [beside.table(), Table("Reach", [(line,) for line in wrap(beside.reach, 84)])]
        sections = [
            reliability_section(self.log_odds, self.reliability_se, self.model.structure.system, intervals),
            *claims,
            method_section(intervals),
            *self._model_sections(alpha),
        ]
        return Summary(title or "Stress-strength reliability", self._named(sections, yname, xname), warnings)

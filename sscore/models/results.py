"""What the results of the one-sample and two-sample models share."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, NoReturn
from warnings import warn

import numpy as np
import pandas as pd
from statsmodels.base.model import GenericLikelihoodModelResults, LikelihoodModelResults

from sscore.common.errors import DataError, FitError, NotApplicableError
from sscore.common.limits import check_draws
from sscore.engine.batch import Batch
from sscore.engine.fit import Status
from sscore.families.distribution import Distribution
from sscore.gof import gof_table
from sscore.intervals.base import NOT_REGULAR, Options
from sscore.intervals.estimators import estimate_theta
from sscore.intervals.inference import require_enough_draws, resampling_warnings
from sscore.intervals.parameters import natural_errors, natural_slopes, parameter_limits, resampled_parameters
from sscore.intervals.result import tail_probabilities
from sscore.models.base import NO_COVARIATES, refuse
from sscore.numerics import DEFAULT_SEED, Array, Progress, Seed, quiet
from sscore.numerics.batches import generator

if TYPE_CHECKING:
    from sscore.models.base import CensoredModel


class _MeaninglessError(NotApplicableError, AttributeError):
    """Also an AttributeError, so that tools which list an object's attributes pass it by."""


def simulation_options(
    rng: Seed, draws: int | None, estimator: str = "mle", progress: Progress = None
) -> Options:
    """Check a user's options for a simulation."""
    if progress is not None and not callable(progress):
        raise DataError(f"progress must be a function of (done, total), not {progress!r}.")
    return Options(generator(rng), None if draws is None else check_draws(draws, 2), estimator, progress)


class CensoredResults(GenericLikelihoodModelResults):
    """A maximum-likelihood fit.

    Attributes
    ----------
    params, bse : Series
        The free parameters and their standard errors. A parameter at a boundary shows its limit,
        and its error is NaN.
    llf, aic, aicc, bic : float
    nobs : int
        The number of units on test.
    at_boundary : bool
        The likelihood has no finite maximum, and this is the limiting fit.
    warnings : list of str
        Whatever is doubtful about the fit.
    """

    def __init__(
        self, model: CensoredModel, batch: Batch, warnings: list[str], method: str, record: dict[str, Any]
    ) -> None:
        # The base class would copy a generic fit, whose counts are wrong without exog.
        self.model, self.batch, self.warnings = model, batch, warnings
        self.endog, self.exog, self.nobs = model.endog, None, model.nobs
        self.df_model, self.df_resid, self.k_constant = model.df_model, model.df_resid, 0
        self.scale, self.cov_type, self._use_t = 1.0, "nonrobust", False
        self.at_boundary = bool(batch.fit.status[0] != Status.CONVERGED)
        self.mle_settings = {"optimizer": method}
        self.mle_retvals = record | {"converged": True}
        self._cache: dict[str, Any] = {}

    def _series(self, values: Array) -> pd.Series:
        return pd.Series(values, index=list(self.model.structure.names), dtype=float)

    # These are built afresh each time, so that changing one cannot spoil a later answer.
    @property
    def params(self) -> pd.Series:
        """The estimates of the free parameters."""
        fit = self.batch.fit
        return self._series(self.model.structure.natural(fit.at_limits(fit.theta))[:, 0])

    @property
    def bse(self) -> pd.Series:
        """Standard errors from the observed information; σ/n for a threshold."""
        return self._series(natural_errors(self.batch, self.batch.fit.theta)[:, 0])

    @property
    @quiet
    def normalized_cov_params(self) -> pd.DataFrame:
        """The covariance of the estimates."""
        theta, names = self.batch.fit.theta, list(self.model.structure.names)
        slopes = np.where(self.batch.fit.drift == 0, natural_slopes(self.model.structure, theta), np.nan)
        covariance = slopes * self.batch.covariance[..., 0] * slopes.T
        np.fill_diagonal(covariance, self.bse.to_numpy() ** 2)
        return pd.DataFrame(covariance, index=names, columns=names)

    @property
    def llf(self) -> float:
        """The log-likelihood, without the scheme's combinatorial constant."""
        return float(self.batch.fit.loglike[0])

    @property
    def df_modelwc(self) -> int:
        """The number of free parameters, k."""
        return self.df_model

    @property
    def aicc(self) -> float:
        """AIC + 2k(k + 1)/(n − k − 1), with n the units on test; infinite when n ≤ k + 1."""
        k, spare = self.df_model, self.df_resid - 1
        return self.aic + 2 * k * (k + 1) / spare if spare > 0 else np.inf

    @property
    def distributions(self) -> tuple[Distribution, ...]:
        """The fitted law of each sample, with ``cdf``, ``sf``, ``pdf``, ``ppf`` and the like."""
        laws = self.model.structure.laws(self.batch.fit.theta)
        return tuple(Distribution(family, tuple(float(one[0]) for one in theta)) for family, theta in laws)

    def estimate_params(self, method: str = "mle") -> pd.Series:
        """The parameters by "mle", or by "blu" for the exponential families."""
        theta = estimate_theta(self.batch, method)
        return self.params if method == "mle" else self._series(self.model.structure.natural(theta)[:, 0])

    def conf_int(
        self,
        alpha: float = 0.05,
        *,
        method: str = "log-wald",
        estimator: str = "mle",
        draws: int | None = None,
        rng: Seed = DEFAULT_SEED,
        progress: Progress = None,
    ) -> pd.DataFrame:
        """Two-sided limits for the parameters, in columns 0 and 1 as statsmodels has them.

        Parameters
        ----------
        method : str
            "log-wald" is θ̂·exp(±z·se/θ̂) for a positive parameter, Wald for a location, and the exact
            pivot for a threshold, so it respects every range. The others are "wald", "profile",
            "boot-normal", "boot-percentile" and "boot-t".
        estimator : {"mle", "blu"}
            What a bootstrap resamples.

        Returns
        -------
        DataFrame
            Its ``attrs`` hold ``warnings`` and, for a bootstrap, ``draws``, ``failed`` and ``mc_error``.
        """
        if estimator != "mle" and not str(method).startswith("boot-"):
            refuse(f"estimator={estimator!r}", "only the bootstrap limits can be built on it")
        probabilities = tail_probabilities(alpha, "two-sided")
        found = parameter_limits(
            self.batch, method, probabilities, simulation_options(rng, draws, estimator, progress)
        )
        require_enough_draws(found.draws, probabilities)
        table = pd.DataFrame(found.values[..., 0].T, index=self.params.index)
        failed = 0 if found.failed is None else int(found.failed[0])
        warnings = resampling_warnings(self.batch, found.draws, failed)
        if found.limiting is not None:
            warnings += self._limiting_warnings(found.limiting, found.draws)
        if missing := list(table.index[table.isna().any(axis=1)]):
            warnings.append(
                f"The {method} limits of {', '.join(missing)} are undefined at or near a boundary."
            )
        table.attrs["warnings"] = warnings
        if found.error is not None:
            table.attrs.update(draws=found.draws, failed=failed, mc_error=found.error[..., 0].T.tolist())
        return table

    def _limiting_warnings(self, limiting: Array, draws: int) -> list[str]:
        pairs = zip(self.model.structure.names, limiting[:, 0], strict=True)
        counts = ", ".join(f"{name} in {count:,}" for name, count in pairs if count)
        text = (
            f"Among {draws:,} replicates, a parameter went to an end of its range: {counts}. It counts as "
            "that end. Means, normal limits and t limits may then not exist; percentile ones do."
        )
        return [text] if counts else []

    def bootstrap(
        self,
        nrep: int = 1000,
        method: Any = None,
        disp: Any = None,
        store: bool = True,
        rng: Seed = DEFAULT_SEED,
    ) -> tuple[Array, Array, Array]:
        """A parametric bootstrap of the parameters that repeats the samples' own schemes.

        ``method`` and ``disp`` are accepted for statsmodels' sake, and not used. Replicates that
        cannot be fitted are left out with a `UserWarning`.

        Returns
        -------
        mean, std : ndarray, shape (p,)
        estimates : ndarray, shape (replicates, p)
        """
        draws = check_draws(nrep, 2)
        values, limiting = resampled_parameters(self.batch, draws, simulation_options(rng, draws))
        estimates = values[:, 0].T[~np.isnan(values[:, 0]).any(axis=0)]
        if len(estimates) < 2:
            raise FitError("The bootstrap replicates could not be fitted: they have too few failures.")
        warnings = resampling_warnings(self.batch, draws, draws - len(estimates))
        for text in warnings + self._limiting_warnings(limiting, draws):
            warn(text, stacklevel=2)
        if store:
            self.bootstrap_results = estimates
        with np.errstate(all="ignore"):
            spread = np.where(np.isinf(estimates).any(axis=0), np.inf, estimates.std(axis=0))
            return estimates.mean(axis=0), spread, estimates

    def gof(self, *, draws: int = 2000, rng: Seed = DEFAULT_SEED, progress: Progress = None) -> pd.DataFrame:
        """Kolmogorov-Smirnov ("ks"), Anderson-Darling ("ad") and Cramér-von Mises ("cvm") for each sample.

        Each measures how far the fitted law lies from the Kaplan-Meier estimate, over the range that
        the test observed.

        Parameters
        ----------
        draws : int
            Data sets to simulate under the same scheme and refit. With 0 there is no ``pvalue``.

        Returns
        -------
        DataFrame
            ``sample``, ``test``, ``statistic``, ``pvalue`` and ``pvalue_naive``. The last is the classical
            KS p-value of a complete sample, as papers print it; it ignores the fitting, and is far too
            large. Its ``attrs`` hold ``warnings``, ``draws`` and ``failed``.
        """
        return gof_table(self.batch, self.model.samples, draws, rng, progress)

    def _regular(self, name: str) -> LikelihoodModelResults:
        """Plain statsmodels results, for the tests that rest on a regular interior maximum."""
        if self.model.structure.thresholds:
            refuse(name, NOT_REGULAR)
        if self.at_boundary or not np.isfinite(self.normalized_cov_params.to_numpy()).all():
            refuse(name, "the maximum is on a boundary, or beyond floating point")
        plain = LikelihoodModelResults(
            self.model, self.params.to_numpy(), self.normalized_cov_params.to_numpy()
        )
        plain.df_resid = self.df_resid
        return plain

    def t_test(self, r_matrix: Any, cov_p: Any = None, use_t: bool | None = None) -> Any:
        """Wald z-tests of linear restrictions, such as ``"strength.shape = stress.shape"``."""
        return self._regular("t_test").t_test(r_matrix, cov_p=cov_p, use_t=use_t)

    def wald_test(self, r_matrix: Any, *args: Any, **kwargs: Any) -> Any:
        """A joint Wald test of linear restrictions."""
        return self._regular("wald_test").wald_test(r_matrix, *args, **{"scalar": True, **kwargs})

    def f_test(self, r_matrix: Any, *args: Any, **kwargs: Any) -> Any:
        """`wald_test` in its F form."""
        return self._regular("f_test").f_test(r_matrix, *args, **kwargs)

    @property
    def score_obsv(self) -> Array:
        """The gradient of each unit's term at the estimates."""
        return self.model.score_obs(self._regular("The score of each unit").params)

    @property
    def hessv(self) -> Array:
        """The Hessian at the estimates."""
        return self.model.hessian(self._regular("The Hessian").params)

    @property
    def tvalues(self) -> NoReturn:
        """Not available."""
        raise _MeaninglessError(
            "tvalues and pvalues are not available: a test that a scale or shape is zero means nothing. "
            "Use conf_int(), or t_test() with a restriction of your own."
        )

    pvalues = tvalues

    def predict(self, *args: Any, **kwargs: Any) -> NoReturn:
        """Not available."""
        refuse("Prediction", f"{NO_COVARIATES}; use .distributions for cdf, sf and ppf")

    get_prediction = predict

    def wald_test_terms(self, *args: Any, **kwargs: Any) -> NoReturn:
        """Not available."""
        refuse("A test of terms", f"{NO_COVARIATES}; use wald_test or t_test")

    t_test_pairwise = wald_test_terms

    def get_nlfun(self, fun: Any) -> NoReturn:
        """Not available."""
        refuse("get_nlfun", "use cov_params() for the delta method, or bootstrap()")

    def initialize(self, *args: Any, **kwargs: Any) -> NoReturn:
        """Not available."""
        refuse("initialize", "results cannot be changed; fit the model again")

    def remove_data(self) -> NoReturn:
        """Not available."""
        refuse("remove_data", "intervals and fit tests need the data")

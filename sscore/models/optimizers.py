"""Running statsmodels' general optimizers, in coordinates where they work."""

from typing import Any

import numpy as np
from statsmodels.base.model import GenericLikelihoodModel

from sscore.common.errors import DataError, NotApplicableError
from sscore.engine.likelihood import Likelihood
from sscore.engine.starts import starting_points
from sscore.intervals.base import NOT_REGULAR, UNBOUNDED
from sscore.numerics import Array, quiet

_OPTIMIZERS = ("nm", "bfgs", "lbfgs", "powell", "cg", "ncg", "basinhopping", "minimize")
# What statsmodels' fit and those optimizers take. It would pass over any other name in silence.
_OPTIONS = frozenset(
    {"maxiter", "full_output", "disp", "callback", "retall", "skip_hessian", "warn_convergence", "use_t"}
    | {"tol", "xtol", "ftol", "gtol", "pgtol", "avextol", "maxfun", "norm", "epsilon", "m", "factr"}
    | {"start_direc", "niter", "niter_success", "T", "stepsize", "interval", "minimizer", "seed"}
    | {"min_method"}
)


def check_options(options: dict[str, Any]) -> None:
    """Refuse what is no optimizer's option, such as a setting of the model."""
    if unknown := sorted(set(options) - _OPTIONS):
        raise DataError(
            f"fit has no option {unknown[0]!r}. The family, and shared or fixed parameters, go to the model; "
            "levels and interval methods go to the results."
        )


@quiet
def run_optimizer(
    likelihood: Likelihood, start: Array | None, method: str, options: dict[str, Any]
) -> tuple[Array, dict[str, Any]]:
    """Return where the optimizer ended, ``(p, 1)``, and its own record of the search."""
    if method not in _OPTIMIZERS:
        raise DataError(f"There is no method {method!r}. The methods are: newton, {', '.join(_OPTIMIZERS)}.")
    if likelihood.structure.thresholds or likelihood.structure.shifts:
        reason = UNBOUNDED if likelihood.structure.shifts else NOT_REGULAR
        raise NotApplicableError(f"The optimizer {method!r} does not apply: {reason}.", ["newton"])
    if start is None:
        start = max(
            starting_points(likelihood, {}),
            key=lambda one: np.nan_to_num(likelihood.value(one)[0], nan=-np.inf),
        )
    origin: Array = start
    _, _, hessian = likelihood.derivatives(origin)
    if not len(origin) or not np.isfinite(hessian).all():
        return origin, {}
    # Along the eigenvectors of the scaled Hessian, one unit is one standard error whatever the data's unit.
    scales = 1 / np.sqrt(np.abs(np.diag(hessian[..., 0])) + 1e-300)
    curvatures, axes = np.linalg.eigh(hessian[..., 0] * scales * scales[:, None])
    basis = scales[:, None] * axes / np.sqrt(np.maximum(np.abs(curvatures), 1e-8))
    # Nelder-Mead sizes its first simplex by the starting values, so they must not be zero.
    first = np.full(len(origin), 10.0)

    def point(coordinates: Array) -> Array:
        return origin + basis @ (coordinates - first)[:, None]

    whitened = GenericLikelihoodModel(
        np.zeros(1),
        loglike=lambda at: float(np.nan_to_num(likelihood.value(point(at))[0], nan=-1e300, neginf=-1e300)),
        score=lambda at: basis.T @ likelihood.derivatives(point(at))[1][:, 0],
        hessian=lambda at: basis.T @ likelihood.derivatives(point(at))[2][..., 0] @ basis,
    )
    settings = {"maxiter": 5000, "disp": False, **options, "skip_hessian": True, "warn_convergence": False}
    if callback := settings.get("callback"):
        settings["callback"] = lambda at: callback(likelihood.structure.natural(point(at))[:, 0])
    # The generic fit only adds a results wrapper, which cannot cope with a model that has no exog.
    search = super(GenericLikelihoodModel, whitened).fit(first, method=method, **settings)
    record = {key: value for key, value in search.mle_retvals.items() if np.isscalar(value)}
    return point(search.params), record | {"optimizer_llf": whitened.loglike(search.params)}

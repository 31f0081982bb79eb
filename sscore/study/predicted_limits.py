"""The limits of many simulated tests from those of a few.

In a regular model whose failures are fixed, a limit is all but a function of the estimate and its standard
error, which cost a small part of what the limit does.
"""

from collections.abc import Callable

import numpy as np

from sscore.engine.batch import Batch
from sscore.engine.fit import Status
from sscore.estimands import RELIABILITY
from sscore.numerics import Array, quiet

_ANCHORS = 48
# A prediction may miss by this share of the limit's own spread. That adds at most 5% to the Monte Carlo
# error of a mean of 2,000.
_MOST_SCATTER = 0.05
# So many residual standard deviations from the target, a prediction is on the same side as the limit.
_DOUBT = 5.0


@quiet
def predicted_limits(batch: Batch, compute: Callable[[Array], Array], target: float | None) -> Array:
    """Limits of R as log odds ``(Q, B)``, of which ``compute`` gives those of some members.

    A few are computed and the rest regressed on them. So are all that are irregular, all whose first limit
    may be on either side of the ``target``, and every one if the regression is not close.
    """
    if batch.size < 2 * _ANCHORS:
        return compute(np.arange(batch.size))
    estimate, error = RELIABILITY.estimate(batch), RELIABILITY.working_error(batch, batch.fit.theta)
    regular = np.flatnonzero((batch.fit.status == Status.CONVERGED) & np.isfinite(estimate + error))
    if len(regular) < 2 * _ANCHORS:
        return compute(np.arange(batch.size))
    # Evenly by rank and with both extremes, so that no estimate is outside the anchors'.
    ranks = np.linspace(0, len(regular) - 1, _ANCHORS).round().astype(int)
    anchors = regular[np.argsort(estimate[regular])][ranks]
    x, y = estimate - estimate[regular].mean(), error / error[regular].mean() - 1
    terms = np.array([np.ones(batch.size), x, y, x * x, x * y, x**3])

    known = compute(anchors)
    limits, wanted = np.full((len(known), batch.size), np.nan), np.ones(batch.size, dtype=bool)
    if np.isfinite(known).all():
        weights = np.linalg.lstsq(terms[:, anchors].T, known.T, rcond=1e-6)[0].T
        limits = weights @ terms
        scatter = (limits[:, anchors] - known).std(axis=1, ddof=len(terms))
        if (scatter <= _MOST_SCATTER * known.std(axis=1)).all():
            wanted[regular] = target is not None and np.abs(limits[0, regular] - target) < _DOUBT * scatter[0]
    limits[:, anchors], wanted[anchors] = known, False
    if wanted.any():
        limits[:, wanted] = compute(np.flatnonzero(wanted))
    return limits

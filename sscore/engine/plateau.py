"""Telling a plateau from a maximum, for families whose limits nobody has worked out."""

import numpy as np

from sscore.engine.likelihood import Likelihood
from sscore.engine.starts import starting_points
from sscore.numerics import Array
from sscore.numerics.linalg import inverse_positive
from sscore.numerics.newton import Ending, Search

# A logarithm whose standard error is this many times its size is not held by the data at all.
_LOOSE = 300.0
# A parameter that moves by less than this share of the fastest one is settling, not drifting.
_SETTLING = 0.02


def mark_plateaus(likelihood: Likelihood, search: Search) -> Search:
    """Mark each search that ended on a flat ridge as drifting, with its step outward along the ridge.

    Where a ridge is flat to rounding, the last Newton step is noise, and may even look like convergence.
    """
    logarithmic = likelihood.structure.logarithmic
    covariance = inverse_positive(-search.hessian) * np.outer(logarithmic, logarithmic)[:, :, None]
    loose = (np.einsum("iib->ib", covariance) > (_LOOSE * (1 + np.abs(search.point))) ** 2).any(axis=0)
    flat = (search.ending == Ending.DRIFTING) | (loose & (search.ending == Ending.MAXIMUM))
    members = np.flatnonzero(flat & np.isfinite(covariance).all(axis=(0, 1)) & logarithmic.any())
    if not len(members):
        return search
    ridge: Array = np.linalg.eigh(np.moveaxis(covariance[:, :, members], -1, 0))[1][:, :, -1].T
    ridge[np.abs(ridge) < _SETTLING * np.abs(ridge).max(axis=0)] = 0.0
    travelled = search.point[:, members] - starting_points(likelihood.take(members), {})[0]
    travel, ending = search.travel.copy(), search.ending.copy()
    travel[:, members] = np.where((ridge * travelled).sum(axis=0) < 0, -ridge, ridge)
    ending[members] = Ending.DRIFTING
    return search._replace(travel=travel, ending=ending)

"""Estimators and intervals, on batches. Each interval method is one file, listed here by name."""

from sscore.censoring import Design
from sscore.common.errors import DataError, require_applicable
from sscore.engine.batch import Batch
from sscore.engine.structure import Structure
from sscore.estimands import RELIABILITY, Estimand
from sscore.intervals.auto import COUNTING, Auto
from sscore.intervals.base import NO_LAW, Method
from sscore.intervals.bootstrap import BootNormal, BootPercentile, BootT
from sscore.intervals.calibrated import Calibrated
from sscore.intervals.exact import Exact
from sscore.intervals.gpq import GPQ
from sscore.intervals.half_failure import HalfFailure
from sscore.intervals.logit import Logit
from sscore.intervals.over_thresholds import OverThresholds
from sscore.intervals.profile import ProfileLikelihood
from sscore.intervals.rstar import RStar
from sscore.intervals.wald import Wald
from sscore.intervals.weibayes import Weibayes

METHODS: dict[str, Method] = {
    method.name: method
    for method in (
        Auto(),
        Wald(),
        Logit(),
        Exact(),
        GPQ(),
        ProfileLikelihood(),
        RStar(),
        HalfFailure(),
        OverThresholds(),
        Weibayes(),
        COUNTING,
        Calibrated(),
        BootNormal(),
        BootPercentile(),
        BootT(),
    )
}


def obstacles(
    structure: Structure, design: Design, batch: Batch | None = None, estimand: Estimand = RELIABILITY
) -> dict[str, str | None]:
    """For each method, why it does not apply, or None. ``batch`` is the one fitted data set, if any."""
    if not structure.count:
        return dict.fromkeys(
            METHODS, f"every parameter is fixed, so {estimand.name} is known and has no interval"
        )
    return {
        name: method.obstacle(structure, design, estimand)
        or (_data_obstacle(method, batch) if batch else None)
        for name, method in METHODS.items()
    }


def _data_obstacle(method: Method, batch: Batch) -> str | None:
    if method.needs_fit and batch.lacks_maximum[0]:
        return NO_LAW
    return method.data_obstacle(batch)


def get_method(
    name: str,
    structure: Structure,
    design: Design,
    batch: Batch | None = None,
    estimand: Estimand = RELIABILITY,
) -> Method:
    """Return the method of this name, or say why it does not apply and which do."""
    if not isinstance(name, str) or name not in METHODS:
        raise DataError(f"There is no interval method {name!r}. The methods are: {', '.join(METHODS)}.")
    require_applicable(f"The interval {name!r}", name, obstacles(structure, design, batch, estimand))
    return METHODS[name]

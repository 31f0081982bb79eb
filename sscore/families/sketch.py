"""A quick smooth picture of a sample, from which positive families take their starting points."""

from typing import NamedTuple

import numpy as np

from sscore.families.standard import SmallestExtreme
from sscore.numerics import Array
from sscore.numerics.rows import Points, Rows


class Sketch(NamedTuple):
    """A Weibull fit. Within the range of the failures it is close to any family that fits."""

    log_scale: Array
    spread: Array
    #: The fitted probability below the last failure.
    reach: Array

    def anchor(self, share: float) -> tuple[Array, Array]:
        """Return log x and the log cumulative hazard, at this share of the way through the failures."""
        log_hazard = np.log(-np.log1p(-share * self.reach))
        return self.log_scale + self.spread * log_hazard, log_hazard


def sketch(rows: Rows) -> Sketch:
    """Sketch data given as log x."""
    last = rows.failed.largest()
    if np.isneginf(rows.failed.values).any():
        rows = Rows(Points(np.maximum(rows.failed.values, last - 5), rows.failed.counts), rows.withdrawn)
    law = SmallestExtreme()
    spread = law.guess_spread(rows)
    log_scale = law.guess_location(rows, spread)
    return Sketch(log_scale, spread, np.maximum(-np.expm1(-np.exp((last - log_scale) / spread)), 1e-12))

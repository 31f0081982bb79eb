"""Loss functions, written ``squared``, ``stein`` or ``linex:C``."""

import math
from typing import NamedTuple

import numpy as np

from sscore.common.errors import DataError
from sscore.numerics import Array, quiet


class Loss(NamedTuple):
    """A loss, with the constant c of LINEX."""

    kind: str
    c: float = 1.0

    @classmethod
    def parse(cls, text: str) -> "Loss":
        """Read a loss as a study file writes it."""
        kind, _, constant = (part.strip() for part in text.partition(":"))
        if kind in ("squared", "stein") and not constant:
            return cls(kind)
        try:
            c = float(constant)
        except ValueError:
            c = 0.0
        if kind != "linex" or not c or not math.isfinite(c):
            raise DataError(
                f"there is no loss {text!r}. The losses are 'squared', 'stein' and 'linex:C', "
                "where C is a number other than 0."
            )
        return cls(kind, c)

    def __str__(self) -> str:
        return f"linex:{self.c:.12g}" if self.kind == "linex" else self.kind

    def applies(self, truth: float) -> bool:
        """Stein's loss compares by ratio, so it needs a positive quantity."""
        return self.kind != "stein" or truth > 0

    @quiet
    def of(self, error: Array, truth: float) -> Array:
        """With d = estimate − truth: d², e^(cd) − cd − 1, or d/truth − log(1 + d/truth)."""
        if self.kind == "squared":
            return error**2
        if self.kind == "linex":
            return np.expm1(self.c * error) - self.c * error
        return error / truth - np.log1p(np.maximum(error / truth, -1.0))

"""A test of units that were screened first, such as parts that had all passed a proof load."""

from sscore.censoring.deferred import Generator, Rows, np
from sscore.censoring.inspected import describe_truncation
from sscore.censoring.scheme import Quantile, Scheme, within


class Screened(Scheme):
    """Another scheme, on units that could be seen only between ``below`` and ``above``."""

    kind, truncates, may_stop_at_failure = "truncated", True, False

    def __init__(self, scheme: Scheme, below: float, above: float) -> None:
        self.scheme, self.below, self.above = scheme, below, above
        self.n, self.assumption = scheme.n, scheme.assumption

    @property
    def values(self) -> dict[str, object]:
        return {"scheme": self.scheme, "below": self.below, "above": self.above}

    def describe(self) -> str:
        return self.scheme.describe() + describe_truncation(np.array([self.below]), np.array([self.above]))

    @property
    def width(self) -> int:
        return self.scheme.width

    def simulate(self, quantile: Quantile, size: int, rng: Generator) -> Rows:
        law = within(quantile, np.array([[self.below]]), np.array([[self.above]]))
        return self.scheme.simulate(law, size, rng).truncated(self.below, self.above)

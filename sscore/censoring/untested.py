"""The place of a sample that was never taken, because its law is known."""

from sscore.censoring.deferred import Array, Generator, Rows, np
from sscore.censoring.scheme import Quantile, Record, Scheme


class Untested(Scheme):
    """No units: a known stress adds nothing to the likelihood, and nothing is simulated for it."""

    kind, template = "known", "known, not sampled"
    fixed_failures = True
    n = 0

    def simulate(self, quantile: Quantile, size: int, rng: Generator) -> Rows:
        return Rows.empty()

    def record(self, failures: Array) -> Record:
        return Record(np.empty(0), np.empty(0, dtype=np.int64), np.empty(0, dtype=np.int64))

"""Pass or fail: each unit is taken to one set load, and all that is seen is whether it broke."""

from sscore.censoring.deferred import Array, Generator, Rows, np
from sscore.censoring.records import Records
from sscore.censoring.scheme import Quantile, Scheme, log_hazard_at
from sscore.censoring.settings import LOADS, UNITS
from sscore.censoring.steps import counts_at
from sscore.common.errors import DataError


class PassFail(Scheme):
    """The n units are spread evenly over the loads. Any left over go to the highest."""

    kind, title, template = "pass_fail", "Pass or fail at set loads", "pass/fail at {loads}"
    about = "Each unit was taken to one load, and either broke or held."
    columns, lists_units, may_stop_at_failure = ("count", "failed"), True, False
    n: int = UNITS
    loads: tuple[float, ...] = LOADS

    def derive(self) -> None:
        each, extra = divmod(self.n, len(self.loads))
        self.tested = tuple(each + (place >= len(self.loads) - extra) for place in range(len(self.loads)))

    @property
    def width(self) -> int:
        return 2 * len(self.loads)

    def simulate(self, quantile: Quantile, size: int, rng: Generator) -> Rows:
        return pass_or_fail(np.array(self.loads), np.array(self.tested), quantile, size, rng)

    def record(self, failures: Array) -> Records:
        return pass_fail_records(np.array(self.loads), np.array(self.tested), counts_at(self.loads, failures))

    def observe(self, lifetimes: Array, rng: Generator) -> Array:
        loads = np.repeat(self.loads, self.tested)
        return loads[rng.permutation(lifetimes) <= loads]


def pass_fail_records(loads: Array, tested: Array, failed: Array) -> Records:
    """Units that broke are left-censored at their load, and the others right-censored."""
    if (failed > tested).any():
        row = int(np.argmax(failed > tested))
        raise DataError(
            f"record {row + 1}: {failed[row]} units failed at {loads[row]:g}, but only {tested[row]} were "
            "tested."
        )
    endless = np.full(len(loads), np.inf)
    return Records.checked(
        np.append(-endless, loads), np.append(loads, endless), np.append(failed, tested - failed)
    )


def pass_or_fail(loads: Array, tested: Array, quantile: Quantile, size: int, rng: Generator) -> Rows:
    """Simulate how many break of those ``tested`` at each load."""
    loads, tested = loads[:, None], tested[:, None]
    failed = rng.binomial(tested, -np.expm1(-np.exp(log_hazard_at(quantile, loads))), (len(loads), size))
    loads, endless = np.broadcast_to(loads, failed.shape), np.full(failed.shape, np.inf)
    return Rows.of(
        np.vstack([-endless, loads]), np.vstack([loads, endless]), np.vstack([failed, tested - failed]) * 1.0
    )

"""Progressive first-failure censoring: units are tested in groups, each until its first failure."""

from sscore.censoring.checks import LARGEST_COUNT
from sscore.censoring.progressive import WithRemovals
from sscore.censoring.settings import GROUP_SIZE
from sscore.common.errors import DataError
from sscore.text.removals import abridge_removals


class FirstFailure(WithRemovals):
    """At failure i, the rest of its group and ``removals[i]`` other groups are withdrawn.

    With k units a group, that is a progressive test that withdraws k·(Rᵢ + 1) − 1 units, so its
    exact methods hold. ``n`` counts units, and the fitted law is that of one unit.
    """

    kind, title = "first_failure", "Progressive first-failure"
    about = "Groups ran to their first failure. Removals count groups."
    counted = "groups"
    group_size: int = GROUP_SIZE

    def derive(self) -> None:
        super().derive()
        if self.n > LARGEST_COUNT:
            raise DataError(f"the groups add up to more than {LARGEST_COUNT:,} units.")

    def describe(self) -> str:
        groups = f"{self.n // self.group_size} groups of {self.group_size}"
        return f"progressive first-failure ({groups}; {abridge_removals(self.removals)})"

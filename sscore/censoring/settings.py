"""The settings of schemes: how each is checked, written and asked for."""

from dataclasses import dataclass
from typing import Any, ClassVar, Literal

from sscore.censoring.checks import as_count, as_limit, parse_removals
from sscore.common.errors import DataError
from sscore.text.removals import abridge_removals, format_removals


@dataclass(frozen=True)
class Setting:
    """One setting. Schemes that use the same name share a field in the window, and so a label."""

    #: A whole number, any number, or a list, whose text `check` reads itself.
    type: ClassVar[Literal["count", "number", "list"]] = "number"

    name: str
    label: str
    help: str
    #: Where a study leaves the size open, this is the size (``n``), a share of it (``60%``), or removals
    #: that withdraw a share (``first=40%``).
    scales: Literal["units", "failures", "removals", ""] = ""
    #: What a refusal calls it, if not by its name.
    noun: str = ""

    def check(self, value: Any) -> Any:
        """Return the value as a scheme keeps it, or raise `DataError`."""
        return as_limit(value, self.noun or self.name)

    def write(self, value: Any) -> str:
        """The value in a scheme's text, to the last digit."""
        return repr(value).removesuffix(".0")

    def abridge(self, value: Any) -> str:
        """The value in a line of a summary."""
        return f"{value:.10g}" if isinstance(value, float) else self.write(value)


class Count(Setting):
    """A whole number from 1 up."""

    type = "count"

    def check(self, value: Any) -> int:
        return as_count(value, self.noun or self.name, 1)


class Removals(Setting):
    """The number withdrawn at each failure."""

    type = "list"

    def check(self, value: Any) -> tuple[int, ...]:
        return parse_removals(value)

    def write(self, value: Any) -> str:
        return format_removals(value)

    def abridge(self, value: Any) -> str:
        return abridge_removals(value)


class Loads(Setting):
    """Values in rising order."""

    type = "list"

    def check(self, value: Any) -> tuple[float, ...]:
        try:
            given = [float(part) for part in value.split(",")] if isinstance(value, str) else list(value)
        except (TypeError, ValueError):
            raise DataError(
                f"the {self.name} must be numbers with commas between them, not {value!r}."
            ) from None
        loads = tuple(as_limit(load, f"each of the {self.name}") for load in given)
        if not loads or list(loads) != sorted(set(loads)):
            raise DataError(f"the {self.name} must be in rising order, each once.")
        return loads

    def write(self, value: Any) -> str:
        return ",".join(map(super().write, value))

    def abridge(self, value: Any) -> str:
        return ", ".join(f"{load:.10g}" for load in value)


# These are typed Any, so that a scheme can declare ``n: int = UNITS``, as a dataclass does a field.
UNITS: Any = Count(
    "n", "Units on test", "All units that started the test, whether they failed or not.", "units"
)
FAILURES: Any = Count(
    "failures",
    "Failures",
    "The number of failures at which the test stops.",
    "failures",
    "the number of failures",
)
PLANNED_FAILURES: Any = Count(
    "r", "Planned failures", "The number of failures, r, in the rule for stopping.", "failures"
)
LIMIT: Any = Setting(
    "limit", "Limit", "The load or time in the rule for stopping, in the unit of the data.", noun="the limit"
)
FEWEST_FAILURES: Any = Count(
    "k", "Fewest failures", "The number of failures, k, before which the test never stops.", "failures"
)
LAST_LIMIT: Any = Setting(
    "last_limit", "Last limit", "The load or time past which the test never runs.", noun="the last limit"
)
LOADS: Any = Loads("loads", "Loads", "The set loads or times in rising order, such as 400,450,500.")
GROUP_SIZE: Any = Count(
    "group_size", "Units a group", "The number of units that are tested together.", noun="the group size"
)
REMOVALS: Any = Removals(
    "removals",
    "Removals",
    "How many are withdrawn at each failure, in order. 10,0*19 is a 10 and 19 zeros.",
    "removals",
)


def units_of(sample: str) -> Any:
    """The setting for one sample's units on a joint test."""
    meaning = f"Units of the {sample} sample that started the test."
    return Count(f"n_{sample}", f"{sample.capitalize()} units", meaning, "units")

"""The censoring schemes that the editors offer. To add one, add a line to `KINDS`."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from sscore.common.errors import DataError, located
from sscore.text.removals import expand_removals
from ssgui.document.numbers import read_value, whole

#: The caption of each setting, and what it means. The names are those of `sscore.reading.scheme_text.FORMS`.
SETTINGS = {
    "n": ("Units on test", "All units that started the test, whether they failed or not."),
    "n_strength": ("Strength units", "Units of the strength sample that started the test."),
    "n_stress": ("Stress units", "Units of the stress sample that started the test."),
    "failures": ("Failures", "The number of failures at which the test stops."),
    "r": ("Planned failures", "The number of failures, r, in the rule for stopping."),
    "limit": ("Limit", "The load or time in the rule for stopping, in the unit of the data."),
    "group_size": ("Units a group", "The number of units that are tested together."),
    "removals": (
        "Removals",
        "How many are withdrawn at each failure, in order. 10,0*19 is a 10 and 19 zeros.",
    ),
}


class Kind(NamedTuple):
    """One kind of scheme."""

    title: str
    about: str
    #: In the order of the scheme's text.
    settings: tuple[str, ...]
    #: The settings that need not be asked for beside data, which show them.
    implied: tuple[str, ...] = ()
    #: The grid's columns besides the value.
    columns: tuple[str, ...] = ()
    #: It is one test of both samples.
    joint: bool = False
    #: What the removals count.
    counted: str = "units"


KINDS = {
    "complete": Kind("Complete", "Every unit was tested to failure.", ("n",), ("n",)),
    "type1": Kind("Type-I", "The test stopped at a set load or time.", ("n", "limit")),
    "type2": Kind(
        "Type-II", "The test stopped at a set number of failures.", ("n", "failures"), ("failures",)
    ),
    "progressive": Kind(
        "Progressive Type-II", "Survivors were withdrawn at failures.", ("removals",), columns=("removed",)
    ),
    "right": Kind(
        "Any right censoring", "Tick each unit that had not failed.", (), columns=("censored", "count")
    ),
    "hybrid1": Kind(
        "Type-I hybrid",
        "Stopped at the planned failure or the limit, whichever came first.",
        ("n", "r", "limit"),
    ),
    "hybrid2": Kind(
        "Type-II hybrid",
        "Stopped at the planned failure or the limit, whichever came last.",
        ("n", "r", "limit"),
    ),
    "progressive_hybrid": Kind(
        "Progressive hybrid", "A progressive plan, cut short at a limit.", ("removals", "limit")
    ),
    "adaptive": Kind(
        "Adaptive progressive",
        "Past the limit, withdrawals waited for the last failure.",
        ("removals", "limit"),
    ),
    "first_failure": Kind(
        "Progressive first-failure",
        "Groups ran to their first failure. Removals count groups.",
        ("removals", "group_size"),
        counted="groups",
    ),
    "joint": Kind(
        "Joint Type-II",
        "Both samples ran on one test, which stopped at a set number of their pooled failures.",
        ("n_strength", "n_stress", "failures"),
        ("failures",),
        joint=True,
    ),
    "joint_progressive": Kind(
        "Joint progressive",
        "Both samples ran on one test, and survivors of either were withdrawn at failures.",
        ("n_strength", "n_stress", "removals"),
        ("n_strength", "n_stress", "removals"),
        ("removed", "other"),
        joint=True,
    ),
}

#: Where each preset puts the removals.
PRESETS = {
    "first": "All at the first failure",
    "last": "All at the last failure",
    "middle": "All at the middle failure",
    "even": "Spread evenly",
}


def preset_removals(preset: str, n: int, failures: int) -> list[int]:
    """The removals of one of `PRESETS`, for ``n`` units of which ``failures`` fail."""
    spare = n - failures
    if preset == "even":
        return [spare * (at + 1) // failures - spare * at // failures for at in range(failures)]
    removals = [0] * failures
    removals[{"first": 0, "last": -1, "middle": (failures - 1) // 2}[preset]] = spare
    return removals


@dataclass(frozen=True)
class SchemeDraft:
    """A scheme as typed. Settings that its kind has no use for are kept, for a change of mind."""

    kind: str = "complete"
    settings: Mapping[str, str] = field(default_factory=dict)

    @classmethod
    def parse(cls, text: str) -> SchemeDraft:
        """The inverse of `text`, for what `sscore.reading.format_scheme` writes."""
        kind, *values = text.split(":")
        return cls(kind, dict(zip(KINDS[kind].settings, values, strict=False)))

    def get(self, name: str) -> str:
        """The text of a setting."""
        return self.settings.get(name, "")

    def setting(self, **changes: str) -> SchemeDraft:
        """The scheme with these settings changed."""
        return SchemeDraft(
            self.kind, {name: text for name, text in {**self.settings, **changes}.items() if text}
        )

    def removals(self) -> list[int] | None:
        """The numbers that the removals stand for; None if they cannot be read."""
        try:
            return expand_removals(self.get("removals"))
        except DataError:
            return None

    def units(self) -> int | None:
        """The units on test (or the groups), if they have been typed."""
        names = ("n_strength", "n_stress") if KINDS[self.kind].joint else ("n",)
        counts = [count for name in names if (count := whole(self.get(name))) is not None]
        return sum(counts) if len(counts) == len(names) else None

    def balance(self) -> tuple[str, bool]:
        """Say whether n = m + ΣR."""
        try:
            removals = expand_removals(self.get("removals"))
        except DataError as error:
            return str(error).replace("term", "Term", 1), False
        if not removals:
            return "Type the removals, such as 10,0*19, or take a preset.", False
        total, typed = len(removals) + sum(removals), self.units()
        sum_text = f"m + ΣR = {len(removals):,} + {sum(removals):,} = {total:,}"
        if typed is None and self.get("n").strip() and not KINDS[self.kind].joint:
            return f"{sum_text}, but n is not a whole number.", False
        if typed not in (None, total):
            return f"{sum_text}, but n = {typed:,}.", False
        return f"n = {sum_text} {KINDS[self.kind].counted}", True

    def text(self, *, beside_data: bool = False) -> str:
        """The text that `sscore.reading.parse_scheme` reads. Raises `DataError` for what is missing."""
        kind = KINDS[self.kind]
        names = [name for name in kind.settings if not (beside_data and name in kind.implied)]
        texts = [self._checked(name) for name in names]
        if "removals" in names and not (balance := self.balance())[1]:
            raise DataError(f"the scheme does not add up. {balance[0]}")
        return ":".join([self.kind, *texts])

    def _checked(self, name: str) -> str:
        text, caption = self.get(name).strip(), f"“{SETTINGS[name][0]}”"
        if not text:
            raise DataError(f"fill in {caption} for the {KINDS[self.kind].title} scheme.")
        if name == "limit":
            with located(caption):
                value, censored = read_value(text)
            return text if censored else repr(value).removesuffix(".0")
        if name != "removals" and whole(text) is None:
            raise DataError(f"{caption} must be a whole number.")
        return text

"""A censoring scheme as typed. What there is to type follows from the library's `SCHEMES`."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Self

from sscore.censoring import SCHEMES
from sscore.censoring.rule import Rule
from sscore.censoring.settings import REMOVALS, Setting
from sscore.common.errors import DataError, located
from sscore.text.removals import expand_removals
from ssgui.document.numbers import read_value, whole

# These head the lists, as the commonest.
_COMMON = ("complete", "type1", "type2", "progressive", "right", "intervals", "pass_fail", "steps")
#: Where each preset puts the removals.
PRESETS = {
    "first": "All at the first failure",
    "last": "All at the last failure",
    "middle": "All at the middle failure",
    "even": "Spread evenly",
}


def offered(*, joint: bool = True, beside_data: bool = True) -> list[str]:
    """The kinds to choose from, those of both samples last. One with no settings needs data beside it."""
    rules = [SCHEMES[kind] for kind in dict.fromkeys((*_COMMON, *SCHEMES))]
    rules.sort(key=lambda rule: rule.joint)
    return [rule.kind for rule in rules if (joint or not rule.joint) and (beside_data or rule.settings)]


def all_settings() -> dict[str, Setting]:
    """The settings of every scheme by name, in the order in which an editor shows them."""
    settings = [setting for rule in SCHEMES.values() for setting in rule.settings.values()]
    settings.sort(key=lambda setting: ("units", "failures", "", "removals").index(setting.scales))
    return {setting.name: setting for setting in settings}


@dataclass(frozen=True)
class SchemeDraft:
    """A scheme as typed. Settings that its kind has no use for are kept, for a change of mind."""

    kind: str = "complete"
    settings: Mapping[str, str] = field(default_factory=dict)

    @classmethod
    def parse(cls, text: str) -> Self:
        """The inverse of `text`, for what `sscore.reading.format_scheme` writes."""
        kind, *values = text.split(":")
        return cls(kind, dict(zip(SCHEMES[kind].setting_names, values, strict=False)))

    @property
    def rule(self) -> type[Rule]:
        """What the library declares of this kind."""
        return SCHEMES[self.kind]

    @property
    def removals_in_rows(self) -> bool:
        """Whether the removals are also a column of the sample's grid, and kept in step with it."""
        return "removed" in self.rule.columns and not self.rule.joint

    def asked(self, *, beside_data: bool) -> list[Setting]:
        """The settings to type. Beside data, those that the grid shows are left out."""
        settings = list(self.rule.settings.values())
        if beside_data and self.rule.lists_units:
            return []
        return settings[:-1] if beside_data and self.rule.counts_failures else settings

    def get(self, name: str) -> str:
        """The text of a setting."""
        return self.settings.get(name, "")

    def setting(self, **changes: str) -> Self:
        """The scheme with these settings changed."""
        merged = {**self.settings, **changes}
        return replace(self, settings={name: text for name, text in merged.items() if text})

    def removals(self) -> list[int] | None:
        """The numbers that the removals stand for; None if they cannot be read."""
        try:
            return expand_removals(self.get("removals"))
        except DataError:
            return None

    def units(self) -> int | None:
        """The units on test (or the groups), if they have been typed."""
        names = ("n_strength", "n_stress") if self.rule.joint else ("n",)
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
        if typed is None and self.get("n").strip() and not self.rule.joint:
            return f"{sum_text}, but n is not a whole number.", False
        if typed not in (None, total):
            return f"{sum_text}, but n = {typed:,}.", False
        return f"n = {sum_text} {self.rule.counted}", True

    def text(self, *, beside_data: bool = False) -> str:
        """The text that `sscore.reading.parse_scheme` reads. Raises `DataError` for what is missing."""
        settings = self.asked(beside_data=beside_data)
        texts = [self._checked(setting) for setting in settings]
        if REMOVALS in settings and not (balance := self.balance())[1]:
            raise DataError(f"the scheme does not add up. {balance[0]}")
        return ":".join([self.kind, *texts])

    def _checked(self, setting: Setting) -> str:
        text, caption = self.get(setting.name).strip(), f"“{setting.label}”"
        if not text:
            raise DataError(f"fill in {caption} for the {self.rule.title} scheme.")
        if setting.type == "number":
            with located(caption):
                value, censored = read_value(text)
            return text if censored else setting.write(value)
        if setting.type == "count" and whole(text) is None:
            raise DataError(f"{caption} must be a whole number.")
        return text

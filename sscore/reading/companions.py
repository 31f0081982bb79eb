"""Finding the columns that go with a column of values: its status, counts and unit."""

from dataclasses import dataclass, field, replace

from sscore.common.errors import DataError
from sscore.common.findings import info
from sscore.reading.cells import as_text
from sscore.reading.choices import COLUMN_ROLES, TRUNCATIONS
from sscore.reading.column_kinds import counts_up, is_whole, may_say_all_held, says_censored
from sscore.reading.columns import Columns
from sscore.reading.messages import AmbiguityError, flag, quoted
from sscore.reading.names import ROLES, STATUS_JOBS, job, key, known_unit, split_unit
from sscore.reading.notes import assumed_counts

# Headings that often, but not always, mean the count of a row or its removals.
_MAYBE_COUNT = ("number", "units", "weight", "weights", "wt", "w")
_MAYBE_REMOVED = ("r", "ri", "r i", "rj", "r j")


@dataclass(frozen=True)
class Part:
    """A column of values, with the columns that say more of its rows."""

    value: int
    #: Several columns may say which units failed, if they agree.
    status: tuple[int, ...] = ()
    #: The column of each other role that has one, such as "count".
    companions: dict[str, int] = field(default_factory=dict)
    unit: int | None = None
    #: What the codes of the status mean, if they are a program's own.
    coding: dict[str, int] = field(default_factory=dict)

    @property
    def counts(self) -> list[int]:
        """The columns that hold numbers of units."""
        roles = ("removed", "count", "tested", "failed", "passed")
        return [self.companions[role] for role in roles if role in self.companions]

    @property
    def measures(self) -> list[int]:
        """The columns that are in the unit of the values."""
        return [
            self.value,
            *(self.companions[role] for role in ("lower", *TRUNCATIONS) if role in self.companions),
        ]


def find_parts(columns: Columns, *values: int) -> tuple[Part, ...]:
    """Take the companions of the one column of values, or of the strength's and the stress's."""
    if len(values) == 1:
        parts = [_part(columns, values[0], "")]
    else:
        # Headings go with the role in their own column's heading, even if the user swaps the samples.
        swapped = any(columns.jobs[at] == role for at, role in zip(values, ROLES[::-1], strict=True))
        prefixes = dict(zip(values, ROLES[::-1] if swapped else ROLES, strict=True))
        _name_neighbours(columns, prefixes)
        parts = [_part(columns, value, prefix) for value, prefix in prefixes.items()]
        _refuse_shared(columns)
        if columns.tallies:
            raise DataError(f"a pass/fail table holds one sample. Choose its loads with {flag('value')}.")
    if columns.choices.get("failed") is not None and not (
        columns.tallies or any(part.status for part in parts)
    ):
        raise DataError(f"{flag('failed')} needs a status column; name it with {flag('status')}.")
    units = [at for at in columns.free if _holds_units(columns, at)]
    return tuple(replace(part, unit=_take_unit(columns, units, part.value, values)) for part in parts)


def _companion_jobs() -> dict[str, tuple[str, ...]]:
    """Each role of a companion, with the jobs that its headings give."""
    return {name: (name,) for name, role in COLUMN_ROLES.items() if role.companion} | {"status": STATUS_JOBS}


def _part(columns: Columns, value: int, prefix: str) -> Part:
    table, choices = columns.table, columns.choices
    candidates = {role: _beside(columns, value, prefix, role) for role in _companion_jobs()}
    status = candidates.pop("status")
    if not status and not prefix and choices.get("status") is None:
        status = [at for at in columns.free if says_censored(table.columns[at])]
        if not status and len(set(columns.cells(value))) == 1:
            # At one load for all, "pass" is a proof test, and not a strength that met its specification.
            status = [at for at in columns.free if may_say_all_held(table.columns[at], table.names[at])]
        for title in table.titles(status):
            columns.notes += (info("status-assumed", f"Column {quoted(title)} was read as the status."),)
    companions = {
        role: column
        for role in candidates
        if (column := columns.take_only(candidates[role], role)) is not None
    }
    if choices.get("removed") is None and companions.get("removed") in columns.headed(
        "suspensions", companions.values()
    ):
        columns.notes += (assumed_counts(table.title(companions["removed"]), "removed"),)
    if value in columns.lower_ends:
        companions["lower"] = columns.lower_ends[value]
    companions |= columns.tallies
    if choices.get("count") is None and not columns.tallies:
        _question_count(columns, companions.get("count"), prefix)
    if "removed" not in companions and choices.get("removed") is None and not prefix:
        _question_removals(columns)
    return Part(value, tuple(map(columns.take, status)), companions, coding=columns.coding)


def _beside(columns: Columns, value: int, prefix: str, role: str) -> list[int]:
    """The candidates for one role. In a wide table they bear the name of the values, or the ``prefix``."""
    if not prefix and role in columns.chosen:
        return [columns.chosen[role]]
    if columns.choices.get(role) == "":
        return []
    own, jobs = key(split_unit(columns.table.names[value])[0]), _companion_jobs()[role]
    candidates = []
    for at in columns.free:
        name = key(columns.table.names[at])
        rest = job(name.removeprefix(own)) if own and name.startswith(f"{own} ") else ""
        stated = columns.jobs[at].removeprefix(f"{prefix} ") if columns.jobs[at].startswith(prefix) else ""
        if rest in jobs or stated in jobs:
            candidates.append(at)
    return candidates


def _question_count(columns: Columns, count: int | None, prefix: str) -> None:
    """Ask about a count that looks like something else, and about an "n" that may be a count."""
    table = columns.table

    def may_be_count(at: int) -> bool:
        name = key(table.names[at])
        named = name in ("n", "failures") or (
            name in _MAYBE_COUNT and list(map(as_text, columns.cells(at))).count("1") > 1
        )
        return named and is_whole(table.columns[at]) and not counts_up(table.columns[at], 3)

    if count is None:
        unclear = None if prefix else next(filter(may_be_count, columns.free), None)
    else:
        unclear = (
            count if counts_up(table.columns[count]) or "hz" in key(table.names[count]).split() else None
        )
    if unclear is not None:
        title = table.title(unclear)
        reason = f"is column {quoted(title)} the number of units that each row stands for?"
        raise AmbiguityError(reason, "count", (title, ""))


def _question_removals(columns: Columns) -> None:
    """Ask about a column R of whole numbers, which is how papers print a progressive scheme."""
    for at in columns.free:
        column, title = columns.table.columns[at], columns.table.title(at)
        if key(title) in _MAYBE_REMOVED and is_whole(column) and len(set(column.first())) > 1:
            reason = f"is column {quoted(title)} the number of units withdrawn at each failure?"
            raise AmbiguityError(reason, "removed", (title, ""))


def _name_neighbours(columns: Columns, prefixes: dict[int, str]) -> None:
    """In "strength, status, stress, status", each status belongs to the values on its left."""
    jobs, (left, right) = list(columns.jobs), sorted(prefixes)
    for name in set().union(*_companion_jobs().values()):
        pair = columns.named(name)
        if len(pair) == 2 and left < pair[0] < right < pair[1]:
            jobs[pair[0]], jobs[pair[1]] = f"{prefixes[left]} {name}", f"{prefixes[right]} {name}"
    columns.jobs = tuple(jobs)


def _refuse_shared(columns: Columns) -> None:
    for role, jobs in _companion_jobs().items():
        shared = [columns.chosen[role]] if role in columns.chosen else columns.named(*jobs)
        if role == "status":
            shared += [at for at in columns.free if says_censored(columns.table.columns[at])]
        if shared and columns.choices.get(role) != "":
            raise DataError(
                f"column {quoted(columns.table.title(shared[0]))} may belong to either sample. Name it "
                f"strength_{role} or stress_{role}, or give '' as {flag(role)} to ignore it."
            )


def _holds_units(columns: Columns, column: int) -> bool:
    named = columns.jobs[column].endswith("unit")
    if not named and columns.table.names[column]:
        return False
    known = [known_unit(as_text(cell)) for cell in columns.cells(column)]
    return any(known) and (named or all(known))


def _take_unit(columns: Columns, units: list[int], value: int, values: tuple[int, ...]) -> int | None:
    """The column of units that bears the name of these values, or else the nearest on their right."""
    named = [at for at in units if columns.jobs[at] == f"{columns.jobs[value]} unit"]
    bare = [at for at in units if columns.jobs[at] in ("", "unit")]
    # Where a unit comes before the first values, each belongs to the values on its right.
    leading = len(bare) == len(values) == 2 and bare[0] < min(values)
    beside = [at for at in bare[::-1] if at < value] * leading + [at for at in bare if at > value]
    return next(map(columns.take, named + beside + bare), None)

"""Which column does what: the long, wide and one-sample layouts."""

from dataclasses import asdict, dataclass, replace
from typing import NamedTuple, TypeAlias

from sscore.common.errors import DataError
from sscore.reading.cells import as_text, is_data
from sscore.reading.column_kinds import counts_up, is_whole, may_be_status, remarks_survival, says_censored
from sscore.reading.messages import AmbiguityError, doubt, flag, listed, quoted, rows_named
from sscore.reading.names import ROLES, STATUS_JOBS, job, key, known_unit, split_unit
from sscore.reading.table import Table

#: A column's heading or number. None leaves the choice to the reader, and "" says that there is none.
Choice: TypeAlias = str | int | None

# Headings that often, but not always, mean the count of a row or its removals.
_MAYBE_COUNT = ("number", "units", "weight", "weights", "wt", "w")
_MAYBE_REMOVED = ("r", "ri", "r i", "rj", "r j")
_CENSORING_STEMS = ("cens", "suspen", "remov", "withdr", "surviv", "runout", "durchläufer")


@dataclass(frozen=True)
class Choices:
    """What the user said about the columns and labels. See `read`."""

    value: Choice = None
    by: Choice = None
    status: Choice = None
    failed: Choice = None
    removed: Choice = None
    count: Choice = None
    strength: Choice = None
    stress: Choice = None


@dataclass(frozen=True)
class Part:
    """A column of values, with the columns that say how its units were censored."""

    value: int
    status: tuple[int, ...] = ()
    removed: int | None = None
    count: int | None = None
    unit: int | None = None

    @property
    def counts(self) -> list[int]:
        """The columns that hold numbers of units."""
        return [column for column in (self.removed, self.count) if column is not None]


class Layout(NamedTuple):
    """Two parts for a wide table; one, which ``by`` may split; or many, ``pooled`` as one sample."""

    parts: tuple[Part, ...]
    by: int | None = None
    pooled: bool = False
    notes: tuple[str, ...] = ()


def guess_columns(table: Table) -> dict[str, int]:
    """Return the column, numbered from 1, that `read` would take for each option; empty if it cannot tell."""
    try:
        layout = find_layout(table, Choices())
    except DataError:
        return {}
    if layout.pooled:
        return {}
    if len(layout.parts) == 2:
        return {role: part.value + 1 for role, part in zip(ROLES, layout.parts, strict=True)}
    (part,) = layout.parts
    found = {**asdict(part), "by": layout.by, "status": next(iter(part.status), None)}
    del found["unit"]
    return {option: column + 1 for option, column in found.items() if column is not None}


def find_layout(table: Table, choices: Choices) -> Layout:
    """Give each column its job, from the user's choices, the headings and at last the cells."""
    return _Finder(table, choices).layout()


class _Finder:
    """Hands out the columns of a table, each at most once."""

    def __init__(self, table: Table, choices: Choices) -> None:
        self.table, self.choices = table, choices
        self.jobs = [job(name) for name in table.names]
        self.notes: list[str] = []
        self.free = [
            at for at, column in enumerate(table.columns) if not column.missing.all() or self.jobs[at]
        ]
        self.chosen: dict[str, int] = {}
        self.pool_all = choices.value == "all" and not table.matches("all")
        for option in ("value", "by", "status", "removed", "count"):
            wanted = getattr(choices, option)
            if wanted not in (None, "") and not (option == "value" and self.pool_all):
                self._choose(option, wanted)
        if len(self.free) > 1 and self._is_row_names(self.free[0]):
            if not counts_up(table.columns[0], 1) and any(map(is_data, self._cells(0))):
                self.notes.append("Ignored column 1, which has no heading, as the names of the rows.")
            del self.free[0]

    def layout(self) -> Layout:
        if self.pool_all:
            return self._pooled()
        self._refuse_rows_as_samples()
        by = self._by()
        unchosen = not self.chosen and self.choices.strength is None and self.choices.stress is None
        if by is None and unchosen and self._is_block():
            return self._pooled()
        values = self._wide() if by is None and "value" not in self.chosen else None
        if values is None:
            parts: tuple[Part, ...] = (self._part(self._value(by is not None), ""),)
        else:
            self._assign_neighbours(values)
            parts = tuple(map(self._part, values, self._prefixes(values)))
            self._refuse_shared_censoring()
        if self.choices.failed is not None and not any(part.status for part in parts):
            raise DataError(f"{flag('failed')} needs a status column; name it with {flag('status')}.")
        parts = self._with_units(parts)
        self._note_ignored(parts, by)
        return Layout(parts, by, notes=tuple(self.notes))

    def _refuse_rows_as_samples(self) -> None:
        first = [job(as_text(cell)) for cell in self.table.columns[0].first(3)]
        if len(self.jobs) > 3 and not self.table.header_row and sorted(first) == sorted(ROLES):
            raise DataError(
                "each sample runs along a row. Put each in a column, or in a file of its own. A spreadsheet "
                "does that with Paste Special, Transpose."
            )

    def _prefixes(self, values: tuple[int, int]) -> tuple[str, ...]:
        """The role in the headings that go with each column: its own, even if the user swaps the samples."""
        swapped = any(self.jobs[at] == role for at, role in zip(values, ROLES[::-1], strict=True))
        return ROLES[::-1] if swapped else ROLES

    def _with_units(self, parts: tuple[Part, ...]) -> tuple[Part, ...]:
        """Give each part the column of units that bears its name, or else the nearest on its right."""
        units = [at for at in self.free if self._holds_units(at)]
        found = []
        for part in parts:
            named = [at for at in units if self.jobs[at] == f"{self.jobs[part.value]} unit"]
            bare = [at for at in units if self.jobs[at] in ("", "unit")]
            # Where a unit comes before the first values, each belongs to the values on its right.
            leading = len(bare) == len(parts) == 2 and bare[0] < min(one.value for one in parts)
            beside = [at for at in bare[::-1] if at < part.value] * leading
            beside += [at for at in bare if at > part.value]
            unit = next(iter(named + beside + bare), None)
            found.append(replace(part, unit=None if unit is None else self._take(unit)))
        return tuple(found)

    def _choose(self, option: str, wanted: str | int) -> int:
        column = self.table.find(wanted)
        if column in self.chosen.values():
            raise DataError(f"column {quoted(self.table.title(column))} is chosen for two different jobs.")
        self.chosen[option] = self._take(column)
        return column

    def _take(self, column: int) -> int:
        self.free = [at for at in self.free if at != column]
        return column

    def _cells(self, column: int) -> list[str | float]:
        return self.table.columns[column].first()

    def _named(self, *jobs: str) -> list[int]:
        return [at for at in self.free if self.jobs[at] in jobs]

    def _numeric(self) -> list[int]:
        """The free columns that may hold the values."""
        columns = [at for at in self.free if self.jobs[at] in ("", *ROLES) and not self._is_row_names(at)]
        return [
            at for at in columns if 2 * sum(map(is_data, self._cells(at))) >= max(len(self._cells(at)), 1)
        ]

    def _only(self, columns: list[int], option: str, what: str) -> int | None:
        if len(columns) > 1:
            raise AmbiguityError(f"several columns may hold {what}.", option, self.table.titles(columns))
        return self._take(columns[0]) if columns else None

    def _is_row_names(self, column: int) -> bool:
        """Whether this is the first column, and numbers the rows as R and pandas do."""
        if column > 0 or self.table.names[0] not in ("", "X", "#") or not any(self.table.names[1:]):
            return False
        return counts_up(self.table.columns[0]) if self.table.names[0] else True

    def _holds_units(self, column: int) -> bool:
        named = self.jobs[column].endswith("unit")
        if not named and self.table.names[column]:
            return False
        known = [known_unit(as_text(cell)) for cell in self._cells(column)]
        return any(known) and (named or all(known))

    def _by(self) -> int | None:
        if "by" in self.chosen or self.choices.by == "":
            return self.chosen.get("by")
        labels = [label for label in (self.choices.strength, self.choices.stress) if label is not None]
        wide = len(self._named(*ROLES)) > 1 and not self._named("value")
        if "value" not in self.chosen and (all(map(self.table.matches, labels)) if labels else wide):
            # Groups named 1 and 2 are not the numbers of columns.
            numbered = all(str(label).isdigit() for label in labels)
            if not (labels and numbered and any(self._holds(at, labels) for at in self._named("by"))):
                return None
        holding = [at for at in self.free if self._holds(at, labels or ROLES)]
        holding = [at for at in holding if self.jobs[at] == "by"] or holding
        # A "sample" that differs in every row numbers the specimens.
        named = [at for at in self._named("by") if len(set(self._cells(at))) < len(self._cells(at))]
        named = [at for at in named if not says_censored(self.table.columns[at])]
        return self._only(holding or named, "by", "the names of the samples")

    def _holds(self, column: int, labels: tuple[str, ...] | list[str | int]) -> bool:
        source = self.table.columns[column]
        if (source.codes is None and self.jobs[column] != "by") or self.jobs[column] in ("value", *ROLES):
            return False
        cells = source.distinct[0]
        wanted = {key(str(label)) for label in labels}
        return len(cells) <= 1000 and any(key(as_text(cell)) in wanted for cell in cells)

    def _wide(self) -> tuple[int, int] | None:
        """The columns of strength and stress, if the table has both."""
        wanted = {role: getattr(self.choices, role) for role in ROLES}
        found = {role: self._choose(role, name) for role, name in wanted.items() if name not in (None, "")}
        for role in ROLES:
            if wanted[role] is None:
                # "Tensile strength" and "applied stress" count, unless a column has the bare name.
                ending = [
                    at
                    for at in self._numeric()
                    if key(split_unit(self.table.names[at])[0]).endswith(f" {role}")
                ]
                columns = self._named(role) or ending
                if len(columns) > 1 and not self._named("value"):
                    self._only(columns, role, f"the {role}")
                if len(columns) == 1:
                    found[role] = columns[0]
        if len(found) == 1 and wanted[next(iter(found))] is not None and "" not in wanted.values():
            others = [at for at in self._numeric() if not counts_up(self.table.columns[at])]
            other = "stress" if "strength" in found else "strength"
            if (column := self._only(others, other, f"the {other}")) is not None:
                found[other] = column
        if len(found) == 1 and (wanted[next(iter(found))] is not None or not self._named("value")):
            (role, column), *_ = found.items()
            # Beside other numbers, a lone "stress" may be the level at which lifetimes were measured, and
            # a "strength" among spaces may be a word of a title.
            if wanted[role] is not None or (role == "strength" and self.table.delimiter != " "):
                self.chosen["value"] = self._take(column)
        if len(found) < 2:
            return None
        return self._take(found["strength"]), self._take(found["stress"])

    def _is_block(self) -> bool:
        """Whether the table is bare numbers, several to a line, under one title at most."""
        if len(self.free) < 2 or any(self.table.names[at] for at in self.free[1:]):
            return False
        columns = [self.table.columns[at] for at in self.free]
        if not all(any(map(is_data, column.first())) for column in columns):
            return False
        rows = len(self.table.row_numbers)
        whole = [is_whole(column) for column in columns]
        odd = any(counts_up(column, 3) or may_be_status(column) for column in columns)
        odd |= any(2 * column.missing.sum() > rows for column in columns)
        if (rows > 1 and len(columns) == 2) or (rows > 2 and odd) or (rows > 4 and any(whole) != all(whole)):
            raise AmbiguityError(
                f"the {len(columns)} columns of numbers have no headings, so they may be one sample ('all'), "
                "a sample beside something else, or a strength and a stress (give their numbers as "
                f"{flag('strength')} and --stress).",
                "value",
                ["all", *(str(at + 1) for at in self.free)],
            )
        return True

    def _pooled(self) -> Layout:
        notes = [f"The numbers of all {len(self.free)} columns were read as one sample."] * (
            len(self.free) > 1
        )
        return Layout(tuple(Part(at) for at in self.free), pooled=True, notes=tuple(notes))

    def _value(self, grouped: bool) -> int:
        if "value" in self.chosen:
            return self.chosen["value"]
        if (column := self._only(self._named("value"), "value", "the values")) is not None:
            return column
        if len(self.free) == 1 and self.jobs[self.free[0]] in ("", "by", *ROLES):
            return self._take(self.free[0])
        numeric = self._numeric()
        columns = [at for at in numeric if not counts_up(self.table.columns[at])] or numeric
        if (
            len(columns) == 2
            and not grouped
            and not any(may_be_status(self.table.columns[at]) for at in columns)
        ):
            raise AmbiguityError(
                f"which column is the strength? (For one sample, choose a column with {flag('value')}.)",
                "strength",
                self.table.titles(columns),
            )
        if len(columns) > 1:
            pooled = ["all"] * (not grouped and len(columns) == len(self.free))
            choices = [*self.table.titles(columns), *pooled]
            raise AmbiguityError("several columns may hold the values.", "value", choices)
        if not columns:
            titles = self.table.titles(range(len(self.jobs)))
            raise AmbiguityError("no column is named 'value', and none holds plain numbers.", "value", titles)
        return self._take(columns[0])

    def _part(self, value: int, role: str) -> Part:
        """Find the columns that go with a column of values. In a wide table they bear its name or role."""
        own = key(split_unit(self.table.names[value])[0])

        def beside(option: str, *jobs: str) -> list[int]:
            if not role and option in self.chosen:
                return [self.chosen[option]]
            if getattr(self.choices, option) == "":
                return []
            found = []
            for at in self.free:
                name = key(self.table.names[at])
                rest = job(name.removeprefix(own)) if own and name.startswith(f"{own} ") else ""
                stated = self.jobs[at].removeprefix(f"{role} ") if self.jobs[at].startswith(role) else ""
                if rest in jobs or stated in jobs:
                    found.append(at)
            return found

        status = beside("status", *STATUS_JOBS)
        if not status and not role and self.choices.status is None:
            status = [at for at in self.free if says_censored(self.table.columns[at])]
            self.notes += [f"Column {quoted(self.table.title(at))} was read as the status." for at in status]
        removed = self._only(beside("removed", "removed"), "removed", "the removals")
        count = self._only(beside("count", "count"), "count", "the counts")
        if "count" not in self.chosen and self.choices.count is None:
            self._question_count(count, role)
        if removed is None and self.choices.removed is None and not role:
            self._question_removals()
        return Part(value, tuple(self._take(at) for at in status), removed, count)

    def _question_count(self, count: int | None, role: str) -> None:
        """Ask about a count that looks like something else, and about an "n" that may be a count."""
        columns, names = self.table.columns, self.table.names
        if count is not None:
            doubtful = [count] * (counts_up(columns[count]) or "hz" in key(names[count]).split())
        else:
            doubtful = [
                at
                for at in self.free * (not role)
                if key(names[at]) in ("n", "failures")
                or (key(names[at]) in _MAYBE_COUNT and list(map(as_text, self._cells(at))).count("1") > 1)
            ]
            doubtful = [at for at in doubtful if is_whole(columns[at]) and not counts_up(columns[at], 3)]
        if doubtful:
            title = self.table.title(doubtful[0])
            reason = f"is column {quoted(title)} the number of units that each row stands for?"
            raise AmbiguityError(reason, "count", (title, ""))

    def _question_removals(self) -> None:
        """Ask about a column R of whole numbers, which is how papers print a progressive scheme."""
        for at in self.free:
            column, title = self.table.columns[at], self.table.title(at)
            if key(title) in _MAYBE_REMOVED and is_whole(column) and len(set(column.first())) > 1:
                reason = f"is column {quoted(title)} the number of units withdrawn at each failure?"
                raise AmbiguityError(reason, "removed", (title, ""))

    def _assign_neighbours(self, values: tuple[int, int]) -> None:
        """In "strength, status, stress, status", each status belongs to the values on its left."""
        for companion in (*STATUS_JOBS, "removed", "count"):
            found = self._named(companion)
            if len(found) == 2 and min(values) < found[0] < max(values) < found[1]:
                for at, value in zip(found, sorted(values), strict=True):
                    self.jobs[at] = f"{self._prefixes(values)[values.index(value)]} {companion}"

    def _refuse_shared_censoring(self) -> None:
        for option, jobs in (("status", STATUS_JOBS), ("removed", ["removed"]), ("count", ["count"])):
            found = [self.chosen[option]] if option in self.chosen else self._named(*jobs)
            if option == "status":
                found += [at for at in self.free if says_censored(self.table.columns[at])]
            if found and getattr(self.choices, option) != "":
                raise DataError(
                    f"column {quoted(self.table.title(found[0]))} may belong to either sample. Name it "
                    f"strength_{option} or stress_{option}, or give '' as {flag(option)} to ignore it."
                )

    def _note_ignored(self, parts: tuple[Part, ...], by: int | None) -> None:
        if self.free:
            titles = listed(self.table.titles(self.free))
            self.notes.append(f"Ignored column{'s' * (len(self.free) > 1)} {titles}.")
        for at in self.free:
            title, cells = quoted(self.table.title(at)), self._cells(at)
            if censoring := self._overlooked_censoring(at, parts):
                self.notes.append(doubt(censoring))
            elif may_be_status(self.table.columns[at]):
                continue
            elif by is None and len(parts) == 1 and len(set(cells)) == 2 < len(cells):
                self.notes.append(f"If column {title} tells two samples apart, give {flag('by')}.")

    def _overlooked_censoring(self, at: int, parts: tuple[Part, ...]) -> str:
        """Say so if an ignored column may show that not every unit failed."""
        column, title = self.table.columns[at], quoted(self.table.title(at))
        if any(part.status or part.removed is not None for part in parts) or self.choices.status == "":
            return ""
        if (rows := remarks_survival(column)).any():
            return (
                f"column {title} was ignored, but says that the unit did not fail in "
                f"{rows_named(self.table.row_numbers[rows])}. Such a value needs a plus sign, as in 120+."
            )
        if may_be_status(column):
            return f"column {title} was ignored. If it says which units failed, give {flag('status')}."
        named = any(word.startswith(_CENSORING_STEMS) for word in key(self.table.names[at]).split())
        if named and not column.missing.all() and self.choices.removed != "":
            return f"column {title} was ignored. If it shows censoring, give {flag('status')} or --removed."
        return ""

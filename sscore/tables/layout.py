"""Which column does what: the long, wide and one-sample layouts."""

from dataclasses import asdict, dataclass
from typing import NamedTuple, TypeAlias

from sscore.errors import DataError
from sscore.tables.cells import as_text, is_data
from sscore.tables.looks import counts_up, is_whole, may_be_status, says_censored
from sscore.tables.names import ROLES, STATUS_JOBS, job, key, known_unit, split_unit
from sscore.tables.problems import AmbiguityError, flag, listed, quoted
from sscore.tables.table import Table

#: A column's heading or number. None leaves the choice to the reader, and "" says that there is none.
Choice: TypeAlias = str | int | None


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

    @property
    def counts(self) -> list[int]:
        """The columns that hold numbers of units."""
        return [column for column in (self.removed, self.count) if column is not None]


class Layout(NamedTuple):
    """Two parts for a wide table; one, which ``by`` may split; or many, ``pooled`` as one sample."""

    parts: tuple[Part, ...]
    by: int | None = None
    pooled: bool = False
    unit: int | None = None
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
            del self.free[0]

    def layout(self) -> Layout:
        if self.pool_all:
            return self._pooled()
        by = self._by()
        unchosen = not self.chosen and self.choices.strength is None and self.choices.stress is None
        if by is None and unchosen and self._is_block():
            return self._pooled()
        values = self._wide() if by is None and "value" not in self.chosen else None
        if values is None:
            parts: tuple[Part, ...] = (self._part(self._value(by is not None), ""),)
        else:
            self._assign_neighbours(values)
            parts = tuple(self._part(value, role) for value, role in zip(values, ROLES, strict=True))
            self._refuse_shared_censoring()
        if self.choices.failed is not None and not any(part.status for part in parts):
            raise DataError(f"{flag('failed')} needs a status column; name it with {flag('status')}.")
        units = [at for at in self.free if self._holds_units(at)]
        unit = self._take(units[0]) if units else None
        self._note_ignored(parts, by)
        return Layout(parts, by, False, unit, tuple(self.notes))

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
        if self.jobs[column] != "unit" and self.table.names[column]:
            return False
        known = [known_unit(as_text(cell)) for cell in self._cells(column)]
        return any(known) and (self.jobs[column] == "unit" or all(known))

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
        return Part(value, tuple(self._take(at) for at in status), removed, count)

    def _question_count(self, count: int | None, role: str) -> None:
        """Ask about a count that looks like something else, and about an "n" that may be a count."""
        columns, names = self.table.columns, self.table.names
        if count is not None:
            doubtful = [count] * (counts_up(columns[count]) or "hz" in key(names[count]).split())
        else:
            doubtful = [at for at in self.free if key(names[at]) in ("n", "failures") and not role]
            doubtful = [at for at in doubtful if is_whole(columns[at]) and not counts_up(columns[at], 3)]
        if doubtful:
            title = self.table.title(doubtful[0])
            reason = f"is column {quoted(title)} the number of units that each row stands for?"
            raise AmbiguityError(reason, "count", (title, ""))

    def _assign_neighbours(self, values: tuple[int, int]) -> None:
        """In "strength, status, stress, status", each status belongs to the values on its left."""
        for companion in (*STATUS_JOBS, "removed", "count"):
            found = self._named(companion)
            if len(found) == 2 and min(values) < found[0] < max(values) < found[1]:
                for at, value in zip(found, sorted(values), strict=True):
                    self.jobs[at] = f"{ROLES[values.index(value)]} {companion}"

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
            if may_be_status(self.table.columns[at]):
                if not any(part.status for part in parts):
                    self.notes.append(f"If column {title} says which units failed, give {flag('status')}.")
            elif by is None and len(parts) == 1 and len(set(cells)) == 2 < len(cells):
                self.notes.append(f"If column {title} tells two samples apart, give {flag('by')}.")

"""Handing out the columns of a table, each to one job at most."""

from sscore.common.errors import DataError
from sscore.common.findings import Finding, info
from sscore.reading.cells import Cell, is_data
from sscore.reading.choices import COLUMN_ROLES, Choices
from sscore.reading.column_kinds import counts_up
from sscore.reading.messages import AmbiguityError, quoted
from sscore.reading.names import ROLES, job
from sscore.reading.table import Table


class Columns:
    """A table, the user's choices, and the columns that have no job yet. Each is given by its index.

    Its attributes are replaced and never changed in place, so a shallow copy is independent.

    Attributes
    ----------
    jobs : tuple of str
        What the heading of each column says that it is for. See `names.job`.
    free : tuple of int
        The columns that nothing has taken.
    chosen : mapping
        The column that the user gave for each keyword. These are taken already.
    """

    def __init__(self, table: Table, choices: Choices) -> None:
        self.table, self.choices = table, choices
        self.jobs = tuple(map(job, table.names))
        self.free = tuple(
            at for at, column in enumerate(table.columns) if not column.missing.all() or self.jobs[at]
        )
        self.chosen: dict[str, int] = {}
        self.notes: tuple[Finding, ...] = ()
        self.all_are_values = choices.get("value") == "all" and not table.matches("all")
        for option in COLUMN_ROLES:
            if not (option == "value" and self.all_are_values):
                self.choose(option)
        if len(self.free) > 1 and self._is_row_names(self.free[0]):
            if not counts_up(table.columns[0], 1) and any(map(is_data, self.cells(0))):
                text = "Ignored column 1, which has no heading, as the names of the rows."
                self.notes += (info("row-names", text),)
            self.take(self.free[0])

    def choose(self, option: str) -> int | None:
        """Take the column that the user gave for this keyword, if any."""
        wanted = self.choices.get(option)
        if wanted is None or wanted == "":
            return None
        column = self.table.find(wanted)
        if column in self.chosen.values():
            raise DataError(f"column {quoted(self.table.title(column))} is chosen for two different jobs.")
        self.chosen = self.chosen | {option: column}
        return self.take(column)

    def take(self, column: int) -> int:
        """Return this column, which is then no longer free."""
        self.free = tuple(at for at in self.free if at != column)
        return column

    def take_only(self, candidates: list[int], option: str) -> int | None:
        """Take the one candidate for a keyword, if there is any. Between several, the user must choose."""
        if len(candidates) > 1:
            what = COLUMN_ROLES[option].holds if option in COLUMN_ROLES else f"the {option}"
            raise AmbiguityError(f"several columns may hold {what}.", option, self.table.titles(candidates))
        return self.take(candidates[0]) if candidates else None

    def cells(self, column: int) -> list[Cell]:
        """The first cells of a column that are not missing."""
        return self.table.columns[column].first()

    def named(self, *jobs: str) -> list[int]:
        """The free columns whose headings give one of these jobs."""
        return [at for at in self.free if self.jobs[at] in jobs]

    def numeric(self) -> list[int]:
        """The free columns that may hold the values."""
        cells = {at: self.cells(at) for at in self.named("", *ROLES) if not self._is_row_names(at)}
        return [at for at in cells if 2 * sum(map(is_data, cells[at])) >= max(len(cells[at]), 1)]

    def _is_row_names(self, column: int) -> bool:
        """Whether this is the first column, and numbers the rows as R and pandas do."""
        if column > 0 or self.table.names[0] not in ("", "X", "#") or not any(self.table.names[1:]):
            return False
        return counts_up(self.table.columns[0]) if self.table.names[0] else True

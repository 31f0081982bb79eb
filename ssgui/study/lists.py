"""The two kinds of list in a study's design: rows of text, and methods to tick."""

from collections.abc import Mapping, Sequence
from functools import partial

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import QCheckBox, QGridLayout, QHeaderView, QTableWidget, QTableWidgetItem, QWidget

from ssgui.widgets.layout import button, clear, column, row, tip

_MOST_ROWS_SHOWN = 5
_TICKS_A_ROW = 3


class RowsEditor(QWidget):
    """A small table of text. A new row starts as a copy of the current one."""

    edited = Signal()

    def __init__(self, name: str, noun: str, *, fewest: int = 0, last_is_wide: bool = False) -> None:
        super().__init__()
        self._fewest = fewest
        self._columns: Mapping[str, str] = {}
        self.table = QTableWidget()
        self.table.setAccessibleName(name)
        self.table.setTabKeyNavigation(False)
        self.table.setWordWrap(False)
        self.table.setEditTriggers(self.table.editTriggers() | QTableWidget.EditTrigger.SelectedClicked)
        self.table.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 12)
        header = self.table.horizontalHeader()
        header.setHighlightSections(False)
        header.setMinimumSectionSize(self.fontMetrics().horizontalAdvance("strength") + 18)
        if last_is_wide:
            header.setStretchLastSection(True)
        else:
            header.setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.table.itemChanged.connect(self._changed)
        self.add = button(f"Add a {noun}", self._add, role="link")
        self.remove = button(f"Remove the {noun}", self._remove, role="link")
        self.setLayout(column(self.table, row(self.add, self.remove, None), spacing=2))

    @property
    def rows(self) -> list[dict[str, str]]:
        """The text of each row, by the key of its column."""
        return [
            {key: self._text(line, place) for place, key in enumerate(self._columns)}
            for line in range(self.table.rowCount())
        ]

    def display(self, columns: Mapping[str, str], rows: Sequence[Mapping[str, str]]) -> None:
        """Show rows under ``columns``, which has the heading of each key, without sending ``edited``."""
        self._columns, table = columns, self.table
        table.blockSignals(True)
        table.setColumnCount(len(columns))
        table.setRowCount(len(rows))
        table.setHorizontalHeaderLabels(list(columns.values()))
        for line, texts in enumerate(rows):
            for place, key in enumerate(columns):
                table.setItem(line, place, item := QTableWidgetItem(texts.get(key, "")))
                item.setToolTip(tip(item.text()))
        table.blockSignals(False)
        lines = min(len(rows), _MOST_ROWS_SHOWN) * table.verticalHeader().defaultSectionSize()
        bar = table.horizontalScrollBar().sizeHint().height() * (len(columns) > 6)
        table.setFixedHeight(table.horizontalHeader().sizeHint().height() + lines + bar + 4)
        table.setVisible(bool(rows))
        self.remove.setEnabled(len(rows) > self._fewest)

    def _changed(self, item: QTableWidgetItem) -> None:
        # A long text is cut short in its cell.
        with QSignalBlocker(self.table):
            item.setToolTip(tip(item.text()))
        self.edited.emit()

    def _text(self, line: int, place: int) -> str:
        item = self.table.item(line, place)
        return item.text() if item else ""

    def _add(self) -> None:
        rows = self.rows
        self.display(self._columns, [*rows, rows[self.table.currentRow()] if rows else {}])
        self.table.setCurrentCell(len(rows), 0)
        self.table.setFocus()
        self.edited.emit()

    def _remove(self) -> None:
        rows = self.rows
        del rows[self.table.currentRow()]
        self.display(self._columns, rows)
        self.edited.emit()


class Ticks(QWidget):
    """Methods under the names that they have in the tables. ``chosen`` is in the order of ticking."""

    edited = Signal()

    def __init__(self, name: str) -> None:
        super().__init__()
        self._name = name
        self.chosen: list[str] = []
        self.boxes: dict[str, QCheckBox] = {}
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._grid.setVerticalSpacing(4)
        for place in range(_TICKS_A_ROW):
            self._grid.setColumnStretch(place, 1)

    def display(self, titles: Mapping[str, str], chosen: Sequence[str]) -> None:
        """Offer these methods, and any other that is chosen."""
        self.chosen, keys = list(chosen), list(dict.fromkeys([*titles, *chosen]))
        if keys != list(self.boxes):
            clear(self._grid)
            self.boxes = {key: QCheckBox(key) for key in keys}
            for place, (key, box) in enumerate(self.boxes.items()):
                box.setToolTip(tip(titles.get(key, "")))
                box.setAccessibleName(f"{self._name}: {titles.get(key, key)}")
                box.clicked.connect(partial(self._tick, key))
                self._grid.addWidget(box, *divmod(place, _TICKS_A_ROW))
        for key, box in self.boxes.items():
            box.setChecked(key in chosen)

    def _tick(self, key: str, *_: bool) -> None:
        self.chosen = [one for one in self.chosen if one != key] + [key] * self.boxes[key].isChecked()
        self.edited.emit()

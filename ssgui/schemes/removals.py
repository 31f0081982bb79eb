"""The removals of a progressive scheme as a table, with a column for each failure."""

from typing import Any

from PySide6.QtCore import QAbstractTableModel, Qt, Signal
from PySide6.QtWidgets import QTableView

from ssgui.document.numbers import whole
from ssgui.widgets.table import ROOT, Index, Role


class _Model(QAbstractTableModel):
    edited = Signal(object)

    def __init__(self, parent: QTableView) -> None:
        super().__init__(parent)
        self.removals: list[int] = []

    def rowCount(self, parent: Index = ROOT) -> int:
        return 1

    def columnCount(self, parent: Index = ROOT) -> int:
        return len(self.removals)

    def flags(self, index: Index) -> Qt.ItemFlag:
        return super().flags(index) | Qt.ItemFlag.ItemIsEditable

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if role in (Role.DisplayRole, Role.EditRole):
            return str(self.removals[index.column()])
        return Qt.AlignmentFlag.AlignCenter if role == Role.TextAlignmentRole else None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        return f"R{section + 1}" if role == Role.DisplayRole else None

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        count, at = whole(str(value) or "0"), index.column()
        if count is not None:
            self.edited.emit([*self.removals[:at], count, *self.removals[at + 1 :]])
        return count is not None


class RemovalsTable(QTableView):
    """``edited`` sends the whole list."""

    edited = Signal(object)

    def __init__(self, name: str) -> None:
        super().__init__()
        self._model = _Model(self)
        self._model.edited.connect(self.edited)
        self.setModel(self._model)
        self.setAccessibleName(name)
        self.setTabKeyNavigation(False)
        self.verticalHeader().hide()
        line = self.fontMetrics().height() + 8
        self.verticalHeader().setDefaultSectionSize(line)
        self.horizontalHeader().setFixedHeight(line)
        self.horizontalHeader().setDefaultSectionSize(self.fontMetrics().horizontalAdvance("R100") + 12)
        self.horizontalHeader().setHighlightSections(False)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.setFixedHeight(2 * line + 14)

    def display(self, removals: list[int]) -> None:
        """Show these removals."""
        if len(removals) == len(self._model.removals):
            self._model.removals = removals
            self.viewport().update()
        else:
            self._model.beginResetModel()
            self._model.removals = removals
            self._model.endResetModel()

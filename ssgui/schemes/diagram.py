"""A test drawn as a line: a dot for each failure, and an arrow where units are withdrawn."""

from collections.abc import Sequence
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QWidget

from ssgui.theme import theme


class Mark(NamedTuple):
    """One failure. ``colour`` names one of the theme's."""

    removed: int
    caption: str = ""
    colour: str = "accent"


class Diagram(QWidget):
    """Shows failures in order. A stress is a hollow dot, so that colour is not the only sign."""

    def __init__(self, name: str) -> None:
        super().__init__()
        self.marks: Sequence[Mark] = ()
        self.setAccessibleName(name)
        self.setFixedHeight(2 * self.fontMetrics().height() + 24)

    def display(self, marks: Sequence[Mark]) -> None:
        """Show these failures."""
        self.marks = marks
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        colours, line = theme.colours, self.fontMetrics().height()
        level, left, right = line + 17.0, 16.0, self.width() - 16.0
        step = (right - left) / max(len(self.marks) - 1, 1)
        radius = min(4.0, max(1.5, step / 2.6))
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            font = painter.font()
            font.setPointSizeF(0.88 * font.pointSizeF())
            painter.setFont(font)
            painter.setPen(QPen(QColor(colours.border), 2))
            painter.drawLine(QPointF(2, level), QPointF(self.width() - 2, level))
            free = [-1.0, -1.0]
            # There is no use in drawing more marks than there are pixels.
            stride = max(1, len(self.marks) // max(self.width(), 1))
            for start in range(0, len(self.marks), stride):
                mark, x = self.marks[start], left + step * start
                removed = sum(merged.removed for merged in self.marks[start : start + stride])
                if removed:
                    painter.setPen(QPen(QColor(colours.text), 1.2))
                    tip = QPointF(x, line + 1.0)
                    for end in (QPointF(x, level), tip + QPointF(-3, 4), tip + QPointF(3, 4)):
                        painter.drawLine(tip, end)
                    free[0] = self._write(painter, f"{removed:,}", x, 0, free[0])
                colour = QColor(getattr(colours, mark.colour))
                painter.setPen(QPen(colour, 1.6))
                painter.setBrush(QColor(colours.card) if mark.colour == "stress" else colour)
                painter.drawEllipse(QPointF(x, level), radius, radius)
                painter.setPen(QColor(colours.muted))
                free[1] = self._write(painter, mark.caption or str(start + 1), x, level + 6, free[1])

    def _write(self, painter: QPainter, text: str, x: float, top: float, free: float) -> float:
        """Write text about ``x`` unless it would begin before ``free``. Returns where the next may begin."""
        metrics = painter.fontMetrics()
        width = metrics.horizontalAdvance(text) + 2
        left = min(max(x - width / 2, 0), self.width() - width)
        if left < free:
            return free
        painter.drawText(QRectF(left, top, width, metrics.height()), Qt.AlignmentFlag.AlignCenter, text)
        return left + width + 3

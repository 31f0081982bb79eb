"""Driving the calculator, planning and study pages."""

from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

from ssgui.study.scheme_dialog import SchemeDialog
from tests.support.desktop import choose, click, dialog, fill, wait_for


def set_law(editor, kind, *values):
    choose(editor.kind, kind)
    for field, text in zip(editor.fields.values(), values, strict=True):
        fill(field, text)


def set_schemes(schemes, *texts):
    """Replace a list's schemes by typing their text."""
    while schemes.texts:
        click(schemes.remove)
    for text in texts:
        click(schemes.add)
        box = dialog(SchemeDialog)
        fill(box.notation, text)
        accept(box)


def tick(box):
    """Click a check box on its square: its middle may be past the end of its text."""
    assert box.isVisible() and box.isEnabled()
    QTest.mouseClick(box, Qt.MouseButton.LeftButton, pos=QPoint(8, box.height() // 2))


def accept(box):
    wait_for(box.confirm.isEnabled)
    click(box.confirm)


def tab_stops(page):
    """The page's widgets that Tab reaches, in its order."""
    found, widget = [], page.nextInFocusChain()
    while widget is not page:
        takes_tab = widget.focusPolicy().value & 1 and not widget.focusProxy()
        if takes_tab and widget.isVisible() and widget.isEnabled() and page.isAncestorOf(widget):
            found.append(widget)
        widget = widget.nextInFocusChain()
    return found

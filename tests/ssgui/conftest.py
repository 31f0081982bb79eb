import os
from pathlib import Path

import matplotlib
import pytest

os.environ["QT_QPA_PLATFORM"] = "offscreen"

from PySide6.QtCore import QEvent
from PySide6.QtGui import QFont, QFontDatabase
from PySide6.QtWidgets import QApplication, QDialog

from ssgui.tasks.workers import Workers
from ssgui.window.application import use_home
from ssgui.window.main import MainWindow


@pytest.fixture(scope="session", autouse=True)
def fonts(qapp):
    """On Windows the offscreen platform knows no font, and would lay out boxes."""
    if not QFontDatabase.families():
        for path in Path(matplotlib.get_data_path(), "fonts", "ttf").glob("DejaVuSans*.ttf"):
            QFontDatabase.addApplicationFont(str(path))
        qapp.setFont(QFont("DejaVu Sans", 9))


@pytest.fixture(scope="session")
def workers(qapp):
    """One set of processes for all tests, since each takes seconds to load."""
    workers = Workers()
    yield workers
    workers.close()


@pytest.fixture
def make_window(workers, qtbot, tmp_path):
    """Opens windows whose settings and recovery files are in the test's own folder."""
    windows = []

    def make():
        window = MainWindow(workers, use_home(tmp_path / "home"))
        windows.append(window)
        window.resize(1280, 720)
        with qtbot.waitActive(window, timeout=60_000):
            window.show()
            window.activateWindow()
        return window

    yield make
    for window in windows:
        for dialog in window.findChildren(QDialog):
            dialog.reject()
        window.close_now()
        window.deleteLater()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)


@pytest.fixture
def window(make_window):
    """In the statistician's view, in which every control can be reached."""
    window = make_window()
    window.session.use_view(True)
    return window

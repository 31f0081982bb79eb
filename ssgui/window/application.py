"""The Qt application around the window."""

import os
import sys
import traceback
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QSettings, QStandardPaths, QTimer
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication

from sscore._version import __version__
from sscore.common.resources import resource_path
from ssgui.tasks.workers import Workers
from ssgui.window.main import MainWindow


def use_home(folder: Path | None) -> Path:
    """Keep the settings in ``folder``, or else in the system's place. Returns the folder for recovery."""
    QApplication.setOrganizationName("stress-strength")
    QApplication.setApplicationName("ssgui")
    QSettings.setDefaultFormat(QSettings.Format.IniFormat)
    if folder is None:
        folder = Path(QStandardPaths.writableLocation(QStandardPaths.StandardLocation.AppLocalDataLocation))
    else:
        # The native format too, in which Qt's own file dialog remembers its folders.
        for kind in (QSettings.Format.IniFormat, QSettings.Format.NativeFormat):
            QSettings.setPath(kind, QSettings.Scope.UserScope, str(folder))
    return folder / "recovery"


def run(path: Path | None) -> int:
    """Show the window, and only then start the workers."""
    application = QApplication(sys.argv[:1])
    application.setApplicationVersion(__version__)
    application.setWindowIcon(QIcon(str(resource_path("icons", "application.svg"))))
    home = os.environ.get("SSGUI_HOME")
    workers = Workers()
    window = MainWindow(workers, use_home(Path(home) if home else None))

    def report(kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        if sys.stderr:
            traceback.print_exception(error)
        window.notice.say(f"Something went wrong in the program ({kind.__name__}: {error}).", "error")

    sys.excepthook = report
    window.show()
    QTimer.singleShot(0, workers.warm_up)
    if path is not None:
        window.files.open(path)
    try:
        return application.exec()
    finally:
        workers.close()

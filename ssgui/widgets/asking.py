"""Asking for a file. The folder is remembered from one question to the next."""

from pathlib import Path

from PySide6.QtCore import QSettings
from PySide6.QtWidgets import QFileDialog, QWidget


def ask_to_open(parent: QWidget, title: str, kinds: str) -> Path | None:
    """Ask for a file that exists. ``kinds`` is a Qt filter, such as ``"Study (*.toml)"``."""
    dialog = _dialog(parent, title, kinds)
    dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
    return _answer(dialog)


def ask_to_save(parent: QWidget, title: str, name: str, kinds: str) -> Path | None:
    """Ask where to write. A name typed without a suffix gets that of the chosen kind."""
    dialog = _dialog(parent, title, kinds)
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)

    def use_suffix(kind: str) -> None:
        dialog.setDefaultSuffix(kind.partition("*.")[2].split()[0].rstrip(")"))

    dialog.filterSelected.connect(use_suffix)
    use_suffix(kinds)
    dialog.selectFile(name)
    return _answer(dialog)


def _dialog(parent: QWidget, title: str, kinds: str) -> QFileDialog:
    return QFileDialog(parent, title, str(QSettings().value("folder", "")), kinds)


def _answer(dialog: QFileDialog) -> Path | None:
    path = Path(dialog.selectedFiles()[0]) if dialog.exec() else None
    dialog.deleteLater()
    if path is not None:
        QSettings().setValue("folder", str(path.parent))
    return path

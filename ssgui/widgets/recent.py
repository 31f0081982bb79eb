"""The files that were opened last."""

from pathlib import Path

from PySide6.QtCore import QSettings

_KEPT = 8


def recent_files() -> list[Path]:
    """The files, newest first."""
    return [Path(name) for name in str(QSettings().value("recent", "")).splitlines()]


def remember(path: Path) -> None:
    """Put a file first."""
    paths = dict.fromkeys([path.absolute(), *recent_files()])
    QSettings().setValue("recent", "\n".join(map(str, list(paths)[:_KEPT])))

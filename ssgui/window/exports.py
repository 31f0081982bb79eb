"""Exporting the report, the tables and the scripts."""

from pathlib import Path

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from ssgui.document.exports import EXPORTS
from ssgui.results.status import warnings_of
from ssgui.session import Session
from ssgui.tasks.task import Task
from ssgui.view_models import Part, Result
from ssgui.widgets.asking import ask_to_save
from ssgui.widgets.fields import finish_typing
from ssgui.widgets.notice import Notice


class Exports(QObject):
    """An export is of the answer that was on screen when it was asked for, whatever is edited meanwhile."""

    def __init__(self, session: Session, notice: Notice, window: QWidget) -> None:
        super().__init__(window)
        self._session, self._notice, self._window = session, notice, window
        self._exported: Result | None = None
        # In a lane of its own, so that a long report does not hold up the next answer.
        self.task = Task(session.workers, self, "export")
        self.task.finished.connect(self._done)

    def export(self, key: str) -> None:
        """Ask for a file, and write one of `EXPORTS` to it."""
        finish_typing()
        session, kind, result = self._session, EXPORTS[key], self._session.result
        if self.task.busy:
            self._notice.say("One export is still being written. Wait for it, or cancel it.", "warning")
        elif not session.current:
            self._notice.say(
                "Nothing was exported: the answer is not up to date with the last edit.", "warning"
            )
        else:
            name = session.document.path.stem if session.document.path else "analysis"
            packed = session.packed()
            if path := ask_to_save(self._window, f"Export: {kind.title}", name, kind.kinds):
                self._notice.clear()
                self._exported = result
                self.task.start("ssgui.jobs.exporting:export", key, path, *packed)

    def _done(self, written: tuple[Path, dict[str, Part]]) -> None:
        (path, parts), session = written, self._session
        seen = warnings_of(session)
        if not session.current or session.result is not self._exported:
            self._notice.say(f"Wrote {path}, of the analysis as it was before your last edits.", "warning")
            return
        session.add_parts(parts)
        said = (text for part in parts.values() for text in (*part.warnings, part.error))
        if count := len({text for text in said if text and text not in seen}):
            more = f"{count} more warning{'s' * (count > 1)}"
            self._notice.say(
                f"Wrote {path}. Its further checks gave {more}: read it before you sign.", "warning"
            )
        else:
            self._notice.say(f"Wrote {path}", "good")

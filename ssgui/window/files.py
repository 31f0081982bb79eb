"""New, open, import and save, and the question that guards unsaved work."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QMessageBox, QWidget

from ssgui.document.draft import Draft
from ssgui.registration import SUFFIX
from ssgui.session import Session
from ssgui.tasks.task import Task
from ssgui.tasks.writing import Writing
from ssgui.widgets.asking import ask_to_open, ask_to_save
from ssgui.widgets.fields import finish_typing
from ssgui.widgets.notice import Notice
from ssgui.widgets.recent import remember
from ssgui.window.recovery import Recovery

_PROJECTS = f"Project (*{SUFFIX})"
_DATA_PATTERNS = "*.csv *.tsv *.txt *.dat *.xlsx *.xls *.ods"
Answer = QMessageBox.StandardButton


class Files(QObject):
    """Reading and writing happen in a worker, so each step here names what is to follow it."""

    saved = Signal()

    def __init__(self, session: Session, notice: Notice, recovery: Recovery, window: QWidget) -> None:
        super().__init__(window)
        self._session, self._notice, self._recovery, self._window = session, notice, recovery, window
        self.opening, self.saving = Task(session.workers, self), Writing(session.workers, self)
        self.tasks = ((self.opening, "Opening…"), (self.saving, "Saving…"))
        self.opening.finished.connect(self._opened)
        self.saving.finished.connect(self._saved)
        session.begun.connect(self.saving.reset)
        recovery.wanted.connect(lambda: self.when_safe(recovery.recover))
        self._source: Path | None = None
        self._given_up = session.draft
        self._being_saved: tuple[Draft, Path, Callable[[], object] | None] | None = None

    def settled(self) -> bool:
        """Whether the document can go without loss."""
        finish_typing()
        return not self._session.document.modified and not self.saving.busy

    def when_safe(self, proceed: Callable[[], object]) -> None:
        """Call ``proceed`` once any unsaved work is saved or given up; not at all if the user cancels."""
        if self.settled():
            proceed()
        elif self.saving.busy and self._being_saved:
            self._being_saved = (*self._being_saved[:2], proceed)
        else:
            box = QMessageBox(
                QMessageBox.Icon.Warning, "Unsaved changes", "Save this analysis?", parent=self._window
            )
            box.setInformativeText("Otherwise its changes are lost.")
            box.setStandardButtons(Answer.Save | Answer.Discard | Answer.Cancel)
            box.setDefaultButton(Answer.Save)
            answer = box.exec()
            box.deleteLater()
            if answer == Answer.Save:
                self.save(then=proceed)
            elif answer == Answer.Discard:
                proceed()

    def new(self) -> None:
        """Start an empty analysis."""
        self.when_safe(lambda: self._begin(Draft(), None))

    def ask(self, question: str) -> None:
        """Start an empty analysis that is set up for one of `QUESTIONS`."""
        from ssgui.data.proof import ProofDialog

        def begin() -> None:
            self._begin(Draft().asking(question), None)
            if question == "proof":
                ProofDialog(self._session, self._window).open()

        self.when_safe(begin)

    def open(self, path: Path | None = None) -> None:
        """Open a project, or start an analysis on a file of data."""
        kinds = f"Projects and data (*{SUFFIX} {_DATA_PATTERNS});;{_PROJECTS};;All files (*)"
        if chosen := path or ask_to_open(self._window, "Open", kinds):
            job = "projects:load" if _is_project(chosen) else "reading:read_file"
            self.when_safe(lambda: self._fetch(job, chosen.absolute()))

    def open_example(self, key: str) -> None:
        """Open one of `ssgui.document.examples.EXAMPLES`."""
        self.when_safe(lambda: self._fetch("drafting:example", key))

    def import_data(self, path: Path | None = None) -> None:
        """Bring data into the open analysis, through a preview."""
        if chosen := path or ask_to_open(
            self._window, "Import data", f"Data ({_DATA_PATTERNS});;All files (*)"
        ):
            from ssgui.data.importing import ImportDialog

            ImportDialog(self._session, chosen, self._window).open()

    def take_drop(self, path: Path) -> None:
        """Open a dropped file. Data join the open analysis, if it has a question or any data of its own."""
        draft = self._session.draft
        if _is_project(path) or not (draft.has_data or draft.get("question") or draft.get("target")):
            self.open(path)
        else:
            self.import_data(path)

    def save(self, *, ask: bool = False, then: Callable[[], object] | None = None) -> None:
        """Save the document as it is typed, valid or not."""
        finish_typing()
        document = self._session.document
        path = document.path
        if ask or path is None:
            path = ask_to_save(self._window, "Save", path.name if path else f"analysis{SUFFIX}", _PROJECTS)
        if path is not None:
            path = path if _is_project(path) or path == document.path else self._with_suffix(path)
            self._being_saved = (document.draft, path, then)
            self.saving.start("ssgui.jobs.projects:save", document.draft, path)

    @staticmethod
    def _with_suffix(path: Path) -> Path:
        """The name "test 1.5" seems to have a suffix. Complete it, but never onto a file that exists."""
        names = (f"{path.name}{f' ({copy})' * (copy > 1)}{SUFFIX}" for copy in range(1, 10_000))
        return next(one for one in map(path.with_name, names) if not one.exists())

    def _fetch(self, job: str, source: Path | str) -> None:
        self._source, self._given_up = source if isinstance(source, Path) else None, self._session.draft
        self._notice.clear()
        self.opening.start(f"ssgui.jobs.{job}", source)

    def _opened(self, draft: Draft | None) -> None:
        path = self._source

        def show() -> None:
            if path is not None:
                remember(path)
            self._begin(draft or Draft(), path if path and _is_project(path) else None)
            if draft and draft.is_only_plan:
                self._session.page_wanted.emit("planning")
            elif path is None:
                self._session.page_wanted.emit("results")
            elif draft is None:
                self.import_data(path)
            elif not _is_project(path):
                self._session.source = path, "strength"
                self._session.results_changed.emit()

        # What was typed while the file loaded has not been asked about, and a save must end first.
        if self._session.draft is self._given_up and not self.saving.busy:
            show()
        else:
            self.when_safe(show)

    def _begin(self, draft: Draft, path: Path | None) -> None:
        self._notice.clear()
        self.opening.reset()
        self._session.begin(draft, path)
        self._session.page_wanted.emit("data")

    def _saved(self, unfinished: str) -> None:
        assert self._being_saved is not None
        draft, path, then = self._being_saved
        self._session.document.mark_saved(draft, path)
        self._recovery.write()
        remember(path)
        self.saved.emit()
        self._session.said.emit(f"Saved {path}" + f" as unfinished work. {unfinished}" * bool(unfinished))
        if then is not None:
            self.when_safe(then)


def _is_project(path: Path) -> bool:
    return path.suffix.lower() == SUFFIX

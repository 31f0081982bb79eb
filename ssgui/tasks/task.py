"""A place for one background job, with signals for its progress and its end."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QObject, QTimer, Signal

from ssgui.tasks.protocol import Failure
from ssgui.tasks.workers import QUICK, Request, Workers


def delayed(parent: QObject, milliseconds: int, act: Callable[[], object]) -> QTimer:
    """A timer that acts once, this long after it was last started: work can so wait for a pause in typing."""
    timer = QTimer(parent, singleShot=True, interval=milliseconds)
    timer.timeout.connect(act)
    return timer


class Task(QObject):
    """Runs one job at a time. Starting another drops the one before, so a late answer is never shown.

    A job is a function named as ``"ssgui.jobs.module:function"``, so that this process need not import it.
    It takes and returns plain data. If it has a ``progress`` parameter it gets a callback of (done, total),
    which also stops it when cancelled; a job that never calls it is killed instead.
    """

    finished = Signal(object)
    failed = Signal(object)
    progressed = Signal(float)
    #: `busy`, `failure` or `cancelled` has changed.
    changed = Signal()

    def __init__(self, workers: Workers, parent: QObject, lane: str = QUICK) -> None:
        super().__init__(parent)
        self._lane = workers.lane(lane)
        self._request: Request | None = None
        self._last: tuple[Any, ...] = ()
        self.failure: Failure | None = None
        self.cancelled = False

    @property
    def busy(self) -> bool:
        """Whether a job is waiting or running."""
        return self._request is not None

    def start(self, job: str, *args: Any) -> None:
        """Run ``job(*args)`` in the background."""
        self._drop()
        self._last = (job, *args)
        self._request = Request(job, args, self._hear)
        self._lane.submit(self._request)
        self.changed.emit()

    def repeat(self) -> None:
        """Run the last job again."""
        self.start(*self._last)

    def cancel(self) -> None:
        """Stop the job, at the user's wish."""
        if self.busy:
            self._drop()
            self.cancelled = True
            self.changed.emit()

    def reset(self) -> None:
        """Stop the job and forget how it ended, because what it was about has changed."""
        self._drop()
        self.changed.emit()

    def _drop(self) -> None:
        if self._request is not None:
            self._lane.cancel(self._request)
        self._request, self.failure, self.cancelled = None, None, False

    def _hear(self, kind: str, content: Any) -> None:
        if kind == "progress":
            self.progressed.emit(content[0] / max(content[1], 1))
            return
        self._request = None
        if kind == "failed":
            self.failure = content
            self.failed.emit(content)
        else:
            self.finished.emit(content)
        self.changed.emit()

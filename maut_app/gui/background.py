"""The one way to work off the GUI thread."""

from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor, wait
from dataclasses import dataclass, field
from threading import Event
from typing import Any, TypeVar

from PySide6.QtCore import QObject, Qt, Signal

from maut_app.core.errors import StudyError
from maut_app.core.progress import Cancelled, watched_by

Result = TypeVar("Result")
Refusal = StudyError | OSError | Cancelled


@dataclass
class _Job:
    on_done: Callable[[Any], object]
    on_refusal: Callable[[Refusal], object] | None
    stop: Event = field(default_factory=Event)
    future: Future[Any] = field(default_factory=Future)
    share_done: float | None = None

    def watch(self, share_done: float | None) -> None:
        if self.stop.is_set():
            raise Cancelled
        self.share_done = self.share_done if share_done is None else share_done


class Runner(QObject):
    """Runs one job at a time on its own thread. A new job supersedes the one before."""

    busy_changed = Signal()
    _finished = Signal()

    def __init__(self, parent: QObject, activity: str) -> None:
        super().__init__(parent)
        self.activity = activity
        self._thread = ThreadPoolExecutor(max_workers=1, thread_name_prefix="maut")
        self._job: _Job | None = None
        self._finished.connect(self._deliver, Qt.ConnectionType.QueuedConnection)

    @property
    def busy(self) -> bool:
        return self._job is not None

    @property
    def share_done(self) -> float | None:
        return self._job.share_done if self._job else None

    def start(
        self,
        work: Callable[[], Result],
        on_done: Callable[[Result], object] = lambda _: None,
        on_refusal: Callable[[Refusal], object] | None = None,
        patience: float = 0.0,
    ) -> None:
        """The callbacks run on the GUI thread: at once if the work ends within `patience` seconds.

        Bad input, a file error and Cancel go to `on_refusal`. Any other error cancels, and is raised.
        """
        if self._job:
            self._job.stop.set()
        self._job = job = _Job(on_done, on_refusal)

        def run() -> Result:
            with watched_by(job.watch):
                job.watch(None)
                return work()

        job.future = self._thread.submit(run)
        if wait([job.future], patience).done:
            self._deliver()
        else:
            job.future.add_done_callback(lambda _: None if job.stop.is_set() else self._finished.emit())
            self.busy_changed.emit()

    def cancel(self) -> None:
        if (job := self._forget()) and job.on_refusal:
            job.on_refusal(Cancelled())

    def finish(self) -> None:
        """Wait for the present job and deliver its result."""
        if self._job:
            wait([self._job.future])
            self._deliver()

    def close(self) -> None:
        """Stop without delivering, and leave no thread behind."""
        self._forget()
        self._thread.shutdown(wait=True)

    def _forget(self) -> _Job | None:
        job, self._job = self._job, None
        if job:
            job.stop.set()
            self.busy_changed.emit()
        return job

    def _deliver(self) -> None:
        if not (self._job and self._job.future.done() and (job := self._forget())):
            return
        error = job.future.exception()
        if job.on_refusal and isinstance(error, Refusal):
            job.on_refusal(error)
        elif error is None:
            job.on_done(job.future.result())
        else:
            if job.on_refusal:
                job.on_refusal(Cancelled())
            raise error

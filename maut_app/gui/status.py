"""The status bar: brief messages, and progress with Cancel for whatever takes long."""

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QProgressBar, QStatusBar, QWidget

from maut_app.core.language import tr
from maut_app.gui.background import Runner
from maut_app.gui.widgets.basics import STRETCH, button, label, panel, row

_NOTICEABLE = 200
"""Milliseconds. Shorter work shows nothing, so the bar does not flicker."""


class StatusBar(QStatusBar):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self._runners: list[Runner] = []
        self._activity, self._progress = label("", "small", wrap=False), QProgressBar(textVisible=False)
        self._progress.setFixedWidth(160)
        self._progress.setAccessibleName(tr("Progress"))
        self._busy = panel(
            row(STRETCH, self._activity, self._progress, button(tr("Cancel"), self._cancel, "link"))
        )
        self.addPermanentWidget(self._busy)
        self.setFixedHeight(30)
        self.setSizeGripEnabled(False)
        self._busy.hide()
        self._timer = QTimer(self, interval=_NOTICEABLE)
        self._timer.timeout.connect(self._show_progress)

    def tell(self, message: str) -> None:
        self.showMessage(message, 8000)

    def follow(self, runner: Runner) -> None:
        self._runners.append(runner)
        runner.busy_changed.connect(self._watch)

    def unfollow(self, runner: Runner) -> None:
        self._runners.remove(runner)
        self._watch()

    def _working(self) -> Runner | None:
        return next((runner for runner in self._runners if runner.busy), None)

    def _watch(self) -> None:
        if self._working() is None:
            self._timer.stop()
            self._busy.hide()
        elif not self._timer.isActive():
            self._timer.start()

    def _show_progress(self) -> None:
        if runner := self._working():
            self._activity.setText(f"{runner.activity}…")
            self._progress.setRange(0, 100 if runner.share_done else 0)
            self._progress.setValue(round(100 * (runner.share_done or 0)))
            self._busy.show()

    def _cancel(self) -> None:
        if runner := self._working():
            runner.cancel()

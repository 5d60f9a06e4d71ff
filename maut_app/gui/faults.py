"""What happens on an error that the product did not foresee."""

import platform
import sys
import traceback
from datetime import datetime
from types import TracebackType

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QApplication

from maut_app.core.language import tr
from maut_app.gui.dialogs import ask
from maut_app.gui.settings import home
from maut_app.version import PRODUCT, VERSION

_LARGEST_LOG = 2**20


class FaultReporter(QObject):
    """Logs an unhandled exception and tells the user, while the window goes on."""

    _raised = Signal(str, str)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._showing = False
        self._seen: set[str] = set()
        # Queued, since a dialog cannot open in the middle of a paint event.
        self._raised.connect(self._show, Qt.ConnectionType.QueuedConnection)

    def install(self) -> None:
        sys.excepthook = self.report

    def report(self, kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        details = "".join(traceback.format_exception(kind, error, trace))
        log = home() / "errors.log"
        try:
            log.parent.mkdir(parents=True, exist_ok=True)
            if log.exists() and log.stat().st_size > _LARGEST_LOG:
                log.replace(log.with_suffix(".old"))
            with log.open("a", encoding="utf-8", errors="replace") as file:
                file.write(f"{datetime.now():%F %T} {PRODUCT} {VERSION}, {platform.platform()}\n{details}\n")
            where = tr("The details are in {log}.", log=log)
        except OSError:
            where = tr("The log could not be written, so copy the details from here.")
        self._raised.emit(where, details)

    def _show(self, where: str, details: str) -> None:
        # A fault in drawing comes back whenever the dialog closes.
        if self._showing or ("paintEvent" in details and details in self._seen):
            return
        self._showing = True
        self._seen.add(details)
        try:
            text = tr(
                "The last action may not have finished. Your study is still open: save it to be "
                "safe.\n\n{where}",
                where=where,
            )
            ask(QApplication.activeWindow(), tr("Something went wrong."), text, details=details)
        finally:
            self._showing = False

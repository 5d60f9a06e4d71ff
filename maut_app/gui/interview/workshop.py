"""The state of a facilitated workshop: the presenter window, and what it may show."""

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from maut_app.gui.document import Document
from maut_app.gui.interview.presenter import PresenterWindow


class Workshop(QObject):
    changed = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document = document
        self.running = False
        """The facilitator's panel stands beside each question."""
        self.presenter: PresenterWindow | None = None
        self._revealed_for: str | None = None
        document.changed.connect(self._show)
        document.closing.connect(self._close_presenter)

    @classmethod
    def of(cls, document: Document) -> "Workshop":
        return document.findChild(cls) or cls(document)

    @property
    def revealed(self) -> bool:
        return self._revealed_for is not None

    def start(self, main: QWidget) -> None:
        self.running = True
        if self.presenter is None:
            self.presenter = PresenterWindow(self._document)
            self.presenter.closed.connect(self._forget_presenter)
            self._show()
            self.presenter.open_beside(main)
        self.changed.emit()

    def stop(self) -> None:
        self.running = False
        self._close_presenter()
        self.changed.emit()

    def toggle(self, main: QWidget) -> None:
        if self.running:
            self.stop()
        else:
            self.start(main)

    def reveal(self, shown: bool) -> None:
        self._revealed_for = self._document.person_name if shown else None
        self._show()
        self.changed.emit()

    def _show(self) -> None:
        if self._revealed_for != self._document.person_name:
            self._revealed_for = None  # The next person must not see a recommendation unasked.
        if self.presenter and not self._document.solver.busy:
            self.presenter.refresh(self.revealed)

    def _close_presenter(self) -> None:
        if self.presenter:
            self.presenter.close()

    def _forget_presenter(self) -> None:
        if self.presenter:
            self.presenter.deleteLater()
        self.presenter = self._revealed_for = None
        self.changed.emit()

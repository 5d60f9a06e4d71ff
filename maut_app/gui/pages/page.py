"""What every step's page has: a purpose, a body and one obvious next action."""

from abc import abstractmethod
from collections.abc import Callable, Sequence

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFrame

from maut_app.core.language import tr
from maut_app.gui.background import Runner
from maut_app.gui.document import Document
from maut_app.gui.steps import Step
from maut_app.gui.widgets.basics import Item, button, column, label, row


class Page(QFrame):
    go = Signal(str)

    usable_while_solving = False
    runners: Sequence[Runner] = ()

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.document = document
        self.setObjectName("page")
        self.title, self.purpose = label("", "title"), label("", "muted")
        self._next_action: Callable[[], object] = lambda: None
        self.next_button = button("", lambda: self._next_action(), "primary")
        self.setFocusProxy(self.next_button)

    def lay_out(self, title: str, purpose: str, body: Item, *beside_next: Item) -> None:
        self.title.setText(title)
        self.purpose.setText(purpose)
        header = row(column(self.title, self.purpose, gap=2), *beside_next, self.next_button)
        header.setStretch(0, 1)
        content = column(header, body, gap=14)
        content.setContentsMargins(24, 16, 24, 14)
        content.setStretch(1, 1)
        self.setLayout(content)

    def offer(self, text: str, action: Callable[[], object]) -> None:
        """Make this the page's next action. Without a text, the page has none beyond its body."""
        self._next_action = action
        self.next_button.setText(text)
        self.next_button.setHidden(not text)

    def offer_step(self, step: Step, text: str = "") -> None:
        self.offer(text or tr("Next: {step}", step=step), lambda: self.go.emit(step))

    @abstractmethod
    def refresh(self) -> None:
        """Show the document as it is now. Only the present page is asked to."""

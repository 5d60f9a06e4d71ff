"""The window for a second screen or a projector: the question alone, large."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QCloseEvent, QKeyEvent, QResizeEvent
from PySide6.QtWidgets import QApplication, QFrame, QWidget

from maut_app.core.language import tr
from maut_app.gui.document import Document
from maut_app.gui.interview.conducting import answer_of, give_answer
from maut_app.gui.interview.lottery_card import LotteryCard
from maut_app.gui.style import font
from maut_app.gui.widgets.basics import column, label, panel, row, show_text
from maut_app.interview.series import Question
from maut_app.narrative.interview.progress import running_recommendation
from maut_app.narrative.interview.questions import held_in_words, prompt, varying
from maut_app.version import PRODUCT


class PresenterWindow(QFrame):
    closed = Signal()

    def __init__(self, document: Document) -> None:
        # Without a parent, so that it can lie behind the main window or on another screen.
        super().__init__()
        self._document = document
        self.setObjectName("page")
        self.setWindowTitle(tr("Presenter – {product}", product=PRODUCT))
        self.setAttribute(Qt.WidgetAttribute.WA_QuitOnClose, False)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setMinimumSize(640, 420)
        self._prompt, self._held, self._revealed = label(), label("", "muted"), label("", "note")
        for each in (self._prompt, self._held, self._revealed):
            each.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.left, self.right = LotteryCard("A"), LotteryCard("B")
        self.left.clicked.connect(lambda: give_answer(document, "left"))
        self.right.clicked.connect(lambda: give_answer(document, "right"))
        self._cards = panel(row(self.left, self.right, gap=24, even=True))
        content = column(self._prompt, self._held, self._cards, self._revealed, gap=14, margin=28)
        content.setStretch(2, 1)
        self.setLayout(content)

    def open_beside(self, main: QWidget) -> None:
        """Full screen where there is another screen, and otherwise as a window."""
        others = [screen for screen in QApplication.screens() if screen is not main.screen()]
        if others:
            self.setScreen(others[0])
            self.setGeometry(others[0].geometry())
            self.showFullScreen()
        else:
            self.resize(main.screen().availableSize() * 0.7)
            self.show()
        main.activateWindow()

    def _question(self) -> Question | None:
        """None while the facilitator's window shows something else that must come first."""
        result = self._document.person
        if (
            not (result and result.assessment)
            or result.status == "out_of_date"
            or result.assessment.open_contradictions
        ):
            return None
        return result.assessment.question

    def refresh(self, revealed: bool) -> None:
        result, space, question = self._document.person, self._document.solution.space, self._question()
        self._cards.setHidden(question is None)
        if question and result and result.assessment:
            self._prompt.setText(prompt(space))
            for side, lottery in ((self.left, question.left), (self.right, question.right)):
                side.show_lottery(lottery, varying(question, space), result.assessment.record.ranges)
        elif result and result.assessment and result.assessment.open_contradictions:
            self._prompt.setText(tr("Let us look at two of the answers again."))
        elif result and result.assessment and result.ranking:
            self._prompt.setText(tr("Thank you. That was the last question."))
        else:
            self._prompt.setText(self._document.study.model.question)
        show_text(self._held, held_in_words(question, space) if question else "")
        show_text(self._revealed, running_recommendation(result) if revealed and result else "")

    def resizeEvent(self, event: QResizeEvent) -> None:
        size = min(self.width() // 34, self.height() // 18)
        self._prompt.setFont(font(size, bold=True))
        for each in (self._held, self._revealed):
            each.setFont(font(round(0.7 * size)))
        super().resizeEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if (answer := answer_of(event)) and self._question():
            give_answer(self._document, answer)
        elif event.key() in (Qt.Key.Key_F11, Qt.Key.Key_Escape) and self.isFullScreen():
            self.showNormal()
        elif event.key() == Qt.Key.Key_F11:
            self.showFullScreen()
        else:
            super().keyPressEvent(event)

    def closeEvent(self, event: QCloseEvent) -> None:
        super().closeEvent(event)
        self.closed.emit()

"""What the Utilities, Independence and Scaling steps share: they are three views of one interview."""

from abc import abstractmethod
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QStackedLayout

from maut_app.core.language import tr
from maut_app.gui.background import Runner
from maut_app.gui.dialogs import CANCEL, ask, run_dialog
from maut_app.gui.document import Document
from maut_app.gui.interview.conducting import answer_of, conduct, give_answer
from maut_app.gui.interview.facilitator_panel import FacilitatorPanel
from maut_app.gui.interview.intro_panel import IntroPanel
from maut_app.gui.interview.question_panel import QuestionPanel
from maut_app.gui.interview.quick_summary import further_steps
from maut_app.gui.interview.review import ReviewDialog, clash_card, keep_both
from maut_app.gui.interview.stated_editors import StatedEditor
from maut_app.gui.interview.workshop import Workshop
from maut_app.gui.pages.page import Page
from maut_app.gui.steps import Step, interview_step, step_of
from maut_app.gui.widgets.basics import STRETCH, Item, Scrolled, Slot, button, column, label, row, set_role
from maut_app.interview.assessment import Assessment
from maut_app.narrative.interview.questions import contradiction_in_words
from maut_app.study.solution import PersonResult


class InterviewPage(Page):
    def __init__(self, document: Document, step: Step, title: str, purpose: str) -> None:
        super().__init__(document)
        self._step = step
        self.runners = [Runner(self, tr("Preparing the interview"))]
        self.question = QuestionPanel(document)
        self.question.back_wanted.connect(self._back)
        self._content, self._stated_slot = Slot(), Slot()
        self._stated: StatedEditor | None = None
        content = column(self._stated_slot, self._content)
        content.setStretch(1, 1)
        self._scrolled = Scrolled(content)
        self._body = QStackedLayout()
        self._body.addWidget(self._scrolled)
        self._asking = Scrolled(column(self.question))
        self._body.addWidget(self._asking)
        self._workshop, self._facilitator = Workshop.of(document), FacilitatorPanel(document, self)
        self._workshop.changed.connect(self._show_workshop)
        self._facilitate = button("", lambda: self._workshop.toggle(self.window()), "link")
        self.question.ranking_wanted.connect(lambda: self.go.emit(Step.RANKING))
        self._review = button(tr("Review answers…"), self._open_review)
        self._restart = button(tr("Start again…"), self._start_again, "link")
        body = row(self._body, self._facilitator)
        body.setStretch(0, 1)
        self.lay_out(title, purpose, body, self._facilitate, self._restart, self._review)

    @abstractmethod
    def summary(self, result: PersonResult) -> list[Item]:
        """What this step found."""

    def stated_editor(self, _result: PersonResult) -> StatedEditor | None:
        """The fields in which an analyst states this step's part of the preferences."""
        return None

    def refresh(self) -> None:
        result, space = self.document.person, self.document.solution.space
        current = result is not None and result.status != "out_of_date" and not space.dominant
        assessment = result.assessment if result and current else None
        asking = interview_step(result)
        self._review.setVisible(bool(assessment and assessment.record.log))
        self._restart.setVisible(bool(result and current and (assessment or result.person.stated)))
        self._show_stated(result if result and current and result.person.stated else None)
        self._facilitate.setVisible(assessment is not None or self._workshop.running)
        self._show_workshop()
        if space.dominant:
            self._show(label(self.document.solution.model_warnings[0], "note"), STRETCH)
            self.offer_step(Step.RANKING)
        elif assessment and assessment.open_contradictions:
            self._show_contradiction(assessment)
        elif assessment and assessment.question and asking == self._step:
            self.question.show_question(assessment, assessment.question)
            self._turn_to(self._asking)
            self.offer("", lambda: None)
        elif result and (asking is None or asking.number > self._step.number):
            quick = assessment if assessment and assessment.settledness and asking is None else None
            further = further_steps(self.document, quick, self._follow_question) if quick else None
            self._show(further, *self.summary(result))
            unchecked = quick and not quick.found.checked
            self.offer_step(Step.RANKING if unchecked else self._step.moved(1))
        elif asking == self._step:
            intro = IntroPanel(self.document, partial(self.go.emit, Step.RANKING), self.runners[0])
            self._show(intro)
            self.offer(
                tr("Ask again") if result and result.status == "out_of_date" else tr("Start the interview"),
                intro.start,
            )
        elif asking:
            self._show(
                label(
                    tr("This step builds on the answers under {step}, so those come first.", step=asking),
                    "note",
                ),
                STRETCH,
            )
            self.offer_step(asking, tr("Go to {step}", step=asking))

    def _show_workshop(self) -> None:
        self._facilitate.setText(tr("End the workshop") if self._workshop.running else tr("Run a workshop"))
        self._facilitator.refresh()

    def _show(self, *items: Item) -> None:
        self._content.fill(*items)
        self._turn_to(self._scrolled)

    def _turn_to(self, body: Scrolled) -> None:
        """The keyboard follows, so that the whole interview runs without a mouse."""
        focused = self.window().focusWidget()
        stranded = self._body.currentWidget() is not body or not (focused and focused.isVisible())
        self._body.setCurrentWidget(body)
        # The question is the headline while it is asked.
        set_role(self.title, "lead" if body is self._asking else "title")
        self.purpose.setHidden(body is self._asking)
        self.setFocusProxy(self.question if body is self._asking else self.next_button)
        if stranded:
            self.next_button.show()
            self.setFocus()

    def _show_stated(self, result: PersonResult | None) -> None:
        if not (result and self._stated and self._stated.serves(result, self.document.solution.space)):
            if self._stated:
                self._stated.binding.drop_draft()
            self._stated = self.stated_editor(result) if result else None
            self._stated_slot.fill(self._stated)
        if self._stated:
            self._stated.binding.refresh()

    def _show_contradiction(self, assessment: Assessment) -> None:
        clash = assessment.open_contradictions[0]
        advice = tr("Change either one, or keep both, and the report will say so.")
        self._show(
            label(tr("Two answers disagree"), "heading"),
            label(f"{contradiction_in_words(clash, self.document.solution.space)} {advice}", "warning"),
            row(*(clash_card(self.document, assessment, index) for index in clash.entries), even=True),
            row(STRETCH, button(tr("Keep both"), partial(keep_both, self.document, clash)), STRETCH),
            STRETCH,
        )
        self.offer("", lambda: None)
        self._scrolled.setFocus()  # No choice is the default, so a stray Enter decides nothing.

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Backspace and not event.isAutoRepeat() and self._may_go_back():
            self._back()
        elif (answer := answer_of(event)) and self.question.isVisible():
            give_answer(self.document, answer)
        else:
            super().keyPressEvent(event)

    def _may_go_back(self) -> bool:
        """From a question, or from a summary of the step that the last answer belongs to."""
        assessment = self.document.person.assessment if self.document.person else None
        if not (assessment and self._review.isVisible()):
            return False
        last = assessment.found.used.get(len(assessment.record.log) - 1)
        return self.question.isVisible() or bool(last and step_of(last) == self._step)

    def _back(self) -> None:
        conduct(self.document, tr("going back"), lambda interview: interview.undo())
        self._follow_question()

    def _open_review(self) -> None:
        result = self.document.person
        if result and result.assessment and run_dialog(ReviewDialog(self, self.document, result.assessment)):
            self._follow_question()
        self.setFocus()

    def _start_again(self) -> None:
        again = tr("Start again")
        text = tr(
            "All the preferences so far stop counting. They stay in the study's file, and Undo brings them "
            "back."
        )
        if (result := self.document.person) and ask(
            self, tr("Start again with {name}?", name=result.name), text, (again, CANCEL)
        ) == again:
            self.document.edit(
                self.document.study.with_person(result.person.starting_over()), tr("starting again")
            )
            self._follow_question()

    def _follow_question(self) -> None:
        self.document.solver.finish()
        self.go.emit(interview_step(self.document.person) or self._step)

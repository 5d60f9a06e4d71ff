"""What only the facilitator sees: the recommendation, a note, brackets, contradictions and the curve."""

from PySide6.QtWidgets import QWidget

from maut_app.charts.preferences import curve_chart
from maut_app.core.language import tr
from maut_app.gui.document import Document
from maut_app.gui.interview.note_field import NoteField
from maut_app.gui.interview.workshop import Workshop
from maut_app.gui.widgets.basics import STRETCH, Scrolled, button, card, column, label, row, show_text
from maut_app.gui.widgets.chart_view import ChartView
from maut_app.narrative.interview.facilitation import brackets_in_words, contradictions_so_far, curve_so_far
from maut_app.narrative.interview.progress import running_recommendation


class FacilitatorPanel(Scrolled):
    def __init__(self, document: Document, keyboard: QWidget) -> None:
        """`keyboard` takes the keys back after a note."""
        self._document, self._workshop = document, Workshop.of(document)
        self._recommendation, self._brackets, self._clashes = label("", "strong"), label(), label("", "small")
        self._reveal = button("", lambda: self._workshop.reveal(not self._workshop.revealed), "link")
        self._reopen = button(
            tr("Open the presenter window"), lambda: self._workshop.start(self.window()), "link"
        )
        self._note, self._chart = NoteField(document), ChartView(height=190, framed=False)
        self._note.line.returnPressed.connect(keyboard.setFocus)
        self._drawn: object = None
        content = card(
            label(tr("Only you see this"), "small"),
            self._recommendation,
            row(self._reveal, self._reopen, STRETCH),
            self._note,
            self._brackets,
            self._clashes,
            self._chart,
            gap=6,
            margin=12,
        )
        super().__init__(column(content, STRETCH))
        self.setFixedWidth(340)

    def refresh(self) -> None:
        result, space, workshop = self._document.person, self._document.solution.space, self._workshop
        shown = workshop.running and result is not None and result.status != "out_of_date"
        self.setVisible(bool(shown and result and result.assessment))
        if not (shown and result and (assessment := result.assessment)):
            return
        self._recommendation.setText(running_recommendation(result))
        self._reveal.setText(
            tr("Hide it from the room") if workshop.revealed else tr("Reveal it to the room")
        )
        self._reveal.setVisible(bool(workshop.presenter and result.ranking))
        self._reopen.setVisible(workshop.presenter is None)
        self._note.setVisible(bool(assessment.record.log))
        if assessment.record.log:
            self._note.show_note(assessment.record, len(assessment.record.log) - 1)
        show_text(self._brackets, "\n".join(brackets_in_words(assessment, space)))
        self._clashes.setText(contradictions_so_far(assessment))
        curve = curve_so_far(result, space)
        if curve != self._drawn or curve is None:
            self._drawn = curve
            self._chart.show_chart(curve_chart([curve], space) if curve else None)

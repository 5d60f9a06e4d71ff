"""Before the first question: what the interview is, the ranges, and who answers."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QCheckBox, QWidget

from maut_app.core.errors import StudyError
from maut_app.core.inputs import uncertain_inputs
from maut_app.core.language import tr
from maut_app.gui.background import Runner
from maut_app.gui.document import Document
from maut_app.gui.forms.editors import TextField
from maut_app.gui.people import check_new_name
from maut_app.gui.widgets.basics import STRETCH, Choice, Tile, card, column, label, panel, row, warning_box
from maut_app.gui.widgets.table_view import TableView
from maut_app.interview.pacing import expected_lengths
from maut_app.interview.record import open_record
from maut_app.narrative.interview.questions import METHODS, ranges_table
from maut_app.study.interviewing import Interview
from maut_app.study.robustness.analysis import ranges_covering_uncertainty
from maut_app.study.schema import Study
from maut_app.study.stating import with_stated_preferences

_USUAL_ROLE = tr("Maintenance manager")
_WHAT_TO_EXPECT = (
    tr(
        "You will see two possible outcomes at a time, and pick the one you would rather face. Some are "
        "gambles."
    ),
    tr("Apart from a practice question, there are no wrong answers. Go by what you would really do."),
    tr("Every answer is kept at once. You can stop, go back, or change any answer later."),
)


class IntroPanel(QWidget):
    def __init__(self, document: Document, skip: Callable[[], None], runner: Runner) -> None:
        super().__init__()
        self._document, self._runner = document, runner
        space, result, study = document.solution.space, document.person, document.study
        self._name = TextField(tr("Who is answering?"), tr("A name or a role."))
        names = (
            _USUAL_ROLE,
            *(
                tr("Decision maker {number}", number=number)
                for number in range(2, len(study.decision_makers) + 3)
            ),
        )
        self._name.set_value(
            result.name if result else next(name for name in names if not study.person(name)), study.units
        )
        self._name.line.setReadOnly(result is not None)
        self._name.line.returnPressed.connect(lambda: self.start())
        self._method = Choice(tr("How to ask"), {str(key): text for key, text in METHODS.items()})
        self._method.setSizeAdjustPolicy(Choice.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        if result and result.person.interview:
            self._method.choose(result.person.interview.method)
        expect = card(
            label(tr("What to expect"), "heading"),
            *map(label, _WHAT_TO_EXPECT),
            6,
            label(tr("Your answers will hold for these ranges, so settle the inputs first"), "strong"),
            TableView(tr("Ranges"), ranges_table(open_record(space), space)),
            STRETCH,
        )
        about = expected_lengths(space)
        modes = {
            "full": tr("Full: about {number} choices, with every check", number=about["full"]),
            "quick": tr("Quick: about {number} choices", number=about["quick"]),
        }
        self._mode = Choice(tr("Kind of interview"), modes)
        self._mode.setSizeAdjustPolicy(Choice.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        method = panel(
            column(
                label(tr("How to ask")),
                self._method,
                label(tr("The first suits most people."), "small"),
                gap=3,
            )
        )
        self._mode.activated.connect(lambda: method.setVisible(self._mode.currentData() == "full"))
        mode = column(label(tr("Kind of interview")), self._mode, gap=3)
        self._widen = QCheckBox(tr("Widen the ranges to cover the uncertain inputs"))
        reason = label(tr("Then Robustness can weigh good and bad cases by your attitude to risk."), "small")
        widening = panel(column(self._widen, reason, gap=2))
        if not (uncertain_inputs(study.model) or study.scenarios):
            widening.hide()
        setup = card(label(tr("This interview"), "heading"), self._name, mode, method, widening, STRETCH)
        other_ways = [
            Tile(
                tr("Short of time?"),
                tr("The quick interview asks only what matters most. Stop at any question."),
                partial(self.start, "quick"),
            ),
            Tile(
                tr("State the preferences directly"),
                tr("For an analyst who knows the curves and scaling constants."),
                self._state,
            ),
            Tile(
                tr("Rank without an interview"),
                tr("PROMETHEE needs only weights, and suggests the rest."),
                skip,
            ),
        ]
        outdated = result.warnings if result and result.status == "out_of_date" else ()
        if outdated and result and result.person.stated:
            text = tr("Keeps the curves and constants. Check that they still hold for the new amounts.")
            other_ways[1] = Tile(tr("Apply them to the new ranges"), text, self._state)
        self.setLayout(
            column(
                warning_box(*outdated),
                row(expect, setup, even=True),
                4,
                label(tr("Other ways"), "heading"),
                row(*other_ways, even=True),
                STRETCH,
            )
        )

    def _who(self) -> str | None:
        try:
            return self._document.person_name or check_new_name(self._document.study, self._name.value()).name
        except StudyError as error:
            self._name.show_problems(error.problems)
            self._name.setFocus()
            return None

    def start(self, mode: str | None = None) -> None:
        if (name := self._who()) is None:
            return
        study, kind, method = (
            self._document.study,
            mode or self._mode.currentData(),
            self._method.currentData(),
        )
        widen = self._widen.isChecked()

        def opened() -> Study:
            ranges = ranges_covering_uncertainty(study) if widen else None
            interview = Interview(study, name, kind, method=method, ranges=ranges)
            interview.begin()
            return interview.study

        document = self._document

        def begin(begun: Study) -> None:
            if document.study is study:
                document.edit(begun, tr("starting the interview"), person=name)

        self._runner.start(opened, begin, lambda refusal: document.notice.emit(str(refusal)), patience=0.2)

    def _state(self) -> None:
        if name := self._who():
            self._document.edit(
                with_stated_preferences(self._document.study, name), tr("stating preferences"), person=name
            )

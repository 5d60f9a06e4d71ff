"""Step 7: how sure the recommendation is. The plain sentences come first, and the detail behind tabs."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QFrame, QStackedLayout, QTabBar

from maut_app.charts.chart import Chart
from maut_app.charts.robustness import chances_chart, tornado_chart
from maut_app.core.inputs import inputs_of
from maut_app.core.language import tr
from maut_app.core.progress import Cancelled
from maut_app.gui.background import Refusal, Runner
from maut_app.gui.document import Document
from maut_app.gui.pages.assumptions import (
    TRY_RANGES,
    RangesForm,
    ScenariosForm,
)
from maut_app.gui.pages.page import Page
from maut_app.gui.steps import Step, interview_step
from maut_app.gui.widgets.basics import (
    STRETCH,
    Item,
    Scrolled,
    Slot,
    button,
    card,
    card_grid,
    column,
    label,
    row,
    warning_box,
)
from maut_app.gui.widgets.chart_view import ChartView
from maut_app.gui.widgets.table_view import table_card
from maut_app.narrative.recommendation import leading_person
from maut_app.narrative.robustness import chances as words
from maut_app.narrative.robustness import sensitivity
from maut_app.narrative.robustness.prices import about_prices, price_warnings
from maut_app.narrative.robustness.wording import Conclusion, named
from maut_app.narrative.table import Table
from maut_app.study.robustness.analysis import can_be_tried, robustness_of
from maut_app.study.robustness.result import Robustness

_PATIENCE = 0.05
_TABS = (
    tr("In short"),
    tr("How often it wins"),
    tr("What matters most"),
    tr("Switching values"),
    tr("Scenarios"),
    tr("Ranges"),
)
_TORNADO, _SCENARIOS, _RANGES = 2, 4, 5
_RANGES_HELP = tr("Press ± beside an input to say how low and how high it could really be.")
_SCENARIOS_HELP = tr("Name a what-if, such as dearer parts, and change the inputs that it would change.")


class RobustnessPage(Page):
    usable_while_solving = True

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._runner = Runner(self, tr("Trying the cases"))
        self.runners = (self._runner,)
        self._asked: object = None
        self._found: Robustness | None = None
        self._instead: tuple[str, Callable[[], Item]] = "", lambda: None
        """What is said and offered while there is no result."""
        self._results = [Slot() for _ in _TABS]
        self._ranges_form = RangesForm(document)
        self._forms = {_SCENARIOS: ScenariosForm(document), _RANGES: self._ranges_form}
        tools = row(
            label(_RANGES_HELP, "muted"),
            self._try_ranges(),
            button(tr("Remove all ranges"), self._ranges_form.remove_ranges, "link"),
        )
        tools.setStretch(0, 1)
        intros: dict[int, Item] = {_SCENARIOS: label(_SCENARIOS_HELP, "muted"), _RANGES: tools}
        self.tabs, self._body = QTabBar(expanding=False), QStackedLayout()
        self.tabs.setAccessibleName(tr("Views of the robustness"))
        for number, (text, slot) in enumerate(zip(_TABS, self._results, strict=True)):
            self.tabs.addTab(text)
            # Results come after a form, so that its fields stay put while they change.
            content: list[Item] = (
                [intros[number], self._forms[number], slot, STRETCH] if number in intros else [slot]
            )
            self._body.addWidget(Scrolled(column(*content)))
        for number in (_TORNADO, _SCENARIOS, _RANGES):
            self.tabs.setTabVisible(number, not document.study.model.taken_as_given)
        self.tabs.currentChanged.connect(self._show)
        self.lay_out(tr("How sure is this?"), "", column(self.tabs, self._body, gap=10))

    def refresh(self) -> None:
        solution = self.document.solution
        result = leading_person(solution, self.document.person_name)
        if can_be_tried(solution, result):
            self.offer_step(Step.ROBUSTNESS.moved(1))
        else:
            self.offer_step(interview_step(self.document.person) or Step.UTILITIES, tr("Go to the interview"))
        self.purpose.setText(
            tr(
                "Whether the recommendation for {person} survives rough answers and rough figures.",
                person=result.name,
            )
            if result
            else tr("Whether the recommendation survives rough answers and rough figures.")
        )
        if (solution, result) != self._asked:
            self._asked = solution, result
            self._found, self._instead = None, (tr("Trying the cases…"), lambda: None)
            self._runner.start(
                lambda: robustness_of(solution, result), self._arrived, self._stopped, _PATIENCE
            )
        self._show()

    def _arrived(self, found: Robustness | None) -> None:
        self._found, person = found, self.document.person
        outdated = person.warnings[0] if person and person.status == "out_of_date" else ""
        self._instead = (
            outdated
            or tr("There is no recommendation to try yet. Finish the interview, or add PROMETHEE or goals."),
            lambda: None,
        )
        self._show()

    def _stopped(self, refusal: Refusal) -> None:
        text = tr("That was cancelled.") if isinstance(refusal, Cancelled) else str(refusal)
        self._instead = text, lambda: row(button(tr("Try again"), self._again), STRETCH)
        self._show()

    def _again(self) -> None:
        self._asked = None
        self.refresh()

    def _show(self) -> None:
        number = self.tabs.currentIndex()
        self._body.setCurrentIndex(number)
        if form := self._forms.get(number):
            form.refresh()
        views = (self._in_short, self._wins, self._tornado, self._switching, self._scenarios, self._ranges)
        if self._found:
            self._results[number].fill(*views[number](self._found))
        else:
            self._results[number].fill(label(self._instead[0], "muted"), self._instead[1](), STRETCH)

    def _try_ranges(self) -> Item:
        return button(TRY_RANGES, self._ranges_form.try_rough_ranges)

    def _invitation(self, found: Robustness) -> QFrame:
        if why := found.trial.model.taken_as_given:
            return _finding(Conclusion(tr("If the inputs are off"), tr("Does not apply."), (why,)))
        own = button(tr("Give my own ranges"), partial(self.tabs.setCurrentIndex, _RANGES), "link")
        actions = row(self._try_ranges(), own, STRETCH) if inputs_of(found.trial.model, 1) else None
        return card(
            label(tr("If the inputs are off"), "small"),
            label(tr("Not tried yet."), "heading"),
            label(f"{words.NO_RANGES} {tr('Real figures are seldom that good.')}", "muted"),
            actions,
            STRETCH,
            gap=6,
            margin=16,
        )

    def _in_short(self, found: Robustness) -> list[Item]:
        answers, inputs = words.about_answers(found), words.about_inputs(found)
        cards = [_finding(answers)] if answers else []
        cards.append(_finding(inputs) if inputs else self._invitation(found))
        cards += [_finding(each) for each in [sensitivity.about_switching(found)] if each]
        cards += [_finding(each, price_warnings(found)) for each in [about_prices(found)] if each]
        notes = (words.beyond_the_ranges(found), *found.omissions, *sensitivity.scenario_problems(found))
        notes = tuple(note for note in notes if note != found.trial.model.taken_as_given)
        return [card_grid(cards[:2]), warning_box(*notes), card_grid(cards[2:]), STRETCH]

    def _wins(self, found: Robustness) -> list[Item]:
        inputs = found.uncertainty and found.uncertainty.chances
        views = [
            column(label(finding.question, "heading"), _chart(chances_chart(found.space, chances)), gap=6)
            for finding, chances in (
                (words.about_answers(found), found.answers),
                (words.about_inputs(found), inputs),
            )
            if finding and chances
        ]
        exact = tr("Stated preferences are taken as exact.") if found.person and not found.answers else ""
        coloured = tr("The coloured bar is the recommendation.") if views else ""
        note = " ".join(filter(None, (coloured, exact, words.RANGES_EXPLAINED if inputs else "")))
        return [
            row(*views, even=True) if views else None,
            None if found.uncertainty else self._invitation(found),
            warning_box(words.beyond_the_ranges(found)),
            label(note, "small") if note else None,
            STRETCH,
        ]

    def _tornado(self, found: Robustness) -> list[Item]:
        if not found.swings:
            return [
                warning_box(*found.omissions),
                None if found.uncertainty else self._invitation(found),
                STRETCH,
            ]
        chart = tornado_chart(found)
        table = _table(
            found, tr("One input at a time"), sensitivity.swings_table(found), sensitivity.swings_note
        )
        return [_chart(chart) if chart else None, *table, STRETCH]

    def _switching(self, found: Robustness) -> list[Item]:
        title = tr(
            "How far each figure can move before the choice, {name}, changes",
            name=named(found.space, found.choice.name),
        )
        table = _table(found, title, sensitivity.switching_table(found), sensitivity.footnote)
        return [
            *table,
            label(sensitivity.SWITCHING_EXPLAINED, "small"),
            warning_box(*found.omissions),
            STRETCH,
        ]

    def _scenarios(self, found: Robustness) -> list[Item]:
        table = _table(
            found,
            sensitivity.scenarios_title(found),
            sensitivity.scenarios_table(found),
            sensitivity.scenarios_note,
        )
        return [warning_box(*sensitivity.scenario_problems(found)), *table]

    def _ranges(self, found: Robustness) -> list[Item]:
        finding = words.about_inputs(found)
        return [label(finding.answer, "note") if finding else None, warning_box(*found.omissions)]


def _finding(finding: Conclusion, warning: str = "") -> QFrame:
    details = (label(text, "muted") for text in finding.details)
    heading = label(finding.question, "small"), label(finding.answer, "heading")
    return card(*heading, *details, warning_box(warning), STRETCH, gap=6, margin=16)


def _chart(chart: Chart) -> ChartView:
    view = ChartView(chart, height := 60 + 28 * len(chart.panels[0].layers))
    view.setMaximumHeight(height + 160)
    return view


def _table(
    found: Robustness, title: str, table: Table, explain: Callable[[Robustness, Table], str]
) -> list[Item]:
    note = explain(found, table)
    return [table_card(title, table, 60) if table.length else None, label(note, "small") if note else None]

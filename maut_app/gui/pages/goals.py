"""The goals, typed in human units, beside the choice that they lead to."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from PySide6.QtWidgets import QWidget

from maut_app.charts.goals import degrees_chart
from maut_app.core.attributes import Attribute
from maut_app.core.errors import Problem, StudyError
from maut_app.core.language import tr
from maut_app.core.numbers import significant
from maut_app.core.quantities import Quantity
from maut_app.core.units import HumanUnit, Units
from maut_app.gui.document import Document
from maut_app.gui.forms.binding import Binding
from maut_app.gui.forms.editors import Editor, NumberField, inside
from maut_app.gui.forms.groups import gather, scatter
from maut_app.gui.widgets.basics import (
    STRETCH,
    Choice,
    Slot,
    button,
    card,
    column,
    label,
    panel,
    row,
    set_role,
    show_text,
)
from maut_app.gui.widgets.chart_view import ChartView
from maut_app.gui.widgets.table_view import table_card
from maut_app.narrative import goals as words
from maut_app.ranking.goals import Satisfaction, suggested_goal, suggested_goals
from maut_app.study.schema import Study

_ANY = Quantity(least=-1e100, most=1e100, may_be_uncertain=False)


class _LevelField(NumberField):
    def set_value(self, value: float, units: Units) -> None:
        typed = bool(self._units) and self._holds(value) and self.line.text()
        super().set_value(value, units)
        self._show(typed or significant(value / self._size, 7, group=False))  # 99.995% is not 100%.


class GoalEditor(Editor):
    def __init__(self, aim: Attribute, remove: Callable[[], object] | None) -> None:
        super().__init__()
        self._name, unit = aim.name, HumanUnit(aim.full_unit, 1 / aim.factor)
        self.fields: dict[str, NumberField] = {
            "fully_met": _LevelField(tr("Fully met at"), "", _ANY, unit=unit),
            "not_met": _LevelField(tr("Not met at"), "", _ANY, unit=unit),
            "weight": NumberField(tr("Weight"), "", _ANY, unit=HumanUnit("", 1)),
        }
        for field in self.fields.values():
            field.line.setAccessibleName(f"{aim.label}: {field.line.accessibleName().lower()}")
            field.edited.connect(self.edited)
        self.fields["weight"].setFixedWidth(64)
        self._problem = label("", "error")
        heading = row(label(aim.label, "strong", wrap=False), STRETCH)
        if remove:
            heading.addWidget(link := button(tr("Remove"), remove, "link"))
            link.setAccessibleName(tr("Remove the goal on {attribute}", attribute=aim.noun))
        self.setLayout(column(heading, row(*self.fields.values(), even=True), self._problem, gap=2))
        self._problem.hide()

    def value(self) -> dict[str, Any]:
        return {"consequence": self._name} | gather(dict(self.fields))

    def set_value(self, value: dict[str, Any], units: Units) -> None:
        for name, field in self.fields.items():
            field.set_value(value[name], units)

    def show_problems(self, problems: Sequence[Problem]) -> QWidget | None:
        own = [each.message for each in problems if not (each.place and each.place[0] in self.fields)]
        show_text(self._problem, " ".join(own))
        return scatter(dict(self.fields), problems) or (self if own else None)


class GoalsEditor(Editor):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._aims: list[Attribute] = []
        self._goals: dict[int, GoalEditor] = {}
        self._cards, self._add = Slot(), Choice(tr("Add a goal"))
        self._choices = {
            "aggregation": Choice(
                tr("How the goals combine"), {str(k): v for k, v in words.AGGREGATIONS.items()}
            ),
            "measure": Choice(tr("With ranges, a goal counts as"), words.MEASURES),
        }
        options = [
            panel(column(label(each.accessibleName()), each, gap=3)) for each in self._choices.values()
        ]
        self.measure = options[1]
        for each in self._choices.values():
            each.activated.connect(self._chosen)
        self._add.setSizeAdjustPolicy(Choice.SizeAdjustPolicy.AdjustToContents)
        self._add.activated.connect(self._append)
        self.setLayout(column(self._cards, row(self._add, STRETCH), row(*options, even=True)))

    def _known(self) -> dict[str, Attribute]:
        study = self._document.study
        return {aim.name: aim for aim in study.model.aims(study.units)}

    def _chosen(self) -> None:
        self._show_weights()
        self.edited.emit(None)

    def _show_weights(self) -> None:
        for goal in self._goals.values():
            goal.fields["weight"].setHidden(self._choices["aggregation"].currentData() == "min")

    def _append(self) -> None:
        if aim := self._known().get(self._add.currentData()):
            goal = suggested_goal(aim, self._document.solution.space.front.levels).plain()
            self._change(lambda goals: [*goals, goal])
        self._add.setCurrentIndex(0)

    def _remove(self, position: int) -> None:
        self._change(list, without=position)

    def _change(self, change: Callable[[list[Any]], list[Any]], without: int | None = None) -> None:
        try:
            goals = gather({key: each for key, each in self._goals.items() if key != without})
        except StudyError as error:
            if faulty := scatter(dict(self._goals), error.problems):
                faulty.setFocus()
            return
        self.set_value(self._options() | {"goals": change(list(goals.values()))}, self._document.study.units)
        self.edited.emit(None)
        self._add.setFocus()

    def _options(self) -> dict[str, Any]:
        return {name: choice.currentData() for name, choice in self._choices.items()}

    def value(self) -> dict[str, Any]:
        try:
            return self._options() | {"goals": list(gather(dict(self._goals)).values())}
        except StudyError as error:
            raise StudyError([Problem(("goals", *x.place), x.message) for x in error.problems]) from None

    def set_value(self, value: dict[str, Any], units: Units) -> None:
        known = self._known()
        if (aims := [known[goal["consequence"]] for goal in value["goals"]]) != self._aims:
            self._aims = aims
            self._goals = {
                position: GoalEditor(aim, partial(self._remove, position) if len(aims) > 1 else None)
                for position, aim in enumerate(aims)
            }
            for editor in self._goals.values():
                editor.edited.connect(self.edited)
            self._cards.fill(*self._goals.values())
        alike = self._document.study.model.overlapping
        taken = alike if any(aim.name in alike for aim in aims) else ()
        unused = {name: aim.label for name, aim in known.items() if aim not in aims and name not in taken}
        self._add.offer({"": tr("Add a goal…")} | unused)
        self._add.setVisible(bool(unused))
        for editor, goal in zip(self._goals.values(), value["goals"], strict=True):
            editor.set_value(goal, units)
        for name, choice in self._choices.items():
            choice.choose(value[name])
        self._show_weights()

    def show_problems(self, problems: Sequence[Problem]) -> QWidget | None:
        return scatter(dict(self._goals), inside(problems, "goals"))


class GoalsPanel(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self._editor = document, GoalsEditor(document)
        self._binding = Binding(self._editor, document, tr("the change to the goals"), self._read, _write)
        self._state, self._basis, self._tables = label("", "note"), label("", "small"), Slot()
        self._accept = button(tr("Use these goals"), self._binding.submit)
        self._remove = button(tr("Turn goals off"), self._turn_off, "link")
        self._chart = ChartView(height=110)
        status = row(self._state, self._accept, self._remove)
        status.setStretch(0, 1)
        form = card(self._editor, STRETCH, margin=14)
        beside = column(label(words.GOALS_EXPLAINED, "muted"), self._chart, self._basis, STRETCH)
        beside.setStretch(3, 0)
        self.setLayout(column(status, row(form, beside, even=True), self._tables, STRETCH))

    def _read(self, study: Study) -> dict[str, Any]:
        return (study.satisfaction or suggested_goals(self._document.solution.space)).plain()

    def _turn_off(self) -> None:
        self._binding.drop_draft()
        self._document.edit(self._document.study.edit(satisfaction=None), tr("the removal of the goals"))

    def refresh(self) -> None:
        self._binding.refresh()
        space, ranking = self._document.solution.space, self._document.solution.satisfaction
        self._accept.setHidden(ranking is not None)
        self._remove.setHidden(ranking is None)
        self._editor.measure.setVisible(bool(ranking and ranking.fuzzy))
        self._chart.show_chart(degrees_chart(ranking) if ranking else None)
        self._basis.setText(words.goals_basis(ranking) if ranking else "")
        set_role(self._state, "warning" if ranking and not ranking.best else "note")
        if ranking is None:
            self._state.setText(tr("These goals are suggestions. They count once you accept or change them."))
            self._tables.fill()
            return
        self._state.setText(words.goals_verdict(ranking, space))
        self._tables.fill(
            table_card(tr("What the goals choose"), words.comparison_table(ranking, space)),
            table_card(tr("The candidates by satisfaction"), words.goal_ranking_table(ranking, space), 8),
        )


def _write(study: Study, values: dict[str, Any]) -> Study:
    settings = Satisfaction.parse(values)
    try:
        return study.edit(satisfaction=settings)
    except StudyError as error:
        raise StudyError(inside(error.problems, "satisfaction")) from None

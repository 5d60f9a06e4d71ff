"""The Ranking page's view of the decision makers as a group."""

from collections.abc import Sequence

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFrame, QWidget

from maut_app.charts.group import group_flow_chart, regret_chart, satisfaction_chart
from maut_app.core.errors import shorten
from maut_app.core.language import tr
from maut_app.gui.document import Document
from maut_app.gui.pages.group_editors import SayForm, WeightsForm
from maut_app.gui.people import turn_to
from maut_app.gui.widgets.basics import (
    STRETCH,
    Item,
    Slot,
    button,
    card,
    column,
    label,
    literal,
    row,
)
from maut_app.gui.widgets.chart_view import ChartView
from maut_app.gui.widgets.table_view import table_card
from maut_app.narrative import group as words
from maut_app.narrative.table import sentence
from maut_app.study.group import Group

_APART = tr("People who answer apart can each use a copy of the study: see File > Merge answers from a copy.")


class GroupPanel(QWidget):
    go = Signal(str)
    purpose = tr("What suits everyone together, and where they agree and differ.")

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._status, self._summary, self._details = Slot(), Slot(), Slot()
        self._next = button("", self._interview_next)
        self._says, self._weights = SayForm(document), WeightsForm(document)
        top = row(self._status, self._next)
        top.setStretch(0, 1)
        forms = row(self._says, self._weights, even=True)
        self.setLayout(column(top, self._summary, forms, self._details, STRETCH))
        document.changed.connect(self._drop_orphaned_drafts)

    @property
    def wanted(self) -> bool:
        """Whether the study has enough people for this view."""
        return len(self._document.study.decision_makers) > 1

    def refresh(self) -> None:
        solution = self._document.solution
        group = solution.group
        for each in (self._next, self._says, self._weights):
            each.setHidden(group is None)
        if group and group.warnings:
            self._status.fill(label(" ".join(group.warnings), "warning"))
        else:
            self._status.fill(label(_APART if group else " ".join(solution.model_warnings[:1]), "muted"))
        self._summary.fill(*_summary(group) if group else ())
        self._details.fill(*_details(group) if group else ())
        if group:
            self._next.setText(literal(_invitation(self._waiting())))
            self._says.refresh()
            self._weights.refresh()

    def _waiting(self) -> str | None:
        group = self._document.solution.group
        return next(iter(group.left_out), None) if group else None

    def _interview_next(self) -> None:
        self.go.emit(turn_to(self._document, self._waiting()))

    def _drop_orphaned_drafts(self) -> None:
        """A faulty field that can no longer be seen could never be mended."""
        if self._document.solution.group is None:
            self._says.drop_draft()
        if not (self._document.solution.group and self._document.study.promethee):
            self._weights.drop_draft()


def _invitation(name: str | None) -> str:
    return tr("Interview {name}", name=shorten(name, 30)) if name else tr("Interview the next person")


def _summary(group: Group) -> list[Item]:
    if (found := group.compromise) is None:
        return [
            card(
                label(tr("The group has no choice yet"), "heading"),
                label(words.why_no_choice(group), "muted"),
            )
        ]
    views = (
        _remarks(tr("Where they agree"), words.agreements(group, found)),
        _remarks(tr("Where they differ"), words.differences(group, found)),
    )
    charts = (ChartView(chart(group, found), 210) for chart in (satisfaction_chart, regret_chart))
    return [
        row(*map(_choice_card, words.group_choices(group, found)), even=True),
        row(*views, even=True),
        row(*charts, even=True),
        label(words.group_basis(group), "small"),
    ]


def _choice_card(choice: words.GroupChoice) -> QFrame:
    return card(
        label(choice.label, "small"),
        label(sentence(choice.alternative.name), "title"),
        label(choice.consequences, "strong"),
        label(choice.reason, "muted"),
        STRETCH,
        gap=2,
        margin=14,
    )


def _remarks(title: str, lines: Sequence[str]) -> QFrame:
    return card(label(title, "strong"), *map(label, lines), STRETCH, gap=4, margin=14)


def _details(group: Group) -> list[Item]:
    items: list[Item] = []
    if found := group.compromise:
        items += [
            table_card(tr("How each person fares"), words.members_table(group, found)),
            table_card(tr("The contenders, best first"), words.contenders_table(group, found)),
        ]
    if flows := group.flows:
        items += [
            label(words.flows_in_words(group, flows), "note"),
            ChartView(group_flow_chart(group, flows), 190),
            table_card(tr("Each person's PROMETHEE weights"), words.weights_table(group, flows)),
            table_card(tr("The group's net flows"), words.flows_table(group, flows)),
            label(words.GROUP_FLOWS_EXPLAINED, "small"),
        ]
    return items

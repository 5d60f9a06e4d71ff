"""Weight sliders that re-rank as they move, the stability intervals, and the check on other lists."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QLabel, QWidget

from maut_app.charts.promethee import reign_chart
from maut_app.charts.ranking import flow_bars
from maut_app.core.language import tr
from maut_app.core.numbers import percent
from maut_app.core.space import DecisionSpace
from maut_app.gui.background import Runner
from maut_app.gui.document import Document
from maut_app.gui.widgets.basics import STRETCH, Item, Slot, button, card, column, label, panel, row
from maut_app.gui.widgets.chart_view import ChartView
from maut_app.gui.widgets.share_slider import STEPS, ShareSlider
from maut_app.gui.widgets.table_view import table_card
from maut_app.narrative.promethee import criteria_of, first_place
from maut_app.narrative.stability import (
    LISTS_EXPLAINED,
    STABILITY_EXPLAINED,
    lists_finding,
    lists_table,
    stability_finding,
    stability_table,
    winner_changes,
)
from maut_app.narrative.table import Table
from maut_app.ranking.criteria import PrometheeSettings
from maut_app.ranking.promethee import rank_by_flows
from maut_app.ranking.reversal import ListCheck, check_lists
from maut_app.ranking.stability import Stability, stabilities

_PATIENCE = 0.05
_FEW = 3
"""So few sliders leave room for a chart under them."""
_HINT = tr(
    "Drag a weight, and the others make room in proportion. While its knob is on the green stretch, the "
    "winner stays the same."
)


class WhatIfPanel(QWidget):
    """A drag is previewed here, and becomes one edit of the study when the knob is let go."""

    def __init__(self, document: Document, invite: Callable[[], Item]) -> None:
        """`invite` makes what shows while PROMETHEE is off."""
        super().__init__()
        self._document, self._invite = document, invite
        self.runner = Runner(self, tr("Checking PROMETHEE's winner"))
        self._sliders: dict[str, tuple[ShareSlider, QLabel]] = {}
        self._space: DecisionSpace | None = None
        self._shown: PrometheeSettings | None = None
        self._first: PrometheeSettings | None = None
        """As they were before any slider moved."""
        self._anchor: PrometheeSettings | None = None
        """As they were before this slider moved, so that a trip to 100% and back loses no proportions."""
        self._moving = ""
        self._off, self._rows, self._verdict, self._checks = Slot(), Slot(), Slot(), Slot()
        self._winner, self._margin = label("", "heading"), label()
        self._bars, self._lines = ChartView(height=205), ChartView(height=205)
        self._back = button(tr("Back to the earlier weights"), self._restore, "link")
        # The sentences change length during a drag, so they go under the sliders, which must not move.
        heading = row(label(tr("Weights"), "strong"), STRETCH, self._back)
        heading.addStrut(30)
        weights = card(
            heading,
            self._rows,
            label(_HINT, "small"),
            4,
            self._winner,
            self._margin,
            STRETCH,
            gap=4,
            margin=14,
        )
        self._left, self._right = column(weights), column(self._bars, self._lines, self._verdict)
        self._on = panel(column(row(self._left, self._right, even=True), self._checks))
        self.setLayout(column(self._off, self._on))

    def refresh(self) -> None:
        space, settings = self._document.solution.space, self._document.solution.study.promethee
        self._off.fill(None if settings else self._invite())
        self._on.setHidden(settings is None)
        if settings is None:
            return
        if settings is not self._shown or space is not self._space:  # It was changed elsewhere.
            self._first = self._anchor = settings
            if space is not self._space or settings.criteria.keys() != self._sliders.keys():
                self._make_sliders(space, settings)
        self._back.setHidden(settings == self._first)
        self._check(space, settings, self._show(space, settings))

    def _make_sliders(self, space: DecisionSpace, settings: PrometheeSettings) -> None:
        few = len(settings.criteria) <= _FEW
        self._right.removeWidget(self._lines)
        self._left.removeWidget(self._lines)
        (self._left if few else self._right).insertWidget(1, self._lines, 1)
        self._sliders, grid = {}, QGridLayout()
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setVerticalSpacing(4 if few or len(settings.criteria) > 8 else 14)
        for number, each in enumerate(criteria_of(space, rank_by_flows(space, settings))):
            slider, share = (
                ShareSlider(tr("Weight on {attribute}", attribute=each.noun)),
                label("", "strong", wrap=False),
            )
            slider.setEnabled(len(settings.criteria) > 1)
            slider.valueChanged.connect(partial(self._move, each.name))
            slider.sliderReleased.connect(self._commit)
            share.setFixedWidth(52)
            share.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
            for place, widget in enumerate((label(each.label), slider, share)):
                grid.addWidget(widget, number, place)
            self._sliders[each.name] = slider, share
        grid.setColumnStretch(0, 1)
        grid.setColumnStretch(1, 2)
        self._rows.fill(grid)

    def _show(self, space: DecisionSpace, settings: PrometheeSettings) -> list[Stability]:
        self._space, self._shown = space, settings
        self._mark_current(False)
        flows = rank_by_flows(space, settings)
        found = {each.criterion: each for each in stabilities(flows)}
        for name, (slider, share) in self._sliders.items():
            reign = found[name].winner if name in found else None
            slider.show_share(flows.weights[name], (reign.low, reign.high) if reign else None)
            share.setText(percent(flows.weights[name]))
        self._winner.setText(first_place(space, flows))
        self._margin.setText(f"{stability_finding(space, list(found.values()))}.")
        self._bars.show_chart(flow_bars(space, flows))
        pictured = found.get(self._moving) or next(iter(found.values()), None)
        self._lines.show_chart(reign_chart(space, pictured) if pictured else None)
        return list(found.values())

    def _move(self, name: str, steps: int) -> None:
        if name != self._moving:
            self._moving, self._anchor = name, self._shown
        assert self._space and self._anchor, "Sliders exist only once there are settings."
        settings = self._anchor.with_share(name, steps / STEPS)
        if self._sliders[name][0].isSliderDown():
            self._show(self._space, settings)
        else:
            self._shown = settings
            self._commit(self._sliders[name][0])

    def _commit(self, source: object = None) -> None:
        study = self._document.study
        if self._shown is not study.promethee:
            self._document.edit(study.edit(promethee=self._shown), tr("the PROMETHEE weights"), source=source)

    def _mark_current(self, current: bool) -> None:
        """The checks are greyed while they are still those of other weights."""
        for slot in (self._verdict, self._checks):
            slot.setEnabled(current)

    def _restore(self) -> None:
        self._shown = self._anchor = self._first
        self._commit()

    def _check(self, space: DecisionSpace, settings: PrometheeSettings, found: list[Stability]) -> None:
        """What is too slow to follow a drag, when there are very many candidates."""

        def tell(result: tuple[Table, tuple[ListCheck, ...]]) -> None:
            intervals, checks = result
            self._mark_current(True)
            role = "warning" if winner_changes(checks) else "note"
            self._verdict.fill(label(lists_finding(space, checks), role))
            self._checks.fill(
                table_card(tr("How far each weight can move"), intervals) if found else None,
                label(STABILITY_EXPLAINED, "small") if found else None,
                table_card(tr("The winner on other lists"), lists_table(checks)) if checks else None,
                label(LISTS_EXPLAINED, "small") if checks else None,
            )

        def offer_again(_refusal: object) -> None:
            self._mark_current(True)
            self._checks.fill()
            self._verdict.fill(row(button(tr("Check the winner again"), self.refresh), STRETCH))

        self.runner.start(
            lambda: (stability_table(space, found), check_lists(space, settings)),
            tell,
            offer_again,
            _PATIENCE,
        )

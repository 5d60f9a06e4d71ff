"""The editors that any schema gets for its counts, choices and yes-or-no fields."""

from typing import Annotated, Literal

import pytest
from pydantic import Field
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QCheckBox, QComboBox, QLabel

from maut_app.core.errors import StudyError
from maut_app.core.fields import Labels
from maut_app.core.schema import Value
from maut_app.core.units import Units
from maut_app.gui.forms.blocks import BlockEditor
from maut_app.narrative.inputs import input_tables

Carrier = Annotated[Literal["road", "air"], Labels(road="By road", air="By air")]


class Order(Value):
    crates: int = Field(1, ge=1, strict=True)
    carrier: Carrier = Field("road", description="How it travels.\n\nFor the file's reference.")
    fallback: Carrier | None = None
    insured: bool = True


@pytest.fixture
def form(qtbot):
    qtbot.addWidget(editor := BlockEditor(Order))
    editor.set_value({}, Units())
    editor.show()
    return editor


def test_an_untouched_form_gives_the_defaults(form):
    assert form.value() == Order().plain()
    assert "How it travels." in [each.text() for each in form.findChildren(QLabel)]


def test_keys_change_each_field_and_loading_a_value_is_no_edit(form):
    edits = []
    form.edited.connect(edits.append)
    QTest.keyClicks(form.editors["crates"].line, "2")
    for choice in form.findChildren(QComboBox):
        if choice.isVisible():
            QTest.keyClick(choice, Qt.Key.Key_Down)
    QTest.keyClick(form.findChild(QCheckBox), Qt.Key.Key_Space)
    assert Order.parse(form.value()) == Order(crates=21, carrier="air", fallback="road", insured=False)
    form.set_value({}, Units())
    assert (form.value(), len(edits)) == (Order().plain(), 4)


def test_a_fraction_is_refused_at_its_field(form):
    line = form.editors["crates"].line
    QTest.keyClicks(line, "2.5")
    with pytest.raises(StudyError) as refusal:
        Order.parse(form.value())
    assert form.show_problems(refusal.value.problems) is line
    assert "whole number" in line.accessibleDescription()


def test_a_report_words_them_as_the_form_does():
    ((_, table),) = input_tables(Order(carrier="air", insured=False), Units())
    assert [row[1].text for row in table.rows()] == ["1", "By air", "No"]

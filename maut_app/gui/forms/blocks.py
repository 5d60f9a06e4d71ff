"""Editors of a schema's blocks, lists and unions, made from its fields."""

from collections.abc import Sequence
from functools import partial
from typing import Any

from PySide6.QtWidgets import QWidget

from maut_app.core.errors import Place, Problem, StudyError
from maut_app.core.fields import FieldSpec, about, fields_of, tag_of, title_of
from maut_app.core.language import tr
from maut_app.core.schema import Value
from maut_app.core.units import Units
from maut_app.gui.forms.editors import (
    CountField,
    Editor,
    NumberField,
    NumberListField,
    TextField,
    inside,
)
from maut_app.gui.forms.estimate_link import estimate_link
from maut_app.gui.forms.groups import gather, grid, scatter
from maut_app.gui.forms.picked import ChoiceField, TickField
from maut_app.gui.forms.ranged_field import RangedField
from maut_app.gui.widgets.basics import (
    STRETCH,
    Choice,
    Item,
    Slot,
    button,
    card,
    column,
    label,
    panel,
    row,
    show_text,
)


def editor_for(spec: FieldSpec, place: Place = ()) -> Editor:
    """`place` is the field's own, in the model."""
    optional = not spec.required
    if spec.parts and spec.many:
        return ListEditor(spec, place)
    if spec.parts:
        return DistributionEditor(spec) if spec.tag else BlockEditor(spec.parts[0], spec.label, place=place)
    if spec.quantity and spec.many:
        return NumberListField(spec.label, spec.help, spec.quantity, optional=optional)
    if spec.quantity:
        return (RangedField if spec.quantity.may_be_uncertain else NumberField)(
            spec.label, spec.help, spec.quantity, optional=optional
        )
    assert not spec.many, "Only a list of blocks or of quantities has an editor."
    if spec.choices:
        assert spec.labels, f"Annotate {spec.name} with its Labels."
        return ChoiceField(spec.label, spec.help, spec.labels, spec.default, optional=optional)
    if spec.scalar is bool:
        return TickField(spec.label, spec.help)
    if spec.scalar is int:
        return CountField(spec.label, spec.help, optional=optional)
    return TextField(spec.label, spec.help, optional=optional)


class BlockEditor(Editor):
    """A block's fields. With a `heading` its plain fields share a card, and its lists and blocks follow."""

    wide = True

    def __init__(
        self,
        schema: type[Value],
        heading: str = "",
        *,
        columns: int = 2,
        corner: Item = None,
        place: Place = (),
    ) -> None:
        super().__init__()
        self._specs = [spec for spec in fields_of(schema) if not spec.is_tag]
        self.editors = {spec.name: editor_for(spec, (*place, spec.name)) for spec in self._specs}
        for spec in self._specs:
            if link := estimate_link(schema, spec, place):
                self.editors[spec.name].attach(link)
        self._given: dict[str, Any] = {}
        own_cards = [spec.name for spec in self._specs if spec.parts and not spec.tag]
        advanced = [spec.name for spec in self._specs if spec.advanced]
        plain = [editor for name, editor in self.editors.items() if name not in own_cards + advanced]
        self._more = panel(grid([self.editors[name] for name in advanced]))
        self._toggle = button(tr("More options"), lambda: self._show_more(self._more.isHidden()), "link")
        self._problem = label("", "error")
        content: list[Item] = [grid(plain, columns), self._more, self._problem]
        content.insert(1, toggle_row := panel(row(self._toggle, STRETCH)))
        if heading:
            content = [
                card(row(label(heading, "heading", wrap=False), STRETCH, corner), *content, gap=8, margin=16)
            ]
        self.setLayout(column(*content, *(self.editors[name] for name in own_cards)))
        for widget in (self._more, self._problem, *([] if advanced else [toggle_row])):
            widget.hide()
        for editor in self.editors.values():
            editor.edited.connect(self.edited)

    def _show_more(self, shown: bool) -> None:
        self._more.setVisible(shown)
        self._toggle.setText(tr("Fewer options") if shown else tr("More options"))

    def value(self) -> dict[str, Any]:
        return {
            name: value for name, value in (self._given | gather(self.editors)).items() if value is not None
        }

    def set_value(self, value: dict[str, Any], units: Units) -> None:
        self._given = value
        for spec in self._specs:
            self.editors[spec.name].set_value(value.get(spec.name, spec.default), units)
        times = [
            self.editors[spec.name]
            for spec in self._specs
            if spec.quantity and spec.quantity.dimension == "time"
        ]
        for field in times:
            if isinstance(field, NumberField):
                field.follow_unit_of(times)
        if any(spec.advanced and value.get(spec.name, spec.default) != spec.default for spec in self._specs):
            self._show_more(True)

    def show_problems(self, problems: Sequence[Problem]) -> QWidget | None:
        own = [each.message for each in problems if not (each.place and each.place[0] in self.editors)]
        show_text(self._problem, " ".join(own))
        if any(spec.advanced and inside(problems, spec.name) for spec in self._specs):
            self._show_more(True)
        return scatter(self.editors, problems) or (self if own else None)


class DistributionEditor(Editor):
    """A choice of distribution, and its fields. A change of family keeps the average."""

    wide = True

    def __init__(self, spec: FieldSpec) -> None:
        super().__init__()
        self._spec, self._members = spec, {tag_of(part)[1]: part for part in spec.parts}
        self._choice = Choice(
            tr("{label}: pattern", label=spec.label),
            {tag: title_of(part) for tag, part in self._members.items()},
        )
        self._choice.activated.connect(self._change_family)
        self._about, self._fields = label("", "small"), Slot()
        self._block: BlockEditor | None = None
        self._shown: type[Value] | None = None
        self._units = Units()
        picker = column(label(tr("Pattern")), self._choice, self._about, STRETCH, gap=3)
        self._heading = column(label(spec.label, "strong"), label(spec.help, "small"), gap=0)
        fields = row(panel(picker), self._fields, gap=16, even=True)
        self.setLayout(column(4, self._heading, fields, 4, gap=6))

    def attach(self, action: QWidget) -> None:
        self._heading.addWidget(action)

    def _change_family(self) -> None:
        family: Any = self._members[self._choice.currentData()]
        if self._shown and family is not self._shown:
            start: Any
            try:
                start = self._shown.parse(self.value())
            except StudyError:
                start = self._shown.parse(self._given)
            self.set_value(family.with_average(start.average).plain(), self._units)
            self.edited.emit(None)

    def value(self) -> dict[str, Any]:
        assert self._block, "A value is set before it is read."
        return self._block.value()

    def set_value(self, value: dict[str, Any], units: Units) -> None:
        tag = value[str(self._spec.tag)]
        self._given, self._units = value, units
        if self._block is None or self._members[tag] is not self._shown:
            self._shown = self._members[tag]
            self._block = BlockEditor(self._shown, columns=1)
            self._block.edited.connect(self.edited)
            self._fields.fill(self._block, STRETCH)
            self._choice.choose(tag)
            self._about.setText(about(self._shown))
        self._block.set_value(value, units)

    def show_problems(self, problems: Sequence[Problem]) -> QWidget | None:
        return self._block.show_problems(problems) if self._block else None


class ListEditor(Editor):
    """A card for each item, with Add and Remove."""

    wide = True

    def __init__(self, spec: FieldSpec, place: Place = ()) -> None:
        super().__init__()
        self._item, self._noun, self._place = spec.parts[0], title_of(spec.parts[0]), place
        self._items: dict[int, Editor] = {}
        self._cards, self._problem = Slot(), label("", "error")
        self._add = button(tr("Add a {item}", item=self._noun.lower()), self._append)
        self._units = Units()
        self.setLayout(column(self._cards, self._problem, row(self._add, STRETCH)))
        self._problem.hide()

    def _append(self) -> None:
        """The new item starts as a copy of the last, so the study stays whole while it is filled in."""
        if (items := self._readable()) is not None:
            names = {item.get("name") for item in items}
            name = next(
                text
                for n in range(len(items) + 1, 2 * len(items) + 2)
                if (text := f"{self._noun} {n}") not in names
            )
            self.set_value([*items, items[-1] | ({"name": name} if "name" in items[-1] else {})], self._units)
            self.edited.emit(None)
            self._add.setFocus()

    def _remove(self, position: int) -> None:
        if (items := self._readable(skip=position)) is not None:
            self.set_value(items, self._units)
            self.edited.emit(None)
            self._add.setFocus()

    def _readable(self, skip: int | None = None) -> list[dict[str, Any]] | None:
        """The items, or None after sending the user to one that must be mended first."""
        try:
            return list(gather({key: each for key, each in self._items.items() if key != skip}).values())
        except StudyError as error:
            if faulty := self.show_problems(error.problems):
                faulty.setFocus()
            return None

    def value(self) -> list[dict[str, Any]]:
        return list(gather(self._items).values())

    def set_value(self, value: list[dict[str, Any]], units: Units) -> None:
        self._units = units
        if len(value) != len(self._items):
            self._items = {position: self._card(position, len(value)) for position in range(len(value))}
            self._cards.fill(*self._items.values())
        for editor, item in zip(self._items.values(), value, strict=True):
            editor.set_value(item, units)

    def _card(self, position: int, count: int) -> Editor:
        remove = button(tr("Remove"), partial(self._remove, position), "link") if count > 1 else None
        editor = BlockEditor(
            self._item,
            f"{self._noun} {position + 1}" if count > 1 else self._noun,
            corner=remove,
            place=(*self._place, position),
        )
        editor.edited.connect(self.edited)
        return editor

    def show_problems(self, problems: Sequence[Problem]) -> QWidget | None:
        own = [each.message for each in problems if not each.place]
        show_text(self._problem, " ".join(own))
        return scatter(self._items, problems) or (self._add if own else None)

"""Which editor a model has. Most have the form that their schema makes."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from maut_app.core.errors import StudyError
from maut_app.core.fields import title_of
from maut_app.core.language import tr
from maut_app.gui.feeder.editor import FeederEditor, read_inputs
from maut_app.gui.forms.blocks import BlockEditor
from maut_app.gui.forms.editors import Editor
from maut_app.gui.forms.event_log_dialog import PeriodicEditor
from maut_app.gui.forms.table_editor import TableEditor
from maut_app.models.base import Model
from maut_app.models.feeder.model import FeederModel
from maut_app.models.periodic.model import PeriodicModel
from maut_app.models.table import TableModel
from maut_app.study.remodelling import with_model
from maut_app.study.schema import Study
from maut_app.study.solution import Solution

UNIT_FIELDS = ("currency", "operating_hours_per_year")


@dataclass(frozen=True, kw_only=True)
class ModelInputs:
    """An editor, with what `Binding` and the Problem page need to know of it."""

    editor: Editor
    read: Callable[[Study], Any]
    write: Callable[[Study, Any], Study]
    purpose: str
    notices: Callable[[], Sequence[str]] = tuple
    unit_fields: Sequence[str] = UNIT_FIELDS
    fills_page: bool = False
    """It takes the page's height and most of its width, and scrolls by itself."""
    show_results: Callable[[Solution], object] = lambda _: None
    """For an editor that shows results of its own."""


def _form(schema: type[Model], editor: Editor | None = None) -> ModelInputs:
    notices: list[str] = []

    def write(study: Study, values: dict[str, Any]) -> Study:
        """An input may add or remove an attribute."""
        model = schema.parse(values)
        try:
            study, notices[:] = with_model(study, model, {})
        except StudyError as error:
            raise StudyError(str(error)) from None
        return study

    return ModelInputs(
        editor=editor or BlockEditor(schema, title_of(schema)),
        read=lambda study: study.model.plain(),
        write=write,
        notices=lambda: notices,
        purpose=tr("Describe the equipment. Rough figures will do, and the charts follow as you type."),
    )


def _table(_schema: type[Model]) -> ModelInputs:
    editor = TableEditor()
    return ModelInputs(
        editor=editor,
        read=lambda study: study.model,
        write=editor.write,
        purpose=tr("Give each alternative a row, and each thing that matters a column."),
        notices=lambda: editor.notices,
        unit_fields=(),
        fills_page=True,
    )


def _feeder(_schema: type[Model]) -> ModelInputs:
    editor = FeederEditor()
    return ModelInputs(
        editor=editor,
        read=read_inputs,
        write=editor.write,
        purpose=tr(
            "Describe the feeder and the work that it could get. Each table can be typed or imported."
        ),
        notices=lambda: editor.notices,
        unit_fields=("currency",),
        fills_page=True,
        show_results=editor.show_results,
    )


_EDITORS: dict[type[Model], Callable[[type[Model]], ModelInputs]] = {
    TableModel: _table,
    PeriodicModel: lambda schema: _form(schema, PeriodicEditor(schema)),
    FeederModel: _feeder,
}


def inputs_for(schema: type[Model]) -> ModelInputs:
    return _EDITORS.get(schema, _form)(schema)

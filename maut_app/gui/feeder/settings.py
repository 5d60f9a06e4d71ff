"""The feeder's inputs that are not tables."""

from dataclasses import replace

from maut_app.core.fields import fields_of
from maut_app.gui.forms.blocks import editor_for
from maut_app.gui.forms.editors import Editor
from maut_app.models.feeder.model import FeederModel

SPECS = {spec.name: spec for spec in fields_of(FeederModel)}
_ORDER = (
    "horizon_months",
    "crew_hours_per_month",
    "task_points_limit",
    "source_node",
    "switching_hours",
    "search_minutes",
    "method",
    "index",
    "counting",
    "weighting",
    "seed",
)


def setting_editors() -> dict[str, Editor]:
    # The schema leaves the index open, since the method decides it. The form offers it for one method only.
    specs = SPECS | {"index": replace(SPECS["index"], default="saifi")}
    return {name: editor_for(specs[name]) for name in _ORDER}

"""Where a study's estimated inputs came from."""

from maut_app.core.language import tr
from maut_app.narrative.table import Table
from maut_app.study.estimates import estimated_inputs
from maut_app.study.schema import Study

SOURCES_TITLE = tr("Inputs estimated from data")
SOURCES_NOTE = tr(
    "Their low and high values are the estimates' confidence bounds. Robustness varies each by itself, "
    "although those from one fit tend to move together, so it may overstate or understate the spread."
)


def sources_table(study: Study) -> Table:
    """Inputs from one fit share a row."""
    names: dict[tuple[str, str, str], list[str]] = {}
    for target, spec, source in estimated_inputs(study):
        name = f"{target.name}: {spec.label}" if target.name else spec.label
        names.setdefault((source.data, source.method, " ".join(source.cautions)), []).append(name)
    rows = [["; ".join(inputs), *about[:2], about[2] or "–"] for about, inputs in names.items()]
    return Table.of([tr("Input"), tr("Data"), tr("Method"), tr("Cautions")], rows)

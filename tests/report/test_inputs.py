from pydantic import ConfigDict, Field

import maut_app
from maut_app.core.quantities import Duration, Money
from maut_app.core.resources import resource
from maut_app.core.schema import Value
from maut_app.core.units import Units
from maut_app.narrative.inputs import input_tables


def tables(model, units):
    return {
        title: {row[0].text: [cell.text for cell in row[1:]] for row in table.rows()}
        for title, table in input_tables(model, units)
    }


def test_inputs_read_in_human_units():
    study = maut_app.load(resource("examples", "cooling-pumps.json"))
    shown = tables(study.model, study.units)
    assert shown["Inspections"]["Stop for an inspection"][0] == "3 hours"
    defects = shown["What can go wrong"]
    assert defects["New defects"][:2] == ["4 per year", "6 per year"]
    assert defects["Warning time"][0] == "Weibull: shape 1.8, scale 45 days"
    assert defects["Cost of a failure"][:2] == ["€7,500", "€1,800"]
    assert defects["Chance of finding it"][:2] == ["85%", "100%"]
    assert "Growth of the defect rate" not in defects


class Part(Value):
    name: str
    price: Money


class Store(Value):
    model_config = ConfigDict(title="Spares")
    lead_time: Duration = Field(title="Lead time", description="Until it arrives.")
    on_site: bool
    reviews: tuple[Duration, ...]
    parts: tuple[Part, ...]


def test_any_schema_gives_tables():
    store = Store.parse(
        {
            "lead_time": {"triangular": [2, 3, 5]},
            "on_site": False,
            "reviews": list(range(1, 21)),
            "parts": [{"name": f"Part {n}", "price": 1000 * n} for n in range(5)],
        }
    )
    shown = tables(store, Units())
    assert shown["Spares"]["Lead time"] == [
        "3 hours (at least 2 hours, at most 5 hours)",
        "Until it arrives.",
    ]
    assert shown["Spares"]["On site"][0] == "No"
    assert shown["Spares"]["Reviews"][0].endswith("12 hours; and 8 more")
    assert shown["Parts"]["Part 4"] == ["4,000"]

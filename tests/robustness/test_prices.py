import maut_app
from maut_app.narrative.robustness.prices import about_prices
from maut_app.study.robustness.analysis import robustness_of
from tests.support.periodic import study_of


def test_a_table_typed_in_portuguese_pays_in_its_cost_and_cancels_the_period():
    names, rows = ("Parada", "Custo"), {"A": (10, 3000), "B": (30, 1000)}
    table = {
        "kind": "table",
        "attributes": [
            {"name": name, "goal": "min", "unit": unit}
            for name, unit in zip(names, ("h por ano", "reais por ano"), strict=True)
        ],
        "alternatives": [
            {"name": name, "consequences": dict(zip(names, row, strict=True))} for name, row in rows.items()
        ],
    }
    stated = {
        "utilities": {name: {"shape": "linear"} for name in names},
        "scaling_constants": {"Parada": 0.6, "Custo": 0.4},
    }
    solution = maut_app.solve(study_of(table, decision_makers=[{"name": "Gestor", "stated": stated}]))
    finding = about_prices(robustness_of(solution, solution.people[0]))
    assert finding.answer == "The preferences value 1 h of parada at 150 reais."

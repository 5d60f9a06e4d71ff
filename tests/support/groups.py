"""A committee that chooses a pump. Its numbers are made up, and small enough to work by hand."""

from maut_app.study.schema import Study
from tests.support.studies import LINEAR

PUMPS = {"Cheap": (10, 50), "Middle": (14, 26), "Sturdy": (20, 10), "Poor": (19, 45)}
USUAL = {"criteria": {name: {"weight": 1, "function": "usual"} for name in ("price", "repairs")}}


def member(name, on_price, **more):
    stated = {
        "utilities": {"price": LINEAR, "repairs": LINEAR},
        "scaling_constants": {"price": on_price, "repairs": 1 - on_price},
    }
    return {"name": name, "stated": stated, **more}


def committee(*people, pumps=PUMPS, **changes):
    model = {
        "kind": "table",
        "attributes": [
            {"name": "price", "goal": "min", "unit": "k€"},
            {"name": "repairs", "goal": "min", "unit": "hours"},
        ],
        "alternatives": [
            {"name": name, "consequences": {"price": price, "repairs": repairs}}
            for name, (price, repairs) in pumps.items()
        ],
    }
    return Study.parse({"format": 1, "model": model, "decision_makers": list(people)} | changes)


def divided(**changes):
    return committee(member("Finance", 1, weight=3), member("Operations", 0), **changes)

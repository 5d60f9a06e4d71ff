"""Builders of periodic studies, after Carvalho (2012), and plain calculations to check them by."""

import csv
import datetime
import json
import math
from pathlib import Path

import numpy as np
import pytest

from maut_app.core.resources import resource
from maut_app.study.schema import Study

CASES = Path(__file__).parents[3] / "shared" / "cases" / "carvalho-2012"
needs_cases = pytest.mark.skipif(not CASES.is_dir(), reason="../shared/cases/carvalho-2012 is absent")


def cases():
    return (
        {each["id"]: each for each in json.loads((CASES / "cases.json").read_text())}
        if CASES.is_dir()
        else {}
    )


def rows(name):
    with (CASES / name).open() as file:
        return list(csv.DictReader(file))


def example(suffix=""):
    return json.loads(resource("examples", f"carvalho-2012{suffix}.json").read_text(encoding="utf-8"))


def periodic(suffix="", **changes):
    """A block among `changes` is merged into the example's, unless it is a range."""
    model = example(suffix)["model"]
    blocks = ("maintainable", "non_maintainable", "search")
    return model | {key: model[key] | value if key in blocks else value for key, value in changes.items()}


def study_of(model, **rest):
    return Study.parse({"format": 1, "units": {"time": "year"}, "model": model, **rest})


def plain_rates(model, interval, periods):
    """Cost and downtime, term by term, from a validated model."""
    one, two = model.maintainable, model.non_maintainable
    first = sum(
        (interval / one.scale) ** one.shape
        * math.exp((model.dependence_factor - 1) * (k * interval / two.scale) ** two.shape)
        for k in range(periods)
    )
    second = (periods * interval / two.scale) ** two.shape
    spent = model.replacement_cost + (periods - 1) * model.pm_cost + periods * model.outage_cost
    stopped = periods * model.outage_duration
    for mode, count in ((one, first), (two, second)):
        each = mode.repair_cost + (1 - model.detection_probability) * mode.undetected_cost
        spent, stopped = spent + count * mode.repair_share * each, stopped + count * mode.failure_downtime
    life = periods * (interval + model.outage_duration)
    return spent / life, stopped / life


def log_text(lines, start=datetime.datetime(2009, 1, 1)):
    """From rows of hours, unit, state and wind."""
    stamped = (
        f"{start + datetime.timedelta(seconds=round(3600 * h))},{unit},{state},{wind}"
        for h, unit, state, wind in lines
    )
    return "\n".join(("Timestamp,Turbine,State,Wind speed (m/s)", *stamped))


def simulated_log(units=8, days=700):
    """Pitch errors wear in with shape 2; blade faults come at random."""
    random, lines = np.random.default_rng(6), []
    for unit in range(units):
        hour, due = 0.0, {"Pitch error": 0.0, "Blade fault": 0.0}
        draw = {
            "Pitch error": lambda: 600 * random.weibull(2),
            "Blade fault": lambda: random.exponential(1500),
        }
        due = {state: draw[state]() for state in due}
        while hour < 24 * days:
            lines.append((hour, f"T{unit}", "Running", 8))
            state = min(due, key=due.get)
            hour, due = hour + due[state], {key: left - due[state] for key, left in due.items()}
            lines.append((hour, f"T{unit}", state, int(random.integers(3, 16))))
            hour, due[state] = hour + 0.1 + random.exponential(3), draw[state]()
        lines.append((hour, f"T{unit}", "Running", 8))
    return log_text(lines)

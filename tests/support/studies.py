"""Builders of studies. Their defaults are the example of Ferreira (2008), section 4.10."""

import copy
import json

import numpy as np

from maut_app.core.resources import resource
from maut_app.core.units import HOURS_IN
from maut_app.study.schema import Study

EXAMPLE = resource("examples", "ferreira-2008.json")
LINEAR = {"shape": "linear"}


def example_data():
    return json.loads(EXAMPLE.read_text(encoding="utf-8"))


def exponential(mean):
    return {"distribution": "exponential", "mean": mean}


def weibull(shape, scale):
    return {"distribution": "weibull", "shape": shape, "scale": scale}


def gamma(shape, scale):
    return {"distribution": "gamma", "shape": shape, "scale": scale}


def lognormal(median, sigma):
    return {"distribution": "lognormal", "median": median, "sigma": sigma}


def defect(**changes):
    costs = {"repair_cost": 20, "failure_cost": 100, "failure_downtime": 0.5}
    return {"rate": 0.1, "delay_time": exponential(20), **costs} | changes


def model(*defects, **changes):
    return {
        "kind": "delay_time",
        "inspection_cost": 20,
        "inspection_downtime": 0.35,
        "intervals": {"min": 1, "max": 200},
        "defects": list(defects) or [defect()],
    } | changes


def two_zone_model(**changes):
    """The second defect is dearer to repair than to let fail, which puts a hump in both curves."""
    rows = [(0.1, 10, 1, 30, 0.04, 0.1), (0.06, 50, 20, 10, 0.2, 0.15), (0.002, 500, 7, 200, 2, 5)]
    keys = ("repair_cost", "failure_cost", "repair_downtime", "failure_downtime")
    defects = [
        defect(rate=rate, delay_time=weibull(4, scale), **dict(zip(keys, rest, strict=True)))
        for rate, scale, *rest in rows
    ]
    return model(*defects, inspection_cost=3, inspection_downtime=0.3, intervals=limits(1, 2000)) | changes


def limits(shortest, longest, **more):
    return {"min": shortest, "max": longest, **more}


def curved(coefficient):
    return {"shape": "exponential", "coefficient": coefficient}


def through(*points):
    return {"shape": "points", "points": [list(point) for point in points]}


def person(name="Manager", cost=LINEAR, downtime=LINEAR, constants=(0.5, 0.5), ranges=None):
    """`ranges` is the (best, worst) of cost and of downtime."""
    names = ("cost", "downtime")
    stated = {
        "utilities": {"cost": cost, "downtime": downtime},
        "scaling_constants": dict(zip(names, constants, strict=True)),
    }
    if ranges:
        stated["ranges"] = {key: {"best": b, "worst": w} for key, (b, w) in zip(names, ranges, strict=True)}
    return {"name": name, "stated": stated}


def study_data(model_data=None, *people, **changes):
    return {"format": 1, "model": model_data or model(), "decision_makers": list(people)} | changes


def study(model_data=None, *people, **changes):
    return Study.parse(study_data(model_data, *people, **changes))


def space(model_data=None, **changes):
    built = study(model_data, **changes)
    return built.model.explore(built.units)


def stretched(model_data, factor):
    """The same plant with every time multiplied by `factor`."""
    data = copy.deepcopy(model_data)
    data["inspection_downtime"] *= factor
    data["intervals"] = {key: np.multiply(value, factor).tolist() for key, value in data["intervals"].items()}
    powers = {"rate": -1, "rate_growth": -2, "failure_downtime": 1, "repair_downtime": 1}
    powers |= {"mean": 1, "scale": 1, "median": 1}
    for each in data["defects"]:
        for block in (each, each["delay_time"]):
            for key in block.keys() & powers.keys():
                block[key] *= factor ** powers[key]
    return data


def in_unit(model_data, unit, *people):
    """A model given in hours, as a study written in `unit`."""
    return study(stretched(model_data, 1 / HOURS_IN[unit]), *people, units={"time": unit})


def names(alternatives):
    return [alternatives.name_of(row) for row in range(len(alternatives))]

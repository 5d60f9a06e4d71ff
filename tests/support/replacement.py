"""Builders of replacement studies. Their defaults are the base case of Figueiredo (2009)."""

from tests.support.studies import LINEAR, weibull

STEPS = {"min": 720, "max": 14400, "step": 720}
ANY_AGE = {"min": 720, "max": 14400}
STOPS = {"preventive_downtime": 8, "failure_downtime": 120}
CRITERIA = {
    "criteria": {
        "reliability": {"weight": 0.55, "function": "linear", "q": 0.02, "p": 0.05},
        "cost": {"weight": 0.45, "function": "usual"},
    }
}


def replacement(lifetime=None, **changes):
    costs = {"preventive_cost": 2, "failure_cost": 10}
    return {
        "kind": "age_replacement",
        "lifetime": lifetime or weibull(3, 8760),
        **costs,
        "intervals": STEPS,
    } | changes


def neutral(ranges=None, **constants):
    stated = {"utilities": dict.fromkeys(constants, LINEAR), "scaling_constants": constants}
    return {"name": "Manager", "stated": stated | ({"ranges": ranges} if ranges else {})}

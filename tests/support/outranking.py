"""Studies for PROMETHEE, as tables."""

import math

import numpy as np
from scipy.special import gammainc

from maut_app.ranking.criteria import THRESHOLDS
from tests.support.studies import study

USUAL = {"function": "usual"}
BASE_CRITERIA = {
    "reliability": {"weight": 0.55, "function": "linear", "q": 0.02, "p": 0.05},
    "cost": {"weight": 0.45, **USUAL},
}


def table_study(names, columns, criteria):
    """`columns` gives each attribute's goal and levels."""
    model = {
        "kind": "table",
        "attributes": [{"name": name, "goal": goal} for name, (goal, _) in columns.items()],
        "alternatives": [
            {"name": name, "consequences": {key: float(levels[row]) for key, (_, levels) in columns.items()}}
            for row, name in enumerate(names)
        ],
    }
    return study(model, promethee={"criteria": criteria})


def replacement_levels(hours, shape=3, scale=8760):
    """Age replacement with the costs of Figueiredo (2009), and stoppages of 8 and 120 hours."""
    z = (hours / scale) ** shape
    survive, fail = np.exp(-z), -np.expm1(-z)
    running, stopped = scale * math.gamma(1 + 1 / shape) * gammainc(1 / shape, z), 120 * fail + 8 * survive
    return {
        "reliability": survive,
        "cost": (10 * fail + 2 * survive) / running,
        "downtime": stopped / (running + stopped),
    }


def replacement_study(criteria=BASE_CRITERIA, months=range(1, 21), **life):
    levels = replacement_levels(720.0 * np.array(months), **life)
    columns = {name: ("max" if name == "reliability" else "min", levels[name]) for name in criteria}
    return table_study([f"month {each}" for each in months], columns, criteria)


def hydro_study():
    """The power stations of Brans, Vincke and Mareschal (1986)."""
    rows = {
        "Manpower": ("min", [80, 65, 83, 40, 52, 94], {"function": "u_shape", "q": 10}),
        "Power": ("max", [90, 58, 60, 80, 72, 96], {"function": "v_shape", "p": 30}),
        "Construction": ("min", [600, 200, 400, 1000, 600, 700], {"function": "linear", "q": 50, "p": 500}),
        "Maintenance": ("min", [5.4, 9.7, 7.2, 7.5, 2.0, 3.6], {"function": "level", "q": 1, "p": 6}),
        "Villages": ("min", [8, 1, 4, 7, 3, 5], USUAL),
        "Safety": ("max", [5, 1, 7, 10, 8, 6], {"function": "gaussian", "s": 5}),
    }
    return table_study(
        ["Italy", "Belgium", "Germany", "Sweden", "Austria", "France"],
        {name: row[:2] for name, row in rows.items()},
        {name: {"weight": 1, **row[2]} for name, row in rows.items()},
    )


def simulated_study(alternatives, criteria, seed=0, levels=None):
    """The six functions in turn. Few `levels` make many ties."""
    random, functions = np.random.default_rng(seed), list(THRESHOLDS)
    shape = (criteria, alternatives)
    table = random.integers(levels, size=shape) if levels else random.uniform(0, 4, shape)
    thresholds = {"q": 0.5, "p": 2, "s": 1}
    rules = {
        f"Measure {n + 1}": {"weight": int(random.integers(1, 6)), "function": functions[n % 6]}
        | {key: thresholds[key] for key in THRESHOLDS[functions[n % 6]]}
        for n in range(criteria)
    }
    columns = {name: (("max", "min")[n % 2], table[n]) for n, name in enumerate(rules)}
    return table_study([f"Supplier {n + 1}" for n in range(alternatives)], columns, rules)

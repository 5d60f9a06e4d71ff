"""Feeders for tests, and a slow and plain evaluator that shares no code with the product."""

import itertools
import json
from pathlib import Path

import numpy as np
import pytest

from maut_app.core.resources import resource
from maut_app.models.feeder.merging import efficient
from maut_app.models.feeder.model import FeederModel

CASES = Path(__file__).resolve().parents[3] / "shared" / "cases" / "misari-2017"


def shared_file(name):
    if not (CASES / name).exists():
        pytest.skip("The shared cases are not beside this checkout.")
    return CASES / name


def shared_model(name, **changes):
    return FeederModel.parse(json.loads(shared_file(f"{name}.model.json").read_text("utf-8")) | changes)


def shipped(*path, **changes):
    """A shipped study's model as plain data, without its front."""
    model = json.loads(resource(*path).read_text("utf-8"))["model"]
    return {key: value for key, value in (model | changes).items() if key != "front"}


def starter(**changes):
    return shipped("starters", "feeder_plan.json", **changes)


def random_feeder(seed, count=4, months=3, limits=False):
    """Simulated, and small enough to enumerate."""
    random = np.random.default_rng(seed)

    def one_of(*options):
        return options[random.integers(len(options))]

    components = [
        {
            "id": f"c{row}",
            "type": one_of("a", "b"),
            "from_node": f"n{random.integers(row + 1)}",
            "to_node": f"n{row + 1}",
            "age_years": one_of(5, 9.9, 12),
            "device": one_of("protective", "switch", "none"),
            "failure_rate_per_year": round(random.uniform(0.1, 1), 2),
        }
        for row in range(count)
    ]
    tasks = [
        {
            "type": kind,
            "task": name,
            "cost": one_of(0, 10, 12.5, 30, 75),
            "crew_minutes": one_of(0, 50, 70, 110, 125),
            "points": points,
            "rate_multiplier": one_of(0.1, 0.5, 0.8, 0.9, 1.1),
            "outage_minutes": one_of(0, 0, 10),
            "min_age_years": one_of(0, 0, 0, 10),
        }
        for kind in "ab"
        for name, points in (("light", 2), ("heavy", 4))
    ]
    data = {
        "kind": "feeder_plan",
        "index": one_of("saifi", "saidi", "ens_kwh"),
        "counting": one_of("supply", "section"),
        "horizon_months": months,
        "source_node": "n0",
        "switching_hours": 1.5,
        "crew_hours_per_month": one_of(None, 2, 2.1, 3),
        "task_points_limit": 4,
        "component_types": [
            {"type": "a", "failure_rate_per_year": 1, "monthly_growth": 1.2, "repair_hours": 4},
            {"type": "b", "failure_rate_per_year": 1, "monthly_growth": 1.05, "repair_hours": 1},
        ],
        "components": components,
        "tasks": tasks,
        "loads": [
            {"node": f"n{node}", "load_kw": 50 + 10 * node, "customers": 9 - node % 7}
            for node in range(1, count + 1)
        ],
        "ties": [{"node_a": f"n{random.integers(count + 1)}", "node_b": f"n{count}"}],
    }
    if limits:
        hours, interruptions = Plain(data).worst([(None,) * months] * count, 2)
        share = one_of(0.3, 0.6, 0.8, 0.9, 1.05)
        data["continuity_limits"] = [
            {
                "window_months": 2,
                "max_hours": share * hours,
                "max_interruptions": one_of(None, interruptions, interruptions + 1),
            }
        ]
    return data


class Plain:
    """A plan is, for each component, a tuple of each month's task or None."""

    def __init__(self, data):
        self.data, types = data, {kind["type"]: kind for kind in data["component_types"]}
        self.parts = [types[each["type"]] | each for each in data["components"]]
        self.effects = [[self._effect(part, load["node"]) for load in data["loads"]] for part in self.parts]

    def _path(self, node):
        """From the node up to the source."""
        part = next((each for each in self.parts if each["to_node"] == node), None)
        return [part, *self._path(part["from_node"])] if part else []

    def _effect(self, failed, node):
        """(interrupted, hours, on the path)."""
        upwards, path = [failed, *self._path(failed["from_node"])], self._path(node)

        def first(parts, *devices):
            return next((each for each in parts if each["device"] in devices), None)

        def below(part, end):
            return part is None or part in self._path(end)

        trips, opens = first(upwards, "protective"), first(upwards, "protective", "switch")
        if self.data["counting"] == "section":
            hit = first(path, "protective") is trips
            return hit, hit * failed["repair_hours"], failed in path
        restored = not below(opens, node)
        if not restored and opens:
            cut = first(path[: path.index(opens)][::-1], "protective", "switch")
            ends = [pair for tie in self.data["ties"] for pair in itertools.permutations(tie.values())]
            restored = cut and any(below(cut, near) and not below(opens, far) for near, far in ends)
        hours = (
            min(self.data["switching_hours"], failed["repair_hours"]) if restored else failed["repair_hours"]
        )
        return below(trips, node), below(trips, node) * hours, failed in path

    def rates(self, part, schedule):
        rate, rates = part["failure_rate_per_year"], []
        for task in schedule:
            rates.append(rate := rate * (task["rate_multiplier"] if task else part["monthly_growth"]))
        return rates

    def index(self, plan, name):
        loads, total = self.data["loads"], 0
        customers = sum(load["customers"] for load in loads)
        for part, schedule, effects in zip(self.parts, plan, self.effects, strict=True):
            mean = sum(self.rates(part, schedule)) / len(schedule)
            for load, (hit, hours, _) in zip(loads, effects, strict=True):
                weight = load["load_kw"] if name == "ens_kwh" else load["customers"] / customers
                total += mean * weight * (hit if name == "saifi" else hours)
        return total

    def worst(self, plan, window):
        """The most hours, and the most interruptions, that any load has in any window."""
        totals = {}
        for part, schedule, effects in zip(self.parts, plan, self.effects, strict=True):
            for month, (rate, task) in enumerate(zip(self.rates(part, schedule), schedule, strict=True)):
                for load, (hit, hours, feeds) in enumerate(effects):
                    minutes = task["outage_minutes"] if task and feeds else 0
                    total = totals.setdefault((load, month // window), [0, 0])
                    total[0] += rate * hours / 12 + minutes / 60
                    total[1] += rate * hit / 12 + (minutes > 0)
        return [max(column) for column in zip(*totals.values(), strict=True)]

    def schedules(self, part):
        tasks = [None, *(task for task in self.data["tasks"] if task["type"] == part["type"])]
        return [
            schedule
            for schedule in itertools.product(tasks, repeat=self.data["horizon_months"])
            if sum(task["points"] for task in schedule if task) <= self.data["task_points_limit"]
            and all(
                part["age_years"] + month / 12 >= task["min_age_years"]
                for month, task in enumerate(schedule, 1)
                if task
            )
        ]

    def fits(self, plan):
        hours = self.data["crew_hours_per_month"]
        if hours and any(
            sum(task["crew_minutes"] for task in month if task) > 60 * hours + 1e-9
            for month in zip(*plan, strict=True)
        ):
            return False
        return all(
            most is None or worst <= most + 1e-9
            for limit in self.data.get("continuity_limits", ())
            for worst, most in zip(
                self.worst(plan, limit["window_months"]),
                (limit["max_hours"], limit["max_interruptions"]),
                strict=True,
            )
        )

    def front(self):
        points = sorted(
            (
                sum(task["cost"] for schedule in plan for task in schedule if task),
                self.index(plan, self.data["index"]),
            )
            for plan in itertools.product(*map(self.schedules, self.parts))
            if self.fits(plan)
        )
        front = []
        for cost, index in points:
            if not front or index < front[-1][1] * (1 - 1e-11):
                front.append((cost, index))
        return front


def hypervolume(cost, index, worst):
    """The share of the box from zero to `worst` that these points dominate."""
    kept = efficient(cost, index)
    edges = np.minimum(np.append(cost[kept], worst[0]), worst[0])
    return float(np.diff(edges) @ np.maximum(worst[1] - index[kept], 0) / (worst[0] * worst[1]))

"""The fuzzy methods: tasks lower a component's apparent age, and rules turn that into a reliability."""

import numpy as np

from maut_app.core.arrays import Floats, Indices
from maut_app.models.feeder.fuzzy import CONDITIONS, systems_of
from maut_app.models.feeder.inputs import FeederInputs
from maut_app.models.feeder.network import Network

_LEAST_RELIABILITY = 1e-300


class Ageing:
    """Remembers the reliability of every schedule that it has rated. Like components share their memory."""

    def __init__(self, inputs: FeederInputs, network: Network) -> None:
        self._systems = systems_of(inputs)
        by_years = inputs.method == "age_restoration"
        # The last entry is for a month without a task.
        self._years_off = np.array([*((task.years_restored or 0) * by_years for task in inputs.tasks), 0])
        self._share_kept = np.array(
            [*(1 - (task.age_reduction or 0) * (not by_years) for task in inputs.tasks), 1]
        )
        columns = {
            name: inputs.column(name)
            for name in (*CONDITIONS, "failure_rate_per_year", "years_since_maintenance")
        }
        columns["age_years"] = [each.age_years for each in inputs.components]
        self._start = {name: np.array([value or 0.0 for value in column]) for name, column in columns.items()}
        profiles = list(zip(self._systems, *columns.values(), strict=True))
        memories: dict[object, dict[bytes, Floats]] = {profile: {} for profile in profiles}
        self._memories = [memories[profile] for profile in profiles]
        # Loads that the same failures interrupt have one reliability.
        series, group = np.unique(network.interrupts, axis=1, return_inverse=True)
        self._series, self._weights = series.astype(float), np.bincount(group.ravel(), network.weights)

    def log_reliability(self, row: int, schedules: Indices) -> Floats:
        """For one component, a row a schedule and a column a month."""
        memory, keys = self._memories[row], [schedule.tobytes() for schedule in schedules]
        if new := {key: position for position, key in enumerate(keys) if key not in memory}:
            rated = self._reliability(row, schedules[list(new.values())])
            memory.update(zip(new, np.log(np.maximum(rated, _LEAST_RELIABILITY)), strict=True))
        return np.array([memory[key] for key in keys])

    def monthly_unreliability(self, logs: Floats) -> Floats:
        """Σ w (1 − Π C) over loads, given log C by plan, month and component."""
        return np.asarray(-np.expm1(logs @ self._series) @ self._weights)

    def _reliability(self, row: int, schedules: Indices) -> Floats:
        start = {name: column[row] for name, column in self._start.items()}
        ages, rests = np.empty(schedules.shape), np.empty(schedules.shape)
        age, rest = start["age_years"], start["years_since_maintenance"]
        for month, tasks in enumerate(schedules.T):
            age = ages[:, month] = (
                np.maximum(age + 1 / 12 - self._years_off[tasks], 0) * self._share_kept[tasks]
            )
            rest = rests[:, month] = np.where(tasks < 0, rest + 1 / 12, 0)
        values = {name: np.full(ages.size, start[name]) for name in CONDITIONS} | {
            "age_years": ages.ravel(),
            "years_since_maintenance": rests.ravel(),
            "failure_probability": -np.expm1(-start["failure_rate_per_year"] * rests.ravel()),
        }
        return self._systems[row].infer(values).reshape(schedules.shape)

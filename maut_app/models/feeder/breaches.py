"""Which limits a plan breaks, in words."""

import numpy as np

from maut_app.core.errors import Problem, shorten
from maut_app.core.numbers import counted, significant
from maut_app.models.feeder.continuity import Window
from maut_app.models.feeder.feeder import Feeder, Plan, within


def breaches(feeder: Feeder, plan: Plan) -> list[Problem]:
    """Each is placed at the limit that it breaks."""
    inputs, found = feeder.inputs, []
    minutes, points = feeder.crew_minutes[plan].sum(axis=0), feeder.points[plan].sum(axis=1)
    for month in np.flatnonzero(~within(minutes, feeder.crew_limit)).tolist():
        needed, limit = _apart(minutes[month] / 60, feeder.crew_limit / 60)
        found.append(
            Problem(
                ("crew_hours_per_month",),
                f"Month {month + 1} needs {needed} crew hours, and the limit is {limit}.",
            )
        )
    for row in np.flatnonzero(~within(points, inputs.task_points_limit)).tolist():
        needed, limit = _apart(points[row], inputs.task_points_limit)
        found.append(
            Problem(
                ("task_points_limit",),
                f"{shorten(inputs.components[row].id)} takes {needed} task points, and the limit is {limit}.",
            )
        )
    for row, month in np.argwhere(feeder.too_young(plan)).tolist():
        task = inputs.tasks[plan[row, month]]
        age, least = _apart(feeder.ages[row] + (month + 1) / 12, task.min_age_years)
        found.append(
            Problem(
                ("tasks", plan.item(row, month), "min_age_years"),
                f"{shorten(inputs.components[row].id)} is {age} years old in month {month + 1}, "
                f'and "{shorten(task.task)}" needs {least}.',
            )
        )
    return found + continuity_breaches(feeder, plan)


def continuity_breaches(feeder: Feeder, plan: Plan) -> list[Problem]:
    """One for each limit, with its worst load and window."""
    continuity, found = feeder.continuity, []
    totals = feeder.continuity_totals(plan).reshape(-1, continuity.loads)
    limits: dict[tuple[int, str], list[int]] = {}
    for number, window in enumerate(continuity.windows):
        limits.setdefault((window.limit_row, window.quantity), []).append(number)
    for (row, quantity), numbers in limits.items():
        own = totals[numbers]
        at, load = divmod(int(own.argmax()), continuity.loads)
        window = continuity.windows[numbers[at]]
        if loads := int((~within(own, window.most)).any(axis=0).sum()):
            expected, limit = _apart(own[at, load], window.most)
            what = "hours without supply" if quantity == "hours" else quantity
            others = f" {counted(loads, 'load')} are over it." if loads > 1 else ""
            node = shorten(feeder.inputs.loads[load].node)
            found.append(
                Problem(
                    ("continuity_limits", row, f"max_{quantity}"),
                    (
                        f"The load at node {node} expects {expected} {what} in {_months(window)}, and the "
                        f"limit is {limit}.{others}"
                    ),
                )
            )
    return found


def _months(window: Window) -> str:
    first, last = window.first_month, window.last_month
    return f"month {first}" if first == last else f"months {first}–{last}"


def _apart(amount: float, limit: float) -> tuple[str, str]:
    """With enough digits to differ."""
    digits = next(
        (digits for digits in range(3, 12) if significant(amount, digits) != significant(limit, digits)), 12
    )
    return significant(amount, digits), significant(limit, max(digits, 6))

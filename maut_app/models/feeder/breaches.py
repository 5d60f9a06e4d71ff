"""Which limits a plan breaks, in words."""

import numpy as np

from maut_app.core.errors import Problem, shorten
from maut_app.core.language import tr, tr_in
from maut_app.core.numbers import fixed, significant
from maut_app.core.units import with_unit
from maut_app.models.feeder.continuity import Window
from maut_app.models.feeder.feeder import Feeder, Plan, within
from maut_app.models.feeder.measures import interruptions


def breaches(feeder: Feeder, plan: Plan) -> list[Problem]:
    """Each is placed at the limit that it breaks."""
    inputs, found = feeder.inputs, []
    minutes, points = feeder.crew_minutes[plan].sum(axis=0), feeder.points[plan].sum(axis=1)
    for month in np.flatnonzero(~within(minutes, feeder.crew_limit)).tolist():
        needed, limit = _apart(minutes[month] / 60, feeder.crew_limit / 60)
        found.append(
            Problem(
                ("crew_hours_per_month",),
                tr(
                    "Month {month} needs {needed} crew hours, and the limit is {limit}.",
                    month=month + 1,
                    needed=needed,
                    limit=limit,
                ),
            )
        )
    for row in np.flatnonzero(~within(points, inputs.task_points_limit)).tolist():
        needed, limit = _apart(points[row], inputs.task_points_limit)
        found.append(
            Problem(
                ("task_points_limit",),
                tr(
                    "{component} takes {needed} task points, and the limit is {limit}.",
                    component=shorten(inputs.components[row].id),
                    needed=needed,
                    limit=limit,
                ),
            )
        )
    for row, month in np.argwhere(feeder.too_young(plan)).tolist():
        task = inputs.tasks[plan[row, month]]
        age, least = _apart(feeder.ages[row] + (month + 1) / 12, task.min_age_years)
        found.append(
            Problem(
                ("tasks", plan.item(row, month), "min_age_years"),
                tr(
                    '{component} is {age} years old in month {month}, and "{task}" needs {least}.',
                    component=shorten(inputs.components[row].id),
                    age=age,
                    month=month + 1,
                    task=shorten(task.task),
                    least=least,
                ),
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
            message = _overrun(window, shorten(feeder.inputs.loads[load].node), own[at, load])
            if loads > 1:
                message += " " + tr("{count} loads are over it.", count=fixed(loads))
            found.append(Problem(("continuity_limits", row, f"max_{quantity}"), message))
    return found


def _overrun(window: Window, node: str, total: float) -> str:
    first, last = window.first_month, window.last_month
    expected, limit = _apart(total, window.most)
    return tr(
        "The load at node {node} expects {amount} in {months}, and the limit is {limit}.",
        node=node,
        amount=tr("{time} without supply", time=with_unit(expected, "hour"))
        if window.quantity == "hours"
        else interruptions(expected),
        months=tr_in("after in", "month {month}", month=first)
        if first == last
        else tr_in("after in", "months {first}–{last}", first=first, last=last),
        limit=limit,
    )


def _apart(amount: float, limit: float) -> tuple[str, str]:
    """With enough digits to differ."""
    digits = next(
        (digits for digits in range(3, 12) if significant(amount, digits) != significant(limit, digits)), 12
    )
    return significant(amount, digits), significant(limit, max(digits, 6))

"""Whether any plan meets the continuity limits and, if none does, which limit is the cause."""

import time
from collections.abc import Mapping
from typing import NoReturn

import numpy as np

from maut_app.core.errors import Problem, StudyError
from maut_app.models.feeder.bounded import solve_bounded
from maut_app.models.feeder.breaches import continuity_breaches
from maut_app.models.feeder.feeder import Feeder
from maut_app.models.feeder.programme import Answer, Programme
from maut_app.models.feeder.schedules import Choices

_FEW_CHOICES = 20_000
_SECONDS = 10.0


def any_plan(choices: Choices, deadline: float) -> Answer:
    """A cheap plan within every limit. Only costs are read, so it serves the fuzzy methods too."""
    programme = Programme(choices, choices.cost, np.zeros(len(choices.cost)), np.inf)
    answer = solve_bounded(programme, deadline, choices.starts)
    if answer.pick is None and not answer.proven and len(choices.cost) <= _FEW_CHOICES:
        return programme.choose(np.arange(len(choices.cost)), _SECONDS, gap=0.5)
    return answer


def refuse_limits(feeder: Feeder, proven: bool) -> NoReturn:
    """Tries alone each limit that doing nothing breaks, first with all the crew hours that it could use."""
    verdict = "No plan meets" if proven else "The search found no plan that meets"
    alone, together = [], []
    for breach in continuity_breaches(feeder, feeder.nothing()):
        _, row, column = breach.place
        limit = (feeder.inputs.continuity_limits or ())[int(row)]
        only = {
            "continuity_limits": (
                limit.edit(
                    **{"max_hours": None, "max_interruptions": None, str(column): getattr(limit, str(column))}
                ),
            )
        }
        without = f"With no maintenance: {breach.message}"
        if _is_impossible(feeder, only | {"crew_hours_per_month": None}):
            cause = (
                "No plan meets this limit, even with unlimited crew hours. Raise it, or allow more task "
                "points or stronger tasks."
            )
            alone.append(Problem(breach.place, f"{cause} {without}"))
        elif np.isfinite(feeder.crew_limit) and _is_impossible(feeder, only):
            cause = (
                "No plan meets this limit within the crew hours. Raise it, or allow more crew hours a month."
            )
            alone.append(Problem(breach.place, f"{cause} {without}"))
        else:
            together.append(
                Problem(
                    breach.place,
                    f"{verdict} this limit together with the others. Raise one of them. {without}",
                )
            )
    raise StudyError(alone or together)


def _is_impossible(feeder: Feeder, changes: Mapping[str, object]) -> bool:
    choices = Choices(Feeder(feeder.inputs.model_copy(update=changes)))
    answer = any_plan(choices, time.monotonic() + _SECONDS)
    return answer.pick is None and answer.proven

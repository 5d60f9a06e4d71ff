"""Whether any plan meets the continuity limits and, if none does, which limit is the cause."""

import time
from typing import NoReturn

import numpy as np

from maut_app.core.arrays import Indices
from maut_app.core.errors import Problem, StudyError
from maut_app.core.language import tr
from maut_app.models.feeder.bounded import solve_bounded
from maut_app.models.feeder.breaches import continuity_breaches
from maut_app.models.feeder.feeder import Feeder, within
from maut_app.models.feeder.programme import Answer, Programme
from maut_app.models.feeder.schedules import Choices

_FEW_CHOICES = 20_000
_SECONDS = 10.0
_BEYOND_TASKS = tr(
    "No plan meets this limit, even with unlimited crew hours. Raise it, or allow more task points or "
    "stronger tasks."
)
_BEYOND_CREW = tr(
    "No plan meets this limit within the crew hours. Raise it, or allow more crew hours a month."
)


def cheap_plan(choices: Choices, deadline: float) -> Indices:
    """One within every limit: doing nothing if that is allowed. Raises `StudyError` if none is found."""
    feeder = choices.feeder
    if feeder.feasible(feeder.nothing()):
        return choices.starts
    if (answer := _any_plan(choices, deadline)).pick is None:
        _refuse_limits(feeder, answer.proven)
    return answer.pick


def _any_plan(choices: Choices, deadline: float) -> Answer:
    """Only costs are read, so it serves the fuzzy methods too."""
    if _out_of_reach(choices):
        return Answer(None, np.inf, True)
    programme = Programme(choices, choices.cost, np.zeros(len(choices.cost)), np.inf)
    answer = solve_bounded(programme, deadline, choices.starts)
    if answer.pick is None and not answer.proven and len(choices.cost) <= _FEW_CHOICES:
        return programme.choose(np.arange(len(choices.cost)), _SECONDS, gap=0.5)
    return answer


def _refuse_limits(feeder: Feeder, proven: bool) -> NoReturn:
    """Tries alone each limit that doing nothing breaks: by the quick test, and then by the solver."""
    breaches = continuity_breaches(feeder, feeder.nothing())

    def blamed(breach: Problem, cause: str) -> Problem:
        return Problem(
            breach.place, tr("{cause} With no maintenance: {breach}", cause=cause, breach=breach.message)
        )

    if plain := [each for each in breaches if _out_of_reach(_alone(feeder, each, None))]:
        raise StudyError([blamed(each, _BEYOND_TASKS) for each in plain])
    for breach in breaches:
        if _is_impossible(_alone(feeder, breach, feeder.inputs.crew_hours_per_month)):
            beyond_tasks = _is_impossible(_alone(feeder, breach, None))
            raise StudyError([blamed(breach, _BEYOND_TASKS if beyond_tasks else _BEYOND_CREW)])
    together = (
        tr("No plan meets this limit together with the others. Raise one of them.")
        if proven
        else tr("The search found no plan that meets this limit together with the others. Raise one of them.")
    )
    raise StudyError([blamed(each, together) for each in breaches])


def _out_of_reach(choices: Choices) -> bool:
    """Whether a limit is broken even by every component's lowest rate in every month, with no outages."""
    feeder = choices.feeder
    lowest, none = np.empty(feeder.shape), np.zeros(feeder.shape)
    for menu in choices.menus:
        lowest[menu.members] = feeder.start_rates[menu.members, None] * menu.relative_rates.min(axis=0)
    return not within(feeder.continuity.totals(lowest, none, none), feeder.continuity.limits).all()


def _alone(feeder: Feeder, breach: Problem, crew_hours: float | None) -> Choices:
    """The feeder with that one continuity limit."""
    _, row, column = breach.place
    limit = (feeder.inputs.continuity_limits or ())[int(row)]
    other = "max_hours" if column == "max_interruptions" else "max_interruptions"
    changes = {"continuity_limits": (limit.edit(**{other: None}),), "crew_hours_per_month": crew_hours}
    return Choices(Feeder(feeder.inputs.model_copy(update=changes)))


def _is_impossible(choices: Choices) -> bool:
    answer = _any_plan(choices, time.monotonic() + _SECONDS)
    return answer.pick is None and answer.proven

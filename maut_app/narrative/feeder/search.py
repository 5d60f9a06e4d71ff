"""What a search for plans will do, and why it has no plan to give."""

import numpy as np

from maut_app.core.errors import Problem
from maut_app.core.fields import fields_of
from maut_app.core.language import tr
from maut_app.core.numbers import significant
from maut_app.core.units import with_unit
from maut_app.models.feeder.front import Front
from maut_app.models.feeder.measures import interruptions
from maut_app.models.feeder.model import FeederModel
from maut_app.models.feeder.plans import Plans
from maut_app.narrative.feeder.plans import precise


def answer_to(plans: Plans, *, budget: float = np.inf, target: float | None = None) -> tuple[int | None, str]:
    """The plan of the front for a budget or a target, or why there is none."""
    if (front := plans.front) is None:
        return None, tr("The plans have not been found yet.")
    row = front.best_within(budget) if target is None else front.cheapest_meeting(target)
    if row is not None:
        return row, ""
    return None, _too_little(plans, front) if target is None else _out_of_reach(plans, front, target)


def _too_little(plans: Plans, front: Front) -> str:
    verdict = (
        tr("No plan costs so little and keeps the limits.")
        if front.complete
        else tr("No plan found so far costs so little and keeps the limits.")
    )
    return verdict + " " + tr("The cheapest costs {cost}.", cost=plans.cost.show(front.points[0].cost))


def _out_of_reach(plans: Plans, front: Front, target: float) -> str:
    verdict = (
        tr("No plan reaches {target}.", target=significant(target, 6))
        if front.complete
        else tr("No plan found so far reaches {target}.", target=significant(target, 6))
    )
    values = {"index": plans.index.noun, "level": precise(plans).show(front.points[-1].index)}
    lowest = (
        tr("The lowest {index} within the crew hours, task points and ages is {level}.", **values)
        if np.isfinite(plans.feeder.crew_limit)
        else tr("The lowest {index} within the task points and ages is {level}.", **values)
    )
    return f"{verdict} {lowest}"


def search_in_words(model: FeederModel) -> str:
    """What a search will do, and how long it may take."""
    how = (
        tr("An evolutionary search looks for good plans, from no work to all that the crew can do.")
        if model.is_fuzzy
        else tr("The search finds the best plan for each budget, from no work to all that the crew can do.")
    )
    how_long = tr(
        "A small feeder takes seconds, and a large one up to about {time}. The plans are then kept in the "
        "study.",
        time=with_unit(significant(model.longest_search), "minute"),
    )
    return f"{how} {how_long}"


def limit_in_words(model: FeederModel, problem: Problem) -> str:
    """Why a search failed, led by the input to change."""
    place = problem.place
    if place[:1] == ("continuity_limits",) and model.continuity_limits:
        limit, column = model.continuity_limits[int(place[1])], str(place[2])
        most = significant(getattr(limit, column), 6)
        return tr(
            "At most {amount} in {months} (Limits, row {row}): {problem}",
            amount=with_unit(most, "hour") if column == "max_hours" else interruptions(most),
            months=with_unit(str(limit.window_months), "month"),
            row=int(place[1]) + 1,
            problem=problem.message,
        )
    labels = {spec.name: spec.label for spec in fields_of(FeederModel)}
    return f"{labels[str(place[0])]}: {problem.message}" if place else problem.message

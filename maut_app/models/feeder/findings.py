"""What a feeder and its front say before anyone's preferences, and what they rest on."""

import math
from collections.abc import Iterator

import numpy as np

from maut_app.core.alternatives import Alternative
from maut_app.core.errors import shorten
from maut_app.core.language import tr
from maut_app.core.numbers import percent, plural, significant
from maut_app.core.space import Finding
from maut_app.core.units import HOURS_IN
from maut_app.models.feeder.breaches import continuity_breaches
from maut_app.models.feeder.front import Front, Point
from maut_app.models.feeder.measures import CAIDI, INDICES
from maut_app.models.feeder.plans import Plans, plan_name
from maut_app.models.feeder.schedules import earlier_is_better

_SATURATED = 0.98


def gap_in_words(gap: float) -> str:
    """Rounded up, since it is a guarantee."""
    return percent(math.ceil(gap * 1000 - 1e-9) / 1000)


def standing(point: Point, index: str) -> str:
    """What is proven about one plan. `index` is that attribute's noun."""
    if point.exact:
        return tr("Proven best for its cost.")
    if point.gap is None:
        return tr("A better plan may exist for its cost.")
    if point.gap < 1e-9:
        return tr("No plan of this cost has a lower {index}, though a cheaper one may match it.", index=index)
    gap = gap_in_words(point.gap)
    return tr("Its {index} is at most {gap} above the best possible for its cost.", index=index, gap=gap)


def front_headline(front: Front) -> str:
    count = len(front.points)
    if all(point.exact for point in front.points):
        return plural(count, "{n} plan, proven best", "{n} plans, each proven best for its cost")
    if (gap := front.widest_gap) is None:
        return plural(count, "{n} plan found, not proven best", "{n} plans found, not proven best")
    return plural(
        count,
        "{n} plan, within {gap} of a proven bound",
        "{n} plans, each within {gap} of a proven bound",
        gap=gap_in_words(gap),
    )


def findings(plans: Plans) -> Iterator[Finding]:
    yield _baseline(plans)
    if plans.front:
        yield _proof(plans, plans.front)
    if own := own_plan_finding(plans):
        yield own


def _baseline(plans: Plans) -> Finding:
    levels, feeder = plans.nothing.levels, plans.feeder
    saifi, saidi, energy = (INDICES[name].show(levels[name]) for name in ("saifi", "saidi", "ens_kwh"))
    sentences = [
        plural(
            feeder.shape[1],
            "That is the average over the {n} month.",
            "That is the average over the {n} months.",
        ),
        tr(
            "Each lasts {duration}, for a SAIDI of {saidi}, and {energy} is not supplied.",
            duration=CAIDI.show(levels["caidi"]),
            saidi=saidi,
            energy=energy,
        ),
    ]
    if broken := continuity_breaches(feeder, feeder.nothing()):
        count = plural(len(broken), "It breaks {n} continuity limit.", "It breaks {n} continuity limits.")
        sentences += [count, broken[0].message]
    figures = {name: levels[name] for name in ("saifi", "saidi", "caidi", "ens_kwh")}
    figures["asai"] = 1 - levels["saidi"] / HOURS_IN["year"]
    return Finding(tr("No maintenance"), tr("SAIFI is {saifi}", saifi=saifi), " ".join(sentences), figures)


def _proof(plans: Plans, front: Front) -> Finding:
    if plans.feeder.inputs.is_fuzzy:
        text = tr(
            "They come from an evolutionary search (NSGA-II), which gives no bound. Another seed may find "
            "better ones."
        )
    elif front.complete:
        text = tr(
            "The front is complete: any other plan costs as much as one of these and has no lower {index}.",
            index=plans.index.noun,
        )
    else:
        text = tr("Other good plans lie between these. A search for a particular budget or target adds one.")
    if len(front.points) > 1 and earlier_is_better(plans.feeder):
        text += " " + tr(
            "Work comes as early as the crew allows, because in this model a task's gain never wears off."
        )
    return Finding(
        tr("The plans"),
        front_headline(front),
        text,
        {"plans": len(front.points), "complete": int(front.complete), "widest_gap": front.widest_gap},
    )


def own_plan_finding(plans: Plans, most_breaches: int = 5) -> Finding | None:
    if (own := plans.own_alternative) is None:
        return None
    cost, level, broken = own.levels["cost"], own.levels[plans.index.name], plans.own_breaches
    sentences = [
        tr(
            "It costs {cost}, and its {index} is {level}.",
            cost=plans.cost.show(cost),
            index=plans.index.noun,
            level=plans.index.show(level),
        ),
        *(each.message for each in broken[:most_breaches]),
        *(_better_plans(plans, plans.front, cost, level) if plans.front else ()),
    ]
    headline = (
        plural(len(broken), "It breaks the limits in {n} place", "It breaks the limits in {n} places")
        if broken
        else tr("It keeps every limit")
    )
    figures = {"cost": cost, plans.index.name: level, "breaches": len(broken)}
    return Finding(tr("Your own plan"), headline, " ".join(sentences), figures)


def _better_plans(plans: Plans, front: Front, cost: float, level: float) -> Iterator[str]:
    row = front.best_within(cost)
    if row is not None and (lower := front.points[row].index) < level * (1 - 1e-9):
        yield tr(
            "{plan} costs no more, and its {index} is {percentage}% lower.",
            plan=plan_name(row),
            index=plans.index.noun,
            percentage=significant(100 * (1 - lower / level), 2),
        )
    row = front.cheapest_meeting(level)
    if row is not None and (saving := cost - front.points[row].cost) > 0:
        yield tr(
            "{plan} does as well for {saving} less.", plan=plan_name(row), saving=plans.cost.show(saving)
        )


def caveats(plans: Plans, choice: Alternative) -> list[str]:
    row = plans.row_of(choice)
    if row is None or (point := plans.points[row]).exact:
        return []
    return [tr("{plan} is not proven best.", plan=choice.name) + " " + standing(point, plans.index.noun)]


def warnings(plans: Plans) -> Iterator[str]:
    feeder, inputs = plans.feeder, plans.feeder.inputs
    if inputs.counting == "section":
        own, real = (significant(plans.both_ways[counting]["saifi"]) for counting in ("section", "supply"))
        if own != real:
            yield (
                tr(
                    "Counting by section understates the indices. Without maintenance SAIFI is {own}, but "
                    "{real} if all who lose supply are counted.",
                    own=own,
                    real=real,
                )
            )
    row = int(np.argmax(feeder.growth))
    if not inputs.is_fuzzy and (fold := feeder.growth[row] ** inputs.horizon_months) > 10:
        yield (
            tr(
                "Without a task, the failure rate of {component} grows {fold}-fold in {months} months. "
                "Check that its growth is meant for a month, not a year.",
                component=shorten(inputs.components[row].id),
                fold=significant(fold),
                months=inputs.horizon_months,
            )
        )
    if inputs.is_fuzzy and plans.nothing.levels["unreliability"] > _SATURATED:
        cure = " " + tr("Count by section with the fuzzy methods.") if inputs.counting == "supply" else ""
        yield tr("Unreliability is close to 1 on this feeder, so it hardly tells plans apart.") + cure
    if plans.own_breaches:
        yield tr("Your own plan breaks a limit.") + " " + plans.own_breaches[0].message

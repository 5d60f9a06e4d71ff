"""What a feeder and its front say before anyone's preferences, and what they rest on."""

import math
from collections.abc import Iterator

import numpy as np

from maut_app.core.alternatives import Alternative
from maut_app.core.errors import shorten
from maut_app.core.numbers import counted, percent, significant
from maut_app.core.space import Finding
from maut_app.models.feeder.breaches import continuity_breaches
from maut_app.models.feeder.front import Front, Point
from maut_app.models.feeder.measures import CAIDI, INDICES
from maut_app.models.feeder.plans import Plans, plan_name
from maut_app.models.feeder.schedules import earlier_is_better

_SATURATED = 0.98


def gap_in_words(gap: float) -> str:
    """Rounded up, since it is a guarantee."""
    return percent(math.ceil(gap * 1000 - 1e-9) / 1000)


def standing(point: Point, noun: str) -> str:
    """What is proven about one plan."""
    if point.exact:
        return "Proven best for its cost."
    if point.gap is None:
        return "A better plan may exist for its cost."
    if point.gap < 1e-9:
        return f"No plan of this cost has a lower {noun}, though a cheaper one may match it."
    return f"Its {noun} is at most {gap_in_words(point.gap)} above the best possible for its cost."


def front_headline(front: Front) -> str:
    plans, gaps = counted(len(front.points), "plan"), [point.gap for point in front.points]
    if all(point.exact for point in front.points):
        return f"{plans}, each proven best for its cost" if len(gaps) > 1 else f"{plans}, proven best"
    if None in gaps:
        return f"{plans} found, not proven best"
    return f"{plans}, each within {gap_in_words(max(gap or 0 for gap in gaps))} of a proven bound"


def findings(plans: Plans) -> Iterator[Finding]:
    yield _baseline(plans)
    if plans.front:
        yield _proof(plans, plans.front)
    if own := own_plan_finding(plans):
        yield own


def _baseline(plans: Plans) -> Finding:
    levels, feeder = plans.nothing.levels, plans.feeder
    saifi, saidi, energy = (INDICES[name].show(levels[name]) for name in ("saifi", "saidi", "ens_kwh"))
    text = (
        f"That is the average over the {counted(feeder.shape[1], 'month')}. Each lasts "
        f"{CAIDI.show(levels['caidi'])}, for a SAIDI of {saidi}, and {energy} is not supplied."
    )
    if broken := continuity_breaches(feeder, feeder.nothing()):
        text += f" It breaks {counted(len(broken), 'continuity limit')}. {broken[0].message}"
    figures = {name: levels[name] for name in ("saifi", "saidi", "caidi", "ens_kwh")}
    return Finding(
        "No maintenance", f"SAIFI is {saifi}", text, figures | {"asai": 1 - levels["saidi"] / 8760}
    )


def _proof(plans: Plans, front: Front) -> Finding:
    if plans.feeder.inputs.is_fuzzy:
        text = (
            "They come from an evolutionary search (NSGA-II), which gives no bound. Another seed may find "
            "better ones."
        )
    elif front.complete:
        text = (
            "The front is complete: any other plan costs as much as one of these and has no lower "
            f"{plans.index.noun}."
        )
    else:
        text = "Other good plans lie between these. A search for a particular budget or target adds one."
    if len(front.points) > 1 and earlier_is_better(plans.feeder):
        text += (
            " Work comes as early as the crew allows, because in this model a task's gain never wears off."
        )
    gaps = [point.gap for point in front.points]
    widest = None if None in gaps else max(gap or 0 for gap in gaps)
    return Finding(
        "The plans",
        front_headline(front),
        text,
        {"plans": len(gaps), "complete": int(front.complete), "widest_gap": widest},
    )


def own_plan_finding(plans: Plans, most_breaches: int = 5) -> Finding | None:
    if (own := plans.own_alternative) is None:
        return None
    cost, index, broken = own.levels["cost"], own.levels[plans.index.name], plans.own_breaches
    money, noun = plans.cost.readable_over(0, 100), plans.index.noun
    sentences = [f"It costs {money.show(cost)}, and its {noun} is {plans.index.show(index)}."]
    sentences += [each.message for each in broken[:most_breaches]]
    if plans.front:
        same_cost, same_index = plans.front.best_within(cost), plans.front.cheapest_meeting(index)
        if same_cost is not None and (better := plans.points[same_cost].index) < index * (1 - 1e-9):
            sentences.append(
                f"{plan_name(same_cost)} costs no more, and its {noun} is "
                f"{significant(100 * (1 - better / index), 2)}% lower."
            )
        if same_index is not None and (cheaper := plans.points[same_index].cost) < cost:
            sentences.append(f"{plan_name(same_index)} does as well for {money.show(cost - cheaper)} less.")
    headline = (
        f"It breaks the limits in {counted(len(broken), 'place')}" if broken else "It keeps every limit"
    )
    return Finding(
        "Your own plan",
        headline,
        " ".join(sentences),
        {"cost": cost, plans.index.name: index, "breaches": len(broken)},
    )


def caveats(plans: Plans, choice: Alternative) -> list[str]:
    row = plans.row_of(choice)
    if row is None or (point := plans.points[row]).exact:
        return []
    return [f"{choice.name} is not proven best. {standing(point, plans.index.noun)}"]


def warnings(plans: Plans) -> Iterator[str]:
    feeder, inputs = plans.feeder, plans.feeder.inputs
    if inputs.counting == "section":
        own, real = (significant(plans.both_ways[counting]["saifi"]) for counting in ("section", "supply"))
        if own != real:
            yield (
                f"Counting by section understates the indices. Without maintenance SAIFI is {own}, but "
                f"{real} if all who lose supply are counted."
            )
    row = int(np.argmax(feeder.growth))
    if not inputs.is_fuzzy and (fold := feeder.growth[row] ** inputs.horizon_months) > 10:
        yield (
            f"Without a task, the failure rate of {shorten(inputs.components[row].id)} grows "
            f"{significant(fold)}-fold in {inputs.horizon_months} months. Check that its growth is meant "
            "for a month, not a year."
        )
    if inputs.is_fuzzy and plans.nothing.levels["unreliability"] > _SATURATED:
        cure = " Count by section with the fuzzy methods." if inputs.counting == "supply" else ""
        yield f"Unreliability is close to 1 on this feeder, so it hardly tells plans apart.{cure}"
    if plans.own_breaches:
        yield f"Your own plan breaks a limit. {plans.own_breaches[0].message}"

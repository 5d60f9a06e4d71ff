"""The study's decision makers as a group: who counts, and what they choose together."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal

import numpy as np

from maut_app.core.alternatives import Alternative
from maut_app.core.arrays import Floats
from maut_app.core.errors import shorten, suggest
from maut_app.core.language import tr
from maut_app.core.memo import memo_by_identity
from maut_app.core.numbers import fixed, listed
from maut_app.core.space import DecisionSpace
from maut_app.ranking.criteria import PrometheeSettings
from maut_app.ranking.group import Compromise, GroupFlows, compromise
from maut_app.ranking.promethee import unicriterion_flows
from maut_app.study.schema import DecisionMaker, Study

if TYPE_CHECKING:
    from maut_app.study.solution import PersonResult

Absence = Literal["not_started", "in_progress", "out_of_date"]
ABSENCES: dict[Absence, str] = {
    "not_started": tr("not interviewed"),
    "in_progress": tr("interview unfinished"),
    "out_of_date": tr("preferences out of date"),
}
_MOST_NAMED = 6
_SURE_ENOUGH = 0.75


@dataclass(frozen=True, eq=False)
class Group:
    space: DecisionSpace
    people: tuple[DecisionMaker, ...]
    """Everyone, as in the rows of `flows`."""
    members: tuple[str, ...]
    """Those whose preferences are complete, as in the rows of `compromise`."""
    left_out: dict[str, Absence]
    compromise: Compromise | None
    """None until two members have a say."""
    flows: GroupFlows | None
    """None until someone has PROMETHEE weights of their own."""
    weight_warnings: tuple[str, ...]

    @property
    def absence_warning(self) -> str:
        if not self.left_out:
            return ""
        names = first_few(
            [f"{shorten(name)} ({ABSENCES[why]})" for name, why in self.left_out.items()], _MOST_NAMED
        )
        if self.compromise is None:
            return tr("The group is still waiting for {names}.", names=names)
        return tr("The group's choice leaves out {names}.", names=names)

    @property
    def warnings(self) -> list[str]:
        return list(filter(None, (self.absence_warning, *self.weight_warnings)))

    def contender(self, place: int | np.integer[Any]) -> Alternative:
        assert self.compromise, "Only a compromise has contenders."
        return self.space.candidates[int(self.compromise.rows[place])]

    def to_dict(self, plain: Callable[[Alternative], dict[str, Any]]) -> dict[str, Any]:
        """`plain` writes an alternative."""
        found = self.compromise
        result: dict[str, Any] = {
            "left_out": [{"decision_maker": name, "reason": why} for name, why in self.left_out.items()],
            "members": [],
            "weighted": None,
            "least_regret": None,
            "ranking": [],
            "promethee": self.flows and self._plain_flows(self.flows, plain),
        }
        if found is None:
            return result

        def scored(place: int) -> dict[str, Any]:
            scores = {"score": found.mean.item(place), "largest_regret": found.largest_regret.item(place)}
            return plain(self.contender(place)) | scores

        for key, places in (("weighted", found.weighted), ("least_regret", found.least_regret)):
            first, *tied = places.tolist()
            result[key] = scored(first) | {
                "satisfaction": dict(zip(self.members, found.satisfaction[:, first].tolist(), strict=True)),
                "tied_with": [self.contender(place).name for place in tied],
            }
        result["members"] = [
            {"decision_maker": name, "share": share, "best": plain(self.contender(place))}
            for name, share, place in zip(self.members, found.shares.tolist(), found.favourites, strict=True)
        ]
        return result | {"ranking": [scored(place) for place in found.order.tolist()]}

    def _plain_flows(
        self, flows: GroupFlows, plain: Callable[[Alternative], dict[str, Any]]
    ) -> dict[str, Any]:
        candidates, ranking = self.space.candidates, flows.ranking
        return {
            "members": [
                {
                    "decision_maker": person.name,
                    "share": flows.shares.item(number),
                    "weights": dict(zip(flows.criteria, flows.weights[number].tolist(), strict=True)),
                    "best": plain(candidates[flows.favourites[number]]),
                }
                for number, person in enumerate(self.people)
            ],
            "ranking": [
                plain(candidates[row]) | {"phi": ranking.net.item(row), "rank": ranking.ranks.item(row)}
                for row in ranking.order.tolist()
            ],
        }


def first_few(names: Sequence[str], most: int) -> str:
    """Such as "A, B and 4 others"."""
    if len(names) <= most:
        return listed(names)
    return listed([*names[: most - 1], tr("{count} others", count=fixed(len(names) - most + 1))])


def say_of(person: DecisionMaker) -> float:
    return 1.0 if person.weight is None else person.weight


def absence_of(result: "PersonResult") -> Absence | None:
    """A provisional ranking does not count, since its last answers could still move everyone's choice."""
    if result.status != "ranked":
        return result.status
    assessment = result.assessment
    if assessment is None or assessment.question is None:
        return None
    # A quick interview may stop at any question, and counts once it is more than a guess.
    return (
        None
        if assessment.settledness and assessment.settledness.confidence >= _SURE_ENOUGH
        else "in_progress"
    )


def form_group(study: Study, space: DecisionSpace, results: Sequence["PersonResult"]) -> Group | None:
    """None for fewer than two people, and when there is nothing to trade."""
    if len(results) < 2 or space.dominant:
        return None
    left_out = {each.name: why for each in results if (why := absence_of(each))}
    members = [each for each in results if each.name not in left_out]
    people, settings = study.decision_makers, study.promethee
    return Group(
        space,
        people,
        tuple(each.name for each in members),
        left_out,
        _compromise(space, members),
        _flows(space, settings, people) if settings else None,
        tuple(_unused_weights(settings, people)) if settings else (),
    )


def _compromise(space: DecisionSpace, members: Sequence["PersonResult"]) -> Compromise | None:
    says = np.array([say_of(each.person) for each in members])
    if np.count_nonzero(says) < 2:
        return None
    utilities = np.array([each.ranking.utilities for each in members if each.ranking])
    # Were beaten candidates part of the scale, adding a hopeless one could change the group's choice.
    rows = np.flatnonzero((space.dominators < 0) & np.isfinite(utilities).all(axis=0))
    return compromise(rows, utilities[:, rows], says) if len(rows) else None


def own_weights(person: DecisionMaker, settings: PrometheeSettings) -> list[float] | None:
    """For each of the study's criteria. None for someone who goes by the study's weights."""
    weights = [(person.promethee_weights or {}).get(name, 0.0) for name in settings.criteria]
    return weights if any(weights) else None


def _flows(
    space: DecisionSpace, settings: PrometheeSettings, people: Sequence[DecisionMaker]
) -> GroupFlows | None:
    own = [own_weights(person, settings) for person in people]
    says = np.array([say_of(person) for person in people])
    if not (any(own) and says.any()):
        return None
    weights = np.array([each or list(settings.weights.values()) for each in own])
    weights /= weights.sum(axis=1, keepdims=True)
    flows = _by_criterion(settings, space)
    return GroupFlows(tuple(settings.criteria), weights, tuple(map(bool, own)), says / says.sum(), flows)


@memo_by_identity(2)
def _by_criterion(settings: PrometheeSettings, space: DecisionSpace) -> Floats:
    return np.array(
        [
            unicriterion_flows(space.attribute(name).sign * space.candidates.levels[name], criterion)
            for name, criterion in settings.criteria.items()
        ]
    )


def _unused_weights(settings: PrometheeSettings, people: Sequence[DecisionMaker]) -> Iterator[str]:
    """No error, so that removing a criterion neither fails nor costs anyone their weights."""
    for person in people:
        for name, weight in (person.promethee_weights or {}).items():
            if weight and name not in settings.criteria:
                yield (
                    tr(
                        'The weight that {name} gives "{criterion}" is ignored, since PROMETHEE has no such '
                        "criterion. {suggestion}",
                        name=person.name,
                        criterion=shorten(name),
                        suggestion=suggest(name, settings.criteria),
                    )
                )


def with_says(study: Study, says: dict[str, float]) -> Study:
    """An unchanged person stays the same object, and so is not ranked again."""
    people = [
        each if (say := says.get(each.name, 1.0)) == say_of(each) else each.edit(weight=say)
        for each in study.decision_makers
    ]
    return study.edit(decision_makers=tuple(people))

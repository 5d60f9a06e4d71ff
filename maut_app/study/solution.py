"""The results of a study."""

import math
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from maut_app.core.alternatives import Alternative
from maut_app.core.attributes import verdict_key
from maut_app.core.space import DecisionSpace
from maut_app.interview.assessment import Assessment
from maut_app.ranking.maut import MautRanking, Scored
from maut_app.ranking.promethee import PrometheeRanking
from maut_app.study.group import Group
from maut_app.study.schema import DecisionMaker, Study
from maut_app.study.screening_words import findings_as_data, screening_as_data
from maut_app.utility.forms import Utility, Verdict

Status = Literal["not_started", "in_progress", "out_of_date", "ranked"]

_FRONT_SAMPLE = 200


@dataclass(frozen=True, eq=False)
class PersonResult:
    person: DecisionMaker
    status: Status
    assessment: Assessment | None = None
    utility: Utility | None = None
    """None too when there is nothing to trade."""
    ranking: MautRanking | None = None
    warnings: tuple[str, ...] = ()

    @property
    def name(self) -> str:
        return self.person.name

    def verdicts(self, space: DecisionSpace) -> dict[str, Verdict]:
        """Whether each attribute is utility independent of the rest, and whether all are additive."""
        verdicts: dict[str, Verdict] = {verdict_key(each.name): "assumed" for each in space.attributes}
        verdicts["additive"] = "fails" if self.utility and self.utility.form != "additive" else "assumed"
        return verdicts | (self.assessment.verdicts if self.assessment else {})


@dataclass(frozen=True, eq=False)
class Solution:
    study: Study
    space: DecisionSpace
    people: tuple[PersonResult, ...]
    promethee: PrometheeRanking | None
    model_warnings: tuple[str, ...]
    promethee_warnings: tuple[str, ...]
    group: Group | None = None

    @property
    def warnings(self) -> list[str]:
        return self.warnings_for(*self.people) + (self.group.warnings if self.group else [])

    def warnings_for(self, *people: PersonResult) -> list[str]:
        personal = (warning for result in people for warning in result.warnings)
        return list(dict.fromkeys((*self.model_warnings, *personal, *self.promethee_warnings)))

    def person(self, name: str) -> PersonResult | None:
        return next((result for result in self.people if result.name == name), None)

    def to_dict(self) -> dict[str, Any]:
        """What `maut solve --json` prints. Every number is in the model's own units."""
        space = self.space
        return {
            "attributes": [
                {"name": each.name, "goal": each.goal, "best": best, "worst": worst}
                for each, (best, worst) in zip(space.attributes, space.extremes.values(), strict=True)
            ],
            "optima": {name: self._alternative(optimum) for name, optimum in space.optima.items()},
            "front": [self._alternative(space.front[row]) for row in self._front_rows()],
            "current": space.current and self._alternative(space.current),
            "findings": findings_as_data(space.findings),
            "limits": space.screening and screening_as_data(space.screening, self._alternative),
            "maut": [self._maut(result, result.ranking) for result in self.people if result.ranking],
            "promethee": self.promethee and self._promethee(self.promethee),
            "group": self.group and self.group.to_dict(self._alternative),
            "warnings": self.warnings,
        }

    def _front_rows(self) -> list[int]:
        """The whole front, or a sample with its optima, the ends of its zones and no name twice."""
        front, axis = self.space.front, self.space.axis
        if not (axis and axis.continuous):
            return list(range(len(front)))
        even = np.linspace(0, len(front) - 1, _FRONT_SAMPLE).round().astype(int).tolist()
        ends = axis.of(front).searchsorted(np.ravel(axis.zones)).tolist()
        optima = front.gains(self.space.attributes).argmax(axis=0).tolist()
        by_name = {front.name_of(row): row for row in (*even, *ends, *optima)}
        return sorted({*by_name.values(), *optima})

    def _alternative(self, alternative: Alternative) -> dict[str, Any]:
        plain = {
            "name": alternative.name,
            "decision": dict(alternative.decision),
            "consequences": {each.name: alternative.levels[each.name] for each in self.space.attributes},
        }
        details = {each.name: alternative.levels[each.name] for each in self.space.details}
        return plain | {"details": details} if details else plain

    def _scored(self, scored: Scored) -> dict[str, Any]:
        return self._alternative(scored.alternative) | {
            "utility": None if math.isnan(scored.utility) else scored.utility
        }

    def _candidate(self, ranking: MautRanking, row: int) -> dict[str, Any]:
        space = self.space
        plain = self._scored(Scored(space.candidates[row], float(ranking.utilities[row])))
        dominator = int(space.dominators[row])
        return plain | {"dominated_by": space.candidates.name_of(dominator)} if dominator >= 0 else plain

    def _maut(self, result: PersonResult, ranking: MautRanking) -> dict[str, Any]:
        return {
            "decision_maker": result.name,
            "form": result.utility.form if result.utility else "additive",
            "scaling_constants": dict(result.utility.constants) if result.utility else None,
            "independence": result.verdicts(self.space),
            "best": self._scored(ranking.best),
            "rivals": [self._scored(rival) for rival in ranking.rivals],
            "near_best": [[float(low), float(high)] for low, high in ranking.near_best],
            "ranking": [self._candidate(ranking, row) for row in ranking.order.tolist()],
        }

    def _promethee(self, flows: PrometheeRanking) -> dict[str, Any]:
        columns = {
            "phi": flows.net,
            "phi_plus": flows.leaving,
            "phi_minus": flows.entering,
            "rank": flows.ranks,
        }
        return {
            "ranking": [
                self._alternative(self.space.candidates[row])
                | {key: each.item(row) for key, each in columns.items()}
                for row in flows.order.tolist()
            ]
        }

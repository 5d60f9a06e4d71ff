"""The results of a study."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from maut_app.core.alternatives import Alternative, Alternatives
from maut_app.core.arrays import Indices
from maut_app.core.attributes import verdict_key
from maut_app.core.space import DecisionSpace
from maut_app.interview.assessment import Assessment
from maut_app.ranking.maut import MautRanking, Scored
from maut_app.ranking.promethee import PrometheeRanking
from maut_app.ranking.reversal import ListCheck, check_lists
from maut_app.ranking.satisfaction import GoalRanking
from maut_app.study.group import Group
from maut_app.study.promethee_data import analyses_as_data
from maut_app.study.schema import DecisionMaker, Study
from maut_app.study.screening_words import findings_as_data, screening_as_data
from maut_app.utility.forms import Utility, Verdict

Status = Literal["not_started", "in_progress", "out_of_date", "ranked"]

_Entry = dict[str, Any]

_FRONT_SAMPLE = 200
_MOST_CHECKED = 2000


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
    satisfaction: GoalRanking | None = None

    @property
    def warnings(self) -> list[str]:
        return self.warnings_for(*self.people) + (self.group.warnings if self.group else [])

    def warnings_for(self, *people: PersonResult) -> list[str]:
        personal = (warning for result in people for warning in result.warnings)
        goals = self.satisfaction.warnings if self.satisfaction else ()
        return list(dict.fromkeys((*self.model_warnings, *personal, *self.promethee_warnings, *goals)))

    def person(self, name: str) -> PersonResult | None:
        return next((result for result in self.people if result.name == name), None)

    @cached_property
    def list_checks(self) -> tuple[ListCheck, ...] | None:
        """PROMETHEE's winner on other lists of candidates. None where that would keep someone waiting."""
        settings, cheap = self.study.promethee, len(self.space.candidates) <= _MOST_CHECKED
        return check_lists(self.space, settings) if settings and cheap else None

    def to_dict(self, *, robustness: bool = False) -> dict[str, Any]:
        """What `maut solve --json` prints. Every number is in the model's own units.

        The rankings share each candidate's inner dicts, so copy one before changing it.
        """
        if robustness:
            from maut_app.study.robustness.data import robustness_data

            return self.to_dict() | {"robustness": robustness_data(self)}
        space = self.space
        ranked = self.promethee or any(result.ranking for result in self.people)
        candidates = _entries(space, space.candidates) if ranked else []
        return {
            "attributes": [
                {"name": each.name, "goal": each.goal, "best": best, "worst": worst}
                for each, (best, worst) in zip(space.attributes, space.extremes.values(), strict=True)
            ],
            "optima": {name: self._alternative(optimum) for name, optimum in space.optima.items()},
            "front": _entries(space, space.front.take(np.array(self._front_rows()))),
            "current": space.current and self._alternative(space.current),
            "findings": findings_as_data(space.findings),
            "limits": space.screening and screening_as_data(space.screening, self._alternative),
            "maut": [
                self._maut(result, result.ranking, candidates) for result in self.people if result.ranking
            ],
            "promethee": self.promethee and self._promethee(self.promethee, candidates),
            "group": self.group and self.group.to_dict(self._alternative),
            "satisfaction": self.satisfaction and self.satisfaction.to_dict(self._alternative),
            **self.study.model.own_results(self.study.units),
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
        } | (self.space.particulars(alternative) if self.space.particulars else {})
        details = {each.name: alternative.levels[each.name] for each in self.space.details}
        return plain | {"details": details} if details else plain

    def _scored(self, scored: Scored) -> dict[str, Any]:
        return self._alternative(scored.alternative) | {
            "utility": None if math.isnan(scored.utility) else scored.utility
        }

    def _by_utility(self, ranking: MautRanking, candidates: list[_Entry]) -> list[_Entry]:
        utilities = [None if math.isnan(each) else each for each in ranking.utilities[ranking.order].tolist()]
        entries = _extended(candidates, ranking.order, {"utility": utilities})
        for entry, dominator in zip(entries, self.space.dominators[ranking.order].tolist(), strict=True):
            if dominator >= 0:
                entry["dominated_by"] = candidates[dominator]["name"]
        return entries

    def _maut(self, result: PersonResult, ranking: MautRanking, candidates: list[_Entry]) -> dict[str, Any]:
        return {
            "decision_maker": result.name,
            "form": result.utility.form if result.utility else "additive",
            "scaling_constants": dict(result.utility.constants) if result.utility else None,
            "independence": result.verdicts(self.space),
            "best": self._scored(ranking.best),
            "rivals": [self._scored(rival) for rival in ranking.rivals],
            "near_best": [[float(low), float(high)] for low, high in ranking.near_best],
            "ranking": self._by_utility(ranking, candidates),
        }

    def _promethee(self, flows: PrometheeRanking, candidates: list[_Entry]) -> dict[str, Any]:
        order, checks = flows.order, self.list_checks
        arrays = {"phi": flows.net, "phi_plus": flows.leaving, "phi_minus": flows.entering}
        columns = {key: each[order].tolist() for key, each in (arrays | {"rank": flows.ranks}).items()}
        columns["phi_by_criterion"] = _records(flows.by_criterion, order)
        return {
            "ranking": _extended(candidates, order, columns),
            **analyses_as_data(flows, [each["name"] for each in candidates]),
            "list_checks": None
            if checks is None
            else [vars(each) | {"winner": self._alternative(each.winner)} for each in checks],
        }


def _records(columns: Mapping[str, NDArray[Any]], rows: Indices) -> list[dict[str, Any]]:
    """Filled a column at a time, which is several times faster than a row at a time."""
    records: list[dict[str, Any]] = [{} for _ in range(len(rows))]
    for key, column in columns.items():
        for record, value in zip(records, column[rows].tolist(), strict=True):
            record[key] = value
    return records


def _entries(space: DecisionSpace, alternatives: Alternatives) -> list[_Entry]:
    """What `Solution._alternative` gives for each."""
    rows = np.arange(len(alternatives))
    parts = {
        "decision": alternatives.decisions,
        "consequences": {each.name: alternatives.levels[each.name] for each in space.attributes},
    }
    if space.details:
        parts["details"] = {each.name: alternatives.levels[each.name] for each in space.details}
    named = [{"name": alternatives.name_of(row)} for row in range(len(alternatives))]
    entries = _extended(named, rows, {key: _records(columns, rows) for key, columns in parts.items()})
    if space.particulars:
        return [entry | space.particulars(alternatives[row]) for row, entry in enumerate(entries)]
    return entries


def _extended(entries: list[_Entry], rows: Indices, columns: Mapping[str, Sequence[Any]]) -> list[_Entry]:
    """Shallow copies of those entries, each with its item of every column."""
    copies = [entries[row].copy() for row in rows.tolist()]
    for key, values in columns.items():
        for copy, value in zip(copies, values, strict=True):
            copy[key] = value
    return copies

"""What every section is written from."""

from dataclasses import dataclass, replace

from maut_app.core.alternatives import Alternative
from maut_app.core.space import DecisionSpace
from maut_app.interview.assessment import assess
from maut_app.narrative.recommendation import Recommendation
from maut_app.study.report_options import ReportOptions
from maut_app.study.solution import PersonResult, Solution


@dataclass(frozen=True)
class Subject:
    solution: Solution
    asked_for: PersonResult | None
    lead: PersonResult | None
    """Whose choice is recommended: the person asked for, unless they have no ranking."""
    advice: Recommendation | None

    @property
    def space(self) -> DecisionSpace:
        return self.solution.space

    @property
    def choice(self) -> Alternative | None:
        return self.advice.choice if self.advice else None

    @property
    def people(self) -> list[PersonResult]:
        """With the lead first."""
        people = sorted(self.solution.people, key=lambda result: result is not self.lead)
        return list(map(self._with_log, people)) if self.space.dominant else people

    @property
    def options(self) -> ReportOptions:
        return self.solution.study.report or ReportOptions()

    def _with_log(self, result: PersonResult) -> PersonResult:
        """With nothing to trade, solving skips the interviews. They are still part of the record."""
        record = result.person.interview
        return replace(result, assessment=assess(record, self.space)) if record else result

"""What the trials of a recommendation found."""

from dataclasses import dataclass

from maut_app.core.alternatives import Alternative
from maut_app.core.inputs import (
    Input,
    Scenario,
)
from maut_app.core.space import DecisionSpace
from maut_app.ranking.robustness.chances import (
    Chances,
    Uncertainty,
)
from maut_app.ranking.robustness.judges import Jury
from maut_app.ranking.robustness.price import Price
from maut_app.ranking.robustness.switching import Switch
from maut_app.ranking.robustness.trial import Trial
from maut_app.ranking.robustness.what_if import Outcome, Swing
from maut_app.ranking.satisfaction import GoalRanking
from maut_app.study.solution import PersonResult


@dataclass(frozen=True, eq=False)
class ScenarioResult:
    scenario: Scenario
    changed: tuple[tuple[Input, float], ...]
    outcome: Outcome | None
    problem: str = ""
    """Why there is no outcome."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Robustness:
    person: PersonResult | None
    """None when the choice is PROMETHEE's or the goals', or needs no preferences."""
    goals: GoalRanking | None = None
    """None unless they made the choice."""
    trial: Trial
    jury: Jury
    chosen: int
    answers: Chances | None = None
    """None unless the preferences come from an interview."""
    share_switches: tuple[Switch, ...] = ()
    """Of the scaling constants, or of the weights of PROMETHEE or the goals."""
    prices: tuple[Price, ...] = ()
    uncertainty: Uncertainty | None = None
    """None unless some input has a range."""
    swings: tuple[Swing, ...] = ()
    input_switches: tuple[tuple[Input, Switch], ...] = ()
    """The touchiest first."""
    scenarios: tuple[ScenarioResult, ...] = ()
    omissions: tuple[str, ...] = ()

    @property
    def space(self) -> DecisionSpace:
        return self.trial.space

    @property
    def choice(self) -> Alternative:
        """The candidate that would be scheduled, which for continuous intervals is the best round one."""
        return self.trial.pool[self.chosen]

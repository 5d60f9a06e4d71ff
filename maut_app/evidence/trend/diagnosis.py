"""The verdict on a failure record, and the rate to plan with."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from scipy.special import chdtrc

from maut_app.core.errors import StudyError
from maut_app.core.language import tr
from maut_app.evidence.trend.history import Bounded, History, average_rate
from maut_app.evidence.trend.power_law import PowerLaw, fit_power_law
from maut_app.evidence.trend.present import present_bounds
from maut_app.evidence.trend.significance import TrendTests, trend_tests
from maut_app.evidence.trend.step import Step, find_step

Verdict = Literal["worsening", "improving", "no_trend", "too_few"]
Basis = Literal["average", "after_step", "power_law"]

FEWEST_FAILURES = 6
_BUNCHED = 1.5


@dataclass(frozen=True, eq=False)
class Diagnosis:
    """Each part is worked out when it is first asked for."""

    histories: Sequence[History]
    """Each of some length."""
    significance: float = 0.05
    confidence: float = 0.9

    def __post_init__(self) -> None:
        if not 0.0001 <= self.significance <= 0.5:
            raise StudyError(tr("Give a significance from 0.0001 to 0.5, such as 0.05."))
        if not 0.5 <= self.confidence <= 0.9999:
            raise StudyError(tr("Give a confidence from 0.5 to 0.9999, such as 0.9."))

    @property
    def failures(self) -> int:
        return sum(len(each.times) for each in self.histories)

    @property
    def exposure(self) -> float:
        return sum(each.length for each in self.histories)

    @property
    def only_unit(self) -> History | None:
        return self.histories[0] if len(self.histories) == 1 else None

    @cached_property
    def tests(self) -> TrendTests | None:
        return trend_tests(self.histories)

    @cached_property
    def power_law(self) -> PowerLaw | None:
        return fit_power_law(self.histories, self.confidence)

    @cached_property
    def step(self) -> Step | None:
        """The best one, however weak."""
        return find_step(self.only_unit, self.confidence) if self.only_unit else None

    @cached_property
    def average(self) -> Bounded:
        return average_rate(self.histories, self.confidence)

    @cached_property
    def units(self) -> list["Diagnosis"]:
        return [Diagnosis([each], self.significance, self.confidence) for each in self.histories]

    @cached_property
    def verdict(self) -> Verdict:
        # Without a unit that failed twice, nothing shows how the gaps scatter.
        repeated = any(len(each.times) > 1 for each in self.histories)
        if self.failures < FEWEST_FAILURES or self.tests is None or not repeated:
            return "too_few"
        if self.tests.decisive.p_value >= self.significance:
            return "no_trend"
        return "worsening" if self.tests.decisive.statistic > 0 else "improving"

    @property
    def change_point(self) -> Step | None:
        """The step, if failures are more frequent and the record shows since when."""
        if self.verdict != "worsening" or (step := self.step) is None:
            return None
        is_rise = step.p_value <= self.significance and step.rate_after.value > step.rate_before
        return step if is_rise and step.latest - step.earliest <= self.exposure / 2 else None

    @cached_property
    def offer(self) -> tuple[Bounded, Basis]:
        """The rate to plan with, for one unit, and what it rests on.

        Its bounds are those of the present rate, whichever basis is right, stretched to hold the figure.
        """
        if self.verdict == "too_few":
            return self.average, "average"
        (rate, basis), (low, high) = self._present_rate(), present_bounds(self.histories, self.confidence)
        return Bounded(rate, min(low, rate), max(high, rate)), basis

    def _present_rate(self) -> tuple[float, Basis]:
        if step := self.change_point:
            return step.rate_after.value, "after_step"
        if self.verdict == "worsening" and self.power_law:
            return self.power_law.rate_now.value, "power_law"
        return self.average.value, "average"

    @property
    def dispersion(self) -> float:
        """Above 1, the gaps scatter more than the fits' own bounds assume."""
        if self.step:
            return self.step.dispersion
        return self.tests.gap_variation**2 if self.tests else 1.0

    @property
    def is_bunched(self) -> bool:
        return self.verdict != "too_few" and self.dispersion > _BUNCHED

    @property
    def units_differ(self) -> bool:
        """Their counts are further from one common rate than chance and bunching explain."""
        if self.only_unit or not self.failures:
            return False
        counts = [(len(each.times), self.average.value * each.length) for each in self.histories]
        misfit = sum((count - expected) ** 2 / expected for count, expected in counts)
        return bool(chdtrc(len(counts) - 1, misfit / max(self.dispersion, 1.0)) < self.significance)

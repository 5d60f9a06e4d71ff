"""A failure log's times, rates and chances, as people read them."""

import math
from dataclasses import dataclass

from maut_app.core.language import tr
from maut_app.core.numbers import decade, fixed, significant
from maut_app.core.units import A_YEAR, HOURS_IN, unit_word
from maut_app.evidence.parsing.dates import date_in_words
from maut_app.evidence.trend.analysis import Analysis
from maut_app.evidence.trend.history import Bounded

_LEAST_CHANCE = 0.001


def chance(p_value: float) -> str:
    if p_value < _LEAST_CHANCE:
        return tr("under {number}", number=fixed(_LEAST_CHANCE, 3))
    return significant(p_value, 2)


def p_in_words(p_value: float) -> str:
    return f"p {'' if p_value < _LEAST_CHANCE else '= '}{chance(p_value)}"


def from_to(low: str, high: str) -> str:
    return tr("{low} to {high}", low=low, high=high)


def between(estimate: Bounded) -> str:
    high = significant(estimate.high) if math.isfinite(estimate.high) else tr("unbounded")
    return from_to(significant(estimate.low), high)


@dataclass(frozen=True)
class Clock:
    """Times and rates in units that suit the record."""

    analysis: Analysis

    @property
    def _is_calendar(self) -> bool:
        return bool(self.analysis.orders.dates) or not self.analysis.request.operating_time

    def named(self, unit: str | None, number: str = "") -> str:
        """The unit as it follows `number`, with the kind of time that it counts."""
        unknown = tr("time unit") if number == "1" else tr("time units")
        word = unit_word(unit, number) if unit else unknown
        if self.analysis.orders.selection.columns.restored is not None:
            return tr("{units} in service", units=word)
        return word if self._is_calendar else tr("operating {units}", units=word)

    @property
    def units(self) -> str:
        return self.named(self.analysis.time_unit)

    @property
    def period(self) -> tuple[float, str]:
        """What rates are given for: its length, and its words."""
        unit, found, ageing = self.analysis.time_unit, self.analysis.diagnosis, self.analysis.ageing
        if unit and self._is_calendar and found:
            return HOURS_IN["year"] / HOURS_IN[unit], A_YEAR
        usual = found.average.value if found else ageing.curves.rates.mean() if ageing else 1
        length = 10.0 ** max(-decade(usual), 0)
        return length, tr("per {period}", period=self.span(length) if length > 1 else self.named(unit, "1"))

    def span(self, time: float) -> str:
        number = significant(time, 4)
        return f"{number} {self.named(self.analysis.time_unit, number)}"

    def moment(self, time: float) -> str:
        day = self.analysis.day_at(time)
        return self.span(time) if day is None else date_in_words(day)

    def moments(self, first: float, last: float) -> str:
        return from_to(self.moment(first), self.moment(last))

    def rate(self, rate: float) -> str:
        return f"{significant(rate * self.period[0])} {self.period[1]}"

    def bounds(self, rate: Bounded) -> str:
        return between(rate.times(self.period[0]))

"""What the user says about the machine, and about the policies to consider."""

from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import ConfigDict, Field, model_validator

from maut_app.core.arrays import Indices
from maut_app.core.distributions import Exponential, Weibull
from maut_app.core.fields import ADVANCED
from maut_app.core.language import tr
from maut_app.core.quantities import Duration, ExactDuration, Money, Quantity, Uncertain, Whole
from maut_app.core.schema import Value, refuse

MOST_PERIODS = 2000
MOST_LISTED = 200


Periods = Annotated[int, Whole(least=1, most=MOST_PERIODS)]
Share = Annotated[float, Quantity("probability", most=1)]


class WearingWeibull(Weibull):
    """The usual choice for wear."""

    shape: Annotated[float, Quantity(least=1, most=200, may_be_uncertain=False)] = Field(
        description="1 is purely random. The higher it is, the faster failures mount with age."
    )

    @model_validator(mode="before")
    @classmethod
    def _wears(cls, data: Any) -> Any:
        shape = data.get("shape") if isinstance(data, dict) else None
        if isinstance(shape, dict | Uncertain):
            refuse(
                "shape", tr("Cannot be a range, since cost does not move one way with it. Give one number.")
            )
        if isinstance(shape, float | int) and not isinstance(shape, bool) and shape < 1:
            refuse(
                "shape",
                tr(
                    "Below 1, the machine improves with age, and this model assumes that it does not. Give "
                    "1 or more. At 1, failures are purely random."
                ),
            )
        return data


class FailureMode(Value):
    """One way in which the machine fails. A repair gets it running, and makes it no younger."""

    model_config = ConfigDict(title="Failure mode")

    time_to_failure: Annotated[Exponential | WearingWeibull, Field(discriminator="distribution")] = Field(
        title="Time to the first failure", description="Running time, from new."
    )
    repair_cost: Money = Field(title="Cost of a repair", description="Parts, labour and lost output.")
    failure_downtime: Duration = Field(0.0, title="Stop for a failure", description="On average.")
    undetected_cost: Money = Field(
        0.0,
        title="Extra cost if hidden",
        description="When a failure goes unnoticed until the next stop.",
        json_schema_extra=ADVANCED,
    )
    repair_share: Share = Field(
        1.0,
        title="Failures that cost this",
        description="The share of failures that incur the two costs.",
        json_schema_extra=ADVANCED,
    )
    shape_interval: tuple[Annotated[float, Quantity(may_be_uncertain=False)], ...] | None = Field(
        None,
        title="Shapes that fit the data",
        description="The two ends of a fit's 95% interval. It tells whether the data show wear.",
        json_schema_extra=ADVANCED,
    )

    @model_validator(mode="after")
    def _interval_has_two_ends(self) -> Self:
        if (ends := self.shape_interval) is not None and (len(ends) != 2 or ends[0] > ends[1]):
            refuse("shape_interval", tr("Give two numbers, the lower first, or none."))
        return self

    @property
    def shape(self) -> float:
        return self.time_to_failure.shape if isinstance(self.time_to_failure, Weibull) else 1.0

    @property
    def scale(self) -> float:
        life = self.time_to_failure
        return life.scale if isinstance(life, Weibull) else life.mean


class PolicySearch(Value):
    """A policy is an interval between stops and a number of stops in a life. The last is the replacement."""

    interval_min: ExactDuration | None = Field(
        None, title="Shortest interval", description="The least running time between stops."
    )
    interval_max: ExactDuration | None = Field(
        None, title="Longest interval", description="The most you would consider."
    )
    current_interval: ExactDuration | None = Field(
        None, title="Today's interval", description="What you do now, to compare with. Optional."
    )
    current_periods: Periods | None = Field(
        None, title="Today's stops in a life", description="The services and the replacement."
    )
    periods_max: Periods | None = Field(
        None, title="Most stops in a life", description="The last stop is the replacement."
    )
    fixed_interval: ExactDuration | None = Field(
        None,
        title="Fixed interval",
        description="Such as one that a contract sets. It overrides the limits.",
        json_schema_extra=ADVANCED,
    )
    fixed_periods: Periods | None = Field(
        None, title="Fixed stops in a life", description="1 means no servicing.", json_schema_extra=ADVANCED
    )
    listed_intervals: Annotated[tuple[ExactDuration, ...], Field(max_length=MOST_LISTED)] | None = Field(
        None,
        title="Rank only these intervals",
        description="Your own schedules, beside the cheapest and today's.",
        json_schema_extra=ADVANCED,
    )
    listed_periods: Annotated[tuple[Periods, ...], Field(max_length=MOST_LISTED)] | None = Field(
        None,
        title="With these stops in a life",
        description="One for each of those intervals, or one for them all.",
        json_schema_extra=ADVANCED,
    )

    @model_validator(mode="after")
    def _describes_policies(self) -> Self:
        for name in ("interval_min", "interval_max"):
            if getattr(self, name) is None and self.fixed_interval is None:
                refuse(name, tr("Is missing. Give both limits, or fix the interval (fixed_interval)."))
        if self.interval_min and self.interval_max and self.interval_max <= self.interval_min:
            refuse(
                "interval_max",
                tr("Must be longer than the shortest interval (interval_min). Are they swapped?"),
            )
        if self.periods_max is None and self.fixed_periods is None:
            refuse("periods_max", tr("Is missing. Give it, or fix the stops in a life (fixed_periods)."))
        if (self.current_interval is None) != (self.current_periods is None):
            missing = "current_periods" if self.current_interval else "current_interval"
            refuse(
                missing, tr("Is missing. Today's practice needs both its interval and its stops in a life.")
            )
        if self.listed_periods and not self.listed_intervals:
            refuse(
                "listed_intervals", tr("Is missing. List the intervals that go with those stops in a life.")
            )
        if self.listed_intervals and len(self.listed_periods or ()) not in (1, len(self.listed_intervals)):
            refuse("listed_periods", tr("Give one number for each listed interval, or one for them all."))
        return self

    @property
    def limits(self) -> tuple[float, float]:
        """Both are the interval, where that is fixed."""
        return (
            self.fixed_interval or self.interval_min or 0.0,
            self.fixed_interval or self.interval_max or 0.0,
        )

    @property
    def periods(self) -> Indices:
        return np.arange(self.fixed_periods or 1, (self.fixed_periods or self.periods_max or 1) + 1)

    def at_limit(self, interval: float, periods: int) -> list["Limit"]:
        """The limits that a free variable sits on."""
        reached: dict[Limit, bool] = {
            "interval_min": not self.fixed_interval and interval == self.interval_min,
            "interval_max": not self.fixed_interval and interval == self.interval_max,
            "periods_max": not self.fixed_periods and periods == self.periods_max,
        }
        return [name for name, is_reached in reached.items() if is_reached]


Limit = Literal["interval_min", "interval_max", "periods_max"]

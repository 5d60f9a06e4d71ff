"""The rows of a feeder's tables."""

from typing import Annotated, Literal, Self

from pydantic import ConfigDict, Field, model_validator

from maut_app.core.fields import Labels
from maut_app.core.language import tr, tr_in
from maut_app.core.quantities import Quantity
from maut_app.core.schema import Name, Value, refuse

MOST_MONTHS = 120

Amount = Annotated[float, Quantity(most=1e12, may_be_uncertain=False)]
Price = Annotated[float, Quantity("money", most=1e12, may_be_uncertain=False)]
Points = Annotated[float, Quantity(least=1e-15, most=1e6, may_be_uncertain=False)]
Factor = Annotated[float, Quantity(least=1e-15, most=10, may_be_uncertain=False)]
Share = Annotated[float, Quantity(most=1, may_be_uncertain=False)]
Months = Annotated[int, Field(ge=1, le=MOST_MONTHS, strict=True)]
Device = Annotated[
    Literal["protective", "switch", "none"],
    Labels(
        protective=tr("Protective device"), switch=tr_in("feeder", "Switch"), none=tr_in("device", "None")
    ),
]

_DEVICE = (  # untranslated
    "protective (a breaker, recloser or fuse), switch (worked by hand) or none, at the source end."
)
_RATE = "Failures a year at the start."  # untranslated
_GROWTH = "The factor on the failure rate in each month without a task."  # untranslated
_REPAIR = "Hours to repair a failure."  # untranslated


class Condition(Value):
    """What the fuzzy methods know of a component. A component's own value overrides its type's."""

    fuzzy_system: Name | None = Field(None, description="Fuzzy methods: the rules that rate it.")
    loading: Amount | None = Field(None, description="Fuzzy methods: load as a share of its rating.")
    imbalance: Amount | None = Field(
        None, description="Fuzzy methods: the largest gap between phase loads over the smallest phase load."
    )
    voltage_pu: Amount | None = Field(None, title="Voltage (pu)", description="Fuzzy methods: its voltage.")
    operations: Amount | None = Field(None, description="Fuzzy methods: how often it has operated.")
    years_since_maintenance: Amount | None = Field(
        None, description="Fuzzy methods: years since its last task, at the start; 0 if absent."
    )


class ComponentType(Condition):
    """What components of one kind have in common."""

    model_config = ConfigDict(title="Component type")
    type: Name = Field(description="Its name, such as line or transformer.")
    device: Device = Field("none", description=_DEVICE)
    failure_rate_per_year: Amount = Field(title="Failures a year", description=_RATE)
    monthly_growth: Factor = Field(1.0, description=_GROWTH)
    repair_hours: Amount = Field(description=_REPAIR)


class Component(Condition):
    """A piece of the feeder. A value left out is its type's."""

    id: Name = Field(description="Its own name.")
    type: Name = Field(description="One of the component types.")
    from_node: Name = Field(description="The node on its source side.")
    to_node: Name | None = Field(None, description="The node it feeds; none for a shunt such as a capacitor.")
    age_years: Amount = Field(0.0, title="Age (years)", description="Its age at the start.")
    device: Device | None = Field(None, description=_DEVICE)
    failure_rate_per_year: Amount | None = Field(None, title="Failures a year", description=_RATE)
    monthly_growth: Factor | None = Field(None, description=_GROWTH)
    repair_hours: Amount | None = Field(None, description=_REPAIR)
    length_km: Amount | None = Field(
        None, title="Length (km)", description="For the record. It does not scale the failure rate."
    )


class Task(Value):
    """Preventive work that a component of one type may get."""

    type: Name = Field(description="The component type that it is for.")
    task: Name = Field(description="Its name, unique within the type.")
    cost: Price = Field(description="What it costs each time.")
    crew_minutes: Amount = Field(description="Preparation, travel and work.")
    points: Points = Field(description="What it counts towards a component's limit of task points.")
    rate_multiplier: Factor | None = Field(
        None, description="Failure-rate method: the factor on the rate, in place of that month's growth."
    )
    outage_minutes: Amount = Field(0.0, description="Planned loss of supply to everything it feeds.")
    min_age_years: Amount = Field(
        0.0, title="Least age (years)", description="Younger components cannot get it."
    )
    years_restored: Amount | None = Field(None, description="Age restoration: years off the apparent age.")
    age_reduction: Share | None = Field(None, description="Age multiplier: the share off the apparent age.")


class Load(Value):
    """Customers supplied at a node."""

    node: Name = Field(description="Where they are connected.")
    load_kw: Amount = Field(title="Load (kW)", description="Their average load.")
    customers: Amount | None = Field(None, description="How many; needed when weighting by customers.")


class Tie(Value):
    """A normally open link, taken to have enough capacity."""

    node_a: Name = Field(title="Node A", description="One end.")
    node_b: Name = Field(title="Node B", description="The other end.")


class ContinuityLimit(Value):
    """What any one load may expect to suffer in each window of months, planned outages included."""

    model_config = ConfigDict(title="Continuity limit")
    window_months: Months = Field(title="Window (months)", description="Windows follow on from month 1.")
    max_hours: Amount | None = Field(None, title="Most hours", description="Hours without supply (DIC).")
    max_interruptions: Amount | None = Field(
        None, title="Most interruptions", description="Interruptions (FIC)."
    )

    @model_validator(mode="after")
    def _limits_something(self) -> Self:
        if self.max_hours is None and self.max_interruptions is None:
            refuse("max_hours", tr("Limits nothing. Give the most hours, the most interruptions or both."))
        return self


class Job(Value):
    """One task on one component in one month."""

    component: Name = Field(description="The component's id.")
    month: Months = Field(description="Counted from 1.")
    task: Name = Field(description="One of the tasks for the component's type.")


class FuzzySet(Value):
    """A trapezoid that rises from a to b and falls from c to d."""

    model_config = ConfigDict(title="Fuzzy set")
    system: Name = Field(description='The fuzzy system that it is for, or "all".')
    variable: Name = Field(description='An input of the rules, or "reliability".')
    term: Name = Field(description="Its name in the rules, such as low.")
    a: Amount = Field(description="Where it starts to rise.")
    b: Amount = Field(description="Where it reaches 1; equal to a for no rising edge.")
    c: Amount | None = Field(None, description="Where it starts to fall; absent for no falling edge.")
    d: Amount | None = Field(None, description="Where it is 0 again; absent or c for no falling edge.")

    @model_validator(mode="after")
    def _is_a_trapezoid(self) -> Self:
        if (self.c is None) != (self.d is None):
            refuse("c" if self.c is None else "d", tr("Is missing. Give both c and d, or neither."))
        corners = [corner for corner in (self.a, self.b, self.c, self.d) if corner is not None]
        if corners != sorted(corners):
            refuse("a", tr("The corners are out of order. Give a, b, c and d from lowest to highest."))
        return self


_TERM = "The term that this input must have; absent if the rule ignores it."  # untranslated


class FuzzyRule(Value):
    """If every named input has its term, the reliability has this one."""

    model_config = ConfigDict(title="Fuzzy rule")
    system: Name = Field(description="The fuzzy system that it belongs to.")
    rule: Name | None = Field(None, description="A label.")
    failure_probability: Name | None = Field(None, description=_TERM)
    age_years: Name | None = Field(None, description=_TERM)
    loading: Name | None = Field(None, description=_TERM)
    imbalance: Name | None = Field(None, description=_TERM)
    voltage_pu: Name | None = Field(None, description=_TERM)
    operations: Name | None = Field(None, description=_TERM)
    years_since_maintenance: Name | None = Field(None, description=_TERM)
    reliability: Name = Field(description="The term that follows.")

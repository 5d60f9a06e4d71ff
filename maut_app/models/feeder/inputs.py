"""Everything that a feeder's front depends on, and the checks that span its tables."""

from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from maut_app.core.errors import shorten, suggest
from maut_app.core.fields import ADVANCED, Labels
from maut_app.core.language import tr
from maut_app.core.numbers import either
from maut_app.core.schema import Name, Value, refuse, refuse_repeats
from maut_app.models.feeder.tables import (
    Amount,
    Component,
    ComponentType,
    ContinuityLimit,
    FuzzyRule,
    FuzzySet,
    Load,
    Months,
    Task,
    Tie,
)
from maut_app.models.feeder.topology import Tree, grow_tree

MOST_COMPONENTS = 3000
MOST_LOADS = 2000

Method = Literal["failure_rate", "age_restoration", "age_multiplier"]
Index = Literal["saifi", "saidi", "ens_kwh", "unreliability"]
Counting = Literal["supply", "section"]

_METHODS = Labels(
    failure_rate=tr("The failure rate"),
    age_restoration=tr("Age, by years"),
    age_multiplier=tr("Age, by a share"),
)
_INDICES = Labels(
    saifi=tr("Interruptions (SAIFI)"), saidi=tr("Hours off (SAIDI)"), ens_kwh=tr("Energy not supplied")
)
_COUNTINGS = Labels(supply=tr("All who lose supply"), section=tr("Its own section only"))
_WEIGHTINGS = Labels(customers=tr("Customers"), load=tr("Load in kW"))

EFFECTS = {
    "failure_rate": "rate_multiplier",
    "age_restoration": "years_restored",
    "age_multiplier": "age_reduction",
}
"""The column of the tasks that each method reads."""


class FeederInputs(Value):
    """The feeder, its tasks and its limits."""

    method: Annotated[Method, _METHODS] = Field(
        "failure_rate",
        title="What a task changes",
        description="The failure rate is solved exactly. Age is rated by fuzzy rules.",
    )
    index: Annotated[Index, _INDICES] | None = Field(
        None,
        title="Weigh cost against",
        description=(
            "The fuzzy methods use their own score.\n\nIf absent, it is unreliability for them, and saifi "
            "otherwise."
        ),
    )
    counting: Annotated[Counting, _COUNTINGS] = Field(
        "supply",
        title="A failure interrupts",
        description="Counting by section understates.\n\nBy supply, all who lose supply are counted.",
    )
    weighting: Annotated[Literal["customers", "load"], _WEIGHTINGS] = Field(
        "customers", title="Average over", description="What each load counts for."
    )
    horizon_months: Months = Field(title="Months to plan", description="The length of the plan.")
    source_node: Name = Field(description="The substation's bus.")
    switching_hours: Amount = Field(1.0, description="Time to isolate a fault and restore the healthy parts.")
    crew_hours_per_month: Amount | None = Field(
        None, title="Crew hours a month", description="Time for preventive work; no limit if absent."
    )
    task_points_limit: Amount = Field(
        description="The most task points for one component over the whole plan."
    )
    seed: Annotated[int, Field(ge=0, lt=2**31, strict=True)] | None = Field(
        None, description="Starts the fuzzy methods' random search; 1 if absent.", json_schema_extra=ADVANCED
    )
    component_types: tuple[ComponentType, ...] = Field(
        min_length=1, max_length=MOST_COMPONENTS, description="The kinds of component."
    )
    components: tuple[Component, ...] = Field(
        min_length=1, max_length=MOST_COMPONENTS, description="The feeder, piece by piece."
    )
    tasks: tuple[Task, ...] = Field((), max_length=10_000, description="The price list of preventive work.")
    loads: tuple[Load, ...] = Field(min_length=1, max_length=MOST_LOADS, description="Who is supplied where.")
    ties: tuple[Tie, ...] | None = Field(None, max_length=1000, description="Normally open links.")
    continuity_limits: tuple[ContinuityLimit, ...] | None = Field(
        None, max_length=12, description="A regulator's limits for each load."
    )
    fuzzy_sets: tuple[FuzzySet, ...] | None = Field(
        None, max_length=1000, description="Replace the built-in sets.", json_schema_extra=ADVANCED
    )
    fuzzy_rules: tuple[FuzzyRule, ...] | None = Field(
        None, max_length=5000, description="Replace the built-in rules.", json_schema_extra=ADVANCED
    )

    @property
    def is_fuzzy(self) -> bool:
        return self.method != "failure_rate"

    @property
    def objective(self) -> Index:
        return self.index or ("unreliability" if self.is_fuzzy else "saifi")

    def column(self, name: str) -> list[Any]:
        """Each component's own value, or else its type's."""
        of_type = {kind.type: getattr(kind, name) for kind in self.component_types}
        return [
            of_type[each.type] if (own := getattr(each, name)) is None else own for each in self.components
        ]

    def tree(self) -> Tree:
        return grow_tree(self.source_node, self.components)

    @model_validator(mode="after")
    def _tables_agree(self) -> Self:
        if self.is_fuzzy != (self.objective == "unreliability"):
            cure = "unreliability" if self.is_fuzzy else either(("saifi", "saidi", "ens_kwh"))
            refuse(
                "index",
                tr(
                    "The {method} method has no {index}. Use {indices}.",
                    method=self.method,
                    index=self.index,
                    indices=cure,
                ),
            )
        types = dict.fromkeys(kind.type for kind in self.component_types)
        refuse_repeats(("component_types",), [kind.type for kind in self.component_types], "type")
        refuse_repeats(("components",), [each.id for each in self.components], "id")
        refuse_repeats(
            ("tasks",), [each.task for each in self.tasks], "task", [each.type for each in self.tasks]
        )
        for table in ("components", "tasks"):
            for row, each in enumerate(getattr(self, table)):
                if each.type not in types:
                    unknown = tr('"{type}" is not among the component types.', type=shorten(each.type))
                    refuse((table, row, "type"), f"{unknown} {suggest(each.type, types)}")
        for row, task in enumerate(self.tasks):
            if getattr(task, effect := EFFECTS[self.method]) is None:
                refuse(
                    ("tasks", row, effect),
                    tr("Is missing. The {method} method needs it for every task.", method=self.method),
                )
        tree = self.tree()
        for row, load in enumerate(self.loads):
            tree.require(load.node, ("loads", row, "node"))
        for row, tie in enumerate(self.ties or ()):
            tree.require(tie.node_a, ("ties", row, "node_a"))
            tree.require(tie.node_b, ("ties", row, "node_b"))
        self._check_weights()
        return self

    def _check_weights(self) -> None:
        column = "customers" if self.weighting == "customers" else "load_kw"
        weights = [getattr(load, column) for load in self.loads]
        if None in weights:
            refuse(
                ("loads", weights.index(None), column), tr("Is missing. Give it, or weight by load instead.")
            )
        if not any(weights):
            refuse(
                ("loads", 0, column),
                tr("Is zero for every load, so there is nothing to average over. Give the real values."),
            )

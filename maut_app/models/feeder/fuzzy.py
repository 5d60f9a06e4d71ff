"""Mamdani inference of a component's reliability from its age and condition."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np

from maut_app.core.arrays import Floats, Indices
from maut_app.core.errors import shorten, suggest
from maut_app.core.language import tr
from maut_app.core.numbers import significant
from maut_app.core.resources import resource
from maut_app.core.schema import refuse
from maut_app.models.feeder.inputs import FeederInputs
from maut_app.models.feeder.tables import FuzzyRule, FuzzySet

CONDITIONS = ("loading", "imbalance", "voltage_pu", "operations")
"""The inputs that no task changes."""
_INPUTS = ("failure_probability", "age_years", "years_since_maintenance", *CONDITIONS)
_GRID = np.linspace(0, 1, 1001)
_BATCH = 256


def membership(shape: FuzzySet, value: Floats) -> Floats:
    degree = np.ones_like(value, dtype=float)
    if shape.b > shape.a:
        degree = np.minimum(degree, (value - shape.a) / (shape.b - shape.a))
    if shape.c is not None and shape.d is not None and shape.d > shape.c:
        degree = np.minimum(degree, (shape.d - value) / (shape.d - shape.c))
    return np.asarray(np.maximum(degree, 0))


@dataclass(frozen=True, eq=False)
class FuzzySystem:
    name: str
    sets: Mapping[str, Sequence[FuzzySet]]
    """For each input that the rules use."""
    premises: Mapping[str, Indices]
    """For each input, every rule's set; one past the last where the rule ignores that input."""
    conclusions: Indices
    outputs: Floats
    """The output sets on the grid."""

    def infer(self, values: Mapping[str, Floats]) -> Floats:
        """The centroid of the output sets, each clipped at its strongest rule. Inputs are of one length."""
        count = len(next(iter(values.values())))
        strengths = np.ones((len(self.conclusions), count))
        for variable, shapes in self.sets.items():
            degrees = np.array([*(membership(shape, values[variable]) for shape in shapes), np.ones(count)])
            np.minimum(strengths, degrees[self.premises[variable]], out=strengths)
        heights = np.array(
            [strengths[self.conclusions == term].max(axis=0) for term in range(len(self.outputs))]
        )
        # Memberships are flat over long stretches, so many points share their heights.
        distinct, back = np.unique(heights.T, axis=0, return_inverse=True)
        sums = np.concatenate(
            [self._moments(distinct[at : at + _BATCH]) for at in range(0, len(distinct), _BATCH)]
        )
        area, moment = sums[back.ravel()].T
        if not area.all():
            where = "; ".join(f"{name} {significant(values[name][area.argmin()])}" for name in self.sets)
            refuse(
                "fuzzy_sets",
                tr(
                    'No rule of "{name}" fires at {where}. Widen the sets or add a rule.',
                    name=shorten(self.name),
                    where=where,
                ),
            )
        return np.asarray(moment / area)

    def _moments(self, heights: Floats) -> Floats:
        joined = np.zeros((len(heights), len(_GRID)))
        for height, output in zip(heights.T, self.outputs, strict=True):
            if len(support := np.flatnonzero(output)) and height.any():
                span = slice(support[0], support[-1] + 1)
                np.maximum(joined[:, span], np.minimum(height[:, None], output[span]), out=joined[:, span])
        return np.column_stack([joined.sum(axis=1), (joined * _GRID).sum(axis=1)])


@cache
def built_in() -> tuple[tuple[FuzzySet, ...], tuple[FuzzyRule, ...]]:
    """The rules of Misari Rodriguez (2017), Tables 40–45, and sets on the supports that it gives."""
    data = json.loads(resource("feeder", "fuzzy.json").read_text(encoding="utf-8"))
    return tuple(map(FuzzySet.parse, data["fuzzy_sets"])), tuple(map(FuzzyRule.parse, data["fuzzy_rules"]))


def fuzzy_system(name: str, sets: Sequence[FuzzySet], rules: Sequence[FuzzyRule]) -> FuzzySystem:
    own = {row: rule for row, rule in enumerate(rules) if rule.system == name}
    shapes = {
        (each.variable, each.term): each for scope in ("all", name) for each in sets if each.system == scope
    }
    used, numbers = {}, {}
    for variable in (*_INPUTS, "reliability"):
        terms = [getattr(rule, variable) for rule in own.values()]
        for row, term in zip(own, terms, strict=True):
            if term and (variable, term) not in shapes:
                refuse(
                    ("fuzzy_rules", row, variable),
                    tr(
                        '"{name}" has no set "{term}" for {variable}. Add it to the fuzzy sets.',
                        name=shorten(name),
                        term=shorten(term),
                        variable=variable,
                    ),
                )
        if known := list(dict.fromkeys(filter(None, terms))):
            used[variable] = [shapes[variable, term] for term in known]
            numbers[variable] = np.array([known.index(term) if term else len(known) for term in terms])
    outputs = np.array([membership(shape, _GRID) for shape in used.pop("reliability")])
    conclusions = numbers.pop("reliability")
    return FuzzySystem(name, used, numbers, conclusions, outputs)


def systems_of(inputs: FeederInputs) -> list[FuzzySystem]:
    """Each component's system. Refuses a component that lacks one, or an input of it."""
    sets, rules = inputs.fuzzy_sets or built_in()[0], inputs.fuzzy_rules or built_in()[1]
    known = dict.fromkeys(rule.system for rule in rules)
    type_rows = {kind.type: row for row, kind in enumerate(inputs.component_types)}
    conditions = {name: inputs.column(name) for name in CONDITIONS}
    systems: dict[str, FuzzySystem] = {}
    names = inputs.column("fuzzy_system")
    for row, (component, name) in enumerate(zip(inputs.components, names, strict=True)):
        place = (
            ("components", row) if component.fuzzy_system else ("component_types", type_rows[component.type])
        )
        if name not in known:
            wrong = (
                tr('"{name}" has no rules.', name=shorten(name))
                if name
                else tr("Is missing, and the fuzzy methods need it.")
            )
            refuse((*place, "fuzzy_system"), f"{wrong} {suggest(name or '', known)}")
        if name not in systems:
            systems[name] = fuzzy_system(name, sets, rules)
        for condition, values in conditions.items():
            if condition in systems[name].sets and values[row] is None:
                refuse((*place, condition), tr('Is missing. The "{name}" rules need it.', name=shorten(name)))
    return [systems[name] for name in names]

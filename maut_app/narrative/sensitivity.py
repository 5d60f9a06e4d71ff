"""What would change the recommendation: the tornado's table, switching values and scenarios."""

from collections.abc import Callable
from functools import partial

from maut_app.core.inputs import Input
from maut_app.core.numbers import counted, decade, fixed, listed, percent
from maut_app.narrative.inputs import in_unit_of
from maut_app.narrative.robustness import Finding, by_price_explained, loss_in_words
from maut_app.narrative.table import Cell, Column, Table, measure_cell, measure_column, sentence
from maut_app.ranking.robustness.switching import FARTHEST, Limit, Switch
from maut_app.ranking.robustness.what_if import Outcome
from maut_app.study.robustness import Robustness

SWITCHING_EXPLAINED = (
    f"One figure moves and the rest stay put. Inputs are tried from 1/{FARTHEST} of their value to "
    f"{FARTHEST} times it."
)
_UNKNOWN = "cannot be judged"


def _shown(found: Robustness, each: Input, value: float) -> str:
    return in_unit_of(each.value or value, value, each.quantity.dimension, found.trial.units, 3)


def _best(outcome: Outcome) -> str:
    if outcome.best is None:
        return _UNKNOWN
    return outcome.best.name + " *" * (outcome.judge.basis == "price")


def footnote(found: Robustness, table: Table) -> str:
    """Explains the table's stars, and what it could not judge."""
    texts = [cell.text for row in table.rows() for cell in row]
    outside = "Here the amounts lie outside the ranges that were weighed"
    if found.jury.stand_in and any(text.endswith(" *") for text in texts):
        return by_price_explained(found, f"* {outside}, and are")
    if found.person and any(_UNKNOWN in text for text in texts):
        return (
            "A case cannot be judged where the model refuses it, or its amounts leave the ranges that were "
            "weighed."
        )
    return ""


def swings_table(found: Robustness) -> Table:
    rows = [
        [
            swing.input.label,
            _shown(found, swing.input, swing.input.ends[0]),
            _best(swing.low),
            _shown(found, swing.input, swing.input.ends[1]),
            _best(swing.high),
        ]
        for swing in found.swings
    ]
    return Table.of(["Input", "Low value", "Best if low", "High value", "Best if high"], rows)


def _share_label(found: Robustness, switch: Switch) -> str:
    return f"{'Scaling constant' if found.person else 'Weight'} of {found.space.attribute(switch.name).noun}"


def _switch_row(label: str, switch: Switch, show: Callable[[float], str]) -> list[Cell | str]:
    def cells(limit: Limit) -> list[str]:
        star = " *" * limit.by_price
        if limit.to is None:
            return ["–", f"no change{star}"] if limit.judged else [show(limit.value), _UNKNOWN]
        move = limit.value / switch.value - 1 if switch.value > 0 else 0
        size = percent(abs(move), 0 if abs(move) >= 0.1 else max(1, -decade(100 * move)))
        share = f" ({'+' if move > 0 else '−'}{size})" if abs(move) >= 1e-4 else ""
        return [show(limit.value) + share, limit.to + star]

    return [label, show(switch.value), *cells(switch.down), *cells(switch.up)]


def switching_table(found: Robustness) -> Table:
    rows = [
        *(
            _switch_row(_share_label(found, each), each, lambda k: fixed(k, 3))
            for each in found.share_switches
        ),
        *(
            _switch_row(each.label, switch, partial(_shown, found, each))
            for each, switch in found.input_switches
        ),
    ]
    return Table.of(
        ["What moves", "Now", "If it falls below", "Best then", "If it rises above", "Best then"], rows
    )


def about_switching(found: Robustness) -> Finding | None:
    """The nearest switch among the inputs, and among the constants or weights."""
    candidates: list[tuple[str, Switch, Callable[[float], str]]] = [
        (f"“{each.label}”", switch, partial(_shown, found, each)) for each, switch in found.input_switches[:1]
    ]
    for switch in sorted(found.share_switches, key=lambda each: each.margin)[:1]:
        label = _share_label(found, switch)
        candidates.append((f"the {label[0].lower()}{label[1:]}", switch, lambda k: fixed(k, 3)))
    lines = []
    for label, switch, show in candidates:
        if ends := [end for end in (switch.down, switch.up) if end.to]:
            end = min(ends, key=lambda each: abs(each.value - switch.value))
            lines.append(
                f"If {label} {'falls' if end is switch.down else 'rises'} from {show(switch.value)} to "
                f"{show(end.value)}, {end.to} becomes the best{', at fixed prices' * end.by_price}."
            )
    if not candidates:
        return None
    if not lines:
        return Finding("What would change it", "No change to a single figure was found to alter the choice.")
    small = ["A switch to a neighbour usually gains little."] if found.space.axis else []
    return Finding("What would change it first", lines[0], (*lines[1:], *small))


def scenarios_table(found: Robustness) -> Table:
    """With the consequences of keeping the recommendation."""
    space = found.space
    rows: list[list[Cell | str]] = []
    for each in found.scenarios:
        if outcome := each.outcome:
            loss = loss_in_words(space, outcome.judge, outcome.regret) if outcome.best else "–"
            levels = (measure_cell(one, outcome.kept.levels[one.name]) for one in space.attributes)
            rows.append([each.scenario.name, _best(outcome), loss, *levels])
    headings: list[Column | str] = ["Scenario", f"Best {space.noun}", Column("Lost by not switching", True)]
    return Table.of([*headings, *map(measure_column, space.attributes)], rows)


def scenarios_title(found: Robustness) -> str:
    return sentence(f"{found.choice.name} in {counted(scenarios_table(found).length, 'scenario')}")


def scenarios_in_words(found: Robustness) -> list[str]:
    return [
        f"{each.scenario.name}: "
        + (
            listed([f"“{one.label}” is {_shown(found, one, value)}" for one, value in each.changed])
            or "nothing differs"
        )
        + "."
        for each in found.scenarios
        if not each.problem
    ]


def scenario_problems(found: Robustness) -> list[str]:
    return [
        f"The scenario “{each.scenario.name}” is left out. {each.problem}"
        for each in found.scenarios
        if each.problem
    ]

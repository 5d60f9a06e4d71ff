"""What would change the recommendation: the tornado's table, switching values and scenarios."""

from collections.abc import Callable
from functools import partial

from maut_app.core.inputs import Input
from maut_app.core.numbers import counted, decade, fixed, listed, percent
from maut_app.narrative.finding import Finding, named
from maut_app.narrative.inputs import in_unit_of
from maut_app.narrative.prices import by_price_explained
from maut_app.narrative.robustness import loss_in_words, losses_explained
from maut_app.narrative.table import Cell, Column, Table, measure_cell, measure_column, sentence
from maut_app.ranking.robustness.switching import FARTHEST, Limit, Switch
from maut_app.ranking.robustness.what_if import Outcome
from maut_app.study.robustness import Robustness

SWITCHING_EXPLAINED = (
    f"One figure moves and the rest stay put. Inputs are tried from 1/{FARTHEST} of their value to "
    f"{FARTHEST} times it. A scaling constant or a weight says how much an attribute counts."
)
_UNKNOWN = "cannot be judged"


def _shown(found: Robustness, each: Input, value: float) -> str:
    return in_unit_of(each.value or value, value, each.quantity.dimension, found.trial.units, 3)


def _spoken(found: Robustness, each: Input, value: float) -> str:
    """In a sentence. In a table the user's own unit stands with the label."""
    return f"{_shown(found, each, value)} {each.unit}".rstrip()


def _cell(found: Robustness, each: Input, value: float) -> Cell:
    size = found.trial.units.best_unit(each.value or value, each.quantity.dimension).size
    return Cell(_shown(found, each, value), value / size)


def _best(outcome: Outcome, *, starred: bool = True) -> str:
    if outcome.best is None:
        return _UNKNOWN
    return outcome.best.name + " *" * (starred and outcome.judge.basis == "price")


def footnote(found: Robustness, table: Table) -> str:
    """Explains the table's stars, and what it could not judge."""
    texts = [cell.text for row in table.rows() for cell in row]
    outside = "Here the amounts lie outside the ranges that were weighed"
    if found.jury.stand_in and any(text.endswith(" *") for text in texts):
        return by_price_explained(found, f"* {outside}, and are")
    if found.goals and any(_UNKNOWN in text for text in texts):
        return "A case cannot be judged where nothing meets the goals at all, or the model refuses it."
    if found.person and any(_UNKNOWN in text for text in texts):
        return (
            "A case cannot be judged where the model refuses it, or its amounts leave the ranges that were "
            "weighed."
        )
    return ""


def swings_note(found: Robustness, table: Table) -> str:
    """One judge tries them all, so no row needs a star."""
    if found.swings and found.swings[0].low.judge.basis == "price":
        lead = "Some of these cases go beyond the ranges that were weighed, so all are"
        return by_price_explained(found, lead)
    return footnote(found, table)


def scenarios_note(found: Robustness, table: Table) -> str:
    losing = (each.outcome for each in found.scenarios if each.outcome and each.outcome.regret > 0)
    explained = dict.fromkeys(losses_explained(each.judge) for each in losing)
    return " ".join(filter(None, (footnote(found, table), *explained)))


def swings_table(found: Robustness) -> Table:
    rows: list[list[Cell | str]] = [
        [
            swing.input.heading,
            _cell(found, swing.input, swing.input.ends[0]),
            _best(swing.low, starred=False),
            _cell(found, swing.input, swing.input.ends[1]),
            _best(swing.high, starred=False),
        ]
        for swing in found.swings
    ]
    return Table.of(
        ["Input", Column("Low value", True), "Best if low", Column("High value", True), "Best if high"], rows
    )


def _share_label(found: Robustness, switch: Switch) -> str:
    aims = found.goals.aims if found.goals else found.space.attributes
    noun = next(each.noun for each in aims if each.name == switch.name)
    return f"{'Scaling constant' if found.person else 'Weight'} of {noun}"


def _switch_row(label: str, switch: Switch, show: Callable[[float], Cell]) -> list[Cell | str]:
    def cells(limit: Limit) -> list[Cell | str]:
        star = " *" * limit.by_price
        if limit.to is None:
            return ["–", f"no change{star}"] if limit.judged else [show(limit.value), _UNKNOWN]
        move = limit.value / switch.value - 1 if switch.value > 0 else 0
        size = percent(abs(move), 0 if abs(move) >= 0.1 else max(1, -decade(100 * move)))
        share = f" ({'+' if move > 0 else '−'}{size})" if abs(move) >= 1e-4 else ""
        return [show(limit.value).text + share, limit.to + star]

    return [label, show(switch.value), *cells(switch.down), *cells(switch.up)]


def switching_table(found: Robustness) -> Table:
    rows = [
        *(
            _switch_row(_share_label(found, each), each, lambda k: Cell(fixed(k, 3), k))
            for each in found.share_switches
        ),
        *(
            _switch_row(each.heading, switch, partial(_cell, found, each))
            for each, switch in found.input_switches
        ),
    ]
    return Table.of(
        [
            "What moves",
            Column("Now", True),
            Column("If it falls below", True),
            "Best then",
            Column("If it rises above", True),
            "Best then",
        ],
        rows,
    )


def about_switching(found: Robustness) -> Finding | None:
    """The nearest switch among the inputs, and among the constants or weights."""
    candidates: list[tuple[str, Switch, Callable[[float], str]]] = [
        (f"“{each.label}”", switch, partial(_spoken, found, each))
        for each, switch in found.input_switches[:1]
    ]
    for switch in sorted(found.share_switches, key=lambda each: each.margin)[:1]:
        label = _share_label(found, switch)
        candidates.append((f"the {label[0].lower()}{label[1:]}", switch, lambda k: fixed(k, 3)))
    lines = []
    for label, switch, show in candidates:
        if ends := [end for end in (switch.down, switch.up) if end.to]:
            end = min(ends, key=lambda each: abs(each.value - switch.value))
            now, then = show(switch.value), show(end.value)
            move = f"even slightly from {now}" if now == then else f"from {now} to {then}"
            lines.append(
                f"If {label} {'falls' if end is switch.down else 'rises'} {move}, "
                f"{named(found.space, str(end.to))} becomes the best{', at fixed prices' * end.by_price}."
            )
    if not candidates:
        return None
    if not lines:
        return Finding("What would change it", "No change to a single figure was found to alter the choice.")
    has_rivals = found.person and found.person.ranking and found.person.ranking.rivals
    small = ["A switch to a neighbour usually gains little."] if found.space.axis and not has_rivals else []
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
    return sentence(
        f"{named(found.space, found.choice.name)} in {counted(scenarios_table(found).length, 'scenario')}"
    )


def scenarios_in_words(found: Robustness) -> list[str]:
    return [
        f"{each.scenario.name}: "
        + (
            listed([f"“{one.label}” is {_spoken(found, one, value)}" for one, value in each.changed])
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

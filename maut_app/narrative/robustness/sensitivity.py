"""What would change the recommendation: the tornado's table, switching values and scenarios."""

from collections.abc import Callable
from functools import partial

from maut_app.core.inputs import Input
from maut_app.core.language import tr, tr_in
from maut_app.core.numbers import decade, fixed, listed, percent, plural
from maut_app.narrative.inputs import in_unit_of
from maut_app.narrative.robustness.chances import ONE_VALUE_EACH, loss_in_words, losses_explained
from maut_app.narrative.robustness.prices import stand_in_prices, with_caution
from maut_app.narrative.robustness.wording import Conclusion, named
from maut_app.narrative.table import Cell, Column, Table, measure_cell, measure_column, sentence
from maut_app.ranking.robustness.switching import FARTHEST, Limit, Switch
from maut_app.ranking.robustness.what_if import Outcome
from maut_app.study.robustness.result import Robustness, ScenarioResult

SWITCHING_EXPLAINED = tr(
    "One figure moves and the rest stay put. Inputs are tried from 1/{factor} of their value to "
    "{factor} times it. A scaling constant or a weight says how much an attribute counts.",
    factor=FARTHEST,
)
_UNKNOWN = tr("cannot be judged")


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
    if found.jury.stand_in and any(text.endswith(" *") for text in texts):
        text = tr(
            "* Here the amounts lie outside the ranges that were weighed, and are judged instead at "
            "{prices}.",
            prices=stand_in_prices(found),
        )
        return with_caution(found, text)
    if found.goals and _UNKNOWN in texts:
        return tr("A case cannot be judged where nothing meets the goals at all, or the model refuses it.")
    if found.person and _UNKNOWN in texts:
        return tr(
            "A case cannot be judged where the model refuses it, or its amounts leave the ranges that were "
            "weighed."
        )
    return ""


def swings_note(found: Robustness, table: Table) -> str:
    """One judge tries them all, so no row needs a star."""
    if found.swings and found.swings[0].low.judge.basis == "price":
        text = tr(
            "Some of these cases go beyond the ranges that were weighed, so all are judged instead at "
            "{prices}.",
            prices=stand_in_prices(found),
        )
        return with_caution(found, text)
    return f"{footnote(found, table)} {ONE_VALUE_EACH * bool(found.jury.first.with_ranges)}".strip()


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
        [
            tr("Input"),
            Column(tr("Low value"), True),
            tr("Best if low"),
            Column(tr("High value"), True),
            tr("Best if high"),
        ],
        rows,
    )


def _share_label(found: Robustness, switch: Switch) -> str:
    """In lower case."""
    aims = found.goals.aims if found.goals else found.space.attributes
    noun = next(each.noun for each in aims if each.name == switch.name)
    return (
        tr("scaling constant of {attribute}", attribute=noun)
        if found.person
        else tr("weight of {attribute}", attribute=noun)
    )


def _switch_row(label: str, switch: Switch, show: Callable[[float], Cell]) -> list[Cell | str]:
    def cells(limit: Limit) -> list[Cell | str]:
        star = " *" * limit.by_price
        if limit.to is None:
            return ["–", tr("no change") + star] if limit.judged else [show(limit.value), _UNKNOWN]
        move = limit.value / switch.value - 1 if switch.value > 0 else 0
        size = percent(abs(move), 0 if abs(move) >= 0.1 else max(1, -decade(100 * move)))
        share = f" ({'+' if move > 0 else '−'}{size})" if abs(move) >= 1e-4 else ""
        return [show(limit.value).text + share, limit.to + star]

    return [label, show(switch.value), *cells(switch.down), *cells(switch.up)]


def switching_table(found: Robustness) -> Table:
    rows = [
        *(
            _switch_row(sentence(_share_label(found, each)), each, lambda k: Cell(fixed(k, 3), k))
            for each in found.share_switches
        ),
        *(
            _switch_row(each.heading, switch, partial(_cell, found, each))
            for each, switch in found.input_switches
        ),
    ]
    return Table.of(
        [
            tr("What moves"),
            Column(tr("Now"), True),
            Column(tr("If it falls below"), True),
            tr("Best then"),
            Column(tr("If it rises above"), True),
            tr("Best then"),
        ],
        rows,
    )


def about_switching(found: Robustness) -> Conclusion | None:
    """The nearest switch among the inputs, and among the constants or weights."""
    nearest = [
        _nearest_switch(found, f"“{each.label}”", switch, partial(_spoken, found, each))
        for each, switch in found.input_switches[:1]
    ]
    for switch in sorted(found.share_switches, key=lambda each: each.margin)[:1]:
        figure = tr_in("constant or weight", "the {figure}", figure=_share_label(found, switch))
        nearest.append(_nearest_switch(found, figure, switch, lambda share: fixed(share, 3)))
    if not nearest:
        return None
    if not (lines := list(filter(None, nearest))):
        return Conclusion(
            tr("What would change it"), tr("No change to a single figure was found to alter the choice.")
        )
    has_rivals = found.person and found.person.ranking and found.person.ranking.rivals
    if found.space.axis and not has_rivals:
        lines.append(tr("A switch to a neighbour usually gains little."))
    return Conclusion(tr("What would change it first"), lines[0], tuple(lines[1:]))


def _nearest_switch(found: Robustness, figure: str, switch: Switch, show: Callable[[float], str]) -> str:
    if not (ends := [end for end in (switch.down, switch.up) if end.to]):
        return ""
    end = min(ends, key=lambda each: abs(each.value - switch.value))
    values = {"figure": figure, "now": show(switch.value), "then": show(end.value)}
    condition = {
        (True, True): tr("If {figure} falls even slightly from {now}", **values),
        (True, False): tr("If {figure} falls from {now} to {then}", **values),
        (False, True): tr("If {figure} rises even slightly from {now}", **values),
        (False, False): tr("If {figure} rises from {now} to {then}", **values),
    }[end is switch.down, values["now"] == values["then"]]
    name = named(found.space, str(end.to))
    if end.by_price:
        return tr("{condition}, {name} becomes the best, at fixed prices.", condition=condition, name=name)
    return tr("{condition}, {name} becomes the best.", condition=condition, name=name)


def scenarios_table(found: Robustness) -> Table:
    """With the consequences of keeping the recommendation."""
    space = found.space
    rows: list[list[Cell | str]] = []
    for each in found.scenarios:
        if outcome := each.outcome:
            loss = loss_in_words(space, outcome.judge, outcome.regret) if outcome.best else "–"
            levels = (measure_cell(one, outcome.kept.levels[one.name]) for one in space.attributes)
            rows.append([each.scenario.name, _best(outcome), loss, *levels])
    headings: list[Column | str] = [
        tr("Scenario"),
        tr("Best {noun}", noun=space.noun),
        Column(tr("Lost by not switching"), True),
    ]
    return Table.of([*headings, *map(measure_column, space.attributes)], rows)


def scenarios_title(found: Robustness) -> str:
    return sentence(
        tr(
            "{name} in {scenarios}",
            name=named(found.space, found.choice.name),
            scenarios=plural(scenarios_table(found).length, "{n} scenario", "{n} scenarios"),
        )
    )


def scenarios_in_words(found: Robustness) -> list[str]:
    def changes(result: ScenarioResult) -> list[str]:
        return [
            tr("“{input}” is {value}", input=each.label, value=_spoken(found, each, value))
            for each, value in result.changed
        ]

    return [
        f"{each.scenario.name}: {listed(changes(each)) or tr('nothing differs')}."
        for each in found.scenarios
        if not each.problem
    ]


def scenario_problems(found: Robustness) -> list[str]:
    return [
        tr("The scenario “{name}” is left out. {problem}", name=each.scenario.name, problem=each.problem)
        for each in found.scenarios
        if each.problem
    ]

"""Robustness as text for a terminal."""

import textwrap

from maut_app.cli.text import table_as_text
from maut_app.core.language import tr
from maut_app.narrative.robustness import chances as words
from maut_app.narrative.robustness import sensitivity
from maut_app.narrative.robustness.prices import about_prices, price_warnings
from maut_app.narrative.robustness.wording import Conclusion, named
from maut_app.study.robustness.data import everyones_robustness
from maut_app.study.robustness.result import Robustness
from maut_app.study.solution import Solution

_WIDTH = 100


def robustness_as_text(solution: Solution) -> str:
    parts = [part for found in everyones_robustness(solution) for part in _parts(found)]
    return "\n\n".join(parts) or tr("Robustness tries a recommendation, and there is none yet.")


def _parts(found: Robustness) -> list[str]:
    def told(finding: Conclusion | None) -> str:
        return " ".join((f"{finding.question}:", finding.answer, *finding.details)) if finding else ""

    name = named(found.space, found.choice.name)
    if found.person:
        title = tr("How sure is {name} for {person}?", name=name, person=found.person.name)
    else:
        title = tr("How sure is {name}?", name=name)
    texts = [
        told(words.about_answers(found)),
        told(words.about_inputs(found)) or ("" if found.omissions else words.NO_RANGES),
        words.beyond_the_ranges(found),
        f"{told(about_prices(found))} {price_warnings(found)}".strip(),
        told(sensitivity.about_switching(found)),
        *found.omissions,
        *sensitivity.scenario_problems(found),
    ]
    parts = [f"{title}\n{'-' * min(len(title), _WIDTH)}", *(textwrap.fill(text, _WIDTH) for text in texts)]
    for make, note in (
        (sensitivity.swings_table, sensitivity.swings_note),
        (sensitivity.scenarios_table, sensitivity.scenarios_note),
        (sensitivity.switching_table, sensitivity.footnote),
    ):
        if (table := make(found)).length:
            parts += [table_as_text(table), textwrap.fill(note(found, table), _WIDTH)]
    return list(filter(None, parts))

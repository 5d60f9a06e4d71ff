"""Results as text for a terminal."""

import textwrap

from maut_app.core.language import tr
from maut_app.core.numbers import fixed
from maut_app.narrative import group as words
from maut_app.narrative.goals import comparison_table, goals_verdict
from maut_app.narrative.limits import EXCLUDED_TITLE, excluded_table
from maut_app.narrative.preferences import FORMS
from maut_app.narrative.recommendation import ranking_table, recommend
from maut_app.narrative.table import Table
from maut_app.narrative.tradeoff import conflict_in_words, consequences_table
from maut_app.study.group import Group
from maut_app.study.solution import PersonResult, Solution

_WIDTH = 100
_MOST_ROWS = 15
_HEADING_WIDTHS = (14, 8)
"""Headings wrap more tightly where a table would be too wide."""


def solution_as_text(solution: Solution) -> str:
    space, title = solution.space, solution.study.title or solution.study.model.question
    parts = [
        _heading(title, "="),
        _wrapped(conflict_in_words(space)),
        table_as_text(consequences_table(space)),
        *(_wrapped(f"{each.label}: {each.in_words}") for each in space.findings),
    ]
    if excluded := excluded_table(space):
        parts += [_heading(EXCLUDED_TITLE, "-"), table_as_text(excluded)]
    ranked: list[PersonResult | None] = [result for result in solution.people if result.ranking]
    for result in ranked or [None]:
        parts += _ranking(solution, result)
    if goals := solution.satisfaction:
        verdict = _wrapped(goals_verdict(goals, space))
        parts += [_heading(tr("The goals"), "-"), verdict, table_as_text(comparison_table(goals, space))]
    if solution.group:
        parts += _group(solution.group)
    return "\n\n".join(parts)


def _group(group: Group) -> list[str]:
    parts = [_heading(tr("The group"), "-")]
    if found := group.compromise:
        choices = [
            f"{each.label}: {each.alternative.name}. {each.reason} {each.consequences}"
            for each in words.group_choices(group, found)
        ]
        views = (*words.agreements(group, found), *words.differences(group, found))
        parts += ["\n".join(map(_wrapped, lines)) for lines in (choices, views, [words.group_basis(group)])]
        parts.append(table_as_text(words.members_table(group, found)))
    else:
        parts.append(_wrapped(f"{words.why_no_choice(group)} {group.absence_warning}"))
    if flows := group.flows:
        parts += [
            _wrapped(words.flows_in_words(group, flows)),
            table_as_text(words.weights_table(group, flows)),
        ]
    return parts


def _ranking(solution: Solution, result: PersonResult | None) -> list[str]:
    advice = recommend(solution, result)
    if advice is None:
        return [
            _wrapped(
                tr("There is no ranking yet. Open the study in the window for the interview or PROMETHEE.")
            )
        ]
    figures = [
        f"{each.label}: {each.amount}. {each.against_today}".removesuffix(". ") for each in advice.figures
    ]
    form = FORMS[result.utility.form] if result and result.utility else ""
    lines = filter(None, (advice.basis, form, *figures, *advice.sureness, advice.agreement))
    return [
        _heading(f"{result.name if result else tr('Recommended')}: {advice.choice.name}", "-"),
        "\n".join(map(_wrapped, lines)),
        table_as_text(ranking_table(solution, result)),
    ]


def _heading(text: str, rule: str) -> str:
    return f"{text}\n{rule * min(len(text), _WIDTH)}"


def _wrapped(text: str) -> str:
    return textwrap.fill(text, _WIDTH)


def table_as_text(table: Table) -> str:
    rows = [[cell.text for cell in row] for row in table.rows(_MOST_ROWS)]
    for heading_width in _HEADING_WIDTHS:
        lines = _in_columns(table, rows, heading_width)
        if max(map(len, lines)) <= _WIDTH:
            break
    if table.length > len(rows):
        lines.append(tr("… and {count} more; --json lists them all.", count=fixed(table.length - len(rows))))
    return "\n".join(lines)


def _in_columns(table: Table, rows: list[list[str]], heading_width: int) -> list[str]:
    columns = []
    for number, column in enumerate(table.columns):
        cells = [row[number] for row in rows]
        heading = textwrap.wrap(
            column.heading, max([heading_width, *map(len, cells)]), break_long_words=False
        )
        columns.append((column.numeric, heading, cells))
    depth = max(len(heading) for _, heading, _ in columns)
    padded = []
    for numeric, heading, cells in columns:
        width = max(map(len, heading + cells), default=0)
        texts = [""] * (depth - len(heading)) + heading + cells
        padded.append([text.rjust(width) if numeric else text.ljust(width) for text in texts])
    return ["  ".join(line).rstrip() for line in zip(*padded, strict=True)]

"""The decision makers as a group."""

from collections.abc import Iterator

from maut_app.charts.group import group_flow_chart, regret_chart, satisfaction_chart
from maut_app.core.language import tr
from maut_app.narrative import group as words
from maut_app.narrative.table import sentence
from maut_app.ranking.group import Compromise
from maut_app.report.content import (
    Block,
    Bullets,
    Fact,
    Facts,
    Figure,
    Figures,
    Heading,
    Listing,
    Notice,
    Paragraph,
)
from maut_app.report.sections.subject import Subject
from maut_app.study.group import Group

_MOST_ROWS = 14


def blocks(subject: Subject) -> Iterator[Block]:
    if (group := subject.solution.group) is None:
        return
    yield Paragraph(words.group_basis(group) if group.compromise else words.why_no_choice(group))
    if group.warnings:
        yield Notice(tr("Not counted"), group.warnings)
    if group.compromise:
        yield from _by_utility(group, group.compromise)
    if flows := group.flows:
        yield Heading(tr("The group by PROMETHEE"))
        yield Paragraph(f"{words.flows_in_words(group, flows)} {words.GROUP_FLOWS_EXPLAINED}")
        yield Listing(words.weights_table(group, flows))
        yield Figures([Figure(group_flow_chart(group, flows))])
        yield Listing(words.flows_table(group, flows), tr("The group's net flows"), _MOST_ROWS)


def _by_utility(group: Group, found: Compromise) -> Iterator[Block]:
    yield Facts(
        [
            Fact(each.label, f"{sentence(each.alternative.name)}. {each.reason} {each.consequences}")
            for each in words.group_choices(group, found)
        ]
    )
    yield Figures([Figure(satisfaction_chart(group, found)), Figure(regret_chart(group, found))])
    yield Heading(tr("Where they agree"), 3)
    yield Bullets(words.agreements(group, found))
    yield Heading(tr("Where they differ"), 3)
    yield Bullets(words.differences(group, found))
    yield Listing(words.members_table(group, found), tr("How each person fares"))
    yield Listing(words.contenders_table(group, found), tr("The contenders, best first"), _MOST_ROWS)

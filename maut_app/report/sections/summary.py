"""Page one: enough for a committee to decide and sign."""

from collections.abc import Iterator

from maut_app.charts.tradeoff import conflict_chart
from maut_app.core.errors import shorten
from maut_app.core.language import tr, tr_in
from maut_app.core.numbers import fixed, listed, plural
from maut_app.narrative.group import LEAST_REGRET, flows_in_words, group_choices
from maut_app.narrative.recommendation import Recommendation
from maut_app.narrative.table import sentence
from maut_app.narrative.tradeoff import conflict_in_words, consequences_table
from maut_app.report.content import (
    Block,
    Bullets,
    Fact,
    Facts,
    Figure,
    Figures,
    Headline,
    Listing,
    Notice,
    Paragraph,
    Signatures,
)
from maut_app.report.sections import feeder, goals, robustness
from maut_app.report.sections.subject import Subject
from maut_app.study.group import Group
from maut_app.study.solution import PersonResult

WARNINGS_TITLE = tr("All warnings")
_MOST_WARNINGS = 4
_MOST_NAMED = 2
_ROLES = (tr("Prepared by"), tr("Reviewed by"), tr("For the committee"))
_MAUT_IN_BRIEF = tr("MAUT gives each option a score, its utility, by what matters to the decision maker.")
_GROUP_IN_BRIEF = tr(
    "Satisfaction runs from 0% at a person's least liked contender to 100% at their favourite."
)
_PROMETHEE_IN_BRIEF = tr(
    "PROMETHEE compares the options in pairs; net flow is an option's wins less its losses."
)


def blocks(subject: Subject) -> Iterator[Block]:
    space, advice = subject.space, subject.advice
    if advice:
        yield Headline(_headline_label(subject), advice.headline, advice.figures)
        facts = (*_group_facts(subject.solution.group), *_facts(subject, advice))
        yield Facts([fact for fact in facts if fact.text])
        if terms := _terms(subject):
            yield Paragraph(terms, aside=True)
    else:
        yield Headline(tr("No recommendation yet"), tr("It depends on what matters most"))
        cure = tr(
            "Complete an interview, state preferences or set up PROMETHEE to rank each {noun}.",
            noun=space.noun,
        )
        yield Facts(
            [
                Fact(tr("The choice"), conflict_in_words(space)),
                *_findings(subject),
                Fact(tr("What is missing"), cure),
            ]
        )
        yield Listing(consequences_table(space))
    if shown := _own_warnings(subject)[:_MOST_WARNINGS]:
        rest = len(subject.solution.warnings) - len(shown)
        title = tr(
            "Before you decide ({count} more under “{section}”, overleaf)",
            count=fixed(rest),
            section=WARNINGS_TITLE,
        )
        yield Notice(title if rest else tr("Before you decide"), shown)
    yield Figures([Figure(conflict_chart(space, subject.choice))])
    if advice:
        yield Signatures(
            tr("The recommendation is"),
            (tr("approved"), tr("approved with changes"), tr("not approved")),
            _ROLES,
        )
    else:
        yield Signatures(sentence(tr("{noun} decided on", noun=space.noun)), (), _ROLES)


def all_warnings(subject: Subject) -> Iterator[Block]:
    """Only when page one does not hold them all."""
    own = _own_warnings(subject)
    everything = list(dict.fromkeys((*own, *subject.solution.warnings)))
    if len(everything) > len(own[:_MOST_WARNINGS]):
        yield Bullets(everything)


def _own_warnings(subject: Subject) -> list[str]:
    """Those that the recommendation rests on, with the ones about the choice itself first."""
    solution, lead = subject.solution, subject.lead
    people = [each for each in (subject.asked_for, lead) if each] if lead else solution.people
    warnings = solution.warnings_for(*people)
    urgent = {warning for each in people for warning in each.warnings}
    urgent.update(subject.space.caveats(subject.choice) if subject.choice else ())
    return sorted(warnings, key=lambda warning: warning not in urgent)


def _facts(subject: Subject, advice: Recommendation) -> Iterator[Fact]:
    space, lead, today = subject.space, subject.lead, subject.space.current
    yield from feeder.facts(subject)
    if today:
        amounts = listed(
            [
                tr_in(
                    "level of",
                    "{attribute} {amount}",
                    attribute=each.noun,
                    amount=each.show(today.levels[each.name]),
                )
                for each in space.attributes
            ]
        )
        yield Fact(tr("Today"), tr("{name}, with {amounts}.", name=sentence(today.name), amounts=amounts))
    else:
        yield Fact(tr("Today"), tr("The study does not give today's practice, so no saving can be stated."))
    yield from _findings(subject)
    yield Fact(tr("Basis"), advice.basis)
    yield Fact(tr("How sure it is"), " ".join(advice.sureness))
    yield Fact(tr("Put to the test"), robustness.in_brief(subject))
    if space.dominant or lead or subject.solution.promethee:
        yield from goals.facts(subject)
    if space.dominant:
        return
    missing = tr("None: PROMETHEE was not set up.") if lead else tr("None: MAUT has no ranking to give.")
    yield Fact(tr("Second opinion"), advice.agreement or missing)
    if lead and len(subject.people) > 1:
        yield Fact(tr("Other views"), _other_views(subject, lead, advice))


def _headline_label(subject: Subject) -> str:
    """Beside a group's choices, it must be plain whose choice the large one is."""
    group, lead = subject.solution.group, subject.lead
    return (
        tr("Recommendation for {name}", name=shorten(lead.name))
        if lead and group and group.compromise
        else tr("Recommendation")
    )


def _group_facts(group: Group | None) -> Iterator[Fact]:
    if group and group.compromise:
        choices = group_choices(group, group.compromise)
        for label, each in zip((tr("As a group"), LEAST_REGRET), choices, strict=False):
            yield Fact(label, f"{sentence(each.alternative.name)}. {each.reason}")
        yield Fact(tr("Not counted"), group.absence_warning)
    if group and group.flows:
        yield Fact(tr("Group's net flow"), flows_in_words(group, group.flows))


def _findings(subject: Subject) -> list[Fact]:
    return [Fact(each.label, each.in_words) for each in subject.space.findings]


def _other_views(subject: Subject, lead: PersonResult, advice: Recommendation) -> str:
    others = subject.people[1:]
    choices = {each.name: each.ranking.best.alternative.name for each in others if each.ranking}
    differing = {name: choice for name, choice in choices.items() if choice != advice.choice.name}
    waiting = [each for each in others if not each.ranking]
    lines = [tr("The choice of {name} leads this report.", name=shorten(lead.name))]
    if len(differing) > _MOST_NAMED:
        lines.append(_many_differ(subject, len(differing)))
    else:
        lines += [
            tr("{name} differs, and would choose {choice}.", name=shorten(name), choice=choice)
            for name, choice in differing.items()
        ]
    if agreeing := [name for name in choices if name not in differing]:
        lines.append(
            plural(
                len(agreeing),
                "{names} would choose the same.",
                "{names} would choose the same.",
                names=_some(agreeing),
            )
        )
    if waiting:
        lines.append(tr("There is no ranking yet for {names}.", names=_some([each.name for each in waiting])))
    return " ".join(lines)


def _some(names: list[str]) -> str:
    return (
        listed(list(map(shorten, names)))
        if len(names) <= _MOST_NAMED
        else tr_in("people", "{count} others", count=fixed(len(names)))
    )


def _many_differ(subject: Subject, count: int) -> str:
    if (axis := subject.space.axis) is None:
        return tr("{count} others would choose differently.", count=fixed(count))
    bests = [each.ranking.best.alternative for each in subject.people if each.ranking]
    return tr(
        "{count} others would choose differently: the choices run from {lowest} to {highest}.",
        count=fixed(count),
        lowest=min(bests, key=axis.at).name,
        highest=max(bests, key=axis.at).name,
    )


def _terms(subject: Subject) -> str:
    group = subject.solution.group
    used = {
        _MAUT_IN_BRIEF: subject.lead,
        _PROMETHEE_IN_BRIEF: subject.solution.promethee,
        _GROUP_IN_BRIEF: group and group.compromise,
    }
    return "" if subject.space.dominant else " ".join(text for text, result in used.items() if result)

"""Page one: enough for a committee to decide and sign."""

from collections.abc import Iterator

from maut_app.charts.tradeoff import conflict_chart
from maut_app.core.errors import shorten
from maut_app.core.numbers import counted, fixed, listed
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
from maut_app.report.sections import goals, robustness
from maut_app.report.sections.subject import Subject
from maut_app.study.group import Group
from maut_app.study.solution import PersonResult

WARNINGS_TITLE = "All warnings"
_MOST_WARNINGS = 4
_MOST_NAMED = 2
_ROLES = ("Prepared by", "Reviewed by", "For the committee")
_MAUT_IN_BRIEF = "MAUT gives each option a score, its utility, by what matters to the decision maker."
_GROUP_IN_BRIEF = "Satisfaction runs from 0% at a person's least liked contender to 100% at their favourite."
_PROMETHEE_IN_BRIEF = "PROMETHEE compares the options in pairs; net flow is an option's wins less its losses."


def blocks(subject: Subject) -> Iterator[Block]:
    space, advice = subject.space, subject.advice
    if advice:
        yield Headline(_headline_label(subject), advice.headline, advice.figures)
        facts = (*_group_facts(subject.solution.group), *_facts(subject, advice))
        yield Facts([fact for fact in facts if fact.text])
        if terms := _terms(subject):
            yield Paragraph(terms, aside=True)
    else:
        yield Headline("No recommendation yet", "It depends on what matters most")
        cure = f"Complete an interview, state preferences or set up PROMETHEE to rank each {space.noun}."
        yield Facts(
            [Fact("The choice", conflict_in_words(space)), *_findings(subject), Fact("What is missing", cure)]
        )
        yield Listing(consequences_table(space))
    if shown := _own_warnings(subject)[:_MOST_WARNINGS]:
        rest = len(subject.solution.warnings) - len(shown)
        more = f" ({fixed(rest)} more under “{WARNINGS_TITLE}”, overleaf)" if rest else ""
        yield Notice(f"Before you decide{more}", shown)
    yield Figures([Figure(conflict_chart(space, subject.choice))])
    if advice:
        yield Signatures(
            "The recommendation is", ("approved", "approved with changes", "not approved"), _ROLES
        )
    else:
        yield Signatures(sentence(f"{space.noun} decided on"), (), _ROLES)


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
    if today:
        amounts = listed([f"{each.noun} {each.show(today.levels[each.name])}" for each in space.attributes])
        yield Fact("Today", f"{sentence(today.name)}, with {amounts}.")
    else:
        yield Fact("Today", "The study does not give today's practice, so no saving can be stated.")
    yield from _findings(subject)
    yield Fact("Basis", advice.basis)
    yield Fact("How sure it is", " ".join(advice.sureness))
    yield Fact("Put to the test", robustness.in_brief(subject))
    if space.dominant or lead or subject.solution.promethee:
        yield from goals.facts(subject)
    if space.dominant:
        return
    missing = "PROMETHEE was not set up" if lead else "MAUT has no ranking to give"
    yield Fact("Second opinion", advice.agreement or f"None: {missing}.")
    if lead and len(subject.people) > 1:
        yield Fact("Other views", _other_views(subject, lead, advice))


def _headline_label(subject: Subject) -> str:
    """Beside a group's choices, it must be plain whose choice the large one is."""
    group, lead = subject.solution.group, subject.lead
    return (
        f"Recommendation for {shorten(lead.name)}"
        if lead and group and group.compromise
        else "Recommendation"
    )


def _group_facts(group: Group | None) -> Iterator[Fact]:
    if group and group.compromise:
        choices = group_choices(group, group.compromise)
        for label, each in zip(("As a group", LEAST_REGRET), choices, strict=False):
            yield Fact(label, f"{sentence(each.alternative.name)}. {each.reason}")
        yield Fact("Not counted", group.absence_warning)
    if group and group.flows:
        yield Fact("Group's net flow", flows_in_words(group, group.flows))


def _findings(subject: Subject) -> list[Fact]:
    return [Fact(each.label, each.in_words) for each in subject.space.findings]


def _other_views(subject: Subject, lead: PersonResult, advice: Recommendation) -> str:
    others = subject.people[1:]
    choices = {each.name: each.ranking.best.alternative.name for each in others if each.ranking}
    differing = {name: choice for name, choice in choices.items() if choice != advice.choice.name}
    waiting = [each for each in others if not each.ranking]
    lines = [f"The choice of {shorten(lead.name)} leads this report."]
    if len(differing) > _MOST_NAMED:
        lines.append(f"{counted(len(differing), 'other')} would choose differently{_spread(subject)}.")
    else:
        lines += [
            f"{shorten(name)} differs, and would choose {choice}." for name, choice in differing.items()
        ]
    if agreeing := [name for name in choices if name not in differing]:
        lines.append(f"{_some(agreeing)} would choose the same.")
    if waiting:
        lines.append(f"There is no ranking yet for {_some([each.name for each in waiting])}.")
    return " ".join(lines)


def _some(names: list[str]) -> str:
    return listed(list(map(shorten, names))) if len(names) <= _MOST_NAMED else counted(len(names), "other")


def _spread(subject: Subject) -> str:
    if (axis := subject.space.axis) is None:
        return ""
    bests = [each.ranking.best.alternative for each in subject.people if each.ranking]
    return f": the choices run from {min(bests, key=axis.at).name} to {max(bests, key=axis.at).name}"


def _terms(subject: Subject) -> str:
    group = subject.solution.group
    used = {
        _MAUT_IN_BRIEF: subject.lead,
        _PROMETHEE_IN_BRIEF: subject.solution.promethee,
        _GROUP_IN_BRIEF: group and group.compromise,
    }
    return "" if subject.space.dominant else " ".join(text for text, result in used.items() if result)

"""From a study's results to the content of its report."""

from collections.abc import Callable, Iterable

from maut_app.charts.showcases import has_exhibits
from maut_app.core.errors import Problem, StudyError, shorten, suggest
from maut_app.core.language import tr
from maut_app.core.progress import checkpoint
from maut_app.models.base import Model
from maut_app.models.feeder.model import FeederModel
from maut_app.narrative.recommendation import leading_person, recommend
from maut_app.report.content import Block, Report, Section
from maut_app.report.logo import stored_logo
from maut_app.report.sections import (
    answers,
    exhibits,
    feeder,
    goals,
    group,
    inputs,
    preferences,
    ranking,
    remarks,
    robustness,
    summary,
    tradeoff,
)
from maut_app.report.sections.subject import Subject
from maut_app.study.file import fingerprint
from maut_app.study.solution import PersonResult, Solution
from maut_app.version import PRODUCT, VERSION

_SECTIONS: dict[str, tuple[str, Callable[[Subject], Iterable[Block]]]] = {
    "warnings": (summary.WARNINGS_TITLE, summary.all_warnings),
    "remarks": (tr("Remarks"), remarks.blocks),
    "inputs": (tr("Inputs and assumptions"), inputs.blocks),
    "feeder": (tr("The feeder"), feeder.network_blocks),
    "tradeoff": (tr("The trade-off"), tradeoff.blocks),
    "exhibits": (tr("The model in detail"), exhibits.blocks),
    "plan": (tr("The maintenance plan"), feeder.plan_blocks),
    "preferences": (tr("Preferences"), preferences.blocks),
    "ranking": (tr("The ranking"), ranking.blocks),
    "goals": (tr("The goals"), goals.blocks),
    "group": (tr("The group"), group.blocks),
    "robustness": (tr("How sure it is"), robustness.blocks),
    "answers": (tr("Every question and answer"), answers.blocks),
}
_ALWAYS_IN = ("warnings", "remarks")
_ONLY_FOR: dict[str, Callable[[Model], bool]] = {
    **dict.fromkeys(("feeder", "plan"), lambda model: isinstance(model, FeederModel)),
    "exhibits": has_exhibits,
}
"""The sections that some models never have."""


def optional_sections(model: Model | None = None) -> dict[str, str]:
    """The title of each section that may be left out, by its key. With a `model`, of those it can have."""
    never = [key for key, applies in _ONLY_FOR.items() if model and not applies(model)]
    return {key: title for key, (title, _) in _SECTIONS.items() if key not in (*_ALWAYS_IN, *never)}


def build_report(solution: Solution, decision_maker: str | None = None) -> Report:
    """Led by the choice of `decision_maker`, or of the first who has one. Empty sections are left out."""
    if solution.space.pending:
        raise StudyError(tr("{reason} Search under Trade-off first.", reason=solution.space.pending))
    lead = leading_person(solution, decision_maker)
    subject = Subject(solution, _asked_for(solution, decision_maker), lead, recommend(solution, lead))
    study, options = solution.study, subject.options
    left_out = _checked(options.left_out or ())
    sections = [Section("summary", study.model.question, list(summary.blocks(subject)), one_page=True)]
    for key, (title, make) in _SECTIONS.items():
        checkpoint()
        if key not in left_out and (blocks := list(make(subject))):
            sections.append(Section(key, title, blocks))
    title = study.title.strip() or tr("Untitled study")
    organisation = (options.organisation or "").strip()
    logo = stored_logo(options.logo) if options.logo else None
    return Report(title, f"{PRODUCT} {VERSION}", fingerprint(study), sections, organisation, logo)


def _checked(left_out: tuple[str, ...]) -> tuple[str, ...]:
    for position, key in enumerate(left_out):
        if key not in (known := optional_sections()):
            message = tr(
                '"{key}" is no section that can be left out. {suggestion}',
                key=shorten(key),
                suggestion=suggest(key, known),
            )
            raise StudyError([Problem(("report", "left_out", position), message)])
    return left_out


def _asked_for(solution: Solution, name: str | None) -> PersonResult | None:
    if name is None:
        return None
    if result := solution.person(name):
        return result
    names = [each.name for each in solution.people]
    cure = suggest(name, names) if names else tr("It has none yet, so leave the name out.")
    raise StudyError(
        tr('The study has no decision maker called "{name}". {cure}', name=shorten(name), cure=cure)
    )

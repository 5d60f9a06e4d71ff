"""From a study's results to the content of its report."""

from collections.abc import Callable, Iterable

from maut_app.core.errors import StudyError, shorten, suggest
from maut_app.core.progress import checkpoint
from maut_app.narrative.recommendation import leading_person, recommend
from maut_app.report.content import Block, Report, Section
from maut_app.report.sections import answers, group, inputs, preferences, ranking, summary, tradeoff
from maut_app.report.sections.subject import Subject
from maut_app.study.file import fingerprint
from maut_app.study.solution import PersonResult, Solution
from maut_app.version import PRODUCT, VERSION

_SECTIONS: dict[str, tuple[str, Callable[[Subject], Iterable[Block]]]] = {
    "warnings": (summary.WARNINGS_TITLE, summary.all_warnings),
    "inputs": ("Inputs and assumptions", inputs.blocks),
    "tradeoff": ("The trade-off", tradeoff.blocks),
    "preferences": ("Preferences", preferences.blocks),
    "ranking": ("The ranking", ranking.blocks),
    "group": ("The group", group.blocks),
    "answers": ("Every question and answer", answers.blocks),
}


def build_report(solution: Solution, decision_maker: str | None = None) -> Report:
    """Led by the choice of `decision_maker`, or of the first who has one. Empty sections are left out."""
    lead = leading_person(solution, decision_maker)
    subject = Subject(solution, _asked_for(solution, decision_maker), lead, recommend(solution, lead))
    study = solution.study
    sections = [Section("summary", study.model.question, list(summary.blocks(subject)), one_page=True)]
    for key, (title, make) in _SECTIONS.items():
        checkpoint()
        if blocks := list(make(subject)):
            sections.append(Section(key, title, blocks))
    title = study.title.strip() or "Untitled study"
    return Report(title, f"{PRODUCT} {VERSION}", fingerprint(study), sections)


def _asked_for(solution: Solution, name: str | None) -> PersonResult | None:
    if name is None:
        return None
    if result := solution.person(name):
        return result
    names = [each.name for each in solution.people]
    cure = suggest(name, names) if names else "It has none yet, so leave the name out."
    raise StudyError(f'The study has no decision maker called "{shorten(name)}". {cure}')

"""The ranking by goals."""

from collections.abc import Iterator

from maut_app.charts.goals import degrees_chart
from maut_app.core.language import tr
from maut_app.narrative import goals as words
from maut_app.report.content import Block, Fact, Figure, Figures, Listing, Paragraph
from maut_app.report.sections.subject import Subject


def facts(subject: Subject) -> Iterator[Fact]:
    """For page one."""
    if ranking := subject.solution.satisfaction:
        yield Fact(tr("The goals"), words.goals_verdict(ranking, subject.space))


def blocks(subject: Subject) -> Iterator[Block]:
    if (ranking := subject.solution.satisfaction) is None:
        return
    yield Paragraph(words.goals_verdict(ranking, subject.space))
    yield Paragraph(f"{words.DEGREES_EXPLAINED} {words.goals_basis(ranking)}", aside=True)
    yield Listing(words.goals_table(ranking), tr("What is wanted"))
    yield Listing(words.comparison_table(ranking, subject.space), tr("What the goals choose"))
    yield Figures([Figure(degrees_chart(ranking))])
    yield Listing(words.goal_ranking_table(ranking, subject.space), tr("The candidates by satisfaction"), 10)

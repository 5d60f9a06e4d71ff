"""The interviews' logs."""

from collections.abc import Iterator

from maut_app.core.language import tr
from maut_app.narrative.interview.questions import interview_in_words, log_table, prompt
from maut_app.report.content import Block, Heading, Listing, Paragraph
from maut_app.report.sections.subject import Subject


def blocks(subject: Subject) -> Iterator[Block]:
    logs = {
        each.name: each.assessment
        for each in subject.people
        if each.assessment and each.assessment.record.log
    }
    if logs:
        yield Paragraph(
            tr("Each question showed two sides, A and B, and asked: “{prompt}”", prompt=prompt(subject.space))
        )
    for name, assessment in logs.items():
        yield Heading(name)
        yield Paragraph(interview_in_words(assessment.record))
        yield Listing(log_table(assessment, subject.space))

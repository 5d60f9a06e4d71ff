"""The interviews' logs."""

from collections.abc import Iterator

from maut_app.narrative.questions import METHODS, log_table, prompt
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
            f"Each question showed two sides, A and B, and asked: “{prompt(subject.space)}” "
            "An amount under “In both” was the same on either side."
        )
    for name, assessment in logs.items():
        yield Heading(name)
        method = METHODS[assessment.record.method]
        yield Paragraph(f"The curves were measured with {method[0].lower()}{method[1:]}.")
        yield Listing(log_table(assessment, subject.space))

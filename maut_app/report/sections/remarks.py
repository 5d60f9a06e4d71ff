"""The user's own remarks."""

from collections.abc import Iterator

from maut_app.report.content import Block, Paragraph
from maut_app.report.sections.subject import Subject


def blocks(subject: Subject) -> Iterator[Block]:
    for line in (subject.options.remarks or "").splitlines():
        if line.strip():
            yield Paragraph(line.strip())

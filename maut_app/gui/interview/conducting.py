"""The interview's actions, as edits of the document."""

from collections.abc import Callable

from maut_app.gui.document import Document
from maut_app.study.interviewing import Interview


def conduct(document: Document, label: str, act: Callable[[Interview], None]) -> None:
    """Apply `act` to the selected person's interview, as one step of the history."""
    if document.person_name and not document.solver.busy:
        interview = Interview(document.study, document.person_name)
        act(interview)
        document.edit(interview.study, label)

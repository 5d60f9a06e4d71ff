"""A model's findings, side by side."""

from collections.abc import Sequence

from PySide6.QtWidgets import QFrame

from maut_app.core.space import Finding
from maut_app.gui.widgets.basics import STRETCH, card, column, label, row


def findings_card(findings: Sequence[Finding]) -> QFrame | None:
    cells = [
        column(
            label(each.label, "small"),
            label(each.headline, "heading"),
            label(each.text, "small"),
            STRETCH,
            gap=1,
        )
        for each in findings
    ]
    return card(row(*cells, gap=20, even=True), margin=14) if cells else None

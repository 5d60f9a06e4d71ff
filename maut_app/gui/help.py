"""The built-in explanation of the method and its words."""

from PySide6.QtGui import QTextCursor, QTextDocument
from PySide6.QtWidgets import QDialog, QTextBrowser, QWidget

from maut_app.core.language import look_up, tr
from maut_app.core.resources import resource
from maut_app.gui.dialogs import run_dialog
from maut_app.gui.widgets.basics import STRETCH, button, column, row


def show_help(parent: QWidget) -> None:
    dialog = QDialog(parent)
    dialog.setWindowTitle(tr("How it works"))
    text = QTextBrowser()
    text.setAccessibleName(tr("How it works"))
    text.setObjectName("card")
    text.document().setDocumentMargin(20)
    paragraphs = resource("help.md").read_text(encoding="utf-8").strip().split("\n\n")
    text.setMarkdown("\n\n".join(map(look_up, paragraphs)))
    _space_out(text.document())
    dialog.setLayout(column(text, row(STRETCH, button(tr("Close"), dialog.accept, "primary")), margin=16))
    dialog.resize(760, min(parent.height() - 40, 720))
    run_dialog(dialog)


def _space_out(document: QTextDocument) -> None:
    """Qt takes its spacing from a font's size in points, which a font in pixels lacks."""
    block = document.begin()
    while block.isValid():
        look = block.blockFormat()
        look.setTopMargin(20 if look.headingLevel() else 8)
        QTextCursor(block).setBlockFormat(look)
        block = block.next()

"""The built-in explanation of the method and its words."""

from PySide6.QtWidgets import QDialog, QTextBrowser, QWidget

from maut_app.core.resources import resource
from maut_app.gui.dialogs import run_dialog
from maut_app.gui.widgets.basics import STRETCH, button, column, row


def show_help(parent: QWidget) -> None:
    dialog = QDialog(parent)
    dialog.setWindowTitle("How it works")
    text = QTextBrowser()
    text.setAccessibleName("How it works")
    text.setObjectName("card")
    text.document().setDocumentMargin(20)
    text.setMarkdown(resource("help.md").read_text(encoding="utf-8"))
    dialog.setLayout(column(text, row(STRETCH, button("Close", dialog.accept, "primary")), margin=16))
    dialog.resize(760, min(parent.height() - 40, 720))
    run_dialog(dialog)

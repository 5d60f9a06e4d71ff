"""Questions that stop the user. Each belongs to a window, since new results may rebuild whatever asked."""

import html
import re
from collections.abc import Callable, Collection, Sequence
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QFileDialog, QMessageBox, QWidget

from maut_app.core.files import explain_write_failure
from maut_app.core.language import tr
from maut_app.gui.settings import working_folder
from maut_app.gui.widgets.basics import set_role
from maut_app.version import PRODUCT

CANCEL = tr("Cancel")
_Mode = QFileDialog.FileMode


def ask(
    parent: QWidget | None, headline: str, text: str, choices: Sequence[str] = ("OK",), details: str = ""
) -> str:
    """The choice made. The first is the default, and Escape gives the last."""
    box = QMessageBox(parent and parent.window())
    box.setWindowTitle(PRODUCT)
    box.setTextFormat(Qt.TextFormat.RichText)
    # Both parts are escaped, since the second label guesses its format whatever the box is told.
    box.setText(f"<b>{html.escape(headline)}</b>")
    box.setInformativeText(f'<p style="white-space: pre-wrap">{html.escape(text)}</p>')  # untranslated
    box.setDetailedText(details)
    buttons = [box.addButton(choice, QMessageBox.ButtonRole.ActionRole) for choice in choices]
    set_role(buttons[0], "primary")
    box.setDefaultButton(buttons[0])
    box.setEscapeButton(buttons[-1])
    box.exec()
    clicked = box.clickedButton()
    box.deleteLater()
    return next(
        (choice for choice, button in zip(choices, buttons, strict=True) if button is clicked), choices[-1]
    )


def despite_errors(parent: QWidget, steps: Collection[str], verb: str) -> bool:
    """Whether to go on, though the fields of these steps hold something that is not in the study."""
    if not steps:
        return True
    anyway = tr("{verb} without it", verb=verb)
    headline = tr("A field under {step} has an error.", step=next(iter(steps)))
    text = tr("What was typed there, and in the same form since, is not in the study yet.")
    return ask(parent, headline, text, (anyway, tr("Go back"))) == anyway


def run_dialog(dialog: QDialog) -> bool:
    accepted = dialog.exec() == QDialog.DialogCode.Accepted
    dialog.deleteLater()
    return accepted


def _file_dialog(parent: QWidget, title: str, kinds: str) -> QFileDialog:
    dialog = QFileDialog(parent.window(), title, str(working_folder()), kinds)
    # Qt's own catalogue lacks these two.
    dialog.setLabelText(QFileDialog.DialogLabel.LookIn, tr("&Look in:"))
    dialog.setLabelText(QFileDialog.DialogLabel.FileType, tr("Files of &type:"))
    return dialog


def _chosen(dialog: QFileDialog, mode: _Mode) -> list[Path]:
    dialog.setFileMode(mode)
    return [Path(each) for each in dialog.selectedFiles()] if run_dialog(dialog) else []


def _or_any(kinds: str) -> str:
    return f"{kinds};;{tr('All files')} (*)"


def file_to_open(parent: QWidget, title: str, kinds: str) -> Path | None:
    return next(iter(_chosen(_file_dialog(parent, title, _or_any(kinds)), _Mode.ExistingFile)), None)


def files_to_open(parent: QWidget, title: str, kinds: str) -> list[Path]:
    return _chosen(_file_dialog(parent, title, _or_any(kinds)), _Mode.ExistingFiles)


def folder_to_open(parent: QWidget, title: str) -> Path | None:
    return next(iter(_chosen(_file_dialog(parent, title, ""), _Mode.Directory)), None)


def file_to_write(parent: QWidget, title: str, name: str, kinds: dict[str, str]) -> Path | None:
    """`kinds` maps each suffix to its description; the first is the default."""
    filters = {f"{description} (*.{suffix})": suffix for suffix, description in kinds.items()}
    dialog = _file_dialog(parent, title, ";;".join(filters))
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.setDefaultSuffix(next(iter(kinds)))
    dialog.filterSelected.connect(lambda chosen: dialog.setDefaultSuffix(filters[chosen]))
    stem = " ".join(re.sub(r'[<>:"/\\|?*.]', " ", name).split())[:80] or tr("Study")
    dialog.selectFile(f"{stem}.{next(iter(kinds))}")
    return Path(dialog.selectedFiles()[0]) if run_dialog(dialog) else None


def after_failed_write(
    parent: QWidget, path: Path, error: OSError, choose: Callable[[], Path | None]
) -> Path | None:
    """Where to try next, or None if the user gives up."""
    elsewhere, again = tr("Save somewhere else…"), tr("Try again")
    text = tr(
        "{cause}\n\nYour work is still open, and any old file is intact.",
        cause=explain_write_failure(error),
    )
    choice = ask(parent, tr("“{name}” could not be saved.", name=path.name), text, (elsewhere, again, CANCEL))
    return choose() if choice == elsewhere else path if choice == again else None


def write_with_retries(
    parent: QWidget, path: Path | None, choose: Callable[[], Path | None], write: Callable[[Path], None]
) -> Path | None:
    """Where `write` succeeded, or None if the user gave up. Without a `path`, the user chooses one."""
    path = path or choose()
    while path:
        try:
            write(path)
        except OSError as error:
            path = after_failed_write(parent, path, error, choose)
        else:
            break
    return path

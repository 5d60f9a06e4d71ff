"""The window's language: which one, Qt's own words in it, and changing it."""

import sys
from pathlib import Path

from PySide6.QtCore import QCoreApplication, QLibraryInfo, QLocale, QProcess, QTranslator

from maut_app.core.language import ENGLISH, offered, use_language
from maut_app.gui.settings import settings


def speak(application: QCoreApplication, name: str | None = None) -> None:
    """In the language `name`, or else the one last chosen, or else the desktop's."""
    wishes = (name, str(settings().value("language", "")), *QLocale.system().uiLanguages())
    chosen = next(filter(None, map(offered, wishes)), ENGLISH)
    use_language(chosen)
    if chosen == ENGLISH:
        return
    if offered(QLocale().name()) != chosen:
        QLocale.setDefault(QLocale(chosen))
    translator = QTranslator(application)
    if translator.load(f"qtbase_{chosen}", QLibraryInfo.path(QLibraryInfo.LibraryPath.TranslationsPath)):
        application.installTranslator(translator)


def remember(name: str) -> None:
    settings().setValue("language", name)


def start_again(name: str, study: Path | None) -> bool:
    """Starts another copy of the program in the language `name`. False if that failed."""
    arguments = [*_program(), "--language", name, *([str(study)] if study else [])]
    return bool(QProcess.startDetached(sys.executable, arguments)[0])


def _program() -> list[str]:
    """What `sys.executable` needs to be told."""
    if getattr(sys, "frozen", False):
        return []
    # -P: a file in the working folder must not stand in for a library, unless the program itself is there.
    is_in_checkout = Path(__file__).resolve().parents[2] == Path.cwd().resolve()
    return [*([] if is_in_checkout else ["-P"]), "-m", "maut_app"]

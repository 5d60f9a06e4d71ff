import sys

import pytest
from PySide6.QtCore import QLocale, QProcess, QTranslator
from PySide6.QtGui import QAction

import maut_app
from maut_app.core.language import language, use_language
from maut_app.gui.language import remember, speak
from maut_app.gui.settings import settings

PORTUGUESE = "Português (Brasil)"


@pytest.fixture
def started(monkeypatch):
    """The command line of each program that the window starts."""
    lines = []

    def start(program, arguments):
        lines.append([program, *arguments])
        return True, 1

    monkeypatch.setattr(QProcess, "startDetached", start)
    return lines


def menu_item(user, text):
    return next(each for each in user.window.findChildren(QAction) if each.text() == text)


def test_the_link_restarts_the_program_and_the_choice_is_remembered(user, started, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    user.click(PORTUGUESE)
    assert started == [[sys.executable, "-P", "-m", "maut_app", "--language", "pt_BR"]]
    assert settings().value("language") == "pt_BR"
    assert not user.window.isVisible()


def test_unsaved_work_is_saved_and_reopened_or_else_nothing_changes(user, started, tmp_path):
    user.click("New study")
    user.type("Title", "Press")
    user.will("Cancel")
    menu_item(user, PORTUGUESE).trigger()
    assert "restarts" in user.dialogs[-1]
    assert not started and settings().value("language") is None
    assert menu_item(user, "English").isChecked() and user.document.study.title == "Press"

    user.will("Save", path := tmp_path / "press.json")
    menu_item(user, PORTUGUESE).trigger()
    assert started[0][-3:] == ["--language", "pt_BR", str(path)]
    assert maut_app.load(path).title == "Press"


def test_if_it_cannot_restart_the_study_stays_open(user, saved, monkeypatch):
    monkeypatch.setattr(QProcess, "startDetached", lambda *_: (False, 0))
    user.open(saved)
    user.will("OK")
    menu_item(user, PORTUGUESE).trigger()
    user.settle()
    assert "when you next open it" in user.dialogs[-1]
    assert user.window.isVisible() and user.document.origin.path == saved


def test_the_remembered_language_reaches_qts_own_words(qapp):
    before = QLocale()
    remember("pt_BR")
    try:
        speak(qapp)
        assert language() == "pt_BR" and QLocale().decimalPoint() == ","
        assert qapp.translate("QPlatformTheme", "Cancel") == "Cancelar"
    finally:
        for translator in qapp.findChildren(QTranslator):
            qapp.removeTranslator(translator)
        QLocale.setDefault(before)
        use_language(None)

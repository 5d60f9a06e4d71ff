"""The window's look, light or dark."""

from dataclasses import asdict
from string import Template

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QFont, QFontDatabase, QIcon, QPalette
from PySide6.QtWidgets import QApplication

from maut_app.charts.theme import BOLD_FONT, DARK, LIGHT, REGULAR_FONT, TYPEFACE, Theme
from maut_app.core.language import tr
from maut_app.core.resources import resource
from maut_app.gui.settings import settings

APPEARANCES = {"system": tr("Follow the &system"), "light": tr("&Light"), "dark": tr("&Dark")}

_current = LIGHT


def theme() -> Theme:
    return _current


def font(pixels: int, *, bold: bool = False) -> QFont:
    result = QFont(TYPEFACE)
    result.setPixelSize(pixels)
    result.setWeight(QFont.Weight.DemiBold if bold else QFont.Weight.Normal)
    return result


def appearance() -> str:
    return str(settings().value("appearance", "system"))


def choose_appearance(name: str) -> None:
    settings().setValue("appearance", name)
    _apply_colours()


def apply_style(application: QApplication) -> None:
    for file in (REGULAR_FONT, BOLD_FONT):
        QFontDatabase.addApplicationFont(str(file))
    application.setStyle("Fusion")  # untranslated
    application.setFont(font(14))
    application.setWindowIcon(QIcon(str(resource("icons", "app.svg"))))
    application.styleHints().colorSchemeChanged.connect(_apply_colours)
    _apply_colours()


def _apply_colours() -> None:
    global _current
    application = QApplication.instance()
    assert isinstance(application, QApplication)
    system_is_dark = application.styleHints().colorScheme() == Qt.ColorScheme.Dark
    _current = colours = {"light": LIGHT, "dark": DARK}.get(appearance(), DARK if system_is_dark else LIGHT)
    palette = QPalette(QColor(colours.surface), QColor(colours.background))
    role = QPalette.ColorRole
    for roles, colour in (
        ((role.WindowText, role.Text, role.ButtonText), colours.ink),
        ((role.Base,), colours.surface),
        ((role.Highlight, role.Link, role.Accent), colours.accent),
        ((role.HighlightedText,), colours.on_accent),
        ((role.PlaceholderText,), colours.muted),
    ):
        for each in roles:
            palette.setColor(each, QColor(colour))
    # Qt restyles from a list of all widgets, and crashes if Python collects a discarded one meanwhile.
    _alive = application.allWidgets()
    application.setPalette(palette)
    sheet = Template(resource("style.qss").read_text(encoding="utf-8"))
    icons = {name: resource("icons", f"{name}.svg").as_posix() for name in ("chevron", "tick")}
    application.setStyleSheet(sheet.safe_substitute(asdict(colours), **icons))

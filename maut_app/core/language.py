"""The language of everything that people read, through gettext.

A process has one language, chosen before the other modules load, so that they may translate their constants.
"""

import gettext
import locale
import os
import sys
from functools import cache

from maut_app.core.resources import resource

ENGLISH = "en"
LANGUAGES = {ENGLISH: "English", "pt_BR": "Português (Brasil)"}  # untranslated
DOMAIN = "maut"
VARIABLE = "MAUT_LANGUAGE"

_chosen: str | None = None


def offered(name: str | None) -> str | None:
    """The language on offer that a locale such as "pt-PT" or "en_GB.UTF-8" speaks."""
    spoken = (name or "").lower().replace("-", "_").partition(".")[0].partition("_")[0]
    return next((each for each in LANGUAGES if each.partition("_")[0] == spoken), None)


def requested() -> str | None:
    """The language that MAUT_LANGUAGE asks for."""
    return offered(os.environ.get(VARIABLE))


def system_language() -> str:
    """The language of the user's desktop or terminal, if it is on offer."""
    names = list(map(os.environ.get, ("LC_ALL", "LC_MESSAGES", "LANG")))
    if sys.platform == "win32":
        import ctypes

        names.append(locale.windows_locale.get(ctypes.windll.kernel32.GetUserDefaultUILanguage()))
    name = next(filter(None, names), "C")
    # As in gettext, LANGUAGE lists preferences, and the plain C locale overrules it.
    preferred = [] if name.partition(".")[0] in ("C", "POSIX") else os.environ.get("LANGUAGE", "").split(":")
    return next(filter(None, map(offered, (*preferred, name))), ENGLISH)


def use_language(name: str | None) -> None:
    """None follows MAUT_LANGUAGE, and is English without it."""
    global _chosen
    _chosen = name
    language.cache_clear()
    _catalogue.cache_clear()


@cache
def language() -> str:
    return _chosen or requested() or ENGLISH


@cache
def _catalogue() -> gettext.NullTranslations:
    return _catalogue_of(language())


@cache
def _catalogue_of(name: str) -> gettext.NullTranslations:
    if name == ENGLISH:
        return gettext.NullTranslations()
    with resource("locale", name, "LC_MESSAGES", f"{DOMAIN}.mo").open("rb") as file:
        return gettext.GNUTranslations(file)


def tr(message: str, /, **values: object) -> str:
    """`message`, which must be a literal, translated and with its {placeholders} filled."""
    text = _catalogue().gettext(message)
    return text.format_map(values) if values else text


def tr_in(context: str, message: str, /, **values: object) -> str:
    """As `tr`, for English that has several meanings."""
    text = _catalogue().pgettext(context, message)
    return text.format_map(values) if values else text


def plural_form(count: int, one: str, many: str) -> str:
    """For `core.numbers.plural`, which fills it in."""
    return _catalogue().ngettext(one, many, count)


def look_up(text: str) -> str:
    """The translation of a text from the schema or `resources/`, which the catalogue collects itself."""
    return _catalogue().gettext(text) if text else text


def in_every_language(text: str) -> set[str]:
    """For reading what the product wrote, perhaps on a machine that speaks another language."""
    return {_catalogue_of(name).gettext(text) for name in LANGUAGES}

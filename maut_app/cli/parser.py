"""argparse in the reader's language, and with the reader's decimal mark."""

import argparse
import math
from contextlib import suppress
from typing import Any

from maut_app.core.errors import StudyError
from maut_app.core.language import tr


class Parser(argparse.ArgumentParser):
    """The parsers of its commands are of this class too."""

    def __init__(self, **settings: Any) -> None:
        # argparse asks gettext's default domain, which follows the environment and not the chosen language.
        vars(argparse)["_"] = _translated
        super().__init__(**settings)
        self.register("type", float, _number)
        self.register("type", int, _whole_number)


def number_in(text: str) -> float:
    """A point is always a decimal point, so that a script means the same on every machine."""
    from maut_app.core.numbers import parse_number

    with suppress(ValueError):
        if math.isfinite(number := float(text)):
            return number
    return parse_number(text)


def _number(text: str) -> float:
    try:
        return number_in(text)
    except StudyError as error:
        raise argparse.ArgumentTypeError(str(error)) from None


def _whole_number(text: str) -> int:
    try:
        return int(text)
    except ValueError:
        raise argparse.ArgumentTypeError(tr("Must be a whole number.")) from None


def _translated(message: str) -> str:
    """Those of argparse's own texts that a user can meet."""
    return {  # untranslated
        "usage: ": tr("usage:") + " ",
        "positional arguments": tr("positional arguments"),
        "options": tr("options"),
        "show this help message and exit": tr("show this help message and exit"),
        "%(prog)s: error: %(message)s\n": tr(
            "{command}: error: {problem}", command="%(prog)s", problem="%(message)s"
        )
        + "\n",
        "argument %(argument_name)s: %(message)s": tr(
            "argument {name}: {problem}", name="%(argument_name)s", problem="%(message)s"
        ),
        "the following arguments are required: %s": tr(
            "the following arguments are required: {names}", names="%s"
        ),
        "one of the arguments %s is required": tr("one of the arguments {names} is required", names="%s"),
        "unrecognized arguments: %s": tr("unrecognized arguments: {names}", names="%s"),
        "not allowed with argument %s": tr("not allowed with argument {name}", name="%s"),
        "ignored explicit argument %r": tr("takes no value, but was given {value}", value="%r"),
        "expected one argument": tr("expected one argument"),
        "ambiguous option: %(option)s could match %(matches)s": tr(
            "ambiguous option: {option} could match {matches}", option="%(option)s", matches="%(matches)s"
        ),
        "invalid choice: %(value)r (choose from %(choices)s)": tr(
            "invalid choice: {value} (choose from {choices})", value="%(value)r", choices="%(choices)s"
        ),
    }.get(message, message)

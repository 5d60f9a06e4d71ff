"""Numbers as people read and type them, in their locale."""

import math
import os
import re
from collections.abc import Sequence
from datetime import date
from functools import cache

from babel import Locale, UnknownLocaleError
from babel.dates import format_date
from babel.numbers import get_currency_symbol, get_decimal_symbol, get_group_symbol

from maut_app.core.errors import StudyError, shorten
from maut_app.core.language import ENGLISH, language, offered, plural_form, tr, tr_in

_chosen_locale: str | None = None


def use_locale(name: str | None) -> None:
    """Write numbers as the locale `name` does; None follows the environment."""
    global _chosen_locale
    _chosen_locale = name
    _locale.cache_clear()
    _marks.cache_clear()


@cache
def _locale() -> Locale:
    # The order is POSIX's. Babel's own puts the language of messages before LC_ALL.
    names = (_chosen_locale, *map(os.environ.get, ("LC_ALL", "LC_NUMERIC", "LANG")))
    name = re.sub(r"^(C|POSIX)\b", ENGLISH, next(filter(None, names), ENGLISH))
    # English is read everywhere, but a translation's fixed texts have its own decimal mark.
    if language() not in (ENGLISH, offered(name)):
        name = language()
    try:
        return Locale.parse(name.replace("-", "_"))
    except (UnknownLocaleError, ValueError):
        return Locale(ENGLISH)


@cache
def _marks() -> tuple[str, str]:
    """The decimal mark and the thousands mark."""
    return get_decimal_symbol(_locale()), get_group_symbol(_locale())


def currency_symbol(currency: str | None) -> str:
    """ "R$" for "BRL". Anything that is no ISO code stands for itself."""
    return get_currency_symbol(currency, _locale()) if currency else ""


def money_prefix(currency: str | None) -> str:
    symbol = currency_symbol(currency)
    spaced = len(symbol) > 1 or _locale().currency_formats["standard"].pattern.startswith("¤\xa0")
    return f"{symbol}\N{NO-BREAK SPACE}" if symbol and spaced else symbol


def day(when: date, *, long: bool = False) -> str:
    pattern = tr_in("date pattern", "d MMMM y") if long else tr_in("date pattern", "d MMM y")
    return format_date(when, pattern, language())


def fixed(value: float, decimals: int = 0, *, trim: bool = False, group: bool = True) -> str:
    """`value` to `decimals` places; negative places round to tens, hundreds and so on."""
    decimal_mark, group_mark = _marks()
    text = f"{abs(round(float(value), decimals)):,.{max(decimals, 0)}f}"
    if trim and "." in text:
        text = text.rstrip("0").rstrip(".")
    sign = "−" if value < 0 and text.strip("0.,") else ""
    return sign + text.translate({ord(","): group_mark if group else "", ord("."): decimal_mark})


def decade(value: float) -> int:
    """The power of ten of the first digit, forgiving a rounding error just below a power."""
    return math.floor(math.log10(abs(value)) + 1e-9) if value and math.isfinite(value) else 0


def significant(value: float, digits: int = 3, *, group: bool = True) -> str:
    """At least `digits` significant digits, and every digit before the decimal mark."""
    return fixed(value, max(digits - 1 - decade(value), 0), trim=True, group=group)


def in_locale(number: str) -> str:
    """A number as Python formats it, with the locale's decimal mark."""
    return number.replace(".", _marks()[0])


def exact(value: float, *, group: bool = True) -> str:
    """With every digit that was typed, and none that was not."""
    if value and not 1e-9 <= abs(value) < 1e15:
        return in_locale(f"{value:.15g}").replace("-", "−")
    return significant(value, 15, group=group)


def percent(share: float, decimals: int = 1) -> str:
    return fixed(100 * share, decimals, trim=True) + "%"


def plural(count: int, one: str, many: str, /, **values: object) -> str:
    """As `tr`, with the literal that suits `count`, which fills {n}."""
    return plural_form(count, one, many).format(n=fixed(count), **values)


def listed(words: Sequence[str]) -> str:
    if len(words) < 2:
        return "".join(words)
    return tr("{others} and {last}", others=", ".join(words[:-1]), last=words[-1])


def either(words: Sequence[str]) -> str:
    if len(words) < 2:
        return "".join(words)
    return tr("{others} or {last}", others=", ".join(words[:-1]), last=words[-1])


def from_to(first: str, last: str) -> str:
    """Such as "12 to 24", or one amount where both ends read the same."""
    return first if first == last else tr("{low} to {high}", low=first, high=last)


_NUMBER = re.compile(r"([+-]?)([\d.,]*\d[.,]?)(e[+-]?\d+)?", re.IGNORECASE | re.ASCII)
_PLAIN = re.compile(r"-?\d{1,20}([.,](\d\d?|\d{4,20}))?", re.ASCII)
"""Reads the same in every locale."""
_GROUPED = re.compile(r"[1-9]\d{0,2}([.,])\d{3}(\1\d{3})*")
_SPACED_THOUSANDS = re.compile(r"(?<=\d)[\s'’](?=\d{3}(?!\d))")


def parse_number(text: str) -> float:
    """Read a number typed with a decimal point or comma, and with or without thousands marks."""
    if _PLAIN.fullmatch(text):
        return float(text.replace(",", "."))
    match = _NUMBER.fullmatch(_SPACED_THOUSANDS.sub("", text.strip()).replace("−", "-"))
    example = fixed(12.5, 1)
    if not text.strip():
        raise StudyError(tr("Type a number, such as {example}.", example=example))
    refusal = StudyError(
        tr('"{text}" is not a number. Type one such as {example}.', text=shorten(text, 20), example=example)
    )
    if match is None:
        raise refusal
    sign, digits, exponent = match.groups(default="")
    whole, fraction = digits, ""
    if grouped := _GROUPED.fullmatch(digits):
        mark = grouped.group(1)
        if digits.count(mark) == 1:
            whole, fraction = digits.split(mark)
            if mark != _marks()[0]:
                small = fixed(float(f"{whole}.{fraction}"), 3, trim=True)
                raise StudyError(
                    tr(
                        '"{digits}" can be read in two ways. Type {whole}{fraction} or {small}.',
                        digits=digits,
                        whole=whole,
                        fraction=fraction,
                        small=small,
                    )
                )
    elif (last_mark := max(digits.rfind("."), digits.rfind(","))) >= 0:
        whole, fraction = digits[:last_mark], digits[last_mark + 1 :]
        if whole and not whole.isdigit() and (digits[last_mark] in whole or not _GROUPED.fullmatch(whole)):
            raise refusal
    value = float(f"{sign}{re.sub('[.,]', '', whole) or 0}.{fraction}0{exponent}")
    if not math.isfinite(value):
        raise refusal
    return value

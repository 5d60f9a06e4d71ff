"""The words of a heading or a name, whatever their spelling, and the units of time among them."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable

from maut_app.core.units import HOURS_IN

HOURS_IN_SPAN = HOURS_IN | {"second": 1 / 3600}
_SPANS = {  # untranslated
    "second": "s sec secs seg second seconds segundos",
    "minute": "m min mins minute minutes minuto minutos minuten",
    "hour": "h hr hrs hour hours hora horas heures std stunden",
    "day": "d day days dia dias jours tage",
    "week": "wk week weeks semana semanas wochen",
    "month": "month months mes meses monate mois",
    "year": "yr yrs year years ano anos jahre",
}
SPAN_OF = {word: span for span, words in _SPANS.items() for word in words.split()}

_ACCENT = re.compile("[\u0300-\u036f]")
"""Other combining marks, such as Japanese and Thai ones, make other letters."""
_HUMP = re.compile(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})")
_BRACKETED = re.compile(r"[(\[]([^()\[\]]*)[)\]]")


def plain(text: str) -> str:
    """In lower case and without accents."""
    letters = text if text.isascii() else _ACCENT.sub("", unicodedata.normalize("NFKD", text))
    return letters.casefold().strip()


def name_key(name: str) -> str:
    """The same for spellings that differ only in case, spacing, accents or a last stop."""
    words = " ".join(plain(name).split())
    return words.rstrip(".,;: ") or words


def spellings_of(names: Iterable[str]) -> tuple[dict[str, str], dict[str, str]]:
    """The key of each spelling, the commonest first; and the commonest spelling of each key."""
    keys = {name: name_key(name) for name, _ in Counter(names).most_common()}
    return keys, {key: name for name, key in reversed(keys.items())}


def words_of(text: str) -> list[str]:
    """Plain, and without punctuation. "BscStartDate2" has four."""
    return re.findall(r"\d+|[^\W\d_]+", plain(_HUMP.sub(" ", text)))


def unit_in(heading: str) -> str | None:
    """The key of `HOURS_IN_SPAN` that a heading names, in brackets or else anywhere. None if several."""
    for part in (*_BRACKETED.findall(heading), heading):
        # A lone letter is seldom a unit: "Pump D", "Operator's time", "Distance (m)".
        letters = {"h", *re.findall(r"(?:^|[_ ])([sd])$", part)}
        if units := {
            SPAN_OF[word] for word in words_of(part) if word in SPAN_OF and (word[1:] or word in letters)
        }:
            return units.pop() if len(units) == 1 else None
    return None

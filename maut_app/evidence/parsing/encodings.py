"""From a text file's bytes to its text."""

import codecs
import re
from contextlib import suppress

from maut_app.core.errors import StudyError, shorten
from maut_app.core.files import decode, is_wide_text
from maut_app.core.language import tr
from maut_app.core.numbers import plural

ENCODINGS = {
    "utf-8": tr("Unicode (UTF-8)"),
    "cp1252": tr("Western European"),
    "cp1250": tr("Central European"),
    "cp1251": tr("Cyrillic"),
    "cp1253": tr("Greek"),
    "cp1254": tr("Turkish"),
    "cp1255": tr("Hebrew"),
    "cp1256": tr("Arabic"),
    "cp932": tr("Japanese"),
    "gb18030": tr("Chinese, simplified"),
    "cp950": tr("Chinese, traditional"),
    "cp949": tr("Korean"),
    "cp850": tr("Western European (DOS)"),
    "mac_roman": tr("Western European (Mac)"),
}
_SAMPLE_BYTES = 20_000
_STRAY_BYTE = re.compile("[\udc80-\udcff]")
_FOREIGN_WORD = re.compile(r"[^\s,;|\"]{0,20}[^\x00-\x7f][^\s,;|\"]{0,20}")
_NOT_WESTERN = re.compile(
    r"[^\x00-\x7f]{4}|[A-Za-z][\x80-\x9f¡-©«-¬®-³µ-¹»-¿‚ƒ„†‡ˆ‰‹›Ÿ][a-z]|[a-z][À-ÞŽ][a-z]"
)
"""A run of accents, or a sign or a capital inside a word: what other alphabets look like in Windows-1252."""


def to_text(content: bytes, encoding: str | None) -> tuple[str, str | None, tuple[str, ...]]:
    """The text, its encoding unless that is plain from the file, and a note where it is a guess."""
    if encoding:
        try:
            return content.decode(encoding).lstrip("\ufeff"), encoding, ()
        except (ValueError, LookupError):
            name = ENCODINGS.get(encoding, shorten(encoding))
            raise StudyError(
                tr("The file cannot be read as {encoding} text. Choose another encoding.", encoding=name)
            ) from None
    if is_wide_text(content):
        return decode(content), None, ()
    if 0 in content:
        line = content.count(b"\n", 0, content.index(0)) + 1
        raise StudyError(
            tr(
                "Line {line} holds a zero byte, so this is no text, or it is damaged. Export it again.",
                line=line,
            )
        )
    with suppress(UnicodeDecodeError):
        return content.decode().lstrip("\ufeff"), None, ()
    text, strays = _STRAY_BYTE.subn(_as_western, content.decode("utf-8-sig", "surrogateescape"))
    if content.startswith(codecs.BOM_UTF8) or len(text) - len(text.encode("ascii", "ignore")) > 4 * strays:
        note = plural(
            strays,
            "The file is UTF-8 but for {n} character, read as Western European.",
            "The file is UTF-8 but for {n} characters, read as Western European.",
        )
        return text, None, (note,)
    for guess in _guesses(content):
        with suppress(UnicodeDecodeError):
            text = content.decode(guess)
            word = next(_FOREIGN_WORD.finditer(next(line for line in text.split("\n") if not line.isascii())))
            note = tr(
                "The file does not say what its encoding is, and was read as {encoding} text. Check that "
                '"{word}" is spelt right.',
                encoding=ENCODINGS[guess],
                word=shorten(word.group()),
            )
            return text, guess, (note,)
    raise StudyError(tr("The file's encoding is not known. Save it again as UTF-8."))


def _as_western(stray: re.Match[str]) -> str:
    return stray.group().encode("utf-8", "surrogateescape").decode("cp1252", "replace")


def _guesses(content: bytes) -> list[str]:
    """Windows-1252 comes first unless it reads badly: detectors mistake short Western texts for others."""
    lines = [line for line in content.splitlines() if not line.isascii()]
    sample = b"\n".join(lines[:200])
    if not _NOT_WESTERN.search(sample[:_SAMPLE_BYTES].decode("cp1252", "replace").replace("\ufffd", "\x81")):
        with suppress(UnicodeDecodeError):
            content.decode("cp1252")
            return ["cp1252"]
    from charset_normalizer import from_bytes

    matches = from_bytes(sample, cp_isolation=list(ENCODINGS)[1:])
    return [*(match.encoding for match in matches if match.encoding in ENCODINGS), "cp1252", "cp850"]

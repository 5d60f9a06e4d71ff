"""The study's file."""

import hashlib
import json
import os
import re
from collections import Counter
from pathlib import Path
from typing import Any

from maut_app.core.errors import StudyError, shorten
from maut_app.core.files import decode, read_bytes, write_atomically
from maut_app.core.language import tr
from maut_app.study.schema import Study

MOST_MEGABYTES = 50
MOST_NESTING = 32
_TOO_DEEP = tr(
    "Brackets are nested over {most} deep, so this is not a study. Is it the right file?",
    most=MOST_NESTING,
)


def load(path: str | os.PathLike[str]) -> Study:
    """Read a study. A file that is missing, damaged or invalid raises `StudyError`."""
    try:
        return from_bytes(read_bytes(Path(path), MOST_MEGABYTES))
    except StudyError as error:
        raise error.in_file(path) from None


def save(study: Study, path: str | os.PathLike[str]) -> None:
    """Write a study atomically. A failure raises `OSError` and leaves any old file as it was."""
    write_atomically(Path(path), to_bytes(study))


def to_bytes(study: Study) -> bytes:
    return (json.dumps(study.plain(), indent=1, ensure_ascii=False, allow_nan=False) + "\n").encode()


def fingerprint(study: Study) -> str:
    """A SHA-256 hash of the content, whatever the file's layout or encoding."""
    return hashlib.sha256(json.dumps(study.plain(), sort_keys=True).encode()).hexdigest()


def from_bytes(content: bytes) -> Study:
    text = decode(content)
    if not text.strip():
        raise StudyError(tr("The file is empty. Open a backup, or start a new study."))
    try:
        data = json.loads(text, object_pairs_hook=_without_repeats, parse_int=_whole_number)
    except json.JSONDecodeError as error:
        raise StudyError(_explain_syntax(error)) from None
    except RecursionError:
        raise StudyError(_TOO_DEEP) from None
    _check_nesting(data)
    return Study.parse(data)


def _check_nesting(data: object) -> None:
    """Whatever handles the data next may recurse into it."""
    level = [data]
    for _ in range(MOST_NESTING + 1):
        blocks = [each for each in level if isinstance(each, dict | list)]
        if not blocks:
            return
        level = [item for each in blocks for item in (each.values() if isinstance(each, dict) else each)]
    raise StudyError(_TOO_DEEP)


def _whole_number(digits: str) -> float:
    """Python refuses to read a very long integer; as a float it is refused at its own field."""
    return int(digits) if len(digits) < 19 else float(digits)


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    block = dict(pairs)
    if len(block) < len(pairs):
        ((key, _),) = Counter(key for key, _ in pairs).most_common(1)
        raise StudyError(
            tr('"{key}" is given twice in one block. Keep only the one you mean.', key=shorten(key))
        )
    return block


def _explain_syntax(error: json.JSONDecodeError) -> str:
    text, at = error.doc, error.pos
    before, after = text[max(at - 200, 0) : at].rstrip(), text[at:].lstrip()
    if not text.lstrip().startswith(("{", "[", "//", "/*")):
        return tr('This is not a study. A study is a JSON file that starts with "{".')
    where = tr("line {line}, column {column}", line=error.lineno, column=error.colno)
    if error.msg.startswith("Invalid control") and after:  # untranslated
        return tr(
            "{where}: A text runs over a line end or holds a tab. Close its quotes on the same line.",
            where=where,
        )
    if at < len(text) and not text[at].isprintable() and not text[at].isascii():
        return tr(
            "{where}: There is an invisible character (U+{code}). Use a plain space.",
            where=where,
            code=format(ord(text[at]), "04X"),
        )
    if after.startswith(("/", "#")):
        return tr("{where}: Remove the comment: JSON has none.", where=where)
    goes_on = "Extra" in error.msg  # untranslated
    on_last_line = "\n" not in after.rstrip() and not goes_on
    if not after or (on_last_line and not text.rstrip().endswith("}")):
        return tr(
            "The file is cut off at line {line}. Open a backup, or have it sent again.", line=error.lineno
        )
    if re.search(r"\d,$", before) and after[0].isdigit():
        cure = tr("A number has a comma in it. In the file, write 0.35 and 1200, not 0,35 and 1,200.")
    elif (before.endswith(",") and after[0] in "}]") or re.match(r",\s*[}\]]", after):
        cure = tr("Remove the comma before the closing bracket.")
    elif after[0] in "“”‘’'":
        cure = tr('Use straight double quotes (").')
    elif "escape" in error.msg:
        cure = tr("A text has a lone backslash. Write it twice.")
    elif goes_on:
        cure = tr("The study ends here, but the file goes on. Remove the rest, or a surplus bracket.")
    else:
        found = shorten(after[:30].splitlines()[0], 24)
        cure = tr(
            'Something is missing or out of place at "{found}". Check the commas, colons, quotes and '
            "brackets.",
            found=found,
        )
    return f"{where}: {cure}"

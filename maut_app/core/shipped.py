"""The JSON files that ship in `resources/`, in the reader's language."""

import json
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from maut_app.core.language import look_up

_FOR_PEOPLE = {"title", "summary", "name", "unit", "data", "method"}
"""The keys whose values are words to read."""
_LOCAL = {"type", "task"}
"""The keys whose values are words there only: elsewhere, "transformer" names a set of rules."""


def texts_in(data: object, key: str = "", *, local: bool = True) -> Iterator[str]:
    """What a file needs translated. Codes such as "T12" and "failure_rate" are not."""
    if isinstance(data, dict):
        for name, value in data.items():
            yield from texts_in(value, name, local=local)
    elif isinstance(data, list):
        for value in data:
            yield from texts_in(value, key, local=local)
    elif isinstance(data, str) and key in _LOCAL:
        if local:
            yield data
    elif isinstance(data, str) and key in _FOR_PEOPLE and re.search("[a-z]{3}", data) and "_" not in data:
        yield data


def read_shipped(path: Path) -> Any:
    """A name is also a key elsewhere in its study, so it is translated wherever it stands."""
    data = json.loads(path.read_text(encoding="utf-8"))
    words = {text: look_up(text) for text in texts_in(data, local=False)}

    def translated(value: object) -> object:
        if isinstance(value, dict):
            return {
                words.get(key, key): look_up(inner) if key in _LOCAL else translated(inner)
                for key, inner in value.items()
            }
        if isinstance(value, list):
            return [translated(inner) for inner in value]
        return words.get(value, value) if isinstance(value, str) else value

    return translated(data)

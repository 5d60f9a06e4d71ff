"""A library in one file: a zip archive of an index in JSON and NPY files of signatures and tones."""

import io
import json
import zipfile
import zlib
from pathlib import Path
from typing import Annotated

import numpy as np
from pydantic import Field

from maut_app.core.arrays import Floats
from maut_app.core.errors import StudyError
from maut_app.core.files import read_bytes, write_atomically
from maut_app.core.language import tr
from maut_app.core.progress import checkpoint
from maut_app.core.schema import Name, Value
from maut_app.evidence.gears.examination import Examined
from maut_app.evidence.gears.library import MOST_REFERENCES, Library, Reference
from maut_app.evidence.gears.setup import Setup
from maut_app.evidence.gears.signature import Signature
from maut_app.evidence.gears.tones import PITCHES
from maut_app.evidence.gears.wavelet import SCALES

SUFFIX = "gears"
FORMAT = 1

_INDEX = "library.json"
_MOST_MEGABYTES = 2000
_Positive = Annotated[float, Field(gt=0)]


class _Entry(Value):
    condition: Name
    source: str
    setup: Setup
    scatter: float = Field(ge=0)
    rate: _Positive
    rpm: _Positive
    revolutions: int = Field(gt=0)
    digest: str
    notes: tuple[str, ...]


class _Index(Value):
    format: int
    healthy: Name | None = None
    simulated: bool = False
    references: tuple[_Entry, ...] = Field(min_length=1, max_length=MOST_REFERENCES)


_RECORD_FIELDS = [name for name in _Entry.model_fields if name != "condition"]


def save_library(library: Library, path: Path) -> None:
    if path.suffix.lower() != f".{SUFFIX}":
        raise StudyError(
            tr("End a library's name with .{suffix}, so that no record is written over.", suffix=SUFFIX),
            str(path),
        )
    entries = [
        {name: getattr(each.record, name) for name in _RECORD_FIELDS}
        | {"condition": each.condition, "source": str(Path(each.record.source).absolute())}
        for each in library.references
    ]
    index = _Index.parse(
        {"format": FORMAT, "healthy": library.healthy, "simulated": library.simulated, "references": entries}
    )
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        archive.writestr(_INDEX, json.dumps(index.plain(), indent=1))
        for number, each in enumerate(library.references):
            for name, array in ((number, each.record.signature.logs), (f"{number}-tones", each.record.tones)):
                if array is not None:
                    with archive.open(f"{name}.npy", "w") as file:
                        np.save(file, array)
    write_atomically(path, content.getvalue())


def load_library(path: Path) -> Library:
    try:
        with zipfile.ZipFile(io.BytesIO(read_bytes(path, _MOST_MEGABYTES))) as archive:
            return _read(archive)
    except StudyError as error:
        raise error.in_file(path) from None
    except (zipfile.BadZipFile, zlib.error, KeyError, TypeError, ValueError, EOFError, RuntimeError):
        message = tr(
            "This is no reference library, or it is damaged. Choose a .{suffix} file, or a folder of "
            "conditions.",
            suffix=SUFFIX,
        )
        raise StudyError(message, str(path)) from None


def _array(archive: zipfile.ZipFile, name: str) -> Floats:
    array: Floats = np.load(io.BytesIO(archive.read(name)), allow_pickle=False)
    if array.dtype != np.float32 or not (array.size and np.isfinite(array).all()):
        raise ValueError
    return array


def _read(archive: zipfile.ZipFile) -> Library:
    if sum(each.file_size for each in archive.infolist()) > _MOST_MEGABYTES * 2**20:
        raise ValueError
    data = json.loads(archive.read(_INDEX))
    if data["format"] > FORMAT:
        raise StudyError(tr("A later release wrote this library. Update MAUT Workbench to open it."))
    index = _Index.parse(data)
    library, names = Library(simulated=index.simulated), set(archive.namelist())
    for number, entry in enumerate(index.references):
        checkpoint(number / len(index.references))
        logs = _array(archive, f"{number}.npy")
        tones = _array(archive, name) if (name := f"{number}-tones.npy") in names else None
        if logs.shape[1:-1] != SCALES.shape or (tones is not None and tones.shape != (PITCHES,)):
            raise ValueError
        signature = Signature(logs, entry.setup.method == "aligned")
        record = Examined(
            signature=signature, tones=tones, **{name: getattr(entry, name) for name in _RECORD_FIELDS}
        )
        library = library.adding(Reference(entry.condition, record))
    return Library(
        library.references, index.healthy if index.healthy in library.conditions else None, index.simulated
    )

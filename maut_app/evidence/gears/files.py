"""Reads a record as analysers save it: text, a workbook, WAV, NPY or MAT, each of them gzipped too."""

import gzip
import io
import re
import warnings
import zlib
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import numpy as np

from maut_app.core.arrays import Floats
from maut_app.core.errors import StudyError, shorten
from maut_app.core.files import read_bytes
from maut_app.core.language import tr
from maut_app.core.numbers import listed
from maut_app.evidence.gears.recording import Recording
from maut_app.evidence.gears.text_files import RATE_NAME, from_table, from_text
from maut_app.evidence.reading import read_table

SUFFIXES = ("txt", "csv", "tsv", "dat", "asc", "wav", "npy", "mat", "xlsx", "xls", "ods", "gz")
FILE_KINDS = f"{tr('Vibration records')} ({' '.join(f'*.{suffix}' for suffix in SUFFIXES)})"
MOST_MEGABYTES = 200

_MOST_COLUMNS = 64
_WORKBOOK_STARTS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


def read_recording(path: Path) -> Recording:
    """The content says what kind of file it is, since exports often have the wrong suffix."""
    content = read_bytes(path, MOST_MEGABYTES)
    if content.startswith(_WORKBOOK_STARTS):
        try:
            recording = from_table(read_table(path))
        except StudyError as error:
            raise StudyError(error.problems) from None
    else:
        recording = _from_bytes(_unzipped(content) if content.startswith(b"\x1f\x8b") else content)
    if not recording.columns.size:
        raise StudyError(tr("There are no samples in it. Export the record again."))
    if len(recording.columns) > _MOST_COLUMNS:
        raise StudyError(
            tr(
                "It has over {most} channels. Save one column a channel, one row a sample.",
                most=_MOST_COLUMNS,
            )
        )
    return recording


def records_in(folder: Path) -> list[Path]:
    return [
        path
        for path in entries_of(folder)
        if path.is_file()
        and path.suffix[1:].lower() in SUFFIXES
        and not path.name.lower().startswith(("readme", "leiame", "leia-me"))
    ]


def entries_of(folder: Path) -> list[Path]:
    """In natural order, without what the system hides."""
    try:
        paths = [path for path in folder.iterdir() if not path.name.startswith((".", "__", "~$"))]
    except OSError as error:
        message = tr("The folder cannot be read ({cause}). Check that you may open it.", cause=error.strerror)
        raise StudyError(message, str(folder)) from None
    return sorted(paths, key=lambda path: re.sub(r"\d+", lambda run: run[0].zfill(12), path.name.casefold()))


def _unzipped(content: bytes) -> bytes:
    limit = MOST_MEGABYTES * 2**20
    try:
        with gzip.open(io.BytesIO(content)) as file:
            content = file.read(limit + 1)
    except (OSError, EOFError, zlib.error):
        raise StudyError(tr("This gzip file is cut off or damaged. Copy it again.")) from None
    if len(content) > limit:
        raise StudyError(
            tr(
                "Unpacked, it is over the limit of {most} MB. Export a shorter stretch.",
                most=MOST_MEGABYTES,
            )
        )
    return content


def _from_bytes(content: bytes) -> Recording:
    for starts, (kind, read) in _BINARY.items():
        if content.startswith(starts):
            try:
                return read(io.BytesIO(content))
            except StudyError:
                raise
            except Exception:  # These readers raise a dozen kinds of error for a damaged file.
                message = tr(
                    "This {kind} file is cut off, damaged or holds no plain numbers. Export it again.",
                    kind=kind,
                )
                raise StudyError(message) from None
    return from_text(content)


def _as_columns(array: Any) -> Floats:
    """Samples run along the longer side."""
    table = np.atleast_2d(np.squeeze(array))
    if table.ndim > 2 or table.dtype.kind not in "biuf":
        raise StudyError(
            tr("It holds no table of real numbers. Save one column a channel, one row a sample.")
        )
    return np.array(table.T if table.shape[0] > table.shape[1] else table, dtype=float, order="C")


def _from_npy(file: io.BytesIO) -> Recording:
    array = np.load(file, allow_pickle=False)
    if names := array.dtype.names:
        return Recording(_as_columns([array[name] for name in names]), headings=" ".join(names))
    return Recording(_as_columns(array))


def _from_wav(file: io.BytesIO) -> Recording:
    from scipy.io import wavfile

    with warnings.catch_warnings():
        warnings.simplefilter("ignore", wavfile.WavFileWarning)  # Analysers add chunks of their own.
        rate, samples = wavfile.read(file)
    full_scale = 1 if samples.dtype.kind == "f" else 2 ** (8 * samples.dtype.itemsize - 1)
    return Recording(_as_columns(samples) / full_scale, float(rate) or None)


def _from_mat(file: io.BytesIO) -> Recording:
    from scipy.io import loadmat

    try:
        arrays = dict(_arrays(loadmat(file, simplify_cells=True)))
    except NotImplementedError:
        raise StudyError(tr("This is a version 7.3 MAT file. Save it with save(…, '-v7').")) from None
    rates = [
        array.item()
        for name, array in arrays.items()
        if array.size == 1 and RATE_NAME.fullmatch(name.split(".")[-1])
    ]
    longest = max((max(array.shape) for array in arrays.values() if array.size > 1), default=0)
    taken = {name: _as_columns(array) for name, array in arrays.items() if longest and longest in array.shape}
    if not taken:
        raise StudyError(
            tr("It has no variable that holds samples. Save the signal as a vector or a matrix.")
        )
    names = listed([f'"{shorten(name, 30)}"' for name in taken])
    notes = (
        (tr("Its columns are the variables {names}, in that order.", names=names),) if len(taken) > 1 else ()
    )
    rate = float(rates[0]) if rates and 0 < rates[0] < np.inf else None
    return Recording(np.concatenate(list(taken.values())), rate, notes=notes)


def _arrays(block: dict[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    for name, value in block.items():
        if isinstance(value, dict):
            yield from _arrays(value, f"{prefix}{name}.")
        elif (
            isinstance(value, np.ndarray | np.number | float | int) and np.asarray(value).dtype.kind in "biuf"
        ):
            yield prefix + name, np.asarray(value)


_BINARY: dict[tuple[bytes, ...], tuple[str, Callable[[io.BytesIO], Recording]]] = {
    (b"RIFF", b"RIFX", b"RF64"): ("WAV", _from_wav),
    (b"\x93NUMPY",): ("NPY", _from_npy),
    (b"MATLAB",): ("MAT", _from_mat),
}

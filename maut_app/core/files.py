"""Reading users' text files as they really save them, and writing files so that nothing is lost."""

import codecs
import errno
import os
import secrets
import shutil
import sys
import time
from contextlib import suppress
from pathlib import Path

from maut_app.core.errors import StudyError
from maut_app.core.language import tr

_PAUSES_WHILE_HELD = (0.02, 0.05, 0.1, 0.3) if sys.platform == "win32" else ()
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_bytes(path: Path, most_megabytes: int) -> bytes:
    limit = most_megabytes * 2**20
    try:
        with path.open("rb") as file:
            content = file.read(limit + 1)
    except (FileNotFoundError, ValueError):
        raise StudyError(tr("There is no such file. Check the name and the folder.")) from None
    except OSError as error:
        with suppress(OSError):
            if path.is_dir():
                raise StudyError(tr("This is a folder. Choose a file in it.")) from None
        raise StudyError(
            tr("The file cannot be read ({reason}). Check that you may open it.", reason=error.strerror)
        ) from None
    if len(content) > limit:
        raise StudyError(
            tr(
                "The file is larger than the limit of {limit} MB. Is it the right one?",
                limit=most_megabytes,
            )
        )
    return content


def is_wide_text(content: bytes) -> bool:
    """Whether it starts as UTF-16 or UTF-32 does."""
    return content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)) or 0 in content[:2]


def decode(content: bytes) -> str:
    """Text in UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, or else in Windows-1252."""
    encodings = [name for mark, name in _MARKS if content.startswith(mark)][:1]
    if not encodings and 0 in content[:2]:
        encodings = [f"utf-{bits}-{'be' if content[0] == 0 else 'le'}" for bits in (16, 32)]
    for encoding in encodings or ["utf-8", "cp1252"]:
        with suppress(UnicodeDecodeError):
            text = content.decode(encoding)
            if "\0" not in text:
                return text.lstrip("\ufeff")  # Some editors add a mark to a file that has one.
    raise StudyError(tr("This is not a text file, or it is cut off or damaged. Save it again as UTF-8."))


def write_atomically(path: Path, content: bytes) -> None:
    """After a crash or a full disk, `path` holds either all of the old content or all of the new."""
    if path.is_dir():
        raise IsADirectoryError(errno.EISDIR, os.strerror(errno.EISDIR), str(path))
    if path.exists() and not os.access(path, os.W_OK):
        raise PermissionError(errno.EACCES, os.strerror(errno.EACCES), str(path))
    if path.exists() and not path.is_file():
        path.write_bytes(content)  # A device or a pipe must not be replaced by a file.
        return
    path = Path(os.path.realpath(path))  # A link keeps pointing at the file.
    draft = path.with_name(f".maut-{secrets.token_hex(6)}.tmp")
    try:
        with draft.open("xb") as file:
            with suppress(OSError):
                shutil.copymode(path, draft)
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        _replace(draft, path)
    finally:
        with suppress(OSError):
            draft.unlink()


def _replace(draft: Path, path: Path) -> None:
    """On Windows, a virus scanner or a sync client may hold a file that has just been written."""
    for pause in _PAUSES_WHILE_HELD:
        with suppress(PermissionError):
            draft.replace(path)
            return
        time.sleep(pause)
    draft.replace(path)


def explain_write_failure(error: OSError) -> str:
    """Why a file could not be written, and what to do."""
    if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
        return tr("The disk is full. Free some space, or save somewhere else.")
    if error.errno in (errno.EACCES, errno.EPERM, errno.EROFS):
        return tr("The file or its folder is read-only, or open in another program. Save somewhere else.")
    if error.errno in (errno.EINVAL, errno.ENAMETOOLONG):
        return tr("The system does not allow that name. Try a shorter one, of letters and digits.")
    if error.errno in (errno.ENOENT, errno.ENOTDIR):
        return tr("The folder does not exist. Choose another.")
    if error.errno == errno.EISDIR:
        return tr("That is a folder. Give a file name.")
    return tr("The system says: {reason}. Try saving somewhere else.", reason=error.strerror or error)

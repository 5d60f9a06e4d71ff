"""A copy of unsaved work that outlives a crash."""

import json
import secrets
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from PySide6.QtCore import QLockFile

from maut_app.core.files import write_atomically
from maut_app.core.language import tr
from maut_app.gui.settings import home


@dataclass(frozen=True)
class Origin:
    """The file that a study came from, with a hash of what it held then."""

    path: Path
    digest: str


class RecoveryFile:
    """One study's copy. Its lock is held while its window lives, so a free lock means a crash."""

    def __init__(self, path: Path | None = None) -> None:
        self.path = path or home() / "recovery" / f"{secrets.token_hex(8)}.json"
        self._about = self.path.with_suffix(".about")
        self._lock = QLockFile(str(self.path.with_suffix(".lock")))
        self._lock.setStaleLockTime(0)  # Only the death of its process frees it.
        self._written_about = b""

    def claim(self) -> bool:
        return self._lock.isLocked() or self._lock.tryLock(0)

    def release(self) -> None:
        self._lock.unlock()

    def write(self, content: bytes, title: str, origin: Origin | None) -> None:
        self.path.parent.mkdir(parents=True, exist_ok=True)
        self.claim()
        about = json.dumps({"title": title, "origin": origin and [str(origin.path), origin.digest]}).encode()
        if about != self._written_about:
            write_atomically(self._about, about)
            self._written_about = about
        write_atomically(self.path, content)

    def discard(self) -> None:
        for path in (self.path, self._about):
            with suppress(OSError):
                path.unlink()
        self._written_about = b""
        self.release()

    @property
    def written(self) -> datetime:
        return datetime.fromtimestamp(self.path.stat().st_mtime)

    def about(self) -> tuple[str, Origin | None]:
        """The study's title and origin. Losing them does not lose the study."""
        try:
            about = json.loads(self._about.read_bytes())
            origin = about["origin"] and Origin(Path(about["origin"][0]), about["origin"][1])
            return str(about["title"]), origin
        except (OSError, ValueError, LookupError, TypeError):
            return tr("Untitled study"), None


def abandoned() -> list[RecoveryFile]:
    """The copies that no running window owns, newest first. Each is claimed, and must be released."""
    files = [RecoveryFile(path) for path in (home() / "recovery").glob("*.json")]
    return sorted(
        (file for file in files if file.claim() and file.path.exists()), key=lambda f: f.written, reverse=True
    )

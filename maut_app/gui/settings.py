"""What the window remembers between runs, and where."""

import os
from pathlib import Path

from PySide6.QtCore import QSettings, QStandardPaths

_MOST_RECENT = 8


def home() -> Path:
    """The folder for settings, the log and recovery files. MAUT_HOME moves it."""
    standard = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.GenericDataLocation)
    return Path(os.environ.get("MAUT_HOME") or Path(standard, "maut-workbench"))


def settings() -> QSettings:
    return QSettings(str(home() / "settings.ini"), QSettings.Format.IniFormat)


def recent_files() -> list[Path]:
    stored = settings().value("recent", [])
    return [
        Path(each)
        for each in (stored if isinstance(stored, list) else [stored])
        if isinstance(each, str) and each
    ]


def note_recent(path: Path, *, exists: bool = True) -> None:
    path = path.absolute()
    paths = [path] * exists + [other for other in recent_files() if other != path]
    settings().setValue("recent", [str(each) for each in paths[:_MOST_RECENT]])


def working_folder() -> Path:
    """Where a file dialog starts."""
    documents = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation)
    folders = [*(path.parent for path in recent_files()[:1]), Path(documents)]
    return next((folder for folder in folders if folder.is_dir()), Path.home())

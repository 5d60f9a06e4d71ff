"""Starts the window."""

import signal
from pathlib import Path

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

from maut_app.gui.language import speak
from maut_app.version import PRODUCT, VERSION


def run(study: Path | None = None, language: str | None = None) -> int:
    application = QApplication([PRODUCT])
    application.setApplicationName(PRODUCT)
    application.setApplicationVersion(VERSION)
    application.setDesktopFileName("maut-workbench")  # Wayland takes the window's icon from that entry.
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # Qt's loop would swallow Ctrl+C; recovery keeps the work.
    speak(application, language)

    # Only now, since modules translate their constants as they load.
    from maut_app.gui.faults import FaultReporter
    from maut_app.gui.style import apply_style
    from maut_app.gui.window import MainWindow

    FaultReporter(application).install()
    apply_style(application)
    window = MainWindow()
    window.show()
    # The first paint comes before the heavy imports compete with it.
    QTimer.singleShot(50, lambda: window.files.start_up(study))
    return application.exec()

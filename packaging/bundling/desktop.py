"""An X server with nothing on it, and someone at its keyboard."""

import os
import signal
import subprocess
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TypeVar

from PIL import ImageGrab

T = TypeVar("T")
_PATIENCE = 180
"""Seconds."""


def awaited(what: str, look: Callable[[], T | None]) -> T:
    deadline = time.monotonic() + _PATIENCE
    while not (found := look()):
        if time.monotonic() > deadline:
            raise TimeoutError(f"Waited in vain for {what}.")
        time.sleep(0.1)
    return found


def processes_of(program: Path) -> list[Path]:
    """The /proc folder of each process that runs this very file."""
    found = []
    for folder in Path("/proc").glob("[0-9]*"):
        with suppress(OSError):
            found += [folder] if (folder / "exe").readlink() == program else []
    return found


class Desktop:
    def __init__(self, display: str, program: Path, pictures: Path) -> None:
        self.display, self._program, self._pictures = display, program, pictures

    def _xdotool(self, *arguments: str) -> list[str]:
        environment = os.environ | {"DISPLAY": self.display, "LC_ALL": "C.UTF-8"}
        done = subprocess.run(["xdotool", *arguments], env=environment, capture_output=True, text=True)
        return done.stdout.split()

    def turn_to(self, title: str) -> None:
        """Waits for a window whose title matches, and gives it the keyboard, as a window manager would."""
        windows = awaited(
            f"a window “{title}”", lambda: self._xdotool("search", "--onlyvisible", "--name", title)
        )
        self._xdotool("windowfocus", "--sync", windows[-1])
        self._settle()

    def press(self, *keys: str) -> None:
        for key in keys:
            self._xdotool("key", key)
            self._settle()

    def type(self, text: str) -> None:
        self._xdotool("type", text)
        self._settle()

    def photograph(self, name: str) -> None:
        self._settle(looks=10)
        number = len(list(self._pictures.glob("window-*.png"))) + 1
        ImageGrab.grab(xdisplay=self.display).save(self._pictures / f"window-{number:02}-{name}.png")

    def _settle(self, looks: int = 3) -> None:
        """Until no thread of the program has wanted the processor at several looks in a row."""
        deadline, idle = time.monotonic() + _PATIENCE, 0
        while idle < looks and time.monotonic() < deadline:
            time.sleep(0.06)
            idle = 0 if self._busy() else idle + 1

    def _busy(self) -> bool:
        try:
            threads = [
                each for process in processes_of(self._program) for each in process.glob("task/*/stat")
            ]
            return any(each.read_bytes().rpartition(b") ")[2][:1] in b"RD" for each in threads)
        except OSError:  # One has just ended.
            return True


@contextmanager
def desktop(program: Path, pictures: Path) -> Iterator[Desktop]:
    start = ["Xvfb", "-displayfd", "1", "-screen", "0", "1366x768x24", "-nolisten", "tcp", "-noreset"]
    with subprocess.Popen(start, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
        assert server.stdout
        screen = Desktop(f":{server.stdout.readline().strip()}", program, pictures)
        try:
            yield screen
        except Exception:
            screen.photograph("failure")
            raise
        finally:
            for process in processes_of(program):
                with suppress(ProcessLookupError):
                    os.kill(int(process.name), signal.SIGKILL)
            server.terminate()

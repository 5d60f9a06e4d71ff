"""Finds what would keep a window from opening, before Qt does: Qt's way of saying so is to abort.

This runs at every start, so what only a failure needs is imported when there is one.
"""

import ctypes
import os
import sys
from contextlib import suppress
from pathlib import Path

from maut_app.core.language import tr

# The system libraries that the PySide6 wheel links to, each with its Debian and its Arch package.
# RPM systems install by the library's own name. A test compares these tables with the wheel.
_FOR_QT = {
    "libEGL.so.1": ("libegl1", "libglvnd"),
    "libGL.so.1": ("libgl1", "libglvnd"),
    "libX11.so.6": ("libx11-6", "libx11"),
    "libdbus-1.so.3": ("libdbus-1-3", "dbus"),
    "libfontconfig.so.1": ("libfontconfig1", "fontconfig"),
    "libfreetype.so.6": ("libfreetype6", "freetype2"),
    "libglib-2.0.so.0": ("libglib2.0-0", "glib2"),
    "libgthread-2.0.so.0": ("libglib2.0-0", "glib2"),
    "libxkbcommon.so.0": ("libxkbcommon0", "libxkbcommon"),
    "libz.so.1": ("zlib1g", "zlib"),
    "libzstd.so.1": ("libzstd1", "zstd"),
}
_FOR_PLUGIN = {
    "xcb": {
        "libX11-xcb.so.1": ("libx11-xcb1", "libx11"),
        "libxcb.so.1": ("libxcb1", "libxcb"),
        "libxcb-cursor.so.0": ("libxcb-cursor0", "xcb-util-cursor"),
        "libxcb-icccm.so.4": ("libxcb-icccm4", "xcb-util-wm"),
        "libxcb-image.so.0": ("libxcb-image0", "xcb-util-image"),
        "libxcb-keysyms.so.1": ("libxcb-keysyms1", "xcb-util-keysyms"),
        "libxcb-randr.so.0": ("libxcb-randr0", "libxcb"),
        "libxcb-render.so.0": ("libxcb-render0", "libxcb"),
        "libxcb-render-util.so.0": ("libxcb-render-util0", "xcb-util-renderutil"),
        "libxcb-shape.so.0": ("libxcb-shape0", "libxcb"),
        "libxcb-shm.so.0": ("libxcb-shm0", "libxcb"),
        "libxcb-sync.so.1": ("libxcb-sync1", "libxcb"),
        "libxcb-util.so.1": ("libxcb-util1", "xcb-util"),
        "libxcb-xfixes.so.0": ("libxcb-xfixes0", "libxcb"),
        "libxcb-xkb.so.1": ("libxcb-xkb1", "libxcb"),
        "libxkbcommon-x11.so.0": ("libxkbcommon-x11-0", "libxkbcommon-x11"),
    },
    "wayland": {
        "libwayland-client.so.0": ("libwayland-client0", "wayland"),
        "libwayland-cursor.so.0": ("libwayland-cursor0", "wayland"),
    },
}
_PACKAGES = _FOR_QT | _FOR_PLUGIN["xcb"] | _FOR_PLUGIN["wayland"]


def window_obstacle() -> str | None:
    """None when a window can open, otherwise the whole message for the user.

    At a terminal this may ask to install missing libraries, and do so.
    """
    if sys.platform != "linux":
        return None
    reachable = []
    for plugin in _plugins():
        if _has_display(plugin):
            if not missing_libraries(plugin):
                return None
            reachable.append(plugin)
    return library_obstacle(reachable[0]) if reachable else _no_display_message()


def library_obstacle(plugin: str) -> str | None:
    """None when Qt can load this platform plugin, if need be after an install that the user agreed to."""
    missing = missing_libraries(plugin)
    if missing and _offer_to_install(missing):
        missing = missing_libraries(plugin)
    if not missing:
        return None
    if command := install_command(missing):
        return f"{_describe(missing)}\n{tr('Install them with')}\n\n    {command}"
    return f"{_describe(missing)}\n{tr('Install them with your package manager.')}"


def required_libraries(plugin: str) -> list[str]:
    """The system libraries that Qt needs on Linux with this platform plugin."""
    return [*_FOR_QT, *_FOR_PLUGIN.get(plugin, ())]


def missing_libraries(plugin: str) -> list[str]:
    """Those of `required_libraries` that do not load. Qt is about to load the rest, so no time is lost."""
    if sys.platform != "linux":
        return []
    missing = [name for name in required_libraries(plugin) if _load(name) is None]
    return missing if missing and _qt_is_from_a_wheel() else []


def debian_packages(libraries: list[str]) -> list[str]:
    return sorted({_PACKAGES[name][0] for name in libraries})


def install_command(libraries: list[str]) -> str | None:
    """The shell line that installs these libraries, or None with an unknown package manager."""
    import shlex
    from shutil import which

    arch = sorted({_PACKAGES[name][1] for name in libraries})
    rpm = [f"{name}()(64bit)" for name in libraries]
    recipes = {
        # A new Debian system has no package lists, and an old one has stale ones.
        "apt-get": [["update"], ["install", "-y", *debian_packages(libraries)]],
        "dnf": [["install", "-y", *rpm]],
        "pacman": [["-S", "--needed", *arch]],
        "zypper": [["install", "-y", *rpm]],
    }
    sudo = ["sudo"] if sys.platform != "win32" and os.geteuid() != 0 else []
    for manager, steps in recipes.items():
        if which(manager):
            return " && ".join(shlex.join([*sudo, manager, *step]) for step in steps)
    return None


def _load(library: str) -> ctypes.CDLL | None:
    try:
        return ctypes.CDLL(library)
    except OSError:
        return None


def _qt_is_from_a_wheel() -> bool:
    """Qt from conda, Nix or a distribution brings its libraries, in places that only it may know."""
    from importlib.util import find_spec

    spec = find_spec("PySide6")
    return bool(spec and spec.origin and Path(spec.origin).parent.joinpath("Qt/lib").is_dir())


def _plugins() -> list[str]:
    """The platform plugins that Qt will try, in its order."""
    entries = os.environ.get("QT_QPA_PLATFORM", "").lower().split(";")
    names = [entry.partition(":")[0] for entry in entries if entry]
    return ["wayland" if name.startswith("wayland") else name for name in names] or ["wayland", "xcb"]


def _has_display(plugin: str) -> bool:
    if plugin == "xcb":
        return _x_answers()
    if plugin == "wayland":
        return _wayland_answers()
    return True  # offscreen, vnc, linuxfb and their like need no display server.


def _x_answers() -> bool:
    if not os.environ.get("DISPLAY"):
        return False
    xcb = _load("libxcb.so.1")
    if xcb is None:
        return True  # No way to tell; the missing library is reported next.
    # The call that Qt makes, so a refused login counts too. The connection stays open on purpose:
    # an X server resets when its last client leaves, and may turn Qt away meanwhile.
    xcb.xcb_connect.restype = ctypes.c_void_p
    return not xcb.xcb_connection_has_error(ctypes.c_void_p(xcb.xcb_connect(None, None)))


def _wayland_answers() -> bool:
    env = os.environ
    wanted = "wayland" in env.get("XDG_SESSION_TYPE", "") + env.get("QT_QPA_PLATFORM", "")
    name = env.get("WAYLAND_DISPLAY") or ("wayland-0" if wanted else None)
    if name is None or sys.platform == "win32":
        return False
    if "WAYLAND_SOCKET" in env:
        return True  # Already connected by the parent process.
    import socket

    with suppress(OSError), socket.socket(socket.AF_UNIX) as server:
        server.connect(str(Path(env.get("XDG_RUNTIME_DIR", ""), name)))
        return True
    return False


def _no_display_message() -> str:
    import shlex

    from maut_app.core.resources import resource

    example = resource("examples", "ferreira-2008.json")
    with suppress(ValueError, OSError):
        example = example.relative_to(Path.cwd())
    maut, study = os.environ.get("MAUT_COMMAND", "maut"), shlex.quote(str(example))
    return "\n".join(
        [
            tr("There is no display, so the window cannot open ({reason}).", reason=_why_no_display()),
            tr("The commands need none. These solve the example and write its report:"),
            f"\n    {maut} solve {study}\n    {maut} report {study} -o report.pdf",  # untranslated
        ]
    )


def _why_no_display() -> str:
    from maut_app.core.numbers import either

    variables = ["DISPLAY" if plugin == "xcb" else "WAYLAND_DISPLAY" for plugin in _plugins()]
    reasons = [
        tr("cannot connect to {variable}={value}", variable=name, value=os.environ[name])
        for name in variables
        if os.environ.get(name)
    ]
    if reasons:
        return "; ".join(reasons)
    if chosen := os.environ.get("QT_QPA_PLATFORM"):
        return tr("QT_QPA_PLATFORM={chosen} needs {variables}", chosen=chosen, variables=either(variables))
    return tr("neither DISPLAY nor WAYLAND_DISPLAY is set")


def _describe(missing: list[str]) -> str:
    return tr(
        "The window needs system libraries that are not installed: {missing}.", missing=", ".join(missing)
    )


def _offer_to_install(missing: list[str]) -> bool:
    """Asks, if someone is there to answer. True if the install was tried."""
    command = install_command(missing)
    if command is None or not all(stream and stream.isatty() for stream in (sys.stdin, sys.stderr)):
        return False
    import subprocess

    question = tr("Run this now to install them? [Y/n]")
    try:
        print(f"{_describe(missing)}\n\n    {command}\n\n{question} ", end="", file=sys.stderr, flush=True)
        if input().strip().lower() not in ("", "y", "yes", "s", "sim"):
            return False
        subprocess.call(command, shell=True, stdout=sys.stderr)
    except (EOFError, KeyboardInterrupt):
        print(file=sys.stderr)
        return False
    return True


def check_for_tests() -> int:
    """For `run.py test`. pytest cannot start without Qt, but only the tests on an X server need xcb."""
    obstacle = library_obstacle("xcb")
    if obstacle is None:
        return 0
    print(obstacle, end="\n\n", file=sys.stderr)
    if missing_libraries("offscreen"):
        return 1
    print(tr("Going on without them: only the tests on an X server need them."), file=sys.stderr)
    return 0


if __name__ == "__main__":
    raise SystemExit(check_for_tests())

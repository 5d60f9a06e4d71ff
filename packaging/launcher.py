"""Where the bundle's executables start: the `maut` command, once the effects of freezing are undone."""

import ctypes
import multiprocessing
import os
import shlex
import sys
from collections.abc import MutableMapping
from importlib import import_module
from pathlib import Path

_SEARCH_PATHS = ("LD_LIBRARY_PATH", "DYLD_LIBRARY_PATH", "QT_PLUGIN_PATH", "QML2_IMPORT_PATH")


def hide_from_children(environment: MutableMapping[str, str], bundle: Path) -> None:
    """A PDF reader that loaded the bundle's libraries could crash. This process has read the paths by now."""
    for name in _SEARCH_PATHS:
        entries = filter(None, environment.pop(name, "").split(os.pathsep))
        if kept := [entry for entry in entries if not Path(entry).is_relative_to(bundle)]:
            environment[name] = os.pathsep.join(kept)
    # With these, a new copy of the program would take the paths to be still set.
    for name in list(environment):
        if name.startswith("_PYI_") or name == "LD_LIBRARY_PATH_ORIG":
            del environment[name]


def open_missing_streams() -> None:
    """A windowed program on Windows has none."""
    for name, mode in (("stdin", "r"), ("stdout", "w"), ("stderr", "w")):
        if getattr(sys, name) is None:
            setattr(sys, name, Path(os.devnull).open(mode, encoding="utf-8"))  # noqa: SIM115


def main() -> int:
    libraries = Path(vars(sys)["_MEIPASS"])
    open_missing_streams()
    multiprocessing.freeze_support()
    match sys.argv[1:]:
        # A module that works in a child process has no interpreter to start, so it starts the bundle.
        case ["--serve", module] if module.startswith("maut_app."):
            import_module(module).serve()
            return 0
    hide_from_children(os.environ, libraries.parent)
    if sys.platform == "win32":
        os.add_dll_directory(str(libraries))
        ctypes.windll.kernel32.SetDllDirectoryW(None)  # Children inherit this folder, but not an added one.
    os.environ["MAUT_COMMAND"] = shlex.quote(sys.argv[0])

    from maut_app.cli.main import main as maut

    return maut()


if __name__ == "__main__":
    sys.exit(main())

"""What goes into the bundle beyond what PyInstaller finds, and what it finds that stays out."""

import re
import subprocess
import sys
import sysconfig
from collections.abc import Callable, Iterable
from pathlib import Path, PurePath

from bundling.identity import ROOT, languages

Entry = tuple[str, str, str]
"""PyInstaller's: the place in the bundle, the source, and the kind."""

UNUSED_MODULES = [
    # readline is under the GPL, and nothing here goes on a network.
    *("readline", "ssl", "_ssl", "_hashlib", "curses", "sqlite3", "tkinter", "pydoc_data"),
    *("setuptools", "pkg_resources", "_distutils_hack", "distutils", "pip", "tzdata"),
    *("PySide6.QtNetwork", "PySide6.QtDBus", "lxml.isoschematron", "lxml.objectify"),
    *(
        "PIL._avif",
        "PIL.AvifImagePlugin",
        "PIL._imagingft",
        "PIL._imagingtk",
        "PIL._imagingcms",
        "PIL.ImageQt",
    ),
    *("matplotlib.pyplot", "autograd", "cma"),
    *("scipy.stats", "scipy.integrate", "scipy.interpolate", "scipy.ndimage"),
]
UNWANTED_HOOKS = [
    "pyi_rth_mplconfig",  # It has matplotlib list the installed fonts anew at every start.
    # It loads Qt for every command, which a server may lack the libraries for. PySide6 finds its own plugins.
    *(["pyi_rth_pyside6"] if sys.platform == "linux" else []),
]
_USED_PLUGINS = re.compile(
    r"platforms/(lib)?q(xcb|wayland|windows|cocoa|offscreen)|(iconengines|imageformats)/(lib)?q(svg|jpeg)"
    r"|platforminputcontexts/lib(compose|ibus)|platformthemes/|wayland-decoration|wayland-shell.*xdg-shell"
)
_UNUSED_FILES = re.compile(r"mpl-data/(sample_data|images|fonts/(afm|pdfcorefonts))/|opengl32sw\.dll$|\.pyi$")
_UNSTRIPPED = ("typst/", "pymoo/", "kiwisolver/")
# Every Linux desktop has these, and they must match its own settings, drivers and themes.
_LEFT_TO_THE_SYSTEM = re.compile(
    r"lib(stdc\+\+|gcc_s|z|zstd|X11|X11-xcb|dbus-1|fontconfig|freetype|harfbuzz|cairo|pango.*"
    r"|(glib|gthread|gobject|gio|gdk_pixbuf)-2\.0|(gtk|gdk)-3|atk-1\.0|cairo-gobject)\.so"
)


def own_modules() -> list[str]:
    """All of them, since commands, tools and writers are loaded by name."""
    files = (each.relative_to(ROOT) for each in (ROOT / "maut_app").rglob("*.py") if each.stem != "__main__")
    return sorted(".".join(each.with_suffix("").parts).removesuffix(".__init__") for each in files)


def is_used(place: str) -> bool:
    place = PurePath(place).as_posix()
    if plugin := re.match(r"PySide6/(?:Qt/)?plugins/(.*)", place):
        return bool(_USED_PLUGINS.match(plugin[1]))
    if translation := re.match(r"PySide6/(?:Qt/)?translations/(.*)", place):
        return translation[1] in [f"qtbase_{each}.qm" for each in languages()]
    return not _UNUSED_FILES.search(place)


def linked_libraries(file: str) -> list[str]:
    """Those that a Linux binary names itself."""
    headers = subprocess.run(["objdump", "-p", file], capture_output=True, text=True, check=True).stdout
    return re.findall(r"NEEDED\s+(\S+)", headers)


def still_linked(binaries: list[Entry], links: Callable[[str], list[str]] = linked_libraries) -> list[Entry]:
    """Without the libraries that only something left out has brought in."""
    kept = [each for each in binaries if each[2] == "EXTENSION" or re.search("/plugins/|^libpython", each[0])]
    for _, source, _ in kept:  # It grows as it is walked.
        names = {name for name in links(source) if not _LEFT_TO_THE_SYSTEM.match(name)}
        # Two wheels may each bring a library of one name.
        kept += [each for each in binaries if PurePath(each[0]).name in names and each not in kept]
    return kept


def pruned(entries: Iterable[Entry]) -> list[Entry]:
    used = [each for each in entries if is_used(each[0])]
    files = [each for each in used if each[2] == "DATA"]
    binaries = [each for each in used if each[2] in ("BINARY", "EXTENSION")]
    files += still_linked(binaries) if sys.platform == "linux" else binaries
    places = {each[0] for each in files}
    # A link at the top to a library that has gone would dangle. macOS's frameworks have other links.
    links = [each for each in used if each[2] == "SYMLINK" and (each[1] in places or sys.platform != "linux")]
    return files + links


def is_pythons_own(source: Path) -> bool:
    """Part of Python itself, and not of a package or the system."""
    paths = sysconfig.get_paths(vars={"base": sys.base_prefix, "platbase": sys.base_prefix})
    folders = [paths["stdlib"], paths["platstdlib"], *([sys.base_prefix] if sys.platform != "linux" else [])]
    inside = any(source.resolve().is_relative_to(Path(each).resolve()) for each in folders)
    return source.name.startswith("libpython") or (inside and "site-packages" not in source.parts)


def strip_symbols(entries: Iterable[Entry], folder: Path) -> None:
    """Only where much is gained, since stripping breaks the libraries that some wheels have patched."""
    binaries = [(place, Path(source)) for place, source, kind in entries if kind in ("BINARY", "EXTENSION")]
    chosen = [place for place, source in binaries if is_pythons_own(source) or place.startswith(_UNSTRIPPED)]
    subprocess.run(["strip", "--strip-unneeded", *chosen], cwd=folder, check=True)

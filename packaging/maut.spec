# PyInstaller's recipe. Run it through build.py, which gives it an environment of its own.

import shutil
import sys
from pathlib import Path

from PyInstaller.utils.hooks import collect_submodules, copy_metadata

sys.path.insert(0, SPECPATH)

from bundling import contents, icons, identity, licences
from bundling.identity import COMMAND, PACKAGING, PRODUCT, ROOT, SLUG

icon = icons.write_icons(Path(workpath, "icons"))
analysis = Analysis(
    [str(PACKAGING / "launcher.py")],
    pathex=[str(ROOT)],
    datas=[(str(ROOT / "resources"), "maut_app/resources"), *copy_metadata("moocore")],  # It reads its version.
    hiddenimports=[*contents.own_modules(), *collect_submodules("pymoo.functions.compiled"), "_cffi_backend"],
    excludes=contents.UNUSED_MODULES,
    hooksconfig={"matplotlib": {"backends": ["Agg", "SVG"]}},
    # python-docx reaches its templates through its own folders. The others are LGPL, so they stay replaceable.
    module_collection_mode={"docx.parts": "pyz+py", "moocore": "py", "PySide6": "py", "shiboken6": "py"},
    optimize=0,  # The forms show docstrings.
)
scripts = [each for each in analysis.scripts if each[0] not in contents.UNWANTED_HOOKS]
files = contents.pruned([*analysis.binaries, *analysis.datas])

sources = [Path(source) for _, source, kind in (*scripts, *analysis.pure, *files) if kind != "SYMLINK"]
notices = Path(workpath, "licences")
licences.write_licences(
    licences.components(each for each in sources if each.is_file() and not each.is_relative_to(workpath)), notices
)

modules = PYZ(analysis.pure)


def executable(name, console):
    return EXE(
        modules,
        scripts,
        [("X utf8", None, "OPTION")],  # Whatever the locale or code page, redirected output is UTF-8.
        exclude_binaries=True,
        name=name,
        console=console,
        upx=False,
        icon=str(icon["ico"]) if sys.platform == "win32" else None,
        version=identity.windows_version(name) if sys.platform == "win32" else None,
    )


if sys.platform == "darwin":
    folder = COLLECT(executable(COMMAND, console=False), files, Tree(str(notices), "licences"), name=SLUG)
    BUNDLE(folder, name=identity.BUNDLE, icon=str(icon["icns"]), info_plist=identity.macos_plist(),
           bundle_identifier=identity.MACOS_IDENTIFIER)
else:
    # On Windows one executable cannot both print to a terminal and start without opening one.
    windowed = [executable(PRODUCT, console=False)] if sys.platform == "win32" else []
    COLLECT(executable(COMMAND, console=True), *windowed, files, name=SLUG)
    bundle = Path(DISTPATH, SLUG)
    shutil.copytree(notices, bundle / "licences")
    if sys.platform == "linux":
        contents.strip_symbols(files, bundle / "_internal")
        shutil.copy(PACKAGING / "linux" / "install.sh", bundle)
        for each in (PACKAGING / "linux" / f"{SLUG}.desktop", icon["png"]):
            shutil.copy(each, bundle / "_internal")

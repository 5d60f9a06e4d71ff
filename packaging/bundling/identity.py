"""The bundle's names and version, in each system's form."""

import re
import runpy
import sys
from pathlib import Path
from typing import Any

PACKAGING = Path(__file__).resolve().parents[1]
ROOT = PACKAGING.parent

# Run, not imported, since `build.py` starts before the product is installed.
_ABOUT = runpy.run_path(str(ROOT / "maut_app" / "version.py"))
PRODUCT: str = _ABOUT["PRODUCT"]
VERSION: str = _ABOUT["VERSION"]
COPYRIGHT = re.findall("Copyright .*", (ROOT / "LICENSE").read_text(encoding="utf-8"))[0]
COMMAND = "maut"
SLUG = "maut-workbench"
MACOS_IDENTIFIER = f"org.{SLUG}.{COMMAND}"
BUNDLE = f"{PRODUCT}.app" if sys.platform == "darwin" else SLUG


def version_numbers(version: str, count: int) -> tuple[int, ...]:
    """Both systems take only numbers, so "1.2rc1" is 1.2.0."""
    release = re.split(r"\.?[^\d.]", version)[0]
    return (*map(int, release.split(".")), *[0] * count)[:count]


def windows_version(executable: str) -> Any:
    from PyInstaller.utils.win32 import versioninfo as info

    texts = {
        "FileDescription": PRODUCT,
        "FileVersion": VERSION,
        "LegalCopyright": COPYRIGHT,
        "OriginalFilename": f"{executable}.exe",
        "ProductName": PRODUCT,
        "ProductVersion": VERSION,
    }
    english, unicode = 0x409, 1200
    table = info.StringTable(
        f"{english:04X}{unicode:04X}", [info.StringStruct(*each) for each in texts.items()]
    )
    numbers = version_numbers(VERSION, 4)
    return info.VSVersionInfo(
        info.FixedFileInfo(numbers, numbers),
        [info.StringFileInfo([table]), info.VarFileInfo([info.VarStruct("Translation", [english, unicode])])],
    )


def languages() -> list[str]:
    return ["en", *sorted(each.parent.name for each in (ROOT / "resources").glob("locale/*/LC_MESSAGES"))]


def macos_plist() -> dict[str, object]:
    version = ".".join(map(str, version_numbers(VERSION, 3)))
    return {
        "CFBundleShortVersionString": version,
        "CFBundleVersion": version,
        "CFBundleLocalizations": [each.replace("_", "-") for each in languages()],
        "LSApplicationCategoryType": "public.app-category.business",
        "NSHighResolutionCapable": True,
        "NSHumanReadableCopyright": COPYRIGHT,
    }

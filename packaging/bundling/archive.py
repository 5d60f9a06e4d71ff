"""The bundle as one file to hand over."""

import platform
import shutil
import subprocess
import sys
import tarfile
from pathlib import Path

from bundling.identity import SLUG, VERSION


def pack(bundle: Path) -> Path:
    """Beside the bundle, in the form that its system opens by a double click, with links kept as links."""
    system = {"win32": "windows", "darwin": "macos"}.get(sys.platform, sys.platform)
    stem = bundle.with_name(f"{SLUG}-{VERSION}-{system}-{platform.machine().lower()}")
    if system == "windows":
        return Path(shutil.make_archive(str(stem), "zip", bundle.parent, bundle.name))
    if system == "macos":
        subprocess.run(["ditto", "-c", "-k", "--keepParent", bundle, f"{stem}.zip"], check=True)
        return Path(f"{stem}.zip")
    with tarfile.open(f"{stem}.tar.gz", "w:gz", compresslevel=6) as archive:
        archive.add(bundle, bundle.name, filter=_without_owner)
    return Path(f"{stem}.tar.gz")


def _without_owner(member: tarfile.TarInfo) -> tarfile.TarInfo:
    member.uid, member.gid, member.uname, member.gname = 0, 0, "", ""
    return member


def megabytes(path: Path) -> float:
    return sum(each.lstat().st_size for each in (path, *path.rglob("*")) if each.is_file()) / 1e6

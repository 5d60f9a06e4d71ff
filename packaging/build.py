#!/usr/bin/env python3
"""Builds the bundle for people without Python, and an archive of it, for the system that it runs on."""

import argparse
import subprocess
import sys
import venv
from pathlib import Path

from bundling.archive import megabytes, pack
from bundling.identity import BUNDLE, PACKAGING, ROOT


def environment(folder: Path) -> Path:
    """The Python of an environment with the pinned libraries and no others, since PyInstaller takes in
    whatever optional library it finds."""
    python = folder / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python")
    pins, stamp = PACKAGING / "constraints.txt", folder / "made-from"
    recipe = (ROOT / "pyproject.toml").read_bytes() + pins.read_bytes() + f"{sys.version} {folder}".encode()
    if not (stamp.is_file() and stamp.read_bytes() == recipe):
        venv.create(folder, clear=True, with_pip=True, symlinks=sys.platform != "win32")
        pip = [str(python), "-I", "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
        wanted = ["--only-binary", ":all:", "-c", str(pins.relative_to(ROOT)), "-e", ".[bundle]"]
        subprocess.run([*pip, *wanted], cwd=ROOT, check=True)
        stamp.write_bytes(recipe)
    return python


def build(work: Path, dist: Path, check: bool) -> None:
    print("Setting up the libraries", flush=True)
    python = environment(work / "environment")
    print("Freezing, which takes a few minutes", flush=True)
    places = ["--workpath", str(work), "--distpath", str(dist)]
    freeze = ["-m", "PyInstaller", "--noconfirm", "--clean", "--log-level", "WARN", *places]
    subprocess.run([str(python), "-I", *freeze, str(PACKAGING / "maut.spec")], check=True)
    archive = pack(dist / BUNDLE)
    for each in (dist / BUNDLE, archive):
        print(f"{megabytes(each):4.0f} MB  {each}", flush=True)
    if check:
        subprocess.run([python, PACKAGING / "check_bundle.py", archive, work / "check"], check=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--work", type=Path, default=ROOT / "build", help="the folder for working files")
    parser.add_argument("--dist", type=Path, default=ROOT / "dist", help="the folder for the results")
    parser.add_argument("--check", action="store_true", help="then try the archive as a user would (Linux)")
    options = parser.parse_args()
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("Build with Python 3.11 or newer. The bundle takes the Python that builds it.")
    try:
        build(options.work.resolve(), options.dist.resolve(), options.check)
    except subprocess.CalledProcessError:
        sys.exit("That step failed; the reason is above.")


if __name__ == "__main__":
    main()

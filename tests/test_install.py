"""The wheel works outside the checkout, and the pins cover what it needs."""

import json
import os
import shlex
import site
import subprocess
import sys
import sysconfig
import tomllib
import venv
from importlib import metadata, util
from pathlib import Path

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name
from pypdf import PdfReader

ROOT = Path(__file__).parents[1]


def run(*command, **options):
    done = subprocess.run(command, capture_output=True, text=True, errors="replace", timeout=180, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def files_under(folder):
    found = (path for path in folder.rglob("*") if path.is_file() and "__pycache__" not in path.parts)
    return {path.relative_to(folder) for path in found if not path.name.startswith(".")}


class Installation:
    """The wheel in a venv of its own, which borrows this Python's libraries to spare the download."""

    def __init__(self, folder):
        pip = [sys.executable, "-m", "pip", "--disable-pip-version-check"]
        offline = ["--no-build-isolation"] if util.find_spec("hatchling") else []
        run(*pip, "wheel", "--no-deps", *offline, "--wheel-dir", folder, ROOT)
        prefix = folder / "env"
        venv.create(prefix, symlinks=os.name != "nt")
        paths = sysconfig.get_paths("venv", vars={"base": prefix, "platbase": prefix})
        scripts, library = Path(paths["scripts"]), Path(paths["purelib"])
        python = scripts / ("python.exe" if os.name == "nt" else "python")
        run(*pip, "--python", python, "install", "--no-deps", "--no-index", *folder.glob("*.whl"))
        # A folder named in a .pth file has its own .pth files ignored, so the checkout stays out of sight.
        (library / "borrowed.pth").write_text("\n".join(site.getsitepackages()))
        self.maut = scripts / "maut"
        self.package = library / "maut_app"
        self.example = self.package / "resources/examples/ferreira-2008.json"


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    return Installation(tmp_path_factory.mktemp("installed"))


@pytest.fixture(autouse=True)
def outside_the_checkout(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in [
        "PYTHONPATH",
        "MAUT_COMMAND",
        "DISPLAY",
        "WAYLAND_DISPLAY",
        "XDG_SESSION_TYPE",
        "QT_QPA_PLATFORM",
    ]:
        monkeypatch.delenv(name, raising=False)


def test_the_wheel_holds_the_code_and_every_resource(installed):
    resources = {"resources" / path for path in files_under(ROOT / "resources")}
    assert files_under(installed.package) == files_under(ROOT / "maut_app") | resources


def test_the_installed_command_solves_its_example(installed):
    solution = json.loads(run(installed.maut, "solve", installed.example, "--json"))
    assert solution["maut"][0]["best"]["decision"]["interval"] == pytest.approx(16.29955, abs=1e-3)


def test_the_installed_command_writes_a_report(installed):
    run(installed.maut, "report", installed.example, "-o", "report.pdf")
    assert "16" in PdfReader("report.pdf").pages[0].extract_text()


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux can lack a display")
def test_without_a_display_the_installed_command_points_to_its_own_example(installed):
    done = subprocess.run([installed.maut], capture_output=True, text=True, timeout=60)
    assert (done.returncode, done.stdout) == (1, "")
    assert shlex.join(["maut", "solve", str(installed.example.resolve())]) in done.stderr


def test_every_dependency_is_pinned_to_a_version_that_it_allows():
    lines = (ROOT / "packaging/constraints.txt").read_text().splitlines()
    pins = {}
    for pin in (Requirement(line) for line in lines if line and not line.startswith("#")):
        (specifier,) = pin.specifier
        assert specifier.operator == "==", pin
        pins[canonicalize_name(pin.name)] = specifier.version

    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    wanted = [*project["dependencies"], *project["optional-dependencies"]["dev"]]
    systems = [{"extra": "", "sys_platform": system} for system in ("linux", "darwin", "win32")]
    for text in wanted:
        requirement = Requirement(text)
        if requirement.marker and not any(map(requirement.marker.evaluate, systems)):
            continue
        name = canonicalize_name(requirement.name)
        assert name in pins, f"{name} has no pin"
        assert pins[name] in requirement.specifier, f"the pin breaks {requirement}"
        for distribution in metadata.distributions(name=name):
            wanted += set(distribution.requires or ()) - set(wanted)

"""run.py, with a real venv and a real pip, on a tiny stand-in project that installs offline."""

import ast
import importlib.util
import json
import os
import shutil
import socket
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

RUN = Path(__file__).parents[1] / "run.py"

PYPROJECT = '[build-system]\nrequires = []\nbuild-backend = "backend"\nbackend-path = ["."]\n'
BACKEND = """
import os, zipfile

def build_editable(folder, config_settings=None, metadata_directory=None):
    with zipfile.ZipFile(f"{folder}/app-1-py3-none-any.whl", "w") as wheel:
        wheel.writestr("app.pth", os.getcwd())
        wheel.writestr("app-1.dist-info/RECORD", "")
        wheel.writestr("app-1.dist-info/WHEEL", "Wheel-Version: 1.0\\nRoot-Is-Purelib: true\\n")
        wheel.writestr(
            "app-1.dist-info/METADATA",
            "Metadata-Version: 2.1\\nName: app\\nVersion: 1\\nRequires-Dist: library\\n"
            "Provides-Extra: dev\\nRequires-Dist: pytest; extra == 'dev'\\n",
        )
    return "app-1-py3-none-any.whl"
"""
ECHO = """
import json, os, sys, library
print(json.dumps({"args": sys.argv[1:], "cwd": os.getcwd(), "file": __file__, "library": library.VERSION,
                  "command": os.environ.get("MAUT_COMMAND")}))
sys.exit(7 if "fail" in sys.argv else 0)
"""


def write_wheel(folder, name, version, code):
    info = f"{name}-{version}.dist-info"
    with zipfile.ZipFile(folder / f"{name}-{version}-py3-none-any.whl", "w") as wheel:
        wheel.writestr(f"{name}.py", code)
        wheel.writestr(f"{info}/RECORD", "")
        wheel.writestr(f"{info}/WHEEL", "Wheel-Version: 1.0\nRoot-Is-Purelib: true\n")
        wheel.writestr(f"{info}/METADATA", f"Metadata-Version: 2.1\nName: {name}\nVersion: {version}\n")


class Checkout:
    def __init__(self, folder):
        self.root = folder / "my checkout"
        files = {
            "run.py": RUN.read_text(),
            "pyproject.toml": PYPROJECT,
            "backend.py": BACKEND,
            "packaging/constraints.txt": "library==1\n",
            "maut_app/__init__.py": "",
            "maut_app/__main__.py": ECHO,
            "maut_app/cli/preflight.py": "import os; raise SystemExit(os.environ.get('OBSTACLE'))",
        }
        for name, text in files.items():
            (self.root / name).parent.mkdir(parents=True, exist_ok=True)
            (self.root / name).write_text(text)
        for version in (1, 2):
            write_wheel(folder, "library", version, f"VERSION = {version}")
        write_wheel(folder, "pytest", 1, ECHO)
        self.env = {name: value for name, value in os.environ.items() if not name.startswith("PIP_")}
        self.env |= {"PIP_CONFIG_FILE": os.devnull, "PIP_NO_INDEX": "1", "PIP_FIND_LINKS": folder.as_uri()}

    def start(self, *args, cwd=None, **env):
        return subprocess.Popen(
            [sys.executable, self.root / "run.py", *args],
            cwd=cwd or self.root,
            env=self.env | env,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            text=True,
        )

    def run(self, *args, **options):
        return finish(self.start(*args, **options))

    def run_after(self, code):
        """Runs run.py in a Python that `code` has altered."""
        script = f"import runpy, sys; {code}; runpy.run_path('run.py', run_name='__main__')"
        return subprocess.run([sys.executable, "-c", script], cwd=self.root, capture_output=True, text=True)


def finish(process):
    output = process.communicate(timeout=180)
    return subprocess.CompletedProcess(process.args, process.returncode, *output)


def echoed(done):
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


@pytest.fixture
def checkout(tmp_path):
    return Checkout(tmp_path)


def test_it_sets_up_once_then_stands_in_for_maut_and_pytest(checkout, tmp_path):
    (checkout.root / ".venv/lib").mkdir(parents=True)  # As an interrupted first start leaves it.
    starts = [finish(process) for process in [checkout.start("solve", "a b.json") for _ in range(2)]]
    assert sum("Setting up" in start.stderr for start in starts) == 1
    for start in map(echoed, starts):
        assert (start["args"], start["library"]) == (["solve", "a b.json"], 1)
        assert start["command"] in ("python run.py", "python3 run.py")
    assert not list(checkout.root.glob(".venv/**/pytest.py"))

    (tmp_path / "library.py").write_text("raise SystemExit('the working folder was imported')")
    elsewhere = checkout.run("fail", cwd=tmp_path)
    assert (elsewhere.returncode, elsewhere.stderr) == (7, "")
    assert Path(json.loads(elsewhere.stdout)["cwd"]) == tmp_path
    assert str(Path("my checkout", "run.py")) in json.loads(elsewhere.stdout)["command"]

    tests = echoed(checkout.run("test", cwd=tmp_path))
    assert (Path(tests["file"]).name, Path(tests["cwd"])) == ("pytest.py", checkout.root)
    assert "-n" in tests["args"]
    failing = checkout.run("test", "-k", "fail")
    assert (failing.returncode, failing.stderr) == (7, "")
    assert json.loads(failing.stdout)["args"] == ["-k", "fail"]
    blocked = checkout.run("test", OBSTACLE="no libEGL")
    assert (blocked.returncode, blocked.stdout, blocked.stderr) == (1, "", "no libEGL\n")
    ready = checkout.run("setup")
    assert (ready.returncode, ready.stdout, ready.stderr) == (0, "", "")


def test_it_recovers_from_no_network_new_pins_a_move_and_damage(checkout, tmp_path):
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        index = f"http://127.0.0.1:{deaf.getsockname()[1]}/"
        offline = checkout.run(
            PIP_NO_INDEX="0", PIP_FIND_LINKS="", PIP_INDEX_URL=index, PIP_RETRIES="1", no_proxy="127.0.0.1"
        )
    assert (offline.returncode, offline.stdout) == (1, "")
    assert "needs the network" in offline.stderr
    assert echoed(checkout.run())["library"] == 1

    (checkout.root / "packaging/constraints.txt").write_text("library==2\n")
    assert echoed(checkout.run())["library"] == 2

    checkout.root = checkout.root.rename(tmp_path / "moved")
    assert Path(echoed(checkout.run())["file"]).is_relative_to(checkout.root)

    next(checkout.root.glob(".venv/**/library.py")).unlink()
    assert echoed(checkout.run())["library"] == 2

    spec = importlib.util.spec_from_file_location("run", checkout.root / "run.py")
    run = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(run)
    assert run.is_ready(dev=False)
    (checkout.root / "pyproject.toml").write_text(PYPROJECT + "# edited")
    assert not run.is_ready(dev=False)
    (checkout.root / "pyproject.toml").write_text(PYPROJECT)
    shutil.rmtree(run.PYTHON.parent)
    assert not run.is_ready(dev=False)


def test_an_old_python_is_told_so(checkout):
    ast.parse(RUN.read_bytes().decode("ascii"), feature_version=(3, 6))
    done = checkout.run_after("sys.version_info = (3, 9, 0)")
    assert done.returncode == 1
    assert done.stderr.startswith("MAUT Workbench needs Python 3.11 or newer, and this is Python 3.9.")
    assert not (checkout.root / ".venv").exists()


@pytest.mark.parametrize("module", ["venv", "ensurepip"])
def test_a_python_that_cannot_make_a_venv_is_told_what_to_install(checkout, module):
    done = checkout.run_after(f"sys.modules[{module!r}] = None")
    assert done.returncode == 1
    assert f"apt-get install python3.{sys.version_info.minor}-venv" in done.stderr
    assert "Traceback" not in done.stderr


def test_a_venv_that_cannot_be_made_is_explained(checkout):
    (checkout.root / ".venv").write_text("a file is in the way")
    done = checkout.run()
    assert done.returncode == 1
    assert "Could not make" in done.stderr
    assert "Traceback" not in done.stderr

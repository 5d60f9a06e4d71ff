"""What is said, and offered, before Qt starts."""

import importlib.util
import io
import os
import re
import shlex
import shutil
import socket
import subprocess
import sys
import tempfile
from contextlib import contextmanager
from pathlib import Path

import pytest

from maut_app.cli import preflight

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux has these obstacles")

ROOT = Path(__file__).parents[2]
SETTINGS = "DISPLAY WAYLAND_DISPLAY WAYLAND_SOCKET XDG_SESSION_TYPE QT_QPA_PLATFORM MAUT_COMMAND XAUTHORITY"


@pytest.fixture(autouse=True)
def no_desktop(monkeypatch):
    for name in SETTINGS.split():
        monkeypatch.delenv(name, raising=False)


class Machine:
    """Has an X display and every library but the `absent` ones, and only the programs it is given."""

    def __init__(self, folder):
        self.folder = folder
        self.absent = set()

    def add_program(self, name, script=""):
        (self.folder / name).write_text(f"#!/bin/sh\n{script}\n")
        (self.folder / name).chmod(0o755)

    def load(self, library):
        return None if library in self.absent and not (self.folder / "installed").exists() else object()


@pytest.fixture
def machine(tmp_path, monkeypatch):
    machine = Machine(tmp_path)
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setattr(os, "geteuid", lambda: 1000)
    monkeypatch.setattr(sys, "stdin", io.StringIO("y\n"))
    monkeypatch.setattr(preflight, "_load", machine.load)
    monkeypatch.setattr(preflight, "_x_answers", lambda: True)
    return machine


@contextmanager
def terminal(typed):
    keyboard, device = os.openpty()
    os.write(keyboard, typed.encode())
    with (
        os.fdopen(device) as stdin,
        os.fdopen(os.dup(device), "w") as stderr,
        pytest.MonkeyPatch.context() as patch,
    ):
        patch.setattr(sys, "stdin", stdin)
        patch.setattr(sys, "stderr", stderr)
        yield
    os.close(keyboard)


def suggested(message):
    return [line.strip() for line in message.splitlines() if line.startswith("    ")]


def test_without_a_display_it_shows_the_commands_for_the_example(monkeypatch):
    monkeypatch.chdir(ROOT)
    message = preflight.window_obstacle()
    assert "no display" in message
    assert suggested(message) == [
        "maut solve resources/examples/ferreira-2008.json",
        "maut report resources/examples/ferreira-2008.json -o report.pdf",
    ]


def test_the_commands_suit_how_and_where_it_was_started(tmp_path, monkeypatch):
    example = tmp_path / "Ana's studies" / "ferreira-2008.json"
    monkeypatch.setattr("maut_app.core.resources.resource", lambda *parts: example)
    monkeypatch.setenv("MAUT_COMMAND", "python run.py")
    monkeypatch.chdir(ROOT)
    solve, _ = suggested(preflight.window_obstacle())
    assert shlex.split(solve) == ["python", "run.py", "solve", str(example)]


@pytest.mark.parametrize("platform", ["offscreen", "minimal", "vnc:size=800x600", "xcb;offscreen"])
def test_some_platforms_need_no_display(platform, monkeypatch):
    monkeypatch.setenv("QT_QPA_PLATFORM", platform)
    assert preflight.window_obstacle() is None


def test_a_chosen_platform_needs_its_own_display(monkeypatch):
    monkeypatch.setenv("QT_QPA_PLATFORM", "xcb")
    assert "QT_QPA_PLATFORM=xcb needs DISPLAY" in preflight.window_obstacle()


@pytest.mark.parametrize("system", ["darwin", "win32"])
def test_other_systems_have_no_obstacle(system, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(sys, "platform", system)
        obstacle = preflight.window_obstacle()
    assert obstacle is None


@pytest.mark.skipif(not shutil.which("Xvfb"), reason="needs Xvfb")
def test_a_live_x_server_is_told_from_a_dead_one(monkeypatch):
    monkeypatch.setattr(preflight, "missing_libraries", lambda plugin: [])
    # Far above the numbers that other tests' servers take, so that none takes this one when it is free.
    number = 20_000 + os.getpid() % 20_000
    monkeypatch.setenv("DISPLAY", f"unix/:{number}")
    with subprocess.Popen(["Xvfb", f":{number}", "-displayfd", "1"], stdout=subprocess.PIPE) as server:
        try:
            assert server.stdout.readline()
            assert preflight.window_obstacle() is None
        finally:
            server.terminate()
    assert f"cannot connect to DISPLAY=unix/:{number}" in preflight.window_obstacle()


def test_a_live_wayland_socket_is_told_from_a_stale_one(machine, monkeypatch):
    monkeypatch.setattr(preflight, "_x_answers", lambda: False)
    machine.absent = {"libxcb-cursor.so.0"}  # Wayland does without it.
    with tempfile.TemporaryDirectory() as folder:  # tmp_path can be too long for a socket.
        monkeypatch.setenv("XDG_RUNTIME_DIR", folder)
        monkeypatch.setenv("WAYLAND_DISPLAY", "wayland-7")
        with socket.socket(socket.AF_UNIX) as compositor:
            compositor.bind(f"{folder}/wayland-7")
            compositor.listen()
            assert preflight.window_obstacle() is None
        assert "cannot connect to WAYLAND_DISPLAY=wayland-7" in preflight.window_obstacle()


RPM = "'libEGL.so.1()(64bit)' 'libxcb-cursor.so.0()(64bit)'"


@pytest.mark.parametrize(
    ("manager", "command"),
    [
        ("apt-get", "sudo apt-get update && sudo apt-get install -y libegl1 libxcb-cursor0"),
        ("dnf", f"sudo dnf install -y {RPM}"),
        ("pacman", "sudo pacman -S --needed libglvnd xcb-util-cursor"),
        ("zypper", f"sudo zypper install -y {RPM}"),
    ],
)
def test_away_from_a_terminal_the_one_command_is_printed_and_not_run(machine, manager, command):
    machine.absent = {"libxcb-cursor.so.0", "libEGL.so.1"}
    machine.add_program(manager)
    machine.add_program("sudo", f": > '{machine.folder}/installed'")
    assert suggested(preflight.window_obstacle()) == [command]


def test_root_needs_no_sudo(machine, monkeypatch):
    monkeypatch.setattr(os, "geteuid", lambda: 0)
    machine.add_program("pacman")
    assert preflight.install_command(["libGL.so.1"]) == "pacman -S --needed libglvnd"


def test_with_an_unknown_package_manager_the_libraries_are_still_named(machine):
    machine.absent = {"libGL.so.1"}
    message = preflight.window_obstacle()
    assert "libGL.so.1" in message
    assert not suggested(message)


@pytest.mark.parametrize(("typed", "opens"), [("y\n", True), ("\n", True), ("n\n", False), ("\x04", False)])
def test_at_a_terminal_it_offers_to_install(machine, typed, opens):
    machine.absent = {"libxcb-cursor.so.0"}
    machine.add_program("sudo", '"$@"')
    machine.add_program("apt-get", f"[ \"$3\" != libxcb-cursor0 ] || : > '{machine.folder}/installed'")
    with terminal(typed):
        obstacle = preflight.window_obstacle()
    assert (obstacle is None) == opens


def test_a_failed_install_leaves_the_obstacle(machine):
    machine.absent = {"libxcb-cursor.so.0"}
    machine.add_program("apt-get")
    machine.add_program("sudo", "exit 1")
    with terminal("y\n"):
        obstacle = preflight.window_obstacle()
    assert "libxcb-cursor0" in obstacle


@pytest.mark.parametrize(("library", "status"), [("libxcb-cursor.so.0", 0), ("libEGL.so.1", 1)])
def test_the_tests_stop_only_if_qt_cannot_load_at_all(machine, capsys, library, status):
    machine.absent = {library}
    assert preflight.check_for_tests() == status
    assert library in capsys.readouterr().err


@pytest.mark.skipif(not shutil.which("readelf"), reason="needs readelf")
@pytest.mark.parametrize("plugin", ["offscreen", "xcb", "wayland"])
def test_the_tables_name_what_the_wheel_links_to(plugin):
    qt = Path(importlib.util.find_spec("PySide6").origin).parent / "Qt"
    files = [qt / "lib/libQt6Widgets.so.6", qt / f"plugins/platforms/libq{plugin}.so"]
    needed = set()
    for file in files:
        names = set(
            re.findall(r"\(NEEDED\).*\[(.+)\]", subprocess.check_output(["readelf", "-d", file], text=True))
        )
        files += [qt / "lib" / name for name in names - needed if (qt / "lib" / name).exists()]
        needed |= names
    always_there = re.compile(r"ld-linux|lib(c|m|dl|rt|pthread|gcc_s|stdc\+\+)\.so")
    system = {name for name in needed if not always_there.match(name) and not (qt / "lib" / name).exists()}
    assert set(preflight.required_libraries(plugin)) == system


def test_a_clear_way_imports_nothing_slow(monkeypatch):
    monkeypatch.setenv("QT_QPA_PLATFORM", "offscreen")
    code = "import sys, maut_app.cli.preflight as p; assert not p.window_obstacle(); print(*sys.modules)"
    modules = subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, text=True).split()
    assert not {"PySide6", "numpy", "pydantic", "subprocess"} & set(modules)

#!/usr/bin/env python3
"""Sets MAUT Workbench up in .venv on first use, then starts it.

    python run.py [ARGS]        the `maut` command; with no arguments, the window
    python run.py test [ARGS]   pytest, from the top of the checkout
    python run.py setup [--dev] only set up; --dev adds the test and lint tools

Standard library only, in ASCII and Python 3.6's syntax, so that an old Python reaches the version check.
"""

import hashlib
import importlib.util
import json
import os
import shlex
import shutil
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

VERSION = f"{sys.version_info[0]}.{sys.version_info[1]}"  # A SyntaxError here? Use Python 3.11 or newer.
if sys.version_info < (3, 11):  # noqa: UP036
    sys.exit(
        f"MAUT Workbench needs Python 3.11 or newer, and this is Python {VERSION}.\n"
        "Install a newer one and start run.py with it, for example: python3.12 run.py"
    )

from typing import NamedTuple, NoReturn  # noqa: E402  (early Python 3.6 lacks NoReturn)

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python")
STAMP = VENV / "maut-setup.json"
CONSTRAINTS = "packaging/constraints.txt"

# Lists site-packages without version numbers, so that upgrading pip by hand does not look like damage.
LIST_PACKAGES = (
    "import os, site, sys; assert sys.version_info >= (3, 11) and sys.prefix != sys.base_prefix; "
    "print(*{n.split('-')[0] for d in site.getsitepackages() if os.path.isdir(d) for n in os.listdir(d)})"
)
NETWORK_ERRORS = ("ConnectionError", "ConnectTimeout", "ReadTimeout", "ProxyError", "SSLError", "Retrying (")


class SetupError(Exception):
    """Set-up cannot go on. The message says why and what to do."""


class Stamp(NamedTuple):
    """What the last finished set-up left in .venv."""

    root: str
    recipe: str
    dev: bool
    packages: list[str]


def say(message: str) -> None:
    # Standard output belongs to the command, which may be printing JSON.
    print(message, file=sys.stderr, flush=True)


def recipe() -> str:
    """A digest of the files that decide what is installed."""
    content = b"".join((ROOT / name).read_bytes() for name in ("pyproject.toml", CONSTRAINTS))
    return hashlib.sha256(content).hexdigest()


def read_stamp() -> Stamp | None:
    try:
        return Stamp(**json.loads(STAMP.read_bytes()))
    except (OSError, ValueError, TypeError):
        return None


def ask_venv(*args: str) -> str | None:
    """What .venv's Python prints for these arguments, or None if it fails."""
    try:
        done = subprocess.run([PYTHON, "-I", *args], stdin=subprocess.DEVNULL, capture_output=True)
    except OSError:
        return None
    return None if done.returncode else done.stdout.decode(errors="replace")


def installed_packages() -> set[str] | None:
    listing = ask_venv("-c", LIST_PACKAGES)
    return None if listing is None else set(listing.split()) - {"__pycache__"}


def is_intact(stamp: Stamp) -> bool:
    """Whether .venv still runs, holds what was installed, and has not moved (it stores absolute paths)."""
    return stamp.root == str(ROOT) and set(stamp.packages) <= (installed_packages() or set())


def is_ready(dev: bool) -> bool:
    stamp = read_stamp()
    return stamp is not None and stamp.recipe == recipe() and (stamp.dev or not dev) and is_intact(stamp)


def try_lock(descriptor: int) -> bool:
    try:
        if sys.platform == "win32":
            import msvcrt

            os.lseek(descriptor, 1 << 30, os.SEEK_SET)  # Past the end, or the lock would block readers.
            msvcrt.locking(descriptor, msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError as error:
        # Any other error is a file system without locks, where going on beats waiting for ever.
        return not isinstance(error, BlockingIOError | PermissionError)
    return True


@contextmanager
def one_at_a_time() -> Iterator[None]:
    """Keeps a second start from installing over the first. The lock dies with its process."""
    with (ROOT / CONSTRAINTS).open("rb") as file:
        if not try_lock(file.fileno()):
            say("Waiting for another run.py to finish setting up...")
            while not try_lock(file.fileno()):
                time.sleep(0.5)
        yield


def make_venv() -> None:
    for module in ("venv", "ensurepip"):
        if importlib.util.find_spec(module) is None:
            raise SetupError(
                f"This Python lacks its {module} module, which set-up needs. On Debian or Ubuntu, run\n\n"
                f"    sudo apt-get install python{VERSION}-venv\n\n"
                "and start again. Elsewhere, install a complete Python."
            )
    command = [sys.executable, "-I", "-m", "venv", "--clear", str(VENV)]
    if subprocess.call(command, stdin=subprocess.DEVNULL, stdout=sys.stderr):
        raise SetupError(
            f"Could not make {VENV}; the reason is above.\n"
            "The folder must be writable, on a disk with about 1 GB free."
        )


def install(dev: bool) -> None:
    command = [str(PYTHON), "-I", "-u", "-m", "pip", "install", "--disable-pip-version-check", "--no-user"]
    # Without a wheel, say so at once rather than try to compile SciPy.
    command += ["--only-binary", ":all:", "-c", CONSTRAINTS, "-e", ".[dev]" if dev else "."]
    log = ""
    with subprocess.Popen(
        command,
        cwd=ROOT,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        errors="replace",
    ) as pip:
        for line in pip.stdout or ():
            say("  " + line.rstrip())
            log += line
    if pip.returncode:
        raise SetupError(explain_failure(log))


def explain_failure(pip_log: str) -> str:
    if "No space left" in pip_log or "not enough space" in pip_log:
        return "The disk is full. Set-up needs about 1 GB; free some and start again."
    if any(sign in pip_log for sign in NETWORK_ERRORS):
        return (
            "Could not download the libraries: set-up needs the network, though later starts do not.\n"
            "Check the connection (behind a proxy, set HTTPS_PROXY) and start again."
        )
    return (
        "Could not install the libraries; pip's reason is above. If the pinned versions are not built for\n"
        f"this system or for Python {VERSION}, let pip choose others, then use the `maut` command:\n\n"
        f"    {shell_line('pip', 'install', str(ROOT))}"
    )


def set_up(dev: bool) -> None:
    if is_ready(dev):
        return
    with one_at_a_time():
        if is_ready(dev):
            return
        say(f"Setting up MAUT Workbench in {VENV}. This takes a minute or two, once.")
        stamp = read_stamp()
        # With no stamp it is half-made or someone's own: either way, build on it if it works.
        usable = is_intact(stamp) if stamp else installed_packages() is not None
        if not usable or ask_venv("-m", "pip", "--version") is None:
            make_venv()
        elif stamp:
            dev = dev or stamp.dev  # Tools already there must follow the pins too.
        install(dev)
        stamp = Stamp(str(ROOT), recipe(), dev, sorted(installed_packages() or ()))
        STAMP.write_text(json.dumps(stamp._asdict()), encoding="utf-8")


def shell_line(*words: str) -> str:
    return subprocess.list2cmdline(words) if sys.platform == "win32" else shlex.join(words)


def own_command() -> str:
    """How to start this script again from the caller's folder, for the commands that messages suggest."""
    python = next((name for name in ("python", "python3") if shutil.which(name)), sys.executable)
    script = ROOT / "run.py"
    with suppress(ValueError, OSError):
        script = script.relative_to(Path.cwd())
    return shell_line(python, str(script))


def hand_over(module: str, args: list[str]) -> NoReturn:
    # -P: a file in the caller's folder must not stand in for a library of the same name.
    command = [str(PYTHON), "-P", "-m", module, *args]
    if sys.platform != "win32":
        os.execv(PYTHON, command)
    # Windows has no real exec. Ctrl+C reaches the child too, which decides what it means.
    child = subprocess.Popen(command)
    while True:
        with suppress(KeyboardInterrupt):
            sys.exit(child.wait())


def run_tests(args: list[str]) -> NoReturn:
    os.chdir(ROOT)
    if subprocess.call([PYTHON, "-P", "-m", "maut_app.cli.preflight"]):
        sys.exit(1)
    hand_over("pytest", args or ["-n", "auto", "--maxprocesses", "4"])


def main(args: list[str]) -> None:
    action, rest = (args[0], args[1:]) if args else ("", [])
    if action == "setup" and rest not in ([], ["--dev"]):
        say(f"usage: {own_command()} setup [--dev]")
        sys.exit(2)
    try:
        set_up(dev=action == "test" or args == ["setup", "--dev"])
    except SetupError as error:
        sys.exit(f"\n{error}")
    except OSError as error:
        sys.exit(f"\nCould not set up MAUT Workbench: {error}")
    except KeyboardInterrupt:
        say("\nSet-up was interrupted. The next start will finish it.")
        sys.exit(130)
    if action == "test":
        run_tests(rest)
    elif action != "setup":
        os.environ["MAUT_COMMAND"] = own_command()
        hand_over("maut_app", args)


if __name__ == "__main__":
    main(sys.argv[1:])

"""Tries the Linux archive as someone without Python would: check_bundle.py ARCHIVE FOLDER

Every command must print what the source prints, and the window must go by keys from the start page to a PDF.
Screenshots and reports stay in FOLDER. Needs Xvfb, xdotool and pdftotext; `build.py --check` runs it.
"""

import json
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from zipfile import ZipFile

from bundling.desktop import Desktop, awaited, desktop, processes_of
from bundling.identity import COMMAND, PRODUCT, ROOT, SLUG
from maut_app.cli.main import _COMMANDS
from maut_app.core.resources import resource
from maut_app.evidence.gears import simulation


class Machine:
    """A home folder with the bundle in it, and a search path with nothing but a stand-in for a PDF reader."""

    def __init__(self, archive: Path, home: Path, results: Path) -> None:
        self.results = results
        (programs := home / "Programas da manutenção (2)").mkdir()
        subprocess.run(["tar", "-xf", archive, "-C", programs], check=True)
        self.bundle = programs / SLUG
        self.program = self.bundle / COMMAND
        self.seen_by_reader = home / "reader-environment"
        (reader := home / "bin" / "xdg-open").parent.mkdir()
        reader.write_text('#!/bin/sh\nexport -p > "$HOME/reader-environment"\n', encoding="utf-8")
        reader.chmod(0o755)
        self.environment = {"HOME": str(home), "PATH": str(reader.parent)}

    def run(self, *arguments: object, from_source: bool = False) -> str:
        program = [sys.executable, "-m", "maut_app"] if from_source else [str(self.program)]
        command = [*program, *map(str, arguments)]
        done = subprocess.run(command, env=self.environment, cwd=self.results, capture_output=True)
        assert done.returncode == 0 and b"Traceback" not in done.stderr, (command, done.stderr.decode())
        return done.stdout.decode()


def text_of(report: Path) -> str:
    if report.suffix == ".pdf":
        return subprocess.run(["pdftotext", report, "-"], capture_output=True, check=True).stdout.decode()
    with ZipFile(report) as parts:
        return parts.read(
            "word/document.xml" if report.suffix == ".docx" else "xl/sharedStrings.xml"
        ).decode()


def feeder_to_search(folder: Path, method: str) -> Path:
    study = json.loads(resource("starters", "feeder_plan.json").read_bytes())
    del study["model"]["front"]
    study["model"] |= {"method": method, "horizon_months": 3}
    (path := folder / f"{method}.json").write_text(json.dumps(study), encoding="utf-8")
    return path


def try_commands(machine: Machine, scratch: Path) -> None:
    study, samples = resource("examples", "ferreira-2008.json"), resource("samples")
    _, records = simulation.write_example(scratch)
    tachometer = ("--tach-column", int(simulation.SETUP.tach_column or 0), "--pulses", simulation.PULSES)
    lines: list[tuple[object, ...]] = [
        ("--version",),
        ("solve", study, "--robustness"),
        ("solve", study, "--language", "pt_BR"),
        *(("solve", each, "--json") for each in sorted(study.parent.glob("*.json")) if each.stem != "index"),
        *(("report", study, "-o", f"report.{suffix}") for suffix in ("pdf", "docx", "xlsx")),
        ("merge", study, study, "-o", "merged.json"),
        ("plan", feeder_to_search(scratch, "failure_rate"), "--budget", 500, "--calendar", "calendar.xlsx"),
        ("plan", feeder_to_search(scratch, "age_restoration"), "--json"),
        ("fit", samples / "simulated-bearing-lives.csv", "--time", "Age (hours)", "--event", "Status"),
        ("delay", samples / "simulated-inspection-log.csv"),
        ("trend", samples / "simulated-pumps.csv", "--time", "Date", "--report", "trend.pdf"),
        ("gears", scratch / "references", records[0], *tachometer, "--report", "gears.docx"),
        ("fleet", samples / "simulated-register.csv", "--downtime-price", 900, "-o", "fleet.xlsx"),
        ("fleet", "fleet.xlsx", "--downtime-price", 500, "-o", "fleet.csv"),
    ]
    assert not (untried := set(_COMMANDS) - {line[0] for line in lines}), f"Add a line for {untried}."
    for line in lines:
        print(COMMAND, *(each.name if isinstance(each, Path) else each for each in line), flush=True)
        # The bundle goes last, so that the files which stay are its own.
        assert machine.run(*line, from_source=True) == machine.run(*line), "The outputs differ."
    for suffix in ("pdf", "docx", "xlsx"):
        assert "Every 16.3 hours" in text_of(machine.results / f"report.{suffix}")


def write_through_dialog(screen: Desktop, keys: str, title: str, path: Path) -> None:
    screen.press(keys)
    screen.turn_to(title)
    screen.type(str(path))
    screen.photograph(f"naming-{path.name}")
    screen.press("Return")
    awaited(path.name, path.exists)
    screen.turn_to(PRODUCT)


def interview(screen: Desktop, machine: Machine, study: Path) -> str:
    """Has no preference at any question. Gives the name of the choice that follows."""
    for _ in range(8):
        screen.press("Return")
        screen.photograph("interview")
        screen.press(*"n" * 20, "ctrl+s")
        if ranked := json.loads(machine.run("solve", study, "--json"))["maut"]:
            return str(ranked[0]["best"]["name"])
    raise AssertionError("The interview did not end.")


def files_in_use(machine: Machine) -> set[Path]:
    maps = (
        line for each in processes_of(machine.program) for line in (each / "maps").read_bytes().splitlines()
    )
    return {Path("/" + line.partition(b" /")[2].decode()) for line in maps if b" /" in line}


def try_window(machine: Machine, screen: Desktop, window: subprocess.Popen[bytes]) -> None:
    study, report = machine.results / "study.json", machine.results / "window.pdf"
    screen.turn_to(f"^{PRODUCT}$")
    screen.photograph("start")
    screen.press("Return")
    screen.turn_to(f". {PRODUCT}$")
    screen.photograph("problem")
    write_through_dialog(screen, "ctrl+s", "^Save", study)
    screen.press("ctrl+Next")
    screen.photograph("trade-off")
    screen.press("Return")
    choice = interview(screen, machine, study)
    screen.press(*["ctrl+Next"] * 7)
    write_through_dialog(screen, "ctrl+e", "^Export", report)
    screen.photograph("report")
    assert choice.lower() in text_of(report).lower()

    screen.press("Tab", "space")  # From "Export PDF…" to "Open it".
    awaited("the PDF reader", machine.seen_by_reader.exists)
    inherited = machine.seen_by_reader.read_text(encoding="utf-8")
    assert "_internal" not in inherited and "_PYI" not in inherited, inherited
    strays = [each for each in files_in_use(machine) if "python" in str(each) or each.is_relative_to(ROOT)]
    assert all(each.is_relative_to(machine.bundle) for each in strays), strays

    screen.press("ctrl+s", "alt+v", "Up", "Return")  # The last language.
    assert window.wait(60) == 0
    screen.turn_to(f". {PRODUCT}$")
    assert "qtbase_pt_BR.qm" in {each.name for each in files_in_use(machine)}
    write_through_dialog(screen, "ctrl+e", "^Export", translated := report.with_stem("janela"))
    screen.photograph("portuguese")
    assert "Página 1 de" in text_of(translated)
    screen.press("ctrl+q")
    awaited("the window to close", lambda: not processes_of(machine.program))


def try_tools(screen: Desktop) -> None:
    for number, tool in enumerate(json.loads(resource("tools.json").read_bytes())):
        screen.turn_to(f"^{PRODUCT}$")
        screen.press("alt+t", *["Down"] * number, "Return")
        screen.turn_to(f"^{tool['title']}")
        screen.photograph("tool")


def try_menu_entry(machine: Machine, home: Path) -> None:
    install, environment = machine.bundle / "install.sh", {"HOME": str(home), "PATH": "/usr/bin:/bin"}
    entry, link = home / ".local/share/applications" / f"{SLUG}.desktop", home / ".local/bin" / COMMAND
    subprocess.run([install], env=environment, check=True)
    assert f'Exec="{machine.program}" %f' in entry.read_text(encoding="utf-8")
    assert PRODUCT.encode() in subprocess.check_output([link, "--version"], env=machine.environment)
    subprocess.run([install, "--remove"], env=environment, check=True)
    assert not (entry.exists() or link.is_symlink())


def check(archive: Path, results: Path) -> None:
    mark = results / "made-by-check_bundle"
    if mark.exists():
        shutil.rmtree(results)
    results.mkdir(parents=True)
    mark.touch()
    with tempfile.TemporaryDirectory() as folder:
        home = Path(folder).resolve()
        machine = Machine(archive, home, results)
        try_menu_entry(machine, home)
        with desktop(machine.program, results) as screen:
            environment = machine.environment | {"DISPLAY": screen.display}
            try_window(machine, screen, subprocess.Popen([machine.program], env=environment, cwd=home))
            window = subprocess.Popen([machine.program, "--language", "en"], env=environment, cwd=home)
            try_tools(screen)
        window.wait()
        assert not (faults := list(home.rglob("errors.log"))), faults[0].read_text(encoding="utf-8")
        try_commands(machine, home)
    print(f"The bundle works. Look at the screenshots and reports in {results}")


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    check(*(Path(each).resolve() for each in sys.argv[1:]))

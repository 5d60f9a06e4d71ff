import json
import os
import subprocess
import sys

import pytest
from pypdf import PdfReader

from maut_app.cli.main import main
from maut_app.cli.parser import number_in
from maut_app.core.numbers import use_locale
from maut_app.core.resources import resource


@pytest.fixture
def study(tmp_path):
    data = json.loads(resource("examples", "ferreira-2008.json").read_text("utf-8"))
    data["decision_makers"][2:] = [{"name": "Planner"}]
    path = tmp_path / "study.json"
    path.write_text(json.dumps(data), "utf-8")
    return path


@pytest.fixture
def maut(capsys):
    def run(*arguments):
        status = main([str(each) for each in arguments])
        return status, *capsys.readouterr()

    return run


def test_json_stands_alone_on_standard_output(maut, study):
    status, out, err = maut("solve", study, "--json")
    assert status == 0
    assert json.loads(out)["maut"][0]["best"]["decision"]["interval"] == pytest.approx(16.29955, abs=1e-4)
    assert "Warning: Planner has given no preferences yet." in err


def test_solve_speaks_in_human_units(maut, study):
    status, out, _ = maut("solve", study)
    assert status == 0
    assert "Profile 1: every 16.3 hours" in out
    assert "hours a year" in out


@pytest.mark.parametrize("command", ["solve", "report"])
@pytest.mark.parametrize(
    ("old", "new", "place", "cure"),
    [
        ('"rate": 0.1', '"rate": -0.1', "model.defects[0].rate", "more than zero"),
        ('"inspection_cost"', '"inspection_cots"', "model.inspection_cots", '"inspection_cost"?'),
        ('"format": 1', '"format": 9', "format", "Update"),
        ("0.35", "0,35", "line 1", "write 0.35"),
    ],
)
def test_a_bad_study_names_the_file_the_place_and_the_cure(maut, study, command, old, new, place, cure):
    study.write_text(study.read_text("utf-8").replace(old, new), "utf-8")
    output = study.with_suffix(".pdf")
    status, out, err = maut(command, study, *(["-o", output] if command == "report" else ["--json"]))
    assert (status, out) == (2, "")
    assert f"{study}: {place}" in err
    assert cure in err
    assert not output.exists()


@pytest.mark.parametrize(
    ("output", "more", "cure"),
    [
        ("report.odt", [], ".pdf"),
        ("missing/report.pdf", [], "folder does not exist"),
        ("report.pdf", ["--decision-maker", "Planer"], 'Did you mean "Planner"?'),
    ],
)
def test_a_report_that_cannot_be_written_says_why(maut, study, output, more, cure):
    status, out, err = maut("report", study, "-o", study.parent / output, *more)
    assert (status, out) == (2, "")
    assert cure in err
    assert list(study.parent.iterdir()) == [study]


@pytest.mark.parametrize("name", ["study.json", "study.pdf"])
def test_a_report_never_replaces_the_study(maut, study, name):
    path = study.rename(study.with_name(name))
    before = path.read_bytes()
    status, _, err = maut("report", path, "-o", path)
    assert status == 2
    assert str(path) in err
    assert path.read_bytes() == before


def test_a_report_replaces_an_older_report(maut, study):
    output = study.with_suffix(".pdf")
    output.write_bytes(b"%PDF-1.7 old")
    assert maut("report", study, "-o", output, "--decision-maker", "Profile 2")[0] == 0
    assert "Every 23.8 hours" in PdfReader(output).pages[0].extract_text()


def test_a_misspelt_command_gets_the_nearest(maut):
    status, _, err = maut("sovle")
    assert status == 2
    assert 'Did you mean "solve"?' in err


def in_a_new_process(*arguments):
    environment = {name: value for name, value in os.environ.items() if "DISPLAY" not in name}
    command = [sys.executable, "-X", "importtime", "-m", "maut_app", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, env=environment, check=False)


def test_a_missing_file_ends_the_process_with_2_and_no_traceback(tmp_path):
    result = in_a_new_process("solve", tmp_path / "absent.json")
    assert (result.returncode, result.stdout) == (2, "")
    assert "absent.json: There is no such file" in result.stderr
    assert "Traceback" not in result.stderr


def test_commands_load_no_qt_and_solve_loads_no_charts(study):
    solve = in_a_new_process("solve", study)
    report = in_a_new_process("report", study, "-o", study.with_suffix(".pdf"))
    assert solve.returncode == report.returncode == 0
    assert "matplotlib" in report.stderr
    assert "matplotlib" not in solve.stderr
    assert "PySide6" not in solve.stderr + report.stderr


@pytest.mark.parametrize(("text", "number"), [("25.518", 25.518), ("25,518", 25.518), ("1e-3", 0.001)])
def test_an_options_point_is_decimal_in_any_locale(text, number):
    use_locale("pt_BR")
    assert number_in(text) == number

import json

import pytest

from maut_app.cli.main import main
from maut_app.core.resources import resource

PUMPS = resource("samples", "simulated-pumps.csv")
WORN = (PUMPS, "--time", "date", "--where", "asset=p-102", "--where", "work type=corrective")


@pytest.fixture
def trend(capsys):
    def run(*arguments):
        return main(["trend", *map(str, arguments)]), *capsys.readouterr()

    return run


def test_the_handbook_example(trend, tmp_path):
    """NIST/SEMATECH e-Handbook of Statistical Methods, 8.4.5.2."""
    path = tmp_path / "log.csv"
    path.write_text("hours\n5\n40\n43\n175\n389\n712\n747\n795\n1299\n1478\n")
    result = json.loads(trend(path, "--time", "hours", "--end", 1500, "--json")[1])
    assert result["power_law"]["unbiased_shape"] == pytest.approx(0.483506, rel=1e-5)
    assert (result["verdict"], result["change_point"], result["onset"]) == ("no_trend", None, None)
    assert json.loads(trend(path, "--time", "hours", "--checks", "--json")[1])["onset"]["time"] > 0
    assert "Are they cumulative times?" in trend(path, "--time", "hours", "--gaps")[2]


def test_the_simulated_step_is_found(trend):
    """The rate went from 6 to 26 a year on 4 July 2022."""
    result = json.loads(trend(*WORN, "--json")[1])
    assert result["verdict"] == "worsening"
    assert "2022-04" < result["change_point"]["date"] < "2022-10"
    assert result["rate"]["low"] < 26 / 365 < result["rate"]["high"]
    assert "Failures are becoming more frequent" in trend(*WORN)[1]


def test_ambiguous_dates_name_the_option(trend, tmp_path):
    path = tmp_path / "log.csv"
    path.write_text("when\n01/02/2024\n01/03/2024\n")
    status, _, message = trend(path, "--time", "when")
    assert status == 2
    assert "row 2" in message
    assert "--dates day-first" in message
    result = json.loads(trend(path, "--time", "when", "--dates", "day-first", "--json")[1])
    assert (result["verdict"], result["rate"]["value"]) == ("too_few", pytest.approx(1 / 29))


def test_a_filter_takes_untidy_names_and_lists_the_rows_that_it_removes(trend, tmp_path):
    path = tmp_path / "log.csv"
    path.write_text(
        "Pump log\nhours,asset,type\n5,A,Corrective.\n6,B,Corrective\n\n7,A,Preventive\n9,a,corrective\n"
    )
    arguments = (path, "--time", "hours", "--where", "asset=A", "--where", "type=Corrective")
    result = json.loads(trend(*arguments, "--json")[1])
    assert (result["rows"], result["failures"]) == (4, 2)
    assert [tuple(each.values()) for each in result["left_out"] + result["skipped"]] == [
        (4, "asset is B"),
        (6, "type is Preventive"),
        (1, "Above the headings"),
        (5, "Empty"),
    ]
    assert "4 rows: 2 failures counted, 2 left out." in trend(*arguments)[1]


def test_planned_work_that_is_counted_gets_a_warning(trend):
    assert "looks like planned work" in trend(PUMPS, "--time", "date", "--event", "work type")[2]


@pytest.mark.parametrize(("suffix", "start"), [("pdf", b"%PDF"), ("docx", b"PK"), ("xlsx", b"PK")])
def test_reports_leave_the_json_alone(trend, tmp_path, suffix, start):
    path = tmp_path / f"report.{suffix}"
    assert json.loads(trend(*WORN, "--json", "--report", path)[1])["verdict"] == "worsening"
    assert path.read_bytes().startswith(start)

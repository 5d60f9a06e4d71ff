import json
from pathlib import Path

import numpy as np
import pytest

from maut_app.cli.main import main
from maut_app.core.resources import resource
from maut_app.evidence.inspections import fit_inspections
from tests.support.lives import UNCLEAR_DATES, frozen, simulate_log, with_dates

SHARED = Path(__file__).parents[3] / "shared"


@pytest.fixture
def run(capsys):
    def command(*arguments):
        status = main(list(map(str, arguments)))
        return status, *capsys.readouterr()

    return command


def shared(name):
    if not (SHARED / name).exists():
        pytest.skip("The published data are not beside this checkout.")
    return SHARED / name


@pytest.mark.parametrize(
    ("file", "options", "shape", "scale"),
    [
        ("power_transformer", "--time time --event event --entry entry", 3.46597, 81.4432),
        ("bearing_cage", "--time HOURS --event event --count count", 2.035319, 11792.178),
    ],
)
def test_published_lifetimes(run, file, options, shape, scale):
    status, out, _ = run("fit", shared(f"field/life/{file}.csv"), *options.split(), "--json")
    fits = json.loads(out)["fits"]
    assert (status, fits[0]["distribution"]) == (0, "weibull")
    assert (fits[0]["shape"], fits[0]["scale"]) == pytest.approx((shape, scale), rel=1e-6)
    assert [fit["aicc"] for fit in fits] == sorted(fit["aicc"] for fit in fits)


def test_the_simulated_log_of_ferreiras_example(run):
    found = json.loads(run("delay", shared("cases/ferreira-2008/simulated-inspection-log.csv"), "--json")[1])
    figures = (found["rate"], found["delay_time"]["mean"], found["detection_probability"])
    assert figures == pytest.approx((0.097642, 20.027, 0.82028), rel=2e-5)


def test_a_log_of_dates_is_fitted_as_its_days_are(run, tmp_path):
    log = simulate_log(np.random.default_rng(5), frozen("exponential", 20), 30, rounded_to=1)
    (path := tmp_path / "log.csv").write_text(with_dates(log), "cp1252")
    status, out, err = run("delay", path, "--json")
    found, expected = json.loads(out), fit_inspections(log)
    assert (status, found["unit"]) == (0, "day")
    assert found["rate"] == pytest.approx(expected.rate.value)
    assert found["delay_time"]["mean"] == pytest.approx(expected.distribution.mean)
    assert '"Data" was used for --time' in err
    assert "day first" in err


def test_unclear_dates_are_asked_about(run, tmp_path):
    (path := tmp_path / "log.csv").write_text(UNCLEAR_DATES)
    status, _, err = run("delay", path)
    assert status == 2
    assert "(A3)" in err
    assert "--dates day-first" in err
    assert "usual interval was 30.5" in run("delay", path, "--dates", "day-first")[1]


def test_the_sample_log_needs_no_options(run):
    assert "days on average" in run("delay", resource("samples", "simulated-inspection-log.csv"))[1]


def test_fit_filters_and_tells_of_a_column_that_it_did_not_use(run, tmp_path):
    (path := tmp_path / "lives.csv").write_text("Site;Days;Status\nA;12,5;F\nA;40;F\nA;95;S\nB;3;F\n")
    status, out, err = run("fit", path, "--time", "days", "--where", "site=a")
    assert status == 0
    assert "do not show wear-out" in out
    assert "lives.csv (site=a): 3 parts" in out
    assert '"Status" was not used' in err


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("fit --time time --event event", "table.csv: There are no failures"),
        ("fit --time tme", 'Did you mean "time"?'),
        ("fit --time time --event time", "same column"),
        ("delay", 'no column "defects"'),
        ("delay --distribution weibul", 'Did you mean "weibull"?'),
        ("delay --detection 80", "0.8"),
    ],
)
def test_bad_input(run, tmp_path, arguments, message):
    (path := tmp_path / "table.csv").write_text("time,event\n5,0\n9,0\n")
    command, *options = arguments.split()
    status, out, err = run(command, path, *options)
    assert (status, out) == (2, "")
    assert message in err

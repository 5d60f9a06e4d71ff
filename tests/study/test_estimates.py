from dataclasses import replace

import pytest

import maut_app
from maut_app.core.errors import StudyError
from maut_app.core.resources import resource
from maut_app.evidence.families import WEIBULL, EstimatedDistribution
from maut_app.evidence.life_tables import LIFE_ROLES, read_lives
from maut_app.evidence.lifetimes import fit_lifetimes
from maut_app.evidence.likelihood import Estimate
from maut_app.evidence.reading import read_table
from maut_app.evidence.roles import guess_columns
from maut_app.narrative.sources import SOURCES_TITLE, sources_table
from maut_app.report.building import build_report
from maut_app.study.estimates import Offer, estimated_inputs, targets, with_estimates

DELAY = EstimatedDistribution(WEIBULL, {"shape": Estimate(2, 1.5), "scale": Estimate(3, 2, 5)}, Estimate(1))


def offer(unit="week", rate=0.5):
    values = {"Defect.rate": Estimate(rate, 0.25, 1), "Defect.delay_time": DELAY}
    return Offer(values=values, unit=unit, data="log.csv.", method="By eye.")


def taken(study, offered, position=1, **options):
    return with_estimates(study, targets(study.model, offered.values)[position], offered, **options)


@pytest.fixture
def pumps():
    study = maut_app.load(resource("examples", "cooling-pumps.json"))
    return study.edit(units={"time": "day", "operating_hours_per_year": 4380})


def test_bounds_become_low_and_high_in_the_studys_units(pumps):
    first, second = taken(pumps, offer()).model.defects
    assert first is pumps.model.defects[0]
    assert second.rate.points == pytest.approx((0.25 / 7, 0.5 / 7, 1 / 7))
    assert second.delay_time.plain() == {
        "distribution": "weibull",
        "shape": 2,
        "scale": {"triangular": [14, 21, 35]},
    }


def test_calendar_time_becomes_operating_time(pumps):
    defect = taken(pumps, offer(), calendar=True).model.defects[1]
    assert (float(defect.rate), float(defect.delay_time.scale)) == pytest.approx((1 / 7, 10.5))


def test_no_unit_is_assumed(pumps):
    with pytest.raises(StudyError, match="which unit"):
        taken(pumps, offer(None))


def test_the_source_is_saved_follows_its_input_and_lapses_with_it(pumps, tmp_path):
    maut_app.save(taken(taken(pumps, offer(rate=0.3)), offer()), tmp_path / "study.json")
    study = maut_app.load(tmp_path / "study.json")
    assert len(study.sources) == 2
    assert "without a range" in sources_table(study).row(1)[3].text
    moved = study.edit(model=study.model.edit(defects=[study.model.defects[1].edit(rate=1)]))
    assert [(target.place, spec.name) for target, spec, _ in estimated_inputs(moved)] == [
        (("defects", 0), "delay_time")
    ]


def test_the_example_is_the_fit_of_its_record_and_its_report_says_so():
    study = maut_app.load(resource("examples", "fan-bearings.json"))
    records = read_table(resource("samples", "simulated-bearing-lives.csv"))
    fit = fit_lifetimes(read_lives(records, guess_columns(records, LIFE_ROLES))[0]).chosen()
    for name, found in fit.estimated.parameters.items():
        points = getattr(study.model.lifetime, name).points
        assert points == pytest.approx((found.low, found.value, found.high), rel=5e-4)
    solution = maut_app.solve(study)
    assert solution.to_dict()["maut"][0]["best"]["decision"]["interval"] < study.model.intervals.current
    blocks = [block for section in build_report(solution).sections for block in section.blocks]
    (listing,) = (block for block in blocks if getattr(block, "title", "") == SOURCES_TITLE)
    assert listing.table.row(0)[1].text.startswith("simulated-bearing-lives.csv: 85 parts")


def test_an_assumed_value_has_no_source_to_lend_to_its_equals(pumps):
    assumed = {"Defect.detection_probability": Estimate(*[pumps.model.defects[0].detection_probability] * 3)}
    study = taken(pumps, replace(offer(), values={**offer().values, **assumed}))
    assert {(target.place[1], spec.name) for target, spec, _ in estimated_inputs(study)} == {
        (1, "rate"),
        (1, "delay_time"),
    }


def test_a_model_that_needs_wear_says_what_it_cannot_take():
    study = maut_app.load(resource("examples", "carvalho-2012.json"))

    def take(shape):
        life = replace(DELAY, parameters={**DELAY.parameters, "shape": Estimate(shape, 0.5, 3)})
        return taken(study, replace(offer(), values={"FailureMode.time_to_failure": life}), 0)

    assert "one number only" in take(2).sources[0].cautions[0]
    with pytest.raises(StudyError, match="Choose another pattern"):
        take(0.9)

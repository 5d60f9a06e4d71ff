"""Finding, sampling and broadcasting the inputs."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from maut_app.core.inputs import inputs_of, uncertain_inputs, with_inputs, with_rough_ranges, without_ranges
from maut_app.core.quantities import Uncertain
from maut_app.narrative.inputs import input_tables
from maut_app.ranking.robustness.trial import Trial, draw, quantile, schedulable
from maut_app.study.solving import space_of
from tests.support import studies as s


@settings(max_examples=60, derandomize=True, deadline=None)
@given(st.lists(st.integers(-50, 50), min_size=3, max_size=4).filter(lambda points: len(set(points)) > 1))
def test_quantiles_are_those_of_the_trapezoid(points):
    a, b, *_, d = points = sorted(points)
    shares = np.linspace(0, 1, 41)
    expected = stats.trapezoid((b - a) / (d - a), (points[-2] - a) / (d - a), a, d - a).ppf(shares)
    assert quantile(Uncertain(tuple(points)), shares) == pytest.approx(expected, abs=1e-6)


@pytest.mark.parametrize("delay", [s.exponential(20), s.weibull(2, 20), s.gamma(3, 7), s.lognormal(15, 0.8)])
@pytest.mark.parametrize(
    "more", [{"detection_probability": 0.9}, {"rate_growth": 0.002, "repair_downtime": 0.1}]
)
def test_arrays_of_inputs_give_what_one_model_at_a_time_does(delay, more):
    study = s.study(s.model(s.defect(delay_time=delay, **more), s.defect(rate=0.01)))
    model, space = with_rough_ranges(study.model), space_of(study)
    trial, inputs = Trial(model, study.units, space, schedulable(space)), uncertain_inputs(model)
    together, draws = trial.sampled(inputs, 6), draw(inputs, 6)
    for row in range(6):
        alone = with_inputs(model, {place: each[row] for place, each in draws.items()})
        expected = alone.consequences(trial.pool.decisions["interval"])
        for name, table in together.items():
            assert table[row] == pytest.approx(expected[name], rel=1e-12)


def test_rough_ranges_keep_the_likely_values_and_the_limits():
    own = {"triangular": [90, 100, 300]}
    model = s.study(s.model(s.defect(detection_probability=0.9, failure_cost=own))).model
    ranged = {each.key: each.ends for each in uncertain_inputs(with_rough_ranges(model))}
    assert ranged["inspection_cost"] == (16, 24)
    assert ranged["defects/Defects/detection_probability"] == (0.72, 1)
    assert ranged["defects/Defects/failure_cost"] == (90, 300)
    assert "defects/Defects/repair_downtime" not in ranged
    assert without_ranges(with_rough_ranges(model)).plain() == without_ranges(model).plain()


def test_an_input_keeps_its_key_when_another_item_is_removed():
    seal, twin = s.defect(name="Seal"), s.defect(name="Twin")
    keys = [each.key for each in inputs_of(s.study(s.model(twin, twin, seal)).model)]
    assert len(set(keys)) == len(keys)
    assert {each.key for each in inputs_of(s.study(s.model(seal)).model)} <= set(keys)


def test_a_range_is_reported_in_one_unit_even_on_an_option_that_is_likely_off():
    stop, repair = {"triangular": [2.4, 3, 3.6]}, {"triangular": [0, 0, 2]}
    study = s.study(s.model(s.defect(repair_downtime=repair), inspection_downtime=stop))
    texts = [
        cell.text
        for _, table in input_tables(study.model, study.units)
        for row in table.rows()
        for cell in row
    ]
    assert "3 hours (at least 2.4 hours, at most 3.6 hours)" in texts
    assert "0 hours (at least 0 hours, at most 2 hours)" in texts

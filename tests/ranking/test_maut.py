import numpy as np
import pytest

from maut_app import solve
from maut_app.core.arrays import runs
from tests.support.studies import curved, limits, model, person, study, through, two_zone_model

PRONE = curved(-4.605170186)


def ranked(data, **preferences):
    solution = solve(study(data, person(**preferences)))
    return solution.space, solution.people[0].utility, solution.people[0].ranking


@pytest.mark.parametrize("data", [model(), two_zone_model()], ids=["one zone", "two zones"])
@pytest.mark.parametrize("coefficient", [-30, -4.6, 0, 3])
@pytest.mark.parametrize("constants", [(0.5, 0.5), (0.2, 0.45), (0.9, 0.6), (1, 0)])
def test_the_best_and_its_band_match_brute_force(data, coefficient, constants):
    curve = curved(coefficient)
    space, utility, ranking = ranked(data, cost=curve, downtime=curve, constants=constants)
    grid = np.geomspace(space.axis.zones[0][0], space.axis.zones[-1][1], 20_000)
    heights = utility(space.axis.evaluate(grid).levels)
    assert ranking.best.utility >= np.nanmax(heights) - 1e-7
    band = [grid[list(run)] for run in runs(heights >= ranking.best.utility - 0.01)]
    assert np.array(ranking.near_best) == pytest.approx(np.array(band), rel=3e-4)


@pytest.mark.parametrize(("cost_constant", "rivals"), [(0.509, 1), (0.512, 0)])
def test_a_rival_is_another_peak_within_two_hundredths(cost_constant, rivals):
    *_, ranking = ranked(model(), cost=PRONE, downtime=PRONE, constants=(cost_constant, 1 - cost_constant))
    assert len(ranking.rivals) == rivals


def test_discrete_rivals_are_other_hills_and_not_neighbours():
    *_, ranking = ranked(model(intervals=limits(1, 40, step=0.5)), cost=PRONE, downtime=PRONE)
    peaks = [ranking.best, *ranking.rivals]
    assert sorted(peak.alternative.decision["interval"] for peak in peaks) == [11.5, 24]
    assert len(ranking.near_best) == 2
    assert ranking.scheduled is ranking.best


def test_the_shortlist_is_ranked_beside_the_continuous_best():
    space, _, ranking = ranked(model())
    assert ranking.scheduled.alternative.name == "every 16 hours"
    assert 0 < ranking.best.utility - ranking.scheduled.utility < 0.001
    assert (np.diff(ranking.utilities[ranking.order]) <= 0).all()
    assert sorted(space.axis.of(space.candidates)[ranking.near_best_rows]) == [16, 17]


@pytest.mark.parametrize("share", [0.1, 0.3, 0.5, 0.7, 0.9])
@pytest.mark.parametrize("name", ["cost", "downtime"])
def test_a_level_curve_never_recommends_a_dominated_interval(name, share):
    enough = solve(study(two_zone_model())).space.ranges[name].level(share)
    constants = (1, 0) if name == "cost" else (0, 1)
    space, _, ranking = ranked(two_zone_model(), constants=constants, **{name: through((enough, 1))})
    assert ranking.best.utility == pytest.approx(1)
    for peak in (ranking.best, *ranking.rivals):
        assert any(low <= space.axis.at(peak.alternative) <= high for low, high in space.axis.zones)

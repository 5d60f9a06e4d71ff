import math

import pytest

import maut_app
from maut_app.core.resources import resource
from maut_app.interview.pacing import questions_left
from maut_app.narrative.preferences import curves_of, independence_of
from maut_app.narrative.recommendation import ranking_table, recommend
from maut_app.narrative.tradeoff import conflict_in_words
from tests.support.people import Person, Respondent, curve


@pytest.fixture
def study():
    return maut_app.load(resource("examples", "ferreira-2008.json"))


def with_intervals(study, **intervals):
    return study.edit(model=study.model.edit(intervals=intervals))


def advice_for(study, name):
    solution = maut_app.solve(study)
    return recommend(solution, solution.person(name))


def yearly(interval):
    """Equations 4.1 and 4.2 of Ferreira (2008), written out."""
    failing = 1 - 20 * (1 - math.exp(-interval / 20)) / interval
    cost = 20 + 0.1 * interval * (100 * failing + 20 * (1 - failing))
    return [8760 * each / (interval + 0.35) for each in (cost, 0.35 + 0.1 * interval * 0.5 * failing)]


def test_the_saving_against_today_gives_gains_and_losses(study):
    cost, downtime = advice_for(with_intervals(study, min=1, max=200, current=24), "Profile 1").figures
    (cost_then, hours_then), (cost_now, hours_now) = yearly(24), yearly(16.29955)
    assert f"{round(cost_then, -1) - round(cost_now, -1):,.0f} (7.4%) less than today" in cost.against_today
    assert (
        f"{round(hours_now, 1) - round(hours_then, 1):.1f} hours (4.4%) more than today"
        in downtime.against_today
    )
    assert (cost.trend, downtime.trend) == ("better", "worse")


@pytest.mark.parametrize(("name", "verdict"), [("Profile 1", "nearly agree"), ("Profile 2", "differ")])
def test_the_rankers_are_compared_in_words(study, name, verdict):
    assert advice_for(study, name).agreement.startswith(f"MAUT and PROMETHEE {verdict}")


def test_the_sure_amount_that_equals_an_even_gamble_is_the_exponentials(study):
    solution = maut_app.solve(study)
    (curve,) = curves_of(solution.person("Multilinear"), solution.space)["cost"]
    position = -math.log((1 + math.exp(-2)) / 2) / 2
    amount = 8760 * (6.087218 + position * (5.487978 - 6.087218))
    assert curve.in_words.endswith(f"{round(amount, -1):,.0f}.")


def test_a_dominated_candidate_is_listed_with_what_beats_it(study):
    solution = maut_app.solve(with_intervals(study, values=[12, 16, 24, 48], current=48))
    last = [cell.text for cell in ranking_table(solution, solution.people[0]).rows()[-1]]
    assert last[3] == "–"
    assert last[-1].startswith("Today. Beaten outright by every")


def test_the_estimate_of_the_interviews_length_is_close_throughout(study):
    interview, estimates = maut_app.Interview(study, "Maintenance manager"), []
    respondent = Respondent(
        Person("additive", lambda x, y: 0.42 * curve(x, 1) + 0.58 * curve(y, -0.5)), study
    )
    while question := interview.question:
        estimates.append(len(estimates) + questions_left(interview.assessment))
        interview.answer(respondent.choose(question))
    assert estimates[-1] == len(estimates)
    assert max(abs(each - len(estimates)) for each in estimates) <= 10


def test_a_lone_survivor_of_the_limits_is_not_called_the_best_of_all():
    study = maut_app.load(resource("examples", "ageing-compressor.json"))
    solution = maut_app.solve(study.edit(limits={"Cost": {"at_most": 21000}}))
    assert "within the hard limits" in solution.warnings[0]
    assert recommend(solution, None).basis.startswith("Of those within the hard limits")


def test_a_tie_in_promethee_is_not_called_agreement(study):
    usual = {"weight": 1, "function": "usual"}
    tied = with_intervals(study, values=[12, 16]).edit(
        promethee={"criteria": {"cost": usual, "downtime": usual}}
    )
    assert advice_for(tied, "Profile 1").agreement.endswith("ties it with 1 other interval.")


def test_a_difference_of_percentages_is_in_points():
    space = maut_app.solve(maut_app.load(resource("examples", "figueiredo-2009.json"))).space
    assert "11.2 points in reliability" in conflict_in_words(space)


def test_the_sum_of_the_constants_is_that_of_the_figures_shown(study):
    person = study.person("Multilinear")
    stated = person.stated.edit(scaling_constants={"cost": 0.424, "downtime": 0.274})
    solution = maut_app.solve(study.with_person(person.edit(stated=stated)))
    assert "sum to 0.69" in independence_of(solution.person("Multilinear"), solution.space)[-1].text

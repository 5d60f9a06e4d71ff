import pytest

import maut_app
from maut_app.charts.showcases import exhibits_of
from maut_app.core.resources import resource
from maut_app.narrative.recommendation import recommend
from maut_app.study.schema import Study
from tests.support.periodic import periodic, study_of
from tests.support.studies import model


def assert_one_meaning_each(alternatives):
    first = {}
    for each in filter(None, alternatives):
        assert each.levels["downtime"] == pytest.approx(
            first.setdefault(each.name, each).levels["downtime"], rel=1e-5
        ), each.name


def named_in(space):
    return [
        *map(space.candidates.__getitem__, range(len(space.candidates))),
        space.current,
        *space.optima.values(),
    ]


def test_the_best_for_the_goals_does_not_pass_for_a_round_schedule():
    solution = maut_app.solve(maut_app.load(resource("examples", "carvalho-2012-fuzzy.json")))
    best = solution.satisfaction.best.alternative
    assert best.name == "every 1.101 years (replace at stop 3)"
    assert_one_meaning_each([*named_in(solution.space), best])
    assert "candidates is every 1.1 years" in " ".join(recommend(solution, None).sureness)
    assert f"“{best.name}”" in exhibits_of(solution.study, best)[1].text


def test_schedules_of_the_users_own_keep_their_names_beside_the_optimum():
    search = {
        "current_interval": 1.02,
        "current_periods": 3,
        "listed_intervals": [1.2001, 1.2002],
        "listed_periods": [3],
    }
    space = maut_app.solve(study_of(periodic(search=search))).space
    assert [each.name.split()[1] for each in named_in(space)[:5]] == [
        "1.017",
        "1.02",
        "1.2",
        "1.2002",
        "1.02",
    ]


def test_people_who_nearly_agree_and_today_are_told_apart():
    def person(constant):
        curves = {"cost": {"shape": "linear"}, "downtime": {"shape": "linear"}}
        return {
            "name": f"At {constant}",
            "stated": {
                "utilities": curves,
                "scaling_constants": {"cost": constant, "downtime": 1 - constant},
            },
        }

    block = model()
    plain = maut_app.solve(Study.parse({"format": 1, "model": block})).space
    today = plain.candidates[3].decision["interval"] * 1.0002
    block |= {"intervals": block["intervals"] | {"current": today}}
    people = [person(0.5 + step / 2000) for step in range(12)]
    solution = maut_app.solve(Study.parse({"format": 1, "model": block, "decision_makers": people}))
    assert_one_meaning_each(
        [*named_in(solution.space), *(each.ranking.best.alternative for each in solution.people)]
    )
    assert maut_app.solve(solution.study).people == solution.people

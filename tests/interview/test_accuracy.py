"""The promise on a small sample. `benchmarks/interview_accuracy.py` makes the large run."""

import numpy as np
import pytest

import maut_app
from maut_app.interview.assessment import FEWEST_CHECKS
from maut_app.interview.script import POINT_POSITIONS
from maut_app.interview.series import LONGEST_SERIES
from tests.support.people import (
    INDEPENDENT,
    KINDS,
    METHODS,
    NAME,
    Respondent,
    combining,
    exponential,
    interviewed,
    log_of,
    result_of,
    studies,
    with_intervals,
)

CASES = list(studies().values())


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("kind", KINDS)
def test_a_consistent_person_gets_their_best_and_their_form(kind, method):
    seed = len(METHODS) * list(KINDS).index(kind) + METHODS.index(method)
    person = KINDS[kind](np.random.default_rng(seed))
    interview, respondent = interviewed(person, CASES[seed % len(CASES)], method)
    result = result_of(interview.study)
    assert respondent.regret(result) <= max(0.01, person.tolerance)
    # Certainty equivalents read a shift more coarsely, and near 0.1 may take the more general form.
    assert result["form"] in person.forms or (kind, method) == ("mild dependence", "certainty")
    assert len(log_of(interview)) <= (60 if result["form"] in INDEPENDENT else 100)
    assert not interview.assessment.contradictions


@pytest.mark.parametrize("method", METHODS)
def test_curves_and_constants_are_recovered(method):
    person = combining(exponential(2.2), exponential(-1.4), 0.27, 0.43)
    interview, _ = interviewed(person, studies()["thesis"], method)
    found = interview.assessment.found
    assert [fit.curve.coefficient for fit in found.curves.values()] == pytest.approx([2.2, -1.4], abs=0.25)
    assert found.constants == pytest.approx({"cost": 0.27, "downtime": 0.43}, abs=0.03)
    assert interview.assessment.verdicts == {"cost": "holds", "downtime": "holds", "additive": "fails"}
    assert len(log_of(interview)) <= 48


@pytest.mark.parametrize("lead", [-0.02, 0.02])
def test_close_calls_tell_apart_peaks_that_the_brackets_cannot(lead):
    person = combining(exponential(-4), exponential(-4), 0.425 + lead / 2, 0.425 - lead / 2)
    interview, respondent = interviewed(person, studies()["thesis"])
    found = interview.assessment.found
    assert found.scaling("cost").bracket.low == found.scaling("downtime").bracket.low
    assert respondent.regret(result_of(interview.study)) < 0.002
    assert {fit.curve.shape for fit in found.curves.values()} == {"exponential"}


def test_the_curves_and_constants_shown_are_the_ones_that_rank():
    interview, _ = interviewed(KINDS["kinked curves"](np.random.default_rng(3)), studies()["thesis"])
    found, ranges = interview.assessment.found, interview.assessment.record.ranges
    assert found.entries_for("sharpen")
    stated = {
        "utilities": {name: fit.curve for (name, _), fit in found.curves.items()},
        "scaling_constants": found.constants,
        "ranges": ranges,
    }
    copy = interview.study.edit(decision_makers=[{"name": NAME, "stated": stated}])
    assert result_of(copy)["ranking"] == result_of(interview.study)["ranking"]


def erratic(habit, rng, study):
    respondent = Respondent(KINDS["additive"](rng), study)
    return {
        "random": lambda question: rng.choice(["left", "right", "indifferent"]),
        "coin": lambda question: rng.choice(["left", "right"]),
        "noisy": lambda question: "right" if respondent.gap(question) > rng.logistic(0, 0.03) else "left",
        "contrary": lambda question: "left" if respondent.gap(question) > 0 else "right",
    }.get(habit, lambda question: habit)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("habit", ["left", "right", "indifferent", "random", "coin", "noisy", "contrary"])
def test_any_answers_end_in_time_with_a_utility_that_rises(habit, method):
    study = CASES[(len(habit) + len(method)) % len(CASES)]
    choose = erratic(habit, np.random.default_rng(len(method)), study)
    interview, asked = maut_app.Interview(study, NAME, method=method), []
    while (question := interview.question) and len(asked) <= 100:
        assert (question.left, question.right) not in asked or question.topic.purpose != "curve"
        asked.append((question.left, question.right))
        interview.answer(str(choose(question)))
    utility = interview.assessment.found.utility
    assert len(asked) <= (60 if utility.form in INDEPENDENT else 100)
    table = utility.surface(np.meshgrid(*[np.linspace(0, 1, 41)] * 2))
    assert (table[0, 0], table[-1, -1]) == pytest.approx((0, 1))
    assert min(np.diff(table, axis=0).min(), np.diff(table, axis=1).min()) >= -1e-12
    warned = any("practice" in warning for warning in maut_app.solve(interview.study).warnings)
    assert warned == (log_of(interview)[0].answer != "right")


def test_the_longest_possible_path_without_dependence_fits_in_sixty_choices():
    series = 2 * (len(POINT_POSITIONS) + 2) + 1  # Points, a repeat and a constant each; one second probe.
    assert 1 + LONGEST_SERIES * series + 2 + FEWEST_CHECKS <= 60


@pytest.mark.parametrize("gap", [1e-2, 1e-4])
def test_two_candidates_that_hardly_differ(gap):
    study = with_intervals(studies()["thesis"], values=[16, 16 + gap])
    interview, respondent = interviewed(combining(exponential(1), exponential(1), 0.3, 0.7), study)
    assert respondent.regret(result_of(interview.study)) == 0

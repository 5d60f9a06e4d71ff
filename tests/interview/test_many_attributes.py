"""Both interviews on tables: three attributes or more, both goals, and a column that never differs."""

import numpy as np
import pytest

import maut_app
from maut_app import Interview
from maut_app.interview.choices import Choices
from maut_app.interview.population import Population, prior
from maut_app.interview.posterior import Likelihood, infer
from maut_app.study.schema import Study
from maut_app.utility.forms import interaction
from tests.support.people import (
    NAME,
    Person,
    Respondent,
    curve,
    interviewed,
    multiplicative_person,
    random_table,
    result_of,
    table_study,
)

PUMPS = {"price": [10, 14, 19, 30], "voltage": [400, 400, 400, 230], "life": [5, 8, 9, 4]}
GOALS = ("min", "max", "max")


@pytest.mark.parametrize(
    ("constants", "published", "tolerance"),
    [
        # Mexico City's airport, from de Neufville and Keeney (1972).
        ([0.48, 0.6, 0.1, 0.35, 0.18, 0.18], -0.877, 1e-3),
        # The PROPr health score, from Dewitt et al. (2018).
        ([0.635045, 0.6661641, 0.6386135, 0.652968, 0.6883584, 0.5629657, 0.6112686], -0.9991828, 1e-6),
    ],
)
def test_published_interactions(constants, published, tolerance):
    assert interaction(constants) == pytest.approx(published, abs=tolerance)


def test_the_possible_people_have_the_multiplicative_form():
    people = Population.of(np.random.default_rng(0).normal(size=(20, 12)))
    for constants, (k,) in zip(people.constants.tolist(), people.interaction.tolist(), strict=True):
        assert interaction(constants) == pytest.approx(k, rel=1e-3, abs=1e-4)
    np.testing.assert_allclose(people.utilities(np.eye(5)).T, people.constants, atol=1e-6)


@pytest.mark.parametrize(
    ("attributes", "alternatives", "total"),
    [(3, 2, 1), (3, 400, 0.7), (4, 40, 1), (6, 40, 1.4), (10, 90, 0.7)],
)
def test_the_full_interview_finds_the_form_the_constants_and_the_best(attributes, alternatives, total):
    rng = np.random.default_rng(attributes)
    person = multiplicative_person(rng, attributes, total)
    interview, respondent = interviewed(person, random_table(rng, attributes, alternatives))
    result = result_of(interview.study)
    assert (result["form"],) == person.forms
    assert list(result["scaling_constants"].values()) == pytest.approx(
        person.surface(*np.eye(attributes)), abs=0.03
    )
    assert respondent.regret(result) <= 0.01
    assert not maut_app.solve(interview.study).warnings


@pytest.mark.parametrize(("attributes", "alternatives"), [(3, 2), (4, 600)])
def test_the_quick_interview_finds_the_best(attributes, alternatives):
    rng = np.random.default_rng(attributes)
    study = random_table(rng, attributes, alternatives)
    respondent, interview = (
        Respondent(multiplicative_person(rng, attributes), study),
        Interview(study, NAME, "quick"),
    )
    respondent.finish(interview)
    assert respondent.regret(result_of(interview.study)) <= 0.01


def test_the_sampler_agrees_with_plain_weighting_of_many_people():
    rng = np.random.default_rng(0)
    study = random_table(rng, 3, 30)
    respondent, interview = Respondent(multiplicative_person(rng, 3), study), Interview(study, NAME, "quick")
    for _ in range(8):
        interview.answer(respondent.choose(interview.question))
    record = interview.assessment.record
    likelihood = Likelihood(record.ranges, Choices.of(record.log, list(record.ranges)))
    many = Population.of(rng.normal(size=(150_000, 8)))
    exact = np.average(many.constants, axis=0, weights=np.exp(likelihood(many)))
    assert np.abs(prior(3, False).constants.mean(axis=0) - exact).max() > 0.05
    assert infer(record.ranges, likelihood, False).people.constants.mean(axis=0) == pytest.approx(
        exact, abs=0.02
    )


@pytest.mark.parametrize("mode", ["full", "quick"])
def test_an_attribute_that_is_constant_on_the_front_is_shown_and_never_asked_about(mode):
    study = table_study(PUMPS, GOALS)
    respondent = Respondent(Person((), lambda price, life: 0.45 * price + 0.55 * life), study)
    interview = Interview(study, NAME, mode)
    while question := interview.question:
        assert {each.consequences["voltage"] for each in question.left + question.right} == {400}
        interview.answer(respondent.choose(question))
    study = Study.parse(interview.study.plain())
    assert result_of(study)["best"]["name"] == "Option 1"
    changed = study.edit(model=table_study(PUMPS | {"voltage": [400, 380, 400, 230]}, GOALS).model)
    assert "now differ in voltage" in maut_app.solve(changed).warnings[0]
    assert "voltage" in Interview(changed, NAME, mode).assessment.record.ranges


def test_dependence_among_three_attributes_is_called_an_approximation():
    person = Person((), lambda x, y, z: 0.4 * curve(x, 3 - 6 * y) + 0.4 * y + 0.2 * z)
    interview, _ = interviewed(person, random_table(np.random.default_rng(0), 3, 20))
    assert result_of(interview.study)["independence"]["a0"] == "fails"
    assert any("is approximate" in each for each in maut_app.solve(interview.study).warnings)


@pytest.mark.parametrize("constants", [(0, 0, 0), (0.5, 0, 0), (1, 1, 1), (1, 0, 0)])
def test_any_typed_constants_give_a_utility_from_0_to_1(constants):
    rng = np.random.default_rng(0)
    study, left = random_table(rng, 3, 20), list(constants)
    respondent, interview = Respondent(multiplicative_person(rng, 3), study), Interview(study, NAME)
    while question := interview.question:
        if question.topic.purpose == "scaling":
            interview.enter_indifference(left.pop())
        else:
            interview.answer(respondent.choose(question))
    assert interview.assessment.found.utility.surface([np.array([0.0, 1.0])] * 3) == pytest.approx([0, 1])

import maut_app
from maut_app.core.resources import resource
from maut_app.narrative.interview.questions import held_in_words, log_table
from maut_app.narrative.promethee import criterion_in_words


def example(name):
    return maut_app.load(resource("examples", f"{name}.json"))


def after_practice(study):
    interview = maut_app.Interview(study, "Engineer")
    interview.answer("right")
    return interview, maut_app.solve(study).space


def test_a_percentage_in_the_log_is_named_so_that_it_cannot_pass_for_a_chance():
    interview, space = after_practice(example("figueiredo-2009"))
    interview.answer("left")
    practice, point = ([cell.text for cell in row] for row in log_table(interview.assessment, space).rows())
    assert practice[3] == "cost 19.8 and reliability 91.5% for certain"
    assert point[-1] == "With reliability 88.6% in both."


def test_only_the_first_held_attribute_has_a_capital():
    interview, space = after_practice(example("ageing-compressor"))
    assert (
        held_in_words(interview.question, space)
        == "Downtime is 140 hours a year, service life is 3 years and energy use is 640 MWh a year in both."
    )


def test_a_threshold_on_a_percentage_is_in_points():
    study = example("figueiredo-2009")
    space, criterion = maut_app.solve(study).space, study.promethee.criteria["reliability"]
    assert "up to 2 points is ignored" in criterion_in_words(space.attribute("reliability"), criterion)

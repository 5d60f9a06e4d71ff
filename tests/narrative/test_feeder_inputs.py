import maut_app
from maut_app.core.resources import resource
from maut_app.narrative.feeder.inputs import feeder_inputs


def test_a_feeders_settings_are_given_in_the_forms_words():
    study = maut_app.load(resource("examples", "misari-2017.json"))
    settings = {row[0].text: row[1].text for row in feeder_inputs(study.model, study.units)[0][1].rows()}
    assert settings["What a task changes"] == "The failure rate"
    assert settings["A failure interrupts"] == "Its own section only"

import numpy as np
import pytest

from maut_app import StudyError
from maut_app.core.errors import suggest
from maut_app.core.fields import fields_of
from maut_app.models.delay_time import Defect
from tests.support.studies import defect, model, study


def test_every_problem_is_reported_at_its_own_place():
    with pytest.raises(StudyError) as caught:
        study(model(defect(rate=-1), defect(repair_cost="x")))
    places = [problem.place for problem in caught.value.problems]
    assert places == [("model", "defects", 0, "rate"), ("model", "defects", 1, "repair_cost")]


def test_numpy_numbers_are_numbers():
    assert Defect.parse(defect(rate=np.float32(0.5), repair_cost=np.int64(3))).plain()["repair_cost"] == 3


def test_an_uncertain_input_computes_as_its_middle_and_survives_an_edit():
    edited = Defect.parse(defect(rate={"trapezoidal": [1, 2, 4, 9]})).edit(name="Wear")
    assert edited.rate * 2 == 6
    assert edited.plain()["rate"] == {"trapezoidal": [1, 2, 4, 9]}


def test_suggestions_ignore_case():
    assert suggest("saidi", ["SAIDI", "cost"]) == 'Did you mean "SAIDI"?'


def test_forms_can_read_the_schema():
    fields = {spec.name: spec for spec in fields_of(Defect)}
    assert (fields["rate"].quantity.dimension, fields["rate"].required) == ("rate", True)
    assert (fields["delay_time"].tag, len(fields["delay_time"].parts)) == ("distribution", 4)
    assert (fields["detection_probability"].advanced, fields["detection_probability"].default) == (True, 1)

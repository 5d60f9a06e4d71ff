import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import maut_app
from maut_app.charts.drawing import to_pixels
from maut_app.charts.theme import LIGHT
from maut_app.charts.tradeoff import front_chart
from maut_app.core.errors import StudyError
from maut_app.core.resources import resource
from maut_app.evidence.reading import read_text
from maut_app.models.table import TableModel
from maut_app.narrative.inputs import input_tables
from maut_app.narrative.tradeoff import asides, conflict_in_words
from maut_app.study.file import from_bytes, to_bytes
from maut_app.study.remodelling import with_model
from maut_app.study.schema import Study
from maut_app.study.stating import with_stated_preferences
from maut_app.study.table_draft import GOAL_ROW, NAME_ROW, TOP, TableDraft
from maut_app.study.table_import import imported


def table(names, rows):
    return {
        "kind": "table",
        "attributes": [{"name": name, "goal": "min"} for name in names],
        "alternatives": [
            {"name": f"A{n}", "consequences": dict(zip(names, row, strict=False))}
            for n, row in enumerate(rows)
        ],
    }


def study_of(names, rows):
    return Study.parse({"format": 1, "model": table(names, rows)})


def changed(study, change):
    change(draft := TableDraft.of(study.model))
    return with_model(study, draft.model(), draft.renamed)


def interviewed(study):
    interview = maut_app.Interview(study, "Planner")
    while question := interview.question:
        left, right = (
            sum(each.probability * sum(each.consequences.values()) for each in side)
            for side in (question.left, question.right)
        )
        interview.answer("indifferent" if math.isclose(left, right) else "left" if left < right else "right")
    return interview.study


@pytest.fixture
def compressor():
    return maut_app.load(resource("examples", "ageing-compressor.json"))


def test_the_example_ranks_as_a_weighted_sum_by_hand(compressor):
    (result,) = maut_app.solve(compressor).to_dict()["maut"]
    utilities = {each["name"]: each["utility"] for each in result["ranking"]}
    by_hand = 0.45 * 12 / 37 + 0.3 * 118 / 132 + 0.15 + 0.1
    assert result["best"]["name"] == "Buy a new unit"
    assert utilities["Buy a new unit"] == pytest.approx(by_hand)


@given(st.lists(st.tuples(st.floats(-1e9, 1e9), st.integers(-99, 99)), min_size=1, max_size=6))
def test_the_quick_check_and_the_schema_agree(rows):
    data = table(["a", "b"], rows)
    quick, slow = (
        TableModel.parse(data),
        TableModel.parse(data | {"alternatives": tuple(data["alternatives"])}),
    )
    assert quick == slow == TableDraft.of(quick).model()
    assert quick.plain()["alternatives"] == data["alternatives"]


@pytest.mark.parametrize("bad", [None, "12", True, math.nan, 1e200, 10**400, [1]])
def test_a_cell_that_is_no_number_is_named(bad):
    with pytest.raises(StudyError, match=r"model\.alternatives\[1\]\.consequences\.b: Must be"):
        study_of(["a", "b"], [(1, 2), (2, bad)])


def test_an_empty_cell_and_a_repeated_name_are_named():
    with pytest.raises(StudyError, match=r'alternatives\[1\]\.consequences\.b: Is missing for "A1"'):
        study_of(["a", "b"], [(1, 2), (2,)])
    data = table(["a"], [(1,), (2,)])
    data["alternatives"][1]["name"] = " A0"
    with pytest.raises(StudyError, match=r'alternatives\[1\]\.name: "A0" is used twice'):
        TableModel.parse(data)


def test_swapping_two_names_keeps_every_result(compressor):
    study, notices = changed(compressor, lambda draft: draft.write(NAME_ROW, 1, [["Downtime", "Cost"]]))
    before, after = maut_app.solve(compressor), maut_app.solve(study)
    assert not notices
    assert after.people[0].ranking.utilities == pytest.approx(before.people[0].ranking.utilities)
    assert after.promethee.net == pytest.approx(before.promethee.net)


def test_an_interview_follows_a_rename_even_to_additive():
    old = interviewed(study_of(["a/b", "c"], [(0, 100), (40, 30), (100, 0)]))
    new, notices = changed(old, lambda draft: draft.write(NAME_ROW, 1, [["additive"]]))
    assert not notices
    assert maut_app.Interview(new, "Planner").question is None
    (before,), (after,) = (maut_app.solve(each).to_dict()["maut"] for each in (old, new))
    assert after["best"]["utility"] == before["best"]["utility"]
    verdicts = before["independence"]
    verdicts["additive (attribute)"] = verdicts.pop("a/b")
    assert after["independence"] == verdicts


@pytest.mark.parametrize(
    ("change", "criteria"),
    [
        (lambda draft: draft.write(GOAL_ROW, 1, [["more"]]), 4),
        (lambda draft: draft.remove_columns(range(1, 2)), 3),
        (lambda draft: draft.write(0, 5, [["Noise"], ["dB"], ["min"], *([str(n)] for n in range(6))]), 4),
    ],
)
def test_other_changes_set_preferences_aside(compressor, change, criteria):
    study, notices = changed(compressor, change)
    study = from_bytes(to_bytes(study))
    (person,) = study.decision_makers
    assert (person.stated, person.earlier[-1].stated) == (None, compressor.decision_makers[0].stated)
    assert "Plant manager" in notices[0]
    assert len(study.promethee.criteria) == criteria
    kept = [each.content for each in study.earlier or ()]
    assert kept == ([compressor.promethee.plain()] if criteria == 3 else [])


def test_removing_the_only_criterion_sets_promethee_aside(compressor):
    settings = compressor.promethee.edit(criteria={"Cost": compressor.promethee.criteria["Cost"]})
    study, _ = changed(compressor.edit(promethee=settings), lambda draft: draft.remove_columns(range(1, 2)))
    assert (study.promethee, study.earlier[0].content) == (None, settings.plain())


def test_a_persons_own_weights_follow_too(compressor):
    study = compressor.with_person(
        compressor.decision_makers[0].edit(promethee_weights={"Cost": 2, "Downtime": 1})
    )
    renamed, _ = changed(study, lambda draft: draft.write(NAME_ROW, 1, [["Outlay"]]))
    assert renamed.decision_makers[0].promethee_weights == {"Outlay": 2, "Downtime": 1}
    removed, _ = changed(study, lambda draft: draft.remove_columns(range(1, 2)))
    assert removed.decision_makers[0].promethee_weights == {"Downtime": 1}
    assert removed.earlier[-1].content == {"Cost": 2, "Downtime": 1}


def test_a_limit_follows_a_rename_and_lapses_with_its_goal(compressor):
    study = compressor.edit(limits={"Cost": {"at_most": 50000}, "Service life": {"at_least": 5}})
    renamed, _ = changed(study, lambda draft: draft.write(NAME_ROW, 1, [["Outlay"]]))
    assert renamed.limits["Outlay"].at_most == 50000
    flipped, notices = changed(study, lambda draft: draft.write(GOAL_ROW, 1, [["max"]]))
    assert (list(flipped.limits), flipped.earlier[0].content) == (["Service life"], study.plain()["limits"])
    assert "limits" in notices[0]


def test_preferences_can_be_stated_beside_a_constant_column():
    study = with_stated_preferences(study_of("abc", [(5, 0, 10), (5, 10, 0), (5, 2, 3)]), "Planner")
    assert maut_app.solve(study).people[0].ranking.utilities == pytest.approx([0.5, 0.5, 0.75])


def test_typed_figures_are_shown_as_typed():
    first, second = maut_app.solve(study_of("ab", [(12345, 8), (98765, 1.5)])).space.attributes
    assert (first.number(12345), second.number(8), second.amount(4.25)) == ("12,345", "8.0", "4.25")


def test_an_import_finds_names_units_and_goals_and_marks_the_rest():
    text = "Option;Remark;Cost (EUR);Noise\nGoal;;;min\nA;old;1.200,5;3\nB;new;soon;\nA;;7;1\n"
    result = imported(read_text(text), TableDraft())
    draft, faults = result.draft, result.draft.faults()
    assert [(a.name, a.unit, a.goal) for a in draft.columns] == [("Cost", "EUR", "min"), ("Noise", "", "min")]
    assert (draft.number(TOP, 1), len(faults)) == (1200.5, 3)
    assert faults.in_words(*faults.first).startswith('Row 2, “Cost”: "soon" is not a number')
    assert "used twice" in faults.at(TOP + 2, 0)
    assert "Remark" in " ".join(result.notes)


def test_the_report_lists_every_digit():
    study = study_of(list("abcdefgh"), [(12345.678, 1e-12, *range(6))])
    (_, about), (_, first), (_, second) = input_tables(study.model, study.units)
    assert [cell.text for cell in first.row(0)][:3] == ["A0", "12,345.678", "1e−12"]
    assert (about.length, len(first.columns), len(second.columns)) == (8, 5, 5)


@pytest.mark.parametrize(
    ("names", "rows", "words", "title"),
    [
        ("a", [(2,), (1,)], "A1 gives the least a, so", "A1 gives the least a"),
        ("ab", [(2, 3)], "A0 is the only alternative", "A0 is the only alternative"),
        ("abc", [(5, 1, 2), (5, 2, 1), (5, 3, 3)], "A is 5 for all", "Less c means more b"),
        ("abcdefghijkl", np.eye(12).tolist(), "best on all 12 attributes", "tends to mean"),
    ],
)
def test_words_and_charts_suit_any_shape(names, rows, words, title):
    space = maut_app.solve(study_of(names, rows)).space
    assert words in " ".join((conflict_in_words(space), *asides(space)))
    assert title in (chart := front_chart(space)).title
    assert to_pixels(chart, 300, 200, LIGHT).std() > 0


def test_a_table_in_portuguese_is_understood_in_any_language():
    text = (
        "Custo total;Nome;Tempo de parada;Vida útil;Redução de custo\n"
        "80 (60 a 120);A;1;2;3\n5,5 até 7,5;B;4;5;6\n"
    )
    draft = imported(read_text(text), TableDraft()).draft
    assert draft.names == ["A", "B"]
    assert [each.goal for each in draft.columns] == ["min", "min", "max", None]
    assert [each.points for each in draft.columns[0].ranges.values()] == [(60, 80, 120), (5.5, 6.5, 7.5)]
    text = "Opção;X;Y\nUnidade;R$;h\nObjetivo;Menos é melhor;Mais é melhor\nA;1;2\nB;3;4\n"
    columns = imported(read_text(text), TableDraft()).draft.columns
    assert [(each.unit, each.goal) for each in columns] == [("R$", "min"), ("h", "max")]

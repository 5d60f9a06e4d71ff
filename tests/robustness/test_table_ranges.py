"""Ranges in a table: as text, in the file, through edits, and in the analysis."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import maut_app
from maut_app.core.errors import StudyError
from maut_app.core.inputs import (
    offered_inputs,
    uncertain_inputs,
    with_inputs,
    with_rough_ranges,
    without_ranges,
)
from maut_app.core.numbers import use_locale
from maut_app.core.quantities import Uncertain, as_written
from maut_app.evidence.reading import read_table
from maut_app.models.table import TableModel
from maut_app.narrative.inputs import input_tables
from maut_app.narrative.recommendation import leading_person
from maut_app.ranking.robustness.trial import Trial, draw
from maut_app.study.file import from_bytes, to_bytes
from maut_app.study.range_text import figure_text, parse_figure
from maut_app.study.robustness.analysis import robustness_of
from maut_app.study.table_draft import NAME_ROW, TOP, TableDraft
from maut_app.study.table_import import imported
from tests.support import studies as s

PEAK, FLAT = {"triangular": [1, 2, 6]}, {"trapezoidal": [-4, 1, 3, 9]}
quick = settings(max_examples=80, derandomize=True, deadline=None)


def table(rows):
    return {
        "kind": "table",
        "attributes": [{"name": "cost", "goal": "min", "unit": "EUR"}, {"name": "t/h", "goal": "max"}],
        "alternatives": [
            {"name": name, "consequences": {"cost": a, "t/h": b}} for name, (a, b) in rows.items()
        ],
    }


def buyer(span):
    return {
        "name": "Buyer",
        "stated": {
            "utilities": {"cost": s.LINEAR, "t/h": s.LINEAR},
            "scaling_constants": {"cost": 0.4, "t/h": 0.6},
            "ranges": {"cost": {"best": 0, "worst": span}, "t/h": {"best": span, "worst": 0}},
        },
    }


def analysed(study):
    return maut_app.solve(study).to_dict(robustness=True)["robustness"][0]


SMALL = table({"A": (PEAK, 5), "B/C": (3, FLAT), "D": (7, 8)})


@pytest.mark.parametrize(
    ("texts", "points"),
    [
        (
            ["80 (60 to 120)", "80(60-120)", "80 [60; 120]", "80 (60, 120)", "60/80/120", "60..80..120"],
            (60, 80, 120),
        ),
        (["80 ± 8", "80+-10%", "80 +/- 10 %", "72 to 88", "72–88", "72 - 88"], (72, 80, 88)),
        (["0.3 ± 0.1", "0,3 (0,2 to 0,4)", "0.2 to 0.4", "3e-1 (2e-1-4e-1)"], (0.2, 0.3, 0.4)),
        (["-5 (-6 to -4)", "−5 ± 20%", "-6--4"], (-6, -5, -4)),
        (["70 to 90 (60 to 120)", "60, 70, 90, 120"], (60, 70, 90, 120)),
    ],
)
def test_the_forms_that_people_guess(texts, points):
    assert {parse_figure(text).points for text in texts} == {points}


@pytest.mark.parametrize(
    "text",
    [
        "80 (90 to 120)",
        "80 (60)",
        "80 (60 to",
        "1/2",
        "1, 5",
        "80 ± -3",
        "80 ±",
        "5 tons",
        "1/2/3/4/5",
        "",
        "9 to 1",
    ],
)
def test_what_is_no_range_is_refused_with_an_example(text):
    with pytest.raises(StudyError, match="such as"):
        parse_figure(text)


@quick
@given(
    st.lists(st.integers(-(10**9), 10**9), min_size=3, max_size=4),
    st.integers(-20, 20),
    st.sampled_from(["en", "de", "fr"]),
)
def test_a_range_reads_back_as_it_is_written(digits, power, locale):
    figure = Uncertain(tuple(sorted(float(f"{each}e{power}") for each in digits)))
    use_locale(locale)
    try:
        assert parse_figure(figure_text(figure, group=False)).points == figure.points
    finally:
        use_locale("en")


def test_the_file_keeps_ranges_by_the_quick_road_and_the_slow():
    study = s.study(SMALL)
    assert study.model.plain()["alternatives"] == SMALL["alternatives"]
    assert from_bytes(to_bytes(study)) == study
    assert TableModel.parse(SMALL | {"alternatives": tuple(SMALL["alternatives"])}) == study.model
    assert (
        study.model
        != without_ranges(study.model)
        == TableModel.parse(table({"A": (2, 5), "B/C": (3, 2), "D": (7, 8)}))
    )
    with pytest.raises(StudyError, match="out of order") as refusal:
        TableModel.parse(table({"A": (1, 1), "B": ({"triangular": [3, 2, 1]}, 1)}))
    assert refusal.value.problems[0].place == ("alternatives", 1, "consequences", "cost")


@quick
@given(
    st.lists(
        st.tuples(
            st.sampled_from(["insert", "remove", "clear", "range", "number"]),
            st.integers(0, 5),
            st.integers(1, 2),
        )
    )
)
def test_ranges_follow_their_cells_through_edits(edits):
    draft = TableDraft.of(TableModel.parse(SMALL))
    plain = [[each["name"], *each["consequences"].values()] for each in SMALL["alternatives"]]
    for step, (action, row, count) in enumerate(edits):
        row = min(row, len(plain))
        rows = range(TOP + row, TOP + row + count)
        if action == "insert":
            draft.insert_rows(TOP + row, count)
            plain[row:row] = [None] * count
        elif action == "remove":
            draft.remove_rows(rows)
            del plain[row : row + count]
        elif action == "clear":
            draft.clear(rows, range(3))
            plain[row : row + count] = [None] * len(plain[row : row + count])
        else:
            figure = Uncertain((-1.0, step, 1000.0)) if action == "range" else step
            draft.write(TOP + row, 0, [[f"Row {step}", "1", figure_text(figure, group=False)]])
            plain[row : row + 1] = [[f"Row {step}", 1, as_written(figure)]]
    draft.insert_column(1)
    draft.write(NAME_ROW, 3, [["output"]])
    if expected := list(filter(None, plain)):
        found = draft.model().plain()["alternatives"]
        assert [[each["name"], *each["consequences"].values()] for each in found] == expected


def test_an_import_reads_ranges_but_not_dates(tmp_path):
    (tmp_path / "t.csv").write_text(
        "Name,Cost,Life,Quoted\nA,2 (1 to 6),5,1/2/2024\nB,10 ± 1,7 to 9,3/4/2024\n", encoding="utf-8"
    )
    result = imported(read_table(tmp_path / "t.csv"), TableDraft())
    assert [each["consequences"] for each in result.draft.model().plain()["alternatives"]] == [
        {"Cost": PEAK, "Life": 5},
        {"Cost": {"triangular": [9, 10, 11]}, "Life": {"triangular": [7, 8, 9]}},
    ]
    assert "3 figures have a range" in result.summary


def test_the_report_lists_each_end_as_a_number():
    study = s.study(SMALL)
    listed = dict(input_tables(study.model, study.units))["Low and high values"]
    assert [[cell.value for cell in row[2:]] for row in listed.rows()] == [[1, 2, 2, 6], [-4, 1, 3, 9]]


def test_arrays_of_figures_give_what_one_table_at_a_time_does():
    study = s.study(SMALL)
    model, space = with_rough_ranges(study.model), study.model.explore(study.units)
    trial, inputs = (
        Trial(model, study.units, space, space.candidates.take(np.array([2, 1]))),
        uncertain_inputs(model),
    )
    together, draws = trial.sampled(inputs, 5), draw(inputs, 5)
    for row in range(5):
        alone = with_inputs(model, {place: each[row] for place, each in draws.items()}).explore(study.units)
        for name, levels in together.items():
            assert levels[row].tolist() == alone.candidates.levels[name][[2, 1]].tolist()


def test_a_long_table_gets_every_case_and_any_figure_in_a_scenario():
    rows = {f"Poor {n}": (6 + n / 1000, 4) for n in range(3000)}
    rows |= {"Cheap": (0, 4), "Far/off": (5, {"triangular": [5, 8, 10]})}
    key = "alternatives/Poor 2999/consequences/t/h"
    scenarios = [{"name": "Mended", "changes": [{"input": key, "value": 10}]}]
    study = s.study(table(rows), buyer(10)).edit(scenarios=scenarios)
    found = analysed(study)
    # 0.2 + 0.06 x falls below the 0.64 of Cheap at x = 22/3.
    shares = {each["name"]: each["share"] for each in found["inputs"]["acceptability"]}
    assert found["inputs"]["samples"] == 10_000
    assert shares["Cheap"] == pytest.approx((22 / 3 - 5) ** 2 / 15, abs=0.001)
    assert found["scenarios"][0]["regret"] == pytest.approx(0)
    offered = [each.key for each in offered_inputs(study.model, [key])]
    assert offered[-2:] == ["alternatives/Far/off/consequences/t/h", key]


def test_switching_values_begin_with_the_leaders():
    rows = {f"Poor {n}": (6 + n / 100, 4) for n in range(120)} | {"Cheap": (1, 4), "Good": (5, 8)}
    moved = {each["name"]: each for each in analysed(s.study(table(rows), buyer(10)))["switching"]["inputs"]}
    # 0.88 − 0.04 x meets the 0.6 of Cheap at x = 7.
    assert moved["alternatives/Good/consequences/cost"]["up"]["value"] == pytest.approx(7, rel=1e-3)


def test_the_lead_over_a_rival_that_leaves_the_ranges_is_not_overstated():
    rows = {"Best": (5, 9), "Rival": ({"triangular": [9, 10, 11]}, 10), "Far": (0, 0)}
    solution = maut_app.solve(s.study(table(rows), buyer(10)))
    (swing,) = robustness_of(solution, leading_person(solution, None)).swings
    assert (swing.low.lead, swing.high.lead) == pytest.approx((0.1, 0.18))

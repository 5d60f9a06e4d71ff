import ctypes
import json
import os
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest
from python_calamine import CalamineWorkbook

import maut_app
from maut_app import StudyError
from maut_app.charts.feeder_map import layout
from maut_app.cli.main import main
from maut_app.core.resources import resource
from maut_app.core.units import Units
from maut_app.evidence.layout import Layout
from maut_app.evidence.reading import read_table, read_text
from maut_app.evidence.rows import rows_of
from maut_app.models.feeder import highs
from maut_app.models.feeder.model import FeederModel
from maut_app.models.feeder.stored import is_for
from maut_app.models.feeder.tables import Component, Job, Task
from maut_app.report.building import build_report
from maut_app.study.schema import Study
from maut_app.study.solving import solve_as_it_stands
from tests.support.feeders import random_feeder, shared_file, shared_model, starter

EXAMPLE = resource("examples", "misari-2017.json")


@pytest.fixture
def found():
    return maut_app.load(resource("starters", "feeder_plan.json"))


@pytest.fixture
def no_search(monkeypatch):
    monkeypatch.setattr(FeederModel, "search", lambda *_: pytest.fail("It searched"))


def test_a_stored_front_is_used_without_a_search_or_a_solver():
    code = (
        f"import sys, maut_app; maut_app.solve(maut_app.load({str(EXAMPLE)!r})).to_dict(); "
        "sys.exit('pymoo' in sys.modules or 'maut_app.models.feeder.search' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


def test_each_plan_in_json_carries_its_schedule_and_its_proof(no_search):
    result = maut_app.solve(maut_app.load(EXAMPLE)).to_dict()
    assert [each["name"] for each in result["attributes"]] == ["cost", "saifi"]
    second = result["front"][1]
    assert second["decision"] == {"plan": [{"component": "LN10", "month": 1, "task": "minor"}]}
    assert list(second["consequences"]) == ["cost", "saifi", "saidi", "ens_kwh"]
    assert second["crew_hours"] == pytest.approx([110 / 60] + [0] * 23)
    assert second["exact"] is True
    assert result["maut"][0]["best"]["decision"]["plan"]


def test_a_front_survives_its_file_and_edits_that_do_not_touch_it(found, tmp_path, no_search):
    jobs = [{"component": "Spur", "month": 2, "task": "refurbish"}]
    edited = found.model.edit(own_plan=jobs, search_minutes=1, index="saifi", also_judged_on=["crew_hours"])
    maut_app.save(found.edit(title="Renamed", model=edited), tmp_path / "study.json")
    space = maut_app.solve(maut_app.load(tmp_path / "study.json")).space
    assert len(space.front) == len(found.model.front.plans)
    assert [each.name for each in space.attributes] == ["cost", "saifi", "crew_hours"]


def test_a_stale_front_is_never_ranked_or_reported(found, no_search):
    solution = solve_as_it_stands(found.edit(model=found.model.edit(crew_hours_per_month=8)))
    assert "inputs have changed" in solution.warnings[0]
    assert len(solution.space.candidates) == 1
    with pytest.raises(StudyError, match="inputs have changed"):
        build_report(solution)


def test_solve_replaces_a_stale_or_altered_front_and_says_so():
    found = maut_app.solve(Study.parse({"format": 1, "model": starter(horizon_months=2)})).study
    data = found.plain()
    data["model"]["front"]["plans"][1]["jobs"] = "99:99:99"
    solution = maut_app.solve(Study.parse(data))
    assert any("found anew" in warning for warning in solution.warnings)
    assert solution.study.model.front.hash == found.model.front.hash


def test_an_interview_keeps_the_front_that_it_asked_about():
    interview = maut_app.Interview(Study.parse({"format": 1, "model": starter(horizon_months=2)}), "Planner")
    assert set(interview.question.left[0].consequences) == {"cost", "saifi"}
    assert not interview.study.model.unready


def test_an_own_plan_that_no_longer_fits_is_left_out_with_a_warning(found):
    model = found.model.edit(own_plan=[{"component": "Gone", "month": 1, "task": "service"}])
    assert 'row 1: There is no component "Gone"' in maut_app.solve(found.edit(model=model)).warnings[0]


def test_the_command_searches_with_progress_and_clean_json(tmp_path, capfd, monkeypatch):
    def noisy(*arguments, real=highs.milp, **options):
        ctypes.CDLL("ucrtbase" if sys.platform == "win32" else None).puts(b"stray")
        return real(*arguments, **options)

    monkeypatch.setattr(highs, "milp", noisy)
    (path := tmp_path / "study.json").write_text(json.dumps({"format": 1, "model": starter()}))
    assert main(["solve", str(path), "--json"]) == 0
    out, err = capfd.readouterr()
    assert all(each["exact"] for each in json.loads(out)["front"])
    assert err.startswith("Searching")


def test_the_plan_command_writes_a_calendar_whose_jobs_import_again(tmp_path, capsys):
    calendar = tmp_path / "calendar.xlsx"
    assert main(["plan", str(EXAMPLE), "--target", "1.5", "--calendar", str(calendar), "--json"]) == 0
    plan = json.loads(capsys.readouterr().out)["plan"]
    assert plan["consequences"]["cost"] == 482
    assert rows_of(read_table(calendar, Layout(sheet="Jobs")), Job).rows == plan["decision"]["plan"]
    cells = {
        row[0]: row for row in CalamineWorkbook.from_path(calendar).get_sheet_by_name("Calendar").to_python()
    }
    for job in plan["decision"]["plan"]:
        assert cells[job["component"]][cells["Component"].index(f"Month {job['month']}")] == job["task"]
    assert main(["plan", str(EXAMPLE), "--target", "0.5"]) == 2
    assert "The lowest SAIFI" in capsys.readouterr().err


def test_the_plan_command_takes_a_decimal_comma(capsys):
    assert main(["plan", str(EXAMPLE), "--target", "1,5"]) == 0
    assert capsys.readouterr().out.startswith("Plan 51: R$\N{NO-BREAK SPACE}482,")


@pytest.mark.parametrize(
    ("limits", "cost"),
    [({"cost": {"at_most": 5}}, "0"), ({"cost": {"at_most": 10}, "saifi": {"at_most": 2.49}}, "8")],
)
def test_the_one_plan_that_limits_leave_has_a_whole_cost(limits, cost):
    space = maut_app.solve(maut_app.load(EXAMPLE).edit(limits=limits)).space
    assert space.attribute("cost").show(space.dominant.levels["cost"]).split() == ["R$", cost]


def test_an_own_plans_cost_keeps_its_cents():
    data = starter(own_plan=[{"component": "Spur", "month": 2, "task": "refurbish"}])
    model = FeederModel.parse(data | {"tasks": [task | {"cost": 10.4} for task in data["tasks"]]})
    assert "It costs $10.40," in model.explore(Units(currency="USD")).findings[-1].text


def test_a_plan_is_known_by_its_work_and_not_its_name(found):
    plans = found.model.plans(found.units)
    assert plans.row_of(replace(plans.candidates[3], name="Plan 1")) == 3


def test_a_search_in_portuguese_stores_the_same_front(tmp_path):
    study = Study.parse({"format": 1, "model": starter(horizon_months=2)})
    maut_app.save(study, path := tmp_path / "study.json")
    command = [sys.executable, "-m", "maut_app", "plan", str(path), "-o", str(path)]
    subprocess.run(command, check=True, capture_output=True, env=os.environ | {"MAUT_LANGUAGE": "pt_BR"})
    assert maut_app.load(path) == maut_app.solve(study).study


def test_the_sources_tables_import():
    components = rows_of(read_table(shared_file("feeder257_components.csv")), Component)
    tasks = rows_of(read_table(shared_file("tasks.csv")), Task)
    model = shared_model("feeder257")
    assert model.edit(components=components.rows).components == model.components
    assert [task["cost"] for task in tasks.rows] == [task.cost for task in model.tasks]
    assert '"travel_minutes"' in tasks.notes[-1]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("id,type\na,line\n", 'No column is headed "from_node"'),
        ("ID,Type,From node,Age (years)\na,line,S,1\nb,line,S,-2\n", r"row 3, .*\(D3\): Cannot be negative"),
        ("id,type,from_node,age_years,device\na,line,S,1,fuse\n", r"\(E2\): .*protective"),
    ],
)
def test_a_bad_import_names_its_cell(text, words):
    with pytest.raises(StudyError, match=words):
        rows_of(read_text(text), Component)


@pytest.mark.parametrize("seed", range(10))
def test_no_line_of_the_diagram_meets_another(seed):
    tree = FeederModel.parse(random_feeder(seed, count=60)).tree()
    x, y = layout(tree)
    assert len(set(zip(x, y, strict=True))) == len(x)
    for row, parent in enumerate(tree.parents):
        passed = (x == x[parent]) & (y < y[parent]) & (y >= y[row])
        assert not np.any(passed)


def test_the_report_has_the_feeder_and_the_recommended_plan(no_search):
    report = build_report(maut_app.solve(maut_app.load(EXAMPLE)))
    titles = [getattr(block, "title", "") for section in report.sections for block in section.blocks]
    assert {"Components", "The calendar", "The components that contribute most"} <= set(titles)
    assert "Front" not in titles


SEAL_OVER_NAMES = "16f7956148f41533e58999d060c49517d4620b49d512f30b0dfc1a5e06d65581"


def test_plans_outlast_a_new_name_for_a_task_and_a_seal_over_the_names_holds_too():
    model = maut_app.load(resource("examples", "misari-2017.json")).model
    first, *rest = model.tasks
    assert is_for(model.front, model.edit(tasks=(first.edit(task="light"), *rest)))
    assert not is_for(model.front, model.edit(tasks=(first.edit(cost=first.cost + 1), *rest)))
    assert is_for(model.front.edit(hash=SEAL_OVER_NAMES), model)

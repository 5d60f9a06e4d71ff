"""The whole road, as a new user takes it."""

import re

import pytest
from pypdf import PdfReader

import maut_app
from maut_app.gui.steps import Step
from tests.support.people import Person, Respondent
from tests.support.user import Ctrl, Key


def test_from_a_new_study_to_the_pdf_by_clicks_and_keys(user, tmp_path):
    user.click("New study")
    user.type("Title", "Press line")
    user.type("Currency", "brl")
    user.type("Cost of an inspection", "20")
    user.type("Stop for an inspection", "0,35", "hours")
    user.type("New defects", "0.1", "per hour")
    user.type("Average", "20", "hours")
    user.type("Cost of a repair", "20")
    user.type("Cost of a failure", "100")
    user.type("Stop for a failure", "30", "minutes")
    user.type("Shortest", "1", "hours")
    user.type("Longest", "200", "hours")
    user.type("Today's interval", "2", "days")
    assert "Cost and downtime conflict from 11.5 to 24 hours" in user.sees()

    user.click("Next: Trade-off")
    assert "At stake are R$ 5,250 a year and 55 hours a year" in user.sees()
    user.press(Key.Key_Return)
    user.press(Key.Key_Return)

    # "Downtime first" of Ferreira (2008), whose best interval is 18.87 hours.
    person = Respondent(Person("additive", lambda x, y: 0.3 * x + 0.7 * y), user.document.study)
    choices = user.answer(person)
    assert user.sees().count("neutral to risk") >= 2
    user.press(Key.Key_Return)
    choices += user.answer(person)
    assert user.sees().count("Holds") == 3
    user.press(Key.Key_Return)
    choices += user.answer(person)
    assert choices <= 60
    told = re.findall(r"has the scaling constant ([\d.]+)", user.sees())
    assert [float(constant) for constant in told] == pytest.approx([0.3, 0.7], abs=0.03)

    user.press(Key.Key_Return)
    assert user.step == Step.RANKING
    user.click("Use the suggested settings")
    assert "MAUT and PROMETHEE" in user.sees()
    assert "less than today" in user.sees()

    user.will(tmp_path / "press").press(Key.Key_S, Ctrl)
    best = maut_app.solve(maut_app.load(tmp_path / "press.json")).to_dict()["maut"][0]["best"]
    assert best["decision"]["interval"] == pytest.approx(18.87, abs=0.5)
    assert best["name"].capitalize() in user.sees()

    user.click("Next: Robustness")
    assert "Every 19 hours stays within 0.01 of the best score" in user.sees()
    user.click("Next: Report")
    assert user.control("Page 1").pixmap().width() > 700
    user.will(tmp_path / "report").click("Export PDF…")
    first_page = PdfReader(tmp_path / "report.pdf").pages[0].extract_text()
    assert "Press line" in first_page
    assert "what the answers leave open" in first_page
    assert best["name"].capitalize() in first_page
    assert {each.state for each in user.window.workspace.rail.buttons.values()} == {"done"}
    assert not user.window.isWindowModified()

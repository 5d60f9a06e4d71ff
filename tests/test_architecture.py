"""docs/architecture.md names only what exists, and its recipe for a model works."""

import json
import math
import pkgutil
import re
import subprocess
import sys
from pathlib import Path

import pytest
from python_calamine import CalamineWorkbook

ROOT = Path(__file__).parents[1]
PAGE = (ROOT / "docs" / "architecture.md").read_text(encoding="utf-8")
LAYERS = "|".join(path.parent.name for path in ROOT.glob("maut_app/*/__init__.py"))

# The union must grow before the study's schema is built from it, which needs a process of its own.
TRIAL = """
import json
from typing import Annotated, get_args
from maut_app.models import registry

members, discriminator = get_args(registry.AnyModel)
registry.AnyModel = Annotated[members | SparesModel, discriminator]

import sys
from pathlib import Path
from PySide6.QtWidgets import QApplication
import maut_app
from maut_app.gui.forms.model_inputs import inputs_for
from maut_app.report.building import build_report
from maut_app.report.export import export

application, study, form = QApplication([]), maut_app.load(sys.argv[1]), inputs_for(SparesModel)
form.editor.set_value(form.read(study) | {"carrier": "air", "repaired": True}, study.units)
solution = maut_app.solve(form.write(study, form.editor.value()))
export(build_report(solution), Path(sys.argv[2]))
print(json.dumps(solution.to_dict()))
"""


def block(language):
    (text,) = re.findall(rf"(?s)```{language}\n(.*?)```", PAGE)
    return text


@pytest.mark.parametrize("page", ["architecture.md", "extending.md"])
def test_every_name_and_path_exists(page):
    text = (ROOT / "docs" / page).read_text(encoding="utf-8")
    names = re.findall(rf"`((?:{LAYERS})\.[\w.]+)[`(]", text)
    paths = re.findall(r"[` ]((?:maut_app|resources|tests|docs|packaging|\.ci)/[\w./-]*)", text)
    assert names
    assert paths
    for name in names:
        pkgutil.resolve_name(f"maut_app.{name}")
    assert [path for path in paths if not (ROOT / path).exists()] == []


def test_the_model_on_the_page_goes_through_its_form_to_a_ranking_and_a_report(tmp_path):
    curves = {name: {"shape": "linear"} for name in ("cost", "risk")}
    stated = {"utilities": curves, "scaling_constants": {"cost": 0.5, "risk": 0.5}}
    study, report = tmp_path / "spares.json", tmp_path / "report.xlsx"
    people = {"decision_makers": [{"name": "Storekeeper", "stated": stated}]}
    study.write_text(json.dumps(json.loads(block("json")) | people))
    output = subprocess.check_output([sys.executable, "-c", block("python") + TRIAL, study, report], cwd=ROOT)

    best, on_order = json.loads(output)["maut"][0]["best"], 12 * 0.8 * 15 / 365 / 2
    assert best["name"] == "a stock of 2"
    two_or_more = 1 - math.exp(-on_order) * (1 + on_order)
    assert best["consequences"] == pytest.approx({"cost": 2 * 9000 / 5, "risk": two_or_more})
    with CalamineWorkbook.from_path(report) as book:
        text = str([book.get_sheet_by_name(name).to_python() for name in book.sheet_names])
    assert "By air, in 15 days" in text
    assert "cost of about 3,600 a year" in text  # The uncertain input does not move it.

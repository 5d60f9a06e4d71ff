import re
import runpy
from pathlib import Path

from maut_app import solve
from maut_app.study.file import from_bytes

DOCS = Path(__file__).parents[2] / "docs"
PAGE = (DOCS / "study-format.md").read_text(encoding="utf-8")


def test_the_field_reference_is_current():
    assert runpy.run_path(str(DOCS / "make_reference.py"))["page"]() == PAGE, "Run docs/make_reference.py"


def test_the_example_solves_without_warnings():
    (example,) = re.findall(r"```json\n(.*?)```", PAGE, re.DOTALL)
    result = solve(from_bytes(example.encode())).to_dict()
    assert (len(result["maut"]), result["warnings"]) == (1, [])

"""Every text has its translation, and the language changes nothing but words."""

import json
import os
import runpy
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest
from babel.messages.catalog import Catalog
from pypdf import PdfReader

from maut_app.core.language import system_language
from maut_app.core.resources import resource

ROOT = Path(__file__).parents[1]
tool = SimpleNamespace(**runpy.run_path(str(ROOT / "packaging" / "translations.py")))
PUMPS = resource("examples", "cooling-pumps.json")


def python(*arguments, **environment):
    done = subprocess.run(
        [sys.executable, *map(str, arguments)],
        capture_output=True,
        encoding="utf-8",
        cwd=ROOT,
        env=os.environ | {"PYTHONUTF8": "1"} | environment,
    )
    assert done.returncode == 0, done.stderr
    return done.stdout


def test_nothing_is_unmarked_untranslated_unused_or_stale():
    assert tool.check() == []


@pytest.mark.parametrize(
    "code", ['label("Save")', 'f"{count} rows left"', '"Don\'t"', 'menu("&File")', 'tr("Of {x}", x="no use")']
)
def test_unmarked_prose_is_found(tmp_path, code):
    (path := tmp_path / "page.py").write_text(f"text = {code}\n")
    assert len(tool.unmarked([path])) == 1
    path.write_text(f"text = {code}  # untranslated\n")
    assert tool.unmarked([path]) == []


@pytest.mark.parametrize(
    ("translation", "fault"),
    [("", "no translation"), ("Salvo", "placeholders"), ("Salvo {caminho}", "placeholders")],
)
def test_a_missing_or_broken_translation_is_found(translation, fault):
    wanted, catalogue = Catalog(), Catalog()
    wanted.add("Saved {path}", locations=[("page.py", 0)], flags=["python-brace-format"])
    catalogue.add("Saved {path}", translation)
    (found,) = tool.faults(wanted, catalogue)
    assert fault in found


@pytest.mark.parametrize(
    ("locale", "preferred", "spoken"),
    [
        ("pt_BR.UTF-8", "", "pt_BR"),
        ("pt_PT", "", "pt_BR"),
        ("de_DE", "", "en"),
        ("de_DE", "de:pt", "pt_BR"),
        ("C", "pt", "en"),
    ],
)
def test_the_language_follows_the_system(monkeypatch, locale, preferred, spoken):
    monkeypatch.setenv("LC_ALL", locale)
    monkeypatch.setenv("LANGUAGE", preferred)
    assert system_language() == spoken


def test_people_read_portuguese_and_programs_still_read_english():
    solve = ("-m", "maut_app", "solve", PUMPS)
    assert "a cada 13,8 dias" in python(*solve, LC_ALL="pt_BR.UTF-8").lower()
    assert json.loads(python(*solve, "--json", LC_ALL="pt_BR.UTF-8"))["current"]["name"] == "every 13 weeks"


def test_a_report_has_portuguese_words_numbers_and_dates(tmp_path):
    study = resource("examples", "ferreira-2008.json")
    python("-m", "maut_app", "report", study, "-o", tmp_path / "r.pdf", "--language", "pt_BR")
    text = " ".join(" ".join(page.extract_text() for page in PdfReader(tmp_path / "r.pdf").pages).split())
    assert "A cada 16,3 horas" in text
    assert "R$ 48.070" in text  # The least cost, 5.487978 an hour, over a year.
    assert not {"the", "and", "of", "is", "with", "hours"} & set(text.split())


NUMBERS_OF_SHIPPED = """
import json
from maut_app.core.resources import resource
from maut_app.core.shipped import read_shipped
from maut_app.study.schema import Study
from maut_app.study.solving import solve_as_it_stands

def numbers(data):
    inner = data.values() if isinstance(data, dict) else data if isinstance(data, list) else None
    return [data] * isinstance(data, float) if inner is None else [x for each in inner for x in numbers(each)]

paths = sorted(path for folder in ("examples", "starters") for path in resource(folder).glob("*.json"))
studies = [Study.parse(read_shipped(path)) for path in paths if path.name != "index.json"]
print(json.dumps([numbers(solve_as_it_stands(study).to_dict()) for study in studies]))
"""


def test_every_shipped_study_gives_the_same_numbers_in_both_languages():
    english, portuguese = (
        json.loads(python("-c", NUMBERS_OF_SHIPPED, MAUT_LANGUAGE=name)) for name in ("en", "pt_BR")
    )
    assert all(english)
    assert portuguese == english

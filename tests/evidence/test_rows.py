"""A table that the product wrote in one language is read in any."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from maut_app.core.fields import fields_of, names_of
from maut_app.core.resources import resource
from maut_app.evidence.reading import read_text
from maut_app.evidence.rows import rows_of
from maut_app.evidence.words import words_of
from maut_app.models.feeder.model import FeederModel

TABLES = {spec.name: spec.parts[0] for spec in fields_of(FeederModel) if spec.parts and spec.many}
HEADINGS = """
import json
from maut_app.core.fields import fields_of
from maut_app.models.feeder.model import FeederModel

tables = {spec.name: fields_of(spec.parts[0]) for spec in fields_of(FeederModel) if spec.parts}
print(json.dumps({name: {each.name: each.label for each in columns} for name, columns in tables.items()}))
"""


def test_a_feeder_copied_in_portuguese_is_read_in_english():
    environment = os.environ | {"MAUT_LANGUAGE": "pt_BR"}
    output = subprocess.check_output(
        [sys.executable, "-c", HEADINGS], env=environment, cwd=Path(__file__).parents[2]
    )
    feeder = json.loads(resource("starters", "feeder_plan.json").read_text(encoding="utf-8"))["model"]
    for name in ("component_types", "components", "tasks", "loads"):
        headings = json.loads(output)[name]
        assert list(headings.values()) != [spec.label for spec in fields_of(TABLES[name])]
        lines = [headings.values(), *([row.get(key, "") for key in headings] for row in feeder[name])]
        text = "\n".join("\t".join(map(str, line)) for line in lines)
        read = rows_of(read_text(text), TABLES[name])
        assert list(map(TABLES[name].parse, read.rows)) == list(map(TABLES[name].parse, feeder[name]))
        assert not read.notes


@pytest.mark.parametrize("schema", TABLES.values())
def test_no_heading_means_two_columns(schema):
    keys = [{"".join(words_of(text)) for text in names_of(schema, name)} for name in schema.model_fields]
    assert len(set().union(*keys)) == sum(map(len, keys))

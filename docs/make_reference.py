"""Rewrites the field reference at the end of study-format.md from the schema.

Run `python docs/make_reference.py` after changing a field.
"""

import json
from pathlib import Path

from maut_app.core.fields import FieldSpec, fields_of, tag_of
from maut_app.core.quantities import LARGEST, SMALLEST, Quantity
from maut_app.core.schema import Value
from maut_app.study.schema import Study

PAGE = Path(__file__).with_name("study-format.md")
MARKER = "<!-- docs/make_reference.py writes everything below this line. -->\n"
_NOUNS = {"rate": "rate per unit of time", "rate_growth": "rate per unit of time²"}


def blocks(schema: type[Value]) -> list[type[Value]]:
    """`schema` and every block inside it, each once."""
    inner = (block for spec in fields_of(schema) for part in spec.parts for block in blocks(part))
    return list(dict.fromkeys((schema, *inner)))


def number(quantity: Quantity) -> str:
    noun = _NOUNS.get(quantity.dimension, quantity.dimension)
    if quantity.most < LARGEST:
        noun += f" from {quantity.least:g} to {quantity.most:g}"
    elif quantity.least >= 0:
        noun += " > 0" if quantity.least == SMALLEST else f" ≥ {quantity.least:g}"
    return noun + " †" * quantity.may_be_uncertain


def holds(spec: FieldSpec) -> str:
    if spec.parts:
        item = " or ".join(f"[{part.__name__}](#{part.__name__.lower()})" for part in spec.parts)
    elif spec.choices:
        item = ", ".join(f"`{json.dumps(choice)}`" for choice in spec.choices)
    elif spec.quantity:
        item = number(spec.quantity)
    else:
        item = {str: "text", int: "whole number", bool: "`true` or `false`"}[spec.scalar]
    if spec.keyed:
        return f"for each attribute: {item}"
    return f"list of {'pairs of ' * spec.paired}{item}" if spec.many else item


def default(spec: FieldSpec) -> str:
    if spec.required:
        return "required"
    if isinstance(spec.default, float):
        return f"`{spec.default:g}`"
    return f'`"{spec.default}"`' if isinstance(spec.default, str) else ""


def section(schema: type[Value]) -> str:
    lines = [f"### {schema.__name__}", "", (schema.__doc__ or "").strip().splitlines()[0], ""]
    lines += ["| Field | Holds | Default | Meaning |", "|---|---|---|---|"]
    for spec in fields_of(schema):
        labelled = spec.label.lower() != spec.name.replace("_", " ")
        described = " ".join((schema.model_fields[spec.name].description or "").split())
        meaning = f"{spec.label}. {described}" if labelled else described
        if not meaning and spec.name == tag_of(schema)[0]:
            meaning = "Chooses this block."
        lines.append(f"| `{spec.name}` | {holds(spec)} | {default(spec)} | {meaning} |")
    return "\n".join(lines) + "\n"


def page() -> str:
    prose, _ = PAGE.read_text(encoding="utf-8").split(MARKER)
    return "\n".join((prose + MARKER, *map(section, blocks(Study))))


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8", newline="\n")

"""The base of every part of a study, and validation errors in words that name the place and the cure."""

import re
from collections.abc import Iterable, Mapping
from typing import Annotated, Any, NoReturn, Self

from pydantic import (
    AfterValidator,
    BaseModel,
    ConfigDict,
    StringConstraints,
    ValidationError,
    model_validator,
)
from pydantic_core import ErrorDetails

from maut_app.core.errors import Place, Problem, StudyError, shorten, suggest
from maut_app.core.quantities import describe


def _without_control_characters(text: str) -> str:
    if re.search("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f\ufffe\uffff]", text):
        raise ValueError("Holds an invisible control character. Type the text again.")
    return text


_Printable = AfterValidator(_without_control_characters)
Name = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1, max_length=200), _Printable]
Line = Annotated[str, StringConstraints(max_length=200), _Printable]
Text = Annotated[str, StringConstraints(max_length=20_000), _Printable]


def refuse(place: Place | str, message: str) -> NoReturn:
    """Fail validation at a field of the value being checked."""
    raise StudyError([Problem((place,) if isinstance(place, str) else place, message)])


def refuse_repeats(field: str, names: Iterable[str]) -> None:
    """Fail where two items of the list `field` have one name."""
    seen = set()
    for position, name in enumerate(names):
        if name in seen:
            refuse((field, position, "name"), f'"{shorten(name)}" is used twice. Give each its own name.')
        seen.add(name)


class Value(BaseModel):
    """An immutable, validated part of a study."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True)

    @model_validator(mode="before")
    @classmethod
    def _keys_are_known(cls, data: Any) -> Any:
        if isinstance(data, dict) and not data.keys() <= (known := cls.model_fields.keys()):
            key = str(next(key for key in data if key not in known))
            refuse(key, f"No such field. {suggest(key, known)}")
        return data

    @classmethod
    def parse(cls, data: object) -> Self:
        """Validate plain data, raising `StudyError`."""
        try:
            return cls.model_validate(data)
        except ValidationError as error:
            details = error.errors(include_url=False)
            problems = [problem for detail in details for problem in _explain(detail, data)]
        # A list whose only item is wrong is reported as too short as well.
        outer = {problem.place[:size] for problem in problems for size in range(len(problem.place))}
        raise StudyError([problem for problem in problems if problem.place not in outer])

    def edit(self, **changes: object) -> Self:
        """A validated copy. Untouched parts stay the same objects."""
        return self.parse(dict(self) | changes)

    def plain(self) -> dict[str, Any]:
        """As it stands in the file."""
        return self.model_dump(mode="json", exclude_none=True)


_EXPECTED = {
    "string_type": "text in quotes",
    "int_type": "a whole number",
    "bool_type": "true or false",
    "tuple_type": "a list in [ ]",
    "dict_type": "a block in { }",
    "model_type": "a block in { }",
    "model_attributes_type": "a block in { }",
}


def _explain(detail: ErrorDetails, data: object) -> list[Problem]:
    place, context = _place_in(data, detail["loc"]), detail.get("ctx", {})
    if isinstance(cause := context.get("error"), StudyError):
        return [Problem(place + problem.place, problem.message) for problem in cause.problems]
    if "discriminator" in context:
        place += (context["discriminator"].strip("'"),)
    return [Problem(place, _message(detail, context))]


def _message(detail: ErrorDetails, context: Mapping[str, Any]) -> str:
    match detail["type"]:
        case "value_error":
            return str(context["error"])
        case "missing" | "union_tag_not_found":
            return "Is missing. Add it."
        case "union_tag_invalid" | "literal_error":
            given = str(context.get("tag", detail["input"]))
            known = re.findall(r"'([^']*)'", context.get("expected_tags") or context["expected"])
            return f'"{shorten(given)}" is not known. {suggest(given, known or [context["expected"]])}'
        case "string_too_short":
            return "Cannot be empty. Type a name."
        case "string_too_long":
            return f"Is too long. Keep it within {context['max_length']:,} characters."
        case "too_short":
            return f"Needs at least {context['min_length']} in its list. Add more."
        case "too_long":
            return f"Can hold at most {context['max_length']:,} in its list. Remove some."
        case kind if kind in _EXPECTED:
            return f"Must be {_EXPECTED[kind]}, not {describe(detail['input'])}."
    return f"{detail['msg']}."


def _place_in(data: Any, location: Place) -> Place:
    """The location without the steps that pydantic adds to name the member of a union."""
    place: list[str | int] = []
    for part in location:
        if isinstance(data, dict) and part not in data and part in data.values():
            continue
        place.append(part)
        try:
            data = data[part]
        except (LookupError, TypeError):
            data = None
    return tuple(place)

"""The base of every part of a study, and validation errors in words that name the place and the cure."""

import re
from collections.abc import Hashable, Mapping, Sequence
from typing import Annotated, Any, ClassVar, Literal, NoReturn, Self, get_args, get_origin

from pydantic import (
    AfterValidator,
    BaseModel,
    ConfigDict,
    StringConstraints,
    ValidationError,
    model_validator,
)
from pydantic_core import ErrorDetails

from maut_app.core.errors import Place, Problem, StudyError, nearest, shorten, suggest
from maut_app.core.language import tr
from maut_app.core.numbers import fixed
from maut_app.core.quantities import describe

MOST_ITEMS = 100_000
"""In any list."""
MOST_KEYS = 1000
"""In any block."""
_MOST_PROBLEMS = 200
_BROKEN_TEXT = tr("Holds half of a character, from a broken \\u escape. Type the text again.")

_TAGS: dict[str, list[str]] = {}
"""The keys that tell the members of a union apart, such as "distribution", and their values."""


def _without_control_characters(text: str) -> str:
    if re.search("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f\ufffe\uffff]", text):
        raise ValueError(tr("Holds an invisible control character. Type the text again."))
    return text


_Printable = AfterValidator(_without_control_characters)
Name = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1, max_length=200), _Printable]
Line = Annotated[str, StringConstraints(max_length=200), _Printable]
Text = Annotated[str, StringConstraints(max_length=20_000), _Printable]


def refuse(place: Place | str, message: str) -> NoReturn:
    """Fail validation at a field of the value being checked."""
    raise StudyError([Problem((place,) if isinstance(place, str) else place, message)])


def repeats_among(names: Sequence[Hashable]) -> list[int]:
    """The positions of the names that came before."""
    if len(set(names)) == len(names):
        return []
    first: dict[Hashable, int] = {}
    return [position for position, name in enumerate(names) if first.setdefault(name, position) != position]


def used_twice(name: str) -> str:
    return tr('"{name}" is used twice. Give each its own name.', name=shorten(name))


def refuse_repeats(place: Place, names: Sequence[str], key: str = "name", within: Sequence[str] = ()) -> None:
    """Fail where two items of the list at `place` have one name, and the same group if `within` gives any."""
    for position in repeats_among(list(zip(within, names, strict=True)) if within else names):
        refuse((*place, position, key), used_twice(names[position]))


class Value(BaseModel):
    """An immutable, validated part of a study."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True)
    shown: ClassVar[bool] = True
    """False where no form or report shows its labels, which then need no translation."""

    @classmethod
    def __pydantic_init_subclass__(cls, **_options: Any) -> None:
        for name, field in cls.model_fields.items():
            if get_origin(field.annotation) is Literal and len(values := get_args(field.annotation)) == 1:
                _TAGS.setdefault(name, []).extend(values)

    @model_validator(mode="before")
    @classmethod
    def _keys_are_known(cls, data: Any) -> Any:
        if not isinstance(data, dict):
            return data
        fields = cls.model_fields
        for key, value in data.items():
            if key not in fields:
                refuse(str(key), tr("No such field. {suggestion}", suggestion=suggest(str(key), fields)))
            if isinstance(value, list):
                # Pydantic would first find fault with each of a million items.
                most = min(getattr(rule, "max_length", MOST_ITEMS) for rule in (0, *fields[key].metadata))
                if len(value) > most and get_origin(fields[key].annotation) is not None:
                    refuse(key, _too_long(most))
            elif isinstance(value, dict):
                _check_keys(key, value)
        return data

    @classmethod
    def parse(cls, data: object) -> Self:
        """Validate plain data, raising `StudyError`."""
        try:
            return cls.model_validate(data)
        except ValidationError as error:
            details = error.errors(include_url=False)[:_MOST_PROBLEMS]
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


def _too_long(most: int) -> str:
    return tr("Can hold at most {most} in its list. Remove some.", most=fixed(most))


def _check_keys(field: str, block: dict[Any, Any]) -> None:
    if len(block) > MOST_KEYS:
        refuse(field, tr("Can hold at most {most} entries. Remove some.", most=fixed(MOST_KEYS)))
    for key, value in block.items():
        # Pydantic lets these through as keys and chokes on them as tags, and no file can hold them.
        for text in (key, value if key in _TAGS else ""):
            if isinstance(text, str) and not text.isascii() and re.search(r"[\ud800-\udfff]", text):
                refuse((field, str(key)), _BROKEN_TEXT)


_EXPECTED = {
    "string_type": tr("text in quotes"),
    "int_type": tr("a whole number"),
    "int_parsing": tr("a whole number"),
    "int_from_float": tr("a whole number"),
    "bool_parsing": tr("true or false"),
    "bool_type": tr("true or false"),
    "tuple_type": tr("a list in [ ]"),
    "dict_type": tr("a block in { }"),
    "model_type": tr("a block in { }"),
    "model_attributes_type": tr("a block in { }"),
}


def _explain(detail: ErrorDetails, data: object) -> list[Problem]:
    place, context = _place_in(data, detail["loc"]), detail.get("ctx", {})
    if isinstance(cause := context.get("error"), StudyError):
        return [Problem(place + problem.place, problem.message) for problem in cause.problems]
    if "discriminator" in context:
        return [_explain_tag(place, context["discriminator"].strip("'"), detail["input"], context)]
    return [Problem(place, _message(detail, context))]


def _explain_tag(place: Place, tag: str, block: object, context: Mapping[str, Any]) -> Problem:
    if not isinstance(block, dict):
        return Problem(place, tr("Must be a block in {{ }}, not {given}.", given=describe(block)))
    if tag in block:
        return Problem((*place, tag), _not_known(block[tag], context.get("expected_tags", "")))
    if misspelt := nearest(tag, map(str, block), likeness=0.7):
        return Problem((*place, misspelt), tr("No such field. {suggestion}", suggestion=suggest(tag, [tag])))
    return Problem(
        (*place, tag), tr("Is missing. Add it, as one of: {known}.", known=", ".join(sorted(set(_TAGS[tag]))))
    )


def _not_known(given: object, expected: str) -> str:
    known = re.findall(r"'([^']*)'", expected) or [expected]
    if isinstance(given, str):
        return tr(
            '"{given}" is not known. {suggestion}', given=shorten(given), suggestion=suggest(given, known)
        )
    return tr("Cannot be {given}. Use one of: {known}.", given=describe(given), known=", ".join(known))


def _message(detail: ErrorDetails, context: Mapping[str, Any]) -> str:
    match detail["type"]:
        case "value_error":
            return str(context["error"])
        case "greater_than_equal":
            return tr("Must be {least} or more.", least=context["ge"])
        case "less_than_equal":
            return tr("Must be {most} or less.", most=context["le"])
        case "missing":
            return tr("Is missing. Add it.")
        case "literal_error":
            return _not_known(detail["input"], context["expected"])
        case "string_unicode":
            return _BROKEN_TEXT
        case "string_too_short":
            return tr("Cannot be empty. Type a name.")
        case "string_too_long":
            return tr(
                "Is too long. Keep it within {most} characters.",
                most=fixed(context["max_length"]),
            )
        case "too_short":
            return tr("Needs at least {least} in its list. Add more.", least=context["min_length"])
        case "too_long":
            return _too_long(context["max_length"])
        case kind if kind in _EXPECTED:
            return tr(
                "Must be {expected}, not {given}.",
                expected=_EXPECTED[kind],
                given=describe(detail["input"]),
            )
    return f"{detail['msg']}."


def _place_in(data: Any, location: Place) -> Place:
    """The location without the steps that pydantic adds to name the member of a union."""
    place: list[str | int] = []
    just_entered = False
    for part in location:
        # A tag may be a field's name too, as "points" is, so only a block's first step can be one.
        is_tag = isinstance(data, dict) and any(data.get(key) == part in tags for key, tags in _TAGS.items())
        if just_entered and is_tag:
            just_entered = False
            continue
        place.append(part)
        just_entered = True
        try:
            data = data[part]
        except (LookupError, TypeError):
            data = None
    return tuple(place)

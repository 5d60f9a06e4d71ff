"""Changes a study's attributes without breaking or losing what refers to them.

The schema says what refers to one: the keys of a keyed field, a field named in `_POINTERS`, and the topics of
an interview. So new kinds of settings follow without being named here.
"""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from itertools import product
from typing import Any

from maut_app.core.errors import StudyError
from maut_app.core.fields import fields_of
from maut_app.core.language import tr
from maut_app.core.numbers import listed
from maut_app.core.schema import Value
from maut_app.models.base import Model
from maut_app.study.schema import DecisionMaker, Study
from maut_app.study.set_aside import SetAside

Fates = Mapping[str, str | None]
"""Each old attribute's new name, or None where it is gone."""

_NOT_SETTINGS = ("format", "title", "units", "model", "decision_makers", "earlier")
_POINTERS = {"attribute", "consequence"}
_MOST_EARLIER = 1000


def with_model(study: Study, model: Model, renamed: Mapping[str, str]) -> tuple[Study, list[str]]:
    """The study with another model, and a notice for all that was set aside. `renamed` maps old to new."""
    before, after = ({a.name: a.goal for a in each.judged_on(study.units)} for each in (study.model, model))
    fates = {
        name: renamed.get(name, name if name in after and name not in renamed.values() else None)
        for name in before
    }
    if before == after and all(name == fate for name, fate in fates.items()):
        return study.edit(model=model), []
    same_question = {fates[name]: goal for name, goal in before.items()} == after
    steady = {name: fate if fate and after[fate] == before[name] else None for name, fate in fates.items()}
    people = [_follow(each, fates) if same_question else _retire(each) for each in study.decision_makers]
    settings = [spec for spec in fields_of(Study) if spec.name not in _NOT_SETTINGS]
    own = [spec for spec in fields_of(DecisionMaker) if spec.keyed]
    bare = [each.edit(**{spec.name: spec.default for spec in own}) for each in people]
    result = study.edit(model=model, decision_makers=bare, **{each.name: each.default for each in settings})
    lapsed: list[SetAside] = []
    labels = []
    for name, spec in (*((None, each) for each in settings), *product((each.name for each in people), own)):
        if (old := getattr(study.person(name) if name else study, spec.name)) == spec.default:
            continue
        whole, kept = _plain(old, {}), None
        # A weight outlives a flipped goal, and a limit does not.
        for attempt in (fates, steady):
            with suppress(StudyError):
                new = _plain(old, attempt, keyed=spec.keyed)
                result, kept = _with_setting(result, name, spec.name, new or spec.default), new
                break
        if _size(kept) != _size(whole):
            lapsed.append(SetAside(field=spec.name, decision_maker=name, content=whole))
            labels.append(re.sub("(?i)promethee", "PROMETHEE", spec.label.lower()))
    if lapsed:
        result = result.edit(earlier=(*(study.earlier or ()), *lapsed)[-_MOST_EARLIER:])
    asked = [each.name for each in study.decision_makers if _has_preferences(each) and not same_question]
    return result, _notices(asked, list(dict.fromkeys(labels)))


def _notices(people: Sequence[str], settings: Sequence[str]) -> list[str]:
    told = []
    if people:
        told.append(
            tr(
                "The preferences of {people} were for other attributes or goals, and must be given again.",
                people=listed(people),
            )
        )
    if settings:
        told.append(
            tr(
                "What was set for a changed attribute under {settings} no longer counts.",
                settings=listed(settings),
            )
        )
    return (
        [" ".join((*told, tr("The study's file keeps the old ones, and Undo restores them.")))]
        if told
        else []
    )


def _with_setting(study: Study, name: str | None, field: str, value: object) -> Study:
    """A field of the person called `name`, or else of the study."""
    if name and (person := study.person(name)):
        return study.with_person(person.edit(**{field: value}))
    return study.edit(**{field: value})


def _has_preferences(person: DecisionMaker) -> bool:
    return bool(person.stated or (person.interview and person.interview.log))


def _retire(person: DecisionMaker) -> DecisionMaker:
    return person.starting_over() if person.stated or person.interview else person


def _follow(person: DecisionMaker, fates: Fates) -> DecisionMaker:
    """Earlier preferences are a record, and keep the names of their time."""
    return person.edit(stated=_plain(person.stated, fates), interview=_plain(person.interview, fates))


def _plain(value: Any, fates: Fates, *, keyed: bool = False) -> Any:
    """As in the file, with the new names, and without the entries of attributes that are gone."""
    match value:
        case Value():
            block = value.plain()
            for spec in fields_of(type(value)):
                if (inner := getattr(value, spec.name)) is not None and (spec.parts or spec.keyed):
                    block[spec.name] = _plain(inner, fates, keyed=spec.keyed)
            for key in block.keys() & _POINTERS:
                block[key] = fates.get(block[key], block[key])
            if "topic" in block:
                block["topic"] = _topic(block["topic"], fates)
            return block
        case dict():
            keys = {key: fates.get(key, key) if keyed else key for key in value}
            return {keys[key]: _plain(each, fates) for key, each in value.items() if keys[key] is not None}
        case tuple():
            items = [_plain(each, fates) for each in value]
            return [
                each
                for each in items
                if not (isinstance(each, dict) and any(each.get(k, "") is None for k in _POINTERS))
            ]
    return value


def _topic(topic: str, fates: Fates) -> str:
    """Such as "scaling/cost" and "curve/cost/rest at worst/2". A name may itself hold a slash."""
    match = re.fullmatch(r"(curve/)(.+)(/rest at \w+/\d+)|(scaling/)(.+)()", topic, re.DOTALL)
    if match is None:
        return topic
    start, name, end = (part for part in match.groups() if part is not None)
    return f"{start}{fates.get(name) or name}{end}"


def _size(data: Any) -> int:
    inner = data.values() if isinstance(data, dict) else data if isinstance(data, list) else ()
    return 1 + sum(map(_size, inner))

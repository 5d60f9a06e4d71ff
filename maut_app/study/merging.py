"""Bringing together the answers that people gave in separate copies of one study."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import Any

from maut_app.core.errors import Place, Problem, StudyError, shorten
from maut_app.core.fields import fields_of
from maut_app.core.language import tr
from maut_app.core.numbers import exact, fixed, listed
from maut_app.core.progress import checkpoint
from maut_app.study.file import load, save
from maut_app.study.merging_people import arrive
from maut_app.study.schema import Study
from maut_app.study.solving import space_of

_MUST_MATCH = ("units", "model")
_MOST_DIFFERENCES = 6
_SEARCHED = "front"
"""What a model keeps of its search. Answers are about amounts, so they hold whichever plans were found."""
_SETTINGS = {spec.name: spec.label.lower() for spec in fields_of(Study)} | {
    "promethee": tr("PROMETHEE settings")
}


@dataclass(frozen=True)
class Merged:
    study: Study
    """The very same object when the copies hold nothing new."""
    notes: tuple[str, ...]
    """What happened, a sentence at a time."""


def merge_files(study: Study, paths: Sequence[Path]) -> Merged:
    """All of the copies or none: the error names every file that cannot be merged."""
    notes: list[str] = []
    refusals: list[Problem] = []
    names = [path.name for path in paths]
    for position, path in enumerate(paths):
        checkpoint(position / len(paths))
        source = path.name if names.count(path.name) == 1 else str(path)
        try:
            merged = merge(study, load(path))
        except StudyError as error:
            refusals.append(Problem((), str(error.in_file(source))))
        else:
            study = merged.study
            notes += [f"{source}: {note}" for note in merged.notes]
    if refusals:
        raise StudyError(refusals)
    return Merged(study, tuple(notes))


def merge_to_file(path: Path, copies: Sequence[Path], output: Path) -> Merged:
    """`output` may be `path`, but no file whose answers the result lacks. Writing may raise `OSError`."""
    merged = merge_files(load(path), copies)
    if output.is_file() and not output.samefile(path):
        if any(output.samefile(copy) for copy in copies):
            raise StudyError(tr("This is one of the copies. Give the result another name."), str(output))
        if not _may_replace(output, merged.study):
            raise StudyError(
                tr("This file is another study, and would be lost. Choose another name."), str(output)
            )
    save(merged.study, output)
    return merged


def _may_replace(path: Path, study: Study) -> bool:
    try:
        old = load(path)
    except StudyError:
        return True
    same_but_for_people = all(getattr(study, key) == value for key, value in old if key != "decision_makers")
    return same_but_for_people and merge(study, old).study is study


def merge(study: Study, copy: Study) -> Merged:
    """`study` with the people and answers of `copy`. In everything else, `study` has the last word."""
    _check_same_problem(study, copy)
    notes = []
    if study.model.unready and not copy.model.unready:
        study = study.edit(model=copy.model)
        notes.append(tr("Took the results of its search, since this study had none."))
    ranges = space_of(study).ranges
    for person in copy.decision_makers:
        arrival, said = arrive(study, person, ranges, copy)
        if arrival != study.person(arrival.name):
            study = study.with_person(arrival)
        notes += said
    if copy.promethee and not study.promethee:
        study = study.edit(promethee=copy.promethee)
        notes.append(tr("Took its PROMETHEE settings, since this study had none."))
    if others := [
        _SETTINGS[key]
        for key, value in copy
        if key not in (*_MUST_MATCH, "decision_makers") and value and value != getattr(study, key)
    ]:
        notes.append(tr("It differs in its {settings}. This study keeps its own.", settings=listed(others)))
    return Merged(study, tuple(notes) or (tr("Nothing new: this study has all of its answers already."),))


def _check_same_problem(study: Study, copy: Study) -> None:
    problems: list[Problem] = []
    for key in _MUST_MATCH:
        if getattr(study, key) != getattr(copy, key):
            ours, theirs = (getattr(each, key).plain() | {_SEARCHED: None} for each in (study, copy))
            problems += islice(_differences(ours, theirs, (key,)), _MOST_DIFFERENCES + 1)
    if problems:
        parts = listed(list(dict.fromkeys(_SETTINGS[str(each.place[0])] for each in problems)))
        why = tr(
            "It differs from this study in its {parts}, so its answers are about another decision.",
            parts=parts,
        )
        cure = tr("Make the two match and merge again, or ask again in a fresh copy.")
        if len(problems) > _MOST_DIFFERENCES:
            cure += " " + tr("These are only the first differences.")
        raise StudyError([Problem((), why), *problems[:_MOST_DIFFERENCES], Problem((), cure)])


def _differences(ours: Any, theirs: Any, place: Place) -> Iterator[Problem]:
    if isinstance(ours, dict) and isinstance(theirs, dict):
        # Blocks of different kinds differ in every field, and only the kind is worth telling.
        tags = [key for key in ("kind", "distribution") if ours.get(key) != theirs.get(key)]
        for key in tags or ours | theirs:
            yield from _differences(ours.get(key), theirs.get(key), (*place, key))
    elif isinstance(ours, list) and isinstance(theirs, list) and len(ours) == len(theirs):
        for position, pair in enumerate(zip(ours, theirs, strict=True)):
            yield from _differences(pair[0], pair[1], (*place, position))
    elif ours != theirs:
        values = {"theirs": _quoted(theirs), "ours": _quoted(ours)}
        yield Problem(place, tr("Is {theirs} in the copy, and {ours} in this study.", **values))


def _quoted(value: object) -> str:
    match value:
        case None:
            return tr("not given")
        case list():
            return tr("a list of {count}", count=fixed(len(value)))
        case str():
            return f'"{shorten(value, 40)}"'
        case int() | float() if not isinstance(value, bool):
            return exact(value, group=False)
    return shorten(json.dumps(value, ensure_ascii=False))

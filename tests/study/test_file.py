import codecs
import json
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from maut_app import StudyError, load, save, solve
from maut_app.study.file import fingerprint, from_bytes, to_bytes
from tests.support.studies import EXAMPLE, curved, defect, limits, model, person, study, study_data, through

GONE = object()
DEFECT = ("model", "defects", 0)
INTERVALS = ("model", "intervals")
STATED = ("decision_makers", 0, "stated")
CRITERION = ("promethee", "criteria", "cost")


def full_data():
    manager = person(cost=through((5.8, 0.6)), downtime=curved(1), ranges=[(5, 7), (0.03, 0.05)])
    return study_data(
        model(defect(name="Vedação", rate={"triangular": [0.05, 0.1, 0.2]})),
        manager,
        title="Inspeção – bombas €",
        units={"time": "hour", "currency": "BRL"},
        promethee={"criteria": {"cost": {"weight": 1, "function": "linear", "q": 0.01, "p": 0.3}}},
    )


def changed(path, value):
    data = block = json.loads(json.dumps(full_data()))
    for key in path[:-1]:
        block = block[key]
    if value is GONE:
        del block[path[-1]]
    else:
        block[path[-1]] = value
    return json.dumps(data).encode()


def refusal(content):
    with pytest.raises(StudyError) as caught:
        from_bytes(content)
    return str(caught.value)


BAD_FIELDS = [
    (("model", "inspection_cost"), -1, "model.inspection_cost: Cannot be negative. Give zero or more."),
    (("model", "inspection_cost"), float("nan"), "inspection_cost: Must be a finite number, not NaN"),
    (("model", "inspection_cost"), 10**400, "inspection_cost: Must be a finite number, not infinity"),
    (("model", "inspection_cost"), 1e300, "inspection_cost: Must be between 0 and 1e+15"),
    (("model", "inspection_cost"), "0,35", "Write it without quotes, with a decimal point."),
    (("model", "inspection_cost"), True, "inspection_cost: Must be a number, not true."),
    (
        ("model", "inspection_cots"),
        1,
        'model.inspection_cots: No such field. Did you mean "inspection_cost"?',
    ),
    (("model", "kind"), "Delay time", 'model.kind: "Delay time" is not known. Did you mean "delay_time"?'),
    (("model", "kind"), GONE, "model.kind: Is missing. Add it, as one of: age_replacement, delay_time"),
    (("model", "kind"), [], "model.kind: Cannot be a list. Use one of: delay_time"),
    (("model", "kind"), "\ud800", "model.kind: Holds half of a character"),
    (("model", "defects"), [], "model.defects: Needs at least 1"),
    (("model", "defects"), [{"rat": 1}] * 20_000, "model.defects: Can hold at most 50"),
    (("model",), GONE, "model: Is missing."),
    (("model",), 3, "model: Must be a block in { }, not 3."),
    ((*DEFECT, "rate"), 0, "model.defects[0].rate: Must be more than zero."),
    ((*DEFECT, "rate"), {"triangular": [3, 2, 1]}, "rate: The low, likely and high values are out of order"),
    ((*DEFECT, "rate"), {"triangle": [1, 2, 3]}, 'Did you mean "triangular"?'),
    (
        (*DEFECT, "detection_probability"),
        80,
        "detection_probability: Must be between 0.01 and 1 (1% to 100%)",
    ),
    ((*DEFECT, "delay_time", "mean"), -2, "model.defects[0].delay_time.mean: Must be more than zero."),
    (
        (*DEFECT, "delay_time"),
        {"distrbution": "gamma"},
        'distrbution: No such field. Did you mean "distribution"',
    ),
    (DEFECT, defect(rate_growth=1, detection_probability=0.5), "rate_growth: A growing rate needs"),
    (DEFECT, {"name": "rate"}, "model.defects[0].rate: Is missing."),
    (INTERVALS, limits(200, 1), "model.intervals.max: Must be longer than the shortest interval (min)"),
    (INTERVALS, limits(1, 1e9, step=1), "step: Gives 1,000,000,000 candidates, and the limit is 100,000"),
    (INTERVALS, limits(1, 2, step=5), "step: Leaves only one interval"),
    (INTERVALS, limits(1e10, 1e10 + 1e-5, step=1e-7), "step: Is too small to tell the intervals apart"),
    (
        INTERVALS,
        {"values": [7, 7.000000000000001]},
        "values: List at least two intervals, and each only once",
    ),
    (INTERVALS, {"values": [1, "2"]}, "model.intervals.values[1]: Must be a number"),
    (INTERVALS, {"values": [0] * 100_001}, "values: Can hold at most 100,000"),
    (INTERVALS, {"values": [1, 2], "min": 1}, "values: Give either this list"),
    (INTERVALS, {"min": 1}, "model.intervals.max: Is missing."),
    (("format",), "1", 'format: Must be the number 1, not the text "1".'),
    (("title",), "a\udc00", "title: Holds half of a character"),
    (("title",), "a\x1b[31m", "title: Holds an invisible control character"),
    (("title",), "a" * 201, "title: Is too long. Keep it within 200 characters."),
    (("units", "time"), "hours", 'units.time: "hours" is not known. Did you mean "hour"?'),
    (("decision_makers",), [person(), person()], 'decision_makers[1].name: "Manager" is used twice'),
    (
        (*STATED, "utilities", "cots"),
        curved(1),
        'cots: The model has no such attribute. Did you mean "cost"?',
    ),
    ((*STATED, "utilities", "cost"), through((6, 2)), "stated.utilities.cost.points[0][1]: Must be between"),
    ((*STATED, "utilities", "cost"), through((6, 0.2), (6, 0.3)), "utilities.cost.points: A level appears"),
    ((*STATED, "utilities", "cost"), through((6, 0.2), (6.5, 0.3)), "points: A better cost has a lower"),
    ((*STATED, "utilities", "cost"), through((9, 0.5)), "cost.points: The point at 9 does not fit the range"),
    ((*STATED, "scaling_constants"), {"cost": 0, "downtime": 0}, "scaling_constants: All are zero"),
    ((*STATED, "scaling_constants"), {"cost": 0.5}, "Give one for each attribute"),
    ((*STATED, "scaling_constants"), dict.fromkeys(map(str, range(2000))), "Can hold at most 1,000 entries"),
    ((*STATED, "ranges", "cost"), {"best": 7, "worst": 5}, "ranges.cost: Best and worst are reversed"),
    ((*STATED, "ranges", "cost"), {"best": 7, "worst": 7}, "ranges.cost.worst: Is the same as the best"),
    ((*CRITERION, "p"), 0.001, "promethee.criteria.cost.p: Must be larger than"),
    ((*CRITERION, "q"), GONE, "cost.q: Is missing. The linear function needs q and p."),
    ((*CRITERION, "weight"), 0, "promethee.criteria: Every weight is zero"),
]


@pytest.mark.parametrize(("path", "value", "message"), BAD_FIELDS, ids=[row[2][:50] for row in BAD_FIELDS])
def test_a_bad_field_is_named_with_its_cure(path, value, message):
    assert message in refusal(changed(path, value))


BAD_FILES = [
    (b" \n", "The file is empty"),
    (b"[1, 2]", "This is not a study"),
    (b"asset;rate\n", "This is not a study"),
    (b"PK\x03\x04\x00\x00\x81", "This is not a text file"),
    (b'{"format": 2, "novelty": 1}', "newer format 2, and this version reads format 1. Update"),
    (b'{"format": 1, "format": 1}', '"format" is given twice'),
    (b'{"format": ' + b"9" * 5000 + b"}", "format: Must be the number 1"),
    (b'{"title": 0,35}', "line 1, column 13: A number has a comma in it"),
    (b'{"format": 1,}', "Remove the comma before the closing bracket"),
    ("{“format”: 1}".encode(), "Use straight double quotes"),
    (b'// Pumps\n{"format": 1}', "line 1, column 1: Remove the comment"),
    ('{\n\u00a0"format": 1}'.encode(), "line 2, column 1: There is an invisible character (U+00A0)"),
    (b'{"title": "C:\\Plant"}', "lone backslash"),
    (b'{"title": "Pumps,\n"format": 1}', "Close its quotes on the same line"),
    (b'{"format": 1}}', "the file goes on"),
    (b"[" * 200_000, "nested over 32 deep"),
    (b'{"format": 1, "units": {"time": ' + b"[" * 500 + b"]" * 500 + b"}}", "nested over 32 deep"),
]


@pytest.mark.parametrize(("content", "message"), BAD_FILES, ids=[row[1] for row in BAD_FILES])
def test_a_bad_file_is_told_its_cause(content, message):
    assert message in refusal(content)


@pytest.mark.parametrize("indent", [None, 1])
def test_a_file_cut_anywhere_is_called_cut_off(indent):
    content = json.dumps(full_data(), indent=indent, ensure_ascii=False).encode()
    assert all("is cut off" in refusal(content[:size]) for size in range(1, len(content)))


def test_a_wild_key_is_quoted_short_and_printable():
    message = refusal(changed(("\x1b[2J\n" + "k" * 1_000_000,), 1))
    assert len(message.partition(": No such field")[0]) <= 60
    assert message.isprintable()


def test_half_a_character_cannot_hide_in_preferences_that_are_set_aside():
    old = {"stated": {"utilities": {"\ud800": curved(1)}, "scaling_constants": {"cost": 1}}}
    assert "half of a character" in refusal(changed(("decision_makers", 0, "earlier"), [old]))


def paths(data, start=()):
    keys = data if isinstance(data, dict) else range(len(data)) if isinstance(data, list) else ()
    return [path for key in keys for path in [(*start, key), *paths(data[key], (*start, key))]]


WORDS = st.sampled_from(sorted(set(re.findall(r'"(\w+)"', json.dumps(full_data()))) | {"\ud800", ""}))
TEXT = WORDS | st.text(st.characters(), max_size=5)
ANYTHING = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | TEXT,
    lambda inner: st.lists(inner, max_size=4) | st.dictionaries(TEXT, inner, max_size=3),
    max_leaves=6,
)


def assert_opens_or_is_explained(content):
    try:
        opened = from_bytes(content)
    except StudyError as error:
        assert 0 < len(str(error).encode()) < 3000
        assert "Input should" not in str(error)
    else:
        assert from_bytes(to_bytes(opened)) == opened
        assert json.dumps(solve(opened).to_dict(), allow_nan=False)


@settings(max_examples=400)
@given(st.sampled_from(paths(full_data())), ANYTHING | st.just(GONE))
def test_any_value_at_any_place_opens_or_is_explained(path, value):
    assert_opens_or_is_explained(changed(path, value))


@settings(max_examples=200)
@given(st.integers(0, 900), st.integers(0, 9), st.binary(max_size=4), st.sampled_from(["utf-8", "utf-16"]))
def test_any_damage_to_the_bytes_opens_or_is_explained(start, length, noise, encoding):
    content = json.dumps(full_data()).encode(encoding)
    assert_opens_or_is_explained(content[:start] + noise + content[start + length :])


@pytest.mark.parametrize(
    ("mark", "encoding"),
    [
        *((b"", name) for name in ("utf-8-sig", "cp1252", "utf-16", "utf-16-le", "utf-16-be")),
        *((b"", name) for name in ("utf-32", "utf-32-le", "utf-32-be")),
        (codecs.BOM_UTF16_BE, "utf-16-be"),
        (codecs.BOM_UTF8, "utf-8-sig"),
    ],
)
def test_every_encoding_of_notepad_gives_the_same_study(mark, encoding):
    text = json.dumps(full_data(), indent=2, ensure_ascii=False).replace("\n", "\r\n")
    opened = from_bytes(mark + text.encode(encoding))
    assert opened.title == "Inspeção – bombas €"
    assert fingerprint(opened) == fingerprint(from_bytes(json.dumps(full_data()).encode()))


def test_a_saved_study_opens_unchanged_with_its_uncertain_inputs(tmp_path):
    original = from_bytes(json.dumps(full_data()).encode())
    save(original, tmp_path / "inspeção.json")
    opened = load(tmp_path / "inspeção.json")
    assert opened == original
    assert opened.model.defects[0].rate.points == (0.05, 0.1, 0.2)


def test_the_fingerprint_follows_the_content():
    assert fingerprint(study()) != fingerprint(study(model(inspection_cost=20.000001)))


@pytest.mark.parametrize(
    ("name", "cause"),
    [("absent.json", "no such file"), ("", "is a folder"), ("a\0b", "no such file"), ("x" * 5000, "file")],
    ids=["absent", "folder", "null", "long"],
)
def test_a_path_that_cannot_be_opened_is_named(tmp_path, name, cause):
    with pytest.raises(StudyError, match=cause) as caught:
        load(tmp_path / name)
    assert str(caught.value).startswith(str(tmp_path))


def test_a_file_over_the_limit_is_refused(monkeypatch):
    monkeypatch.setattr("maut_app.study.file.MOST_MEGABYTES", 0)
    with pytest.raises(StudyError, match="larger than the limit"):
        load(EXAMPLE)

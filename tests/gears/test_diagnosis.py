import json
from dataclasses import replace
from pathlib import Path

import docx
import numpy as np
import pytest
from pypdf import PdfReader
from scipy.stats import binomtest

from benchmarks.gear_accuracy import TACHOMETER, key_of, trials
from benchmarks.gear_limit import drifted
from maut_app.charts.gears import distance_chart
from maut_app.cli.main import main
from maut_app.core.errors import StudyError
from maut_app.evidence.gears.accuracy import Share, assess
from maut_app.evidence.gears.case import Case
from maut_app.evidence.gears.diagnosis import diagnose, judge
from maut_app.evidence.gears.examination import examine, examine_file
from maut_app.evidence.gears.folders import sources_in
from maut_app.evidence.gears.library import Library, Reference
from maut_app.evidence.gears.library_file import load_library, save_library
from maut_app.evidence.gears.limit import match_limit
from maut_app.evidence.gears.recording import Recording
from maut_app.evidence.gears.setup import Setup
from maut_app.evidence.gears.signature import Signature
from maut_app.evidence.gears.simulation import BEARING_FAULT, CONDITIONS, RATE, SETUP, simulate
from maut_app.narrative import gears as words
from maut_app.report.export import export
from maut_app.report.gears import gear_report

FIELD = Path(__file__).parents[3] / "shared" / "field" / "gears"


@pytest.fixture(scope="module")
def case(tmp_path_factory):
    return Case.example(tmp_path_factory.mktemp("gearbox")).worked()


def record(condition, seed=100, setup=SETUP, rate=RATE, **running):
    return examine(Recording(simulate(CONDITIONS[condition], seed, **running), rate), setup)[0]


def test_the_example_names_three_records_and_knows_that_it_lacks_the_fourth(case):
    assert [words.verdict_name(each.diagnosis) for each in case.outcomes] == [
        "Broken tooth",
        "Healthy",
        "Eccentric gear",
        "Matches no reference",
    ]
    assert (case.accuracy.detection(), case.accuracy.false_alarms) == (Share(12, 12), Share(0, 3))


def test_a_record_without_a_tachometer_matches_references_with_one(case):
    stated = SETUP.edit(tach_column=None, rpm=1530)
    assert diagnose(case.library, record("Cracked tooth", setup=stated)).condition == "Cracked tooth"


@pytest.mark.parametrize(
    ("distances", "verdict"), [((0.020, 0.021), "too_close"), ((0.020, 0.023), "match"), ((5, 5), "no_match")]
)
def test_the_verdict_needs_a_near_reference_and_a_clear_lead(case, distances, verdict):
    found = judge(case.library, case.outcomes[0].diagnosis.record, [0, 3], distances)
    assert (found.verdict, found.condition) == (verdict, "Broken tooth" if verdict == "match" else None)


def test_references_hold_for_their_own_speed_load_rate_and_channels(case):
    fast = diagnose(case.library, record("Healthy", rpm=1800))
    assert fast.verdict == "no_match"
    assert "another speed, 1,800 rpm" in fast.warnings[0]
    library = case.library.adding(Reference("worn teeth", record("Healthy", 7, SETUP.edit(load="Low"))))
    assert list(diagnose(library, record("Healthy", setup=SETUP.edit(load="low"))).distances) == [
        "Worn teeth"
    ]
    for wrong, message in (
        (record("Healthy", setup=SETUP.edit(load="Lwo")), 'Did you mean "Low"'),
        (record("Healthy", rate=25_600), "25,600 Hz and the references' is 20,480"),
        (record("Healthy", setup=SETUP.edit(channels=[1])), "1 vibration channel and"),
    ):
        with pytest.raises(StudyError, match=message):
            diagnose(library, wrong)


@pytest.mark.parametrize(
    ("true", "stated", "message"),
    [
        (1800, 1500, "seems to be from another speed, about 1,800 rpm"),
        (1000, 1500, "seems to be from another speed, about 1,000 rpm"),
        (1500, 1700, "stated as 1,700 rpm, but the spectrum fits that of the references at 1,500 rpm"),
        (1800, 1800, "taken at another speed, 1,800 rpm"),
    ],
)
def test_without_a_tachometer_the_tones_show_another_speed(case, true, stated, message):
    found = diagnose(case.library, record("Worn teeth", setup=Setup(rpm=stated, channels=[1, 2]), rpm=true))
    assert (found.verdict, [message in each for each in found.warnings]) == ("no_match", [True])
    assert words.headline(found).endswith("check the speed")
    assert "limit" not in distance_chart(found).title


def test_the_tones_show_a_wrong_count_of_pulses(case):
    found = diagnose(case.library, record("Healthy", setup=SETUP.edit(pulses=2)))
    assert "gives 3,000 rpm, but the spectrum fits that of the references at 1,500" in found.warnings[0]


def test_an_unknown_fault_or_mere_noise_is_not_put_down_to_speed(case):
    for columns in (simulate(BEARING_FAULT, 3)[:2], np.random.default_rng(0).standard_normal((2, 30_000))):
        found = diagnose(case.library, examine(Recording(columns, RATE), Setup(rpm=1500))[0])
        assert (found.verdict, found.at_known_speed) == ("no_match", True)


@pytest.mark.parametrize("hertz", [30, 40, 50])
def test_a_repeat_that_has_drifted_is_named_at_any_speed(hertz):
    def taken(fault, seed, drift=0.0):
        columns = simulate(fault, seed, rpm=59 * hertz, seconds=1)
        return examine(Recording(drifted(columns, drift, np.random.default_rng(seed), RATE), RATE), SETUP)[0]

    library = Library(tuple(Reference(name, taken(fault, 1)) for name, fault in CONDITIONS.items()))
    assert diagnose(library, taken(CONDITIONS["Worn teeth"], 2, 0.065)).condition == "Worn teeth"
    assert diagnose(library, taken(BEARING_FAULT, 3)).verdict == "no_match"


def test_the_limit_is_halfway_from_the_repeats_to_the_next_condition(case):
    def limit(*levels, conditions="AB"):
        """Of references that differ only in level, with 0.02 of noise between two records."""
        made = [replace(base, signature=Signature(base.signature.logs + each, True)) for each in levels]
        library = Library(tuple(map(Reference, conditions, made)))
        return match_limit(library, base, range(len(made)), 0)

    base = replace(case.library.references[0].record, scatter=0.04)
    assert limit(0, 0.1) == pytest.approx(0.09, abs=2e-4)
    assert limit(0, 0.4) == pytest.approx((0.09 + 0.16) / 2, abs=2e-4)
    assert limit(0, 2) == limit(0) == pytest.approx(0.02 + np.log(10**0.15) ** 2, abs=1e-6)
    assert limit(0, 0.3, 2, conditions="AAB") == pytest.approx(2 * 0.09)


def test_each_trial_is_the_diagnosis_by_a_library_that_never_had_the_record(case):
    references = list(case.library.references[::2])
    references.append(Reference("Worn teeth", record("Healthy")))  # Mislabelled, so that it must be missed.
    library = Library(tuple(references), "Healthy")
    accuracy = assess(library)
    for trial in accuracy.trials:
        rest = library.without([each for each in references if each.record is trial.diagnosis.record])
        plain = diagnose(rest, trial.diagnosis.record)
        assert trial.diagnosis.distances == pytest.approx(plain.distances)
        assert trial.diagnosis.limit == pytest.approx(plain.limit)
    assert accuracy.detection("Worn teeth").count == accuracy.detection("Worn teeth").total - 1
    assert sum(cell.value for row in words.confusion_table(accuracy).rows() for cell in row[1:]) == len(
        accuracy.trials
    )
    assert assess(replace(library, healthy=None)).detection() is None


@pytest.mark.parametrize(("count", "total"), [(0, 5), (7, 9), (28, 28)])
def test_the_interval_is_the_exact_binomial_one(count, total):
    assert Share(count, total).interval == pytest.approx(tuple(binomtest(count, total).proportion_ci()))


def test_a_saved_library_gives_the_same_distances(case, tmp_path):
    save_library(case.library, path := tmp_path / "box.gears")
    library, found = load_library(path), case.outcomes[0].diagnosis
    assert (library.healthy, library.simulated, library.setup) == ("Healthy", True, SETUP)
    assert diagnose(library, found.record).distances == found.distances
    np.testing.assert_array_equal(library.references[1].record.tones, case.library.references[1].record.tones)
    path.write_bytes(path.read_bytes()[:-5000])
    with pytest.raises(StudyError, match="damaged"):
        load_library(path)


def test_a_warning_that_references_share_is_given_once(case):
    noted = [
        replace(each, record=replace(each.record, notes=("Clipped.",))) for each in case.library.references
    ]
    assert Library(tuple(noted)).notes == ["Reference simulated-broken-tooth-1.wav and 14 others: Clipped."]


@pytest.mark.parametrize("name", ["Good", "SAUDÁVEL", "sem  defeito"])
def test_the_healthy_condition_is_known_by_its_name_in_either_language(case, name):
    assert Library().adding(replace(case.library.references[0], condition=name)).healthy == name


def test_a_copy_of_a_reference_is_refused(case):
    with pytest.raises(StudyError, match="has these samples already"):
        case.library.adding(case.library.references[0])


def test_a_folder_inside_a_condition_names_a_load(tmp_path):
    for name in ("Good/High/a.npy", "Good/b.txt", "Good/README.txt", "Good/photo.jpg", ".git/c.txt"):
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).touch()
    found = [(each.condition, each.path.name, each.setup.load) for each in sources_in(tmp_path, SETUP)]
    assert found == [("Good", "b.txt", None), ("Good", "a.npy", "High")]


@pytest.mark.parametrize(
    ("name", "rpm", "load"),
    [
        ("1480 rpm", 1480, None),
        ("High, 900RPM", 900, "High"),
        ("50rpm_low", 50, "low"),
        ("1.480,5 rpm", 1480.5, None),
    ],
)
def test_a_folder_inside_a_condition_may_state_the_speed(tmp_path, name, rpm, load):
    (folder := tmp_path / "Good" / name).mkdir(parents=True)
    (folder / "a.npy").touch()
    assert sources_in(tmp_path, SETUP)[0].setup == SETUP.edit(rpm=rpm, load=load)


def test_the_command_diagnoses_saves_and_goes_on_after_a_bad_file(case, tmp_path, capsys):
    references, saved = str(case.paths[0].parent / "references"), str(tmp_path / "box.gears")
    files = [str(case.paths[0]), str(case.paths[3])]
    settings = ["--rate", "20480", "--tach-column", "3", "--pulses", "4"]
    assert main(["gears", references, *files, *settings, "--json", "--save", saved]) == 0
    named, unknown = json.loads(capsys.readouterr().out)["records"]
    assert (named["file"], named["verdict"], named["condition"]) == (files[0], "match", "Broken tooth")
    assert (unknown["verdict"], unknown["condition"], set(unknown["distances"])) == (
        "no_match",
        None,
        set(CONDITIONS),
    )
    assert main(["gears", saved, str(tmp_path / "gone.csv"), files[0]]) == 2
    out, err = capsys.readouterr()
    assert "Matches “Broken tooth”" in out
    assert "gone.csv: There is no such file" in err
    assert main(["gears", references, files[0], "--tach-column", "3"]) == 2
    assert "--pulses: Say how many" in capsys.readouterr().err


def test_the_printed_method_tells_a_loud_fault_from_none(case):
    printed = Library(case.library.references[::3]).by_method("printed")
    found = diagnose(printed, record("Worn teeth", setup=SETUP.edit(method="printed")))
    assert (found.nearest, found.record.signature.logs.shape[-1]) == ("Worn teeth", round(60 * RATE / 1500))


def test_the_report_gives_the_verdict_and_says_that_it_is_simulated(case, tmp_path):
    report = gear_report(replace(case, outcomes=case.outcomes[:1]))
    for suffix in ("pdf", "docx", "xlsx"):
        export(report, tmp_path / f"report.{suffix}")
    pages = PdfReader(tmp_path / "report.pdf").pages
    assert "Matches “Broken tooth”" in pages[0].extract_text()
    assert "simulated gearbox" in pages[0].extract_text()
    assert all(words in pages[1].extract_text() for words in ("Matches", "signature", "They differ"))
    assert docx.Document(tmp_path / "report.docx").element.xml.count("<w:pageBreakBefore/>") == 2


@pytest.mark.skipif(not FIELD.is_dir(), reason="The PHM Society 2009 gearbox records are not at hand.")
def test_phm_2009_high_load_records():
    records = {key_of(path): examine_file(path, TACHOMETER)[0] for path in FIELD.glob("*_high_*")}
    assert [found.condition == truth for truth, found in trials(records)] == [True] * 28
    strangers = [found.verdict for truth, found in trials(records, own=False) if truth.startswith("spur")]
    assert np.mean(np.array(strangers) == "no_match") > 0.5

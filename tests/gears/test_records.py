import gzip
import io

import numpy as np
import pytest
from scipy.io import savemat, wavfile
from xlsxwriter import Workbook

from maut_app.core.errors import StudyError
from maut_app.evidence.gears.columns import signals_of
from maut_app.evidence.gears.examination import examine
from maut_app.evidence.gears.files import read_recording
from maut_app.evidence.gears.recording import Recording
from maut_app.evidence.gears.setup import Setup
from maut_app.evidence.gears.simulation import CONDITIONS, RATE, SETUP, simulate

DATA = np.round(simulate(CONDITIONS["Healthy"], 1, seconds=0.5), 4)
SMALL = DATA[:2, :400]
TIME = np.arange(400) / RATE
STATED = SETUP.edit(rate=RATE)


def text(columns=SMALL, separator=",", head="", form="%.4f"):
    return head + "".join(separator.join(form % each for each in row) + "\n" for row in np.transpose(columns))


def written(write):
    write(file := io.BytesIO())
    return file.getvalue()


def workbook(file):
    with Workbook(file) as book:
        sheet = book.add_worksheet()
        for place, (heading, values) in enumerate(zip("txy", (TIME, *SMALL), strict=True)):
            sheet.write_column(0, place, [heading, *values])


def read(tmp_path, content):
    (path := tmp_path / "record").write_bytes(content.encode() if isinstance(content, str) else content)
    return read_recording(path)


NO_RATE = {
    "csv": text(),
    "spaces": text(separator="   ", form=" %.7e").replace("\n", "\r\n"),
    "decimal commas": text(separator=";", head="x;y\n").replace(".", ","),
    "spaces and decimal commas": text(separator=" ").replace(".", ","),
    "utf-16": text(separator="\t", head="Pump 3\n\nch 1\tch 2\n").encode("utf-16"),
    "quoted, with a trailing comma": text(form='"%.4f"').replace("\n", ",\n"),
    "a column of words": text(head="x,y,note\n").replace("\n", ",ok\n").replace("note,ok", "note"),
    "a counter": text([np.arange(400), *SMALL]),
    "gzip": gzip.compress(text().encode()),
    "npy": written(lambda file: np.save(file, SMALL)),
}
OWN_RATE = {
    "time": text([TIME, *SMALL], head="time,x,y\n", form="%.7f"),
    "milliseconds": text([1000 * TIME, *SMALL], head="t [ms],x [m/s2],y\n"),
    "preamble": text(head="Date: 2024 01 02\nSample rate: 20,480 Hz\nx,y\n"),
    "in Portuguese": text(head="Frequência de amostragem: 20.480 Hz\n").encode("cp1252"),
    "kilohertz": text(head="# fs = 20,48 kHz\n"),
    "wav": written(lambda file: wavfile.write(file, RATE, SMALL.T.astype(np.float32))),
    "mat": written(
        lambda file: savemat(file, {"run": {"x": SMALL[0], "y": SMALL[1], "Fs": RATE}, "unit": "g"})
    ),
    "xlsx": written(workbook),
}


@pytest.mark.parametrize("name", NO_RATE | OWN_RATE)
def test_every_format_gives_the_same_samples(tmp_path, name):
    setup = Setup(rpm=1500, rate=RATE if name in NO_RATE else None)
    signals = signals_of(read(tmp_path, (NO_RATE | OWN_RATE)[name]), setup)
    np.testing.assert_allclose(signals.channels, SMALL - SMALL.mean(axis=1, keepdims=True), atol=1e-6)
    assert signals.rate == pytest.approx(RATE, rel=1e-4)


def test_one_column_with_decimal_commas_is_one_channel(tmp_path):
    np.testing.assert_allclose(read(tmp_path, text(SMALL[:1]).replace(".", ",")).columns, SMALL[:1])


def test_a_missing_number_in_the_first_row_does_not_make_it_a_heading(tmp_path):
    columns = read(tmp_path, "a,b,c\nn/a,1.5,2.5\n" + text(DATA[:, :9])).columns
    assert columns.shape == (3, 10)
    assert np.argwhere(np.isnan(columns)).tolist() == [[0, 0]]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "no rows of numbers"),
        ("x,y\n" + text() + "0.5,oops\n", 'Row 402, column 2: "oops"'),
        (text() + "#DIV/0!,0.5\n", "Row 401, column 1"),
        (NO_RATE["gzip"][:200], "gzip file is cut off"),
        (NO_RATE["npy"][:200], "NPY file is cut off"),
        (OWN_RATE["wav"][:20], "WAV file is cut off"),
        (OWN_RATE["mat"][:200], "MAT file is cut off"),
        (b"MATLAB 7.3".ljust(124) + b"\x00\x02IM" + bytes(400), "version 7.3"),
        (written(lambda file: np.save(file, np.zeros((3, 3, 3)))), "no table of real numbers"),
    ],
    ids=range(9),
)
def test_a_bad_file_is_refused_with_its_cause(tmp_path, content, message):
    with pytest.raises(StudyError, match=message):
        read(tmp_path, content)


def changed(row, where, value):
    data = DATA.copy()
    data[row, where] = value
    return data


@pytest.mark.parametrize(
    ("columns", "setup", "message"),
    [
        (DATA, SETUP, "does not say its sample rate"),
        ([np.arange(DATA.shape[1]) / 1e4, *DATA[:2]], Setup(rate=RATE, rpm=1500), "sampled at 10,000 Hz"),
        ([np.r_[TIME[:200], TIME[200:] + 0.1], *SMALL], Setup(rpm=1500), "jumps after sample 200"),
        (DATA[:, :2500], STATED, "Too few revolutions"),
        (DATA, Setup(rate=RATE), "Column 3 looks like a tachometer"),
        (DATA, STATED.edit(tach_column=2), "seems to be in column 3"),
        (DATA, STATED.edit(tach_column=4), "no column 4"),
        (changed(1, slice(None), 0.2), STATED, "Column 2 is dead"),
        (changed(0, slice(5000, None), 0), STATED, "Column 1 is dead.*from sample 5,001"),
        (changed(0, slice(100, 900), np.nan), STATED, r"800 missing values \(NaN\), from sample 101"),
        (changed(2, slice(None), 0), STATED, "Column 3: It has no pulses"),
    ],
)
def test_a_record_that_cannot_be_used_is_refused(columns, setup, message):
    with pytest.raises(StudyError, match=message):
        examine(Recording(np.array(columns)), setup)


@pytest.mark.parametrize(
    ("columns", "setup", "note"),
    [
        (changed(0, [7, 8], np.nan), STATED, "2 missing values (NaN), from sample 8"),
        (changed(1, DATA[1] > 1, 1), STATED, "Column 2 is clipped"),
        (changed(2, slice(3000, 3420), 0), STATED, "dropped 2 pulses"),
        (DATA, STATED.edit(rpm=1800), "rpm, not the stated 1,800"),
        (DATA[:, :6000], STATED, "signature is noisy"),
        (DATA, Setup(rate=RATE, rpm=1500), "Column 3 looks like a tachometer"),
    ],
)
def test_a_doubtful_record_is_used_with_a_warning(columns, setup, note):
    record, _ = examine(Recording(columns), setup)
    assert [note in each for each in record.notes] == [True]
    assert record.rpm == pytest.approx(1500, rel=1e-3)

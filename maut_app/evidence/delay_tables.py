"""From tables to inspection logs and technicians' answers."""

import numpy as np

from maut_app.core.arrays import Floats, Mask
from maut_app.core.errors import StudyError, shorten
from maut_app.evidence.dates import DateOrder, holds_dates, read_dates
from maut_app.evidence.delay_times import Answers
from maut_app.evidence.inspections import InspectionLog
from maut_app.evidence.records import Records
from maut_app.evidence.roles import Columns, Reader, Role, words_of

LOG_ROLES = (
    Role("time", "Time", "Since the log began.", "time tempo hours horas hour days dias day weeks date data"),
    Role(
        "event", "Event", "Inspection or failure; start and end are optional.", "event evento type tipo kind"
    ),
    Role("defects", "Defects found", "At each inspection.", "defects defeitos found defect findings count"),
)
ANSWER_ROLES = (
    Role("ago", "How long ago", "…could it first have been seen?", "hla ago seen visible since"),
    Role(
        "longer", "How much longer", "…could it have been left? 0 for a failure.", "hml longer left remaining"
    ),
)

_EVENTS = {
    "inspection": "inspection,inspections,inspected,inspect,insp,i,check,round,inspecao,inspeccion",
    "failure": "failure,failures,failed,fail,f,breakdown,falha,quebra,fallo,falla",
    "start": "start,begin,inicio",
    "end": "end,fim,fin",
}
_MOST_EVENTS = 20_000
_LONG_SILENCE = 5
"""Times the longest later gap."""


def is_dated(records: Records, columns: Columns) -> bool:
    """Then its times are in days, from its first date."""
    return "time" in columns and holds_dates(records, records.position(columns["time"]))


def _days(reader: Reader, order: DateOrder | None) -> Floats:
    dates = read_dates(reader.records, reader.places["time"], order)
    reader.refuse(
        np.isnan(dates.days), "time", "Is not a date like the others. Write one such as 2024-12-31."
    )
    reader.notes += [*dates.notes, "Times are in days from the first date."]
    return dates.days - float(dates.days.min())


def read_log(
    records: Records, columns: Columns, order: DateOrder | None = None
) -> tuple[InspectionLog, tuple[str, ...]]:
    """With all the notes on the table. The rows may be in any order."""
    if len(records) > _MOST_EVENTS:
        raise StudyError(f"A log may have up to {_MOST_EVENTS:,} rows. Use its latest part.", records.source)
    reader = Reader(records, LOG_ROLES, columns)
    times = _days(reader, order) if is_dated(records, columns) else reader.amounts("time")
    found, kinds = reader.amounts("defects", 0.0, whole=True), _events(reader)
    inspected, failed = kinds["inspection"], kinds["failure"]
    start, end = _limit(reader, times, kinds, "start", 0.0), _limit(reader, times, kinds, "end", times.max())
    reader.refuse(times < start, "time", "Is before the start. Correct it, or remove the row.")
    reader.refuse(times > end, "time", "Is after the end. Correct it, or remove the row.")
    reader.note(inspected & reader.empty("defects"), "The defects are empty in {}, and count as none.")
    reader.note(failed & (found > 1), "A failure counts once, whatever its defects say: {}.")
    reader.note(
        (times == start) & (failed | inspected & (found > 0)),
        "Left out as lying at the very start, when the model has no defects yet: {}.",
    )
    inspected, failed = inspected & (times > start), failed & (times > start)
    moments, which, repeats = np.unique(times[inspected], return_inverse=True, return_counts=True)
    shared = np.isin(times, moments[repeats > 1])
    reader.note(inspected & shared, "Inspections at one time count as one: {}. Is the log of one asset?")
    reader.note(
        failed & np.isin(times, moments),
        "A failure at an inspection's own time counts as just before it: {}.",
    )
    if len(moments) > 2 and times.min() - start > _LONG_SILENCE * np.diff(moments).max():
        reader.refuse(
            times == times.min(),
            "time",
            "The log begins long after time 0. Add a row with the event “start”, at the time when the record "
            "began.",
        )
    counts = np.bincount(which, found[inspected], len(moments)).astype(float)
    log = InspectionLog(moments - start, counts, np.sort(times[failed]) - start, end - start)
    return log, tuple(reader.notes)


def _events(reader: Reader) -> dict[str, Mask]:
    texts = reader.records.texts(reader.places["event"])
    known = {word: kind for kind, words in _EVENTS.items() for word in words.split(",")}
    kinds = np.array([known.get(" ".join(words_of(text)), "") for text in texts])
    unknown = kinds == ""
    wrong = shorten(texts[int(unknown.argmax())], 30)
    fault = f'"{wrong}" is no event of a log' if wrong else "Is empty"
    reader.refuse(unknown, "event", f"{fault}. Use inspection, failure, start or end, or leave the row out.")
    return {kind: kinds == kind for kind in _EVENTS}


def _limit(reader: Reader, times: Floats, kinds: dict[str, Mask], kind: str, default: float) -> float:
    rows = kinds[kind]
    reader.refuse(rows & (np.cumsum(rows) > 1), "event", f"Is a second {kind}. Keep one asset's rows only.")
    return float(times[rows][0] if rows.any() else default)


def read_answers(records: Records, columns: Columns) -> tuple[Answers, tuple[str, ...]]:
    reader = Reader(records, ANSWER_ROLES, columns)
    ago, longer = reader.amounts("ago"), reader.amounts("longer", 0.0)
    reader.note(reader.empty("longer"), "“How much longer” is empty in {}, so each counts as a failure.")
    warned = ago + longer > 0
    reader.note(~warned, "Left out as failing without warning, which no inspection prevents: {}.")
    if not warned.any():
        raise StudyError("Every answer is zero, so there is no warning time to fit.", records.source)
    return Answers(ago[warned], longer[warned]), tuple(reader.notes)

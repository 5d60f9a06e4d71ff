"""From tables to inspection logs and technicians' answers."""

import numpy as np

from maut_app.core.arrays import Floats, Mask
from maut_app.core.errors import StudyError, shorten
from maut_app.core.language import tr
from maut_app.core.numbers import fixed
from maut_app.evidence.delay_times import Answers
from maut_app.evidence.inspections import InspectionLog
from maut_app.evidence.parsing.dates import DateOrder, holds_dates, read_dates
from maut_app.evidence.records import Records
from maut_app.evidence.roles import Columns, Reader, Role
from maut_app.evidence.words import words_of

_WORDS = {  # untranslated
    "time": "time tempo hours horas hour days dias day weeks semanas date data",
    "event": "event evento type tipo kind",
    "defects": "defects defeitos found defect findings count encontrados achados",
    "ago": "hla ago seen visible since ha desde visivel",
    "longer": "hml longer left remaining mais ainda restante",
}
LOG_ROLES = (
    Role("time", tr("Time"), tr("Since the log began."), _WORDS["time"]),
    Role("event", tr("Event"), tr("Inspection or failure; start and end are optional."), _WORDS["event"]),
    Role("defects", tr("Defects found"), tr("At each inspection."), _WORDS["defects"]),
)
ANSWER_ROLES = (
    Role("ago", tr("How long ago"), tr("…could it first have been seen?"), _WORDS["ago"]),
    Role("longer", tr("How much longer"), tr("…could it have been left? 0 for a failure."), _WORDS["longer"]),
)

_EVENTS = {
    "inspection": "inspection,inspections,inspected,inspect,insp,i,check,round,inspecao,ronda,inspeccion",
    "failure": "failure,failures,failed,fail,f,breakdown,falha,falhou,quebra,fallo,falla",
    "start": "start,begin,inicio",
    "end": "end,fim,final,termino,fin",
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
        np.isnan(dates.days), "time", tr("Is not a date like the others. Write one such as 2024-12-31.")
    )
    reader.notes += [*dates.notes, tr("Times are in days from the first date.")]
    return dates.days - float(dates.days.min())


def read_log(
    records: Records, columns: Columns, order: DateOrder | None = None
) -> tuple[InspectionLog, tuple[str, ...]]:
    """With all the notes on the table. The rows may be in any order."""
    if len(records) > _MOST_EVENTS:
        raise StudyError(
            tr(
                "A log may have up to {most} rows. Use its latest part.",
                most=fixed(_MOST_EVENTS),
            ),
            records.source,
        )
    reader = Reader(records, LOG_ROLES, columns)
    times = _days(reader, order) if is_dated(records, columns) else reader.amounts("time")
    found, kinds = reader.amounts("defects", 0.0, whole=True), _events(reader)
    inspected, failed = kinds["inspection"], kinds["failure"]
    start, end = _limit(reader, times, kinds["start"], 0.0), _limit(reader, times, kinds["end"], times.max())
    reader.refuse(times < start, "time", tr("Is before the start. Correct it, or remove the row."))
    reader.refuse(times > end, "time", tr("Is after the end. Correct it, or remove the row."))
    reader.note(
        inspected & reader.empty("defects"), tr("The defects are empty in {rows}, and count as none.")
    )
    reader.note(failed & (found > 1), tr("A failure counts once, whatever its defects say: {rows}."))
    reader.note(
        (times == start) & (failed | inspected & (found > 0)),
        tr("Left out as lying at the very start, when the model has no defects yet: {rows}."),
    )
    inspected, failed = inspected & (times > start), failed & (times > start)
    moments, which, repeats = np.unique(times[inspected], return_inverse=True, return_counts=True)
    shared = np.isin(times, moments[repeats > 1])
    reader.note(
        inspected & shared, tr("Inspections at one time count as one: {rows}. Is the log of one asset?")
    )
    reader.note(
        failed & np.isin(times, moments),
        tr("A failure at an inspection's own time counts as just before it: {rows}."),
    )
    if len(moments) > 2 and times.min() - start > _LONG_SILENCE * np.diff(moments).max():
        reader.refuse(
            times == times.min(),
            "time",
            tr(
                "The log begins long after time 0. Add a row with the event “start”, at the time when the "
                "record began."
            ),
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
    fault = tr('"{text}" is no event of a log.', text=wrong) if wrong else tr("Is empty.")
    cure = tr("Use inspection, failure, start or end, or leave the row out.")
    reader.refuse(unknown, "event", f"{fault} {cure}")
    return {kind: kinds == kind for kind in _EVENTS}


def _limit(reader: Reader, times: Floats, rows: Mask, default: float) -> float:
    """The time of the start or of the end, which `rows` marks."""
    message = tr("Is there for a second time. Keep one asset's rows only, with one start and one end.")
    reader.refuse(rows & (np.cumsum(rows) > 1), "event", message)
    return float(times[rows][0] if rows.any() else default)


def read_answers(records: Records, columns: Columns) -> tuple[Answers, tuple[str, ...]]:
    reader = Reader(records, ANSWER_ROLES, columns)
    ago, longer = reader.amounts("ago"), reader.amounts("longer", 0.0)
    reader.note(
        reader.empty("longer"), tr("“How much longer” is empty in {rows}, so each counts as a failure.")
    )
    warned = ago + longer > 0
    reader.note(~warned, tr("Left out as failing without warning, which no inspection prevents: {rows}."))
    if not warned.any():
        raise StudyError(tr("Every answer is zero, so there is no warning time to fit."), records.source)
    return Answers(ago[warned], longer[warned]), tuple(reader.notes)

"""What the columns of an export are, and which of its rows are failures, before the user has said."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import Any

from maut_app.evidence.layout import Cell, as_text
from maut_app.evidence.parsing.dates import DATE_WORDS, holds_dates, to_hours
from maut_app.evidence.parsing.numerals import is_number
from maut_app.evidence.records import Records
from maut_app.evidence.roles import guess_unit
from maut_app.evidence.trend.analysis import Request
from maut_app.evidence.trend.log import Form, Observation
from maut_app.evidence.words import plain, unit_in, words_of
from maut_app.evidence.work_orders import Columns, Selection, is_planned, tidy_names

_WORDS = {  # untranslated
    "date": "failed failure malfunction reported falha " + " ".join(sorted(DATE_WORDS)),
    "finished": "restored finish finished end completed completion closed due termino fim fin conclusao",
    "restored": "restored restabelecido restabelecimento",
    "gap": "tbf gap gaps between interarrival entre tef",
    "time": "time tempo age idade kilohours cycles ciclos km life vida",
    "life": "life lives lifetime vida",
    "description": "description descricao descripcion shorttext text beschreibung",
    "cost": "cost costs custo coste costo kosten valor",
    "status": "status situacao estado",
    "work_type": "event evento worktype type tipo manutencao mantenimiento auftragsart kind",
    "duration": "duration downtime duracao duracion dauer ttr total hours horas",
    "asset": "asset assetnum equipment equipamento equipo machine maquina unit engine tag ativo",
    "place": "anlage system sistema vehicle veiculo pump bomba location",
    "machine": "machine maquina",
}
"""That a heading may hold, the surest first."""
_CORRECTIVE = re.compile(
    r"\b(corr|cm\b|break|emerg|fail|falha|quebra|repair|reparo|unpl|unsch|react|avar|aver|stor|pm01)"
)
_CALLED_OFF = re.compile(r"\b(cancel|reject|void|delet|duplic|anul|rejeit|stornier)")
_SAMPLE_ROWS = 200


def _heading_has(records: Records, place: int, kind: str) -> bool:
    return not set(_WORDS[kind].split()).isdisjoint(words_of(records.headings[place]))


def _guess_columns(records: Records) -> Columns:
    """From the headings, in several languages, and from what the first cells hold."""
    free = list(range(len(records.headings)))

    def mostly(place: int, test: Callable[[Cell], bool]) -> bool:
        cells = [cell for cell in records.columns[place][:_SAMPLE_ROWS] if cell != ""]
        return 2 * sum(map(test, cells)) > len(cells)

    def take(*candidates: Iterable[int]) -> int | None:
        found = next((place for each in candidates for place in each if place in free), None)
        if found is not None:
            free.remove(found)
        return found

    headings = list(map(words_of, records.headings))

    def headed(kind: str, among: Sequence[int]) -> list[int]:
        return [place for word in _WORDS[kind].split() for place in among if word in headings[place]]

    dates = [place for place in free if holds_dates(records, place)]
    numbers = [place for place in free if place not in dates and mostly(place, is_number)]
    others = [place for place in free if place not in dates]
    began = [place for place in dates if not _heading_has(records, place, "finished")]
    spans = [place for place in free if mostly(place, lambda cell: to_hours(as_text(cell)) >= 0)] + numbers
    time = take(
        headed("date", began),
        began,
        dates,
        headed("gap", numbers),
        headed("time", numbers),
        [place for place in numbers if unit_in(records.headings[place])],
        reversed(numbers),
        free,
    )
    description = take(headed("description", others))
    cost, other_cost = (take(headed("cost", numbers)) for _ in range(2))
    status = take(headed("status", others))
    work_type = take(headed("work_type", others))
    duration = take(headed("duration", spans))
    asset = take(headed("asset", others), headed("place", others))
    return Columns(
        time=time or 0,
        restored=take(headed("restored", dates)),
        asset=asset,
        asset_number=take(headed("machine", others)),
        work_type=work_type,
        status=status,
        description=description,
        duration=duration if dates else None,
        cost=cost,
        other_cost=other_cost,
    )


def _likely_failures(records: Records, columns: Columns) -> dict[int, frozenset[str]]:
    """The work types that look corrective, and the statuses that do not look called off."""
    kept = {}
    if columns.work_type is not None:
        types = tidy_names(records, columns.work_type).labels
        corrective = [name for name in types if _CORRECTIVE.search(plain(name))]
        kept[columns.work_type] = frozenset(corrective or [n for n in types if not is_planned(n)] or types)
    if columns.status is not None:
        statuses = tidy_names(records, columns.status).labels
        kept[columns.status] = frozenset(name for name in statuses if not _CALLED_OFF.search(plain(name)))
    return kept


def time_unit_of(records: Records, place: int) -> str | None:
    return "day" if holds_dates(records, place) else guess_unit(records.headings[place])


def _form_of(records: Records, place: int) -> Form:
    if holds_dates(records, place):
        return "moments"
    if _heading_has(records, place, "gap"):
        return "gaps"
    return "lives" if _heading_has(records, place, "life") else "moments"


def guess_request(records: Records) -> Request:
    columns = _guess_columns(records)
    return Request(
        selection=Selection(columns=columns, kept=_likely_failures(records, columns)),
        observation=Observation(form=_form_of(records, columns.time)),
        time_unit=time_unit_of(records, columns.time),
    )


def with_column(records: Records, request: Request, role: str, place: int | None) -> Request:
    """What was guessed from the old column is guessed again. The filters of the other columns stay."""
    selection, old = request.selection, request.selection.columns
    change: dict[str, Any] = {role: place}
    new = replace(old, **change)
    same = (set(old.naming) & set(new.naming)) | (set(old.classifying) & set(new.classifying))
    kept = _likely_failures(records, new) | {at: names for at, names in selection.kept.items() if at in same}
    request = replace(request, selection=replace(selection, columns=new, kept=kept))
    if new.time == old.time:
        return request
    observation = replace(request.observation, form=_form_of(records, new.time))
    return replace(request, observation=observation, time_unit=time_unit_of(records, new.time))

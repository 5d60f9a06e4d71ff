"""From a table to lives."""

from collections.abc import Sequence

import numpy as np

from maut_app.core.arrays import Mask
from maut_app.core.errors import StudyError, shorten, suggest
from maut_app.core.language import tr
from maut_app.evidence.lives import Lives
from maut_app.evidence.parsing.dates import holds_dates
from maut_app.evidence.records import Records, folded
from maut_app.evidence.roles import Columns, Reader, Role
from maut_app.evidence.words import words_of

_WORDS = {  # untranslated
    "time": "ttf lifetime life age time idade vida tempo duration hours horas days dias weeks semanas months "
    "meses years anos cycles ciclos",
    "event": "event status failed censored suspended censoring state outcome evento falhou estado situacao "
    "censura censurado suspenso",
    "entry": "entry entered truncation entrada",
    "count": "count quantity qty frequency quantidade qtd qtde",
}
LIFE_ROLES = (
    Role("time", tr("Age"), tr("At failure, or when last seen running."), _WORDS["time"]),
    Role(
        "event",
        tr("Failed or not"),
        tr("Without it, every row is a failure."),
        _WORDS["event"],
        optional=True,
    ),
    Role(
        "entry",
        tr("Age at entry"),
        tr("For parts already in use when the record began."),
        _WORDS["entry"],
        optional=True,
    ),
    Role("count", tr("Parts on the row"), tr("For grouped rows."), _WORDS["count"], optional=True),
)

_YES_OR_NO = {
    True: "1,1 0,1 00,true,t,yes,y,x,sim,si,ja,oui,verdadeiro,verdadero,wahr,vrai",
    False: "0,0 0,0 00,false,no,n,nao,nein,non,falso,falsch,faux",
}
_FAILED_OR_NOT = {  # untranslated
    True: "f,fail,fails,failed,failure,broke,broken,breakdown,dead,died,event,uncensored,corrective,cm,"
    "falha,falhou,quebra,corretiva,fallo,falla,ausfall,panne",
    False: "s,c,susp,suspended,suspension,censored,cens,right censored,running,still running,in service,"
    "working,operating,ok,alive,survived,survivor,not failed,unfailed,preventive,planned,pm,"
    "suspenso,suspensa,suspensao,censurado,censurada,censura,preventiva,em operacao,operando,funcionando,"
    "em servico,em uso,nao falhou",
}
_LETTER_PAIRS = ({"t": True, "f": False}, {"s": True, "n": False})
"""Here F is false, and S is yes."""


def read_lives(
    records: Records, columns: Columns, failure_words: Sequence[str] = ()
) -> tuple[Lives, tuple[str, ...]]:
    """With all the notes on the table. With `failure_words`, every other event is a suspension."""
    reader = Reader(records, LIFE_ROLES, columns)
    _refuse_dates(records, reader.places["time"])
    ages, entries = reader.amounts("time"), reader.amounts("entry", 0.0)
    counts = reader.amounts("count", 1.0, whole=True)
    reader.note(reader.empty("count"), tr("There is no count in {rows}, so each counts as one part."))
    failed = _failed(reader, failure_words) if "event" in columns else np.ones(len(ages), dtype=bool)
    reader.refuse(
        entries > ages, "entry", tr("Is above the row's age. Give the age at which observation began.")
    )
    unseen = (entries == ages) & (counts > 0)
    reader.note(
        unseen & failed & (ages == 0),
        tr("Left out as a failure at age zero, which no lifetime explains: {rows}. If it ran, give its age."),
    )
    reader.note(unseen & ~(failed & (ages == 0)), tr("Left out as observed for no time at all: {rows}."))
    if not (kept := ~unseen & (counts > 0)).any():
        raise StudyError(
            tr("No row has a part that was observed for any time. Check the columns."), records.source
        )
    return Lives(ages[kept], failed[kept], entries[kept], counts[kept]), tuple(reader.notes)


def _refuse_dates(records: Records, place: int) -> None:
    numbers = records.numbers(place, allow_empty=True, allow_text=True).values
    if np.isnan(numbers).all() and holds_dates(records, place):
        raise StudyError(
            tr(
                '"{heading}" holds dates, not ages. Add a column with the time that each part ran. For '
                "one machine that is repaired and runs on, use the Failure trend tool.",
                heading=shorten(records.headings[place]),
            ),
            records.source,
        )


def _failed(reader: Reader, failure_words: Sequence[str]) -> Mask:
    records, place = reader.records, reader.places["event"]
    texts = records.texts(place)
    spellings = list(dict.fromkeys(texts))
    if failure_words:
        for word in failure_words:
            if folded(word) not in map(folded, spellings):
                cure = suggest(word, map(shorten, spellings[:20]))
                raise StudyError(
                    tr('No row has the event "{word}". {cure}', word=shorten(word), cure=cure), records.source
                )
        meanings = {text: folded(text) in map(folded, failure_words) for text in spellings}
        return np.array([meanings[text] for text in texts])
    # A minus sign is no punctuation: −1 marks left censoring in some programs.
    keys = {text: text if text.startswith(("-", "−")) else " ".join(words_of(text)) for text in spellings}
    answers = {word: yes for yes, words in _YES_OR_NO.items() for word in words.split(",")}
    for pair in _LETTER_PAIRS:
        answers |= pair if set(pair) == set(keys.values()) else {}
    heading = records.headings[place]
    inverted = any(word.startswith(("censor", "censur", "suspen")) for word in words_of(heading))
    if inverted and answers.keys() & keys.values():
        reader.notes.append(
            tr(
                'Under "{heading}", 1 or yes was read as a suspension, and 0 or no as a failure.',
                heading=shorten(heading),
            )
        )
    known = {word: failed for failed, words in _FAILED_OR_NOT.items() for word in words.split(",")}
    known |= {word: yes != inverted for word, yes in answers.items()}
    for text, key in keys.items():
        if key not in known:
            wrong = (
                tr('"{text}" says neither failed nor still running.', text=shorten(text, 30))
                if text
                else tr("Is empty.")
            )
            cure = tr("Use 1 and 0, or F and S, or name the value that marks a failure.")
            raise records.refusal(texts.index(text), place, f"{wrong} {cure}")
    return np.array([known[keys[text]] for text in texts])

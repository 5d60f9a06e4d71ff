"""An interview within a study."""

from collections.abc import Mapping
from dataclasses import replace
from numbers import Integral
from typing import cast, get_args

from maut_app.core.attributes import Range
from maut_app.core.errors import StudyError, suggest
from maut_app.core.language import tr
from maut_app.interview.assessment import Assessment, assess, needs_full_protocol
from maut_app.interview.contradictions import Contradiction
from maut_app.interview.quick import A_FEW_MORE
from maut_app.interview.record import Answer, Entry, InterviewRecord, Method, Mode, open_record
from maut_app.interview.series import Question
from maut_app.study.schema import DecisionMaker, Study
from maut_app.study.solving import prepared, space_of

MODES = get_args(Mode)


def _one_of(value: object, known: tuple[str, ...], what: str) -> None:
    if value not in known:
        raise StudyError(
            tr(
                '"{value}" is not {what}. {suggestion}',
                value=value,
                what=what,
                suggestion=suggest(str(value), known),
            )
        )


def _in_its_mode(record: InterviewRecord) -> InterviewRecord:
    """A quick interview with checks is full for as long as one of them fails."""
    if not record.checking:
        return record
    return record.edit(mode="full" if needs_full_protocol(record) else "quick")


class Interview:
    """Asks one decision maker to choose between lotteries, resuming their stored log.

    Stated preferences, and a log whose ranges the model has left, are set aside under `earlier` at the first
    answer, or at once by a quick interview.
    `method` is how points of a curve are asked for: "probability", "certainty" or "lottery".

    `mode` is "full" or "quick". A log goes on in the other mode with all its answers, except that it stays
    full once it has measured a utility, or found that it needs a form that the quick interview lacks.
    `ranges` is internal: a new log's ranges hold these as well as the front's.
    """

    def __init__(
        self,
        study: Study,
        name: str,
        mode: str = "full",
        *,
        method: str | None = None,
        ranges: Mapping[str, Range] | None = None,
    ) -> None:
        _one_of(mode, MODES, tr("a kind of interview"))
        _one_of(method or "probability", get_args(Method), tr("a way to ask"))
        newcomer = DecisionMaker.parse({"name": name})
        study, _ = prepared(study)
        self._person = study.person(newcomer.name) or newcomer
        self._study = study if study.person(newcomer.name) else study.with_person(newcomer)
        self._space = space_of(study)
        for attribute in ranges or ():
            _one_of(attribute, tuple(self._space.extremes), tr("an attribute"))
        self._stored = stored = self._person.interview and self._person.interview.in_units_of(self._space)
        self._record: InterviewRecord | None = None
        self._assessment: Assessment | None = None
        if self._space.dominant:
            return
        if stored and stored.covers(self._space) and (stored.log or not ranges):
            self._record = stored
            if method and method != stored.method:
                self._store(stored := stored.edit(method=method))
            if mode != stored.mode and (mode == "full" or not needs_full_protocol(stored)):
                self._store(stored.edit(mode=mode, checking=None))
        else:
            self._stored = None
            method = method or (stored.method if stored else "probability")
            self._record = open_record(self._space, cast(Method, method), cast(Mode, mode), ranges)
            if mode == "quick":
                self.begin()

    @property
    def study(self) -> Study:
        """The study with the answers so far."""
        return self._study

    @property
    def question(self) -> Question | None:
        """The next choice; None when the interview is finished, or there is nothing to trade."""
        return self.assessment.question if self.assessment else None

    def answer(self, answer: str, *, at: str | None = None) -> None:
        """Take "left", "right" or "indifferent"."""
        _one_of(answer, get_args(Answer), tr("an answer"))
        record, question = self._open()
        self._add(record, question.answered(cast(Answer, answer), at=at))

    def undo(self) -> None:
        """Take back the last answer or revision, if there is one."""
        if self._record and self._record.log:
            self._store(_in_its_mode(self._record.without_last()))

    def revise(self, index: int, answer: str, *, at: str | None = None) -> None:
        """Change the answer at `index` of the log, counted from 0. Only what depends on it is asked again."""
        _one_of(answer, get_args(Answer), tr("an answer"))
        if not (self.assessment and isinstance(index, Integral) and index in self.assessment.found.used):
            raise StudyError(
                tr("Answer {index} is not in the log, or a revision has replaced it.", index=index)
            )
        record = self.assessment.record
        if record.log[index].answer != answer:
            self._add(
                record,
                record.log[index].edit(
                    answer=answer, revises=int(index), typed=None, final=None, at=at, note=None
                ),
            )

    def keep_asking(self) -> None:
        """Ask a few more quick questions, however settled the recommendation is."""
        assessment = self._quick()
        self._store(assessment.record.edit(ask_until=len(assessment.found.entries_for("quick")) + A_FEW_MORE))

    def check_independence(self) -> None:
        """Add the independence checks to a quick interview. If one fails, the full protocol takes over."""
        self._store(self._quick().record.edit(checking=True))

    # The rest serves the window, and is not public API.

    @property
    def assessment(self) -> Assessment | None:
        if self._record and not (self._assessment and self._assessment.record is self._record):
            self._assessment = assess(self._record, self._space)
        return self._assessment

    def begin(self) -> None:
        """Make this interview the person's preferences before any answer is given."""
        if self._record:
            self._store(self._record)

    def enter_indifference(self, setting: float, *, at: str | None = None) -> None:
        """End the present series at a setting that the person named."""
        record, question = self._open()
        reading = assess(record, self._space).found.readings.get(question.topic.key)
        if reading is None:
            raise StudyError(tr("This question is a plain choice, with no value to enter."))
        if not 0 <= setting <= 1:
            raise StudyError(
                tr("That value is outside what this question can offer. Enter one between its ends.")
            )
        # A value typed in human units misses an end of the bracket by rounding error.
        setting = round(setting, 9)
        if not reading.bracket.low <= setting <= reading.bracket.high:
            raise StudyError(
                tr("That value goes against an earlier answer in this series. Go back to change it.")
            )
        self._add(record, reading.series.question(setting).answered("indifferent", typed=True, at=at))

    def annotate(self, index: int, note: str | None) -> None:
        """Put the facilitator's note on the answer at `index`. An empty one removes it."""
        if not (self._record and isinstance(index, Integral) and 0 <= index < len(self._record.log)):
            raise StudyError(tr("Answer {index} is not in the log.", index=index))
        log = list(self._record.log)
        log[index] = log[index].edit(note=note or None)
        self._store(self._record.edit(log=tuple(log)))

    def keep(self, contradiction: Contradiction) -> None:
        if self._record and contradiction.entries not in self._record.kept:
            self._store(self._record.edit(kept=(*self._record.kept, contradiction.entries)))

    def _quick(self) -> Assessment:
        if self.assessment is None:
            raise StudyError(tr("There is nothing to trade, so there is nothing to ask."))
        if self.assessment.record.mode != "quick":
            raise StudyError(tr("This is a full interview, which asks its own checks and close calls."))
        return self.assessment

    def _open(self) -> tuple[InterviewRecord, Question]:
        if self._record is None or (question := self.question) is None:
            raise StudyError(tr("The interview is finished, so there is no question to answer."))
        return self._record, question

    def _add(self, record: InterviewRecord, entry: Entry) -> None:
        """The last answer is marked, so that neither an edit of the model nor a new release asks for more."""
        assessment = assess(_in_its_mode(record.with_entry(entry)), self._space)
        if assessment.question is None:
            finished = assessment.record.edit(log=(*record.log, entry.edit(final=True)))
            assessment = replace(assessment, record=finished)
        self._store(assessment.record)
        self._assessment = assessment

    def _store(self, record: InterviewRecord) -> None:
        person = self._person
        self._person = (
            person.edit(interview=record) if self._stored else person.starting_over(interview=record)
        )
        self._study = self._study.with_person(self._person)
        self._record = self._stored = record

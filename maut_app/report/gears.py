"""The report of a gear diagnosis."""

from collections.abc import Iterator

from maut_app.charts.gears import distance_chart, signal_chart, signature_charts
from maut_app.core.fields import fields_of
from maut_app.core.language import tr, tr_in
from maut_app.core.numbers import fixed, listed, significant
from maut_app.core.progress import checkpoint
from maut_app.evidence.gears.case import Case
from maut_app.evidence.gears.diagnosis import Diagnosis
from maut_app.evidence.gears.examination import Trace
from maut_app.evidence.gears.pictures import most_different, pictures_of
from maut_app.evidence.gears.setup import Setup
from maut_app.narrative import gears as words
from maut_app.report.content import (
    Block,
    Fact,
    Facts,
    Figure,
    Figures,
    Heading,
    Headline,
    Listing,
    Notice,
    PageEnd,
    Paragraph,
    Report,
    Section,
)
from maut_app.report.sections.wide_tables import across_pages
from maut_app.version import PRODUCT, VERSION

_MOST_IN_DETAIL = 20
_MOST_ROWS = 1000


def gear_report(case: Case) -> Report:
    parts = {
        "verdicts": (tr("What condition is the gearbox in?"), _verdicts(case)),
        "records": (tr("The evidence"), _records(case)),
        "library": (tr("The reference library"), _library(case)),
        "method": (tr("Method and settings"), _method(case.setup)),
    }
    sections = [Section(key, title, blocks) for key, (title, made) in parts.items() if (blocks := list(made))]
    title = tr("Gear diagnosis (simulated references)") if case.library.simulated else words.TITLE
    return Report(
        title, f"{PRODUCT} {VERSION}", case.fingerprint, sections, source=tr_in("vibration", "Records")
    )


def _verdicts(case: Case) -> Iterator[Block]:
    if not (outcomes := case.outcomes):
        return
    if len(outcomes) == 1 and (found := outcomes[0].diagnosis):
        yield Headline(outcomes[0].path.name, words.headline(found))
    else:
        yield Headline(tr("Verdicts"), words.batch_in_words(outcomes))
    yield Listing(words.verdicts_table(outcomes), most_rows=_MOST_ROWS)
    yield Paragraph(words.accuracy_in_words(case.accuracy))
    warnings = [words.SIMULATED] if case.library.simulated else []
    for each in outcomes:
        texts = each.diagnosis.warnings if each.diagnosis else [each.reason]
        warnings += [f"{each.path.name}: {text}" for text in texts]
    if warnings:
        yield Notice(tr("Read this first"), warnings)
    if any(each.diagnosis and each.trace for each in outcomes):
        yield PageEnd()


def _records(case: Case) -> Iterator[Block]:
    diagnosed = [(each.diagnosis, each.trace) for each in case.outcomes if each.diagnosis and each.trace]
    if diagnosed:
        yield Paragraph(
            " ".join((words.SIGNATURES, tr("The channel that differs most is shown."))),
            aside=True,
        )
    if len(diagnosed) > _MOST_IN_DETAIL:
        diagnosed.sort(key=lambda each: (each[0].verdict == "match", each[0].nearest == case.library.healthy))
        yield Paragraph(
            tr(
                "Only {most} of {count} records are drawn, the doubtful ones first.",
                most=_MOST_IN_DETAIL,
                count=fixed(len(diagnosed)),
            )
        )
    for found, trace in diagnosed[:_MOST_IN_DETAIL]:
        checkpoint()
        yield from _record(found, trace)


def _record(found: Diagnosis, trace: Trace) -> Iterator[Block]:
    pictures = pictures_of(found)
    channel = most_different(pictures)
    own, reference, difference = signature_charts(found, pictures[channel])
    yield Heading(f"{found.record.name}: {words.headline(found)}")
    yield Paragraph(words.reasons(found))
    yield Figures([Figure(distance_chart(found))])
    yield Figures([Figure(own), Figure(reference)])
    yield Figures([Figure(difference), Figure(signal_chart(found, trace, channel))])
    yield PageEnd()  # Or its charts would stand above the next record's verdict.


def _library(case: Case) -> Iterator[Block]:
    library, accuracy = case.library, case.accuracy
    yield Paragraph(words.library_in_words(library))
    yield Paragraph(f"{words.accuracy_in_words(accuracy)} {words.detection_in_words(accuracy)}".strip())
    if library.notes:
        yield Notice(tr("About the references"), library.notes)
    if accuracy.trials:
        yield from across_pages(words.confusion_table(accuracy), words.CONFUSION_TITLE, _MOST_ROWS)
    yield Listing(words.references_table(library), tr("References"), _MOST_ROWS)


def _method(setup: Setup) -> Iterator[Block]:
    yield Paragraph(words.METHOD)
    given = [
        (spec, value)
        for spec in fields_of(Setup)
        if not spec.choices and (value := getattr(setup, spec.name))
    ]
    facts = [
        Fact(
            spec.label,
            listed([significant(each) for each in (value if spec.many else [value])])
            if spec.quantity
            else value,
        )
        for spec, value in given
    ]
    if facts:
        yield Facts(facts)

"""One maintenance plan as a document of its own, for those who carry it out."""

from maut_app.charts.feeder import months_chart
from maut_app.core.language import tr
from maut_app.narrative.feeder.plans import Shown, calendar_table, jobs_table, months_table
from maut_app.report.content import Figure, Figures, Listing, Paragraph, Report, Section
from maut_app.study.file import fingerprint
from maut_app.study.schema import Study
from maut_app.version import PRODUCT, VERSION


def calendar_report(study: Study, shown: Shown) -> Report:
    sections = [
        Section(
            "calendar",
            tr("Calendar"),
            [Paragraph(f"{shown.headline}. {shown.summary}"), Listing(calendar_table(shown))],
        ),
        Section("jobs", tr("Jobs"), [Listing(jobs_table(shown))]),
        Section(
            "months",
            tr("Month by month"),
            [Listing(months_table(shown)), Figures([Figure(months_chart(shown))])],
        ),
    ]
    return Report(
        study.title.strip() or tr("Maintenance plan"), f"{PRODUCT} {VERSION}", fingerprint(study), sections
    )

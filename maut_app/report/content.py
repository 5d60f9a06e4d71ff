"""What a report says, in no particular format. Every string is plain text, never markup."""

import datetime
import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal

from maut_app.charts.chart import Chart
from maut_app.core.language import language, tr
from maut_app.core.numbers import day, fixed
from maut_app.narrative.recommendation import KeyFigure
from maut_app.narrative.table import Table


@dataclass(frozen=True)
class Heading:
    text: str
    level: Literal[2, 3] = 2
    """A section's title is level 1."""


@dataclass(frozen=True)
class Paragraph:
    text: str
    aside: bool = False
    """It explains a term or a chart, and is set smaller."""


@dataclass(frozen=True)
class Bullets:
    items: Sequence[str]


@dataclass(frozen=True)
class Notice:
    """Warnings that the reader must not miss."""

    title: str
    items: Sequence[str]


@dataclass(frozen=True)
class Headline:
    """The answer to the study's question, with its key figures."""

    label: str
    text: str
    figures: Sequence[KeyFigure] = ()


@dataclass(frozen=True)
class Fact:
    label: str
    text: str


@dataclass(frozen=True)
class Facts:
    items: Sequence[Fact]


@dataclass(frozen=True)
class Listing:
    table: Table
    title: str = ""
    most_rows: int | None = None
    """For a format with pages; a spreadsheet may hold them all."""

    @property
    def omission(self) -> str:
        """What to tell a reader who sees only `most_rows`."""
        if self.most_rows is None or self.table.length <= self.most_rows:
            return ""
        return tr(
            "Only the first {shown} of {total} rows are shown.",
            shown=fixed(self.most_rows),
            total=fixed(self.table.length),
        )


@dataclass(frozen=True)
class Figure:
    chart: Chart
    notes: Sequence[str] = ()
    """What the chart shows, in words."""


@dataclass(frozen=True)
class Figures:
    """Charts that belong side by side."""

    items: Sequence[Figure]


@dataclass(frozen=True)
class Signatures:
    prompt: str
    options: Sequence[str]
    """To tick. Without any, the decision is written in."""
    roles: Sequence[str]
    fields: Sequence[str] = (tr("Name"), tr("Signature and date"))


@dataclass(frozen=True)
class PageEnd:
    """What follows starts on a new page, in a format that has pages."""


Block = Heading | Paragraph | Bullets | Notice | Headline | Facts | Listing | Figures | Signatures | PageEnd


@dataclass(frozen=True)
class Section:
    key: str
    title: str
    blocks: Sequence[Block]
    one_page: bool = False
    """It must stand alone on a single page."""


@dataclass(frozen=True)
class Logo:
    png: bytes
    aspect: float
    """Width over height."""


@dataclass(frozen=True)
class Report:
    title: str
    product: str
    """With its version."""
    fingerprint: str
    """The SHA-256 hash of what the report was made from; it may be empty."""
    sections: Sequence[Section]
    organisation: str = ""
    logo: Logo | None = None
    date: datetime.date = field(default_factory=datetime.date.today)
    source: str = tr("Study")
    """What the fingerprint is of."""

    @property
    def byline(self) -> str:
        return " · ".join(filter(None, (self.organisation, day(self.date, long=True))))

    @property
    def stamp(self) -> str:
        return f"{self.source} SHA-256 {self.fingerprint}" if self.fingerprint else ""

    @property
    def provenance(self) -> str:
        return f"{self.product}. {self.stamp}"


def page_label(page: str, pages: str) -> str:
    """Around a format's own marks for the two numbers."""
    return tr("Page {page} of {pages}", page=page, pages=pages)


def language_tag() -> str:
    """For spelling, hyphenation and screen readers."""
    return language().replace("_", "-")


def one_line(text: str) -> str:
    """Line breaks, tabs and whatever else a document cannot hold become spaces."""
    return re.sub(r"[\x00-\x1f\x85\u2028\u2029\ud800-\udfff\ufffe\uffff]+", " ", text)

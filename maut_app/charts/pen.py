"""A sheet together with the colours and the size of text that a chart is drawn in."""

from dataclasses import dataclass

from maut_app.charts.chart import Tone
from maut_app.charts.sheet import Align, Sheet
from maut_app.charts.theme import Theme


@dataclass(frozen=True)
class Pen:
    sheet: Sheet
    theme: Theme
    size: float

    def colour(self, tone: Tone) -> str:
        series = self.theme.series
        return series[tone % len(series)] if isinstance(tone, int) else str(getattr(self.theme, tone))

    def text(
        self, x: float, y: float, text: str, tone: Tone, align: Align = "center", *, bold: bool = False
    ) -> None:
        self.sheet.text(x, y, text, self.colour(tone), self.size, align, bold)

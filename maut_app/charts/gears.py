"""A vibration record, its signature beside a reference's, and its distance to each condition."""

import math

import numpy as np

from maut_app.charts.chart import Band, Bar, Chart, Heat, Line, Panel
from maut_app.core.arrays import Floats
from maut_app.core.errors import shorten
from maut_app.core.language import tr
from maut_app.core.numbers import significant
from maut_app.evidence.gears.diagnosis import Diagnosis
from maut_app.evidence.gears.examination import Trace
from maut_app.evidence.gears.pictures import Pictures
from maut_app.narrative.gears import distance_in_words

_MOST_BARS = 8
_LEAST_REACH = 6
"""Decibels. A narrower key would colour mere noise."""


def distance_chart(found: Diagnosis) -> Chart:
    shown = list(found.distances.items())[:_MOST_BARS]
    bars = [
        Bar(name, distance, distance_in_words(distance), 0 if name == found.nearest else "muted")
        for name, distance in shown
    ]
    nearest = shorten(found.nearest, 30)
    if not found.at_known_speed:
        title = tr("These distances are across speeds")
    elif found.distance <= found.limit:
        title = tr("{name} is nearest, within the limit", name=nearest)
    else:
        title = tr("{name} is nearest, beyond the limit", name=nearest)
    return Chart(
        title,
        tr("Distance to the nearest {count}; shaded up to the limit", count=len(shown))
        if len(shown) < len(found.distances)
        else tr("Distance; shaded up to the limit"),
        [Panel("", [Band(0, found.limit), *bars])],
        (0, 1.25 * max(shown[-1][1], found.limit)),
    )


def signal_chart(found: Diagnosis, trace: Trace, channel: int) -> Chart:
    title = tr(
        "The signal: {revolutions} revolutions at {rpm} rpm",
        revolutions=found.record.revolutions,
        rpm=significant(found.record.rpm),
    )
    panel = Panel(
        tr("Column {number}, in the file's unit", number=trace.columns[channel]),
        [Line(trace.seconds, trace.channels[channel])],
    )
    return Chart(title, tr("Seconds"), [panel], (0, float(trace.seconds[-1])))


def signature_charts(found: Diagnosis, pictures: Pictures) -> list[Chart]:
    """The record, the nearest reference and their difference, all with one key."""
    reach = max(math.ceil(np.quantile(np.abs([pictures.record, pictures.reference]), 0.995)), _LEAST_REACH)
    kilohertz = pictures.hertz / 1000

    def chart(title: str, values: Floats) -> Chart:
        limits = (float(kilohertz[0]), float(kilohertz[-1]))
        panel = Panel(tr("Frequency (kHz)"), [Heat(values, reach, "dB")], limits, log_y=True)
        return Chart(title, tr("Shaft angle (degrees)"), [panel], (0, 360))

    return [
        chart(tr("This record's signature"), pictures.record),
        chart(tr("The reference: {nearest}", nearest=shorten(found.nearest, 24)), pictures.reference),
        chart(
            tr(
                "They differ by up to {most} dB",
                most=significant(pictures.largest_difference, 2),
            ),
            pictures.difference,
        ),
    ]

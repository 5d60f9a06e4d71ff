"""What a turbine makes of the wind."""

from dataclasses import dataclass

import numpy as np

from maut_app.core.arrays import Floats
from maut_app.core.errors import StudyError
from maut_app.core.language import tr
from maut_app.core.numbers import plural
from maut_app.evidence.records import Records


@dataclass(frozen=True, eq=False)
class PowerCurve:
    """Straight between its points, and level beyond them."""

    speeds: Floats
    kilowatts: Floats
    summary: str
    notes: tuple[str, ...] = ()

    def megawatt_hours(self, wind: Floats, hours: Floats) -> Floats:
        """(6.1), without the price."""
        return np.asarray(np.interp(wind, self.speeds, self.kilowatts) * hours / 1000)


TWO_MEGAWATTS = PowerCurve(
    np.arange(14.0),
    np.array([0.0, 0, 3, 25, 82, 174, 321, 532, 815, 1180, 1612, 1890, 2000, 2050]),
    tr("The 2 MW turbine of Carvalho (2012)"),
)


def read_power_curve(records: Records) -> PowerCurve:
    if len(records.headings) < 2 or len(records) < 2:
        raise StudyError(
            tr("A power curve needs two rows or more, of wind speed and then kilowatts."), records.source
        )
    speeds, kilowatts = (not_negative(records, column) for column in (0, 1))
    if len(falls := np.flatnonzero(np.diff(speeds) <= 0)):
        raise records.refusal(
            int(falls[0]) + 1, 0, tr("Must be above the speed before it. Sort by wind speed.")
        )
    return PowerCurve(
        speeds,
        kilowatts,
        plural(len(speeds), "Your power curve of {n} point", "Your power curve of {n} points"),
    )


def not_negative(records: Records, column: int, *, allow_missing: bool = False) -> Floats:
    values = records.numbers(column, allow_empty=allow_missing, allow_text=allow_missing).values
    if len(wrong := np.flatnonzero(values < 0)):
        raise records.refusal(int(wrong[0]), column, tr("Cannot be negative. Give zero or more."))
    return values

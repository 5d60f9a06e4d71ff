"""Everything that is made of one failure log. The window, the command and the report all start here."""

import math
from dataclasses import asdict, dataclass, field
from functools import cached_property
from typing import Any

from maut_app.core.errors import StudyError
from maut_app.core.language import tr
from maut_app.core.units import HOURS_IN
from maut_app.evidence.parsing.dates import to_date
from maut_app.evidence.records import Records
from maut_app.evidence.trend.ageing import Ageing, AgeingOptions, check_ageing, check_lot
from maut_app.evidence.trend.diagnosis import Diagnosis
from maut_app.evidence.trend.log import FailureLog, Observation, read_lives, read_log
from maut_app.evidence.work_orders import Selection, WorkOrders

_USUAL_BINS = 10


@dataclass(frozen=True, kw_only=True)
class Request:
    selection: Selection
    observation: Observation = field(default_factory=Observation)
    time_unit: str | None = None
    """One of `HOURS_IN`. Dates are counted in days."""
    operating_time: bool = False
    """The times are those for which the machine ran, not the calendar's."""
    significance: float = 0.05
    confidence: float = 0.9
    ageing: AgeingOptions = field(default_factory=AgeingOptions)
    checks_anyway: bool = False
    """Daltro's checks, though the verdict is not "worsening"."""
    bin_width: float | None = None
    horizon: float | None = None
    """For the failures to expect. A year by default, or a tenth of the record if that is shorter."""
    repair_cost: float | None = None
    replacement_cost: float | None = None


@dataclass(frozen=True, eq=False)
class Analysis:
    request: Request
    orders: WorkOrders
    log: FailureLog
    diagnosis: Diagnosis | None
    """None for the lives of a lot, which are no history of failures."""
    ageing: Ageing | None

    @property
    def time_unit(self) -> str | None:
        return "day" if self.orders.dates else self.request.time_unit

    @cached_property
    def left_out(self) -> dict[int, str]:
        """Why each row of the whole table does not count, by its number in the file, in order."""
        records = self.orders.records
        own = {records.row_numbers.item(row): why for row, why in self.log.left_out.items()}
        return dict(sorted({**records.filtered, **own}.items()))

    def day_at(self, time: float) -> float | None:
        """Where the log is dated and of one unit."""
        unit = self.diagnosis and self.diagnosis.only_unit
        return self.log.day_at(unit, time) if unit else None

    @property
    def horizon(self) -> float:
        tenth = max(each.length for each in self.log.histories) / 10
        year = HOURS_IN["year"] / HOURS_IN[self.time_unit] if self.time_unit else math.inf
        return self.request.horizon or (year if year < 5 * tenth else float(f"{tenth:.1g}"))

    @property
    def replacement_age(self) -> float | None:
        """Only where failures are shown to become more frequent."""
        request, found = self.request, self.diagnosis
        if found and found.verdict == "worsening" and found.power_law and request.repair_cost:
            cost = request.replacement_cost
            return found.power_law.replacement_age(request.repair_cost, cost) if cost else None
        return None

    def _moment(self, time: float) -> dict[str, Any]:
        day = self.day_at(time)
        return {"time": time, "date": None if day is None else to_date(day).isoformat()}

    def to_dict(self) -> dict[str, Any]:
        ageing, records = self.ageing, self.orders.records
        onset = ageing and self._moment(ageing.mean_onset) | {
            "points": len(ageing.curves.times) - 1,
            "checks": {
                name: {"index": row, "time": ageing.time_of(name)} for name, row in ageing.onsets.items()
            },
        }
        return (self._diagnosed(self.diagnosis) if self.diagnosis else {}) | {
            "onset": onset,
            "time_unit": self.time_unit,
            "rows": len(records.whole or records),
            "failures": len(self.log.counted),
            "left_out": [{"row": number, "reason": why} for number, why in self.left_out.items()],
            "skipped": [{"row": line.number, "reason": line.reason} for line in records.skipped],
        }

    def _diagnosed(self, found: Diagnosis) -> dict[str, Any]:
        tests, law, step, (rate, basis) = found.tests, found.power_law, found.step, found.offer
        untested = {"statistic": None, "p_value": None}
        best_step = step and asdict(step) | self._moment(step.time) | {
            "rate_after": step.rate_after.to_dict()
        }
        return {
            "verdict": found.verdict,
            "laplace": asdict(tests.laplace) if tests else untested,
            "lewis_robinson": asdict(tests.lewis_robinson) if tests else untested,
            "shuffled_gaps": asdict(tests.shuffled) if tests and tests.shuffled else None,
            "decided_by": "shuffled_gaps" if tests and tests.by_shuffles else "lewis_robinson",
            "mil_hdbk_189": (asdict(tests.military_handbook) if tests else untested)
            | {"degrees_of_freedom": tests.degrees_of_freedom if tests else 0},
            "power_law": {
                "shape": law and law.shape.value,
                "shape_bounds": law and law.shape.to_dict(),
                "unbiased_shape": law and law.unbiased_shape,
                "scale": law and law.scale,
                "rate_now": law and law.rate_now.to_dict(),
                "horizon": self.horizon,
                "expected_failures": law and law.expected_in_next(self.horizon),
                "replacement_age": self.replacement_age,
            },
            "change_point": best_step if found.change_point else None,
            "best_step": best_step,
            "rate": {**rate.to_dict(), "basis": basis, "confidence": found.confidence},
            "units": [
                {"name": each.histories[0].name, "failures": each.failures, "verdict": each.verdict}
                for each in found.units
            ],
        }


def analyse(records: Records, request: Request) -> Analysis:
    """All the slow work is done when this returns."""
    for amount, refusal in (
        (request.horizon, tr("The horizon is out of range. Give one above 0.")),
        (request.repair_cost, tr("The repair cost is out of range. Give one above 0.")),
        (request.replacement_cost, tr("The replacement cost is out of range. Give one above 0.")),
        (request.bin_width, tr("The bin width is out of range. Give one above 0.")),
    ):
        if amount is not None and not 1e-12 < amount < 1e15:
            raise StudyError(refusal)
    orders = WorkOrders(records, request.selection)
    _ = orders.amounts, orders.repeats
    if request.observation.form == "lives":
        log, lives = read_lives(orders)
        width = request.bin_width or float(f"{lives.max() / _USUAL_BINS:.1g}")
        return Analysis(request, orders, log, None, check_lot(lives, width))
    log = read_log(orders, request.observation)
    found = Diagnosis(log.histories, request.significance, request.confidence)
    _ = found.power_law, found.step, found.offer, [each.verdict for each in found.units]
    unit = found.only_unit if request.checks_anyway or found.verdict == "worsening" else None
    return Analysis(request, orders, log, found, check_ageing(unit, request.ageing) if unit else None)

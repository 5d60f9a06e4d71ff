"""From a log of states to the periodic model's inputs."""

from dataclasses import dataclass
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import Field

from maut_app.core.errors import StudyError, shorten
from maut_app.core.language import tr
from maut_app.core.numbers import fixed
from maut_app.core.quantities import Quantity
from maut_app.core.schema import Value
from maut_app.core.units import Units
from maut_app.evidence.event_log import EventLog, dependence_factor
from maut_app.evidence.gaps import GapFit, by_likelihood, by_ranks
from maut_app.evidence.lives import Lives
from maut_app.evidence.power_curve import PowerCurve
from maut_app.evidence.work_orders import is_bound, is_planned

_Money = Annotated[float, Quantity("money", may_be_uncertain=False)]
_Time = Annotated[float, Quantity("time", may_be_uncertain=False)]
Method = Literal["likelihood", "ranks"]
FEWEST_GAPS = 5
_MOST_SHAPE = 200.0
MODES = ("maintainable", "non_maintainable")


class ModeFacts(Value):
    """What a log does not say about a failure mode."""

    repairs: Annotated[float, Quantity(may_be_uncertain=False)] = Field(
        0.0, title="Repairs with parts", description="If not in the log."
    )
    parts_cost: _Money = Field(0.0, title="Parts for one", description="With the labour.")
    repeat_within: _Time = Field(0.0, title="A repeat within", description="Is the same failure.")


class FleetFacts(Value):
    trigger_within: _Time = Field(
        title="Knock-on within", description="A wear failure this soon after an age failure is due to it."
    )
    price: _Money = Field(90.0, title="Price of a MWh", description="Values the lost output.")


@dataclass(frozen=True)
class LogChoices:
    states: tuple[int, int]
    """Of the maintainable and the non-maintainable mode."""
    modes: tuple[ModeFacts, ModeFacts]
    fleet: FleetFacts
    curve: PowerCurve
    idle: frozenset[int] = frozenset()
    method: Method = "likelihood"


@dataclass(frozen=True)
class ModeEstimate:
    """In the study's units."""

    state: str
    events: int
    failures: int
    """The events that are no repeats."""
    fits: dict[Method, GapFit]
    mean_gap: float
    lost_production: float
    parts: float
    stopped: float

    @property
    def repair_cost(self) -> float:
        """Every event loses output, whether or not it takes parts, and a failure answers for its repeats."""
        return (self.parts + self.lost_production) / self.failures

    def as_input(self, method: Method) -> dict[str, Any]:
        """The model cannot take a shape below 1, and the likeliest that it can take is a constant rate.

        What the log says nothing about is left out, so that the user's own figure stays.
        """
        fit = self.fits[method]
        life: dict[str, Any] = {"distribution": "exponential", "mean": _tidy(self.mean_gap)}
        if fit.shape.value >= 1:
            life = {"distribution": "weibull", "shape": _tidy(fit.shape.value), "scale": _tidy(fit.scale)}
        bounds = [round(min(end, _MOST_SHAPE), 3) for end in (fit.shape.low, fit.shape.high)]
        found: dict[str, Any] = {"time_to_failure": life, "shape_interval": bounds}
        if self.repair_cost:
            found |= {"repair_cost": _tidy(self.repair_cost), "repair_share": 1.0}
        return found | ({"failure_downtime": _tidy(self.stopped / self.failures)} if self.stopped else {})


def _tidy(value: float) -> float:
    return float(f"{value:.6g}")


@dataclass(frozen=True)
class LogEstimate:
    modes: tuple[ModeEstimate, ...]
    method: Method
    triggered: int
    dependence: float
    observed: float
    """The time of all units together."""

    def past_cost(self, visit_cost: float = 0.0, interval: float | None = None) -> float:
        """For one unit and per unit of time (6.2). Planned visits count where their interval is known."""
        failures = sum(mode.parts + mode.lost_production for mode in self.modes) / self.observed
        return failures + (visit_cost / interval if interval else 0.0)

    def applied_to(self, model: dict[str, Any]) -> dict[str, Any]:
        """A model as it stands in the file, with these inputs in place of its own."""
        modes = {
            key: model[key] | mode.as_input(self.method) for key, mode in zip(MODES, self.modes, strict=True)
        }
        return model | modes | {"dependence_factor": round(self.dependence, 6)}


def suggested_states(log: EventLog) -> tuple[int, int]:
    """The two most frequent states, but for normal running, planned work and the ends of observation."""
    running = log.hours_in.argmax()

    def unlikeliness(state: int) -> tuple[bool, bool, int]:
        name = log.names[state]
        return state == running, is_planned(name) or is_bound(name), -log.events[state]

    first, second, *_ = sorted(log.logged_states, key=unlikeliness)
    return first, second


def estimate(log: EventLog, choices: LogChoices, units: Units) -> LogEstimate:
    if choices.states[0] == choices.states[1]:
        raise StudyError(tr("Wear failures and age failures are the same state. Choose two different ones."))
    modes, rows = [], []
    for state, facts in zip(choices.states, choices.modes, strict=True):
        name, repeat = shorten(log.names[state]), facts.repeat_within * units.hours
        found = log.gaps(state, choices.idle)
        kept = (found.hours > 0) & ((found.hours >= repeat) | ~found.ended)
        gaps = Lives.of(found.hours[kept] / units.hours, found.ended[kept])
        if len(np.unique(found.hours[kept & found.ended].round(6))) < FEWEST_GAPS:
            raise StudyError(
                tr(
                    '"{name}" has fewer than {fewest} different gaps between its failures, too few '
                    "to fit. Choose another state, fewer idle states, or a shorter time for repeats. A log "
                    "with only one kind of failure cannot fill in this model.",
                    name=name,
                    fewest=FEWEST_GAPS,
                )
            )
        if facts.repairs > log.events[state]:
            raise StudyError(
                tr(
                    '"{name}" has only {events} events. Give no more repairs than that.',
                    name=name,
                    events=fixed(log.events[state]),
                )
            )
        rows.append(log.failures(state, choices.idle, repeat))
        modes.append(
            ModeEstimate(
                state=log.names[state],
                events=int(log.events[state]),
                failures=len(rows[-1]),
                fits={"likelihood": by_likelihood(gaps), "ranks": by_ranks(gaps)},
                mean_gap=gaps.exposure / gaps.failures,
                lost_production=log.megawatt_hours(choices.curve).item(state) * choices.fleet.price,
                parts=facts.repairs * facts.parts_cost + log.cost_of(state),
                stopped=log.hours_in.item(state) / units.hours,
            )
        )
    triggered = log.following(rows[0], choices.states[1], choices.fleet.trigger_within * units.hours)
    if triggered == len(rows[0]):
        raise StudyError(
            tr("Every wear failure would be a knock-on, which gives no factor. Shorten the knock-on time.")
        )
    factor = dependence_factor(len(rows[0]), triggered, len(rows[1]) / log.unit_count)
    return LogEstimate(tuple(modes), choices.method, triggered, factor, float(log.hours.sum()) / units.hours)

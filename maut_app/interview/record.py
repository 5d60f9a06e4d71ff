"""The record of an interview: what was asked and answered. Everything else is derived from it."""

import math
from collections.abc import KeysView, Mapping
from typing import Annotated, Literal, Self

from pydantic import Field, StrictBool, StrictInt, model_validator

from maut_app.core.attributes import Range
from maut_app.core.language import tr
from maut_app.core.quantities import Level, Probability, Quantity
from maut_app.core.schema import Line, Text, Value, refuse
from maut_app.core.space import NEGLIGIBLE, DecisionSpace
from maut_app.utility.forms import uncovered
from maut_app.utility.lotteries import Lottery

Answer = Literal["left", "right", "indifferent"]
Mode = Literal["full", "quick"]
Method = Literal["probability", "certainty", "lottery"]

MOST_ENTRIES = 5000

_Size = Annotated[float, Quantity(least=1e-100, most=1e100, may_be_uncertain=False)]


class Entry(Value):
    """One question and its answer."""

    topic: Line = Field(description="The series of questions that it belongs to.")
    setting: Probability | None = Field(
        None, description="Its place in the series. The higher, the better the right side."
    )
    left: Lottery = Field(min_length=1, max_length=2, description="The outcomes on the left.")
    right: Lottery = Field(min_length=1, max_length=2, description="The outcomes on the right.")
    answer: Answer = Field(description="The side chosen.")
    typed: StrictBool | None = Field(None, description="A facilitator typed this point of indifference.")
    revises: StrictInt | None = Field(
        None,
        description="The entry, counted from 0, that this replaces, with the later ones of its series.",
    )
    at: Line | None = Field(None, description="When it was answered in the window, as an ISO 8601 time.")
    note: Text | None = Field(None, description="The facilitator's note.")
    final: StrictBool | None = Field(None, description="This answer finished the interview.")


class InterviewRecord(Value):
    """An interview's log, with the ranges and the rounding that its questions were built on."""

    mode: Mode = Field("full", description="The protocol.")
    method: Method = Field("probability", description="How the points of a curve are asked for.")
    ranges: dict[str, Range] = Field(description="What the answers refer to.")
    held: dict[str, Level] | None = Field(
        None,
        description="The level of each attribute that is the same all along the front, and has no range.",
    )
    rounding: dict[str, _Size] = Field(
        description="For each attribute, the step to which amounts are rounded before they are asked."
    )
    factors: dict[str, _Size] | None = Field(
        None, description="For each attribute, what its amounts were multiplied by to be shown."
    )
    log: tuple[Entry, ...] = Field((), max_length=MOST_ENTRIES, description="Every answer, in order.")
    kept: tuple[tuple[StrictInt, StrictInt], ...] = Field(
        (), description="Pairs of entries that clash, and that the person chose to keep."
    )
    checking: StrictBool | None = Field(
        None, description="The quick interview includes the independence checks."
    )
    ask_until: Annotated[StrictInt, Field(ge=0, le=MOST_ENTRIES)] | None = Field(
        None, description="The quick interview goes on to this many answers, even when it has settled."
    )

    @model_validator(mode="after")
    def _is_coherent(self) -> Self:
        names: KeysView[str] = self.ranges.keys()
        if len(names) < 2:
            refuse("ranges", tr("Needs two attributes or more. With fewer there is nothing to trade."))
        if twice := [name for name in self.held or () if name in names]:
            refuse(("held", twice[0]), tr("Has a range too. Remove one of the two."))
        if self.rounding.keys() != names:
            refuse("rounding", tr("Needs one number for each of: {attributes}.", attributes=", ".join(names)))
        names = dict.fromkeys(self.attributes).keys()
        if self.factors is not None and self.factors.keys() != names:
            refuse("factors", tr("Needs one number for each of: {attributes}.", attributes=", ".join(names)))
        for name, span in self.ranges.items():
            if not 10 <= span.span / self.rounding[name] <= 1e12:
                refuse(("rounding", name), tr("Does not suit its range. Use about a hundredth of the range."))
        for index, entry in enumerate(self.log):
            if any(outcome.consequences.keys() != names for outcome in entry.left + entry.right):
                refuse(
                    ("log", index),
                    tr("Every outcome must give each of: {attributes}.", attributes=", ".join(names)),
                )
            revised = entry.revises
            if revised is not None and not (0 <= revised < index and self.log[revised].topic == entry.topic):
                refuse(
                    ("log", index, "revises"), tr("Must be the number of an earlier entry on the same topic.")
                )
        if any(not 0 <= index < len(self.log) for pair in self.kept for index in pair):
            refuse("kept", tr("Names an entry that the log does not have. Remove that pair."))
        return self

    @property
    def attributes(self) -> list[str]:
        return [*self.ranges, *(self.held or ())]

    def released(self, space: DecisionSpace) -> list[str]:
        """The attributes that were held, and now differ along the front."""
        return [name for name in self.held or () if _differ(*space.extremes[name])]

    def covers(self, space: DecisionSpace) -> bool:
        """Whether there is something to trade, and the answers speak of all of it."""
        return bool(space.ranges) and not (uncovered(self.ranges, space.extremes) or self.released(space))

    def standing(self) -> dict[str, list[int]]:
        """For each topic, the entries that no revision has withdrawn."""
        topics: dict[str, list[int]] = {}
        for index, entry in enumerate(self.log):
            earlier = topics.get(entry.topic, [])
            if entry.revises is not None:
                earlier = [other for other in earlier if other < entry.revises]
            topics[entry.topic] = [*earlier, index]
        return topics

    def in_units_of(self, space: DecisionSpace) -> Self:
        """The same amounts as the person saw them, after the study's time unit or operating hours changed."""
        factors = {name: space.attribute(name).factor for name in self.attributes}
        if self.factors is None or self.factors == factors:
            return self
        ratios = {name: then / factors[name] for name, then in self.factors.items()}

        def converted(levels: dict[str, float]) -> dict[str, float]:
            return {name: level * ratios[name] for name, level in levels.items()}

        data = self.plain()
        data.update(
            factors=factors, rounding=converted(self.rounding), held=self.held and converted(self.held)
        )
        for name, span in data["ranges"].items():
            span.update(best=span["best"] * ratios[name], worst=span["worst"] * ratios[name])
        for entry in data["log"]:
            for outcome in entry["left"] + entry["right"]:
                outcome["consequences"] = converted(outcome["consequences"])
        return self.parse(data)

    def with_entry(self, entry: Entry) -> Self:
        return self.edit(log=(*self.log, entry))

    def without_last(self) -> Self:
        last = len(self.log) - 1
        return self.edit(log=self.log[:last], kept=tuple(pair for pair in self.kept if last not in pair))


def _differ(first: float, second: float) -> bool:
    return not math.isclose(first, second, rel_tol=NEGLIGIBLE / 10)


def open_record(
    space: DecisionSpace,
    method: Method = "probability",
    mode: Mode = "full",
    wider: Mapping[str, Range] | None = None,
) -> InterviewRecord:
    """An empty record whose ranges hold the front's and any `wider` ones, and end at round amounts."""
    ranges, rounding, held = {}, {}, {}
    for attribute in space.attributes:
        name, given = attribute.name, (wider or {}).get(attribute.name)
        ends = (*space.extremes[name], *((given.best, given.worst) if given else ()))
        low, high = min(ends), max(ends)
        if not _differ(low, high):
            held[name] = ends[0]
            continue
        step = 10.0 ** -(attribute.decimals or 0) / attribute.factor
        while given and high - low < 100 * step:
            step /= 10
        # The slack keeps a level that is round already from moving a whole step.
        low, high = (low / step + 1e-6) // 1 * step, -((-high / step + 1e-6) // 1) * step
        best, worst = (low, high) if attribute.goal == "min" else (high, low)
        ranges[name], rounding[name] = Range(best=best, worst=worst), step
    factors = {each.name: each.factor for each in space.attributes}
    return InterviewRecord.parse(
        {
            "mode": mode,
            "method": method,
            "ranges": ranges,
            "held": held or None,
            "rounding": rounding,
            "factors": factors,
        }
    )

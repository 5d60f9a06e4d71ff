"""A library's own accuracy: each reference is left out in turn, and diagnosed from the rest."""

from collections import Counter
from dataclasses import asdict, dataclass
from typing import Any

from scipy.special import betaincinv

from maut_app.core.progress import checkpoint
from maut_app.evidence.gears.diagnosis import Diagnosis, judge
from maut_app.evidence.gears.library import Library

CONFIDENCE = 0.95


@dataclass(frozen=True)
class Share:
    count: int
    total: int

    @property
    def value(self) -> float:
        return self.count / self.total

    @property
    def interval(self) -> tuple[float, float]:
        """Clopper and Pearson's exact one."""
        count, rest, tail = self.count, self.total - self.count, (1 - CONFIDENCE) / 2
        low = float(betaincinv(count, rest + 1, tail)) if count else 0.0
        return low, float(betaincinv(count + 1, rest, 1 - tail)) if rest else 1.0


@dataclass(frozen=True, eq=False)
class Trial:
    truth: str
    diagnosis: Diagnosis


@dataclass(frozen=True, eq=False)
class Accuracy:
    library: Library
    trials: tuple[Trial, ...]
    """Of the references whose condition has another record at the same speed and load."""

    @property
    def nearest_right(self) -> Share:
        return Share(sum(each.diagnosis.nearest == each.truth for each in self.trials), len(self.trials))

    @property
    def named_right(self) -> Share:
        return Share(sum(each.diagnosis.condition == each.truth for each in self.trials), len(self.trials))

    @property
    def tried(self) -> list[str]:
        return list(dict.fromkeys(each.truth for each in self.trials))

    def detection(self, fault: str | None = None) -> Share | None:
        """How often a record of `fault`, or of any fault, raises the alarm, under whichever name."""
        faulty = [
            each for each in self.trials if each.truth != self.library.healthy and fault in (None, each.truth)
        ]
        return self._alarms(faulty)

    @property
    def false_alarms(self) -> Share | None:
        return self._alarms([each for each in self.trials if each.truth == self.library.healthy])

    def to_dict(self) -> dict[str, Any]:
        shares = {
            "nearest_right": self.nearest_right,
            "named_right": self.named_right,
            "detection_probability": self.detection(),
            "false_alarms": self.false_alarms,
        }
        confusion = {
            truth: Counter(
                each.diagnosis.condition or each.diagnosis.verdict
                for each in self.trials
                if each.truth == truth
            )
            for truth in self.tried
        }
        known = {
            name: asdict(share) | {"value": share.value, "interval": share.interval}
            if share and share.total
            else None
            for name, share in shares.items()
        }
        return {"conditions": self.library.conditions, "confusion": confusion, **known}

    def _alarms(self, trials: list[Trial]) -> Share | None:
        """A verdict that leaves "healthy" standing is no alarm."""
        healthy = self.library.healthy
        trials = [each for each in trials if healthy in each.diagnosis.distances]
        return (
            Share(sum(healthy not in _standing(each.diagnosis) for each in trials), len(trials))
            if trials
            else None
        )


def _standing(found: Diagnosis) -> tuple[str | None, ...]:
    return {"match": (found.nearest,), "too_close": (found.nearest, found.runner_up), "no_match": ()}[
        found.verdict
    ]


def assess(library: Library) -> Accuracy:
    trials = []
    for index, held in enumerate(library.references):
        checkpoint(index / len(library.references))
        others = [each for each in library.alike(held.record, held.record.load) if each != index]
        conditions = {library.references[each].condition for each in others}
        if held.condition in conditions and len(conditions) > 1:
            distances = library.distances([index, *others])[0, 1:].tolist()
            trials.append(Trial(held.condition, judge(library, held.record, others, distances)))
    return Accuracy(library, tuple(trials))

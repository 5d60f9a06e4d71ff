"""How far one input, scaling constant or weight can move before the choice changes."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np

from maut_app.core.alternatives import Alternatives
from maut_app.core.arrays import Floats
from maut_app.core.inputs import Input
from maut_app.core.progress import checkpoint
from maut_app.ranking.robustness.judges import Jury, stays_best
from maut_app.ranking.robustness.trial import Trial

FARTHEST = 10
"""An input is followed to this many times its value, and to this fraction of it."""
_GROWTH = np.geomspace(0.02, FARTHEST - 1, 12)
_SHARE_STEPS = np.linspace(0, 1, 21)[1:]
_HALVINGS = 10

Verdict = tuple[Floats, bool]
"""The regrets in one case, as a table of one row, and whether a stand-in gave them."""


@dataclass(frozen=True)
class Limit:
    """Where a search in one direction ended."""

    value: float
    to: str | None = None
    """What becomes the best there; None when the choice holds that far."""
    judged: bool = True
    """False when the search ended because nothing can be said beyond."""
    by_price: bool = False


@dataclass(frozen=True)
class Switch:
    name: str
    value: float
    down: Limit
    up: Limit

    @property
    def margin(self) -> float:
        """The least relative move that changes the choice."""
        moves = [abs(end.value - self.value) for end in (self.down, self.up) if end.to]
        return min(moves, default=np.inf) / (abs(self.value) or 1.0)


def _limit(
    judge: Callable[[float], Verdict], pool: Alternatives, chosen: int, start: float, path: Floats
) -> Limit:
    """Walks `path` until the choice changes, then halves that last step."""
    stood_in = False
    for outside in dict.fromkeys(path.tolist()):
        checkpoint()
        verdict = judge(outside)
        if not stays_best(verdict[0], chosen)[0]:
            break
        start, stood_in = outside, stood_in or verdict[1]
    else:
        return Limit(start, by_price=stood_in)
    for _ in range(_HALVINGS):
        nearer = judge(middle := (start + outside) / 2)
        if stays_best(nearer[0], chosen)[0]:
            start = middle
        else:
            outside, verdict = middle, nearer
    regrets, stood_in = verdict
    if np.isnan(regrets).any():
        return Limit(start, judged=False)
    return Limit((start + outside) / 2, pool.name_of(int(regrets.argmin())), by_price=stood_in)


def input_switch(trial: Trial, jury: Jury, chosen: int, moved: Input) -> Switch:
    def judge(value: float) -> Verdict:
        if jury.first.with_ranges:
            return jury.first.with_ranges([(moved, value)]), False
        regrets, stood_in = jury.case_by_case(trial.under([{moved.place: value}]))
        return regrets, bool(stood_in[0])

    value, quantity = float(moved.value), moved.quantity
    size = abs(value) or max(map(abs, moved.ends))
    down = value / (1 + _GROWTH) if value > 0 else value - size * _GROWTH
    paths = (np.clip(path, quantity.least, quantity.most) for path in (down, value + size * _GROWTH))
    return Switch(moved.key, value, *(_limit(judge, trial.pool, chosen, value, path) for path in paths))


def share_switches(
    shares: Mapping[str, float],
    regrets: Callable[[Mapping[str, float]], Floats],
    pool: Alternatives,
    chosen: int,
) -> tuple[Switch, ...]:
    """For scaling constants or weights. Where they sum to 1, the others give way in proportion."""
    if len(shares) < 2:
        return ()
    tied = abs(sum(shares.values()) - 1) < 1e-9

    def switch(name: str, share: float) -> Switch:
        def judge(value: float) -> Verdict:
            others = dict(shares)
            if tied:
                parts = shares if share < 1 else dict.fromkeys(shares, 1.0)
                rest = sum(part for other, part in parts.items() if other != name)
                others = {other: part * (1 - value) / rest for other, part in parts.items()}
            return regrets(others | {name: value}), False

        # A lone constant above zero has no multiplicative form, so the ends are approached and not reached.
        paths = (share + (end - share) * _SHARE_STEPS for end in (1e-6, 1 - 1e-6))
        return Switch(name, share, *(_limit(judge, pool, chosen, share, path) for path in paths))

    return tuple(switch(name, share) for name, share in shares.items())

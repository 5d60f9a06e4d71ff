"""The last questions, which are choices between real alternatives: close calls, and checks of the result."""

import numpy as np

from maut_app.core.alternatives import Alternatives
from maut_app.core.arrays import Floats, Mask
from maut_app.core.space import DecisionSpace
from maut_app.interview.protocol import Protocol
from maut_app.interview.series import Question, Topic
from maut_app.interview.sharpening import Sharpening
from maut_app.utility.forms import Utility
from maut_app.utility.lotteries import Lottery, sure

CHECKS = [Topic(f"consistency/{number}", "consistency", None, number, 3) for number in (1, 2, 3)]
CLOSE_CALLS = [Topic(f"close call/{n}", "sharpen", None, n, 15) for n in range(1, 16)]  # untranslated
_MOST_ALTERNATIVES = 80
_CLEAR_GAP = 0.12
"""A check sets two alternatives this far apart in utility, if it can: clear, but not trivial."""


class _Offer:
    """Alternatives as a question would show them, and the pairs of them that are worth asking."""

    def __init__(self, protocol: Protocol, levels: dict[str, Floats]) -> None:
        script, record = protocol.script, protocol.record
        self._held = script.held
        rows = np.unique(np.linspace(0, len(levels[script.names[0]]) - 1, _MOST_ALTERNATIVES).round())
        self.levels = {name: levels[name][rows.astype(int)] for name in script.names}
        self.shown = {
            name: np.array([script.rounded(name, level) for level in column.tolist()])
            for name, column in self.levels.items()
        }
        scaled = np.column_stack([span.scale(self.shown[name]) for name, span in record.ranges.items()])

        def showing(side: Lottery) -> Mask:
            place = [span.position(side[0].consequences[name]) for name, span in record.ranges.items()]
            return np.asarray((np.abs(scaled - place) < 1e-7).all(axis=1))

        better = (scaled[:, None] > scaled).any(axis=2)
        # Rounding can leave one side no better on anything, and then there is nothing to choose.
        self.fresh = np.asarray(better & better.T)
        self.times_seen = np.zeros(len(rows))
        for index in protocol.found.entries_for("sharpen") + protocol.found.entries_for("consistency"):
            left, right = showing(record.log[index].left), showing(record.log[index].right)
            self.fresh &= ~(np.outer(left, right) | np.outer(right, left))
            self.times_seen += left | right

    def question(self, first: int, second: int, topic: Topic) -> Question:
        """The sides swap from one question to the next, so that neither is always the better."""
        left, right = (
            sure(self._held | {name: column.item(row) for name, column in self.shown.items()})
            for row in ((second, first) if topic.number % 2 else (first, second))
        )
        return Question(left, right, topic)


def _leading(alternatives: Alternatives, utility: Utility, space: DecisionSpace) -> dict[str, Floats]:
    """Along an axis any sample is near the best. In a long list only the leaders are."""
    if not space.axis and len(alternatives) > _MOST_ALTERNATIVES:
        rows = (-utility(alternatives.levels)).argpartition(_MOST_ALTERNATIVES)[:_MOST_ALTERNATIVES]
        alternatives = alternatives.take(np.sort(rows))
    return dict(alternatives.levels)


def close_call(
    protocol: Protocol, sharpening: Sharpening, space: DecisionSpace, topic: Topic
) -> Question | None:
    """The choice that does most to secure the recommendation, or None when it is secure."""
    offer = _Offer(protocol, _leading(space.front, sharpening.utility, space))
    pair = sharpening.best_question(offer.levels, offer.shown, offer.fresh)
    return offer.question(*pair, topic) if pair else None


def check(protocol: Protocol, utility: Utility, space: DecisionSpace, topic: Topic) -> Question | None:
    """A choice between two candidates that has not been asked yet, or None when there is none."""
    alternatives = space.front
    if space.axis:
        rows = np.flatnonzero((space.dominators < 0) & np.isfinite(utility(space.candidates.levels)))
        alternatives = space.candidates.take(rows) if len(rows) > 1 else alternatives
    offer = _Offer(protocol, _leading(alternatives, utility, space))
    utilities = utility(offer.shown)
    gaps = utilities[:, None] - utilities
    # Fresh alternatives come first, and the better side is near the best, where the decision is made.
    penalty = np.abs(gaps - _CLEAR_GAP) + 0.3 * (utilities.max() - utilities)[:, None]
    penalty += 0.03 * (offer.times_seen[:, None] + offer.times_seen)
    if not (allowed := offer.fresh & (gaps >= 0)).any():
        return None
    return offer.question(*divmod(int(np.where(allowed, penalty, np.inf).argmin()), len(gaps)), topic)

"""The quick interview's accuracy and honesty on thousands of simulated people, by following paths of answers.

Each path is judged on every person, weighted by their chance of giving its answers. Paths are thinned at
random and weighted up to match, so the result estimates what `quick_accuracy curve` does, with far less work.

python -m benchmarks.quick_curve [--people N] [--paths N] [--seed N]
"""

import argparse
import copy
from itertools import pairwise

import numpy as np

import maut_app
from benchmarks.quick_accuracy import BINS, KINDS
from maut_app.interview.choices import scaled_levels
from maut_app.interview.series import Question
from maut_app.study.solving import space_of
from tests.support.people import NAME, Person, studies

LENGTHS = (0, 4, 6, 8, 12)
_STEPS = 400


class Crowd:
    """People with utility independence on two attributes, whose two edges therefore give their surface."""

    def __init__(self, people: list[Person]) -> None:
        z = np.linspace(0, 1, _STEPS + 1)
        self._edges = [
            np.array([person.surface(*edge) for person in people], np.float32).T.copy()
            for edge in ((z, 0.0), (0.0, z))
        ]
        first, second = (edge[-1] for edge in self._edges)
        self._interaction = (1 - first - second) / (first * second)

    def utilities(self, scaled: np.ndarray) -> np.ndarray:
        rows = np.clip((scaled * _STEPS).astype(int), 0, _STEPS - 1)
        first, second = (
            edge[row] + (edge[row + 1] - edge[row]) * float(z * _STEPS - row)
            for edge, row, z in zip(self._edges, rows, scaled, strict=True)
        )
        return np.asarray(first + second + self._interaction * first * second)


def thinned(doubts: np.ndarray, masses: np.ndarray, most: int, rng: np.random.Generator) -> dict[int, float]:
    """The paths kept, and the chance that each had. Likely and doubtful ones are kept most."""
    sizes = masses * np.sqrt(doubts + 0.01)
    for _ in range(30):
        sizes *= min(most, len(sizes)) / np.minimum(sizes, 1).sum()
    order = doubts.argsort()
    chances = np.minimum(sizes, 1)[order] if len(sizes) > most else np.ones(len(sizes))
    kept = np.diff(np.floor(np.append(0, chances).cumsum() + rng.random())) > 0
    return dict(zip(order[kept].tolist(), chances[kept].tolist(), strict=True))


def measure(people: int, most: int, seed: int) -> None:
    rng, study = np.random.default_rng(seed), studies()["thesis"]
    crowd, space = Crowd([draw(rng) for draw in KINDS.values() for _ in range(people)]), space_of(study)
    front = np.array([crowd.utilities(z) for z in scaled_levels(space.ranges, space.front.levels)])
    misses = (front.max(axis=0) - front > 0.01).astype(np.float32)

    def chance_of_right(question: Question) -> np.ndarray:
        gap = sum(
            sign * outcome.probability * crowd.utilities(scaled_levels(space.ranges, outcome.consequences))
            for sign, side in ((-1, question.left), (1, question.right))
            for outcome in side
        )
        return np.asarray(0.025 + 0.95 / (1 + np.exp(-gap / 0.03)))

    paths = [(maut_app.Interview(study, NAME, "quick"), np.ones(front.shape[1], np.float32))]
    shares, claims = [], []
    for length in range(LENGTHS[-1] + 1):
        missed, onward = np.zeros(len(KINDS)), []
        for interview, weights in paths:
            assessment = interview.assessment
            assert assessment and assessment.found.utility and assessment.settledness
            wrong = weights * misses[assessment.found.utility(space.front.levels).argmax()]
            missed += wrong.reshape(len(KINDS), -1).mean(axis=1)
            claims.append((assessment.settledness.confidence, weights.sum(), wrong.sum()))
            if interview.question is None:
                onward.append((interview, "", weights))
            else:
                right = weights * chance_of_right(interview.question)
                onward += [(interview, "left", weights - right), (interview, "right", right)]
        shares.append(1 - missed)
        if length == LENGTHS[-1]:
            break
        masses = np.array([weights.sum() for *_, weights in onward], float)
        doubts = np.array([(misses[::4] @ weights).min() for *_, weights in onward]) / masses
        paths = []
        for row, chance in thinned(doubts, masses, most, rng).items():
            interview, answer, weights = onward[row]
            if answer:
                (interview := copy.copy(interview)).answer(answer)
            paths.append((interview, weights / chance))

    print(f"| Within 0.01 of their best after | {' | '.join(map(str, LENGTHS))} |")
    for column, kind in enumerate(KINDS):
        print(f"| {kind} | {' | '.join(f'{shares[length][column]:.1%}' for length in LENGTHS)} |")
    print("\n| Stated confidence | Share of cases | Mean stated | Right |")
    stated, mass, wrong = np.array(claims).T
    for low, high in pairwise(BINS):
        if total := (inside := mass * ((low <= stated) & (stated < high))).sum():
            cells = (total / mass.sum(), inside @ stated / total, 1 - wrong[inside > 0].sum() / total)
            print(f"| {low:.1%} to {high:.1%} | {' | '.join(f'{cell:.1%}' for cell in cells)} |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--people", type=int, default=3000, help="of each kind")
    parser.add_argument("--paths", type=int, default=100, help="followed at each length")
    parser.add_argument("--seed", type=int, default=1, help="999 drew the people on whom the prior was tuned")
    options = parser.parse_args()
    measure(options.people, options.paths, options.seed)


if __name__ == "__main__":
    main()

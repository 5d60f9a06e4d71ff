"""Simulated decision makers. Their utilities are written out here, apart from the product's own forms."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

import maut_app


def curve(z, c):
    """The exponential utility, for arrays of levels and of coefficients."""
    c = np.where(np.abs(c) < 1e-9, 1e-9, c)
    return (1 - np.exp(-c * z)) / (1 - np.exp(-c))


@dataclass
class Person:
    form: str
    surface: Callable
    """Utility from scaled cost and scaled downtime."""


def constants(rng, total):
    first = total * rng.uniform(0.3, 0.7)
    return first, total - first


def independent_person(rng, total):
    (kc, kd), (cc, cd) = constants(rng, total), rng.uniform(-3, 3, 2)

    def surface(x, y):
        return kc * curve(x, cc) + kd * curve(y, cd) + (1 - total) * curve(x, cc) * curve(y, cd)

    return Person("additive" if total == 1 else "multilinear", surface)


def opposite_attitudes(rng):
    """Coefficients that move the midpoint's utility by more than 0.2."""
    return rng.choice([-1, 1]) * rng.uniform(1, 3, 2) * [1, -1]


def one_way_person(rng):
    """The attitude to risk in one attribute changes with the other, and not the other way round."""
    (k_free, k_bound), free = constants(rng, rng.choice([0.7, 1, 1.3])), rng.uniform(-3, 3)
    (at_worst, at_best), mirrored = opposite_attitudes(rng), rng.random() < 0.5

    def surface(x, y):
        x, y = (y, x) if mirrored else (x, y)
        low, high = k_bound * curve(y, at_worst), k_free + (1 - k_free) * curve(y, at_best)
        return low + (high - low) * curve(x, free)

    return Person("one_way", surface) if rises(surface) else one_way_person(rng)


def dependent_person(rng):
    """Each attitude to risk changes with the other attribute."""
    (kc, kd), cost, downtime = (
        constants(rng, rng.choice([0.7, 1, 1.3])),
        *(opposite_attitudes(rng) for _ in "cd"),
    )

    def surface(x, y):
        uc, ud = (
            curve(x, cost[0] + y * (cost[1] - cost[0])),
            curve(y, downtime[0] + x * (downtime[1] - downtime[0])),
        )
        return kc * uc + kd * ud + (1 - kc - kd) * uc * ud

    return Person("direct", surface) if rises(surface) else dependent_person(rng)


def rises(surface):
    """A consistent person never prefers more cost or more downtime."""
    table = surface(*np.meshgrid(*[np.linspace(0, 1, 21)] * 2))
    return (np.diff(table, axis=0) >= 0).all() and (np.diff(table, axis=1) >= 0).all()


KINDS = {
    "additive": lambda rng: independent_person(rng, 1),
    "constants sum to 0.7": lambda rng: independent_person(rng, 0.7),
    "constants sum to 1.3": lambda rng: independent_person(rng, 1.3),
    "one attitude changes": one_way_person,
    "both attitudes change": dependent_person,
}


class Respondent:
    """A person facing one study's ranges."""

    def __init__(self, person, study):
        self.person, solved = person, maut_app.solve(study).to_dict()
        self.ranges = {each["name"]: (each["best"], each["worst"]) for each in solved["attributes"]}
        self.front = [each["consequences"] for each in solved["front"]]

    def utility(self, consequences):
        scaled = (
            (consequences[name] - worst) / (best - worst) for name, (best, worst) in self.ranges.items()
        )
        return self.person.surface(*scaled)

    def choose(self, question):
        left, right = (
            sum(outcome.probability * self.utility(outcome.consequences) for outcome in side)
            for side in (question.left, question.right)
        )
        return "indifferent" if abs(left - right) < 1e-9 else "left" if left > right else "right"

    def finish(self, interview):
        """Answer to the end; the number of choices that took."""
        count = 0
        while (question := interview.question) is not None:
            interview.answer(self.choose(question))
            count += 1
        return count

    def regret(self, result):
        front = {name: np.array([each[name] for each in self.front]) for name in self.ranges}
        return float(self.utility(front).max() - self.utility(result["best"]["consequences"]))

"""Simulated decision makers. Their utilities are written out here, apart from the product's own forms."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache

import numpy as np

import maut_app
from maut_app.core.resources import resource
from maut_app.study.schema import Study

INDEPENDENT = ("additive", "multilinear")
METHODS = ("probability", "certainty", "lottery")
NAME = "Manager"


@dataclass
class Person:
    forms: tuple[str, ...]
    """The forms that the protocol's thresholds allow for this person."""
    surface: Callable
    """Utility from the scaled level of each attribute."""
    tolerance: float = 1e-9
    """Sides this close in utility get "indifferent". Below zero, nothing does."""
    clips: bool = False
    """Takes an amount outside the model's ranges for the end of the range."""


def curve(z, c):
    """The exponential utility, for arrays of levels and of coefficients."""
    c = np.where(np.abs(c) < 1e-9, 1e-9, c)
    return np.expm1(-c * z) / np.expm1(-c)


def exponential(c):
    return lambda z: curve(z, c)


def s_shaped(rng):
    centre = rng.uniform(0.3, 0.7)
    low, high = np.tanh(3.5 * (np.array([0, 1]) - centre))
    return lambda z: (np.tanh(3.5 * (z - centre)) - low) / (high - low)


def kinked(rng):
    x = rng.uniform(0.3, 0.7)
    return lambda z: np.interp(z, [0, x, 1], [0, min(x + 0.3, 0.9), 1])


def power(rng):
    exponent = rng.uniform(0.4, 2.5)
    return lambda z: np.maximum(z, 0) ** exponent


def constants(rng, total=None):
    total = total or rng.choice([0.7, 1, 1.3])
    first = total * rng.uniform(0.3, 0.7)
    return first, total - first


def combining(cost, downtime, kc, kd):
    """A person with these two curves and scaling constants."""
    rest = 1 - kc - kd
    forms = ("additive",) if abs(rest) < 1e-9 else INDEPENDENT if abs(rest) < 0.1 else ("multilinear",)
    return Person(forms, lambda x, y: kc * cost(x) + kd * downtime(y) + rest * cost(x) * downtime(y))


def independent_person(rng, total=None):
    return combining(*map(exponential, rng.uniform(-3, 3, 2)), *constants(rng, total))


def extreme_person(rng):
    return combining(*map(exponential, rng.choice([-3, 0, 3], 2)), *constants(rng))


def lopsided_person(rng):
    small, large = rng.uniform(0.02, 0.15), rng.uniform(0.55, 0.98)
    pair = rng.permutation([small, rng.choice([large, 1 - small])])
    return combining(*map(exponential, rng.uniform(-3, 3, 2)), *pair)


def torn_person(rng):
    """Seeks risk in both, with constants so alike that both ends of the front are nearly tied."""
    k = rng.uniform(0.3, 0.5)
    return combining(*map(exponential, rng.uniform(-5, -2, 2)), k, k + rng.uniform(-0.03, 0.03))


def shaped_person(rng, shape):
    return combining(shape(rng), shape(rng), *constants(rng))


def shift(surface):
    """How far the midpoint's utility moves when the other attribute goes from worst to best, for each."""

    def along(f):
        worst, best = ((f(0.5, y) - f(0.0, y)) / (f(1.0, y) - f(0.0, y)) for y in (0.0, 1.0))
        return abs(best - worst)

    return along(surface), along(lambda y, x: surface(x, y))


def classified(surface):
    """A person with every form that the thresholds of 0.1 and 0.2 allow, or None for an inconsistent one."""
    table = surface(*np.meshgrid(*[np.linspace(0, 1, 41)] * 2))
    if min(np.diff(table, axis=0).min(), np.diff(table, axis=1).min()) < 0:
        return None
    fewest, most = (sum(moved > limit for moved in shift(surface)) for limit in (0.2, 0.1))
    by_count = [INDEPENDENT, ("one_way",), ("direct",)]
    return Person(sum(by_count[fewest : most + 1], ()), surface)


def until(draw, wanted):
    """Draws surfaces until one is a consistent person whom `wanted` accepts."""
    while not ((person := classified(draw())) and wanted(person)):
        pass
    return person


def opposite_attitudes(rng):
    """Coefficients that move the midpoint's utility by more than 0.2."""
    return rng.choice([-1, 1]) * rng.uniform(1, 3, 2) * [1, -1]


def near_attitudes(rng):
    """Coefficients that move the midpoint's utility by about 0.05 to 0.25."""
    return rng.uniform(-2, 2) + rng.choice([-1, 1]) * rng.uniform(0.2, 1.1) * np.array([1, -1])


def one_way_surface(rng, attitudes):
    (k_free, k_bound), free = constants(rng), rng.uniform(-3, 3)
    (at_worst, at_best), mirrored = attitudes(rng), rng.random() < 0.5

    def surface(x, y):
        x, y = (y, x) if mirrored else (x, y)
        low, high = k_bound * curve(y, at_worst), k_free + (1 - k_free) * curve(y, at_best)
        return low + (high - low) * curve(x, free)

    return surface


def sliding_surface(rng, attitudes):
    """Each coefficient slides with the other attribute."""
    (kc, kd), cost, downtime = constants(rng), attitudes(rng), attitudes(rng)

    def surface(x, y):
        uc = curve(x, cost[0] + y * (cost[1] - cost[0]))
        ud = curve(y, downtime[0] + x * (downtime[1] - downtime[0]))
        return kc * uc + kd * ud + (1 - kc - kd) * uc * ud

    return surface


def mixed_surface(rng):
    """The average of two independent people, as of one who answers for a committee."""
    first, second = (
        combining(*map(exponential, sign * rng.uniform(1, 4, 2)), *rng.uniform(*ks, 2)).surface
        for sign, ks in ((1, (0.6, 1)), (-1, (0, 0.2)))
    )
    share = rng.uniform(0.3, 0.7)
    return lambda x, y: share * first(x, y) + (1 - share) * second(x, y)


def aspiring_surface(rng):
    """Adds the two up, and has a target for the total: bold below it and careful above."""
    weight, steepness, target = rng.uniform(0.35, 0.65), rng.uniform(1.5, 3), rng.uniform(0.4, 0.6)
    cost, downtime = map(exponential, rng.uniform(-1.5, 1.5, 2))
    low, high = np.tanh(steepness * (np.array([0, 1]) - target))
    return lambda x, y: (
        (np.tanh(steepness * (weight * cost(x) + (1 - weight) * downtime(y) - target)) - low) / (high - low)
    )


def distance_surface(rng):
    """Judges an outcome by its distance from the ideal."""
    weight, order = rng.uniform(0.3, 0.7), rng.uniform(1.5, 3)
    return lambda x, y: 1 - (weight * abs(1 - x) ** order + (1 - weight) * abs(1 - y) ** order) ** (1 / order)


def one_way_person(rng):
    return until(lambda: one_way_surface(rng, opposite_attitudes), lambda person: True)


def dependent_person(rng, draw=lambda rng: sliding_surface(rng, opposite_attitudes)):
    return until(lambda: draw(rng), lambda person: "direct" in person.forms)


def mildly_dependent_person(rng):
    draw = rng.choice([one_way_surface, sliding_surface])
    return until(lambda: draw(rng, near_attitudes), lambda person: True)


def anyone(rng):
    return rng.choice([independent_person, independent_person, one_way_person, dependent_person])(rng)


KINDS = {
    "additive": lambda rng: independent_person(rng, 1),
    "constants sum to 0.7": lambda rng: independent_person(rng, 0.7),
    "constants sum to 1.3": lambda rng: independent_person(rng, 1.3),
    "coefficients of -3, 0 or 3": extreme_person,
    "lopsided constants": lopsided_person,
    "nearly tied peaks": torn_person,
    "S-shaped curves": lambda rng: shaped_person(rng, s_shaped),
    "kinked curves": lambda rng: shaped_person(rng, kinked),
    "power curves": lambda rng: shaped_person(rng, power),
    "mild dependence": mildly_dependent_person,
    "one attitude changes": one_way_person,
    "both attitudes change": dependent_person,
    "average of two people": lambda rng: dependent_person(rng, mixed_surface),
    "target for the total": lambda rng: dependent_person(rng, aspiring_surface),
    "distance from the ideal": lambda rng: dependent_person(rng, distance_surface),
    "never indifferent": lambda rng: replace(rng.choice([anyone, extreme_person])(rng), tolerance=-1),
    "clips to the ranges": lambda rng: replace(anyone(rng), clips=True),
    "indifferent within 0.005": lambda rng: replace(anyone(rng), tolerance=0.005),
    "indifferent within 0.02": lambda rng: replace(anyone(rng), tolerance=0.02),
}


def with_intervals(study, **intervals):
    return study.edit(model=study.model.edit(intervals=intervals))


@cache
def studies():
    """The shipped examples without their decision makers, and the first with discrete candidates."""
    thesis, pumps = (
        maut_app.load(resource("examples", f"{name}.json")).edit(decision_makers=())
        for name in ("ferreira-2008", "cooling-pumps")
    )
    return {
        "thesis": thesis,
        "pumps": pumps,
        "hourly": with_intervals(thesis, min=4, max=48, step=1),
        "four candidates": with_intervals(thesis, values=[12, 15, 20, 24]),
        "two candidates": with_intervals(thesis, values=[12, 24]),
    }


class Respondent:
    """A person facing one study's ranges."""

    def __init__(self, person, study):
        self.person, solved = person, maut_app.solve(study).to_dict()
        self.ranges = {each["name"]: (each["best"], each["worst"]) for each in solved["attributes"]}
        self.front = [each["consequences"] for each in solved["front"]]

    def utility(self, consequences):
        scaled = [
            (consequences[name] - worst) / (best - worst)
            for name, (best, worst) in self.ranges.items()
            if best != worst
        ]
        return self.person.surface(*(np.clip(scaled, 0, 1) if self.person.clips else scaled))

    def gap(self, question):
        """The right side's expected utility less the left's."""
        left, right = (
            sum(outcome.probability * self.utility(outcome.consequences) for outcome in side)
            for side in (question.left, question.right)
        )
        return right - left

    def choose(self, question):
        gap = self.gap(question)
        return "indifferent" if abs(gap) < self.person.tolerance else "right" if gap > 0 else "left"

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


def interviewed(person, study, method=None, answers=None):
    """The interview after so many of the person's answers, or all of them, and the respondent."""
    respondent, interview = Respondent(person, study), maut_app.Interview(study, NAME, method=method)
    while interview.question and (answers is None or len(log_of(interview)) < answers):
        interview.answer(respondent.choose(interview.question))
    return interview, respondent


def log_of(interview):
    return interview.assessment.record.log


def result_of(study):
    (result,) = maut_app.solve(study).to_dict()["maut"]
    return result


def smooth_person(rng):
    """Exponential curves with coefficients within ±4. Half are additive, and half have two free constants."""
    kc, kd = rng.uniform(0.15, 0.85, 2)
    return combining(*map(exponential, rng.uniform(-4, 4, 2)), kc, rng.choice([1 - kc, kd]))


def multiplicative_person(rng, count, total=None):
    """Exponential curves on so many attributes, with constants that sum to `total`."""
    total = total or rng.choice([0.7, 1, 1.4])
    ks = np.minimum(total * rng.dirichlet(np.full(count, 2.0)), 0.9)
    ks = ks / ks.sum() if total == 1 else ks
    shapes = [exponential(c) for c in rng.uniform(-3, 3, count)]
    if total == 1:
        return Person(
            ("additive",), lambda *zs: sum(k * u(z) for k, u, z in zip(ks, shapes, zs, strict=True))
        )
    # Π(1 + K·k) − 1 − K is a polynomial in K, with one real root above −1 besides 0.
    roots = np.roots((np.prod(ks) * np.poly(-1 / ks) - [*[0] * (count - 1), 1, 1])[:-1])
    big_k = roots[np.abs(roots.imag) < 1e-9].real.max()

    def surface(*zs):
        terms = [1 + big_k * k * u(z) for k, u, z in zip(ks, shapes, zs, strict=True)]
        return (np.prod(terms, axis=0) - 1) / big_k

    return Person(("multiplicative",), surface)


def table_study(columns, goals):
    """A table with these columns of levels, by name."""
    rows = [
        dict(zip(columns, row, strict=True)) for row in np.array(list(columns.values()), float).T.tolist()
    ]
    model = {
        "kind": "table",
        "attributes": [{"name": name, "goal": goal} for name, goal in zip(columns, goals, strict=True)],
        "alternatives": [
            {"name": f"Option {number}", "consequences": row} for number, row in enumerate(rows)
        ],
    }
    return Study.parse({"format": 1, "model": model})


def random_table(rng, attributes, alternatives):
    """Simulated alternatives that all conflict, on attributes of many scales and of both goals."""
    gains = np.abs(rng.normal(size=(attributes, alternatives)))
    gains /= np.linalg.norm(gains, axis=0)
    columns = {f"a{n}": 10.0 ** (n % 4) * (2 + (-1) ** n * gain) for n, gain in enumerate(gains)}
    return table_study(columns, [("max", "min")[n % 2] for n in range(attributes)])


def noisy_choice(respondent, question, rng):
    """Logistic noise of 0.03 in utility, and one answer in twenty at random."""
    slip, coin, error = rng.random() < 0.05, rng.random() < 0.5, rng.logistic(0, 0.03)
    return "right" if (coin if slip else respondent.gap(question) > error) else "left"

"""The utilities that a person may have, given their answers, as a sample of possible people.

A choice is logistic in the gap of expected utility, except for a share of slips. The prior's sample is
weighted by the answers. Where that would leave too few people, the answers are let in by degrees, and between
the degrees Metropolis steps spread the people out again (sequential Monte Carlo).
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np

from maut_app.core.arrays import Floats, Indices
from maut_app.core.attributes import Range
from maut_app.interview.choices import Choices, scaled_levels
from maut_app.interview.population import Population, Singles, curves, heights, prior, product, random_stream
from maut_app.utility.forms import RANGE_TOLERANCE

SLIPS = 0.05
"""The share of answers that are given at random."""
_ENOUGH = 0.44
"""A weighted sample is trusted while its effective size is this share of the size wanted."""
_MOST_STAGES, _STEPS = 6, 3
_SIZE_FOR_TWO = 2000
"""Late in an interview only one person in twenty disagrees with the rest, and those decide what to ask."""


def chance_of_right(gaps: Singles, noise: Singles) -> Singles:
    return np.asarray(0.5 + (0.5 - SLIPS / 2) * np.tanh(gaps * (0.5 / noise)))


@dataclass(frozen=True, eq=False)
class Posterior:
    ranges: Mapping[str, Range]
    people: Population
    """Equally likely."""

    def sample(self, count: int, seed: int) -> Callable[[Mapping[str, Floats]], Floats]:
        """So many possible people, as a function from m alternatives' levels to (count, m) utilities.

        An alternative outside the ranges gets NaN.
        """
        drawn, rows = np.unique(
            random_stream(seed).randint(len(self.people), size=count), return_inverse=True
        )
        people = self.people.take(drawn)

        def utilities(levels: Mapping[str, Floats]) -> Floats:
            scaled = scaled_levels(self.ranges, levels)
            inside = (np.abs(scaled - 0.5) <= 0.5 + RANGE_TOLERANCE).all(axis=1)
            known = people.utilities(np.where(inside[:, None], scaled, 0)).T.astype(float)
            return np.where(inside, known, np.nan)[rows]

        return utilities


class Likelihood:
    def __init__(self, ranges: Mapping[str, Range], choices: Choices) -> None:
        self._tables = [heights(z, curves()).T.copy() for z in scaled_levels(ranges, choices.levels).T]
        self._tied = choices.signs == 0
        self._towards_answer = (choices.chances * np.where(self._tied, 1, choices.signs)).astype(np.float32)

    def of_each(self, people: Population) -> Singles:
        """How likely each person, a row, is to give each answer. No preference is likeliest at no gap."""
        chances = chance_of_right(
            product(people.utilities_from(self._tables).T, self._towards_answer), people.noise
        )
        chances[:, self._tied] *= 4 * (1 - chances[:, self._tied])
        return chances

    def __call__(self, people: Population) -> Floats:
        """The logarithm for all the answers."""
        return np.asarray(np.einsum("ij->i", np.log(self.of_each(people))), dtype=float)


def infer(ranges: Mapping[str, Range], likelihood: Likelihood, additive: bool) -> Posterior:
    people, random = prior(len(ranges), additive), random_stream(3)
    fits, power = likelihood(people), 0.0
    size = _SIZE_FOR_TWO if len(ranges) <= 2 else min(max(3200 // len(ranges), 360), 800)
    for stage in range(_MOST_STAGES, 0, -1):
        rest = 1 - power
        # Each stage takes its share at least, so that the time is bounded whatever the log holds.
        step = max(_largest_step(fits, rest, _ENOUGH * size), rest / 2 ** (stage - 1))
        rows = _resampled(_weights(fits, step), size)
        people, fits, power = people.take(rows), fits[rows], power + step
        if step == rest and stage == _MOST_STAGES:
            break
        people, fits = _spread(people, fits, power, likelihood, additive, random)
        if step == rest:
            break
    return Posterior(ranges, people)


def _weights(fits: Floats, power: float) -> Floats:
    weights = np.exp(power * (fits - fits.max()))
    return np.asarray(weights / weights.sum())


def _largest_step(fits: Floats, step: float, enough: float) -> float:
    while np.square(_weights(fits, step)).sum() * enough > 1:
        step *= 0.8
    return step


def _resampled(weights: Floats, size: int) -> Indices:
    return weights.cumsum().searchsorted((np.arange(size) + 0.5) / size)


def _spread(
    people: Population,
    fits: Floats,
    power: float,
    likelihood: Likelihood,
    additive: bool,
    random: np.random.RandomState,
) -> tuple[Population, Floats]:
    """Metropolis steps whose proposal would leave a normal like the sample unchanged (Crank–Nicolson)."""
    traits = people.traits
    mean, size = traits.mean(axis=0), traits.shape[1]
    covariance = product((traits - mean).T, traits - mean) / len(traits)
    root = np.linalg.cholesky(0.95 * covariance + 0.05 * np.eye(size))
    white, reach = product(traits - mean, np.linalg.inv(root).T), 0.7

    def excess(traits: Floats, white: Floats, fits: Floats) -> Floats:
        """The log of the posterior's density over that normal's."""
        return np.asarray(power * fits + np.einsum("ij,ij->i", white - traits, white + traits) / 2)

    for _ in range(_STEPS):
        new_white = np.sqrt(1 - reach**2) * white + reach * random.standard_normal(white.shape)
        new = mean + product(new_white, root.T)
        new_fits = likelihood(Population.of(new, additive))
        taken = excess(new, new_white, new_fits) - excess(traits, white, fits) > -random.standard_exponential(
            len(new)
        )
        traits, white = np.where(taken[:, None], new, traits), np.where(taken[:, None], new_white, white)
        fits, reach = np.where(taken, new_fits, fits), min(reach * (0.7 + float(taken.mean())), 1.0)
    return Population.of(traits, additive), fits

"""Simulated lives and inspection logs, drawn with SciPy's distributions and event by event."""

import numpy as np
from scipy import stats

from maut_app.evidence.inspections import InspectionLog
from maut_app.evidence.lives import Lives


def frozen(name, scale, shape=1.0):
    if name == "exponential":
        return stats.expon(scale=scale)
    return {"weibull": stats.weibull_min, "gamma": stats.gamma, "lognormal": stats.lognorm}[name](
        shape, scale=scale
    )


def simulate_lives(random, truth, count, *, failing=1.0, late=False, at_one_age=False):
    """Observation stops, at one age or at random, around the age by which the share `failing` have failed."""
    entries = random.uniform(0, truth.ppf(0.4), count) * (random.random(count) < 0.6) * late
    ages = truth.ppf(random.uniform(truth.cdf(entries), 1))
    stops = entries + truth.ppf(failing) * (1 if at_one_age else random.uniform(0.5, 1.5, count))
    return Lives.of(np.minimum(ages, stops), ages <= stops, entries)


def simulate_log(random, truth, count, *, rate=0.1, detection=0.8, gaps=(12, 16, 24, 40)):
    inspections = np.cumsum(random.choice(gaps, count)).astype(float)
    arrivals = random.uniform(0, inspections[-1], random.poisson(rate * inspections[-1]))
    failures = arrivals + truth.rvs(len(arrivals), random_state=random)
    finder = np.searchsorted(inspections, arrivals) + random.geometric(detection, len(arrivals)) - 1
    caught = np.append(inspections, np.inf)[np.minimum(finder, count)] < failures
    found = np.bincount(finder[caught], minlength=count).astype(float)
    failed = ~caught & (failures <= inspections[-1])
    return InspectionLog(inspections, found, np.sort(failures[failed]), float(inspections[-1]))

"""Simulated lives and inspection logs, drawn with SciPy's distributions and event by event."""

from datetime import date, timedelta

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


def simulate_log(random, truth, count, *, rate=0.1, detection=0.8, gaps=(12, 16, 24, 40), rounded_to=None):
    inspections = np.cumsum(random.choice(gaps, count)).astype(float)
    arrivals = random.uniform(0, inspections[-1], random.poisson(rate * inspections[-1]))
    failures = arrivals + truth.rvs(len(arrivals), random_state=random)
    finder = np.searchsorted(inspections, arrivals) + random.geometric(detection, len(arrivals)) - 1
    caught = np.append(inspections, np.inf)[np.minimum(finder, count)] < failures
    found = np.bincount(finder[caught], minlength=count).astype(float)
    failed = ~caught & (failures <= inspections[-1])
    if rounded_to:
        failures = np.maximum(np.round(failures / rounded_to), 1) * rounded_to
    return InspectionLog(inspections, found, np.sort(failures[failed]), float(inspections[-1]))


def with_dates(log):
    """A log in whole days as a Brazilian spreadsheet writes it, with day 0 on 4 January 2021."""
    inspections = [
        (day, f"inspeção;{found:.0f}") for day, found in zip(log.inspections, log.found, strict=True)
    ]
    rows = sorted([(0, "início;"), *inspections, *((day, "falha;") for day in log.failures)])
    lines = (f"{date(2021, 1, 4) + timedelta(days=day):%d/%m/%Y};{row}\n" for day, row in rows)
    return "Data;Evento;Defeitos\n" + "".join(lines)


UNCLEAR_DATES = "date,event,defects\n" + "\n".join(
    [
        "01/01/2024,inspection,0",
        "01/02/2024,inspection,2",
        "10/02/2024,failure,",
        "01/03/2024,inspection,3",
        "01/04/2024,inspection,1",
        "11/04/2024,failure,",
        "01/05/2024,inspection,1",
    ]
)
"""Monthly inspections, if the day comes first."""

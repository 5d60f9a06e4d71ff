"""How long robustness takes, and whether its stated confidence is honest.

    python -m benchmarks.robustness    (about 30 seconds)

The baseline explores the model once for each case, as a model without `broadcast` does. Honesty is measured
on simulated people, whose true utility is known.
"""

import time
from unittest.mock import patch

import numpy as np

import maut_app
from maut_app.core.inputs import uncertain_inputs, with_rough_ranges
from maut_app.core.resources import resource
from maut_app.ranking.robustness.trial import SAMPLES
from maut_app.study.robustness.analysis import robustness_of
from maut_app.utility.forms import NEAR_BEST
from tests.support import people, studies

PEOPLE = 60
BASELINE_CASES = 100


def speed(example: str) -> None:
    study = maut_app.load(resource("examples", f"{example}.json"))
    person = people.independent_person(np.random.default_rng(0), 1)
    study = people.interviewed(person, study.edit(model=with_rough_ranges(study.model), decision_makers=()))[
        0
    ].study
    solution, start = maut_app.solve(study), time.process_time()
    found = robustness_of(solution, solution.people[0])
    whole, inputs = time.process_time() - start, uncertain_inputs(study.model)
    pool, start = found.uncertainty.chances.pool, time.process_time()
    found.trial.among(pool).sampled(inputs, SAMPLES)
    fast = time.process_time() - start
    with patch.object(type(study.model), "broadcast", return_value=None):
        start = time.process_time()
        found.trial.among(pool).sampled(inputs, BASELINE_CASES)
        slow = (time.process_time() - start) * SAMPLES / BASELINE_CASES
    print(
        f"{example}: {whole:.2f} s in all; {SAMPLES:,} cases take {fast:.2f} s, {slow / fast:.0f} times "
        "faster than the baseline"
    )


def honesty() -> None:
    random, study, rows = np.random.default_rng(77), studies.study(), []
    for _ in range(PEOPLE):
        interview, respondent = people.interviewed(people.anyone(random), study)
        solution = maut_app.solve(interview.study)
        chances = robustness_of(solution, solution.people[0]).answers
        truth = respondent.utility(chances.pool.levels)
        regret = truth.max() - truth[chances.chosen]
        rows.append(
            (chances.best_shares[chances.chosen], regret == 0, chances.near_share, regret <= NEAR_BEST)
        )
    stated, true, stated_near, true_near = np.mean(rows, axis=0)
    print(f"{PEOPLE} simulated people. The very best: stated {stated:.1%}, true {true:.1%}.")
    print(f"Within {NEAR_BEST}: stated {stated_near:.1%}, true {true_near:.1%}.")


if __name__ == "__main__":
    speed("ferreira-2008")
    speed("cooling-pumps")
    honesty()

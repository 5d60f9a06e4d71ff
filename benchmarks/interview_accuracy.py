"""Interviews simulated people, and prints how long that takes and how near it comes to their best choice.

python -m benchmarks.interview_accuracy [--people N] [--seed N] [--kind WORD]
"""

import argparse
import gc
import time
from dataclasses import dataclass
from statistics import fmean, median
from typing import get_args

import numpy as np

import maut_app
from maut_app.interview.record import Method
from maut_app.study.schema import Study
from tests.support.people import INDEPENDENT, KINDS, Person, Respondent, studies


@dataclass
class Run:
    seconds: list[float]
    """Processor time from each answer to the next question."""
    regret: float
    right_form: bool
    in_limit: bool
    contradictions: int


def run(person: Person, study: Study, method: str) -> Run:
    respondent, interview = Respondent(person, study), maut_app.Interview(study, "Simulated", method=method)
    seconds, question = [], interview.question
    gc.freeze()  # As the window does, or a full collection would walk every module during some question.
    while question is not None:
        answer, start = respondent.choose(question), time.thread_time()
        interview.answer(answer)
        question = interview.question
        seconds.append(time.thread_time() - start)
    (result,) = maut_app.solve(interview.study).to_dict()["maut"]
    assert interview.assessment
    return Run(
        seconds,
        respondent.regret(result),
        result["form"] in person.forms,
        len(seconds) <= (60 if result["form"] in INDEPENDENT else 100),
        len(interview.assessment.contradictions),
    )


def summary(runs: list[Run]) -> str:
    choices = [len(each.seconds) for each in runs]
    regret, right = max(each.regret for each in runs), fmean(each.right_form for each in runs)
    return f"{fmean(choices):.0f} ({max(choices)}) · {max(regret, 0):.4f} · {right:.0%}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--people", type=int, default=20, help="of each kind, for each method")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--kind", default="", help="only the kinds whose names hold this")
    options, methods, cases = parser.parse_args(), get_args(Method), list(studies().values())

    print("Each cell: mean choices (most) · worst regret · share with the right form\n")
    print(f"| Kind of person | {' | '.join(methods)} |\n|---|---|---|---|")
    everyone: list[Run] = []
    for number, (kind, draw) in enumerate(KINDS.items()):
        if options.kind not in kind:
            continue
        rng, cells = np.random.default_rng([options.seed, number]), []
        for method in methods:
            runs = [run(draw(rng), cases[turn % len(cases)], method) for turn in range(options.people)]
            cells.append(summary(runs))
            everyone += runs
        print(f"| {kind} | {' | '.join(cells)} |", flush=True)

    times = [1000 * seconds for each in everyone for seconds in each.seconds]
    print(
        f"\n{len(everyone)} interviews: "
        f"{sum(each.regret > 0.01 for each in everyone)} with regret above 0.01, "
        f"{sum(not each.in_limit for each in everyone)} over the limit of choices, "
        f"{sum(each.contradictions > 0 for each in everyone)} with a contradiction.\n"
        f"Next question: median {median(times):.1f} ms, 99.9% within {np.quantile(times, 0.999):.0f} ms, "
        f"slowest {max(times):.0f} ms."
    )


if __name__ == "__main__":
    main()

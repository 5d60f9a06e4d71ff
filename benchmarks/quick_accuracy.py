"""The quick interview's accuracy against its length, its honesty and its speed, on noisy simulated people.

python -m benchmarks.quick_accuracy [curve | whole | full | tables | speed | cold] [--people N] [--seed N]
"""

import argparse
import copy
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from itertools import pairwise
from pathlib import Path

import numpy as np

import maut_app
from maut_app.study.schema import Study
from maut_app.study.solving import space_of
from tests.support.people import (
    NAME,
    Person,
    Respondent,
    combining,
    exponential,
    kinked,
    multiplicative_person,
    noisy_choice,
    power,
    random_table,
    s_shaped,
    studies,
)

Draw = Callable[[np.random.Generator], Person]


def drawn(rng: np.random.Generator, bent: bool, additive: bool) -> Person:
    """Constants lie from 0.15 to 0.85. An additive person has one, and the other is the rest of 1."""
    first, second = rng.uniform(0.15, 0.85, 2)
    if bent:
        shapes = [shape(rng) for shape in rng.choice([s_shaped, kinked, power], 2)]
    else:
        shapes = [exponential(c) for c in rng.uniform(-4, 4, 2)]
    return combining(*shapes, first, 1 - first if additive else second)


KINDS: dict[str, Draw] = {
    f"{shapes}, {form}": partial(drawn, bent=bent, additive=additive)
    for shapes, bent in (("exponential", False), ("S-shaped, kinked or power", True))
    for form, additive in (("additive", True), ("not additive", False))
}
LENGTHS = (0, 4, 6, 8, 12, 16)
TABLES = ((3, 30), (5, 200))
BINS = (0, 0.5, 0.7, 0.9, 0.95, 0.985, 1)
_SHARED_DEPTH = 12
_COLD = """
import sys, time
from maut_app import Interview, load, solve
start = time.process_time()
study = load(sys.argv[1])
solve(study.edit(decision_makers=()))
solved = time.process_time()
assert Interview(study, sys.argv[2], "quick").question
print(f"{1000 * (time.process_time() - solved):.0f} | {1000 * (solved - start):.0f}")
"""


class Panel:
    """People interviewed on one study. Those who begin with the same answers share the work."""

    def __init__(self, study: Study, mode: str, most: int = 1000) -> None:
        self._most = most
        self._known = {"": maut_app.Interview(study, NAME, mode)}
        self._respondent, self._front = Respondent(None, study), space_of(study).front.levels  # type: ignore[arg-type]

    def run(self, person: Person, rng: np.random.Generator, noisy: bool = True) -> np.ndarray:
        """The regret and the stated confidence, a row for each number of answers."""
        respondent, interview, path, rows = self._respondent, self._known[""], "", []
        respondent.person = person
        utilities = respondent.utility(self._front)
        while True:
            assert interview.assessment
            utility, state = interview.assessment.found.utility, interview.assessment.settledness
            regret = utilities.max() - utilities[utility(self._front).argmax()] if utility else np.nan
            rows.append((regret, state.confidence if state else np.nan))
            if (question := interview.question) is None or len(path) == self._most:
                return np.array(rows)
            answer = noisy_choice(respondent, question, rng) if noisy else respondent.choose(question)
            path += answer[0]
            if path in self._known:
                interview = self._known[path]
                continue
            interview = copy.copy(interview)
            interview.answer(answer)
            if len(path) <= _SHARED_DEPTH:
                self._known[path] = interview

    def runs(self, draw: Draw, count: int, seed: list[int], noisy: bool = True) -> list[np.ndarray]:
        generators = (np.random.default_rng([*seed, number]) for number in range(count))
        return [self.run(draw(rng), rng, noisy) for rng in generators]


def after(runs: list[np.ndarray], answers: int) -> np.ndarray:
    return np.array([run[min(answers, len(run) - 1)] for run in runs])


def at_the_end(runs: list[np.ndarray]) -> str:
    regrets, length = np.array([run[-1, 0] for run in runs]), np.mean([len(run) - 1 for run in runs])
    return f"{np.mean(regrets <= 0.01):.1%} after {length:.0f}"


def curve(people: int, seed: int, most: int = 12) -> None:
    panel, everyone = Panel(studies()["thesis"], "quick", most), []
    lengths = [length for length in LENGTHS if length <= most]
    print(f"| Within 0.01 of their best after | {' | '.join(map(str, lengths))} | the end |")
    for number, (kind, draw) in enumerate(KINDS.items()):
        runs = panel.runs(draw, people, [seed, number])
        cells = [f"{np.mean(after(runs, length)[:, 0] <= 0.01):.1%}" for length in lengths]
        print(f"| {kind} | {' | '.join(cells)} | {at_the_end(runs)} |", flush=True)
        everyone += runs
    regrets, stated = np.vstack(everyone).T
    print("\n| Stated confidence | Cases | Mean stated | Right |")
    for low, high in pairwise(BINS):
        if (inside := (low <= stated) & (stated < high)).any():
            right = np.mean(regrets[inside] <= 0.01)
            print(
                f"| {low:.1%} to {high:.1%} | {inside.sum():,} | {stated[inside].mean():.1%} | {right:.1%} |"
            )


def whole(people: int, seed: int) -> None:
    """The curve, until the interview stops by itself."""
    curve(people, seed, 20)


def full(people: int, seed: int) -> None:
    panel = Panel(studies()["thesis"], "full")
    for number, (kind, draw) in enumerate(KINDS.items()):
        print(f"| {kind} | {at_the_end(panel.runs(draw, people, [seed, number]))} |", flush=True)


def tables(people: int, seed: int) -> None:
    print("| Attributes × alternatives | Quick after 12 | Quick at the end | Stated | Full, without noise |")
    for attributes, alternatives in TABLES:
        study = random_table(np.random.default_rng(seed), attributes, alternatives)

        def draw(rng: np.random.Generator, count: int = attributes) -> Person:
            return multiplicative_person(rng, count)

        runs = Panel(study, "quick").runs(draw, people, [seed])
        exact = Panel(study, "full").runs(draw, max(people // 4, 1), [seed], noisy=False)
        print(
            f"| {attributes} × {alternatives} | {np.mean(after(runs, 12)[:, 0] <= 0.01):.0%} | "
            f"{at_the_end(runs)} | {np.mean([run[-1, 1] for run in runs]):.0%} | {at_the_end(exact)} |",
            flush=True,
        )


def speed(_people: int, seed: int) -> None:
    """Processor time to the next question, beside the full protocol's in the same run."""
    rng = np.random.default_rng(seed)
    cases = {"thesis": studies()["thesis"]} | {
        f"{n} × {m:,}": random_table(rng, n, m) for n, m in ((3, 1000), (10, 200), (10, 2000))
    }
    print("| Study | Quick: median (slowest) ms | Full |")
    for title, study in cases.items():
        respondent, cells = Respondent(multiplicative_person(rng, len(space_of(study).ranges)), study), []
        for mode in ("quick", "full"):
            interview, times = maut_app.Interview(study, NAME, mode), []
            while question := interview.question:
                answer, start = respondent.choose(question), time.process_time()
                interview.answer(answer)
                times.append(1000 * (time.process_time() - start))
            cells.append(f"{np.median(times):.0f} ({max(times):.0f})")
        print(f"| {title} | {' | '.join(cells)} |", flush=True)


def cold(_people: int, seed: int) -> None:
    """Processor time to the next question in a new process, from a file with 12 answers."""
    rng = np.random.default_rng(seed)
    print("| Study | Next question, ms | Loading and solving the model, ms |")
    for title, study in {"thesis": studies()["thesis"], "10 × 200": random_table(rng, 10, 200)}.items():
        respondent = Respondent(multiplicative_person(rng, len(space_of(study).ranges)), study)
        interview = maut_app.Interview(study, NAME, "quick")
        for _ in range(12):
            interview.answer(noisy_choice(respondent, interview.question, rng))
            if interview.question is None:
                interview.keep_asking()
        with tempfile.TemporaryDirectory() as folder:
            maut_app.save(interview.study, path := Path(folder, "study.json"))
            times = subprocess.check_output([sys.executable, "-c", _COLD, path, NAME], text=True)
        print(f"| {title} | {times.strip()} |", flush=True)


def main() -> None:
    parts = {part.__name__: part for part in (curve, whole, full, tables, speed, cold)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", nargs="?", choices=parts, default="curve")
    parser.add_argument("--people", type=int, default=100, help="of each kind")
    parser.add_argument("--seed", type=int, default=1, help="999 drew the people on whom the prior was tuned")
    options = parser.parse_args()
    parts[options.part](options.people, options.seed)


if __name__ == "__main__":
    main()

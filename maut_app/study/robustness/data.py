"""Robustness as plain data, for programs. Every number is in the model's own units."""

import math
from dataclasses import asdict
from typing import Any

from maut_app.core.alternatives import Alternative
from maut_app.ranking.robustness.chances import Chances, Uncertainty
from maut_app.ranking.robustness.price import paid_in
from maut_app.ranking.robustness.what_if import Outcome
from maut_app.study.robustness.analysis import robustness_of
from maut_app.study.robustness.result import Robustness
from maut_app.study.solution import Solution
from maut_app.utility.forms import NEAR_BEST


def everyones_robustness(solution: Solution) -> list[Robustness]:
    """For each decision maker with a utility, or else for the one choice that needs none."""
    people = [result for result in solution.people if result.ranking and result.utility]
    found = [robustness_of(solution, result) for result in people] or [robustness_of(solution, None)]
    return [each for each in found if each]


def robustness_data(solution: Solution) -> list[dict[str, Any]]:
    return [_finite(_plain(found)) for found in everyones_robustness(solution)]


def _plain(found: Robustness) -> dict[str, Any]:
    shares = "scaling_constants" if found.person else "weights"
    return {
        "decision_maker": found.person and found.person.name,
        "choice": _alternative(found, found.choice),
        "answers": found.answers and _chances(found.answers),
        "inputs": found.uncertainty and _uncertainty(found, found.uncertainty),
        "tornado": [
            {
                "input": swing.input.key,
                "low": {"value": swing.input.ends[0]} | _outcome(found, swing.low),
                "high": {"value": swing.input.ends[1]} | _outcome(found, swing.high),
            }
            for swing in found.swings
        ],
        "scenarios": [
            {"name": each.scenario.name}
            | (_outcome(found, each.outcome) if each.outcome else {"best": None, "problem": each.problem})
            for each in found.scenarios
        ],
        "switching": {
            shares: [asdict(switch) for switch in found.share_switches],
            "inputs": [asdict(switch) for _, switch in found.input_switches],
        },
        "prices": [
            {
                "attribute": price.attribute.name,
                "paid_in": paid_in(found.space).name,
                "price": price.at_best,
                "low": price.low,
                "high": price.high,
                "steady": price.steady,
            }
            for price in found.prices
        ],
        "warnings": list(found.omissions),
    }


def _alternative(found: Robustness, alternative: Alternative) -> dict[str, Any]:
    levels = {each.name: alternative.levels[each.name] for each in found.space.attributes}
    return {"name": alternative.name, "decision": dict(alternative.decision), "consequences": levels}


def _chances(chances: Chances) -> dict[str, Any]:
    worth = chances.judge.worth
    return {
        "samples": chances.count,
        "basis": chances.judge.basis,
        "tolerance": NEAR_BEST * worth,
        "near_best_share": chances.near_share,
        "expected_regret": chances.mean_regret * worth,
        "regret_95": chances.usual_regret * worth,
        "worst_regret": chances.worst_regret * worth,
        "best_on_average": chances.pool.name_of(chances.best_on_average),
        "acceptability": [
            {"name": chances.pool.name_of(row), "share": share}
            for row, share in enumerate(chances.best_shares.tolist())
            if share
        ],
    }


def _uncertainty(found: Robustness, uncertainty: Uncertainty) -> dict[str, Any]:
    chances, expected, highest = uncertainty.chances, uncertainty.expected_utilities, None
    if chances and expected is not None:
        row = chances.best_on_average
        highest = _alternative(found, chances.pool[row]) | {"utility": expected.item(row)}
    return (_chances(chances) if chances else {"samples": uncertainty.count, "basis": None}) | {
        "covered_share": uncertainty.covered,
        "unbeaten_share": uncertainty.unbeaten,
        "allowed_share": uncertainty.allowed,
        "spreads": {name: list(ends) for name, ends in uncertainty.spreads.items()},
        "satisfaction": uncertainty.satisfaction and asdict(uncertainty.satisfaction),
        "highest_expected_utility": highest,
    }


def _outcome(found: Robustness, outcome: Outcome) -> dict[str, Any]:
    return {
        "basis": outcome.judge.basis if outcome.best else None,
        "best": outcome.best and _alternative(found, outcome.best),
        "choice": _alternative(found, outcome.kept),
        "regret": outcome.regret * outcome.judge.worth,
        "satisfaction": outcome.satisfaction,
    }


def _finite(data: Any) -> Any:
    """JSON has no infinity and no NaN."""
    if isinstance(data, dict):
        return {key: _finite(value) for key, value in data.items()}
    if isinstance(data, list):
        return [_finite(value) for value in data]
    return None if isinstance(data, float) and not math.isfinite(data) else data

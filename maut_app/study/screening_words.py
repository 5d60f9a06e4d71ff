"""What hard limits did, in sentences and as plain data."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any

from maut_app.core.alternatives import Alternative
from maut_app.core.limits import Bound, rounded_to_worse
from maut_app.core.numbers import counted, fixed, listed, significant
from maut_app.core.space import DecisionSpace, Finding, Screening, Shortfall

_FLOWS_CHANGE = "PROMETHEE compares only what is left, so its flows change with the limits."
_MOST_SPANS = 3


def nothing_is_left(screening: Screening) -> str:
    causes = " ".join(map(_cause, screening.shortfalls))
    return (
        f"No {screening.whole.noun} meets the hard limits. {causes} "
        "Until a limit is eased, the results ignore the limits."
    )


def _cause(shortfall: Shortfall) -> str:
    attribute, best = shortfall.bound.attribute, shortfall.best
    given = f"With {listed(list(map(str, shortfall.given)))}, the" if shortfall.given else "The"
    return (
        f"{given} limit on {attribute.noun}, {shortfall.bound.demand}, is out of reach: the best attainable "
        f"is {rounded_to_worse(attribute, best.levels[attribute.name])} ({best.name})."
    )


def limits_finding(screening: Screening, left: DecisionSpace) -> Finding:
    whole, axis = screening.whole, screening.whole.axis
    if screening.shortfalls:
        causes = listed([str(each.bound) for each in screening.shortfalls])
        return Finding("Hard limits", "Cannot be met", f"Ease the demand for {causes}.")
    sentences = [f"Asking for {bound} rules out {_victims(screening, bound)}." for bound in screening.bounds]
    if whole.current and (broken := screening.broken_by(whole.current)):
        sentences.append(
            f"Today's practice breaks the limit on {listed([b.attribute.noun for b in broken])}."
        )
    if left is whole:
        return Finding("Hard limits", "Nothing is ruled out", " ".join(sentences))
    if axis and axis.continuous:
        headline = f"Some {whole.noun}s are ruled out"
    else:
        headline = f"{fixed(len(left.candidates))} of {counted(len(whole.candidates), whole.noun)} left"
    return Finding("Hard limits", headline, " ".join((*sentences, _FLOWS_CHANGE)))


def _victims(screening: Screening, bound: Bound) -> str:
    whole = screening.whole
    if whole.axis is None:
        count = int((~bound.allows(screening.excluded.levels)).sum())
        return counted(count, whole.noun) if count else "nothing"
    measure, spans = whole.axis.measure, screening.ruled_out[bound.attribute.name]
    ends = [dict.fromkeys(measure.number(end, trim=True) for end in span) for span in spans[:_MOST_SPANS]]
    more = ", among others" if len(spans) > _MOST_SPANS else ""
    return f"{listed([' to '.join(pair) for pair in ends])} {measure.unit}{more}" if spans else "nothing"


def limit_caveats(screening: Screening, choice: Alternative) -> Iterator[str]:
    if broken := screening.broken_by(choice):
        if screening.shortfalls:
            yield nothing_is_left(screening)
        yield f"The choice of {choice.name} breaks a hard limit: {listed(list(map(str, broken)))}."
    elif binding := [str(bound) for bound in screening.bounds if bound.holds_back(choice)]:
        exactly = ""
        if (axis := screening.whole.axis) and axis.continuous:  # A name may be rounded past the limit.
            exactly = (
                f", reached at {significant(axis.at(choice) * axis.measure.factor, 6)} {axis.measure.unit}"
            )
        yield (
            f"The choice of {choice.name} is on a hard limit: {listed(binding)}{exactly}. "
            "It has no margin for an error in the inputs."
        )


def findings_as_data(findings: Sequence[Finding]) -> dict[str, Any]:
    """The `findings` of `solve --json`."""
    figures = {key: value for each in findings for key, value in each.figures.items()}
    return {**figures, "sentences": [f"{each.label}: {each.in_words}" for each in findings]}


def screening_as_data(screening: Screening, plain: Callable[[Alternative], dict[str, Any]]) -> dict[str, Any]:
    """The `limits` of `solve --json`."""
    excluded = screening.excluded
    kept = {bound.attribute.name: bound.allows(excluded.levels).tolist() for bound in screening.bounds}
    return {
        "met": not screening.shortfalls,
        "given": {bound.attribute.name: {bound.side: bound.level} for bound in screening.bounds},
        "excluded": [
            plain(excluded[row]) | {"breaks": [name for name, allowed in kept.items() if not allowed[row]]}
            for row in range(len(excluded))
        ],
        "ruled_out": {name: list(map(list, spans)) for name, spans in screening.ruled_out.items()},
        "causes": [
            {
                "attribute": each.bound.attribute.name,
                "along_with": [bound.attribute.name for bound in each.given],
                "best_attainable": each.best.levels[each.bound.attribute.name],
                "alternative": plain(each.best),
            }
            for each in screening.shortfalls
        ],
    }

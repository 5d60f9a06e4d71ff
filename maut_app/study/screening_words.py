"""What hard limits did, in sentences and as plain data."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any

from maut_app.core.alternatives import Alternative
from maut_app.core.language import tr
from maut_app.core.limits import Bound, rounded_to_worse
from maut_app.core.numbers import fixed, from_to, listed, plural, significant
from maut_app.core.space import DecisionSpace, Finding, Screening, Shortfall

_MOST_SPANS = 3


def nothing_is_left(screening: Screening) -> str:
    causes = " ".join(map(_cause, screening.shortfalls))
    return tr(
        "No {noun} meets the hard limits. {causes} Until a limit is eased, the results ignore the limits.",
        noun=screening.whole.noun,
        causes=causes,
    )


def _cause(shortfall: Shortfall) -> str:
    attribute, best = shortfall.bound.attribute, shortfall.best
    facts = {
        "attribute": attribute.noun,
        "demand": shortfall.bound.demand,
        "best": rounded_to_worse(attribute, best.levels[attribute.name]),
        "name": best.name,
    }
    if not shortfall.given:
        return tr(
            "The limit on {attribute}, {demand}, is out of reach: the best attainable is {best} ({name}).",
            **facts,
        )
    return tr(
        "With {others}, the limit on {attribute}, {demand}, is out of reach: the best attainable is {best} "
        "({name}).",
        others=listed(list(map(str, shortfall.given))),
        **facts,
    )


def limits_finding(screening: Screening, left: DecisionSpace) -> Finding:
    whole, axis = screening.whole, screening.whole.axis
    if screening.shortfalls:
        causes = listed([str(each.bound) for each in screening.shortfalls])
        return Finding(
            tr("Hard limits"), tr("Cannot be met"), tr("Ease the demand for {causes}.", causes=causes)
        )
    sentences = [
        tr("Asking for {bound} rules out {victims}.", bound=bound, victims=victims)
        if (victims := _victims(screening, bound))
        else tr("Asking for {bound} rules out nothing.", bound=bound)
        for bound in screening.bounds
    ]
    if whole.current and (broken := screening.broken_by(whole.current)):
        sentences.append(
            tr(
                "Today's practice breaks the limit on {attributes}.",
                attributes=listed([b.attribute.noun for b in broken]),
            )
        )
    if left is whole:
        return Finding(tr("Hard limits"), tr("Nothing is ruled out"), " ".join(sentences))
    if axis and axis.continuous:
        headline = tr("Some {noun}s are ruled out", noun=whole.noun)
    else:
        headline = plural(
            len(whole.candidates),
            "{left} of {n} {noun} left",
            "{left} of {n} {noun}s left",
            left=fixed(len(left.candidates)),
            noun=whole.noun,
        )
    return Finding(tr("Hard limits"), headline, " ".join(sentences))


def _victims(screening: Screening, bound: Bound) -> str:
    whole = screening.whole
    if whole.axis is None:
        count = int((~bound.allows(screening.excluded.levels)).sum())
        return plural(count, "{n} {noun}", "{n} {noun}s", noun=whole.noun) if count else ""
    measure, spans = whole.axis.measure, screening.ruled_out[bound.attribute.name]
    ends = [[measure.number(end, trim=True) for end in span] for span in spans[:_MOST_SPANS]]
    stretches = [from_to(low, high) for low, high in ends]
    named = f"{listed(stretches)} {measure.unit}" if spans else ""
    return tr("{some}, among others", some=named) if len(spans) > _MOST_SPANS else named


def limit_caveats(screening: Screening, choice: Alternative) -> Iterator[str]:
    if broken := screening.broken_by(choice):
        if screening.shortfalls:
            yield nothing_is_left(screening)
        yield tr(
            "The choice of {name} breaks a hard limit: {limits}.",
            name=choice.name,
            limits=listed(list(map(str, broken))),
        )
    elif binding := [str(bound) for bound in screening.bounds if bound.holds_back(choice)]:
        limits = listed(binding)
        if (axis := screening.whole.axis) and axis.continuous:  # A name may be rounded past the limit.
            place = f"{significant(axis.at(choice) * axis.measure.factor, 6)} {axis.measure.unit}"
            limits = tr("{limits}, reached at {interval}", limits=limits, interval=place)
        yield tr(
            "The choice of {name} is on a hard limit: {limits}. It has no margin for an error in the inputs.",
            name=choice.name,
            limits=limits,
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

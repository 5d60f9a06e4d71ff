"""A point of indifference that a facilitator types in."""

from maut_app.core.errors import StudyError
from maut_app.core.language import tr
from maut_app.core.numbers import percent, significant
from maut_app.core.space import DecisionSpace
from maut_app.interview.series import Series


def setting_for(shown: float, series: Series, space: DecisionSpace) -> float:
    """The setting at which the right side shows this chance, in per cent, or this amount, in human units."""

    def shown_at(setting: float) -> float:
        outcome = series.pose(setting)[1][0]
        if series.varies is None:
            return 100 * outcome.probability
        return outcome.consequences[series.varies] * space.attribute(series.varies).factor

    if series.varies is None and 0 < shown < 1:
        raise StudyError(
            tr(
                "Type the chance in per cent: {number} for {chance}.",
                number=significant(100 * shown),
                chance=percent(shown),
            )
        )
    start, end = shown_at(0), shown_at(1)
    setting = round((shown - start) / (end - start), 9) if end != start else 0.5
    if not 0 <= setting <= 1:
        low, high = (significant(each, 6) for each in sorted((start, end)))
        raise StudyError(tr("Type a number from {low} to {high}.", low=low, high=high))
    return setting

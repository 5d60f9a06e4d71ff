"""A failure log's present rate, as a study takes it for its rate of defects."""

from maut_app.evidence.likelihood import Estimate
from maut_app.evidence.trend.analysis import Analysis
from maut_app.models.delay_time import Defect
from maut_app.narrative.trend import verdict as words
from maut_app.narrative.trend.cautions import cautions_of
from maut_app.study.estimates import Offer, input_key


def rate_offer(analysis: Analysis) -> Offer | None:
    found = analysis.diagnosis
    if found is None or not found.failures:
        return None
    rate, _ = found.offer
    return Offer(
        values={input_key(Defect, "rate"): Estimate(rate.value, rate.low, rate.high)},
        unit=analysis.time_unit,
        is_dated=bool(analysis.orders.dates),
        data=f"{words.record_name(analysis)}: {words.extent_in_words(analysis)}.",
        method=(
            f"{words.HEADLINES[found.verdict]}. {words.basis_in_words(found)} {words.bounds_explained(found)}"
        ),
        cautions=(words.USE_OF_THE_RATE, *cautions_of(analysis)),
    )

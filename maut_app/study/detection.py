"""Takes a measured chance of finding a defect into an inspection study."""

from maut_app.core.errors import StudyError, shorten
from maut_app.core.language import tr
from maut_app.core.numbers import fixed, plural
from maut_app.evidence.gears.accuracy import Share
from maut_app.evidence.likelihood import Estimate
from maut_app.study.estimates import Offer, targets, with_estimates
from maut_app.study.schema import Study

_INPUT = "Defect.detection_probability"


def defect_names(study: Study) -> list[str]:
    """Empty for a model without defect types."""
    return [target.name for target in targets(study.model, [_INPUT])]


def with_detection(study: Study, name: str, found: Share) -> Study:
    """The share's bounds become the input's low and high values."""
    target = next((each for each in targets(study.model, [_INPUT]) if each.name == name), None)
    if target is None:
        raise StudyError(tr('It has no defect type "{name}" any more.', name=shorten(name)))
    offer = Offer(
        values={_INPUT: Estimate(found.value, *found.interval)},
        unit=study.units.time,
        data=plural(
            found.total,
            "A gear reference library, which found {found} of {n} faulty record.",
            "A gear reference library, which found {found} of {n} faulty records.",
            found=fixed(found.count),
        ),
        method=tr("Each record diagnosed against the others, with exact 95% bounds."),
    )
    return with_estimates(study, target, offer)

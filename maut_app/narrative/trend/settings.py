"""The choices about a failure log, by the names that the window and the report give them."""

from maut_app.core.errors import shorten
from maut_app.core.language import tr, tr_in
from maut_app.core.numbers import either, exact, percent, plural
from maut_app.evidence.trend.ageing import AgeingOptions
from maut_app.evidence.trend.analysis import Analysis

FORMS = {
    "moments": tr("Dates or running totals"),
    "gaps": tr("Times between failures"),
    "lives": tr("Lives of parts, not repaired"),
}
ROLES = {
    "time": tr("When it failed"),
    "asset": tr("Asset"),
    "asset_number": tr("Asset's number"),
    "work_type": tr("Work type or event"),
    "status": tr("Status"),
    "description": tr("Description"),
    "restored": tr("When restored"),
    "duration": tr("Duration"),
    "cost": tr("Cost"),
    "other_cost": tr("Other cost"),
}
SMOOTHINGS = {
    "none": tr_in("smoothing", "None"),
    "simple": tr("Moving average"),
    "exponential": tr("Exponential"),
}


def _checks_in_words(options: AgeingOptions) -> str:
    points, weight = plural(options.window, "{n} point", "{n} points"), percent(options.weight)
    smoothings = {
        "none": tr("smoothing: none"),
        "simple": tr("smoothing: moving average over {points}", points=points),
        "exponential": tr(
            "smoothing: exponential over {points}, weight {weight}", points=points, weight=weight
        ),
    }
    parts = (
        tr("Gaps under {share} of the mean join the next", share=percent(options.filter_share)),
        plural(options.group, "{n} gap to a point", "{n} gaps to a point"),
        tr("control chart on") if options.control_chart else tr("control chart off"),
        smoothings[options.smoothing],
    )
    return "; ".join(parts)


def settings_in_words(analysis: Analysis) -> dict[str, str]:
    """Enough to get the same result from the same file."""
    request, headings = analysis.request, [shorten(each) for each in analysis.orders.records.headings]
    selection, observation = request.selection, request.observation
    places = {title: getattr(selection.columns, role) for role, title in ROLES.items()}
    kept = [
        tr(
            "{heading} is {name}",
            heading=headings[place],
            name=either([shorten(name) for name in sorted(names)]),
        )
        for place, names in selection.kept.items()
    ]
    if selection.containing.strip():
        kept.append(tr('the description holds "{words}"', words=shorten(selection.containing)))
    settings = {
        tr("Columns"): "; ".join(
            f"{title}: {headings[at]}" for title, at in places.items() if at is not None
        ),
        tr("The times are"): FORMS[observation.form],
        tr("Rows kept"): "; ".join(kept),
        tr("Observed from"): observation.start,
        tr("Observed until"): observation.end,
        tr("Age at the start"): exact(observation.age) if observation.age else "",
        tr("Failures at one time"): tr("Each counts") if observation.keep_ties else "",
        tr("Ageing checks"): _checks_in_words(request.ageing)
        if analysis.ageing and analysis.diagnosis
        else "",
    }
    return {title: text for title, text in settings.items() if text}

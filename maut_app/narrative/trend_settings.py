"""The choices about a failure log, by the names that the window and the report give them."""

from maut_app.core.errors import shorten
from maut_app.core.numbers import counted, exact, listed, percent
from maut_app.evidence.trend.analysis import Analysis

FORMS = {
    "moments": "Dates or running totals",
    "gaps": "Times between failures",
    "lives": "Lives of parts, not repaired",
}
ROLES = {
    "time": "When it failed",
    "asset": "Asset",
    "asset_number": "Asset's number",
    "work_type": "Work type or event",
    "status": "Status",
    "description": "Description",
    "restored": "When restored",
    "duration": "Duration",
    "cost": "Cost",
    "other_cost": "Other cost",
}
SMOOTHINGS = {"none": "None", "simple": "Moving average", "exponential": "Exponential"}


def settings_in_words(analysis: Analysis) -> dict[str, str]:
    """Enough to get the same result from the same file."""
    request, headings = analysis.request, analysis.orders.records.headings
    selection, observation, options = request.selection, request.observation, request.ageing
    places = {title: getattr(selection.columns, role) for role, title in ROLES.items()}
    kept = [
        f"{shorten(headings[place])} is {listed([shorten(name) for name in sorted(names)], 'or')}"
        for place, names in selection.kept.items()
    ] + [f'the description holds "{shorten(selection.containing)}"'] * bool(selection.containing.strip())
    smoothing = f"{SMOOTHINGS[options.smoothing].lower()} over {counted(options.window, 'point')}"
    smoothing += f", weight {percent(options.weight)}" * (options.smoothing == "exponential")
    checks = (
        f"Gaps under {percent(options.filter_share)} of the mean join the next; "
        f"{counted(options.group, 'gap')} to a point; control chart "
        f"{'on' if options.control_chart else 'off'}; smoothing: "
        f"{'none' if options.smoothing == 'none' else smoothing}"
    )
    settings = {
        "Columns": "; ".join(
            f"{title}: {shorten(headings[at])}" for title, at in places.items() if at is not None
        ),
        "The times are": FORMS[observation.form],
        "Rows kept": "; ".join(kept),
        "Observed from": observation.start,
        "Observed until": observation.end,
        "Age at the start": exact(observation.age) if observation.age else "",
        "Failures at one time": "Each counts" if observation.keep_ties else "",
        "Ageing checks": checks if analysis.ageing and analysis.diagnosis else "",
    }
    return {title: text for title, text in settings.items() if text}

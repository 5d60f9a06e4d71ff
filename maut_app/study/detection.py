"""Takes a measured chance of finding a defect into an inspection study."""

from maut_app.core.errors import StudyError, shorten
from maut_app.study.schema import Study


def defect_names(study: Study) -> list[str]:
    """Empty for a model without defect types."""
    return [defect.name for defect in getattr(study.model, "defects", ())]


def with_detection(study: Study, name: str, probability: float) -> Study:
    if name not in defect_names(study):
        raise StudyError(f'It has no defect type "{shorten(name)}" any more.')
    defects = [
        defect.edit(detection_probability=probability) if defect.name == name else defect
        for defect in getattr(study.model, "defects", ())
    ]
    return study.edit(model=study.model.edit(defects=defects))

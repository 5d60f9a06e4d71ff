"""The models that a study may name. A new model is one more member of this union."""

from typing import Annotated

from pydantic import Field

from maut_app.models.age_replacement import AgeReplacementModel
from maut_app.models.delay_time import DelayTimeModel
from maut_app.models.feeder.model import FeederModel
from maut_app.models.periodic.model import PeriodicModel
from maut_app.models.table import TableModel

AnyModel = Annotated[
    DelayTimeModel | AgeReplacementModel | PeriodicModel | FeederModel | TableModel,
    Field(discriminator="kind"),
]

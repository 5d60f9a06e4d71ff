"""How the records were taken, and how they are to be compared."""

from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from maut_app.core.errors import StudyError
from maut_app.core.fields import Labels
from maut_app.core.language import tr
from maut_app.core.quantities import Quantity, Whole
from maut_app.core.schema import Name, Value, refuse

Method = Literal["aligned", "printed"]
METHODS = Labels(aligned=tr("Aligned logarithmic"), printed=tr("As printed in Ferreira (2008)"))
RATE_TOLERANCE = 0.005
"""Rates this close are the same one, rounded."""


Count = Annotated[float, Whole(least=1, most=100_000), AfterValidator(float)]
"""A float, as libraries hold it and as reports' fingerprints spell it."""


class Setup(Value):
    rate: Annotated[float, Quantity(least=1, most=1e8, may_be_uncertain=False)] | None = Field(
        None,
        title="Sample rate (Hz)",
        description="Leave it empty if the files say it, as WAV and a time column do.",
    )
    channels: tuple[Count, ...] | None = Field(
        None,
        title="Vibration columns",
        description="Such as 1 2. Empty takes all but time and the tachometer.",
    )
    tach_column: Count | None = Field(
        None,
        title="Tachometer column",
        description="Counted from 1, with any time column. Empty if there is none.",
    )
    pulses: Count | None = Field(
        None, title="Pulses a revolution", description="Of the tachometer, on the shaft that is watched."
    )
    rpm: Annotated[float, Quantity(least=0.1, most=1e6, may_be_uncertain=False)] | None = Field(
        None, title="Shaft speed (rpm)", description="Needed without a tachometer. It may be 5% out."
    )
    load: Name | None = Field(
        None, title="Load", description="A name such as High. Records are compared within one load."
    )
    method: Annotated[Method, METHODS] = Field(
        "aligned", description="The aligned form is right more often on real gearboxes."
    )

    @model_validator(mode="after")
    def _columns_agree(self) -> Self:
        if self.tach_column and not self.pulses:
            refuse("pulses", tr("Say how many pulses the tachometer gives in one revolution."))
        if self.tach_column in (self.channels or ()):
            refuse(
                "channels",
                tr(
                    "Column {number} is the tachometer. Leave it out here.", number=int(self.tach_column or 0)
                ),
            )
        return self


class SetupError(StudyError):
    """The cure is to change this `field` of the `Setup`."""

    def __init__(self, field: str, message: str, source: str = "") -> None:
        super().__init__(message, source)
        self.field = field

    def in_file(self, source: object) -> "SetupError":
        return SetupError(self.field, self.problems[0].message, str(source))


def same_rate(one: float, other: float) -> bool:
    return abs(one / other - 1) <= RATE_TOLERANCE

"""What the user adds to the report, and leaves out of it."""

import base64
from typing import Annotated

from pydantic import AfterValidator, Field

from maut_app.core.language import tr
from maut_app.core.schema import Line, Name, Text, Value

MOST_LOGO_KILOBYTES = 300
_PNG_AND_JPEG = (b"\x89PNG\r\n\x1a\n", b"\xff\xd8\xff")


def _holds_a_picture(text: str) -> str:
    cure = tr("Remove it, and choose the logo again on the Report page.")
    try:
        content = base64.b64decode(text, validate=True)
    except ValueError:
        content = b""
    if not content.startswith(_PNG_AND_JPEG):
        raise ValueError(tr("Must be a PNG or JPEG picture, in base64. {cure}", cure=cure))
    if len(content) > MOST_LOGO_KILOBYTES * 1024:
        raise ValueError(
            tr(
                "Is larger than the limit of {limit} kB. {cure}",
                limit=MOST_LOGO_KILOBYTES,
                cure=cure,
            )
        )
    return text


class ReportOptions(Value):
    """What the report adds and leaves out."""

    organisation: Line | None = Field(None, description="Named at the top of page one.")
    logo: Annotated[str, AfterValidator(_holds_a_picture)] | None = Field(
        None, description=f"A PNG or JPEG picture of at most {MOST_LOGO_KILOBYTES} kB, in base64."
    )
    remarks: Text | None = Field(None, description="They follow page one. Each line is a paragraph.")
    left_out: tuple[Name, ...] | None = Field(
        None, max_length=100, description='The sections to leave out, such as "answers".'
    )

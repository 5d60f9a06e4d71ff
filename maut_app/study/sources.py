"""Where an estimated input came from."""

from pydantic import Field, JsonValue

from maut_app.core.schema import Line, Text, Value


class Source(Value):
    """The origin of an estimate. It speaks for an input for as long as that input holds the estimate."""

    field: Line = Field(description='The kind of input, such as "lifetime".')
    estimate: JsonValue = Field(description="The number, range or block that was taken.")
    data: Text = Field(description="The file, and what was in it.")
    method: Text = Field(description="How it was estimated.")
    cautions: tuple[Text, ...] = Field((), max_length=100, description="What to keep in mind.")

"""Settings that no longer fit the model."""

from typing import Any

from pydantic import Field

from maut_app.core.schema import Line, Value


class SetAside(Value):
    """Settings as they stood before an attribute that they name was changed."""

    field: Line = Field(description="The field that held them.")
    decision_maker: Line | None = Field(None, description="Whose they were, if not the whole study's.")
    content: Any = Field(description="What it held, as it stood there.")

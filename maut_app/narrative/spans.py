"""A span between two amounts, in words."""

from maut_app.core.language import tr


def from_to(low: str, high: str) -> str:
    """One amount, where both read alike."""
    return low if low == high else tr("{low} to {high}", low=low, high=high)

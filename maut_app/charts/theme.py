"""The product's colours and typeface, for the window, the charts and the reports."""

from dataclasses import dataclass

from maut_app.core.resources import resource

TYPEFACE = "Inter"  # untranslated
REGULAR_FONT = resource("fonts", "Inter-Regular.otf")
BOLD_FONT = resource("fonts", "Inter-SemiBold.otf")


@dataclass(frozen=True)
class Theme:
    background: str
    surface: str
    ink: str
    muted: str
    border: str
    grid: str
    accent: str
    on_accent: str
    tint: str
    """A wash of the accent."""
    good: str
    good_tint: str
    caution: str
    caution_tint: str
    error: str
    series: tuple[str, ...]
    """Darker and lighter takes on the Okabe–Ito hues, which stay distinct with colour blindness.

    No more than six can, so whatever uses the later ones also names them in place.
    """


_LIGHT_EXTRAS = ("#5b3fb5", "#a3243b", "#4d7a12", "#7a4e2d", "#0e5a66", "#d1447a")
_DARK_EXTRAS = ("#ab97f5", "#f2808f", "#a3d165", "#cfa888", "#4db8c4", "#ffc2d9")

LIGHT = Theme(
    background="#f4f6f9",
    surface="#ffffff",
    ink="#18212e",
    muted="#5a6677",
    border="#d5dbe4",
    grid="#e9edf2",
    accent="#1660c0",
    on_accent="#ffffff",
    tint="#e5eefb",
    good="#0c7350",
    good_tint="#e1f4ec",
    caution="#8a5200",
    caution_tint="#fdf2dc",
    error="#b82a20",
    series=("#1660c0", "#c4540a", "#0a8a66", "#a8508f", "#8a7500", "#3c97c9", *_LIGHT_EXTRAS),
)
DARK = Theme(
    background="#14181f",
    surface="#1e242e",
    ink="#e7ebf1",
    muted="#9ca8b9",
    border="#38414f",
    grid="#2b333f",
    accent="#6fabff",
    on_accent="#0c1a2e",
    tint="#243651",
    good="#5ed0a2",
    good_tint="#1b3a31",
    caution="#f0bd63",
    caution_tint="#3a3019",
    error="#ff8d84",
    series=("#6fabff", "#f59a55", "#4fcba5", "#dd93c6", "#d9c64e", "#9ad8f7", *_DARK_EXTRAS),
)

"""From a user's picture to a small logo that every format can show."""

import base64
import io
import warnings
from pathlib import Path

from PIL import Image, ImageOps

from maut_app.core.errors import Problem, StudyError
from maut_app.core.files import read_bytes
from maut_app.core.language import tr
from maut_app.report.content import Logo
from maut_app.study.report_options import MOST_LOGO_KILOBYTES

SUFFIXES = ("png", "jpg", "jpeg", "gif", "bmp", "webp")
_FORMATS = ("PNG", "JPEG", "GIF", "BMP", "WEBP")
_MOST_MEGABYTES = 20
_MOST_MEGAPIXELS = 25
_PIXELS = (900, 240)
"""Over 400 to the inch at the size that it is printed."""


def read_logo(path: Path) -> str:
    """The picture in a file, made small, as a study holds it."""
    try:
        return base64.b64encode(_small(read_bytes(path, _MOST_MEGABYTES)).png).decode()
    except StudyError as error:
        raise error.in_file(path.name) from None


def stored_logo(text: str) -> Logo:
    """A study's logo. It may have been put there by hand, so it is decoded in full."""
    try:
        return _small(base64.b64decode(text))
    except StudyError as error:
        raise StudyError([Problem(("report", "logo"), str(error))]) from None


def _small(content: bytes) -> Logo:
    picture = _decoded(content)
    while True:
        picture.save(png := io.BytesIO(), "PNG")
        if png.tell() <= MOST_LOGO_KILOBYTES * 1024:
            return Logo(png.getvalue(), picture.width / picture.height)
        picture.thumbnail((0.8 * picture.width, 0.8 * picture.height), Image.Resampling.LANCZOS)


def _decoded(content: bytes) -> Image.Image:
    too_large = StudyError(
        tr(
            "The picture has over {limit} million pixels. Choose a smaller one.",
            limit=_MOST_MEGAPIXELS,
        )
    )
    try:
        with (
            warnings.catch_warnings(action="ignore"),
            Image.open(io.BytesIO(content), formats=_FORMATS) as file,
        ):
            if file.width * file.height > _MOST_MEGAPIXELS * 1e6:
                raise too_large
            file.draft(None, (max(_PIXELS), max(_PIXELS)))
            picture = ImageOps.exif_transpose(file)
            if picture.mode.startswith("I"):  # 16 bits of grey would be clipped to white.
                picture = picture.point(lambda level: level / 256)
            picture = picture.convert("RGBA")
    except Image.DecompressionBombError:
        raise too_large from None
    except StudyError:
        raise
    except (OSError, ValueError, SyntaxError, EOFError):
        raise StudyError(
            tr("This is not a PNG, JPEG, GIF, BMP or WebP picture, or it is damaged. Save the logo as PNG.")
        ) from None
    picture.thumbnail(_PIXELS, Image.Resampling.LANCZOS)
    picture.info.clear()
    return picture

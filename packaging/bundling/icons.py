"""The product's icon in each system's format, drawn from the SVG."""

from pathlib import Path

from PIL import Image
from PySide6.QtGui import QImage, QPainter
from PySide6.QtSvg import QSvgRenderer

from bundling.identity import ROOT, SLUG

SVG = ROOT / "resources" / "icons" / "app.svg"
_WINDOWS_SIZES = (256, 64, 48, 32, 24, 16)


def _drawn(size: int, margin: int = 0) -> Image.Image:
    image = QImage(size, size, QImage.Format.Format_RGBA8888)
    image.fill(0)
    with QPainter(image) as painter:
        QSvgRenderer(str(SVG)).render(painter, image.rect().adjusted(margin, margin, -margin, -margin))
    return Image.frombytes("RGBA", (size, size), bytes(image.constBits()))


def write_icons(folder: Path) -> dict[str, Path]:
    """Gives each file by its suffix."""
    folder.mkdir(parents=True, exist_ok=True)
    files = {suffix: folder / f"{SLUG}.{suffix}" for suffix in ("png", "ico", "icns")}
    largest, *others = (_drawn(size) for size in _WINDOWS_SIZES)
    largest.save(files["png"])
    largest.save(files["ico"], sizes=[(size, size) for size in _WINDOWS_SIZES], append_images=others)
    _drawn(1024, margin=100).save(files["icns"])  # Icons in the Dock have this margin.
    return files

"""Measure and wrap text.

Widths are those of DejaVu Sans, the font of the PNG and PDF painters. An SVG uses the reader's
sans-serif font, and the usual ones are narrower.
"""

from functools import lru_cache
from importlib.metadata import distribution
from pathlib import Path

from PIL import ImageFont

MEASURING_SIZE = 1000  # Large, so that rounding to whole pixels does not matter.
# Lower a baseline by this fraction of the font size to centre text vertically on a y coordinate.
HALF_TEXT_HEIGHT = 0.36


def font_path(name: str) -> Path:
    """Locate one of matplotlib's bundled fonts without importing matplotlib, which is slow."""
    relative_path = f"matplotlib/mpl-data/fonts/ttf/{name}.ttf"
    return Path(str(distribution("matplotlib").locate_file(relative_path)))


@lru_cache(maxsize=32)
def load_font(pixels: int, is_bold: bool = False) -> ImageFont.FreeTypeFont:
    path = font_path("DejaVuSans-Bold" if is_bold else "DejaVuSans")
    return ImageFont.truetype(path, pixels, layout_engine=ImageFont.Layout.BASIC)


def one_line(text: str) -> str:
    """Replace each run of white space, including line breaks, by one space."""
    return " ".join(text.split())


def text_width(text: str, size: float, is_bold: bool = False) -> float:
    """Return the width in points, without kerning."""
    return size * sum(_character_width(character, is_bold) for character in text)


@lru_cache(maxsize=4096)
def _character_width(character: str, is_bold: bool) -> float:
    """Return the width as a fraction of the font size."""
    return load_font(MEASURING_SIZE, is_bold).getlength(character) / MEASURING_SIZE


def size_to_fit(text: str, size: float, width: float, is_bold: bool = False) -> float:
    """Return ``size``, or the smaller font size at which the text fits in ``width``."""
    full_width = text_width(text, size, is_bold)
    if full_width <= width:
        return size
    return size * width / full_width


def wrap(text: str, size: float, width: float, is_bold: bool = False) -> list[str]:
    """Break text at spaces into one or more lines. A word wider than ``width`` is not broken."""
    lines = [""]
    for word in text.split():
        longer_line = f"{lines[-1]} {word}".lstrip()
        if lines[-1] and text_width(longer_line, size, is_bold) > width:
            lines.append(word)
        else:
            lines[-1] = longer_line
    return lines

"""Paint a drawing as a PNG: a smooth one to download, or a quick one for an RTF document."""

import io
import math
import threading
from collections.abc import Iterator, Sequence
from itertools import cycle, pairwise

from PIL import Image, ImageDraw

from .layout import lay_out
from .shapes import RING_WIDTH, Dot, Drawing, Label, Point, Polygon, Rect, Shape, Stroke
from .spec import Plot
from .style import INK, PAPER, rgb, tint
from .text import load_font, one_line

DOWNLOAD_DPI = 170
# Pixels per point in a document. The document shrinks the plot, which then has over 400 dpi, so
# edges need no smoothing.
DOCUMENT_SCALE = 4
LARGE_IMAGE = 1_000_000  # Pixels. Larger downloads are smoothed less, to save memory.
# Rounding a line's corners is slow. A line with more points than this looks smooth without it.
MAX_POINTS_FOR_ROUNDING = 12

# Images are painted one at a time, because threads share the font objects. It also limits memory.
_lock = threading.Lock()


def paint_png(drawing: Drawing) -> bytes:
    """Return a PNG with smooth edges.

    Pillow does not smooth lines, so the image is painted larger and then reduced.
    """
    scale = DOWNLOAD_DPI / 72  # Pixels per point. An inch has 72 points.
    width, height = _size_in_pixels(drawing.page, scale)
    enlargement = 2 if width * height > LARGE_IMAGE else 3
    with _lock:
        image = Image.new("RGB", (width * enlargement, height * enlargement), PAPER)
        _Painter(image, drawing, scale * enlargement).paint()
        image = image.reduce(enlargement)
    output = io.BytesIO()
    image.save(output, "PNG", dpi=(DOWNLOAD_DPI, DOWNLOAD_DPI))
    return output.getvalue()


def document_png(plot: Plot) -> bytes:
    """Return a PNG of a few flat colours, which is much quicker to paint and to compress."""
    drawing = lay_out(plot)
    with _lock:
        image = Image.new("P", _size_in_pixels(drawing.page, DOCUMENT_SCALE), rgb(PAPER))
        _Painter(image, drawing, DOCUMENT_SCALE).paint()
    output = io.BytesIO()
    image.save(output, "PNG", compress_level=2)
    return output.getvalue()


def _size_in_pixels(page: Rect, scale: float) -> tuple[int, int]:
    return round(page.width * scale), round(page.height * scale)


class _Painter:
    """Paints a drawing on an RGB or a palette image, at ``scale`` pixels per point."""

    def __init__(self, image: Image.Image, drawing: Drawing, scale: float) -> None:
        self.drawing = drawing
        self.scale = scale
        self.can_blend = image.mode == "RGB"
        self.canvas = ImageDraw.Draw(image, "RGBA" if self.can_blend else None)

    def paint(self) -> None:
        """Paint the data, cut off at the axes, and then the axes, labels and legend."""
        for shape in self.drawing.data:
            self._shape(shape)
        self._erase_outside(self.drawing.clip)
        for shape in self.drawing.frame:
            self._shape(shape)

    def _erase_outside(self, clip: Rect) -> None:
        """Paint over the four margins, since Pillow cannot clip."""
        page = self.drawing.page
        for margin in (
            Rect(page.left, page.bottom, clip.left, page.top),
            Rect(clip.right, page.bottom, page.right, page.top),
            Rect(page.left, page.bottom, page.right, clip.bottom),
            Rect(page.left, clip.top, page.right, page.top),
        ):
            top_left = self._pixel((margin.left, margin.top))
            bottom_right = self._pixel((margin.right, margin.bottom))
            self.canvas.rectangle((top_left, bottom_right), rgb(PAPER))

    def _shape(self, shape: Shape) -> None:
        if isinstance(shape, Stroke):
            for path in _split_into_dashes(shape):
                self._line(path, shape.colour, shape.width)
        elif isinstance(shape, Polygon):
            self._polygon(shape)
        elif isinstance(shape, Dot):
            self._dot(shape)
        else:
            self._label(shape)

    def _line(self, points: Sequence[Point], colour: str, width: float, opacity: float = 1) -> None:
        joint = "curve" if len(points) <= MAX_POINTS_FOR_ROUNDING else None
        pixels = [self._pixel(point) for point in points]
        self.canvas.line(pixels, self._fill(colour, opacity), round(width * self.scale), joint)

    def _polygon(self, polygon: Polygon) -> None:
        if polygon.opacity:
            pixels = [self._pixel(point) for point in polygon.points]
            self.canvas.polygon(pixels, self._fill(polygon.colour, polygon.opacity))
        if polygon.outline_colour:
            # Repeat the first edge, so that Pillow also rounds the corner where the outline closes.
            outline = [*polygon.points, *polygon.points[:2]]
            self._line(
                outline, polygon.outline_colour, polygon.outline_width, polygon.outline_opacity
            )

    def _dot(self, dot: Dot) -> None:
        centre = self._pixel(dot.centre)
        if dot.is_hollow:
            outer_radius = (dot.radius + RING_WIDTH / 2) * self.scale
            width = round(RING_WIDTH * self.scale)
            self.canvas.circle(centre, outer_radius, outline=rgb(dot.colour), width=width)
        else:
            self.canvas.circle(centre, dot.radius * self.scale, self._fill(dot.colour, dot.opacity))

    def _label(self, label: Label) -> None:
        """Draw the text on a separate mask, so that it can be rotated, and paint the mask."""
        size = max(round(label.size * self.scale), 1)
        font = load_font(size, label.is_bold)
        text = one_line(label.text)
        length = math.ceil(font.getlength(text))
        # The baseline runs along the middle of the mask.
        mask_mode = "L" if self.can_blend else "1"  # Shades of grey, or one bit for each pixel.
        mask = Image.new(mask_mode, (length + 2, 2 * size))
        opaque = 255
        ImageDraw.Draw(mask).text((0, size), text, opaque, font, anchor="ls")  # Left, baseline.

        x, y = self._pixel(label.position)
        length_before_anchor = round(label.anchor * length)
        if label.is_vertical:
            mask = mask.transpose(Image.Transpose.ROTATE_90)
            top_left = (x - size, y + length_before_anchor - length)
        else:
            top_left = (x - length_before_anchor, y - size)
        self.canvas.bitmap(top_left, mask, rgb(INK))

    def _fill(self, colour: str, opacity: float) -> tuple[int, ...]:
        if self.can_blend:
            return (*rgb(colour), round(255 * opacity))
        return rgb(tint(colour, opacity))

    def _pixel(self, point: Point) -> tuple[int, int]:
        x, y = point
        return round(x * self.scale), round((self.drawing.page.top - y) * self.scale)


def _split_into_dashes(stroke: Stroke) -> Iterator[Sequence[Point]]:
    """Yield each dash of a stroke as its own path, since Pillow draws only solid lines."""
    if not stroke.dashes:
        yield stroke.points
        return
    lengths = cycle(stroke.dashes)
    remaining = next(lengths)  # Of the current dash or gap.
    is_dash = True
    for (x, y), (end_x, end_y) in pairwise(stroke.points):
        distance = math.hypot(end_x - x, end_y - y)
        while distance > 0:
            step = min(remaining, distance)
            next_x = x + (end_x - x) * step / distance
            next_y = y + (end_y - y) * step / distance
            if is_dash:
                yield [(x, y), (next_x, next_y)]
            x, y = next_x, next_y
            distance -= step
            remaining -= step
            if remaining <= 0:
                remaining = next(lengths)
                is_dash = not is_dash

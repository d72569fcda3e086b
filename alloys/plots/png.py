"""Paint a plot as a PNG, for RTF."""

import io
import math
import threading
from collections.abc import Iterator
from itertools import cycle, pairwise

from PIL import Image, ImageColor, ImageDraw

from . import layout
from .layout import HEIGHT, WIDTH, Box, Dot, Label, Point, Shape, Stroke
from .spec import Plot
from .style import GRID, INK, PALETTE, SHADE

# Pixels to a point. At over 400 dpi on the page, edges need no smoothing and 16 colours do.
SCALE = 4
PAPER = "#ffffff"
COLOURS = (PAPER, INK, GRID, SHADE, *PALETTE)

_lock = threading.Lock()  # Fonts are shared between threads.


def png(plot: Plot) -> bytes:
    if not layout.can_sketch(plot):
        from . import drawing

        return drawing.png(plot)
    image = Image.new("P", (round(WIDTH * SCALE), round(HEIGHT * SCALE)))
    image.putpalette([part for colour in COLOURS for part in ImageColor.getrgb(colour)])
    surround = [
        Box((0, 0), (layout.LEFT, HEIGHT), PAPER),
        Box((layout.RIGHT + 0.5, 0), (WIDTH, HEIGHT), PAPER),
        Box((0, 0), (WIDTH, layout.BOTTOM), PAPER),
        Box((0, layout.TOP + 0.5), (WIDTH, HEIGHT), PAPER),
    ]
    with _lock:
        drawn, pen = layout.sketch(plot), ImageDraw.Draw(image)
        for shape in (*drawn.data, *surround, *drawn.frame):
            _paint(pen, shape)
    output = io.BytesIO()
    image.save(output, "PNG", compress_level=2)
    return output.getvalue()


def _pixel(point: Point) -> tuple[int, int]:
    return round(point[0] * SCALE), round((HEIGHT - point[1]) * SCALE)


def _paint(pen: ImageDraw.ImageDraw, shape: Shape) -> None:
    if isinstance(shape, Label):
        _write(pen, shape)
        return
    colour = COLOURS.index(shape.colour)
    if isinstance(shape, Stroke):
        for run in _dashes(shape) if shape.dashes else [shape.points]:
            pen.line([_pixel(point) for point in run], colour, round(shape.width * SCALE))
    elif isinstance(shape, Dot):
        fill = None if shape.is_hollow else colour
        pen.circle(_pixel(shape.centre), shape.radius * SCALE, fill, colour, SCALE)
    else:
        xs, ys = map(sorted, zip(_pixel(shape.corner), _pixel(shape.opposite), strict=True))
        pen.rectangle((xs[0], ys[0], xs[1], ys[1]), colour)


def _dashes(stroke: Stroke) -> Iterator[list[Point]]:
    lengths = cycle(stroke.dashes)
    left, is_drawn = next(lengths), True
    for start, end in pairwise(stroke.points):
        while (distance := math.dist(start, end)) > 1e-9:
            step = min(left, distance)
            x, y = (a + (b - a) * step / distance for a, b in zip(start, end, strict=True))
            if is_drawn:
                yield [start, (x, y)]
            start, left = (x, y), left - step
            if left < 1e-9:
                left, is_drawn = next(lengths), not is_drawn


def _write(pen: ImageDraw.ImageDraw, label: Label) -> None:
    size, text = max(round(label.size * SCALE), 1), " ".join(label.text.split())
    font, (x, y) = layout.font(size), _pixel(label.at)
    length = math.ceil(font.getlength(text))
    stencil = Image.new("1", (length + 2, 2 * size))
    ImageDraw.Draw(stencil).text((0, size), text, 1, font, "ls")
    before = round(label.before * length)
    if label.is_upright:
        stencil = stencil.transpose(Image.Transpose.ROTATE_90)
    corner = (x - size, y + before - length) if label.is_upright else (x - before, y - size)
    pen.bitmap(corner, stencil, COLOURS.index(INK))

"""Turn a plot's lines and bars into shapes and legend entries."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial

from .axes import Axes
from .legend import SAMPLE_WIDTH, LegendEntry
from .scales import can_show
from .shapes import Dot, Point, Polygon, Rect, Shape, Stroke
from .spec import Bar, Line, Style
from .style import EXTRA_COLOURS, INK, PALETTE

BAND_OPACITY = 0.14
BUBBLE_OPACITY = 0.65
BAR_THICKNESS = 0.7  # Of all the bars at one label together, if the labels are 1 apart.
MAX_SQUARES_ON_CURVE = 12

# Sizes in points.
MAX_BUBBLE_RADIUS = 25
MIN_BUBBLE_RADIUS = 1
SAMPLE_BUBBLE_RADIUS = 2.75
SQUARE_HALF_SIDE = 2.5
SWATCH_HEIGHT = 6.5


@dataclass(frozen=True)
class Pen:
    """How to draw a line and its markers. A width or a radius of 0 leaves that part out."""

    width: float = 0
    dashes: tuple[float, ...] = ()
    marker_radius: float = 0
    is_hollow: bool = False
    colour: str = ""  # If blank, the line takes its colour from the palette.


PENS: dict[Style, Pen] = {
    "solid": Pen(width=2),
    "dashed": Pen(width=1.4, dashes=(5.2, 2.2)),
    "dotted": Pen(width=1.6, dashes=(1.6, 2.6)),
    "joined": Pen(width=1.5, marker_radius=2.5),
    "points": Pen(marker_radius=3, colour=INK),
    "dots": Pen(marker_radius=3),
    "hollow": Pen(marker_radius=2.7, is_hollow=True, colour=INK),
}


@dataclass(frozen=True)
class Series:
    """The shapes of one line or one set of bars, and its entry in the legend."""

    shapes: list[Shape]
    legend_entry: LegendEntry
    is_background: bool = False  # Drawn before the other series, so that it does not tint them.


def line_series(line: Line, index: int, axes: Axes) -> Series:
    """Return a line's shapes. ``index`` is its position in the plot, and sets a default colour."""
    default_colour = PALETTE[index % len(PALETTE)]
    if line.style == "band":
        return _band(line, axes)
    if line.style == "bubbles":
        return _bubbles(line, default_colour, axes)

    pen = PENS[line.style]
    if line.colour is not None:
        colours = PALETTE + EXTRA_COLOURS
        pen = replace(pen, colour=colours[line.colour % len(colours)])
    elif not pen.colour:
        pen = replace(pen, colour=default_colour)

    shapes: list[Shape] = []
    for path in _paths(line, axes):
        if pen.width and len(path) > 1:
            shapes.append(Stroke(path, pen.colour, pen.width, pen.dashes))
        shapes += _markers(pen, path)
    return Series(shapes, LegendEntry(line.label, partial(_line_sample, pen)))


def bar_series(bars: Sequence[Bar], bar_labels: Sequence[str], axes: Axes) -> Iterator[Series]:
    """Yield each series of bars. ``bar_labels`` are at y = 0, 1, 2 and so on."""
    series_names = list(dict.fromkeys(bar.series for bar in bars))
    thickness = BAR_THICKNESS / len(series_names)
    for index, name in enumerate(series_names):
        colour = PALETTE[index % len(PALETTE)]
        shapes: list[Shape] = []
        for bar in bars:
            if bar.series == name:
                edge = bar_labels.index(bar.label) - BAR_THICKNESS / 2 + index * thickness
                left, top = axes.point(bar.start, edge)
                right, bottom = axes.point(bar.end, edge + thickness)
                shapes.append(Polygon(Rect(left, bottom, right, top).corners, colour))
        opacity = 1
        yield Series(shapes, LegendEntry(name, partial(_swatch, colour, opacity)))


def _is_shown(x: float, y: float, axes: Axes) -> bool:
    return can_show(x, axes.x.is_log) and can_show(y, axes.y.is_log)


def _paths(line: Line, axes: Axes) -> list[list[Point]]:
    """Return the line's points on the page, split wherever the axes cannot show a value."""
    paths: list[list[Point]] = [[]]
    for x, y in zip(line.x, line.y, strict=True):
        if _is_shown(x, y, axes):
            paths[-1].append(axes.point(x, y))
        else:
            paths.append([])
    return [path for path in paths if path]


def _markers(pen: Pen, points: list[Point]) -> list[Shape]:
    # Twelve colours are hard to tell apart, so lines in the six extra colours get square markers.
    if pen.colour in EXTRA_COLOURS and not pen.is_hollow:
        if not pen.marker_radius:  # A smooth curve has too many points to mark them all.
            points = points[:: math.ceil(len(points) / MAX_SQUARES_ON_CURVE)]
        squares = (Rect.around(point, SQUARE_HALF_SIDE) for point in points)
        return [Polygon(square.corners, pen.colour) for square in squares]
    if not pen.marker_radius:
        return []
    return [Dot(point, pen.marker_radius, pen.colour, pen.is_hollow) for point in points]


def _line_sample(pen: Pen, centre: Point) -> Iterator[Shape]:
    x, y = centre
    if pen.width:
        ends = [(x - SAMPLE_WIDTH / 2, y), (x + SAMPLE_WIDTH / 2, y)]
        yield Stroke(ends, pen.colour, pen.width, pen.dashes)
    yield from _markers(pen, [centre])


def _swatch(colour: str, opacity: float, centre: Point) -> Iterator[Shape]:
    """Yield the legend's sample of a filled area."""
    x, y = centre
    half_width = SAMPLE_WIDTH / 2
    half_height = SWATCH_HEIGHT / 2
    rect = Rect(x - half_width, y - half_height, x + half_width, y + half_height)
    yield Polygon(rect.corners, colour, opacity)


def _band(line: Line, axes: Axes) -> Series:
    colour = PALETTE[0]  # A band surrounds the plot's first line.
    outline = [point for path in _paths(line, axes) for point in path]
    shapes: list[Shape] = []
    if len(outline) > 2:
        shapes.append(Polygon(outline, colour, BAND_OPACITY))
    legend_entry = LegendEntry(line.label, partial(_swatch, colour, BAND_OPACITY))
    return Series(shapes, legend_entry, is_background=True)


def _bubbles(line: Line, colour: str, axes: Axes) -> Series:
    shapes: list[Shape] = []
    for x, y, share in zip(line.x, line.y, line.shares, strict=True):
        if _is_shown(x, y, axes):
            radius = max(MAX_BUBBLE_RADIUS * math.sqrt(share), MIN_BUBBLE_RADIUS)
            shapes.append(Dot(axes.point(x, y), radius, colour, opacity=BUBBLE_OPACITY))

    def draw_sample(centre: Point) -> Iterator[Shape]:
        yield Dot(centre, SAMPLE_BUBBLE_RADIUS, colour, opacity=BUBBLE_OPACITY)

    return Series(shapes, LegendEntry(line.label, draw_sample))

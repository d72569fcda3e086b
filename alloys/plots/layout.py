"""Lay out a datasheet's plot as lines, dots and labels, in points from the lower left corner.

A document of 50 datasheets can hold hundreds of plots, too many to draw with matplotlib.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import matplotlib
import numpy as np
from matplotlib.ticker import LogLocator, MaxNLocator
from PIL import ImageFont

from .spec import Axis, Line, Mark, Plot
from .style import GRID, INK, PALETTE, SHADE, SIZE, is_left, label_offset, log_multiples, log_tick

WIDTH, HEIGHT = 72 * SIZE[0], 72 * SIZE[1]
LEFT, BOTTOM, RIGHT, TOP = 0.14 * WIDTH, 0.14 * HEIGHT, 0.96 * WIDTH, 0.96 * HEIGHT
MARGIN = 0.05  # of an axis, beyond the data
TICK, MINOR_TICK, LEGEND_ROW, LEGEND_SAMPLE = 3.5, 2, 13.5, 18
MOST_DIVIDED_DECADES = 10
# The width and dashes of a style's line, and the radius of its dots.
STYLES: dict[str, tuple[float, tuple[float, ...], float]] = {
    "solid": (2, (), 0),
    "dashed": (1.4, (5.2, 2.2), 0),
    "dotted": (1.6, (1.6, 2.6), 0),
    "joined": (1.5, (), 2.5),
    "hollow": (0, (), 2.7),
}

Point = tuple[float, float]


@dataclass(frozen=True)
class Stroke:
    points: Sequence[Point]
    colour: str
    width: float
    dashes: tuple[float, ...] = ()


@dataclass(frozen=True)
class Box:
    corner: Point
    opposite: Point
    colour: str


@dataclass(frozen=True)
class Dot:
    centre: Point
    radius: float
    colour: str
    is_hollow: bool = False


@dataclass(frozen=True)
class Label:
    text: str
    at: Point  # On its baseline.
    size: float
    before: float = 0  # The share of the text that comes before that point.
    is_upright: bool = False


Shape = Stroke | Box | Dot | Label


@dataclass(frozen=True)
class Sketch:
    data: list[Shape]  # To be cut off at the axes.
    frame: list[Shape]


@cache
def font(size: int) -> ImageFont.FreeTypeFont:
    path = Path(matplotlib.get_data_path(), "fonts", "ttf", "DejaVuSans.ttf")
    return ImageFont.truetype(path, size, layout_engine=ImageFont.Layout.BASIC)


def can_sketch(plot: Plot) -> bool:
    return not (plot.bars or plot.legend_below) and all(
        line.style in STYLES and line.colour is None for line in plot.lines
    )


class Scale:
    """Places the numbers of one axis between two coordinates."""

    def __init__(self, axis: Axis, numbers: Sequence[float], start: float, end: float) -> None:
        self.is_log, self.start, self.end = axis.log, start, end
        evened = [self._evened(number) for number in numbers if self.holds(number)] or [0.0]
        low, high = min(evened), max(evened)
        if high - low <= 1e-9 * abs(high):
            reach = 1 if axis.log else abs(high) * MARGIN or MARGIN
            low, high = low - reach, high + reach
        fitted = (low - MARGIN * (high - low), high + MARGIN * (high - low))
        self.low, self.high = (
            own if limit is None else self._evened(limit)
            for limit, own in zip(axis.limits, fitted, strict=True)
        )

    def holds(self, number: float) -> bool:
        return math.isfinite(number) and (number > 0 or not self.is_log)

    def _evened(self, number: float) -> float:
        return math.log10(number) if self.is_log else number

    def share(self, number: float) -> float:
        return (self._evened(number) - self.low) / (self.high - self.low)

    def __call__(self, number: float) -> float:
        return self.start + self.share(number) * (self.end - self.start)

    def ticks(self) -> list[tuple[float, str]]:
        """Return each tick's coordinate and text."""
        low, high = (10**end if self.is_log else end for end in (self.low, self.high))
        multiples = log_multiples(high / low) if self.is_log else ()
        even = MaxNLocator(8, steps=[1, 2, 2.5, 5, 10])
        locator = LogLocator(subs=multiples, numticks=12) if multiples else even
        numbers = [
            number
            for number in map(float, locator.tick_values(low, high))
            if self.holds(number) and -1e-9 <= self.share(number) <= 1 + 1e-9
        ]
        texts = map(log_tick, numbers) if multiples else _even_ticks(numbers)
        return list(zip(map(self, numbers), texts, strict=True))

    def minor_ticks(self) -> list[float]:
        """Return where 2 to 9 fall in each decade, so that no one reads a log axis as even."""
        if not self.is_log or self.high - self.low > MOST_DIVIDED_DECADES:
            return []
        decades = range(math.floor(self.low), math.ceil(self.high))
        numbers = (multiple * 10.0**decade for decade in decades for multiple in range(2, 10))
        return [self(number) for number in numbers if 0 <= self.share(number) <= 1]


def _even_ticks(numbers: list[float]) -> list[str]:
    """Write the numbers in full, with as many decimals as their step has."""
    step = numbers[1] - numbers[0] if len(numbers) > 1 else 1
    decimals = next((n for n in range(7) if abs(round(step, n) - step) < 1e-4 * step), None)
    if decimals is None or max(map(abs, numbers), default=0) >= 1e6:
        texts = [f"{number if abs(number) > 1e-6 * step else 0:.12g}" for number in numbers]
    else:
        texts = [f"{number:z.{decimals}f}" for number in numbers]
    return [text.replace("-", "−") for text in texts]


def sketch(plot: Plot) -> Sketch:
    xs = [*(n for line in plot.lines for n in line.x), *(mark.x for mark in plot.marks)]
    ys = [*(n for line in plot.lines for n in line.y), *(mark.y for mark in plot.marks)]
    x, y = Scale(plot.x, xs, LEFT, RIGHT), Scale(plot.y, ys, BOTTOM, TOP)
    x_ticks, y_ticks = x.ticks(), y.ticks()
    data: list[Shape] = [Box((x(a), BOTTOM), (x(b), TOP), SHADE) for a, b in plot.shaded]
    data += (Stroke([(at, BOTTOM), (at, TOP)], GRID, 0.7) for at, _ in x_ticks)
    data += (Stroke([(LEFT, at), (RIGHT, at)], GRID, 0.7) for at, _ in y_ticks)
    paths = [
        [(x(a), y(b)) for a, b in zip(line.x, line.y, strict=True) if x.holds(a) and y.holds(b)]
        for line in plot.lines
    ]
    for place, (line, path) in enumerate(zip(plot.lines, paths, strict=True)):
        data += _line(line, place, path, path)
    frame = list(_axes(plot, x_ticks, y_ticks))
    frame += (Stroke([(at, BOTTOM), (at, BOTTOM - MINOR_TICK)], INK, 0.6) for at in x.minor_ticks())
    frame += (Stroke([(LEFT, at), (LEFT - MINOR_TICK, at)], INK, 0.6) for at in y.minor_ticks())
    for mark in plot.marks:
        data.append(Dot((x(mark.x), y(mark.y)), 3.5, INK))
        frame += _named(mark, x, y)
    if len(plot.lines) > 1:
        frame += _legend(plot, paths)
    return Sketch(data, frame)


def _line(line: Line, place: int, path: list[Point], dots: list[Point]) -> Iterator[Shape]:
    width, dashes, radius = STYLES[line.style]
    is_hollow = line.style == "hollow"
    colour = INK if is_hollow else PALETTE[place % len(PALETTE)]
    if width and len(path) > 1:
        yield Stroke(path, colour, width, dashes)
    yield from (Dot(centre, radius, colour, is_hollow) for centre in dots if radius)


def _width(text: str, size: float) -> float:
    return font(100).getlength(text) * size / 100


def _axes(
    plot: Plot, x_ticks: list[tuple[float, str]], y_ticks: list[tuple[float, str]]
) -> Iterator[Shape]:
    yield Stroke([(LEFT, TOP), (LEFT, BOTTOM), (RIGHT, BOTTOM)], INK, 0.8)
    # Long numbers shrink, since one cut off or run into the next would be misread.
    wide, long = (max([1, *(_width(t, 1) for _, t in own)]) for own in (x_ticks, y_ticks))
    x_size = min(10, 0.85 * (RIGHT - LEFT) / max(len(x_ticks), 1) / wide)
    y_size = min(10, (LEFT - 2 * TICK - 14) / long)
    for at, text in x_ticks:
        yield Stroke([(at, BOTTOM), (at, BOTTOM - TICK)], INK, 0.8)
        yield Label(text, (min(at, WIDTH - _width(text, x_size) / 2), BOTTOM - 15), x_size, 0.5)
    for at, text in y_ticks:
        yield Stroke([(LEFT, at), (LEFT - TICK, at)], INK, 0.8)
        yield Label(text, (LEFT - 2 * TICK, at - 0.36 * y_size), y_size, 1)
    for axis, at_middle, room in (
        (plot.x, ((LEFT + RIGHT) / 2, BOTTOM - 30), RIGHT - LEFT),
        (plot.y, (LEFT - 2 * TICK - long * y_size - 6, (BOTTOM + TOP) / 2), TOP - BOTTOM),
    ):
        size = min(10, room / max(_width(axis.title, 1), 1))
        yield Label(axis.title, at_middle, size, 0.5, is_upright=axis is plot.y)


def _named(mark: Mark, x: Scale, y: Scale) -> Iterator[Shape]:
    point, share = (x(mark.x), y(mark.y)), x.share(mark.x)
    across, up = label_offset(share, x.is_log)
    width = _width(mark.label, 9)
    start = point[0] + across - (0 if is_left(share, x.is_log) else width)
    start = max(min(start, WIDTH - width - 2), LEFT + 4)
    base = min(max(point[1] + up, BOTTOM + 6), TOP - 6)
    touch = min(max(point[0] + across, start), start + 0.7 * width)
    yield Stroke([point, (touch, base - 3 if base > point[1] else base + 9)], INK, 0.7)
    yield Label(mark.label, (start, base), 9)


def _legend(plot: Plot, paths: list[list[Point]]) -> Iterator[Shape]:
    """Put it in the corner where it covers least."""
    width = LEGEND_SAMPLE + 7 + max(_width(line.label, 9) for line in plot.lines)
    height = LEGEND_ROW * len(plot.lines)
    between = [np.linspace(path[:-1], path[1:], 8).reshape(-1, 2) for path in paths if path[1:]]
    xs, ys = np.concatenate([*between, *(np.reshape(path, (-1, 2)) for path in paths)]).T

    def covered(corner: Point) -> int:
        within = (abs(xs - corner[0] - width / 2) < width / 2 + 3) & (
            abs(ys - corner[1] + height / 2) < height / 2 + 3
        )
        return int(within.sum())

    lefts, tops = (max(RIGHT - 8 - width, LEFT + 8), LEFT + 8), (TOP - 6, BOTTOM + 6 + height)
    left, top = min(((a, b) for b in tops for a in lefts), key=covered)
    for place, line in enumerate(plot.lines):
        level = top - (place + 0.5) * LEGEND_ROW
        sample = [(left, level), (left + LEGEND_SAMPLE, level)]
        yield from _line(line, place, sample, [(left + LEGEND_SAMPLE / 2, level)])
        yield Label(line.label, (left + LEGEND_SAMPLE + 7, level - 3.2), 9)

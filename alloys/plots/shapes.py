"""The shapes that a plot is laid out as. A painter then draws them in one file format.

Lengths are in points (1/72 inch), and y increases upwards. Colours are written like "#0072b2".
"""

from collections.abc import Sequence
from dataclasses import dataclass

Point = tuple[float, float]

# Values of ``Label.anchor``.
START = 0.0
MIDDLE = 0.5
END = 1.0

RING_WIDTH = 1  # The line width of a hollow dot.


@dataclass(frozen=True)
class Rect:
    """An upright rectangle. It marks out a region, and is not itself drawn."""

    left: float
    bottom: float
    right: float
    top: float

    @classmethod
    def around(cls, centre: Point, half_side: float) -> "Rect":
        """Return the square with this centre."""
        x, y = centre
        return cls(x - half_side, y - half_side, x + half_side, y + half_side)

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.top - self.bottom

    @property
    def corners(self) -> list[Point]:
        """Return the corners anticlockwise, from the lower left."""
        return [
            (self.left, self.bottom),
            (self.right, self.bottom),
            (self.right, self.top),
            (self.left, self.top),
        ]

    def padded(self, padding: float) -> "Rect":
        return Rect(
            self.left - padding, self.bottom - padding, self.right + padding, self.top + padding
        )

    def contains(self, point: Point) -> bool:
        x, y = point
        return self.left <= x <= self.right and self.bottom <= y <= self.top

    def point_at(self, x_fraction: float, y_fraction: float) -> Point:
        """Return the point at these fractions of the width and height, from the lower left."""
        return self.left + x_fraction * self.width, self.bottom + y_fraction * self.height


@dataclass(frozen=True)
class Stroke:
    """A line through two or more points."""

    points: Sequence[Point]
    colour: str
    width: float
    dashes: tuple[float, ...] = ()  # The lengths of a dash and a gap. Empty for a solid line.


@dataclass(frozen=True)
class Polygon:
    """A filled area, with or without an outline."""

    points: Sequence[Point]
    colour: str
    opacity: float = 1  # Of the fill only.
    outline_colour: str = ""
    outline_width: float = 1
    outline_opacity: float = 1


@dataclass(frozen=True)
class Dot:
    """A filled circle, or a ring."""

    centre: Point
    radius: float
    colour: str
    is_hollow: bool = False
    opacity: float = 1  # Of the fill only.


@dataclass(frozen=True)
class Label:
    """One line of text, in the colour ``style.INK``."""

    text: str
    position: Point  # On the text's baseline.
    size: float
    anchor: float = START  # The part of the text that is at ``position``.
    is_vertical: bool = False  # Reads from bottom to top.
    is_bold: bool = False


Shape = Stroke | Polygon | Dot | Label


@dataclass(frozen=True)
class Drawing:
    """A finished layout. Painters draw ``data`` and then ``frame``, each in order."""

    title: str  # For screen readers. It is not drawn.
    page: Rect  # The whole picture. Its left is 0; a legend or notes can take its bottom below 0.
    area: Rect  # The region between the axes.
    data: list[Shape]  # Clipped to ``clip``.
    frame: list[Shape]  # Axes, labels and legend, which are not clipped.

    @property
    def clip(self) -> Rect:
        """``area``, padded just enough that a grid line on its edge is not cut in half."""
        return self.area.padded(0.5)

"""Describe a plot as plain, hashable data. Numbers are in the units that the plot shows.

Signed addresses store these fields by position, so add a new field last, with a default.
"""

from dataclasses import dataclass
from typing import Literal

Style = Literal[
    "solid",
    "dashed",
    "dotted",
    "joined",  # Points joined by a line.
    "points",  # Points in the colour of the text.
    "dots",  # Points in a colour of the palette.
    "hollow",  # Rings in the colour of the text.
    "band",  # The filled area inside the points.
    "bubbles",  # Circles whose areas are in proportion to ``Line.shares``.
]


@dataclass(frozen=True)
class Axis:
    """An axis's title and scale."""

    label: str
    unit: str = ""
    log: bool = False
    limits: tuple[float | None, float | None] = (None, None)  # Low and high. None fits the data.

    @property
    def title(self) -> str:
        return f"{self.label} ({self.unit})" if self.unit else self.label


@dataclass(frozen=True)
class Line:
    """One series of points, with its label in the legend."""

    label: str
    x: tuple[float, ...]
    y: tuple[float, ...]
    style: Style = "solid"
    shares: tuple[float, ...] = ()  # For bubbles only: each point's size, from 0 to 1.
    colour: int | None = None  # An index into the palette, to keep one colour across plots.


@dataclass(frozen=True)
class Mark:
    """A labelled point."""

    label: str
    x: float
    y: float


@dataclass(frozen=True)
class Bar:
    """A horizontal bar. Bars with the same label share a row; those of a series share a colour."""

    label: str
    start: float
    end: float
    series: str = ""


@dataclass(frozen=True)
class Plot:
    """A plot of either lines or bars. The page or document prints its title and caption."""

    title: str
    x: Axis
    y: Axis
    lines: tuple[Line, ...]
    marks: tuple[Mark, ...] = ()
    shaded: tuple[tuple[float, float], ...] = ()  # Spans of x where the curves are extrapolated.
    caption: str = ""
    bars: tuple[Bar, ...] = ()
    # Always show a legend, below the axes. Otherwise there is one only for two or more series,
    # and it goes below only if it would hide data.
    legend_below: bool = False

"""Describe a plot as plain, hashable data. Numbers are in the units that the plot shows.

Signed plot URLs store these fields by position, so add a new field last, with a default.
"""

from dataclasses import dataclass
from typing import Literal

Style = Literal[
    "solid",
    "dashed",
    "dotted",
    "joined",  # Markers joined by a line.
    "points",  # Markers without a line, in the colour of the text.
    "dots",  # The same as "points", but in the series's colour from the palette.
    "hollow",  # The same as "points", but the markers are rings.
    "band",  # The filled area inside the points.
    "bubbles",  # Circles whose areas are in proportion to ``Line.shares``.
]


@dataclass(frozen=True)
class Axis:
    """An axis's title and scale."""

    label: str
    unit: str = ""
    log: bool = False
    limits: tuple[float | None, float | None] = (None, None)  # Low and high. None is automatic.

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
    # For the "bubbles" style only: each point's share of a total, from 0 to 1. It sets the area
    # of the point's bubble.
    shares: tuple[float, ...] = ()
    colour: int | None = None  # An index into the palette, to keep one colour across plots.


@dataclass(frozen=True)
class Mark:
    """A labelled point."""

    label: str
    x: float
    y: float


@dataclass(frozen=True)
class Bar:
    """A horizontal bar. Bars are grouped by ``label`` and coloured by ``series``."""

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
    # If true, always show a legend, and put it below the axes. If false, show a legend only for
    # two or more series, and put it inside the axes unless it would hide data.
    legend_below: bool = False

"""A plot as plain, hashable data, in the units that it shows."""

from dataclasses import dataclass
from typing import Literal

Style = Literal[
    "solid", "dashed", "dotted", "joined", "points", "dots", "hollow", "band", "bubbles"
]


@dataclass(frozen=True)
class Axis:
    label: str
    unit: str = ""
    log: bool = False
    limits: tuple[float | None, float | None] = (None, None)

    @property
    def title(self) -> str:
        return f"{self.label} ({self.unit})" if self.unit else self.label


@dataclass(frozen=True)
class Line:
    label: str
    x: tuple[float, ...]
    y: tuple[float, ...]
    style: Style = "solid"  # A band is the area inside its points.
    shares: tuple[float, ...] = ()  # Of bubbles, each from 0 to 1.
    colour: int | None = None  # Its place in the palette, to keep one colour across plots.


@dataclass(frozen=True)
class Mark:
    """A labelled point."""

    label: str
    x: float
    y: float


@dataclass(frozen=True)
class Bar:
    """A horizontal bar. Those with one label share a row, and those of one series a colour."""

    label: str
    start: float
    end: float
    series: str = ""


@dataclass(frozen=True)
class Plot:
    title: str
    x: Axis
    y: Axis
    lines: tuple[Line, ...]
    marks: tuple[Mark, ...] = ()
    shaded: tuple[tuple[float, float], ...] = ()  # Spans of x where the curves are extrapolated.
    caption: str = ""
    bars: tuple[Bar, ...] = ()
    legend_below: bool = False  # For many or long labels, which would hide the curves.

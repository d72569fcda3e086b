"""The colours of plots."""

PAPER = "#ffffff"
INK = "#27313c"  # Text and axes.
GRID = "#dde2e8"
SHADE = "#f0f2f5"  # The background where curves are extrapolated.

# From the colour-blind-safe palette of Okabe and Ito (2008).
BLUE = "#0072b2"
VERMILION = "#d55e00"
GREEN = "#009e73"
PURPLE = "#cc79a7"
ORANGE = "#e69f00"
SKY_BLUE = "#56b4e9"
YELLOW = "#f0e442"
PALETTE = (BLUE, VERMILION, GREEN, PURPLE, ORANGE, SKY_BLUE)
# These continue the palette for lines that set ``Line.colour``.
EXTRA_COLOURS = ("#999933", "#aa4499", "#44aa99", "#cc6677", "#8877dd", "#888888")

# The replacement for each colour that would not show well on a dark page.
DARK_MODE = {
    INK: "#d7dee6",
    GRID: "#333d49",
    SHADE: "#202833",
    BLUE: SKY_BLUE,
    SKY_BLUE: YELLOW,
}


def rgb(colour: str) -> tuple[int, int, int]:
    """Return the red, green and blue of a colour such as "#0072b2", each from 0 to 255."""
    red, green, blue = bytes.fromhex(colour.removeprefix("#"))
    return red, green, blue


def tint(colour: str, opacity: float) -> str:
    """Return the solid colour that a translucent one appears to be on white paper."""
    channels = (round(255 + opacity * (channel - 255)) for channel in rgb(colour))
    return "#" + bytes(channels).hex()

"""How plots look, whichever way they are drawn."""

import math

from alloys.units.formatting import SUPERSCRIPT

SIZE = (5.4, 3.8)  # inches
INK, GRID, SHADE = "#27313c", "#dde2e8", "#f0f2f5"
# From the colour-blind-safe palette of Okabe and Ito (2008).
PALETTE = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9")


def log_multiples(span: float) -> tuple[int, ...]:
    """Return the ticks of each decade; none if the ends' ratio is so small that even steps do."""
    if span <= 2.5:
        return ()
    return (1,) if span > 50 else (1, 2, 5) if span > 6 else (1, 2, 3, 5, 7)


def log_tick(number: float, _: object = None) -> str:
    if number <= 0 or 1e-3 <= number < 1e4:
        return f"{number:g}"
    exponent = math.floor(math.log10(number) + 1e-9)
    mantissa = round(number / 10**exponent, 2)
    return f"{'' if mantissa == 1 else f'{mantissa:g}×'}10{str(exponent).translate(SUPERSCRIPT)}"


def label_offset(share: float, is_life: bool) -> tuple[int, int]:
    """Return where a point's name goes, in points, given its ``share`` of the x axis.

    That is the open side of its curve, which falls if the axis is a life.
    """
    if is_life:
        return (16, 36) if is_left(share, is_life) else (10, 52)
    return (22, -34) if is_left(share, is_life) else (45, -100)


def is_left(share: float, is_life: bool) -> bool:
    return share < (0.62 if is_life else 0.45)

"""Plots of mold materials: one record's, several overlaid, and time against modulus."""

from collections.abc import Iterator, Sequence
from textwrap import shorten

from alloys.datasheet.plots import axis, shown, temperature_plots
from alloys.plots.spec import Axis, Line, Plot, Style
from alloys.properties.representative import ASSUMED_ROOM
from alloys.units import System

from .models import MoldMaterial
from .solidification import Freezing, Pour
from .thermal import DIFFUSIVITY, KINDS, NAMES, NEEDED, Thermal, listed

DERIVED_PLOT = "derived-heat-diffusivity"
USUAL_SPAN = (ASSUMED_ROOM, 1000.0)  # °C, across which constants are drawn if nothing varies
WIDE_SPREAD = 15  # Above this ratio a linear axis would flatten the sands against the metals.
LONGEST_LABEL = 52

Points = Sequence[tuple[float, float]]


def mold_plots(mold: MoldMaterial, system: System) -> dict[str, Plot]:
    plots, thermal = temperature_plots(list(mold.values.all()), system), Thermal(mold, system)
    if len(curve := thermal.derived_curve()) > 1:
        held = listed([NAMES[key] for key in NEEDED if not thermal.profiles[key].is_table])
        points = [(temperature, own.number) for temperature, own in curve]
        plots[DERIVED_PLOT] = Plot(
            "Derived heat diffusivity against temperature",
            axis("Temperature", "temperature", system),
            axis("Heat diffusivity", "effusivity", system),
            (
                _line(
                    "derived" + f"; {held} held constant" * bool(held), points, DIFFUSIVITY, system
                ),
            ),
            caption="Derived as √(kρc) wherever the record's tables overlap"
            + (f", with its {held} held constant." if held else "."),
        )
    return plots


def overlaid_plots(molds: Sequence[MoldMaterial], system: System) -> dict[str, Plot]:
    thermals = [Thermal(mold, system) for mold in molds]
    tabled = [
        t for own in thermals for p in own.profiles.values() if p.is_table for t, _ in p.points
    ]
    span = (min(tabled), max(tabled)) if tabled else USUAL_SPAN
    plots = {}
    for key, name in NAMES.items():
        lines = [
            _line(f"{place + 1}. {_short(mold)}{remark}", points, key, system, style, place)
            for place, (mold, thermal) in enumerate(zip(molds, thermals, strict=True))
            for remark, points, style in _curves(thermal, key, span)
        ]
        if not lines:
            continue
        numbers = [number for line in lines for number in line.y]
        is_wide = min(numbers) > 0 and max(numbers) / min(numbers) > WIDE_SPREAD
        has_held = any(line.style == "dotted" for line in lines)
        plots[key] = Plot(
            f"{name.capitalize()} against temperature",
            axis("Temperature", "temperature", system),
            axis(name.capitalize(), KINDS[key], system, log=is_wide, from_zero=not is_wide),
            tuple(lines),
            caption="A dotted line is one value held constant, not a curve." * has_held,
            legend_below=True,
        )
    return plots


def _curves(
    thermal: Thermal, key: str, span: tuple[float, float]
) -> Iterator[tuple[str, Points, Style]]:
    profile = thermal.profiles.get(key)
    is_derived = key == DIFFUSIVITY and not profile
    curve = thermal.derived_curve() if is_derived else []
    if profile and profile.is_table:
        has_ranges = any(value.value is None for value in profile.values)
        yield " (from ranges)" * has_ranges, profile.points, "joined"
    elif curve:
        is_held = any(own.is_held for _, own in curve)
        remark = " (derived, part held)" if is_held else " (derived)"
        yield remark, [(t, own.number) for t, own in curve], "joined"
    elif reading := thermal.at(ASSUMED_ROOM).get(key):
        words = ["derived"] * is_derived + ["from a range"] * bool(reading.choice) + ["held"]
        yield f" ({', '.join(words)})", [(t, reading.number) for t in span], "dotted"


def _short(mold: MoldMaterial) -> str:
    return shorten(mold.name, LONGEST_LABEL, placeholder="…")


def _line(
    label: str,
    points: Points,
    key: str,
    system: System,
    style: Style = "joined",
    colour: int | None = None,
) -> Line:
    x = shown((t for t, _ in points), "temperature", system)
    return Line(label, x, shown((n for _, n in points), KINDS[key], system), style, colour=colour)


def time_plot(pour: Pour, result: Freezing, system: System) -> Plot:
    """Plot the time from a fifth to twice the modulus. It goes with the modulus squared."""
    shares = [step / 10 for step in range(2, 21)]
    x = shown((share * pour.modulus for share in shares), "length", system)
    y = tuple(result.seconds * share**2 for share in shares)
    (own,) = shown([pour.modulus], "length", system)
    return Plot(
        "Solidification time against modulus",
        axis("Modulus", "length", system, from_zero=True),
        Axis("Time", "s", limits=(0, None)),
        (
            Line("Lower bound" if result.is_lower_bound else "Chvorinov's rule", x, y),
            Line("This casting", (own,), (result.seconds,), "points"),
        ),
        caption="A lower bound, as the interface is ignored." * result.is_lower_bound,
    )

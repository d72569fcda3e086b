"""A grade's properties against section thickness."""

from collections.abc import Iterable

from alloys.models import Dataset, Property
from alloys.plots.spec import Line, Plot
from alloys.properties import representative
from alloys.units import System

from .plots import axis, shown
from .sections import value_row

STEPS = "A level step spans a range of thickness; one with no upper end is drawn where it starts."
RANGES = "A range of values is drawn at its middle, or at its low end if it is a specified minimum."
MOST_LINES = 12
Span = tuple[float, float, float]  # From one thickness to another, and the value over it.
Series = tuple[str, ...]  # All that must agree for a line to show the effect of thickness alone.


def section_plots(datasets: Iterable[Dataset], system: System) -> dict[str, Plot]:
    """Return a plot, by key, for each property that the datasets give at several thicknesses."""
    spans: dict[Property, dict[Series, list[Span]]] = {}
    remarks: dict[Property, set[str]] = {}
    for dataset in datasets:
        if (low := dataset.section_low) is None:
            continue
        for value in dataset.values.all():
            if value.is_room and (number := representative.number_of(value)) is not None:
                note = value_row(value, system).note
                facts = (dataset.condition, dataset.process, dataset.standard, note)
                names = (value.basis, *(str(fact or "") for fact in facts), dataset.source.name)
                own = spans.setdefault(value.property, {}).setdefault(names, [])
                own.append((low, dataset.section_high or low, number))
                applies = {STEPS: dataset.section_high != low, RANGES: value.value is None}
                remarks.setdefault(value.property, set()).update(filter(applies.get, applies))
    return {
        prop.key: _plot(prop, series, sorted(remarks[prop]), system)
        for prop, series in sorted(spans.items(), key=lambda pair: pair[0].position)
        if len({span[:2] for own in series.values() for span in own}) > 1
    }


def _plot(
    prop: Property, series: dict[Series, list[Span]], remarks: list[str], system: System
) -> Plot:
    lines = []
    left_out = f" Only {MOST_LINES} of {len(series)} series are drawn." * (len(series) > MOST_LINES)
    for place, (names, spans) in enumerate(list(series.items())[:MOST_LINES]):
        points = [(end, y) for low, high, y in sorted(spans) for end in sorted({low, high})]
        # Separate heats at one thickness are no curve.
        is_curve = len({span[:2] for span in spans}) == len(spans)
        lines.append(
            Line(
                ", ".join(name[:30] for name in names if name)[:80],
                shown((x for x, _ in points), "length", system),
                shown((y for _, y in points), prop.kind, system),
                "joined" if is_curve else "dots",
                colour=place,
            )
        )
    return Plot(
        f"{prop.label} against section",
        axis("Section thickness", "length", system, from_zero=True),
        axis(prop.label, prop.kind, system),
        tuple(lines),
        caption=(" ".join(remarks) + left_out).strip(),
        legend_below=True,
    )

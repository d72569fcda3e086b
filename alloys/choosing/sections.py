"""A grade's properties against section thickness."""

from collections.abc import Iterable

from alloys import figures
from alloys.models import Dataset, Property
from alloys.plots.datasets import axis, shown
from alloys.plots.spec import Line, Plot
from alloys.units import System

CAPTION = (
    "A level step spans a range of thickness. A range of values is drawn at its middle, or at its "
    "low end if it is a specified minimum."
)
MOST_LINES = 12
Span = tuple[float, float, float]  # From one thickness to another, and the value over it.


def section_plots(datasets: Iterable[Dataset], system: System) -> dict[str, Plot]:
    """Return a plot, by key, for each property that the datasets give at several thicknesses."""
    spans: dict[Property, dict[str, list[Span]]] = {}
    for dataset in datasets:
        if (low := dataset.section_low) is None:
            continue
        for value in dataset.values.all():
            if value.is_room and (number := figures.number_of(value)) is not None:
                names = (value.basis, dataset.condition, value.note[:30], dataset.source.name)
                series = spans.setdefault(value.property, {})
                own = series.setdefault(", ".join(filter(None, names)), [])
                own.append((low, dataset.section_high or low, number))
    return {
        prop.key: _plot(prop, series, system)
        for prop, series in sorted(spans.items(), key=lambda pair: pair[0].position)
        if len({span[:2] for own in series.values() for span in own}) > 1
    }


def _plot(prop: Property, series: dict[str, list[Span]], system: System) -> Plot:
    lines = []
    for place, (label, spans) in enumerate(list(series.items())[:MOST_LINES]):
        points = [(end, y) for low, high, y in sorted(spans) for end in sorted({low, high})]
        # Separate heats at one thickness are no curve.
        is_curve = len({span[:2] for span in spans}) == len(spans)
        lines.append(
            Line(
                label[:70],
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
        caption=CAPTION,
        legend_below=True,
    )

"""A dataset's own plots: properties against temperature, and stored curves."""

from collections.abc import Iterable, Iterator, Mapping, Sequence

from alloys.models import Curve, Dataset
from alloys.models.datasets import PropertyValue
from alloys.plots.spec import Axis, Line, Plot
from alloys.properties import representative
from alloys.units import KINDS, System, format_quantity


def axis(
    label: str, kind: str, system: System, *, log: bool = False, from_zero: bool = False
) -> Axis:
    return Axis(label, KINDS[kind].shown_unit(system).symbol, log, (0 if from_zero else None, None))


def shown(numbers: Iterable[float], kind: str, system: System) -> tuple[float, ...]:
    return tuple(map(KINDS[kind].shown_unit(system).from_si, numbers))


def dataset_plots(dataset: Dataset, system: System) -> dict[str, Plot]:
    """Return the plots by name: a property's key, or ``curve-N`` for the Nth stored curve."""
    plots = temperature_plots(list(dataset.values.all()), system)
    for place, curve in enumerate(dataset.curves.all(), start=1):
        plots[f"curve-{place}"] = _stored_curve(curve, system)
    return plots


def temperature_plots(values: Sequence[PropertyValue], system: System) -> dict[str, Plot]:
    """Return a plot for each property that has values at several temperatures, by its key."""
    numbers = representative.room_numbers(values)
    by_key: dict[str, list[list[PropertyValue]]] = {}
    for series in representative.temperature_series(values):
        by_key.setdefault(series[0].property.key, []).append(series)
    return {
        key: _against_temperature(all_series, numbers, system)
        for key, all_series in by_key.items()
        if len({value.temperature for series in all_series for value in series}) > 1
        and any(not value.is_room for series in all_series for value in series)
    }


def _against_temperature(
    all_series: list[list[PropertyValue]], numbers: Mapping[str, float], system: System
) -> Plot:
    values = [value for series in all_series for value in series]
    prop = values[0].property
    lines = [line for series in all_series for line in _lines(series, numbers, system)]
    remarks = {
        "A value with no stated temperature is drawn at room temperature.": any(
            value.temperature is None for value in values
        ),
        "A mean is drawn at the upper end of its range of temperature.": any(
            value.temperature_from is not None for value in values
        ),
        "Hollow points are bounds or the ends of ranges.": any(
            value.value is None for value in values
        ),
    }
    return Plot(
        f"{prop.label} against temperature",
        axis("Temperature", "temperature", system),
        axis(prop.label, prop.kind, system),
        tuple(lines),
        caption=" ".join(remark for remark, applies in remarks.items() if applies),
    )


def _lines(
    series: list[PropertyValue], numbers: Mapping[str, float], system: System
) -> Iterator[Line]:
    first = series[0]
    label = first.basis + (f", {first.note}" if 0 < len(first.note) <= 30 else "")
    runs: list[list[tuple[float, float]]] = [[]]
    ends: list[tuple[float, float]] = []
    for value in series:
        temperature = representative.temperature_of(value)
        if value.value is None:
            ends += [(temperature, number) for number in value.amount.numbers]
            continue
        if runs[-1] and representative.melts_between(runs[-1][-1][0], temperature, numbers):
            runs.append([])  # A line across the freezing range would suggest values in it.
        runs[-1].append((temperature, value.value))

    for points in filter(None, [*runs, ends]):
        x = shown((point[0] for point in points), "temperature", system)
        y = shown((point[1] for point in points), first.kind, system)
        if points is ends:
            yield Line(f"{label}, bound", x, y, "hollow")
        elif len(runs) > 1:
            start = format_quantity(points[0][0], "temperature", system)
            yield Line(f"{label}, from {start}", x, y, "joined")
        else:
            yield Line(label, x, y, "joined")


def _stored_curve(curve: Curve, system: System) -> Plot:
    axes, is_life = curve.axes, curve.kind == Curve.Kind.S_N
    x = shown((point[0] for point in curve.points), axes.x_kind, system)
    y = shown((point[1] for point in curve.points), axes.y_kind, system)
    facts = [f"Basis: {curve.basis}."]
    if curve.temperature is not None:
        facts.append(f"At {format_quantity(curve.temperature, 'temperature', system)}.")
    if curve.stress_ratio is not None:
        facts.append(f"R = {curve.stress_ratio:g}.")
    return Plot(
        str(curve),
        axis(axes.x_label, axes.x_kind, system, log=is_life),
        axis(axes.y_label, axes.y_kind, system),
        (Line(str(curve), x, y, "joined" if len(x) < 40 else "solid"),),
        caption=" ".join([*facts, curve.note]).strip(),
    )

"""Plot a grade's properties against the section thickness of the casting."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from alloys.models import Dataset, Property
from alloys.models.datasets import PropertyValue
from alloys.plots.spec import Line, Plot
from alloys.properties import representative
from alloys.units import System

from .plots import quantity_axis, to_shown_unit
from .sections import value_row

STEP_CAPTION = (
    "A horizontal step shows a value that applies over a range of thickness. "
    "If the range has no upper end, the value is drawn at its lower end."
)
RANGE_CAPTION = (
    "A range of values is drawn at its middle, or at its low end if it is a specified minimum."
)
MAX_LINES = 12
MAX_LABEL_PART_LENGTH = 30  # characters
MAX_LABEL_LENGTH = 80

# Basis (such as typical or minimum), condition, process, standard, note and source. Values share a
# line only if all of these agree, so that the line shows the effect of thickness alone.
SeriesKey = tuple[str, ...]


class Step(NamedTuple):
    """A value, in SI, that applies from one thickness to another. The two may be equal."""

    thinnest: float  # mm
    thickest: float
    number: float


@dataclass
class PropertySteps:
    """One property's steps, grouped into series, and the sentences for its plot's caption."""

    series: dict[SeriesKey, list[Step]] = field(default_factory=dict)
    captions: set[str] = field(default_factory=set)


def thickness_plots(datasets: Iterable[Dataset], system: System) -> dict[str, Plot]:
    """Return a plot, by property key, of each property that is given at several thicknesses."""
    by_property = _collect_steps(datasets, system)
    plots = {}
    for prop in sorted(by_property, key=lambda prop: prop.position):
        all_steps = [step for steps in by_property[prop].series.values() for step in steps]
        if _count_thicknesses(all_steps) > 1:
            plots[prop.key] = _plot(prop, by_property[prop], system)
    return plots


def _collect_steps(datasets: Iterable[Dataset], system: System) -> dict[Property, PropertySteps]:
    """Gather the room-temperature numbers of the datasets that state a thickness."""
    by_property: dict[Property, PropertySteps] = {}
    for dataset in datasets:
        thinnest = dataset.section_low
        if thinnest is None:
            continue
        for value in dataset.values.all():
            number = representative.number_of(value)
            if number is None or not value.is_room:
                continue
            collected = by_property.setdefault(value.property, PropertySteps())
            steps = collected.series.setdefault(_series_key(dataset, value, system), [])
            steps.append(Step(thinnest, dataset.section_high or thinnest, number))
            if dataset.section_high != thinnest:
                collected.captions.add(STEP_CAPTION)
            if value.value is None:  # It is a range or a bound, not a single number.
                collected.captions.add(RANGE_CAPTION)
    return by_property


def _series_key(dataset: Dataset, value: PropertyValue, system: System) -> SeriesKey:
    return (
        value.basis,
        dataset.condition,
        str(dataset.process or ""),
        dataset.standard,
        value_row(value, system).note,
        dataset.source.name,
    )


def _count_thicknesses(steps: list[Step]) -> int:
    return len({(step.thinnest, step.thickest) for step in steps})


def _plot(prop: Property, collected: PropertySteps, system: System) -> Plot:
    series = list(collected.series.items())
    lines = [
        _series_line(key, steps, prop.kind, system, colour=index)
        for index, (key, steps) in enumerate(series[:MAX_LINES])
    ]
    captions = sorted(collected.captions)
    if len(series) > MAX_LINES:
        captions.append(f"Only {MAX_LINES} of {len(series)} series are drawn.")
    return Plot(
        f"{prop.label} against section thickness",
        quantity_axis("Section thickness", "length", system, from_zero=True),
        quantity_axis(prop.label, prop.kind, system),
        tuple(lines),
        caption=" ".join(captions),
        legend_below=True,
    )


def _series_line(key: SeriesKey, steps: list[Step], kind: str, system: System, colour: int) -> Line:
    thicknesses = []
    numbers = []
    for step in sorted(steps):
        for thickness in sorted({step.thinnest, step.thickest}):
            thicknesses.append(thickness)
            numbers.append(step.number)
    # Several values at one thickness come from separate heats, so they are not joined.
    has_repeats = _count_thicknesses(steps) < len(steps)
    return Line(
        ", ".join(part[:MAX_LABEL_PART_LENGTH] for part in key if part)[:MAX_LABEL_LENGTH],
        to_shown_unit(thicknesses, "length", system),
        to_shown_unit(numbers, kind, system),
        "dots" if has_repeats else "joined",
        colour=colour,
    )

"""A dataset sorted into the sections of a datasheet, as text in the reader's units."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from alloys.elements import ELEMENTS
from alloys.models import Attachment, Basis, Category, Chemistry, Dataset, Property, Source
from alloys.models.datasets import PropertyValue
from alloys.plots.spec import Plot
from alloys.properties import representative
from alloys.units import System, format_amount, format_number, format_quantity, shown_symbol

from .plots import dataset_plots

AT_TEMPERATURE: dict[str, Category] = {
    Category.PHYSICAL: Category.PHYSICAL_AT_TEMPERATURE,
    Category.STATIC: Category.STATIC_AT_TEMPERATURE,
}
SPECIMEN_HEADINGS = ("Specimen", "Strain amplitude", "Stress amplitude", "Mean stress", "Cycles")


@dataclass(frozen=True)
class Row:
    property: Property
    figure: str
    unit: str
    basis: str
    basis_inferred: bool = False
    temperature: str = ""
    as_published: str = ""
    note: str = ""


@dataclass(frozen=True)
class Series:
    """A plot, with the table behind it where it shows a property against temperature."""

    name: str
    plot: Plot
    rows: list[Row]


@dataclass(frozen=True)
class Grid:
    headings: list[str]
    rows: list[list[str]]


@dataclass
class Section:
    key: str
    title: str
    facts: list[tuple[str, str]] = field(default_factory=list)
    rows: list[Row] = field(default_factory=list)
    series: list[Series] = field(default_factory=list)
    grid: Grid | None = None
    attachments: list[Attachment] = field(default_factory=list)

    @property
    def has_inferred_basis(self) -> bool:
        tabled = [row for series in self.series for row in series.rows]
        return any(row.basis_inferred for row in self.rows + tabled)


def sections(dataset: Dataset, system: System) -> list[Section]:
    """Return the sections that hold something. The references always do."""
    by_key = empty_sections()
    by_key[Category.GENERAL].facts = _general(dataset)
    by_key[Category.PROCESSING].facts = _processing(dataset, system)
    by_key[Category.REFERENCES].facts = pedigree(dataset.source, dataset.locator)
    by_key[Category.CHEMISTRY].grid = _chemistry(list(dataset.chemistry.all()))
    by_key[Category.FATIGUE].grid = _specimens(dataset, system)
    _place_figures(dataset, by_key, system)
    for attachment in dataset.attachments.all():
        is_micrograph = attachment.kind == Attachment.Kind.MICROGRAPH
        by_key[
            Category.MICROSTRUCTURE if is_micrograph else Category.REFERENCES
        ].attachments.append(attachment)
    return filled(by_key)


def empty_sections() -> dict[str, Section]:
    return {key: Section(key, str(title)) for key, title in Category.choices}


def filled(by_key: Mapping[str, Section]) -> list[Section]:
    return [s for s in by_key.values() if s.facts or s.rows or s.series or s.grid or s.attachments]


def category_of(value: PropertyValue) -> str:
    home = value.property.category
    return home if value.is_room else AT_TEMPERATURE.get(home, home)


def value_row(value: PropertyValue, system: System) -> Row:
    temperature = value.temperature_amount
    cycles = getattr(value, "cycles", None)
    life = f"at {format_quantity(cycles, 'cycles', figures=3)}" if cycles else ""
    return Row(
        value.property,
        format_amount(value.amount, value.kind, system),
        shown_symbol(value.kind, system),
        value.basis,
        value.basis_inferred,
        format_quantity(temperature, "temperature", system) if temperature else "",
        value.as_published,
        "; ".join(filter(None, [life, value.note])),
    )


def place_values(
    values: Iterable[PropertyValue],
    plots: Mapping[str, Plot],
    by_key: Mapping[str, Section],
    system: System,
) -> None:
    """Put each value in its section: beside its property's plot if there is one, else in a row."""
    values = representative.best_first(values)
    properties = {value.property for value in values}
    for prop in sorted(properties, key=lambda prop: (prop.position, prop.label)):
        own = [value for value in values if value.property == prop]
        home = by_key[prop.category]
        heated = by_key[AT_TEMPERATURE.get(prop.category, prop.category)]
        if prop.key in plots:
            rows = [
                value_row(value, system) for value in sorted(own, key=representative.temperature_of)
            ]
            heated.series.append(Series(prop.key, plots[prop.key], rows))
            own = [value for value in own if value.is_room and heated is not home]
        for value in own:
            by_key[category_of(value)].rows.append(value_row(value, system))


def _place_figures(dataset: Dataset, by_key: dict[str, Section], system: System) -> None:
    values, plots = dataset.values.all(), dataset_plots(dataset, system)
    place_values(values, plots, by_key, system)
    computed = {result.key: result for result in representative.computed_values(values)}
    for prop in Property.objects.filter(key__in=computed):
        result = computed[prop.key]
        figure = format_number(result.number, result.kind, system)
        row = Row(prop, figure, shown_symbol(result.kind, system), Basis.DERIVED, note=result.note)
        by_key[prop.category].rows.append(row)
    for place, curve in enumerate(dataset.curves.all(), start=1):
        name = f"curve-{place}"
        by_key[curve.axes.category].series.append(Series(name, plots[name], []))


def stated(facts: dict[str, object]) -> list[tuple[str, str]]:
    return [(label, str(text)) for label, text in facts.items() if text]


def _general(dataset: Dataset) -> list[tuple[str, str]]:
    grade = dataset.grade
    return stated(
        {
            "Family": grade.family,
            "Grade": grade,
            "Standard": dataset.standard,
            "Other designations": ", ".join(other.name for other in grade.designations.all()),
            "Note": dataset.note,
        }
    )


def section_text(dataset: Dataset, system: System) -> str:
    amount = dataset.section_amount
    return format_quantity(amount, "length", system) if amount else ""


def _processing(dataset: Dataset, system: System) -> list[tuple[str, str]]:
    return stated(
        {
            "Condition": dataset.condition,
            "Casting process": dataset.process,
            "Section thickness": section_text(dataset, system),
            "Sample": dataset.sample,
        }
    )


def pedigree(source: Source, locator: str) -> list[tuple[str, str]]:
    return stated(
        {
            "Source": source.citation,
            "Link": source.url,
            "File": source.path,
            "Place in the source": locator,
            "Where the source got it": source.origin,
            "Licence": source.licence,
            "Confidence in the source": source.confidence,
            "About the source": source.note,
        }
    )


def _chemistry(rows: list[Chemistry]) -> Grid | None:
    cells = {(row.role, row.element): format_amount(row.amount, "percent", "si") for row in rows}
    elements = [symbol for symbol in ELEMENTS if any(row.element == symbol for row in rows)]
    roles = [role for role in Chemistry.Role if any(row.role == role for row in rows)]
    table = [
        [f"{ELEMENTS[symbol]} ({symbol})", *(cells.get((role, symbol), "") for role in roles)]
        for symbol in elements
    ]
    return Grid(["Element", *(f"{role.label} (wt %)" for role in roles)], table) if rows else None


def _specimens(dataset: Dataset, system: System) -> Grid | None:
    def stress(number: float | None) -> str:
        return "" if number is None else format_quantity(number, "stress", system, figures=4)

    table = [
        [
            specimen.label or str(place),
            f"{specimen.strain_amplitude:g}" if specimen.strain_amplitude else "",
            stress(specimen.stress_amplitude),
            stress(specimen.mean_stress),
            f"{specimen.cycles:,.10g}" + (" (run-out)" if specimen.runout else ""),
        ]
        for place, specimen in enumerate(dataset.specimens.all(), start=1)
    ]
    return Grid(list(SPECIMEN_HEADINGS), table) if table else None

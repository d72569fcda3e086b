"""Datasets as CSV, XLSX and JSON."""

import json
from collections.abc import Iterable, Iterator
from typing import IO, Any

from alloys.api.serializers import DatasetDetailSerializer, amount_json
from alloys.datasheet.sections import category_of
from alloys.models import Category, Dataset, Property
from alloys.properties import representative
from alloys.spreadsheets.writing import Sheet, new_workbook, write_csv
from alloys.units import KINDS, System, convert
from cads.exports.options import Options

Row = list[object]

IDENTITY = ("Slug", "Family", "Grade", "Condition")
CONTEXT = (
    *("Standard", "Process", "Section", "Sample", "Source", "Citation", "Confidence"),
    *("Locator", "Dataset note", "Caution"),
)
CURVE_HEADINGS = (
    *("Slug", "Curve", "Kind", "Title", "X", "X unit", "X label", "Y", "Y unit", "Y label"),
    *("Basis", "Stress ratio", "Note"),
)


def _symbol(kind: str, system: System) -> str:
    return KINDS[kind].unit(system).symbol


def _value_headings(system: System) -> list[str]:
    degrees = _symbol("temperature", system)
    return [
        *IDENTITY,
        *("Property", "Value", "Low", "High", "Unit", "Basis", f"Temperature ({degrees})"),
        *("As published", "Basis inferred", f"Mean from ({degrees})", "Cycles", "Value note"),
        *CONTEXT,
    ]


def _identity(dataset: Dataset) -> Row:
    return [dataset.slug, dataset.grade.family.key, dataset.grade.name, dataset.condition]


def _context(dataset: Dataset) -> Row:
    source, process = dataset.source, dataset.process.key if dataset.process else ""
    return [
        *(dataset.standard, process, dataset.section, dataset.sample),
        *(source.key, source.citation, source.confidence),
        *(dataset.locator, dataset.note, dataset.caution),
    ]


def _value_rows(dataset: Dataset, options: Options) -> Iterator[Row]:
    """Yield a row for each value and element, or one bare row if there is none."""
    system, rows = options.units, []
    for value in dataset.values.all():
        if options.includes(category_of(value)):
            at, start = (
                convert(t, "temperature", system)
                for t in (value.temperature, value.temperature_from)
            )
            numbers = amount_json(value.amount, value.kind, system).values()
            inferred = "yes" if value.basis_inferred else ""
            pedigree = [
                value.basis,
                at,
                value.as_published,
                inferred,
                start,
                value.cycles,
                value.note,
            ]
            rows.append([value.property.key, *numbers, *pedigree])
    for element in dataset.chemistry.all() if options.includes(Category.CHEMISTRY) else ():
        numbers = amount_json(element.amount, element.kind, system).values()
        rows.append(
            [element.element, *numbers, element.role, None, element.as_published, *[None] * 4]
        )
    identity, context = _identity(dataset), _context(dataset)
    for row in rows or [[None] * 12]:
        yield [*identity, *row, *context]


def write_csv_file(datasets: Iterable[Dataset], options: Options, output: IO[bytes]) -> None:
    def rows() -> Iterator[Iterable[object]]:
        yield _value_headings(options.units)
        for dataset in datasets:
            yield from _value_rows(dataset, options)

    write_csv(rows(), output)


def write_xlsx(datasets: Iterable[Dataset], options: Options, output: IO[bytes]) -> None:
    system, workbook = options.units, new_workbook()
    summary = _Summary(workbook, options) if options.is_list else None
    sheets = {"Values": Sheet(workbook, "Values", _value_headings(system))}
    stress, degrees = _symbol("stress", system), _symbol("temperature", system)
    extras = {
        "Curves": ([*CURVE_HEADINGS, f"Temperature ({degrees})"], _curve_rows),
        "Specimens": (
            [
                *("Slug", "Specimen", "Strain amplitude", f"Stress amplitude ({stress})"),
                *(f"Mean stress ({stress})", "Cycles", "Run-out", "Note"),
            ],
            _specimen_rows,
        ),
    }
    for dataset in datasets:
        if summary:
            summary.append(dataset)
        for row in _value_rows(dataset, options):
            sheets["Values"].append(row)
        for title, (headings, rows) in extras.items():
            for row in rows(dataset, options):
                if title not in sheets:
                    sheets[title] = Sheet(workbook, title, headings)
                sheets[title].append(row)
    workbook.save(output)


class _Summary:
    """One row for each dataset: its room-temperature numbers, each beside its basis."""

    def __init__(self, workbook: Any, options: Options) -> None:
        self.system = options.units
        self.properties = [
            p for p in Property.objects.of_alloys() if p.is_numeric and options.includes(p.category)
        ]
        headings = [*IDENTITY, "Source", "Caution"]
        for prop in self.properties:
            symbol = _symbol(prop.kind, self.system)
            headings += [f"{prop.label} ({symbol})" if symbol else prop.label, "Basis"]
        self.sheet = Sheet(workbook, "Summary", headings)

    def append(self, dataset: Dataset) -> None:
        values = dataset.values.all()
        found = {c.key: (c.number, "derived") for c in representative.computed_values(values)}
        numbers = representative.room_numbers(values)
        for key, value in representative.room_values(values).items():
            partly = "" if value.value is not None else f", from {value.as_published}"
            found[key] = (numbers[key], value.basis + partly)
        row = [*_identity(dataset), dataset.source.name, " ".join(dataset.warnings)]
        for prop in self.properties:
            number, basis = found.get(prop.key, (None, ""))
            row += (None if number is None else convert(number, prop.kind, self.system), basis)
        self.sheet.append(row)


def _curve_rows(dataset: Dataset, options: Options) -> Iterator[Row]:
    system = options.units
    for place, curve in enumerate(dataset.curves.all(), start=1):
        axes = curve.axes
        for x, y in curve.points if options.includes(axes.category) else ():
            yield [
                *(dataset.slug, place, curve.kind, curve.title),
                *(convert(x, axes.x_kind, system), _symbol(axes.x_kind, system), axes.x_label),
                *(convert(y, axes.y_kind, system), _symbol(axes.y_kind, system), axes.y_label),
                *(curve.basis, curve.stress_ratio, curve.note),
                convert(curve.temperature, "temperature", system),
            ]


def _specimen_rows(dataset: Dataset, options: Options) -> Iterator[Row]:
    for test in dataset.specimens.all() if options.includes(Category.FATIGUE) else ():
        stresses = (
            convert(n, "stress", options.units) for n in (test.stress_amplitude, test.mean_stress)
        )
        runout = "yes" if test.runout else ""
        yield [
            dataset.slug,
            test.label,
            test.strain_amplitude,
            *stresses,
            test.cycles,
            runout,
            test.note,
        ]


def write_json(datasets: Iterable[Dataset], options: Options, output: IO[bytes]) -> None:
    """Write the API's detail shape; a list of them for a search."""
    serializer = DatasetDetailSerializer(context={"system": options.units})
    output.write(b"[\n" * options.is_list)
    for place, dataset in enumerate(datasets):
        detail = _in_categories(serializer.to_representation(dataset), dataset, options)
        output.write(
            b",\n" * bool(place) + json.dumps(detail, ensure_ascii=False, indent=2).encode()
        )
    output.write(b"\n]\n" if options.is_list else b"\n")


def _in_categories(detail: dict[str, Any], dataset: Dataset, options: Options) -> dict[str, Any]:
    if not options.categories:
        return detail
    categories: dict[str, list[Any]] = {
        "values": [category_of(value) for value in dataset.values.all()],
        "curves": [curve.axes.category for curve in dataset.curves.all()],
        "chemistry": [Category.CHEMISTRY] * len(detail["chemistry"]),
        "specimens": [Category.FATIGUE] * len(detail["specimens"]),
    }
    for name, own in categories.items():
        pairs = zip(detail[name], own, strict=True)
        detail[name] = [item for item, category in pairs if options.includes(category)]
    kept = {value["property"] for value in detail["values"]}
    for name in ("properties", "bases"):
        detail[name] = {key: content for key, content in detail[name].items() if key in kept}
    return detail | {"computed": [], "categories": list(options.categories)}

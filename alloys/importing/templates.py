"""Empty spreadsheets to fill in. They hold no examples, which could be imported by mistake.

An ``ImportKind`` says what a spreadsheet is for, such as datasets or mold materials. Each of those
is a record.
"""

import io
from typing import Any

from alloys.models import Family, Process, Property
from alloys.spreadsheets.writing import Sheet, csv_bytes, new_workbook
from alloys.units import System, shown_symbol

from .headings import QUANTITY_FIELDS
from .kinds import DATASET, ImportKind

LAYOUTS = ("rows", "columns")  # Whether each record takes a row or a column.
SUFFIXES = ("xlsx", "csv")
USUAL_ELEMENTS = ("C", "Si", "Mn", "P", "S", "Cr", "Ni", "Mo", "Cu", "Mg", "Al", "Fe", "Zn", "Ti")
MIN_TEXT_COLUMNS = 30  # At least this many columns of a workbook are formatted as text.


def template_file(kind: ImportKind, layout: str, suffix: str, system: System) -> bytes:
    """Return a file with the usual headings. An XLSX file also has a sheet that explains them."""
    properties = list(kind.properties().filter(computed=False))
    headings = _headings(kind, properties, system)
    rows = [headings] if layout == "rows" else [[heading] for heading in headings]
    if suffix == "csv":
        return csv_bytes(rows)

    workbook = new_workbook()
    # Cells formatted as text keep a spreadsheet from turning the grade 60-40-18 into a date.
    text_columns = max(len(rows[0]), MIN_TEXT_COLUMNS)
    data_sheet = Sheet(workbook, kind.plural.capitalize(), rows[0], text_columns=text_columns)
    for row in rows[1:]:
        data_sheet.append(row)
    _add_guide_sheet(workbook, kind, properties, system)
    output = io.BytesIO()
    workbook.save(output)
    return output.getvalue()


def _headings(kind: ImportKind, properties: list[Property], system: System) -> list[str]:
    headings = [_field_heading(name, system) for name in kind.guide]  # The guide's keys.
    by_key = {prop.key: prop for prop in properties}
    for key in kind.usual_properties:
        if key in by_key:
            headings.append(_property_heading(by_key[key], system))
    if kind is DATASET:
        headings += [f"{symbol} (%)" for symbol in USUAL_ELEMENTS]
    return headings


def _field_heading(name: str, system: System) -> str:
    quantity_kind = QUANTITY_FIELDS.get(name.lower())
    return f"{name} ({shown_symbol(quantity_kind, system)})" if quantity_kind else name


def _property_heading(prop: Property, system: System) -> str:
    symbol = shown_symbol(prop.kind, system)
    return f"{prop.label} ({symbol})" if symbol else prop.label


def _add_guide_sheet(
    workbook: Any, kind: ImportKind, properties: list[Property], system: System
) -> None:
    guide = Sheet(workbook, "Guide", ["Heading", "What to write"])
    for heading, advice in kind.guide.items():
        if advice:
            guide.append([heading, advice])
    guide.append(["Slug", "Add this column to name the record to update."])
    families = Family.objects.all()
    if kind is DATASET:  # A new grade must go in a family that has no subfamilies.
        families = families.filter(children=None)
    guide.append(["Known families", ", ".join(family.name for family in families)])
    guide.append(["Known processes", ", ".join(process.name for process in Process.objects.all())])
    if properties:
        guide.append(
            ["At a temperature", "End the property's heading with the temperature: @ 300 C"]
        )
    for prop in properties:
        guide.append([_property_heading(prop, system), prop.explanation])

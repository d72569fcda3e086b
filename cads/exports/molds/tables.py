"""Write a mold material's properties against temperature as CSV, XLSX or JSON."""

import io
import json
from collections.abc import Callable
from typing import Any

from alloys.api.serializers import amount_json
from alloys.datasheet.sections import nonblank_facts, source_facts
from alloys.spreadsheets.writing import Sheet, csv_bytes, new_workbook
from alloys.units import KINDS, System, convert, format_quantity
from cads.exports.options import ExportError
from mmds.api.serializers import MoldDetailSerializer
from mmds.models import MoldMaterial
from mmds.profiles import Reading
from mmds.thermal import THERMAL_KINDS, THERMAL_NAMES, ThermalProperties


def as_csv(mold: MoldMaterial, system: System) -> bytes:
    """Return the temperature table, with the material's source and cautions on every row."""
    headings, rows = _temperature_table(mold, system)
    repeated_columns = {
        "Slug": mold.slug,
        "Name": mold.name,
        "Citation": mold.source.citation,
        "Locator": mold.locator,
        "Note": mold.note,
        "Caution": _cautions(mold, system),
    }
    full_rows = [[*row, *repeated_columns.values()] for row in rows]
    return csv_bytes([[*headings, *repeated_columns], *full_rows])


def as_xlsx(mold: MoldMaterial, system: System) -> bytes:
    """Return a workbook of three sheets: the table, the published values, and their source."""
    headings, rows = _temperature_table(mold, system)
    workbook = new_workbook()
    sheet = Sheet(workbook, "Table", headings)
    for row in rows:
        sheet.append(row)
    _add_values_sheet(workbook, mold, system)
    _add_source_sheet(workbook, mold, system)
    output = io.BytesIO()
    workbook.save(output)
    return output.getvalue()


def as_json(mold: MoldMaterial, system: System) -> bytes:
    """Return the material in the format of the API's detail route, which includes the table."""
    detail = MoldDetailSerializer(mold, context={"system": system}).data
    return json.dumps(detail, ensure_ascii=False, indent=2).encode() + b"\n"


TABLE_WRITERS: dict[str, Callable[[MoldMaterial, System], bytes]] = {
    "csv": as_csv,
    "xlsx": as_xlsx,
    "json": as_json,
}


def _temperature_table(mold: MoldMaterial, system: System) -> tuple[list[str], list[list[object]]]:
    """Return the headings and the rows.

    The columns of numbers come first, so that a user can copy them as one block. The columns that
    say where each number comes from follow.
    """
    table = ThermalProperties(mold, system).table()
    if not table:
        raise ExportError({"format": [f"{mold} has no thermal property to put in a table."]})
    keys = [key for key in THERMAL_NAMES if any(key in row.readings for row in table)]
    headings = [
        _heading("Temperature", "temperature", system),
        *(_heading(THERMAL_NAMES[key].capitalize(), THERMAL_KINDS[key], system) for key in keys),
        *(f"Origin of {THERMAL_NAMES[key]}" for key in keys),
    ]
    rows: list[list[object]] = []
    for row in table:
        numbers: list[float | None] = []
        origins = []
        for key in keys:
            if reading := row.readings.get(key):
                numbers.append(convert(reading.number, reading.kind, system))
                origins.append(_origin(reading, system))
            else:
                numbers.append(None)
                origins.append("outside the data")
        rows.append([convert(row.temperature, "temperature", system), *numbers, *origins])
    return headings, rows


def _heading(name: str, kind: str, system: System) -> str:
    return f"{name} ({KINDS[kind].unit(system).symbol})"


def _origin(reading: Reading, system: System) -> str:
    """Say where a number comes from, as in “measured; interpolated”. “Measured” is its basis."""
    phrases = []
    if not reading.note.startswith(reading.basis):  # A derived number's note names its basis.
        inferred = " (our reading)" if reading.basis_inferred else ""
        phrases.append(reading.basis + inferred)
    if reading.note:
        phrases.append(reading.note)
    if reading.number_description:
        phrases.append(
            f"{reading.number_description} {format_quantity(reading.amount, reading.kind, system)}"
        )
    return "; ".join(phrases)


def _cautions(mold: MoldMaterial, system: System) -> str:
    return " ".join([*mold.warnings, *ThermalProperties(mold, system).warnings])


def _add_values_sheet(workbook: Any, mold: MoldMaterial, system: System) -> None:
    headings = [
        "Property",
        "Value",
        "Low",
        "High",
        "Unit",
        "Basis",
        "Basis inferred",
        _heading("Temperature", "temperature", system),
        _heading("Mean from", "temperature", system),
        "As published",
        "Note",
    ]
    sheet = Sheet(workbook, "Values", headings)
    for value in mold.values.all():
        row = [
            value.property.key,
            *amount_json(value.amount, value.kind, system).values(),  # Value, low, high and unit.
            value.basis,
            "yes" if value.basis_inferred else "",
            convert(value.temperature, "temperature", system),
            convert(value.temperature_from, "temperature", system),
            value.as_published,
            value.note,
        ]
        sheet.append(row)


def _add_source_sheet(workbook: Any, mold: MoldMaterial, system: System) -> None:
    sheet = Sheet(workbook, "Pedigree", ["Mold material", mold.name])
    material_rows = nonblank_facts(
        {"Slug": mold.slug, "Note": mold.note, "Caution": _cautions(mold, system)}
    )
    for row in (*material_rows, *source_facts(mold.source, mold.locator)):
        sheet.append(row)

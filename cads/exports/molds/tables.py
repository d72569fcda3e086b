"""A mold material's properties against temperature, as CSV, XLSX and JSON."""

import io
import json
from collections.abc import Callable

from alloys.api.serializers import amount_json
from alloys.datasheet.sections import pedigree, stated
from alloys.spreadsheets.writing import Sheet, csv_bytes, new_workbook
from alloys.units import KINDS, System, convert, format_quantity
from cads.exports.options import ExportError
from mmds.api.serializers import MoldDetailSerializer
from mmds.models import MoldMaterial
from mmds.profiles import Reading
from mmds.thermal import KINDS as THERMAL_KINDS
from mmds.thermal import NAMES, Thermal


def _titled(name: str, kind: str, system: System) -> str:
    return f"{name} ({KINDS[kind].unit(system).symbol})"


def _remark(reading: Reading, system: System) -> str:
    published = format_quantity(reading.amount, reading.kind, system)
    basis = reading.basis + " (our reading)" * reading.basis_inferred
    words = [
        "" if reading.note.startswith(reading.basis) else basis,
        reading.note,
        reading.choice and f"{reading.choice} {published}",
    ]
    return "; ".join(filter(None, words))


def _table(mold: MoldMaterial, system: System) -> tuple[list[str], list[list[object]]]:
    """Return the headings and rows: numbers first, to paste as a block, then what each one is."""
    table = Thermal(mold, system).table()
    if not table:
        raise ExportError({"format": [f"{mold} has no thermal property to put in a table."]})
    keys = [key for key in NAMES if any(key in row.readings for row in table)]
    headings = [
        _titled("Temperature", "temperature", system),
        *(_titled(NAMES[key].capitalize(), THERMAL_KINDS[key], system) for key in keys),
        *(f"Origin of {NAMES[key]}" for key in keys),
    ]
    rows: list[list[object]] = []
    for row in table:
        cells = [row.readings.get(key) for key in keys]
        rows.append(
            [
                convert(row.temperature, "temperature", system),
                *(convert(own.number, own.kind, system) if own else None for own in cells),
                *(_remark(own, system) if own else "outside the data" for own in cells),
            ]
        )
    return headings, rows


def _cautions(mold: MoldMaterial, system: System) -> str:
    return " ".join([*mold.warnings, *Thermal(mold, system).doubts])


def as_csv(mold: MoldMaterial, system: System) -> bytes:
    headings, rows = _table(mold, system)
    context = {
        "Slug": mold.slug,
        "Name": mold.name,
        "Citation": mold.source.citation,
        "Locator": mold.locator,
        "Note": mold.note,
        "Caution": _cautions(mold, system),
    }
    return csv_bytes([[*headings, *context], *([*row, *context.values()] for row in rows)])


def as_xlsx(mold: MoldMaterial, system: System) -> bytes:
    headings, rows = _table(mold, system)
    workbook, output = new_workbook(), io.BytesIO()
    sheet = Sheet(workbook, "Table", headings)
    for row in rows:
        sheet.append(row)

    headings = ["Property", "Value", "Low", "High", "Unit", "Basis", "Basis inferred"]
    headings += [_titled(name, "temperature", system) for name in ("Temperature", "Mean from")]
    sheet = Sheet(workbook, "Values", [*headings, "As published", "Note"])
    for value in mold.values.all():
        span = (value.temperature, value.temperature_from)
        sheet.append(
            [
                value.property.key,
                *amount_json(value.amount, value.kind, system).values(),
                *(value.basis, "yes" if value.basis_inferred else ""),
                *(convert(t, "temperature", system) for t in span),
                *(value.as_published, value.note),
            ]
        )

    sheet = Sheet(workbook, "Pedigree", ["Mold material", mold.name])
    own = {"Slug": mold.slug, "Note": mold.note, "Caution": _cautions(mold, system)}
    for fact in (*stated(dict(own)), *pedigree(mold.source, mold.locator)):
        sheet.append(fact)
    workbook.save(output)
    return output.getvalue()


def as_json(mold: MoldMaterial, system: System) -> bytes:
    """Write the API's detail shape, whose ``table`` holds the rows."""
    detail = MoldDetailSerializer(mold, context={"system": system}).data
    return json.dumps(detail, ensure_ascii=False, indent=2).encode() + b"\n"


TABLES: dict[str, Callable[[MoldMaterial, System], bytes]] = {
    "csv": as_csv,
    "xlsx": as_xlsx,
    "json": as_json,
}

"""Empty spreadsheets to fill in. They hold no examples, which could be imported by mistake."""

import io

from alloys.models import Family, Process, Property
from alloys.spreadsheets.writing import Sheet, csv_bytes, new_workbook
from alloys.units import System, shown_symbol

from .headings import FIELD_KINDS
from .kinds import DATASET, ImportKind

LAYOUTS = ("rows", "columns")
SUFFIXES = ("xlsx", "csv")
USUAL_ELEMENTS = ("C", "Si", "Mn", "P", "S", "Cr", "Ni", "Mo", "Cu", "Mg", "Al", "Fe", "Zn", "Ti")


def _heading(prop: Property, system: System) -> str:
    symbol = shown_symbol(prop.kind, system)
    return f"{prop.label} ({symbol})" if symbol else prop.label


def _with_unit(heading: str, system: System) -> str:
    kind = FIELD_KINDS.get(heading.lower())
    return f"{heading} ({shown_symbol(kind, system)})" if kind else heading


def template(kind: ImportKind, layout: str, suffix: str, system: System) -> bytes:
    properties = list(kind.properties().filter(computed=False))
    by_key = {prop.key: prop for prop in properties}
    headings = [
        *(_with_unit(heading, system) for heading in kind.guide),
        *(_heading(by_key[key], system) for key in kind.usual_properties if key in by_key),
        *(f"{symbol} (%)" for symbol in USUAL_ELEMENTS if kind is DATASET),
    ]
    rows = [headings] if layout == "rows" else [[heading] for heading in headings]
    if suffix == "csv":
        return csv_bytes(rows)

    workbook = new_workbook()
    # Cells formatted as text keep a spreadsheet from turning 60-40-18 or 6-10 into a date.
    data = Sheet(workbook, kind.plural.capitalize(), rows[0], text_columns=max(len(rows[0]), 30))
    for row in rows[1:]:
        data.append(row)
    guide = Sheet(workbook, "Guide", ["Heading", "What to write"])
    for heading, advice in kind.guide.items():
        if advice:
            guide.append([heading, advice])
    guide.append(["Slug", "Add this column to name the record to update."])
    families = Family.objects.filter(children=None) if kind is DATASET else Family.objects.all()
    guide.append(["Known families", ", ".join(family.name for family in families)])
    guide.append(["Known processes", ", ".join(process.name for process in Process.objects.all())])
    if properties:
        guide.append(["At a temperature", "End any property's heading with it: @ 300 C"])
    for prop in properties:
        guide.append([_heading(prop, system), prop.explanation])
    output = io.BytesIO()
    workbook.save(output)
    return output.getvalue()

"""Empty spreadsheets to fill in. They hold no examples, which could be imported by mistake."""

import io

from alloys.models import Basis, Family, Process, Property
from alloys.spreadsheets import Sheet, csv_bytes, new_workbook
from alloys.units import System, shown_symbol

LAYOUTS = ("rows", "columns")
SUFFIXES = ("xlsx", "csv")
FIELDS = ("Family", "Grade", "Source", "Standard", "Condition", "Process", "Sample", "Basis")
USUAL = (
    "uts",
    "yield_strength",
    "elongation",
    "hardness_brinell",
    "elastic_modulus",
    "poisson_ratio",
    "density",
)
USUAL_ELEMENTS = ("C", "Si", "Mn", "P", "S", "Cr", "Ni", "Mo", "Cu", "Mg", "Al", "Fe", "Zn", "Ti")


def _heading(prop: Property, system: System) -> str:
    symbol = shown_symbol(prop.kind, system)
    return f"{prop.label} ({symbol})" if symbol else prop.label


def template(layout: str, suffix: str, system: System) -> bytes:
    properties = list(Property.objects.of_alloys().filter(computed=False))
    headings = [
        *FIELDS,
        f"Section ({shown_symbol('length', system)})",
        *(_heading(prop, system) for prop in properties if prop.key in USUAL),
        *(f"{symbol} (%)" for symbol in USUAL_ELEMENTS),
    ]
    rows = [headings] if layout == "rows" else [[heading] for heading in headings]
    if suffix == "csv":
        return csv_bytes(rows)

    workbook = new_workbook()
    # Cells formatted as text keep a spreadsheet from turning 60-40-18 or 6-10 into a date.
    data = Sheet(workbook, "Datasets", rows[0], text_columns=max(len(rows[0]), 30))
    for row in rows[1:]:
        data.append(row)
    guide = Sheet(workbook, "Guide", ["Heading", "What to write"])
    leaves = Family.objects.filter(children=None)
    guide.append(["Family", ", ".join(family.name for family in leaves)])
    guide.append(["Process", ", ".join(process.name for process in Process.objects.all())])
    guide.append(["Basis", ", ".join(Basis.values)])
    guide.append(["Slug", "Add this column to update an existing dataset."])
    guide.append(["At a temperature", "End any property's heading with it: UTS (MPa) @ 300 C"])
    for prop in properties:
        guide.append([_heading(prop, system), prop.explanation])
    output = io.BytesIO()
    workbook.save(output)
    return output.getvalue()

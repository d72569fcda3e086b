"""An untidy file imports like a clean one, or gives an error that names the cell."""

import csv
import datetime
import io
import zipfile

import openpyxl
import pytest

from alloys.importing import kinds
from alloys.models import Dataset
from alloys.spreadsheets import limits

pytestmark = pytest.mark.django_db

ROWS = [
    [
        "Family",
        "Grade",
        "Source",
        "Condition",
        "Section (mm)",
        "UTS (MPa)",
        "Yield strength [ksi] @ 300 C",
        "HB",
        "Si (%)",
        "Pb",
        "b",
        "DAS (µm)",
    ],
    [
        "ductile iron",
        "65-45-12",
        "Lab report 7",
        "as-cast",
        "12.5",
        "1060",
        "40.7",
        "170-207",
        "2.45",
        "<0.005",
        "-0.08",
        "30",
    ],
    ["Grey Iron", "Class 99", "Lab report 7", "", "", "250.5", "", "", "", "", "", ""],
]
EXPECTED = [
    {
        "uts": (1060, None, None, None),
        "yield_strength": (pytest.approx(280.6166), None, None, 300),
        "hardness_brinell": (None, 170, 207, None),
        "fatigue_strength_exponent": (-0.08, None, None, None),
        "dendrite_arm_spacing": (30, None, None, None),
        "Si": (2.45, None, None, "analysed"),
        "Pb": (None, None, 0.005, "analysed"),
    },
    {"uts": (250.5, None, None, None)},
]
# The start of a heading row and of a data row. A test adds its own columns.
HEAD = "Family,Grade,Source,"
LINE = "aluminum,A356.0,Lab,"


def as_csv(rows=ROWS, delimiter=",", change_cell=str):
    output = io.StringIO()
    writer = csv.writer(output, delimiter=delimiter)
    for row in rows:
        writer.writerow([change_cell(cell) for cell in row])
    return output.getvalue()


def workbook(rows, formats=None):
    book, output = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    for cell, number_format in (formats or {}).items():
        book.active[cell].number_format = number_format
    book.save(output)
    return output.getvalue()


def as_workbook_cell(cell):
    try:
        return float(cell)
    except ValueError:
        return cell or None


def stored_amounts(slug):
    """Return the value, low, high and temperature (or role) of each property and element."""
    dataset = Dataset.objects.get(slug=slug)
    amounts = {}
    for row in dataset.values.all():
        amounts[row.property.key] = (row.value, row.low, row.high, row.temperature)
    for row in dataset.chemistry.all():
        amounts[row.element] = (row.value, row.low, row.high, row.role)
    return amounts


UNIT_ROW = [
    [
        "Family",
        "Grade",
        "Source",
        "Condition",
        "Section",
        "UTS",
        "Yield strength @ 572 F",
        "HB",
        "Si",
        "Pb",
        "b",
        "DAS",
    ],
    ["", "", "", "", "mm", "MPa", "(ksi)", "", "%", "%", "-", "µm"],
    *ROWS[1:],
]
VARIANTS = {
    "utf-8 with a mark": as_csv().encode("utf-8-sig"),
    "utf-16": as_csv(delimiter="\t").encode("utf-16"),
    "utf-16 without a mark": as_csv().encode("utf-16-be"),
    "windows-1252": as_csv().replace("170-207", "170–207").encode("cp1252"),
    "decimal commas": as_csv(
        delimiter=";", change_cell=lambda cell: cell.replace(".", ",").replace("1060", "1.060")
    ),
    "thousands": as_csv(change_cell=lambda cell: cell.replace("1060", "1,060")),
    "spaced thousands": as_csv().replace("1060", "1\u202f060"),
    "unicode minus": as_csv().replace("-0.08", "−0.08").replace("65-45-12", "65–45–12"),
    "titles and gaps": "Tensile results\r\nPrinted, today\r\n\r\n"
    + as_csv().replace("\r\n", "\r\n,,\r\n"),
    "sep line": "sep=;\n" + as_csv(delimiter=";"),
    "old mac lines": as_csv().replace("\r\n", "\r"),
    "stray spaces": as_csv(change_cell=lambda cell: f" {cell}\u00a0"),
    "upper case": as_csv().replace("µ", "u").upper(),
    "lower case": as_csv().lower(),
    "marks for nothing": as_csv(change_cell=lambda cell: cell or "n/a").replace("n/a", "-", 2),
    "full-width brackets": as_csv().replace("(", "（").replace(")", "）"),
    "unit row": as_csv(UNIT_ROW),
    "units in cells": as_csv()
    .replace("UTS (MPa)", "UTS")
    .replace("1060", "1060 MPa")
    .replace("250.5", "250.5N/mm2"),
    "a column each": "Report\n" + as_csv(zip(*ROWS, strict=True)),
    "a column each, with units": as_csv(zip(*UNIT_ROW, strict=True)),
    "xlsx": workbook([["Report"], [], *([as_workbook_cell(cell) for cell in row] for row in ROWS)]),
    "xlsx, a column each": workbook(
        [[None, *map(as_workbook_cell, row)] for row in zip(*ROWS, strict=True)]
    ),
}


QUICK_VARIANTS = (
    "utf-16",
    "decimal commas",
    "titles and gaps",
    "a column each, with units",
    "xlsx",
)


@pytest.mark.parametrize(
    "name",
    [
        name if name in QUICK_VARIANTS else pytest.param(name, marks=pytest.mark.exhaustive)
        for name in VARIANTS
    ],
)
def test_a_variant_gives_what_the_clean_file_gives(load, name):
    first = load(VARIANTS[name])

    assert first.errors == []
    assert [stored_amounts(outcome.slug) for outcome in first.outcomes] == EXPECTED
    assert Dataset.objects.get(slug=first.outcomes[0].slug).section_low == 12.5
    assert load(as_csv()).summary == "0 created, 0 changed, 2 unchanged"


@pytest.mark.parametrize(
    ("headings", "cells", "expected"),
    [
        ("UTS ksi (MPa)", "40.7 (281)", {"uts": (pytest.approx(280.6166), None, None, None)}),
        ("UTS [ksi (MPa)]", "65 [450]", {"uts": (pytest.approx(448.1592), None, None, None)}),
        ("Rp0.2 (N/mm²)", "200", {"yield_strength": (200, None, None, None)}),
        ("0.2% proof stress MPa", "200", {"yield_strength": (200, None, None, None)}),
        ("Young's modulus (GPa)", "70", {"elastic_modulus": (70000, None, None, None)}),
        ("Hardness (HV)", "95", {"hardness_vickers": (95, None, None, None)}),
        (
            "Elongation (%),C (%)",
            "5,3.5",
            {"elongation": (5, None, None, None), "C": (3.5, None, None, "analysed")},
        ),
        ("Elongation %", "5", {"elongation": (5, None, None, None)}),
        ("CTE (10^-6/K) @ 20-200 °C", "22", {"thermal_expansion": (22, None, None, 200)}),
        ("k (W/(m·K))", "150", {"thermal_conductivity": (150, None, None, None)}),
        (
            "% Si,Sr (ppm)",
            "7,200",
            {"Si": (7, None, None, "analysed"), "Sr": (0.02, None, None, "analysed")},
        ),
        ("Si min,Si max", "6.5,7.5", {"Si": (None, 6.5, 7.5, "specified")}),
        (
            "Fe,Al",
            "0.2 max,bal.",
            {"Fe": (None, None, 0.2, "specified"), "Al": (None, None, None, "analysed")},
        ),
        (
            "n,N",
            "0.1,0.02",
            {
                "strain_hardening_exponent": (0.1, None, None, None),
                "N": (0.02, None, None, "analysed"),
            },
        ),
    ],
)
def test_headings_and_cells_are_read_as_laboratories_write_them(load, headings, cells, expected):
    result = load(f"{HEAD}{headings}\n{LINE}{cells}\n")

    assert result.errors == []
    assert stored_amounts(result.outcomes[0].slug) == expected


@pytest.mark.parametrize(
    ("headings", "cells", "place", "cause"),
    [
        ("UTS (MPa)", '"1,234"', "row 2, column D", "ambiguous"),
        ("UTS", "300", "row 2, column D", "no unit"),
        ("Elongation", "0.05", "row 2, column D", "no unit"),
        ("Hardness", "95", "row 1, column D", "ambiguous"),
        ("Density (s)", "12", "row 1, column D", "not a unit of density"),
        ("UTS (MPa) @ 300", "200", "row 1, column D", "no unit"),
        ("UTS (MPa),Test temp. B", "200,300", "row 1, column E", "in each property's heading"),
        ("UTS (MPa),Rm (ksi)", "200,29", "row 1, column E", "same meaning"),
        ("UTS ksi (MPa)", "40.7 (218)", "row 2, column D", "do not agree"),
        ("UTS (MPa)", "28,5", "row 2", "more cells"),
        ("UTS (MPa)", '"300', "row 2", "quotation marks"),
        ("UTS (MPa)", "high", "row 2, column D", "not a number"),
        ("UTS (MPa)", "-5", "row 2, column D", "cannot be"),
        ("UTS (MPa)", "45000", "row 2, column D", "Check its sign and unit"),
        ("UTS (MPa),YS (MPa)", "200,300", "row 2, column E", "above the tensile strength"),
        ("UTS min (MPa),UTS max (MPa)", "300,200", "row 2, column D", "above the maximum"),
        ("HB", "207-170", "row 2, column D", "minimum is above the maximum"),
        ("fatigue_strength_exponent", "0.08", "row 2, column D", "must be negative"),
        ("Si,Al", "30-40,80-90", "row 2, column E", "over 100 %"),
        ("Transition life", "5", "row 2, column D", "computed"),
        ("Process", "3D", "row 2, column D", "not a known process"),
        ("Basis,HB", "hopeful,90", "row 2, column D", "not a basis"),
        ("Slug", "Not a slug!", "row 2, column D", "slug"),
        ("Section (mm)", "thick", "row 2, column D", "not a number"),
        ("Sample", "x" * 300, "row 2, column D", "at most 200"),
    ],
)
def test_an_error_names_its_cell_and_cause(load, headings, cells, place, cause):
    (error,) = load(f"{HEAD}{headings}\n{LINE}{cells}\n").errors

    assert error.place.startswith(place)
    assert cause in error.message


def test_an_error_in_a_sideways_table_names_the_real_cell(load):
    (error,) = load("Family,zinc,zinc\nGrade,ZA-8,ZA-8\nSource,Lab,Lab\nHB,90,soft\n").errors

    assert (error.place, error.text) == ("row 4, column C (HB)", "soft")


def test_unknown_columns_are_reported(load):
    result = load(f"{HEAD}Yeild (MPa),Density method,HB\n{LINE}200,Archimedes,90\n")

    assert [warning.text for warning in result.warnings] == ["Yeild (MPa)", "Density method"]


@pytest.mark.parametrize(
    ("grade", "hardness", "cause"),
    [
        (datetime.datetime(2018, 4, 6), 90, "date"),
        ("ZA-8", datetime.date(2026, 6, 10), "date"),
        ("ZA-8", "=80+10", "formula"),
    ],
)
def test_cells_that_a_spreadsheet_spoilt_are_named(load, grade, hardness, cause):
    (error,) = load(
        workbook([["Family", "Grade", "Source", "HB"], ["zinc", grade, "Lab", hardness]])
    ).errors

    assert error.place.startswith("row 2, column")
    assert cause in error.message


def test_a_workbook_percentage_and_a_numeric_grade_keep_their_meaning(load):
    rows = [["Family", "Grade", "Source", "Elongation"], ["aluminium", 356.0, "Lab", 0.035]]

    result = load(workbook(rows, {"D2": "0.0%"}))

    assert result.also_created == ["source “Lab”"]
    assert stored_amounts(result.outcomes[0].slug) == {"elongation": (3.5, None, None, None)}


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "No headings"),
        (b"Family,Grade,Source\n", "no datasets"),
        (b"Family,Grade,HB\nzinc,ZA-8,90\n", "no heading Source"),
        (b"%PDF-1.7", "a PDF"),
        (b"\xd0\xcf\x11\xe0", "Excel"),
        (b"PK\x03\x04broken", "not a readable XLSX"),
        ("Family,Grade,Source\nzinc,é,".encode() + b"\xff", "Line 2"),
        (b'{"grade": ', "not valid JSON"),
        (b'[{"family": "zinc", "colour": 1}]', "colour"),
        (b"x" * 50_000_001, "50 MB"),
    ],
    ids=range(10),
)
def test_an_unusable_file_is_refused_with_its_cause(load, content, cause):
    assert cause in str(load(content).errors[0])


def test_limits_apply_before_a_file_is_expanded(load, monkeypatch):
    bomb = io.BytesIO()
    with zipfile.ZipFile(bomb, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/worksheets/sheet1.xml", b" " * 2_000_001)
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", 2_000_000)

    assert "when unpacked" in load(bomb.getvalue()).errors[0].message
    assert (
        "50,000 datasets"
        in load(f"{HEAD}HB\n" + f"{LINE}90\n" * (kinds.MAX_DATASETS + 1)).errors[0].message
    )

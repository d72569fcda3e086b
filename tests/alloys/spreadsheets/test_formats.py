"""XLSX, XLS and ODS workbooks give the same cells, within the same limits.

LibreOffice saved one workbook as cells.xlsx, cells.xls and cells.ods. xlwt, which cannot calculate,
wrote uncalculated.xls.
"""

import io
import struct
import sys
import zipfile
from pathlib import Path

import openpyxl
import pytest

from alloys.spreadsheets import limits, xml_parts
from alloys.spreadsheets.cells import DateText, FormulaText, NumberText, TableError
from alloys.spreadsheets.lab_tests.specimens import read_specimens
from alloys.spreadsheets.reading import read_table_file
from alloys.spreadsheets.sheets import CellRange
from alloys.spreadsheets.tables import read_columns
from alloys.spreadsheets.time_limit import add_time_used, time_limit

from .workbooks import add_shared_string, replace_in_parts, workbook_bytes

WORKBOOKS = Path(__file__).parents[2] / "cases" / "workbooks"
SUFFIXES = ["xlsx", "xls", "ods"]
# By the label beside each cell. A comment gives the cell's number format.
NUMBERS = {
    "plain": "0.333333333333333",  # 0.0
    "percent": "12.5 %",  # 0.0%
    "percent sign": "12.5 %",  # 0.0" %"
    "bound": "<0.005",  # "<"0.000
    "bound in percent": "<0.005 %",  # \<0.000%
    "minimum": "min 500",  # "min "0
    "unit": "70.2 ksi",  # 0.0" ksi"
    "negative unit": "-70.2 ksi",  # 0.0" ksi";[Red]\-0.0" ksi"
    "currency": "70.2 ksi",  # 0.0\ [$ksi]
    "thousands": "5000",  # 0," k"
    "below condition": "<0.005",  # [<0.01]"<"0.000;0.000
    "above condition": "0.25",  # The same.
    "exponent": "2000000",  # 0.00E+00
    "formula": "42",
    "zero formula": "0",
    "comment": "7",
}
TEXTS = {
    "power": "10⁷",
    "footnote": "¹250",
    "subscript": "Rp0,2",
    "text": "1,234  µm",
    "empty formula": "",
    "error": "#DIV/0!",
}


def saved_as(suffix):
    return (WORKBOOKS / f"cells.{suffix}").read_bytes()


def ods_with(rows, prologue=""):
    """Return an ODS file of one sheet, from the XML of its rows."""
    namespaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w") as archive:
        archive.writestr(
            "content.xml",
            f"{prologue}<office:document-content {namespaces}><office:body><office:spreadsheet>"
            f'<table:table table:name="Sheet">{rows}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        )
    return output.getvalue()


def ods_row(attributes='office:value-type="float" office:value="5"', rows=1, columns=1):
    return (
        f'<table:table-row table:number-rows-repeated="{rows}"><table:table-cell {attributes} '
        f'table:number-columns-repeated="{columns}"/></table:table-row>'
    )


def first_sheet_rows(content):
    return list(next(iter(read_table_file(content).sheets.values())))


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_every_format_keeps_what_its_cells_mean_and_how_they_lie(suffix):
    sheets = read_table_file(saved_as(suffix)).sheets
    cells = {row.text(0): row.text(1) for row in sheets["Cells"]}

    assert list(sheets) == ["Cells", "Layout"]  # Not the hidden sheet.
    assert {label: cells[label] for label in NUMBERS | TEXTS} == NUMBERS | TEXTS
    assert {type(cells[label]) for label in NUMBERS} == {NumberText}
    assert {type(cells[label]) for label in TEXTS} == {str}
    assert cells["date"] == "2020-06-10"
    assert {type(cells["date"]), type(cells["time"])} == {DateText}

    sheet = sheets["Layout"]
    headings = next(sheet)
    assert list(sheet.fill_merged(iter(sheet), headings)) == [
        (2, ("A", "300", "1000", "1")),
        (3, ("B", "300", "1200", "1")),
        (5, ("C", "200", "200", "200")),
        (6, ("C", "200", "200", "200")),
    ]
    assert sheet.layout.merged == [CellRange(2, 3, 1, 1)]
    assert [warning.place for warning in sheet.warnings()] == ["row 5", "column D", "cell B2:B3"]


@pytest.mark.exhaustive
@pytest.mark.parametrize("suffix", ["xlsx", "ods"])
@pytest.mark.parametrize("chunk", [1, 7, 300])
def test_a_workbook_reads_the_same_wherever_its_xml_is_cut(monkeypatch, suffix, chunk):
    def read():
        sheets = read_table_file(saved_as(suffix)).sheets
        return [(list(sheet), sheet.layout) for sheet in sheets.values()]

    whole = read()
    monkeypatch.setattr(xml_parts, "CHUNK_BYTES", chunk)
    assert read() == whole


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_every_format_has_the_limit_on_cells(monkeypatch, suffix):
    monkeypatch.setattr(limits, "MAX_CELLS", 20)
    with pytest.raises(TableError, match="limit of 20 cells"):
        first_sheet_rows(saved_as(suffix))


def test_a_formula_that_was_never_calculated_is_not_an_empty_cell():
    xls_rows = first_sheet_rows((WORKBOOKS / "uncalculated.xls").read_bytes())
    ods_rows = first_sheet_rows(ods_with(ods_row('table:formula="of:=1+1"')))
    assert [type(row.cells[0]) for row in xls_rows] == [str, NumberText, FormulaText]
    assert type(ods_rows[0].cells[0]) is FormulaText


def test_ods_repeats_cells_and_rows_and_skips_empty_ones():
    grouped = f"<table:table-row-group>{ods_row(rows=2, columns=2)}</table:table-row-group>"
    empty = ods_row("", rows=1_000_000, columns=16_384)
    assert first_sheet_rows(ods_with(grouped + empty + ods_row() + empty)) == [
        (1, ("5", "5")),
        (2, ("5", "5")),
        (1_000_003, ("5",)),
    ]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (ods_with(ods_row(columns=10**9)), "16,384 columns"),
        (ods_with(ods_row("", rows=10**9) + ods_row()), "2,097,152 rows"),
        (ods_with(ods_row(rows=-1)), "not a readable ODS"),
        (ods_with(ods_row(), '<!DOCTYPE a [<!ENTITY a "1">]>'), "not a readable ODS"),
        (ods_with("<table:table-row>"), "not a readable ODS"),
        (saved_as("xls")[:4000], "not a readable Excel"),
        (b"<html><table><tr><td>1,2</td></tr></table></html>", "web page"),
    ],
    ids=range(7),
)
def test_a_damaged_or_oversized_workbook_is_refused(content, cause):
    with pytest.raises(TableError, match=cause):
        first_sheet_rows(content)


@pytest.mark.exhaustive
@pytest.mark.skipif(sys.platform != "linux", reason="Only Linux limits the worker's memory.")
def test_an_xls_file_that_makes_xlrd_loop_is_stopped():
    content = bytearray(saved_as("xls"))
    # Give the table of strings 2³¹ entries, and make its first entry end where it starts.
    table = content.index(b"\xfc\x00", content.index(b"Layout"))
    struct.pack_into("<iHBi", content, table + 8, 2**31 - 1, 0, 0x04, -7)
    with time_limit(1), pytest.raises(TableError, match=r"limit of 2 seconds|not a readable"):
        read_columns(bytes(content))


def test_the_time_of_the_xls_worker_counts_towards_the_limit():
    with time_limit(1), pytest.raises(TableError, match="limit of 2 seconds"):
        add_time_used(2.1)


def specimen_workbook():
    book = openpyxl.Workbook()
    book.active.append(["Stress amplitude (MPa)", "Cycles"])
    for cycles in range(1000, 1006):
        book.active.append([300, cycles])
    return book


def with_renamed_parts(content, rename):
    output = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as parts, zipfile.ZipFile(output, "w") as archive:
        for name in parts.namelist():
            for new_name in rename(name):
                archive.writestr(new_name, parts.read(name))
    return output.getvalue()


@pytest.mark.parametrize(
    "change",
    [
        lambda content: with_renamed_parts(content, lambda name: [name.title()]),
        lambda content: with_renamed_parts(content, lambda name: [name.replace("/", "\\")]),
        lambda content: replace_in_parts(content, b"/xl/worksheets/", b"Worksheets\\"),
        lambda content: replace_in_parts(content, b' t="n"', b' s=""'),
        lambda content: replace_in_parts(content, b' t="n"', b" s='' t=''"),
    ],
    ids=["letter case", "backslashes", "link", "empty style", "empty type"],
)
def test_an_untidy_xlsx_file_is_read_as_excel_reads_it(change):
    content = change(add_shared_string(workbook_bytes(specimen_workbook())))
    tests, _ = read_specimens(content)
    assert [(test.stress_amplitude, test.cycles) for test in tests] == [
        (300, cycles) for cycles in range(1000, 1006)
    ]


def test_two_parts_with_one_path_are_refused():
    content = workbook_bytes(specimen_workbook())
    with pytest.raises(TableError, match="not a readable XLSX"):
        read_columns(with_renamed_parts(content, lambda name: [name, name.upper()]))


@pytest.mark.parametrize(
    ("number_format", "text"),
    [("0.0 [$ksi]", "70.2 ksi"), ("[$ksi-409] 0.0", "70.2 ksi"), ("[$-409]0.0", "70.2")],
)
def test_a_unit_in_the_place_of_a_currency_is_kept(number_format, text):
    book = openpyxl.Workbook()
    book.active.cell(1, 1, 70.2).number_format = number_format
    assert first_sheet_rows(workbook_bytes(book)) == [(1, (text,))]

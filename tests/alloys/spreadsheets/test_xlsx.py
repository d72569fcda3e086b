"""Reading each kind of XLSX cell, refusing bad workbooks, and writing workbooks."""

import datetime
import io
import zipfile

import openpyxl
import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.utils.datetime import MAC_EPOCH

from alloys.spreadsheets import xml_parts
from alloys.spreadsheets.cells import DateText, FormulaText, TableError
from alloys.spreadsheets.reading import read_table_file
from alloys.spreadsheets.tables import read_columns
from alloys.spreadsheets.writing import Sheet, new_workbook
from alloys.units import parse_unit

from .workbooks import add_shared_string, replace_in_parts, workbook_bytes


@pytest.mark.parametrize("chunk", [1, 7, 64, 2**15])
def test_every_kind_of_cell_is_read_wherever_the_file_is_cut(monkeypatch, chunk):
    monkeypatch.setattr(xml_parts, "CHUNK_BYTES", chunk)
    book = openpyxl.Workbook()
    book.epoch = MAC_EPOCH
    sheet = book.active
    sheet.append([" µ & <b> ", CellRichText("σ", TextBlock(InlineFont(b=True), "max")), True])
    sheet.append([0.12, 1 / 3, datetime.date(2020, 6, 10), "=A2*2"])
    sheet["A2"].number_format = "0%"
    sheet["C5"] = 7
    sheet.merge_cells("E6:F6")
    book.create_sheet("Hidden").sheet_state = "hidden"

    sheets = read_table_file(workbook_bytes(book)).sheets
    rows = list(sheets["Sheet"])

    assert list(sheets) == ["Sheet"]
    assert rows == [
        (1, ("µ & <b>", "σmax", "True")),
        (2, ("12 %", "0.333333333333333", "2020-06-10", "=A2*2")),
        (5, ("", "", "7")),
    ]
    assert list(map(type, rows[1].cells[2:])) == [DateText, FormulaText]


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (b"<worksheet", b'<!DOCTYPE worksheet [<!ENTITY a "1">]><worksheet'),
        (b"</sheetData>", b""),
    ],
    ids=["entities", "cut short"],
)
def test_a_damaged_sheet_is_refused(old, new):
    book = openpyxl.Workbook()
    book.active.append([1])
    book.active.append([2])
    with pytest.raises(TableError, match="not a readable XLSX"):
        read_columns(replace_in_parts(workbook_bytes(book), old, new))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
@pytest.mark.parametrize("chunk", [7, 2**15])
@pytest.mark.parametrize(
    "path",
    [
        "_rels/.rels",
        "xl/_rels/workbook.xml.rels",
        "xl/workbook.xml",
        "xl/styles.xml",
        "xl/shared.xml",
        "xl/worksheets/sheet1.xml",
    ],
)
def test_an_entity_declared_in_any_part_is_refused(monkeypatch, path, chunk, encoding):
    monkeypatch.setattr(xml_parts, "CHUNK_BYTES", chunk)
    content = add_shared_string(workbook_with_cell('<c t="s"><v>0</v></c>'))

    def with_prolog(prolog):
        output = io.BytesIO()
        with zipfile.ZipFile(io.BytesIO(content)) as parts, zipfile.ZipFile(output, "w") as archive:
            for name in parts.namelist():
                xml = parts.read(name)
                if name == path:
                    xml = (prolog + xml.decode()).encode(encoding)
                archive.writestr(name, xml)
        return output.getvalue()

    assert first_cell(with_prolog("<!-- A comment is allowed. -->")) == "shared"
    with pytest.raises(TableError, match="not a readable XLSX") as refusal:
        first_cell(with_prolog('<!DOCTYPE root [<!ENTITY a "1">]>'))
    assert "DOCTYPE" in str(refusal.value.__cause__)


def workbook_with_cell(xml):
    """Return a workbook that asks to be recalculated, with this cell and then a 1."""
    book = openpyxl.Workbook()
    book.active.append([9, 1])
    return replace_in_parts(workbook_bytes(book), b'<c r="A1" t="n"><v>9</v></c>', xml.encode())


def first_cell(content):
    return next(read_table_file(content).sheets["Sheet"]).cells[0]


def test_rows_out_of_order_are_refused():
    with pytest.raises(TableError, match="row 1 out of order"):
        read_columns(workbook_with_cell('</row><row r="1">'))


def superscript_cell(base, power):
    style = '<rPr><vertAlign val="superscript"/></rPr>'
    return f'<c t="inlineStr"><is><r><t>{base}</t></r><r>{style}<t>{power}</t></r></is></c>'


@pytest.mark.parametrize(
    ("xml", "text"),
    [
        (superscript_cell("10", "7"), "10⁷"),
        (superscript_cell("1.2×10", "-3"), "1.2×10⁻³"),
        ('<c t="inlineStr"><v>250</v></c>', "250"),
        ('<c t="inlineStr"><is><t>250_x000D_</t></is></c>', "250"),
        ('<c t="str"><v>_x005F_x0041_ x005F_ _x0000__xD800_</v></c>', "_x0041_ x005F_ _xD800_"),
        ('<c t="str"><f>""</f><v></v></c>', ""),
        ("<c><v>0</v></c>", "0"),
    ],
)
def test_a_cell_is_read_as_excel_shows_it(xml, text):
    assert first_cell(workbook_with_cell(xml)) == text


def test_a_footnote_mark_does_not_become_a_digit():
    table = read_columns(workbook_with_cell(superscript_cell("250", "1")))
    assert table.optional_number(table.rows[0], 0, "stress", parse_unit("MPa", "stress")) is None
    assert table.errors


@pytest.mark.parametrize("xml", ["<c><f>B1*2</f><v>0</v></c>", '<c t="str"><f>B1*2</f></c>'])
def test_a_formula_never_calculated_is_neither_zero_nor_blank(xml):
    assert isinstance(first_cell(workbook_with_cell(xml)), FormulaText)


def test_a_calculated_zero_is_a_number():
    content = replace_in_parts(
        workbook_with_cell("<c><f>B1-1</f><v>0</v></c>"), b'fullCalcOnLoad="1"', b""
    )
    assert first_cell(content) == "0"


def workbook_with_format(number_format):
    book = openpyxl.Workbook()
    book.active.append([45])
    book.active["A1"].number_format = number_format
    return workbook_bytes(book)


@pytest.mark.parametrize(
    ("number_format", "text"),
    [('GENERAL" ksi"', "45 ksi"), ('"max. "0', "max. 45"), ("0 °F", "45 °F")],
)
def test_a_bound_or_unit_in_a_format_is_kept(number_format, text):
    assert first_cell(workbook_with_format(number_format)) == text


def test_a_date_in_a_built_in_japanese_format_is_no_number():
    content = replace_in_parts(workbook_with_format("0%"), b'numFmtId="9"', b'numFmtId="56"')
    assert isinstance(first_cell(content), DateText)


def test_text_that_looks_like_an_escape_is_written_to_stay_as_it_is():
    book = new_workbook()
    Sheet(book, "Sheet", ["bar_x0041_"])
    content = workbook_bytes(book)
    assert b"bar_x005F_x0041_" in zipfile.ZipFile(io.BytesIO(content)).read(
        "xl/worksheets/sheet1.xml"
    )
    assert first_cell(content) == "bar_x0041_"


def test_openpyxl_reads_back_a_written_workbook():
    book = new_workbook()
    row = ["=1+1", " a\r\n<&> ", None, 0, 1, True, -2.5e-9, "µ"]
    Sheet(book, 'A & "B"', ["Slug", "Value"], text_columns=3).append(row)
    sheet = openpyxl.load_workbook(io.BytesIO(workbook_bytes(book)))['A & "B"']
    assert [cell.value for cell in sheet[2]] == row
    assert [cell.data_type for cell in sheet[2]] == list("ssnnnbns")
    assert (sheet["A1"].font.b, sheet["A2"].font.b, sheet.freeze_panes) == (True, False, "A2")
    assert sheet.column_dimensions["C"].number_format == "@"

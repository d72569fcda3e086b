"""The quick ways of reading and writing tables give what the careful ones do."""

import datetime
import io
import math
import zipfile
from collections import Counter

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.utils.datetime import MAC_EPOCH

from alloys.spreadsheets import decimal_marks, xlsx_parts
from alloys.spreadsheets.cells import DateText, FormulaText, Row, TableError
from alloys.spreadsheets.columns import Columns, is_number, read_columns
from alloys.spreadsheets.decimal_marks import NumberStyle
from alloys.spreadsheets.reading import read_book
from alloys.spreadsheets.writing import Sheet, csv_bytes, new_workbook
from alloys.units import parse_unit
from fatigue.readers import nodes
from fatigue.readers.histories import read_history
from fatigue.readers.nodes import read_nodes

CELLS = st.lists(
    st.from_regex(
        r"[-+]?[0-9]{1,4}([.,][0-9]{1,4}){0,2}(e-?[0-9]{1,2})?( ?(MPa|ksi|psi|max|%|e))?",
        fullmatch=True,
    ),
    min_size=1,
    max_size=5,
)
DELIMITERS = st.sampled_from([",", ";", "\t", " ", ""])


class CarefulStyle(NumberStyle):
    certain = "(?!)"


@settings(max_examples=500)
@given(CELLS, DELIMITERS, st.sampled_from([None, parse_unit("ksi", "stress")]))
def test_a_column_read_at_once_equals_its_cells_read_one_by_one(cells, delimiter, unit):
    style, rows = NumberStyle.of(cells, delimiter), [Row(2, [cell]) for cell in cells]
    careful = CarefulStyle(style.marks, style.is_european, style.unlikely_grouping)
    quickly = Columns([""], rows, style, [], delimiter).at_once(0, "stress", unit)
    for row, number in zip(rows, quickly, strict=True):
        slow, quick = (Columns([""], rows, own, [], delimiter) for own in (careful, style))
        expected = slow.number(row, 0, "stress", unit)
        assert math.isnan(number) or number == expected
        assert (quick.number(row, 0, "stress", unit), quick.problems) == (expected, slow.problems)


@given(
    st.lists(st.from_regex(r"-?[0-9]{1,8}(\.[0-9]{1,8})?", fullmatch=True), min_size=1, max_size=4),
    st.sampled_from([" MPa", "MPa", " ksi", "GPa"]),
)
def test_cells_that_share_a_unit_equal_those_read_one_by_one(digits, unit):
    rows = [Row(2, [number + unit]) for number in digits]
    table = Columns([""], rows, NumberStyle(frozenset(".")), [], ",")
    assert table.at_once(0, "stress", None).tolist() == [
        table.number(row, 0, "stress", None) for row in rows
    ]


@given(CELLS)
def test_cells_of_one_shape_prove_the_same_decimal_marks(cells):
    found = (
        digits
        for cell in filter(is_number, cells)
        for digits in decimal_marks._DIGITS.findall(cell)
    )
    proofs = Counter(filter(None, map(decimal_marks._decimal_mark, found)))
    style = NumberStyle.of(cells, "\t", is_number)
    assert (style.marks, bool(style.unlikely_grouping)) == (set(proofs), proofs.total() == 1)


def test_ordinary_numbers_need_no_careful_reading():
    table = read_columns("Time;Stress\n1;1,5\n2;-2,250\n3;3e2\n4;4,5 GPa")
    assert table.at_once(1, "stress", parse_unit("MPa", "stress")).tolist() == [
        1.5,
        -2.25,
        300,
        4500,
    ]


def test_millions_of_blank_lines_are_refused_where_rows_are_limited():
    text = "1" + "\n" * 2_000_000
    with pytest.raises(TableError, match="blank and comment lines"):
        read_columns(text, 100)
    assert len(read_columns(text).rows) == 1


@pytest.mark.parametrize("delimiter", [";", "\t"])
@pytest.mark.parametrize(("odd", "last"), [("1,250", 1.25), ("1.250,5", 1250.5), ("2 GPa", 2000)])
def test_a_long_history_with_decimal_commas_keeps_its_numbers(delimiter, odd, last):
    lines = [f"{time}{delimiter}{time % 7},5" for time in range(5000)]
    text = "\r\n".join([f"Time{delimiter}Stress (MPa)", *lines, f"5000{delimiter}{odd}"])
    assert read_history(text, "stress", "si")[0].tolist() == [
        *(time % 7 + 0.5 for time in range(5000)),
        last,
    ]


@settings(max_examples=500)
@given(
    st.lists(
        st.one_of(
            CELLS.map(min), st.from_regex(r'[-+=@a1.,"; ]{0,4}', fullmatch=True).map(str.strip)
        ),
        max_size=3,
    ),
    st.sampled_from([",", ".", ".,", ""]),
    DELIMITERS,
)
def test_a_row_of_results_is_written_as_its_cells_are_one_by_one(cells, marks, delimiter):
    style = NumberStyle(frozenset(marks), delimiter == ";")
    table = Columns([""] * 4, [Row(2, ["7", *cells])], style, [], delimiter)
    texts = [nodes._plain(table, cell) if "," in marks else cell for cell in cells]
    expected = csv_bytes([["7", *texts, *[""] * (3 - len(cells))]]).decode("utf-8-sig")
    assert [f"{line}\r\n" for line in nodes.NodeTable(table, [], [], []).csv_lines()] == [expected]


def test_short_rows_under_very_many_headings_are_refused_over_http():
    text = "Node,Stress amplitude" + ",x" * 15_000 + "\n1,100" * 2000
    with pytest.raises(TableError, match="cads life"):
        read_nodes(text, "si", most=500_000)


@pytest.mark.parametrize(
    ("text", "cause"),
    [("1," * 20_000, "16,384 columns"), (("x" * 99_000 + ",") * 4 + "\n1,2,3,4", "headings")],
    ids=["wide", "long headings"],
)
def test_a_table_that_no_spreadsheet_holds_is_refused(text, cause):
    with pytest.raises(TableError, match=cause):
        read_columns(text)


def saved(book):
    output = io.BytesIO()
    book.save(output)
    return output.getvalue()


def rewritten(content, old, new):
    output = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as parts, zipfile.ZipFile(output, "w") as archive:
        assert any(old in parts.read(name) for name in parts.namelist())
        for name in parts.namelist():
            archive.writestr(name, parts.read(name).replace(old, new))
    return output.getvalue()


@pytest.mark.parametrize("chunk", [1, 7, 64, 2**15])
def test_every_kind_of_cell_is_read_wherever_the_file_is_cut(monkeypatch, chunk):
    monkeypatch.setattr(xlsx_parts, "CHUNK", chunk)
    book = openpyxl.Workbook()
    book.epoch, sheet = MAC_EPOCH, book.active
    sheet.append([" µ & <b> ", CellRichText("σ", TextBlock(InlineFont(b=True), "max")), True])
    sheet.append([0.12, 1 / 3, datetime.date(2020, 6, 10), "=A2*2"])
    sheet["A2"].number_format, sheet["C5"] = "0%", 7
    sheet.merge_cells("E6:F6")
    book.create_sheet("Hidden").sheet_state = "hidden"

    sheets = read_book(saved(book)).sheets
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
        read_columns(rewritten(saved(book), old, new))


def with_cell(xml):
    """Return a workbook that asks to be recalculated, with this cell and then a 1."""
    book = openpyxl.Workbook()
    book.active.append([9, 1])
    return rewritten(saved(book), b'<c r="A1" t="n"><v>9</v></c>', xml.encode())


def first_cell(content):
    return next(read_book(content).sheets["Sheet"]).cells[0]


def test_rows_out_of_order_are_refused():
    with pytest.raises(TableError, match="row 1 out of order"):
        read_columns(with_cell('</row><row r="1">'))


def raised(base, power):
    style = '<rPr><vertAlign val="superscript"/></rPr>'
    return f'<c t="inlineStr"><is><r><t>{base}</t></r><r>{style}<t>{power}</t></r></is></c>'


@pytest.mark.parametrize(
    ("xml", "text"),
    [
        (raised("10", "7"), "10⁷"),
        (raised("1.2×10", "-3"), "1.2×10⁻³"),
        ('<c t="inlineStr"><v>250</v></c>', "250"),
        ('<c t="inlineStr"><is><t>250_x000D_</t></is></c>', "250"),
        ('<c t="str"><v>_x005F_x0041_ x005F_ _x0000__xD800_</v></c>', "_x0041_ x005F_ _xD800_"),
        ('<c t="str"><f>""</f><v></v></c>', ""),
        ("<c><v>0</v></c>", "0"),
    ],
)
def test_a_cell_is_read_as_excel_shows_it(xml, text):
    assert first_cell(with_cell(xml)) == text


def test_a_footnote_mark_does_not_become_a_digit():
    table = read_columns(with_cell(raised("250", "1")))
    assert table.number(table.rows[0], 0, "stress", parse_unit("MPa", "stress")) is None
    assert table.problems


@pytest.mark.parametrize("xml", ["<c><f>B1*2</f><v>0</v></c>", '<c t="str"><f>B1*2</f></c>'])
def test_a_formula_never_calculated_is_neither_zero_nor_blank(xml):
    assert isinstance(first_cell(with_cell(xml)), FormulaText)


def test_a_calculated_zero_is_a_number():
    content = rewritten(with_cell("<c><f>B1-1</f><v>0</v></c>"), b'fullCalcOnLoad="1"', b"")
    assert first_cell(content) == "0"


def formatted(number_format):
    book = openpyxl.Workbook()
    book.active.append([45])
    book.active["A1"].number_format = number_format
    return saved(book)


@pytest.mark.parametrize(
    ("number_format", "text"),
    [('GENERAL" ksi"', "45 ksi"), ('"max. "0', "max. 45"), ("0 °F", "45 °F")],
)
def test_a_bound_or_unit_in_a_format_is_kept(number_format, text):
    assert first_cell(formatted(number_format)) == text


def test_a_date_in_a_built_in_japanese_format_is_no_number():
    content = rewritten(formatted("0%"), b'numFmtId="9"', b'numFmtId="56"')
    assert isinstance(first_cell(content), DateText)


def test_text_that_looks_like_an_escape_is_written_to_stay_as_it_is():
    book = new_workbook()
    Sheet(book, "Sheet", ["bar_x0041_"])
    content = saved(book)
    assert b"bar_x005F_x0041_" in zipfile.ZipFile(io.BytesIO(content)).read(
        "xl/worksheets/sheet1.xml"
    )
    assert first_cell(content) == "bar_x0041_"


def test_openpyxl_reads_back_a_written_workbook():
    book, row = new_workbook(), ["=1+1", " a\r\n<&> ", None, 0, 1, True, -2.5e-9, "µ"]
    Sheet(book, 'A & "B"', ["Slug", "Value"], text_columns=3).append(row)
    sheet = openpyxl.load_workbook(io.BytesIO(saved(book)))['A & "B"']
    assert [cell.value for cell in sheet[2]] == row
    assert [cell.data_type for cell in sheet[2]] == list("ssnnnbns")
    assert (sheet["A1"].font.b, sheet["A2"].font.b, sheet.freeze_panes) == (True, False, "A2")
    assert sheet.column_dimensions["C"].number_format == "@"

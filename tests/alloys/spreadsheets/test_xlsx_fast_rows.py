"""The fast path for rows with the same layout gives the same results as the XML parser."""

import io

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from alloys.spreadsheets import xlsx_fast_rows, xml_parts
from alloys.spreadsheets.cells import TableError
from alloys.spreadsheets.reading import read_table_file
from alloys.spreadsheets.tables import read_columns

from .workbooks import add_shared_string, replace_in_parts, workbook_bytes

FIRST_ROW = b'<row r="1"><c r="A1" t="n"><v>1</v></c></row>'
# In these, @ stands for the cell's position and # for its row's number.
CELLS = [
    '<c r="@"><v>#</v></c>',
    '<c r="@" t="n"><v>-#.2500000000000001E-3</v></c>',
    '<c r="@" s="1"><v>0.#</v></c>',  # A percentage.
    '<c r="@" s="2" t="n"><v>4#</v></c>',  # A date.
    '<c r="@" s="1"/>',
    '<c r="@" t="s"><v>0</v></c>',
    '<c r="@" t="b"><v>1</v></c>',
    '<c r="@" t="e"><f>1/0</f><v>#DIV/0!</v></c>',
    '<c r="@" t="str"><f>A#&amp;"x"</f><v> # MPa_x000D_</v></c>',
    '<c r="@" t="inlineStr"><is><t># ksi</t></is></c>',
    '<c r="@" t="inlineStr"><is><t>&lt;# µm</t></is></c>',
    '<c r="@" t="inlineStr"><v>#</v></c>',
    '<c r="@"><f t="shared" si="0"/><v>0</v></c>',
    '<c r="@"><f>A#*2</f><v></v></c>',
    '<c r="@"><f>A#*2</f></c>',
    "<c><v>#</v></c>",
    "",
]


def template_workbook():
    """Return a workbook with ``FIRST_ROW``, and the styles and the string that ``CELLS`` use."""
    book = openpyxl.Workbook()
    book.active.append([1])
    other = book.create_sheet()
    other.append([1, 1, 1])
    other["B1"].number_format = "0%"
    other["C1"].number_format = "yyyy-mm-dd"
    return add_shared_string(workbook_bytes(book))


TEMPLATE = template_workbook()


def workbook_with_rows(xml, *, is_calculated=True):
    content = replace_in_parts(TEMPLATE, FIRST_ROW, xml.encode())
    return replace_in_parts(content, b'fullCalcOnLoad="1"', b"") if is_calculated else content


def row_xml(number, cells):
    placed = (
        cell.replace("@", f"{letter}{number}").replace("#", str(number))
        for letter, cell in zip("ABDE", cells, strict=False)
    )
    return f'<row r="{number}" spans="1:5">{"".join(placed)}</row>'


def read_rows_with_types(content):
    rows = read_table_file(content).sheets["Sheet"]
    return [(number, [(type(cell), cell) for cell in cells]) for number, cells in rows]


@settings(max_examples=150)
@given(
    st.lists(
        st.tuples(st.lists(st.sampled_from(CELLS), max_size=4), st.integers(1, 6)), max_size=5
    ),
    st.sampled_from([50, 300, 2**15]),
    st.sampled_from(["", "\n  "]),
    st.booleans(),
)
def test_any_sheet_reads_the_same_with_and_without_the_fast_path(runs, chunk, gap, is_calculated):
    layouts = [cells for cells, count in runs for _ in range(count)]
    xml = gap.join(row_xml(2 * index, cells) for index, cells in enumerate(layouts, start=1))
    content = workbook_with_rows(xml, is_calculated=is_calculated)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(xml_parts, "CHUNK_BYTES", chunk)
        fast_rows = read_rows_with_types(content)
        patch.setattr(xlsx_fast_rows, "MAX_LAYOUTS", 0)
        assert fast_rows == read_rows_with_types(content)


def test_a_long_table_is_what_openpyxl_reads_and_the_parser_sees_only_its_irregular_row(
    monkeypatch,
):
    book = openpyxl.Workbook()
    for number in range(3000):
        book.active.append([number, "µ" if number == 1500 else number / 8 - 100, f"n{number}"])
    content = workbook_bytes(book)
    parsed = []
    replace_runs = xlsx_fast_rows.RunExtractor.replace_runs

    def recording_replace_runs(self, chunks):
        for xml in replace_runs(self, chunks):
            parsed.append(xml)
            yield xml

    monkeypatch.setattr(xlsx_fast_rows.RunExtractor, "replace_runs", recording_replace_runs)

    rows = [row.cells for row in read_table_file(content).sheets["Sheet"]]

    expected = openpyxl.load_workbook(io.BytesIO(content)).active.values
    assert rows == [tuple(map(str, row)) for row in expected]
    assert b"".join(parsed).count(b"<row ") <= 1


@pytest.mark.parametrize(
    "template",
    ["<!--{}-->", "<row><c t='str'><v><![CDATA[{}]]></v></c></row>", '<fast-rows name="9"/>{}'],
)
def test_rows_that_are_not_the_sheets_own_are_never_taken_for_data(template):
    rows = "".join(row_xml(number, CELLS[:1]) for number in range(1, 9))
    with pytest.raises(TableError, match="not a readable XLSX"):
        read_rows_with_types(workbook_with_rows(template.format(rows)))


def test_a_text_that_many_cells_share_counts_as_often_towards_the_unpacked_size():
    def workbook_with_long_notes(count):
        cells = ['<c r="@"><v>#</v></c>', '<c r="@" t="s"><v>0</v></c>']
        content = workbook_with_rows(
            "".join(row_xml(number, cells) for number in range(1, count + 1))
        )
        return replace_in_parts(content, b"<t>shared", b"<t>" + b"1" * 29_990 + b"!")

    assert len(read_columns(workbook_with_long_notes(10_000)).rows) == 10_000
    with pytest.raises(TableError, match="300 MB when unpacked"):
        read_columns(workbook_with_long_notes(10_010))


def test_fast_rows_out_of_order_are_refused():
    with pytest.raises(TableError, match="row 3 out of order"):
        read_rows_with_types(
            workbook_with_rows("".join(row_xml(number, CELLS[:1]) for number in (1, 2, 4, 3, 5)))
        )

"""Runs of like rows, taken straight from a sheet's XML, read as the XML parser would give them."""

import io
import zipfile

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from alloys.spreadsheets import xlsx_fast_rows, xlsx_parts
from alloys.spreadsheets.cells import TableError
from alloys.spreadsheets.columns import read_columns
from alloys.spreadsheets.reading import read_book

from .test_fast_paths import rewritten, saved

FIRST_ROW = b'<row r="1"><c r="A1" t="n"><v>1</v></c></row>'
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


def frame():
    book = openpyxl.Workbook()
    book.active.append([1])
    other = book.create_sheet()
    other.append([1, 1, 1])
    other["B1"].number_format, other["C1"].number_format = "0%", "yyyy-mm-dd"
    output = io.BytesIO(saved(book))
    with zipfile.ZipFile(output, "a") as parts:
        parts.writestr("xl/shared.xml", "<sst><si><t>shared</t></si></sst>")
    link = b'<Relationship Id="s" Type="x/sharedStrings" Target="/xl/shared.xml"/></Relationships>'
    return rewritten(output.getvalue(), b"</Relationships>", link)


FRAME = frame()


def with_rows(xml, *, is_calculated=True):
    content = rewritten(FRAME, FIRST_ROW, xml.encode())
    return rewritten(content, b'fullCalcOnLoad="1"', b"") if is_calculated else content


def row_of(number, cells):
    placed = (
        cell.replace("@", f"{letter}{number}").replace("#", str(number))
        for letter, cell in zip("ABDE", cells, strict=False)
    )
    return f'<row r="{number}" spans="1:5">{"".join(placed)}</row>'


def typed_rows(content):
    rows = read_book(content).sheets["Sheet"]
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
def test_any_sheet_reads_the_same_with_and_without_them(runs, chunk, gap, is_calculated):
    shapes = [cells for cells, count in runs for _ in range(count)]
    xml = gap.join(row_of(2 * place, cells) for place, cells in enumerate(shapes, start=1))
    content = with_rows(xml, is_calculated=is_calculated)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(xlsx_parts, "CHUNK", chunk)
        quickly = typed_rows(content)
        patch.setattr(xlsx_fast_rows, "MOST_SHAPES", 0)
        assert quickly == typed_rows(content)


def test_a_long_table_is_what_openpyxl_reads_and_the_parser_sees_only_its_odd_row(monkeypatch):
    book, parsed = openpyxl.Workbook(), []
    for number in range(3000):
        book.active.append([number, "µ" if number == 1500 else number / 8 - 100, f"n{number}"])
    content, taken_from = saved(book), xlsx_fast_rows.LikeRows.taken_from

    def watched(self, chunks):
        for xml in taken_from(self, chunks):
            parsed.append(xml)
            yield xml

    monkeypatch.setattr(xlsx_fast_rows.LikeRows, "taken_from", watched)

    rows = [row.cells for row in read_book(content).sheets["Sheet"]]

    expected = openpyxl.load_workbook(io.BytesIO(content)).active.values
    assert rows == [tuple(map(str, row)) for row in expected]
    assert b"".join(parsed).count(b"<row ") <= 1


@pytest.mark.parametrize(
    "shape",
    ["<!--{}-->", "<row><c t='str'><v><![CDATA[{}]]></v></c></row>", '<like-rows name="9"/>{}'],
)
def test_rows_that_are_not_the_sheets_own_are_never_taken_for_data(shape):
    rows = "".join(row_of(number, CELLS[:1]) for number in range(1, 9))
    with pytest.raises(TableError, match="not a readable XLSX"):
        typed_rows(with_rows(shape.format(rows)))


def test_a_text_that_many_cells_share_counts_as_often_towards_the_unpacked_size():
    def noted(count):
        cells = ['<c r="@"><v>#</v></c>', '<c r="@" t="s"><v>0</v></c>']
        content = with_rows("".join(row_of(number, cells) for number in range(1, count + 1)))
        return rewritten(content, b"<t>shared", b"<t>" + b"1" * 29_990 + b"!")

    assert len(read_columns(noted(10_000)).rows) == 10_000
    with pytest.raises(TableError, match="300 MB when unpacked"):
        read_columns(noted(10_010))


def test_like_rows_out_of_order_are_refused():
    with pytest.raises(TableError, match="row 3 out of order"):
        typed_rows(with_rows("".join(row_of(number, CELLS[:1]) for number in (1, 2, 4, 3, 5))))

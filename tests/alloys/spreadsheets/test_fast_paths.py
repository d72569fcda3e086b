"""The fast paths for reading and writing tables give the same results as the slow ones."""

import math
from collections import Counter

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from alloys.spreadsheets import decimal_marks
from alloys.spreadsheets.cells import Row, TableError, looks_like_number
from alloys.spreadsheets.columns import Columns
from alloys.spreadsheets.decimal_marks import NumberStyle
from alloys.spreadsheets.tables import read_columns
from alloys.spreadsheets.writing import csv_bytes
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


class StyleWithoutFastPath(NumberStyle):
    simple_number_pattern = "(?!)"


@pytest.mark.exhaustive
@settings(max_examples=500)
@given(CELLS, DELIMITERS, st.sampled_from([None, parse_unit("ksi", "stress")]))
def test_a_column_read_at_once_equals_its_cells_read_one_by_one(cells, delimiter, unit):
    style = NumberStyle.detect(cells, delimiter)
    slow_style = StyleWithoutFastPath(
        style.marks, style.has_semicolons, style.unlikely_thousands_mark
    )
    rows = [Row(2, [cell]) for cell in cells]
    numbers = Columns([""], rows, style, [], delimiter).simple_numbers(0, "stress", unit)
    for row, number in zip(rows, numbers, strict=True):
        slow = Columns([""], rows, slow_style, [], delimiter)
        fast = Columns([""], rows, style, [], delimiter)
        expected = slow.optional_number(row, 0, "stress", unit)
        assert math.isnan(number) or number == expected
        assert fast.optional_number(row, 0, "stress", unit) == expected
        assert fast.errors == slow.errors


@given(
    st.lists(st.from_regex(r"-?[0-9]{1,8}(\.[0-9]{1,8})?", fullmatch=True), min_size=1, max_size=4),
    st.sampled_from([" MPa", "MPa", " ksi", "GPa"]),
)
def test_cells_that_share_a_unit_equal_those_read_one_by_one(digits, unit):
    rows = [Row(2, [number + unit]) for number in digits]
    table = Columns([""], rows, NumberStyle(frozenset(".")), [], ",")
    assert table.simple_numbers(0, "stress", None).tolist() == [
        table.optional_number(row, 0, "stress", None) for row in rows
    ]


@given(CELLS)
def test_cells_of_one_shape_prove_the_same_decimal_marks(cells):
    found = (
        digits
        for cell in filter(looks_like_number, cells)
        for digits in decimal_marks._MARKED_NUMBER.findall(cell)
    )
    proofs = Counter(filter(None, map(decimal_marks._proven_decimal_mark, found)))
    style = NumberStyle.detect(cells, "\t", looks_like_number)
    assert (style.marks, bool(style.unlikely_thousands_mark)) == (set(proofs), proofs.total() == 1)


def test_ordinary_numbers_need_no_slow_path():
    table = read_columns("Time;Stress\n1;1,5\n2;-2,250\n3;3e2\n4;4,5 GPa")
    assert table.simple_numbers(1, "stress", parse_unit("MPa", "stress")).tolist() == [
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
@pytest.mark.parametrize(
    ("last_text", "last"), [("1,250", 1.25), ("1.250,5", 1250.5), ("2 GPa", 2000)]
)
def test_a_long_history_with_decimal_commas_keeps_its_numbers(delimiter, last_text, last):
    lines = [f"{time}{delimiter}{time % 7},5" for time in range(5000)]
    text = "\r\n".join([f"Time{delimiter}Stress (MPa)", *lines, f"5000{delimiter}{last_text}"])
    assert read_history(text, "stress", "si")[0].tolist() == [
        *(time % 7 + 0.5 for time in range(5000)),
        last,
    ]


@pytest.mark.exhaustive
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
    texts = [nodes._with_decimal_point(table, cell) if "," in marks else cell for cell in cells]
    expected = csv_bytes([["7", *texts, *[""] * (3 - len(cells))]]).decode("utf-8-sig")
    lines = nodes.NodeTable(table, [], [], [], [], []).csv_lines()
    assert [f"{line}\r\n" for line in lines] == [expected]


def test_rows_of_results_get_decimal_points_and_escaped_formulas():
    text = "Node;Stress amplitude;Note\n1;200,5;fillet\n2;1.200,5;=A1\n3;80;a, b\n4;90"

    assert list(read_nodes(text, "si").csv_lines()) == [
        "1,200.5,fillet",
        "2,1200.5,'=A1",
        '3,80,"a, b"',
        "4,90,",
    ]


def test_short_rows_under_very_many_headings_are_refused_over_http():
    text = "Node,Stress amplitude" + ",x" * 15_000 + "\n1,100" * 2000
    with pytest.raises(TableError, match="cads life"):
        read_nodes(text, "si", nodes.HTTP_LIMITS)


@pytest.mark.parametrize(
    ("text", "cause"),
    [("1," * 20_000, "16,384 columns"), (("x" * 99_000 + ",") * 4 + "\n1,2,3,4", "headings")],
    ids=["wide", "long headings"],
)
def test_a_table_that_no_spreadsheet_holds_is_refused(text, cause):
    with pytest.raises(TableError, match=cause):
        read_columns(text)

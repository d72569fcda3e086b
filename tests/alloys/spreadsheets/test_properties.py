"""What must hold for any file given to the table reader. The runs are seeded."""

import csv
import io
import math
from decimal import Decimal

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from openpyxl import Workbook

from alloys.importing.kinds import IMPORT_KINDS
from alloys.importing.running import read_file
from alloys.spreadsheets.cells import TableError
from alloys.spreadsheets.lab_tests.curves import read_curve
from alloys.spreadsheets.lab_tests.specimens import read_specimens
from alloys.spreadsheets.reading import read_table_file
from fatigue.readers.histories import read_history

from .workbooks import workbook_bytes

KSI = 6.894757293
HEADINGS = ["Cycles", "Stress amplitude (ksi)"]
DECIMALS = st.builds(
    lambda digits, power: Decimal(digits).scaleb(power),
    st.integers(1000, 10**7),
    st.integers(-3, 0),
)
POINTS = st.lists(st.tuples(DECIMALS, DECIMALS), min_size=1, max_size=6)
ENCODINGS = st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-32", "cp1252"])
DELIMITERS = st.sampled_from(",;\t|")
ENDINGS = st.sampled_from(["\n", "\r\n", "\r"])


def csv_text(rows, delimiter=",", ending="\n", quoting=csv.QUOTE_MINIMAL):
    output = io.StringIO()
    csv.writer(output, delimiter=delimiter, lineterminator=ending, quoting=quoting).writerows(rows)
    return output.getvalue()


def workbook(rows):
    book = Workbook()
    for row in rows:
        book.active.append(row)
    return workbook_bytes(book)


def assert_reads_as(content, points):
    curve, _ = read_curve(content, "cycles", "stress")
    assert curve == [pytest.approx([float(x), float(y) * KSI], rel=1e-9) for x, y in points]


CELLS = st.text("ab1 ,;\t|\"'\nµ°é", min_size=1, max_size=8).map(str.strip).filter(bool)


@given(
    st.lists(st.lists(CELLS, min_size=3, max_size=3), max_size=5), DELIMITERS, ENDINGS, ENCODINGS
)
def test_cells_survive_any_delimiter_line_ending_and_encoding(rows, delimiter, ending, encoding):
    table = [["Grade", "Note", "Source"], *rows]
    content = csv_text(table, delimiter, ending, csv.QUOTE_ALL).encode(encoding)

    (read,) = read_table_file(content, delimiter=delimiter).sheets.values()

    assert [(row.number, list(row.cells)) for row in read] == list(enumerate(table, start=1))


@given(POINTS, DELIMITERS, ENDINGS, ENCODINGS, st.booleans())
def test_plain_numbers_are_read_exactly(points, delimiter, ending, encoding, is_swapped):
    rows = [HEADINGS, *([f"{x:.4f}", f"{y:.4f}"] for x, y in points)]
    if is_swapped:
        rows = [row[::-1] for row in rows]
    text = csv_text(rows, delimiter, ending)

    assert_reads_as(text.encode(encoding), points)


@settings(max_examples=25)
@given(POINTS)
def test_a_workbook_s_numbers_are_read_exactly(points):
    assert_reads_as(workbook([HEADINGS, *([float(x), float(y)] for x, y in points)]), points)


@pytest.mark.exhaustive
@settings(max_examples=400)
@given(
    POINTS, st.sampled_from([(".", ""), (".", ","), (",", ""), (",", "."), (",", " "), (".", "'")])
)
def test_a_country_s_numbers_are_read_right_or_called_ambiguous(points, marks):
    decimal, grouping = marks
    local = str.maketrans({".": decimal, ",": grouping})
    rows = [HEADINGS, *([f"{number:,f}".translate(local) for number in point] for point in points)]

    try:
        assert_reads_as(csv_text(rows, ";" if decimal == "," else ","), points)
    except TableError as error:
        errors = error.errors
    else:
        errors = []

    assert all("ambiguous" in error.message and error.place for error in errors)


@given(POINTS, st.sampled_from(["nan", "inf", "1e308", "-1e999", "#DIV/0!", "", "1-2"]), st.data())
def test_one_bad_cell_is_named_and_never_skipped(points, bad, data):
    rows = [HEADINGS, *([f"{x:.4f}", f"{y:.4f}"] for x, y in points)]
    index = data.draw(st.integers(1, len(points)))
    rows.insert(index, ["1000", bad])

    with pytest.raises(TableError, match=f"Row {index + 1}, column B"):
        read_curve(csv_text(rows), "cycles", "stress")


PIECES = [
    *',,;\t\n\n\r"# .-%|\0\ufeff²٣',
    *("1", "250", "0.002", "1,5", "1e308", "1e-400", "nan", "9" * 40, "sep=", ">", "runout"),
    *("Cycles", "Stress (MPa)", "Strain (%)", "(ksi)", "Grade", "UTS (MPa)", "Family", "zinc"),
]
STARTS = ["", "Cycles,Stress amplitude (MPa)\n", "Family,Grade,Source,UTS (MPa)\nzinc,Z,S,"]
TEXTS = st.builds(
    lambda start, pieces, encoding: (start + "".join(pieces)).encode(encoding, "replace"),
    st.sampled_from(STARTS),
    st.lists(st.sampled_from(PIECES), max_size=14),
    ENCODINGS,
)
BOOK = workbook([HEADINGS, [1000, 50], [100_000, 30]])


def damaged_workbook(position, junk, is_cut):
    """Overwrite some bytes of a workbook, and perhaps cut off the rest."""
    rest = b"" if is_cut else BOOK[position + len(junk) :]
    return BOOK[:position] + junk + rest


DAMAGED = st.builds(
    damaged_workbook,
    st.integers(4, len(BOOK)),
    st.binary(min_size=1, max_size=4),
    st.booleans(),
)
READERS = {
    "curve": lambda content: np.ravel(read_curve(content, "cycles", "stress", "si")[0]),
    "history": lambda content: read_history(content, "stress", "si", 1000)[0],
    "specimens": lambda content: [
        value
        for test in read_specimens(content)[0]
        for value in test.as_record().values()
        if isinstance(value, float)
    ],
}


@pytest.mark.parametrize(
    "reader",
    [
        "curve",
        pytest.param("history", marks=pytest.mark.exhaustive),
        pytest.param("specimens", marks=pytest.mark.exhaustive),
    ],
)
@settings(max_examples=500)
@given(TEXTS | DAMAGED | st.binary(max_size=40))
def test_any_file_gives_finite_numbers_or_a_refusal(reader, content):
    try:
        numbers, errors = READERS[reader](content), []
    except TableError as error:
        numbers, errors = [], error.errors

    assert len(numbers) or errors
    assert all(map(math.isfinite, numbers))
    assert all(error.message and str(error).encode() for error in errors)


@pytest.mark.exhaustive
@pytest.mark.django_db
@given(TEXTS | DAMAGED)
def test_any_file_to_import_is_read_or_refused_in_words(content):
    reading = read_file(content, IMPORT_KINDS["dataset"])

    assert reading.entries or reading.errors
    assert all(error.message for error in reading.errors)

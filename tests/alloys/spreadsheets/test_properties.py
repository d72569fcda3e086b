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
from alloys.spreadsheets.curves import read_curve
from alloys.spreadsheets.reading import read_book
from alloys.spreadsheets.specimens import read_specimens
from fatigue.readers.histories import read_history

KSI = 6.894757293
HEADINGS = ["Cycles", "Stress amplitude (ksi)"]
DECIMALS = st.builds(
    lambda n, e: Decimal(n).scaleb(e), st.integers(1000, 10**7), st.integers(-3, 0)
)
POINTS = st.lists(st.tuples(DECIMALS, DECIMALS), min_size=1, max_size=6)
ENCODINGS = st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-32", "cp1252"])
DELIMITERS, ENDINGS = st.sampled_from(",;\t|"), st.sampled_from(["\n", "\r\n", "\r"])


def written(rows, delimiter=",", ending="\n", quoting=csv.QUOTE_MINIMAL):
    output = io.StringIO()
    csv.writer(output, delimiter=delimiter, lineterminator=ending, quoting=quoting).writerows(rows)
    return output.getvalue()


def workbook(rows):
    book, output = Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    book.save(output)
    return output.getvalue()


def assert_reads_as(content, points):
    found, _ = read_curve(content, "cycles", "stress")
    assert found == [pytest.approx([float(x), float(y) * KSI], rel=1e-9) for x, y in points]


CELLS = st.text("ab1 ,;\t|\"'\nµ°é", min_size=1, max_size=8).map(str.strip).filter(bool)


@given(
    st.lists(st.lists(CELLS, min_size=3, max_size=3), max_size=5), DELIMITERS, ENDINGS, ENCODINGS
)
def test_cells_survive_any_delimiter_line_ending_and_encoding(rows, delimiter, ending, encoding):
    table = [["Grade", "Note", "Source"], *rows]
    content = written(table, delimiter, ending, csv.QUOTE_ALL).encode(encoding)

    (read,) = read_book(content, delimiter=delimiter).sheets.values()

    assert [(row.number, list(row.cells)) for row in read] == list(enumerate(table, start=1))


@given(POINTS, DELIMITERS, ENDINGS, ENCODINGS, st.booleans())
def test_plain_numbers_are_read_exactly(points, delimiter, ending, encoding, is_swapped):
    rows = [HEADINGS, *([f"{x:.4f}", f"{y:.4f}"] for x, y in points)]
    text = written([row[:: -1 if is_swapped else 1] for row in rows], delimiter, ending)

    assert_reads_as(text.encode(encoding), points)


@settings(max_examples=25)
@given(POINTS)
def test_a_workbook_s_numbers_are_read_exactly(points):
    assert_reads_as(workbook([HEADINGS, *([float(x), float(y)] for x, y in points)]), points)


@settings(max_examples=400)
@given(
    POINTS, st.sampled_from([(".", ""), (".", ","), (",", ""), (",", "."), (",", " "), (".", "'")])
)
def test_a_country_s_numbers_are_read_right_or_called_ambiguous(points, marks):
    decimal, grouping = marks
    local = str.maketrans({".": decimal, ",": grouping})
    rows = [HEADINGS, *([f"{number:,f}".translate(local) for number in own] for own in points)]

    try:
        assert_reads_as(written(rows, ";" if decimal == "," else ","), points)
    except TableError as error:
        problems = error.problems
    else:
        problems = []

    assert all("ambiguous" in own.message and own.place for own in problems)


@given(POINTS, st.sampled_from(["nan", "inf", "1e308", "-1e999", "#DIV/0!", "", "1-2"]), st.data())
def test_one_bad_cell_is_named_and_never_skipped(points, bad, data):
    rows = [HEADINGS, *([f"{x:.4f}", f"{y:.4f}"] for x, y in points)]
    place = data.draw(st.integers(1, len(points)))
    rows.insert(place, ["1000", bad])

    with pytest.raises(TableError, match=f"Row {place + 1}, column B"):
        read_curve(written(rows), "cycles", "stress")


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
DAMAGED = st.builds(
    lambda at, junk, is_cut: BOOK[:at] + junk + BOOK[at + len(junk) :] * (not is_cut),
    st.integers(4, len(BOOK)),
    st.binary(min_size=1, max_size=4),
    st.booleans(),
)
READERS = {
    "curve": lambda content: np.ravel(read_curve(content, "cycles", "stress", "si")[0]),
    "history": lambda content: read_history(content, "stress", "si", 1000)[0],
    "specimens": lambda content: [
        own
        for test in read_specimens(content)[0]
        for own in test.as_record().values()
        if isinstance(own, float)
    ],
}


@pytest.mark.parametrize("reader", READERS)
@settings(max_examples=500)
@given(TEXTS | DAMAGED | st.binary(max_size=40))
def test_any_file_gives_finite_numbers_or_a_refusal(reader, content):
    try:
        numbers, problems = READERS[reader](content), []
    except TableError as error:
        numbers, problems = [], error.problems

    assert len(numbers) or problems
    assert all(map(math.isfinite, numbers))
    assert all(own.message and str(own).encode() for own in problems)


@pytest.mark.django_db
@given(TEXTS | DAMAGED)
def test_any_file_to_import_is_read_or_refused_in_words(content):
    reading = read_file(content, IMPORT_KINDS["dataset"])

    assert reading.entries or reading.errors
    assert all(own.message for own in reading.errors)

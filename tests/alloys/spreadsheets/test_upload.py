"""Corrections of headings, and the questions that a reader asks."""

import pytest

from alloys.headings import HeadingParser
from alloys.headings.vocabulary.loads import CYCLES, STRAIN
from alloys.spreadsheets.cells import TableError
from alloys.spreadsheets.tables import read_columns
from alloys.spreadsheets.upload import TableUpload

PARSER = HeadingParser([STRAIN, CYCLES])
GAUGES = "SG1 (um/m),SG2 (um/m),Twin,Twin\n1,2,3,4\n5,6,7,8"


@pytest.mark.parametrize("name", ["SG2 (um/m)", "SG2", "sg2", "column B"])
def test_a_column_is_named_by_its_heading_with_or_without_the_unit_or_by_its_letter(name):
    table = read_columns(TableUpload(GAUGES, columns={name: None}))

    assert table.headings == ["SG1 (um/m)", "", "Twin", "Twin"]


@pytest.mark.parametrize(("name", "cause"), [("SG3", "No column"), ("Twin", "More than one")])
def test_a_correction_must_name_exactly_one_column(name, cause):
    with pytest.raises(TableError, match=f"{cause}.*“column C”, “column D”"):
        read_columns(TableUpload(GAUGES, columns={name: None}))


def test_a_correction_must_be_understood():
    table = read_columns(TableUpload(GAUGES, columns={"SG1": "stretch"}))

    with pytest.raises(TableError, match="cannot be read as “stretch”"):
        table.parse_headings(PARSER)


def read_lives(**choices):
    upload = TableUpload('"Cycles ×10³, rig B",Other\n1,2', **choices)
    table = read_columns(upload)
    upload.use(0, table.parse_headings(PARSER)[0], "cycles")
    return table.finish(), upload.report.read_as


def test_unknown_words_are_the_first_warning():
    warnings, read_as = read_lives()

    assert "“rig B” was not understood" in str(warnings[0])
    assert read_as == [
        {"heading": "Cycles ×10³, rig B", "meaning": "cycles", "unit": "× 10^3"},
        {"heading": "Other", "meaning": None, "unit": None},
    ]


def test_a_page_stops_at_unknown_words_until_the_column_is_corrected():
    with pytest.raises(TableError, match="rig B"):
        read_lives(stops_at_questions=True)

    warnings, read_as = read_lives(stops_at_questions=True, columns={"column A": "cycles"})

    assert warnings == []
    assert read_as[0]["unit"] == "× 10^3"
